"""The table of the scheme: for each triple of boxes of (U1, U2, P), the cheapest plan that reaches it.

A *state* is one such plan, as a column of a batch. It stands for the plans that were merged into it, and
has five more rows with the *range* of their sums. Bounds are read off those rows, which are exact. So
floating point decides which plans merge, but nothing that is claimed.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from awns_opt.core.problems import Criterion
from awns_opt.core.status import Stop
from awns_opt.solvers.common.batch import COST, CUT, HELD1, HELD2, REVENUE, BatchLayout
from awns_opt.solvers.common.clock import Clock, StoppedError
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Bools, Ints
from awns_opt.solvers.common.wide import MOST_IN_A_ROW, ranks

MOST_CELLS = 25_000_000
"""Cells in one column of the table. With the copies that a step makes, the process stays under 2 GB."""

# The rows of a state's range, counted from the end. A low pot never matters to a bound.
LEAST1, LEAST2, MOST1, MOST2, MOST_REVENUE = range(-5, 0)
_RANGE_ROWS = 5

StateFilter = Callable[[Ints, int, bool], Bools]
"""Which states to keep, given how many items they hold and whether they have yet to reach their cut."""


def item_order(problem: IntegerProblem) -> Ints:
    """Cuts need the order of the line. Partitions take large items first, so that the small ones merge."""
    line = problem.line
    if problem.plans != "any":
        return np.arange(len(line))
    return np.argsort(-np.maximum(np.maximum(line.u1, line.u2), line.prices), kind="stable")


@dataclass(frozen=True)
class Boxes:
    """Groups of sums, in each of which the largest is less than `exp(width)` times the least."""

    width: float
    max_sum: int

    def of(self, sums: Ints) -> Ints:
        """The number of each sum's box. It rises with the sum, and 0 has a box of its own."""
        if self.width * self.max_sum <= 1:
            return sums.astype(np.int64)
        # Below here a box could hold only one whole number, which can then be its own name.
        first_shared = math.floor(1 / self.width) + 1
        above = np.log(np.maximum(sums, first_shared) / first_shared) / self.width
        boxes: Ints = np.minimum(sums, first_shared) + above.astype(np.int64)
        return boxes


