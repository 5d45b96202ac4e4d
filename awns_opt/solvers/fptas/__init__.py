"""The approximation scheme for rho, Nash welfare and maximin. See models/fptas.md.

`scheme` runs it. It fills a `table` in which plans with nearly equal sums merge, and reads the `bounds` off
that table. On long lines, `pruning` keeps the table small.
"""

from awns_opt.solvers.fptas.bounds import additive_error
from awns_opt.solvers.fptas.scheme import Statistics, approximate

__all__ = ["Statistics", "additive_error", "approximate"]
