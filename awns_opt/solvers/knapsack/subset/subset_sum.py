"""The knapsack whose columns all point one way, as when the agents agree on every value: a subset sum."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from awns_opt.solvers.common.line import Ints
from awns_opt.solvers.common.wide import Wholes

MOST_BITS = 1 << 29
"""In all rows of the table together: 64 MB, and about a tenth of a second."""


@dataclass(frozen=True)
class SubsetSum:
    """A matrix whose column `j` is `multiples[j]` times the one vector `direction`.

    Only the sum of the chosen multiples matters. A set of such sums is a Python integer with those bits set.
    """

    direction: list[int]
    multiples: Ints

    @classmethod
    def of(cls, matrix: Wholes) -> "SubsetSum | None":
        """None if the columns point different ways, or the table would be too large."""
        divisors = np.gcd.reduce(matrix, axis=1)
        if not divisors.any():
            return None
        lowest_terms = matrix // np.maximum(divisors, 1)[:, None]
        multiples = lowest_terms[divisors.argmax()]
        sample = np.flatnonzero(multiples)[0]
        signs = np.sign(lowest_terms[:, sample]) * np.sign(multiples[sample])
        parallel = np.array_equal(lowest_terms, np.outer(signs, multiples))
        small = np.sort(np.abs(multiples)).astype(np.float64).cumsum().sum() <= MOST_BITS
        return cls((signs * divisors).tolist(), multiples.astype(np.int64)) if parallel and small else None

    def best(self, room: Wholes, objectives: int, check: Callable[[], None]) -> tuple[Ints, int] | None:
        """The best columns, and the least room that they leave in the first `objectives` rows.

        None if no subset fits.
        """
        order = np.argsort(np.abs(self.multiples), kind="stable").tolist()
        sizes = np.abs(self.multiples[order]).tolist()
        # Entry k has the sums of the first k sizes.
        table = [1]
        for size in sizes:
            check()
            table.append(table[-1] | (table[-1] << size))

        # A negative column is taken from the start, and the table says whether to put it back.
        taken = self.multiples < 0
        start = int(self.multiples[taken].sum())
        spare = [each - step * start for each, step in zip(room.tolist(), self.direction, strict=True)]
        best_sum = None
        gained = 0
        while (reached := self._middle_fit(table[-1], spare)) is not None:
            best_sum = reached
            gain = min(spare[row] - self.direction[row] * reached for row in range(objectives)) + 1
            for row in range(objectives):
                spare[row] -= gain
            gained += gain
        if best_sum is None:
            return None

        for place in reversed(range(len(sizes))):
            reachable_without = (table[place] >> best_sum) & 1
            if not reachable_without:
                taken[order[place]] ^= True
                best_sum -= sizes[place]
        return np.flatnonzero(taken), gained - 1

    def _middle_fit(self, sums: int, spare: list[int]) -> int | None:
        """Of the sums that fit every row, the nearest to the middle of their range, which then halves."""
        low, high = 0, sums.bit_length() - 1
        for step, room in zip(self.direction, spare, strict=True):
            if step > 0:
                high = min(high, room // step)
            elif step < 0:
                low = max(low, -(room // -step))
            elif room < 0:
                return None
        if low > high:
            return None
        middle = (low + high) // 2
        nearest = []
        if below := _bits_between(sums, low, middle):
            nearest.append(low + below.bit_length() - 1)
        if above := _bits_between(sums, middle, high):
            lowest_bit = above & -above
            nearest.append(middle + lowest_bit.bit_length() - 1)
        return min(nearest, key=lambda reached: abs(reached - middle), default=None)


def _bits_between(bits: int, low: int, high: int) -> int:
    """Bits `low` to `high`, both included, shifted down to start at 0."""
    mask = (1 << (high - low + 1)) - 1
    return (bits >> low) & mask
