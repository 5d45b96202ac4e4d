"""Assembling the CP-SAT model of a problem."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from ortools.sat.python import cp_model

from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Ints
from awns_opt.solvers.cpsat import constraints
from awns_opt.solvers.cpsat.variables import Literal, Variables
from awns_opt.solvers.presolve import Domains
from awns_opt.solvers.search import Subproblem


@dataclass(frozen=True)
class CpSatFormulation:
    """A CP-SAT model with no objective, budget or limits yet, and its variables.

    The solutions of `base` are the family's plans within the domains, free of envy if the problem says so.
    Over `aw`, each plan is one solution. `is_cut` has the literals that say which open cut is the cut.
    """

    base: cp_model.CpModel
    variables: Variables
    is_cut: dict[int, list[Literal]]

    def for_subproblem(self, subproblem: Subproblem) -> cp_model.CpModel:
        """A copy of the model, with the subproblem's constraints and objective."""
        model = self.base.clone()
        constraints.limits(model, self.variables, subproblem)
        constraints.objective(model, self.variables, subproblem)
        return model

    def owners(self, solution: Sequence[int]) -> Ints:
        """The fate of each item, from the values of all variables."""
        return self.variables.owners(np.array(list(solution), dtype=np.int64))


def build_model(
    problem: IntegerProblem, clock: Clock, domains: Domains | None = None, *, count_identical: bool = False
) -> CpSatFormulation:
    """The model of a problem within some domains, by default the whole ones."""
    model, line = cp_model.CpModel(), problem.line
    variables = Variables(model, line, domains or Domains.whole(problem), clock)
    if count_identical:
        variables.add_counts(model)
    constraints.sale_selection(model, variables, clock)
    is_cut = {}
    if problem.plans == "aw" or problem.envy_free:
        constraints.sides(model, variables)
    if problem.plans != "any":
        is_cut = constraints.ratio_order(model, variables, clock)
        if problem.plans == "aw":
            constraints.halting(model, variables, line, is_cut, clock)
    if problem.envy_free:
        constraints.no_envy(model, variables, line)
    return CpSatFormulation(model, variables, is_cut)
