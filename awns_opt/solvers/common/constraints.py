"""Limits and objectives that are linear in the two standings and the cost.

Who is ahead decides who gets the pot. If agent 1 is ahead, agent 2's welfare is `held2 + revenue`; if the
two are level, each has a fixed share of `held1 + held2 + revenue`. So on each *side* a `WelfareConstraint`
becomes a `LinearConstraint` over the sums of a plan. See models/README.md.
"""

import math
from collections.abc import Sequence
from enum import IntEnum
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from awns_opt.core.numbers import Exact
from awns_opt.core.scales import Scales
from awns_opt.solvers.common.line import Candidate


class Side(IntEnum):
    """Who is ahead once the revenue is shared, as the sign of agent 1's lead."""

    FIRST = 1
    LEVEL = 0
    SECOND = -1


Sides = tuple[Side, ...]
ALL_SIDES = (Side.FIRST, Side.SECOND, Side.LEVEL)
UNEQUAL_SIDES = (Side.FIRST, Side.SECOND)


class LinearConstraint(NamedTuple):
    """A limit on a weighted sum of what each agent holds, the revenue and the cost.

    `LinearConstraint(held1=1, held2=-1, limit=5)` says that agent 1 holds at most 5 more than agent 2. In one
    that comes from a `WelfareConstraint`, the revenue has the weight of the holding of whoever gets it.
    """

    held1: int = 0
    held2: int = 0
    revenue: int = 0
    cost: int = 0
    limit: int = 0

    @property
    def weights(self) -> tuple[int, int, int, int]:
        return self.held1, self.held2, self.revenue, self.cost

    def always_holds(self, scales: Scales) -> bool:
        """Whether the signs alone show that every plan meets it. Only a holding can start below 0."""
        at_a_loss = (self.held1 and scales.starts[0] < 0) or (self.held2 and scales.starts[1] < 0)
        return max(self.weights) <= 0 <= self.limit and not at_a_loss

    def holds(self, sums: Sequence[int]) -> bool:
        """For the sums of one plan, in the order of `weights`."""
        return sum(weight * each for weight, each in zip(self.weights, sums, strict=True)) <= self.limit

    def divided(self, divisor: int) -> "LinearConstraint":
        """By a common divisor of the weights. The sums are whole, so the limit rounds down."""
        return LinearConstraint(*(number // divisor for number in self))

    def reduced(self) -> "LinearConstraint":
        """The same constraint in lowest terms."""
        return self.divided(math.gcd(*self.weights) or 1)


class WelfareConstraint(NamedTuple):
    """`first * V1 + second * V2 + worse * min(V1, V2) + cost * C <= limit`, for standings V and the cost C.

    It also serves as an objective: the left side is minimised, and `limit` is the worst value of interest.
    """

    first: int = 0
    second: int = 0
    worse: int = 0
    cost: int = 0
    limit: int = 0

    def value(self, plan: Candidate) -> int:
        """The left side."""
        welfare = self.first * plan.first + self.second * plan.second + self.worse * plan.worse
        return welfare + self.cost * plan.cost

    def holds(self, plan: Candidate) -> bool:
        return self.value(plan) <= self.limit

    def at_most(self, limit: int) -> "WelfareConstraint":
        return self._replace(limit=limit)

    def held_at(self, plan: Candidate) -> "WelfareConstraint":
        """The same left side, allowed to be no larger than at this plan."""
        return self.at_most(self.value(plan))

    def is_convex(self, scales: Scales) -> bool:
        """Whether, on every plan, the left side is the largest of its three linear versions.

        A solver can then require all three at once, and need not know who is ahead.
        """
        weight1, weight2 = scales.weights
        tilt = self.first * weight1 - self.second * weight2
        return self.worse * weight2 <= tilt <= -self.worse * weight1

    def on_side(self, side: Side, scales: Scales) -> LinearConstraint:
        """The linear constraint that says the same for the plans on one side."""
        weight1, weight2 = scales.weights
        if side is Side.LEVEL:
            on_total = weight1 * weight2 * (self.first + self.second + self.worse)
            return LinearConstraint(on_total, on_total, on_total, self.cost, self.limit)
        # Whoever is behind is the worse-off, and gets the revenue.
        if side is Side.FIRST:
            on_held1 = scales.parts * weight1 * self.first
            on_held2 = on_revenue = scales.parts * weight2 * (self.second + self.worse)
        else:
            on_held1 = on_revenue = scales.parts * weight1 * (self.first + self.worse)
            on_held2 = scales.parts * weight2 * self.second
        return LinearConstraint(on_held1, on_held2, on_revenue, self.cost, self.limit)


DIFFERENCE = WelfareConstraint(first=1, second=1, worse=-2)
"""Its left side is d."""


def minus_total(scales: Scales) -> WelfareConstraint:
    """Its left side is minus the total welfare, times both weights."""
    return WelfareConstraint(first=-scales.weights[1], second=-scales.weights[0])


@lru_cache(maxsize=256)
def linearised(constraint: WelfareConstraint, sides: Sides, scales: Scales) -> tuple[LinearConstraint, ...]:
    """Its linear version on each of these sides, without repeats."""
    return tuple(dict.fromkeys(constraint.on_side(side, scales) for side in sides))


@lru_cache(maxsize=256)
def linear_constraints_of(
    constraint: WelfareConstraint, sides: Sides, scales: Scales
) -> tuple[LinearConstraint, ...]:
    """As `linearised`, but in lowest terms, and without those that every plan meets."""
    linears = linearised(constraint, sides, scales)
    return tuple(linear.reduced() for linear in linears if not linear.always_holds(scales))


def staying_on(side: Side, among: Sides, scales: Scales) -> tuple[LinearConstraint, ...]:
    """The constraints that keep a plan on `side`, if it is known to lie on one of the sides `among`."""
    if side is Side.LEVEL:
        return linear_constraints_of(DIFFERENCE, among, scales)
    if len(among) <= 1:
        return ()
    strictly_ahead = WelfareConstraint(first=-side, second=side, limit=-1)
    return linear_constraints_of(strictly_ahead, (side,), scales)


def rho_at_most(rho: Exact, max_standing: int) -> WelfareConstraint:
    """`max(V1, V2) <= rho * min(V1, V2)`, with a simpler fraction for `rho` so that no product overflows.

    No ratio of two standings up to `max_standing` lies between `rho` and that fraction.
    """
    shortfall = _largest_fraction_within(1 - 1 / Fraction(rho), max_standing)
    on_better = shortfall.denominator - shortfall.numerator
    on_worse = shortfall.denominator
    # max(V1, V2) is V1 + V2 - min(V1, V2).
    return WelfareConstraint(first=on_better, second=on_better, worse=-on_better - on_worse)


def _largest_fraction_within(limit: Fraction, denominator: int) -> Fraction:
    """The largest fraction up to `limit` whose denominator is at most `denominator`."""
    near = limit.limit_denominator(denominator)
    if near <= limit:
        return near
    # Step to the next fraction below `near` among those with such a denominator.
    below = pow(near.numerator, -1, near.denominator)
    below += (denominator - below) // near.denominator * near.denominator
    return Fraction((near.numerator * below - 1) // near.denominator, below)
