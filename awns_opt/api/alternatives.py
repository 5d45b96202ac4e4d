"""Plans outside the question that was asked, which people would want to know of. See docs/settlements.md."""

import math
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from awns_opt.api.auxiliary import auxiliary_solve
from awns_opt.core.errors import InputError, collected_warnings
from awns_opt.core.instance import Instance, goods_of, origin_of, terms_of
from awns_opt.core.numbers import Pair
from awns_opt.core.plan import Plan
from awns_opt.core.problems import Goal
from awns_opt.core.restating import restate, restatement_of
from awns_opt.core.solution import Solution
from awns_opt.core.status import Status
from awns_opt.solvers import Clock

_MORE = Fraction(101, 100)


@dataclass(frozen=True)
class Alternative:
    """A `plan`, with the `goal` and the further arguments of `read_instance` that give it."""

    plan: Plan
    goal: Goal
    reading: dict[str, Any] = field(default_factory=dict)


def more_even(solution: Solution, shown: Plan | None, clock: Clock) -> Alternative | None:
    """The best partition for the worse-off, if it gives them 1% more or the family has no feasible plan.

    `shown` is a plan that people are told of anyway.
    """
    instance, goal, plan = solution.instance, solution.goal, solution.plan
    way = Goal("maximin", "any", envy_free=goal.envy_free, at_least=goal.at_least)
    if goal == way or (plan is None and not _family_has_no_plan(solution, clock)):
        return None
    # With the gain as a condition, a bound usually refutes it at once.
    first = replace(way, at_least=_a_percent_more(plan, goal)) if plan else way
    if (found := auxiliary_solve(instance, first, clock).plan) is None:
        return None
    best = auxiliary_solve(instance, way, clock, tie_break=True)
    if best.plan and not best.stopped_by:
        found = best.plan
    else:
        way = replace(way, at_least=found.welfare)
    return None if shown and min(shown.standing) >= min(found.standing) else Alternative(found, way)


def _family_has_no_plan(solution: Solution, clock: Clock) -> bool:
    goal = solution.goal
    if solution.status is not Status.INFEASIBLE or goal.plans == "any":
        return False
    uncapped = replace(goal, problem=goal.uncapped_problem, max_d=None, max_rho=None)
    return uncapped == goal or auxiliary_solve(solution.instance, uncapped, clock).status is Status.INFEASIBLE


def _a_percent_more(plan: Plan, goal: Goal) -> Pair:
    dues = terms_of(plan.instance).scaled_entitlements
    first, second = (
        max(_MORE * min(plan.standing) * due, stated)
        for due, stated in zip(dues, goal.at_least or (Fraction(0), Fraction(0)), strict=True)
    )
    return first, second


def buy_out(plan: Plan, goal: Goal, clock: Clock) -> Alternative | None:
    """The optimum if either could pay any sum, where it is better for both, or sells less at no loss to the
    worse-off."""
    instance = plan.instance
    if origin_of(instance).can_pay_is_given or any(instance.can_pay):
        return None
    goods, worth = goods_of(instance), instance.point_value or 1
    # Whole, and no finer than the numbers are, or than reading the file again would round it.
    units = (goods.unit, origin_of(instance).rounded_to or goods.unit)
    step = math.lcm(*((unit * worth).numerator for unit in units))

    def rounded_up(points: Fraction) -> int:
        return math.ceil(points * worth / step) * step

    sizes = (*goods.u1, *goods.u2, *map(abs, goods.scales.starts))
    unlimited = _solved(instance, goal, clock, can_pay=(rounded_up(sum(sizes) * goods.unit),) * 2)
    if not (unlimited and _is_worth_paying_for(unlimited, plan)):
        return None
    needed = tuple(rounded_up(max(-share, Fraction(0))) for share in unlimited.shares)
    found = _solved(instance, goal, clock, can_pay=needed)
    if found and _is_worth_paying_for(found, plan):
        return Alternative(found, goal, {"can_pay": ":".join(map(str, needed))})
    return None


def _is_worth_paying_for(other: Plan, plan: Plan) -> bool:
    is_better = all(new > old for new, old in zip(other.welfare, plan.welfare, strict=True))
    sells_less = _items_sold(other) < _items_sold(plan) and min(other.standing) >= min(plan.standing)
    return min(other.shares) < 0 and (is_better or sells_less)


def _items_sold(plan: Plan) -> Fraction:
    portions = restatement_of(plan.instance).portions(plan.sold)
    return sum((portion.share * len(portion.lot.goods) for portion in portions), Fraction(0))


def kept_together(solution: Solution, groups: list[list[str]], clock: Clock) -> Alternative | None:
    """The optimum with these groups."""
    found = _solved(solution.instance, solution.goal, clock, together=groups)
    return Alternative(found, solution.goal, {"together": groups}) if found else None


def _solved(instance: Instance, goal: Goal, clock: Clock, **terms: Any) -> Plan | None:
    """The proved optimum under other terms, if they can be stated and time allows."""
    if not clock.remaining:
        return None
    try:
        with collected_warnings():
            changed = restate(instance, **terms) if "together" in terms else instance.replace(**terms)
    except InputError:
        return None
    solution = auxiliary_solve(changed, goal, clock, tie_break=True)
    return None if solution.stopped_by else solution.plan


def can_pay_to_level(plan: Plan) -> str:
    """The option `can_pay` under which the plan's `levelling_payment` could be made, in whole money."""
    instance, payer = plan.instance, int(plan.levelling_payment < 0)
    needed = (abs(plan.levelling_payment) + max(-plan.shares[payer], Fraction(0))) * (
        instance.point_value or 1
    )
    limits = [math.ceil(needed) if agent == payer else own for agent, own in enumerate(instance.can_pay)]
    return ":".join(map(str, limits))
