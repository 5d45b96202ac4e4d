"""The one kind of problem that a back end solves, and the `Optimiser` that poses it."""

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
    linear_constraints_of,
    linearised,
    staying_on,
)
from awns_opt.solvers.common.line import Candidate, Line
from awns_opt.solvers.common.search_state import SearchState
from awns_opt.solvers.common.wide import MOST_IN_A_ROW


@dataclass(frozen=True)
class Subproblem:
    """Minimise the left side of `objective`, among the family's plans that meet it and `constraints`.

    Either `sides` is one side, or all the constraints are convex and no plan on another side meets them.
    Both ways, a back end has only to minimise the largest of `linear_objectives` under `linear_constraints`.

    The first `added_count` constraints come from the search, which holds earlier optima with them. The
    problem's own follow, the budget first. `on_lower_bound` hears of each bound that the back end proves.
    """

    line: Line
    objective: WelfareConstraint
    constraints: Mapping[str, WelfareConstraint]
    sides: Sides = ALL_SIDES
    added_count: int = 0
    on_lower_bound: Callable[[int], None] | None = None

    @cached_property
    def divisor(self) -> int:
        """The common divisor of the objective's linear weights. A back end counts in multiples of it."""
        linears = linearised(self.objective, self.sides, self.line.scales)
        return math.gcd(*(weight for linear in linears for weight in linear.weights)) or 1

    @property
    def limit(self) -> int:
        """The largest `value` that is allowed."""
        return self.objective.limit // self.divisor

    def value(self, plan: Candidate) -> int:
        """The plan's objective, in multiples of `divisor`."""
        return self.objective.value(plan) // self.divisor

    def up_to(self, limit: int) -> "Subproblem":
        """The same subproblem with another `limit`."""
        return replace(self, objective=self.objective.at_most(limit * self.divisor))

    def beating(self, plan: Candidate) -> "Subproblem":
        """The same subproblem, among the plans that are better than this one."""
        return replace(self, objective=self.objective.at_most(self.objective.value(plan) - 1))

    def is_met_by(self, plan: Candidate) -> bool:
        constraints = (self.objective, *self.constraints.values())
        return plan.side in self.sides and all(constraint.holds(plan) for constraint in constraints)

    def linear_objectives(self, among: Sides = ALL_SIDES) -> list[LinearConstraint]:
        """The objective on each side. A back end that looks only at the sides `among` needs fewer."""
        sides = tuple(side for side in self.sides if side in among)
        linears = linearised(self.objective, sides, self.line.scales)
        return [linear.divided(self.divisor) for linear in linears]

    def linear_constraints(self, among: Sides = ALL_SIDES) -> list[tuple[LinearConstraint, ...]]:
        """A group for each constraint. If there is only one side, a last group keeps a plan on it."""
        scales = self.line.scales
        if len(self.sides) > 1:
            return [linear_constraints_of(each, among, scales) for each in self.constraints.values()]
        (side,) = self.sides
        groups = [linear_constraints_of(each, self.sides, scales) for each in self.constraints.values()]
        return [*groups, staying_on(side, among, scales)]

    def named_linear_constraints(self) -> dict[str, LinearConstraint]:
        """Each under its constraint's name, with a number if there are several: `max_d_1`, `max_d_2`."""
        named = {}
        for name, group in zip([*self.constraints, "side"], self.linear_constraints(), strict=False):
            for number, linear in enumerate(group, 1):
                named[name if len(group) == 1 else f"{name}_{number}"] = linear
        return named

    @property
    def objective_range(self) -> tuple[int, int]:
        """Between these lies the `value` of every plan within the limit."""
        return -self.objective_size, min(self.objective_size, self.limit)

    @cached_property
    def objective_size(self) -> int:
        """No term of a linear objective, and no sum of its terms, is larger in size."""
        line = self.line
        most1, most2 = (
            most + max(-start, 0) for most, start in zip(line.max_welfare, line.scales.starts, strict=True)
        )
        return max(
            abs(linear.held1) * most1 + abs(linear.held2) * most2 + linear.cost * line.budget
            for linear in self.linear_objectives()
        )

    def report_lower_bound(self, lower_bound: int) -> None:
        """Pass on a proved lower bound on `value`."""
        if self.on_lower_bound:
            self.on_lower_bound(lower_bound * self.divisor)


