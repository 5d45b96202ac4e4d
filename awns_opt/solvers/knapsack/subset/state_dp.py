"""A dynamic program over a list of states, for a knapsack of a few rows.

A *state* is a subset: a column with its row sums, and below them its members; see `Trail`. The last row of
the matrix is a penalty that is never negative. Columns join in order of penalty, and each doubles the list;
states that are dominated, or that no completion can make fit, are dropped. The search ends when no state
can afford the next column. If the list grows too long, the other columns get a list of their own, and the
two halves meet in the middle.
"""

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from awns_opt.solvers.common.line import Bools, Ints, suffix_sums
from awns_opt.solvers.common.wide import Wholes, in_64_bits_if_possible, ranks
from awns_opt.solvers.knapsack.subset.repairs import Repairs
from awns_opt.solvers.knapsack.subset.split_rows import SplitRows
from awns_opt.solvers.knapsack.subset.trail import Trail

FEWEST_TO_THIN = 128
"""A shorter list is not worth searching for dominated states."""
FEWEST_TO_REPAIR = 256
FEWEST_TO_MEET = 1 << 11
"""A shorter list is not worth pairing with a second one."""
MOST_STATES = 1 << 18
MOST_WAITING_CELLS = 1 << 24
MOST_PAIRS = 1 << 17
"""About so many pairs of states are added up at once."""
_PAIRS_PER_STATE = 32
_STEPS_BETWEEN_REPAIRS = 8


