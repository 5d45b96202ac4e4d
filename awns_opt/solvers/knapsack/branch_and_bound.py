"""Branch and bound over all partitions, where no cut settles the large items and transfers can be free.

A subset search of limited effort is tried at each node. It settles most nodes; the others are split.
"""

from collections.abc import Callable, Generator, Iterator
from dataclasses import replace

import numpy as np

from awns_opt.solvers.common.line import Bools, Floats, Ints
from awns_opt.solvers.knapsack.moves import Core
from awns_opt.solvers.knapsack.one_cut import Knapsack, Priced, Rounded
from awns_opt.solvers.knapsack.subset.refutations import rounding_refutes
from awns_opt.solvers.knapsack.subset.state_dp import binding
from awns_opt.solvers.knapsack.subset.subset_sum import SubsetSum

EFFORTS = (1 << 11, 1 << 13, 1 << 15, 1 << 17)
"""The states that the first node may have, in each attempt but the last, which runs to the end."""

LAST_EFFORT = 1 << 18
STATES_PER_NODE = 128
"""An attempt is given up after one node for so many states of its effort."""

FEWEST_FREE = 16
"""Fewer free transfers than this are soon tried in every way."""

_LUMPY_SHARE = 0.2
_MUCH_FEWER = 0.8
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
                if effort is None:
                    pending += yield from self._visit(priced, LAST_EFFORT)
                elif len(priced.core) > FEWEST_FREE and self._lumps(priced).any():
                    pending += self._children(priced)
                else:
                    # Some cores need many states and others many nodes, so an attempt spends on both.
                    pending += yield from self._visit(
                        priced, max(EFFORTS[0], effort >> nodes.bit_length() // 2)
                    )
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

    def _visit(self, priced: Priced, effort: int) -> Generator[Ints, None, list[Core]]:
        """Yields the better plans that it finds, and returns the nodes that are left to look at."""
        before, free, centred = self._limit, _free_transfers(priced), priced
        if free.sum() >= FEWEST_FREE:
            matrix, room = self._knapsack.rows(priced.core, before)
            if not len(priced.core.twins) and (table := SubsetSum.of(matrix)):
                if best := table.best(room, self._knapsack.system.goals, self._check):
                    self._limit -= best[1] + 1
                    yield priced.core.owners(best[0])
                return []
            centred = self._centred(priced, free)
            if not free.all():
                # Free transfers would use up the effort before any sale is tried.
                yield from self._searched(centred.only(~_free_transfers(centred)), EFFORTS[0])
        if (yield from self._searched(centred, effort)):
            return []
        if self._limit == before:
            return self._children(priced)
        if (again := self._bounded(priced.core)) is None:
            return []
        return [again.core] if len(again.core) < _MUCH_FEWER * len(priced.core) else self._children(again)

    def _searched(self, priced: Priced, effort: int) -> Generator[Ints, None, bool]:
        """Returns whether the search ran to its end."""
        search, before = self._knapsack.search(priced, self._limit, self._check, effort), self._limit
        for moves in search.improvements():
            self._limit = before - search.gained
            yield priced.core.owners(moves)
        return not search.gave_up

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

    def _shares(self, core: Core) -> Floats:
        """For each move, the largest share that it has of all the moves' effect on one row."""
        matrix, room = self._knapsack.rows(core, self._limit)
        sizes = np.abs(matrix[binding(matrix, room)]).astype(np.float64)
        shares: Floats = (sizes / np.maximum(sizes.sum(axis=1, keepdims=True), 1)).max(axis=0, initial=0)
        return shares

    def _lumps(self, priced: Priced) -> Bools:
        """The moves that the relaxation split although they are too large for the others to make up for."""
        return np.isin(priced.core.items, priced.origin.split) & (self._shares(priced.core) > _LUMPY_SHARE)

    def _children(self, priced: Priced) -> list[Core]:
        """The plans with and without one move. The last is looked at first."""
        core, free = priced.core, _free_transfers(priced)
        shares, lumpy, split = (
            self._shares(core),
            self._lumps(priced),
            np.isin(core.items, priced.origin.split),
        )
        matrix, _ = self._knapsack.rows(core, self._limit)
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
    free: Bools = negligible & core.transfers
    return free


def off_the_grid(matrix: Ints, typical: Bools) -> Bools:
    """The columns that spoil a divisor of most typical ones. Once they are decided, rounding can use it."""
    sample = matrix[:, typical]
    divisors = np.sort(np.gcd(np.gcd(sample, np.roll(sample, 1, axis=1)), np.roll(sample, 2, axis=1)), axis=1)
    common = divisors[:, sample.shape[1] // 2, None]
    spoiling: Bools = (np.gcd(matrix, common) != common).any(axis=0)
    return spoiling
