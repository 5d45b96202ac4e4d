"""What people should know before they accept a solution. Each statement rests on a solve of its own."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction

from awns_opt.api.alternatives import Alternative, buy_out, kept_together, more_even
from awns_opt.api.auxiliary import auxiliary_solve
from awns_opt.api.optima import plans_that_tie
from awns_opt.api.pareto import pareto_check_of
from awns_opt.api.row_orders import other_orders
from awns_opt.api.secured_debts import PartedDebt, groups_for, parted_debts
from awns_opt.core.instance import divided_items, goods_of, reordered
from awns_opt.core.plan import Plan
from awns_opt.core.problems import Goal
from awns_opt.core.results.optima import OptimalPlans
from awns_opt.core.results.pareto import ParetoCheck
from awns_opt.core.solution import Solution
from awns_opt.core.status import Status, Stop
from awns_opt.solvers import Clock

SECONDS = 1.0
MOST_ITEMS_TO_CHANGE = 5_000
"""Stating other terms for more items would take all the time."""
MOST_TIES = 10
_SHARE_FOR_THE_CHECK = 0.5
_SHARE_FOR_A_SHORT_WAY = 0.3
_SHARE_FOR_EACH_OTHER = 0.5


@dataclass
class Advice:
    """What time did not allow is left as it starts.

    Attributes
    ----------
    check, way, reached
        The search for a plan that dominates the solution's; the goal whose optimum has that plan's
        welfares; and the plan that it was seen to give.
    more_even, buy_out
        Plans outside the family or the terms.
    parted, kept_together
        The debts that the plan parts from their items, and the optimum that does not.
    other_order, any_order
        A different result for the same rows in another order, and the result over all partitions.
    ties
        Plans with the same three numbers, if there are several.
    """

    check: ParetoCheck | None = None
    way: Goal | None = None
    reached: Plan | None = None
    more_even: Alternative | None = None
    buy_out: Alternative | None = None
    parted: list[PartedDebt] = field(default_factory=list)
    kept_together: Alternative | None = None
    other_order: Solution | None = None
    any_order: Solution | None = None
    ties: OptimalPlans | None = None


def advise(solution: Solution, seconds: float) -> Advice:
    clock, plan = Clock(min(seconds, SECONDS)), solution.plan
    advice = Advice(ParetoCheck(None, None, solution.stopped_by or Stop.TIME_LIMIT) if plan else None)
    if plan and _is_proved_undominated(solution):
        advice.check = ParetoCheck(True, None)
    can_change_terms = len(solution.instance.items) <= MOST_ITEMS_TO_CHANGE
    if plan and can_change_terms and solution.instance.debts:
        advice.parted = parted_debts(plan)
    if seconds <= 0 or solution.stopped_by is Stop.INTERRUPT:
        return advice

    def share() -> Clock:
        return clock.share(_SHARE_FOR_EACH_OTHER)

    # The solution stands, so Ctrl-C only ends the search for advice.
    with suppress(KeyboardInterrupt):
        if plan and not advice.check:
            _look_for_a_better_plan(plan, solution.goal, advice, clock)
        if clock.remaining:
            shown = None if advice.check is None else advice.check.better
            advice.more_even = more_even(solution, shown, share())
        if plan and can_change_terms:
            advice.buy_out = buy_out(plan, solution.goal, share())
        if advice.parted:
            advice.kept_together = kept_together(solution, groups_for(advice.parted), share())
        advice.other_order = _in_another_order(solution, share())
        if advice.other_order:
            free = auxiliary_solve(
                solution.instance, replace(solution.goal, plans="any"), share(), tie_break=True
            )
            advice.any_order = None if free.stopped_by else free
        if plan and solution.ties_broken and not solution.goal.pareto_optimal and clock.remaining:
            ties = plans_that_tie(plan, solution.goal, MOST_TIES, share())
            advice.ties = ties if len(ties) > 1 else None
    return advice


def _look_for_a_better_plan(plan: Plan, goal: Goal, advice: Advice, clock: Clock) -> None:
    advice.check = pareto_check_of(plan, replace(goal, plans="any"), clock.share(_SHARE_FOR_THE_CHECK))
    if better := advice.check.better:
        advice.way = Goal("maximin", "any", envy_free=goal.envy_free, at_least=better.welfare)
    if advice.check.stopped_by is Stop.INTERRUPT:
        raise KeyboardInterrupt
    if better and advice.way:
        ways = [*_usual_goals(goal), advice.way]
        advice.way, advice.reached = _first_way(better, ways, clock.share(_SHARE_FOR_A_SHORT_WAY))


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
    for order in other_orders(goods_of(instance), divided_items(instance)):
        other = auxiliary_solve(reordered(instance, order), goal, clock, tie_break=ties)
        if other.stopped_by:
            break
        if other.value != solution.value or (ties and _standings(other) != _standings(solution)):
            return other
    return None


def _standings(solution: Solution) -> list[Fraction]:
    """Sorted, since a solver may return either of two plans that mirror each other."""
    return sorted(solution.plan.standing) if solution.plan else []
