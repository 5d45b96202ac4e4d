"""Multipliers from a knapsack's fractional relaxation.

Floating point is harmless here: any multipliers that are not negative give a valid bound, which is then
computed in whole numbers. Good ones only make it tight.
"""

import threading
from dataclasses import dataclass

import highspy
import numpy as np

from awns_opt.solvers.base.line import Floats, Ints

_PRICE_OF_VIOLATION = 1e5
_BY_COLUMN, _MINIMISE = int(highspy.MatrixFormat.kColwise), int(highspy.ObjSense.kMinimize)


@dataclass(frozen=True)
class Relaxed:
    multipliers: Floats
    shares: Floats
    violated: bool


class Relaxation(threading.local):
    """Setting HiGHS up takes as long as a small relaxation, so each thread does it once."""

    def __init__(self) -> None:
        self._highs = highspy.Highs()
        self._highs.setOptionValue("output_flag", False)
        self._highs.setOptionValue("presolve", "off")

    def solve(self, matrix: Ints, room: Ints, goals: int, twins: Ints, seconds: float) -> Relaxed:
        """Minimise the largest of the first `goals` rows of `matrix @ x - room`; hold the rest to 0.

        Each column in `twins` shares one unit with the next.
        """
        height, width = matrix.shape
        scales = np.abs(matrix).max(axis=1, initial=1).astype(np.float64)
        scales[:goals] = scales[:goals].max()
        # Two more columns: the objective, and a costly violation that keeps the relaxation feasible.
        dense = np.zeros((height, width + 2))
        dense[:, :width] = matrix / scales[:, None]
        dense[:goals, width] = dense[goals:, width + 1] = -1
        cost, lower, upper = np.zeros(width + 2), np.zeros(width + 2), np.ones(width + 2)
        cost[width:], lower[width], upper[width:] = (1, _PRICE_OF_VIOLATION), -np.inf, np.inf
        self._highs.passModel(
            width + 2,
            height,
            dense.size,
            _BY_COLUMN,
            _MINIMISE,
            0.0,
            cost,
            lower,
            upper,
            np.full(height, -np.inf),
            room / scales,
            np.arange(0, dense.size, height, dtype=np.int32),
            np.arange(dense.size, dtype=np.int32) % height,
            dense.T.ravel(),
            np.zeros(width + 2, dtype=np.int32),
        )
        if count := len(twins):
            starts, columns = np.arange(0, 2 * count, 2), np.column_stack([twins, twins + 1]).ravel()
            self._highs.addRows(
                count, np.full(count, -np.inf), np.ones(count), 2 * count, starts, columns, np.ones(2 * count)
            )
        # HiGHS counts its limit over all runs.
        self._highs.setOptionValue("time_limit", self._highs.getRunTime() + seconds)
        self._highs.run()
        if self._highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return Relaxed(np.eye(height)[0], 1.0 * (matrix[0] < 0), violated=False)
        solution = self._highs.getSolution()
        values = np.array(solution.col_value)
        multipliers = np.maximum(-np.array(solution.row_dual[:height]), 0) / scales
        return Relaxed(multipliers, values[:width], violated=bool(values[-1] > 0))


RELAXATION = Relaxation()
