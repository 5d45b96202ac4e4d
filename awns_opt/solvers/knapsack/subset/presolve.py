"""Making a hard knapsack smaller and tighter: fixing columns, and adding cutting planes and surrogates."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.line import Bools, Floats, Ints
from awns_opt.solvers.common.wide import Wholes, as_floats, in_64_bits_if_possible, row_sizes, row_slacks
from awns_opt.solvers.knapsack.forms import FRACTION_BITS
from awns_opt.solvers.lp.relaxation import relax

MOST_ROUNDS = 4
NO_TWINS = np.zeros(0, dtype=np.int64)
MOST_PARTS = 6
MOST_TOGETHER = 64
"""A column is large if fewer than so many of its size fit a row."""
MOST_TO_COMPARE = 2000
_LEAST_VIOLATION = 1e-4
_HEADROOM = 2.0**58
_NOISE = 1e-12

CuttingPlane = tuple[Ints, int]
"""A row and its limit, which every subset that fits meets, but a fractional solution may break."""


@dataclass(frozen=True)
class SubsetProblem:
    """Choose columns so that `matrix @ x <= room`, with the least maximum of the first `objectives` rows.

    The first `given` rows define the problem. Then come cutting planes, and last the `surrogates`, which are
    weighted sums of the others. Each has an entry in `rates`: how far its room falls as the objective's falls
    by 1.

    `taken` marks the original columns that are chosen from the start. To choose column `j` is to toggle the
    original column `columns[j]`.
    """

    matrix: Wholes
    room: Wholes
    objectives: int
    given: int
    columns: Ints
    taken: Bools
    rates: tuple[Fraction, ...] = ()

    @classmethod
    def of(cls, matrix: Wholes, room: Wholes, objectives: int) -> "SubsetProblem":
        width = matrix.shape[1]
        return cls(matrix, room, objectives, len(room), np.arange(width), np.zeros(width, dtype=np.bool_))

    @property
    def surrogates(self) -> range:
        return range(len(self.room) - len(self.rates), len(self.room))

    def original(self, chosen: Ints) -> Ints:
        """The original columns that this choice stands for."""
        taken = self.taken.copy()
        taken[self.columns[chosen]] ^= True
        return np.flatnonzero(taken)

    def toggled(self, toggles: Bools) -> "SubsetProblem":
        """The same, seen from the choice of these columns."""
        taken = self.taken.copy()
        taken[self.columns[toggles]] ^= True
        matrix = np.where(toggles, -self.matrix, self.matrix)
        return replace(self, matrix=matrix, room=self.room - self.matrix @ toggles, taken=taken)

    def fixed(self) -> "SubsetProblem | None":
        """Without the columns that some row decides. None if a row cannot be met."""
        slack = row_slacks(self.matrix, self.room)[:, None]
        closed = (self.matrix > slack).any(axis=0)
        forced = np.asarray((self.matrix < -slack).any(axis=0))
        if slack.min() < 0 or (closed & forced).any():
            return None
        still_open = ~(closed | forced)
        if still_open.all():
            return self
        moved = self.toggled(forced)
        return replace(
            moved, matrix=moved.matrix.compress(still_open, axis=1), columns=self.columns[still_open]
        )

    def without_dominated(self) -> "SubsetProblem":
        """Without the large columns that do not fit a row together with all that are no worse in any.

        Some best subset takes a column only if it takes all those too: otherwise exchange the two.
        """
        problem = self
        for row in range(self.given):
            problem = problem.toggled(problem.matrix[row] < 0)
            sizes, room = problem.matrix[row], problem.room[row]
            (large,) = (sizes > room // MOST_TOGETHER).nonzero()
            if not 1 < len(large) <= MOST_TO_COMPARE:
                continue
            # In this order, a column can be dominated only by earlier ones.
            columns = problem.matrix[: self.given, large]
            order = np.lexsort(columns)
            dominates = np.triu(np.ones((len(large), len(large)), dtype=np.bool_))
            for entries in columns[:, order]:
                dominates &= entries[:, None] <= entries
            still_open = np.ones(len(sizes), dtype=np.bool_)
            still_open[large[order]] = sizes[large[order]] @ dominates <= room
            problem = replace(
                problem, matrix=problem.matrix[:, still_open], columns=problem.columns[still_open]
            )
        return problem if len(problem.columns) < len(self.columns) else self

    def in_lowest_terms(self) -> "SubsetProblem":
        """Each given row over its divisor, and without those that nothing breaks or another row implies.

        Several objectives share one scale, so they stay as they are.
        """
        given, objectives = self.given, self.objectives
        divisors = np.ones_like(self.room)
        divisors[:given] = np.maximum(np.gcd.reduce(self.matrix[:given], axis=1, initial=0), 1)
        if objectives > 1:
            divisors[:objectives] = 1
        matrix, room = self.matrix // divisors[:, None], self.room // divisors
        needed = np.maximum(matrix, 0).sum(axis=1) > room
        needed[:objectives] = needed[self.surrogates.start :] = True
        for row in range(objectives, given):
            as_tight = (
                each for each in range(given) if each != row and needed[each] and room[each] <= room[row]
            )
            needed[row] &= not any(np.array_equal(matrix[each], matrix[row]) for each in as_tight)
        rates = tuple(rate * int(divisors[0]) for rate in self.rates)
        matrix, room = in_64_bits_if_possible(matrix[needed], room[needed])
        return replace(self, matrix=matrix, room=room, given=int(needed[:given].sum()), rates=rates)

    def with_planes(self, planes: list[CuttingPlane]) -> "SubsetProblem":
        rows, limits = zip(*planes, strict=True)
        place = self.surrogates.start
        return replace(
            self, matrix=np.insert(self.matrix, place, rows, axis=0), room=np.insert(self.room, place, limits)
        )

    def with_surrogate(self, multipliers: Floats) -> "SubsetProblem":
        """Append a weighted sum of the first rows, in whole numbers, rounded towards the weaker row."""
        (used,) = multipliers.nonzero()
        rows, room = self.matrix[used], self.room[used]
        sizes = as_floats(row_sizes(rows, room)) + 1
        scale = _HEADROOM / max(float(multipliers[used] @ sizes), 1e-200) * 2.0**FRACTION_BITS
        weights = np.array([int(each * scale) for each in multipliers[used]], dtype=object)
        row = np.zeros(len(self.columns), dtype=np.int64)
        row[:] = weights @ rows.astype(object) >> FRACTION_BITS
        # A column that the sum cannot tell from 0 must not be moved for it. What it could gain is granted.
        noise = np.abs(row) <= 1 + _NOISE * (
            as_floats(weights) / 2.0**FRACTION_BITS @ as_floats(np.abs(rows))
        )
        limit = (sum(weights * room.astype(object)) >> FRACTION_BITS) - int(np.minimum(row[noise], 0).sum())
        row[noise] = 0
        rate = Fraction(sum(weights[used < self.objectives]), 1 << FRACTION_BITS)
        return replace(
            self,
            matrix=np.vstack([self.matrix, row]),
            room=np.append(self.room, limit),
            rates=(*self.rates, rate),
        )


def presolved(problem: SubsetProblem, clock: Clock) -> SubsetProblem | None:
    """Relax, fix columns and add cutting planes, in a few rounds. None if that proves that nothing fits."""
    current = problem.fixed()
    if current and current.matrix.dtype != object:
        current = current.in_lowest_terms().without_dominated()
    for _ in range(MOST_ROUNDS):
        clock.check()
        if current is None or (current.rates and not len(current.columns)):
            break
        current = current.in_lowest_terms()
        rows, given = current.surrogates.start, current.given
        relaxed = relax(
            current.matrix[:rows], current.room[:rows], current.objectives, NO_TWINS, clock.remaining
        )
        chosen, split = relaxed.rounded(NO_TWINS)
        current = current.toggled(chosen)
        if relaxed.violated:
            without_objectives = relaxed.multipliers * (np.arange(rows) >= current.objectives)
            if current.with_surrogate(without_objectives).fixed() is None:
                return None
        shares = np.abs(relaxed.shares - chosen)
        planes = violated_planes(current.matrix[:given], current.room[:given], shares, split)
        current = current.with_surrogate(relaxed.multipliers)
        current = (current.with_planes(planes) if planes else current).fixed()
        if not planes:
            break
    return current and current.in_lowest_terms().fixed()


def violated_planes(matrix: Wholes, room: Wholes, shares: Floats, split: Ints) -> list[CuttingPlane]:
    """The cutting planes that the fractional solution `shares` breaks. It is 0 but in the columns `split`.

    Each row gives at most two: its count, and the one of its roundings that is broken most.
    """

    def violation(plane: CuttingPlane) -> float:
        weights, limit = plane
        return float(weights[split] @ shares[split]) - limit

    found = []
    for row, limit in zip(matrix, room.tolist(), strict=True):
        deepest_rounding = max(_rounding_planes(row, limit, split), key=violation, default=None)
        for plane in (_count_plane(row, limit), deepest_rounding):
            if plane and violation(plane) > _LEAST_VIOLATION:
                found.append(plane)
    return found


def _count_plane(row: Ints, limit: int) -> CuttingPlane:
    """From where the row is least, no more columns can raise it than the smallest that fit."""
    lowering = row < 0
    sizes = np.sort(np.abs(row[row != 0]))
    most = int(sizes.cumsum().searchsorted(limit - int(row[lowering].sum()), "right"))
    return np.sign(row), most - int(lowering.sum())


def _rounding_planes(row: Ints, limit: int, split: Ints) -> Iterator[CuttingPlane]:
    """Chvatal-Gomory planes: the row in units of a part of a split column, with every number rounded down."""
    total = int(np.abs(row).sum())
    for size in {*np.abs(row[split]).tolist()} - {0}:
        for parts in range(1, min(MOST_PARTS, size, 2**62 // total) + 1):
            yield row * parts // size, limit * parts // size
