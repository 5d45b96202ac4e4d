"""Trying every plan, in NumPy."""

from awns_opt.solvers.enumeration.front import front_in_one_pass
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
    "front_in_one_pass",
    "frontier_picks",
    "work_is_within",
]
