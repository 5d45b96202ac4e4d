"""CSV that a spreadsheet can open safely."""

import csv
import io
import re
from collections.abc import Iterable
from fractions import Fraction

from awns_opt.core.numbers import plain
from awns_opt.core.text import printable

_FORMULA = re.compile(r"(?!-\d+(?:\.\d+)?\Z)'*\s*[=+\-@]")


def cell_text(value: object) -> str:
    """A plain decimal for a number. Text that a spreadsheet would run gets an apostrophe before it."""
    if isinstance(value, str):
        return "'" * bool(_FORMULA.match(value)) + printable(value)
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, float):
        return f"{value:.6f}".rstrip("0").rstrip(".")
    return plain(value) if isinstance(value, int | Fraction) else ""


def csv_text(rows: Iterable[Iterable[object]], delimiter: str = ",") -> str:
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator="\n").writerows(map(cell_text, row) for row in rows)
    return text.getvalue()
