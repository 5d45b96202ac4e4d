"""Ruling out fates and cuts, so that the CP-SAT and MILP models need variables only for the rest.

- `domains`: the fates and cuts that are still open.
- `inequalities`, `propagator`: what every solution must meet, and closing the choices that cannot.
- `subdomains`: doing so for each giver and each range of cuts.
- `widening`: trying small domains first. The back ends start here.
- `listing_order`: the same for a list of all solutions.

It shares nothing with the knapsack search, which those models certify. See "Presolve" in models/cpsat.md.
"""

from awns_opt.solvers.presolve.domains import Domains
from awns_opt.solvers.presolve.widening import WideningSchedule

__all__ = ["Domains", "WideningSchedule"]
