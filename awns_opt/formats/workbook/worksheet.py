"""A sheet's values together with how they look, since a format or a hidden row changes what they mean."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from awns_opt.core.errors import InputError
from awns_opt.formats.source import MAX_BYTES, MAX_CELLS
from awns_opt.formats.table.cells.grid import Cell, CellFlag, Grid, rectangular, require_extent, trimmed
from awns_opt.formats.workbook.number_formats import number_text

_MOST_SPANNED = 3 * MAX_CELLS
"""calamine holds every cell between the corners of a sheet, at 32 bytes each."""


class CellInfo(NamedTuple):
    """`override` is the text of a cell that must not pass for a blank or a 0: an error or a bare formula."""

    number_format: str = ""
    flag: CellFlag | None = None
    override: str = ""


PLAIN = CellInfo()


@dataclass
class SheetInfo:
    """Of one sheet. Rows and columns count from 1."""

    cells: dict[tuple[int, int], CellInfo] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: list[range] = field(default_factory=list)
    height: int = 0
    width: int = 0
    characters: int = 0

    def require_small(self) -> None:
        """Before the values are read, since a short file can describe a vast sheet."""
        require_extent(self.height, self.height * self.width * MAX_CELLS // _MOST_SPANNED)
        if self.characters > MAX_BYTES:
            raise InputError(f"its cells hold more than {MAX_BYTES // 2**20} MB of text, which is the limit")


SheetValues = Iterable[Sequence[object]]


class Worksheet(NamedTuple):
    """`read` gives the looks, and the rows of values from the top left corner."""

    title: str
    visible: bool
    read: Callable[[], tuple[SheetInfo, SheetValues]]

    def grid(self) -> Grid:
        return rectangular(_rows(*self.read()))


def _rows(info: SheetInfo, values: SheetValues) -> Iterator[list[Cell]]:
    rows = iter(values)
    hidden = [any(column in span for span in info.hidden_columns) for column in range(info.width + 1)]
    for number in range(1, info.height + 1):
        row, cells = next(rows, ()), []
        for column in range(1, info.width + 1):
            value, cell_info = (
                row[column - 1] if column <= len(row) else "",
                info.cells.get((number, column), PLAIN),
            )
            if value == "" and not cell_info.override:
                continue
            flag = CellFlag.HIDDEN if hidden[column] or number in info.hidden_rows else cell_info.flag
            if not cell_info.override and type(value) in (int, float):
                assert isinstance(value, int | float)
                cells.append(Cell(number_text(value, cell_info.number_format), number, column, True, flag))
            elif text := trimmed(
                (cell_info.override or str(value)).replace("\r\n", "\n").replace("\r", "\n")
            ):
                cells.append(Cell(text, number, column, False, flag))
        yield cells


# A reference to another sheet has ! or its name before it. An OpenDocument one stands in [. and ].
_REFERENCE = re.compile(r"(?<![\w!$'])(?<![\w'$]\.)\$?([A-Z]{1,3})\$?(\d{1,7})(?![\w(])")
_ELSEWHERE = re.compile(r"![\w$]+:[\w$]+")


@lru_cache(maxsize=1024)
def column_number(letters: str) -> int:
    if not (letters.isascii() and letters.isalpha() and len(letters) <= 3):
        raise ValueError("not the name of a column")
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters.upper())))


def formula_flag(formula: str, row: int, column: int) -> CellFlag | None:
    places = _REFERENCE.findall(_ELSEWHERE.sub("", formula))
    derived = any(int(digits) != row and column_number(letters) == column for letters, digits in places)
    return CellFlag.DERIVED if derived else None
