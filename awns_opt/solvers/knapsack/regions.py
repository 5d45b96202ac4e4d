"""Splitting a task's plans into regions in which, at any one cut, everything is linear in the fates."""

from dataclasses import dataclass, field, replace

import numpy as np

from awns_opt.solvers.base.line import Ints
from awns_opt.solvers.base.rows import ALL_SIDES, UNEQUAL_SIDES, Side, Sides
from awns_opt.solvers.base.task import Task
from awns_opt.solvers.knapsack.sums import HELD1, HELD2, OTHER1, OTHER2, REVENUE

LEAD = HELD1 - HELD2

Condition = tuple[Ints, int | Ints]
"""A form and its upper limit, which may differ from cut to cut."""


@dataclass(frozen=True, eq=False)
class Region:
    """Plans at `cuts` that meet `conditions`, all of which lie on `sides`.

    `kept` names for each cut an item that must not be sold, or -1.
    """

    cuts: range
    sides: Sides
    conditions: list[Condition] = field(default_factory=list)
    kept: Ints | None = None


def regions_of(task: Task) -> list[Region]:
    line = task.line
    if task.plans != "aw":
        cuts = range(len(line) + 1 if task.plans == "cut" else 1)
        if task.envy_free:
            return [*(_ahead(task, side, cuts) for side in UNEQUAL_SIDES), _level(task, cuts)]
        return [Region(cuts, ALL_SIDES)]
    givers = ((Side.FIRST, range(line.border + 1)), (Side.SECOND, range(line.border, len(line) + 1)))
    if task.needs_exact_stop:
        return [region for giver, cuts in givers for region in _exact_stops(task, giver, cuts)]
    return [Region(cuts, (giver, Side.LEVEL), [(-giver * LEAD, 0)]) for giver, cuts in givers]


def _no_envy(task: Task, compensation: Ints) -> list[Condition]:
    if not task.envy_free:
        return []
    return [(OTHER1 + compensation - HELD1, 0), (OTHER2 - compensation - HELD2, 0)]


def _ahead(task: Task, sign: Side, cuts: range) -> Region:
    gap = sign * LEAD - REVENUE
    return Region(cuts, (sign,), [*_no_envy(task, sign * REVENUE), (-gap, -1)])


def _level(task: Task, cuts: range) -> Region:
    return Region(cuts, (Side.LEVEL,), [*_no_envy(task, LEAD), (LEAD - REVENUE, 0), (-LEAD - REVENUE, 0)])


def _exact_stops(task: Task, sign: Side, cuts: range) -> list[Region]:
    """The plans in which this giver halts before a split, and those in which the revenue closes the gap."""
    line, lead = task.line, sign * LEAD
    every_cut = np.arange(len(line) + 1)
    left, right = every_cut - 1, np.where(every_cut < len(line), every_cut, -1)
    upcoming, latest = (left, right) if sign > 0 else (right, left)
    latest[line.border] = -1

    def weight_of(items: Ints, missing: int) -> Ints:
        return np.where(items >= 0, line.weights[items], missing)

    ahead, level = _ahead(task, sign, cuts), _level(task, cuts)
    would_split: list[Condition] = [(lead, weight_of(upcoming, 0) - 1)]
    just_closed: list[Condition] = [(-lead, 0), (REVENUE - lead, weight_of(latest, line.span + 1) - 1)]
    return [
        replace(ahead, conditions=ahead.conditions + would_split, kept=upcoming),
        replace(level, conditions=level.conditions + just_closed, kept=latest),
    ]