class StateDP:
    """Finds subsets whose row sums fit `room`, each with a smaller maximum of the first `objectives` rows.

    `gained` is how far the room of those rows has fallen. For each unit of that, the penalty's room falls by
    `rate`. A column in `twins` excludes the next. With an `effort`, the search gives up rather than hold more
    states than that in either half. The `implied` rows before the last follow from the others. Those and the
    last fit 64 bits, and the others may be wide.
    """

    def __init__(
        self,
        matrix: Wholes,
        room: Wholes,
        twins: Ints,
        *,
        objectives: int,
        rate: Fraction,
        check: Callable[[], None],
        effort: int | None = None,
        implied: int = 0,
    ) -> None:
        self._given = len(room) - 1 - implied
        matrix, room = in_64_bits_if_possible(matrix, room)
        self._split = SplitRows(matrix, room, self._given) if matrix.dtype == object else None
        if self._split:
            matrix, room = self._split.matrix, self._split.room
        self._bundles = bundled(matrix, twins)
        # By choice, row and position. There is a second choice only if there are twins.
        self._columns = self._bundles.columns.transpose(0, 2, 1)
        self._room = room[:, None].copy()
        self._height = len(room)
        self._objectives = objectives
        self._rate = rate
        self._check = check
        self._effort = effort
        self.gained = 0
        self.gave_up = False
        self._look_ahead()

    def improvements(self) -> Iterator[Ints]:
        """Each better subset as it is found. None is better than the last, unless `gave_up` is set."""
        states, trail = self._start(0)
        best = self._accept(states)
        if best is not None:
            yield self._subset(states[:, best], trail)
        next_thinning = FEWEST_TO_THIN
        for position in itertools.count():
            states = self._extendable(states, position)
            if states.shape[1] >= FEWEST_TO_REPAIR and position % _STEPS_BETWEEN_REPAIRS == 0:
                states = self._repairable(states, position)
                next_thinning = min(next_thinning, max(FEWEST_TO_THIN, 2 * states.shape[1]))
            count = states.shape[1]
            if not count:
                return
            if count >= next_thinning:
                states = self._thinned(states, position)
                # Subset sums of large numbers are all different, and sorting them again is wasted.
                patience = 8 if states.shape[1] > 0.9 * count else 1.5
                next_thinning = max(FEWEST_TO_THIN, int(states.shape[1] * patience))
            if states.shape[1] >= self._halfway(position):
                yield from self._meet_in_the_middle(states, trail, position)
                return
            states, fresh, trail = self._extended(states, trail, position)
            best = self._accept(fresh)
            if best is not None:
                yield self._subset(fresh[:, best], trail)

    def _start(self, position: int) -> tuple[Ints, Trail]:
        """The empty subset, for the columns from this position on."""
        return np.zeros((self._height + 1, 1), dtype=np.int64), Trail(position * len(self._columns))

    def _halfway(self, position: int) -> int:
        """The size at which the first half is complete: as many states as the other columns could make."""
        subsets = (len(self._columns) + 1) ** min(self._end - position, MOST_STATES.bit_length())
        return min(self._effort or MOST_STATES, max(FEWEST_TO_MEET, int(subsets)))

    def _meet_in_the_middle(self, first_states: Ints, first_trail: Trail, start: int) -> Iterator[Ints]:
        """Build the subsets of the columns from `start` on, in chunks, and pair them with these."""
        height = self._height
        rows = opposing_rows(self._columns[0, : self._given, : self._end], self._room[: self._given])
        first_half = SortedHalf(first_states, rows)
        yield from self._pair_with_single_columns(first_half, first_trail, start)
        least_partner = first_states[:height].min(axis=1, keepdims=True)
        most_partner = first_states[:height].max(axis=1, keepdims=True)
        pairs_left = _PAIRS_PER_STATE * (self._effort or math.inf)
        pending = [(*self._start(start), start)]
        while pending:
            states, trail, resume_at = pending.pop()
            for position in itertools.count(resume_at):
                states = self._extendable(states, position, least_partner)
                if not states.size:
                    break
                if FEWEST_TO_THIN <= states.shape[1] < FEWEST_TO_MEET:
                    states = self._thinned(states, position, most_partner)
                if self._effort and states.shape[1] > self._effort:
                    self.gave_up = True
                    return
                while not self._effort and _is_too_long(states, pending):
                    states, rest = np.array_split(states, 2, axis=1)
                    pending.append((rest.copy(), trail, position))
                states, fresh, trail = self._extended(states, trail, position)
                for firsts, seconds in first_half.pairs(fresh, self._room):
                    self._check()
                    sums = first_half.states[:height].take(firsts, axis=1) + fresh[:height].take(
                        seconds, axis=1
                    )
                    best = self._accept(sums)
                    if best is not None:
                        from_first = self._subset(first_half.states[:, firsts[best]], first_trail)
                        from_second = self._subset(fresh[:, seconds[best]], trail)
                        yield np.concatenate([from_first, from_second])
                    pairs_left -= len(firsts)
                    if pairs_left < 0:
                        self.gave_up = True
                        return

    def _pair_with_single_columns(self, first_half: "SortedHalf", trail: Trail, start: int) -> Iterator[Ints]:
        """Complete the states with any one later column. That proves nothing, but often fills a row."""
        singles = self._columns[0, :, start : self._end]
        pairs_left = _PAIRS_PER_STATE * (first_half.states.shape[1] + singles.shape[1])
        for firsts, seconds in first_half.pairs(singles, self._room):
            sums = first_half.states[: self._height].take(firsts, axis=1) + singles.take(seconds, axis=1)
            best = self._accept(sums)
            if best is not None:
                from_first = self._subset(first_half.states[:, firsts[best]], trail)
                single = self._bundles.originals(
                    start + seconds[best : best + 1], np.zeros(1, dtype=np.int64)
                )
                yield np.concatenate([from_first, single])
            else:
                pairs_left -= len(firsts)
                if pairs_left < 0:
                    return

    def _look_ahead(self) -> None:
        """Note where the affordable columns end, and how far those from each position on move a row."""
        penalty_room = self._room[-1, 0]
        self._end = int(self._columns[0, -1].searchsorted(penalty_room, "right"))
        columns = self._columns[..., : self._end]
        if len(columns) > 1:
            # A second choice may be too dear where the first is not.
            columns = columns * (columns[:, -1:] <= penalty_room)
        self._least_to_come = suffix_sums(columns.min(axis=0, initial=0))
        # A state is worth keeping only to take a further column, which costs at least the next penalty.
        self._least_to_come[-1, :-1] = columns[0, -1]
        self._most_to_come = suffix_sums(columns.max(axis=0, initial=0))

    def _extendable(self, states: Ints, position: int, partner: Ints | int = 0) -> Ints:
        """The states that some later columns might make fit. The other half adds at least `partner`."""
        self._check()
        if position >= self._end:
            return states[:, :0]
        room = self._room - self._least_to_come[:, position, None] - partner
        return states.compress((states[: self._height] <= room).all(axis=0), axis=1)

    @cached_property
    def _repairs(self) -> list[Repairs]:
        columns = self._columns[..., : self._end]
        return [Repairs(columns[:, row], columns[:, -1]) for row in range(self._given)]

    def _repairable(self, states: Ints, position: int) -> Ints:
        """The states that can afford to come back within each row that they break."""
        for row, repairs in enumerate(self._repairs):
            spare = self._room[-1] - states[self._height - 1]
            can_afford = repairs.least_penalties(states[row] - self._room[row], position) <= spare
            states = states.compress(can_afford, axis=1)
        return states

    def _thinned(self, states: Ints, position: int, partner: Ints | int = 0) -> Ints:
        """Without most of the dominated states. The other half adds at most `partner`."""
        # Below the level at which a row can no longer be broken, all its sums are equally good.
        safe = self._room - self._most_to_come[:, position, None] - partner
        sums = states[: self._given].copy()
        np.maximum(
            sums[self._objectives :], safe[self._objectives : self._given], out=sums[self._objectives :]
        )
        if self._split:
            for row in self._split.wide:
                sums[row] = self._split.ranks(states, row, None if row < self._objectives else safe[row, 0])
        return states.take(undominated(sums), axis=1)

    def _extended(self, states: Ints, trail: Trail, position: int) -> tuple[Ints, Ints, Trail]:
        """The states without the column at `position` and with each choice, and a view of the latter."""
        choices = self._columns[:, :, position, None]
        first_choice = position * len(choices)
        states, trail = trail.ready_for(states, first_choice + len(choices) - 1)
        if len(choices) > 1 and (not choices[1].any() or choices[1, -1] > self._room[-1]):
            choices = choices[:1]
        count = states.shape[1]
        grown = np.concatenate([states] * (len(choices) + 1), axis=1)
        for choice, column in enumerate(choices):
            block = grown[:, (choice + 1) * count : (choice + 2) * count]
            block[: self._height] += column
            block[-1] |= trail.bit(first_choice + choice)
        return grown, grown[:, count:], trail

    def _accept(self, states: Ints) -> int | None:
        """The best state that fits, if any. The room then shrinks so that only better ones will."""
        fitting = np.logical_and.reduce(states[: self._height] <= self._room).nonzero()[0]
        split, objectives = self._split, self._objectives
        if split and len(fitting):
            fitting = fitting[split.fit(states.take(fitting, axis=1))]
        if not len(fitting):
            return None
        if split:
            margins = split.margins(states[:, fitting], objectives).min(axis=0)
        else:
            margins = (self._room[:objectives] - states[:objectives, fitting]).min(axis=0)
        gain = int(margins.max()) + 1
        self.gained += gain
        if split:
            split.lower_rooms(objectives, gain)
            self._room[:objectives, 0] = split.high_rooms[:objectives]
        else:
            self._room[:objectives] -= gain
        self._room[-1] = max(-1, int(self._room[-1, 0]) - math.floor(self._rate * gain))
        self._look_ahead()
        return int(fitting[margins.argmax()])

    def _subset(self, state: Ints, trail: Trail) -> Ints:
        """The original columns of a state."""
        return self._bundles.originals(*np.divmod(trail.members(state), len(self._columns)))


