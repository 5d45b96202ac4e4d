"""The cells of a table, each knowing where it stood."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple, overload

from awns_opt.core.inputs.arguments import MAX_ITEMS
from awns_opt.formats.open_points import OpenPointError, refusal
from awns_opt.formats.source import MAX_CELLS
from awns_opt.formats.table.cells.shapes import ShapeIndex, TextTest

MAX_ROWS = MAX_ITEMS + 100
"""Room for titles and totals beside the most items."""

_SHEET_ROWS = 1 << 20
_INVISIBLE = "\u200b\u200e\u200f\u2060"
_GUARDED = re.compile(r"'+[=+\-@]")


class CellFlag(StrEnum):
    """What a workbook says of a cell beside its content."""

    HIDDEN = "hidden"
    STRUCK = "struck out"
    DERIVED = "calculated from other rows"


class Cell(NamedTuple):
    """The text of a cell, and its row and column in the file, counted from 1.

    `is_stored_number` says that a workbook stored it as a number, so that its decimal mark is a point.
    """

    text: str
    row: int
    column: int
    is_stored_number: bool = False
    flag: CellFlag | None = None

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


class CellList(Sequence[Cell]):
    """The cells of one column, or some of them.

    Most are only ever read as `texts`, so a `Cell` is built by `make`, from its index, when it is asked for.
    """

    def __init__(self, texts: Sequence[str], make: Callable[[int], Cell], *, has_flags: bool) -> None:
        self.texts = texts
        self._make = make
        self._has_flags = has_flags

    @classmethod
    def of(cls, cells: Sequence[Cell]) -> "CellList":
        return cls(
            [cell.text for cell in cells], cells.__getitem__, has_flags=any(cell.flag for cell in cells)
        )

    def __len__(self) -> int:
        return len(self.texts)

    def __iter__(self) -> Iterator[Cell]:
        return map(self._make, range(len(self)))

    @overload
    def __getitem__(self, row: int) -> Cell: ...
    @overload
    def __getitem__(self, row: slice) -> "CellList": ...
    def __getitem__(self, row: int | slice) -> "Cell | CellList":
        if isinstance(row, int):
            return self._make(range(len(self.texts))[row])
        return self._only(self.texts[row], range(len(self))[row])

    def __add__(self, more: "CellList") -> "CellList":
        if not (self and more):
            return self or more
        return CellList(
            [*self.texts, *more.texts],
            lambda row: self[row] if row < len(self) else more[row - len(self)],
            has_flags=self._has_flags or more._has_flags,
        )

    def at(self, rows: Sequence[int]) -> "CellList":
        """The cells at these indices."""
        return self._only([*map(self.texts.__getitem__, rows)], rows)

    def _only(self, texts: Sequence[str], rows: Sequence[int]) -> "CellList":
        return CellList(texts, lambda place: self._make(rows[place]), has_flags=self._has_flags)

    def blanked(self) -> "CellList":
        """Empty cells in the same places."""
        return CellList(
            [""] * len(self), lambda row: self._make(row)._replace(text=""), has_flags=self._has_flags
        )

    @cached_property
    def shapes(self) -> ShapeIndex:
        return ShapeIndex(self.texts)

    @cached_property
    def plain_numbers(self) -> list[int]:
        """The number in each cell that holds only digits, and 0 for the others."""
        texts = [*self.texts]
        for row in self.shapes.non_plain:
            texts[row] = "0"
        return [*map(int, texts)]

    @cached_property
    def non_plain(self) -> dict[int, Cell]:
        """The cells that hold anything but a short run of digits, by their indices."""
        return {row: self._make(row) for row in self.shapes.non_plain}

    def flagged(self, flag: CellFlag) -> list[int]:
        """The indices of the cells with this flag."""
        return [row for row, cell in enumerate(self) if cell.flag is flag] if self._has_flags else []

    def names(self) -> list[str]:
        """The `name` of each cell."""
        names = [*self.texts]
        for row in self.shapes.where(_GUARDED.match):
            names[row] = self[row].name
        return names


class Grid(Sequence[list[Cell]]):
    """A rectangle of cells. It is a sequence of rows, but is stored as `columns`.

    An index into it counts from 0, and is not a cell's `row`: blank rows are left out, and a grid may be
    transposed.
    """

    def __init__(self, columns: list[CellList]) -> None:
        self.columns = columns

    @classmethod
    def of(cls, rows: Iterable[Sequence[Cell]]) -> "Grid":
        """The grid with these rows."""
        return cls([*map(CellList.of, zip(*rows, strict=True))])

    def __len__(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    def __iter__(self) -> Iterator[list[Cell]]:
        return map(list, zip(*self.columns, strict=True))

    @overload
    def __getitem__(self, row: int) -> list[Cell]: ...
    @overload
    def __getitem__(self, row: slice) -> "Grid": ...
    def __getitem__(self, row: int | slice) -> "list[Cell] | Grid":
        if isinstance(row, int):
            return [column[row] for column in self.columns]
        return Grid([column[row] for column in self.columns])

    def __add__(self, more: "Grid") -> "Grid":
        return Grid([upper + lower for upper, lower in zip(self.columns, more.columns, strict=True)])

    def at(self, rows: Sequence[int]) -> "Grid":
        """The rows at these indices."""
        return Grid([column.at(rows) for column in self.columns])

    def without(self, rows: Iterable[int]) -> "Grid":
        """All rows but those at these indices."""
        gone = set(rows)
        return self.at([row for row in range(len(self)) if row not in gone]) if gone else self

    def where(self, test: TextTest) -> list[int]:
        """The indices of the rows in which some cell passes the test, as `ShapeIndex.where` applies it."""
        return sorted({row for column in self.columns for row in column.shapes.where(test)})

    def where_all(self, test: TextTest) -> set[int]:
        """The indices of the rows in which every cell is blank or passes the test."""
        rows: set[int] | None = None
        for column in self.columns:
            passing = set(column.shapes.where(lambda text: not text or test(text)))
            rows = passing if rows is None else rows & passing
            if not rows:
                break
        return rows or set()


def trimmed(text: str) -> str:
    """The text without spaces and invisible characters at its ends.

    Its accents are composed, so that a name from macOS matches the same name typed elsewhere.
    """
    return unicodedata.normalize("NFC", text.strip().strip(_INVISIBLE).strip())


def rectangular(rows: Iterable[list[Cell]]) -> Grid:
    """A grid from each row's filled cells, without the rows and columns that have none."""
    filled = []
    columns: set[int] = set()
    for row in filter(None, rows):
        filled.append(row)
        columns.update(cell.column for cell in row)
        require_size(len(filled), len(columns))
    order = sorted(columns)
    grid = []
    for row in filled:
        cells = {cell.column: cell for cell in row}
        grid.append([cells.get(column) or Cell("", row[0].row, column) for column in order])
    return Grid.of(grid)


def require_size(rows: int, columns: int) -> None:
    """Refuse a table with too many rows, columns or cells, not counting the empty rows and columns."""
    if max(rows, columns) > MAX_ROWS:
        raise past_the_limit(f"there are more than {MAX_ITEMS:,} items")
    if rows * columns > MAX_CELLS:
        raise past_the_limit(f"there are more than {MAX_CELLS:,} cells")


def require_extent(rows: int, cells: int) -> None:
    """Refuse a sheet that is too large as it was saved, with its empty rows and cells."""
    if rows > _SHEET_ROWS or cells > MAX_CELLS:
        raise past_the_limit(f"there are more than {MAX_CELLS:,} cells or {_SHEET_ROWS:,} rows")


def past_the_limit(finding: str) -> OpenPointError:
    remedy = "save the table alone, with small items gathered into lots"
    return refusal(f"{finding}, which is the limit", remedy=remedy)


def count_filled(row: Sequence[Cell]) -> int:
    """The number of cells that are not blank."""
    return sum(bool(cell.text) for cell in row)
