"""Finding the table in a grid: where it starts, which way it runs, and where it ends."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress
from typing import TypeVar

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.core.inputs.arguments import MAX_ITEMS
from awns_opt.formats.table.cells.grid import Cell, Grid
from awns_opt.formats.table.cells.spelling import has_numbers, is_number
from awns_opt.formats.table.hints import Hints, Selection
from awns_opt.formats.table.layout.entitlements import without_entitlement_row
from awns_opt.formats.table.layout.header import (
    filled,
    header_row,
    is_upper_line,
    joined_header,
    warn_of_titles,
)
from awns_opt.formats.table.layout.orientation import agents_are_rows
from awns_opt.formats.table.layout.sections import without_sections
from awns_opt.formats.table.omissions import KEEP_ADVICE, Omissions, label_of
from awns_opt.formats.table.vocabulary import AFTER_TOTAL, Role, role_of

T = TypeVar("T")

_RULE = re.compile(r":?[-=_]{3,}:?(?:\+-+)*|:-+:?|--+:")
_SKIPPED = "named in --skip"


@dataclass(frozen=True)
class TableParts:
    """A line of `body` for each item, under `header`. Cells keep their places in the file.

    `under_debts` says for each line whether it stands under a heading of debts, and `sections` has such
    headings. The lines that are `skipped` may still count in the sheet's own sums.
    """

    header: list[Cell]
    units: list[str]
    body: Grid
    total: list[Cell] | None
    entitlements: list[Cell] | None
    skipped: Grid
    under_debts: list[bool]
    sections: list[Cell]


def find_table(grid: Grid, hints: Hints, omissions: Omissions) -> TableParts:
    grid = grid.without(grid.where_all(_RULE.fullmatch))
    if not any(has_numbers(row, 1) for row in grid):
        raise InputError(
            "found no numbers: a table needs a row for each item and a column for each agent, with a comma, "
            "a tab or two spaces between columns"
        )
    first = header_row(grid, hints)
    has_header = first is not None
    if first is None:
        first = next((index for index, row in enumerate(grid) if filled(row) > 1), 0)
    upper = grid[first - 1] if has_header and first and is_upper_line(grid[first - 1], grid[first]) else None
    end = first + _length_without_footer(grid[first:], hints.keep)
    kept_titles, titles = _split(grid[:first], hints.keep)
    omissions.leave_rows([label_of(row) for row in titles if row != upper], "above the header")
    warn_of_titles(_split(titles, hints.skip)[1])
    _leave_footer(grid[end:], hints, omissions)

    lines = grid[first : first + 1] + kept_titles + grid[first + 1 : end]
    used = [any(column.texts) for column in lines.columns]
    lines, upper = Grid(_at(lines.columns, used)), upper and _at(upper, used)
    if _runs_across(lines, hints, has_header=has_header):
        named_items, has_header = has_header, not is_number(lines[-1][0].text)
        transposed, upper, omissions.transposed = [*map(list, lines.columns)], None, True
        if has_header and named_items:
            transposed[0][0] = transposed[0][0]._replace(text="item")
        lines = Grid.of(transposed)
    if has_header:
        header, units, body = joined_header(upper, lines[0], lines[1:])
    else:
        header, units, body = _assumed_header(lines, hints), [""] * len(lines[0]), lines
    return _table(header, units, body, hints, omissions)


def _table(
    header: list[Cell], units: list[str], body: Grid, hints: Hints, omissions: Omissions
) -> TableParts:
    last = body[-1] if body else header
    read = [not hints.skip.has([top], (top, bottom)) for top, bottom in zip(header, last, strict=True)]
    for heading in _at(header, [not each for each in read]):
        omissions.leave_column(heading, _SKIPPED)
    skipped, body = _split(body, hints.skip)
    omissions.leave_items([*map(label_of, skipped)], _SKIPPED)
    if not any(read):
        raise InputError("--skip leaves no column")
    if not all(read):
        header, units = _at(header, read), _at(units, read)
        skipped, body = (Grid(_at(lines.columns, read)) for lines in (skipped, body))

    body, entitlements = without_entitlement_row(body, hints.keep)
    total = None
    if body and _is_total(body[-1]) and not hints.keep.has_row(body[-1]):
        body, total = body[:-1], body[-1]
    body, under_debts, sections = without_sections(body, hints.keep)
    omissions.leave_items(sections, "a heading")
    if not body:
        raise InputError(f"there are no items under the header in row {header[0].row}")
    if len(body) > MAX_ITEMS + 1:
        raise InputError(f"there are more than {MAX_ITEMS:,} items, which is the limit")
    return TableParts(header, units, body, total, entitlements, skipped, under_debts, sections)


def _split(lines: Grid, choice: Selection) -> tuple[Grid, Grid]:
    """The lines that the choice names, and the others."""
    named = choice.rows_in(lines)
    return lines.at(named), lines.without(named)


def _at(entries: Sequence[T], chosen: Sequence[bool]) -> list[T]:
    return list(compress(entries, chosen))


def _runs_across(lines: Grid, hints: Hints, *, has_header: bool) -> bool:
    if hints.rows is not None:
        return hints.rows == "agents"
    if any(map(hints.is_heading, lines[0][1:])):
        return False
    if hints.columns and any(map(hints.is_heading, lines.columns[0][1:])):
        return True
    return agents_are_rows(lines, has_header=has_header)


def _length_without_footer(lines: Grid, keep: Selection) -> int:
    """Remarks follow a total, or follow the last numbers after a blank row."""
    end = len(lines)
    while end > 1 and not has_numbers(lines[end - 1], 1) and filled(lines[end - 1]) <= 2:
        end -= 1
    while (
        end < len(lines) and lines[end][0].row == lines[end - 1][0].row + 1 and not _is_total(lines[end - 1])
    ):
        end += 1
    closing = end
    while closing > 1 and AFTER_TOTAL.match(label_of(lines[closing - 1]).text):
        closing -= 1
    end = closing if _is_total(lines[closing - 1]) else end
    return max([end, *(place + 1 for place in range(end, len(lines)) if keep.has_row(lines[place]))])


def _leave_footer(lines: Grid, hints: Hints, omissions: Omissions) -> None:
    omissions.leave_rows([*map(label_of, lines)], "a remark below the table")
    if unnamed := _split(lines, hints.skip)[1]:
        numbered = [label_of(line) for line in unnamed if has_numbers(line, 1)]
        among = f", among them {omissions.items(numbered)}; {KEEP_ADVICE}" if numbered else ""
        warn(f"row {unnamed[0][0].row} and any after it were taken for remarks, and not read{among}")


def _is_total(line: Sequence[Cell]) -> bool:
    return role_of(label_of(line).text) is Role.TOTAL


def _assumed_header(body: Grid, hints: Hints) -> list[Cell]:
    named = not any(is_number(line[0].text) for line in body[:2])
    labels = ["item"] * named + ["Agent 1", "Agent 2", "price", "cost"]
    read = [
        cell for cell, last in zip(body[0], body[-1], strict=True) if not hints.skip.has([], (cell, last))
    ]
    if not named + 2 <= len(read) <= len(labels):
        raise InputError(
            f"row {body[0][0].row}: there is no header, and {len(read)} columns do not fit {quote(labels)}; "
            "add a header row that names the agents"
        )
    warn(f"there is no header, so the columns were read as {', '.join(labels[: len(read)])}")
    names = dict(zip(read, labels, strict=False))
    return [Cell(names.get(cell, ""), cell.row, cell.column) for cell in body[0]]
