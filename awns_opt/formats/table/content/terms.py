"""Turning a table's marked rows into debts, cash and assignments."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import compress, count
from typing import NamedTuple, TypeVar

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.core.numbers import Exact, brief
from awns_opt.formats.table.cells.grid import Cell
from awns_opt.formats.table.cells.shapes import ShapeIndex, rows_below_zero
from awns_opt.formats.table.cells.spelling import spelling_of
from awns_opt.formats.table.columns.column import Column, Columns
from awns_opt.formats.table.columns.kinds import ItemKind, sounds_like
from awns_opt.formats.table.content.amounts import Values
from awns_opt.formats.valuations import Valuations, agent_number

T = TypeVar("T")

_HINTS = {
    ItemKind.DEBT: "an asset; if it is a debt, give it a minus sign, or write debt in a column headed Type",
    ItemKind.CASH: "one indivisible item; if it can be shared, write cash in a column headed Type",
}


class RowTerms(NamedTuple):
    """What a row says beside its numbers. `in_money`: its values have a currency, unlike the others'."""

    row: int
    kind: ItemKind
    description: str
    assigned: Cell | None
    in_money: bool


class _Item(NamedTuple):
    name: str
    values: tuple[Exact, ...]
    price: Exact
    mark: RowTerms

    @property
    def place(self) -> str:
        return f"row {self.mark.row}: {quote(self.name)}"


def with_terms(table: Valuations, marks: Mapping[int, RowTerms]) -> Valuations:
    """Debts already have their signs. Cash that can be shared leaves the items. Plain goods need no marks."""
    items = [
        _Item(
            table.items[row],
            tuple(values[row] for values in table.values),
            table.prices[row] if table.prices else 0,
            mark,
        )
        for row, mark in marks.items()
    ]
    if priced := [item for item in items if item.mark.kind is ItemKind.DEBT and item.price]:
        raise InputError(
            f"{priced[0].place} is a debt, so it cannot be sold; give its amount as its values, with no price"
        )
    _warn_of_unmarked(items)
    cash = {
        row: amount
        for row, item in zip(marks, items, strict=True)
        if item.mark.kind is ItemKind.CASH and (amount := _shared_cash(item))
    }
    if len(cash) == len(table.items):
        raise InputError("every row is cash, so there is no item to divide")

    def staying(column: tuple[T, ...]) -> tuple[T, ...]:
        return tuple(entry for row, entry in enumerate(column) if row not in cash) if cash else column

    return replace(
        table,
        items=staying(table.items),
        values=tuple(map(staying, table.values)),
        prices=table.prices and staying(table.prices),
        costs=table.costs and staying(table.costs),
        cash=sum(money for money, _ in cash.values()),
        cash_in_points=sum(points for _, points in cash.values()),
        assigned=tuple(
            (item.name, _agent(table, item.mark.assigned)) for item in items if item.mark.assigned
        ),
    )


def _agent(table: Valuations, cell: Cell) -> str:
    try:
        return table.agents[agent_number(table.agents, cell.name)]
    except InputError as error:
        raise InputError(f"{cell.place}: {error}") from None


def _shared_cash(item: _Item) -> tuple[Exact, Exact] | None:
    """Its amount in the unit of the prices and in that of the values, or None if it stays an item."""
    values = set(item.values) - {0}
    if min(item.values) < 0:
        raise InputError(f"{item.place} is cash, but negative; mark it as a debt")
    if item.mark.assigned:
        if 0 in item.values or item.mark.in_money:
            raise InputError(
                f"{item.place} is assigned cash, so it needs a value for each agent, like an item"
            )
        return None
    if len(values) > 1:
        warn(
            f"{item.place} has different values, so it was read as one indivisible "
            "item; give one amount to share it"
        )
        return None
    if item.price:
        if values - {item.price}:
            warn(f"{item.place} was read as cash of {brief(item.price)}, its price, and not as its values")
        return item.price, 0
    amount = max(values, default=0)
    return (amount, 0) if item.mark.in_money else (0, amount)


def _warn_of_unmarked(items: Sequence[_Item]) -> None:
    def tell(possible_sums: list[_Item], what: str) -> None:
        if possible_sums:
            warn(
                f"{possible_sums[0].place} {what}"
                + f" (also {len(possible_sums) - 1} more)" * (len(possible_sums) > 1)
            )

    tell(
        [item for item in items if min(item.values) < 0 < max(item.values) and not item.mark.assigned],
        "is worth less than 0 to one agent and more to another, so it goes to the one who wants it",
    )
    goods = [
        item for item in items if item.mark.kind is ItemKind.GOOD and min(item.values) >= 0 < max(item.values)
    ]
    # Cash that is promised, or valued differently, or can be sold at its value, needs no mark.
    locked = [
        item
        for item in goods
        if not item.mark.assigned and len({*item.values}) == 1 and item.price not in item.values
    ]
    for kind, among in ((ItemKind.DEBT, goods), (ItemKind.CASH, locked)):
        tell(
            [item for item in among if sounds_like(f"{item.name}; {item.mark.description}", kind)],
            f"was read as {_HINTS[kind]}",
        )


def rows_with_terms(columns: Columns, values: Values, assigned: Sequence[Cell | None]) -> list[int]:
    """The rows that may be more than a plain good."""
    rows = columns.debt_and_cash_rows | rows_below_zero(values)
    for shapes in (columns.labels.shapes, ShapeIndex(columns.descriptions)):
        rows.update(
            shapes.where(lambda text: sounds_like(text, ItemKind.DEBT) or sounds_like(text, ItemKind.CASH))
        )
    return sorted(rows.union(compress(count(), assigned)))


def with_debts(table: Valuations, items: Sequence[str], column: Column, owed: Sequence[Exact]) -> Valuations:
    debts = {
        f"{item} ({column.heading.name or 'debt'})": -amount
        for item, amount in zip(items, owed, strict=True)
        if amount
    }
    charges = table.costs or (table.prices and (1,) * len(table.items))
    return replace(
        table,
        items=(*table.items, *debts),
        values=tuple((*row, *debts.values()) for row in table.values),
        prices=table.prices and (*table.prices, *[0] * len(debts)),
        costs=charges and (*charges, *[math.inf] * len(debts)),
    )


def cash_in_money(columns: Columns) -> list[bool]:
    """For each row, whether it is cash with a currency among values that have none."""
    if ItemKind.CASH not in columns.kinds:
        return [False] * len(columns.kinds)
    lines = zip(*(column.cells for column in columns.agents), strict=True)
    signed = [any((found := spelling_of(cell.text)) and found.unit for cell in line) for line in lines]
    others = any(sign and kind is not ItemKind.CASH for sign, kind in zip(signed, columns.kinds, strict=True))
    return [sign and not others for sign in signed]
