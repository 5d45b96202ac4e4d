"""Putting the search's questions to CP-SAT."""

import math
from functools import cached_property

from ortools.sat.python import cp_model

from awns_opt.core.errors import SolverError
from awns_opt.core.verdict import Stop
from awns_opt.solvers.base.clock import StoppedError
from awns_opt.solvers.base.line import Candidate
from awns_opt.solvers.base.native import run_interruptibly
from awns_opt.solvers.base.record import Record
from awns_opt.solvers.cpsat.model import Model, build_model
from awns_opt.solvers.search import Question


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


class CpSatOracle:
    def __init__(self, record: Record) -> None:
        self.record = record

    @cached_property
    def model(self) -> Model:
        return build_model(self.record.task, self.record.clock)

    def ask(self, question: Question, seconds: float = math.inf) -> Candidate | None:
        model = self.model.asking(question)
        self.record.clock.check()
        seconds = min(seconds, self.record.clock.remaining)
        solver, listener = new_solver(seconds), _Listener(self, question)
        status = run_interruptibly(lambda: solver.solve(model, listener), solver.stop_search, seconds)
        if listener.error:
            raise listener.error
        if status == cp_model.INFEASIBLE:
            return None
        if status == cp_model.OPTIMAL:
            return self.take(solver.response_proto)
        if status == cp_model.MODEL_INVALID:
            raise SolverError(f"CP-SAT rejected the model: {model.validate() or solver.solution_info()}")
        if status == cp_model.FEASIBLE:
            self.report_floor(question, solver.best_objective_bound)
        if math.isinf(seconds):
            raise SolverError(f"CP-SAT gave up with the status {solver.status_name(status)}")
        raise StoppedError(Stop.TIME_LIMIT)

    def report_floor(self, question: Question, bound: float) -> None:
        """The bound is a float in which terms near 10^18 have cancelled, so even a small one may be off."""
        largest_term = question.objective_size
        question.report_floor(math.floor(bound) - (largest_term >> 48))

    def take(self, response: cp_model.CpSolverResponse) -> Candidate:
        task = self.record.task
        plan = task.line.candidate(self.model.owners(response.solution))
        if not task.admits(plan):
            raise SolverError("CP-SAT returned a plan that does not qualify")
        self.record.offer(plan)
        return plan


class _Listener(cp_model.CpSolverSolutionCallback):
    def __init__(self, oracle: CpSatOracle, question: Question) -> None:
        super().__init__()
        self._oracle, self._question = oracle, question
        self.error: BaseException | None = None

    def on_solution_callback(self) -> None:
        try:
            self._oracle.take(self.response_proto)
            self._oracle.report_floor(self._question, self.best_objective_bound)
        except BaseException as error:  # it must not unwind through the solver's native code
            self.error = error
            self.stop_search()
