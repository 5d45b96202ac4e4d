"""The rounded table: for each rounded (U1, U2, P), the cheapest plan that reaches it."""

from dataclasses import dataclass

import numpy as np

from awns_opt.core.status import Stop
from awns_opt.solvers.common.batch import BATCH_TYPE, COST, CUT, HELD1, HELD2, REVENUE, BatchLayout
from awns_opt.solvers.common.clock import Clock, StoppedError
from awns_opt.solvers.common.line import Ints
from awns_opt.solvers.fptas.pruning import Pruner

MOST_CELLS = 25_000_000
"""Cells in one table. With the copies that a step makes, this keeps the process under 2 GB."""

# A state is a batch column over the items so far, and below it the key: the rounded sums and the side.
_KEY_ROWS = 4
_SIDE = -1
_SUMS = slice(HELD1, REVENUE + 1)
_ROUNDED = slice(-_KEY_ROWS, _SIDE)


@dataclass(frozen=True)
class RoundedTable:
    """A batch of the plans in the last column of the table, and the most states that any column had."""

    plans: Ints
    size: int


def fill_table(
    layout: BatchLayout,
    caps: tuple[int, int, int],
    steps: tuple[int, int, int],
    *,
    by_side: bool,
    pruner: Pruner | None,
    clock: Clock,
) -> RoundedTable:
    """The cheapest plan for each (U1, U2, P) within `caps`, with each item's amounts rounded down to `steps`.

    One pass serves all cuts: `before` holds the states that have not yet reached theirs, and `after` the
    others. With `by_side`, plans whose cuts lie on different sides of the border are kept apart.
    """
    line = layout.line
    step_column = np.array(steps, dtype=BATCH_TYPE)[:, None]
    rounded_caps = [min(cap, line.max_total) // step for cap, step in zip(caps, steps, strict=True)]
    key_caps = np.array(rounded_caps)[:, None]

    def change(sums: Ints) -> Ints:
        """A change to a batch column, with the change to its key below it."""
        column = np.zeros((layout.height + _KEY_ROWS, 1), dtype=BATCH_TYPE)
        column[: len(sums)] = sums
        column[_ROUNDED] = column[_SUMS] // step_column
        return column

    def advanced(states: Ints, item: int, holder: int) -> Ints:
        """The states after one more item, which is sold or goes to the row `holder`."""
        kept = np.zeros((layout.height, 1), dtype=np.int64)
        kept[holder] = (line.u1 if holder == HELD1 else line.u2)[item]
        options = [states + change(kept)]
        if line.for_sale[item]:
            # No state holds the item yet, so its sale takes nothing from a holding.
            sale = layout.sale(item, cut=0)
            sale[HELD2] = 0
            can_afford = states[COST] <= line.budget - line.costs[item]
            options.append(states.compress(can_afford, axis=1) + change(sale))
        states = np.concatenate(options, axis=1)
        viable = (states[_ROUNDED] <= key_caps).all(axis=0)
        if pruner:
            viable &= pruner.may_improve(states, item + 1, before_cut=holder == HELD1)
        return _cheapest(states.compress(viable, axis=1), key_caps)

    before: Ints = np.zeros((layout.height + _KEY_ROWS, 1), dtype=BATCH_TYPE)
    before[_SUMS, 0] = *line.scales.starts, line.scales.pot
    after, size = before[:, :0], 0
    for cut in range(len(line) + 1):
        clock.check()
        if not pruner or pruner.live_cuts[cut]:
            arriving = before.copy()
            arriving[CUT] = cut
            arriving[_SIDE] = np.sign(cut - line.border) + 1 if by_side else 0
            after = np.concatenate([after, arriving], axis=1)
        size = max(size, before.shape[1] + after.shape[1])
        if size * len(before) > MOST_CELLS:
            raise StoppedError(Stop.MEMORY_LIMIT)
        if cut < len(line):
            before, after = advanced(before, cut, HELD1), advanced(after, cut, HELD2)
    return RoundedTable(after[: layout.height], size)


def _cheapest(states: Ints, key_caps: Ints) -> Ints:
    """The cheapest state for each key."""
    if states.shape[1] < 2:
        return states
    sizes = [*(key_caps.ravel() + 1).tolist(), 3]
    if np.prod(sizes, dtype=np.float64) < 2**62:
        keys = np.ravel_multi_index(tuple(states[-_KEY_ROWS:]), sizes)[None]
        order = keys[0].argsort()
    else:
        keys = states[-_KEY_ROWS:]
        order = np.lexsort(keys)
    keys = keys.take(order, axis=1)
    starts = np.flatnonzero(np.append(True, (keys[:, 1:] != keys[:, :-1]).any(axis=0)))
    if len(starts) == len(order):
        return states
    # The least of (cost, column) in each run of equal keys, found in one number.
    count = len(order)
    cheapest = np.minimum.reduceat(states[COST, order] * np.int64(count) + order, starts)
    return states.take(cheapest % count, axis=1)
