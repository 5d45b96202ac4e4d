"""CSV and TSV text as a grid."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice, pairwise

from awns_opt.core.errors import InputError
from awns_opt.formats.table.aligned import parse_aligned, split_at_spaces
from awns_opt.formats.table.grid import Cell, Grid, rectangular, require_extent, require_size, trimmed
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
    # A first pass that keeps nothing, so that a file past the limits is refused before it fills the memory.
    filled = widest = 0
    for _, row in _rows(text, delimiter):
        filled += any(row)
        widest = max(widest, len(row) - row.count(""))
        require_size(filled, widest)
        require_size(1, len(row))
    return rectangular(_cells(text, delimiter)), delimiter


def _sample_rows(sample: str, delimiter: str) -> list[list[str]]:
    try:
        return list(
            islice(csv.reader(io.StringIO(sample), delimiter=delimiter, skipinitialspace=True), _SAMPLE_ROWS)
        )
    except csv.Error:
        return []


def _fit(rows: list[list[str]]) -> tuple[int, int]:
    return sum(sum(map(is_number, row[:20])) >= 2 for row in rows), sum(len(row) > 1 for row in rows)


def _rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    number = 0
    try:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
        for number, row in enumerate(reader, 1):
            yield number, row
    except csv.Error as error:
        raise InputError(
            f"row {number + 1}: a quotation mark is misplaced or a cell is too long ({error})"
        ) from None


def _cells(text: str, delimiter: str) -> Iterator[list[Cell]]:
    width = 0
    for number, row in _rows(text, delimiter):
        cells = [
            Cell(content, number, column) for column, cell in enumerate(row, 1) if (content := trimmed(cell))
        ]
        if len(cells) > 2 and not any(map(is_number, row[:20])):
            width = max(width, len(row))
        elif delimiter == "," and 0 < width < len(row):
            for column, halves in enumerate(pairwise(row), 1):
                if _SPLIT_NUMBER.fullmatch(joined := ",".join(halves)):
                    raise InputError(
                        f"row {number}, column {column}: the row has more cells than the header; "
                        f"if {joined} is one number, put it in quotation marks or drop its comma"
                    )
        yield cells
