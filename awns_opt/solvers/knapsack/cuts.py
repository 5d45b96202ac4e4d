"""Rows that every whole solution meets, and that a fractional one breaks."""

from collections.abc import Iterator

import numpy as np

from awns_opt.solvers.common.line import Floats, Ints

MOST_PARTS = 6
_LEAST_VIOLATION = 1e-4

Cut = tuple[Ints, int]


def violated_cuts(matrix: Ints, room: Ints, shares: Floats, split: Ints) -> list[Cut]:
    """Each row's count, and its rounding that cuts deepest. `shares` are 0 but in the columns `split`."""
    found = []
    for row, limit in zip(matrix, room.tolist(), strict=True):
        for cuts in ([count_row(row, limit)], _rounded_rows(row, limit, split)):
            depths = [(float(cut[0][split] @ shares[split]) - cut[1], cut) for cut in cuts]
            depth, cut = max(depths, key=lambda each: each[0], default=(0, None))
            if cut and depth > _LEAST_VIOLATION:
                found.append(cut)
    return found


def count_row(row: Ints, limit: int) -> Cut:
    """From where the row is least, no more columns can raise it than the smallest that fit."""
    lowering = row < 0
    sizes = np.sort(np.abs(row[row != 0]))
    most = int(sizes.cumsum().searchsorted(limit - int(row[lowering].sum()), "right"))
    return np.sign(row), most - int(lowering.sum())


def _rounded_rows(row: Ints, limit: int, split: Ints) -> Iterator[Cut]:
    """The row in parts of a split column, with every number rounded down."""
    total = int(np.abs(row).sum())
    for size in {*np.abs(row[split]).tolist()} - {0}:
        for parts in range(1, min(MOST_PARTS, size, 2**62 // total) + 1):
            yield row * parts // size, limit * parts // size
