"""Solving subproblems with a MILP solver, and checking each of its answers exactly."""

import numpy as np

from awns_opt.core.errors import SolverError
from awns_opt.core.status import Stop
from awns_opt.solvers.common.clock import StoppedError
from awns_opt.solvers.common.line import Candidate
from awns_opt.solvers.common.search_state import SearchState
from awns_opt.solvers.milp.model import MilpFormulation, largest_weight
from awns_opt.solvers.milp.solver import PulpSolver, PulpStatus
from awns_opt.solvers.presolve import Domains, WideningSchedule
from awns_opt.solvers.search import Subproblem

ENOUGH = 4
"""So few open choices are not worth presolving."""


class MilpBackend:
    """Asks a floating-point solver for better plans until there is none. Its "optimal" is never used."""

    def __init__(self, search_state: SearchState, pulp_solver: PulpSolver) -> None:
        self.search_state = search_state
        self.pulp_solver = pulp_solver
        self._enough = ENOUGH

    def solve(self, subproblem: Subproblem) -> Candidate | None:
        found: Candidate | None = None
        # Plans that break a constraint by so little that its scaled version might let them in. The best
        # plan so far is one: it is only a step short of a better one.
        near_misses = [self.search_state.best] if self.search_state.best else []
        # Plans that the solver returned, but that failed the exact check.
        rejected: list[Candidate] = []
        schedule = WideningSchedule(self.search_state, subproblem, self._enough, self.search_state.clock)
        while restriction := schedule.next(subproblem, found):
            plan = self._solve_once(subproblem, restriction.domains, near_misses, rejected)
            if plan is None:
                if subproblem.limit <= restriction.aim:
                    break
                continue
            near_misses.append(plan)
            if self._qualifies(plan):
                self.search_state.offer(plan)
                if subproblem.is_met_by(plan):
                    found = plan
                    subproblem = subproblem.beating(plan)
                    continue
            if any(np.array_equal(plan.owners, other.owners) for other in rejected):
                raise SolverError(f"{self.pulp_solver.name} returned a plan that its model excludes")
            rejected.append(plan)
        return found

    def _solve_once(
        self,
        subproblem: Subproblem,
        domains: Domains,
        near_misses: list[Candidate],
        rejected: list[Candidate],
    ) -> Candidate | None:
        """The solver's plan, which is not checked yet, or None if it finds the model infeasible."""
        line = self.search_state.problem.line
        model = self._formulation(domains)
        model.keep_to(subproblem.sides)
        model.minimise(subproblem.linear_objectives())

        linears = [linear.reduced() for linear in subproblem.linear_objectives()]
        linears += subproblem.named_linear_constraints().values()
        if any(not any(linear.weights) and linear.limit < 0 for linear in linears):
            return None
        linears = [linear for linear in dict.fromkeys(linears) if not linear.always_holds(line.scales)]
        for linear in linears:
            model.require(linear)

        inexact = [linear for linear in linears if largest_weight(linear) > 1]
        for number, plan in enumerate(near_misses):
            sums = (*line.holdings(plan.owners), plan.cost)
            broken = next((linear for linear in inexact if not linear.holds(sums)), None)
            if broken:
                model.exclude_no_better(broken, plan, f"in_first_{number}")
        for plan in rejected:
            model.exclude(plan)

        return self._run(model)

    def _formulation(self, domains: Domains) -> MilpFormulation:
        problem, clock = self.search_state.problem, self.search_state.clock
        return MilpFormulation(problem, clock, domains, scaled=self.pulp_solver.takes_fractions)

    def _run(self, model: MilpFormulation) -> Candidate | None:
        return self._plan_after(self.pulp_solver.solve(model.lp, self.search_state.clock), model)

    def _plan_after(self, status: PulpStatus, model: MilpFormulation) -> Candidate | None:
        if status is PulpStatus.NOTHING:
            # Solvers keep their own time, and may stop a little early.
            if self.search_state.clock.remaining < 1:
                raise StoppedError(Stop.TIME_LIMIT)
            raise SolverError(f"{self.pulp_solver.name} ended with neither a plan nor a proof")
        if status is PulpStatus.INFEASIBLE:
            return None
        return model.line.candidate(model.owners())

    def _qualifies(self, plan: Candidate) -> bool:
        return self._in_family(plan) and self.search_state.problem.admits(plan)

    def _in_family(self, plan: Candidate) -> bool:
        problem = self.search_state.problem
        if problem.plans == "aw":
            return np.array_equal(problem.line.derive(plan.sold).owners, plan.owners)
        if problem.plans == "cut":
            # Along the line, no item of agent 1 follows one of agent 2.
            return bool((np.diff(plan.owners[~plan.sold]) >= 0).all())
        return True
