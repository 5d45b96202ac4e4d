"""Narrowing region by region: a giver and a stretch of cuts. Rows that fit a short stretch close more."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache, partial, reduce
from operator import or_
from typing import NamedTuple

import numpy as np

from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.constraints import UNEQUAL_SIDES, Side
from awns_opt.solvers.common.integer_problem import Task
from awns_opt.solvers.common.line import Floats
from awns_opt.solvers.presolve.domains import Scope
from awns_opt.solvers.presolve.inequalities import inequalities
from awns_opt.solvers.presolve.propagator import EmptyError, Sieve
from awns_opt.solvers.search import Question

CHOICES_PER_REGION = 32
"""A further region costs about as much time as so many open choices cost the solver."""
_MOST_REGIONS = 16


class Region(NamedTuple):
    """There is a giver only over `aw`. `floors` are those of `Sieve`."""

    giver: Side | None
    scope: Scope
    floors: Floats = np.empty(0)


def all_regions(task: Task, question: Question) -> list[Region]:
    whole = Scope.whole(task)
    if task.plans != "aw":
        return [Region(None, whole)]
    past_border = np.arange(len(whole.cuts)) - task.line.border
    givers = [giver for giver in UNEQUAL_SIDES if {giver, Side.LEVEL} & set(question.sides)]
    return [Region(giver, Scope(whole.fates, giver * past_border <= 0)) for giver in givers]


def narrowed(
    task: Task, question: Question, regions: list[Region], enough: int, clock: Clock
) -> list[Region]:
    """Every plan of the regions that meets the question is in one of those returned."""
    rows = cache(partial(inequalities, question))

    def sieved(parts: Iterable[Region]) -> Iterator[Region]:
        for giver, scope, _ in parts:
            with suppress(EmptyError):
                sieve = Sieve(rows(giver), scope, has_cut=task.plans != "any")
                sieve.run(enough, clock)
                yield Region(giver, sieve.scope, sieve.floors)

    left = [*sieved(regions)]
    while left and len(left) < min(union(left).size // CHOICES_PER_REGION, _MOST_REGIONS):
        left.sort(key=lambda region: len(region.scope.open_cuts))
        if len(left[-1].scope.open_cuts) == 1:
            break
        left += sieved(_halves(left.pop()))
    return left


def union(regions: list[Region]) -> Scope:
    return reduce(or_, (region.scope for region in regions))


def _halves(region: Region) -> list[Region]:
    scope, cuts = region.scope, region.scope.open_cuts
    lower = np.arange(len(scope.cuts)) < cuts[len(cuts) // 2]
    return [Region(region.giver, Scope(scope.fates, scope.cuts & half)) for half in (lower, ~lower)]
