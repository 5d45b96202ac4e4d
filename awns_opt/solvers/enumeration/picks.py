"""Picking the plans that are asked for out of each chunk."""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from awns_opt.core.problems import Criterion
from awns_opt.core.status import Stop
from awns_opt.solvers.common.batch import BatchLayout, qualifying
from awns_opt.solvers.common.clock import Clock, StoppedError
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Candidate, Ints
from awns_opt.solvers.common.ranking import Figures
from awns_opt.solvers.common.search_state import SearchState
from awns_opt.solvers.enumeration.chunks import every_plan


def enumerate_best(search_state: SearchState) -> None:
    """Offer the best plan of each chunk, and then mark every criterion as proved."""
    problem = search_state.problem
    for plan in _picks(problem, search_state.clock, lambda figures: [figures.best(problem.criteria)]):
        search_state.offer(plan)
        if search_state.finished:
            return
    search_state.settle(len(problem.criteria))


def plans_that_tie(
    problem: IntegerProblem, clock: Clock, ties: Callable[[Candidate], bool]
) -> Iterator[Candidate]:
    """Every plan that passes `ties`, which is true of the optima. Over `cut`, one may come several times."""
    layout = BatchLayout(problem.line, free_owners=problem.plans == "any")
    for batch in every_plan(problem, layout, clock):
        leaders = qualifying(problem, batch).best(problem.criteria[: problem.depth])
        if len(leaders) and ties(layout.candidate(batch, leaders)):
            for place in range(len(leaders)):
                clock.check()
                yield layout.candidate(batch, leaders.at(place))


def best_by_budget(problem: IntegerProblem, budgets: Sequence[int], clock: Clock) -> list[Candidate | None]:
    """The best plan within each budget, in one pass."""
    falling = sorted(set(budgets), reverse=True)

    def pick(figures: Figures) -> Iterator[Figures]:
        spent = math.inf
        for budget in falling:
            # Otherwise the best plan under a larger budget is the best under this one too.
            if spent > budget:
                figures = figures.where(figures.cost <= budget)
                if not len(figures):
                    return
                best = figures.best(problem.criteria)
                yield best
                spent = int(best.cost[0])

    ranked = sorted(_picks(problem, clock, pick), key=problem.key)
    return [next((plan for plan in ranked if plan.cost <= budget), None) for budget in budgets]


def frontier_picks(problem: IntegerProblem, clock: Clock) -> Iterator[Candidate]:
    """Plans among which are all those that improve on every cheaper plan."""
    first, *ties = problem.criteria

    def pick(figures: Figures) -> Iterator[Figures]:
        while len(figures):
            best = figures.best([first, Criterion.COST, *ties])
            yield best
            figures = figures.where(figures.cost < best.cost[0])

    return _picks(problem, clock, pick)


def cheapest_dominating(
    problem: IntegerProblem, standings: Sequence[tuple[int, int]], clock: Clock
) -> list[float]:
    """For each pair of standings, the least cost of a plan that Pareto-dominates it."""
    layout = BatchLayout(problem.line, free_owners=problem.plans == "any")
    cheapest, (weight1, weight2) = [math.inf] * len(standings), problem.line.scales.weights
    totals = [first // weight1 + second // weight2 for first, second in standings]
    for batch in every_plan(problem, layout, clock):
        figures = qualifying(problem, batch)
        figures = figures.where(figures.total > min(totals))
        total = figures.total
        for index, (first, second) in enumerate(standings):
            better = (figures.first >= first) & (figures.second >= second) & (total > totals[index])
            if better.any():
                cheapest[index] = min(cheapest[index], int(figures.cost[better].min()))
    return cheapest


def _picks(
    problem: IntegerProblem, clock: Clock, pick: Callable[[Figures], Iterator[Figures] | list[Figures]]
) -> Iterator[Candidate]:
    """The plans that `pick` chooses from the qualifying ones of each chunk."""
    layout = BatchLayout(problem.line, free_owners=problem.plans == "any")
    for batch in every_plan(problem, layout, clock):
        figures = qualifying(problem, batch)
        if len(figures):
            for chosen in pick(figures):
                yield layout.candidate(batch, chosen)


def front_in_one_pass(problem: IntegerProblem, clock: Clock, most: int) -> Iterator[Candidate]:
    """The points of the Pareto front, by falling standing of the worse-off.

    Past twice `most` points, the least equal are dropped, and `StoppedError` follows the last point.
    """
    layout = BatchLayout(problem.line, free_owners=problem.plans == "any")
    # The front of the plans so far, as a batch and as figures.
    plans = layout.nothing_sold(0)[:, :0]
    front = qualifying(problem, plans)
    dropped = False
    for batch in every_plan(problem, layout, clock):
        fresh = qualifying(problem, batch)
        # Along the front, agent 2 has the most at the first point that gives agent 1 as much.
        rivals = np.append(front.second, 0)[front.first.searchsorted(fresh.first)]
        plans = np.hstack([plans, batch[:, fresh.labels[fresh.second >= rivals]]])
        plans = plans[:, _undominated(qualifying(problem, plans))]
        front = qualifying(problem, plans)
        if len(front) > 2 * most:
            # Whatever a dropped plan dominates is below this minimum too.
            min_welfare = int(np.sort(np.minimum(front.first, front.second))[-2 * most])
            problem = problem.with_min_welfare(min_welfare)
            plans = plans[:, qualifying(problem, plans).labels]
            front = qualifying(problem, plans)
            dropped = True
    for point in np.argsort(-np.minimum(front.first, front.second), kind="stable").tolist():
        clock.check()
        yield layout.candidate(plans, front.at(point))
    if dropped:
        raise StoppedError(Stop.MEMORY_LIMIT)


def _undominated(figures: Figures) -> Ints:
    """The label of the cheapest plan at each point, by rising welfare of agent 1."""
    order = np.lexsort([figures.cost, -figures.second, -figures.first])
    second = figures.second[order]
    most_before = np.maximum.accumulate(np.append(0, second))[:-1]
    labels: Ints = figures.labels[order[second > most_before]]
    return labels[::-1]
