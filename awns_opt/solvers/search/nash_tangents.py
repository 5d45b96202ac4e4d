"""Most Nash welfare by tangents, in whole numbers. See models/search.md.

The plans with a larger product of standings lie above a hyperbola, and so above each of its tangents. Every
plan seen gives such a tangent, which it fails itself unless the slopes had to be rounded.
"""

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import NamedTuple

from awns_opt.core import nash
from awns_opt.core.numbers import Exact
from awns_opt.core.scales import MAX_STEPS, NARROW_STEPS, Scales
from awns_opt.solvers.common.constraints import DIFFERENCE, UNEQUAL_SIDES, Side, WelfareConstraint
from awns_opt.solvers.common.line import Candidate
from awns_opt.solvers.search.subproblem import Optimiser

MOST_SLOPE = NARROW_STEPS
MOST_WIDE_SLOPE = MAX_STEPS
"""Larger slopes are rounded: a narrow dispute's rows then fit 64 bits, and a wide one's two such numbers."""
_NEAR = 0.1


def product(plan: Candidate, scales: Scales) -> int:
    """The plan's Nash welfare, in the units of the standings."""
    return int(nash.product(plan.first, plan.second, scales.powers))


class Point(NamedTuple):
    """Two standings, which no plan need have."""

    first: int
    second: int


def slopes(at: Candidate | Point, scales: Scales) -> tuple[int, int]:
    """Weights on the two standings, whose sum is least at this point among all with its product."""
    first, second = Fraction(scales.powers[0] * at.second, scales.powers[1] * at.first).as_integer_ratio()
    weight1, weight2 = scales.weights
    steeper = max(first, second)
    most = MOST_WIDE_SLOPE if scales.is_wide else MOST_SLOPE
    # A linear constraint has each slope times its agent's weight, in lowest terms.
    if steeper <= math.gcd(first * weight1, second * weight2) * most:
        return first, second
    shrinking = Fraction(most, steeper)
    return math.ceil(first * shrinking), math.ceil(second * shrinking)


def tangent(at: Candidate | Point, to_beat: int, scales: Scales) -> WelfareConstraint:
    """A constraint with the slopes of the plan `at`, which every plan with a product above `to_beat` meets.

    It is the weighted inequality of the means; see models/terms.md.
    """
    first, second = slopes(at, scales)
    powers = scales.powers
    degree = sum(powers)
    scaled = degree**degree * to_beat * nash.product(first, second, powers) // nash.product(*powers, powers)
    limit = -nash.root(scaled, degree) - 1
    if powers != (1, 1):
        return WelfareConstraint(first=-first, second=-second, limit=limit)
    # The product is symmetric, so the steeper slope can go to whoever is worse off.
    gentler, steeper = sorted((first, second))
    return WelfareConstraint(first=-gentler, second=-gentler, worse=gentler - steeper, limit=limit)


@dataclass
class Tangents:
    """What a tangent search has ruled out, and what is left.

    `seen` has the plans that proved no better, each of which its own tangent excludes. `boxes` is a stack of
    the sets of plans that are left to search, each given by minimum welfares. There is only one, with no
    minimum, until a rounded tangent fails to exclude its plan; then `were_split` is true.
    """

    scales: Scales
    seen: list[Candidate | Point] = field(default_factory=list)
    boxes: list[tuple[WelfareConstraint, ...]] = field(default_factory=lambda: [()])
    were_split: bool = False

    def constraints(self, to_beat: int) -> list[WelfareConstraint]:
        """What every plan in the current box meets, if its product is above `to_beat`."""
        return [*(tangent(plan, to_beat, self.scales) for plan in self.seen), *self.boxes[-1]]

    def exclude(self, plan: Candidate, to_beat: int, deeper: Point | None = None) -> None:
        """Keep a plan whose product is at most `to_beat` from being found again.

        The tangent at `deeper` is used instead of the plan's own, if it serves.
        """
        for point in (deeper or plan, plan):
            if not tangent(point, to_beat, self.scales).holds(plan):
                self.seen.append(point)
                return
        # Its tangent was rounded. But a plan with a larger product gives more to one agent or the other.
        box, self.were_split = self.boxes.pop(), True
        self.boxes += [
            (*box, WelfareConstraint(first=-1, limit=-plan.first - 1)),
            (*box, WelfareConstraint(second=-1, limit=-plan.second - 1)),
        ]


