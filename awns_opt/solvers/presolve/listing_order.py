"""The domains in which to list all solutions of a subproblem, small ones first."""

from collections.abc import Iterator

import numpy as np

from awns_opt.core.procedure import FIRST, SECOND
from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Candidate
from awns_opt.solvers.presolve.domains import Domains
from awns_opt.solvers.presolve.subdomains import Subdomain, all_subdomains, presolved, union
from awns_opt.solvers.search import Subproblem

FIRST_NEIGHBOURHOOD = 32
"""How many items may change their fates in the first domains around a known solution."""
_GROWTH = 4
_CUTS_AROUND = 4
_MOST_BRANCHINGS = 4
_HEAVY_SHARE = 0.1


def listing_order(
    problem: IntegerProblem, subproblem: Subproblem, known: Candidate, enough: int, clock: Clock
) -> Iterator[Domains]:
    """Domains that between them hold every solution. Those around a known one may fill a long list early."""

    def parts_of(subdomains: list[Subdomain], branchings: int) -> Iterator[Domains]:
        subdomains = presolved(problem, subproblem, subdomains, enough, clock)
        if not subdomains:
            return
        domains = union(subdomains)
        item = _heavy_item(problem, domains) if branchings and domains.size > enough else None
        if item is None:
            yield domains
            return
        for fate in np.flatnonzero(domains.fates[:, item]).tolist():
            with_fate = [
                _with_fate(each, item, fate) for each in subdomains if each.domains.fates[fate, item]
            ]
            yield from parts_of(with_fate, branchings - 1)

    # Over aw and cut, presolve splits the cuts, which settles a heavy item too.
    branchings = _MOST_BRANCHINGS if problem.plans == "any" else 0
    parts = list(parts_of(all_subdomains(problem, subproblem), branchings))
    for domains in parts:
        size = FIRST_NEIGHBOURHOOD
        while domains.holds(known) and 2 * size < np.count_nonzero(domains.fates.sum(axis=0) > 1):
            if neighbourhood := _neighbourhood(problem, domains, known, size):
                yield neighbourhood
            size *= _GROWTH
    yield from parts


def _heavy_item(problem: IntegerProblem, domains: Domains) -> int | None:
    """An open item so large that presolve, which lets it be divided, learns nothing of the others."""
    swings = problem.line.swings * (domains.fates.sum(axis=0) > 1)
    return int(swings.argmax()) if swings.max() > _HEAVY_SHARE * swings.sum() else None


def _with_fate(subdomain: Subdomain, item: int, fate: int) -> Subdomain:
    fates = subdomain.domains.fates.copy()
    fates[:, item] = np.arange(3) == fate
    return Subdomain(subdomain.giver, Domains(fates, subdomain.domains.cuts))


def _neighbourhood(problem: IntegerProblem, domains: Domains, known: Candidate, size: int) -> Domains | None:
    """All items keep their fates in the known plan, but for the smallest and those next to its cut."""
    line = problem.line
    places = np.arange(len(line))
    open_items = places[domains.fates.sum(axis=0) > 1]
    may_change = np.isin(places, open_items[line.swings[open_items].argsort(kind="stable")[:size]])
    fates, cuts = domains.fates.copy(), domains.cuts.copy()
    if problem.plans != "any":
        earliest = places[known.owners == FIRST].max(initial=-1) + 1 - _CUTS_AROUND
        latest = places[known.owners == SECOND].min(initial=len(line)) + _CUTS_AROUND
        cuts[: max(earliest, 0)] = cuts[latest + 1 :] = False
        if not cuts.any():
            return None
        first_cut, last_cut = np.flatnonzero(cuts)[[0, -1]]
        fates[SECOND, :first_cut] = fates[FIRST, last_cut:] = False
        may_change[first_cut:last_cut] = True
    fates &= may_change | (np.arange(3)[:, None] == known.owners)
    return Domains(fates, cuts) if fates.any(axis=0).all() else None
