"""Answering the search's questions cut by cut, the most promising first."""

import math
from functools import cached_property

import numpy as np

from awns_opt.solvers.knapsack.bounds import Surrogate, System
from awns_opt.solvers.knapsack.flips import FlipSearch
from awns_opt.solvers.knapsack.regions import Region, Sums, needs_exact_stop, regions_of
from awns_opt.solvers.knapsack.relaxation import Relaxation
from awns_opt.solvers.line import Bools, Candidate, Ints
from awns_opt.solvers.record import Record
from awns_opt.solvers.search import Question


class KnapsackOracle:
    def __init__(self, record: Record) -> None:
        self.record = record

    @cached_property
    def parts(self) -> tuple[Sums, list[Region], Relaxation]:
        return Sums(self.record.task.line), regions_of(self.record.task), Relaxation()

    def ask(self, question: Question) -> Candidate | None:
        return _Answer(self.record, question, *self.parts).find()


class _Answer:
    """The work on one question. `limit` falls with every plan found, so that only better ones follow."""

    def __init__(
        self, record: Record, question: Question, sums: Sums, regions: list[Region], relaxation: Relaxation
    ) -> None:
        self.record, self.question, self.sums, self.relaxation = record, question, sums, relaxation
        rows = [*record.task.rows.values(), *question.rows]
        self.systems = [
            System(sums, region, question, rows)
            for region in regions
            if region.gaps or not question.unbalanced
        ]
        self.limit = question.goal.limit
        self.found: Candidate | None = None

    def find(self) -> Candidate | None:
        relaxed: dict[tuple[System, int], tuple[Surrogate, Bools]] = {}
        while True:
            self.record.clock.check()
            system = min(self.systems, key=lambda system: system.floors.min())
            cut = int(system.floors.argmin())
            floor = float(system.floors[cut])
            if floor > self.limit:
                return self.found
            self.question.on_floor(math.ceil(floor))
            if (system, cut) in relaxed:
                self._solve(system, cut, *relaxed.pop((system, cut)))
                system.floors[cut] = np.inf
            else:
                relaxed[system, cut] = self._relax(system, cut)

    def _knapsack(self, system: System, cut: int) -> tuple[Ints, Ints]:
        """What each sale adds to the six sums, and the room in each row with nothing sold."""
        sales = self.sums.sales_at(cut)
        if system.region.kept is not None and system.region.kept[cut] >= 0:
            sales[:, system.region.kept[cut]] = 0
        limits = system.limits[:, cut].copy()
        limits[: system.goals] = self.limit
        return sales, limits - system.forms @ self.sums.unsold[:, cut]

    def _relax(self, system: System, cut: int) -> tuple[Surrogate, Bools]:
        sales, room = self._knapsack(system, cut)
        matrix = system.forms @ sales
        rows = _binding(matrix, room, system.goals)
        useful = (matrix[rows] < 0).any(axis=0)
        relaxed = self.relaxation.solve(matrix[rows][:, useful], room[rows], system.goals)
        multipliers, sold = np.zeros(len(room)), np.zeros(matrix.shape[1], dtype=np.bool_)
        multipliers[rows], sold[useful] = relaxed.multipliers, relaxed.chosen
        surrogate = system.combine(multipliers)
        system.raise_floors(surrogate)
        if relaxed.violated:
            multipliers[: system.goals] = 0
            system.raise_floors(system.combine(multipliers))
        return surrogate, sold

    def _solve(self, system: System, cut: int, surrogate: Surrogate, start: Bools) -> None:
        """Search the changes to the relaxation's rounded choice."""
        sales, room = self._knapsack(system, cut)
        sums = self.sums.unsold[:, cut] + sales @ start
        room -= system.forms @ (sales @ start)
        flips = np.where(start, -sales, sales)
        penalties = surrogate.form @ flips
        allowance = int(surrogate.limits[cut]) + math.floor(surrogate.rate * self.limit)
        allowance -= int(surrogate.form @ sums) + int(np.minimum(penalties, 0).sum())
        items = np.flatnonzero(penalties <= allowance)
        matrix = system.forms @ flips[:, items]
        rows = _binding(matrix, room, system.goals)
        search = FlipSearch(
            np.vstack([matrix[rows], np.maximum(penalties[items], 0)]),
            np.append(room[rows], allowance),
            system.goals,
            surrogate.rate,
            self.record.clock,
        )
        for flipped in search.improvements():
            sold = start.copy()
            sold[items[flipped]] ^= True
            self._take(sold, cut)

    def _take(self, sold: Bools, cut: int) -> None:
        task, line = self.record.task, self.record.task.line
        self.found = line.candidate(line.owners_at(sold, cut))
        self.limit = self.question.goal.value(self.found) - 1
        stands_in = task.plans == "aw" and not needs_exact_stop(task)
        self.record.offer(line.derive(sold) if stands_in else self.found)


def _binding(matrix: Ints, room: Ints, goals: int) -> Bools:
    """The goals, and the rows that some choice of columns would break."""
    binding: Bools = np.maximum(matrix, 0).sum(axis=1) > room
    binding[:goals] = True
    return binding
