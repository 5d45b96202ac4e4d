"""Who gets what, what is sold, and every figure that follows from that."""

import math
from dataclasses import dataclass, field
from fractions import Fraction

from awns_opt.core.instance import Instance
from awns_opt.core.numbers import Extended

Names = tuple[str, ...]
Pair = tuple[Fraction, Fraction]


@dataclass(frozen=True)
class Division:
    """Pairs are (agent 1, agent 2).

    `rho` is infinite if a welfare is 0, and `cost` if a sold item is not for sale.
    """

    sold: Names
    bundles: tuple[Names, Names]
    revenue: Fraction
    shares: Pair
    q: Fraction
    welfare: Pair
    cost: Extended
    d: Fraction
    rho: Extended
    nash: Fraction
    envy: Pair
    envy_free: bool
    feasible: bool
    aw_derived: bool
    instance: Instance = field(repr=False, compare=False)

    @property
    def total(self) -> Fraction:
        """The sum of both welfares."""
        return self.welfare[0] + self.welfare[1]

    @property
    def money_shares(self) -> Pair | None:
        """The shares of the revenue in money, if the instance says what a point is worth."""
        worth = self.instance.point_value
        return None if worth is None else (self.shares[0] * worth, self.shares[1] * worth)

    def dominates(self, other: "Division") -> bool:
        """Whether it is within the budget, better for one agent and no worse for the other."""
        no_worse = all(ours >= theirs for ours, theirs in zip(self.welfare, other.welfare, strict=True))
        affordable = self.cost != math.inf and self.cost <= self.instance.budget
        return affordable and no_worse and self.welfare != other.welfare

    @property
    def flaw(self) -> str | None:
        """Why it is not feasible."""
        if self.feasible:
            return None
        if self.cost == math.inf:
            return "an item is not for sale"
        return "it is over the budget" if min(self.welfare) > 0 else "an agent's welfare is 0"
