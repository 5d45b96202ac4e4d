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
from awns_opt.solvers.common.welfare_terms import WelfareTerms
from awns_opt.solvers.milp.variables import LpProblem, Term, Variables, binary, weighted
from awns_opt.solvers.presolve.domains import by_fate

Range = tuple[int, int]
"""The least and the most."""


@dataclass(frozen=True)
class Ending:
    """One way for the procedure to end, and the ranges that it leaves for three sums.

    `chosen` is its binary variable, and `side` says who is ahead in it. The sums are agent 1's lead, and that
    lead less and plus the weighted pot.
    """

    chosen: Term
    side: Side
    lead: Range
    lead_less_revenue: Range
    lead_plus_revenue: Range


def sale_selection(lp: LpProblem, variables: Variables, line: Line, clock: Clock) -> None:
    """No item is both sold and moved. With fewer than three open fates, its variables see to that."""
    for item in np.flatnonzero(variables.domains.fates.all(axis=0)).tolist():
        clock.check()
        moved = variables.fate(SECOND if item < line.border else FIRST, item)
        lp.addConstraint(variables.fate(SOLD, item) + moved <= 1, f"one_fate_{variables.labels[item]}")


def ratio_order(lp: LpProblem, variables: Variables, clock: Clock) -> dict[int, Term]:
    """Unsold items go to agent 1 before the cut, and to agent 2 after it.

    Returns for each open cut a term that is 1 if it is the cut. Other constraints must keep those terms from
    being negative.
    """
    cuts = variables.domains.open_cuts
    befores = []
    for cut, following in pairwise(cuts):
        clock.check()
        before = binary(lp, f"before_{variables.labels[cut]}")
        befores.append(before)
        for item in range(cut, following):
            label = variables.labels[item]
            if variables.domains.fates[FIRST, item]:
                lp.addConstraint(before >= variables.fate(FIRST, item), f"first_in_order_{label}")
            if variables.domains.fates[SECOND, item]:
                lp.addConstraint(1 - before >= variables.fate(SECOND, item), f"second_in_order_{label}")
    # The cut is where `before` falls from 1 to 0.
    neighbours = pairwise([1, *befores, 0])
    return {cut: left - right for cut, (left, right) in zip(cuts, neighbours, strict=True)}


def one_cut(lp: LpProblem, is_cut: dict[int, Term], clock: Clock) -> None:
    """No cut's term is negative, so exactly one is 1. The first and the last cannot be, as binaries."""
    for cut in list(is_cut)[1:-1]:
        clock.check()
        lp.addConstraint(is_cut[cut] >= 0, f"cut_at_{cut}")


def halting(
    lp: LpProblem, variables: Variables, line: Line, is_cut: dict[int, Term], clock: Clock
) -> list[Ending]:
    """The cut is the one at which the procedure halts: one of the endings there is chosen, and holds."""
    most_leads = _most_leads(variables, line)
    endings = []
    for cut, is_the_cut in is_cut.items():
        clock.check()
        most_lead = {side: by_cut[cut] for side, by_cut in most_leads.items()}
        here = list(_endings_at(lp, variables, cut, most_lead))
        lp.addConstraint(pulp.lpSum(ending.chosen for ending in here) == is_the_cut, f"ending_at_{cut}")
        endings += here
    ranges(lp, variables, endings, clock)
    return endings


def free_endings(lp: LpProblem, variables: Variables, clock: Clock) -> list[Ending]:
    """Where the procedure does not decide, the only endings are who is ahead. Exactly one holds."""
    most_lead = variables.most_lead
    endings = [
        _level(binary(lp, "level"), variables, most_lead),
        _ahead(binary(lp, "ahead1"), variables, Side.FIRST, most_lead[Side.FIRST]),
        _ahead(binary(lp, "ahead2"), variables, Side.SECOND, most_lead[Side.SECOND]),
    ]
    lp.addConstraint(pulp.lpSum(ending.chosen for ending in endings) == 1, "one_ending")
    ranges(lp, variables, endings, clock)
    return endings


