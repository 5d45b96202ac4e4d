"""Seeing without a search that no subset fits: by common divisors, or because it was refuted before.

Divisors prove what no relaxation can, such as that an odd sum has no equal halves.
"""

from collections.abc import Hashable

import numpy as np

from awns_opt.solvers.common.wide import Wholes
from awns_opt.solvers.knapsack.subset.state_dp import binding


def rooms_in_lowest_terms(matrix: Wholes, room: Wholes) -> dict[Hashable, int]:
    """From the key of each row in lowest terms to its least room. Sums are whole, so that rounds down."""
    divisors = np.maximum(np.gcd.reduce(matrix, axis=1, initial=0), 1)
    rooms: dict[Hashable, int] = {}
    for row, whole in zip(matrix // divisors[:, None], (room // divisors).tolist(), strict=True):
        key = _key(row)
        rooms[key] = min(whole, rooms.get(key, whole))
    return rooms


def _key(row: Wholes) -> Hashable:
    # The bytes of Python's own integers would be their addresses.
    return tuple(row) if row.dtype == object else row.tobytes()


def rounding_refutes(matrix: Wholes, room: Wholes) -> bool:
    """Whether no columns fit, because two opposite rows leave no multiple of their divisor between them."""
    rooms = rooms_in_lowest_terms(matrix, room)
    for key, own_room in rooms.items():
        row = np.frombuffer(key, dtype=np.int64) if isinstance(key, bytes) else np.array(key, dtype=object)
        opposite = _key(-row)
        if opposite in rooms and own_room + rooms[opposite] < 0:
            return True
    return False


class Refutations:
    """Sets of rows that a hard search has proved no subset to meet.

    Breaking ties often poses the same knapsack again in other units, so rows are kept in lowest terms.
    """

    def __init__(self) -> None:
        self._known: list[dict[Hashable, int]] = []

    def __bool__(self) -> bool:
        return bool(self._known)

    def add(self, matrix: Wholes, room: Wholes) -> None:
        live = binding(matrix, room)
        self._known.append(rooms_in_lowest_terms(matrix[live], room[live]))

    def cover(self, matrix: Wholes, room: Wholes) -> bool:
        """Whether these rows include a known set, with no more room in any."""
        rooms = rooms_in_lowest_terms(matrix, room)
        return any(
            all(row in rooms and rooms[row] <= known_room for row, known_room in known.items())
            for known in self._known
        )
