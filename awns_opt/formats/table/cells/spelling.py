"""Numbers as people write them: with currency and percent signs, thousands separators and decimal commas."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.core.numbers import Exact, Number, read_number
from awns_opt.formats.table.cells.grid import Cell
from awns_opt.formats.table.vocabulary import ANY_CURRENCY, CURRENCIES_WITH_CENTS, CURRENCY, unit_name

DECIMAL_MARKS = {"point": ".", "comma": ","}

_SPELLING = re.compile(
    rf"(?P<sign>[-+−\u2013(▲△])? ?(?P<before>{CURRENCY}|%)? ?(?P<inner_sign>[-−\u2013(])?"  # noqa: RUF001
    r"(?P<digits>\d+ ?/ ?\d+|[.,]\d+|\d(?:[\d.,' ]*[\d.,])?)(?P<exponent>e[-+]?\d+)?(?:(?<=[.,])[-\u2013]"
    r"|:-)?"
    rf"(?: ??(?P<scale>[k万萬億亿]|(?<! )m|(?-i:M)))?? ?(?P<after>{CURRENCY}|{ANY_CURRENCY}\S+|%|pts?\.?"
    rf"|points?)?\)?",
    re.IGNORECASE | re.ASCII,
)
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:([.,' ])\d{3}(?:\1\d{3})*|(?:,\d\d)+,\d{3})")
_AMBIGUOUS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_PENSION_PLAN = re.compile(r"401 ?k", re.IGNORECASE)
_SCALES = {"": 1, "k": 10**3, "m": 10**6, "万": 10**4, "萬": 10**4, "億": 10**8, "亿": 10**8}
_PLAIN_FORMS = str.maketrans(
    {"\u00a0": " ", "\u202f": " ", "\u2009": " ", "\u2019": "'", "\uff0e": ".", "\uff0c": ","}
)
_LONGEST = 700


class Spelling(NamedTuple):
    negative: bool
    digits: str
    exponent: str
    unit: str
    scale: int = 1


class AmbiguousNumberError(InputError):
    """A number depends on the decimal mark, which is not known."""


def spelling_of(text: str) -> Spelling | None:
    if text.isascii() and text.isdigit():
        return Spelling(False, text, "", "")
    if len(text) > _LONGEST:
        return None
    if not text.isascii():
        text = "".join(str(unicodedata.decimal(sign, sign)) for sign in text.translate(_PLAIN_FORMS))
    text = text.strip().removeprefix("'")
    if text.startswith('="') and text.endswith('"'):
        text = text[2:-1]
    if not (found := _SPELLING.fullmatch(text)) or text.count("(") != text.count(")"):
        return None
    unit = unit_name(found["before"] or found["after"] or "")
    negative = found["sign"] not in (None, "+") or bool(found["inner_sign"])
    return Spelling(
        negative, found["digits"], found["exponent"] or "", unit, _SCALES[(found["scale"] or "").lower()]
    )


def has_numbers(cells: Iterable[Cell], least: int = 2) -> bool:
    return len(list(islice((cell for cell in cells if is_number(cell.text)), least))) == least


def is_number(text: str) -> bool:
    """For telling a table's parts. In a column of values, 401k is still read as a number."""
    found = spelling_of(text)
    return found is not None and (found.scale == 1 or not _PENSION_PLAN.fullmatch(text))


def _readings(spelling: Spelling) -> dict[str, str]:
    """The plain number that the digits mean under each decimal mark that makes sense of them."""
    digits = spelling.digits
    if digits.isdigit() or "/" in digits:
        return dict.fromkeys(".,", digits)
    readings = {}
    for mark in ".,":
        whole, _, fraction = digits.partition(mark)
        grouped = _GROUPED.fullmatch(whole) and not spelling.exponent
        if (grouped or whole.isdigit() or not whole) and (fraction.isdigit() or not fraction):
            readings[mark] = re.sub(r"\D", "", whole) + "." + fraction
    return readings


