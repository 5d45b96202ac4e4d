"""The approximation scheme for rho, with a proved guarantee. See docs/fptas.md.

`scheme` runs it. For each of the `guesses` at the size of the two standings it fills a `table` of rounded
sums, which `pruning` keeps small on long lines.
"""

from awns_opt.solvers.fptas.scheme import Statistics, approximate

__all__ = ["Statistics", "approximate"]
