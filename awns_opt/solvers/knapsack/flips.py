"""An exact search over subsets of columns, for a knapsack of a few rows.

A state is a column of row sums followed by the bits of its subset. The last row is a penalty that is never
negative. Columns join in order of penalty, so the search ends when no state can afford the next.
"""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction

import numpy as np

from awns_opt.solvers.base.line import Ints, suffix_sums
from awns_opt.solvers.knapsack.states import Window, bundled, opposing_rows, undominated

FEWEST_TO_THIN = 128
FEWEST_TO_MEET = 1 << 11
MOST_STATES = 1 << 18
_BITS = 63


class FlipSearch:
    """Finds subsets whose row sums fit `room`, each with a smaller maximum of the first `goals` rows.

    When that maximum falls by 1, the room for the penalty falls by `rate`.
    """

    def __init__(
        self, matrix: Ints, room: Ints, goals: int, rate: Fraction, check: Callable[[], None]
    ) -> None:
        self._columns, self._members = bundled(matrix)
        self._height, self._goals, self._rate, self._check = len(room), goals, rate, check
        self._room = room[:, None].copy()
        self._look_ahead()

    def improvements(self) -> Iterator[Ints]:
        """Each better subset as it is found. None is better than the last."""
        states = np.zeros((self._height, 1), dtype=np.int64)
        if (best := self._accept(states)) is not None:
            yield self._subset(states[:, best], 0)
        position, next_thinning = 0, FEWEST_TO_THIN
        while (states := self._extendable(states, position)).size:
            if states.shape[1] >= next_thinning:
                before = states.shape[1]
                states = self._thinned(states, position)
                # Subset sums of large numbers are all different, and sorting them again is wasted.
                patience = 8 if states.shape[1] > 0.9 * before else 1.5
                next_thinning = max(FEWEST_TO_THIN, int(states.shape[1] * patience))
            if states.shape[1] >= self._halfway(position):
                yield from self._meet_in_the_middle(states, position)
                return
            states, fresh = self._extended(states, position, 0)
            if (best := self._accept(fresh)) is not None:
                yield self._subset(fresh[:, best], 0)
            position += 1

    def _halfway(self, position: int) -> int:
        """As many states as the remaining columns could make on their own."""
        return min(MOST_STATES, max(FEWEST_TO_MEET, 1 << min(self._end - position, _BITS)))

    def _meet_in_the_middle(self, left: Ints, start: int) -> Iterator[Ints]:
        """Build the subsets of the remaining columns a chunk at a time, and pair them with `left`."""
        height = self._height
        window = Window(left, opposing_rows(self._columns[:-1, : self._end], self._room[:-1]))
        least, most = left[:height].min(axis=1, keepdims=True), left[:height].max(axis=1, keepdims=True)
        pending = [(np.zeros((height, 1), dtype=np.int64), start)]
        while pending:
            states, position = pending.pop()
            while (states := self._extendable(states, position, least)).size:
                if FEWEST_TO_THIN <= states.shape[1] < FEWEST_TO_MEET:
                    states = self._thinned(states, position, most)
                if states.shape[1] > MOST_STATES // 2:
                    states, rest = np.array_split(states, 2, axis=1)
                    pending.append((rest.copy(), position))
                states, fresh = self._extended(states, position, start)
                for ours, theirs in window.pairs(fresh, self._room):
                    self._check()
                    sums = window.states[:height].take(ours, axis=1) + fresh[:height].take(theirs, axis=1)
                    if (best := self._accept(sums)) is not None:
                        halves = (window.states[:, ours[best]], 0), (fresh[:, theirs[best]], start)
                        yield np.concatenate([self._subset(*half) for half in halves])
                position += 1

    def _look_ahead(self) -> None:
        """How far the columns that are still affordable can move each row, from each position on."""
        self._end = int(self._columns[-1].searchsorted(self._room[-1, 0], "right"))
        columns = self._columns[:, : self._end]
        self._least_to_come = suffix_sums(np.minimum(columns, 0))
        self._least_to_come[-1, :-1] = columns[-1]
        self._most_to_come = suffix_sums(np.maximum(columns, 0))

    def _extendable(self, states: Ints, position: int, partner: Ints | int = 0) -> Ints:
        self._check()
        if position >= self._end:
            return states[:, :0]
        room = self._room - self._least_to_come[:, position, None] - partner
        return states.compress((states[: self._height] <= room).all(axis=0), axis=1)

    def _thinned(self, states: Ints, position: int, partner: Ints | int = 0) -> Ints:
        # Below the level at which a row can no longer be broken, all its sums are equally good.
        safe = self._room - self._most_to_come[:, position, None] - partner
        sums = states[: self._height - 1].copy()
        np.maximum(sums[self._goals :], safe[self._goals : -1], out=sums[self._goals :])
        return states.take(undominated(sums), axis=1)

    def _extended(self, states: Ints, position: int, start: int) -> tuple[Ints, Ints]:
        """All states with and without the column, and a view of those with it."""
        word, bit = divmod(position - start, _BITS)
        height, count = states.shape
        both = np.zeros((self._height + word + 1, 2 * count), dtype=np.int64)
        both[:height, :count] = both[:height, count:] = states
        fresh = both[:, count:]
        fresh[: self._height] += self._columns[:, position, None]
        fresh[-1] |= 1 << bit
        return both, fresh

    def _accept(self, states: Ints) -> int | None:
        """The best state that fits, if any. The room then shrinks so that only better ones will."""
        fitting = np.flatnonzero((states[: self._height] <= self._room).all(axis=0))
        if not len(fitting):
            return None
        margins = (self._room[: self._goals] - states[: self._goals, fitting]).min(axis=0)
        gain = int(margins.max()) + 1
        self._room[: self._goals] -= gain
        self._room[-1] = max(-1, int(self._room[-1, 0]) - math.floor(self._rate * gain))
        self._look_ahead()
        return int(fitting[margins.argmax()])

    def _subset(self, state: Ints, start: int) -> Ints:
        bits = np.flatnonzero(state[self._height :, None] >> np.arange(_BITS) & 1)
        return self._members.of(start + bits)
