"""Solving subproblems with CP-SAT."""

import math

from ortools.sat.python import cp_model

from awns_opt.core.errors import SolverError
from awns_opt.core.status import Stop
from awns_opt.solvers.common.clock import Clock, StoppedError
from awns_opt.solvers.common.line import Candidate
from awns_opt.solvers.common.native import run_interruptibly
from awns_opt.solvers.common.search_state import SearchState
from awns_opt.solvers.cpsat.model import CpSatFormulation, build_model
from awns_opt.solvers.presolve import Domains, WideningSchedule
from awns_opt.solvers.search import Subproblem

ENOUGH = 48
"""So few open choices are not worth presolving."""


def new_solver(seconds: float) -> cp_model.CpSolver:
    """A CP-SAT solver with the settings under which its answers can be trusted."""
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.max_time_in_seconds = seconds
    # With coefficients near 10^9, this part of presolve loses optima (google/or-tools 5293).
    parameters.presolve_inclusion_work_limit = 0
    # With such coefficients, a presolved model can also run for minutes without looking at the clock.
    parameters.cp_model_presolve = False
    # The gap is computed in floating point, where objectives near 10^18 that differ look equal.
    parameters.absolute_gap_limit = 0
    # Several workers return different plans from run to run.
    parameters.num_workers = 1
    parameters.linearization_level = 2
    # CP-SAT's own handler leaves Python without one, so that a later Ctrl-C kills the process.
    parameters.catch_sigint_signal = False
    return solver


class CpSatBackend:
    """Solves a subproblem over ever wider domains, until they hold every plan that could be better."""

    def __init__(self, search_state: SearchState) -> None:
        self.search_state = search_state
        self._latest: CpSatFormulation | None = None

    def solve(self, subproblem: Subproblem, seconds: float = math.inf) -> Candidate | None:
        """As `Backend.solve`. Raises `StoppedError` after `seconds`, or at the solve's own limit."""
        clock = Clock(min(seconds, self.search_state.clock.remaining))
        schedule = WideningSchedule(self.search_state, subproblem, ENOUGH, clock)
        found = None
        while restriction := schedule.next(subproblem, found):
            formulation = self._formulation(restriction.domains, clock)
            plan = _SolverRun(self.search_state, formulation, subproblem, restriction.aim).best_plan(clock)
            if plan:
                found = plan
                subproblem = subproblem.beating(plan)
            if subproblem.limit <= restriction.aim:
                break
            subproblem.report_lower_bound(restriction.aim + 1)
        return found

    def _formulation(self, domains: Domains, clock: Clock) -> CpSatFormulation:
        """The latest one again, if the domains have not changed."""
        if not (self._latest and self._latest.variables.domains.is_like(domains)):
            self._latest = build_model(self.search_state.problem, clock, domains)
        return self._latest


class _SolverRun(cp_model.CpSolverSolutionCallback):
    """One run of CP-SAT, whose plans and bounds go to the search state as they come."""

    def __init__(
        self, search_state: SearchState, formulation: CpSatFormulation, subproblem: Subproblem, aim: int
    ) -> None:
        super().__init__()
        self._search_state = search_state
        self._formulation = formulation
        self._subproblem = subproblem
        self._aim = aim
        self._error: BaseException | None = None

    def best_plan(self, clock: Clock) -> Candidate | None:
        model = self._formulation.for_subproblem(self._subproblem)
        clock.check()
        seconds = clock.remaining
        solver = new_solver(seconds)
        status = run_interruptibly(lambda: solver.solve(model, self), solver.stop_search, seconds)
        if self._error:
            raise self._error
        if status == cp_model.INFEASIBLE:
            return None
        if status == cp_model.OPTIMAL:
            return self._take(solver.response_proto)
        if status == cp_model.MODEL_INVALID:
            raise SolverError(f"CP-SAT rejected the model: {model.validate() or solver.solution_info()}")
        if status == cp_model.FEASIBLE:
            self._report_lower_bound(solver.best_objective_bound)
        if math.isinf(seconds):
            raise SolverError(f"CP-SAT gave up with the status {solver.status_name(status)}")
        raise StoppedError(Stop.TIME_LIMIT)

    def on_solution_callback(self) -> None:
        try:
            self._take(self.response_proto)
            self._report_lower_bound(self.best_objective_bound)
        except BaseException as error:  # it must not unwind through the solver's native code
            self._error = error
            self.stop_search()

    def _report_lower_bound(self, bound: float) -> None:
        """The bound is a float in which terms near 10^18 have cancelled, so even a small one may be off."""
        within_domains = math.floor(bound) - (self._subproblem.objective_size >> 48)
        # The plans outside the domains are only known to be above the aim.
        self._subproblem.report_lower_bound(min(within_domains, self._aim + 1))

    def _take(self, response: cp_model.CpSolverResponse) -> Candidate:
        """Check CP-SAT's plan in whole numbers, and offer it."""
        problem = self._search_state.problem
        plan = problem.line.candidate(self._formulation.owners(response.solution))
        if not problem.admits(plan):
            raise SolverError("CP-SAT returned a plan that does not qualify")
        self._search_state.offer(plan)
        return plan
