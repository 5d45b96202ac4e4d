"""Assembling the MILP of a task."""

from fractions import Fraction

import numpy as np
import pulp

from awns_opt.core.procedure import FIRST, SECOND, SOLD
from awns_opt.solvers.base.clock import Clock
from awns_opt.solvers.base.line import Candidate, Ints
from awns_opt.solvers.base.task import Row, Task
from awns_opt.solvers.milp import constraints
from awns_opt.solvers.milp.variables import Term, Variables, binary, weighted

_MARGIN = 0.01


class Model:
    """Its whole-number solutions are the task's family of plans, free of envy if that is asked for."""

    def __init__(self, task: Task, clock: Clock, *, scaled: bool = True) -> None:
        self.line = line = task.line
        self.problem = problem = pulp.LpProblem("awns", pulp.LpMinimize)
        self.variables = v = Variables(problem, line, clock, scaled=scaled)
        constraints.sale_selection(problem, v, clock)
        constraints.difference(problem, v)
        endings = None
        if task.plans != "any":
            passed = constraints.ratio_order(problem, v, line, clock)
            if task.plans == "aw":
                endings = constraints.halting(problem, v, line, passed, clock)
            else:
                constraints.one_cut(problem, v, line, passed, clock)
        if task.envy_free:
            constraints.no_envy(problem, v, line, endings or constraints.free_endings(problem, v, clock))

    def left_side(self, row: Row, factor: float | Fraction = 1) -> Term:
        v = self.variables
        return weighted([v.d, v.total, v.cost], [factor * row.d, factor * row.total, factor * row.cost])

    def require_exactly(self, row: Row, name: str) -> None:
        """For a model that is not scaled."""
        self.problem.addConstraint(self.left_side(row) <= row.limit, name)

    def require(self, row: Row) -> None:
        """Add the row at a size that floating point can handle, loosened so that no true solution is lost."""
        size = _size(row)
        # No row mixes cost with the other two.
        step = self.variables.cost_step if row.cost else self.variables.step
        self.problem.addConstraint(self.left_side(row, 1 / size) <= step * (row.limit / size + _MARGIN))

    def minimise(self, row: Row) -> None:
        self.problem.setObjective(self.left_side(row, 1 / _size(row)))

    def exclude_no_better(self, plan: Candidate, name: str) -> None:
        """`plan` breaks a row on d and the total, so a solution must improve on it in one of the two."""
        v, more_total = self.variables, binary(self.problem, name)
        self.problem.addConstraint(v.d <= v.step * (plan.d - 1 + (self.line.span - plan.d + 1) * more_total))
        self.problem.addConstraint(v.total >= v.step * (plan.total + 1) * more_total)

    def exclude(self, plan: Candidate) -> None:
        v = self.variables
        fates = zip(v.sold, v.first, v.second, plan.owners.tolist(), strict=True)
        same = pulp.lpSum(options[owner] for *options, owner in fates)
        self.problem.addConstraint(same <= len(self.line) - 1)

    def owners(self) -> Ints:
        v = self.variables
        sold, moved = (np.array([(x.value() or 0) > 0.5 for x in flags]) for flags in (v.sold, v.moved))
        with_first = (np.arange(len(self.line)) < self.line.border) != moved
        return np.where(sold, SOLD, np.where(with_first, FIRST, SECOND))


def _size(row: Row) -> int:
    return max(row.d, -row.total, row.cost, 1)
