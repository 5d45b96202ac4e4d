"""Trying every plan, in NumPy.

- `chunks`: every affordable plan of a family, a batch at a time, and how many there are.
- `picks`: the best plan, a frontier or the Pareto front out of those batches.
"""

from awns_opt.solvers.enumeration.chunks import MOST_WORK, work_is_within
from awns_opt.solvers.enumeration.picks import (
    enumerate_best,
    front_in_one_pass,
    frontier_picks,
    plans_that_tie,
)

__all__ = [
    "MOST_WORK",
    "enumerate_best",
    "front_in_one_pass",
    "frontier_picks",
    "plans_that_tie",
    "work_is_within",
]
