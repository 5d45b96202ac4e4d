"""From an instance to the solvers' whole numbers, and from their search states back to checked solutions."""

import math
from fractions import Fraction

import numpy as np

from awns_opt.core.errors import InputError, SolverError
from awns_opt.core.instance import Instance, divided_items, goods_of, standing_step, terms_of
from awns_opt.core.numbers import Exact, Pair
from awns_opt.core.plan import Plan, plan_of
from awns_opt.core.problems import Criterion, Goal
from awns_opt.core.solution import Solution
from awns_opt.core.status import Approximation, Status
from awns_opt.core.terms import MOST_NASH_POWER
from awns_opt.solvers import (
    Candidate,
    IntegerProblem,
    Line,
    SearchState,
)


def require_rankable(goal: Goal, powers: tuple[int, int]) -> None:
    if goal.problem == "nash" and sum(powers) > MOST_NASH_POWER:
        raise InputError(
            f"nash raises the welfares to the entitlements in lowest terms, {powers[0]}:{powers[1]}; "
            f"round them so that these add up to at most {MOST_NASH_POWER:,}"
        )


def integer_problem_of(instance: Instance, goal: Goal, *, tie_break: bool = True) -> IntegerProblem:
    goods = goods_of(instance)
    require_rankable(goal, goods.scales.powers)
    first, second = standing_parts(instance, goal.at_least) if goal.at_least else (0, 0)
    return IntegerProblem(
        Line.of(goods, instance.budget, divided_items(instance)),
        goal.criteria,
        goal.plans,
        goal.envy_free,
        None if goal.max_d is None else goal.max_d // _part(instance),
        goal.max_rho,
        depth=3 if tie_break else 1,
        at_least=(max(first, 1), max(second, 1)),
        pareto_optimal=goal.pareto_optimal,
    )


def standing_parts(instance: Instance, welfares: Pair) -> tuple[int, int]:
    """Rounded up, so that a plan reaches the result exactly if it reaches `welfares`."""
    scaled_entitlements = terms_of(instance).scaled_entitlements
    first, second = (
        math.ceil(welfare / due / _part(instance))
        for welfare, due in zip(welfares, scaled_entitlements, strict=True)
    )
    return first, second


def _part(instance: Instance) -> Fraction:
    """What a solver's 1 is in standing."""
    step = standing_step(instance)
    return Fraction(step.numerator, step.denominator * goods_of(instance).scales.parts)


def in_units(instance: Instance, criterion: Criterion, steps: Exact) -> Fraction:
    goods = goods_of(instance)
    match criterion:
        case Criterion.RHO:
            return Fraction(steps)
        case Criterion.COST:
            return steps * goods.cost_unit
        case Criterion.NASH:
            return criterion.from_standings(steps * _part(instance) ** sum(goods.scales.powers), instance)
        case Criterion.TOTAL:
            return steps * goods.unit / goods.scales.parts
        case _:
            return steps * _part(instance)


def replayed(instance: Instance, goal: Goal, line: Line, claim: Candidate) -> Plan:
    plan = rebuilt(instance, line, claim)
    if objection := goal.objection(plan):
        raise SolverError(f"the solver returned a plan that does not qualify: {objection}")
    return plan


def rebuilt(instance: Instance, line: Line, claim: Candidate) -> Plan:
    """The plan rebuilt by the core, which must agree with all that the solver said of it."""
    goods = goods_of(instance)
    owners = np.zeros(len(goods.u1), dtype=np.int64)
    owners[line.positions] = claim.owners
    plan, part = plan_of(instance, goods.translated(owners.tolist())), _part(instance)
    if (part * claim.first, part * claim.second, goods.cost_unit * claim.cost) != (*plan.standing, plan.cost):
        raise SolverError("the solver's welfare or cost differs from the exact replay of its plan")
    return plan


def status_of(search_state: SearchState, approximation: Approximation | None = None) -> Status:
    """A scheme never claims more than its guarantee."""
    if search_state.best is None:
        return Status.INFEASIBLE if search_state.settled else Status.UNKNOWN
    if approximation:
        has_a_bound = approximation.guaranteed or approximation.additive_error is not None
        within = has_a_bound and search_state.is_within(approximation.epsilon)
        return Status.APPROXIMATE if within else Status.FEASIBLE
    return Status.OPTIMAL if search_state.value_is_proved else Status.FEASIBLE


def solution_of(
    instance: Instance,
    goal: Goal,
    search_state: SearchState,
    method: str,
    approximation: Approximation | None = None,
) -> Solution:
    status = status_of(search_state, approximation)
    return Solution(
        status=status,
        plan=replayed(instance, goal, search_state.problem.line, search_state.best)
        if search_state.best
        else None,
        bound=None
        if status is Status.INFEASIBLE
        else in_units(instance, goal.criteria[0], search_state.bound),
        method=method,
        seconds=search_state.clock.elapsed,
        ties_broken=search_state.best is not None and search_state.settled == len(goal.criteria),
        goal=goal,
        instance=instance,
        stopped_by=search_state.stopped_by,
        approximation=approximation,
    )