class Table:
    """The states of one problem, item by item. `size` is the most that it has held at once."""

    def __init__(self, problem: IntegerProblem, boxes: Boxes) -> None:
        self.problem = problem
        self.layout = BatchLayout(problem.line, free_owners=problem.plans == "any")
        self.size = 0
        self._boxes = boxes

    def fill(self, live_cuts: Bools, may_improve: StateFilter | None, clock: Clock) -> Ints:
        """The states after the last item, for the plans at `live_cuts`. A partition counts as cut 0.

        One pass serves all cuts: `before` holds the states that have not yet reached theirs, and `after` the
        others.
        """
        line, items = self.problem.line, item_order(self.problem).tolist()
        holders_after = (HELD1, HELD2) if self.problem.plans == "any" else (HELD2,)

        def advanced(states: Ints, place: int, holders: tuple[int, ...], *, before_cut: bool) -> Ints:
            states = self._extended(states, items[place], holders)
            if may_improve:
                states = states.compress(may_improve(states, place + 1, before_cut), axis=1)
            return self._merged(states)

        before = self._change(np.array([*line.scales.starts, line.scales.pot])[:, None])
        after = before[:, :0]
        for cut in range(len(line) + 1):
            clock.check()
            if live_cuts[cut]:
                arriving = before.copy()
                arriving[CUT] = cut
                after = np.concatenate([after, arriving], axis=1)
            if not live_cuts[cut + 1 :].any():
                before = before[:, :0]
            self.size = max(self.size, before.shape[1] + after.shape[1])
            if self.size * len(before) > MOST_CELLS:
                raise StoppedError(Stop.MEMORY_LIMIT)
            if not before.size and not after.size:
                break
            if cut < len(line):
                before = advanced(before, cut, (HELD1,), before_cut=True)
                after = advanced(after, cut, holders_after, before_cut=False)
        return after

    def _change(self, batch_change: Ints) -> Ints:
        """A change to the first rows of a batch column, as a change to a state."""
        change = np.zeros((self.layout.height + _RANGE_ROWS, 1), dtype=self.layout.type)
        change[: len(batch_change)] = batch_change
        change[LEAST1:] = change[[HELD1, HELD2, HELD1, HELD2, REVENUE]]
        return change

    def _extended(self, states: Ints, item: int, holders: tuple[int, ...]) -> Ints:
        """The states with one more item, which is sold or goes to one of the rows `holders`."""
        layout, line = self.layout, self.problem.line
        options = []
        for holder in holders:
            is_flagged = holder == HELD1 and layout.free_owners
            kept = layout.gift(item) if is_flagged else np.zeros((layout.height, 1), dtype=layout.type)
            # No state holds the item yet, so nothing is taken from the other agent.
            kept[[HELD1, HELD2]] = 0
            kept[holder] = (line.u1 if holder == HELD1 else line.u2)[item]
            options.append(states + self._change(kept))
        if line.for_sale[item]:
            sale = layout.sale(item, cut=0)
            sale[HELD2] = 0
            can_afford = states[COST] <= line.budget - line.costs[item]
            options.append(states.compress(can_afford, axis=1) + self._change(sale))
        return np.concatenate(options, axis=1)

    def _merged(self, states: Ints) -> Ints:
        """The cheapest state of each key, with the range of all that it replaces."""
        count = states.shape[1]
        if count < 2:
            return states
        keys, keys_per_group = self._keys(states)
        order = keys.argsort(kind="stable")
        keys = keys[order]
        starts = np.flatnonzero(np.append(True, keys[1:] != keys[:-1]))
        costs = ranks(states[COST]) if self.problem.line.scales.is_wide else states[COST]
        # The least of (cost, column) in each run of equal keys, found in one number.
        cheapest = np.minimum.reduceat(costs[order] * np.int64(count) + order, starts) % count
        if self.problem.criteria[0] is not Criterion.RHO:
            undominated = _is_cheaper_than_all_above(costs[cheapest], keys[starts] // keys_per_group)
            starts, cheapest = starts[undominated], cheapest[undominated]
        merged: Ints = states.take(cheapest, axis=1)
        if len(starts) < count:
            for row in (LEAST1, LEAST2):
                merged[row] = np.minimum.reduceat(states[row].take(order), starts)
            for row in (MOST1, MOST2, MOST_REVENUE):
                merged[row] = np.maximum.reduceat(states[row].take(order), starts)
        return merged

    def _keys(self, states: Ints) -> tuple[Ints, int]:
        """One number for each state's three boxes, and how many numbers a *group* has.

        The states of a group differ only in the box of U2, which falls as the key rises.
        """
        box1, box2, box_of_pot = (self._boxes.of(states[row]) for row in (HELD1, HELD2, REVENUE))
        groups, _ = _paired(box_of_pot, box1)
        if self.problem.plans == "aw":
            # The giver must be known, so cuts on different sides of the border stay apart.
            groups = 3 * groups + np.sign(states[CUT] - self.problem.line.border) + 1
        return _paired(groups, box2.max() - box2)


def _paired(major: Ints, minor: Ints) -> tuple[Ints, int]:
    """One number that sorts like each pair of numbers from 0, and how many of them go to one `major`."""
    if (int(major.max()) + 1) * (int(minor.max()) + 1) > MOST_IN_A_ROW:
        major, minor = ranks(major), ranks(minor)
    base = int(minor.max()) + 1
    return major * base + minor, base


def _is_cheaper_than_all_above(costs: Ints, groups: Ints) -> Bools:
    """Where more is better, a state gives way to one of its group with more U2 and no more cost."""
    is_first = np.append(True, groups[1:] != groups[:-1])
    # Each group lies wholly below the one before, so one running minimum serves them all.
    lowered = costs - is_first.cumsum() * (int(costs.max()) + 1)
    is_cheaper: Bools = np.append(True, lowered[1:] < np.minimum.accumulate(lowered)[:-1])
    return is_cheaper
