"""Running a PuLP problem, and the guards against the faults of PuLP and its solvers."""

import math
from enum import Enum, auto
from functools import partial
from typing import Any

import pulp

from awns_opt.core.errors import InputError, SolverError, quote
from awns_opt.solvers.base.clock import Clock
from awns_opt.solvers.base.line import Line
from awns_opt.solvers.base.native import run_interruptibly
from awns_opt.solvers.milp.variables import Problem

DEFAULT_SOLVER = "HiGHS"
TRUSTED_STEPS = 2 * 10**6
"""Up to here, HiGHS's word that a model is infeasible is accepted. See docs/limits.md for the measurement."""

# The default tolerance, 1e-6, times a value of 10^6 would hide a whole step. But with a tighter one,
# presolve calls some feasible models infeasible. The last two stand in if one of the first gives up.
_HIGHS_SETTINGS: tuple[dict[str, Any], ...] = (
    {"gapRel": 0, "presolve": "off", "mip_feasibility_tolerance": 1e-7},
    {"gapRel": 0},
    {"gapRel": 0, "presolve": "off"},
    {"gapRel": 0, "presolve": "off", "mip_feasibility_tolerance": 1e-8},
)
# CBC 2.10's preprocessing calls some feasible models infeasible.
_OTHER_SETTINGS = {name: {"options": ["preprocess off"]} for name in ("PULP_CBC_CMD", "COIN_CMD")}

# The same in both versions of PuLP, under different names.
_INFEASIBLE, _SOLVED = -1, (1, 2)


class Outcome(Enum):
    """Optimality is not among them: the search proves that by asking for something better."""

    SOLUTION = auto()
    INFEASIBLE = auto()
    NOTHING = auto()


class Backend:
    def __init__(self, name: str | None = None) -> None:
        self.name = DEFAULT_SOLVER if name is None else _installed(name)

    def is_trusted(self, line: Line) -> bool:
        return (
            self.name == DEFAULT_SOLVER and max(line.span, line.size, int(line.costs.sum())) <= TRUSTED_STEPS
        )

    def solve(self, problem: Problem, clock: Clock) -> Outcome:
        """HiGHS is believed that a model is infeasible only when two of its settings say so."""
        if self.name == DEFAULT_SOLVER:
            settings, votes_needed = _HIGHS_SETTINGS, 2
        else:
            settings, votes_needed = (_OTHER_SETTINGS.get(self.name, {}),), 1
        for options in settings:
            outcome = self._run(problem, clock, options)
            votes_needed -= outcome is Outcome.INFEASIBLE
            if outcome is Outcome.SOLUTION or not votes_needed:
                return outcome
        return Outcome.NOTHING

    def _run(self, problem: Problem, clock: Clock, options: dict[str, Any]) -> Outcome:
        clock.check()
        make = _InterruptibleHighs if self.name == DEFAULT_SOLVER else partial(pulp.getSolver, self.name)
        seconds = None if math.isinf(clock.remaining) else clock.remaining
        try:
            result = problem.solve(make(msg=False, timeLimit=seconds, **options))
        except pulp.PulpSolverError as error:
            raise SolverError(f"{self.name} failed: {error}") from error
        # PuLP 3 returns a number, and calls a time-out with a solution "optimal". PuLP 4 returns an object.
        if isinstance(result, int):
            status, solved = result, problem.sol_status in _SOLVED
        else:
            status, solved = int(result.status), result.has_solution
        if status == _INFEASIBLE:
            # Some solvers say "infeasible" when they only ran out of time.
            clock.check()
            return Outcome.INFEASIBLE
        return Outcome.SOLUTION if solved else Outcome.NOTHING


class _InterruptibleHighs(pulp.HiGHS):  # type: ignore[misc]
    def callSolver(self, lp: Problem, **_: object) -> None:  # noqa: N802
        highs = lp.solverModel
        highs.HandleUserInterrupt = True
        run_interruptibly(highs.run, highs.cancelSolve, self.timeLimit or math.inf)


def _installed(name: str) -> str:
    available: list[str] = pulp.listSolvers(onlyAvailable=True)
    for candidate in available:
        if isinstance(name, str) and candidate.lower() == name.lower():
            return candidate
    raise InputError(f"PuLP has no solver {quote(name)} here: choose from {', '.join(available)}")
