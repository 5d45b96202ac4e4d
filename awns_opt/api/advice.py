"""What people should know before they accept a solution. Each statement rests on a solve of its own."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction

from awns_opt.api.auxiliary import auxiliary_solve
from awns_opt.api.pareto import pareto_check_of
from awns_opt.api.row_orders import other_orders
from awns_opt.core.instance import goods_of, reordered
from awns_opt.core.plan import Plan
from awns_opt.core.problems import Goal
from awns_opt.core.results.pareto import ParetoCheck
from awns_opt.core.solution import Solution
from awns_opt.core.status import Status, Stop
from awns_opt.solvers import Clock

SECONDS = 1.0
_SHARE_FOR_THE_CHECK = 0.6
_SHARE_FOR_A_SHORT_WAY = 0.3
_SHARE_FOR_ORDERS = 0.6


@dataclass
class Advice:
    """`check` looks for a plan that dominates the solution's, and solving `way` gives that plan's welfares.
    `reached` is the plan that it was seen to give.

    `other_order` is a different result for the same rows in another order, and `any_order` the result over
    all partitions. What time did not allow is left as it starts.
    """

    check: ParetoCheck | None = None
    way: Goal | None = None
    reached: Plan | None = None
    other_order: Solution | None = None
    any_order: Solution | None = None


def advise(solution: Solution, seconds: float) -> Advice:
    clock, goal, plan = Clock(min(seconds, SECONDS)), solution.goal, solution.plan
    advice = Advice(ParetoCheck(None, None, solution.stopped_by or Stop.TIME_LIMIT) if plan else None)
    if plan and _is_proved_undominated(solution):
        advice.check = ParetoCheck(True, None)
    elif seconds > 0 and solution.stopped_by is not Stop.INTERRUPT:
        # The solution stands, so Ctrl-C only ends the search for advice.
        with suppress(KeyboardInterrupt):
            if plan:
                advice.check = pareto_check_of(
                    plan, replace(goal, plans="any"), clock.share(_SHARE_FOR_THE_CHECK)
                )
                if better := advice.check.better:
                    advice.way = Goal("maximin", "any", envy_free=goal.envy_free, at_least=better.welfare)
                if advice.check.stopped_by is Stop.INTERRUPT:
                    return advice
                if better and advice.way:
                    ways = [*_usual_goals(goal), advice.way]
                    advice.way, advice.reached = _first_way(better, ways, clock.share(_SHARE_FOR_A_SHORT_WAY))
            advice.other_order = _in_another_order(solution, clock.share(_SHARE_FOR_ORDERS))
            if advice.other_order:
                free = auxiliary_solve(solution.instance, replace(goal, plans="any"), clock, tie_break=True)
                advice.any_order = None if free.stopped_by else free
    return advice


def _is_proved_undominated(solution: Solution) -> bool:
    goal = solution.goal
    efficient = goal.problem in ("nash", "maximin") and solution.ties_broken
    return goal.plans == "any" and (goal.pareto_optimal or efficient)


def _first_way(better: Plan, ways: list[Goal], clock: Clock) -> tuple[Goal, Plan | None]:
    """The last of the ways needs no proof: its `at_least` holds the plan's welfares."""
    for way in ways:
        found = auxiliary_solve(better.instance, way, clock, tie_break=True)
        if found.stopped_by:
            break
        if found.plan and (found.plan.welfare, found.plan.cost) == (better.welfare, better.cost):
            return way, found.plan
    return ways[-1], None


def _usual_goals(goal: Goal) -> Iterator[Goal]:
    """The smallest change of options first."""
    for plans in dict.fromkeys([goal.plans, "any"]):
        if goal.problem in ("d", "rho"):
            yield replace(goal, plans=plans, pareto_optimal=True)
        yield Goal("maximin", plans, envy_free=goal.envy_free)


def _in_another_order(solution: Solution, clock: Clock) -> Solution | None:
    instance, goal, ties = solution.instance, solution.goal, solution.ties_broken
    if (
        goal.plans == "any"
        or solution.status not in (Status.OPTIMAL, Status.INFEASIBLE)
        or not clock.remaining
    ):
        return None
    for order in other_orders(goods_of(instance)):
        other = auxiliary_solve(reordered(instance, order), goal, clock, tie_break=ties)
        if other.stopped_by:
            break
        if other.value != solution.value or (ties and _standings(other) != _standings(solution)):
            return other
    return None


def _standings(solution: Solution) -> list[Fraction]:
    """Sorted, since a solver may return either of two plans that mirror each other."""
    return sorted(solution.plan.standing) if solution.plan else []
