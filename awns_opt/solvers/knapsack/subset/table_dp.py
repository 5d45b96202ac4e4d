"""The textbook dynamic program for a knapsack of two rows: for each sum of one, the least sum of the other.

The row with the smaller entries is the *index* of the table, and its entries are *steps*. The other row's
sums are the table's *values*. Columns join by how little they lose for their size. What the rest can still
make up then shrinks, so the table keeps only a window of indices. See models/knapsack.md.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from awns_opt.solvers.common.line import Bools, Floats, Ints, suffix_sums
from awns_opt.solvers.common.wide import Wholes, row_slacks

MOST_CELLS = 2 * 10**9
"""Over all steps, at a bit each."""

BLOCK = 64
"""The window is trimmed by so many cells at a time."""
WIDEST = 1 << 23
_SHORT_STEP = 1 << 18
STEPS_BETWEEN_TRIMS = 16
_STEPS_IN_A_WINDOW = 100
_SAFETY = 2.0**-40
"""The relative margin of the tests in floating point, which is thousands of times their error."""


class TableDP:
    """Finds subsets whose two row sums fit `room`, each with a smaller sum of the first row.

    It is exact from any start, but fast only if taking no column is the relaxation's optimum.
    """

    def __init__(self, matrix: Ints, room: Ints, check: Callable[[], None]) -> None:
        # No window on a row is wider than that row's slack.
        slacks, longest = row_slacks(matrix, room), np.abs(matrix).max(axis=1, initial=0)
        self._index_row = int(np.minimum(slacks, _STEPS_IN_A_WINDOW * longest.astype(np.float64)).argmin())
        self._value_row = 1 - self._index_row
        self._room = room.tolist()
        self._check = check
        self.gave_up = False

        steps, values = matrix[self._index_row], matrix[self._value_row]
        # A rising column pays with the index for a lower value, and a falling one wins index back.
        rising = (steps > 0) & (values < 0)
        falling = steps < 0
        # The price of a unit of index at which each column breaks even.
        with np.errstate(divide="ignore", invalid="ignore"):
            prices = -values / steps
        useful = np.flatnonzero(falling | (values < 0))
        self._order = useful[_by_distance_from_break(prices[useful], rising[useful], falling[useful])]
        self._steps = steps[self._order].tolist()
        self._values = values[self._order].tolist()
        self._least_to_come = suffix_sums(np.minimum(steps[self._order], 0)).tolist()

        # From each position on, no column gains at a price between these two. One that lowers the value
        # with no step gains at every price.
        prices, rising, falling = prices[self._order], rising[self._order], falling[self._order]
        gains_below = np.where(rising, prices, np.where(falling, 0, np.inf))
        gains_above = np.where(falling, prices, np.inf)
        self._lowest_price = _from_the_end(np.maximum, gains_below, 0)
        self._highest_price = _from_the_end(np.minimum, gains_above, np.inf)

        self._cell_type = np.int32 if int(np.abs(values).sum()) < 1 << 29 else np.int64
        # For each column so far: the first index that it could reach, and a bit for each that it improved.
        self._history: list[tuple[int, NDArray[np.uint8]]] = []

    @staticmethod
    def suits(matrix: Wholes, room: Wholes) -> bool:
        """Whether there are two rows, one that can be an index, and no sum overflows."""
        if len(matrix) != 2 or matrix.dtype == object or np.abs(matrix).sum(axis=1).max() >= 1 << 61:
            return False
        has_short_steps = np.abs(matrix).max(axis=1, initial=0).min() <= _SHORT_STEP
        return bool(has_short_steps or row_slacks(matrix, room).min() < WIDEST)

    @staticmethod
    def most_cells(matrix: Ints, room: Ints) -> int:
        """The work of a table that is never trimmed, which is about what it takes at worst."""
        return int(
            np.maximum(row_slacks(matrix, room)[:, None] - np.abs(matrix), 0)
            .sum(axis=1, dtype=np.float64)
            .min()
        )

    def improvements(self) -> Iterator[Ints]:
        """Each better subset as it is found. None is better than the last, unless `gave_up` is set."""
        window = _Window(self._cell_type)
        cells = 0
        for position in range(len(self._steps) + 1):
            is_last = position == len(self._steps)
            if is_last or position % STEPS_BETWEEN_TRIMS == 0:
                self._check()
                index = self._accept(window)
                if index is not None:
                    yield self._subset(index)
                self._trim(window, position)
            width = len(window.table)
            if is_last or not width:
                return
            step = self._steps[position]
            first_reached = window.low + step
            highest = self._room[self._index_row] - self._least_to_come[position + 1]
            cells += width
            top = window.low + width
            extent = max(top, min(top + step, highest + 1)) - min(window.low, first_reached)
            if cells > MOST_CELLS or extent > WIDEST:
                self.gave_up = True
                return
            improved = window.offer(step, self._values[position], highest)
            self._history.append((first_reached, improved))

    def _accept(self, window: "_Window") -> int | None:
        """The index of the best cell that fits, if any. The room then shrinks, so that only better will."""
        fitting_indices = max(self._room[self._index_row] - window.low + 1, 0)
        values = window.table[:fitting_indices]
        # Cells that no subset reaches drift from `unreached`, but never by half.
        value_room = min(self._room[self._value_row], window.unreached // 2 - 1)
        if not len(values) or int(values.min()) > value_room:
            return None
        if self._value_row == 0:
            place = int(values.argmin())
            objective = int(values[place])
        else:
            place = int((values <= value_room).argmax())
            objective = window.low + place
        self._room[0] = objective - 1
        return window.low + place

    def _trim(self, window: "_Window", position: int) -> None:
        """Drop the blocks at either end that no completion can make fit.

        At a price at which no later column gains, a cell's value plus the price of its excess index is a
        lower bound on the value of every completion whose index fits.
        """
        lowest = self._lowest_price[position] * (1 + _SAFETY)
        highest = self._highest_price[position] * (1 - _SAFETY)
        if not lowest <= highest or lowest == np.inf:
            return
        index_room, value_room = self._room[self._index_row], self._room[self._value_row]
        starts = np.arange(0, len(window.table), BLOCK)
        least_values = np.minimum.reduceat(window.table, starts)
        excess = (starts + (window.low - index_room)).astype(float)
        charge = excess * np.where(excess > 0, highest, lowest)
        lower_bounds = least_values + charge * (1 - _SAFETY * np.sign(charge))
        margin = _SAFETY * (abs(value_room) + np.abs(least_values))
        alive = np.flatnonzero(lower_bounds <= value_room + margin)
        if len(alive):
            window.keep(int(alive[0]) * BLOCK, (int(alive[-1]) + 1) * BLOCK)
        else:
            window.keep(0, 0)

    def _subset(self, index: int) -> Ints:
        """The columns that lead to a cell, read from the history backwards."""
        taken = []
        for position in reversed(range(len(self._history))):
            first_reached, improved = self._history[position]
            byte, bit = divmod(index - first_reached, 8)
            if 0 <= byte < len(improved) and improved[byte] & (128 >> bit):
                taken.append(position)
                index -= self._steps[position]
        return self._order[taken]


class _Window:
    """The part of the table that is kept: `table[i]` is the least value at the index `low + i`.

    It lies within a longer array, so that it can grow in place.
    """

    def __init__(self, cell_type: Any) -> None:
        self.unreached = 1 << (np.iinfo(cell_type).bits - 2)
        self.low = 0
        self._space = np.zeros(1, dtype=cell_type)
        self._start, self._stop = 0, 1
        # Buffers for `offer`: fresh memory costs more than the arithmetic in it.
        self._offered = np.zeros(1, dtype=cell_type)
        self._improved = np.zeros(1, dtype=np.bool_)

    @property
    def table(self) -> NDArray[Any]:
        return self._space[self._start : self._stop]

    def keep(self, start: int, stop: int) -> None:
        """Shrink to `table[start:stop]`."""
        self.low += start
        self._stop = min(self._stop, self._start + stop)
        self._start += start

    def offer(self, step: int, value: int, highest: int) -> NDArray[np.uint8]:
        """Let every cell take one more column, and keep no index above `highest`.

        Returns a bit for each cell that did: whether that improved its target.
        """
        size = max(min(self._stop - self._start, highest - step - self.low + 1), 0)
        if size and (self._start + step < 0 or self._start + size + step > len(self._space)):
            self._make_room(
                margin=(self._stop - self._start) // 2 + abs(step) + min(16 * abs(step), _SHORT_STEP)
            )
        offered = np.add(self.table[:size], self._space.dtype.type(value), out=self._offered[:size])
        first, last = self._start + step, self._start + step + size
        if size:
            self._space[first : self._start] = self._space[self._stop : last] = self.unreached
            self.low += min(step, 0)
            self._start, self._stop = min(self._start, first), max(self._stop, last)
        targets = self._space[first:last] if size else offered
        improved = np.less(offered, targets, out=self._improved[:size])
        np.minimum(targets, offered, out=targets)
        self.keep(0, max(highest - self.low + 1, 0))
        return np.packbits(improved)

    def _make_room(self, margin: int) -> None:
        """Move to an array with so many spare cells at each end."""
        self._space = np.pad(self.table, margin)
        self._start, self._stop = margin, len(self._space) - margin
        self._offered = np.empty_like(self._space)
        self._improved = np.empty(len(self._space), dtype=np.bool_)


def _by_distance_from_break(prices: Floats, rising: Bools, falling: Bools) -> Ints:
    """An order of the columns: sure gains, and then outwards from the price where the two kinds meet."""
    middle = prices[rising].max(initial=0)
    distance = np.where(rising, middle - prices, np.where(falling, prices - middle, -np.inf))
    return distance.argsort(kind="stable")


def _from_the_end(extreme: np.ufunc, values: Floats, last: float) -> list[float]:
    """For each position, the maximum or minimum of `last` and the values from there on."""
    running: list[float] = extreme.accumulate(np.append(values, last)[::-1])[::-1].tolist()
    return running