def _is_too_long(states: Ints, pending: list[tuple[Ints, Trail, int]]) -> bool:
    """Whether half of a chunk should wait. Chunks get shorter as the waiting ones fill the memory."""
    count: int = states.shape[1]
    if count < FEWEST_TO_MEET:
        return count > MOST_STATES // 2
    cells_left = MOST_WAITING_CELLS - sum(waiting.size for waiting, *_ in pending)
    return count > MOST_STATES // 2 or 16 * states.size > cells_left


def binding(matrix: Wholes, room: Wholes) -> Bools:
    """The rows that some choice of columns might break."""
    breakable: Bools = np.maximum(matrix, 0).sum(axis=1) > room
    return breakable


@dataclass(frozen=True)
class Bundles:
    """The columns in the order of the search, with equal ones taken together.

    Seven equal columns become bundles of 1, 2 and 4, which make each count in one way and not in up to 35.

    Step `s` offers at most one of `columns[:, s]`: one choice, or two for twins. Choice `c` stands for the
    original columns `members[c, starts[s] : starts[s] + sizes[s]]`. A choice that is not on offer is a column
    of zeros. The first choice is always on offer, and has the lower penalty.
    """

    columns: Ints
    members: Ints
    starts: Ints
    sizes: Ints

    def originals(self, steps: Ints, choices: Ints) -> Ints:
        sizes = self.sizes[steps]
        return self.members[choices.repeat(sizes), ranges(self.starts[steps], sizes)]


