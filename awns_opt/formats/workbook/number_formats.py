"""What a number format adds to a cell's meaning: a percentage, a currency or a sign."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from awns_opt.formats.table.vocabulary import ANY_CURRENCY, CURRENCY

# _x is a space as wide as x, and *x fills the cell with x. Neither shows a unit.
_TOKEN = re.compile(
    r'[_*].|\[\$(?P<sign>[^\]-]*)[^\]]*\]|\[[^\]]*\]|"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|(?P<bare>.)',
    re.DOTALL,
)
_DIGITS = re.compile(r"general|[0#?][0#?,. ]*(?:e[-+]0+)?", re.IGNORECASE)
_KNOWN = re.compile(rf"(?<![^\W\d])(?:{CURRENCY}|(?-i:[A-Z]{{3}}))(?![^\W\d])", re.IGNORECASE)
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
    if_positive, if_negative = _meanings(number_format)
    factor, unit = if_negative if value < 0 else if_positive
    value *= factor
    is_whole = abs(value) < _EXACT_WHOLES and value == int(value)
    # A spreadsheet shows 15 digits; those after them are the noise of its arithmetic.
    text = str(int(value)) if is_whole else f"{value:.15g}"
    return f"{text} {unit}" if unit else text


@lru_cache(maxsize=1024)
def _meanings(number_format: str) -> tuple[_Meaning, _Meaning]:
    """What a format means for a number that is not negative, and for one that is."""
    sections: list[list[re.Match[str]]] = [[]]
    for token in _TOKEN.finditer(number_format[:255]):
        if token["bare"] == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    positive = _meaning(sections[0])
    negative = _meaning(sections[1]) if len(sections) > 1 else positive
    return positive, negative._replace(factor=abs(negative.factor))


def _meaning(tokens: list[re.Match[str]]) -> _Meaning:
    """The meaning of one section of a format. Semicolons separate the sections."""
    text = "".join(token["quoted"] or token["escaped"] or token["bare"] or "" for token in tokens)
    scaled = any(token["bare"] == "%" for token in tokens)
    # A column of debts may store them as positive, and only show them in brackets or with a minus.
    sign = -1 if re.match(r"\W*[-(]\W*[0#]", text) else 1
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
