"""Whether a table has its agents in the rows."""

import math
from collections.abc import Iterable

from awns_opt.core.errors import quote
from awns_opt.formats.open_points import Choice, guess, refusal
from awns_opt.formats.table.cells.grid import Cell, Grid
from awns_opt.formats.table.cells.spelling import is_number, spelling_of
from awns_opt.formats.table.vocabulary import Role, role_of

_MOST_AGENTS = 30
_QUESTION = "Is each row an item, or a person?"
_AS_ITEMS = Choice("read each row as an item", {"rows": "items"})
_AS_AGENTS = Choice("read each row as a person", {"rows": "agents"})


def agents_are_rows(grid: Grid, *, has_header: bool) -> bool:
    """Judge by the labels of the rows and columns, and where they say nothing, by the sums."""
    header = grid[0] if has_header else []
    body = grid[1:] if has_header else grid
    column_roles = [role_of(cell.text) for cell in header]
    corner = column_roles[0] if column_roles else None
    if Role.PRICE in column_roles or Role.COST in column_roles:
        return False
    if corner is Role.AGENT_NAME:
        return True
    if not 2 <= len(body) <= _MOST_AGENTS:
        return False
    rows = [*body]
    row_roles = [role_of(row[0].text) for row in rows]
    if Role.PRICE in row_roles and Role.COST in row_roles:
        return True

    # Agents share out the same number of points, which tells rows from columns.
    value_columns = [
        column
        for column in range(len(rows[0]))
        if (not column_roles or column_roles[column] is None)
        and any(is_number(row[column].text) for row in rows)
    ]
    numbers = [[_rough_number(row[column]) for column in value_columns] for row in rows]
    rows_agree = _have_equal_sums(row for row, role in zip(numbers, row_roles, strict=True) if role is None)
    columns_agree = _have_equal_sums(list(zip(*numbers, strict=True))[:2])
    if Role.PRICE in row_roles:
        if rows_agree == columns_agree:
            label = rows[row_roles.index(Role.PRICE)][0]
            finding = f"{label.place}: {quote(label.text)} could be an item or the row of prices"
            raise refusal(finding, _QUESTION, _AS_ITEMS, _AS_AGENTS)
        return rows_agree
    if columns_agree:
        return False

    width = len(value_columns)
    # Without a header, four columns may be two agents, a price and a cost.
    usual_width = 2 if has_header else 4
    two_long_rows = len(rows) == 2 and width > usual_width and corner is not Role.ITEM
    fewest_items = 2 if has_header and corner is not Role.ITEM else 3
    if two_long_rows or (rows_agree and width >= fewest_items):
        guess(
            "the rows were read as the agents and the columns as the items",
            _QUESTION,
            _AS_AGENTS,
            _AS_ITEMS,
            is_basic=True,
        )
        return True
    return False


def _have_equal_sums(lists: Iterable[Iterable[float]]) -> bool:
    totals = [*map(sum, lists)]
    return len(totals) > 1 and all(math.isclose(total, totals[0]) for total in totals)


def _rough_number(cell: Cell) -> float:
    """A cell's number before the decimal mark is known: 0 for words, and NaN if it is too intricate."""
    spelling = spelling_of(cell.text)
    if not spelling:
        return 0
    try:
        size = float(spelling.digits.replace(",", "."))
    except ValueError:
        return math.nan
    return -size if spelling.negative else size
