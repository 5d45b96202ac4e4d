"""Running CP-SAT, and the guards against its faults."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from ortools.sat.python import cp_model

from awns_opt.core.errors import InputError, SolverError, quote
from awns_opt.core.status import Stop
from awns_opt.solvers.common.clock import Clock, StoppedError
from awns_opt.solvers.common.native import run_interruptibly

_EXACT_FLOATS = 2**52
_HARMLESS = re.compile(
    r"log_.*|max_(time_in_seconds|deterministic_time|number_of_conflicts|memory_in_mb)"
    r"|(absolute|relative)_gap_limit|stop_after_first_solution|num_(search_)?workers|interleave_search"
    r"|random_seed|randomize_search|search_branching|(linearization|symmetry|cp_model_probing)_level"
    r"|cp_model_presolve|optimize_with_core|use_lns|repair_hint|hint_conflict_limit"
)
"""Settings that change how CP-SAT searches or when it stops. Some others leave solutions out."""


def new_solver(seconds: float) -> cp_model.CpSolver:
    """A CP-SAT solver with the settings under which its answers can be trusted."""
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.max_time_in_seconds = seconds
    # With coefficients near 10^9, this part of presolve loses optima (google/or-tools 5293).
    parameters.presolve_inclusion_work_limit = 0
    # With such coefficients, a presolved model can also run for minutes without looking at the clock.
    parameters.cp_model_presolve = False
    # This one loses optima where a weight times the bound of a wide sum passes 64 bits.
    parameters.auto_detect_greater_than_at_least_one_of = False
    # The gap is computed in floating point, where objectives near 10^18 that differ look equal.
    parameters.absolute_gap_limit = 0
    # Several workers return different plans from run to run.
    parameters.num_workers = 1
    parameters.linearization_level = 2
    # CP-SAT's own handler leaves Python without one, so that a later Ctrl-C kills the process.
    parameters.catch_sigint_signal = False
    return solver


def apply_settings(solver: cp_model.CpSolver, settings: Mapping[str, Any]) -> None:
    """Set parameters of CP-SAT by name. The time limit can only get shorter."""
    seconds = solver.parameters.max_time_in_seconds
    for name, value in settings.items():
        try:
            setattr(solver.parameters, name, value)
        except AttributeError:
            raise InputError(f"CP-SAT has no setting {quote(name)} that takes a single value") from None
        except TypeError:
            raise InputError(f"CP-SAT's setting {name} cannot be {quote(value)}") from None
    solver.parameters.max_time_in_seconds = min(seconds, solver.parameters.max_time_in_seconds)


def untrusted_setting(settings: Mapping[str, Any]) -> str | None:
    """One under which CP-SAT's word that nothing is better may be false."""
    return next((name for name in settings if not _HARMLESS.fullmatch(name)), None)


class SolverRun(cp_model.CpSolverSolutionCallback):
    """One run of CP-SAT.

    `on_solution` gets the values of all variables in each solution, the best one last. `on_bound` gets
    CP-SAT's lower bounds on the objective. What either of them raises ends the run. With `lists_all`, the
    model has no objective, and every solution is found.
    """

    def __init__(
        self,
        on_solution: Callable[[Sequence[int]], object],
        on_bound: Callable[[float], None] = lambda bound: None,
        settings: Mapping[str, Any] | None = None,
        *,
        lists_all: bool = False,
    ) -> None:
        super().__init__()
        self._on_solution = on_solution
        self._on_bound = on_bound
        self._settings = settings or {}
        self._lists_all = lists_all
        self._error: BaseException | None = None

    def finish(self, model: cp_model.CpModel, clock: Clock) -> None:
        """Returns once the last solution is proved best, or there is proved to be none."""
        clock.check()
        seconds = clock.remaining
        solver = new_solver(seconds)
        solver.parameters.enumerate_all_solutions = self._lists_all
        apply_settings(solver, self._settings)
        status = run_interruptibly(lambda: solver.solve(model, self), solver.stop_search, seconds)
        if self._error:
            raise self._error
        if status == cp_model.INFEASIBLE:
            return
        if status == cp_model.MODEL_INVALID:
            raise SolverError(f"CP-SAT rejected the model: {model.validate() or solver.solution_info()}")
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            self._on_solution(solver.response_proto.solution)
            if status == cp_model.OPTIMAL and not _has_gap(solver):
                return
            self._on_bound(solver.best_objective_bound)
        # CP-SAT keeps its own time, and may stop a little early.
        if self._settings and clock.remaining >= seconds / 2:
            raise StoppedError(Stop.SOLVER_LIMIT)
        if math.isinf(seconds):
            raise SolverError(f"CP-SAT gave up with the status {solver.status_name(status)}")
        raise StoppedError(Stop.TIME_LIMIT)

    def on_solution_callback(self) -> None:
        if self._error:
            return
        try:
            self._on_solution(self.response_proto.solution)
            self._on_bound(self.best_objective_bound)
        except BaseException as error:  # it must not unwind through the solver's native code
            self._error = error
            self.stop_search()


def _has_gap(solver: cp_model.CpSolver) -> bool:
    """With a gap limit, CP-SAT says OPTIMAL of a solution that is only within that gap."""
    if not (solver.parameters.absolute_gap_limit or solver.parameters.relative_gap_limit):
        return False
    value = solver.objective_value
    return abs(value) >= _EXACT_FLOATS or value != solver.best_objective_bound


def whole_lower_bound(bound: float, size: int) -> int:
    """A true bound, from CP-SAT's on an objective whose terms add up to at most `size`.

    CP-SAT's is a float in which terms near 10^18 have cancelled, so even a small one may be off.
    """
    return math.floor(bound) - (size >> 48)
