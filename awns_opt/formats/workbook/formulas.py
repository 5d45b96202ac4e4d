"""Telling a value that is worked out from other items."""

import re
from functools import lru_cache

from awns_opt.formats.table.grid import Mark

# A reference to another sheet has ! or its name before it. An OpenDocument one stands in [. and ].
_REFERENCE = re.compile(r"(?<![\w!$'])(?<![\w'$]\.)\$?([A-Z]{1,3})\$?(\d{1,7})(?![\w(])")
_ELSEWHERE = re.compile(r"![\w$]+:[\w$]+")


@lru_cache(maxsize=1024)
def column_number(letters: str) -> int:
    if not (letters.isascii() and letters.isalpha() and len(letters) <= 3):
        raise ValueError("not the name of a column")
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters.upper())))


def mark_of(formula: str, row: int, column: int) -> Mark | None:
    places = _REFERENCE.findall(_ELSEWHERE.sub("", formula))
    derived = any(int(digits) != row and column_number(letters) == column for letters, digits in places)
    return Mark.DERIVED if derived else None
