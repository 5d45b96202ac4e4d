"""CSV, TSV, or text whose columns are lined up with spaces, as a grid."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, compress, count, islice, pairwise
from typing import NamedTuple

from awns_opt.formats.open_points import refusal
from awns_opt.formats.source import MAX_CELLS
from awns_opt.formats.table.cells.grid import (
    MAX_ROWS,
    Cell,
    CellList,
    Grid,
    rectangular,
    require_extent,
    require_size,
    trimmed,
)
from awns_opt.formats.table.cells.spelling import is_number

_DELIMITERS = "\t;|,"
_DECLARED = re.compile(r'"?sep=(.)"?[^\S\n]*\n', re.IGNORECASE)
_SAMPLE_CHARACTERS = 1 << 15
_SAMPLE_ROWS = 60
_SPLIT_NUMBER = re.compile(r"\D{0,3}\d{1,3},\d{3}(\.\d+)?")
# One space joins the words of a name, or the thousands of a number.
_PIECE = re.compile(r"\S+(?:[^\S\t\n]\S+)*")


class _Fit(NamedTuple):
    """How well a delimiter splits a sample into a table. Fits are compared field by field."""

    rows_with_numbers: int
    rows_with_several_cells: int


class _Span(NamedTuple):
    """The characters of a line that a column of aligned text takes up."""

    start: int
    end: int


def parse_text(text: str) -> tuple[Grid, str]:
    """The grid, and the delimiter that was found, which is a space for aligned text."""
    declared = _DECLARED.match(text)
    if declared and declared[1] in _DELIMITERS:
        delimiter = declared[1]
        # Its line end stays, so that the rows keep their numbers.
        text = text[declared.end() - 1 :]
    else:
        delimiter = _guess_delimiter(text)
    grid = _aligned_grid(text) if delimiter == " " else _delimited_grid(text, delimiter)
    return grid, delimiter


def _guess_delimiter(text: str) -> str:
    sample = text.lstrip("\n")[:_SAMPLE_CHARACTERS]
    fits = {candidate: _fit(_sample_rows(sample, candidate)) for candidate in _DELIMITERS}
    delimiter = max(fits, key=fits.__getitem__)
    best = fits[delimiter]
    spaced = _fit([_PIECE.findall(line) for line in sample.splitlines()[:_SAMPLE_ROWS]])
    if spaced.rows_with_numbers > best.rows_with_numbers:
        return " "
    if best.rows_with_numbers == 0 and spaced.rows_with_several_cells > max(best.rows_with_several_cells, 1):
        return " "
    return delimiter


def _fit(rows: list[list[str]]) -> _Fit:
    return _Fit(
        rows_with_numbers=sum(sum(map(is_number, row[:20])) >= 2 for row in rows),
        rows_with_several_cells=sum(len(row) > 1 for row in rows),
    )


def _delimited_grid(text: str, delimiter: str) -> Grid:
    # Delimiters count half, since a spreadsheet may write every empty row of a sheet.
    require_extent(text.count("\n"), (text.count(delimiter) + 1) // 2)
    # The csv module refuses spaces after a closing quotation mark.
    text = re.sub(f'" ++(?=[{delimiter}\n]|$)', '"', text)
    row_numbers, widths, texts = _filled_rows(text, delimiter)
    if len(set(widths)) == 1:
        width = widths[0]
        untrimmed = {column: texts[column::width] for column in range(width)}
    else:
        rows = [texts[start:end] for start, end in pairwise([0, *accumulate(widths)])]
        if delimiter == ",":
            _refuse_split_numbers(row_numbers, rows)
        used = sorted({column for row in rows for column in compress(count(), row)})
        require_size(len(rows), len(used))
        untrimmed = {column: [row[column] if column < len(row) else "" for row in rows] for column in used}
    grid = _without_blanks([_cells(each, row_numbers, column + 1) for column, each in untrimmed.items()])
    require_size(len(grid), len(grid.columns))
    return grid


def _without_blanks(columns: list[CellList]) -> Grid:
    """The grid of these columns, without the rows and columns that trimming left empty."""
    grid = Grid([column for column in columns if any(column.texts)])
    if any(all(column.texts) for column in grid.columns):
        return grid
    rows = zip(*(column.texts for column in grid.columns), strict=True)
    return grid.at([index for index, row in enumerate(rows) if any(row)])


def _sample_rows(sample: str, delimiter: str) -> list[list[str]]:
    try:
        return list(
            islice(csv.reader(io.StringIO(sample), delimiter=delimiter, skipinitialspace=True), _SAMPLE_ROWS)
        )
    except csv.Error:
        return []


def _filled_rows(text: str, delimiter: str) -> tuple[list[int], list[int], list[str]]:
    """The numbers of the rows that are not empty, their widths, and all their texts in one list.

    One list spares the garbage collector. A file past the limits is refused before it fills the memory.
    """
    numbers, widths, texts = [], [], []
    number = 0
    widest = 1
    try:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
        for number, row in enumerate(reader, 1):
            if len(row) > widest:
                require_size(1, len(row))
                widest = max(widest, len(row) - row.count(""))
            if any(row):
                numbers.append(number)
                widths.append(len(row))
                texts += row
                if number > MAX_ROWS or number * widest > MAX_CELLS:
                    require_size(len(numbers), widest)
    except csv.Error as error:
        raise refusal(
            f"row {number + 1}: a quotation mark is misplaced or a cell is too long ({error})",
            remedy="close the quotation mark, or save the sheet as .xlsx",
        ) from None
    return numbers, widths, texts


def _cells(untrimmed: Sequence[str], row_numbers: list[int], column: int) -> CellList:
    trim = str.strip if "".join(untrimmed).isascii() else trimmed
    texts = [*map(trim, untrimmed)]
    return CellList(texts, lambda index: Cell(texts[index], row_numbers[index], column), has_flags=False)


def _refuse_split_numbers(row_numbers: list[int], rows: list[list[str]]) -> None:
    """Refuse a row that is longer than the header, if a bare `1,200` may have become two of its cells."""
    header_width = 0
    for number, row in zip(row_numbers, rows, strict=True):
        if len(row) <= header_width:
            continue
        filled = sum(bool(trimmed(text)) for text in row)
        if filled > 2 and not any(map(is_number, row[:20])):
            header_width = len(row)
        elif header_width:
            for column, halves in enumerate(pairwise(row), 1):
                joined = ",".join(halves)
                if _SPLIT_NUMBER.fullmatch(joined):
                    raise refusal(
                        f"row {number}, column {column}: the row has more cells than the header",
                        remedy=f"if {joined} is one number, put it in quotation marks or drop its comma",
                    )


def _aligned_grid(text: str) -> Grid:
    require_extent(text.count("\n"), 0)
    lines = text.split("\n")
    height = width = 0
    for line in lines:
        if line.strip():
            height += 1
        width = max(width, sum(1 for _ in _PIECE.finditer(line)))
        require_size(height, width)

    # The lines that have a piece for every column show where the columns stand.
    starts = [len(text)] * width
    ends = [0] * width
    for line in lines:
        pieces = list(_PIECE.finditer(line))
        if len(pieces) == width:
            starts = [min(old, piece.start()) for old, piece in zip(starts, pieces, strict=True)]
            ends = [max(old, piece.end()) for old, piece in zip(ends, pieces, strict=True)]
    spans = [*map(_Span, starts, ends)]
    return rectangular([*_aligned_cells(line, number, spans)] for number, line in enumerate(lines, 1))


def _aligned_cells(line: str, number: int, spans: list[_Span]) -> Iterator[Cell]:
    """The cells of a line. One with a blank cell is short, so its pieces go by where they stand."""
    pieces = list(_PIECE.finditer(line))
    if len(pieces) == len(spans):
        yield from (Cell(trimmed(piece[0]), number, column) for column, piece in enumerate(pieces, 1))
        return
    has_numbers = any(is_number(piece[0]) for piece in pieces)
    previous = 0
    for piece in pieces:
        overlapped = [
            column
            for column, span in enumerate(spans, 1)
            if piece.start() < span.end and span.start < piece.end()
        ]
        if not has_numbers:
            # A title or a heading need not line up.
            overlapped = [next((column for column in overlapped if column > previous), previous + 1)]
        if len(overlapped) != 1 or overlapped[0] <= previous:
            raise refusal(
                f"row {number} has fewer cells than others, and they do not line up",
                remedy="leave two spaces between columns and write - for a blank, or use commas",
            )
        previous = overlapped[0]
        yield Cell(trimmed(piece[0]), number, previous)
