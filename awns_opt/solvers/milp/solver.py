"""Running a PuLP problem, and the guards against the faults of PuLP and its solvers."""

from collections.abc import Mapping
from enum import Enum, auto
from pathlib import Path
from typing import Any

import pulp

from awns_opt.core.errors import InputError, SolverError, quote
from awns_opt.core.status import Stop
from awns_opt.solvers.common.clock import Clock, StoppedError
from awns_opt.solvers.common.line import Line
from awns_opt.solvers.milp.drivers import check_settings, driver, last_words, scratch_folder
from awns_opt.solvers.milp.variables import LpProblem

DEFAULT_SOLVER = "HiGHS"
TRUSTED_STEPS = 2 * 10**6
"""Up to here, HiGHS's word that a model is infeasible is accepted. See docs/limits.md for the measurement."""

# The default tolerance, 1e-6, times a value of 10^6 would hide a whole step. But with a tighter one,
# presolve calls some feasible models infeasible. The last two stand in if one of the first gives up.
# Feasibility jump only looks for plans, and takes longer than all the rest of a small model.
_HIGHS_SETTINGS: tuple[dict[str, Any], ...] = (
    {
        "gapRel": 0,
        "presolve": "off",
        "mip_feasibility_tolerance": 1e-7,
        "mip_heuristic_run_feasibility_jump": False,
    },
    {"gapRel": 0},
    {"gapRel": 0, "presolve": "off"},
    {"gapRel": 0, "presolve": "off", "mip_feasibility_tolerance": 1e-8},
)

_HARMLESS = {"msg", "threads", "gapRel", "gapAbs", "random_seed", "parallel", "mip_heuristic_effort"}
"""Settings of HiGHS that have no bearing on whether it calls a model infeasible."""

# The same in both versions of PuLP, under different names.
_INFEASIBLE, _SOLVED = -1, (1, 2)


class PulpStatus(Enum):
    """What a run ended with. Optimality is not among them: the search proves that by asking for better."""

    SOLUTION = auto()
    INFEASIBLE = auto()
    NOTHING = auto()


class CrashError(SolverError):
    """The solver did not run to an answer of any kind. No size of numbers excuses that."""


def is_in_range(line: Line) -> bool:
    """Whether every sum is small enough for HiGHS to be trusted."""
    return max(line.max_total, line.max_magnitude, int(line.costs.sum())) <= TRUSTED_STEPS


class PulpSolver:
    """One of the solvers that PuLP finds installed, by name. The default is HiGHS.

    `settings` are keyword arguments of PuLP's class for that solver. They replace ours.
    """

    def __init__(self, name: str | None = None, settings: Mapping[str, Any] | None = None) -> None:
        self.name = DEFAULT_SOLVER if name is None else _installed(name)
        self._settings = dict(settings or {})
        check_settings(self.name, self._settings)
        # PuLP's CP-SAT makes every variable whole, and multiplies a row with fractions until it overflows.
        self.takes_fractions = self.name != "CPSAT"

    def is_trusted(self, line: Line) -> bool:
        """Whether its word that a model on this line is infeasible counts as a proof."""
        return self.name == DEFAULT_SOLVER and is_in_range(line) and self._settings.keys() <= _HARMLESS

    def solve(self, lp: LpProblem, clock: Clock) -> PulpStatus:
        """HiGHS is believed that a model is infeasible only when two of its settings say so."""
        if self.name == DEFAULT_SOLVER:
            settings, votes_needed = _HIGHS_SETTINGS, 2
        else:
            settings, votes_needed = ({},), 1
        for options in settings:
            status = self._run(lp, clock, options | self._settings)
            if status is PulpStatus.INFEASIBLE:
                votes_needed -= 1
            if status is PulpStatus.SOLUTION or not votes_needed:
                return status
        return PulpStatus.NOTHING

    def _run(self, lp: LpProblem, clock: Clock, options: dict[str, Any]) -> PulpStatus:
        clock.check()
        with scratch_folder(self.name) as folder:
            try:
                result = lp.solve(driver(self.name, clock.remaining, Path(folder), options))
            except StoppedError:
                raise
            except Exception as error:  # PuLP raises anything at all on the output of a crashed program
                if isinstance(error, KeyError) and "kSolutionLimit" in str(error):
                    raise StoppedError(Stop.SOLVER_LIMIT) from None  # a status that PuLP 3 does not know
                cause = str(error) if isinstance(error, pulp.PulpSolverError) else repr(error)[:200]
                if words := last_words(Path(folder)):
                    cause += f"; its log ends: {words}"
                raise CrashError(f"{self.name} failed: {cause}") from error
        # PuLP 3 returns a number, and calls a time-out with a solution "optimal". PuLP 4 returns an object.
        if isinstance(result, int):
            status, solved = result, lp.sol_status in _SOLVED
        else:
            status, solved = int(result.status), result.has_solution
        if status == _INFEASIBLE:
            # Some solvers say "infeasible" when they only ran out of time.
            clock.check()
            return PulpStatus.INFEASIBLE
        return PulpStatus.SOLUTION if solved else PulpStatus.NOTHING


def _installed(name: str) -> str:
    available: list[str] = pulp.listSolvers(onlyAvailable=True)
    for candidate in available:
        if isinstance(name, str) and candidate.lower() == name.lower():
            return candidate
    raise InputError(f"PuLP has no solver {quote(name)} here: choose from {', '.join(available)}")
