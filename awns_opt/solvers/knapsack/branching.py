"""Branch and bound over all partitions, where no cut settles the large items and transfers can be free.

A subset search of limited effort is tried at each node. It settles most nodes; the others are split.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from awns_opt.core.procedure import SOLD
from awns_opt.solvers.base.line import Bools, Ints
from awns_opt.solvers.knapsack.core import Core
from awns_opt.solvers.knapsack.divisors import off_the_grid, rounding_refutes
from awns_opt.solvers.knapsack.knapsack import Knapsack, Priced, Rounded, binding

EFFORTS = (1 << 11, 1 << 13, 1 << 15, 1 << 17)
"""The states that the first node may have, in each attempt but the last, which runs to the end."""

LAST_EFFORT = 1 << 18
STATES_PER_NODE = 128
"""An attempt is given up after one node for so many states of its effort."""

FEWEST_FREE = 16
"""Fewer free transfers than this are soon tried in every way."""

_LUMPY_SHARE = 0.2
_NOISE = 1e-7


class Branching:
    def __init__(self, knapsack: Knapsack, limit: int, check: Callable[[], None]) -> None:
        self._knapsack, self._limit, self._check = knapsack, limit, check

    def improvements(self) -> Iterator[Ints]:
        """Ever better plans within the limit, the last of which is best."""
        for effort in (*EFFORTS, None):
            pending: list[Core | Rounded] = [self._knapsack.root]
            nodes = 0
            while pending and (effort is None or nodes * STATES_PER_NODE <= effort):
                self._check()
                if (priced := self._bounded(pending.pop())) is None:
                    continue
                nodes += 1
                # Some cores need many states and others many nodes, so an attempt spends on both.
                share = LAST_EFFORT if effort is None else max(EFFORTS[0], effort >> nodes.bit_length() // 2)
                yield from self._visit(priced, share, pending)
            if not pending:
                return

    def _bounded(self, node: Core | Rounded) -> Priced | None:
        """The node without the moves that are ruled out, or None if it holds no plan within the limit."""
        knapsack, limit = self._knapsack, self._limit
        if isinstance(node, Core):
            node = knapsack.relaxed(knapsack.narrowed(node, limit), limit, range(knapsack.system.goals))
        if node.refutation and knapsack.allowance(node.core, node.refutation, limit) < 0:
            return None
        priced = knapsack.fixed(node, limit)
        if priced.allowance < 0 or rounding_refutes(*knapsack.rows(priced.core, limit)):
            return None
        return priced

    def _visit(self, priced: Priced, effort: int, pending: list[Core | Rounded]) -> Iterator[Ints]:
        free = _free_transfers(priced)
        centred = self._centred(priced, free) if free.sum() >= FEWEST_FREE else priced
        search, before = self._knapsack.search(centred, self._limit, self._check, effort), self._limit
        for moves in search.improvements():
            self._limit = before - search.gained
            yield centred.core.owners(moves)
        if search.gave_up:
            pending += [priced.core] if search.gained else self._children(priced, free)

    def _centred(self, priced: Priced, free: Bools) -> Priced:
        """Start from where the large free transfers leave the small ones half of their range each way.

        The search tries small ones first, and has by far the most sums in the middle of their range.
        """
        knapsack, core = self._knapsack, priced.core
        matrix, room = knapsack.rows(core, self._limit)
        rows = binding(matrix, room)
        scales = np.abs(matrix[rows]).max(axis=1, initial=1)
        moves = np.flatnonzero(free)
        columns = matrix[rows][:, moves].T / scales
        missing = knapsack.system.forms[rows] @ priced.origin.leftover / scales - columns.sum(axis=0) / 2
        made = np.zeros(len(moves), dtype=np.bool_)
        for place in np.argsort(-np.abs(columns).sum(axis=1), kind="stable").tolist():
            made[place] = columns[place] @ missing > 0
            missing -= columns[place] * (made[place] - 0.5)
        centred = knapsack.priced(core.moved(moves[made]), priced.origin, self._limit)
        # Rounding noise in the penalties would upset the order by size, and a lower penalty is still true.
        return replace(centred, penalties=centred.penalties * ~_free_transfers(centred))

    def _children(self, priced: Priced, free: Bools) -> list[Core | Rounded]:
        """The plans with and without one move. The last is looked at first."""
        core = priced.core
        matrix, room = self._knapsack.rows(core, self._limit)
        sizes = np.abs(matrix[binding(matrix, room)])
        shares = (sizes / np.maximum(sizes.sum(axis=1, keepdims=True, dtype=np.float64), 1)).max(
            axis=0, initial=0
        )
        split = np.isin(core.items, priced.origin.split)
        lumpy = split & (shares > _LUMPY_SHARE)
        odd = off_the_grid(matrix, free) if free.sum() >= FEWEST_FREE else np.zeros_like(free)
        if (split & odd).any() or not odd.any() or lumpy.any():
            likely = next(each for each in (lumpy, split & odd, split, shares >= 0) if each.any())
            move = int(np.where(likely, shares, -1).argmax())
        else:
            move = int(np.flatnonzero(odd)[priced.penalties[odd].argmin()])
        made = core.moved(np.array([move])).only(core.items != core.items[move])
        closed = core.only(np.arange(len(core)) != move)
        return [made, closed] if split[move] else [closed, made]


def _free_transfers(priced: Priced) -> Bools:
    """The moves between the agents that the surrogate row cannot tell from staying."""
    core, form = priced.core, priced.origin.surrogate.form
    negligible = np.abs(form @ core.changes) <= _NOISE * (
        np.abs(form) @ np.abs(core.changes).astype(np.float64)
    )
    free: Bools = negligible & (core.fates != SOLD) & (core.start[core.items] != SOLD)
    return free
