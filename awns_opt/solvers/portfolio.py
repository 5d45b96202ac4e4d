"""The knapsack search, giving way to enumeration or to CP-SAT once it has taken about as long as they would.

Where prices and costs are nearly proportional to values, a bound fixes few items, but CP-SAT's cutting
planes can still solve the subproblem at once. See "Giving way" in models/knapsack.md.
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
"""How long the knapsack search has a subproblem to itself, beside `SECONDS_PER_ITEM` for each item."""
SECONDS_PER_ITEM = 3e-4
"""CP-SAT needs about this long to take in its model."""

_FIRST_LOOK_SECONDS = 0.003
"""An easy search has ended by then."""
_LOOK_AGAIN = 1.15
_CPSAT_SHARE = 0.5
"""The length of CP-SAT's turn, as a share of the search's."""
_GROWTH = 3


class TooSlowError(Exception):
    """Enumeration would have finished by now."""


class _AnsweredError(Exception):
    """Carries CP-SAT's answer out of the knapsack search that it interrupted."""

    def __init__(self, plan: Candidate | None) -> None:
        self.plan = plan


class PortfolioBackend:
    """A knapsack back end that, between its steps, considers handing over to another method."""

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
        """As `Backend.solve`. Raises `TooSlowError` if the whole problem had better be enumerated."""
        self._subproblem = subproblem
        self._turn_seconds = FIRST_TURN_SECONDS + SECONDS_PER_ITEM * len(subproblem.line)
        self._turn_ends = time.perf_counter() + self._turn_seconds
        try:
            return self._knapsack.solve(subproblem)
        except _AnsweredError as answer:
            self.cpsat_answered = True
            return answer.plan

    def _check(self) -> None:
        """The knapsack search calls this between its steps."""
        self.search_state.clock.check()
        spent = time.perf_counter() - self._started
        if spent >= self._next_look:
            if enumeration.work_is_within(self.search_state.problem, spent * PLANS_PER_SECOND):
                raise TooSlowError
            self._next_look = spent * _LOOK_AGAIN if self._can_enumerate else math.inf
        if time.perf_counter() >= self._turn_ends and not self.search_state.problem.line.scales.is_wide:
            self._give_cpsat_a_turn()

    def _give_cpsat_a_turn(self) -> None:
        """Raises `_AnsweredError` if CP-SAT solves the subproblem. Otherwise a longer turn begins."""
        subproblem = self._subproblem
        best = self.search_state.best
        if best and subproblem.is_met_by(best):
            subproblem = replace(subproblem, objective=subproblem.objective.held_at(best))
        try:
            raise _AnsweredError(self._cpsat.solve(subproblem, seconds=_CPSAT_SHARE * self._turn_seconds))
        except StoppedError:
            self.search_state.clock.check()
        self._turn_seconds *= _GROWTH
        self._turn_ends = time.perf_counter() + self._turn_seconds
