"""What common divisors prove where a relaxation sees nothing, such as that an odd sum has no equal halves."""

import numpy as np

from awns_opt.solvers.common.line import Ints
from awns_opt.solvers.knapsack.subset.state_dp import binding


def rooms_in_lowest_terms(matrix: Ints, room: Ints) -> dict[bytes, int]:
    """The least room of each row over its divisor. Sums are whole, so the room rounds down."""
    divisors = np.maximum(np.gcd.reduce(matrix, axis=1), 1)
    rooms: dict[bytes, int] = {}
    for row, whole in zip(matrix // divisors[:, None], (room // divisors).tolist(), strict=True):
        rooms[row.tobytes()] = min(whole, rooms.get(row.tobytes(), whole))
    return rooms


def rounding_refutes(matrix: Ints, room: Ints) -> bool:
    """Whether no columns fit, because two opposite rows leave no multiple of their divisor between them."""
    rooms = rooms_in_lowest_terms(matrix, room)
    opposites = ((-np.frombuffer(row, dtype=np.int64)).tobytes() for row in rooms)
    return any(
        whole + rooms.get(other, -whole) < 0 for whole, other in zip(rooms.values(), opposites, strict=True)
    )


class Refutations:
    """Sets of rows that no choice of columns meets, each row in lowest terms with its room."""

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
            all(rooms.get(row, room + 1) <= room for row, room in known.items()) for known in self._known
        )
