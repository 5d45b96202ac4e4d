"""A knapsack in a few rows, made smaller and tighter by all that its relaxations prove."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.line import Bools, Floats, Ints
from awns_opt.solvers.lp.relaxation import relax

MOST_ROUNDS = 4
NO_TWINS = np.zeros(0, dtype=np.int64)
_HEADROOM = 2.0**58
_FRACTION_BITS = 64
_NOISE = 1e-12

Cut = tuple[Ints, int]


@dataclass(frozen=True)
class Packing:
    """Choose columns so that `matrix @ x <= room`, with the least maximum of the first `goals` rows.

    The first `given` rows define it. Then come cuts, and last a weighted sum of rows for each of `rates`,
    which is how far its room falls as the goal's falls by 1. Column `j` stands for changing whether the
    original column `columns[j]` is `taken`.
    """

    matrix: Ints
    room: Ints
    goals: int
    given: int
    columns: Ints
    taken: Bools
    rates: tuple[Fraction, ...] = ()

    @classmethod
    def of(cls, matrix: Ints, room: Ints, goals: int) -> "Packing":
        width = matrix.shape[1]
        return cls(matrix, room, goals, len(room), np.arange(width), np.zeros(width, dtype=np.bool_))

    @property
    def sums(self) -> range:
        return range(len(self.room) - len(self.rates), len(self.room))

    def original(self, chosen: Ints) -> Ints:
        taken = self.taken.copy()
        taken[self.columns[chosen]] ^= True
        return np.flatnonzero(taken)

    def flipped(self, flips: Bools) -> "Packing":
        """The same, seen from the choice of these columns."""
        taken = self.taken.copy()
        taken[self.columns[flips]] ^= True
        matrix = np.where(flips, -self.matrix, self.matrix)
        return replace(self, matrix=matrix, room=self.room - self.matrix @ flips, taken=taken)

    def fixed(self) -> "Packing | None":
        """Without the columns that some row decides. None if a row cannot be met."""
        slack = (self.room - np.minimum(self.matrix, 0).sum(axis=1))[:, None]
        closed, forced = (self.matrix > slack).any(axis=0), (self.matrix < -slack).any(axis=0)
        if slack.min() < 0 or (closed & forced).any():
            return None
        if (still_open := ~(closed | forced)).all():
            return self
        moved = self.flipped(forced)
        return replace(
            moved, matrix=moved.matrix.compress(still_open, axis=1), columns=self.columns[still_open]
        )

    def in_lowest_terms(self) -> "Packing":
        """Each given row over its divisor, and without those that nothing breaks or another row implies.

        Several goals share one scale, so they stay as they are.
        """
        given, goals = self.given, self.goals
        divisors = np.ones(len(self.room), dtype=np.int64)
        divisors[:given] = np.maximum(np.gcd.reduce(self.matrix[:given], axis=1), 1)
        if goals > 1:
            divisors[:goals] = 1
        matrix, room = self.matrix // divisors[:, None], self.room // divisors
        needed = np.maximum(matrix, 0).sum(axis=1) > room
        needed[:goals] = needed[self.sums.start :] = True
        for row in range(goals, given):
            twins = (
                each for each in range(given) if each != row and needed[each] and room[each] <= room[row]
            )
            needed[row] &= not any(np.array_equal(matrix[each], matrix[row]) for each in twins)
        rates = tuple(rate * int(divisors[0]) for rate in self.rates)
        return replace(
            self, matrix=matrix[needed], room=room[needed], given=int(needed[:given].sum()), rates=rates
        )

    def with_cuts(self, cuts: list[Cut]) -> "Packing":
        rows, limits = zip(*cuts, strict=True)
        place = self.sums.start
        return replace(
            self, matrix=np.insert(self.matrix, place, rows, axis=0), room=np.insert(self.room, place, limits)
        )

    def with_sum(self, multipliers: Floats) -> "Packing":
        """Add up the first rows in whole numbers, rounding so that the result can only be weaker."""
        (used,) = multipliers.nonzero()
        rows, room = self.matrix[used], self.room[used]
        sizes = np.abs(rows).sum(axis=1) + np.abs(room) + 1.0
        scale = _HEADROOM / max(float(multipliers[used] @ sizes), 1e-200) * 2.0**_FRACTION_BITS
        weights = np.array([int(each * scale) for each in multipliers[used]], dtype=object)
        row = np.zeros(len(self.columns), dtype=np.int64)
        row[:] = weights @ rows.astype(object) >> _FRACTION_BITS
        # A column that the sum cannot tell from 0 must not be moved for it. What it could gain is granted.
        noise = np.abs(row) <= 1 + _NOISE * (weights.astype(np.float64) / 2.0**_FRACTION_BITS @ np.abs(rows))
        limit = (sum(weights * room.astype(object)) >> _FRACTION_BITS) - int(np.minimum(row[noise], 0).sum())
        row[noise] = 0
        rate = Fraction(sum(weights[used < self.goals]), 1 << _FRACTION_BITS)
        return replace(
            self,
            matrix=np.vstack([self.matrix, row]),
            room=np.append(self.room, limit),
            rates=(*self.rates, rate),
        )


def tightened(packing: Packing, clock: Clock) -> Packing | None:
    """Relax, fix and cut, in a few rounds. None if that proves that no choice fits."""
    current = packing.fixed()
    for _ in range(MOST_ROUNDS):
        clock.check()
        if current is None or (current.rates and not len(current.columns)):
            break
        current = current.in_lowest_terms()
        rows, given = current.sums.start, current.given
        relaxed = relax(current.matrix[:rows], current.room[:rows], current.goals, NO_TWINS, clock.remaining)
        chosen, split = relaxed.rounded(NO_TWINS)
        current = current.flipped(chosen)
        if relaxed.violated:
            without_goals = relaxed.multipliers * (np.arange(rows) >= current.goals)
            if current.with_sum(without_goals).fixed() is None:
                return None
        shares = np.abs(relaxed.shares - chosen)
        cuts = violated_cuts(current.matrix[:given], current.room[:given], shares, split)
        current = current.with_sum(relaxed.multipliers)
        current = (current.with_cuts(cuts) if cuts else current).fixed()
        if not cuts:
            break
    return current and current.in_lowest_terms().fixed()


MOST_PARTS = 6
_LEAST_VIOLATION = 1e-4


def violated_cuts(matrix: Ints, room: Ints, shares: Floats, split: Ints) -> list[Cut]:
    """Each row's count, and its rounding that cuts deepest. `shares` are 0 but in the columns `split`."""
    found = []
    for row, limit in zip(matrix, room.tolist(), strict=True):
        for cuts in ([count_row(row, limit)], _rounded_rows(row, limit, split)):
            depths = [(float(cut[0][split] @ shares[split]) - cut[1], cut) for cut in cuts]
            depth, cut = max(depths, key=lambda each: each[0], default=(0, None))
            if cut and depth > _LEAST_VIOLATION:
                found.append(cut)
    return found


def count_row(row: Ints, limit: int) -> Cut:
    """From where the row is least, no more columns can raise it than the smallest that fit."""
    lowering = row < 0
    sizes = np.sort(np.abs(row[row != 0]))
    most = int(sizes.cumsum().searchsorted(limit - int(row[lowering].sum()), "right"))
    return np.sign(row), most - int(lowering.sum())


def _rounded_rows(row: Ints, limit: int, split: Ints) -> Iterator[Cut]:
    """The row in parts of a split column, with every number rounded down."""
    total = int(np.abs(row).sum())
    for size in {*np.abs(row[split]).tolist()} - {0}:
        for parts in range(1, min(MOST_PARTS, size, 2**62 // total) + 1):
            yield row * parts // size, limit * parts // size
