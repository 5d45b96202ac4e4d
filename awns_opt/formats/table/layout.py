"""Finding the table in a grid: its header, which way it runs, and where it ends."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.formats.table.grid import Cell, Grid
from awns_opt.formats.table.spelling import is_number, spelling_of
from awns_opt.formats.table.words import Role, role_of

ROW_KINDS = ("items", "agents")
_TERMS = (Role.PRICE, Role.COST)
_MOST_TITLES = 100


@dataclass(frozen=True)
class Table:
    """A line of `body` for each item, under `header`. Cells keep their places in the file."""

    header: list[Cell]
    body: Grid
    total: list[Cell] | None


def has_numbers(row: Sequence[Cell], least: int = 2) -> bool:
    return len(list(islice((cell for cell in row if is_number(cell.text)), least))) == least


def find_table(grid: Grid, rows: str | None) -> Table:
    """`rows` says what the rows of the file are, where the user knows."""
    if not any(has_numbers(row, 1) for row in grid):
        raise InputError("found no numbers: a table needs a row for each item and a column for each agent")
    start = _header_row(grid)
    first = (
        start
        if start is not None
        else next(i for i, row in enumerate(grid) if _filled(row) > 1 or i + 1 == len(grid))
    )
    for title in grid[:first]:
        if has_numbers(title, 1):
            warn(f"row {title[0].row} is above the header and was not read; a budget is given with --budget")
    lines = _without_footer(grid[first:])
    kept = [any(line[column].text for line in lines) for column in range(len(lines[0]))]
    lines = [[cell for cell, keep in zip(line, kept, strict=True) if keep] for line in lines]

    has_header = start is not None
    if rows == "agents" or (rows is None and _agents_are_rows(lines, has_header=has_header)):
        has_header = not is_number(lines[-1][0].text)
        lines = [list(column) for column in zip(*lines, strict=True)]
        if has_header and start is not None:
            lines[0][0] = lines[0][0]._replace(text="item")
    header, body = (lines[0], lines[1:]) if has_header else (_assumed_header(lines), lines)
    if has_header and body and not body[0][0].text and not has_numbers(body[0], 1):
        body = body[1:]  # a second line of the header, with units
    total = body.pop() if body and _is_total(body[-1]) else None
    if not body:
        raise InputError(f"there are no items under the header in row {header[0].row}")
    return Table(header, body, total)


def _filled(row: Sequence[Cell]) -> int:
    return sum(bool(cell.text) for cell in row)


def _header_row(grid: Grid) -> int | None:
    """Of the rows above the first numbers, the one most like a header."""
    scores: dict[int, tuple[bool, int, int]] = {}
    for index, row in enumerate(grid[:_MOST_TITLES]):
        roles = [role_of(cell.text) for cell in row]
        corner = next(role for role, cell in zip(roles, row, strict=True) if cell.text)
        # Agents or items may be numbered, as in "item,1,2".
        labelled = corner in (Role.ITEM, Role.AGENT_NAME) and not scores
        if (_filled(row) > 1 and not has_numbers(row, 1)) or (labelled and _counts_up(row[1:3])):
            scores[index] = (_filled(row) > 2, sum(role is not None for role in roles), _filled(row))
        elif has_numbers(row):
            break
    return max(scores, key=scores.__getitem__, default=None)


def _counts_up(cells: Sequence[Cell]) -> bool:
    return [cell.text for cell in cells] in (["0", "1"], ["1", "2"])


def _without_footer(lines: Grid) -> Grid:
    """Drop the remarks that follow the last numbers after a blank row or a total."""
    end = (
        max(
            (index for index, line in enumerate(lines) if has_numbers(line, 1) or _filled(line) > 2),
            default=0,
        )
        + 1
    )
    while (
        end < len(lines) and lines[end][0].row == lines[end - 1][0].row + 1 and not _is_total(lines[end - 1])
    ):
        end += 1
    if end < len(lines):
        warn(f"row {lines[end][0].row} and any after it hold no numbers and were taken for remarks")
    return lines[:end]


def _is_total(line: Sequence[Cell]) -> bool:
    labels = (cell.text for cell in line if cell.text and not is_number(cell.text))
    return role_of(next(labels, "")) is Role.TOTAL


def _agents_are_rows(lines: Grid, *, has_header: bool) -> bool:
    header, body = (lines[0], lines[1:]) if has_header else ([], lines)
    across = [role_of(cell.text) for cell in header]
    if any(role in _TERMS for role in across):
        return False
    if across[:1] == [Role.AGENT_NAME] or any(
        role_of(line[0].text) is Role.PRICE for line in body[:_MOST_TITLES]
    ):
        return True
    if len(body) != 2:
        return False
    columns = [
        (_rough(first), _rough(second))
        for first, second, role in zip(*body, across or [None] * len(body[0]), strict=True)
        if is_number(first.text) and is_number(second.text) and role is None
    ]
    # Agents share out the same number of points, which tells rows from columns.
    rows_agree = math.isclose(sum(first for first, _ in columns), sum(second for _, second in columns))
    columns_agree = len(columns) > 1 and math.isclose(sum(columns[0]), sum(columns[1]))
    too_wide = len(columns) > (2 if has_header else 4) and across[:1] != [Role.ITEM]
    if len(columns) < 3 or columns_agree or not (rows_agree or too_wide):
        return False
    warn("the two rows were read as the agents and the columns as the items; if not, use --rows items")
    return True


def _rough(cell: Cell) -> float:
    spelling = spelling_of(cell.text)
    try:
        return float(spelling.digits.replace(",", ".")) if spelling else math.nan
    except ValueError:
        return math.nan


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
