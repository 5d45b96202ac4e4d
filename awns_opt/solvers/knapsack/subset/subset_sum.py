"""The knapsack whose columns all point one way, as when the agents agree on every value: a subset sum."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from awns_opt.solvers.common.line import Ints

MOST_BITS = 1 << 29
"""In all rows of the table together: 64 MB, and about a tenth of a second."""


@dataclass(frozen=True)
class SubsetSum:
    """Column `j` is `multiples[j]` times `direction`."""

    direction: list[int]
    multiples: Ints

    @classmethod
    def of(cls, matrix: Ints) -> "SubsetSum | None":
        """None if the columns point different ways, or the table would be too large."""
        divisors = np.gcd.reduce(matrix, axis=1)
        if not divisors.any():
            return None
        lowest_terms = matrix // np.maximum(divisors, 1)[:, None]
        multiples = lowest_terms[divisors.argmax()]
        signs = np.sign(lowest_terms[:, np.flatnonzero(multiples)[0]]) * np.sign(multiples[multiples != 0][0])
        parallel = np.array_equal(lowest_terms, np.outer(signs, multiples))
        small = np.sort(np.abs(multiples)).cumsum(dtype=np.float64).sum() <= MOST_BITS
        return cls((signs * divisors).tolist(), multiples) if parallel and small else None

    def best(self, room: Ints, goals: int, check: Callable[[], None]) -> tuple[Ints, int] | None:
        """The columns that fit with the least maximum of the first `goals` rows, and its margin in `room`."""
        # A negative column is taken from the start, and the table says whether to put it back.
        order = np.argsort(np.abs(self.multiples), kind="stable")
        sizes, base = np.abs(self.multiples[order]).tolist(), int(np.minimum(self.multiples, 0).sum())
        table = [1]
        for size in sizes:
            check()
            table.append(table[-1] | table[-1] << size)
        spare = [each - step * base for each, step in zip(room.tolist(), self.direction, strict=True)]
        found, gained = None, 0
        while (reached := self._middle_fit(table[-1], spare)) is not None:
            gain = min(spare[row] - self.direction[row] * reached for row in range(goals)) + 1
            spare[:goals] = [each - gain for each in spare[:goals]]
            found, gained = reached, gained + gain
        if found is None:
            return None
        taken = self.multiples < 0
        for column, size, earlier in zip(order[::-1].tolist(), sizes[::-1], table[-2::-1], strict=True):
            if not earlier >> found & 1:
                taken[column] ^= True
                found -= size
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
        below, above = sums >> low & (2 << middle - low) - 1, sums >> middle & (2 << high - middle) - 1
        near = [low + below.bit_length() - 1] * bool(below)
        near += [middle + (above & -above).bit_length() - 1] * bool(above)
        return min(near, key=lambda reached: abs(reached - middle), default=None)
