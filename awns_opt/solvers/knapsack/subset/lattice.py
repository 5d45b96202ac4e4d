"""Branching for two rows whose columns point in only two directions.

Say every column is a multiple of (-3, 2) or of (-7, 5). Then the rows see only two whole numbers: the sum of
the chosen multiples of each kind. Few such pairs may fit, where a relaxation sees a whole triangle.
"""

import numpy as np

from awns_opt.solvers.common.line import Ints

MOST_SUMS = 1 << 20
"""The sums of the second kind are tried one by one."""
MOST_BRANCHES = 32

_LARGEST_ENTRY = 1 << 30


def lattice_branches(rows: Ints, rooms: Ints) -> tuple[Ints, list[Ints]] | None:
    """Four rows that hold both sums from above and below, and their rooms in each branch.

    The subsets that fit the two given rows are exactly those of the branches. None if there are more than two
    directions, or too many branches.
    """
    kinds = _two_kinds(rows)
    if kinds is None:
        return None
    directions, multiples = kinds
    least, most = np.minimum(multiples, 0).sum(axis=1), np.maximum(multiples, 0).sum(axis=1)
    if most[1] - least[1] > MOST_SUMS:
        return None
    seconds = np.arange(least[1], most[1] + 1)
    lows, highs = np.full_like(seconds, least[0]), np.full_like(seconds, most[0])
    for (first, second), room in zip(directions.tolist(), rooms.tolist(), strict=True):
        spare = room - second * seconds
        if first > 0:
            highs = np.minimum(highs, spare // first)
        elif first < 0:
            lows = np.maximum(lows, -(spare // -first))
        else:
            highs = np.where(spare < 0, least[0] - 1, highs)
    fits = lows <= highs
    if fits.sum() > MOST_BRANCHES:
        return None
    return np.vstack([multiples, -multiples]), list(np.array([highs, seconds, -lows, -seconds]).T[fits])


def _two_kinds(rows: Ints) -> tuple[Ints, Ints] | None:
    """The two directions as columns, and a row for each with every column's multiple of it."""
    if np.abs(rows).max(initial=0) >= _LARGEST_ENTRY:
        return None
    multiples = np.gcd(*rows) * np.sign(np.where(rows[0], rows[0], rows[1]))
    first, second = rows // np.where(multiples, multiples, 1)
    # Each column's direction as one number. Opposite columns have the same.
    keys = first * (2 * _LARGEST_ENTRY) + second
    kinds = np.unique(keys[keys != 0])
    if len(kinds) != 2:
        return None
    is_of_kind = keys == kinds[:, None]
    samples = is_of_kind.argmax(axis=1)
    return rows[:, samples] // multiples[samples], multiples * is_of_kind
