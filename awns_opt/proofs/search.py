"""Finding the steps that refute a case. It takes nothing from the solve but the claim."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from awns_opt.core.nash import root
from awns_opt.proofs import checker
from awns_opt.proofs.checker import Meter, Model, Node, evaluate, read_multipliers, read_step
from awns_opt.proofs.multipliers import HALTING, NodeRelaxation, RelaxedOptimum, numbered_constraints
from awns_opt.proofs.numpy_rules import SALES_ENTRY, NumpyRules
from awns_opt.solvers import Clock

WrittenStep = list[Any]  # as the file has it, such as ["cut", 3]

FEWEST_TO_COUNT = 12  # with fewer moves, a `count` step is not worth its two relaxations
_FIRST_EFFORT = 100_000  # the work that one exhaustion may take, until that proves too little
_GROWTH = 8
_EXHAUSTIONS_PER_ATTEMPT = 4
_WORK_PER_OPEN_PLACE = 2_000
_WORK_OF_A_RELAXATION = 8_000
_WORK_PER_MOVE = 5
_WORTH_A_STEP = 0.9  # the largest share of the moves that a `bound` step may leave
_FLAT = 1e-9


class TooLargeError(Exception):
    """No proof was found within the checker's limits."""


class CounterexampleError(Exception):
    """A plan lies in the case, so the claim is false."""


class TakenStep(NamedTuple):
    step: WrittenStep
    left: list[Node]


class SearchMeter(Meter):
    """It watches the clock too, and has a limit of its own."""

    def __init__(self, clock: Clock, most_work: int) -> None:
        super().__init__()
        self._clock = clock
        self._most_work = most_work

    def spend(self, numbers: int, held: int = 0) -> None:
        self._clock.check()
        self.work += numbers + checker.WORK_PER_CALL
        if self.work > self._most_work or held > checker.MOST_HELD:
            raise TooLargeError(f"none was found within the limit of {self._most_work:,} operations")

    @contextmanager
    def giving_up_after(self, work: int) -> Iterator[None]:
        """The block is left when it has taken that much."""
        outer_limit = self._most_work
        self._most_work = min(outer_limit, self.work + work)
        try:
            yield
        except TooLargeError:
            pass
        finally:
            self._most_work = outer_limit
        self.spend(0)  # raises if the outer limit is passed too


