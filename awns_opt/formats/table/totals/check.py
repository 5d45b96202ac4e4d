"""Checking a row of totals against the items."""

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction

from awns_opt.core.errors import InputError
from awns_opt.core.numbers import Exact, brief
from awns_opt.formats.open_points import guess, refusal
from awns_opt.formats.table.cells.spelling import NumberReader, is_number
from awns_opt.formats.table.choices import (
    skip_items,
)
from awns_opt.formats.table.columns.column import Column
from awns_opt.formats.valuations import bounded_sum


def check_total(column: Column, reader: NumberReader, last_block: int, *readings: Sequence[Exact]) -> None:
    """Refuse a column whose total is wrong. If rounding or a skipped row may explain that, only warn.

    The total may be that of any of the `readings` of the column, since a sheet need not subtract the debts
    that it marks. It may count the rows that the user skips, or only the `last_block` items.
    """
    cell = column.total
    if not cell or not is_number(cell.text):
        return
    stated = column.number_in(cell, reader, "total", signed=True)
    skipped: list[Exact] = []
    for each in column.skipped:
        with suppress(InputError):
            skipped.append(reader.read(each, "", signed=True))
    for numbers in readings:
        with_skipped = [*numbers, *skipped]
        last_section = numbers[len(numbers) - last_block :] or numbers
        if any(bounded_sum(counted) == stated for counted in (numbers, with_skipped, last_section)):
            return

    numbers = [number for number in readings[0] if number]
    actual = bounded_sum(numbers)
    message = (
        f"{column.describe(cell)}: this row was taken for the total, "
        f"but it says {brief(stated)} and the items add up to {brief(actual)}"
    )
    allowed = _rounding_error(numbers)
    question, passing_over = (
        "Is an amount wrong, or only this total?",
        skip_items([cell], "pass over this total"),
    )
    if not skipped and not -allowed <= stated - actual <= allowed:
        remedy = "correct it, or leave out any row that it does not count"
        raise refusal(message, question, passing_over, remedy=remedy)
    guess(message, question, passing_over)


def _rounding_error(numbers: Sequence[Exact]) -> Exact:
    """The most that rounding may have changed their sum. A sheet shows 33.33 three times, and then 100."""
    places = [len(str(number.denominator - 1)) for number in numbers if number.denominator > 1]
    return Fraction(len(numbers), 2 * 10 ** max(places)) if places else 0
