"""CSV and TSV text as a grid."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, compress, count, islice, pairwise

from awns_opt.core.errors import InputError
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


def parse_delimited(text: str) -> tuple[Grid, str]:
    """The grid, and the delimiter that was found."""
    if (declared := _DECLARED.match(text)) and declared[1] in _DELIMITERS:
        delimiter, text = declared[1], text[declared.end() - 1 :]
    else:
        sample = text.lstrip("\n")[:_SAMPLE_CHARACTERS]
        fits = {candidate: _fit(_sample_rows(sample, candidate)) for candidate in _DELIMITERS}
        delimiter = max(fits, key=fits.__getitem__)
        spaced = _fit([split_at_spaces(line) for line in sample.splitlines()[:_SAMPLE_ROWS]])
        if spaced[0] > fits[delimiter][0] or (
            fits[delimiter][0] == 0 and spaced > fits[delimiter] and spaced[1] > 1
        ):
            return parse_aligned(text), " "
    # Delimiters count half, since a spreadsheet may write every empty row of a sheet.
    require_extent(text.count("\n"), (text.count(delimiter) + 1) // 2)
    text = re.sub(f'" ++(?=[{delimiter}\n]|$)', '"', text)
    return _grid(text, delimiter), delimiter


def _grid(text: str, delimiter: str) -> Grid:
    numbers, widths, texts = _filled_rows(text, delimiter)
    if len(set(widths)) == 1:
        raw = {column: texts[column :: widths[0]] for column in range(widths[0])}
    else:
        rows = [texts[start:end] for start, end in pairwise([0, *accumulate(widths)])]
        if delimiter == ",":
            _refuse_split_numbers(numbers, rows)
        used = sorted({column for row in rows for column in compress(count(), row)})
        require_size(len(rows), len(used))
        raw = {column: [row[column] if column < len(row) else "" for row in rows] for column in used}
    columns = [_cells(each, numbers, column + 1) for column, each in raw.items()]
    grid = Grid([column for column in columns if any(column.texts)])
    if not any(all(column.texts) for column in grid.columns):
        grid = grid.at(
            [*compress(count(), map(any, zip(*(column.texts for column in grid.columns), strict=True)))]
        )
    require_size(len(grid), len(grid.columns))
    return grid


def _sample_rows(sample: str, delimiter: str) -> list[list[str]]:
    try:
        return list(
            islice(csv.reader(io.StringIO(sample), delimiter=delimiter, skipinitialspace=True), _SAMPLE_ROWS)
        )
    except csv.Error:
        return []


def _fit(rows: list[list[str]]) -> tuple[int, int]:
    return sum(sum(map(is_number, row[:20])) >= 2 for row in rows), sum(len(row) > 1 for row in rows)


def _filled_rows(text: str, delimiter: str) -> tuple[list[int], list[int], list[str]]:
    """Their numbers, their widths, and all their texts in one list, which spares the garbage collector.

    A file past the limits is refused before it fills the memory.
    """
    numbers, widths, texts, number, widest = [], [], [], 0, 1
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
        raise InputError(
            f"row {number + 1}: a quotation mark is misplaced or a cell is too long ({error})"
        ) from None
    return numbers, widths, texts


def _cells(raw: Sequence[str], numbers: list[int], column: int) -> CellList:
    texts = [*map(str.strip if "".join(raw).isascii() else trimmed, raw)]
    return CellList(texts, lambda row: Cell(texts[row], numbers[row], column), has_flags=False)


def _refuse_split_numbers(numbers: list[int], rows: list[list[str]]) -> None:
    width = 0
    for number, row in zip(numbers, rows, strict=True):
        if len(row) <= width:
            continue
        if sum(map(bool, map(trimmed, row))) > 2 and not any(map(is_number, row[:20])):
            width = len(row)
        elif width:
            for column, halves in enumerate(pairwise(row), 1):
                if _SPLIT_NUMBER.fullmatch(joined := ",".join(halves)):
                    raise InputError(
                        f"row {number}, column {column}: the row has more cells than the header; "
                        f"if {joined} is one number, put it in quotation marks or drop its comma"
                    )


# One space joins the words of a name, or the thousands of a number.
_PIECE = re.compile(r"\S+(?:[^\S\t\n]\S+)*")


def split_at_spaces(line: str) -> list[str]:
    return _PIECE.findall(line)


def parse_aligned(text: str) -> Grid:
    require_extent(text.count("\n"), 0)
    lines = text.split("\n")
    filled = width = 0
    for line in lines:
        filled, width = filled + bool(line.strip()), max(width, sum(1 for _ in _PIECE.finditer(line)))
        require_size(filled, width)
    starts, ends = [len(text)] * width, [0] * width
    for line in lines:
        if len(pieces := list(_PIECE.finditer(line))) == width:
            starts = [min(old, piece.start()) for old, piece in zip(starts, pieces, strict=True)]
            ends = [max(old, piece.end()) for old, piece in zip(ends, pieces, strict=True)]
    spans = list(zip(starts, ends, strict=True))
    return rectangular([*_aligned_cells(line, number, spans)] for number, line in enumerate(lines, 1))


def _aligned_cells(line: str, number: int, spans: list[tuple[int, int]]) -> Iterator[Cell]:
    """A row with a blank cell is short, so its pieces go by where they stand."""
    pieces, column = list(_PIECE.finditer(line)), 0
    has_numbers = any(is_number(piece[0]) for piece in pieces)
    for place, piece in enumerate(pieces):
        under = [
            each for each, (start, end) in enumerate(spans, 1) if piece.start() < end and start < piece.end()
        ]
        if len(pieces) == len(spans):
            under = [place + 1]
        elif not has_numbers:
            under = [each for each in under if each > column][:1] or [column + 1]
        if len(under) != 1 or under[0] <= column:
            raise InputError(
                f"row {number} has fewer cells than others, and they do not line up; leave two spaces "
                "between columns and write - for a blank, or separate them with commas"
            )
        column = under[0]
        yield Cell(trimmed(piece[0]), number, column)
