"""Columns that are not read: their numbers must not go unmentioned."""

import re
import shlex
from itertools import pairwise

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.formats.table.cells.spelling import is_number
from awns_opt.formats.table.columns.column import Column
from awns_opt.formats.table.omissions import Omissions
from awns_opt.formats.table.vocabulary import OWED, Role

_NO_SALE = re.compile(
    r"not for sale|(not|n't|never) (be )?s(ell|old)|unsellable|^(nfs|never)$", re.IGNORECASE
)
_LONGEST_HEADING = 60


def check_notes(column: Column) -> None:
    """Look in a column that holds no terms of sale for what the user would expect to count.

    A note such as "not for sale" gets a warning. Numbers with no heading are refused.
    """
    if notes := column.cells.at(column.cells.shapes.where(_NO_SALE.search)):
        note = notes[0]
        warn(f"{note.place}: the note {quote(note.text)} has no effect; write never as the price instead")
    if column.given_role or column.heading.text:
        return
    if numbers := [cell for cell in column.cells if is_number(cell.text)]:
        raise InputError(
            f"{numbers[0].place}: the number {quote(numbers[0].text)} has no heading; name the column, check "
            f"the row for a stray comma, or leave it out with --skip 'column {numbers[0].column}'"
        )


def account_for(
    column: Column, omissions: Omissions, *, is_index: bool, may_hold_values: bool, is_repeated: bool
) -> None:
    """Record why a column is not read, and warn unless that is surely right.

    `is_index` says that it looks like row numbers, and `is_repeated` that another has the same heading.
    """
    if not column.is_numeric:
        omissions.leave_column(column.heading, "no numbers")
        if may_hold_values:
            warn(f"the column {quote(column.heading.name)} holds no numbers and was not read")
    elif column.role is Role.QUANTITY:
        omissions.leave_column(column.heading, "every quantity is 1")
    elif (is_index or column.role is Role.ITEM) and _counts_rows(column):
        omissions.leave_column(column.heading, "row numbers")
    else:
        omissions.leave_column(column.heading, "numbers with no role")
        warn(
            f"{omissions.column(column.heading)}: the numbers in this column were not read; "
            f"{how_to_read(column, by_place=is_repeated)}"
        )


def how_to_read(column: Column, *, by_place: bool = False) -> str:
    """Advice on the option that would read this column. It names the column by its heading if it can."""
    heading = column.heading
    name = heading.name
    if by_place or not 0 < len(name) <= _LONGEST_HEADING:
        name = f"column {heading.column}"
    if OWED.search(heading.text):
        loose, secured = (_shell_quoted(f"{role}={name}") for role in ("debt", "secured"))
        return (
            f"a debt needs a row of its own with a minus sign, which --column {loose} makes of each amount, "
            f"and --column {secured} also keeps it with its item"
        )
    option = _shell_quoted(f"price={name}")
    return f"--column {option} reads it as the price, or likewise as the cost or an agent"


def _counts_rows(column: Column) -> bool:
    """Whether its numbers rise, as 1, 2, 2.1 and 3 do. Others may be counts or amounts."""
    texts = [cell.text for cell in column.cells if is_number(cell.text)]
    if not all(re.fullmatch(r"[0-9.]{1,18}", text) for text in texts):
        return False
    numbers = [tuple(int(part or 0) for part in text.split(".")) for text in texts]
    return all(first < second for first, second in pairwise(numbers))


def _shell_quoted(word: str) -> str:
    return shlex.quote(" ".join(word.split()))
