"""A knapsack of two rows as a table: for each sum of one row, the least sum of the other.

Columns join by how little they lose for their size. What the rest can still make up then shrinks, so the
table keeps only a window of sums.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from awns_opt.solvers.common.line import Floats, Ints

LARGEST_STEP = 1 << 18
"""In the row that the table is indexed by."""

MOST_CELLS = 2 * 10**9
"""Over all steps, at a bit each."""

BLOCK = 64
_WIDEST = 1 << 24
STEPS_BETWEEN_TRIMS = 16
_SAFETY = 2.0**-40


class DenseSearch:
    """Finds subsets whose two row sums fit `room`, each with a smaller sum of the first row.

    It is quick only from the optimum of the relaxation, where no column gains for its size.
    """

    def __init__(self, matrix: Ints, room: Ints, check: Callable[[], None]) -> None:
        self._indexed = indexed = int(np.abs(matrix).max(axis=1, initial=0).argmin())
        self._room, self._check = room.tolist(), check
        self.gave_up = False
        steps, gains = matrix[indexed], matrix[1 - indexed]
        # What a unit of the index is worth in the other row, to each column.
        with np.errstate(divide="ignore", invalid="ignore"):
            worth = -gains / steps
        rising, falling = (steps > 0) & (gains < 0), steps < 0
        useful = np.flatnonzero(rising | falling | (gains < 0))
        self._order = useful[_from_the_break(worth[useful], rising[useful], falling[useful])]
        worth, rising, falling = worth[self._order], rising[self._order], falling[self._order]
        self._steps, self._gains = steps[self._order].tolist(), gains[self._order].tolist()
        # From each position on, no column gains at a price of the index between these.
        self._lowest = _from_the_end(np.maximum, np.where(rising, worth, np.where(falling, 0, np.inf)), 0)
        self._highest = _from_the_end(np.minimum, np.where(falling, worth, np.inf), np.inf)
        self._narrow = int(np.abs(gains).sum()) < 1 << 29
        self._history: list[tuple[int, NDArray[np.uint8]]] = []

    @staticmethod
    def suits(matrix: Ints) -> bool:
        sizes = np.abs(matrix)
        return (
            len(matrix) == 2
            and sizes.max(axis=1, initial=0).min() <= LARGEST_STEP
            and sizes.sum(axis=1).max() < 1 << 61
        )

    def improvements(self) -> Iterator[Ints]:
        window, cells = _Window(np.int32 if self._narrow else np.int64), 0
        for position in range(len(self._steps) + 1):
            if position % STEPS_BETWEEN_TRIMS == 0 or position == len(self._steps):
                self._check()
                if (index := self._best(window.table, window.low, window.unreached // 2)) is not None:
                    yield self._subset(index)
                self._trim(window, position)
            if not len(window.table) or position == len(self._steps):
                return
            if (cells := cells + len(window.table)) > MOST_CELLS or len(window.table) > _WIDEST:
                self.gave_up = True
                return
            start = window.low + self._steps[position]
            self._history.append((start, window.offer(self._steps[position], self._gains[position])))

    def _best(self, table: NDArray[Any], low: int, largest: int) -> int | None:
        """The best sum that fits, if any. The room then shrinks so that only better ones will."""
        within = table[: max(self._room[self._indexed] - low + 1, 0)]
        room = min(self._room[1 - self._indexed], largest - 1)
        if not len(within) or int(within.min()) > room:
            return None
        place = int(within.argmin() if self._indexed else (within <= room).argmax())
        self._room[0] = (int(within[place]) if self._indexed else low + place) - 1
        return low + place

    def _trim(self, window: "_Window", position: int) -> None:
        """Drop the blocks at either end that no completion can make fit."""
        lowest, highest = self._lowest[position] * (1 + _SAFETY), self._highest[position] * (1 - _SAFETY)
        if not lowest <= highest or lowest == np.inf:
            return
        limit, room = self._room[self._indexed], self._room[1 - self._indexed]
        starts = np.arange(0, len(window.table), BLOCK)
        least, excess = (
            np.minimum.reduceat(window.table, starts),
            (starts + (window.low - limit)).astype(float),
        )
        excess *= np.where(excess > 0, highest, lowest)
        alive = np.flatnonzero(
            least + excess * (1 - _SAFETY * np.sign(excess)) <= room + _SAFETY * (abs(room) + np.abs(least))
        )
        window.keep(*((alive[0] * BLOCK, (alive[-1] + 1) * BLOCK) if len(alive) else (0, 0)))

    def _subset(self, index: int) -> Ints:
        taken = []
        for position in reversed(range(len(self._history))):
            start, bits = self._history[position]
            if 0 <= (place := index - start) < 8 * len(bits) and bits[place >> 3] & 128 >> (place & 7):
                taken.append(position)
                index -= self._steps[position]
        return self._order[taken]


class _Window:
    """`table[i]` belongs to the sum `low + i`. It lies within a longer array, so that it grows in place."""

    def __init__(self, kind: Any) -> None:
        self.unreached = 1 << np.iinfo(kind).bits - 2
        self._space, self._offered, self._better = (
            np.zeros(1, dtype=kind),
            np.zeros(1, kind),
            np.zeros(1, np.bool_),
        )
        self.low, self._start, self._stop = 0, 0, 1

    @property
    def table(self) -> NDArray[Any]:
        return self._space[self._start : self._stop]

    def keep(self, start: int, stop: int) -> None:
        self.low += int(start)
        self._start, self._stop = self._start + int(start), min(self._stop, self._start + int(stop))

    def offer(self, step: int, gain: int) -> NDArray[np.uint8]:
        """Let every sum take one more column. Returns a bit for each whose successor that improved."""
        size = self._stop - self._start
        if self._start + step < 0 or self._stop + step > len(self._space):
            margin = size // 2 + 16 * abs(step)
            self._space, self._start, self._stop = np.pad(self.table, margin), margin, margin + size
            self._offered, self._better = (
                np.empty_like(self._space),
                np.empty(len(self._space), dtype=np.bool_),
            )
        offered = np.add(self.table, self._space.dtype.type(gain), out=self._offered[:size])
        target = self._space[self._start + step : self._stop + step]
        if step < 0:
            self._space[self._start + step : self._start] = self.unreached
            self.low, self._start = self.low + step, self._start + step
        else:
            self._space[self._stop : self._stop + step] = self.unreached
            self._stop += step
        better = np.less(offered, target, out=self._better[:size])
        np.minimum(target, offered, out=target)
        return np.packbits(better)


def _from_the_break(worth: Floats, rising: NDArray[np.bool_], falling: NDArray[np.bool_]) -> Ints:
    """By the distance of a column's worth from where the two kinds meet. Sure gains go first."""
    middle = worth[rising].max(initial=0)
    distance = np.where(rising, middle - worth, np.where(falling, worth - middle, -np.inf))
    return distance.argsort(kind="stable")


def _from_the_end(extreme: np.ufunc, values: Floats, last: float) -> list[float]:
    running: list[float] = extreme.accumulate(np.append(values, last)[::-1])[::-1].tolist()
    return running
