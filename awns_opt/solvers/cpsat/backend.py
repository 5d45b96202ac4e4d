"""Putting the search's questions to CP-SAT."""

import math

from ortools.sat.python import cp_model

from awns_opt.core.errors import SolverError
from awns_opt.core.status import Stop
from awns_opt.solvers.common.clock import Clock, StoppedError
from awns_opt.solvers.common.line import Candidate
from awns_opt.solvers.common.native import run_interruptibly
from awns_opt.solvers.common.search_state import SearchState
from awns_opt.solvers.cpsat.model import Model, build_model
from awns_opt.solvers.presolve import Domains, WideningSchedule
from awns_opt.solvers.search import Subproblem

ENOUGH = 48
"""So few open choices are not worth narrowing."""


def new_solver(seconds: float) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.max_time_in_seconds = seconds
    # With coefficients near 10^9, this part of presolve cuts off optima (google/or-tools 5293).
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
    def __init__(self, search_state: SearchState) -> None:
        self.search_state = search_state
        self._latest: Model | None = None

    def solve(self, subproblem: Subproblem, seconds: float = math.inf) -> Candidate | None:
        clock = Clock(min(seconds, self.search_state.clock.remaining))
        trials, found = WideningSchedule(self.search_state, subproblem, ENOUGH, clock), None
        while trial := trials.next(subproblem, found):
            if plan := _Solve(
                self.search_state, self._model(trial.domains, clock), subproblem, trial.aim
            ).best_plan(clock):
                found, subproblem = plan, subproblem.beating(plan)
            if subproblem.limit <= trial.aim:
                break
            subproblem.report_floor(trial.aim + 1)
        return found

    def _model(self, domains: Domains, clock: Clock) -> Model:
        if not (self._latest and self._latest.variables.domains.is_like(domains)):
            self._latest = build_model(self.search_state.problem, clock, domains)
        return self._latest


class _Solve(cp_model.CpSolverSolutionCallback):
    """One run of CP-SAT, whose plans and bounds go to the record as they come."""

    def __init__(self, search_state: SearchState, model: Model, subproblem: Subproblem, aim: int) -> None:
        super().__init__()
        self._record, self._model, self._question, self._aim = search_state, model, subproblem, aim
        self._error: BaseException | None = None

    def best_plan(self, clock: Clock) -> Candidate | None:
        model = self._model.asking(self._question)
        clock.check()
        solver = new_solver(seconds := clock.remaining)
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
            self._report_floor(solver.best_objective_bound)
        if math.isinf(seconds):
            raise SolverError(f"CP-SAT gave up with the status {solver.status_name(status)}")
        raise StoppedError(Stop.TIME_LIMIT)

    def on_solution_callback(self) -> None:
        try:
            self._take(self.response_proto)
            self._report_floor(self.best_objective_bound)
        except BaseException as error:  # it must not unwind through the solver's native code
            self._error = error
            self.stop_search()

    def _report_floor(self, bound: float) -> None:
        """The bound is a float in which terms near 10^18 have cancelled, so even a small one may be off."""
        in_scope = math.floor(bound) - (self._question.objective_size >> 48)
        self._question.report_floor(min(in_scope, self._aim + 1))

    def _take(self, response: cp_model.CpSolverResponse) -> Candidate:
        problem = self._record.problem
        plan = problem.line.candidate(self._model.owners(response.solution))
        if not problem.admits(plan):
            raise SolverError("CP-SAT returned a plan that does not qualify")
        self._record.offer(plan)
        return plan
