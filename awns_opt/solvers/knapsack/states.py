"""Array steps of the subset search: grouping equal columns, dropping dominated states, pairing halves."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from awns_opt.solvers.base.line import Ints

MOST_PAIRS = 1 << 17


@dataclass(frozen=True)
class Members:
    """Bundle `b` stands for the original columns `order[starts[b] : starts[b] + sizes[b]]`."""

    order: Ints
    starts: Ints
    sizes: Ints

    def of(self, bundles: Ints) -> Ints:
        return self.order[_ranges(self.starts[bundles], self.sizes[bundles])]


def bundled(matrix: Ints) -> tuple[Ints, Members]:
    """The columns that lower some row, by rising last row, with equal ones in bundles of 1, 2, 4, ...

    Any number of equal columns is a sum of such bundles, in few ways instead of astronomically many.
    """
    useful = np.flatnonzero((matrix < 0).any(axis=0))
    order = useful[np.lexsort(matrix[:, useful])]
    columns = matrix[:, order]
    index = np.arange(len(order))
    opens_group = np.ones(len(order), dtype=np.bool_)
    opens_group[1:] = (columns[:, 1:] != columns[:, :-1]).any(axis=0)
    place = index - np.maximum.accumulate(index * opens_group) + 1
    starts = np.flatnonzero(place & (place - 1) == 0)
    sizes = np.diff(starts, append=len(order))
    bundles = columns[:, starts] * sizes
    # Among equal penalties small bundles go first: they reach more sums near the start.
    rising = np.lexsort([np.abs(bundles[:-1]).max(axis=0), bundles[-1]])
    return bundles[:, rising], Members(order, starts[rising], sizes[rising])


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
                yield _ranges(starts[block], sizes[block]), waiting[block].repeat(sizes[block])
                done = block.stop
            waiting = waiting[done:]


def _ranges(starts: Ints, sizes: Ints) -> Ints:
    """`range(start, start + size)` for each pair, end to end."""
    offsets: Ints = (starts - sizes.cumsum() + sizes).repeat(sizes)
    return offsets + np.arange(len(offsets))
