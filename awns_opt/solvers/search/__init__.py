"""The searches that turn a solver of linear questions into a solver of all five problems."""

from awns_opt.solvers.search.lexicographic import search
from awns_opt.solvers.search.subproblem import Backend, Subproblem

__all__ = ["Backend", "Subproblem", "search"]
