"""Breaking a tie in two rows: the optima that are held, and the new goal, as the digits of one number."""

import numpy as np

from awns_opt.solvers.common.line import Ints

_MOST = 1 << 60


def folded(matrix: Ints, room: Ints, pins: int) -> tuple[Ints, Ints] | None:
    """Two rows that every solution meets, the goal's first. The rows after the goal are `pins` held optima.

    No plan is better than a held optimum. So with weights that are large enough, the sum of those rows
    and the goal is met only if each of them is. The other row is the one that pulls hardest against them.
    """
    directions = matrix / np.maximum(np.linalg.norm(matrix.astype(np.float64), axis=1, keepdims=True), 1)
    other = min((0, *range(pins + 1, len(room))), key=lambda row: directions[row] @ directions[1])
    sizes = (np.abs(matrix).sum(axis=1) + np.abs(room) + 1).tolist()
    digits = [*range(1, pins + 1), *[0] * bool(other)]
    if len(digits) < 2 or sum(sizes[row] for row in digits) > _MOST:
        return None
    total, limit, size = matrix[digits[0]], int(room[digits[0]]), sizes[digits[0]]
    for row in digits[1:]:
        spare = int(room[row] - np.minimum(matrix[row], 0).sum())
        if (weight := min(spare + 1, (_MOST - sizes[row]) // size)) < 1:
            return None
        total, limit, size = (
            weight * total + matrix[row],
            weight * limit + int(room[row]),
            weight * size + sizes[row],
        )
    rows, limits = [total, matrix[other]], [limit, int(room[other])]
    return np.array(rows[:: 1 if other else -1]), np.array(limits[:: 1 if other else -1])
