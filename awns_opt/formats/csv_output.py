"""CSV that a spreadsheet can open safely."""

import csv
import io
import re
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache

from awns_opt.core.display.text import printable
from awns_opt.core.numbers import plain

_FORMULA = re.compile(r"(?!-\d+(?:\.\d+)?\Z)'*\s*[=+\-@]")


def cell_text(value: object) -> str:
    """A plain decimal for a number. Text that a spreadsheet would run gets an apostrophe before it."""
    if isinstance(value, str):
        return _guarded(value)
    if value is None:
        return ""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, float):
        return f"{value:.6f}".rstrip("0").rstrip(".")
    return plain(value) if isinstance(value, int | Fraction) else ""


@lru_cache(maxsize=1024)
def _guarded(text: str) -> str:
    """A text that no spreadsheet will run. It is cached, since a study repeats its texts in many rows."""
    apostrophe = "'" if _FORMULA.match(text) else ""
    return apostrophe + printable(text)


def csv_text(rows: Iterable[Iterable[object]], delimiter: str = ",") -> str:
    """The rows as CSV, with each cell as `cell_text` writes it."""
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator="\n").writerows(map(cell_text, row) for row in rows)
    return text.getvalue()
