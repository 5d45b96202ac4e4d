"""Limits and objectives that are linear in the two welfares and the cost, on each side of equality.

Who is ahead decides who gets the revenue. So on one side both welfares are linear in the sums of a plan,
and so is every row. See models/README.md.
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
    """A row on one side: these weights on the sums of a plan add up to at most `limit`.

    The weight on the revenue is that on the holding of whoever gets it.
    """

    held1: int = 0
    held2: int = 0
    revenue: int = 0
    cost: int = 0
    limit: int = 0

    @property
    def weights(self) -> tuple[int, int, int, int]:
        return self[:4]

    def always_holds(self, scales: Scales) -> bool:
        """Without looking at the items: no sum is negative, unless a holding starts so."""
        at_a_loss = (self.held1 and scales.starts[0] < 0) or (self.held2 and scales.starts[1] < 0)
        return max(self.weights) <= 0 <= self.limit and not at_a_loss

    def holds(self, sums: Sequence[int]) -> bool:
        return sum(weight * each for weight, each in zip(self.weights, sums, strict=True)) <= self.limit

    def divided(self, divisor: int) -> "LinearConstraint":
        """By a common divisor of the weights. The sums are whole, so the limit rounds down."""
        return LinearConstraint(*(number // divisor for number in self))

    def reduced(self) -> "LinearConstraint":
        return self.divided(math.gcd(*self.weights) or 1)


class WelfareConstraint(NamedTuple):
    """`first * V1 + second * V2 + worse * min(V1, V2) + cost * C <= limit`, for the standings of a plan."""

    first: int = 0
    second: int = 0
    worse: int = 0
    cost: int = 0
    limit: int = 0

    def value(self, plan: Candidate) -> int:
        welfare = self.first * plan.first + self.second * plan.second + self.worse * plan.worse
        return welfare + self.cost * plan.cost

    def holds(self, plan: Candidate) -> bool:
        return self.value(plan) <= self.limit

    def at_most(self, limit: int) -> "WelfareConstraint":
        return self._replace(limit=limit)

    def is_convex(self, scales: Scales) -> bool:
        """Whether the left side is the largest of its pieces, so that a solver need not know who is ahead."""
        weight1, weight2 = scales.weights
        tilt = self.first * weight1 - self.second * weight2
        return self.worse * weight2 <= tilt <= -self.worse * weight1

    def piece(self, side: Side, scales: Scales) -> LinearConstraint:
        weight1, weight2 = scales.weights
        if side is Side.LEVEL:
            both = weight1 * weight2 * (self.first + self.second + self.worse)
            return LinearConstraint(both, both, both, self.cost, self.limit)
        first = scales.parts * weight1 * (self.first + self.worse * (side is Side.SECOND))
        second = scales.parts * weight2 * (self.second + self.worse * (side is Side.FIRST))
        return LinearConstraint(first, second, second if side is Side.FIRST else first, self.cost, self.limit)


DIFFERENCE = WelfareConstraint(first=1, second=1, worse=-2)
"""Its left side is d."""


def total_row(scales: Scales) -> WelfareConstraint:
    """Its left side is minus the total welfare, times both weights."""
    return WelfareConstraint(first=-scales.weights[1], second=-scales.weights[0])


@lru_cache(maxsize=256)
def pieces_of(row: WelfareConstraint, sides: Sides, scales: Scales) -> tuple[LinearConstraint, ...]:
    return tuple(dict.fromkeys(row.piece(side, scales) for side in sides))


@lru_cache(maxsize=256)
def conditions_of(row: WelfareConstraint, sides: Sides, scales: Scales) -> tuple[LinearConstraint, ...]:
    """The row's pieces as constraints: in lowest terms, and without those that every plan meets."""
    return tuple(piece.reduced() for piece in pieces_of(row, sides, scales) if not piece.always_holds(scales))


def staying_on(side: Side, among: Sides, scales: Scales) -> tuple[LinearConstraint, ...]:
    """What keeps a plan from lying on another of the sides `among`."""
    if side is Side.LEVEL:
        return conditions_of(DIFFERENCE, among, scales)
    return (
        conditions_of(WelfareConstraint(first=-side, second=side, limit=-1), (side,), scales)
        if len(among) > 1
        else ()
    )


def rho_row(rho: Exact, reach: int) -> WelfareConstraint:
    """`max(V1, V2) <= rho * min(V1, V2)`, in coefficients that are exact for all standings up to `reach`."""
    shortfall = _largest_fraction_within(1 - 1 / Fraction(rho), reach)
    better, worse = shortfall.denominator - shortfall.numerator, shortfall.denominator
    return WelfareConstraint(first=better, second=better, worse=-better - worse)


def _largest_fraction_within(limit: Fraction, denominator: int) -> Fraction:
    near = limit.limit_denominator(denominator)
    if near <= limit:
        return near
    # Step to the next fraction below `near` among those with such a denominator.
    below = pow(near.numerator, -1, near.denominator)
    below += (denominator - below) // near.denominator * near.denominator
    return Fraction((near.numerator * below - 1) // near.denominator, below)
