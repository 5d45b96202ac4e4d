"""One small knapsack for each cut that the bounds cannot rule out. See models/knapsack.md."""

from awns_opt.solvers.knapsack.backend import KnapsackBackend

__all__ = ["KnapsackBackend"]
