"""Reading the names and numbers of a table whose columns are known."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.core.numbers import Exact, brief
from awns_opt.formats.table.columns import Column, Columns, assign_columns
from awns_opt.formats.table.grid import Cell, Grid
from awns_opt.formats.table.layout import find_table
from awns_opt.formats.table.spelling import NumberReader, is_number, spelling_of
from awns_opt.formats.table.words import DASHES, NOT_FOR_SALE, Role, role_of
from awns_opt.formats.valuations import Valuations, bounded_sum, numbered


def read_table(grid: Grid, *, decimal: str | None, rows: str | None, comma_separated: bool) -> Valuations:
    table = find_table(grid, rows)
    columns = assign_columns(table)
    if columns.names and table.total is None and len(table.body) > 1 and not columns.names.cells[-1].text:
        # A closing row with no name can only be a total, and is checked as one.
        columns = assign_columns(replace(table, body=table.body[:-1], total=table.body[-1]))
    numeric = [*columns.agents, *filter(None, (columns.price, columns.cost))]
    cells = (cell for column in numeric for cell in (*column.cells, column.total) if cell)
    reader = NumberReader(cells, decimal, comma_separated=comma_separated)
    items = _names(columns.names) if columns.names else numbered("item", len(table.body))
    _check_units(columns)

    values = tuple(
        tuple(value or 0 for value in _numbers(column, reader, "value", "counts as 0"))
        for column in columns.agents
    )
    prices = _numbers(columns.price, reader, "price", "means not for sale") if columns.price else None
    costs = _numbers(columns.cost, reader, "cost", "counts as 0") if columns.cost else None
    charges: tuple[Exact | float, ...] | None = None
    if costs is not None or (prices is not None and None in prices):
        terms = zip(costs or [1] * len(items), prices or [0] * len(items), strict=True)
        charges = tuple(math.inf if cost is None or price is None else cost for cost, price in terms)
    return Valuations(
        agents=tuple(column.heading.name for column in columns.agents),
        items=items,
        values=values,
        prices=None if prices is None else tuple(price or 0 for price in prices),
        costs=charges,
    )


def _names(column: Column) -> tuple[str, ...]:
    taken, names, copies = {cell.name for cell in column.cells}, [], dict[str, int]()
    for cell in column.cells:
        name, role = cell.name, role_of(cell.text)
        if not name:
            raise InputError(f"{cell.place}: the item has no name")
        if role is Role.TOTAL:
            raise InputError(
                f"{cell.place}: a total must be the last row; if {quote(name)} is an item, rename it"
            )
        if role is Role.BUDGET:
            raise InputError(
                f"{cell.place}: give the budget with --budget; if {quote(name)} is an item, rename it"
            )
        if name in copies:
            first_repeat = copies[name] == 1
            while name in taken:
                copies[cell.name] += 1
                name = f"{cell.name} ({copies[cell.name]})"
            taken.add(name)
            if first_repeat:
                warn(f"{cell.place}: {quote(cell.name)} is repeated; it is kept apart as {quote(name)}")
        copies.setdefault(cell.name, 1)
        names.append(name)
    return tuple(names)


def _numbers(column: Column, reader: NumberReader, kind: str, blank_means: str) -> list[Exact | None]:
    """None marks an item that is not for sale."""
    numbers: list[Exact | None] = []
    blanks = []
    for cell in column.cells:
        if not cell.text or cell.text in DASHES:
            blanks.append(cell)
            numbers.append(None if kind == "price" else 0)
        elif kind != "value" and cell.text.casefold() in NOT_FOR_SALE:
            numbers.append(None)
        else:
            numbers.append(reader.read(cell, f"{column.describe(cell)}: the {kind}"))
    if blanks:
        more = f", here and in {len(blanks) - 1} more" if len(blanks) > 1 else ""
        warn(f"{column.describe(blanks[0])}: a blank {kind} {blank_means}{more}")
    if column.total and is_number(column.total.text):
        _check_total(column, column.total, reader, [number for number in numbers if number])
    return numbers


def _check_total(column: Column, cell: Cell, reader: NumberReader, numbers: Sequence[Exact]) -> None:
    stated, actual = reader.read(cell, f"{column.describe(cell)}: the total"), bounded_sum(numbers)
    if stated == actual:
        return
    message = (
        f"{column.describe(cell)}: this row was taken for the total, "
        f"but it says {brief(stated)} and the items add up to {brief(actual)}"
    )
    # A sheet that shows 33.33 three times still shows the total 100.
    places = max(
        (len(str(number.denominator - 1)) for number in numbers if number.denominator > 1), default=0
    )
    if not places or abs(Fraction(stated - actual)) > Fraction(len(numbers), 2 * 10**places):
        raise InputError(message)
    warn(message)


def _check_units(columns: Columns) -> None:
    """Signs are dropped, which is only safe where they all say the same."""

    def units(column: Column) -> dict[str, Cell]:
        spellings = ((spelling_of(cell.text), cell) for cell in reversed(column.cells))
        return {
            spelling.unit: cell
            for spelling, cell in spellings
            # A bare 30 among percentages is 30%, but a bare 0.3 may be either.
            if spelling and (spelling.unit or spelling.digits.startswith(("0.", "0,", ".")))
        }

    found = [(column, units(column)) for column in (*columns.agents, columns.price, columns.cost) if column]
    in_percent = any("%" in signs for _, signs in found[: len(columns.agents)])
    currency = None
    for column, signs in found:
        if "%" in signs and len(signs) > 1:
            raise InputError(
                f"{column.describe(signs['%'])}: the column mixes percentages with other numbers"
            )
        if "%" in signs and not in_percent:
            raise InputError(f"{column.describe(signs['%'])}: a percentage of what? Write the amount itself")
        # Costs are compared only with the budget, so they may have a currency of their own.
        currency = None if column is columns.cost else currency
        for sign in sorted(signs.keys() - {"", "%"}):
            if currency not in (None, sign):
                raise InputError(
                    f"{column.describe(signs[sign])}: the currencies {currency} and {sign} are mixed"
                )
            currency = sign
