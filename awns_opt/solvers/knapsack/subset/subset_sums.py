"""All subset sums of some whole numbers, as the bits of Python integers."""

from functools import cached_property

import numpy as np

from awns_opt.solvers.common.line import Bools, Ints

MOST_BITS = 1 << 29
"""In all rows of the table together: 64 MB, and about a tenth of a second."""


def fitting_count(sizes: Ints) -> int:
    """How many of these rising sizes one table can hold."""
    return int(sizes.cumsum(dtype=np.float64).cumsum().searchsorted(MOST_BITS, "right"))


class SubsetSums:
    """The sums of all subsets of `numbers`, which had best come by rising size.

    Bit 0 stands for the `least` sum, which takes every negative number.
    """

    def __init__(self, numbers: Ints) -> None:
        self._is_negative = numbers < 0
        self.least = int(numbers[self._is_negative].sum())
        self._sizes: list[int] = np.abs(numbers).tolist()
        self._last = sum(self._sizes)
        # Entry k has the sums of the first k sizes.
        self._table = [1]
        for size in self._sizes:
            self._table.append(self._table[-1] | (self._table[-1] << size))
        self._bytes = np.frombuffer(self._table[-1].to_bytes(self._last // 8 + 1, "little"), np.uint8)

    def remainders(self, modulus: int) -> Bools:
        """For each remainder, whether some sum has it."""
        # So many bytes hold the modulus eight times, which lets whole bytes be folded first.
        folded = np.bitwise_or.reduce(
            np.pad(self._bytes, (0, -len(self._bytes) % modulus)).reshape(-1, modulus)
        )
        bits = np.unpackbits(folded, bitorder="little").view(np.bool_)
        return np.roll(bits.reshape(8, modulus).any(axis=0), self.least % modulus)

    def neighbours(self, targets: Ints) -> tuple[Ints, Ints]:
        """The nearest sum at or below each target, and at or above it. Past an end, both are that end."""
        places = (targets - self.least).clip(0, self._last)
        # What a subset leaves is a subset too, so the sums are symmetric.
        above = self._last - self._at_or_below(self._last - places)
        return self.least + self._at_or_below(places), self.least + above

    @cached_property
    def _filled_bytes(self) -> Ints:
        return np.flatnonzero(self._bytes)

    def _at_or_below(self, places: Ints) -> Ints:
        byte, bit = np.divmod(places, 8)
        bits = self._bytes[byte] & (0xFF >> (7 - bit))
        (empty,) = (bits == 0).nonzero()
        if len(empty):
            byte[empty] = self._filled_bytes[self._filled_bytes.searchsorted(byte[empty]) - 1]
            bits[empty] = self._bytes[byte[empty]]
        highest: Ints = 8 * byte + np.frexp(bits)[1] - 1
        return highest

    def subset(self, total: int) -> Ints:
        """The places of some numbers that add up to a total which is one of the sums."""
        missing = total - self.least
        taken = self._is_negative.copy()
        for place in reversed(range(len(self._sizes))):
            if not (self._table[place] >> missing) & 1:
                taken[place] ^= True
                missing -= self._sizes[place]
        return np.flatnonzero(taken)
