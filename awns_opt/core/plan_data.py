"""The fields of a plan. They stand apart from `Plan` so that its text can be written from them."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from fractions import Fraction

from awns_opt.core.instance import Instance, amounts_of, terms_of
from awns_opt.core.numbers import Extended, Pair
from awns_opt.core.plan_sums import is_ef1, plan_sums
from awns_opt.core.procedure import FIRST, SECOND, SOLD

Names = tuple[str, ...]


@dataclass(frozen=True)
class PlanData:
    """`Plan` describes each field."""

    sold: Names
    bundles: tuple[Names, Names]
    revenue: Fraction
    shares: Pair
    q: Fraction
    welfare: Pair
    cost: Extended
    d: Fraction
    rho: Extended
    nash: Fraction | None
    envy: Pair
    envy_free: bool
    feasible: bool
    aw_derived: bool
    instance: Instance = field(repr=False, compare=False)

    @property
    def total(self) -> Fraction:
        """The total welfare: the sum of both welfares, each over its money rate."""
        if not self.instance.has_terms:
            return self.welfare[0] + self.welfare[1]
        first, second = self.instance.money_rates
        return self.welfare[0] / first + self.welfare[1] / second

    @property
    def standing(self) -> Pair:
        """Each welfare over its entitlement, with the entitlements scaled to a mean of 1."""
        terms = terms_of(self.instance)
        if terms.powers == (1, 1):
            return self.welfare
        return self.welfare[0] / terms.scaled_entitlements[0], self.welfare[1] / terms.scaled_entitlements[1]

    @property
    def levelling_payment(self) -> Fraction:
        """What agent 1 would have to pay agent 2 to make d 0, in the unit of `shares`."""
        first, second = self.standing
        return (first - second) / sum(terms_of(self.instance).leverage)

    @property
    def ef1(self) -> bool:
        """Whether the plan is envy-free up to one item.

        That is, any envy ends when one item leaves the other's bundle, or one debt the agent's own. The
        shares of the money stay as they are.
        """
        if self.envy_free:
            return True
        amounts, terms = amounts_of(self.instance), terms_of(self.instance)
        owners = owners_of(self)
        return is_ef1(amounts, terms, owners, plan_sums(amounts, terms, owners))

    @property
    def money_shares(self) -> Pair | None:
        """The shares in money, or None if the instance does not say what a point is worth."""
        worth = self.instance.point_value
        return None if worth is None else (self.shares[0] * worth, self.shares[1] * worth)

    def dominates(self, other: PlanData) -> bool:
        """Tell whether this plan is within the budget, better for one agent and no worse for the other.

        Parameters
        ----------
        other
            Another plan for the same dispute.

        Returns
        -------
        bool
            Whether this plan dominates that one.

        Examples
        --------
        >>> from awns_opt import Instance, evaluate
        >>> estate = Instance([6, 4], [5, 5], prices=[5, 1], items=["car", "boat"], agents=["Ann", "Bob"])
        >>> evaluate(estate).dominates(evaluate(estate, ["car"]))
        True
        """
        no_worse = all(ours >= theirs for ours, theirs in zip(self.welfare, other.welfare, strict=True))
        affordable = self.cost != math.inf and self.cost <= self.instance.budget
        return affordable and no_worse and self.welfare != other.welfare

    @property
    def flaw(self) -> str | None:
        """Why the plan is not feasible, or None if it is."""
        if self.feasible:
            return None
        if self.cost == math.inf:
            return "an item is not for sale"
        return (
            "it is over the budget"
            if min(self.welfare) > 0
            else f"an agent's welfare is {'below 0' if min(self.welfare) else 0}"
        )


def owners_of(plan: PlanData) -> list[int]:
    """The fate of each item, in the order of the instance."""
    groups = zip((SOLD, FIRST, SECOND), (plan.sold, *plan.bundles), strict=True)
    fates = {item: fate for fate, items in groups for item in items}
    return [fates[item] for item in plan.instance.items]
