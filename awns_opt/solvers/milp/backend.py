"""Putting the search's questions to a MILP solver, and checking each of its answers exactly."""

import numpy as np

from awns_opt.core.errors import SolverError
from awns_opt.core.verdict import Stop
from awns_opt.solvers.common.clock import StoppedError
from awns_opt.solvers.common.line import Candidate
from awns_opt.solvers.common.search_state import Record
from awns_opt.solvers.milp.model import Model, size_of
from awns_opt.solvers.milp.solver import Backend, Outcome
from awns_opt.solvers.presolve import Scope, Trials
from awns_opt.solvers.search import Question

ENOUGH = 4
"""So few open choices are not worth narrowing."""


class MilpOracle:
    def __init__(self, record: Record, backend: Backend) -> None:
        self.record, self.backend = record, backend

    def ask(self, question: Question) -> Candidate | None:
        """Ask for better plans until there is none: the solver's own "optimal" is never used."""
        task = self.record.task
        found: Candidate | None = None
        # A scaled row cannot tell the best plan so far from a better one, so that plan is excluded at once.
        near_misses = [self.record.best] if self.record.best else []
        rejected: list[Candidate] = []
        trials = Trials(self.record, question, ENOUGH, self.record.clock)
        while trial := trials.next(question, found):
            if not (plan := self._solve(question, trial.scope, near_misses, rejected)):
                if question.limit <= trial.aim:
                    break
                continue
            if self._in_family(plan) and task.admits(plan):
                self.record.offer(plan)
                if question.is_met_by(plan):
                    found, question = plan, question.beating(plan)
                    near_misses.append(plan)
                    continue
            if any(np.array_equal(plan.owners, other.owners) for other in rejected):
                raise SolverError(f"{self.backend.name} returned a plan that its model excludes")
            near_misses.append(plan)
            rejected.append(plan)
        return found

    def _solve(
        self, question: Question, scope: Scope, near_misses: list[Candidate], rejected: list[Candidate]
    ) -> Candidate | None:
        clock = self.record.clock
        model = Model(self.record.task, clock, scope, scaled=self.backend.takes_fractions)
        model.keep_to(question.sides)
        model.minimise(question.objective())
        pieces = [piece.reduced() for piece in question.objective()] + [*question.named_conditions().values()]
        if any(not any(piece.weights) and piece.limit < 0 for piece in pieces):
            return None
        pieces = [piece for piece in dict.fromkeys(pieces) if not piece.always_holds(question.line.scales)]
        for piece in pieces:
            model.require(piece)
        scaled = [piece for piece in pieces if size_of(piece) > 1]
        for number, plan in enumerate(near_misses):
            sums = (*model.line.holdings(plan.owners), plan.cost)
            if broken := next((piece for piece in scaled if not piece.holds(sums)), None):
                model.exclude_no_better(broken, plan, f"in_first_{number}")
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
