"""Solving subproblems with CP-SAT."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from awns_opt.core.errors import SolverError
from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.line import Candidate
from awns_opt.solvers.common.search_state import SearchState
from awns_opt.solvers.cpsat.model import CpSatFormulation, build_model
from awns_opt.solvers.cpsat.solver import SolverRun, whole_lower_bound
from awns_opt.solvers.presolve import Domains, WideningSchedule
from awns_opt.solvers.search import Subproblem

ENOUGH = 48
"""So few open choices are not worth presolving."""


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
            take = partial(offered_plan, self.search_state, formulation)
            plan = best_plan(formulation, subproblem, restriction.aim, take, clock)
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


def best_plan(
    formulation: CpSatFormulation,
    subproblem: Subproblem,
    aim: int,
    take: Callable[[Sequence[int]], Candidate],
    clock: Clock,
    settings: Mapping[str, Any] | None = None,
) -> Candidate | None:
    """The best plan of a formulation that holds every plan with an objective up to `aim`.

    `take` makes a plan of each solution as it comes.
    """
    found = None

    def on_solution(solution: Sequence[int]) -> None:
        nonlocal found
        found = take(solution)

    def on_bound(bound: float) -> None:
        within_domains = whole_lower_bound(bound, subproblem.objective_size)
        # The plans outside the domains are only known to be above the aim.
        subproblem.report_lower_bound(min(within_domains, aim + 1))

    SolverRun(on_solution, on_bound, settings).finish(formulation.for_subproblem(subproblem), clock)
    return found


def offered_plan(
    search_state: SearchState, formulation: CpSatFormulation, solution: Sequence[int]
) -> Candidate:
    """Check CP-SAT's plan in whole numbers, and offer it."""
    problem = search_state.problem
    plan = problem.line.candidate(formulation.owners(solution))
    if not problem.admits(plan):
        raise SolverError("CP-SAT returned a plan that does not qualify")
    search_state.offer(plan)
    return plan
