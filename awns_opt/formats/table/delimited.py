"""CSV and TSV text as a grid."""

import csv
import io
import re
from collections.abc import Sequence
from itertools import accumulate, compress, count, islice, pairwise

from awns_opt.core.errors import InputError
from awns_opt.formats.source import MAX_CELLS
from awns_opt.formats.table.aligned import parse_aligned, split_at_spaces
from awns_opt.formats.table.grid import MOST_LINES, Cell, Cells, Grid, require_extent, require_size, trimmed
from awns_opt.formats.table.spelling import is_number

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
                if number > MOST_LINES or number * widest > MAX_CELLS:
                    require_size(len(numbers), widest)
    except csv.Error as error:
        raise InputError(
            f"row {number + 1}: a quotation mark is misplaced or a cell is too long ({error})"
        ) from None
    return numbers, widths, texts


def _cells(raw: Sequence[str], numbers: list[int], column: int) -> Cells:
    texts = [*map(str.strip if "".join(raw).isascii() else trimmed, raw)]
    return Cells(texts, lambda row: Cell(texts[row], numbers[row], column), has_marks=False)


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
