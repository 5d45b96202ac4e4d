"""The relaxation by HiGHS, for items of three fates, which bring a row each."""

import threading

import highspy
import numpy as np

from awns_opt.solvers.common.line import Floats, Ints

_BY_COLUMN, _MINIMISE = int(highspy.MatrixFormat.kColwise), int(highspy.ObjSense.kMinimize)


class _Highs(threading.local):
    """Setting HiGHS up takes as long as a small relaxation, so each thread does it once."""

    def __init__(self) -> None:
        self._highs = highspy.Highs()
        self._highs.setOptionValue("output_flag", False)
        self._highs.setOptionValue("presolve", "off")

    def solve(
        self, matrix: Floats, room: Floats, goals: int, price: float, twins: Ints, seconds: float
    ) -> tuple[Floats, Floats, float] | None:
        """As `dual_simplex`, where each column in `twins` shares one unit with the next."""
        height, width = matrix.shape
        # Two more columns: the objective and the violation.
        dense = np.zeros((height, width + 2))
        dense[:, :width] = matrix
        dense[:goals, width] = dense[goals:, width + 1] = -1
        cost, lower, upper = np.zeros(width + 2), np.zeros(width + 2), np.ones(width + 2)
        cost[width:], lower[width], upper[width:] = (1, price), -np.inf, np.inf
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
            room,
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
            return None
        solution = self._highs.getSolution()
        values = np.array(solution.col_value)
        return np.maximum(-np.array(solution.row_dual[:height]), 0), values[:width], float(values[-1])


HIGHS = _Highs()
