"""The fields of a plan. They stand apart from `Plan` so that its text can be written from them."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from fractions import Fraction

from awns_opt.core.instance import Instance, terms_of
from awns_opt.core.numbers import Extended, Pair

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
