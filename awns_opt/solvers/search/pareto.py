"""Questions about the Pareto front, each put as a task that any exact method solves. See models/pareto.md."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Protocol

from awns_opt.core.problems import RANKINGS, Criterion
from awns_opt.solvers.common.constraints import UNEQUAL_SIDES, Side
from awns_opt.solvers.common.integer_problem import Task
from awns_opt.solvers.common.line import Candidate
from awns_opt.solvers.common.search_state import Record

MAXIMIN = RANKINGS["maximin"]
_BOTH_WELFARES = 2
"""A plan that is best on the first two criteria of these tasks is not dominated. The third is its cost."""


class Solve(Protocol):
    def __call__(self, task: Task, on_change: Callable[[Record], None] | None = None) -> Candidate | None:
        """The best plan, or None if there is proved to be none. It raises if it is stopped."""


def dominating(task: Task, first: int, second: int) -> Task:
    """Among the plans that are no worse than these standings for either agent, and better for one."""
    weight1, weight2 = task.line.scales.weights
    return replace(task, at_least=(first, second), least_total=first // weight1 + second // weight2 + 1)


def next_on_front(task: Task, plan: Candidate, towards: Side) -> Task:
    """Its optimum is the next point that favours one agent, if `plan` is the maximin plan or beyond it."""
    first, second = task.at_least
    if towards is Side.FIRST:
        order, at_least = (Criterion.SECOND, Criterion.FIRST), (plan.first + 1, second)
    else:
        order, at_least = (Criterion.FIRST, Criterion.SECOND), (first, plan.second + 1)
    return replace(task, criteria=(*order, Criterion.COST), at_least=at_least, sides=(towards,))


def as_equal_as(task: Task, first: int, second: int) -> Task:
    """Without the plans across the middle whose worse-off has too little to be as equal as these."""
    useful = min(first, second) - abs(first - second)
    return replace(task, at_least=(max(task.at_least[0], useful), max(task.at_least[1], useful)))


def walk_front(task: Task, solve: Solve) -> Iterator[Candidate]:
    """Every point, by falling standing of the worse-off, so that a stopped walk has the fairest."""
    if (centre := solve(replace(task, criteria=MAXIMIN))) is None:
        return
    yield centre
    following = {side: solve(next_on_front(task, centre, side)) for side in UNEQUAL_SIDES}
    while waiting := [(plan, side) for side, plan in following.items() if plan]:
        plan, side = max(waiting, key=lambda end: end[0].worse)
        yield plan
        following[side] = solve(next_on_front(task, plan, side))


def choose_from_front(record: Record, solve: Solve) -> None:
    """Only plans that are proved not to be dominated reach the record."""
    asked = record.task
    on_front_anyway = asked.criteria[0] in (Criterion.NASH, Criterion.WORSE_OFF)
    enough = 1 if asked.criteria[0] is Criterion.NASH else _BOTH_WELFARES
    task = replace(asked, pareto_optimal=False, depth=max(asked.depth, enough))

    def pass_on(inner: Record) -> None:
        if inner.best and inner.settled >= enough:
            record.offer(inner.best)
        if on_front_anyway:
            record.tighten(inner.bound)

    centre = solve(task if on_front_anyway else replace(task, criteria=MAXIMIN), pass_on)
    if centre:
        record.offer(centre)
    if centre and centre.d and not on_front_anyway:
        across = next_on_front(as_equal_as(task, centre.first, centre.second), centre, Side(-centre.side))
        if neighbour := solve(across, pass_on):
            record.offer(neighbour)
    record.settle(asked.depth)
