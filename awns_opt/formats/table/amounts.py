"""Reading the numbers in a table's columns."""

import math
from collections.abc import Sequence

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.core.numbers import Exact
from awns_opt.formats.table.column import Column, Columns
from awns_opt.formats.table.marks import Kind
from awns_opt.formats.table.spelling import NumberReader
from awns_opt.formats.table.totals import check_total
from awns_opt.formats.table.words import BLANK, NO, NOT_FOR_SALE, YES
from awns_opt.formats.valuations import Costs, Prices

Values = tuple[tuple[Exact, ...], ...]


class Amounts:
    def __init__(self, columns: Columns, reader: NumberReader, last_block: int) -> None:
        self._columns, self._reader, self._last_block = columns, reader, last_block

    def values(self) -> Values:
        distinct = {column: self._values(column) for column in dict.fromkeys(self._columns.agents)}
        return tuple(distinct[column] for column in self._columns.agents)

    def terms_of_sale(self, values: Values) -> tuple[Prices | None, Costs | None]:
        columns = self._columns
        owed = [min(row) < 0 >= max(row) for row in zip(*values, strict=True)]
        # A debt or cash is never sold, so its price and cost may be blank.
        unsold = [debt or kind is not Kind.GOOD for debt, kind in zip(owed, columns.kinds, strict=True)]
        prices: list[Exact | None] | None = None
        if columns.price in columns.agents:
            prices = [max(value, 0) for value in values[0]]
        elif columns.price:
            # A worksheet may repeat a debt, with its sign, in every column. That is no price.
            typed = self._numbers(columns.price, "price", "means not for sale", unsold, negative=owed)
            prices = [None if price and price < 0 else price for price in typed]
        costs = self._numbers(columns.cost, "cost", "counts as 0", unsold) if columns.cost else None
        kept = [each is None for each in prices or [0] * len(owed)]
        if columns.saleable:
            kept = [a or b for a, b in zip(kept, _refused_sales(columns.saleable, unsold), strict=True)]
        charges = None
        if costs is not None or any(kept):
            terms = zip(costs or [1] * len(owed), kept, strict=True)
            charges = tuple(math.inf if charge is None or never else charge for charge, never in terms)
        return None if prices is None else tuple(price or 0 for price in prices), charges

    def debts(self, column: Column) -> list[Exact]:
        """What is owed on each item, whatever its sign."""
        anywhere = [True] * len(column.cells)
        typed = self._numbers(column, "debt", "", anywhere, negative=anywhere)
        return [max(each, -each) if each else 0 for each in typed]

    def _values(self, column: Column) -> tuple[Exact, ...]:
        kinds = self._columns.kinds
        typed = self._numbers(column, "value", "counts as 0", [kind is Kind.CASH for kind in kinds])
        values = [value or 0 for value in typed]
        signed = [
            min(value, -value) if kind is Kind.DEBT else value
            for value, kind in zip(values, kinds, strict=True)
        ]
        check_total(column, self._reader, self._last_block, signed, values)
        return tuple(signed)

    def _numbers(
        self,
        column: Column,
        kind: str,
        blank_means: str,
        may_be_blank: Sequence[bool],
        negative: Sequence[bool] = (),
    ) -> list[Exact | None]:
        """None marks an item that is not for sale. Values may be negative, others in the rows `negative`."""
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
                numbers.append(self._reader.read(cell, f"{column.describe(cell)}: the {kind}", signed=signed))
        if blanks:
            more = f", here and in {len(blanks) - 1} more" if len(blanks) > 1 else ""
            warn(f"{column.describe(blanks[0])}: a blank {kind} {blank_means}{more}")
        # A row that only states the points to share out has 0 under price and cost.
        if kind != "value" and column.total and column.total.text != "0":
            check_total(column, self._reader, self._last_block, [number or 0 for number in numbers])
        return numbers


def _refused_sales(column: Column, may_be_blank: Sequence[bool]) -> list[bool]:
    for cell, optional in zip(column.cells, may_be_blank, strict=True):
        if cell.text.casefold() not in YES | NO and (cell.text or not optional):
            raise InputError(f"{column.describe(cell)}: expected yes or no, not {quote(cell.text)}")
    return [cell.text.casefold() in NO for cell in column.cells]
