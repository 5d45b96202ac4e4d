"""Most Nash welfare by tangent cuts, in whole numbers. See models/search.md.

Every plan seen gives a row that all better plans meet, and that it fails itself unless it had to be rounded.
"""

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction

from awns_opt.core import nash
from awns_opt.core.numbers import Exact
from awns_opt.core.scales import Scales
from awns_opt.solvers.common.constraints import DIFFERENCE, WelfareConstraint
from awns_opt.solvers.common.line import Candidate
from awns_opt.solvers.search.subproblem import Inquiry

MOST_SLOPE = 10**9


def product(plan: Candidate, scales: Scales) -> int:
    return int(nash.product(plan.first, plan.second, scales.powers))


def slopes(at: Candidate, scales: Scales) -> tuple[int, int]:
    """Weights on the two standings, whose sum is least at this plan among all with its product."""
    first, second = (Fraction(scales.powers[0] * at.second, scales.powers[1] * at.first)).as_integer_ratio()
    weight1, weight2 = scales.weights
    # A piece has each slope times its agent's weight, in lowest terms.
    excess = Fraction(max(first, second), math.gcd(first * weight1, second * weight2) * MOST_SLOPE)
    if excess <= 1:
        return first, second
    return math.ceil(Fraction(first * MOST_SLOPE, max(first, second))), math.ceil(
        Fraction(second * MOST_SLOPE, max(first, second))
    )


def tangent(at: Candidate, to_beat: int, scales: Scales) -> WelfareConstraint:
    """A row that holds for every plan whose product is above `to_beat`, by the inequality of the means."""
    (first, second), powers, degree = slopes(at, scales), scales.powers, sum(scales.powers)
    scaled = degree**degree * to_beat * nash.product(first, second, powers) // nash.product(*powers, powers)
    limit = -nash.root(scaled, degree) - 1
    if powers != (1, 1):
        return WelfareConstraint(first=-first, second=-second, limit=limit)
    # The product is symmetric, so the steeper slope can go to whoever is worse off.
    return WelfareConstraint(
        first=-min(first, second), second=-min(first, second), worse=-abs(first - second), limit=limit
    )


@dataclass
class Cuts:
    """The plans that proved no better, and the boxes of plans that are left to look at, as floors."""

    scales: Scales
    seen: list[Candidate] = field(default_factory=list)
    boxes: list[tuple[WelfareConstraint, ...]] = field(default_factory=lambda: [()])
    were_split: bool = False

    def rows(self, to_beat: int) -> list[WelfareConstraint]:
        return [*(tangent(plan, to_beat, self.scales) for plan in self.seen), *self.boxes[-1]]

    def exclude(self, plan: Candidate, to_beat: int) -> None:
        if not tangent(plan, to_beat, self.scales).holds(plan):
            self.seen.append(plan)
            return
        # Its tangent was rounded. But a plan with a larger product gives more to one agent or the other.
        box, self.were_split = self.boxes.pop(), True
        self.boxes += [
            (*box, WelfareConstraint(first=-1, limit=-plan.first - 1)),
            (*box, WelfareConstraint(second=-1, limit=-plan.second - 1)),
        ]


def maximise_nash(inquiry: Inquiry) -> Cuts:
    """Returns what the proof needed beside the tangent at the optimum."""
    search_state, scales = inquiry.search_state, inquiry.search_state.problem.line.scales
    if search_state.best is None:
        inquiry.solve(WelfareConstraint(worse=-1))
    cuts = Cuts(scales)
    while (best := search_state.best) and cuts.boxes:
        level = product(best, scales)
        bound_from = None if cuts.were_split else _bound_along(slopes(best, scales), scales.powers)
        found = inquiry.solve(tangent(best, level, scales), cuts.rows(level), bound_from)
        if found is None:
            cuts.boxes.pop()
        elif product(found, scales) <= level:
            cuts.exclude(found, level)
    return cuts


def _bound_along(tangent_slopes: tuple[int, int], powers: tuple[int, int]) -> Callable[[int], Exact]:
    """From a floor under a tangent's left side, the most product that is left."""
    degree = sum(powers)
    over = degree**degree * nash.product(*tangent_slopes, powers)
    return lambda floor: max(-floor, 0) ** degree * nash.product(*powers, powers) // over


def least_d_at_equal_nash(inquiry: Inquiry, best: Candidate) -> None:
    scales = inquiry.search_state.problem.line.scales
    below, cuts = product(best, scales) - 1, Cuts(scales, [best])
    while (leader := inquiry.search_state.best) and _room_below(leader, scales) and cuts.boxes:
        found = inquiry.solve(DIFFERENCE.at_most(leader.d - 1), cuts.rows(below))
        if found is None or product(found, scales) > below:
            cuts.boxes.pop()
        else:
            cuts.exclude(found, below)


def _room_below(plan: Candidate, scales: Scales) -> bool:
    """Unweighted, a smaller d at one product needs a smaller total, and half of that is at least its root."""
    if scales.weights == scales.powers == (1, 1):
        return plan.d > 0 and (plan.total // 2 - 1) ** 2 >= plan.first * plan.second
    return plan.d > 0


def chord(best: Candidate, scales: Scales) -> WelfareConstraint:
    """With d held at the plan's, a row that holds the product too.

    It joins the plan to the least point with as much product and the same d on the other side.
    """
    if best.d == 0 or scales.powers == (1, 1):
        return WelfareConstraint(first=-1, second=-1, limit=-best.first - best.second)
    level, surplus, step = product(best, scales), best.first - best.second, scales.parts

    def across(worse: int) -> tuple[int, int]:
        return worse + max(-surplus, 0), worse + max(surplus, 0)

    steps = bisect_left(
        range(best.better // step + 1),
        level,
        key=lambda count: int(nash.product(*across(count * step), scales.powers)),
    )
    first, second = across(steps * step)
    row = WelfareConstraint(first=-abs(second - best.second) // step, second=-abs(first - best.first) // step)
    return row.at_most(row.value(best))
