"""Finding the table in a grid: where it starts, which way it runs, and where it ends."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from awns_opt.core.arguments import MAX_ITEMS
from awns_opt.core.errors import InputError, quote, warn
from awns_opt.formats.table.grid import Cell, Grid
from awns_opt.formats.table.header import filled, header_row, warn_of_titles, with_second_line
from awns_opt.formats.table.orientation import agents_are_rows
from awns_opt.formats.table.sections import without_sections
from awns_opt.formats.table.shares import without_share_row
from awns_opt.formats.table.spelling import has_numbers, is_number
from awns_opt.formats.table.words import Role, role_of

ROW_KINDS = ("items", "agents")
_RULE = re.compile(r":?-{3,}:?")
_AFTER_TOTAL = re.compile(
    r"(points )?(remaining|left|unallocated|difference|check|signed|date)\b", re.IGNORECASE
)


@dataclass(frozen=True)
class Table:
    """A line of `body` for each item, under `header`. Cells keep their places in the file.

    `under_debts` says for each line whether it stands under a heading of debts.
    """

    header: list[Cell]
    units: list[str]
    body: Grid
    total: list[Cell] | None
    shares: list[Cell] | None
    under_debts: list[bool]


def find_table(grid: Grid, rows: str | None) -> Table:
    """`rows` says what the rows of the file are, where the user knows."""
    grid = [row for row in grid if not all(_RULE.fullmatch(cell.text) for cell in row if cell.text)]
    if not any(has_numbers(row, 1) for row in grid):
        raise InputError("found no numbers: a table needs a row for each item and a column for each agent")
    first = header_row(grid)
    has_header = first is not None
    if first is None:
        first = next((index for index, row in enumerate(grid) if filled(row) > 1), 0)
    warn_of_titles(grid[:first])
    lines = _without_footer(grid[first:])
    kept = [any(line[column].text for line in lines) for column in range(len(lines[0]))]
    lines = [[cell for cell, keep in zip(line, kept, strict=True) if keep] for line in lines]

    if rows == "agents" or (rows is None and agents_are_rows(lines, has_header=has_header)):
        named_items, has_header = has_header, not is_number(lines[-1][0].text)
        lines = [list(column) for column in zip(*lines, strict=True)]
        if has_header and named_items:
            lines[0][0] = lines[0][0]._replace(text="item")
    if has_header:
        header, units, body = with_second_line(lines[0], lines[1:])
    else:
        header, units, body = _assumed_header(lines), [""] * len(lines[0]), lines
    body, shares = without_share_row(body)
    total = body.pop() if body and _is_total(body[-1]) else None
    body, under_debts = without_sections(body)
    if not body:
        raise InputError(f"there are no items under the header in row {header[0].row}")
    if len(body) > MAX_ITEMS + 1:
        raise InputError(f"there are more than {MAX_ITEMS:,} items, which is the limit")
    return Table(header, units, body, total, shares, under_debts)


def _without_footer(lines: Grid) -> Grid:
    """Drop the remarks that follow a total, or that follow the last numbers after a blank row."""
    end = len(lines)
    while end > 1 and not has_numbers(lines[end - 1], 1) and filled(lines[end - 1]) <= 2:
        end -= 1
    while (
        end < len(lines) and lines[end][0].row == lines[end - 1][0].row + 1 and not _is_total(lines[end - 1])
    ):
        end += 1
    closing = end
    while closing > 1 and _AFTER_TOTAL.match(_label(lines[closing - 1])):
        closing -= 1
    end = closing if _is_total(lines[closing - 1]) else end
    if end < len(lines):
        warn(f"row {lines[end][0].row} and any after it were taken for remarks, and not read")
    return lines[:end]


def _label(line: Sequence[Cell]) -> str:
    return next((cell.text for cell in line if cell.text and not is_number(cell.text)), "")


def _is_total(line: Sequence[Cell]) -> bool:
    return role_of(_label(line)) is Role.TOTAL


def _assumed_header(body: Grid) -> list[Cell]:
    named = not any(is_number(line[0].text) for line in body[:2])
    labels = ["item"] * named + ["Agent 1", "Agent 2", "price", "cost"]
    width = len(body[0])
    if not named + 2 <= width <= len(labels):
        raise InputError(
            f"row {body[0][0].row}: there is no header, and {width} columns do not fit {quote(labels)}; "
            "add a header row that names the agents"
        )
    warn(f"there is no header, so the columns were read as {', '.join(labels[:width])}")
    return [cell._replace(text=label) for cell, label in zip(body[0], labels, strict=False)]
