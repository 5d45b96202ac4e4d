"""Array steps of the subset search: dropping dominated states, and pairing halves."""

from collections.abc import Iterator

import numpy as np

from awns_opt.solvers.common.line import Ints

MOST_PAIRS = 1 << 17


def undominated(sums: Ints) -> Ints:
    """Indices of columns such that every other column is at least one of them in all rows.

    It compares only columns that agree in all but the first two varying rows, which takes one sort.
    """
    sums = sums[sums.min(axis=1) < sums.max(axis=1)]
    if len(sums) < 2:
        return np.array([sums[0].argmin() if len(sums) else 0])
    order = np.lexsort(sums)
    score = sums[0, order]
    if len(sums) > 2:
        rest = sums[2:, order]
        group = np.append(0, (rest[:, 1:] != rest[:, :-1]).any(axis=0).cumsum())
        # Shifting each group below the last restarts the running minimum.
        score = np.unique(score, return_inverse=True)[1] - group * len(score)
    return order.compress(np.append(True, score[1:] < np.minimum.accumulate(score)[:-1]))


def opposing_rows(columns: Ints, room: Ints) -> tuple[int, int]:
    """The two rows that pull hardest against each other, as the two sides of an equality do."""
    lengths = np.maximum(np.linalg.norm(columns.astype(np.float64), axis=1, keepdims=True), 1)
    directions, spare = columns / lengths, room / lengths
    # Of several pairs that are exactly opposed, the one with the least room between them.
    first, second = divmod(
        int((directions @ directions.T + 1e-6 * np.tanh(spare + spare.T)).argmin()), len(room)
    )
    return first, second


class Window:
    """States sorted by one of two opposing rows, so that those which fit a partner lie in a short stretch."""

    def __init__(self, states: Ints, rows: tuple[int, int]) -> None:
        self._rising, self._falling = rows
        self.states = states.take(states[self._rising].argsort(), axis=1)
        self._best_so_far = -np.minimum.accumulate(self.states[self._falling])

    def pairs(self, partners: Ints, room: Ints) -> Iterator[tuple[Ints, Ints]]:
        """Blocks of (state, partner) indices that include every fitting pair. `room` may shrink meanwhile."""
        waiting = partners[self._rising].argsort()
        while len(waiting):
            before = room.copy()
            rising, falling = (room[row] - partners[row, waiting] for row in (self._rising, self._falling))
            starts = self._best_so_far.searchsorted(-falling)
            sizes = self.states[self._rising].searchsorted(rising, "right") - starts
            waiting, starts, sizes = (values[sizes > 0] for values in (waiting, starts, sizes))
            ends, done = sizes.cumsum(), 0
            while done < len(waiting) and np.array_equal(room, before):
                block = slice(done, int(ends.searchsorted(ends[done] + MOST_PAIRS, "right")))
                yield ranges(starts[block], sizes[block]), waiting[block].repeat(sizes[block])
                done = block.stop
            waiting = waiting[done:]


def ranges(starts: Ints, sizes: Ints) -> Ints:
    """`range(start, start + size)` for each pair, end to end."""
    offsets: Ints = (starts - sizes.cumsum() + sizes).repeat(sizes)
    return offsets + np.arange(len(offsets))
