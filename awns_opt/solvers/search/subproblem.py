"""The one kind of question that a search puts to a back end."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Protocol

from awns_opt.core.errors import SolverError
from awns_opt.core.numbers import Exact
from awns_opt.solvers.common.constraints import (
    ALL_SIDES,
    DIFFERENCE,
    UNEQUAL_SIDES,
    LinearConstraint,
    Sides,
    WelfareConstraint,
    conditions_of,
    pieces_of,
    staying_on,
)
from awns_opt.solvers.common.line import Candidate, Line
from awns_opt.solvers.common.search_state import SearchState

MOST_OBJECTIVE = 2 * 10**18
"""Twice this is still below 2^62, which is CP-SAT's limit for a sum."""


@dataclass(frozen=True)
class Subproblem:
    """Among the plans of the family that meet `goal` and `rows`, which has the least left side of `goal`?

    It is about one side, or else its rows are convex and no plan on a side that is left out meets them.
    Either way a back end has only to minimise the largest of `objective` subject to `conditions`.
    The first `pins` rows hold earlier optima, and the budget follows.
    """

    line: Line
    goal: WelfareConstraint
    rows: Mapping[str, WelfareConstraint]
    sides: Sides = ALL_SIDES
    pins: int = 0
    on_floor: Callable[[int], None] | None = None

    @cached_property
    def divisor(self) -> int:
        """The objective is the left side of `goal` over this."""
        return (
            math.gcd(
                *(
                    weight
                    for piece in pieces_of(self.goal, self.sides, self.line.scales)
                    for weight in piece.weights
                )
            )
            or 1
        )

    @property
    def limit(self) -> int:
        return self.goal.limit // self.divisor

    def value(self, plan: Candidate) -> int:
        return self.goal.value(plan) // self.divisor

    def beating(self, plan: Candidate) -> "Subproblem":
        return replace(self, goal=self.goal.at_most(self.goal.value(plan) - 1))

    def is_met_by(self, plan: Candidate) -> bool:
        return plan.side in self.sides and all(row.holds(plan) for row in (self.goal, *self.rows.values()))

    def objective(self, among: Sides = ALL_SIDES) -> list[LinearConstraint]:
        """A back end that looks only at plans on the sides `among` needs fewer pieces."""
        sides = tuple(side for side in self.sides if side in among)
        return [piece.divided(self.divisor) for piece in pieces_of(self.goal, sides, self.line.scales)]

    def conditions(self, among: Sides = ALL_SIDES) -> list[tuple[LinearConstraint, ...]]:
        """The pieces of each row, and last those that hold a plan to its side."""
        scales = self.line.scales
        if len(self.sides) > 1:
            return [conditions_of(row, among, scales) for row in self.rows.values()]
        (side,) = self.sides
        return [
            *(conditions_of(row, self.sides, scales) for row in self.rows.values()),
            staying_on(side, among, scales),
        ]

    def named_conditions(self) -> dict[str, LinearConstraint]:
        return {
            name if len(pieces) == 1 else f"{name}_{number}": piece
            for name, pieces in zip([*self.rows, "side"], self.conditions(), strict=False)
            for number, piece in enumerate(pieces, 1)
        }

    @property
    def objective_range(self) -> tuple[int, int]:
        """Between these lies the objective of every plan that meets the goal."""
        return -self.objective_size, min(self.objective_size, self.limit)

    @cached_property
    def objective_size(self) -> int:
        """No term of the objective, and no sum of its terms, is larger."""
        line = self.line
        most1, most2 = (
            most + max(-start, 0) for most, start in zip(line.max_welfare, line.scales.starts, strict=True)
        )
        return max(
            abs(each.held1) * most1 + abs(each.held2) * most2 + each.cost * line.budget
            for each in self.objective()
        )

    def report_floor(self, floor: int) -> None:
        """Pass on a proved lower bound on the objective."""
        if self.on_floor:
            self.on_floor(floor * self.divisor)


class Backend(Protocol):
    def solve(self, subproblem: Subproblem) -> Candidate | None:
        """A best plan, or None if there is proved to be none. Plans found on the way go to the record."""


@dataclass
class Inquiry:
    """A search in progress. `pins` hold the plans to the optimum of each criterion settled so far.

    No plan within them lies off `sides`.
    """

    backend: Backend
    search_state: SearchState
    pins: list[WelfareConstraint] = field(default_factory=list)
    sides: Sides = ALL_SIDES

    def solve(
        self,
        goal: WelfareConstraint,
        rows: Sequence[WelfareConstraint] = (),
        bound_from: Callable[[int], Exact] | None = None,
    ) -> Candidate | None:
        """`bound_from` turns a floor under the goal into a bound on the problem's value."""
        problem, line, found = self.search_state.problem, self.search_state.problem.line, None
        all_rows = {f"cut_{number}": row for number, row in enumerate([*self.pins, *rows], 1)} | problem.rows
        sides = tuple(side for side in problem.sides if side in self.sides)
        together = all(row.is_convex(line.scales) for row in (goal, *all_rows.values()))
        if together and line.scales.weights != (1, 1):
            # The level piece shares no divisor with the others, which can leave all of them too large.
            together = Subproblem(line, goal, all_rows, sides).objective_size <= MOST_OBJECTIVE
        groups = [sides] if together else [(side,) for side in sides]

        def on_floor(floor: int) -> None:
            if bound_from and not self.search_state.settled:
                self.search_state.tighten(bound_from(min(floor, goal.limit + 1)))

        for group in groups:
            self.search_state.clock.check()
            # A floor on one side says nothing while other sides are still to come.
            listener = on_floor if group is groups[-1] else None
            subproblem = Subproblem(line, goal, all_rows, group, len(self.pins) + len(rows), listener)
            if answer := self.backend.solve(subproblem):
                if not subproblem.is_met_by(answer):
                    raise SolverError("the solver returned a plan that breaks a constraint of its model")
                found, goal = answer, goal.at_most(goal.value(answer) - 1)
        on_floor(goal.limit + 1)
        return found

    def least_d(self, bound_from: Callable[[int], Exact]) -> int | None:
        """Minimise d. None means that no plan qualifies."""
        best, line = self.search_state.best, self.search_state.problem.line
        if best is None or best.d > 0:
            goal = DIFFERENCE.at_most(best.d - 1 if best else line.scales.parts * line.max_standing)
            best = self.solve(goal, bound_from=lambda floor: bound_from(max(floor, 0))) or best
        if best and best.d:
            self.sides = UNEQUAL_SIDES
        return best.d if best else None
