"""The constraints of the MILP, under the names that they have in models/milp.md."""

import math
from dataclasses import dataclass
from itertools import pairwise

import pulp

from awns_opt.solvers.base.clock import Clock
from awns_opt.solvers.base.line import Line, prefix_sums, suffix_sums
from awns_opt.solvers.base.rows import UNEQUAL_SIDES, Side
from awns_opt.solvers.milp.variables import Problem, Term, Variables, binary, weighted

Range = tuple[int, int]


@dataclass(frozen=True)
class Ending:
    """One way for the procedure to end, and the ranges that it leaves for three sums."""

    chosen: Term
    ahead: int
    lead: Range
    lead_less_revenue: Range
    lead_plus_revenue: Range


def sale_selection(problem: Problem, v: Variables, clock: Clock) -> None:
    for label, sold, moved in zip(v.labels, v.sold, v.moved, strict=True):
        clock.check()
        problem.addConstraint(sold + moved <= 1, f"one_fate_{label}")


def ratio_order(problem: Problem, v: Variables, line: Line, clock: Clock) -> list[Term]:
    """Returns `passed`, where `passed[i]` says that item `i` lies between the border and the cut."""
    passed = []
    for label, sold, moved in zip(v.labels, v.sold, v.moved, strict=True):
        clock.check()
        passed.append(binary(problem, f"passed_{label}"))
        problem.addConstraint(moved <= passed[-1], f"moves_if_passed_{label}")
        problem.addConstraint(moved + sold >= passed[-1], f"never_skipped_{label}")
    return passed


def one_cut(problem: Problem, v: Variables, line: Line, passed: list[Term], clock: Clock) -> None:
    for _, queue in _queues(line):
        for item, following in pairwise(queue):
            clock.check()
            problem.addConstraint(passed[following] <= passed[item], f"in_order_{v.labels[following]}")
    if 0 < line.border < len(line):
        problem.addConstraint(passed[line.border - 1] + passed[line.border] <= 1, "one_giver")


def halting(problem: Problem, v: Variables, line: Line, passed: list[Term], clock: Clock) -> list[Ending]:
    (weight1, weight2), swings, border = line.scales.weights, line.swings.tolist(), line.border
    at_start = weight1 * line.scales.starts[0] - weight2 * line.scales.starts[1]
    # The most that each agent can lead by at each cut.
    leads = {
        Side.FIRST: (weight1 * prefix_sums(line.u1) + at_start).tolist(),
        Side.SECOND: (weight2 * suffix_sums(line.u2) - at_start).tolist(),
    }
    endings = [
        _level(binary(problem, "level_at_once"), v, leads[Side.FIRST][border], leads[Side.SECOND][border])
    ]
    starts = [endings[0].chosen]
    for giver, queue in _queues(line):
        covered, beside = (
            v.takers_weight(giver) * v.most_revenue,
            v.takers_weight(Side(-giver)) * v.most_revenue,
        )
        beyond = 0
        if (left := leads[giver][0 if giver is Side.FIRST else -1]) > 0:
            beyond = binary(problem, f"no_move_left_{1 if giver is Side.FIRST else 2}")
            endings.append(_ahead(beyond, v, giver, left))
        for item in reversed(queue):
            clock.check()
            label, swing = v.labels[item], swings[item]
            blocks, settles = binary(problem, f"blocks_{label}"), binary(problem, f"settles_{label}")
            problem.addConstraint(passed[item] == beyond + settles, f"in_order_{label}")
            problem.addConstraint(blocks + v.sold[item] + v.moved[item] <= 1, f"blocker_is_kept_{label}")
            problem.addConstraint(settles <= v.moved[item], f"settler_is_moved_{label}")
            beyond = passed[item] + blocks
            holding = leads[giver][item + (giver is Side.FIRST)]
            spare = min(covered, holding)
            endings += [
                _ahead(blocks, v, giver, min(swing - 1, holding)),
                _ending(settles, giver, 0, (0, spare), (max(1 - swing, -covered), 0), (0, spare + beside)),
            ]
        starts.append(beyond)
    problem.addConstraint(pulp.lpSum(starts) == 1, "one_ending")
    _ranges(problem, v, endings, clock)
    return endings


