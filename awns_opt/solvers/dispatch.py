"""Choosing and running a method. Each back end is imported only when it is needed."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Literal, TypeAlias, get_args

from awns_opt.core.errors import InputError, SolverError
from awns_opt.core.numbers import Extended
from awns_opt.core.status import Approximation
from awns_opt.solvers import enumeration
from awns_opt.solvers.common.clock import Clock, StoppedError
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Candidate, Floats, Ints
from awns_opt.solvers.common.open_model import OpenModel
from awns_opt.solvers.common.search_state import SearchState
from awns_opt.solvers.search import Backend, search
from awns_opt.solvers.search.greedy import start_greedily
from awns_opt.solvers.search.optima import Optima, TooManyError, list_optima
from awns_opt.solvers.search.pareto import MAXIMIN, choose_from_front, walk_front
from awns_opt.solvers.search.subproblem import Optimiser

if TYPE_CHECKING:
    from awns_opt.solvers.knapsack.frontier import FrontierLists
    from awns_opt.solvers.lp.relaxation import Relaxed

ExactMethod: TypeAlias = Literal["auto", "enumerate", "knapsack", "cpsat", "milp"]
"""A method that proves its plan optimal."""

# The number of plans up to which enumeration beats the other choice; see docs/benchmarks.md.
ENUMERATE_OVER_KNAPSACK = 1 << 16
_FEW_PLANS = 1 << 25
"""So many plans are enumerated in about a second."""
_HURRY = 0.05
"""The share of a time limit that listing by enumeration may take."""
_MIXED = "knapsack+cpsat"


@dataclass(frozen=True)
class MethodsUsed:
    """The method that searched, and the one whose proof the answer rests on.

    They differ if the first could not be trusted alone, and then `note` says why.
    """

    method: str
    prover: str
    note: str | None = None


def fastest_method(problem: IntegerProblem) -> str:
    """The method that `auto` starts with."""
    return "enumerate" if enumeration.work_is_within(problem, ENUMERATE_OVER_KNAPSACK) else "knapsack"


def is_quickly_enumerated(problem: IntegerProblem) -> bool:
    """Whether enumeration would take about a second or less."""
    return enumeration.work_is_within(problem, _FEW_PLANS)


def second_method(problem: IntegerProblem, first: str) -> str | None:
    """The method with which to check an answer of the method `first`. None if no other holds the numbers.

    Enumeration shares neither a model nor a search with the others, so it is preferred.
    """
    if first.startswith("fptas"):
        return fastest_method(problem)
    if first != "enumerate" and is_quickly_enumerated(problem):
        return "enumerate"
    if first in ("cpsat", "milp"):
        return "knapsack"
    if problem.line.scales.is_wide:
        return "knapsack" if first == "enumerate" else None
    return "cpsat"


def require_enumerable(problem: IntegerProblem) -> None:
    if not enumeration.work_is_within(problem, enumeration.MOST_WORK):
        raise InputError(
            "there are too many plans within this budget for the method enumerate; "
            "use auto, or knapsack or cpsat"
        )


class Runner:
    """Solves one problem after another on one clock. `run` tells of any help that the method needed."""

    def __init__(self, method: str, clock: Clock, milp_solver: str | None = None) -> None:
        self._method, self._clock, self._milp_solver = method, clock, milp_solver
        self.run = MethodsUsed(method, method)

    def __call__(
        self, problem: IntegerProblem, on_change: Callable[[SearchState], None] | None = None
    ) -> Candidate | None:
        """The best plan, or None if there is proved to be none. Raises `StoppedError` if it ends early."""
        search_state = SearchState(problem, self._clock, on_change)
        used = run_exactly(self._method, search_state, self._milp_solver)
        if self.run.note is None and self.run.method != _MIXED:
            self.run = used
        if search_state.stopped_by:
            raise StoppedError(search_state.stopped_by)
        return search_state.best


def run_exactly(method: str, search_state: SearchState, milp_solver: str | None = None) -> MethodsUsed:
    """Run an exact method until the search is finished or stopped. The result is left in `search_state`."""
    _require_exact(method)
    if search_state.problem.pareto_optimal:
        runner = Runner(method, search_state.clock, milp_solver)
        with search_state.stoppable():
            choose_from_front(search_state, runner)
        return runner.run
    may_switch = method == "auto"
    if method == "auto":
        method = fastest_method(search_state.problem)
    elif method == "enumerate":
        require_enumerable(search_state.problem)
    used = MethodsUsed(method, method)
    with search_state.stoppable():
        if method == "enumerate":
            enumeration.enumerate_best(search_state)
        elif method == "milp":
            used = _run_milp(search_state, milp_solver)
        elif method == "cpsat" and search_state.problem.line.scales.is_wide:
            used = _finished_otherwise(method, "CP-SAT", search_state)
        else:
            start_greedily(search_state)
            if not search_state.finished:
                search_state.clock.check()
                if may_switch and method == "knapsack":
                    used = _run_portfolio(search_state)
                else:
                    search(backend_for(method, search_state), search_state)
    return used


def front_outwards(
    problem: IntegerProblem, method: str, clock: Clock, milp_solver: str | None
) -> Iterator[Candidate]:
    """The points of the Pareto front, by falling standing of the worse-off: a stopped run has the fairest."""
    runner = Runner(method, clock, milp_solver)
    centre = runner(replace(problem, criteria=MAXIMIN))
    if centre is None:
        return
    yield centre
    others = None
    if method in ("auto", "knapsack"):
        from awns_opt.solvers.knapsack.front import points_beyond

        others = points_beyond(problem, centre, clock)
    yield from others or walk_front(problem, centre, runner)


def all_optima(search_state: SearchState, best: Candidate, limit: int) -> tuple[list[Candidate], bool]:
    """Up to `limit` plans that tie with an optimum, and whether those are all.

    What stopped the work, if anything did, is noted on the search state.
    """
    problem = search_state.problem
    optima = Optima(problem, best, limit)
    with suppress(TooManyError), search_state.stoppable():
        has_time = enumeration.work_is_within(problem, 1 + _FEW_PLANS * _HURRY * search_state.clock.remaining)
        if has_time and is_quickly_enumerated(problem):
            for plan in enumeration.plans_that_tie(problem, search_state.clock, optima.ties):
                optima.add(plan)
        else:
            from awns_opt.solvers.listing import Lister

            list_optima(Optimiser(Lister(search_state, optima), search_state), best)
        return optima.plans, True
    return optima.plans, False


def run_fptas(search_states: Sequence[SearchState], epsilon: Fraction, *, prune: bool) -> Approximation:
    """Approximate problems that differ only in their budgets.

    What stopped the work, if anything did, is noted on the first search state. An additive error counts
    parts of a step.
    """
    from awns_opt.solvers import fptas

    statistics = fptas.Statistics()
    with search_states[0].stoppable():
        fptas.approximate(search_states, epsilon, statistics, prune=prune)
    problem = search_states[0].problem
    error = fptas.additive_error(problem) if problem.has_no_fptas else None
    return Approximation(epsilon, statistics.rounds, statistics.table_size, error is None, error)


def run_fptas_paper(
    search_states: Sequence[SearchState], budgets: Sequence[Extended], epsilon: Fraction, grain: int
) -> Approximation:
    """As `run_fptas`, with the paper's own scheme.

    `budgets` are exact, in steps of cost. One step of value is `grain` of the instance's whole numbers.
    """
    from awns_opt.solvers.fptas_paper import Precision, Scheme

    scheme = Scheme(Precision(epsilon, grain), search_states[0].clock)
    with search_states[0].stoppable():
        scheme.run(search_states, budgets)
    return Approximation(epsilon, 1, scheme.table_size, guaranteed=False)


def backend_for(method: str, search_state: SearchState) -> Backend:
    """The back end that solves the subproblems of `cpsat` or `knapsack`."""
    if method == "cpsat":
        from awns_opt.solvers.cpsat import CpSatBackend

        return CpSatBackend(search_state)
    if method == "knapsack":
        from awns_opt.solvers.knapsack import KnapsackBackend

        return KnapsackBackend(search_state)
    raise ValueError(f"the method {method!r} has no back end")


def open_model(method: Literal["cpsat", "milp"], problem: IntegerProblem) -> OpenModel:
    """The whole model that this method solves, for constraints and objectives that are not ours."""
    if method == "cpsat":
        from awns_opt.solvers.cpsat.open_model import OpenCpSat

        return OpenCpSat(problem)
    from awns_opt.solvers.milp.open_model import OpenMilp

    return OpenMilp(problem)


def frontier_lists_for(method: str, clock: Clock) -> "FrontierLists | None":
    """A source of many points of a frontier at once, if the method may use one.

    It is part of the knapsack search, of which the other methods stay independent.
    """
    _require_exact(method)
    if method not in ("auto", "knapsack"):
        return None
    from awns_opt.solvers.knapsack.frontier import FrontierLists

    return FrontierLists(clock)


def relaxation(matrix: Floats, room: Floats, twins: Ints, seconds: float) -> "Relaxed":
    """Minimise the first row of `matrix @ x - room` over fractional `x`; see `lp.relaxation.relax`.

    The search for a proof takes the multipliers as a hint.
    """
    from awns_opt.solvers.lp.relaxation import relax

    return relax(matrix, room, 1, twins, seconds)


def _require_exact(method: str) -> None:
    """The public functions refuse other names first. This keeps one that forgets from running another."""
    if method not in get_args(ExactMethod):
        raise ValueError(f"{method!r} is not an exact method")


def _finished_otherwise(method: str, solver: str, search_state: SearchState) -> MethodsUsed:
    """For a wide dispute, on which the solver's own arithmetic is not trusted. See models/numbers.md."""
    prover = run_exactly(fastest_method(search_state.problem), search_state).prover
    outcome = "took over" if search_state.stopped_by else "finished"
    return MethodsUsed(
        method, prover, f"{solver} cannot hold numbers this large, so {prover} {outcome} the search"
    )


