"""From an instance to the solvers' whole numbers, and from their records back to checked solutions."""

import math
from fractions import Fraction

import numpy as np

from awns_opt.core.division import Pair
from awns_opt.core.errors import SolverError
from awns_opt.core.instance import Instance, goods_of
from awns_opt.core.numbers import Exact
from awns_opt.core.plan import Plan, plan_of
from awns_opt.core.problems import Criterion, Goal
from awns_opt.core.solution import Solution
from awns_opt.core.verdict import Approximation, Status
from awns_opt.solvers import (
    Candidate,
    Line,
    Record,
    Task,
)


def task_of(instance: Instance, goal: Goal, *, tie_break: bool = True) -> Task:
    goods = goods_of(instance)
    first, second = half_steps(instance, goal.at_least) if goal.at_least else (0, 0)
    return Task(
        Line.of(goods, instance.budget),
        goal.criteria,
        goal.plans,
        goal.envy_free,
        None if goal.max_d is None else 2 * goal.max_d // goods.unit,
        goal.max_rho,
        depth=3 if tie_break else 1,
        at_least=(max(first, 1), max(second, 1)),
        pareto_optimal=goal.pareto_optimal,
    )


def half_steps(instance: Instance, welfares: Pair) -> tuple[int, int]:
    """Rounded up, so that a plan reaches the result exactly if it reaches `welfares`."""
    first, second = (math.ceil(2 * welfare / goods_of(instance).unit) for welfare in welfares)
    return first, second


def in_units(instance: Instance, criterion: Criterion, steps: Exact) -> Fraction:
    goods = goods_of(instance)
    match criterion:
        case Criterion.RHO:
            return Fraction(steps)
        case Criterion.COST:
            return steps * goods.cost_unit
        case Criterion.NASH:
            return steps * (goods.unit / 2) ** 2
        case _:
            return steps * goods.unit / 2


def replayed(instance: Instance, goal: Goal, line: Line, claim: Candidate) -> Plan:
    plan = rebuilt(instance, line, claim)
    if objection := goal.objection(plan):
        raise SolverError(f"the solver returned a plan that does not qualify: {objection}")
    return plan


def rebuilt(instance: Instance, line: Line, claim: Candidate) -> Plan:
    """The plan rebuilt by the core, which must agree with all that the solver said of it."""
    owners = np.empty_like(claim.owners)
    owners[line.positions] = claim.owners
    plan, goods = plan_of(instance, owners.tolist()), goods_of(instance)
    claimed = claim.first * goods.unit / 2, claim.second * goods.unit / 2, claim.cost * goods.cost_unit
    if claimed != (*plan.welfare, plan.cost):
        raise SolverError("the solver's welfare or cost differs from the exact replay of its plan")
    return plan


def status_of(record: Record, epsilon: Fraction | None = None) -> Status:
    """`epsilon` is given for the FPTAS, which never claims more than its guarantee."""
    if record.best is None:
        return Status.INFEASIBLE if record.settled else Status.UNKNOWN
    if epsilon is not None:
        return Status.APPROXIMATE if record.is_within(epsilon) else Status.FEASIBLE
    return Status.OPTIMAL if record.value_is_proved else Status.FEASIBLE


def solution_of(
    instance: Instance, goal: Goal, record: Record, method: str, approximation: Approximation | None = None
) -> Solution:
    status = status_of(record, approximation.epsilon if approximation else None)
    return Solution(
        status=status,
        plan=replayed(instance, goal, record.task.line, record.best) if record.best else None,
        bound=None if status is Status.INFEASIBLE else in_units(instance, goal.criteria[0], record.bound),
        method=method,
        seconds=record.clock.elapsed,
        ties_broken=record.best is not None and record.settled == len(goal.criteria),
        goal=goal,
        instance=instance,
        stopped_by=record.stopped_by,
        approximation=approximation,
    )
