"""Checking a row of totals against the items."""

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction

from awns_opt.core.errors import InputError, warn
from awns_opt.core.numbers import Exact, brief
from awns_opt.formats.table.cells.spelling import NumberReader, is_number
from awns_opt.formats.table.columns.column import Column
from awns_opt.formats.valuations import bounded_sum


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
