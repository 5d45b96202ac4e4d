"""A node at one cut in floating point, for choosing steps. The checker alone decides what they prove."""

import math
from fractions import Fraction
from functools import cached_property
from operator import add
from typing import NamedTuple

import numpy as np

from awns_opt.proofs.checker import FIRST, SECOND, Node, dot
from awns_opt.proofs.quick import QuickSteps
from awns_opt.solvers import Floats, relaxation

_FLOAT_BITS = 100
_CLOSE = 1e-12


class Bound(NamedTuple):
    """`room` is what the relaxation leaves in the weighted sum, as a share of all that moves change it.

    `fitting` is about how many moves it leaves open.
    """

    multipliers: list[int]
    shares: Floats
    room: float
    fitting: int


class Moves:
    """The changes of fate from one plan, and what each adds to each row."""

    def __init__(self, steps: QuickSteps, node: Node, cut: int) -> None:
        self.node = node
        places, allowed = steps.open_fates(node, cut)
        base = np.where(allowed[SECOND], SECOND, FIRST)
        index, self.fates = np.divmod(np.flatnonzero((allowed & (np.arange(3)[:, None] != base)).T), 3)
        self.places, kept = places[index], steps.gains(base, places)
        start = steps.dispute.start if node.places is None else node.sums
        self.sums = [*map(add, start, kept.sum(axis=1).tolist())]
        self.changes = (steps.gains(self.fates, self.places) - kept.take(index, axis=1)).astype(np.float64)
        self.twins = np.flatnonzero(np.diff(index) == 0)
        rooms = [-dot(row, self.sums) for row in node.rows]
        rooms[0] += steps.limit(node, cut)
        self.scales = [1 << max(0, max(map(abs, row)).bit_length() - _FLOAT_BITS) for row in node.rows]
        rows = [[weight / scale for weight in row] for row, scale in zip(node.rows, self.scales, strict=True)]
        self.matrix: Floats = np.array(rows) @ self.changes
        self.room = np.array([room / scale for room, scale in zip(rooms, self.scales, strict=True)])

    def least(self, matrix: Floats) -> Floats:
        """Of each row, when every place takes its best fate for that row."""
        gains, twins = np.minimum(matrix, 0), self.twins
        least: Floats = gains.sum(axis=-1) - np.maximum(gains[..., twins], gains[..., twins + 1]).sum(axis=-1)
        return least

    @cached_property
    def binding(self) -> list[int]:
        """The rows that some choice of moves may break."""
        most = -self.least(-self.matrix)
        rows: list[int] = np.flatnonzero(most + _CLOSE * np.abs(self.matrix).sum(axis=1) > self.room).tolist()
        return rows

    def alone(self, row: int) -> list[int]:
        return [int(each == row) for each in range(len(self.room))]

    def relaxed(self, goal: int, seconds: float) -> Bound:
        """The multipliers that leave the least room, given that this row counts."""
        rows = [goal, *(row for row in self.binding if row != goal)]
        helps = np.flatnonzero(self.matrix[rows].min(axis=0, initial=0) < 0)
        twins = np.flatnonzero(np.diff(self.places[helps]) == 0)
        found = relaxation(self.matrix[rows].take(helps, axis=1), self.room[rows], twins, seconds)
        weights, shares = np.zeros(len(self.room)), np.zeros(len(self.places))
        weights[rows], shares[helps] = found.multipliers, found.shares
        if found.violated and self._room(without := weights * (np.arange(len(weights)) != goal)) < 0:
            weights = without
        summed = weights @ self.matrix
        fitting = int((np.abs(summed) <= weights @ self.room - self.least(summed)).sum())
        return Bound(self._whole(weights), shares, self._room(weights), fitting)

    def tightest(self, bounds: list[Bound]) -> list[int]:
        """Of these and of the single rows, the multipliers that leave the least room."""
        singles = [
            (self._room(np.array(self.alone(row), dtype=float)), self.alone(row)) for row in self.binding
        ]
        return min([*((bound.room, bound.multipliers) for bound in bounds), *singles])[1]

    def _room(self, weights: Floats) -> float:
        summed = weights @ self.matrix
        room = float(weights @ self.room - self.least(summed))
        return room / (float(np.abs(summed).sum()) + abs(room) or 1)

    def _whole(self, weights: Floats) -> list[int]:
        """A relaxation's multipliers are fractions, and where a bound is tight only the true ones will do."""
        sizes = weights * (np.abs(self.matrix).max(axis=1, initial=0) + _CLOSE * np.abs(self.room))
        weights = np.where(sizes >= _CLOSE * sizes.max(), weights, 0)
        least = weights.min(where=weights > 0, initial=np.inf)
        ratios = [
            _simplest(each) / scale
            for each, scale in zip((weights / least).tolist(), self.scales, strict=True)
        ]
        factor = math.lcm(*(ratio.denominator for ratio in ratios))
        return [int(ratio * factor) for ratio in ratios]


def _simplest(number: float) -> Fraction:
    exact = Fraction(number)
    near = exact.limit_denominator(10**6) if number else exact
    return near if abs(near - exact) <= _CLOSE * number else exact
