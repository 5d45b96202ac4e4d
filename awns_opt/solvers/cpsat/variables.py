"""The variables of the CP-SAT model, and the sums that define the totals."""

from collections.abc import Sequence

import numpy as np
from ortools.sat.python import cp_model

from awns_opt.solvers.base.clock import Clock
from awns_opt.solvers.base.line import Ints, Line
from awns_opt.solvers.base.rows import Piece


def weighted(flags: Sequence[cp_model.IntVar], weights: Ints) -> cp_model.LinearExpr:
    return cp_model.LinearExpr.weighted_sum(flags, weights.tolist())


class Variables:
    def __init__(self, model: cp_model.CpModel, line: Line, clock: Clock) -> None:
        def flags(name: str) -> list[cp_model.IntVar]:
            clock.check()
            return [model.new_bool_var(f"{name}_{position + 1}") for position in line.positions.tolist()]

        def total(name: str, low: int, high: int, expression: cp_model.LinearExpr) -> cp_model.IntVar:
            clock.check()
            variable = model.new_int_var(low, high, name)
            model.add(variable == expression)
            return variable

        self.sold, self.first, self.second = flags("sold"), flags("first"), flags("second")
        self.held1, self.held2 = weighted(self.first, line.u1), weighted(self.second, line.u2)
        self.revenue = total("revenue", 0, int(line.prices.sum()), weighted(self.sold, line.prices))
        self.lead = total("lead", -int(line.u2.sum()), int(line.u1.sum()), self.held1 - self.held2)
        self.ahead1, self.ahead2, self.level = map(model.new_bool_var, ("ahead1", "ahead2", "level"))
        self._line = line

    def left_side(self, piece: Piece) -> cp_model.LinearExpr:
        """Over the fates themselves: nearly opposite rows over two sums narrow them a step at a time."""
        line = self._line
        sale = piece.revenue * line.prices + piece.cost * line.costs
        by_fate = np.array([sale, piece.held1 * line.u1, piece.held2 * line.u2])
        # Every item has one fate, so its middle weight can be a constant. The rest then sum to under 2^62.
        middle = np.sort(by_fate, axis=0)[1]
        return weighted([*self.sold, *self.first, *self.second], (by_fate - middle).ravel()) + int(
            middle.sum()
        )
