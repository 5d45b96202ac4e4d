"""Reading numbers exactly, and writing them for people and for files."""

import math
import numbers
import re
import sys
from collections.abc import Callable, Iterable, Mapping, Set
from contextlib import suppress
from datetime import timedelta
from decimal import Context, Decimal
from fractions import Fraction
from functools import cache
from itertools import islice
from typing import SupportsFloat, TypeAlias, TypeVar

from awns_opt.core.errors import InputError, quote

Number: TypeAlias = SupportsFloat | str
"""What a user may pass: an int, float, Fraction, Decimal, NumPy scalar or string."""

Exact: TypeAlias = int | Fraction
Extended: TypeAlias = Fraction | float
"""A Fraction, or `math.inf`."""
Pair: TypeAlias = tuple[Fraction, Fraction]
"""For agent 1 and agent 2."""
T = TypeVar("T")

LARGEST = 10**100
_LARGEST_DENOMINATOR = 10**400
_LONGEST_TEXT = 600
_DECIMAL = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE]([+-]?\d+))?", re.ASCII)
_RATIO = re.compile(r"([+-]?\d+) */ *(\d+)", re.ASCII)
_THOUSANDS = re.compile(r"[1-9]\d{0,2},0\d\d", re.ASCII)
_INFINITY = frozenset({"inf", "+inf", "infinity", "+infinity", "∞"})


def read_number(value: object, what: str, *, signed: bool = False) -> Exact:
    """A finite number, not negative unless `signed`. A float means the decimal that it prints as.

    >>> read_number(1.1, "the price")
    Fraction(11, 10)
    """
    number = read_limit(value, what, signed=signed)
    if isinstance(number, float):
        raise InputError(f"{what} must be finite; only a cost or the budget may be infinite")
    return number


def read_value(value: object, what: str) -> Exact:
    return read_number(value, what, signed=True)


def read_each(
    entries: Iterable[object], read: Callable[[object, str], T], what: Callable[[int], str]
) -> list[T | int]:
    """`what` describes the entry at a place. A plain whole number needs no reading."""
    return [
        entry if type(entry) is int and 0 <= entry <= LARGEST else read(entry, what(place))
        for place, entry in enumerate(entries)
    ]


def is_scalar(given: object) -> bool:
    return isinstance(given, str | numbers.Number | timedelta)


def has_index(given: object) -> bool:
    """Whether it is a pandas Series, or acts like one. The `index` of a list is a method."""
    return getattr(given, "ndim", 0) == 1 and not callable(getattr(given, "index", len))


def is_table(given: object) -> bool:
    """Such a thing is no list, although iterating it gives something: a DataFrame gives its headings."""
    return getattr(given, "ndim", 1) != 1 or hasattr(given, "columns")


def read_pair(given: Iterable[Number], what: str) -> Pair:
    """One number for each agent: two in a list, or in text with a colon or a comma between them.

    >>> read_pair("60:40", "the shares")
    (Fraction(60, 1), Fraction(40, 1))
    """
    parts: list[object] = []
    if isinstance(given, str):
        parts = [*given.split(":" if ":" in given else ",")]
        if _THOUSANDS.fullmatch(given):
            raise InputError(
                f"{what} must be two numbers, but {quote(given)} looks like one; write them as A:B"
            )
    elif has_index(given) and list(getattr(given, "index", ())) != [0, 1]:
        raise InputError(f"{what} cannot be matched by label; pass a list, in the order of the agents")
    elif not isinstance(given, bytes | Mapping | Set) and not is_table(given):
        with suppress(TypeError):
            parts = [*islice(given, 3)]
    if len(parts) != 2:
        raise InputError(f"{what} must be two numbers, one for each agent, as in 3:2, not {quote(given)}")
    first, second = (Fraction(read_number(part, what)) for part in parts)
    return first, second


def read_limit(value: object, what: str, *, signed: bool = False) -> Exact | float:
    """Like `read_number`, but infinity is allowed."""
    number: Exact
    # NumPy counts its durations among the integers, in a unit that the user never chose.
    if isinstance(value, timedelta) or type(value).__name__ == "timedelta64":
        raise InputError(f"{what} is a duration; give it as a number, such as a number of days")
    if isinstance(value, bool) or not isinstance(value, (int, str, Fraction, Decimal, numbers.Real)):
        raise InputError(f"{what} must be a number, not {quote(value)}")
    if isinstance(value, Fraction):
        number = value
    elif isinstance(value, numbers.Integral):
        number = int(value)
    else:
        text = str(value).strip()
        if text.lower() in _INFINITY:
            return math.inf
        number = _parse(text, what)
    top, bottom = int(number.numerator), int(number.denominator)
    if abs(top) > LARGEST * bottom or bottom > _LARGEST_DENOMINATOR:
        raise _out_of_range(what)
    if top < 0 and not signed:
        raise InputError(f"{what} is negative ({brief(number)})")
    return top if bottom == 1 else Fraction(top, bottom)


def _parse(text: str, what: str) -> Exact:
    if len(text) > _LONGEST_TEXT:
        raise InputError(f"{what} is too long to be a number: {quote(text)}")
    if text.isascii() and text.isdigit():
        return int(text)
    if decimal := _DECIMAL.fullmatch(text):
        # Checked first: expanding 1e999999999 would exhaust the memory.
        if abs(int(decimal[1] or 0)) > _LONGEST_TEXT:
            raise _out_of_range(what)
        return Fraction(text)
    if (ratio := _RATIO.fullmatch(text)) and int(ratio[2]):
        return Fraction(int(ratio[1]), int(ratio[2]))
    if text.lower().lstrip("+-") == "nan":
        raise InputError(f"{what} is NaN, which is not a number")
    raise InputError(f"{what} is not a number: {quote(text)}")


def _out_of_range(what: str) -> InputError:
    return InputError(f"{what} is out of range: numbers may be as large as 1e100 and as fine as 1e-400")


def extended(number: Exact | float) -> Extended:
    return number if isinstance(number, float) else Fraction(number)


@cache
def _context(digits: int) -> Context:
    return Context(prec=digits)


def plain(number: Exact | float, digits: int = 15) -> str:
    """A decimal with no exponent, rounded to `digits` significant digits unless it is whole."""
    return (
        f"{number:g}" if isinstance(number, float) else quotient(number.numerator, number.denominator, digits)
    )


def quotient(top: int, bottom: int, digits: int = 15) -> str:
    """`plain` for a fraction that need not be in lowest terms."""
    if top % bottom == 0:
        return str(top // bottom)
    context = _context(digits)
    return f"{context.normalize(context.divide(top, bottom)):f}"


def brief(number: Exact | float) -> str:
    """A number for a table or a sentence: exact if short, else to four places and marked with `~`."""
    if isinstance(number, float) or number.denominator == 1:
        return plain(number)
    whole_digits = len(str(abs(int(number))))
    if Fraction(text := plain(number, whole_digits + 8)) == number:
        return text
    return "~" + plain(number, whole_digits + 4)


def show(number: Exact | float) -> str:
    """The exact number, with a decimal beside it where it is a fraction.

    >>> show(Fraction(7181, 10)), show(Fraction(99, 92))
    ('718.1', '99/92 (~1.0761)')
    """
    text = brief(number)
    return f"{number} ({text})" if text.startswith("~") else text


def stored(number: Exact | float | None) -> str | None:
    """The form of a number in JSON output: exact, as a string."""
    return None if number is None else str(number)


def approximately(number: Fraction | None) -> float | None:
    """None if it is past the range of a float, as a weighted Nash welfare can be."""
    return None if number is None or abs(number) > sys.float_info.max else float(number)
