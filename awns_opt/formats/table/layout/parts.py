"""Finding the table in a grid: where it starts, which way it runs, and where it ends."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress
from typing import TypeVar

from awns_opt.core.errors import quote
from awns_opt.core.inputs.arguments import MAX_ITEMS
from awns_opt.formats.open_points import guess, refusal
from awns_opt.formats.table.cells.grid import Cell, Grid, count_filled, past_the_limit
from awns_opt.formats.table.cells.spelling import has_numbers, is_number
from awns_opt.formats.table.choices import (
    as_role,
    keep_rows,
    namer,
    skip_rows,
)
from awns_opt.formats.table.hints import Hints, Selection
from awns_opt.formats.table.layout.can_pay import without_can_pay_row
from awns_opt.formats.table.layout.entitlements import EntitlementRows, without_entitlement_row
from awns_opt.formats.table.layout.header import header_row, is_upper_row, joined_header, warn_of_titles
from awns_opt.formats.table.layout.orientation import agents_are_rows
from awns_opt.formats.table.layout.people import without_form_fields
from awns_opt.formats.table.layout.sections import without_sections
from awns_opt.formats.table.omissions import Omissions, label_of
from awns_opt.formats.table.vocabulary import AFTER_TOTAL, Role, role_of

T = TypeVar("T")

# A line that is drawn with characters, as under the header of a Markdown table.
_RULE = re.compile(r":?[-=_]{3,}:?(?:\+-+)*|:-+:?|--+:")
_SKIPPED = "named in --skip"


@dataclass(frozen=True)
class TableParts:
    """A table in its parts, with the items as rows. Cells keep their places in the file.

    Attributes
    ----------
    header, units
        The heading of each column, and the unit that stands below it, if any.
    body
        The items, perhaps with headings and subtotals still among them.
    total, entitlements, can_pay
        A last row that is called the total, and the rows of the agents' entitlements and of their own money.
    skipped
        The rows that the user skips. They may still count in the sheet's own sums.
    sections
        The headings of debts and of assets, which were taken out of the body.
    under_debts
        For each row of the body, whether it stands under a heading of debts.
    """

    header: list[Cell]
    units: list[str]
    body: Grid
    total: list[Cell] | None
    entitlements: EntitlementRows
    can_pay: list[Cell] | None
    skipped: Grid
    under_debts: list[bool]
    sections: list[Cell]


def with_numbers(grid: Grid) -> Grid:
    """The grid without any lines that are drawn with characters. It is refused if it has no amount."""
    grid = grid.without(grid.where_all(_RULE.fullmatch))
    if any(has_numbers(row, 1) for row in grid):
        return grid
    cells = (cell for row in grid[1:] for cell in row[1:])
    if cell := next((cell for cell in cells if any(map(str.isdigit, cell.text))), None):
        finding = f"{cell.place}: {quote(cell.text)} cannot be read as an amount, and nor can any other cell"
        raise refusal(finding, remedy="write the amounts in digits, such as 1500.50")
    if len(grid.columns) == 1:
        remedy = "put a comma, a tab or two spaces between the name of each item and its values"
        raise refusal("there is only one column", remedy=remedy)
    remedy = "write what each item is worth to each person, in digits"
    if cell := next((cell for row in grid[1:] for cell in row[1:] if cell.text), None):
        raise refusal(
            f"{cell.place}: {quote(cell.text)} is not a number, and nor is any other cell", remedy=remedy
        )
    raise refusal(f"there are no numbers under row {grid[0][0].row}", remedy=remedy)


def find_table(grid: Grid, hints: Hints, omissions: Omissions) -> TableParts:
    """The table within a grid. What surrounds it is recorded in `omissions`."""
    first = header_row(grid, hints)
    has_header = first is not None
    if first is None:
        first = next((index for index, row in enumerate(grid) if count_filled(row) > 1), 0)
    upper = None
    if has_header and first > 0 and is_upper_row(grid[first - 1], grid[first]):
        upper = grid[first - 1]
    end = first + _length_without_footer(grid[first:], hints.keep)

    kept_titles, titles = _split(grid[:first], hints.keep)
    omissions.leave_rows([label_of(row) for row in titles if row != upper], "above the header")
    warn_of_titles(_unselected(titles, hints.skip))
    _leave_footer(grid[end:], hints, omissions)

    rows = grid[first : first + 1] + kept_titles + grid[first + 1 : end]
    is_used = [any(column.texts) for column in rows.columns]
    rows = Grid(_where(rows.columns, is_used))
    if upper:
        upper = _where(upper, is_used)

    form = without_form_fields(rows, hints, omissions) if has_header and not hints.is_one_persons else None
    if form or _needs_transposing(rows, hints, has_header=has_header):
        rows = form or rows
        omissions.transposed = namer().transposed = True
        items_are_named = has_header
        has_header = not is_number(rows[-1][0].text)
        rows = _transposed(rows, label_corner=has_header and items_are_named)
        upper = None
    if has_header:
        header, units, body = joined_header(upper, rows[0], rows[1:])
    else:
        header = _assumed_header(rows, hints)
        units = [""] * len(header)
        body = rows
    namer().headings = header
    return _parts(header, units, body, hints, omissions)


def _parts(
    header: list[Cell], units: list[str], body: Grid, hints: Hints, omissions: Omissions
) -> TableParts:
    """Take out of the body what the user skips, the rows of terms, the total and the headings of sections."""
    last = body[-1] if body else header
    is_read = [not hints.skip.has([top], (top, bottom)) for top, bottom in zip(header, last, strict=True)]
    for heading, read in zip(header, is_read, strict=True):
        if not read:
            omissions.leave_column(heading, _SKIPPED)
    skipped, body = _split(body, hints.skip)
    omissions.leave_items([*map(label_of, skipped)], _SKIPPED)
    hints.keep.rows_in(skipped)  # Such a row is still in the table, so --keep is not wrong to name it.
    if not any(is_read):
        raise refusal("--skip leaves no column", remedy="name fewer")
    header = _where(header, is_read)
    units = _where(units, is_read)
    skipped = Grid(_where(skipped.columns, is_read))
    body = Grid(_where(body.columns, is_read))

    body, entitlements = without_entitlement_row(body, hints.keep)
    body, can_pay = without_can_pay_row(body, hints.keep)
    total = None
    if body and _is_total(body[-1]) and not hints.keep.has_row(body[-1]):
        total = body[-1]
        body = body[:-1]
    body, under_debts, sections = without_sections(body, hints.keep)
    omissions.leave_items(sections, "a heading")
    if not body:
        raise refusal(
            f"there are no items under the header in row {header[0].row}", remedy="add a row for each"
        )
    # One more row may yet turn out to be a total.
    if len(body) > MAX_ITEMS + 1:
        raise past_the_limit(f"there are more than {MAX_ITEMS:,} items")
    return TableParts(header, units, body, total, entitlements, can_pay, skipped, under_debts, sections)


def _split(rows: Grid, selection: Selection) -> tuple[Grid, Grid]:
    """The rows that the selection names, and the others."""
    named = selection.rows_in(rows)
    return rows.at(named), rows.without(named)


def _unselected(rows: Grid, selection: Selection) -> Grid:
    return rows.without(selection.rows_in(rows))


def _where(entries: Sequence[T], is_chosen: Sequence[bool]) -> list[T]:
    return list(compress(entries, is_chosen))


def _needs_transposing(rows: Grid, hints: Hints, *, has_header: bool) -> bool:
    """Whether the agents are the rows. What the user says, or shows by naming a heading, goes first."""
    if hints.rows is not None:
        return hints.rows == "agents"
    if hints.is_one_persons or any(map(hints.is_heading, rows[0][1:])):
        return False
    if hints.columns and any(map(hints.is_heading, rows.columns[0][1:])):
        return True
    return agents_are_rows(rows, has_header=has_header)


def _transposed(grid: Grid, *, label_corner: bool) -> Grid:
    """The columns as rows. With `label_corner` the first cell says `item`, since it then heads the items."""
    rows = [list(column) for column in grid.columns]
    if label_corner:
        rows[0][0] = rows[0][0]._replace(text="item")
    return Grid.of(rows)


def _length_without_footer(rows: Grid, keep: Selection) -> int:
    """The number of rows before any remarks, which follow a total, or a blank row after the last numbers."""
    end = len(rows)
    while end > 1 and not has_numbers(rows[end - 1], 1) and count_filled(rows[end - 1]) <= 2:
        end -= 1
    # Words that follow with no gap may be items that have no values yet.
    while end < len(rows) and rows[end][0].row == rows[end - 1][0].row + 1 and not _is_total(rows[end - 1]):
        end += 1
    # Rows such as "Points left" have numbers, but are remarks if a total stands before them.
    total_end = end
    while total_end > 1 and AFTER_TOTAL.match(label_of(rows[total_end - 1]).text):
        total_end -= 1
    if _is_total(rows[total_end - 1]):
        end = total_end
    kept = [index for index in range(end, len(rows)) if keep.has_row(rows[index])]
    return kept[-1] + 1 if kept else end


def _leave_footer(rows: Grid, hints: Hints, omissions: Omissions) -> None:
    omissions.leave_rows([*map(label_of, rows)], "a remark below the table")
    if remarks := _unselected(rows, hints.skip):
        numbered = [label_of(row) for row in remarks if has_numbers(row, 1)]
        among = f", among them {omissions.items(numbered)}" if numbered else ""
        guess(
            f"row {remarks[0][0].row} and any after it were taken for remarks, and not read{among}",
            "Do these rows hold items?",
            skip_rows([row[0] for row in remarks]),
            keep_rows([row[0] for row in remarks]) if numbered else None,
        )


def _is_total(row: Sequence[Cell]) -> bool:
    return role_of(label_of(row).text) is Role.TOTAL


def _assumed_header(body: Grid, hints: Hints) -> list[Cell]:
    """The header of a table that has none: the item if there are names, two agents, price and cost."""
    required = ["Value"] if hints.is_one_persons else ["Agent 1", "Agent 2"]
    if not any(is_number(row[0].text) for row in body[:2]):
        required.insert(0, "item")
    labels = [*required, "price", "cost"]
    read = [
        cell for cell, last in zip(body[0], body[-1], strict=True) if not hints.skip.has([], (cell, last))
    ]
    if not len(required) <= len(read) <= len(labels):
        raise refusal(
            f"row {body[0][0].row}: there is no header, and {len(read)} columns do not fit {quote(labels)}",
            remedy="add a header row that names the agents",
        )
    names = dict(zip(read, labels, strict=False))
    if "agent" not in hints.columns:
        values = [
            cell._replace(text="") for cell in read if names[cell] in required and names[cell] != "item"
        ]
        guess(
            f"there is no header, so the columns were read as {', '.join(labels[: len(read)])}",
            "Are the columns in that order?",
            as_role("agent", *values, label="confirm that"),
            is_basic=True,
            remedy="add a header row that names the agents",
        )
    return [Cell(names.get(cell, ""), cell.row, cell.column) for cell in body[0]]
