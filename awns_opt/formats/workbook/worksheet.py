"""A sheet's values with what else the workbook says of them: a format can change what a value means."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from awns_opt.formats.source import MAX_BYTES, MAX_CELLS
from awns_opt.formats.table.cells.grid import (
    Cell,
    CellFlag,
    Grid,
    past_the_limit,
    rectangular,
    require_extent,
    trimmed,
)
from awns_opt.formats.workbook.number_formats import number_text

_MOST_SPANNED = 3 * MAX_CELLS
"""calamine holds every cell between the corners of a sheet, at 32 bytes each."""

# A reference to another sheet has ! or its name before it. An OpenDocument one stands in [. and ].
_REFERENCE = re.compile(r"(?<![\w!$'])(?<![\w'$]\.)\$?([A-Z]{1,3})\$?(\d{1,7})(?![\w(])")
_ELSEWHERE = re.compile(r"![\w$]+:[\w$]+")


class CellInfo(NamedTuple):
    """What a workbook says of a cell beside its value.

    `override` is a text to read in place of the value: an error or a formula with no result must not pass for
    a blank or a 0.
    """

    number_format: str = ""
    flag: CellFlag | None = None
    override: str = ""


PLAIN = CellInfo()
NOTHING = " "
"""The `override` of a cell that shows nothing."""


@dataclass
class SheetInfo:
    """What a workbook says of one sheet beside its values. Rows and columns count from 1.

    `cells` has those that are not `PLAIN`, by row and column. `height` and `width` reach to the last filled
    cell, and `characters` counts the text so far. `merges` has the rows and columns of each merged cell.
    """

    cells: dict[tuple[int, int], CellInfo] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: list[range] = field(default_factory=list)
    merges: list[tuple[range, range]] = field(default_factory=list)
    height: int = 0
    width: int = 0
    characters: int = 0

    def require_small(self) -> None:
        """Refuse a vast sheet before its values are read, since a short file can describe one."""
        require_extent(self.height, self.height * self.width * MAX_CELLS // _MOST_SPANNED)
        if self.characters > MAX_BYTES:
            raise past_the_limit(f"its cells hold more than {MAX_BYTES // 2**20} MB of text")


SheetValues = Iterable[Sequence[object]]
"""The rows of a sheet's values, from its top left corner."""


class Worksheet(NamedTuple):
    """One sheet of a workbook, of any kind. It is not read until `read` or `grid` is called."""

    title: str
    visible: bool
    read: Callable[[], tuple[SheetInfo, SheetValues]]

    def grid(self) -> Grid:
        info, values = self.read()
        return rectangular(_as_shown(_rows(info, values), info))


def _as_shown(rows: Iterator[list[Cell]], info: SheetInfo) -> Iterator[list[Cell]]:
    """Without what lies under a merged cell and differs from it, since nobody can see that."""
    corner_of: dict[tuple[int, int], tuple[int, int]] = {}
    area = 0
    for merged_rows, columns in info.merges:
        inside = (
            range(merged_rows.start, min(merged_rows.stop, info.height + 1)),
            range(columns.start, min(columns.stop, info.width + 1)),
        )
        area += len(inside[0]) * len(inside[1])
        require_extent(1, area)
        corner_of.update(dict.fromkeys(product(*inside), (merged_rows.start, columns.start)))
    shown: dict[tuple[int, int], str] = {}
    for cells in rows:
        if corner_of:
            shown.update(
                (cell.position, cell.text) for cell in cells if corner_of.get(cell.position) == cell.position
            )
            cells = [
                cell
                for cell in cells
                if cell.position not in corner_of or shown.get(corner_of[cell.position]) == cell.text
            ]
        yield cells


def _rows(info: SheetInfo, values: SheetValues) -> Iterator[list[Cell]]:
    """The filled cells of each row."""
    rows = iter(values)
    is_hidden = [any(column in span for span in info.hidden_columns) for column in range(info.width + 1)]
    for number in range(1, info.height + 1):
        row = next(rows, ())
        cells = []
        for column in range(1, info.width + 1):
            cell_info = info.cells.get((number, column), PLAIN)
            value = cell_info.override or (row[column - 1] if column <= len(row) else "")
            if value == "":
                continue
            flag = CellFlag.HIDDEN if is_hidden[column] or number in info.hidden_rows else cell_info.flag
            # Not isinstance, since True is no number here.
            if type(value) is float or type(value) is int:
                text = number_text(value, cell_info.number_format)
                cells.append(Cell(text, number, column, is_stored_number=True, flag=flag))
            elif text := trimmed(str(value).replace("\r\n", "\n").replace("\r", "\n")):
                cells.append(Cell(text, number, column, flag=flag))
        yield cells


@lru_cache(maxsize=1024)
def column_number(letters: str) -> int:
    """1 for `A`, and 27 for `AA`."""
    if not (letters.isascii() and letters.isalpha() and len(letters) <= 3):
        raise ValueError("not the name of a column")
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


def formula_flag(formula: str, row: int, column: int) -> CellFlag | None:
    """`DERIVED` if the formula in this place refers to another row of its own column, as a sum does."""
    references = _REFERENCE.findall(_ELSEWHERE.sub("", formula))
    derived = any(int(digits) != row and column_number(letters) == column for letters, digits in references)
    return CellFlag.DERIVED if derived else None