class Backend(Protocol):
    """An exact solver of subproblems: the knapsack search, CP-SAT or a MILP solver."""

    def solve(self, subproblem: Subproblem) -> Candidate | None:
        """A best plan, or None if there is proved to be none.

        Every plan found on the way is offered to the search state that the back end was made for.
        """


@dataclass
class Optimiser:
    """Minimises one objective after another with a back end, without giving up the earlier optima.

    `held_optima` are the constraints that keep each settled criterion at its optimum. No plan that meets
    them lies off `sides`.
    """

    backend: Backend
    search_state: SearchState
    held_optima: list[WelfareConstraint] = field(default_factory=list)
    sides: Sides = ALL_SIDES

    def solve(
        self,
        objective: WelfareConstraint,
        extra: Sequence[WelfareConstraint] = (),
        bound_from: Callable[[int], Exact] | None = None,
    ) -> Candidate | None:
        """The plan with the least left side of `objective`, or None if none is within its limit.

        The constraints `extra` hold for this call only. `bound_from` turns a lower bound on the objective
        into a bound on the problem's value.
        """
        problem = self.search_state.problem
        added = [*self.held_optima, *extra]
        constraints = {f"added_{number}": each for number, each in enumerate(added, 1)} | problem.constraints
        groups = self._groups_of_sides(objective, constraints)

        def on_lower_bound(lower_bound: int) -> None:
            # The plans beyond the limit were not searched, and one of them may be just beyond it.
            if bound_from and not self.search_state.settled:
                self.search_state.tighten(bound_from(min(lower_bound, objective.limit + 1)))

        found = None
        for sides in groups:
            self.search_state.clock.check()
            # A bound on one side says nothing while other sides are still to come.
            listener = on_lower_bound if sides is groups[-1] else None
            subproblem = Subproblem(problem.line, objective, constraints, sides, len(added), listener)
            if answer := self.backend.solve(subproblem):
                if not subproblem.is_met_by(answer):
                    raise SolverError("the solver returned a plan that breaks a constraint of its model")
                found = answer
                objective = objective.at_most(objective.value(answer) - 1)
        on_lower_bound(objective.limit + 1)
        return found

    def _groups_of_sides(
        self, objective: WelfareConstraint, constraints: Mapping[str, WelfareConstraint]
    ) -> list[Sides]:
        """The sides of each subproblem: all in one where that is sound, or else one at a time."""
        problem = self.search_state.problem
        line = problem.line
        sides = tuple(side for side in problem.sides if side in self.sides)
        together = all(each.is_convex(line.scales) for each in (objective, *constraints.values()))
        if together and line.scales.weights != (1, 1):
            # The level objective shares no divisor with the others, which can leave all of them too large.
            together = Subproblem(line, objective, constraints, sides).objective_size <= MOST_IN_A_ROW
        # A level plan is the easiest to find, and leaves the other sides the least to search.
        return [sides] if together else [(side,) for side in sorted(sides, key=abs)]

    def least_d(self, bound_from: Callable[[int], Exact]) -> int | None:
        """Minimise d, and return it. None means that no plan qualifies."""
        best = self.search_state.best
        line = self.search_state.problem.line
        if best is None or best.d > 0:
            objective = DIFFERENCE.at_most(best.d - 1 if best else line.scales.parts * line.max_standing)
            better = self.solve(objective, bound_from=lambda lower_bound: bound_from(max(lower_bound, 0)))
            best = better or best
        if best and best.d:
            self.sides = UNEQUAL_SIDES
        return best.d if best else None
