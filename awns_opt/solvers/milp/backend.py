"""Putting the search's questions to a MILP solver, and checking each of its answers exactly."""

import numpy as np

from awns_opt.core.errors import SolverError
from awns_opt.core.status import Stop
from awns_opt.solvers.common.clock import StoppedError
from awns_opt.solvers.common.line import Candidate
from awns_opt.solvers.common.search_state import SearchState
from awns_opt.solvers.milp.model import Model, size_of
from awns_opt.solvers.milp.solver import Outcome, PulpSolver
from awns_opt.solvers.presolve import Domains, WideningSchedule
from awns_opt.solvers.search import Subproblem

ENOUGH = 4
"""So few open choices are not worth narrowing."""


class MilpBackend:
    def __init__(self, search_state: SearchState, pulp_solver: PulpSolver) -> None:
        self.search_state, self.pulp_solver = search_state, pulp_solver

    def solve(self, subproblem: Subproblem) -> Candidate | None:
        """Ask for better plans until there is none: the solver's own "optimal" is never used."""
        problem = self.search_state.problem
        found: Candidate | None = None
        # A scaled row cannot tell the best plan so far from a better one, so that plan is excluded at once.
        near_misses = [self.search_state.best] if self.search_state.best else []
        rejected: list[Candidate] = []
        trials = WideningSchedule(self.search_state, subproblem, ENOUGH, self.search_state.clock)
        while trial := trials.next(subproblem, found):
            if not (plan := self._solve(subproblem, trial.domains, near_misses, rejected)):
                if subproblem.limit <= trial.aim:
                    break
                continue
            if self._in_family(plan) and problem.admits(plan):
                self.search_state.offer(plan)
                if subproblem.is_met_by(plan):
                    found, subproblem = plan, subproblem.beating(plan)
                    near_misses.append(plan)
                    continue
            if any(np.array_equal(plan.owners, other.owners) for other in rejected):
                raise SolverError(f"{self.pulp_solver.name} returned a plan that its model excludes")
            near_misses.append(plan)
            rejected.append(plan)
        return found

    def _solve(
        self,
        subproblem: Subproblem,
        domains: Domains,
        near_misses: list[Candidate],
        rejected: list[Candidate],
    ) -> Candidate | None:
        clock = self.search_state.clock
        model = Model(self.search_state.problem, clock, domains, scaled=self.pulp_solver.takes_fractions)
        model.keep_to(subproblem.sides)
        model.minimise(subproblem.objective())
        pieces = [piece.reduced() for piece in subproblem.objective()] + [
            *subproblem.named_conditions().values()
        ]
        if any(not any(piece.weights) and piece.limit < 0 for piece in pieces):
            return None
        pieces = [piece for piece in dict.fromkeys(pieces) if not piece.always_holds(subproblem.line.scales)]
        for piece in pieces:
            model.require(piece)
        scaled = [piece for piece in pieces if size_of(piece) > 1]
        for number, plan in enumerate(near_misses):
            sums = (*model.line.holdings(plan.owners), plan.cost)
            if broken := next((piece for piece in scaled if not piece.holds(sums)), None):
                model.exclude_no_better(broken, plan, f"in_first_{number}")
        for plan in rejected:
            model.exclude(plan)
        outcome = self.pulp_solver.solve(model.lp, clock)
        if outcome is Outcome.NOTHING:
            # Solvers keep their own time, and may stop a little early.
            if clock.remaining < 1:
                raise StoppedError(Stop.TIME_LIMIT)
            raise SolverError(f"{self.pulp_solver.name} ended with neither a plan nor a proof")
        return (
            None
            if outcome is Outcome.INFEASIBLE
            else self.search_state.problem.line.candidate(model.owners())
        )

    def _in_family(self, plan: Candidate) -> bool:
        problem = self.search_state.problem
        if problem.plans == "aw":
            return np.array_equal(problem.line.derive(plan.sold).owners, plan.owners)
        return problem.plans == "any" or bool((np.diff(plan.owners[~plan.sold]) >= 0).all())
