"""Reading the numbers in a table's columns."""

import math
from collections.abc import Container

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.core.numbers import Exact
from awns_opt.formats.table.cells.shapes import rows_below_zero, rows_of
from awns_opt.formats.table.cells.spelling import NumberReader
from awns_opt.formats.table.columns.column import Column, Columns
from awns_opt.formats.table.columns.kinds import ItemKind
from awns_opt.formats.table.totals.check import check_total
from awns_opt.formats.table.vocabulary import BLANK, NO, NOT_FOR_SALE, YES
from awns_opt.formats.valuations import Costs, Prices

Values = tuple[tuple[Exact, ...], ...]


class AmountReader:
    def __init__(self, columns: Columns, reader: NumberReader, last_block: int) -> None:
        self._columns, self._reader, self._last_block = columns, reader, last_block

    def values(self) -> Values:
        distinct = {column: self._values(column) for column in dict.fromkeys(self._columns.agents)}
        return tuple(distinct[column] for column in self._columns.agents)

    def terms_of_sale(self, values: Values) -> tuple[Prices | None, Costs | None]:
        columns = self._columns
        count = len(columns.kinds)
        owed = {row for row in rows_below_zero(values) if max(column[row] for column in values) <= 0}
        # A debt or cash is never sold, so its price and cost may be blank.
        unsold = owed | columns.debt_and_cash_rows
        prices: list[Exact | None] | None = None
        if columns.price in columns.agents:
            prices = [max(value, 0) for value in values[0]]
        elif columns.price:
            # A worksheet may repeat a debt, with its sign, in every column. That is no price.
            prices = self._numbers(columns.price, "price", "means not for sale", unsold, negative=owed)
            for row in owed:
                prices[row] = None if (prices[row] or 0) < 0 else prices[row]
        costs = self._numbers(columns.cost, "cost", "counts as 0", unsold) if columns.cost else None
        kept = rows_of(prices or (), None)
        if columns.sellable:
            kept += _refused_sales(columns.sellable, unsold)
        charges: list[Exact | float] | None = None
        if costs is not None or kept:
            charges = [math.inf if charge is None else charge for charge in costs or [1] * count]
            for row in kept:
                charges[row] = math.inf
        revenue = None if prices is None else tuple(price or 0 for price in prices)
        return revenue, None if charges is None else tuple(charges)

    def debts(self, column: Column) -> list[Exact]:
        """What is owed on each item, whatever its sign."""
        anywhere = range(len(column.cells))
        typed = self._numbers(column, "debt", "", anywhere, negative=anywhere)
        return [max(each, -each) if each else 0 for each in typed]

    def _values(self, column: Column) -> tuple[Exact, ...]:
        kinds = self._columns.kinds
        typed = self._numbers(column, "value", "counts as 0", set(rows_of(kinds, ItemKind.CASH)))
        values = [value or 0 for value in typed]
        signed = values.copy()
        for row in rows_of(kinds, ItemKind.DEBT):
            signed[row] = min(values[row], -values[row])
        check_total(column, self._reader, self._last_block, signed, values)
        return tuple(signed)

    def _numbers(
        self,
        column: Column,
        kind: str,
        blank_means: str,
        may_be_blank: Container[int],
        negative: Container[int] = (),
    ) -> list[Exact | None]:
        """None marks an item that is not for sale. Values may be negative, others in the rows `negative`."""
        numbers: list[Exact | None] = [*column.cells.plain_numbers]
        blanks = []
        for row, cell in column.cells.non_plain.items():
            if BLANK.fullmatch(cell.text):
                blanks += [] if row in may_be_blank else [cell]
                numbers[row] = None if kind == "price" else 0
            elif kind != "value" and cell.text.casefold() in NOT_FOR_SALE:
                numbers[row] = None
            elif kind == "cost" and cell.text.casefold() == "free":
                numbers[row] = 0
            else:
                signed = kind == "value" or row in negative
                numbers[row] = column.number_in(cell, self._reader, kind, signed=signed)
        if blanks:
            more = f", here and in {len(blanks) - 1} more" if len(blanks) > 1 else ""
            warn(f"{column.describe(blanks[0])}: a blank {kind} {blank_means}{more}")
        # A row that only states the points to share out has 0 under price and cost.
        if kind != "value" and column.total and column.total.text != "0":
            check_total(column, self._reader, self._last_block, [number or 0 for number in numbers])
        return numbers


def _refused_sales(column: Column, may_be_blank: Container[int]) -> list[int]:
    answers, known = [*map(str.casefold, column.cells.texts)], YES | NO
    for row, answer in enumerate(answers):
        if answer not in known and (answer or row not in may_be_blank):
            cell = column.cells[row]
            raise InputError(f"{column.describe(cell)}: expected yes or no, not {quote(cell.text)}")
    return [row for row, answer in enumerate(answers) if answer in NO]
