"""Questions about the Pareto front, each put as a task that any exact method solves. See models/pareto.md."""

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
"""A plan that is best on the first two criteria of these tasks is not dominated. The third is its cost."""


class Solve(Protocol):
    def __call__(
        self, problem: IntegerProblem, on_change: Callable[[SearchState], None] | None = None
    ) -> Candidate | None:
        """The best plan, or None if there is proved to be none. It raises if it is stopped."""


def dominating(problem: IntegerProblem, first: int, second: int) -> IntegerProblem:
    """Among the plans that are no worse than these standings for either agent, and better for one."""
    weight1, weight2 = problem.line.scales.weights
    return replace(problem, at_least=(first, second), least_total=first // weight1 + second // weight2 + 1)


def next_on_front(problem: IntegerProblem, plan: Candidate, towards: Side) -> IntegerProblem:
    """Its optimum is the next point that favours one agent, if `plan` is the maximin plan or beyond it."""
    first, second = problem.at_least
    if towards is Side.FIRST:
        order, at_least = (Criterion.SECOND, Criterion.FIRST), (plan.first + 1, second)
    else:
        order, at_least = (Criterion.FIRST, Criterion.SECOND), (first, plan.second + 1)
    return replace(problem, criteria=(*order, Criterion.COST), at_least=at_least, sides=(towards,))


def as_equal_as(problem: IntegerProblem, first: int, second: int) -> IntegerProblem:
    """Without the plans across the middle whose worse-off has too little to be as equal as these."""
    useful = min(first, second) - abs(first - second)
    return replace(problem, at_least=(max(problem.at_least[0], useful), max(problem.at_least[1], useful)))


def walk_front(problem: IntegerProblem, solve: Solve) -> Iterator[Candidate]:
    """Every point, by falling standing of the worse-off, so that a stopped walk has the fairest."""
    if (centre := solve(replace(problem, criteria=MAXIMIN))) is None:
        return
    yield centre
    following = {side: solve(next_on_front(problem, centre, side)) for side in UNEQUAL_SIDES}
    while waiting := [(plan, side) for side, plan in following.items() if plan]:
        plan, side = max(waiting, key=lambda end: end[0].worse)
        yield plan
        following[side] = solve(next_on_front(problem, plan, side))


def choose_from_front(search_state: SearchState, solve: Solve) -> None:
    """Only plans that are proved not to be dominated reach the record."""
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
