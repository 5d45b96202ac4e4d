"""The knapsack search, with CP-SAT given a turn whenever one question has taken long.

Where prices and costs are nearly proportional to values, a bound fixes few items, but CP-SAT's cutting
planes can still close the question at once.
"""

import time
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from awns_opt.solvers.base.clock import StoppedError
from awns_opt.solvers.base.line import Candidate
from awns_opt.solvers.base.record import Record
from awns_opt.solvers.knapsack import KnapsackOracle
from awns_opt.solvers.search import Question

if TYPE_CHECKING:
    from awns_opt.solvers.cpsat import CpSatOracle

FIRST_TURN_SECONDS = 1.0
_CPSAT_SHARE = 0.5
_GROWTH = 3


class _AnsweredError(Exception):
    def __init__(self, plan: Candidate | None) -> None:
        self.plan = plan


class PortfolioOracle:
    def __init__(self, record: Record) -> None:
        self.record = record
        self.cpsat_answered = False
        self._knapsack = KnapsackOracle(record, self._check)

    @cached_property
    def _cpsat(self) -> "CpSatOracle":
        from awns_opt.solvers.cpsat import CpSatOracle

        return CpSatOracle(self.record)

    def ask(self, question: Question) -> Candidate | None:
        self._question, self._turn = question, FIRST_TURN_SECONDS
        self._turn_ends = time.perf_counter() + self._turn
        try:
            return self._knapsack.ask(question)
        except _AnsweredError as answer:
            self.cpsat_answered = True
            return answer.plan

    def _check(self) -> None:
        self.record.clock.check()
        if time.perf_counter() < self._turn_ends:
            return
        question, best = self._question, self.record.best
        if best and question.is_met_by(best):
            question = replace(question, goal=question.goal.at_most(question.goal.value(best)))
        try:
            raise _AnsweredError(self._cpsat.ask(question, seconds=_CPSAT_SHARE * self._turn))
        except StoppedError:
            self.record.clock.check()
        self._turn *= _GROWTH
        self._turn_ends = time.perf_counter() + self._turn
