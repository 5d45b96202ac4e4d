"""Splitting a problem's plans into regions in which, at any one cut, everything is linear in the fates."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from awns_opt.solvers.common.constraints import ALL_SIDES, UNEQUAL_SIDES, Side, Sides
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Candidate, Ints
from awns_opt.solvers.knapsack.sums import form_of

Condition = tuple[Sequence[int], int | Ints]
"""Weights on the sums of a plan, and an upper limit, which may differ from cut to cut."""


@dataclass(frozen=True, eq=False)
class Region:
    """Plans at `cuts` that meet `conditions`, all of which lie on `sides`.

    `kept` names for each cut an item that must not be sold, or -1.
    """

    cuts: range
    sides: Sides
    conditions: list[Condition] = field(default_factory=list)
    kept: Ints | None = None


def regions_of(problem: IntegerProblem) -> list[Region]:
    """Regions that between them hold a best plan. The table in models/knapsack.md lists them."""
    line = problem.line
    if problem.plans != "aw":
        cuts = range(len(line) + 1 if problem.plans == "cut" else 1)
        if problem.envy_free:
            return [*(_ahead(problem, side, cuts) for side in UNEQUAL_SIDES), _level(problem, cuts)]
        return [Region(cuts, ALL_SIDES)]
    givers = ((Side.FIRST, range(line.border + 1)), (Side.SECOND, range(line.border, len(line) + 1)))
    if problem.needs_exact_stop:
        return [region for giver, cuts in givers for region in _exact_stops(problem, giver, cuts)]
    return [Region(cuts, (giver, Side.LEVEL), [(_lead(problem, -giver), 0)]) for giver, cuts in givers]


def plan_for(problem: IntegerProblem, found: Candidate) -> Candidate:
    """The family's plan for one found in a region.

    Where the regions do not keep to the exact stop, that is the procedure's plan for the same sold set.
    """
    return (
        problem.line.derive(found.sold) if problem.plans == "aw" and not problem.needs_exact_stop else found
    )


def _lead(problem: IntegerProblem, side: int) -> list[int]:
    """This agent's lead, as weights on the sums."""
    weight1, weight2 = problem.line.scales.weights
    return form_of(held1=side * weight1, held2=-side * weight2)


def _gap(problem: IntegerProblem, side: Side, sign: int = 1) -> list[int]:
    """What the whole pot leaves of this agent's lead, times `sign`."""
    weight1, weight2 = problem.line.scales.weights
    takers_weight = weight2 if side is Side.FIRST else weight1
    return form_of(held1=sign * side * weight1, held2=-sign * side * weight2, revenue=-sign * takers_weight)


def _no_envy(problem: IntegerProblem, side: Side) -> list[Condition]:
    forms = problem.line.scales.envy_forms_on(side) if problem.envy_free else []
    return [(form_of(*(weight // math.gcd(*form) for weight in form)), 0) for form in forms]


def _ahead(problem: IntegerProblem, side: Side, cuts: range) -> Region:
    return Region(cuts, (side,), [*_no_envy(problem, side), (_gap(problem, side, -1), -1)])


def _level(problem: IntegerProblem, cuts: range) -> Region:
    closed: list[Condition] = [(_gap(problem, side), 0) for side in UNEQUAL_SIDES]
    return Region(cuts, (Side.LEVEL,), _no_envy(problem, Side.LEVEL) + closed)


def _exact_stops(problem: IntegerProblem, giver: Side, cuts: range) -> list[Region]:
    """The plans in which this giver halts while still ahead, and those in which the pot closes the gap."""
    line = problem.line
    # The item on each side of each cut, or -1 at an end of the line.
    every_cut = np.arange(len(line) + 1)
    left = every_cut - 1
    right = np.where(every_cut < len(line), every_cut, -1)
    # The item that the giver would hand over next, and the one handed over last.
    upcoming, latest = (left, right) if giver is Side.FIRST else (right, left)
    latest[line.border] = -1

    def below_swing(items: Ints) -> Ints:
        # With no item there is no limit: the giver has no move left, or has made none.
        return np.where(items >= 0, line.swings[items] - 1, 2 * line.max_magnitude)

    ahead = _ahead(problem, giver, cuts)
    would_split: list[Condition] = [(_lead(problem, giver), below_swing(upcoming))]
    level = _level(problem, cuts)
    just_closed: list[Condition] = [
        (_lead(problem, -giver), 0),
        (_gap(problem, giver, -1), below_swing(latest)),
    ]
    return [
        replace(ahead, conditions=ahead.conditions + would_split, kept=upcoming),
        replace(level, conditions=level.conditions + just_closed, kept=latest),
    ]
