"""Turning a table's marked rows into debts, cash and assignments."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress
from typing import TypeVar

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.core.numbers import Exact, brief
from awns_opt.formats.table.grid import Cell
from awns_opt.formats.table.marks import Kind, sounds_like
from awns_opt.formats.valuations import Valuations, agent_number

T = TypeVar("T")


def with_marks(
    table: Valuations, kinds: Sequence[Kind], promised: Sequence[Cell | None], rows: Sequence[int]
) -> Valuations:
    """Debts already have their signs. Cash that nobody is promised leaves the items."""
    assigned = []
    for item, cell in zip(table.items, promised, strict=True):
        if cell:
            try:
                assigned.append((item, table.agents[agent_number(table.agents, cell.name)]))
            except InputError as error:
                raise InputError(f"{cell.place}: {error}") from None
    _warn_of_unmarked(table, kinds, promised, rows)
    stays = [kind is not Kind.CASH or cell is not None for kind, cell in zip(kinds, promised, strict=True)]
    if not any(stays):
        raise InputError("every row is cash, so there is no item to divide")
    amounts = [_cash(table, item, rows[item]) for item, kept in enumerate(stays) if not kept]

    def staying(column: tuple[T, ...]) -> tuple[T, ...]:
        return tuple(compress(column, stays))

    return replace(
        table,
        items=staying(table.items),
        values=tuple(map(staying, table.values)),
        prices=table.prices and staying(table.prices),
        costs=table.costs and staying(table.costs),
        cash=sum(money for money, _ in amounts),
        cash_in_points=sum(points for _, points in amounts),
        assigned=tuple(assigned),
    )


def _cash(table: Valuations, item: int, row: int) -> tuple[Exact, Exact]:
    """The amount in the unit of the prices if the row has a price, or else in that of the values."""
    values, price = {each[item] for each in table.values} - {0}, table.prices[item] if table.prices else 0
    place = f"row {row}: the cash {quote(table.items[item])}"
    if min(values, default=0) < 0:
        raise InputError(f"{place} is negative; mark it as a debt")
    if price:
        if values - {price}:
            warn(f"{place} was read as its price of {brief(price)}, and not as its values")
        return price, 0
    if len(values) > 1:
        raise InputError(
            f"{place} has different values; give one amount, and use --money-rates for what it is worth"
        )
    return 0, max(values, default=0)


def _warn_of_unmarked(
    table: Valuations, kinds: Sequence[Kind], promised: Sequence[Cell | None], rows: Sequence[int]
) -> None:
    signs = zip(zip(*table.values, strict=True), promised, strict=True)
    if mixed := [
        item for item, (values, owner) in enumerate(signs) if min(values) < 0 < max(values) and not owner
    ]:
        warn(
            f"row {rows[mixed[0]]}: {quote(table.items[mixed[0]])} is worth less than 0 "
            "to one agent and more to another, "
            "so it and any like it go to the one who wants it"
        )
    hints = {
        Kind.DEBT: "an asset; if it is a debt, give it a minus sign, or write debt in a column headed Type",
        Kind.CASH: "one indivisible item; if it can be shared, write cash in a column headed Type",
    }
    for kind, hint in hints.items():
        suspects = []
        for item, name in enumerate(table.items):
            if kinds[item] is Kind.GOOD and sounds_like(name, kind):
                values = {each[item] for each in table.values}
                shareable = (
                    promised[item] or len(values) > 1 or (table.prices and table.prices[item] in values)
                )
                if min(values) >= 0 < max(values) and (kind is Kind.DEBT or not shareable):
                    suspects.append(item)
        if suspects:
            more = f" and {len(suspects) - 1} more" if len(suspects) > 1 else ""
            warn(f"row {rows[suspects[0]]}: {quote(table.items[suspects[0]])}{more} was read as {hint}")
