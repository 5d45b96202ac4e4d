"""Finding the rows that add up other rows, by arithmetic alone.

Honest items can add up by chance, so a sum that no label explains counts by its surprisal: how unlikely it
is as a coincidence, in bits. `2 = 1 + 1` has 1 bit, and `498,770 = 412,350 + 86,420` about 15.

Rows are given by their indices. A search finds sums that follow their rows; with its `order` reversed, it
finds those that stand above them.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from operator import add, sub
from typing import NamedTuple

from awns_opt.core.numbers import Exact

Vector = tuple[int, ...]
"""An amount for each column of values."""

ONE = 10**12
"""The number 1 in the fixed point that amounts have here. Sums of fractions can have vast denominators."""

_NOISE = 10**6
# The finest step, and then 0.001, 0.005, 0.01 and so on.
_STEPS = (1, *(mantissa * 10**power for power in range(9, 22) for mantissa in (1, 5)))


class RowAmounts(NamedTuple):
    """A row's values as they are `written`, the same with a minus if it is a debt, and its price if any."""

    written: Vector
    signed: Vector
    price: int | None


class AmountsByRow:
    """The `RowAmounts` of each row of a table. They are stored as columns, and built when asked for."""

    def __init__(
        self, written: list[list[int]], signed: list[list[int]], prices: Sequence[int | None]
    ) -> None:
        self.width = len(written)
        self._written = written
        self._signed = signed
        self._prices = prices
        self._built: dict[int, RowAmounts] = {}

    def __getitem__(self, row: int) -> RowAmounts:
        if row not in self._built:
            self._built[row] = RowAmounts(
                written=tuple(column[row] for column in self._written),
                signed=tuple(column[row] for column in self._signed),
                price=self._prices[row],
            )
        return self._built[row]

    def sums(self, rows: Sequence[int]) -> Vector:
        """The sum of the signed values of these rows."""
        return tuple(sum(map(column.__getitem__, rows)) for column in self._signed)

    @cached_property
    def steps(self) -> Vector:
        """The step in which each column is written, such as fives or thousands. The prices come last."""
        return tuple(map(_step, (*self._signed, self._prices)))


class SumRow(NamedTuple):
    """A `row` that adds up the rows `block`, in the order of the search, and its surprisal in `bits`."""

    row: int
    block: Sequence[int]
    bits: float = 0


def to_fixed_point(number: Exact) -> int:
    whole, rest = divmod(number.numerator * ONE, number.denominator)
    return round(number * ONE) if rest else whole


def named_sums(amounts: AmountsByRow, order: Sequence[int], fewest: Mapping[int, int]) -> Iterator[SumRow]:
    """The rows that are named as sums and add up some rows just before them. Sums within are passed over.

    `fewest` has each row that is named as a sum, with the fewest rows that it may add up.
    """
    items: list[int] = []
    written_sums = _PrefixSums(amounts.width)
    signed_sums = _PrefixSums(amounts.width)
    for row in order:
        written, signed, _ = amounts[row]
        if row in fewest and any(written):
            # Debts may be summed with their signs or without.
            starts = (
                written_sums.start_of(written),
                signed_sums.start_of(written),
                signed_sums.start_of(tuple(-amount for amount in written)),
            )
            found = [start for start in starts if start is not None and len(items) - start >= fewest[row]]
            if found:
                yield SumRow(row, items[min(found) :])
                continue
        items.append(row)
        written_sums.add(written)
        signed_sums.add(signed)


def group_sums(amounts: AmountsByRow, order: Sequence[int]) -> list[SumRow]:
    """The sums, last first, if all these rows fall into groups that each end in their sum. Else nothing."""
    total = (0,) * amounts.width
    # Where a group may start, by the sum of the rows before it; and the group that ends at each such place.
    starts: dict[Vector, int] = {_key(total): 0}
    ending_at: dict[int, SumRow] = {}
    for place, row in enumerate(order):
        signed = amounts[row].signed
        start = starts.get(_key([*map(sub, total, signed)]), place)
        total = tuple(map(add, total, signed))
        if start < place:
            block = order[start:place]
            bits = _surprisal(amounts, row, block)
            if bits is not None:
                ending_at[place + 1] = SumRow(row, block, bits)
                starts.setdefault(_key(total), place + 1)
    sums = []
    end = len(order)
    while end in ending_at:
        sums.append(ending_at[end])
        end -= len(ending_at[end].block) + 1
    return _counted_once(amounts, sums)


