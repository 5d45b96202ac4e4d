"""Presolving each giver and each range of cuts apart. Mixes that suit a short range close more."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache, partial, reduce
from operator import or_
from typing import NamedTuple

import numpy as np

from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.constraints import UNEQUAL_SIDES, Side
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Floats
from awns_opt.solvers.presolve.domains import Domains
from awns_opt.solvers.presolve.inequalities import inequalities
from awns_opt.solvers.presolve.propagator import EmptyError, Propagator
from awns_opt.solvers.search import Subproblem

CHOICES_PER_SUBDOMAIN = 32
"""A further subdomain costs about as much time as so many open choices cost the solver."""
_MOST_SUBDOMAINS = 16


class Subdomain(NamedTuple):
    """The plans within `domains` in which `giver` is not behind. There is a giver only over `aw`.

    `lower_bounds` are those of the `Propagator` that left these domains.
    """

    giver: Side | None
    domains: Domains
    lower_bounds: Floats = np.empty(0)


def all_subdomains(problem: IntegerProblem, subproblem: Subproblem) -> list[Subdomain]:
    """Subdomains that between them hold every plan: one for each giver over `aw`, or else just one."""
    whole = Domains.whole(problem)
    if problem.plans != "aw":
        return [Subdomain(None, whole)]
    past_border = np.arange(len(whole.cuts)) - problem.line.border
    givers = [giver for giver in UNEQUAL_SIDES if {giver, Side.LEVEL} & set(subproblem.sides)]
    return [Subdomain(giver, Domains(whole.fates, giver * past_border <= 0)) for giver in givers]


def presolved(
    problem: IntegerProblem, subproblem: Subproblem, subdomains: list[Subdomain], enough: int, clock: Clock
) -> list[Subdomain]:
    """Smaller subdomains, which hold every solution of the subproblem that the given ones held."""
    inequalities_for = cache(partial(inequalities, subproblem))

    def propagated(parts: Iterable[Subdomain]) -> Iterator[Subdomain]:
        for giver, domains, _ in parts:
            with suppress(EmptyError):
                propagator = Propagator(inequalities_for(giver), domains, has_cut=problem.plans != "any")
                propagator.run(enough, clock)
                yield Subdomain(giver, propagator.domains, propagator.lower_bounds)

    left = [*propagated(subdomains)]
    # While much is open, split the subdomain with the most cuts.
    while left and len(left) < min(union(left).size // CHOICES_PER_SUBDOMAIN, _MOST_SUBDOMAINS):
        left.sort(key=lambda subdomain: len(subdomain.domains.open_cuts))
        if len(left[-1].domains.open_cuts) == 1:
            break
        left += propagated(_halves(left.pop()))
    return left


def union(subdomains: list[Subdomain]) -> Domains:
    return reduce(or_, (subdomain.domains for subdomain in subdomains))


def _halves(subdomain: Subdomain) -> list[Subdomain]:
    domains, cuts = subdomain.domains, subdomain.domains.open_cuts
    lower = np.arange(len(domains.cuts)) < cuts[len(cuts) // 2]
    return [
        Subdomain(subdomain.giver, Domains(domains.fates, domains.cuts & half)) for half in (lower, ~lower)
    ]
