"""The checker's steps over the whole line, in NumPy. They give the same nodes and count the same work."""

from operator import add
from typing import Any

import numpy as np

from awns_opt.proofs.checker import FATES, SOLD, Node, Problem, Steps, dot
from awns_opt.solvers import Bools, Floats, Ints

_EXACT_BELOW = 2.0**52
_ERROR_PER_PLACE = 2.0**-50
_LARGEST_FLOAT = 1 << 900


class QuickSteps(Steps):
    """Whatever floating point leaves in doubt goes to the checker's own code."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        count = len(self.dispute.line)
        self._table = np.zeros((8, len(FATES), count), dtype=np.int64)
        self._table[range(6), np.repeat(FATES, 2)] = self.dispute.gains
        self._table[6, SOLD] = 1
        self._floats = self._table.reshape(8, -1).astype(np.float64)
        self._largest = self._floats.sum(axis=1) + np.abs(np.array(self.dispute.start, dtype=np.float64))
        self._for_sale = np.array(self.dispute.for_sale, dtype=np.bool_)
        self._limits: tuple[dict[int, int], Floats] = {}, np.full(count + 1, float(self.dispute.no_limit))

    def gains(self, fates: Ints, places: Ints) -> Ints:
        """What each of these fates at its place adds to the eight sums."""
        return self._table.reshape(8, -1).take(fates * len(self._for_sale) + places, axis=1)

    def open_fates(self, node: Node, cut: int) -> tuple[Ints, Bools]:
        """The places, and for each fate whether each place may have it."""
        if node.places is not None:
            allowed = [[fate in fates for fates in node.places.values()] for fate in FATES]
            return np.array([*node.places], dtype=np.int64), np.array(allowed, dtype=np.bool_)
        places = np.arange(len(self._for_sale))
        sale = self._for_sale & (places != node.pivots.get(cut, -1))
        return places, np.array([sale, (places < cut) | self.is_free, (places >= cut) | self.is_free])

    def bound(self, node: Node, multipliers: Any) -> list[Node]:
        if node.places is not None or not (summed := self._summed(node, multipliers)):
            return super().bound(node, multipliers)
        (sold, first, second), constant, error = summed
        sale = np.where(self._for_sale, sold, np.inf)
        before, after = np.minimum(first, sale), np.minimum(second, sale)
        after = np.minimum(before, after) if self.is_free else after
        cuts = (
            np.arange(node.cuts[0], node.cuts[-1] + 1)
            if isinstance(node.cuts, range)
            else np.array(node.cuts)
        )
        least = np.cumsum(np.append(constant + after.sum(), before - after))[cuts]
        rooms = float(multipliers[0]) * self._limits_of(node)[cuts] - least
        if (np.abs(rooms) < error).any():
            return super().bound(node, multipliers)
        self.spend(20 * len(sale))
        left = cuts[rooms >= 0].tolist()
        return [node._replace(cuts=left)] if left else []

    def cut_and_bound(self, node: Node, cut: int, multipliers: list[int]) -> tuple[list[Node], list[Node]]:
        """What the two steps leave of this cut, and the node of the other cuts."""
        if not (summed := self._summed(node, multipliers)):
            here, *others = self.cut(node, cut)
            return self.bound(here, multipliers), others
        (added, constant, error), (places, allowed) = summed, self.open_fates(node, cut)
        self.spend(42 * len(places), 4 * len(places))
        added = np.where(allowed, added, np.inf)
        best = added.min(axis=0)
        room = float(multipliers[0] * self.limit(node, cut)) - constant - best.sum()
        allowed = added - best <= max(room, 0) + error
        decided = allowed.sum(axis=0) == 1
        sums = self.gains(allowed.argmax(axis=0)[decided], places[decided]).sum(axis=1).tolist()
        choices = zip(places[~decided].tolist(), allowed.T[~decided].tolist(), strict=True)
        here = node._replace(
            cuts=[cut],
            places={at: [fate for fate in FATES if can[fate]] for at, can in choices},
            sums=[*map(add, self.dispute.start, sums)],
        )
        rest = [each for each in node.cuts if each != cut]
        return self.bound(here, multipliers), [node._replace(cuts=rest)] if rest else []

    def _summed(self, node: Node, multipliers: list[int]) -> tuple[Floats, float, float] | None:
        """What each fate adds to the weighted sum, its constant, and more than any error in their sums."""
        row, _ = self.weighted(node, multipliers, [])
        if max(*map(abs, row), multipliers[0] * self.dispute.no_limit) > _LARGEST_FLOAT:
            return None
        weights = np.array(row, dtype=np.float64)
        size = 4 * float(np.abs(weights) @ self._largest) + float(multipliers[0] * self.dispute.no_limit)
        error = size * _ERROR_PER_PLACE * (len(self._for_sale) + 8) if size >= _EXACT_BELOW else 0.0
        return (weights @ self._floats).reshape(len(FATES), -1), float(dot(row, self.dispute.start)), error

    def _limits_of(self, node: Node) -> Floats:
        if self._limits[0] is not node.pivots:
            limits = np.full(len(self._for_sale) + 1, float(self.dispute.no_limit))
            limits[[*node.pivots]] = (
                np.array([*map(self.dispute.swings.__getitem__, node.pivots.values())]) - 1
            )
            self._limits = node.pivots, limits
        return self._limits[1]
