"""Judging rows that add up others with no label to say so: by design, or by chance?"""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from awns_opt.formats.table.totals.sums import (
    ONE,
    AmountsByRow,
    SumRow,
    group_sums,
    scattered_sums,
    sum_of_all,
)

MOST_ROWS_SEARCHED = 5000
"""For subtotals that no label marks. Longer tables come from programs."""

# Thresholds of surprisal, in bits. tests/formats/table/test_structure.py holds them against random tables.
_POSSIBLE_BITS = 4
_POSSIBLE_BITS_IF_SCATTERED = 9
_SURE_BITS_IN_SEVERAL_GROUPS = 9
_SURE_BITS = 16
_SURE_BITS_IF_SCATTERED = 22

_POINTS = (100 * ONE, 1000 * ONE)


class Confidence(IntEnum):
    """How sure it is that a row is meant as a sum."""

    CHANCE = 0
    """It is read as an item."""
    POSSIBLE = 1
    """It is read as an item, with a warning."""
    SURE = 2
    """It is left out, with a warning."""


class SumHypothesis(NamedTuple):
    """One guess at which rows are subtotals. Of two with the same confidence, more `bits` are better."""

    confidence: Confidence
    bits: float
    sums: list[SumRow]


_NO_SUBTOTALS = SumHypothesis(Confidence.CHANCE, 0, [])


def subtotals(amounts: AmountsByRow, rows: list[int]) -> SumHypothesis:
    """The best guess at the subtotals: above their blocks or below, perhaps with a total at either end."""
    if not 4 <= len(rows) <= MOST_ROWS_SEARCHED or _add_up_to_points(amounts, rows):
        return _NO_SUBTOTALS
    hypotheses = [_scattered(amounts, order) for order in (rows, rows[::-1])]
    for grouped, total in ((rows, None), (rows[:-1], rows[-1]), (rows[1:], rows[0])):
        hypotheses += [_in_groups(amounts, order, total) for order in (grouped, grouped[::-1])]
    return max(hypotheses, key=lambda each: (each.confidence, each.bits))


def confidence_in_total(
    amounts: AmountsByRow, total: SumRow, rows: list[int], *, has_subtotals: bool
) -> Confidence:
    """How sure it is that a row which adds up the other `rows` is meant as their total."""
    if total.bits < 0:
        return Confidence.CHANCE
    # If the points come out right with this row, it may be a house that is worth as much as all the rest.
    if not _add_up_to_points(amounts, rows):
        others_share_points = is_points(amounts[total.row].signed) and _agents_differ(amounts, total.block)
        if has_subtotals or others_share_points or total.bits >= _SURE_BITS:
            return Confidence.SURE
        if total.bits >= _POSSIBLE_BITS:
            return Confidence.POSSIBLE
    return Confidence.POSSIBLE if total.row == rows[-1] else Confidence.CHANCE


def is_points(amounts: Sequence[int]) -> bool:
    """Whether these are what every agent has to share out: all 100, or all 1,000."""
    return len(set(amounts)) == 1 and amounts[0] in _POINTS


def _in_groups(amounts: AmountsByRow, order: list[int], total: int | None) -> SumHypothesis:
    """The guess that the whole table falls into groups. Only then can a sum of one row count."""
    sums = group_sums(amounts, order)
    if len(sums) < 2:
        return _NO_SUBTOTALS
    items = [row for each in sums for row in each.block]
    bits = sum(each.bits for each in sums)
    if total is not None:
        whole = sum_of_all(amounts, total, items)
        if not whole:
            return _NO_SUBTOTALS
        bits += whole.bits

    of_several_rows = [each for each in sums if len(each.block) > 1]
    if _agents_differ(amounts, items) and _add_up_to_points(amounts, items):
        confidence = Confidence.SURE
    elif not of_several_rows:
        confidence = Confidence.CHANCE
    else:
        surprising = sum(each.bits > 0 for each in of_several_rows)
        sure = _SURE_BITS_IN_SEVERAL_GROUPS if surprising > 1 else _SURE_BITS
        confidence = _confidence(bits, possible=_POSSIBLE_BITS, sure=sure)
    # At the same confidence, a guess that explains every row goes before one of scattered sums.
    return SumHypothesis(confidence, bits + _SURE_BITS_IF_SCATTERED, sums)


def _scattered(amounts: AmountsByRow, order: list[int]) -> SumHypothesis:
    """The guess that some blocks have a subtotal, while other rows stand alone."""
    sums = [each for each in scattered_sums(amounts, order) if len(each.block) < len(order) - 1]
    bits = sum(each.bits for each in sums)
    confidence = _confidence(bits, possible=_POSSIBLE_BITS_IF_SCATTERED, sure=_SURE_BITS_IF_SCATTERED)
    return SumHypothesis(confidence, bits, sums)


def _confidence(bits: float, *, possible: int, sure: int) -> Confidence:
    if bits >= sure:
        return Confidence.SURE
    return Confidence.POSSIBLE if bits >= possible else Confidence.CHANCE


def _add_up_to_points(amounts: AmountsByRow, rows: Sequence[int]) -> bool:
    return is_points(amounts.sums(rows))


def _agents_differ(amounts: AmountsByRow, rows: Sequence[int]) -> bool:
    """Whether the agents disagree on some row. Agreed values reach 100 by chance far more often."""
    return any(len(set(amounts[row].signed)) > 1 for row in rows)
