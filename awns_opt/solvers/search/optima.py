"""Listing every plan that ties with the best. See "All optima" in models/search.md."""

import numpy as np

from awns_opt.core.problems import Criterion
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import STAND_IN, Candidate
from awns_opt.solvers.search.lexicographic import hold
from awns_opt.solvers.search.nash_tangents import Tangents, product, tangent
from awns_opt.solvers.search.subproblem import Optimiser


class TooManyError(Exception):
    """There are more optima than the limit."""


class WorsePlanError(Exception):
    """A solution of a subproblem is no optimum, so the tangents for the Nash welfare are not yet enough."""

    def __init__(self, plan: Candidate) -> None:
        self.plan = plan


class Optima:
    """Different plans that tie with `best` on the criteria that the problem proves, up to a limit."""

    def __init__(self, problem: IntegerProblem, best: Candidate, limit: int) -> None:
        self.best = best
        self._problem = problem
        self._limit = limit
        self._real_items = problem.line.positions != STAND_IN
        self._plans: dict[bytes, Candidate] = {}
        self.add(best)

    @property
    def plans(self) -> list[Candidate]:
        return list(self._plans.values())

    def ties(self, plan: Candidate) -> bool:
        depth = self._problem.depth
        return self._problem.key(plan)[:depth] == self._problem.key(self.best)[:depth]

    def add(self, plan: Candidate) -> None:
        """Keep a plan that ties. Raises `TooManyError` if it is one too many."""
        owners = plan.owners.astype(np.int8)
        for run in self._problem.line.runs:
            owners[run.start : run.stop].sort()
        fates = owners[self._real_items].tobytes()
        if fates not in self._plans:
            if len(self._plans) == self._limit:
                raise TooManyError
            self._plans[fates] = plan


def list_optima(optimiser: Optimiser, best: Candidate) -> None:
    """Pose subproblems that between them hold every plan that ties with `best`.

    The back end must list all solutions of each. It returns a plan only if that is no optimum, which can
    happen only where a tangent stands for the Nash welfare.
    """
    problem = optimiser.search_state.problem
    scales = problem.line.scales
    criteria = problem.criteria[: problem.depth]
    if criteria == (Criterion.NASH,):
        to_beat = product(best, scales) - 1
        tangents = Tangents(scales)
        while tangents.boxes:
            worse = optimiser.solve(tangent(best, to_beat, scales), tangents.constraints(to_beat))
            if worse is None:
                tangents.boxes.pop()
            else:
                tangents.exclude(worse, to_beat)
        return
    for criterion in criteria:
        hold(optimiser, criterion, best)
    # Presolve closes the most when the first criterion is the objective.
    optimiser.solve(optimiser.held_optima.pop(0))
