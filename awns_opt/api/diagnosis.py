"""Why no plan qualifies, and what would help. Each statement rests on a solve of its own."""

import math
from contextlib import suppress
from dataclasses import replace

from awns_opt.api.auxiliary import auxiliary_solve
from awns_opt.core.instance import Instance, amounts_of, goods_of, with_forced_sales
from awns_opt.core.numbers import brief, show
from awns_opt.core.problems import Goal
from awns_opt.core.solution import Solution
from awns_opt.core.status import Status
from awns_opt.solvers import (
    Clock,
)

SECONDS_FOR_EACH_HINT = 3.0
_UNEXPLAINED = "no plan within this budget meets the conditions"


def why_infeasible(instance: Instance, goal: Goal, clock: Clock) -> str:
    # Where any plan qualifies, so does one on the front.
    goal = replace(goal, pareto_optimal=False)
    if insolvency := _insolvency(instance):
        return insolvency
    parts: list[str | None] = [_UNEXPLAINED]
    # The verdict is already proved, so Ctrl-C only ends the search for hints.
    with suppress(KeyboardInterrupt):
        parts = [_obstacle(instance, goal, clock)]
        parts.append(_remedy(instance, goal, clock))
    return "; ".join(filter(None, [*parts, _agent_without_wishes(instance)]))


def _solve_for_hint(instance: Instance, goal: Goal, clock: Clock) -> Solution:
    return auxiliary_solve(instance, goal, Clock(min(clock.remaining, SECONDS_FOR_EACH_HINT)))


def _obstacle(instance: Instance, goal: Goal, clock: Clock) -> str:
    if goal.at_least:
        lower = _solve_for_hint(instance, replace(goal, at_least=None), clock)
        if lower.plan is not None:
            return "no plan within this budget gives both agents that much"
        if lower.status is not Status.INFEASIBLE:
            return _UNEXPLAINED
    if goal.problem.endswith("-c"):
        uncapped = _solve_for_hint(
            instance, Goal(goal.uncapped_problem, goal.plans, envy_free=goal.envy_free), clock
        )
        if uncapped.value is not None:
            best = "best" if uncapped.status is Status.OPTIMAL else "best known"
            envy = " and without envy" if goal.envy_free else ""
            return f"the {best} {uncapped.problem} within this budget{envy} is {show(uncapped.value)}"
        if uncapped.status is not Status.INFEASIBLE:
            return _UNEXPLAINED
    if goal.envy_free:
        envious = _solve_for_hint(instance, Goal("d-c", goal.plans), clock)
        if envious.plan is not None:
            return "every plan within this budget leaves envy, but there are plans without that condition"
        if envious.status is not Status.INFEASIBLE:
            return _UNEXPLAINED
    outcome = "leaves an agent with a welfare of 0" + (
        " or less" if min(goods_of(instance).scales.starts) < 0 else ""
    )
    if goal.plans != "any" and _solve_for_hint(instance, Goal("d-c", "any"), clock).plan:
        return (
            f"every plan of the family {goal.plans} within this budget {outcome}, but "
            "--plans any has one that does not"
        )
    return f"every plan within this budget {outcome}"


def _insolvency(instance: Instance) -> str | None:
    goods = goods_of(instance)
    prices = (price * for_sale for price, for_sale in zip(goods.prices, goods.for_sale, strict=True))
    most = sum(map(max, goods.u1, goods.u2, prices)) + sum(goods.scales.starts) + goods.scales.pot
    if most > 0 or not amounts_of(instance).has_negatives:
        return None
    worth = brief(most * goods.unit * (instance.point_value or 1))
    return (
        f"the estate is insolvent: at best it is worth {worth} "
        "after its debts, so the two cannot both end above 0; the command classic shares out the loss"
    )


def _agent_without_wishes(instance: Instance) -> str | None:
    amounts = amounts_of(instance)
    for agent, values in zip(instance.agents, (amounts.u1, amounts.u2), strict=True):
        if max(values) <= 0:
            return f"{agent} values no item above 0, so only money helps: prices, --cash or --can-pay"
    return None


def _remedy(instance: Instance, goal: Goal, clock: Clock) -> str | None:
    if not any(goods_of(instance).for_sale):
        return "no item is for sale, and giving some a price may help"
    if instance.budget == math.inf:
        return "the budget is already unlimited"
    cheapest_first = goal if goal.problem.endswith("-c") else replace(goal, problem="d-c")
    unlimited = _solve_for_hint(instance.with_budget(None), cheapest_first, clock)
    if unlimited.value is not None:
        return f"a budget of {show(with_forced_sales(instance, unlimited.value))} would be enough"
    return "no larger budget would help" if unlimited.status is Status.INFEASIBLE else None
