"""Listing the plans that tie. See "All optima" in models/search.md."""

import math
import sys
from collections.abc import Iterator
from itertools import combinations_with_replacement, product

import numpy as np

from awns_opt.core.procedure import FIRST, SOLD
from awns_opt.core.status import Stop
from awns_opt.solvers.common.clock import StoppedError
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Candidate
from awns_opt.solvers.common.search_state import SearchState
from awns_opt.solvers.presolve import Domains
from awns_opt.solvers.presolve.listing_order import listing_order
from awns_opt.solvers.search import Subproblem
from awns_opt.solvers.search.optima import Optima, WorsePlanError

ENOUGH = 4
"""So few open choices are not worth presolving."""
MOST_TO_TRY = 1 << 12
"""So many plans are tried one by one in a fraction of the time that OR-Tools takes to load."""
_SECONDS_TO_LOAD = 1.0


class Lister:
    """A back end for `list_optima`. It adds the solutions of each subproblem to `optima`."""

    def __init__(self, search_state: SearchState, optima: Optima) -> None:
        self._search_state, self._optima = search_state, optima

    def solve(self, subproblem: Subproblem) -> Candidate | None:
        problem, clock = self._search_state.problem, self._search_state.clock
        try:
            for domains in listing_order(problem, subproblem, self._optima.best, ENOUGH, clock):
                self._list(subproblem, domains)
        except WorsePlanError as error:
            return error.plan
        return None

    def _list(self, subproblem: Subproblem, domains: Domains) -> None:
        problem, clock = self._search_state.problem, self._search_state.clock
        choices = _open_fates(problem, domains)
        ways = (math.comb(len(run) + len(fates) - 1, len(run)) for run, fates in choices)
        cuts = len(domains.open_cuts) if problem.plans == "cut" else 1
        if sum(map(math.log2, ways)) + math.log2(cuts) < math.log2(MOST_TO_TRY + 0.5):
            for plan in _plans(problem, domains, choices):
                clock.check()
                if problem.admits(plan) and self._optima.ties(plan):
                    self._optima.add(plan)
            return
        # Loading cannot be cut short, so it would overrun a short limit.
        if clock.remaining < _SECONDS_TO_LOAD and "ortools.sat.python.cp_model" not in sys.modules:
            raise StoppedError(Stop.TIME_LIMIT)
        from awns_opt.solvers.cpsat.listing import list_with_cpsat

        list_with_cpsat(self._search_state, self._optima, subproblem, domains)


def _open_fates(problem: IntegerProblem, domains: Domains) -> list[tuple[range, list[int]]]:
    """The runs, and the other items that have a choice, each with its fates.

    Where a cut decides the owners, FIRST stands for either agent.
    """
    line, fates = problem.line, _without_owners(problem, domains).fates
    undecided = np.flatnonzero(line.is_single & (fates.sum(axis=0) > 1)).tolist()
    return [
        (run, np.flatnonzero(fates[:, run.start : run.stop].any(axis=1)).tolist())
        for run in (*line.runs, *(range(item, item + 1) for item in undecided))
    ]


def _without_owners(problem: IntegerProblem, domains: Domains) -> Domains:
    if problem.plans == "any":
        return domains
    fates = np.zeros_like(domains.fates)
    fates[SOLD], fates[FIRST] = domains.fates[SOLD], domains.fates[FIRST:].any(axis=0)
    return Domains(fates, domains.cuts)


def _plans(
    problem: IntegerProblem, domains: Domains, choices: list[tuple[range, list[int]]]
) -> Iterator[Candidate]:
    """Plans of the family, among which are all within the domains, up to the order of equal parts."""
    line = problem.line
    decided = _without_owners(problem, domains).fates.argmax(axis=0)
    places = [item for run, _ in choices for item in run]
    for chosen in product(*(combinations_with_replacement(fates, len(run)) for run, fates in choices)):
        owners = decided.copy()
        owners[places] = [fate for fates in chosen for fate in fates]
        if problem.plans == "any":
            yield line.candidate(owners)
        elif problem.plans == "aw":
            yield line.derive(owners == SOLD)
        else:
            yield from (line.candidate(line.owners_at(owners == SOLD, cut)) for cut in domains.open_cuts)
