"""The knapsack search: at a fixed cut, choosing what to sell is a knapsack of a few rows.

- `backend`: solves only the cuts whose bounds leave room for a better plan. Start here.
- `regions`, `sums`, `forms`, `bounds`: the rows of the knapsacks, and lower bounds for all cuts at once.
- `one_cut`, `moves`: one knapsack, as a plan to start from and the moves that the bounds leave open.
- `survivors`: the cuts and moves that a solved subproblem leaves for its ties.
- `subset`: the exact searches among those moves. `branch_and_bound` drives them over the family `any`.
- `frontier`: many points of a frontier from one list of plans. `front`: a whole Pareto front at once.

See models/knapsack.md.
"""

from awns_opt.solvers.knapsack.backend import KnapsackBackend

__all__ = ["KnapsackBackend"]
