"""What common divisors prove where a relaxation sees nothing, such as that an odd sum has no equal halves."""

import numpy as np

from awns_opt.solvers.common.line import Bools, Ints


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


def off_the_grid(matrix: Ints, typical: Bools) -> Bools:
    """The columns that spoil a divisor of most typical ones. Once they are decided, rounding can use it."""
    sample = matrix[:, typical]
    divisors = np.sort(np.gcd(np.gcd(sample, np.roll(sample, 1, axis=1)), np.roll(sample, 2, axis=1)), axis=1)
    common = divisors[:, sample.shape[1] // 2, None]
    spoiling: Bools = (np.gcd(matrix, common) != common).any(axis=0)
    return spoiling
