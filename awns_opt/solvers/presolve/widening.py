"""Choosing the scope of each solve: first one that holds only the best plans there could be, then wider."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from awns_opt.core.errors import SolverError
from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.line import Candidate
from awns_opt.solvers.common.search_state import SearchState
from awns_opt.solvers.presolve.domains import Domains
from awns_opt.solvers.presolve.subdomains import Region, all_regions, narrowed, union
from awns_opt.solvers.search import Subproblem

FIRST_SIZE = 24
"""About how many choices the first trial has."""
_GROWTH = 3


class Trial(NamedTuple):
    """The scope holds every plan that meets the question with an objective of at most `aim`."""

    domains: Domains
    aim: int


class WideningSchedule:
    """For one question, whose limit may only fall from one call to the next.

    The solver takes no longer over `enough` choices than it would take to narrow them.
    """

    def __init__(self, search_state: SearchState, subproblem: Subproblem, enough: int, clock: Clock) -> None:
        self._record, self._enough, self._clock = search_state, enough, clock
        self._whole = Domains.whole(search_state.problem)
        self._regions = all_regions(search_state.problem, subproblem)
        self._size = FIRST_SIZE
        self._limit: int | None = None
        self._reach = subproblem.limit

    def next(self, subproblem: Subproblem, found: Candidate | None) -> Trial | None:
        """`found` is the latest answer. None means that no plan meets the question."""
        if self._whole.size <= self._enough:
            return Trial(self._whole, subproblem.limit)
        if self._limit != subproblem.limit:
            self._limit = subproblem.limit
            self._narrow_around(subproblem, (found, self._record.best))
        if not self._regions:
            # That a problem has no plan at all is for the solver to say.
            return None if self._record.best else Trial(self._whole, subproblem.limit)
        domains = union(self._regions)
        while 2 * self._size < domains.size:
            aim = self._reach + self._drop()
            self._size *= _GROWTH
            regions = self._narrowed(_up_to(subproblem, aim)) if aim < subproblem.limit else []
            if regions and 2 * (core := union(regions)).size < domains.size:
                return Trial(core, aim)
        return Trial(domains, subproblem.limit)

    def _narrow_around(self, subproblem: Subproblem, plans: tuple[Candidate | None, ...]) -> None:
        """The plan to beat stays in the scope. That checks the sieve, and leaves the proof to the solver."""
        with_ties = _up_to(subproblem, subproblem.limit + 1)
        to_beat = next((plan for plan in plans if plan and with_ties.is_met_by(plan)), None)
        self._reach = subproblem.limit + bool(to_beat)
        self._regions = self._narrowed(with_ties if to_beat else subproblem)
        if to_beat and not any(region.domains.holds(to_beat) for region in self._regions):
            raise SolverError("narrowing the model lost a plan that qualifies")

    def _narrowed(self, subproblem: Subproblem) -> list[Region]:
        return narrowed(self._record.problem, subproblem, self._regions, self._enough, self._clock)

    def _drop(self) -> int:
        """About how far the limit must fall to leave only the trial's size in choices."""
        by_item = np.sort(np.min([region.floors for region in self._regions], axis=0), axis=0)
        floors = np.sort(by_item[1:], axis=None)
        return math.ceil(floor) if math.isfinite(floor := floors[min(self._size, len(floors) - 1)]) else 0


def _up_to(subproblem: Subproblem, limit: int) -> Subproblem:
    return replace(subproblem, goal=subproblem.goal.at_most(limit * subproblem.divisor))
