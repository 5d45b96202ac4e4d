"""The knapsack search, giving way to enumeration or to CP-SAT once it has taken about as long as they would.

Where prices and costs are nearly proportional to values, a bound fixes few items, but CP-SAT's cutting
planes can still close the question at once.
"""

import math
import time
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from awns_opt.solvers import enumeration
from awns_opt.solvers.common.clock import StoppedError
from awns_opt.solvers.common.line import Candidate
from awns_opt.solvers.common.search_state import SearchState
from awns_opt.solvers.knapsack import KnapsackBackend
from awns_opt.solvers.search import Subproblem

if TYPE_CHECKING:
    from awns_opt.solvers.cpsat import CpSatBackend

PLANS_PER_SECOND = 45_000_000
"""Enumeration's pace, put high, so that it starts once the search has had about two thirds of its time."""

FIRST_TURN_SECONDS = 1.0
SECONDS_PER_ITEM = 3e-4
"""CP-SAT needs about this long to take in its model."""

_FIRST_LOOK_SECONDS = 0.003
"""An easy search has ended by then."""
_LOOK_AGAIN = 1.15
_CPSAT_SHARE = 0.5
_GROWTH = 3


class TooSlowError(Exception):
    """Enumeration would have finished by now."""


class _AnsweredError(Exception):
    def __init__(self, plan: Candidate | None) -> None:
        self.plan = plan


class PortfolioBackend:
    def __init__(self, search_state: SearchState) -> None:
        self.search_state = search_state
        self.cpsat_answered = False
        self._knapsack = KnapsackBackend(search_state, self._check)
        self._started, self._next_look = time.perf_counter(), _FIRST_LOOK_SECONDS

    @cached_property
    def _cpsat(self) -> "CpSatBackend":
        from awns_opt.solvers.cpsat import CpSatBackend

        return CpSatBackend(self.search_state)

    @cached_property
    def _can_enumerate(self) -> bool:
        return enumeration.work_is_within(self.search_state.problem, enumeration.MOST_WORK)

    def solve(self, subproblem: Subproblem) -> Candidate | None:
        self._question, self._turn = subproblem, FIRST_TURN_SECONDS + SECONDS_PER_ITEM * len(subproblem.line)
        self._turn_ends = time.perf_counter() + self._turn
        try:
            return self._knapsack.solve(subproblem)
        except _AnsweredError as answer:
            self.cpsat_answered = True
            return answer.plan

    def _check(self) -> None:
        self.search_state.clock.check()
        if (spent := time.perf_counter() - self._started) >= self._next_look:
            if enumeration.work_is_within(self.search_state.problem, spent * PLANS_PER_SECOND):
                raise TooSlowError
            self._next_look = spent * _LOOK_AGAIN if self._can_enumerate else math.inf
        if time.perf_counter() < self._turn_ends:
            return
        subproblem, best = self._question, self.search_state.best
        if best and subproblem.is_met_by(best):
            subproblem = replace(subproblem, goal=subproblem.goal.at_most(subproblem.goal.value(best)))
        try:
            raise _AnsweredError(self._cpsat.solve(subproblem, seconds=_CPSAT_SHARE * self._turn))
        except StoppedError:
            self.search_state.clock.check()
        self._turn *= _GROWTH
        self._turn_ends = time.perf_counter() + self._turn
