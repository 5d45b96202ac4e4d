"""Choosing and running a method. Each back end is imported only when it is needed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

from awns_opt.core.errors import InputError, SolverError
from awns_opt.core.numbers import Extended
from awns_opt.core.verdict import Approximation
from awns_opt.solvers import enumeration
from awns_opt.solvers.common.clock import Clock, StoppedError
from awns_opt.solvers.common.integer_problem import Task
from awns_opt.solvers.common.line import Candidate, Floats, Ints
from awns_opt.solvers.common.search_state import Record
from awns_opt.solvers.search import Oracle, search
from awns_opt.solvers.search.greedy import start_greedily
from awns_opt.solvers.search.pareto import choose_from_front

if TYPE_CHECKING:
    from awns_opt.solvers.knapsack.stretches import Stretches
    from awns_opt.solvers.lp.relaxation import Relaxed

# The number of plans up to which enumeration beats the other choice; see docs/benchmarks.md.
ENUMERATE_OVER_KNAPSACK = 1 << 16
_QUICK_ENUMERATION = 1 << 25
_MIXED = "knapsack+cpsat"


@dataclass(frozen=True)
class Run:
    """`prover` differs from `method` if that method's word could not be taken alone."""

    method: str
    prover: str
    note: str | None = None


def fastest_method(task: Task) -> str:
    return "enumerate" if enumeration.work_is_within(task, ENUMERATE_OVER_KNAPSACK) else "knapsack"


def is_quickly_enumerated(task: Task) -> bool:
    return enumeration.work_is_within(task, _QUICK_ENUMERATION)


def second_method(task: Task, first: str) -> str:
    """Enumeration shares neither a model nor a search with the others, so it is preferred."""
    if first.startswith("fptas"):
        return fastest_method(task)
    if first != "enumerate" and is_quickly_enumerated(task):
        return "enumerate"
    if first in ("cpsat", "milp"):
        return "knapsack"
    return "cpsat"


def require_enumerable(task: Task) -> None:
    if not enumeration.work_is_within(task, enumeration.MOST_WORK):
        raise InputError(
            "there are too many plans within this budget for the method enumerate; "
            "use auto, or knapsack or cpsat"
        )


class Runner:
    """Solves one task after another on one clock. `run` tells of any help that the method needed."""

    def __init__(self, method: str, clock: Clock, milp_solver: str | None = None) -> None:
        self._method, self._clock, self._milp_solver = method, clock, milp_solver
        self.run = Run(method, method)

    def __call__(self, task: Task, on_change: Callable[[Record], None] | None = None) -> Candidate | None:
        record = Record(task, self._clock, on_change)
        run = run_exactly(self._method, record, self._milp_solver)
        if self.run.note is None and self.run.method != _MIXED:
            self.run = run
        if record.stopped_by:
            raise StoppedError(record.stopped_by)
        return record.best


def run_exactly(method: str, record: Record, milp_solver: str | None = None) -> Run:
    """Work on the record until it is finished or stopped."""
    if record.task.pareto_optimal:
        runner = Runner(method, record.clock, milp_solver)
        with record.stoppable():
            choose_from_front(record, runner)
        return runner.run
    assisted = method == "auto"
    if method == "auto":
        method = fastest_method(record.task)
    elif method == "enumerate":
        require_enumerable(record.task)
    run = Run(method, method)
    with record.stoppable():
        if method == "enumerate":
            enumeration.enumerate_best(record)
        elif method == "milp":
            run = _run_milp(record, milp_solver)
        else:
            start_greedily(record)
            if not record.finished:
                record.clock.check()
                if assisted and method == "knapsack":
                    run = _run_portfolio(record)
                else:
                    search(oracle_for(method, record), record)
    return run


def run_fptas(records: Sequence[Record], epsilon: Fraction, *, prune: bool) -> Approximation:
    """The records differ only in their budgets. What stopped the work is noted on the first."""
    from awns_opt.solvers import fptas

    work = fptas.Work()
    with records[0].stoppable():
        fptas.approximate(records, epsilon, work, prune=prune)
    return Approximation(epsilon, work.rounds, work.table_size)


def run_fptas_paper(
    records: Sequence[Record], budgets: Sequence[Extended], epsilon: Fraction, grain: int
) -> Approximation:
    """Likewise. `budgets` are exact, in steps of cost, and a step of value is `grain` whole numbers."""
    from awns_opt.solvers.fptas_paper import Precision, Scheme

    scheme = Scheme(Precision(epsilon, grain), records[0].clock)
    with records[0].stoppable():
        scheme.run(records, budgets)
    return Approximation(epsilon, 1, scheme.table_size, guaranteed=False)


def oracle_for(method: str, record: Record) -> Oracle:
    if method == "cpsat":
        from awns_opt.solvers.cpsat import CpSatOracle

        return CpSatOracle(record)
    from awns_opt.solvers.knapsack import KnapsackOracle

    return KnapsackOracle(record)


def stretches_for(method: str, clock: Clock) -> "Stretches | None":
    """The other methods stay independent of the knapsack search."""
    if method not in ("auto", "knapsack"):
        return None
    from awns_opt.solvers.knapsack.stretches import Stretches

    return Stretches(clock)


def relaxation(matrix: Floats, room: Floats, twins: Ints, seconds: float) -> "Relaxed":
    """The least of the first row with fractional columns. A proof takes its multipliers as a hint."""
    from awns_opt.solvers.lp.relaxation import relax

    return relax(matrix, room, 1, twins, seconds)


def _run_portfolio(record: Record) -> Run:
    from awns_opt.solvers.portfolio import PortfolioOracle, TooSlowError

    oracle = PortfolioOracle(record)
    try:
        search(oracle, record)
    except TooSlowError:
        enumeration.enumerate_best(record)
        return Run("enumerate", "enumerate")
    method = _MIXED if oracle.cpsat_answered else "knapsack"
    return Run(method, method)


def _run_milp(record: Record, solver: str | None) -> Run:
    from awns_opt.solvers.milp import Backend, CrashError, MilpOracle, is_in_range

    backend = Backend(solver)
    start_greedily(record)
    if backend.is_trusted(record.task.line) or record.finished:
        search(MilpOracle(record, backend), record)
        return Run("milp", "milp")

    def pass_plan_on(unproved: Record) -> None:
        if unproved.best:
            record.offer(unproved.best)

    # Plans are checked exactly and carry over. Bounds and proofs stay behind on the scratch record.
    scratch = Record(record.task, record.clock, pass_plan_on)
    if record.best:
        scratch.offer(record.best)
    doubt = f"{backend.name} alone is not trusted on these numbers"
    try:
        search(MilpOracle(scratch, backend), scratch)
    except SolverError as error:
        # Floating point is known to give way on large numbers. Any other failure is a fault.
        if isinstance(error, CrashError) or is_in_range(record.task.line):
            raise
        doubt = f"{backend.name} gave up on numbers this large ({error})"
    found = record.best
    prover = run_exactly(fastest_method(record.task), record).prover
    proof = "began the proof" if record.stopped_by else "did the proving"
    verdict = proof if record.best is found else f"improved on its plan and {proof}"
    return Run("milp", prover, f"{doubt}, so {prover} {verdict}")
