"""What a number format adds to a cell's meaning: a percentage, a currency or a sign."""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache
from itertools import zip_longest
from operator import eq, ge, gt, le, lt, ne
from typing import NamedTuple

from awns_opt.formats.table.vocabulary import ANY_CURRENCY, CURRENCY

# _x is a space as wide as x, and *x fills the cell with x. Neither shows a unit.
_TOKEN = re.compile(
    r'[_*].|\[\$(?P<sign>[^\]-]*)[^\]]*\]|\[[^\]]*\]|"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|(?P<bare>.)',
    re.DOTALL,
)
_DIGITS = re.compile(r"general|[0#?][0#?,. ]*(?:e[-+]0+)?", re.IGNORECASE)
_KNOWN = re.compile(rf"(?<![^\W\d])(?:{CURRENCY}|(?-i:[A-Z]{{3}}))(?![^\W\d])", re.IGNORECASE)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) ?(-?\d+(?:\.\d*)?)\]")
_COMPARISONS = {"<": lt, "<=": le, "=": eq, "<>": ne, ">=": ge, ">": gt}
_SHOWN_DIGITS = re.compile(r"\d(?:[\d.,'\s]*\d)?(?:E[-+]\d+)?")
_NO_CURRENCY = ("PTS", "HRS", "PCS")
_EXACT_WHOLES = 2**53


class _Meaning(NamedTuple):
    """What a format does to a number: `0%` has the factor 100 and the unit `%`, and `(0)` the factor -1."""

    factor: int
    unit: str


def number_text(value: float, number_format: str) -> str:
    """The number in full, with the unit that its format shows.

    >>> number_text(0.355, "0%")
    '35.5 %'
    """
    factor, unit = next(meaning for applies, meaning in _sections(number_format) if applies(value))
    # The brackets or the minus around a negative number only show its sign.
    value *= abs(factor) if value < 0 else factor
    is_whole = abs(value) < _EXACT_WHOLES and value == int(value)
    # A spreadsheet shows 15 digits; those after them are the noise of its arithmetic.
    text = str(int(value)) if is_whole else f"{value:.15g}"
    return f"{text} {unit}" if unit else text


def format_showing(text: str) -> str:
    """A format that shows a number as this text does, apart from its digits.

    >>> number_text(90, format_showing("(90.00 EUR)"))
    '-90 EUR'
    """
    before, *after = _SHOWN_DIGITS.split(text.replace('"', "").replace("\u2212", "-"), maxsplit=1)
    return f'"{before}"0"{after[0]}"' if after else ""


@lru_cache(maxsize=1024)
def _sections(number_format: str) -> list[tuple[Callable[[float], bool], _Meaning]]:
    """Each section with the test of whether it applies. The first that passes does, and the last always.

    Without conditions such as `[<0]`, the first is for numbers from 0 up and the second for the others.
    """
    sections: list[list[re.Match[str]]] = [[]]
    for token in _TOKEN.finditer(number_format[:255]):
        if token["bare"] == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    # A section for text, which has an @, is for no number.
    sections = [each for each in sections[:3] if all(token["bare"] != "@" for token in each)]
    defaults = [(">=", 0.0), ("<", 0.0)][: len(sections) - 1]
    tests = [_test(tokens, default) for tokens, default in zip_longest(sections, defaults)]
    return [*zip(tests, map(_meaning, sections), strict=True), (lambda _: True, _Meaning(1, ""))]


def _test(tokens: list[re.Match[str]], default: tuple[str, float] | None) -> Callable[[float], bool]:
    stated = (found for token in tokens if (found := _CONDITION.fullmatch(token[0])))
    condition = next(((found[1], float(found[2])) for found in stated), default)
    if condition is None:
        return lambda _: True
    return lambda value: bool(_COMPARISONS[condition[0]](value, condition[1]))


def _meaning(tokens: list[re.Match[str]]) -> _Meaning:
    """The meaning of one section of a format. Semicolons separate the sections."""
    text = "".join(token["quoted"] or token["escaped"] or token["bare"] or "" for token in tokens)
    scaled = any(token["bare"] == "%" for token in tokens)
    # A column of debts may store them as positive, and only show them in brackets or with a minus.
    sign = -1 if re.match(r"\W*[-(]\W*[0#]", _KNOWN.sub("", text)) else 1
    if "%" in text:
        return _Meaning(sign * (100 if scaled else 1), "%")
    words = _DIGITS.sub(" ", text)
    signs = [
        *(token["sign"] for token in tokens if token["sign"]),
        *(found for found in _KNOWN.findall(words) if found not in _NO_CURRENCY),
        *(letter for letter in words if unicodedata.category(letter) == "Sc"),
    ]
    currency = "".join(signs[0].split()) if signs else ""
    known = not currency or re.fullmatch(CURRENCY, currency, re.IGNORECASE)
    return _Meaning(sign, currency if known else ANY_CURRENCY + currency)
