"""Trying every plan, in NumPy."""

from awns_opt.solvers.enumeration.picks import (
    best_by_budget,
    cheapest_dominating,
    enumerate_best,
    frontier_picks,
)
from awns_opt.solvers.enumeration.size import MOST_WORK, work_is_within

__all__ = [
    "MOST_WORK",
    "best_by_budget",
    "cheapest_dominating",
    "enumerate_best",
    "frontier_picks",
    "work_is_within",
]
