"""The constraints of the MILP, under the names that they have in models/milp.md."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pulp

from awns_opt.core.procedure import FIRST, SECOND, SOLD
from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.constraints import UNEQUAL_SIDES, Side
from awns_opt.solvers.common.line import Line, prefix_sums, suffix_sums
from awns_opt.solvers.milp.variables import Problem, Term, Variables, binary, weighted
from awns_opt.solvers.presolve.domains import by_fate

Range = tuple[int, int]


@dataclass(frozen=True)
class Ending:
    """One way for the procedure to end, and the ranges that it leaves for three sums."""

    chosen: Term
    ahead: int
    lead: Range
    lead_less_revenue: Range
    lead_plus_revenue: Range


def sale_selection(lp: Problem, v: Variables, line: Line, clock: Clock) -> None:
    for item in np.flatnonzero(v.domains.fates.all(axis=0)).tolist():
        clock.check()
        moved = v.fate(SECOND if item < line.border else FIRST, item)
        lp.addConstraint(v.fate(SOLD, item) + moved <= 1, f"one_fate_{v.labels[item]}")


def ratio_order(lp: Problem, v: Variables, clock: Clock) -> dict[int, Term]:
    """Returns for each open cut a term that is 1 if it is the cut, once none of them can be negative."""
    cuts, befores = v.domains.open_cuts, []
    for cut, following in pairwise(cuts):
        clock.check()
        befores.append(before := binary(lp, f"before_{v.labels[cut]}"))
        for item in range(cut, following):
            for name, owner, place in (("first", FIRST, before), ("second", SECOND, 1 - before)):
                if v.domains.fates[owner, item]:
                    lp.addConstraint(place >= v.fate(owner, item), f"{name}_in_order_{v.labels[item]}")
    return {cut: up_to - past for cut, (up_to, past) in zip(cuts, pairwise([1, *befores, 0]), strict=True)}


def one_cut(lp: Problem, at: dict[int, Term], clock: Clock) -> None:
    for cut in [*at][1:-1]:
        clock.check()
        lp.addConstraint(at[cut] >= 0, f"cut_at_{cut}")


def halting(lp: Problem, v: Variables, line: Line, at: dict[int, Term], clock: Clock) -> list[Ending]:
    (weight1, weight2), swings, border = line.scales.weights, line.swings.tolist(), line.border
    at_start = weight1 * line.scales.starts[0] - weight2 * line.scales.starts[1]
    # The most that each agent can lead by at each cut.
    leads = {
        Side.FIRST: np.minimum(weight1 * prefix_sums(line.u1) + at_start, v.most_lead[Side.FIRST]).tolist(),
        Side.SECOND: np.minimum(weight2 * suffix_sums(line.u2) - at_start, v.most_lead[Side.SECOND]).tolist(),
    }

    def unsold(name: str, item: int) -> Term:
        chosen = binary(lp, f"{name}_{v.labels[item]}")
        if v.domains.fates[SOLD, item]:
            lp.addConstraint(chosen + v.fate(SOLD, item) <= 1, f"{name}_unsold_{v.labels[item]}")
        return chosen

    def endings_at(cut: int) -> Iterator[Ending]:
        if cut == border:
            yield _level(binary(lp, "level_at_once"), v, leads[Side.FIRST][cut], leads[Side.SECOND][cut])
        for agent, giver in enumerate(UNEQUAL_SIDES, 1):
            if giver * (border - cut) < 0:
                continue
            most, (upcoming, latest) = leads[giver][cut], (cut - 1, cut)[::giver]
            if 0 <= upcoming < len(line):
                yield _ahead(unsold("blocks", upcoming), v, giver, min(swings[upcoming] - 1, most))
            elif most > 0:
                yield _ahead(binary(lp, f"no_move_left_{agent}"), v, giver, most)
            if cut != border:
                yield _settled(unsold("settles", latest), v, giver, most, swings[latest])

    endings = []
    for cut, is_the_cut in at.items():
        clock.check()
        endings += (here := [*endings_at(cut)])
        lp.addConstraint(pulp.lpSum(each.chosen for each in here) == is_the_cut, f"ending_at_{cut}")
    _ranges(lp, v, endings, clock)
    return endings


def free_endings(lp: Problem, v: Variables, clock: Clock) -> list[Ending]:
    """Where the procedure does not decide, the only endings are who is ahead."""
    most1, most2 = v.most_lead[Side.FIRST], v.most_lead[Side.SECOND]
    endings = [
        _level(binary(lp, "level"), v, most1, most2),
        _ahead(binary(lp, "ahead1"), v, Side.FIRST, most1),
        _ahead(binary(lp, "ahead2"), v, Side.SECOND, most2),
    ]
    lp.addConstraint(pulp.lpSum(ending.chosen for ending in endings) == 1, "one_ending")
    _ranges(lp, v, endings, clock)
    return endings


def surpluses(lp: Problem, v: Variables, endings: list[Ending]) -> dict[Side, Term]:
    """What remains of each agent's lead after the pot is shared."""
    surplus = {}
    for agent, side in enumerate(UNEQUAL_SIDES, 1):
        highest = v.step * max(v.most_lead[side], 0)
        deepest = v.step * max(v.most_lead[Side(-side)] + v.takers_weight(side) * v.most_revenue, 0)
        surplus[side] = lp.add_variable(f"surplus{agent}", 0, highest)
        ahead = pulp.lpSum(ending.chosen for ending in endings if ending.ahead == side)
        lp.addConstraint(surplus[side] >= v.gap(side), f"surplus{agent}_covers")
        lp.addConstraint(surplus[side] <= highest * ahead, f"surplus{agent}_only_if_ahead")
        lp.addConstraint(surplus[side] <= v.gap(side) + deepest * (1 - ahead), f"surplus{agent}_exact")
    return surplus


