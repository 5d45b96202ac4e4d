"""One pass of the beam search: the columns from the largest to the smallest, and then the free ones."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from awns_opt.solvers.common.line import Bools, Ints, suffix_sums
from awns_opt.solvers.knapsack.subset.free_columns import FreeColumns
from awns_opt.solvers.knapsack.subset.prospects import Prospects
from awns_opt.solvers.knapsack.subset.remainders import Remainders, modulus_within
from awns_opt.solvers.knapsack.subset.repairs import Repairs
from awns_opt.solvers.knapsack.subset.trail import Trail

MOST_TABLE_CELLS = 5 * 10**7
"""In the tables of one row, at up to two bytes each."""

_SCARCE_SHARE = 0.45
_NEARLY_PARALLEL = 0.95
_NOT_ON_OFFER = 1e9


class Effort(NamedTuple):
    """The most states in a pass, the most cells in one of its tables, and the spare bits of `Prospects`."""

    width: int
    table_size: int
    spare_bits: int


class BeamPass:
    """Lists the subsets of the columns that are not free, as far as they may still be completed.

    `columns` are by choice, row and position. Their first row is the sum that must come between `ends`. The
    others must fit `rooms`: first `objectives` rows of the objective, and last the penalty.

    A state is a column with its row sums, and below them its choices; see `Trail`. `least_dropped` is a lower
    bound on the penalty of every subset that the pass had no room for.
    """

    def __init__(
        self,
        columns: Ints,
        rooms: Ints,
        ends: tuple[int, int],
        objectives: int,
        free: FreeColumns,
        effort: Effort,
    ) -> None:
        self._rooms, self._ends = rooms[:, None], ends
        self._width, self._spare_bits = effort.width, effort.spare_bits
        self.least_dropped = math.inf
        self._trail = Trail(0)
        columns = columns * (columns[:, -1:] <= rooms[-1])
        is_listed = columns.any(axis=(0, 1))
        is_listed[free.places] = False
        (listed,) = is_listed.nonzero()
        self._order = listed[np.argsort(-np.abs(columns[:, 0, listed]).max(axis=0), kind="stable")]
        self._columns = columns = columns[..., np.concatenate([self._order, free.places])]
        self._least_to_come = suffix_sums(columns.min(axis=0, initial=0))
        self._most_steps_to_come = suffix_sums(columns[:, 0].max(axis=0, initial=0))

        # Taking no choice is one more option. Its use of a row counts from the option that uses least.
        options = np.concatenate([np.zeros_like(columns[:1]), columns])
        steps, uses = options[:, 0], options[:, 1:] - options[:, 1:].min(axis=0)
        # Where a slack would be negative, the first state breaks that row.
        slacks = np.maximum(rooms - self._least_to_come[1:, 0], 0)
        is_scarce = slacks < _SCARCE_SHARE * uses.max(axis=0).sum(axis=1)
        is_scarce &= ~_are_nearly_parallel(columns[0, 1:], columns[0, 0])
        is_scarce[:objectives] = False
        is_scarce[-1] = True
        self._shares = is_scarce / np.maximum(slacks, 1)
        is_offered = np.vstack([np.ones(columns.shape[2], dtype=np.bool_), columns.any(axis=1)])
        self._steps, self._costs = steps, np.where(is_offered, self._shares @ uses, _NOT_ON_OFFER)

        low, high = ends
        count = len(listed)
        table_size = min(effort.table_size, MOST_TABLE_CELLS // (count + 1))
        reached = free.reached(high - low + 1, modulus_within(table_size, int(free.direction[0])))
        self._remainders = {
            row: Remainders(steps[:, :count], uses[:, row, :count], int(slacks[row]), reached)
            for row in np.flatnonzero(is_scarce).tolist()
        }

    @cached_property
    def _prospects(self) -> Prospects:
        return Prospects.of(self._steps, self._costs, self._ends, self._spare_bits)

    @cached_property
    def _repairs(self) -> list[Repairs]:
        return [Repairs(sign * self._columns[:, 0], self._columns[:, -1]) for sign in (1, -1)]

    def run(self, check: Callable[[], None]) -> Ints:
        """The states that are left for the free columns to complete."""
        height = self._columns.shape[1]
        states = np.zeros((height + 1, 1), dtype=np.int64)
        for position in range(len(self._order)):
            check()
            states, least_sums = self._completable(states, position)
            if not states.size:
                break
            if states.shape[1] > self._width:
                states = states.take(self._most_promising(states[:height], least_sums, position), axis=1)
            states = self._extended(states, position)
        return states

    def choices_of(self, state: Ints) -> tuple[Ints, Ints]:
        """The positions at which a state took a choice, as they were given, and those choices."""
        places, chosen = np.divmod(self._trail.members(state), len(self._columns))
        return self._order[places], chosen

    def _extended(self, states: Ints, position: int) -> Ints:
        """The states as they are, and with each choice that is on offer."""
        choices = self._columns[..., position]
        numbers = range(position * len(choices), (position + 1) * len(choices))
        states, self._trail = self._trail.ready_for(states, numbers[-1])
        changes = np.zeros((len(states), len(choices) + 1), dtype=np.int64)
        changes[: choices.shape[1], 1:] = choices.T
        changes[-1, 1:] = [self._trail.bit(number) for number in numbers]
        offered = changes[:, np.append(True, choices.any(axis=1))]
        return np.add(states[:, None], offered[:, :, None], order="C").reshape(len(states), -1)

    def _completable(self, states: Ints, position: int) -> tuple[Ints, Ints]:
        """The states that the bounds do not rule out, and the least that each will have in every row."""
        low, high = self._ends
        sums = states[0]
        least_sums = states[1 : 1 + len(self._rooms)] + self._least_to_come[1:, position, None]
        for row, remainders in self._remainders.items():
            least_sums[row] += remainders.least_costs(high - sums, position)
        is_alive = (least_sums <= self._rooms).all(axis=0)
        is_alive &= sums <= high - self._least_to_come[0, position]
        is_alive &= sums >= low - self._most_steps_to_come[position]
        (alive,) = is_alive.nonzero()
        return states.take(alive, axis=1), least_sums.take(alive, axis=1)

    def _most_promising(self, sums: Ints, least_sums: Ints, position: int) -> Ints:
        """No more states than the width allows, by rising sum. That order makes the next look-ups quick."""
        penalties = sums[-1] + self._least_penalties_by_size(sums[0], position)
        np.maximum(least_sums[-1], penalties, out=least_sums[-1])
        (affordable,) = (penalties <= self._rooms[-1]).nonzero()
        rising = affordable[sums[0].take(affordable).argsort(kind="stable")]
        kept: Ints = rising[_is_undominated(sums.take(rising, axis=1))]
        if len(kept) <= self._width:
            return kept
        scores = self._prospects.scores(sums[0], self._shares @ least_sums, position)[kept]
        is_kept = np.zeros(len(kept), dtype=np.bool_)
        is_kept[scores.argpartition(self._width)[: self._width]] = True
        self.least_dropped = min(self.least_dropped, int(least_sums[-1].take(kept[~is_kept]).min()))
        return kept.compress(is_kept)

    def _least_penalties_by_size(self, sums: Ints, position: int) -> Ints:
        """What it takes to cover the way to the window."""
        (low, high), (down, up) = self._ends, self._repairs
        least = down.least_penalties(sums - high, position) + up.least_penalties(low - sums, position)
        return least.astype(np.int64)


def _are_nearly_parallel(rows: Ints, steps: Ints) -> Bools:
    """The window all but decides such a row, so that it is no use to be sparing with it."""
    matrix, vector = rows.astype(np.float64), steps.astype(np.float64)
    lengths = np.linalg.norm(matrix, axis=1) * np.linalg.norm(vector)
    parallel: Bools = np.abs(matrix @ vector) > _NEARLY_PARALLEL * lengths
    return parallel


def _is_undominated(sums: Ints) -> Bools:
    """False for a column that has the first row of its neighbour, and no less in every other row."""
    is_equal = sums[0, 1:] == sums[0, :-1]
    later_is_no_better = is_equal & (sums[1:, 1:] >= sums[1:, :-1]).all(axis=0)
    earlier_is_worse = is_equal & (sums[1:, 1:] <= sums[1:, :-1]).all(axis=0) & ~later_is_no_better
    keep = np.ones(sums.shape[1], dtype=np.bool_)
    keep[1:] = ~later_is_no_better
    keep[:-1] &= ~earlier_is_worse
    return keep