def free_endings(problem: Problem, v: Variables, clock: Clock) -> list[Ending]:
    """Where the procedure does not decide, the only endings are who is ahead."""
    most1, most2 = v.most_lead[Side.FIRST], v.most_lead[Side.SECOND]
    endings = [
        _level(binary(problem, "level"), v, most1, most2),
        _ahead(binary(problem, "ahead1"), v, Side.FIRST, most1),
        _ahead(binary(problem, "ahead2"), v, Side.SECOND, most2),
    ]
    problem.addConstraint(pulp.lpSum(ending.chosen for ending in endings) == 1, "one_ending")
    _ranges(problem, v, endings, clock)
    return endings


def surpluses(problem: Problem, v: Variables, endings: list[Ending]) -> dict[Side, Term]:
    """What remains of each agent's lead after the pot is shared."""
    surplus = {}
    for agent, side in enumerate(UNEQUAL_SIDES, 1):
        highest = v.step * max(v.most_lead[side], 0)
        deepest = v.step * max(v.most_lead[Side(-side)] + v.takers_weight(side) * v.most_revenue, 0)
        surplus[side] = problem.add_variable(f"surplus{agent}", 0, highest)
        ahead = pulp.lpSum(ending.chosen for ending in endings if ending.ahead == side)
        problem.addConstraint(surplus[side] >= v.gap(side), f"surplus{agent}_covers")
        problem.addConstraint(surplus[side] <= highest * ahead, f"surplus{agent}_only_if_ahead")
        problem.addConstraint(surplus[side] <= v.gap(side) + deepest * (1 - ahead), f"surplus{agent}_exact")
    return surplus


def no_envy(problem: Problem, v: Variables, line: Line, surplus: dict[Side, Term], *, scaled: bool) -> None:
    view1 = weighted(v.second, v.step * line.u1) + v.step * line.scales.views[0]
    view2 = weighted(v.first, v.step * line.u2) + v.step * line.scales.views[1]
    sums = [v.held1, v.held2, v.revenue, view1, view2, surplus[Side.FIRST] - surplus[Side.SECOND]]
    for agent, form in enumerate(line.scales.envy_forms, 1):
        # A power of two loses no digit.
        size = (
            math.gcd(*form) << (max(form) // math.gcd(*form)).bit_length() - 1 if scaled else math.gcd(*form)
        )
        problem.addConstraint(weighted(sums, [weight / size for weight in form]) <= 0, f"no_envy_{agent}")


def _queues(line: Line) -> list[tuple[Side, range]]:
    """Each giver, and its items in transfer order."""
    return [(Side.FIRST, range(line.border - 1, -1, -1)), (Side.SECOND, range(line.border, len(line)))]


def _level(chosen: Term, v: Variables, most1: int, most2: int) -> Ending:
    """Level, where each agent can lead by at most so much."""
    covered1, covered2 = (v.takers_weight(side) * v.most_revenue for side in UNEQUAL_SIDES)
    low, high = -min(most2, covered2), min(most1, covered1)
    return Ending(chosen, 0, (low, high), (low - covered1, 0), (0, high + covered2))


def _ahead(chosen: Term, v: Variables, side: Side, most: int) -> Ending:
    """The agent stays ahead, with a lead of at most `most`. So the pot is too small to cover that."""
    pot = min(v.most_revenue, max(most, 0) // v.takers_weight(side))
    return _ending(chosen, side, side, (1, most), (1, most), (1, most + v.takers_weight(Side(-side)) * pot))


def _ending(chosen: Term, sign: int, ahead: int, gap: Range, less: Range, plus: Range) -> Ending:
    """An ending from the ranges of the giver's gap, and of that gap less and plus the weighted pot."""
    if sign > 0:
        return Ending(chosen, ahead, gap, less, plus)
    return Ending(chosen, ahead, *((-high, -low) for low, high in (gap, plus, less)))


def _ranges(problem: Problem, v: Variables, endings: list[Ending], clock: Clock) -> None:
    """One pair of rows for each sum. Every ending brings its own limits, so no big-M is shared."""
    chosen = [ending.chosen for ending in endings]
    sums = {"lead": v.lead, "lead_less_revenue": v.gap(Side.FIRST), "lead_plus_revenue": -v.gap(Side.SECOND)}
    for name, expression in sums.items():
        clock.check()
        lows, highs = zip(*(getattr(ending, name) for ending in endings), strict=True)
        problem.addConstraint(expression >= v.step * weighted(chosen, lows), f"{name}_low")
        problem.addConstraint(expression <= v.step * weighted(chosen, highs), f"{name}_high")
