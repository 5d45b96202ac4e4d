"""Putting the search's questions to a MILP solver, and checking each of its answers exactly."""

import numpy as np

from awns_opt.core.errors import SolverError
from awns_opt.core.verdict import Stop
from awns_opt.solvers.base.clock import StoppedError
from awns_opt.solvers.base.line import Candidate
from awns_opt.solvers.base.record import Record
from awns_opt.solvers.base.task import Row
from awns_opt.solvers.milp.backend import Backend, Outcome
from awns_opt.solvers.milp.model import Model
from awns_opt.solvers.search import Question


class MilpOracle:
    def __init__(self, record: Record, backend: Backend) -> None:
        self.record, self.backend = record, backend

    def ask(self, question: Question) -> Candidate | None:
        """Ask for better plans until there is none: the solver's own "optimal" is never used."""
        task, goal = self.record.task, question.goal
        rows = [*task.rows.values(), *question.rows]
        found: Candidate | None = None
        # A scaled row cannot tell the best plan so far from a better one, so that plan is excluded at once.
        near_misses = [self.record.best] if self.record.best else []
        rejected: list[Candidate] = []
        while plan := self._solve(goal, rows, near_misses, rejected):
            if self._in_family(plan) and task.admits(plan):
                self.record.offer(plan)
                if all(row.holds(plan) for row in (goal, *rows)):
                    found, goal = plan, goal.at_most(goal.value(plan) - 1)
                    near_misses.append(plan)
                    continue
            if any(np.array_equal(plan.owners, other.owners) for other in rejected):
                raise SolverError(f"{self.backend.name} returned a plan that its model excludes")
            near_misses.append(plan)
            rejected.append(plan)
        return found

    def _solve(
        self, goal: Row, rows: list[Row], near_misses: list[Candidate], rejected: list[Candidate]
    ) -> Candidate | None:
        clock = self.record.clock
        model = Model(self.record.task, clock)
        model.minimise(goal)
        for row in (goal, *rows):
            model.require(row)
        scaled = [row for row in (goal, *rows) if row.d and row.total and max(row.d, -row.total) > 1]
        for number, plan in enumerate(near_misses):
            if not all(row.holds(plan) for row in scaled):
                model.exclude_no_better(plan, f"more_total_{number}")
        for plan in rejected:
            model.exclude(plan)
        outcome = self.backend.solve(model.problem, clock)
        if outcome is Outcome.NOTHING:
            # Solvers keep their own time, and may stop a little early.
            if clock.remaining < 1:
                raise StoppedError(Stop.TIME_LIMIT)
            raise SolverError(f"{self.backend.name} ended with neither a plan nor a proof")
        return None if outcome is Outcome.INFEASIBLE else self.record.task.line.candidate(model.owners())

    def _in_family(self, plan: Candidate) -> bool:
        task = self.record.task
        if task.plans == "aw":
            return np.array_equal(task.line.derive(plan.sold).owners, plan.owners)
        return task.plans == "any" or bool((np.diff(plan.owners[~plan.sold]) >= 0).all())
