"""Solving one instance under many budgets, in one pass where a method allows it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from awns_opt.api.approximation import approximate
from awns_opt.api.compare import certified_optimum
from awns_opt.api.options import DEFAULT_EPSILON, SCHEMES
from awns_opt.api.translation import rebuilt, replayed, standing_parts, status_of, task_of
from awns_opt.core.errors import SolverError
from awns_opt.core.instance import Instance, goods_of
from awns_opt.core.numbers import Extended, Pair
from awns_opt.core.plan import Plan
from awns_opt.core.problems import Goal
from awns_opt.core.verdict import Status
from awns_opt.solvers import (
    Candidate,
    Clock,
    Record,
    Task,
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


class Outcome(NamedTuple):
    status: Status
    plan: Plan | None


class CutShort(Outcome):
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
) -> list[Outcome]:
    """What `solve` would find under each budget. Ctrl-C is passed on, since it ends a whole study."""
    instance = instance.with_budget(max(budgets))
    task = task_of(instance, goal)
    limits = [budget_steps(goods_of(instance), budget) for budget in budgets]
    if method == "enumerate":
        require_enumerable(task)
    enumerable = method == "enumerate" or (method == "auto" and _one_pass_is_quick(task))

    if enumerable and seconds_each is None and not goal.pareto_optimal:
        claims = best_by_budget(task, limits, Clock())
        statuses = [Status.OPTIMAL if claim else Status.INFEASIBLE for claim in claims]
        stopped = False
    else:
        tasks = [replace(task, line=task.line.within(limit)) for limit in limits]
        approximation = None
        if method in SCHEMES:
            clock = Clock(seconds_each and seconds_each * len(tasks))
            records = [Record(each, clock) for each in tasks]
            approximation = approximate(instance, records, budgets, method, epsilon, prune=prune)
            records[0].pass_on_interrupt()
        else:
            records = []
            for each in tasks:
                records.append(Record(each, Clock(seconds_each)))
                run_exactly(method, records[-1])
                records[-1].pass_on_interrupt()
        claims, stopped = [record.best for record in records], any(each.stopped_by for each in records)
        statuses = [status_of(record, approximation) for record in records]

    plans: dict[Candidate | None, Plan | None] = {None: None}
    for claim, limit in zip(claims, limits, strict=True):
        if claim and claim not in plans:
            plans[claim] = replayed(instance, goal, task.line, claim)
        if claim and claim.cost > limit:
            raise SolverError("the solver returned a plan that is over its budget")
    kind = CutShort if stopped else Outcome
    return [kind(status, plans[claim]) for status, claim in zip(statuses, claims, strict=True)]


def certified_optima(
    instance: Instance, plans: str, budgets: Sequence[Extended], seconds_each: float | None = None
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
            again = certified_optimum(instance.with_budget(budget), plans, seconds_each)
            if again.certificate and again.certificate.confirmed:
                if (again.value or math.inf) != rho:
                    raise SolverError("the optimum for many budgets at once differs from the certified one")
                certified.add(rho)
        optima[budget] = rho if rho in certified else None
    return [optima[budget] for budget in budgets]


def cheapest_dominating(
    instance: Instance, plans: str, welfares: Sequence[Pair], seconds_each: float | None = None
) -> list[Extended | None]:
    """For each pair of welfares, the least cost of a plan that Pareto-dominates it.

    It is infinite if none does, and None if the time ran out.
    """
    task, cost_unit = task_of(instance, Goal("d-c", plans), tie_break=False), goods_of(instance).cost_unit
    targets = [standing_parts(instance, pair) for pair in welfares]
    if _one_pass_is_quick(task):
        return [cost * cost_unit for cost in cheapest_by_enumeration(task, targets, Clock())]

    def cheapest(target: tuple[int, int]) -> Extended | None:
        record = Record(dominating(task, *target), Clock(seconds_each))
        run_exactly("auto", record)
        record.pass_on_interrupt()
        if record.stopped_by:
            return None
        return rebuilt(instance, task.line, record.best).cost if record.best else math.inf

    return [*map(cheapest, targets)]


def _one_pass_is_quick(task: Task) -> bool:
    return work_is_within(task, ONE_PASS_PLANS)
