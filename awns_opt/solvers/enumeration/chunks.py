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

_MOST_FLAGS_IN_A_TABLE = 1 << 25
"""The ways to divide one run then take a few megabytes."""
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

    The runs are decided first. Then each other item in turn multiplies the plans in a buffer. When that is
    full, half of them are set aside.
    """
    line = layout.line
    # Dear items first: the batch stays small for longer.
    order = np.argsort(-line.costs, kind="stable")
    items = order[(line.is_single if layout.free_owners else line.is_single & line.for_sale)[order]].tolist()
    fates = 3 if layout.free_owners else 2
    width = max(fates, CHUNK_CELLS // layout.height)
    tables = [_ways_to_divide(layout, run, cut) for run in line.runs]
    ways = [table.shape[1] for table in tables]
    # One buffer for all chunks: fresh memory costs more than the arithmetic in it.
    most_plans = math.prod(ways) * fates ** min(len(items), 20)
    buffer = np.empty((layout.height, min(width, most_plans)), dtype=layout.type)
    for first in range(0, math.prod(ways), width):
        start = layout.nothing_sold(cut)
        if tables:
            chosen = np.unravel_index(np.arange(first, min(first + width, math.prod(ways))), ways)
            for table, columns in zip(tables, chosen, strict=True):
                start = start + table[:, columns]
            start = start.compress(start[COST] <= line.budget, axis=1)
        if start.shape[1]:
            yield from _completions(layout, start, items, cut, buffer, clock)


def _ways_to_divide(layout: BatchLayout, run: range, cut: int) -> Ints:
    """A change for each count of its parts that are sold and, with free owners, that go to agent 1."""

    def running_sums(changes: list[Ints]) -> Ints:
        return np.hstack([np.zeros((layout.height, 1), layout.type), *changes]).cumsum(1, layout.type)

    sales = running_sums([layout.sale(item, cut) for item in run[: layout.line.most_sold(run)]])
    if not layout.free_owners:
        return sales
    gifts = running_sums([layout.gift(item) for item in reversed(run)])
    return np.hstack([sales[:, [sold]] + gifts[:, : len(run) - sold + 1] for sold in range(sales.shape[1])])


def _completions(
    layout: BatchLayout, plans: Ints, items: list[int], cut: int, buffer: Ints, clock: Clock
) -> Iterator[Ints]:
    """These plans with every affordable choice of fates for these items."""
    line, costs = layout.line, layout.line.costs.tolist()
    fates = 3 if layout.free_owners else 2
    width = max(fates, CHUNK_CELLS // layout.height)
    # Plans that were set aside, the step at which they go on, and the most that they can have spent.
    pending = [(plans, 0, int(plans[COST].max()))]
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
            for before, change in changes:
                np.add(before, change, out=buffer[:, count : count + before.shape[1]])
                count += before.shape[1]
        yield buffer[:, :count]


def work_is_within(problem: IntegerProblem, limit: float) -> bool:
    """Whether enumeration would look at no more than `limit` plans. It may err towards no."""
    line = problem.line
    costs = line.costs[line.for_sale & line.is_single]
    if problem.plans == "any":
        ways_to_keep = 2
        unsaleable = int(line.is_single.sum()) - len(costs)
        log_limit = math.log2(_PARTITIONS_PER_PLAN * limit) - unsaleable
    else:
        passes = len(line) + 1 if problem.plans == "cut" else max(1, len(line) / 30)
        ways_to_keep = 1
        log_limit = math.log2(limit / passes)
    for run in line.runs:
        sales = line.most_sold(run) + 1
        ways = sales * (2 * len(run) + 3 - sales) // 2 if problem.plans == "any" else sales
        if ways * len(line) > _MOST_FLAGS_IN_A_TABLE:
            return False
        log_limit -= math.log2(ways)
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
