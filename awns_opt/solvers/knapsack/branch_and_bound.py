"""Branch and bound over the family `any`, where no cut settles the large items.

A node is a set of `Moves`. A subset search of limited effort settles most nodes, and the others are split.
A transfer is *free* if it has no penalty, as when both agents give the item the same value.
"""

from collections.abc import Callable, Generator, Iterator
from dataclasses import replace

import numpy as np

from awns_opt.solvers.common.line import Bools, Floats, Ints
from awns_opt.solvers.common.wide import Wholes, as_floats
from awns_opt.solvers.knapsack.moves import Moves
from awns_opt.solvers.knapsack.one_cut import Knapsack, Priced, Rounded
from awns_opt.solvers.knapsack.subset.beam import WIDEST_BEAM, BeamSearch
from awns_opt.solvers.knapsack.subset.refutations import rounding_refutes
from awns_opt.solvers.knapsack.subset.state_dp import StateDP, binding

EFFORTS = (1 << 11, 1 << 13, 1 << 15, 1 << 17)
"""The states that the first node may have, in each round but the last, which runs to the end."""

LAST_EFFORT = 1 << 18
"""The states that each node may have in the last round."""
STATES_PER_NODE = 128
"""A round is given up after one node for so many states of its effort."""

FEWEST_FREE = 16
"""Fewer free transfers than this are soon tried in every way."""

_LUMPY_SHARE = 0.2
_MUCH_FEWER = 0.8
_NOISE = 1e-7


