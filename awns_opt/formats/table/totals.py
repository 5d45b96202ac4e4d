"""Checking a row of totals against the items."""

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.core.numbers import Exact, brief
from awns_opt.formats.table.column import Column
from awns_opt.formats.table.grid import Cell
from awns_opt.formats.table.spelling import NumberReader, is_number
from awns_opt.formats.table.words import MAY_BE_A_SUM, SAYS_SUBTOTAL, SAYS_SUM, Role, role_of
from awns_opt.formats.valuations import bounded_sum

_WAY_OUT = "--skip NAME leaves the row out, and --keep NAME reads it as an item"


def check_item_name(cell: Cell, *, among_debts: bool) -> None:
    """For a row that is not the sum of any beside it."""
    if role_of(cell.text) is Role.TOTAL or SAYS_SUBTOTAL.search(cell.text):
        raise InputError(
            f"{cell.place}: a total must be the last row, or the sum of the rows beside it, and "
            f"{quote(cell.name)} is neither; {_WAY_OUT}"
        )
    if among_debts and MAY_BE_A_SUM.search(cell.text):
        raise InputError(
            f"{cell.place}: {quote(cell.name)} may be a sum, which would count twice; {_WAY_OUT}"
        )
    if SAYS_SUM.search(cell.text) and not cell.name.startswith("="):
        warn(f"{cell.place}: {quote(cell.name)} is not the sum of the others, so it was read as an item")


def check_total(column: Column, reader: NumberReader, last_block: int, *readings: Sequence[Exact]) -> None:
    """The total may be that of any of the readings: a sheet need not subtract the debts that it marks.

    It may count the rows that the user skips, or only those of the last section.
    """
    if not (cell := column.total) or not is_number(cell.text):
        return
    stated = reader.read(cell, f"{column.describe(cell)}: the total", signed=True)
    skipped: list[Exact] = []
    for each in column.skipped:
        with suppress(InputError):
            skipped.append(reader.read(each, "", signed=True))
    for numbers in readings:
        if stated in map(
            bounded_sum, (numbers, [*numbers, *skipped], numbers[len(numbers) - last_block :] or numbers)
        ):
            return
    numbers = [number for number in readings[0] if number]
    actual = bounded_sum(numbers)
    message = (
        f"{column.describe(cell)}: this row was taken for the total, "
        f"but it says {brief(stated)} and the items add up to {brief(actual)}"
    )
    # A sheet that shows 33.33 three times still shows the total 100.
    places = max(
        (len(str(number.denominator - 1)) for number in numbers if number.denominator > 1), default=0
    )
    rounded = places and abs(Fraction(stated - actual)) <= Fraction(len(numbers), 2 * 10**places)
    if not rounded and not skipped:
        raise InputError(
            f"{message}; correct it, or leave out with --skip NAME any row that it does not count"
        )
    warn(message)
