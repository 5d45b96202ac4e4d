"""Picking the plans that are asked for out of each chunk."""

from collections.abc import Callable, Iterator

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


def frontier_picks(problem: IntegerProblem, clock: Clock) -> Iterator[Candidate]:
    """Plans among which are all those that improve on every cheaper plan."""
    first, *ties = problem.criteria

    def pick(figures: Figures) -> Iterator[Figures]:
        while len(figures):
            best = figures.best([first, Criterion.COST, *ties])
            yield best
            figures = figures.where(figures.cost < best.cost[0])

    return _picks(problem, clock, pick)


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