class BranchAndBound:
    """A depth-first search of one knapsack, which starts again with more effort whenever it runs long."""

    def __init__(self, knapsack: Knapsack, limit: int, check: Callable[[], None]) -> None:
        self._knapsack, self._limit, self._check = knapsack, limit, check
        self._beam_gave_up = False

    def improvements(self) -> Iterator[Ints]:
        """Ever better plans within the limit, the last of which is best."""
        for effort in (*EFFORTS, None):
            pending: list[Moves | Rounded] = [self._knapsack.root]
            nodes = 0
            while pending and (effort is None or nodes * STATES_PER_NODE <= effort):
                self._check()
                priced = self._bounded(pending.pop())
                if priced is None:
                    continue
                nodes += 1
                if effort is None:
                    pending += yield from self._visit(priced, LAST_EFFORT)
                elif len(priced.moves) > FEWEST_FREE and self._lumps(priced).any():
                    pending += self._children(priced)
                else:
                    # Some knapsacks need many states and others many nodes, so a round spends on both.
                    states = effort >> (nodes.bit_length() // 2)
                    pending += yield from self._visit(priced, max(EFFORTS[0], states))
            if not pending:
                return

    def _bounded(self, node: Moves | Rounded) -> Priced | None:
        """The node without the moves that are ruled out, or None if it holds no plan within the limit."""
        knapsack, limit = self._knapsack, self._limit
        if isinstance(node, Moves):
            node = knapsack.relaxed(
                knapsack.without_infeasible(node, limit), limit, range(knapsack.system.objectives)
            )
        if node.refutation and knapsack.allowance(node.moves, node.refutation, limit) < 0:
            return None
        priced = knapsack.fixed(node, limit)
        if priced.allowance < 0 or rounding_refutes(*knapsack.rows(priced.moves, limit)):
            return None
        return priced

    def _visit(self, priced: Priced, effort: int) -> Generator[Ints, None, list[Moves]]:
        """Yields the better plans that it finds, and returns the nodes that are left to look at."""
        limit_before = self._limit
        if (yield from self._settled(priced, effort)):
            return []
        if self._limit == limit_before:
            return self._children(priced)
        # Under the lower limit, the bounds may close so many moves that the node need not be split.
        again = self._bounded(priced.moves)
        if again is None:
            return []
        return [again.moves] if len(again.moves) < _MUCH_FEWER * len(priced.moves) else self._children(again)

    def _settled(self, priced: Priced, effort: int) -> Generator[Ints, None, bool]:
        """Try the searches in turn, the quickest first. Returns whether one of them ran to its end."""
        knapsack, limit_before = self._knapsack, self._limit
        free = _free_transfers(priced)
        if free.sum() >= FEWEST_FREE:
            priced = self._centred(priced, free)
            if not free.all():
                # Free transfers would use up the effort before any sale is tried.
                yield from self._by_states(priced.only(~_free_transfers(priced)), EFFORTS[0])
        if (yield from self._by_states(priced, EFFORTS[0])):
            return True
        current = priced if self._limit == limit_before else self._bounded(priced.moves)
        if current is None:
            return True
        width = effort if self._beam_gave_up else WIDEST_BEAM
        if beam := knapsack.beam_search(current, self._limit, self._check, width):
            if (yield from self._searched(current, beam)):
                return True
            self._beam_gave_up = True
        return effort > EFFORTS[0] and (yield from self._by_states(priced, effort))

    def _by_states(self, priced: Priced, effort: int) -> Generator[Ints, None, bool]:
        return self._searched(priced, self._knapsack.search(priced, self._limit, self._check, effort))

    def _searched(self, priced: Priced, search: StateDP | BeamSearch) -> Generator[Ints, None, bool]:
        """Returns whether the search ran to its end."""
        before = self._limit
        for made in search.improvements():
            self._limit = before - search.gained
            yield priced.moves.owners(made)
        return not search.gave_up

    def _centred(self, priced: Priced, free: Bools) -> Priced:
        """Start from where the large free transfers leave the small ones half of their range each way.

        The search tries small ones first, and has by far the most sums in the middle of their range.
        """
        knapsack = self._knapsack
        matrix, room = knapsack.rows(priced.moves, self._limit)
        rows = binding(matrix, room)
        matrix, forms = as_floats(matrix[rows]), as_floats(knapsack.system.forms[rows])
        row_sizes = np.abs(matrix).max(axis=1, initial=1)
        transfers = np.flatnonzero(free)
        effects = matrix[:, transfers].T / row_sizes
        # What it takes to reach the relaxation's optimum, while each undecided transfer counts as half made.
        missing = forms @ priced.origin.leftover / row_sizes - effects.sum(axis=0) / 2
        made = np.zeros(len(transfers), dtype=np.bool_)
        for place in np.argsort(-np.abs(effects).sum(axis=1), kind="stable").tolist():
            made[place] = effects[place] @ missing > 0
            missing -= effects[place] * (0.5 if made[place] else -0.5)
        centred = knapsack.priced(priced.moves.moved(transfers[made]), priced.origin, self._limit)
        # Rounding noise in the penalties would upset the order by size, and a lower penalty is still true.
        return replace(centred, penalties=np.where(_free_transfers(centred), 0, centred.penalties))

    def _shares(self, moves: Moves) -> Floats:
        """For each move, the largest share that it has of all the moves' effect on one row."""
        matrix, room = self._knapsack.rows(moves, self._limit)
        sizes = np.abs(matrix[binding(matrix, room)]).astype(np.float64)
        shares: Floats = (sizes / np.maximum(sizes.sum(axis=1, keepdims=True), 1)).max(axis=0, initial=0)
        return shares

    def _lumps(self, priced: Priced) -> Bools:
        """The moves that the relaxation split although they are too large for the others to make up for."""
        return np.isin(priced.moves.items, priced.origin.split) & (self._shares(priced.moves) > _LUMPY_SHARE)

    def _children(self, priced: Priced) -> list[Moves]:
        """The plans with and without one move. The last is looked at first."""
        moves = priced.moves
        split = np.isin(moves.items, priced.origin.split)
        move = self._move_to_branch_on(priced, split)
        made = moves.moved(np.array([move])).only(moves.items != moves.items[move])
        closed = moves.only(np.arange(len(moves)) != move)
        return [made, closed] if split[move] else [closed, made]

    def _move_to_branch_on(self, priced: Priced, split: Bools) -> int:
        """Large moves that the relaxation split come first, and then those that spoil a common divisor."""
        shares = self._shares(priced.moves)
        lumpy = self._lumps(priced)
        free = _free_transfers(priced)
        matrix, _ = self._knapsack.rows(priced.moves, self._limit)
        spoiling = _spoiling_a_divisor(matrix, free) if free.sum() >= FEWEST_FREE else np.zeros_like(free)
        for candidates in (lumpy, split & spoiling):
            if candidates.any():
                return int(np.where(candidates, shares, -1).argmax())
        if spoiling.any():
            return int(np.flatnonzero(spoiling)[priced.penalties[spoiling].argmin()])
        if split.any():
            return int(np.where(split, shares, -1).argmax())
        return int(shares.argmax())


def _free_transfers(priced: Priced) -> Bools:
    """The moves between the agents that the surrogate row cannot tell from staying."""
    form, changes = priced.origin.surrogate.form, priced.moves.changes
    size_of_terms = form.sizes @ np.abs(changes).astype(np.float64)
    negligible = np.abs(form @ changes) <= _NOISE * size_of_terms
    free: Bools = negligible & priced.moves.transfers
    return free


def _spoiling_a_divisor(matrix: Wholes, typical: Bools) -> Bools:
    """The columns that spoil a divisor of most typical ones, such as 12,345 among round thousands.

    Once they are decided, `rounding_refutes` can use that divisor.
    """
    sample = matrix[:, typical]
    # The median divisor of three neighbours is not upset by a few odd columns.
    of_two = np.gcd(sample, np.roll(sample, 1, axis=1))
    of_three = np.gcd(of_two, np.roll(sample, 2, axis=1))
    common = np.sort(of_three, axis=1)[:, sample.shape[1] // 2, None]
    spoiling: Bools = (np.gcd(matrix, common) != common).any(axis=0)
    return spoiling
