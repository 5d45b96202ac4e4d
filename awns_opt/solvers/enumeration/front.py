"""The Pareto front in one pass."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from awns_opt.core.status import Stop
from awns_opt.solvers.common.batch import Layout, qualifying
from awns_opt.solvers.common.clock import Clock, StoppedError
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Candidate, Ints
from awns_opt.solvers.common.ranking import Figures
from awns_opt.solvers.enumeration.listing import every_plan


def front_in_one_pass(problem: IntegerProblem, clock: Clock, most: int) -> Iterator[Candidate]:
    """The points by falling welfare of the worse-off. Past twice `most`, the least equal are dropped."""
    layout = Layout(problem.line, free_owners=problem.plans == "any")
    plans = layout.nothing_sold(0)[:, :0]
    front, dropped = qualifying(problem, plans), False
    for batch in every_plan(problem, layout, clock):
        fresh = qualifying(problem, batch)
        # Along the front, agent 2 has the most at the first point that gives agent 1 as much.
        rivals = np.append(front.second, 0)[front.first.searchsorted(fresh.first)]
        plans = np.hstack([plans, batch[:, fresh.labels[fresh.second >= rivals]]])
        plans = plans[:, _undominated(qualifying(problem, plans))]
        front = qualifying(problem, plans)
        if len(front) > 2 * most:
            # Whatever a dropped plan dominates is below this floor too.
            floor = int(np.sort(np.minimum(front.first, front.second))[-2 * most])
            problem = replace(
                problem, at_least=(max(problem.at_least[0], floor), max(problem.at_least[1], floor))
            )
            plans = plans[:, qualifying(problem, plans).labels]
            front, dropped = qualifying(problem, plans), True
    for point in np.argsort(-np.minimum(front.first, front.second), kind="stable").tolist():
        clock.check()
        yield layout.candidate(plans, front.at(point))
    if dropped:
        raise StoppedError(Stop.MEMORY_LIMIT)


def _undominated(figures: Figures) -> Ints:
    """The label of the cheapest plan at each point, by rising welfare of agent 1."""
    order = np.lexsort([figures.cost, -figures.second, -figures.first])
    second = figures.second[order]
    labels: Ints = figures.labels[order[second > np.maximum.accumulate(np.append(0, second))[:-1]]]
    return labels[::-1]