def ranges(lp: LpProblem, variables: Variables, endings: list[Ending], clock: Clock) -> None:
    """Each sum lies in the chosen ending's range. Every ending has its own limits, so no big-M is shared."""
    chosen = [ending.chosen for ending in endings]

    def confine(name: str, expression: Term, by_ending: list[Range]) -> None:
        clock.check()
        lows, highs = zip(*by_ending, strict=True)
        lp.addConstraint(expression >= variables.step * weighted(chosen, lows), f"{name}_low")
        lp.addConstraint(expression <= variables.step * weighted(chosen, highs), f"{name}_high")

    confine("lead", variables.lead, [each.lead for each in endings])
    confine("lead_less_revenue", variables.gap(Side.FIRST), [each.lead_less_revenue for each in endings])
    confine("lead_plus_revenue", -variables.gap(Side.SECOND), [each.lead_plus_revenue for each in endings])


def surpluses(lp: LpProblem, variables: Variables, endings: list[Ending]) -> dict[Side, Term]:
    """What remains of each agent's lead after the pot is shared: the gap if that agent is ahead, else 0."""
    surplus = {}
    for agent, side in enumerate(UNEQUAL_SIDES, 1):
        gap = variables.gap(side)
        # How far the gap can be above 0, and below.
        highest = variables.step * max(variables.most_lead[side], 0)
        deepest = variables.step * max(variables.most_lead[Side(-side)] + variables.most_covered(side), 0)
        is_ahead = pulp.lpSum(ending.chosen for ending in endings if ending.side is side)
        surplus[side] = lp.add_variable(f"surplus{agent}", 0, highest)
        lp.addConstraint(surplus[side] >= gap, f"surplus{agent}_covers")
        lp.addConstraint(surplus[side] <= highest * is_ahead, f"surplus{agent}_only_if_ahead")
        lp.addConstraint(surplus[side] <= gap + deepest * (1 - is_ahead), f"surplus{agent}_exact")
    return surplus


def welfares(lp: LpProblem, variables: Variables, line: Line, surplus: dict[Side, Term]) -> WelfareTerms:
    """Each welfare is its agent's part of the total, plus its own surplus and less the other's."""
    weight1, weight2 = line.scales.weights
    surplus1, surplus2 = surplus[Side.FIRST], surplus[Side.SECOND]
    total = variables.held1 + variables.held2 + variables.revenue
    welfare1, welfare2 = (
        lp.add_variable(f"welfare{agent}", 0, variables.step * line.scales.parts * most)
        for agent, most in enumerate(line.max_welfare, 1)
    )
    lp.addConstraint(welfare1 == weight2 * total + surplus1 - surplus2, "define_welfare1")
    lp.addConstraint(welfare2 == weight1 * total - surplus1 + surplus2, "define_welfare2")
    return WelfareTerms(welfare1, welfare2, surplus1, surplus2)


