"""Step (D): finding a u1-heavy item, and what agent 2 can have without it (Lemmas 3 and 4)."""

import numpy as np

from awns_opt.core.procedure import FIRST, SECOND, SOLD
from awns_opt.core.status import Stop
from awns_opt.solvers.common.clock import Clock, StoppedError
from awns_opt.solvers.common.line import Ints
from awns_opt.solvers.common.wide import whole_type
from awns_opt.solvers.fptas_paper.oriented import OrientedInstance
from awns_opt.solvers.fptas_paper.scaling import Precision
from awns_opt.solvers.fptas_paper.table import cheapest

_MOST_STATES = 50_000_000
"""Over all the steps of one knapsack, at eight bytes each."""


def heavy_item(
    instance: OrientedInstance, budget: int, precision: Precision, clock: Clock
) -> tuple[int, Ints] | None:
    """The largest heavy item, and the owners in case 3.2. None if there is no heavy item.

    An item is *heavy* if agent 1 values it at over twice the most that agent 2 can get from all the rest.
    """
    # O2 is at least agent 2's value for all the rest, so few items need the knapsack.
    suspects = np.flatnonzero(instance.u1 > 2 * (instance.u2.sum() - instance.u2))
    for item in suspects[np.lexsort((instance.positions[suspects], -instance.u1[suspects]))].tolist():
        owners = np.full(len(instance), SECOND, dtype=np.int64)
        owners[item] = FIRST
        gainful = np.flatnonzero(
            (owners == SECOND)
            & instance.for_sale
            & (instance.u2 < instance.prices)
            & (instance.costs <= budget)
        )
        gainful = gainful[instance.positions[gainful].argsort()]
        # Lemma 4 takes the price as an item's profit, although a sale gains only the price less u2.
        owners[
            gainful[_knapsack(instance.prices[gainful], instance.costs[gainful], budget, precision, clock)]
        ] = SOLD
        if instance.u1[item] > 2 * (instance.u2 @ (owners == SECOND) + instance.prices @ (owners == SOLD)):
            return item, owners
    return None


def _knapsack(profits: Ints, weights: Ints, capacity: int, precision: Precision, clock: Clock) -> list[int]:
    """The FPTAS of Vazirani's book: round the profits down, and keep the lightest set for each sum."""
    if not len(profits):
        return []
    step = precision.error * int(profits.max()) / len(profits)
    scaled = [profit // step for profit in profits.tolist()]
    sums, loads = np.zeros(1, dtype=whole_type(sum(scaled))), np.zeros(1, dtype=np.int64)
    history, states = [], 0
    for profit, weight in zip(scaled, weights.tolist(), strict=True):
        clock.check()
        states += len(sums)
        if states > _MOST_STATES:
            raise StoppedError(Stop.MEMORY_LIMIT)
        fitting = np.flatnonzero(loads <= capacity - weight)
        # A set that takes the item points to its parent by the complement.
        parents = np.append(np.arange(len(sums)), ~fitting)
        sums, loads = np.append(sums, sums[fitting] + profit), np.append(loads, loads[fitting] + weight)
        kept = cheapest(sums, loads)
        sums, loads = sums[kept], loads[kept]
        history.append(parents[kept])

    taken, state = [], len(sums) - 1
    for item in reversed(range(len(profits))):
        state = history[item][state]
        if state < 0:
            taken.append(item)
            state = ~state
    return taken
