"""Choosing and running a method. Each back end is imported only when it is needed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

from awns_opt.core.errors import InputError, SolverError
from awns_opt.core.numbers import Extended
from awns_opt.core.status import Approximation
from awns_opt.solvers import enumeration
from awns_opt.solvers.common.clock import Clock, StoppedError
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Candidate, Floats, Ints
from awns_opt.solvers.common.search_state import SearchState
from awns_opt.solvers.search import Backend, search
from awns_opt.solvers.search.greedy import start_greedily
from awns_opt.solvers.search.pareto import choose_from_front

if TYPE_CHECKING:
    from awns_opt.solvers.knapsack.frontier import Stretches
    from awns_opt.solvers.lp.relaxation import Relaxed

# The number of plans up to which enumeration beats the other choice; see docs/benchmarks.md.
ENUMERATE_OVER_KNAPSACK = 1 << 16
_QUICK_ENUMERATION = 1 << 25
_MIXED = "knapsack+cpsat"


@dataclass(frozen=True)
class MethodsUsed:
    """`prover` differs from `method` if that method's word could not be taken alone."""

    method: str
    prover: str
    note: str | None = None


def fastest_method(problem: IntegerProblem) -> str:
    return "enumerate" if enumeration.work_is_within(problem, ENUMERATE_OVER_KNAPSACK) else "knapsack"


def is_quickly_enumerated(problem: IntegerProblem) -> bool:
    return enumeration.work_is_within(problem, _QUICK_ENUMERATION)


def second_method(problem: IntegerProblem, first: str) -> str:
    """Enumeration shares neither a model nor a search with the others, so it is preferred."""
    if first.startswith("fptas"):
        return fastest_method(problem)
    if first != "enumerate" and is_quickly_enumerated(problem):
        return "enumerate"
    if first in ("cpsat", "milp"):
        return "knapsack"
    return "cpsat"


def require_enumerable(problem: IntegerProblem) -> None:
    if not enumeration.work_is_within(problem, enumeration.MOST_WORK):
        raise InputError(
            "there are too many plans within this budget for the method enumerate; "
            "use auto, or knapsack or cpsat"
        )


class Runner:
    """Solves one task after another on one clock. `run` tells of any help that the method needed."""

    def __init__(self, method: str, clock: Clock, milp_solver: str | None = None) -> None:
        self._method, self._clock, self._milp_solver = method, clock, milp_solver
        self.run = MethodsUsed(method, method)

    def __call__(
        self, problem: IntegerProblem, on_change: Callable[[SearchState], None] | None = None
    ) -> Candidate | None:
        search_state = SearchState(problem, self._clock, on_change)
        run = run_exactly(self._method, search_state, self._milp_solver)
        if self.run.note is None and self.run.method != _MIXED:
            self.run = run
        if search_state.stopped_by:
            raise StoppedError(search_state.stopped_by)
        return search_state.best


def run_exactly(method: str, search_state: SearchState, milp_solver: str | None = None) -> MethodsUsed:
    """Work on the record until it is finished or stopped."""
    if search_state.problem.pareto_optimal:
        runner = Runner(method, search_state.clock, milp_solver)
        with search_state.stoppable():
            choose_from_front(search_state, runner)
        return runner.run
    assisted = method == "auto"
    if method == "auto":
        method = fastest_method(search_state.problem)
    elif method == "enumerate":
        require_enumerable(search_state.problem)
    run = MethodsUsed(method, method)
    with search_state.stoppable():
        if method == "enumerate":
            enumeration.enumerate_best(search_state)
        elif method == "milp":
            run = _run_milp(search_state, milp_solver)
        else:
            start_greedily(search_state)
            if not search_state.finished:
                search_state.clock.check()
                if assisted and method == "knapsack":
                    run = _run_portfolio(search_state)
                else:
                    search(backend_for(method, search_state), search_state)
    return run