class StepFinder:
    """It takes each step with the checker's own code, and counts the failed ones as work too.

    The *objective* of a case is the number of its last constraint, which says "better than the claim".
    """

    def __init__(self, model: Model, clock: Clock, most_work: int) -> None:
        self._line = model.line
        self._clock = clock
        self._meter = SearchMeter(clock, most_work)
        self._rules = NumpyRules(model, self._meter)
        self._effort = _FIRST_EFFORT
        self._last_refuted: tuple[Node, list[WrittenStep]] | None = None

    def steps_for(self, case: Node, claimed_cut: int, standings: tuple[int, int]) -> list[WrittenStep]:
        """The cut and the standings of the claimed plan only say where to start."""
        opening = []
        if case.min_product:
            step, (case,) = self._tangent_at(case, *standings)
            opening.append(step)
        nearest_cut = min(max(claimed_cut, case.cuts[0]), case.cuts[-1])
        steps = self._as_before(case) or self._cut_by_cut(case, nearest_cut)
        self._last_refuted = case, steps
        return opening + steps

    def _as_before(self, case: Node) -> list[WrittenStep] | None:
        """The bounds that refuted the case before often refute the next of its region too."""
        if self._last_refuted is None:
            return None
        earlier, earlier_steps = self._last_refuted
        if earlier.side is not case.side or any(kind != "bound" for kind, *_ in earlier_steps):
            return None
        number_of = {each.form: number for number, each in enumerate(numbered_constraints(case))}
        if any(each.form not in number_of for each in numbered_constraints(earlier)):
            return None
        steps = []
        for _, (halting, *others) in earlier_steps:
            multipliers = [halting] + [0] * len(case.constraints)
            for multiplier, constraint in zip(others, earlier.constraints, strict=True):
                multipliers[number_of[constraint.form]] += multiplier
            step, left = self._take(case, "bound", multipliers)
            steps.append(step)
            if not left:
                return steps
            (case,) = left
        return None

    def _cut_by_cut(self, case: Node, cut: int) -> list[WrittenStep]:
        """Bound all cuts with the multipliers of one. If that cut survives, refute it on its own."""
        steps = []
        objective = case.constraint_count - 1
        left = [case]
        while left:
            (node,) = left
            relaxation = NodeRelaxation(self._rules, node, cut)
            optimum = relaxation.optimum(objective, self._clock.remaining)
            if tangent := self._tangent_for(relaxation, optimum):
                step, left = tangent
                steps.append(step)
                continue
            bound, left = self._take(node, "bound", optimum.multipliers)
            if not left or len(left[0].cuts) < len(node.cuts):
                steps.append(bound)
            if left and cut in left[0].cuts:
                here, left = self._rules.cut_and_bound(left[0], cut, read_multipliers(optimum.multipliers))
                steps.append(["cut", cut])
                steps.append(["bound", optimum.multipliers])
                steps += self._at_one_cut(here, left, objective)
            if left:
                cuts = left[0].cuts
                cut = cuts[len(cuts) // 2]
        return steps

    def _at_one_cut(self, here: list[Node], waiting: list[Node], objective: int) -> list[WrittenStep]:
        """Refute the node `here`, if there is one. The `waiting` nodes are below it on the stack."""
        steps: list[WrittenStep] = []
        while here:
            taken, _ = self._tightening(self._relaxation(here[0]), objective)
            if taken is None:
                return steps + self._with_growing_effort(here[0], waiting, objective)
            step, here = taken
            steps.append(step)
        return steps

    def _with_growing_effort(self, node: Node, waiting: list[Node], objective: int) -> list[WrittenStep]:
        """Some nodes need many states and others many branches, so both grow from attempt to attempt."""
        while True:
            work = _EXHAUSTIONS_PER_ATTEMPT * self._effort + _WORK_PER_OPEN_PLACE * len(node.open_fates)
            with self._meter.giving_up_after(work):
                return self._branching(node, waiting, objective)
            self._effort *= _GROWTH

    def _branching(self, node: Node, waiting: list[Node], objective: int) -> list[WrittenStep]:
        steps = []
        stack = [*waiting, node]
        while len(stack) > len(waiting):
            relaxation = self._relaxation(stack.pop())
            taken, optima = self._tightening(relaxation, objective)
            step, left = (
                taken
                or self._branch_on_count(relaxation, optima[0], objective)
                or self._exhaustion(relaxation, optima)
                or self._branch_on_item(relaxation, optima[0])
            )
            steps.append(step)
            stack.extend(reversed(left))
            self._meter.charge_stack(stack)
        return steps

    def _relaxation(self, node: Node) -> NodeRelaxation:
        (cut,) = node.cuts
        return NodeRelaxation(self._rules, node, cut)

    def _optimum(self, relaxation: NodeRelaxation, objective: int) -> RelaxedOptimum:
        self._meter.spend(_WORK_OF_A_RELAXATION + _WORK_PER_MOVE * len(relaxation.places))
        return relaxation.optimum(objective, self._clock.remaining)

    def _take(self, node: Node, kind: str, *arguments: Any) -> TakenStep:
        step = [kind, *arguments]
        return TakenStep(step, self._rules.take(node, read_step(step)))

    def _tightening(
        self, relaxation: NodeRelaxation, objective: int
    ) -> tuple[TakenStep | None, list[RelaxedOptimum]]:
        """A step that leaves at most one node, and a smaller one; or else the optima that were tried."""
        node = relaxation.node
        if not node.open_fates:
            return self._on_one_plan(relaxation), []
        optima = []
        others = [each for each in reversed(relaxation.breakable) if each != objective]
        for constraint in [objective, *others]:
            optimum = self._optimum(relaxation, constraint)
            optima.append(optimum)
            if tangent := self._tangent_for(relaxation, optimum):
                return tangent, []
            closes_few = optimum.fitting_moves > _WORTH_A_STEP * len(relaxation.places)
            if closes_few and len(relaxation.twins) == 0:
                continue
            bound = self._take(node, "bound", optimum.multipliers)
            if not bound.left or _open_moves(bound.left[0]) <= _WORTH_A_STEP * _open_moves(node):
                return bound, []
        return self._by_one_constraint(relaxation), optima

    def _by_one_constraint(self, relaxation: NodeRelaxation) -> TakenStep | None:
        """A `bound` that closes a fate, or a `round` that says something new."""
        node = relaxation.node
        for constraint in relaxation.breakable:
            multipliers = relaxation.alone(constraint)
            slack = self._rules.slack(node, read_multipliers(multipliers))
            uses = [use for its_uses in slack.uses for use in its_uses]
            if slack.room < max(uses):
                return self._take(node, "bound", multipliers)
            divisor = math.gcd(*uses) or 1
            if slack.room % divisor != 0:
                rounding = self._take(node, "round", multipliers)
                if _adds_something(rounding, node):
                    return rounding
        return None

    def _on_one_plan(self, relaxation: NodeRelaxation) -> TakenStep:
        """For a node in which every fate is settled."""
        node = relaxation.node
        for constraint in range(node.constraint_count):
            multipliers = relaxation.alone(constraint)
            if self._rules.slack(node, read_multipliers(multipliers)).room < 0:
                return self._take(node, "bound", multipliers)
        standing1 = evaluate(node.side.standing1, node.settled)
        standing2 = evaluate(node.side.standing2, node.settled)
        return self._exclude(node, standing1, standing2)

    def _exclude(self, node: Node, standing1: int, standing2: int) -> TakenStep:
        """For a plan that meets all constraints. Only its Nash welfare can still keep it out of the node."""
        if standing1**self._line.power1 * standing2**self._line.power2 >= node.min_product:
            raise CounterexampleError
        return self._tangent_at(node, standing1, standing2)

    def _tangent_at(self, node: Node, standing1: int, standing2: int) -> TakenStep:
        """The strongest `tangent` step that is parallel to the curve of equal products at this point."""
        p = self._line.power1
        q = self._line.power2
        divisor = math.gcd(p * standing2, q * standing1)
        slope1 = p * standing2 // divisor
        slope2 = q * standing1 // divisor
        # The checker's inequality, solved for limit^(p + q).
        denominator = (p + q) ** (p + q) * slope1**p * slope2**q
        largest_power = (node.min_product * denominator - 1) // (p**p * q**q)
        return self._take(node, "tangent", slope1, slope2, root(largest_power, p + q))

    def _tangent_for(self, relaxation: NodeRelaxation, optimum: RelaxedOptimum) -> TakenStep | None:
        """One that excludes the relaxation's optimum, if that lies clearly below the curve."""
        node = relaxation.node
        if not node.min_product or optimum.relative_room < 0:
            return None
        sums = np.array([*relaxation.base_sums, 1]) + relaxation.changes @ optimum.shares
        standing1, standing2 = (
            max(1, math.ceil(np.array([*form, 0], dtype=float) @ sums))
            for form in (node.side.standing1, node.side.standing2)
        )
        p = self._line.power1
        q = self._line.power2
        logarithm = p * math.log(standing1) + q * math.log(standing2)
        if logarithm > math.log(node.min_product) - _FLAT * (p + q):
            return None
        tangent = self._tangent_at(node, standing1, standing2)
        return tangent if _adds_something(tangent, node) else None

    def _branch_on_count(
        self, relaxation: NodeRelaxation, optimum: RelaxedOptimum, objective: int
    ) -> TakenStep | None:
        """A branch on the number of sales, if the relaxation sells a part and one branch closes at once."""
        sales = relaxation.base_sums.sales + float(relaxation.changes[SALES_ENTRY] @ optimum.shares)
        if len(relaxation.places) < FEWEST_TO_COUNT or abs(sales - round(sales)) < 1e-6:
            return None
        branch = self._take(relaxation.node, "count", math.floor(sales))
        for part in branch.left:
            if self._optimum(self._relaxation(part), objective).relative_room < 0:
                return branch
        return None

    def _exhaustion(self, relaxation: NodeRelaxation, optima: list[RelaxedOptimum]) -> TakenStep | None:
        """None if it takes more than the present effort."""
        node = relaxation.node
        tightest = relaxation.tightest(optima)
        with self._meter.giving_up_after(self._effort):
            # Rounding may hide a breakable constraint, so a survivor is tried against all of them.
            for constraints in (relaxation.breakable, range(node.constraint_count)):
                combinations = [*map(relaxation.alone, constraints), tightest]
                survivors = self._rules.survivors(node, [*map(read_multipliers, combinations)])
                if not survivors:
                    return TakenStep(["exhaust", combinations], [])
            return self._exclude(node, *_standings_of(node, survivors[0]))
        return None

    def _branch_on_item(self, relaxation: NodeRelaxation, optimum: RelaxedOptimum) -> TakenStep:
        """A branch on the largest move that the relaxation makes in part, or else on the largest."""
        sizes = np.abs(relaxation.matrix[relaxation.breakable or [HALTING]])
        totals = np.maximum(sizes.sum(axis=1, keepdims=True), 1e-300)
        relative_sizes = (sizes / totals).max(axis=0)  # at most 1
        is_partial = np.abs(optimum.shares - 0.5) < 0.5 - 1e-9
        move = int(np.where(is_partial, relative_sizes + 1, relative_sizes).argmax())
        return self._take(relaxation.node, "item", int(relaxation.places[move]), int(relaxation.fates[move]))


def _open_moves(node: Node) -> int:
    return sum(len(fates) - 1 for fates in node.open_fates.values())


def _adds_something(taken: TakenStep, node: Node) -> bool:
    """Whether the constraint that a step added to this node is new."""
    (tightened,) = taken.left
    return tightened.constraints[-1] not in numbered_constraints(node)


def _standings_of(node: Node, rooms: tuple[int, ...]) -> tuple[int, int]:
    """Of a plan that leaves these rooms in the node's constraints.

    A node's first two constraints are -standing / divisor <= limit, one for each agent.
    """
    _halting_room, room1, room2, *_ = rooms
    least1, least2, *_ = node.constraints
    standing1 = (room1 - least1.limit) * math.gcd(*node.side.standing1)
    standing2 = (room2 - least2.limit) * math.gcd(*node.side.standing2)
    return standing1, standing2
