"""Every affordable plan of a family, a chunk at a time, and how much work that is."""

import math
from collections.abc import Iterator

import numpy as np

from awns_opt.solvers.common.batch import COST, BatchLayout
from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Ints

CHUNK_CELLS = 1 << 19
"""The most numbers in one batch."""

MOST_WORK = 10**9
"""Plans, weighted by the time that each takes: about a minute."""

_COST_BUCKETS = 1024
_PARTITIONS_PER_PLAN = 4
"""No procedure is run on a partition."""


def every_plan(problem: IntegerProblem, layout: BatchLayout, clock: Clock) -> Iterator[Ints]:
    """Batches that between them hold every affordable plan. Each is overwritten by the next."""
    for batch in _choices(layout, problem.line.border if problem.plans == "aw" else 0, clock):
        if problem.plans == "aw":
            layout.run_procedure(batch)
        yield batch
        if problem.plans == "cut":
            for item in range(len(problem.line)):
                clock.check()
                layout.advance_cut(batch, item)
                yield batch


def _choices(layout: BatchLayout, cut: int, clock: Clock) -> Iterator[Ints]:
    """Every affordable sold set at one cut, or with free owners every affordable partition.

    Each item in turn multiplies the plans in a buffer. When that is full, half of them are set aside.
    """
    line = layout.line
    # Dear items first: the batch stays small for longer.
    order = np.argsort(-line.costs, kind="stable")
    items = (order if layout.free_owners else order[line.for_sale[order]]).tolist()
    costs = line.costs.tolist()
    fates = 3 if layout.free_owners else 2
    width = max(fates, CHUNK_CELLS // layout.height)
    # One buffer for all chunks: fresh memory costs more than the arithmetic in it.
    buffer = np.empty((layout.height, min(width, fates ** min(len(items), 20))), dtype=layout.type)
    # Plans that were set aside, the step at which they go on, and the most that they can have spent.
    pending = [(layout.nothing_sold(cut), 0, 0)]
    while pending:
        saved, start, most_spent = pending.pop()
        count = saved.shape[1]
        buffer[:, :count] = saved
        for step in range(start, len(items)):
            clock.check()
            while count * fates > width:
                pending.append((buffer[:, count // 2 : count].copy(), step, most_spent))
                count //= 2
            item = items[step]
            batch = buffer[:, :count]
            changes = [(batch, layout.gift(item))] if layout.free_owners else []
            if line.for_sale[item]:
                most_spent += costs[item]
                if most_spent > line.budget:
                    batch = batch.compress(batch[COST] <= line.budget - costs[item], axis=1)
                changes.append((batch, layout.sale(item, cut)))
            for plans, change in changes:
                np.add(plans, change, out=buffer[:, count : count + plans.shape[1]])
                count += plans.shape[1]
        yield buffer[:, :count]


def work_is_within(problem: IntegerProblem, limit: float) -> bool:
    """Whether enumeration would look at no more than `limit` plans. It may err towards no."""
    line = problem.line
    costs = line.costs[line.for_sale]
    if problem.plans == "any":
        ways_to_keep = 2
        unsaleable = len(line) - len(costs)
        log_limit = math.log2(_PARTITIONS_PER_PLAN * limit) - unsaleable
    else:
        passes = len(line) + 1 if problem.plans == "cut" else max(1, len(line) / 30)
        ways_to_keep = 1
        log_limit = math.log2(limit / passes)
    # First two easy cases: even with no budget there are few, or the cheapest items alone make too many.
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
