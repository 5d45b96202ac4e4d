"""The dual simplex method for a few rows over many columns between 0 and 1.

One step carries any number of columns from one bound to the other, so a handful of sorts solve it. A general
solver spends many times as long on taking in the model.
"""

import numpy as np

from awns_opt.solvers.common.line import Floats, Ints

MOST_STEPS = 60
_TOLERANCE = 1e-9
_PERTURBATION = 1e-10
_GOLDEN = 0.6180339887498949
_FIRST_LOOK = 512


def dual_simplex(
    matrix: Floats, room: Floats, objectives: int, price: float
) -> tuple[Floats, Floats, float] | None:
    """Minimise the largest of the first `objectives` rows of `matrix @ x - room`, for `0 <= x <= 1`.

    The other rows should be at most 0, and their largest violation costs `price` a unit. Returns the
    multipliers, `x` and that violation; or None if it has not ended after `MOST_STEPS`.
    """
    height, width = matrix.shape
    # After x come the violation and a slack for each row. Last is the objective, which is always basic.
    violation, objective = width, width + height + 1
    columns = np.zeros((height, objective + 1))
    columns[:, :width] = matrix
    columns[objectives:, violation] = -1
    columns[:, violation + 1 : objective] = np.eye(height)
    columns[:objectives, objective] = -1
    true_costs = np.zeros(objective + 1)
    true_costs[violation] = price
    true_costs[objective] = 1
    # Tiny unequal costs keep equal ratios from stalling it.
    costs = true_costs.copy()
    costs[:width] = _PERTURBATION * (1 + np.arange(width) * _GOLDEN % 1)
    upper_bounds = np.ones(len(costs))
    upper_bounds[width:] = np.inf

    # Start from the optimum of the first row alone: the objective takes the place of that row's slack.
    basis = np.array([objective, *range(violation + 2, objective)])
    at_upper = np.zeros(len(costs))
    at_upper[:width] = matrix[0] + costs[:width] < 0
    for _ in range(MOST_STEPS):
        try:
            inverse = np.linalg.inv(columns[:, basis])
        except np.linalg.LinAlgError:
            return None
        values = inverse @ (room - columns @ at_upper)
        out_of_bounds = np.maximum(-values, values - upper_bounds[basis])
        out_of_bounds[0] = 0
        leaving = int(out_of_bounds.argmax())
        if out_of_bounds[leaving] <= _TOLERANCE:
            solution = at_upper
            solution[basis] = values
            multipliers = np.maximum(-true_costs[basis] @ inverse, 0)
            return multipliers, solution[:width], float(solution[violation])
        is_too_high = bool(values[leaving] > 0)
        # How fast each column, moved off its bound, brings the leaving one back to its own.
        speeds = (inverse[leaving] if is_too_high else -inverse[leaving]) @ columns * (1 - 2 * at_upper)
        speeds[basis] = 0
        (able,) = (speeds > _TOLERANCE).nonzero()
        speeds = speeds[able]
        reduced_costs = costs - costs[basis] @ inverse @ columns
        ratios = np.abs(reduced_costs[able]) / speeds
        passed = _breakpoints(ratios, speeds * upper_bounds[able], out_of_bounds[leaving])
        if passed is None:
            return None
        # The columns passed go to their other bound, and the last enters the basis.
        crossing, entering = able[passed[:-1]], able[passed[-1]]
        at_upper[crossing] = 1 - at_upper[crossing]
        at_upper[entering] = 0
        at_upper[basis[leaving]] = is_too_high
        basis[leaving] = entering
    return None


def _breakpoints(ratios: Floats, gains: Floats, needed: float) -> Ints | None:
    """By rising ratio, as many columns as it takes to gain what is needed."""
    count = _FIRST_LOOK
    while True:
        nearest = ratios.argpartition(count)[:count] if 4 * count < len(ratios) else np.arange(len(ratios))
        order = nearest[ratios[nearest].argsort()]
        last = int(gains[order].cumsum().searchsorted(needed))
        if last < len(order):
            return order[: last + 1]
        if len(order) == len(ratios):
            return None
        count *= 16
