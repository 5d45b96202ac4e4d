"""Finding the rows that add up other rows, by arithmetic alone.

Honest items can add up by chance, so a match that no name explains counts by how unlikely it is, in bits.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from operator import add, sub
from typing import NamedTuple

from awns_opt.core.numbers import Exact

Vector = tuple[int, ...]

ONE = 10**12
"""Amounts count this many to the unit, since sums of true fractions can have vast denominators."""

_NOISE = 10**6


class RowAmounts(NamedTuple):
    """A row's amount in each column of values, as typed and with the sign of a debt; and any price."""

    written: Vector
    signed: Vector
    price: int | None


class AmountsByRow:
    """A line for each row, kept as columns."""

    def __init__(
        self, written: list[list[int]], signed: list[list[int]], prices: Sequence[int | None]
    ) -> None:
        self._written, self._signed, self._prices = written, signed, prices
        self._made: dict[int, RowAmounts] = {}

    def __getitem__(self, row: int) -> RowAmounts:
        if row not in self._made:
            written, signed = (
                tuple(column[row] for column in each) for each in (self._written, self._signed)
            )
            self._made[row] = RowAmounts(written, signed, self._prices[row])
        return self._made[row]

    def sums(self, rows: Sequence[int]) -> Vector:
        return tuple(sum(map(column.__getitem__, rows)) for column in self._signed)

    @cached_property
    def steps(self) -> Vector:
        """The step in which each column is written, the prices last. A few odd amounts make it no finer."""
        steps = [mantissa * 10**power for power in range(9, 22) for mantissa in (1, 5)]
        return tuple(
            max(
                step
                for step in [1, *steps]
                if 4 * sum(each % step == 0 for each in amounts) >= 3 * len(amounts)
            )
            for column in (*self._signed, self._prices)
            if (amounts := [each for each in column if each] or [ONE])
        )


class SumRow(NamedTuple):
    """Row `row` is the sum of the rows `block`, which are counted the way that the search ran."""

    row: int
    block: Sequence[int]
    bits: float = 0


def to_fixed_point(number: Exact) -> int:
    whole, rest = divmod(number.numerator * ONE, number.denominator)
    return round(number * ONE) if rest else whole


def named_sums(lines: AmountsByRow, order: Sequence[int], named: Mapping[int, int]) -> Iterator[SumRow]:
    """The named rows that sum some rows just before them in this order. Sums within are passed over.

    `named` has for each the fewest rows that it may sum.
    """
    kept: list[int] = []
    runs = _PrefixSums(len(lines[0].written)), _PrefixSums(len(lines[0].written))
    for row in order:
        line = lines[row]
        if row in named and any(line.written):
            # Debts may be summed with their signs or without.
            starts = (
                runs[0].start_of(line.written),
                runs[1].start_of(line.written),
                runs[1].start_of(tuple(-amount for amount in line.written)),
            )
            if found := [start for start in starts if start is not None and len(kept) - start >= named[row]]:
                yield SumRow(row, kept[min(found) :])
                continue
        kept.append(row)
        runs[0].add(line.written)
        runs[1].add(line.signed)


def tiling(lines: AmountsByRow, order: Sequence[int]) -> list[SumRow]:
    """All these rows as groups that each end in their sum, or nothing if they do not fall so."""
    steps, total = lines.steps, (0,) * len(lines[0].signed)
    # Where a group may start, by the sum of the rows before it; and the group that ends at each such place.
    starts: dict[Vector, int] = {_key(total): 0}
    closing: dict[int, SumRow] = {}
    for place, row in enumerate(order):
        start = starts.get(_key([*map(sub, total, lines[row].signed)]), place)
        total = tuple(map(add, total, lines[row].signed))
        if start < place:
            block = order[start:place]
            if (bits := _surprisal(lines[row], [lines[each] for each in block], steps)) is not None:
                closing[place + 1] = SumRow(row, block, bits)
                starts.setdefault(_key(total), place + 1)
    matches, end = [], len(order)
    while end in closing:
        matches.append(closing[end])
        end -= len(closing[end].block) + 1
    return _counted_once(lines, matches)


def scattered_sums(lines: AmountsByRow, order: Sequence[int]) -> list[SumRow]:
    """Rows that sum two or more just before them, in blocks that do not overlap.

    A block that does not start where the last one ended took a search, and so counts for less.
    """
    matches, steps = [], lines.steps
    start, running = 0, _PrefixSums(len(lines[0].signed))
    for place, row in enumerate(order):
        line, bits = lines[row], None
        found = running.start_of(line.signed) if any(line.signed) else None
        if found is not None and len(block := order[start + found : place]) > 1:
            bits = _surprisal(line, [lines[each] for each in block], steps)
        if bits is not None and (bits := bits - bool(found) * math.log2(2 * len(order))) >= 0:
            matches.append(SumRow(row, block, bits))
            start, running = place + 1, _PrefixSums(len(line.signed))
        else:
            running.add(line.signed)
    return _counted_once(lines, matches)


def _counted_once(lines: AmountsByRow, matches: list[SumRow]) -> list[SumRow]:
    """A table of copies repeats its coincidences."""
    first = {lines[match.row].signed: match.row for match in matches}
    return [each if first[lines[each.row].signed] == each.row else each._replace(bits=0) for each in matches]


def sum_of_all(lines: AmountsByRow, row: int, others: Sequence[int]) -> SumRow | None:
    if not any(lines[row].signed) or _key(lines.sums(others)) != _key(lines[row].signed):
        return None
    bits = _surprisal(lines[row], [lines[each] for each in others], lines.steps)
    return SumRow(row, others, -1 if bits is None else bits)


def _surprisal(line: RowAmounts, block: Sequence[RowAmounts], steps: Vector) -> float | None:
    """None if its price is not the sum too. A column adds nothing if another's sum implies its own."""
    columns = [*zip(*(each.signed for each in block), strict=True)]
    if line.price is not None:
        columns.append(tuple(each.price or 0 for each in block))
        if _key([line.price]) != _key([sum(columns[-1])]):
            return None
    bits = 0.0
    for place, (column, grain) in enumerate(zip(columns, steps, strict=False)):
        total = sum(column)
        implied = (
            sum(other) == total
            or (
                len(block) > 1
                and all(a * sum(other) == b * total for a, b in zip(column, other, strict=True))
            )
            for other in columns[:place]
        )
        bits += 0 if any(implied) else math.log2(1 + abs(total) / len(block) / grain)
    return bits


class _PrefixSums:
    """The sums of a growing list of rows, for finding a last stretch with a given sum."""

    def __init__(self, width: int) -> None:
        self._sum, self._count = (0,) * width, 0
        self._places = {_key(self._sum): 0}

    def add(self, amounts: Vector) -> None:
        self._sum, self._count = tuple(map(add, self._sum, amounts)), self._count + 1
        self._places.setdefault(_key(self._sum), self._count)

    def start_of(self, amounts: Vector) -> int | None:
        place = self._places.get(_key([*map(sub, self._sum, amounts)]), self._count)
        return place if place < self._count else None


def _key(amounts: Sequence[int]) -> Vector:
    """Three thirds are 1."""
    return tuple((amount + _NOISE // 2) // _NOISE for amount in amounts)
