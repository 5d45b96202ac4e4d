"""The one kind of question that a search puts to a back end."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Protocol

from awns_opt.core.errors import SolverError
from awns_opt.core.numbers import Exact
from awns_opt.solvers.base.line import Candidate, Line
from awns_opt.solvers.base.record import Record
from awns_opt.solvers.base.rows import (
    ALL_SIDES,
    DIFFERENCE,
    UNEQUAL_SIDES,
    Piece,
    Row,
    Sides,
    conditions_of,
    staying_on,
)


@dataclass(frozen=True)
class Question:
    """Among the plans of the family that meet `goal` and `rows`, which has the least left side of `goal`?

    It is about one side, or else its rows are convex and no plan on a side that is left out meets them.
    Either way a back end has only to minimise the largest of `objective` subject to `conditions`.
    The first row is an earlier optimum if `has_pins`, else the budget.
    """

    goal: Row
    rows: Mapping[str, Row]
    sides: Sides = ALL_SIDES
    has_pins: bool = False
    on_floor: Callable[[int], None] | None = None

    @cached_property
    def divisor(self) -> int:
        """The objective is the left side of `goal` over this."""
        return math.gcd(*(weight for piece in self.goal.pieces(self.sides) for weight in piece.weights)) or 1

    @property
    def limit(self) -> int:
        return self.goal.limit // self.divisor

    def value(self, plan: Candidate) -> int:
        return self.goal.value(plan) // self.divisor

    def beating(self, plan: Candidate) -> "Question":
        return replace(self, goal=self.goal.at_most(self.goal.value(plan) - 1))

    def is_met_by(self, plan: Candidate) -> bool:
        return plan.side in self.sides and all(row.holds(plan) for row in (self.goal, *self.rows.values()))

    def objective(self, among: Sides = ALL_SIDES) -> list[Piece]:
        """A back end that looks only at plans on the sides `among` needs fewer pieces."""
        sides = tuple(side for side in self.sides if side in among)
        return [piece.divided(self.divisor) for piece in self.goal.pieces(sides)]

    def conditions(self, among: Sides = ALL_SIDES) -> list[tuple[Piece, ...]]:
        """The pieces of each row, and last those that hold a plan to its side."""
        if len(self.sides) > 1:
            return [conditions_of(row, among) for row in self.rows.values()]
        (side,) = self.sides
        return [*(conditions_of(row, self.sides) for row in self.rows.values()), staying_on(side, among)]

    def named_conditions(self) -> dict[str, Piece]:
        return {
            name if len(pieces) == 1 else f"{name}_{number}": piece
            for name, pieces in zip([*self.rows, "side"], self.conditions(), strict=False)
            for number, piece in enumerate(pieces, 1)
        }

    def objective_range(self, line: Line) -> tuple[int, int]:
        """Between these lies the objective of every plan that meets the goal."""
        pieces = self.objective()
        low = max(min(*piece.weights[:3], 0) for piece in pieces) * line.span
        high = max(max(*piece.weights[:3], 0) * line.span + piece.cost * line.budget for piece in pieces)
        return low, min(high, self.limit)

    def objective_size(self, line: Line) -> int:
        """No term of the objective, and no sum of its terms, is larger."""
        pieces = self.objective()
        return max(
            (abs(each.held1) + abs(each.held2)) * line.span + each.cost * line.budget for each in pieces
        )

    def report_floor(self, floor: int) -> None:
        """Pass on a proved lower bound on the objective."""
        if self.on_floor:
            self.on_floor(floor * self.divisor)


class Oracle(Protocol):
    def ask(self, question: Question) -> Candidate | None:
        """A best plan, or None if there is proved to be none. Plans found on the way go to the record."""


@dataclass
class Inquiry:
    """A search in progress. `pins` hold the plans to the optimum of each criterion settled so far.

    No plan within them lies off `sides`.
    """

    oracle: Oracle
    record: Record
    pins: list[Row] = field(default_factory=list)
    sides: Sides = ALL_SIDES

    def ask(
        self, goal: Row, rows: Sequence[Row] = (), bound_from: Callable[[int], Exact] | None = None
    ) -> Candidate | None:
        """`bound_from` turns a floor under the goal into a bound on the problem's value."""
        task, found = self.record.task, None
        all_rows = {f"cut_{number}": row for number, row in enumerate([*self.pins, *rows], 1)} | task.rows
        sides = tuple(side for side in task.sides if side in self.sides)
        together = all(row.is_convex for row in (goal, *all_rows.values()))
        groups = [sides] if together else [(side,) for side in sides]

        def on_floor(floor: int) -> None:
            if bound_from and not self.record.settled:
                self.record.tighten(bound_from(min(floor, goal.limit + 1)))

        for group in groups:
            self.record.clock.check()
            # A floor on one side says nothing while other sides are still to come.
            listener = on_floor if group is groups[-1] else None
            question = Question(goal, all_rows, group, bool(self.pins or rows), listener)
            if answer := self.oracle.ask(question):
                if not question.is_met_by(answer):
                    raise SolverError("the solver returned a plan that breaks a constraint of its model")
                found, goal = answer, goal.at_most(goal.value(answer) - 1)
        on_floor(goal.limit + 1)
        return found

    def least_d(self, bound_from: Callable[[int], Exact]) -> int | None:
        """Minimise d. None means that no plan qualifies."""
        best = self.record.best
        if best is None or best.d > 0:
            goal = DIFFERENCE.at_most(best.d - 1 if best else 2 * self.record.task.line.span)
            best = self.ask(goal, bound_from=lambda floor: bound_from(max(floor, 0))) or best
        if best and best.d:
            self.sides = UNEQUAL_SIDES
        return best.d if best else None
