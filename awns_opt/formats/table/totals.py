"""Recognising a row of totals, and checking it against the items."""

import re
from collections.abc import Sequence
from fractions import Fraction

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.core.numbers import Exact, brief
from awns_opt.formats.table.columns import Column, Columns
from awns_opt.formats.table.grid import Cell
from awns_opt.formats.table.spelling import NumberReader, is_number
from awns_opt.formats.table.words import Role, role_of
from awns_opt.formats.valuations import bounded_sum

_SURELY = re.compile(r"\b(?:totals?|sum)\b", re.IGNORECASE)
_PERHAPS = re.compile(r"total|sum|gesamt|overall|\ball\b|\bnet\b|check|points|available|итого", re.IGNORECASE)
_SUBTOTAL = re.compile(r"\bsub-? ?total", re.IGNORECASE)


def unmarked_total(columns: Columns, reader: NumberReader) -> int | None:
    """The first or last row, if its name hints at a total and it is the sum of all others."""
    if columns.names is None or len(names := columns.names.cells) < 2:
        return None
    if not names[-1].text:
        return len(names) - 1
    for row in (len(names) - 1, 0) if len(names) > 2 else ():
        hinted = _PERHAPS.search(names[row].text)
        if (hinted or row) and all(_is_sum(column, row, reader) for column in columns.agents):
            if hinted:
                return row
            if not columns.price or _is_sum(columns.price, row, reader) or not columns.price.cells[row].text:
                warn(
                    f"{names[row].place}: {quote(names[row].name)} equals the sum of the others, "
                    "but was read as an item"
                )
    return None


def _is_sum(column: Column, row: int, reader: NumberReader) -> bool:
    if not is_number(column.cells[row].text):
        return False
    numbers = [
        reader.read(cell, f"{column.describe(cell)}: the number", signed=True) if is_number(cell.text) else 0
        for cell in column.cells
    ]
    # Floats suffice to notice it. The row is then checked exactly, like any total.
    return abs(2 * float(numbers[row]) - sum(map(float, numbers))) < 1e-12 * abs(float(numbers[row]))


def check_item_name(cell: Cell) -> None:
    if role_of(cell.text) is Role.TOTAL or _SUBTOTAL.search(cell.text):
        raise InputError(
            f"{cell.place}: a total must be the last row; if {quote(cell.name)} is an item, rename it"
        )
    if _SURELY.search(cell.text) and not cell.name.startswith("="):
        warn(f"{cell.place}: {quote(cell.name)} is not the sum of the others, so it was read as an item")


def check_total(column: Column, cell: Cell, reader: NumberReader, numbers: Sequence[Exact]) -> None:
    stated, actual = (
        reader.read(cell, f"{column.describe(cell)}: the total", signed=True),
        bounded_sum(numbers),
    )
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
