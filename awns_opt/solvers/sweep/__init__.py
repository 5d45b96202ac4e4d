"""Exact answers for a few goods under several modes and many budgets at once, for studies.

- `sold_sets`: the sums of every sold set in every mode, and which sets are worth a closer look.
- `families`: the plans of `aw`, `cut` or `any` that sell given sets.
- `optima`: the best plan under each budget. `front`: the best that is not dominated. `claims` asks either.
- `domination`: whether a plan dominates a given one. `floors` bounds that search and the one for the front.

See models/sweep.md.
"""

from awns_opt.solvers.sweep.claims import Claim, swept_optima
from awns_opt.solvers.sweep.domination import Target, dominated_from
from awns_opt.solvers.sweep.optima import Question
from awns_opt.solvers.sweep.sold_sets import MOST_SWEPT_ITEMS, SoldSets, can_sweep

__all__ = [
    "MOST_SWEPT_ITEMS",
    "Claim",
    "Question",
    "SoldSets",
    "Target",
    "can_sweep",
    "dominated_from",
    "swept_optima",
]
