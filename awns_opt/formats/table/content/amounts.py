"""Reading the numbers in a table's columns."""

import math
from collections.abc import Container
from typing import Literal

from awns_opt.core.errors import quote
from awns_opt.core.numbers import Exact
from awns_opt.formats.open_points import guess, refusal
from awns_opt.formats.table.cells.shapes import rows_below_zero, rows_of
from awns_opt.formats.table.cells.spelling import NumberReader
from awns_opt.formats.table.choices import (
    keep_items,
    skip_items,
)
from awns_opt.formats.table.columns.column import Column
from awns_opt.formats.table.columns.kinds import ItemKind
from awns_opt.formats.table.totals.check import check_total
from awns_opt.formats.table.totals.item_rows import ItemRows
from awns_opt.formats.table.vocabulary import BLANK, NO, NOT_FOR_SALE, YES
from awns_opt.formats.valuations import Costs, Prices

Values = tuple[tuple[Exact, ...], ...]
"""For each agent, the value of each item."""

_AmountKind = Literal["value", "price", "cost", "debt"]
_BLANK_MEANS = {"value": "counts as 0", "price": "means not for sale", "cost": "counts as 0"}


class AmountReader:
    """Reads the values, prices, costs and debts of the items, and holds each column against its total."""

    def __init__(self, items: ItemRows, reader: NumberReader) -> None:
        self._columns = items.columns
        self._last_block = items.last_block
        self._reader = reader
        self._confirmed = items.confirmed

    def values(self) -> Values:
        """The values, with a minus for each row that is marked as a debt."""
        distinct = {column: self._values(column) for column in self._columns.distinct_agents}
        return tuple(distinct[column] for column in self._columns.agents)

    def terms_of_sale(self, values: Values) -> tuple[Prices | None, Costs | None]:
        """The prices and the costs, if the table has any. What is not for sale has an infinite cost."""
        columns = self._columns
        debts = {row for row in rows_below_zero(values) if max(column[row] for column in values) <= 0}
        # A debt, cash or separate property is never sold, so its price and cost may be blank.
        may_be_blank = debts | columns.debt_and_cash_rows | columns.separate_rows.keys()
        prices = self._prices(values, debts, may_be_blank)
        stated_costs = self._numbers(columns.cost, "cost", may_be_blank) if columns.cost else None
        not_for_sale = rows_of(prices or (), None)
        if columns.sellable:
            not_for_sale += _unsellable_rows(columns.sellable, may_be_blank)

        revenue = None if prices is None else tuple(price or 0 for price in prices)
        if stated_costs is None and not not_for_sale:
            return revenue, None
        costs = [math.inf if cost is None else cost for cost in stated_costs or [1] * len(columns.kinds)]
        for row in not_for_sale:
            costs[row] = math.inf
        return revenue, tuple(costs)

    def can_pay(self, *, is_one_persons: bool) -> tuple[Exact, ...] | None:
        """What each agent can pay, if a row says so. A blank beside an amount is 0."""
        columns = self._columns
        filled = {
            column: column.number_in(cell, self._reader, "amount that can be paid", signed=False)
            for column in columns.agents
            if (cell := column.can_pay) and not BLANK.fullmatch(cell.text)
        }
        if filled and columns.are_agreed and not is_one_persons:
            raise refusal(
                "one column of values has no place for what each of two can pay",
                "What can each pay?",
                skip_items([cell for column in filled if (cell := column.can_pay)], "leave this row out"),
                remedy="use --can-pay instead",
            )
        return tuple(filled.get(column, 0) for column in columns.agents) if filled else None

    def debts(self, column: Column) -> list[Exact]:
        """What is owed on each item, whatever its sign."""
        every_row = range(len(column.cells))
        written = self._numbers(column, "debt", may_be_blank=every_row, may_be_negative=every_row)
        return [max(each, -each) if each else 0 for each in written]

    def _values(self, column: Column) -> tuple[Exact, ...]:
        kinds = self._columns.kinds
        numbers = self._numbers(
            column, "value", may_be_blank={*rows_of(kinds, ItemKind.CASH), *self._columns.separate_rows}
        )
        written = [number or 0 for number in numbers]
        signed = written.copy()
        for row in rows_of(kinds, ItemKind.DEBT):
            signed[row] = min(written[row], -written[row])
        check_total(column, self._reader, self._last_block, signed, written)
        return tuple(signed)

    def _prices(self, values: Values, debts: set[int], may_be_blank: set[int]) -> list[Exact | None] | None:
        column = self._columns.price
        if column is None:
            return None
        if column in self._columns.agents:
            return [max(value, 0) for value in values[0]]
        prices = self._numbers(column, "price", may_be_blank, may_be_negative=debts)
        # A worksheet may repeat a debt, with its sign, in every column. That is no price.
        for row in debts:
            if (prices[row] or 0) < 0 or row in self._columns.deduction_rows:
                prices[row] = None
        return prices

    def _numbers(
        self,
        column: Column,
        kind: _AmountKind,
        may_be_blank: Container[int],
        may_be_negative: Container[int] = (),
    ) -> list[Exact | None]:
        """A column's numbers, with None for an item that is not for sale.

        A blank gets a warning outside the rows `may_be_blank`. Any value may be negative, but other amounts
        only in the rows `may_be_negative`.
        """
        numbers: list[Exact | None] = [*column.cells.plain_numbers]
        blanks = []
        for row, cell in column.cells.non_plain.items():
            if BLANK.fullmatch(cell.text):
                numbers[row] = None if kind == "price" else 0
                if row not in may_be_blank and row not in self._confirmed:
                    blanks.append(row)
            elif kind != "value" and cell.text.casefold() in NOT_FOR_SALE:
                numbers[row] = None
            elif kind == "cost" and cell.text.casefold() == "free":
                numbers[row] = 0
            else:
                signed = kind == "value" or row in may_be_negative
                numbers[row] = column.number_in(cell, self._reader, kind, signed=signed)
        if blanks:
            self._warn_of_blanks(column, kind, blanks)
        # A row that only states the points to share out has 0 under price and cost.
        if kind != "value" and column.total and column.total.text != "0":
            check_total(column, self._reader, self._last_block, [number or 0 for number in numbers])
        return numbers

    def _warn_of_blanks(self, column: Column, kind: _AmountKind, rows: list[int]) -> None:
        labels = [self._columns.labels[row] for row in rows]
        more = f", here and in {len(rows) - 1} more" if len(rows) > 1 else ""
        # To keep a row such as "Less mortgage" would also undo its meaning.
        can_confirm = self._columns.deduction_rows.isdisjoint(rows)
        guess(
            f"{column.describe(column.cells[rows[0]])}: a blank {kind} {_BLANK_MEANS[kind]}{more}",
            f"Is the {kind} left blank on purpose?",
            keep_items(labels, "confirm that") if can_confirm else None,
            skip_items(labels) if kind == "value" and len(rows) < len(column.cells) else None,
        )


def _unsellable_rows(column: Column, may_be_blank: Container[int]) -> list[int]:
    """The rows that say no in a column such as `Sellable`."""
    answers = [*map(str.casefold, column.cells.texts)]
    known = YES | NO
    for row, answer in enumerate(answers):
        if answer not in known and (answer or row not in may_be_blank):
            cell = column.cells[row]
            raise column.refusal_of(
                cell, f"{column.describe(cell)}: expected yes or no, not {quote(cell.text)}"
            )
    return [row for row, answer in enumerate(answers) if answer in NO]
