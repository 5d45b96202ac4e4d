"""Text whose columns are lined up with spaces, as a grid."""

import re
from collections.abc import Iterator

from awns_opt.core.errors import InputError
from awns_opt.formats.table.grid import Cell, Grid, rectangular, require_extent, require_size, trimmed
from awns_opt.formats.table.spelling import is_number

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
    return rectangular([*_cells(line, number, spans)] for number, line in enumerate(lines, 1))


def _cells(line: str, number: int, spans: list[tuple[int, int]]) -> Iterator[Cell]:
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
