"""Reading the names and numbers of a table whose columns are known."""

import math

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.core.numbers import Exact
from awns_opt.formats.table.columns import Column, assign_columns
from awns_opt.formats.table.grid import Grid
from awns_opt.formats.table.layout import find_table
from awns_opt.formats.table.spelling import NumberReader, is_number
from awns_opt.formats.table.totals import check_item_name, check_total, unmarked_total
from awns_opt.formats.table.units import Units, check_units
from awns_opt.formats.table.words import BLANK, NO, NOT_FOR_SALE, YES, Role, role_of
from awns_opt.formats.valuations import Valuations, numbered


def read_table(grid: Grid, *, decimal: str | None, rows: str | None, comma_separated: bool) -> Valuations:
    table = find_table(grid, rows)
    columns = assign_columns(table)
    numeric = [*columns.agents, *filter(None, (columns.price, columns.cost))]
    cells = (cell for column in numeric for cell in (*column.cells, column.total) if cell)
    reader = NumberReader(cells, decimal, comma_separated=comma_separated)
    if table.total is None and (row := unmarked_total(columns, reader)) is not None:
        columns = columns.with_total(row)
    items = _names(columns.names) if columns.names else numbered("item", len(table.body))
    price, cost = (_units(column) if column else None for column in (columns.price, columns.cost))
    check_units([_units(column) for column in columns.agents], price, cost)

    values = tuple(
        tuple(value or 0 for value in _numbers(column, reader, "value", "counts as 0"))
        for column in columns.agents
    )
    prices = _numbers(columns.price, reader, "price", "means not for sale") if columns.price else None
    costs = _numbers(columns.cost, reader, "cost", "counts as 0") if columns.cost else None
    kept = [each is None for each in prices or [0] * len(items)]
    if columns.saleable:
        kept = [a or b for a, b in zip(kept, _refused_sales(columns.saleable), strict=True)]
    charges: tuple[Exact | float, ...] | None = None
    if costs is not None or any(kept):
        terms = zip(costs or [1] * len(items), kept, strict=True)
        charges = tuple(math.inf if charge is None or never else charge for charge, never in terms)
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
        check_item_name(cell)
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
        if BLANK.fullmatch(cell.text):
            blanks.append(cell)
            numbers.append(None if kind == "price" else 0)
        elif kind != "value" and cell.text.casefold() in NOT_FOR_SALE:
            numbers.append(None)
        elif kind == "cost" and cell.text.casefold() == "free":
            numbers.append(0)
        else:
            numbers.append(reader.read(cell, f"{column.describe(cell)}: the {kind}"))
    if blanks:
        more = f", here and in {len(blanks) - 1} more" if len(blanks) > 1 else ""
        warn(f"{column.describe(blanks[0])}: a blank {kind} {blank_means}{more}")
    # A row that only states the points to share out has 0 under price and cost.
    if column.total and is_number(column.total.text) and (kind == "value" or column.total.text != "0"):
        check_total(column, column.total, reader, [number for number in numbers if number])
    return numbers


def _refused_sales(column: Column) -> list[bool]:
    for cell in column.cells:
        if cell.text.casefold() not in YES | NO:
            raise InputError(f"{column.describe(cell)}: expected yes or no, not {quote(cell.text)}")
    return [cell.text.casefold() in NO for cell in column.cells]


def _units(column: Column) -> Units:
    return Units(column.heading, column.unit, column.cells)
