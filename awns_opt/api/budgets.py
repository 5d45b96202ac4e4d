"""Solving one instance under many budgets, in one pass where a method allows it."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from awns_opt.api.translation import replayed, status_of, task_of
from awns_opt.core.errors import SolverError
from awns_opt.core.instance import Instance, goods_of
from awns_opt.core.numbers import Extended
from awns_opt.core.plan import Plan
from awns_opt.core.problems import Goal
from awns_opt.core.verdict import Status
from awns_opt.solvers import (
    Candidate,
    Clock,
    Record,
    budget_steps,
    enumeration,
    require_enumerable,
    run_exactly,
    run_fptas,
)

ONE_PASS_PLANS = 1 << 19
ONE_PASS_PARTITIONS = 1 << 26
"""Up to these, one enumeration beats a knapsack or CP-SAT solve for each of a dozen budgets."""


class Outcome(NamedTuple):
    status: Status
    plan: Plan | None


def solve_budgets(
    instance: Instance,
    goal: Goal,
    budgets: Sequence[Extended],
    method: str = "auto",
    epsilon: Fraction = Fraction(1, 10),
    seconds_each: float | None = None,
) -> list[Outcome]:
    """What `solve` would find under each budget. Ctrl-C is passed on, since it ends a whole study."""
    instance = instance.with_budget(max(budgets))
    task = task_of(instance, goal)
    limits = [budget_steps(goods_of(instance), budget) for budget in budgets]
    if method == "enumerate":
        require_enumerable(task)
    one_pass = ONE_PASS_PARTITIONS if goal.plans == "any" else ONE_PASS_PLANS
    if method == "auto" and seconds_each is None and enumeration.work_is_within(task, one_pass):
        method = "enumerate"

    if method == "enumerate" and seconds_each is None:
        claims = enumeration.best_by_budget(task, limits, Clock())
        statuses = [Status.OPTIMAL if claim else Status.INFEASIBLE for claim in claims]
    else:
        tasks = [replace(task, line=task.line.within(limit)) for limit in limits]
        if method == "fptas":
            clock = Clock(seconds_each and seconds_each * len(tasks))
            records = [Record(each, clock) for each in tasks]
            run_fptas(records, epsilon)
            records[0].pass_on_interrupt()
        else:
            records = []
            for each in tasks:
                records.append(Record(each, Clock(seconds_each)))
                run_exactly(method, records[-1])
                records[-1].pass_on_interrupt()
        claims = [record.best for record in records]
        statuses = [status_of(record, epsilon if method == "fptas" else None) for record in records]

    plans: dict[Candidate | None, Plan | None] = {None: None}
    for claim, limit in zip(claims, limits, strict=True):
        if claim and claim not in plans:
            plans[claim] = replayed(instance, goal, task.line, claim)
        if claim and claim.cost > limit:
            raise SolverError("the solver returned a plan that is over its budget")
    return [Outcome(status, plans[claim]) for status, claim in zip(statuses, claims, strict=True)]


def cheapest_dominating(
    instance: Instance, plans: str, welfares: Sequence[tuple[Fraction, Fraction]]
) -> list[Extended] | None:
    """For each pair of welfares, the least cost of a plan that Pareto-dominates it; infinite if none does.

    None means that the family is too large to enumerate.
    """
    task, goods = task_of(instance, Goal("nash", plans)), goods_of(instance)
    if not enumeration.work_is_within(task, ONE_PASS_PARTITIONS):
        return None
    doubled = [(int(2 * first / goods.unit), int(2 * second / goods.unit)) for first, second in welfares]
    return [cost * goods.cost_unit for cost in enumeration.cheapest_dominating(task, doubled, Clock())]
