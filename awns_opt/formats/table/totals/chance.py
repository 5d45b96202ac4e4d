"""Judging rows that add up others with no name to say so: by design, or by chance?"""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from awns_opt.formats.table.totals.sums import ONE, AmountsByRow, SumRow, scattered_sums, sum_of_all, tiling

MOST_ROWS_SEARCHED = 5000
"""For subtotals that no name marks. Longer tables come from programs."""

# Bits of evidence. tests/formats/table/test_structure.py holds them against random tables.
_SUSPECT_OF_GROUPS, _SUSPECT = 4, 9
_SURE_OF_GROUPS, _SURE_OF_TOTAL, _SURE = 9, 16, 22
_POINTS = (100 * ONE, 1000 * ONE)


class Confidence(IntEnum):
    CHANCE = 0
    POSSIBLE = 1
    SURE = 2


class SumHypothesis(NamedTuple):
    confidence: Confidence
    bits: float
    matches: list[SumRow]


_NOTHING = SumHypothesis(Confidence.CHANCE, 0, [])


def subtotals(lines: AmountsByRow, rows: list[int]) -> SumHypothesis:
    """Above their blocks or below, and perhaps with a total at either end."""
    if not 4 <= len(rows) <= MOST_ROWS_SEARCHED or _add_up_to_points(lines, rows):
        return _NOTHING
    found = [_scattered(lines, order) for order in (rows, rows[::-1])]
    for grouped, total in ((rows, None), (rows[:-1], rows[-1]), (rows[1:], rows[0])):
        found += [_tiled(lines, order, total) for order in (grouped, grouped[::-1])]
    return max(found, key=lambda finding: finding[:2])


def confidence_in_total(
    lines: AmountsByRow, match: SumRow, rows: list[int], *, has_subtotals: bool
) -> Confidence:
    """For a row that is the sum of all the other `rows`."""
    if match.bits < 0:
        return Confidence.CHANCE
    in_points = is_points(lines[match.row].signed) and _differ(lines, match.block)
    if not _add_up_to_points(lines, rows) and (has_subtotals or in_points or match.bits >= _SURE_OF_TOTAL):
        return Confidence.SURE
    # A house that is worth as much as all the rest comes first, in a table of 100 points.
    return Confidence(
        match.row == rows[-1] or (match.bits >= _SUSPECT_OF_GROUPS and not _add_up_to_points(lines, rows))
    )


def is_points(amounts: Sequence[int]) -> bool:
    """Whether these are what every agent has to share out."""
    return len(set(amounts)) == 1 and amounts[0] in _POINTS


def _tiled(lines: AmountsByRow, order: list[int], total: int | None) -> SumHypothesis:
    """A row that only repeats the one beside it counts where the whole table falls into groups."""
    if len(matches := tiling(lines, order)) < 2:
        return _NOTHING
    items = [row for match in matches for row in match.block]
    bits, groups = sum(match.bits for match in matches), [match for match in matches if len(match.block) > 1]
    if total is not None:
        if not (whole := sum_of_all(lines, total, items)):
            return _NOTHING
        bits += whole.bits
    if _differ(lines, items) and _add_up_to_points(lines, items):
        confidence = Confidence.SURE
    else:
        sure = _SURE_OF_GROUPS if sum(match.bits > 0 for match in groups) > 1 else _SURE_OF_TOTAL
        confidence = (
            Confidence((bits >= _SUSPECT_OF_GROUPS) + (bits >= sure)) if groups else Confidence.CHANCE
        )
    # Of two findings with one verdict, that which explains every row goes first.
    return SumHypothesis(confidence, bits + _SURE, matches)


def _scattered(lines: AmountsByRow, order: list[int]) -> SumHypothesis:
    matches = [match for match in scattered_sums(lines, order) if len(match.block) < len(order) - 1]
    bits = sum(match.bits for match in matches)
    return SumHypothesis(Confidence((bits >= _SUSPECT) + (bits >= _SURE)), bits, matches)


def _add_up_to_points(lines: AmountsByRow, rows: Sequence[int]) -> bool:
    return is_points(lines.sums(rows))


def _differ(lines: AmountsByRow, rows: Sequence[int]) -> bool:
    """Agreed values reach 100 by chance far more often than two agents' own do."""
    return any(len(set(lines[row].signed)) > 1 for row in rows)
