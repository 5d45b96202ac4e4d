"""Listing all solutions of a subproblem with CP-SAT."""

from collections.abc import Sequence
from itertools import pairwise

from ortools.sat.python import cp_model

from awns_opt.core.errors import SolverError
from awns_opt.core.problems import Criterion
from awns_opt.core.procedure import FIRST, SECOND, SOLD
from awns_opt.solvers.common.clock import StoppedError
from awns_opt.solvers.common.search_state import SearchState
from awns_opt.solvers.cpsat import constraints
from awns_opt.solvers.cpsat.model import CpSatFormulation, build_model
from awns_opt.solvers.cpsat.solver import SolverRun
from awns_opt.solvers.cpsat.variables import negated
from awns_opt.solvers.presolve import Domains
from awns_opt.solvers.search import Subproblem
from awns_opt.solvers.search.optima import Optima, WorsePlanError

_WITHOUT_RELAXATION = {"linearization_level": 0, "max_deterministic_time": 0.5}
"""A first try. It lists ten times faster where solutions abound, and is poor at proving that none is left."""


def list_with_cpsat(
    search_state: SearchState, optima: Optima, subproblem: Subproblem, domains: Domains
) -> None:
    """Add the solutions within the domains to `optima`. Raises `WorsePlanError` at one that is no optimum."""
    problem, clock = search_state.problem, search_state.clock
    formulation = build_model(problem, clock, domains, count_identical=True)
    model, variables = formulation.base, formulation.variables
    constraints.limits(model, variables, subproblem)
    _, highest = subproblem.objective_range
    for linear in subproblem.linear_objectives():
        model.add(variables.meeting(linear._replace(limit=highest)))
    if problem.plans == "cut":
        _earliest_cut(model, formulation)
    for run in problem.line.runs:
        _sorted_fates(model, formulation, run)
    model.add_decision_strategy(variables.counts, cp_model.CHOOSE_FIRST, cp_model.SELECT_LOWER_HALF)

    is_nash_alone = problem.criteria[: problem.depth] == (Criterion.NASH,)

    def take(solution: Sequence[int]) -> None:
        plan = problem.line.candidate(formulation.owners(solution))
        if problem.admits(plan) and optima.ties(plan):
            optima.add(plan)
        elif problem.line.scales.is_wide and not (problem.admits(plan) and subproblem.is_met_by(plan)):
            return  # it met only the rounded constraints
        elif problem.key(plan) > problem.key(optima.best) and is_nash_alone:
            raise WorsePlanError(plan)
        else:
            raise SolverError("a plan that should tie with the optimum does not")

    try:
        SolverRun(take, settings=_WITHOUT_RELAXATION, lists_all=True).finish(model, clock)
    except StoppedError:
        SolverRun(take, lists_all=True).finish(model, clock)


def _earliest_cut(model: cp_model.CpModel, formulation: CpSatFormulation) -> None:
    """Of the cuts on either side of a sold item, only the earlier is taken, or a plan would come twice."""
    for earlier, cut in pairwise(formulation.is_cut):
        if cut == earlier + 1:
            is_sold = formulation.variables.fate(SOLD, earlier)
            model.add_bool_or([negated(is_sold), *map(negated, formulation.is_cut[cut])])


def _sorted_fates(model: cp_model.CpModel, formulation: CpSatFormulation, run: range) -> None:
    """Of equal parts the first are sold and the last go to agent 2, or a plan would come many times."""
    fate = formulation.variables.fate
    for part, following in pairwise(run):
        model.add_bool_or([fate(SOLD, part), negated(fate(SOLD, following))])
        model.add_bool_or([negated(fate(SECOND, part)), negated(fate(FIRST, following))])
