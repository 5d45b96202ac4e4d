"""Trying every affordable sold set, a chunk at a time."""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from awns_opt.core.problems import Criterion
from awns_opt.solvers.batch import CELL, COST, HELD1, HELD2, Layout, qualifying
from awns_opt.solvers.clock import Clock
from awns_opt.solvers.line import Candidate, Ints
from awns_opt.solvers.ranking import Figures
from awns_opt.solvers.record import Record
from awns_opt.solvers.task import Task

MOST_WORK = 10**9
"""Plans, weighted for long lines: about a minute."""

CHUNK_CELLS = 1 << 19
_COST_BUCKETS = 1024


def work_is_within(task: Task, limit: float) -> bool:
    """Whether enumeration would look at no more than `limit` plans. It may err towards no."""
    line = task.line
    costs = line.costs[line.for_sale]
    if task.plans == "any":
        ways_to_keep, log_limit = 2, math.log2(limit) - (len(line) - len(costs))
    else:
        passes = len(line) + 1 if task.plans == "cut" else max(1, len(line) / 30)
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


def enumerate_best(record: Record) -> None:
    for plan in _picks(record.task, record.clock, lambda figures: [figures.best(record.task.criteria)]):
        record.offer(plan)
        if record.finished:
            return
    record.settle(len(record.task.criteria))


def best_by_budget(task: Task, budgets: Sequence[int], clock: Clock) -> list[Candidate | None]:
    """The best plan within each budget, in one pass."""
    falling = sorted(set(budgets), reverse=True)

    def pick(figures: Figures) -> Iterator[Figures]:
        spent = math.inf
        for budget in falling:
            if spent > budget and len(figures := figures.where(figures.cost <= budget)):
                yield (best := figures.best(task.criteria))
                spent = int(best.cost[0])

    ranked = sorted(_picks(task, clock, pick), key=task.key)
    return [next((plan for plan in ranked if plan.cost <= budget), None) for budget in budgets]


def frontier_picks(task: Task, clock: Clock) -> Iterator[Candidate]:
    """Plans among which are all those that improve on every cheaper plan."""
    first, *ties = task.criteria

    def pick(figures: Figures) -> Iterator[Figures]:
        while len(figures):
            yield (best := figures.best([first, Criterion.COST, *ties]))
            figures = figures.where(figures.cost < best.cost[0])

    return _picks(task, clock, pick)


def cheapest_dominating(task: Task, welfares: Sequence[tuple[int, int]], clock: Clock) -> list[float]:
    """For each pair of doubled welfares, the least cost of a plan that Pareto-dominates it."""
    layout = Layout(task.line, free_owners=task.plans == "any")
    cheapest = [math.inf] * len(welfares)
    least_total = min(map(sum, welfares)) // 2
    for batch in _plans(task, layout, clock):
        figures = qualifying(task, batch)
        figures = figures.where(figures.total > least_total)
        first_leads = batch[HELD1, figures.labels] > batch[HELD2, figures.labels]
        surplus = np.where(first_leads, figures.d, -figures.d)
        doubled1, doubled2 = figures.total + surplus, figures.total - surplus
        for index, (first, second) in enumerate(welfares):
            better = (doubled1 >= first) & (doubled2 >= second) & (figures.total > (first + second) // 2)
            if better.any():
                cheapest[index] = min(cheapest[index], int(figures.cost[better].min()))
    return cheapest


def _picks(
    task: Task, clock: Clock, pick: Callable[[Figures], Iterator[Figures] | list[Figures]]
) -> Iterator[Candidate]:
    layout = Layout(task.line, free_owners=task.plans == "any")
    for batch in _plans(task, layout, clock):
        if len(figures := qualifying(task, batch)):
            for chosen in pick(figures):
                yield layout.candidate(batch, chosen)


def _plans(task: Task, layout: Layout, clock: Clock) -> Iterator[Ints]:
    for batch in _choices(layout, task.line.border if task.plans == "aw" else 0, clock):
        if task.plans == "aw":
            layout.run_procedure(batch)
        yield batch
        if task.plans == "cut":
            for item in range(len(task.line)):
                clock.check()
                layout.advance_cut(batch, item)
                yield batch


def _choices(layout: Layout, cut: int, clock: Clock) -> Iterator[Ints]:
    """Every affordable sold set at one cut, or with free owners every affordable partition."""
    line = layout.line
    # Dear items first: the batch stays small for longer.
    order = np.argsort(-line.costs, kind="stable")
    items = (order if layout.free_owners else order[line.for_sale[order]]).tolist()
    costs, ways = line.costs.tolist(), 2 + layout.free_owners
    width = max(ways, CHUNK_CELLS // layout.height)
    # One buffer for all chunks: fresh memory costs more than the arithmetic in it.
    buffer = np.empty((layout.height, min(width, ways ** min(len(items), 20))), dtype=CELL)
    pending = [(layout.nothing_sold(cut), 0, 0)]
    while pending:
        saved, start, most_spent = pending.pop()
        count = saved.shape[1]
        buffer[:, :count] = saved
        for step in range(start, len(items)):
            clock.check()
            while count * ways > width:
                pending.append((buffer[:, count // 2 : count].copy(), step, most_spent))
                count //= 2
            item, batch = items[step], buffer[:, :count]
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
