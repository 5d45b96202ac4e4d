"""Rows that are too wide for 64 bits, each as a high and a low part that fit.

With a shift of 2, the entry -7 has the high part -2 and the low part 1, since -7 = -2 * 4 + 1. A low part is
never negative. So the high parts make a weaker row, which serves to rule subsets out. Both together decide.
"""

import numpy as np

from awns_opt.core.errors import SolverError
from awns_opt.solvers.common.line import Bools, Ints
from awns_opt.solvers.common.wide import MOST_IN_A_ROW, Wholes, row_sizes

_HIGH_BITS = MOST_IN_A_ROW.bit_length()
_NO_LIMIT = 1 << 62


class SplitRows:
    """A matrix of 64 bits that stands for a wide one, of which only the first `given` rows may be wide.

    In `matrix`, those rows have their high parts. The low parts of the rows `wide` follow them, with no limit
    in `room`, and then come the other rows as they were.
    """

    def __init__(self, matrix: Wholes, room: Wholes, given: int) -> None:
        sizes = row_sizes(matrix[:given], room[:given]).tolist()
        self._shifts = [max(size.bit_length() - _HIGH_BITS, 0) for size in sizes]
        self._columns = matrix.shape[1]
        if (self._columns + 1) << max(self._shifts) > _NO_LIMIT:
            raise SolverError("a row is too wide for two numbers of 64 bits")
        self._exact_room: list[int] = room[:given].tolist()
        self.wide = [row for row, shift in enumerate(self._shifts) if shift]
        self._low_row = {row: given + place for place, row in enumerate(self.wide)}
        highs = [row >> shift for row, shift in zip(matrix, self._shifts, strict=False)]
        lows = [matrix[row] % (1 << self._shifts[row]) for row in self.wide]
        self.matrix = np.array([*highs, *lows, *matrix[given:]], dtype=np.int64)
        self.room = np.array([*self.high_rooms, *[_NO_LIMIT] * len(lows), *room[given:]], dtype=np.int64)

    @property
    def high_rooms(self) -> list[int]:
        return [room >> shift for room, shift in zip(self._exact_room, self._shifts, strict=True)]

    def fit(self, states: Ints) -> Bools:
        """Which of these sums of columns fit the wide rows exactly."""
        fitting = np.ones(states.shape[1], dtype=np.bool_)
        for row in self.wide:
            high_room, low_room = divmod(self._exact_room[row], 1 << self._shifts[row])
            high, low = self._carried(states, row)
            fitting &= high + (low > low_room) <= high_room
        return fitting

    def margins(self, states: Ints, rows: int) -> Wholes:
        """The exact room that each state leaves in each of the first rows."""
        sums = states[:rows].astype(object)
        for row in range(rows):
            if row in self._low_row:
                sums[row] = (sums[row] << self._shifts[row]) + states[self._low_row[row]].astype(object)
        margins: Wholes = np.array(self._exact_room[:rows], dtype=object)[:, None] - sums
        return margins

    def lower_rooms(self, rows: int, by: int) -> None:
        """Take the same from the room of each of the first rows."""
        for row in range(rows):
            self._exact_room[row] -= by

    def ranks(self, states: Ints, row: int, safe: int | None) -> Ints:
        """Numbers in the order of the states' exact sums in a wide row.

        `safe` is a sum of high parts up to which no completion breaks the weaker row. The states that are so
        far below it that no low parts can make up the difference all get the least rank.
        """
        high, low = self._carried(states, row)
        if safe is not None:
            is_safe = states[row] <= safe - self._columns
            high[is_safe], low[is_safe] = safe - self._columns, 0
        order = np.lexsort([low, high])
        ranks = np.zeros(len(order), dtype=np.int64)
        ranks[order[1:]] = ((np.diff(high[order]) != 0) | (np.diff(low[order]) != 0)).cumsum()
        return ranks

    def _carried(self, states: Ints, row: int) -> tuple[Ints, Ints]:
        """The high and the low part of each state's sum."""
        shift, lows = self._shifts[row], states[self._low_row[row]]
        return states[row] + (lows >> shift), lows & ((1 << shift) - 1)
