"""Whether a table has its agents in the rows."""

import math
from collections.abc import Iterable

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.formats.table.cells.grid import Cell, Grid
from awns_opt.formats.table.cells.spelling import is_number, spelling_of
from awns_opt.formats.table.vocabulary import Role, role_of

_MOST_AGENTS = 30


def agents_are_rows(lines: Grid, *, has_header: bool) -> bool:
    header, items = (lines[0], lines[1:]) if has_header else ([], lines)
    across = [role_of(cell.text) for cell in header]
    if Role.PRICE in across or Role.COST in across:
        return False
    if across[:1] == [Role.AGENT_NAME]:
        return True
    if not 2 <= len(items) <= _MOST_AGENTS:
        return False
    body = [*items]
    down = [role_of(line[0].text) for line in body]
    if Role.PRICE in down and Role.COST in down:
        return True

    # Agents share out the same number of points, which tells rows from columns.
    kept = [
        column
        for column in range(len(body[0]))
        if (not across or across[column] is None) and any(is_number(line[column].text) for line in body)
    ]
    numbers = [[_rough(line[column]) for column in kept] for line in body]
    rows_agree = _agree(row for row, role in zip(numbers, down, strict=True) if role is None)
    columns_agree = _agree(list(zip(*numbers, strict=True))[:2])
    if Role.PRICE in down:
        if rows_agree == columns_agree:
            label = body[down.index(Role.PRICE)][0]
            raise InputError(
                f"{label.place}: {quote(label.text)} could be an item or the row of prices; "
                "say what the rows are with --rows items or --rows agents"
            )
        return rows_agree
    of_items = across[:1] == [Role.ITEM]
    too_wide = len(body) == 2 and len(kept) > (2 if has_header else 4) and not of_items
    wide_enough = len(kept) > (1 if has_header and not of_items else 2)
    if columns_agree or not (too_wide or (rows_agree and wide_enough)):
        return False
    warn("the rows were read as the agents and the columns as the items; if not, use --rows items")
    return True


def _agree(lines: Iterable[Iterable[float]]) -> bool:
    totals = [sum(line) for line in lines]
    return len(totals) > 1 and all(math.isclose(total, totals[0]) for total in totals)


def _rough(cell: Cell) -> float:
    spelling = spelling_of(cell.text)
    try:
        return float("-" * spelling.negative + spelling.digits.replace(",", ".")) if spelling else 0
    except ValueError:
        return math.nan
