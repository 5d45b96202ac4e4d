"""Solving one instance under many budgets, in one pass where a method allows it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from awns_opt.api.approximation import approximate
from awns_opt.api.compare import certified_optimum
from awns_opt.api.options import DEFAULT_EPSILON, SCHEMES
from awns_opt.api.translation import integer_problem_of, rebuilt, replayed, standing_parts, status_of
from awns_opt.core.errors import SolverError
from awns_opt.core.instance import Instance, goods_of
from awns_opt.core.numbers import Extended, Pair
from awns_opt.core.plan import Plan
from awns_opt.core.problems import Family, Goal
from awns_opt.core.status import Status
from awns_opt.solvers import (
    Candidate,
    Clock,
    IntegerProblem,
    SearchState,
    best_by_budget,
    budget_steps,
    dominating,
    require_enumerable,
    run_exactly,
    work_is_within,
)
from awns_opt.solvers import cheapest_dominating as cheapest_by_enumeration

ONE_PASS_PLANS = 1 << 19
"""Up to this many, one enumeration beats a solve for each of a dozen budgets."""


class BudgetResult(NamedTuple):
    status: Status
    plan: Plan | None


class CutShort(BudgetResult):
    """From a pass in which a limit stopped the work on some budget."""


def solve_budgets(
    instance: Instance,
    goal: Goal,
    budgets: Sequence[Extended],
    method: str = "auto",
    epsilon: Fraction = DEFAULT_EPSILON,
    seconds_each: float | None = None,
    *,
    prune: bool = True,
) -> list[BudgetResult]:
    """What `solve` would find under each budget. Ctrl-C is passed on, since it ends a whole study."""
    instance = instance.with_budget(max(budgets))
    integer_problem = integer_problem_of(instance, goal)
    limits = [budget_steps(goods_of(instance), budget) for budget in budgets]
    if method == "enumerate":
        require_enumerable(integer_problem)
    enumerable = method == "enumerate" or (method == "auto" and _one_pass_is_faster(integer_problem))

    if enumerable and seconds_each is None and not goal.pareto_optimal:
        claims = best_by_budget(integer_problem, limits, Clock())
        statuses = [Status.OPTIMAL if claim else Status.INFEASIBLE for claim in claims]
        stopped = False
    else:
        integer_problems = [
            replace(integer_problem, line=integer_problem.line.within(limit)) for limit in limits
        ]
        approximation = None
        if method in SCHEMES:
            clock = Clock(seconds_each and seconds_each * len(integer_problems))
            search_states = [SearchState(each, clock) for each in integer_problems]
            approximation = approximate(instance, search_states, budgets, method, epsilon, prune=prune)
            search_states[0].pass_on_interrupt()
        else:
            search_states = []
            for each in integer_problems:
                search_states.append(SearchState(each, Clock(seconds_each)))
                run_exactly(method, search_states[-1])
                search_states[-1].pass_on_interrupt()
        claims, stopped = (
            [search_state.best for search_state in search_states],
            any(each.stopped_by for each in search_states),
        )
        statuses = [status_of(search_state, approximation) for search_state in search_states]

    plans: dict[Candidate | None, Plan | None] = {None: None}
    for claim, limit in zip(claims, limits, strict=True):
        if claim and claim not in plans:
            plans[claim] = replayed(instance, goal, integer_problem.line, claim)
        if claim and claim.cost > limit:
            raise SolverError("the solver returned a plan that is over its budget")
    kind = CutShort if stopped else BudgetResult
    return [kind(status, plans[claim]) for status, claim in zip(statuses, claims, strict=True)]


def certified_optima(
    instance: Instance, plans: Family, budgets: Sequence[Extended], seconds_each: float | None = None
) -> list[Extended | None]:
    """The least rho under each budget: infinite if there is no plan, and None if it was not certified.

    The certificate for a budget serves the smaller ones that its plan fits, and a rho of 1 needs none.
    """
    optima: dict[Extended, Extended | None] = {}
    outcomes = solve_budgets(instance, Goal("rho", plans), budgets, seconds_each=seconds_each)
    certified: set[Extended] = {Fraction(1)}
    for budget, (status, plan) in sorted(zip(budgets, outcomes, strict=True), key=lambda pair: -pair[0]):
        rho = plan.rho if plan else math.inf
        if rho not in certified and status in (Status.OPTIMAL, Status.INFEASIBLE):
            again = certified_optimum(instance.with_budget(budget), Goal("rho", plans), seconds_each)
            if again.certificate and again.certificate.confirmed:
                if (again.value or math.inf) != rho:
                    raise SolverError("the optimum for many budgets at once differs from the certified one")
                certified.add(rho)
        optima[budget] = rho if rho in certified else None
    return [optima[budget] for budget in budgets]


def cheapest_dominating(
    instance: Instance, plans: Family, welfares: Sequence[Pair], seconds_each: float | None = None
) -> list[Extended | None]:
    """For each pair of welfares, the least cost of a plan that Pareto-dominates it.

    It is infinite if none does, and None if the time ran out.
    """
    integer_problem, cost_unit = (
        integer_problem_of(instance, Goal("d-c", plans), tie_break=False),
        goods_of(instance).cost_unit,
    )
    targets = [standing_parts(instance, pair) for pair in welfares]
    if _one_pass_is_faster(integer_problem):
        return [cost * cost_unit for cost in cheapest_by_enumeration(integer_problem, targets, Clock())]

    def cheapest(target: tuple[int, int]) -> Extended | None:
        search_state = SearchState(dominating(integer_problem, *target), Clock(seconds_each))
        run_exactly("auto", search_state)
        search_state.pass_on_interrupt()
        if search_state.stopped_by:
            return None
        return (
            rebuilt(instance, integer_problem.line, search_state.best).cost if search_state.best else math.inf
        )

    return [*map(cheapest, targets)]


def _one_pass_is_faster(integer_problem: IntegerProblem) -> bool:
    return work_is_within(integer_problem, ONE_PASS_PLANS)
