"""Assembling the CP-SAT model of a task."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from ortools.sat.python import cp_model

from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.integer_problem import Task
from awns_opt.solvers.common.line import Ints
from awns_opt.solvers.cpsat import constraints
from awns_opt.solvers.cpsat.variables import Variables
from awns_opt.solvers.presolve import Scope
from awns_opt.solvers.search import Question


@dataclass(frozen=True)
class Model:
    """Its solutions are the family's plans in the scope, free of envy if asked; for `aw`, each plan once."""

    base: cp_model.CpModel
    variables: Variables

    def asking(self, question: Question) -> cp_model.CpModel:
        model = self.base.clone()
        constraints.limits(model, self.variables, question)
        constraints.objective(model, self.variables, question)
        return model

    def owners(self, solution: Sequence[int]) -> Ints:
        return self.variables.owners(np.array(list(solution), dtype=np.int64))


def build_model(task: Task, clock: Clock, scope: Scope | None = None) -> Model:
    model, line = cp_model.CpModel(), task.line
    variables = Variables(model, line, scope or Scope.whole(task), clock)
    constraints.sale_selection(model, variables, clock)
    if task.plans == "aw" or task.envy_free:
        constraints.sides(model, variables)
    if task.plans != "any":
        at = constraints.ratio_order(model, variables, clock)
        if task.plans == "aw":
            constraints.halting(model, variables, line, at, clock)
    if task.envy_free:
        constraints.no_envy(model, variables, line)
    return Model(model, variables)
