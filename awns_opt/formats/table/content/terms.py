"""Turning a table's marked rows into debts, cash and assignments."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import compress, count
from typing import NamedTuple, TypeVar

from awns_opt.core.display.items import percent
from awns_opt.core.errors import InputError, quote
from awns_opt.core.inputs.estate_terms import EstateTerms
from awns_opt.core.numbers import Exact, brief
from awns_opt.formats.open_points import guess, refusal
from awns_opt.formats.table.cells.grid import Cell
from awns_opt.formats.table.cells.shapes import ShapeIndex, rows_below_zero
from awns_opt.formats.table.cells.spelling import spelling_of
from awns_opt.formats.table.choices import (
    keep_items,
    skip_items,
)
from awns_opt.formats.table.columns.column import Column, Columns
from awns_opt.formats.table.columns.kinds import ItemKind, sounds_like
from awns_opt.formats.table.content.amounts import Values
from awns_opt.formats.table.totals.item_rows import ItemRows
from awns_opt.formats.valuations import CashRow, Valuations

T = TypeVar("T")

_READ_AS = {
    ItemKind.DEBT: (
        "was read as an asset",
        "Is it something that is owned, and not owed?",
        "if it is a debt, give it a minus sign, or write debt in a column headed Type",
    ),
    ItemKind.CASH: (
        "was read as one indivisible item",
        "Must it go whole to one of the two?",
        "if it can be shared, write cash in a column headed Type",
    ),
}


class _Item(NamedTuple):
    """A row that may be more than a plain good, with all that the table says of it.

    `label` is the cell that names it. `in_money` says that its values have a currency, unlike the other
    rows'. It `is_confirmed` if `--keep` names it.
    """

    name: str
    label: Cell
    values: tuple[Exact, ...]
    price: Exact
    kind: ItemKind
    description: str
    assigned: Cell | None
    in_money: bool
    is_confirmed: bool

    @property
    def place(self) -> str:
        return f"row {self.label.row}: {quote(self.name)}"

    def refusal(self, finding: str, remedy: str) -> InputError:
        question = f"What is {quote(self.name)}?"
        return refusal(f"{self.place} {finding}", question, skip_items([self.label]), remedy=remedy)


def with_terms(
    valuations: Valuations,
    rows: ItemRows,
    assigned: Sequence[Cell | None],
    in_money: Sequence[bool],
    agent_called: Callable[[Cell], str],
) -> Valuations:
    """The valuations with their assignments, and with the cash that can be shared taken out of the items.

    Debts already have their signs. `assigned` and `in_money` have an entry for each row.
    """
    columns, labels = rows.columns, rows.columns.labels
    items = {
        index: _Item(
            name=valuations.items[index],
            label=labels[index],
            values=tuple(values[index] for values in valuations.values),
            price=valuations.prices[index] if valuations.prices else 0,
            kind=columns.kinds[index],
            description=columns.descriptions[index],
            assigned=assigned[index],
            in_money=in_money[index],
            is_confirmed=index in rows.confirmed,
        )
        for index in _special_rows(columns, valuations.values, assigned)
    }
    for item in items.values():
        if item.kind is ItemKind.DEBT and item.price:
            raise item.refusal(
                "is a debt, so it cannot be sold", "give its amount as its values, with no price"
            )
    estate = valuations.estate
    _warn_of_unmarked([item for item in items.values() if item.name not in estate.separate], estate)
    cash: dict[int, CashRow] = {}
    for index, item in items.items():
        is_cash = item.kind is ItemKind.CASH and item.name not in estate.separate
        if is_cash and (amount := _shared_cash(item)) is not None:
            cash[index] = _after_tax(amount, item, estate)
    gone = {row.name for row in cash.values()}
    if len(cash) == len(valuations.items):
        raise refusal("every row is cash, so there is no item to divide", remedy="add the items")

    def without_cash(column: tuple[T, ...]) -> tuple[T, ...]:
        return tuple(entry for index, entry in enumerate(column) if index not in cash) if cash else column

    return replace(
        valuations,
        items=without_cash(valuations.items),
        values=tuple(map(without_cash, valuations.values)),
        prices=valuations.prices and without_cash(valuations.prices),
        costs=valuations.costs and without_cash(valuations.costs),
        cash=sum(amount.money for amount in cash.values()),
        cash_in_points=sum(amount.points for amount in cash.values()),
        cash_rows=tuple(cash.values()),
        estate=replace(
            estate,
            tax={item: rate for item, rate in estate.tax.items() if item not in gone},
            must_sell=tuple(item for item in estate.must_sell if item not in gone),
            divisible={item: parts for item, parts in estate.divisible.items() if item not in gone},
        ),
        assigned=tuple((item.name, agent_called(item.assigned)) for item in items.values() if item.assigned),
    )


def debts_in(column: Column, items: Sequence[str], owed: Sequence[Exact]) -> dict[str, tuple[str, Exact]]:
    """For each item with an amount in a column of debts, a new item such as `House (Mortgage)`."""
    heading = column.heading.name or "debt"
    return {
        item: (f"{item} ({heading})", -amount) for item, amount in zip(items, owed, strict=True) if amount
    }


def with_debts(valuations: Valuations, debts: Mapping[str, Exact]) -> Valuations:
    """The valuations with these further items."""
    prices, costs = valuations.prices, valuations.costs
    if prices:
        prices += (0,) * len(debts)
        costs = costs or (1,) * len(valuations.items)
    if costs:
        costs += (math.inf,) * len(debts)
    return replace(
        valuations,
        items=(*valuations.items, *debts),
        values=tuple((*values, *debts.values()) for values in valuations.values),
        prices=prices,
        costs=costs,
    )


def cash_in_money(columns: Columns) -> list[bool]:
    """For each row, whether it is cash with a currency among values that have none."""
    nowhere = [False] * len(columns.kinds)
    if ItemKind.CASH not in columns.kinds:
        return nowhere
    rows = zip(*(column.cells.texts for column in columns.agents), strict=True)
    with_unit = [any(map(_has_unit, row)) for row in rows]
    only_cash = all(kind is ItemKind.CASH for kind in compress(columns.kinds, with_unit))
    return with_unit if only_cash else nowhere


def _has_unit(text: str) -> bool:
    spelling = spelling_of(text)
    return bool(spelling and spelling.unit)


def _special_rows(columns: Columns, values: Values, assigned: Sequence[Cell | None]) -> list[int]:
    """The indices of the rows that are debts, cash or assigned, or sound like a debt or cash."""
    rows = columns.debt_and_cash_rows | rows_below_zero(values)
    rows.update(compress(count(), assigned))
    for shapes in (columns.labels.shapes, ShapeIndex(columns.descriptions)):
        rows.update(
            shapes.where(lambda text: sounds_like(text, ItemKind.DEBT) or sounds_like(text, ItemKind.CASH))
        )
    return sorted(rows)


def _shared_cash(item: _Item) -> CashRow | None:
    """The amount of a row that is marked as cash, or None if it stays an item."""
    values = set(item.values) - {0}
    if min(item.values) < 0:
        raise item.refusal("is cash, but negative", "mark it as a debt")
    if item.assigned:
        if 0 in item.values or item.in_money:
            raise item.refusal("is assigned cash", "give it a value for each agent, like an item")
        return None
    if len(values) > 1:
        finding = "has different values, so it was read as one indivisible item"
        _warn_of_first([item], finding, "Can it be shared?", "give one amount to share it")
        return None
    if item.price:
        if values - {item.price}:
            finding = f"was read as cash of {brief(item.price)}, its price, and not as its values"
            _warn_of_first([item], finding, "Is that its amount?")
        return CashRow(item.name, money=item.price)
    amount = max(values, default=0)
    return CashRow(item.name, money=amount) if item.in_money else CashRow(item.name, points=amount)


def _after_tax(cash: CashRow, item: _Item, estate: EstateTerms) -> CashRow:
    if any(item.name in group for group in estate.together):
        raise item.refusal("is cash, which is shared, so it cannot go with another row", "mark it otherwise")
    if not (rate := estate.tax.get(item.name)):
        return cash
    return CashRow(
        f"{cash.name}, after tax of {percent(rate)}", (1 - rate) * cash.money, (1 - rate) * cash.points
    )


def _warn_of_unmarked(items: Sequence[_Item], estate: EstateTerms) -> None:
    """Warn of values of both signs, and of goods that sound like debts or cash."""
    _warn_of_first(
        [item for item in items if min(item.values) < 0 < max(item.values) and not item.assigned],
        "is worth less than 0 to one agent and more to another, so it goes to the one who wants it",
        "Is it a burden to only one of them?",
    )
    goods = [
        item for item in items if item.kind is ItemKind.GOOD and min(item.values) >= 0 and any(item.values)
    ]
    # Cash that is assigned, or valued differently, or can be sold at its value, needs no mark.
    better_shared = [
        item
        for item in goods
        if not item.assigned
        and len({*item.values}) == 1
        and item.price not in item.values
        and item.name not in estate.divisible
    ]
    for kind, among in ((ItemKind.DEBT, goods), (ItemKind.CASH, better_shared)):
        _warn_of_first(
            [item for item in among if sounds_like(f"{item.name}; {item.description}", kind)],
            *_READ_AS[kind],
        )


def _warn_of_first(items: Sequence[_Item], finding: str, question: str, remedy: str = "") -> None:
    if items := [item for item in items if not item.is_confirmed]:
        more = f" (also {len(items) - 1} more)" if len(items) > 1 else ""
        confirming = keep_items([item.label for item in items], "confirm that")
        guess(f"{items[0].place} {finding}{more}", question, confirming, remedy=remedy)
