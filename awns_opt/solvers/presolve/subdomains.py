"""Narrowing region by region: a giver and a stretch of cuts. Rows that fit a short stretch close more."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache, partial, reduce
from operator import or_
from typing import NamedTuple

import numpy as np

from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.constraints import UNEQUAL_SIDES, Side
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Floats
from awns_opt.solvers.presolve.domains import Domains
from awns_opt.solvers.presolve.inequalities import inequalities
from awns_opt.solvers.presolve.propagator import EmptyError, Propagator
from awns_opt.solvers.search import Subproblem

CHOICES_PER_REGION = 32
"""A further region costs about as much time as so many open choices cost the solver."""
_MOST_REGIONS = 16


class Region(NamedTuple):
    """There is a giver only over `aw`. `floors` are those of `Propagator`."""

    giver: Side | None
    domains: Domains
    floors: Floats = np.empty(0)


def all_regions(problem: IntegerProblem, subproblem: Subproblem) -> list[Region]:
    whole = Domains.whole(problem)
    if problem.plans != "aw":
        return [Region(None, whole)]
    past_border = np.arange(len(whole.cuts)) - problem.line.border
    givers = [giver for giver in UNEQUAL_SIDES if {giver, Side.LEVEL} & set(subproblem.sides)]
    return [Region(giver, Domains(whole.fates, giver * past_border <= 0)) for giver in givers]


def narrowed(
    problem: IntegerProblem, subproblem: Subproblem, regions: list[Region], enough: int, clock: Clock
) -> list[Region]:
    """Every plan of the regions that meets the question is in one of those returned."""
    rows = cache(partial(inequalities, subproblem))

    def sieved(parts: Iterable[Region]) -> Iterator[Region]:
        for giver, domains, _ in parts:
            with suppress(EmptyError):
                propagator = Propagator(rows(giver), domains, has_cut=problem.plans != "any")
                propagator.run(enough, clock)
                yield Region(giver, propagator.domains, propagator.floors)

    left = [*sieved(regions)]
    while left and len(left) < min(union(left).size // CHOICES_PER_REGION, _MOST_REGIONS):
        left.sort(key=lambda region: len(region.domains.open_cuts))
        if len(left[-1].domains.open_cuts) == 1:
            break
        left += sieved(_halves(left.pop()))
    return left


def union(regions: list[Region]) -> Domains:
    return reduce(or_, (region.domains for region in regions))


def _halves(region: Region) -> list[Region]:
    domains, cuts = region.domains, region.domains.open_cuts
    lower = np.arange(len(domains.cuts)) < cuts[len(cuts) // 2]
    return [Region(region.giver, Domains(domains.fates, domains.cuts & half)) for half in (lower, ~lower)]
