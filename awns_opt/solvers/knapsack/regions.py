"""Splitting a task's plans into regions in which, at any one cut, everything is linear in the sales."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from awns_opt.core.problems import Criterion
from awns_opt.solvers.base.line import Ints, Line, prefix_sums, suffix_sums
from awns_opt.solvers.base.task import Row, Task

# A linear form is a vector of weights on these six sums, none of which is ever negative.
HELD1, HELD2, REVENUE, COST, OTHER1, OTHER2 = np.eye(6, dtype=np.int64)
LEAD = HELD1 - HELD2
TOTAL = HELD1 + HELD2 + REVENUE

Condition = tuple[Ints, int | Ints]
"""A form and its upper limit, which may differ from cut to cut."""


@dataclass(frozen=True, eq=False)
class Sums:
    """The six sums at each cut with nothing sold, and how a sale before or after the cut changes them."""

    unsold: Ints
    sale_before: Ints
    sale_after: Ints
    largest: Ints

    @classmethod
    def of(cls, line: Line) -> "Sums":
        keep1 = np.outer(HELD1, line.u1) + np.outer(OTHER2, line.u2)
        keep2 = np.outer(HELD2, line.u2) + np.outer(OTHER1, line.u1)
        sell = np.outer(REVENUE, line.prices) + np.outer(COST, line.costs)
        return cls(
            unsold=prefix_sums(keep1) + suffix_sums(keep2),
            sale_before=(sell - keep1) * line.for_sale,
            sale_after=(sell - keep2) * line.for_sale,
            largest=(keep1 + keep2 + sell).sum(axis=1),
        )

    @cached_property
    def saleable(self) -> Ints:
        return np.flatnonzero(self.sale_before.any(axis=0))

    def within(self, budget: int) -> "Sums":
        """Without the sales that cost more than the budget. A sale that changes nothing is never made."""
        affordable = COST @ self.sale_before <= budget
        if affordable.all():
            return self
        return replace(
            self, sale_before=self.sale_before * affordable, sale_after=self.sale_after * affordable
        )

    def least(self, forms: Ints) -> Ints:
        """The least value of each form at each cut, over all sold sets."""
        before, after = np.minimum(forms @ self.sale_before, 0), np.minimum(forms @ self.sale_after, 0)
        least: Ints = forms @ self.unsold + prefix_sums(before) + suffix_sums(after)
        return least

    def sales(self, items: Ints, cut: int) -> Ints:
        """A column for each of the items, which are in rising order."""
        split = items.searchsorted(cut)
        return np.hstack(
            [self.sale_before.take(items[:split], axis=1), self.sale_after.take(items[split:], axis=1)]
        )


@dataclass(frozen=True, eq=False)
class Region:
    """Plans at `cuts` that meet `conditions`. Their d is the largest of `gaps`, and 0 too if `may_balance`.

    `kept` names for each cut an item that must not be sold, or -1.
    """

    cuts: range
    gaps: list[Ints]
    may_balance: bool
    conditions: list[Condition] = field(default_factory=list)
    kept: Ints | None = None

    def forms(self, row: Row, *, unbalanced: bool = False) -> list[Ints]:
        """Forms whose largest is the left side of the row."""
        rest = row.total * TOTAL + row.cost * COST
        if not row.d:
            return [rest]
        return [row.d * gap + rest for gap in self.gaps] + [rest] * (self.may_balance and not unbalanced)


def regions_of(task: Task) -> list[Region]:
    line = task.line
    if task.plans == "cut":
        everywhere = range(len(line) + 1)
        if task.envy_free:
            return [_ahead(task, 1, everywhere), _ahead(task, -1, everywhere), _level(task, everywhere)]
        return [Region(everywhere, [LEAD - REVENUE, -LEAD - REVENUE], may_balance=True)]
    sides = ((1, range(line.border + 1)), (-1, range(line.border, len(line) + 1)))
    if needs_exact_stop(task):
        return [region for sign, cuts in sides for region in _exact_stops(task, sign, cuts)]
    return [Region(cuts, [sign * LEAD - REVENUE], True, [(-sign * LEAD, 0)]) for sign, cuts in sides]


def needs_exact_stop(task: Task) -> bool:
    """Otherwise any cut that keeps the giver ahead will do: the procedure's own plan ranks no worse."""
    return task.envy_free or Criterion.NASH in task.criteria


def _no_envy(task: Task, compensation: Ints) -> list[Condition]:
    if not task.envy_free:
        return []
    return [(OTHER1 + compensation - HELD1, 0), (OTHER2 - compensation - HELD2, 0)]


def _ahead(task: Task, sign: int, cuts: range) -> Region:
    gap = sign * LEAD - REVENUE
    return Region(cuts, [gap], False, [*_no_envy(task, sign * REVENUE), (-gap, -1)])


def _level(task: Task, cuts: range) -> Region:
    return Region(cuts, [], True, [*_no_envy(task, LEAD), (LEAD - REVENUE, 0), (-LEAD - REVENUE, 0)])


def _exact_stops(task: Task, sign: int, cuts: range) -> list[Region]:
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
        Region(cuts, ahead.gaps, False, ahead.conditions + would_split, upcoming),
        Region(cuts, [], True, level.conditions + just_closed, latest),
    ]
