"""Assembling the CP-SAT model of a task."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from ortools.sat.python import cp_model

from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Ints
from awns_opt.solvers.cpsat import constraints
from awns_opt.solvers.cpsat.variables import Variables
from awns_opt.solvers.presolve import Domains
from awns_opt.solvers.search import Subproblem


@dataclass(frozen=True)
class Model:
    """Its solutions are the family's plans in the scope, free of envy if asked; for `aw`, each plan once."""

    base: cp_model.CpModel
    variables: Variables

    def asking(self, subproblem: Subproblem) -> cp_model.CpModel:
        model = self.base.clone()
        constraints.limits(model, self.variables, subproblem)
        constraints.objective(model, self.variables, subproblem)
        return model

    def owners(self, solution: Sequence[int]) -> Ints:
        return self.variables.owners(np.array(list(solution), dtype=np.int64))


def build_model(problem: IntegerProblem, clock: Clock, domains: Domains | None = None) -> Model:
    model, line = cp_model.CpModel(), problem.line
    variables = Variables(model, line, domains or Domains.whole(problem), clock)
    constraints.sale_selection(model, variables, clock)
    if problem.plans == "aw" or problem.envy_free:
        constraints.sides(model, variables)
    if problem.plans != "any":
        at = constraints.ratio_order(model, variables, clock)
        if problem.plans == "aw":
            constraints.halting(model, variables, line, at, clock)
    if problem.envy_free:
        constraints.no_envy(model, variables, line)
    return Model(model, variables)
