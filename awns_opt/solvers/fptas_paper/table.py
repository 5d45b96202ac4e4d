"""Step (A): the tables T[i, o, u1, u2, p], many at once, each cell with its cheapest plan."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from awns_opt.core.procedure import FIRST, SECOND, SOLD
from awns_opt.core.verdict import Stop
from awns_opt.solvers.base.clock import Clock, StoppedError
from awns_opt.solvers.base.line import Ints
from awns_opt.solvers.fptas_paper.case import Case
from awns_opt.solvers.fptas_paper.scaling import Guesses, Whole

CELLS_AT_ONCE = 1 << 15
"""Past this many, the tables go on in two halves, which fit the processor's cache."""

MOST_CELLS = 6_000_000
"""In one table. With the copies that a step makes, this keeps the process under 2 GB."""


class Cells(NamedTuple):
    """In the order of `keys`, whose digits are the table, o, u1, u2 and p.

    `plans` has a digit in base 3 for each item's owner. `totals` is the true total welfare, and `raised`
    what the scaled revenue gains if it is rounded up.
    """

    keys: Whole
    tables: Ints
    costs: Ints
    totals: Ints
    raised: Ints
    plans: Whole

    @property
    def most_in_one_table(self) -> int:
        return int(np.bincount(self.tables - self.tables[0]).max())

    def taken(self, chosen: Ints | slice) -> "Cells":
        return Cells(*(column[chosen] for column in self))


class Tables:
    def __init__(self, case: Case, guesses: Guesses, budget: int, clock: Clock) -> None:
        self._case, self._guesses, self._budget, self._clock = case, guesses, budget, clock
        scaled = guesses.scaled.astype(whole_type(len(case) * guesses.scaled.max()))[:, :, guesses.scales]
        scaled *= guesses.allowed
        self._base = base = int(scaled.sum(axis=1).max()) + 1
        self._stride = (len(case) + 1) * base**3
        self._steps = scaled.astype(whole_type(len(guesses) * self._stride))
        self._steps[SOLD] += base**3
        self._steps[FIRST] *= base**2
        self._steps[SECOND] *= base
        self._raises = guesses.inexact[:, guesses.scales]
        self._values = np.array([case.prices, case.u1, case.u2])

    def filled(self) -> Iterator[Cells]:
        """The cells after the last item, a few tables at a time."""
        tables, zeros = np.arange(len(self._guesses)), np.zeros(len(self._guesses), dtype=np.int64)
        keys, plans = tables.astype(self._steps.dtype) * self._stride, whole_type(3 ** len(self._case))
        waiting = [(0, Cells(keys, tables, zeros, zeros, zeros, zeros.astype(plans)))]
        while waiting:
            self._clock.check()
            item, cells = waiting.pop()
            if not len(cells.keys):
                continue
            first, last = cells.tables[[0, -1]]
            if item == len(self._case):
                yield cells
            elif len(cells.keys) > CELLS_AT_ONCE and first < last:
                middle = cells.tables.searchsorted(min(cells.tables[len(cells.keys) // 2] + 1, last))
                waiting += [(item, cells.taken(half)) for half in (slice(middle, None), slice(middle))]
            elif len(cells.keys) > MOST_CELLS // (8 if object in (keys.dtype, plans) else 1):
                raise StoppedError(Stop.MEMORY_LIMIT)
            else:
                waiting.append((item + 1, self._advanced(cells, item)))

    def sums(self, cells: Cells) -> tuple[Whole, Whole, Whole]:
        """The scaled u1, u2 and p."""
        base, rest = self._base, cells.keys // self._base
        return rest // base % base, rest % base, cells.keys - rest * base

    def owners(self, cells: Cells) -> Ints:
        """A row for each cell."""
        digits = [cells.plans // 3**item % 3 for item in range(len(self._case))]
        return np.array(digits, dtype=np.int64).T

    def _advanced(self, cells: Cells, item: int) -> Cells:
        """Recurrences (1) and (2). Their lines are tried in the paper's order, which is that of the fates."""
        cost = self._case.costs[item]
        allowed = self._guesses.allowed[:, item].take(cells.tables, axis=1)
        allowed[SOLD] &= cells.costs <= self._budget - cost
        fates, parents = allowed.nonzero()
        tables = cells.tables[parents]
        keys = cells.keys[parents] + self._steps[:, item].take(fates * len(self._guesses) + tables)
        costs = cells.costs[parents] + cost * (fates == SOLD)
        kept = cheapest(keys, costs)
        fates, parents, tables = fates[kept], parents[kept], tables[kept]
        return Cells(
            keys[kept],
            tables,
            costs[kept],
            cells.totals[parents] + self._values[:, item][fates],
            cells.raised[parents] + (self._raises[item][tables] & (fates == SOLD)),
            cells.plans[parents] + fates.astype(cells.plans.dtype, copy=False) * 3**item,
        )


def cheapest(keys: Whole, costs: Ints) -> Ints:
    """For each key in rising order, the place of its first entry of least cost."""
    # The keys come as a few sorted runs, which a stable sort merges in linear time.
    order = keys.argsort(kind="stable")
    ordered = keys[order]
    repeats = ordered[1:] == ordered[:-1]
    if not repeats.any():
        return order
    starts = np.flatnonzero(np.append(True, ~repeats))
    places: Ints = np.minimum.reduceat(costs[order] << 32 | order, starts) & 0xFFFFFFFF
    return places


def whole_type(largest: int) -> Any:
    return np.int64 if largest < 2**62 else object
