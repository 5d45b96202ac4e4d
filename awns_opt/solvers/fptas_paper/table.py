"""Step (A): the tables T[i, o, u1, u2, p], many at once, each cell with its cheapest plan."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from awns_opt.core.procedure import FIRST, SECOND, SOLD
from awns_opt.core.status import Stop
from awns_opt.solvers.common.clock import Clock, StoppedError
from awns_opt.solvers.common.line import Ints
from awns_opt.solvers.common.wide import Wholes, ranks, whole_type
from awns_opt.solvers.fptas_paper.oriented import OrientedInstance
from awns_opt.solvers.fptas_paper.scaling import GuessBatch

CELLS_AT_ONCE = 1 << 15
"""Past this many, the tables go on in two halves, which fit the processor's cache."""

MOST_CELLS = 6_000_000
"""In one table. With the copies that a step makes, this keeps the process under 2 GB."""

_RAISED_BITS = 20


class TableCells(NamedTuple):
    """The reachable cells of some tables, sorted by `keys`, whose digits are the table, o, u1, u2 and p.

    `plans` has a digit in base 3 for each item's owner. `tallies` holds `totals` and `raised` in one number.
    """

    keys: Wholes
    tables: Ints
    costs: Ints
    tallies: Wholes
    plans: Wholes

    @property
    def totals(self) -> Wholes:
        """The true total welfare."""
        return self.tallies >> _RAISED_BITS

    @property
    def raised(self) -> Wholes:
        """What the scaled revenue gains if it is rounded up."""
        return self.tallies & ((1 << _RAISED_BITS) - 1)

    @property
    def most_in_one_table(self) -> int:
        return int(np.bincount(self.tables - self.tables[0]).max())

    def taken(self, chosen: Ints | slice) -> "TableCells":
        return TableCells(*(column[chosen] for column in self))


class TableBatch:
    """The tables of a batch of guesses, filled together one item a step.

    Each table takes first the items that it leaves one place, and then the others in their order. Such an
    item adds the same to every cell, so it changes neither which cells meet nor which plan stays.
    """

    def __init__(self, instance: OrientedInstance, guesses: GuessBatch, budget: int, clock: Clock) -> None:
        self._items, self._tables, self._budget, self._clock = len(instance), len(guesses), budget, clock
        scaled = guesses.scaled.astype(whole_type(len(instance) * guesses.scaled.max()))[:, :, guesses.scales]
        scaled *= guesses.allowed
        # No sum reaches the base, so adding keys adds their digits. A sale also counts one in o.
        self._base = base = int(scaled.sum(axis=1).max()) + 1
        self._stride = (len(instance) + 1) * base**3
        keys = scaled.astype(whole_type(len(guesses) * self._stride))
        keys[SOLD] += base**3
        keys[FIRST] *= base**2
        keys[SECOND] *= base

        order = (guesses.allowed.sum(axis=0) > 1).argsort(axis=0, kind="stable")
        fates = np.arange(3)[:, None, None]
        digits = np.array([3**item for item in range(len(instance))], dtype=whole_type(3 ** len(instance)))
        inexact = guesses.inexact[order, guesses.scales]

        def by_step(amounts: Wholes) -> Wholes:
            """For each step, a row with an entry for each fate and table."""
            return amounts.transpose(1, 0, 2).reshape(len(instance), -1)

        self._allowed = np.take_along_axis(guesses.allowed, order[None], axis=1)
        self._keys = by_step(np.take_along_axis(keys, order[None], axis=1))
        self._costs = by_step(instance.costs[order] * (fates == SOLD))
        values = np.array([instance.prices, instance.u1, instance.u2])
        values = values.astype(whole_type(int(values.sum()) << _RAISED_BITS))[:, order]
        self._tallies = by_step((values << _RAISED_BITS) | (inexact & (fates == SOLD)))
        self._plans = by_step(digits[order] * fates.astype(digits.dtype))

    def filled(self) -> Iterator[TableCells]:
        """The cells after the last item, a few tables at a time."""
        tables, zeros = np.arange(self._tables), np.zeros(self._tables, dtype=np.int64)
        keys, plans = tables.astype(self._keys.dtype) * self._stride, self._plans.dtype
        waiting = [(0, TableCells(keys, tables, zeros, zeros, zeros.astype(plans)))]
        while waiting:
            self._clock.check()
            step, cells = waiting.pop()
            if not len(cells.keys):
                continue
            first, last = cells.tables[[0, -1]]
            if step == self._items:
                yield cells
            elif len(cells.keys) > CELLS_AT_ONCE and first < last:
                middle = cells.tables.searchsorted(min(cells.tables[len(cells.keys) // 2] + 1, last))
                waiting += [(step, cells.taken(half)) for half in (slice(middle, None), slice(middle))]
            elif len(cells.keys) > MOST_CELLS // (
                8 if object in (keys.dtype, plans, self._tallies.dtype) else 1
            ):
                raise StoppedError(Stop.MEMORY_LIMIT)
            else:
                waiting.append((step + 1, self._advanced(cells, step)))

    def sums(self, cells: TableCells) -> tuple[Wholes, Wholes, Wholes]:
        """The scaled u1, u2 and p."""
        base, rest = self._base, cells.keys // self._base
        return rest // base % base, rest % base, cells.keys - rest * base

    def owners(self, cells: TableCells) -> Ints:
        """A row for each cell."""
        digits = [cells.plans // 3**item % 3 for item in range(self._items)]
        return np.array(digits, dtype=np.int64).T

    def _advanced(self, cells: TableCells, step: int) -> TableCells:
        """Recurrences (1) and (2). Their lines are tried in the paper's order, which is that of the fates."""
        allowed = self._allowed[:, step].take(cells.tables, axis=1)
        allowed[SOLD] &= cells.costs + self._costs[step][cells.tables] <= self._budget
        by_fate = [np.flatnonzero(row) for row in allowed]
        parents = np.concatenate(by_fate)
        entries = np.concatenate(
            [cells.tables[each] + fate * self._tables for fate, each in enumerate(by_fate)]
        )
        keys = cells.keys[parents] + self._keys[step][entries]
        costs = cells.costs[parents] + self._costs[step][entries]
        kept = cheapest(keys, costs)
        parents, entries = parents[kept], entries[kept]
        return TableCells(
            keys[kept],
            cells.tables[parents],
            costs[kept],
            cells.tallies[parents] + self._tallies[step][entries],
            cells.plans[parents] + self._plans[step][entries],
        )


def cheapest(keys: Wholes, costs: Ints) -> Ints:
    """For each key in rising order, the place of its first entry of least cost."""
    # The keys come as a few sorted runs, which a stable sort merges in linear time.
    order = keys.argsort(kind="stable")
    ordered = keys[order]
    repeats = ordered[1:] == ordered[:-1]
    if not repeats.any():
        return order
    starts = np.flatnonzero(np.append(True, ~repeats))
    if costs.max() >= 1 << 31:
        costs = ranks(costs)
    cost_then_place = (costs[order] << 32) | order
    places: Ints = np.minimum.reduceat(cost_then_place, starts) & 0xFFFFFFFF
    return places
