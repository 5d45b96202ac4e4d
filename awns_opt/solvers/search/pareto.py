"""Domination and the Pareto front, as problems that any exact method solves. See models/pareto.md."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Protocol

from awns_opt.core.problems import RANKINGS, Criterion
from awns_opt.solvers.common.constraints import UNEQUAL_SIDES, Side
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Candidate
from awns_opt.solvers.common.search_state import SearchState

MAXIMIN = RANKINGS["maximin"]
_BOTH_WELFARES = 2
"""A plan that is best on the first two criteria of these problems is not dominated. The third is its cost."""


class Solve(Protocol):
    """An exact method, such as a `dispatch.Runner`."""

    def __call__(
        self, problem: IntegerProblem, on_change: Callable[[SearchState], None] | None = None
    ) -> Candidate | None:
        """The best plan, or None if there is proved to be none. It raises if it is stopped."""


def dominating(problem: IntegerProblem, first: int, second: int) -> IntegerProblem:
    """The problem among the plans that are no worse than these standings for both, and better for one."""
    weight1, weight2 = problem.line.scales.weights
    total = first // weight1 + second // weight2
    return replace(problem, at_least=(first, second), least_total=total + 1)


def next_on_front(problem: IntegerProblem, plan: Candidate, towards: Side) -> IntegerProblem:
    """A problem whose optimum is the point of the front that follows `plan`, in one agent's favour.

    `plan` must be the maximin plan, or lie beyond it in that direction.
    """
    min_welfare1, min_welfare2 = problem.at_least
    if towards is Side.FIRST:
        criteria = (Criterion.SECOND, Criterion.FIRST, Criterion.COST)
        min_welfare1 = plan.first + 1
    else:
        criteria = (Criterion.FIRST, Criterion.SECOND, Criterion.COST)
        min_welfare2 = plan.second + 1
    return replace(problem, criteria=criteria, at_least=(min_welfare1, min_welfare2), sides=(towards,))


def as_equal_as(problem: IntegerProblem, first: int, second: int) -> IntegerProblem:
    """The problem with a minimum welfare that shortens the search for a neighbour on the front.

    Take the point with these standings, and its neighbour at which the other agent is ahead. If that
    neighbour's worse-off has less than the minimum, it has both a larger d and a larger rho.
    """
    return problem.with_min_welfare(min(first, second) - abs(first - second))


def walk_front(problem: IntegerProblem, centre: Candidate, solve: Solve) -> Iterator[Candidate]:
    """The other points of the front from its maximin plan, by falling standing of the worse-off."""
    following = {side: solve(next_on_front(problem, centre, side)) for side in UNEQUAL_SIDES}
    while waiting := [(plan, side) for side, plan in following.items() if plan]:
        plan, side = max(waiting, key=lambda end: end[0].worse)
        yield plan
        following[side] = solve(next_on_front(problem, plan, side))


def choose_from_front(search_state: SearchState, solve: Solve) -> None:
    """Solve a problem among the plans of the front: take the maximin plan, or its neighbour across equality.

    Only plans that are proved not to be dominated are offered to `search_state`.
    """
    asked = search_state.problem
    on_front_anyway = asked.criteria[0] in (Criterion.NASH, Criterion.WORSE_OFF)
    enough = 1 if asked.criteria[0] is Criterion.NASH else _BOTH_WELFARES
    problem = replace(asked, pareto_optimal=False, depth=max(asked.depth, enough))

    def pass_on(inner: SearchState) -> None:
        if inner.best and inner.settled >= enough:
            search_state.offer(inner.best)
        if on_front_anyway:
            search_state.tighten(inner.bound)

    centre = solve(problem if on_front_anyway else replace(problem, criteria=MAXIMIN), pass_on)
    if centre:
        search_state.offer(centre)
    if centre and centre.d and not on_front_anyway:
        across = next_on_front(as_equal_as(problem, centre.first, centre.second), centre, Side(-centre.side))
        if neighbour := solve(across, pass_on):
            search_state.offer(neighbour)
    search_state.settle(asked.depth)
