"""The variables of the CP-SAT model, and the sums that define the totals."""

from collections.abc import Sequence

import numpy as np
from ortools.sat.python import cp_model

from awns_opt.solvers.base.clock import Clock
from awns_opt.solvers.base.line import Ints, Line
from awns_opt.solvers.base.rows import Piece, Side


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
        scales, self._line = line.scales, line
        (weight1, weight2), (start1, start2) = scales.weights, scales.starts
        self.held1, self.held2 = (
            weighted(self.first, line.u1) + start1,
            weighted(self.second, line.u2) + start2,
        )
        most1, most2, money = int(line.u1.sum()), int(line.u2.sum()), int(line.prices.sum())
        self.revenue = total(
            "revenue", scales.pot, scales.pot + money, weighted(self.sold, line.prices) + scales.pot
        )
        at_start = weight1 * start1 - weight2 * start2
        lead = weighted(self.first, weight1 * line.u1) - weighted(self.second, weight2 * line.u2) + at_start
        self.lead = total("lead", at_start - weight2 * most2, at_start + weight1 * most1, lead)
        self.ahead1, self.ahead2, self.level = map(model.new_bool_var, ("ahead1", "ahead2", "level"))
        self.on_side = {Side.FIRST: self.ahead1, Side.SECOND: self.ahead2, Side.LEVEL: self.level}

    def gap(self, side: Side) -> cp_model.LinearExpr:
        """What the whole pot leaves of this agent's lead."""
        return int(side) * self.lead - self._line.scales.weights[side is Side.FIRST] * self.revenue

    def left_side(self, piece: Piece) -> cp_model.LinearExpr:
        return self.linear(piece.held1, piece.held2, piece.revenue, cost=piece.cost)

    def linear(
        self, held1: int, held2: int, pot: int, view1: int = 0, view2: int = 0, *, cost: int = 0
    ) -> cp_model.LinearExpr:
        """Over the fates themselves: nearly opposite rows over two sums narrow them a step at a time."""
        line, scales = self._line, self._line.scales
        sale = pot * line.prices + cost * line.costs
        by_fate = np.array([sale, held1 * line.u1 + view2 * line.u2, held2 * line.u2 + view1 * line.u1])
        # Every item has one fate, so its middle weight can be a constant. The rest then sum to under 2^62.
        middle = np.sort(by_fate, axis=0)[1]
        constants = zip(
            (held1, held2, pot, view1, view2), (*scales.starts, scales.pot, *scales.views), strict=True
        )
        constant = int(middle.sum()) + sum(weight * amount for weight, amount in constants)
        return weighted([*self.sold, *self.first, *self.second], (by_fate - middle).ravel()) + constant