def no_envy(
    lp: LpProblem, variables: Variables, line: Line, surplus: dict[Side, Term], *, scaled: bool
) -> None:
    """Neither agent envies the other. With the surpluses, that is linear."""
    # Each agent's value for the other's bundle.
    view1 = variables.sum(by_fate(second=line.u1), line.scales.views[0], variables.step)
    view2 = variables.sum(by_fate(first=line.u2), line.scales.views[1], variables.step)
    net_surplus = surplus[Side.FIRST] - surplus[Side.SECOND]
    sums = [variables.held1, variables.held2, variables.revenue, view1, view2, net_surplus]
    for agent, form in enumerate(line.scales.envy_forms, 1):
        divisor = math.gcd(*form)
        if scaled:
            # A power of two loses no digit.
            divisor <<= (max(form) // divisor).bit_length() - 1
        lp.addConstraint(weighted(sums, [weight / divisor for weight in form]) <= 0, f"no_envy_{agent}")


def _most_leads(variables: Variables, line: Line) -> dict[Side, list[int]]:
    """The most that each agent can lead by at each cut: with all on their side, and the other's all sold."""
    weight1, weight2 = line.scales.weights
    start1, start2 = line.scales.starts
    lead_at_start = weight1 * start1 - weight2 * start2
    by_cut = {
        Side.FIRST: weight1 * prefix_sums(line.u1) + lead_at_start,
        Side.SECOND: weight2 * suffix_sums(line.u2) - lead_at_start,
    }
    return {side: np.minimum(leads, variables.most_lead[side]).tolist() for side, leads in by_cut.items()}


def _endings_at(
    lp: LpProblem, variables: Variables, cut: int, most_lead: dict[Side, int]
) -> Iterator[Ending]:
    """The endings of the lemma in models/README.md that can hold at this cut, each with a new variable."""
    line = variables.line
    if cut == line.border:
        yield _level(binary(lp, "level_at_once"), variables, most_lead)
    for agent, giver in enumerate(UNEQUAL_SIDES, 1):
        if giver * (line.border - cut) < 0:
            continue
        # The item that the giver would hand over next, and the one handed over last.
        upcoming, latest = (cut - 1, cut) if giver is Side.FIRST else (cut, cut - 1)
        if 0 <= upcoming < len(line):
            blocks = _only_if_unsold(lp, variables, "blocks", upcoming)
            yield _ahead(blocks, variables, giver, min(int(line.swings[upcoming]) - 1, most_lead[giver]))
        elif most_lead[giver] > 0:
            yield _ahead(binary(lp, f"no_move_left_{agent}"), variables, giver, most_lead[giver])
        if cut != line.border:
            settles = _only_if_unsold(lp, variables, "settles", latest)
            yield _settled(settles, variables, giver, most_lead[giver], int(line.swings[latest]))


def _only_if_unsold(lp: LpProblem, variables: Variables, name: str, item: int) -> Term:
    """A new binary variable, which is 0 if the item is sold."""
    label = variables.labels[item]
    chosen = binary(lp, f"{name}_{label}")
    if variables.domains.fates[SOLD, item]:
        lp.addConstraint(chosen + variables.fate(SOLD, item) <= 1, f"{name}_unsold_{label}")
    return chosen


def _level(chosen: Term, variables: Variables, most_lead: dict[Side, int]) -> Ending:
    """The pot covers whichever lead there is."""
    covered1 = variables.most_covered(Side.FIRST)
    covered2 = variables.most_covered(Side.SECOND)
    low = -min(most_lead[Side.SECOND], covered2)
    high = min(most_lead[Side.FIRST], covered1)
    return Ending(
        chosen,
        Side.LEVEL,
        (low, high),
        lead_less_revenue=(low - covered1, 0),
        lead_plus_revenue=(0, high + covered2),
    )


def _ahead(chosen: Term, variables: Variables, side: Side, most_lead: int) -> Ending:
    """The agent stays ahead, by at most `most_lead`. So the pot is too small to cover that."""
    most_pot = min(variables.most_revenue, max(most_lead, 0) // variables.takers_weight(side))
    most_with_pot = most_lead + variables.takers_weight(Side(-side)) * most_pot
    return _ending(chosen, side, side, lead=(1, most_lead), less=(1, most_lead), plus=(1, most_with_pot))


def _settled(chosen: Term, variables: Variables, giver: Side, most_lead: int, swing: int) -> Ending:
    """Level after a transfer of this swing, and not before it."""
    covered = variables.most_covered(giver)
    most_lead = min(covered, most_lead)
    least_gap = max(1 - swing, -covered)
    most_with_pot = most_lead + variables.most_covered(Side(-giver))
    return _ending(
        chosen, giver, Side.LEVEL, lead=(0, most_lead), less=(least_gap, 0), plus=(0, most_with_pot)
    )


def _ending(chosen: Term, giver: Side, side: Side, *, lead: Range, less: Range, plus: Range) -> Ending:
    """An ending from the ranges of the giver's lead, and of that lead less and plus the weighted pot."""
    if giver is Side.FIRST:
        return Ending(chosen, side, lead, less, plus)
    # Agent 1's lead is the negative of agent 2's, so "less" and "plus" change places.
    return Ending(chosen, side, _negated(lead), _negated(plus), _negated(less))


def _negated(limits: Range) -> Range:
    low, high = limits
    return -high, -low
