"""The variables of the CP-SAT model, and the sums that define the totals."""

from collections.abc import Sequence

from ortools.sat.python import cp_model

from awns_opt.solvers.base.clock import Clock
from awns_opt.solvers.base.line import Ints, Line
from awns_opt.solvers.base.task import Row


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
        revenue = weighted(self.sold, line.prices)
        self.revenue = total("revenue", 0, int(line.prices.sum()), revenue)
        self.lead = total("lead", -int(line.u2.sum()), int(line.u1.sum()), self.held1 - self.held2)
        self.total = total("total", 0, line.span, self.held1 + self.held2 + revenue)
        self.cost = total("cost", 0, int(line.costs.sum()), weighted(self.sold, line.costs))
        self.d = model.new_int_var(0, line.span, "d")
        self.ahead1, self.ahead2, self.level = map(model.new_bool_var, ("ahead1", "ahead2", "level"))

    def left_side(self, row: Row) -> cp_model.LinearExpr:
        # One multiplication for each variable: multiplying an expression again can overflow silently.
        return cp_model.LinearExpr.weighted_sum([self.d, self.total, self.cost], [row.d, row.total, row.cost])