def run_fptas(search_states: Sequence[SearchState], epsilon: Fraction, *, prune: bool) -> Approximation:
    """The records differ only in their budgets. What stopped the work is noted on the first."""
    from awns_opt.solvers import fptas

    work = fptas.Work()
    with search_states[0].stoppable():
        fptas.approximate(search_states, epsilon, work, prune=prune)
    return Approximation(epsilon, work.rounds, work.table_size)


def run_fptas_paper(
    search_states: Sequence[SearchState], budgets: Sequence[Extended], epsilon: Fraction, grain: int
) -> Approximation:
    """Likewise. `budgets` are exact, in steps of cost, and a step of value is `grain` whole numbers."""
    from awns_opt.solvers.fptas_paper import Precision, Scheme

    scheme = Scheme(Precision(epsilon, grain), search_states[0].clock)
    with search_states[0].stoppable():
        scheme.run(search_states, budgets)
    return Approximation(epsilon, 1, scheme.table_size, guaranteed=False)


def backend_for(method: str, search_state: SearchState) -> Backend:
    if method == "cpsat":
        from awns_opt.solvers.cpsat import CpSatBackend

        return CpSatBackend(search_state)
    from awns_opt.solvers.knapsack import KnapsackBackend

    return KnapsackBackend(search_state)


def stretches_for(method: str, clock: Clock) -> "Stretches | None":
    """The other methods stay independent of the knapsack search."""
    if method not in ("auto", "knapsack"):
        return None
    from awns_opt.solvers.knapsack.frontier import Stretches

    return Stretches(clock)


def relaxation(matrix: Floats, room: Floats, twins: Ints, seconds: float) -> "Relaxed":
    """The least of the first row with fractional columns. A proof takes its multipliers as a hint."""
    from awns_opt.solvers.lp.relaxation import relax

    return relax(matrix, room, 1, twins, seconds)


def _run_portfolio(search_state: SearchState) -> MethodsUsed:
    from awns_opt.solvers.portfolio import PortfolioBackend, TooSlowError

    backend = PortfolioBackend(search_state)
    try:
        search(backend, search_state)
    except TooSlowError:
        enumeration.enumerate_best(search_state)
        return MethodsUsed("enumerate", "enumerate")
    method = _MIXED if backend.cpsat_answered else "knapsack"
    return MethodsUsed(method, method)


def _run_milp(search_state: SearchState, solver: str | None) -> MethodsUsed:
    from awns_opt.solvers.milp import CrashError, MilpBackend, PulpSolver, is_in_range

    pulp_solver = PulpSolver(solver)
    start_greedily(search_state)
    if pulp_solver.is_trusted(search_state.problem.line) or search_state.finished:
        search(MilpBackend(search_state, pulp_solver), search_state)
        return MethodsUsed("milp", "milp")

    def pass_plan_on(unproved: SearchState) -> None:
        if unproved.best:
            search_state.offer(unproved.best)

    # Plans are checked exactly and carry over. Bounds and proofs stay behind on the scratch record.
    scratch = SearchState(search_state.problem, search_state.clock, pass_plan_on)
    if search_state.best:
        scratch.offer(search_state.best)
    doubt = f"{pulp_solver.name} alone is not trusted on these numbers"
    try:
        search(MilpBackend(scratch, pulp_solver), scratch)
    except SolverError as error:
        # Floating point is known to give way on large numbers. Any other failure is a fault.
        if isinstance(error, CrashError) or is_in_range(search_state.problem.line):
            raise
        doubt = f"{pulp_solver.name} gave up on numbers this large ({error})"
    found = search_state.best
    prover = run_exactly(fastest_method(search_state.problem), search_state).prover
    proof = "began the proof" if search_state.stopped_by else "did the proving"
    verdict = proof if search_state.best is found else f"improved on its plan and {proof}"
    return MethodsUsed("milp", prover, f"{doubt}, so {prover} {verdict}")