def bundled(matrix: Ints, twins: Ints) -> Bundles:
    """The columns that lower some row, by rising last row. Each in `twins` excludes the next."""
    useful = matrix.min(axis=0) < 0
    twins = twins[useful[twins] & useful[twins + 1]]
    useful[twins + 1] = False
    # By choice and item: the column, or -1 for no second choice.
    members = np.flatnonzero(useful)[None]
    if len(twins):
        members = np.vstack([members, np.full_like(members, -1)])
        second_is_cheaper = matrix[-1, twins] > matrix[-1, twins + 1]
        cheaper = np.where(second_is_cheaper, twins + 1, twins)
        dearer = np.where(second_is_cheaper, twins, twins + 1)
        members[:, members[0].searchsorted(twins)] = cheaper, dearer
    columns = matrix.T[members] * (members >= 0)[..., None]

    # Sort equal items together. The last key, which counts most, is the penalty of the first choice.
    keys = columns[::-1].transpose(0, 2, 1).reshape(len(members) * len(matrix), -1)
    order = np.lexsort(keys)
    keys = keys[:, order]
    opens_group = np.ones(len(order), dtype=np.bool_)
    opens_group[1:] = (keys[:, 1:] != keys[:, :-1]).any(axis=0)
    index = np.arange(len(order))
    place_in_group = index - np.maximum.accumulate(index * opens_group)

    starts = np.flatnonzero(_opens_bundle(len(order), choices=len(members))[place_in_group])
    sizes = np.concatenate([starts[1:], [len(order)]]) - starts
    bundles = columns[:, order[starts]] * sizes[:, None]
    # Among equal penalties small bundles go first: they reach more sums near the start.
    penalties = bundles[0, :, -1]
    largest_entries = np.abs(bundles[0, :, :-1]).max(axis=1)
    rising = np.lexsort([largest_entries, penalties])
    return Bundles(bundles[:, rising], members[:, order], starts[rising], sizes[rising])


def _opens_bundle(count: int, choices: int) -> Ints:
    """1 at each place in a group of equal items where a bundle begins.

    The bundles have 1, 2, 4, ... items for two fates, and 1, 1, 2, 3, 4, 6, ... for three. They can make any
    counts: hand them out from the largest, each to the fate that lacks the most, which always has room.
    """
    opens, place = np.zeros(count, dtype=np.int64), 0
    while place < count:
        opens[place] = 1
        place += place // choices + 1
    return opens


def undominated(sums: Ints) -> Ints:
    """The indices of some columns, such that every other column is no smaller than one of them in any row.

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
        score = ranks(score) - group * len(score)
    return order.compress(np.append(True, score[1:] < np.minimum.accumulate(score)[:-1]))


def opposing_rows(columns: Ints, room: Ints) -> tuple[int, int]:
    """The two rows that pull hardest against each other, as the two sides of an equality do."""
    lengths = np.maximum(np.linalg.norm(columns.astype(np.float64), axis=1, keepdims=True), 1)
    directions, spare = columns / lengths, room / lengths
    # Of several pairs that are exactly opposed, the one with the least room between them.
    scores = directions @ directions.T + 1e-6 * np.tanh(spare + spare.T)
    first, second = divmod(int(scores.argmin()), len(room))
    return first, second


class SortedHalf:
    """States sorted by one of two opposing rows, so that those which fit a partner lie in a short range."""

    def __init__(self, states: Ints, rows: tuple[int, int]) -> None:
        self._rising, self._falling = rows
        self.states = states.take(states[self._rising].argsort(), axis=1)
        self._best_so_far = -np.minimum.accumulate(self.states[self._falling])

    def pairs(self, partners: Ints, room: Ints) -> Iterator[tuple[Ints, Ints]]:
        """Blocks of (state, partner) indices that include every fitting pair. `room` may shrink meanwhile."""
        waiting = partners[self._rising].argsort()
        while len(waiting):
            room_before = room.copy()
            rising_room = room[self._rising] - partners[self._rising, waiting]
            falling_room = room[self._falling] - partners[self._falling, waiting]
            # States before `starts` all break the falling row, and those from `stops` on the rising one.
            starts = self._best_so_far.searchsorted(-falling_room)
            stops = self.states[self._rising].searchsorted(rising_room, "right")
            sizes = stops - starts
            has_any = sizes > 0
            waiting, starts, sizes = waiting[has_any], starts[has_any], sizes[has_any]
            pairs_so_far = sizes.cumsum()
            done = 0
            while done < len(waiting) and np.array_equal(room, room_before):
                block = slice(done, int(pairs_so_far.searchsorted(pairs_so_far[done] + MOST_PAIRS, "right")))
                yield ranges(starts[block], sizes[block]), waiting[block].repeat(sizes[block])
                done = block.stop
            waiting = waiting[done:]


def ranges(starts: Ints, sizes: Ints) -> Ints:
    """`range(start, start + size)` for each pair, end to end."""
    offsets: Ints = (starts - sizes.cumsum() + sizes).repeat(sizes)
    return offsets + np.arange(len(offsets))