def scattered_sums(amounts: AmountsByRow, order: Sequence[int]) -> list[SumRow]:
    """Rows that add up two or more just before them, in blocks that do not overlap."""
    sums = []
    start = 0
    prefix_sums = _PrefixSums(amounts.width)
    for place, row in enumerate(order):
        signed = amounts[row].signed
        gap = prefix_sums.start_of(signed) if any(signed) else None
        block = () if gap is None else order[start + gap : place]
        bits = _surprisal(amounts, row, block) if len(block) > 1 else None
        if bits is not None and gap:
            # A block that does not start where the last one ended took a search, and so counts for less.
            bits -= math.log2(2 * len(order))
        if bits is not None and bits >= 0:
            sums.append(SumRow(row, block, bits))
            start = place + 1
            prefix_sums = _PrefixSums(amounts.width)
        else:
            prefix_sums.add(signed)
    return _counted_once(amounts, sums)


def sum_of_all(amounts: AmountsByRow, row: int, others: Sequence[int]) -> SumRow | None:
    """The row as the sum of all the others, if its values are. It has -1 bits if its price is not."""
    signed = amounts[row].signed
    if not any(signed) or _key(amounts.sums(others)) != _key(signed):
        return None
    bits = _surprisal(amounts, row, others)
    return SumRow(row, others, -1 if bits is None else bits)


def _counted_once(amounts: AmountsByRow, sums: list[SumRow]) -> list[SumRow]:
    """Of equal sums only one keeps its bits, since a table of copies repeats its coincidences."""
    counted = {amounts[each.row].signed: each.row for each in sums}
    return [each if counted[amounts[each.row].signed] == each.row else each._replace(bits=0) for each in sums]


def _surprisal(amounts: AmountsByRow, row: int, block: Sequence[int]) -> float | None:
    """How unlikely it is that a row's values add up the block's by chance. None if its price does not.

    Each column gives the logarithm of how many steps its mean amount has.
    """
    parts = [amounts[each] for each in block]
    columns = [*zip(*(part.signed for part in parts), strict=True)]
    price = amounts[row].price
    if price is not None:
        prices = tuple(part.price or 0 for part in parts)
        if _key([price]) != _key([sum(prices)]):
            return None
        columns.append(prices)
    bits = 0.0
    for place, (column, step) in enumerate(zip(columns, amounts.steps, strict=False)):
        if not any(_implies(earlier, column) for earlier in columns[:place]):
            bits += math.log2(1 + abs(sum(column)) / len(block) / step)
    return bits


def _implies(first: Sequence[int], second: Sequence[int]) -> bool:
    """Whether two columns have one sum, or are in proportion. The second's sum is then no surprise."""
    first_sum, second_sum = sum(first), sum(second)
    if first_sum == second_sum:
        return True
    pairs = zip(first, second, strict=True)
    return len(first) > 1 and all(one * second_sum == other * first_sum for one, other in pairs)


def _step(column: Sequence[int | None]) -> int:
    """The largest round number that divides three quarters of the amounts. A few odd ones do not count."""
    amounts = [amount for amount in column if amount] or [ONE]
    return max(step for step in _STEPS if 4 * sum(each % step == 0 for each in amounts) >= 3 * len(amounts))


class _PrefixSums:
    """The running sums of a growing list of rows, for finding the last rows that have a given sum."""

    def __init__(self, width: int) -> None:
        self._sum = (0,) * width
        self._count = 0
        self._places = {_key(self._sum): 0}

    def add(self, amounts: Vector) -> None:
        self._sum = tuple(map(add, self._sum, amounts))
        self._count += 1
        self._places.setdefault(_key(self._sum), self._count)

    def start_of(self, amounts: Vector) -> int | None:
        """The first place from which the rows up to the last add up to these amounts, if there is one."""
        place = self._places.get(_key([*map(sub, self._sum, amounts)]), self._count)
        return place if place < self._count else None


def _key(amounts: Sequence[int]) -> Vector:
    """The amounts without their last digits, so that three thirds equal 1."""
    return tuple((amount + _NOISE // 2) // _NOISE for amount in amounts)