def _run_portfolio(search_state: SearchState) -> MethodsUsed:
    """The knapsack search, which may give way to enumeration or to CP-SAT."""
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
    """The MILP. Where its solver is not trusted, it only finds plans, and an exact method proves."""
    from awns_opt.solvers.milp import CrashError, MilpBackend, PulpSolver, is_in_range

    pulp_solver = PulpSolver(solver)
    if search_state.problem.line.scales.is_wide:
        return _finished_otherwise("milp", pulp_solver.name, search_state)
    start_greedily(search_state)
    if pulp_solver.is_trusted(search_state.problem.line) or search_state.finished:
        search(MilpBackend(search_state, pulp_solver), search_state)
        return MethodsUsed("milp", "milp")

    def pass_plan_on(unproved: SearchState) -> None:
        if unproved.best:
            search_state.offer(unproved.best)

    # Plans are checked exactly and carry over. Bounds and proofs stay behind on the scratch state.
    scratch = SearchState(search_state.problem, search_state.clock, pass_plan_on)
    if search_state.best:
        scratch.offer(search_state.best)
    warning = f"{pulp_solver.name} alone is not trusted on these numbers"
    try:
        search(MilpBackend(scratch, pulp_solver), scratch)
    except SolverError as error:
        # Floating point is known to give way on large numbers. Any other failure is a fault.
        if isinstance(error, CrashError) or is_in_range(search_state.problem.line):
            raise
        warning = f"{pulp_solver.name} gave up on numbers this large ({error})"
    found = search_state.best
    prover = run_exactly(fastest_method(search_state.problem), search_state).prover
    proof = "began the proof" if search_state.stopped_by else "did the proving"
    verdict = proof if search_state.best is found else f"improved on its plan and {proof}"
    return MethodsUsed("milp", prover, f"{warning}, so {prover} {verdict}")
