"""The searches that solve every problem with a back end that only minimises a linear objective.

- `subproblem`: what a back end is given, and the `Optimiser` that gives it.
- `lexicographic`: the criteria one after another. Start here.
- `dinkelbach`, `nash_tangents`: the two criteria that are not linear, rho and Nash welfare.
- `pareto`: domination and the front. `greedy`: a first plan to beat.

See models/search.md.
"""

from awns_opt.solvers.search.lexicographic import search
from awns_opt.solvers.search.subproblem import Backend, Subproblem

__all__ = ["Backend", "Subproblem", "search"]
