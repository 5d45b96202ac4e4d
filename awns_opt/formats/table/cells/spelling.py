"""Numbers as people write them: with currency and percent signs, thousands separators and decimal commas."""

import math
import re
import unicodedata
from collections.abc import Iterable
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.core.numbers import Exact, Number, read_number
from awns_opt.formats.open_points import Choice, OpenPointError, refusal
from awns_opt.formats.options import DecimalMark
from awns_opt.formats.table.cells.grid import Cell
from awns_opt.formats.table.vocabulary import ANY_CURRENCY, CURRENCIES_WITH_CENTS, CURRENCY, unit_name

_MARKS: dict[DecimalMark, str] = {"point": ".", "comma": ","}

_SCALES = {
    **dict.fromkeys(["k", "thousand", "tsd", "tys", "ribu", "千", "천"], 10**3),
    **dict.fromkeys(["万", "萬", "만"], 10**4),
    **dict.fromkeys(["lakh", "lakhs", "lac", "lacs", "लाख"], 10**5),
    **dict.fromkeys(["m", "mn", "million", "millions", "mio", "juta"], 10**6),
    **dict.fromkeys(["crore", "crores", "cr", "करोड़"], 10**7),
    **dict.fromkeys(["億", "亿", "억"], 10**8),
    **dict.fromkeys(["bn", "mrd", "miliar"], 10**9),
    **dict.fromkeys(["兆", "조"], 10**12),
}
_WITHIN_A_MYRIAD = {"千": 1000, "천": 1000, "百": 100, "백": 100, "十": 10, "십": 10}
# A bare m after a space is metres, and CR in capitals is a credit in bookkeeping.
_SCALE = "|".join(sorted(_SCALES.keys() - {"m", "cr"}, key=len, reverse=True)) + "|(?<! )m|(?-i:M|Cr|cr)"
# The R of the rand needs a space or a separator, since R2 is a name.
_RAND = r"(?-i:R)(?= \d|\d{1,3}[ ,]\d{3})"
_SIGN = rf"(?P<sign>[-+−\u2013(▲△])? ?(?P<before>{CURRENCY}|{_RAND}|%)? ?(?P<inner_sign>[-−\u2013(])?"  # noqa: RUF001
_UNIT = rf" ?(?P<after>{CURRENCY}|{ANY_CURRENCY}\S+|%|pts?\.?|points?)?(?: ?/[-=])?\)?"
_SPELLING = re.compile(
    rf"{_SIGN}(?P<digits>\d+ ?/ ?\d+|[.,]\d+|\d(?:[\d.,' ]*[\d.,])?)(?P<exponent>e[-+]?\d+)?"
    rf"(?:(?<=[.,])[-\u2013]|:-)?(?: ??(?P<scale>{_SCALE})(?:(?<=[a-z]{{2}})\.)?)??{_UNIT}",
    re.IGNORECASE | re.ASCII,
)
# As in 1億3000万, 5천만 or 1 crore 20 lakh.
_TERM = re.compile(
    rf"(\d{{1,4}}(?:,\d{{3}})?(?:\.\d{{1,2}})?)? ?({_SCALE}|[百백十십])? ?", re.IGNORECASE | re.ASCII
)
_COMPOUND = re.compile(
    rf"{_SIGN}(?P<terms>(?:\d[\d,.]{{0,6}} ?(?:(?:{_SCALE}|[百백十십]) ?){{1,2}}){{1,8}}"
    rf"(?:\d[\d,]{{0,4}})?){_UNIT}",
    re.IGNORECASE | re.ASCII,
)
# Digits in groups, as in 1,234,567, or as in India, 12,34,567.
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:([.,' ])\d{3}(?:\1\d{3})*|(?:,\d\d)+,\d{3})")
# 1,200 or 1.200
_AMBIGUOUS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_PENSION_PLAN = re.compile(r"401 ?k", re.IGNORECASE)
_PLAIN_FORMS = str.maketrans(
    {"\u00a0": " ", "\u202f": " ", "\u2009": " ", "\u2019": "'", "\uff0e": ".", "\uff0c": ","}
)
_LONGEST = 700


class Spelling(NamedTuple):
    """The parts of a written number. Its `digits` still have their separators.

    >>> spelling_of("($1,200k)")
    Spelling(negative=True, digits='1,200', exponent='', unit='$', scale=1000)
    """

    negative: bool
    digits: str
    exponent: str
    unit: str
    scale: int = 1


class AmbiguousNumberError(OpenPointError):
    """A number depends on the decimal mark, which is not known."""


def spelling_of(text: str) -> Spelling | None:
    """The parts of a number, or None if the text is not written like one."""
    if text.isascii() and text.isdigit():
        return Spelling(False, text, "", "")
    if len(text) > _LONGEST:
        return None
    if not text.isascii():
        text = "".join(str(unicodedata.decimal(sign, sign)) for sign in text.translate(_PLAIN_FORMS))
    text = text.strip().removeprefix("'")
    if text.startswith('="') and text.endswith('"'):
        text = text[2:-1]
    found = _SPELLING.fullmatch(text) or _COMPOUND.fullmatch(text)
    if not found or text.count("(") != text.count(")"):
        return None
    unit = unit_name(found["before"] or found["after"] or "")
    negative = found["sign"] not in (None, "+") or bool(found["inner_sign"])
    if found.re is _COMPOUND:
        total = _compound(found["terms"])
        return None if total is None else Spelling(negative, str(total), "", unit)
    scale = _SCALES.get((found["scale"] or "").lower(), 1)
    return Spelling(negative, found["digits"], found["exponent"] or "", unit, scale)


def _compound(text: str) -> Fraction | None:
    """The sum of terms with falling units, or None if they do not fall or their meaning is in doubt.

    >>> int(_compound("1億3,000万")), int(_compound("2천5백만"))
    (130000000, 25000000)
    """
    total = group = Fraction(0)
    last_scale, last_step, covered = math.inf, math.inf, 0
    for term in _TERM.finditer(text):
        covered += len(term[0])
        digits, unit = Fraction((term[1] or "0").replace(",", "")), (term[2] or "").lower()
        if unit in _WITHIN_A_MYRIAD:
            if _WITHIN_A_MYRIAD[unit] >= last_step or not term[1]:
                return None
            last_step = _WITHIN_A_MYRIAD[unit]
            group += digits * last_step
        elif term[0]:
            scale = _SCALES.get(unit, 1)
            # In speech 3万5 is 35,000, and 1억 5천 is 150,000,000.
            if (group + digits) * scale >= last_scale or (not unit and digits < 10 and total and not group):
                return None
            total, group, last_scale, last_step = (
                total + (group + digits) * scale,
                Fraction(0),
                scale,
                math.inf,
            )
    is_clipped = group and last_scale > 10**4 and total
    return total + group if covered == len(text) and not is_clipped else None


def has_numbers(cells: Iterable[Cell], least: int = 2) -> bool:
    """Whether at least so many of the cells are numbers."""
    numbers = (cell for cell in cells if is_number(cell.text))
    return len(list(islice(numbers, least))) == least


def is_number(text: str) -> bool:
    """Whether a text is a number and no name.

    `401k` counts as the name of a pension plan. In a column of values it is still read as a number.
    """
    found = spelling_of(text)
    return found is not None and (found.scale == 1 or not _PENSION_PLAN.fullmatch(text))


def _readings(spelling: Spelling) -> dict[str, str]:
    """The plain number that the digits mean under each decimal mark that makes sense of them.

    >>> _readings(spelling_of("1,200"))
    {'.': '1200.', ',': '1.200'}
    """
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


class _Convention(NamedTuple):
    """How a table writes decimals: with which mark, if that is known, and whether ever to three places."""

    mark: str | None
    has_three_places: bool


def _convention(spellings: list[Spelling], *, comma_separated: bool) -> _Convention:
    marks = set()
    shows_three_places = False
    # A number that can be read in only one way, such as 12,5, shows the mark.
    for spelling in spellings:
        readings = _readings(spelling)
        if len(readings) == 1:
            (mark,) = readings
            marks.add(mark)
            shows_three_places |= _before_last_three(spelling) == mark

    ambiguous = [spelling for spelling in spellings if _AMBIGUOUS.fullmatch(spelling.digits)]
    if not marks:
        # No amount in dollars, pounds or euros has three decimals, so its mark separates thousands.
        marks = {
            "," if _before_last_three(spelling) == "." else "."
            for spelling in ambiguous
            if spelling.unit in CURRENCIES_WITH_CENTS and spelling.scale == 1
        }

    all_round = all(spelling.digits.endswith("000") for spelling in ambiguous)
    always_three_places = len(ambiguous) == len(spellings) and not all_round
    # Between commas, 1.125 is a clean CSV's own spelling. 1.200 among whole numbers may not be.
    may_be_thousands = any(
        "," in spelling.digits
        or spelling.unit not in ("", "%")
        or (spelling.digits.endswith("0") and not always_three_places)
        for spelling in ambiguous
    )
    if comma_separated and not marks and not may_be_thousands:
        marks = {"."}
    return _Convention(marks.pop() if len(marks) == 1 else None, always_three_places or shows_three_places)


def _before_last_three(spelling: Spelling) -> str:
    """The comma of `1,200`."""
    return spelling.digits[-4:-3]


class NumberReader:
    """Reads the numbers of one table.

    A spelling such as `1,200` is settled by the user's `decimal`, or by the other `cells`, or else refused.
    """

    def __init__(self, cells: Iterable[Cell], decimal: DecimalMark | None, *, comma_separated: bool) -> None:
        texts = {cell.text for cell in cells if not cell.is_stored_number}
        spellings = [*filter(None, map(spelling_of, texts))]
        convention = _convention(spellings, comma_separated=comma_separated)
        self._given_mark = None if decimal is None else _MARKS[decimal]
        self._mark = self._given_mark or convention.mark
        self._has_three_places = convention.has_three_places
        self._known: dict[tuple[str, bool], Exact] = {}

    def read(self, cell: Cell, what: str, *, signed: bool = False) -> Exact:
        """The cell's number, which may be negative only if `signed`. A refusal begins with `what`."""
        key = (cell.text, cell.is_stored_number)
        number = self._known.get(key)
        if number is None or (not signed and number.numerator < 0):
            number = self._known[key] = self._read(cell, what, signed=signed)
        return number

    def _read(self, cell: Cell, what: str, *, signed: bool) -> Exact:
        if cell.is_stored_number:
            digits, _, _unit = cell.text.partition(" ")
            return read_number(digits, what, signed=signed)
        spelling = spelling_of(cell.text)
        readings = _readings(spelling) if spelling else {}
        if not spelling or not readings:
            raise _not_a_number(cell.text, what)
        if self._given_mark and self._given_mark not in readings:
            other = next(name for name, mark in _MARKS.items() if mark != self._given_mark)
            raise refusal(
                f"{what} is {quote(cell.text)}, which does not fit the decimal mark given",
                "Which is the decimal mark?",
                Choice(f"read a {other} as the decimal mark", {"decimal": other}),
            )
        if not self._mark_settles(spelling, readings) and len(set(readings.values())) > 1:
            first, second = (reading.rstrip(".") for reading in readings.values())
            ambiguity = refusal(
                f"{what} is {quote(cell.text)}, which could mean {first} or {second}",
                f"What does {quote(cell.text)} mean?",
                Choice(f"read it as {first}", {"decimal": "point"}),
                Choice(f"read it as {second}", {"decimal": "comma"}),
            )
            raise AmbiguousNumberError(ambiguity.point)
        digits = readings.get(self._mark or "") or next(iter(readings.values()))
        sign = "-" if spelling.negative else ""
        number = read_number(sign + digits + spelling.exponent, what, signed=signed)
        return number if spelling.scale == 1 else read_number(number * spelling.scale, what, signed=signed)

    def _mark_settles(self, spelling: Spelling, readings: dict[str, str]) -> bool:
        if self._mark not in readings:
            return False
        if self._given_mark or self._has_three_places:
            return True
        # Nobody writes 250.000 for 250 unless the table has three places elsewhere.
        return not spelling.digits.endswith(f"{self._mark}000")


def _not_a_number(text: str, what: str) -> InputError:
    if text.startswith("="):
        return InputError(
            f"{what} is a formula with no saved result: {quote(text)}; "
            "open the file in a spreadsheet program, and save it again"
        )
    if text.lower() in ("inf", "infinity", "∞"):
        return InputError(f"{what} must be finite; only a cost may be infinite")
    return InputError(f"{what} is not a number: {quote(text)}")


def option_number(value: Number | None, what: str, decimal: DecimalMark | None) -> Number | None:
    """An option's amount, such as the budget, which may be spelled like the amounts in the table."""
    if not isinstance(value, str) or not is_number(value):
        return value
    if decimal is not None or not value[-1].isdigit():
        return NumberReader([], decimal, comma_separated=False).read(Cell(value, 0, 0), what)
    if _AMBIGUOUS.fullmatch(value) and value.endswith(".000"):
        warn(f"{what} {value} was read as {value[:-4]}; for thousands, leave out the point")
    return value


def typed_amount(text: str, what: str) -> Exact:
    """An amount of money or points in a field of a form. None has three decimals, so `1,200` is 1200.

    >>> typed_amount("$1,200", "the cash"), typed_amount("1.200", "the cash")
    (1200, 1200)
    """
    cell, spelling = Cell(text, 0, 0), spelling_of(text)
    decimal: DecimalMark | None = None
    if spelling and spelling.scale == 1 and _AMBIGUOUS.fullmatch(spelling.digits):
        decimal = "point" if "," in spelling.digits else "comma"
    number = NumberReader([cell], decimal, comma_separated=False).read(cell, what, signed=True)
    return read_number(number, what, signed=True)
