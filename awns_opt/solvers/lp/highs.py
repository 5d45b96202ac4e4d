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
        self, matrix: Floats, room: Floats, objectives: int, price: float, twins: Ints, seconds: float
    ) -> tuple[Floats, Floats, float] | None:
        """As `dual_simplex`, where each column in `twins` shares one unit with the next."""
        height, width = matrix.shape
        # Two more columns: the objective and the violation.
        entries = np.zeros((height, width + 2))
        entries[:, :width] = matrix
        entries[:objectives, width] = entries[objectives:, width + 1] = -1
        cost = np.zeros(width + 2)
        cost[width:] = 1, price
        lower = np.zeros(width + 2)
        lower[width] = -np.inf
        upper = np.ones(width + 2)
        upper[width:] = np.inf
        self._highs.passModel(
            width + 2,
            height,
            entries.size,
            _BY_COLUMN,
            _MINIMISE,
            0.0,
            cost,
            lower,
            upper,
            np.full(height, -np.inf),
            room,
            np.arange(0, entries.size, height, dtype=np.int32),
            np.arange(entries.size, dtype=np.int32) % height,
            entries.T.ravel(),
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
