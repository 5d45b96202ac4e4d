"""Finding the steps that refute a case. It takes nothing from the solve but the claim."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from awns_opt.core.nash import root
from awns_opt.proofs import checker
from awns_opt.proofs.checker import Node, Problem, dot
from awns_opt.proofs.quick import QuickSteps
from awns_opt.proofs.relaxed import Bound, Moves
from awns_opt.solvers import Clock

Step = list[Any]
Move = tuple[Step, list[Node]]

FEWEST_TO_COUNT = 12
_FIRST_EFFORT = 100_000
_GROWTH = 8
_EXHAUSTIONS_PER_ATTEMPT = 4
_WORK_OF_A_RELAXATION = 8_000
_WORTH_A_STEP = 0.9
_FLAT = 1e-9


class TooLargeError(Exception):
    """No proof was found within the checker's limits."""


class CounterexampleError(Exception):
    """A plan lies in the case, so the claim is false."""


class Search(QuickSteps):
    """It takes each step with the checker's own code, and counts the failed ones as work too."""

    def __init__(self, problem: Problem, clock: Clock, most_work: int) -> None:
        super().__init__(problem)
        self._clock, self._most_work = clock, most_work
        self._effort = _FIRST_EFFORT
        self._earlier: tuple[Node, list[Step]] | None = None

    def spend(self, numbers: int, held: int = 0) -> None:
        self._clock.check()
        self.work += numbers + 100
        if self.work > self._most_work or held > checker.MOST_HELD:
            raise TooLargeError(f"none was found within the limit of {self._most_work:,} operations")

    @contextmanager
    def _at_most(self, work: int) -> Iterator[None]:
        """The block is left when it has taken that much."""
        outer, self._most_work = self._most_work, min(self._most_work, self.work + work)
        try:
            yield
        except TooLargeError:
            pass
        finally:
            self._most_work = outer
        self.spend(0)

    def steps_for(self, case: Node, near: int, point: tuple[int, int]) -> list[Step]:
        """`near` is the cut of the claimed plan, and `point` has its standings."""
        start = []
        if case.nash:
            step, (case,) = self._tangent_at(case, *point)
            start.append(step)
        steps = self._as_before(case) or self._cut_by_cut(case, min(max(near, case.cuts[0]), case.cuts[-1]))
        self._earlier = case, steps
        return start + steps

    def _as_before(self, case: Node) -> list[Step] | None:
        """The bounds that refuted the case before often refute the next of its region too."""
        if not self._earlier or self._earlier[0].side is not case.side:
            return None
        (earlier, steps), nodes, again = self._earlier, [case], []
        places = {row[:-1]: place for place, row in enumerate(case.rows)}
        if any(step[0] != "bound" for step in steps) or any(row[:-1] not in places for row in earlier.rows):
            return None
        for _, old in steps:
            new = [old[0]] + [0] * (len(case.rows) - 1)
            for multiplier, row in zip(old[1:], earlier.rows[1:], strict=True):
                new[places[row[:-1]]] += multiplier
            again.append(["bound", new])
            if not (nodes := self.bound(nodes[0], new)):
                return again
        return None

    def _cut_by_cut(self, case: Node, cut: int) -> list[Step]:
        steps: list[Step] = []
        goal, nodes = len(case.rows) - 1, [case]
        while nodes:
            (node,) = nodes
            moves = self._moves(node, cut)
            bound = moves.relaxed(goal, self._clock.remaining)
            if tangent := self._tangent_for(moves, bound):
                step, nodes = tangent
                steps.append(step)
                continue
            nodes = self.bound(node, bound.multipliers)
            if not nodes or len(nodes[0].cuts) < len(node.cuts):
                steps.append(["bound", bound.multipliers])
            if nodes and cut in nodes[0].cuts:
                here, nodes = self.cut_and_bound(nodes[0], cut, bound.multipliers)
                steps += [["cut", cut], ["bound", bound.multipliers], *self._at_one_cut(here, nodes, goal)]
            if nodes:
                cut = nodes[0].cuts[len(nodes[0].cuts) // 2]
        return steps

    def _at_one_cut(self, stack: list[Node], waiting: list[Node], goal: int) -> list[Step]:
        """Some nodes need many states and others many branches, so both grow from attempt to attempt."""
        steps: list[Step] = []
        while stack and (move := self._tightening(self._moves(stack[0]), goal)[0]):
            step, stack = move
            steps.append(step)
        effort = self._effort
        while stack:
            with self._at_most(_EXHAUSTIONS_PER_ATTEMPT * effort + 2000 * len(stack[0].places or ())):
                return steps + self._branching([*waiting, *stack], len(waiting), goal, effort)
            effort = self._effort = effort * _GROWTH
        return steps

    def _branching(self, stack: list[Node], depth: int, goal: int, effort: int) -> list[Step]:
        steps = []
        while len(stack) > depth:
            moves = self._moves(stack.pop())
            move, bounds = self._tightening(moves, goal)
            step, parts = (
                move
                or self._count(moves, bounds[0], goal)
                or self._exhaustion(moves, bounds, effort)
                or self._split(moves, bounds[0])
            )
            steps.append(step)
            stack += parts[::-1]
            self.hold(stack)
        return steps

    def _moves(self, node: Node, cut: int | None = None) -> Moves:
        return Moves(self, node, node.cuts[0] if cut is None else cut)

    def _relaxed(self, moves: Moves, goal: int) -> Bound:
        self.spend(_WORK_OF_A_RELAXATION + 5 * len(moves.places))
        return moves.relaxed(goal, self._clock.remaining)

    def _taken(self, node: Node, kind: str, *given: Any) -> Move:
        return [kind, *given], getattr(self, kind)(node, *given)

    def _tightening(self, moves: Moves, goal: int) -> tuple[Move | None, list[Bound]]:
        """A step that leaves at most one node, and a smaller one; or else the bounds that were tried."""
        node, bounds = moves.node, []
        if not node.places:
            return self._on_one_plan(moves), []
        for row in dict.fromkeys([goal, *reversed(moves.binding)]):
            bounds.append(bound := self._relaxed(moves, row))
            if tangent := self._tangent_for(moves, bound):
                return tangent, []
            if bound.fitting > _WORTH_A_STEP * len(moves.places) and not len(moves.twins):
                continue
            step, left = self._taken(node, "bound", bound.multipliers)
            if not left or _open(left[0]) <= _WORTH_A_STEP * _open(node):
                return (step, left), []
        for row in moves.binding:
            room, uses = self.uses(node, moves.alone(row))
            if room < max(map(max, uses)):
                return self._taken(node, "bound", moves.alone(row)), []
            if room % (math.gcd(*(use for each in uses for use in each)) or 1):
                step, (rounded,) = self._taken(node, "round", moves.alone(row))
                if rounded.rows[-1] not in node.rows:
                    return (step, [rounded]), []
        return None, bounds

    def _on_one_plan(self, moves: Moves) -> Move:
        node = moves.node
        for row in range(len(node.rows)):
            if self.uses(node, moves.alone(row))[0] < 0:
                return self._taken(node, "bound", moves.alone(row))
        return self._cut_off(node, *(dot(each, node.sums) for each in node.side.standings))

    def _cut_off(self, node: Node, first: int, second: int) -> Move:
        """For the standings of a plan that meets all rows."""
        if math.prod(map(pow, (first, second), self.dispute.powers)) >= node.nash:
            raise CounterexampleError
        return self._tangent_at(node, first, second)

    def _tangent_at(self, node: Node, first: int, second: int) -> Move:
        """The strongest row that is parallel to the tangent at this point."""
        (p, q) = self.dispute.powers
        divisor = math.gcd(p * second, q * first)
        one, two = p * second // divisor, q * first // divisor
        reach = (node.nash * one**p * two**q * (p + q) ** (p + q) - 1) // (p**p * q**q)
        return self._taken(node, "tangent", one, two, root(reach, p + q))

    def _tangent_for(self, moves: Moves, bound: Bound) -> Move | None:
        """One that cuts off the relaxation's optimum, if that lies clearly below the curve."""
        node, powers = moves.node, self.dispute.powers
        if not node.nash or bound.room < 0:
            return None
        sums = moves.sums + moves.changes @ bound.shares
        point = [max(1, math.ceil(np.array(each, dtype=float) @ sums)) for each in node.side.standings]
        logarithm = sum(power * math.log(each) for power, each in zip(powers, point, strict=True))
        if logarithm > math.log(node.nash) - _FLAT * sum(powers):
            return None
        step, (tighter,) = self._tangent_at(node, *point)
        return None if tighter.rows[-1] in node.rows else (step, [tighter])

    def _count(self, moves: Moves, bound: Bound, goal: int) -> Move | None:
        """A branch on the number of sales, if the relaxation sells a part and one branch closes at once."""
        sales = moves.sums[6] + float(moves.changes[6] @ bound.shares)
        if len(moves.places) < FEWEST_TO_COUNT or abs(sales - round(sales)) < 1e-6:
            return None
        step, parts = self._taken(moves.node, "count", math.floor(sales))
        return (
            (step, parts) if any(self._relaxed(self._moves(part), goal).room < 0 for part in parts) else None
        )

    def _exhaustion(self, moves: Moves, bounds: list[Bound], effort: int) -> Move | None:
        node, tightest = moves.node, moves.tightest(bounds)
        sums = [*map(moves.alone, moves.binding), tightest]
        with self._at_most(effort):
            if not self.survivors(node, sums):
                return ["exhaust", sums], []
            every = [*map(moves.alone, range(len(node.rows))), tightest]
            if not (survivors := self.survivors(node, every)):
                return ["exhaust", every], []
            # Rows 1 and 2 are the floors of the two standings, each divided by its divisor.
            first, second = (
                (survivors[0][row] + node.rows[row][-1]) * math.gcd(*standing)
                for row, standing in enumerate(node.side.standings, 1)
            )
            return self._cut_off(node, first, second)
        return None

    def _split(self, moves: Moves, bound: Bound) -> Move:
        """A branch on the largest move that the relaxation makes in part, or else on the largest."""
        sizes = np.abs(moves.matrix[moves.binding or [0]])
        shares = (sizes / np.maximum(sizes.sum(axis=1, keepdims=True), 1e-300)).max(axis=0)
        move = int((shares + (np.abs(bound.shares - 0.5) < 0.5 - 1e-9)).argmax())
        return self._taken(moves.node, "item", int(moves.places[move]), int(moves.fates[move]))


def _open(node: Node) -> int:
    return sum(len(fates) - 1 for fates in (node.places or {}).values())
