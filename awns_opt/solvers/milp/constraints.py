"""The constraints of the MILP, under the names that they have in models/milp.md."""

from dataclasses import dataclass
from itertools import pairwise

import pulp

from awns_opt.solvers.base.clock import Clock
from awns_opt.solvers.base.line import Line, prefix_sums, suffix_sums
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
    before, after = prefix_sums(line.u1).tolist(), suffix_sums(line.u2).tolist()
    money, weights, border = v.most_revenue, line.weights.tolist(), line.border
    low, high = max(-after[border], -money), min(before[border], money)
    level = binary(problem, "level_at_once")
    endings = [Ending(level, 0, (low, high), (low - money, 0), (0, high + money))]
    starts = [level]
    for sign, queue in _queues(line):
        beyond = 0
        for item in reversed(queue):
            clock.check()
            label, weight = v.labels[item], weights[item]
            blocks, settles = binary(problem, f"blocks_{label}"), binary(problem, f"settles_{label}")
            problem.addConstraint(passed[item] == beyond + settles, f"in_order_{label}")
            problem.addConstraint(blocks + v.sold[item] + v.moved[item] <= 1, f"blocker_is_kept_{label}")
            problem.addConstraint(settles <= v.moved[item], f"settler_is_moved_{label}")
            beyond = passed[item] + blocks
            holding = before[item + 1] if sign > 0 else after[item]
            gap, spare = min(weight - 1, holding), min(money, holding)
            endings += [
                _ending(blocks, sign, sign, (1, gap), (1, gap), (1, gap + min(gap, money))),
                _ending(settles, sign, 0, (0, spare), (max(1 - weight, -money), 0), (0, spare + money)),
            ]
        starts.append(beyond)
    problem.addConstraint(pulp.lpSum(starts) == 1, "one_ending")
    _ranges(problem, v, endings, clock)
    return endings


def free_endings(problem: Problem, v: Variables, clock: Clock) -> list[Ending]:
    """Where the procedure does not decide, the only endings are who is ahead."""
    money, most1, most2 = v.most_revenue, v.most_held1, v.most_held2
    endings = [
        Ending(binary(problem, "level"), 0, (-money, money), (-2 * money, 0), (0, 2 * money)),
        _ending(binary(problem, "ahead1"), 1, 1, (1, most1), (1, most1), (1, most1 + money)),
        _ending(binary(problem, "ahead2"), -1, -1, (1, most2), (1, most2), (1, most2 + money)),
    ]
    problem.addConstraint(pulp.lpSum(ending.chosen for ending in endings) == 1, "one_ending")
    _ranges(problem, v, endings, clock)
    return endings


def no_envy(problem: Problem, v: Variables, line: Line, endings: list[Ending]) -> None:
    """`surplus` is what remains of an agent's lead after the revenue is shared."""
    surplus = {}
    for agent, sign, most, least in ((1, 1, v.most_held1, v.most_held2), (2, -1, v.most_held2, v.most_held1)):
        highest, deepest = v.step * most, v.step * (least + v.most_revenue)
        surplus[sign] = problem.add_variable(f"surplus{agent}", 0, highest)
        ahead = pulp.lpSum(ending.chosen for ending in endings if ending.ahead == sign)
        excess = sign * v.lead - v.revenue
        problem.addConstraint(surplus[sign] >= excess, f"surplus{agent}_covers")
        problem.addConstraint(surplus[sign] <= highest * ahead, f"surplus{agent}_only_if_ahead")
        problem.addConstraint(surplus[sign] <= excess + deepest * (1 - ahead), f"surplus{agent}_exact")
    compensation = v.lead - surplus[1] + surplus[-1]
    problem.addConstraint(weighted(v.second, v.step * line.u1) + compensation <= v.held1, "no_envy_1")
    problem.addConstraint(weighted(v.first, v.step * line.u2) - compensation <= v.held2, "no_envy_2")


def _queues(line: Line) -> list[tuple[int, range]]:
    """For each giver, the sign of its lead and its items in transfer order."""
    return [(1, range(line.border - 1, -1, -1)), (-1, range(line.border, len(line)))]


def _ending(chosen: Term, sign: int, ahead: int, gap: Range, less: Range, plus: Range) -> Ending:
    """An ending from the ranges of the giver's gap, and of that gap less and plus the revenue."""
    if sign > 0:
        return Ending(chosen, ahead, gap, less, plus)
    return Ending(chosen, ahead, *((-high, -low) for low, high in (gap, plus, less)))


def _ranges(problem: Problem, v: Variables, endings: list[Ending], clock: Clock) -> None:
    """One pair of rows for each sum. Every ending brings its own limits, so no big-M is shared."""
    chosen = [ending.chosen for ending in endings]
    sums = {"lead": v.lead, "lead_less_revenue": v.lead - v.revenue, "lead_plus_revenue": v.lead + v.revenue}
    for name, expression in sums.items():
        clock.check()
        lows, highs = zip(*(getattr(ending, name) for ending in endings), strict=True)
        problem.addConstraint(expression >= v.step * weighted(chosen, lows), f"{name}_low")
        problem.addConstraint(expression <= v.step * weighted(chosen, highs), f"{name}_high")
