"""Reading the names and numbers of a table whose columns are known."""

import math
from collections.abc import Sequence

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.core.numbers import Exact
from awns_opt.formats.table.columns import Column, Columns, assign_columns
from awns_opt.formats.table.grid import Cell, Grid
from awns_opt.formats.table.layout import find_table
from awns_opt.formats.table.marks import Kind, may_be_a_name, promised_names
from awns_opt.formats.table.shares import names_and_shares
from awns_opt.formats.table.spelling import NumberReader, is_number, spelling_of
from awns_opt.formats.table.stated_terms import Mark, with_marks
from awns_opt.formats.table.totals import check_item_name, check_total, unmarked_total
from awns_opt.formats.table.units import Units, check_units
from awns_opt.formats.table.words import BLANK, NO, NOT_FOR_SALE, YES, Role, role_of
from awns_opt.formats.valuations import Valuations, bounded_sum, numbered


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

    kinds = columns.kinds
    distinct = {column: _values(column, reader, kinds) for column in dict.fromkeys(columns.agents)}
    values = tuple(distinct[column] for column in columns.agents)
    owed = [min(row) < 0 >= max(row) for row in zip(*values, strict=True)]
    # A debt or cash is never sold, so its price and cost may be blank.
    unsold = [debt or kind is not Kind.GOOD for debt, kind in zip(owed, kinds, strict=True)]
    if columns.price in distinct:
        prices: list[Exact | None] | None = [max(value, 0) for value in values[0]]
    else:
        prices = _prices(columns.price, reader, owed, unsold) if columns.price else None
    costs = _numbers(columns.cost, reader, "cost", "counts as 0", unsold) if columns.cost else None
    kept = [each is None for each in prices or [0] * len(items)]
    if columns.saleable:
        kept = [a or b for a, b in zip(kept, _refused_sales(columns.saleable, unsold), strict=True)]
    charges: tuple[Exact | float, ...] | None = None
    if costs is not None or any(kept):
        terms = zip(costs or [1] * len(items), kept, strict=True)
        charges = tuple(math.inf if charge is None or never else charge for charge, never in terms)
    promised = promised_names(columns.owners.cells) if columns.owners else [None] * len(items)
    agents, shares = _agents(columns, promised)
    read = Valuations(
        agents=agents,
        items=items,
        values=values,
        prices=None if prices is None else tuple(price or 0 for price in prices),
        costs=charges,
        entitlements=shares,
        costs_are_given=costs is not None,
        costs_are_money=bool(cost and cost.signs),
    )
    rows_of = (cell.row for cell in columns.agents[0].cells)
    marks = zip(rows_of, kinds, columns.descriptions, promised, _cash_in_money(columns), strict=True)
    return with_marks(read, [Mark(*each) for each in marks])


def _cash_in_money(columns: Columns) -> list[bool]:
    """For each row, whether it is cash with a currency among values that have none."""
    if Kind.CASH not in columns.kinds:
        return [False] * len(columns.kinds)
    lines = zip(*(column.cells for column in columns.agents), strict=True)
    signed = [any((found := spelling_of(cell.text)) and found.unit for cell in line) for line in lines]
    others = any(sign and kind is not Kind.CASH for sign, kind in zip(signed, columns.kinds, strict=True))
    return [sign and not others for sign in signed]


def _agents(
    columns: Columns, promised: Sequence[Cell | None]
) -> tuple[tuple[str, ...], tuple[Exact, ...] | None]:
    if not columns.are_agreed:
        return names_and_shares(
            [each.heading for each in columns.agents], [each.share for each in columns.agents]
        )
    if share := columns.agents[0].share:
        raise InputError(
            f"row {share.row}: one column of values has no place for two shares; use --entitlements"
        )
    # Nothing else names the two.
    named = {cell.name.casefold(): cell.name for cell in promised if cell and may_be_a_name(cell.name)}
    spare = [name for name in numbered("Agent", 2) if name.casefold() not in named]
    if all(name in ("agent 1", "agent 2") for name in named):
        return numbered("Agent", 2), None
    names = (*named.values(), *spare[-1:])[:2]
    warn(
        "the agents are named in the order of the assignments: first "
        f"{quote(names[0])}, then {quote(names[1])}"
    )
    return names, None


def _values(column: Column, reader: NumberReader, kinds: Sequence[Kind]) -> tuple[Exact, ...]:
    typed = _numbers(column, reader, "value", "counts as 0", [kind is Kind.CASH for kind in kinds])
    values = [value or 0 for value in typed]
    signed = [
        min(value, -value) if kind is Kind.DEBT else value for value, kind in zip(values, kinds, strict=True)
    ]
    _check_total(column, reader, signed, values)
    return tuple(signed)


def _prices(
    column: Column, reader: NumberReader, owed: Sequence[bool], unsold: Sequence[bool]
) -> list[Exact | None]:
    """A worksheet may repeat a debt, with its sign, in every column. That is no price."""
    prices = _numbers(column, reader, "price", "means not for sale", unsold, negative=owed)
    return [None if price and price < 0 else price for price in prices]


def _check_total(column: Column, reader: NumberReader, *readings: Sequence[Exact]) -> None:
    """The total may be that of any of the readings: a sheet need not subtract the debts that it marks."""
    if column.total and is_number(column.total.text):
        stated = reader.read(column.total, f"{column.describe(column.total)}: the total", signed=True)
        numbers = next((each for each in readings if bounded_sum(each) == stated), readings[0])
        check_total(column, column.total, reader, [number for number in numbers if number])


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


def _numbers(
    column: Column,
    reader: NumberReader,
    kind: str,
    blank_means: str,
    may_be_blank: Sequence[bool],
    negative: Sequence[bool] = (),
) -> list[Exact | None]:
    """None marks an item that is not for sale. Values may be negative, and others in the rows `negative`."""
    numbers: list[Exact | None] = []
    blanks = []
    for row, cell in enumerate(column.cells):
        if BLANK.fullmatch(cell.text):
            blanks += [] if may_be_blank[row] else [cell]
            numbers.append(None if kind == "price" else 0)
        elif kind != "value" and cell.text.casefold() in NOT_FOR_SALE:
            numbers.append(None)
        elif kind == "cost" and cell.text.casefold() == "free":
            numbers.append(0)
        else:
            signed = kind == "value" or bool(negative and negative[row])
            numbers.append(reader.read(cell, f"{column.describe(cell)}: the {kind}", signed=signed))
    if blanks:
        more = f", here and in {len(blanks) - 1} more" if len(blanks) > 1 else ""
        warn(f"{column.describe(blanks[0])}: a blank {kind} {blank_means}{more}")
    # A row that only states the points to share out has 0 under price and cost.
    if kind != "value" and column.total and column.total.text != "0":
        _check_total(column, reader, [number or 0 for number in numbers])
    return numbers


def _refused_sales(column: Column, may_be_blank: Sequence[bool]) -> list[bool]:
    for cell, optional in zip(column.cells, may_be_blank, strict=True):
        if cell.text.casefold() not in YES | NO and (cell.text or not optional):
            raise InputError(f"{column.describe(cell)}: expected yes or no, not {quote(cell.text)}")
    return [cell.text.casefold() in NO for cell in column.cells]


def _units(column: Column) -> Units:
    return Units(column.heading, column.unit, column.cells)
