"""An exact search over subsets of columns, for a knapsack of a few rows.

A state is a column of row sums followed by the bits of its subset. The last row is a penalty that is never
negative. Columns join in order of penalty, so the search ends when no state can afford the next.
"""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction

import numpy as np

from awns_opt.solvers.common.line import Bools, Ints, suffix_sums
from awns_opt.solvers.knapsack.bundles import bundled
from awns_opt.solvers.knapsack.states import Window, opposing_rows, undominated

FEWEST_TO_THIN = 128
FEWEST_TO_MEET = 1 << 11
MOST_STATES = 1 << 18
_PAIRS_PER_STATE = 32
_BITS = 62


class FlipSearch:
    """Finds subsets whose row sums fit `room`, each with a smaller maximum of the first `goals` rows.

    When that maximum falls by 1, the room for the penalty falls by `rate`; `gained` is how far its limit has
    fallen. A column in `twins` excludes the next. With an `effort`, the search gives up rather than hold
    more states than that in either half. The `implied` rows before the last follow from the others.
    """

    def __init__(
        self,
        matrix: Ints,
        room: Ints,
        twins: Ints,
        *,
        goals: int,
        rate: Fraction,
        check: Callable[[], None],
        effort: int | None = None,
        implied: int = 0,
    ) -> None:
        self._bundles = bundled(matrix, twins)
        self._columns = self._bundles.columns.transpose(0, 2, 1)
        self._height, self._goals, self._rate, self._check = len(room), goals, rate, check
        self._room = room[:, None].copy()
        self._effort, self._given = effort, len(room) - 1 - implied
        self.gained, self.gave_up = 0, False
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
        subsets = (len(self._columns) + 1) ** min(self._end - position, _BITS)
        return min(self._effort or MOST_STATES, max(FEWEST_TO_MEET, int(subsets)))

    def _meet_in_the_middle(self, left: Ints, start: int) -> Iterator[Ints]:
        """Build the subsets of the remaining columns a chunk at a time, and pair them with `left`."""
        height = self._height
        window = Window(
            left, opposing_rows(self._columns[0, : self._given, : self._end], self._room[: self._given])
        )
        yield from self._pair_with_outside(window, start)
        least, most = left[:height].min(axis=1, keepdims=True), left[:height].max(axis=1, keepdims=True)
        pending = [(np.zeros((height, 1), dtype=np.int64), start)]
        pairs_left = _PAIRS_PER_STATE * (self._effort or math.inf)
        while pending:
            states, position = pending.pop()
            while (states := self._extendable(states, position, least)).size:
                if FEWEST_TO_THIN <= states.shape[1] < FEWEST_TO_MEET:
                    states = self._thinned(states, position, most)
                if self._effort and states.shape[1] > self._effort:
                    self.gave_up = True
                    return
                if not self._effort and states.shape[1] > MOST_STATES // 2:
                    states, rest = np.array_split(states, 2, axis=1)
                    pending.append((rest.copy(), position))
                states, fresh = self._extended(states, position, start)
                for ours, theirs in window.pairs(fresh, self._room):
                    self._check()
                    sums = window.states[:height].take(ours, axis=1) + fresh[:height].take(theirs, axis=1)
                    if (best := self._accept(sums)) is not None:
                        halves = (window.states[:, ours[best]], 0), (fresh[:, theirs[best]], start)
                        yield np.concatenate([self._subset(*half) for half in halves])
                    if (pairs_left := pairs_left - len(ours)) < 0:
                        self.gave_up = True
                        return
                position += 1

    def _pair_with_outside(self, window: Window, start: int) -> Iterator[Ints]:
        """Complete the states with any one later column. That proves nothing, but often fills a row."""
        singles, height = self._columns[0, :, start : self._end], self._height
        pairs_left = _PAIRS_PER_STATE * (window.states.shape[1] + singles.shape[1])
        for ours, theirs in window.pairs(singles, self._room):
            sums = window.states[:height].take(ours, axis=1) + singles.take(theirs, axis=1)
            if (best := self._accept(sums)) is not None:
                outside = self._bundles.originals(
                    start + theirs[best : best + 1], np.zeros(1, dtype=np.int64)
                )
                yield np.concatenate([self._subset(window.states[:, ours[best]], 0), outside])
            elif (pairs_left := pairs_left - len(ours)) < 0:
                return

    def _look_ahead(self) -> None:
        """How far the columns that are still affordable can move each row, from each position on."""
        self._end = int(self._columns[0, -1].searchsorted(self._room[-1, 0], "right"))
        columns = self._columns[..., : self._end]
        columns = columns * (columns[:, -1:] <= self._room[-1, 0]) if len(columns) > 1 else columns
        self._least_to_come = suffix_sums(columns.min(axis=0, initial=0))
        self._least_to_come[-1, :-1] = columns[0, -1]
        self._most_to_come = suffix_sums(columns.max(axis=0, initial=0))

    def _extendable(self, states: Ints, position: int, partner: Ints | int = 0) -> Ints:
        self._check()
        if position >= self._end:
            return states[:, :0]
        room = self._room - self._least_to_come[:, position, None] - partner
        return states.compress((states[: self._height] <= room).all(axis=0), axis=1)

    def _thinned(self, states: Ints, position: int, partner: Ints | int = 0) -> Ints:
        # Below the level at which a row can no longer be broken, all its sums are equally good.
        safe = self._room - self._most_to_come[:, position, None] - partner
        sums = states[: self._given].copy()
        np.maximum(sums[self._goals :], safe[self._goals : self._given], out=sums[self._goals :])
        return states.take(undominated(sums), axis=1)

    def _extended(self, states: Ints, position: int, start: int) -> tuple[Ints, Ints]:
        """All states with each choice of the step and without, and a view of those with one."""
        choices = self._columns[:, :, position, None]
        word, bit = divmod((position - start) * len(choices), _BITS)
        if len(choices) > 1 and (not choices[1].any() or choices[1, -1] > self._room[-1]):
            choices = choices[:1]
        height, count = states.shape
        grown = np.zeros((self._height + word + 1, (len(choices) + 1) * count), dtype=np.int64)
        grown[:height, :count] = states
        for choice, column in enumerate(choices):
            block = grown[:, (choice + 1) * count : (choice + 2) * count]
            block[:height] = states
            block[: self._height] += column
            block[-1] |= 1 << bit + choice
        return grown, grown[:, count:]

    def _accept(self, states: Ints) -> int | None:
        """The best state that fits, if any. The room then shrinks so that only better ones will."""
        fitting = np.logical_and.reduce(states[: self._height] <= self._room).nonzero()[0]
        if not len(fitting):
            return None
        margins = (self._room[: self._goals] - states[: self._goals, fitting]).min(axis=0)
        gain = int(margins.max()) + 1
        self.gained += gain
        self._room[: self._goals] -= gain
        self._room[-1] = max(-1, int(self._room[-1, 0]) - math.floor(self._rate * gain))
        self._look_ahead()
        return int(fitting[margins.argmax()])

    def _subset(self, state: Ints, start: int) -> Ints:
        bits = np.flatnonzero(state[self._height :, None] >> np.arange(_BITS) & 1)
        steps, choices = np.divmod(bits, len(self._columns))
        return self._bundles.originals(start + steps, choices)


def binding(matrix: Ints, room: Ints) -> Bools:
    """The rows that some choice of columns might break."""
    breakable: Bools = np.maximum(matrix, 0).sum(axis=1) > room
    return breakable
