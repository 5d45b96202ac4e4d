"""The cells of a table, each knowing where it stood."""

import re
import unicodedata
from collections.abc import Iterable
from enum import StrEnum
from typing import NamedTuple

from awns_opt.core.arguments import MAX_ITEMS
from awns_opt.core.errors import InputError
from awns_opt.formats.source import MAX_CELLS

MOST_LINES = MAX_ITEMS + 100
"""Room for titles and totals beside the most items."""

_SHEET_ROWS = 1 << 20
_INVISIBLE = "\u200b\u200e\u200f\u2060"
_GUARDED = re.compile(r"'+[=+\-@]")


class Mark(StrEnum):
    """What a workbook says of a cell beside its content."""

    HIDDEN = "hidden"
    STRUCK = "struck out"
    DERIVED = "calculated from other rows"


class Cell(NamedTuple):
    """`typed` marks a number that a workbook stored as one, so that its spelling is not in doubt."""

    text: str
    row: int
    column: int
    typed: bool = False
    mark: Mark | None = None

    @property
    def place(self) -> str:
        return f"row {self.row}, column {self.column}"

    @property
    def position(self) -> tuple[int, int]:
        return self.row, self.column

    @property
    def name(self) -> str:
        """The text without the apostrophe that keeps a spreadsheet from running it as a formula."""
        return self.text[1:] if _GUARDED.match(self.text) else self.text


Grid = list[list[Cell]]


def trimmed(text: str) -> str:
    """Also with accents composed, so that a name from macOS matches the same name typed elsewhere."""
    return unicodedata.normalize("NFC", text.strip().strip(_INVISIBLE).strip())


def rectangular(rows: Iterable[list[Cell]]) -> Grid:
    """A grid from each row's filled cells, without the rows and columns that have none."""
    filled: Grid = []
    columns: set[int] = set()
    for row in filter(None, rows):
        filled.append(row)
        columns.update(cell.column for cell in row)
        require_size(len(filled), len(columns))
    order, grid = sorted(columns), []
    for row in filled:
        cells = {cell.column: cell for cell in row}
        grid.append([cells.get(column) or Cell("", row[0].row, column) for column in order])
    return grid


def require_size(rows: int, columns: int) -> None:
    if max(rows, columns) > MOST_LINES:
        raise InputError(f"there are more than {MAX_ITEMS:,} items, which is the limit")
    if rows * columns > MAX_CELLS:
        raise InputError(f"there are more than {MAX_CELLS:,} cells, which is the limit")


def require_extent(rows: int, cells: int) -> None:
    """The limit on a sheet as it was saved, with its empty rows and cells."""
    if rows > _SHEET_ROWS or cells > MAX_CELLS:
        raise InputError(
            f"there are more than {MAX_CELLS:,} cells or {_SHEET_ROWS:,} rows, which is the limit"
        )
