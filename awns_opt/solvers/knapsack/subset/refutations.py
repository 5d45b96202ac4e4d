"""Seeing without a search that no subset fits: by common divisors, or because it was refuted before.

Divisors prove what no relaxation can, such as that an odd sum has no equal halves.
"""

import numpy as np

from awns_opt.solvers.common.line import Ints
from awns_opt.solvers.knapsack.subset.state_dp import binding


def rooms_in_lowest_terms(matrix: Ints, room: Ints) -> dict[bytes, int]:
    """From the bytes of each row in lowest terms to its least room. Sums are whole, so that rounds down."""
    divisors = np.maximum(np.gcd.reduce(matrix, axis=1), 1)
    rooms: dict[bytes, int] = {}
    for row, whole in zip(matrix // divisors[:, None], (room // divisors).tolist(), strict=True):
        rooms[row.tobytes()] = min(whole, rooms.get(row.tobytes(), whole))
    return rooms


def rounding_refutes(matrix: Ints, room: Ints) -> bool:
    """Whether no columns fit, because two opposite rows leave no multiple of their divisor between them."""
    rooms = rooms_in_lowest_terms(matrix, room)
    for row, own_room in rooms.items():
        opposite = (-np.frombuffer(row, dtype=np.int64)).tobytes()
        if opposite in rooms and own_room + rooms[opposite] < 0:
            return True
    return False


class Refutations:
    """Sets of rows that a hard search has proved no subset to meet.

    Breaking ties often poses the same knapsack again in other units, so rows are kept in lowest terms.
    """

    def __init__(self) -> None:
        self._known: list[dict[bytes, int]] = []

    def __bool__(self) -> bool:
        return bool(self._known)

    def add(self, matrix: Ints, room: Ints) -> None:
        live = binding(matrix, room)
        self._known.append(rooms_in_lowest_terms(matrix[live], room[live]))

    def cover(self, matrix: Ints, room: Ints) -> bool:
        """Whether these rows include a known set, with no more room in any."""
        rooms = rooms_in_lowest_terms(matrix, room)
        return any(
            all(row in rooms and rooms[row] <= known_room for row, known_room in known.items())
            for known in self._known
        )
