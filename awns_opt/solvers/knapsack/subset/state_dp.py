"""An exact search over subsets of columns, for a knapsack of a few rows.

A state is a column of row sums followed by the bits of its subset. The last row is a penalty that is never
negative. Columns join in order of penalty, so the search ends when no state can afford the next.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from awns_opt.solvers.common.line import Bools, Ints, suffix_sums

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

    def _pair_with_outside(self, window: "Window", start: int) -> Iterator[Ints]:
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


@dataclass(frozen=True)
class Bundles:
    """Step `s` offers the choice of at most one of `columns[:, s]`, each a vector of row changes.

    Its choice `c` stands for the original columns `members[c, starts[s] : starts[s] + sizes[s]]`. A choice
    that is not on offer is a column of zeros. The first choice is always on offer, and has the lower penalty.
    """

    columns: Ints
    members: Ints
    starts: Ints
    sizes: Ints

    def originals(self, steps: Ints, choices: Ints) -> Ints:
        sizes = self.sizes[steps]
        return self.members[choices.repeat(sizes), ranges(self.starts[steps], sizes)]


def bundled(matrix: Ints, twins: Ints) -> Bundles:
    """The columns that lower some row, by rising last row. Each in `twins` excludes the next.

    Any division of equal items among their fates is one of bundles, in few ways and not astronomically many.
    """
    useful = matrix.min(axis=0) < 0
    twins = twins[useful[twins] & useful[twins + 1]]
    useful[twins + 1] = False
    members = np.flatnonzero(useful)[None]
    if len(twins):
        members = np.vstack([members, np.full_like(members, -1)])
        swap = matrix[-1, twins] > matrix[-1, twins + 1]
        members[:, members[0].searchsorted(twins)] = twins + swap, twins + ~swap
    columns = matrix.T[members] * (members >= 0)[..., None]
    # The second choice comes first among the keys, so that the penalty of the first is the last key.
    keys = columns[::-1].transpose(0, 2, 1).reshape(len(members) * len(matrix), -1)
    order = np.lexsort(keys)
    keys, index = keys[:, order], np.arange(len(order))
    opens_group = np.ones(len(order), dtype=np.bool_)
    opens_group[1:] = (keys[:, 1:] != keys[:, :-1]).any(axis=0)
    place = index - np.maximum.accumulate(index * opens_group)
    starts = np.flatnonzero(_opens_bundle(len(order), choices=len(members))[place])
    sizes = np.concatenate([starts[1:], [len(order)]]) - starts
    bundles = columns[:, order[starts]] * sizes[:, None]
    # Among equal penalties small bundles go first: they reach more sums near the start.
    rising = np.lexsort([np.abs(bundles[0, :, :-1]).max(axis=1), bundles[0, :, -1]])
    return Bundles(bundles[:, rising], members[:, order], starts[rising], sizes[rising])


def _opens_bundle(count: int, choices: int) -> Ints:
    """Bundles of 1, 2, 4, ... for two fates, and of 1, 1, 2, 3, 4, 6, ... for three.

    Hand them out from the largest, each to the fate that lacks the most: it always has room.
    """
    opens, place = np.zeros(count, dtype=np.int64), 0
    while place < count:
        opens[place] = 1
        place += place // choices + 1
    return opens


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
