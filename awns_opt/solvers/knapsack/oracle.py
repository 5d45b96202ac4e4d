"""Answering the search's questions cut by cut, the most promising first."""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np

from awns_opt.solvers.base.line import Candidate
from awns_opt.solvers.base.record import Record
from awns_opt.solvers.knapsack.bounds import System
from awns_opt.solvers.knapsack.cut import CutKnapsack
from awns_opt.solvers.knapsack.regions import Region, Sums, needs_exact_stop, regions_of
from awns_opt.solvers.knapsack.relaxation import Relaxation
from awns_opt.solvers.search import Question


class KnapsackOracle:
    """`check` is called between steps, and may raise to end the work on a question."""

    def __init__(self, record: Record, check: Callable[[], None] | None = None) -> None:
        self.record, self.check = record, check or record.clock.check

    @cached_property
    def _parts(self) -> tuple[Sums, list[Region], Relaxation]:
        return Sums.of(self.record.task.line), regions_of(self.record.task), Relaxation()

    def ask(self, question: Question) -> Candidate | None:
        (sums, regions, relaxation), task = self._parts, self.record.task
        rows = [*question.rows, *task.rows.values()]
        sums = sums.within(min(row.limit for row in (question.goal, *rows) if row.cost))
        systems = [
            System(sums, each, question, rows) for each in regions if each.gaps or not question.unbalanced
        ]
        stands_in = task.plans == "aw" and not needs_exact_stop(task)
        relaxed: dict[tuple[System, int], CutKnapsack] = {}
        # The limit falls with every plan found, so that only better ones follow.
        limit, found = question.goal.limit, None
        while True:
            self.check()
            system = min(systems, key=lambda system: system.floors.min())
            cut = int(system.floors.argmin())
            floor = float(system.floors[cut])
            if floor > limit:
                return found
            question.on_floor(math.ceil(floor))
            if (system, cut) not in relaxed:
                relaxed[system, cut] = CutKnapsack(system, cut, limit, relaxation)
                continue
            for sold in relaxed.pop((system, cut)).improvements(limit, self.check):
                found = task.line.candidate(task.line.owners_at(sold, cut))
                limit = question.goal.value(found) - 1
                self.record.offer(task.line.derive(sold) if stands_in else found)
            system.floors[cut] = np.inf
