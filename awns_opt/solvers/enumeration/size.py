"""How much work an enumeration would be."""

import math

import numpy as np

from awns_opt.solvers.common.integer_problem import IntegerProblem

MOST_WORK = 10**9
"""Plans, weighted by the time that each takes: about a minute."""

_COST_BUCKETS = 1024
_PARTITIONS_PER_PLAN = 4
"""No procedure is run on a partition."""


def work_is_within(problem: IntegerProblem, limit: float) -> bool:
    """Whether enumeration would look at no more than `limit` plans. It may err towards no."""
    line = problem.line
    costs = line.costs[line.for_sale]
    if problem.plans == "any":
        ways_to_keep, log_limit = 2, math.log2(_PARTITIONS_PER_PLAN * limit) - (len(line) - len(costs))
    else:
        passes = len(line) + 1 if problem.plans == "cut" else max(1, len(line) / 30)
        ways_to_keep, log_limit = 1, math.log2(limit / passes)
    if len(costs) * math.log2(ways_to_keep + 1) <= log_limit:
        return True
    if np.sort(costs).cumsum().searchsorted(line.budget, "right") > log_limit:
        return False
    # Count the sets on costs rounded down, which can only let more in.
    bucket = line.budget // _COST_BUCKETS + 1
    counts = np.zeros(line.budget // bucket + 1)
    counts[0] = 1
    for cost in (costs // bucket).tolist():
        selling = counts[: len(counts) - cost].copy()
        counts *= ways_to_keep
        counts[cost:] += selling
        if math.log2(counts.sum()) > log_limit:
            return False
    return log_limit >= 0
