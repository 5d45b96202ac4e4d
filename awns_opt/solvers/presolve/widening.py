"""Choosing the domains of each solve: first small ones that hold only the best plans there could be.

The bolder the limit on the objective, the more presolve closes. See "Widening" in models/cpsat.md.
"""

import math
from typing import NamedTuple

import numpy as np

from awns_opt.core.errors import SolverError
from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.line import Candidate
from awns_opt.solvers.common.search_state import SearchState
from awns_opt.solvers.presolve.domains import Domains
from awns_opt.solvers.presolve.subdomains import Subdomain, all_subdomains, presolved, union
from awns_opt.solvers.search import Subproblem

FIRST_SIZE = 24
"""About how many choices the first restriction leaves open."""
_GROWTH = 3


class Restriction(NamedTuple):
    """Domains that hold every solution of the subproblem whose objective is at most `aim`."""

    domains: Domains
    aim: int


class WideningSchedule:
    """Ever wider restrictions of one subproblem, whose limit may only fall from one call to the next.

    A back end solves each in turn, until its limit is within the aim. The solver takes no longer over
    `enough` choices than presolve would.
    """

    def __init__(self, search_state: SearchState, subproblem: Subproblem, enough: int, clock: Clock) -> None:
        self._search_state = search_state
        self._enough = enough
        self._clock = clock
        self._whole = Domains.whole(search_state.problem)
        self._subdomains = all_subdomains(search_state.problem, subproblem)
        self._target_size = FIRST_SIZE
        self._last_limit: int | None = None
        # The limit for which the subdomains were presolved. It lets in the plan to beat, if there is one.
        self._presolved_limit = subproblem.limit

    def next(self, subproblem: Subproblem, found: Candidate | None) -> Restriction | None:
        """What to solve next, or None if the subproblem has no solution. `found` is the latest answer."""
        if self._whole.size <= self._enough:
            return Restriction(self._whole, subproblem.limit)
        if self._last_limit != subproblem.limit:
            self._last_limit = subproblem.limit
            self._presolve_around(subproblem, (found, self._search_state.best))
        if not self._subdomains:
            # That a problem has no plan at all is for the solver to say.
            return None if self._search_state.best else Restriction(self._whole, subproblem.limit)
        domains = union(self._subdomains)
        while 2 * self._target_size < domains.size:
            aim = self._presolved_limit + self._change_of_limit()
            self._target_size *= _GROWTH
            subdomains = self._presolved(subproblem.up_to(aim)) if aim < subproblem.limit else []
            if subdomains:
                restricted = union(subdomains)
                if 2 * restricted.size < domains.size:
                    return Restriction(restricted, aim)
        return Restriction(domains, subproblem.limit)

    def _presolve_around(self, subproblem: Subproblem, plans: tuple[Candidate | None, ...]) -> None:
        """Presolve so that the plan to beat stays in. That tests presolve, and lets the solver prove."""
        with_ties = subproblem.up_to(subproblem.limit + 1)
        to_beat = next((plan for plan in plans if plan and with_ties.is_met_by(plan)), None)
        if to_beat:
            subproblem = with_ties
        self._presolved_limit = subproblem.limit
        self._subdomains = self._presolved(subproblem)
        if to_beat and not any(subdomain.domains.holds(to_beat) for subdomain in self._subdomains):
            raise SolverError("presolve lost a plan that qualifies")

    def _presolved(self, subproblem: Subproblem) -> list[Subdomain]:
        return presolved(self._search_state.problem, subproblem, self._subdomains, self._enough, self._clock)

    def _change_of_limit(self) -> int:
        """About what must be added to the limit to leave the target number of choices. It is not positive."""
        by_fate = np.min([subdomain.lower_bounds for subdomain in self._subdomains], axis=0)
        # An item's best fate is no choice: some fate always stays open.
        other_fates = np.sort(by_fate, axis=0)[1:]
        rising = np.sort(other_fates, axis=None)
        threshold = rising[min(self._target_size, len(rising) - 1)]
        return math.ceil(threshold) if math.isfinite(threshold) else 0