class NumberReader:
    """Reads a table's numbers. A spelling such as 1,200 is settled by the others, or else refused."""

    def __init__(self, cells: Iterable[Cell], decimal: str | None, *, comma_separated: bool) -> None:
        self._required = None if decimal is None else DECIMAL_MARKS[decimal]
        spellings = [
            *filter(None, map(spelling_of, {cell.text for cell in cells if not cell.is_stored_number}))
        ]
        telling = [
            (found, next(iter(ways))) for found in set(spellings) if len(ways := _readings(found)) == 1
        ]
        marks = {mark for _, mark in telling}
        unsettled = [found for found in spellings if _AMBIGUOUS.fullmatch(found.digits)]
        # No amount in dollars, pounds or euros has three decimals, unless other cells show that mark.
        marks = marks or {
            ".,"[found.digits[-4] == "."]
            for found in unsettled
            if found.unit in CURRENCIES_WITH_CENTS and found.scale == 1
        }
        # Between commas, 1.125 is a clean CSV's own spelling. 1.200 among whole numbers is in doubt.
        fixed_places = len(unsettled) == len(spellings) and not all(
            each.digits.endswith("000") for each in unsettled
        )
        doubtful = any(
            "," in found.digits
            or found.unit not in ("", "%")
            or (found.digits.endswith("0") and not fixed_places)
            for found in unsettled
        )
        if comma_separated and not marks and not doubtful:
            marks = {"."}
        # Nobody writes 250.000 for 250 unless the table has three places elsewhere.
        self._three_places = fixed_places or any(found.digits[-4:-3] == mark for found, mark in telling)
        self._mark = self._required or (marks.pop() if len(marks) == 1 else None)
        self._known: dict[tuple[str, bool], Exact] = {}

    def read(self, cell: Cell, what: str, *, signed: bool = False) -> Exact:
        number = self._known.get(key := (cell.text, cell.is_stored_number))
        if number is None or (not signed and number.numerator < 0):
            number = self._known[key] = self._read(cell, what, signed=signed)
        return number

    def _read(self, cell: Cell, what: str, *, signed: bool) -> Exact:
        if cell.is_stored_number:
            return read_number(cell.text.partition(" ")[0], what, signed=signed)
        spelling = spelling_of(cell.text)
        readings = _readings(spelling) if spelling else {}
        if not spelling or not readings:
            if cell.text.startswith("="):
                raise InputError(
                    f"{what} is a formula with no saved result: {quote(cell.text)}; "
                    "open the file in a spreadsheet program, and save it again"
                )
            if cell.text.lower() in ("inf", "infinity", "∞"):
                raise InputError(f"{what} must be finite; only a cost may be infinite")
            raise InputError(f"{what} is not a number: {quote(cell.text)}")
        if self._required and self._required not in readings:
            raise InputError(f"{what} is {quote(cell.text)}, which does not fit the decimal mark given")
        odd = not self._required and not self._three_places and spelling.digits.endswith(f"{self._mark}000")
        if (odd or self._mark not in readings) and len(set(readings.values())) > 1:
            first, second = (reading.rstrip(".") for reading in readings.values())
            raise AmbiguousNumberError(
                f"{what} is {quote(cell.text)}, which could mean {first} or {second}; "
                "say which with --decimal point or --decimal comma"
            )
        digits = readings.get(self._mark or "") or next(iter(readings.values()))
        number = read_number("-" * spelling.negative + digits + spelling.exponent, what, signed=signed)
        return number if spelling.scale == 1 else read_number(number * spelling.scale, what, signed=signed)


def option_number(value: Number | None, what: str, decimal: str | None) -> Number | None:
    """An amount typed beside a table is spelled like the amounts in it."""
    if not isinstance(value, str) or not is_number(value):
        return value
    if decimal is not None or value[-1] in "kKmM":
        return NumberReader([], decimal, comma_separated=False).read(Cell(value, 0, 0), what)
    if _AMBIGUOUS.fullmatch(value) and value.endswith(".000"):
        warn(f"{what} {value} was read as {value[:-4]}; for thousands, leave out the point")
    return value