def no_envy(lp: Problem, v: Variables, line: Line, surplus: dict[Side, Term], *, scaled: bool) -> None:
    view1 = v.sum(by_fate(second=line.u1), line.scales.views[0], v.step)
    view2 = v.sum(by_fate(first=line.u2), line.scales.views[1], v.step)
    sums = [v.held1, v.held2, v.revenue, view1, view2, surplus[Side.FIRST] - surplus[Side.SECOND]]
    for agent, form in enumerate(line.scales.envy_forms, 1):
        # A power of two loses no digit.
        size = (
            math.gcd(*form) << (max(form) // math.gcd(*form)).bit_length() - 1 if scaled else math.gcd(*form)
        )
        lp.addConstraint(weighted(sums, [weight / size for weight in form]) <= 0, f"no_envy_{agent}")


def _level(chosen: Term, v: Variables, most1: int, most2: int) -> Ending:
    """Level, where each agent can lead by at most so much."""
    covered1, covered2 = (v.takers_weight(side) * v.most_revenue for side in UNEQUAL_SIDES)
    low, high = -min(most2, covered2), min(most1, covered1)
    return Ending(chosen, 0, (low, high), (low - covered1, 0), (0, high + covered2))


def _ahead(chosen: Term, v: Variables, side: Side, most: int) -> Ending:
    """The agent stays ahead, with a lead of at most `most`. So the pot is too small to cover that."""
    pot = min(v.most_revenue, max(most, 0) // v.takers_weight(side))
    return _ending(chosen, side, side, (1, most), (1, most), (1, most + v.takers_weight(Side(-side)) * pot))


def _settled(chosen: Term, v: Variables, giver: Side, most: int, swing: int) -> Ending:
    """Level after a transfer of this swing, and not before it."""
    covered, beside = (v.takers_weight(side) * v.most_revenue for side in (giver, Side(-giver)))
    spare = min(covered, most)
    return _ending(chosen, giver, 0, (0, spare), (max(1 - swing, -covered), 0), (0, spare + beside))


def _ending(chosen: Term, sign: int, ahead: int, gap: Range, less: Range, plus: Range) -> Ending:
    """An ending from the ranges of the giver's gap, and of that gap less and plus the weighted pot."""
    if sign > 0:
        return Ending(chosen, ahead, gap, less, plus)
    return Ending(chosen, ahead, *((-high, -low) for low, high in (gap, plus, less)))


def _ranges(lp: Problem, v: Variables, endings: list[Ending], clock: Clock) -> None:
    """One pair of rows for each sum. Every ending brings its own limits, so no big-M is shared."""
    chosen = [ending.chosen for ending in endings]
    sums = {"lead": v.lead, "lead_less_revenue": v.gap(Side.FIRST), "lead_plus_revenue": -v.gap(Side.SECOND)}
    for name, expression in sums.items():
        clock.check()
        lows, highs = zip(*(getattr(ending, name) for ending in endings), strict=True)
        lp.addConstraint(expression >= v.step * weighted(chosen, lows), f"{name}_low")
        lp.addConstraint(expression <= v.step * weighted(chosen, highs), f"{name}_high")