def maximise_nash(optimiser: Optimiser) -> Tangents:
    """Optimise along the best plan's tangent until no plan is above it. Returns the other tangents used."""
    search_state = optimiser.search_state
    scales = search_state.problem.line.scales
    if search_state.best is None:
        optimiser.solve(WelfareConstraint(worse=-1))
    tangents = Tangents(scales)
    level_is_searched = False
    while search_state.best and tangents.boxes:
        best = search_state.best
        to_beat = product(best, scales)
        objective = tangent(best, to_beat, scales)
        sides = optimiser.sides if objective.is_convex(scales) else UNEQUAL_SIDES
        if sides == UNEQUAL_SIDES and not level_is_searched:
            # Each side takes a search of its own, and all tangents lead to the same level plan.
            level_is_searched = True
            found = replace(optimiser, sides=(Side.LEVEL,)).solve(objective)
            if found and product(found, scales) <= to_beat:
                tangents.exclude(found, to_beat)
            continue
        # A bound in one box says nothing of the others.
        bound_from = None if tangents.were_split else _bound_along(slopes(best, scales), scales.powers)
        found = replace(optimiser, sides=sides).solve(objective, tangents.constraints(to_beat), bound_from)
        if found is None:
            tangents.boxes.pop()
        elif product(found, scales) <= to_beat:
            tangents.exclude(found, to_beat, _crossing(best, found, scales))
    return tangents


def _crossing(best: Candidate, found: Candidate, scales: Scales) -> Point | None:
    """About where the best plan's curve of equal products meets the line through `found`, on its side.

    That line is parallel to the best plan's tangent. No plan lies above it, so no better one lies beyond the
    crossing. None if that is too far from the best plan to be estimated, or too near to be told from it.
    """
    p, q = scales.powers
    rise1, rise2 = Fraction(found.first, best.first) - 1, Fraction(found.second, best.second) - 1
    height = (p * rise1 + q * rise2) / (p + q)
    # Along the line, the logarithm of the mean falls by p * q * distance^2 / 2.
    distance = math.sqrt(2 * max(float(height), 0) / (p * q))
    if distance * max(p, q) > _NEAR or distance * (p + q) > abs(rise1 - rise2):
        return None
    towards_first = Fraction(math.copysign(distance, rise1 - rise2))
    point = Point(round(best.first * (1 + q * towards_first)), round(best.second * (1 - p * towards_first)))
    return point if tangent(point, product(best, scales), scales).holds(best) else None


def _bound_along(tangent_slopes: tuple[int, int], powers: tuple[int, int]) -> Callable[[int], Exact]:
    """A function from a lower bound on a tangent's left side to an upper bound on the product."""
    degree = sum(powers)
    over = degree**degree * nash.product(*tangent_slopes, powers)
    return lambda lower_bound: max(-lower_bound, 0) ** degree * nash.product(*powers, powers) // over


def least_d_at_equal_nash(optimiser: Optimiser, best: Candidate) -> None:
    """Minimise d among the plans with as much Nash welfare as `best`, which has the most."""
    scales = optimiser.search_state.problem.line.scales
    to_beat = product(best, scales) - 1
    tangents = Tangents(scales, [best])
    while tangents.boxes:
        leader = optimiser.search_state.best
        if leader is None or not _may_have_smaller_d(leader, scales):
            return
        found = optimiser.solve(DIFFERENCE.at_most(leader.d - 1), tangents.constraints(to_beat))
        if found is None or product(found, scales) > to_beat:
            tangents.boxes.pop()
        else:
            tangents.exclude(found, to_beat)


def _may_have_smaller_d(plan: Candidate, scales: Scales) -> bool:
    """Whether arithmetic alone leaves room for a plan with the same product and a smaller d."""
    if scales.weights == scales.powers == (1, 1):
        # It would need a smaller total, and half of the total is at least the root of the product.
        return plan.d > 0 and (plan.total // 2 - 1) ** 2 >= plan.first * plan.second
    return plan.d > 0


def chord(best: Candidate, scales: Scales) -> WelfareConstraint:
    """A constraint that holds the product at that of `best`, once d is held at its too.

    It joins the plan to the least point with as much product and the same d on the other side.
    """
    if best.d == 0 or scales.powers == (1, 1):
        return WelfareConstraint(first=-1, second=-1, limit=-best.first - best.second)
    step = scales.parts

    def across(worse: int) -> tuple[int, int]:
        """The standings with the same d and the other agent ahead."""
        return (worse, worse + best.d) if best.first > best.second else (worse + best.d, worse)

    steps = bisect_left(
        range(best.better // step + 1),
        product(best, scales),
        key=lambda count: int(nash.product(*across(count * step), scales.powers)),
    )
    first, second = across(steps * step)
    slope1 = -abs(second - best.second) // step
    slope2 = -abs(first - best.first) // step
    return WelfareConstraint(first=slope1, second=slope2).held_at(best)
