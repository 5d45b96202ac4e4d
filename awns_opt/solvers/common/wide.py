"""Exact arithmetic on arrays whose products may pass 64 bits. See models/numbers.md.

Such numbers are *wide*. An array holds them as Python's own integers, which is exact but slow, so floating
point first settles whatever is not close.
"""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from awns_opt.solvers.common.line import Bools, Floats, Ints

Wholes: TypeAlias = NDArray[Any]
"""Whole numbers: of 64 bits where they fit, and otherwise Python's own."""

MOST_IN_A_ROW = 2 * 10**18
"""The size up to which a sum is kept in 64 bits. Twice this is below 2^62, which is CP-SAT's limit."""

FLOAT_DOUBT = 2.0**-49
"""A sum of six products of floats is off by less than this share of its terms' sizes."""


def whole_type(largest: float) -> Any:
    """The fastest array type for sums up to this size."""
    return np.int64 if largest <= MOST_IN_A_ROW else object


def as_floats(values: Wholes | Floats) -> Floats:
    return values.astype(np.float64, copy=False)


def in_64_bits_if_possible(matrix: Wholes, room: Wholes) -> tuple[Wholes, Wholes]:
    """Rows of wide weights can be small all the same, where their terms cancel or few columns are left."""
    if matrix.dtype != object or np.abs(room).max(initial=0) > MOST_IN_A_ROW:
        return matrix, room
    if row_sizes(matrix, room).max(initial=0) > MOST_IN_A_ROW:
        return matrix, room
    return matrix.astype(np.int64), room.astype(np.int64)


def row_sizes(matrix: Wholes, room: Wholes) -> Wholes:
    """No sum of some entries of a row, less its room or not, is larger in size."""
    sizes: Wholes = np.abs(matrix).sum(axis=1) + np.abs(room)
    return sizes


def row_slacks(matrix: Wholes, room: Wholes) -> Wholes:
    """How far each row's room is above the least sum of some of its entries."""
    slacks: Wholes = room - np.minimum(matrix, 0).sum(axis=1)
    return slacks


def is_not_positive(weights: Sequence[int], rows: Sequence[Wholes], *, is_wide: bool) -> Bools:
    """For each column, whether the weighted sum of up to six rows is at most 0."""
    terms = [(weight, row) for weight, row in zip(weights, rows, strict=True) if weight]
    if not is_wide:
        return np.asarray(sum(np.int64(weight) * row for weight, row in terms) <= 0)
    products = np.array([float(weight) * as_floats(row) for weight, row in terms])
    estimates = products.sum(axis=0)
    holds: Bools = estimates <= 0
    close = np.flatnonzero(np.abs(estimates) < FLOAT_DOUBT * np.abs(products).sum(axis=0))
    holds[close] = sum(weight * row[close].astype(object) for weight, row in terms) <= 0
    return holds


def ranks(values: Wholes) -> Ints:
    """Small numbers in the same order as the values, and equal where those are."""
    return np.unique(values, return_inverse=True)[1]
