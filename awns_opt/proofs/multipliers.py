"""Finding multipliers from a node's linear relaxation. The checker alone decides what they prove.

Constraints are numbered as a step lists their multipliers: the halting constraint, then the others.
"""

import math
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from awns_opt.proofs.checker import AGENT1, AGENT2, FATES, Constraint, Node, evaluate
from awns_opt.proofs.numpy_rules import NumpyRules, as_sums, as_vector
from awns_opt.solvers import Floats, relaxation

HALTING = 0

_FLOAT_BITS = 100
_CLOSE = 1e-12
_LARGEST_DENOMINATOR = 10**6


def numbered_constraints(node: Node) -> list[Constraint]:
    """The halting constraint has the limit 0 here, since its true limit depends on the cut."""
    return [Constraint(node.halting.form, 0), *node.constraints]


class RelaxedOptimum(NamedTuple):
    multipliers: list[int]
    shares: Floats  # how much of each move it makes, from 0 to 1
    relative_room: float  # the combination's room, as a share of all that moves can change it by
    fitting_moves: int  # about how many moves a `bound` step with these multipliers leaves open


class NodeRelaxation:
    """A node at one cut in floating point, as a base plan and *moves* that may be made in part.

    The base plan sells nothing that is open. A move gives one place another of its open fates. Two moves
    at one place exclude each other, and are called *twins*.
    """

    def __init__(self, rules: NumpyRules, node: Node, cut: int) -> None:
        self.node = node
        places, allowed = rules.allowed_fates(node, cut)
        base_fates = np.where(allowed[AGENT2], AGENT2, AGENT1)
        base_additions = rules.additions(base_fates, places)
        settled = node.settled if node.cut_is_chosen else rules.line.start
        self.base_sums = settled + as_sums(base_additions.sum(axis=1))

        # For each move: its place, its fate, and a column with its change to the sums.
        is_move = allowed & (np.array(FATES)[:, None] != base_fates)
        indices, self.fates = np.divmod(np.flatnonzero(is_move.T), len(FATES))
        self.places = places[indices]
        changes = rules.additions(self.fates, self.places) - base_additions.take(indices, axis=1)
        self.changes = changes.astype(np.float64)
        self.twins = np.flatnonzero(np.diff(indices) == 0)  # the first move of each pair

        # For each constraint: what each move adds to it, and the room that the base plan leaves.
        constraints = numbered_constraints(node)
        rooms = [each.limit - evaluate(each.form, self.base_sums) for each in constraints]
        rooms[HALTING] += node.halting.limit(rules.line, cut)
        vectors = [as_vector(each) for each in constraints]
        self._scales = [_scale_for_floats(vector) for vector in vectors]
        scaled = [[n / scale for n in vector] for vector, scale in zip(vectors, self._scales, strict=True)]
        self.matrix: Floats = np.array(scaled) @ self.changes
        self._rooms = np.array([room / scale for room, scale in zip(rooms, self._scales, strict=True)])

    @cached_property
    def breakable(self) -> list[int]:
        """The constraints that some choice of moves may break."""
        most = -self._least(-self.matrix)
        tolerance = _CLOSE * np.abs(self.matrix).sum(axis=1)
        constraints: list[int] = np.flatnonzero(most + tolerance > self._rooms).tolist()
        return constraints

    def alone(self, constraint: int) -> list[int]:
        """The multipliers that take just this constraint."""
        multipliers = [0] * len(self._rooms)
        multipliers[constraint] = 1
        return multipliers

    def optimum(self, objective: int, seconds: float) -> RelaxedOptimum:
        """Minimise the form of one constraint under the others. Its multipliers leave the least room."""
        constraints = [objective, *(each for each in self.breakable if each != objective)]
        matrix = self.matrix[constraints]
        helpful = np.flatnonzero(matrix.min(axis=0, initial=0) < 0)
        twins = np.flatnonzero(np.diff(self.places[helpful]) == 0)
        found = relaxation(matrix.take(helpful, axis=1), self._rooms[constraints], twins, seconds)
        shares = np.zeros(len(self.places))
        shares[helpful] = found.shares
        multipliers = np.zeros(len(self._rooms))
        multipliers[constraints] = found.multipliers
        if found.violated:
            # If the other constraints contradict each other, the objective is better left out.
            without = multipliers.copy()
            without[objective] = 0
            if self._relative_room(without) < 0:
                multipliers = without

        combined = multipliers @ self.matrix
        room = multipliers @ self._rooms - self._least(combined)
        fitting_moves = int((np.abs(combined) <= room).sum())
        return RelaxedOptimum(
            self._whole(multipliers), shares, self._relative_room(multipliers), fitting_moves
        )

    def tightest(self, optima: list[RelaxedOptimum]) -> list[int]:
        """Of these and of the single constraints, the multipliers that leave the least room."""
        candidates = [(optimum.relative_room, optimum.multipliers) for optimum in optima]
        for constraint in self.breakable:
            multipliers = self.alone(constraint)
            candidates.append((self._relative_room(np.array(multipliers, dtype=float)), multipliers))
        _, multipliers = min(candidates)
        return multipliers

    def _least(self, matrix: Floats) -> Floats:
        """The least that moves can add to each of these forms. Of twins, only the better one counts."""
        gains = np.minimum(matrix, 0)
        worse_twins = np.maximum(gains[..., self.twins], gains[..., self.twins + 1])
        least: Floats = gains.sum(axis=-1) - worse_twins.sum(axis=-1)
        return least

    def _relative_room(self, multipliers: Floats) -> float:
        combined = multipliers @ self.matrix
        room = float(multipliers @ self._rooms - self._least(combined))
        size = float(np.abs(combined).sum()) + abs(room)
        return room / (size or 1)

    def _whole(self, multipliers: Floats) -> list[int]:
        """A relaxation's multipliers are fractions, and where a bound is tight only the true ones will do."""
        sizes = np.abs(self.matrix).max(axis=1, initial=0) + _CLOSE * np.abs(self._rooms)
        effects = multipliers * sizes
        multipliers = np.where(effects >= _CLOSE * effects.max(), multipliers, 0)
        smallest = multipliers.min(where=multipliers > 0, initial=np.inf)
        relative = (multipliers / smallest).tolist()
        ratios = [_simplest(each) / scale for each, scale in zip(relative, self._scales, strict=True)]
        denominator = math.lcm(*(ratio.denominator for ratio in ratios))
        return [int(ratio * denominator) for ratio in ratios]


def _scale_for_floats(vector: list[int]) -> int:
    """A power of two to divide by, so that products of these numbers do not overflow."""
    bits = max(map(abs, vector)).bit_length()
    return 1 << max(0, bits - _FLOAT_BITS)


def _simplest(number: float) -> Fraction:
    """A fraction with a small denominator, if the number is one but for rounding."""
    exact = Fraction(number)
    near = exact.limit_denominator(_LARGEST_DENOMINATOR) if number else exact
    return near if abs(near - exact) <= _CLOSE * number else exact
