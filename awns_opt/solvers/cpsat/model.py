"""Assembling the CP-SAT model of a task."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from ortools.sat.python import cp_model

from awns_opt.core.procedure import FIRST, SECOND
from awns_opt.solvers.base.clock import Clock
from awns_opt.solvers.base.line import Ints
from awns_opt.solvers.base.task import Task
from awns_opt.solvers.cpsat import constraints
from awns_opt.solvers.cpsat.variables import Variables
from awns_opt.solvers.search import Question


@dataclass(frozen=True)
class Model:
    """Its solutions are the task's family of plans, free of envy if asked; for `aw`, each plan once."""

    base: cp_model.CpModel
    variables: Variables

    def asking(self, question: Question) -> cp_model.CpModel:
        model = self.base.clone()
        constraints.limits(model, self.variables, question)
        constraints.objective(model, self.variables, question)
        return model

    def owners(self, solution: Sequence[int]) -> Ints:
        values = np.array(list(solution), dtype=np.int64)
        first, second = (
            [flag.index for flag in flags] for flags in (self.variables.first, self.variables.second)
        )
        return FIRST * values[first] + SECOND * values[second]


def build_model(task: Task, clock: Clock) -> Model:
    model, line = cp_model.CpModel(), task.line
    variables = Variables(model, line, clock)
    constraints.sale_selection(model, variables, line, clock)
    constraints.sides(model, variables)
    if task.plans != "any":
        before = constraints.ratio_order(model, variables, line, clock)
        if task.plans == "aw":
            constraints.halting(model, variables, line, before, clock)
    if task.envy_free:
        constraints.no_envy(model, variables, line)
    return Model(model, variables)
