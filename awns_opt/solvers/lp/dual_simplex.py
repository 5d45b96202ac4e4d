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
    matrix: Floats, room: Floats, goals: int, price: float
) -> tuple[Floats, Floats, float] | None:
    """Minimise the largest of the first `goals` rows of `matrix @ x - room`, and pay `price` for the others'.

    Returns the multipliers, `x` and what was paid for; or None if it has not ended after `MOST_STEPS`.
    """
    height, width = matrix.shape
    # After x come the violation and a slack for each row. Last is the objective, which is always basic.
    columns = np.zeros((height, width + height + 2))
    columns[:, :width], columns[:, width + 1 : -1] = matrix, np.eye(height)
    columns[goals:, width] = columns[:goals, -1] = -1
    true_costs = np.zeros(columns.shape[1])
    true_costs[width], true_costs[-1] = price, 1
    # Tiny unequal costs keep equal ratios from stalling it.
    costs = true_costs.copy()
    costs[:width] = _PERTURBATION * (1 + np.arange(width) * _GOLDEN % 1)
    ranges = np.ones(len(costs))
    ranges[width:] = np.inf

    basis = np.array([len(costs) - 1, *range(width + 2, width + height + 1)])
    raised = np.zeros(len(costs))
    raised[:width] = matrix[0] + costs[:width] < 0
    for _ in range(MOST_STEPS):
        try:
            inverse = np.linalg.inv(columns[:, basis])
        except np.linalg.LinAlgError:
            return None
        values = inverse @ (room - columns @ raised)
        excess = np.maximum(-values, values - ranges[basis])
        excess[0] = 0
        if excess[leaving := int(excess.argmax())] <= _TOLERANCE:
            raised[basis] = values
            return np.maximum(-true_costs[basis] @ inverse, 0), raised[:width], float(raised[width])
        upwards = bool(values[leaving] > 0)
        # How fast each column, moved off its bound, brings the leaving one back to its own.
        speeds = (inverse[leaving] if upwards else -inverse[leaving]) @ columns * (1 - 2 * raised)
        speeds[basis] = 0
        (able,) = (speeds > _TOLERANCE).nonzero()
        speeds = speeds[able]
        ratios = np.abs((costs - costs[basis] @ inverse @ columns)[able]) / speeds
        if (passed := _breakpoints(ratios, speeds * ranges[able], excess[leaving])) is None:
            return None
        flipped, entering = able[passed[:-1]], able[passed[-1]]
        raised[flipped] = 1 - raised[flipped]
        raised[entering], raised[basis[leaving]] = 0, upwards
        basis[leaving] = entering
    return None


def _breakpoints(ratios: Floats, gains: Floats, needed: float) -> Ints | None:
    """By rising ratio, as many columns as it takes to gain what is needed."""
    count = _FIRST_LOOK
    while True:
        nearest = ratios.argpartition(count)[:count] if 4 * count < len(ratios) else np.arange(len(ratios))
        order = nearest[ratios[nearest].argsort()]
        if (last := int(gains[order].cumsum().searchsorted(needed))) < len(order):
            return order[: last + 1]
        if len(order) == len(ratios):
            return None
        count *= 16
