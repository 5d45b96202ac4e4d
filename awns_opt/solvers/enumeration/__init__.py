"""Trying every plan, in NumPy.

- `chunks`: every affordable plan of a family, a batch at a time, and how many there are.
- `picks`: the best plan, a frontier or the Pareto front out of those batches.
- `sweep`: a faster way for a study's small instances, under many prices, costs and budgets at once.
"""

from awns_opt.solvers.enumeration.chunks import MOST_WORK, work_is_within
from awns_opt.solvers.enumeration.picks import (
    best_by_budget,
    cheapest_dominating,
    enumerate_best,
    front_in_one_pass,
    frontier_picks,
    plans_that_tie,
)
from awns_opt.solvers.enumeration.sweep import MOST_SWEPT_ITEMS, Sale, best_sales, can_sweep

__all__ = [
    "MOST_SWEPT_ITEMS",
    "MOST_WORK",
    "Sale",
    "best_by_budget",
    "best_sales",
    "can_sweep",
    "cheapest_dominating",
    "enumerate_best",
    "front_in_one_pass",
    "frontier_picks",
    "plans_that_tie",
    "work_is_within",
]
