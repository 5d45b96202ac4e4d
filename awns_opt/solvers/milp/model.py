"""Assembling the MILP of a task."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np
import pulp

from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.constraints import LinearConstraint, Side, Sides
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Candidate, Ints
from awns_opt.solvers.milp import constraints
from awns_opt.solvers.milp.variables import Term, Variables, binary, weighted
from awns_opt.solvers.presolve import Domains

_MARGIN = 0.01


class Model:
    """Its whole-number solutions are the family's plans in the scope, free of envy if that is asked for."""

    def __init__(
        self, problem: IntegerProblem, clock: Clock, domains: Domains | None = None, *, scaled: bool = True
    ) -> None:
        self.line = line = problem.line
        self.lp = lp = pulp.LpProblem("awns", pulp.LpMinimize)
        self.variables = v = Variables(lp, line, domains or Domains.whole(problem), clock, scaled=scaled)
        constraints.sale_selection(lp, v, line, clock)
        endings = None
        if problem.plans != "any":
            at = constraints.ratio_order(lp, v, clock)
            if problem.plans == "aw":
                endings = constraints.halting(lp, v, line, at, clock)
            else:
                constraints.one_cut(lp, at, clock)
        self._endings, self._clock, self._scaled = endings, clock, scaled
        if problem.envy_free:
            constraints.no_envy(lp, v, line, self.surplus, scaled=scaled)

    @cached_property
    def surplus(self) -> dict[Side, Term]:
        """Asking for it adds its variables and rows."""
        endings = self._endings or constraints.free_endings(self.lp, self.variables, self._clock)
        return constraints.surpluses(self.lp, self.variables, endings)

    def keep_to(self, sides: Sides) -> None:
        """The pieces imply this, but the solver would have to find that out ending by ending."""
        if others := [ending.chosen for ending in self._endings or () if ending.ahead not in sides]:
            self.lp.addConstraint(pulp.lpSum(others) == 0, "on_these_sides")

    def left_side(self, piece: LinearConstraint, factor: float | Fraction = 1) -> Term:
        v = self.variables
        return weighted([v.held1, v.held2, v.revenue, v.cost], [factor * weight for weight in piece.weights])

    def require_exactly(self, piece: LinearConstraint, name: str | None = None) -> None:
        """For a model that is not scaled."""
        self.lp.addConstraint(self.left_side(piece) <= piece.limit, name)

    def require(self, piece: LinearConstraint) -> None:
        """Add the piece at a size that floating point can handle, loosened so that no true plan is lost."""
        if not self._scaled:
            self.require_exactly(piece)
            return
        size = size_of(piece)
        # No piece mixes cost with the welfares.
        step = self.variables.cost_step if piece.cost else self.variables.step
        self.lp.addConstraint(self.left_side(piece, 1 / size) <= step * (piece.limit / size + _MARGIN))

    def largest(
        self, pieces: Sequence[LinearConstraint], factor: float | Fraction = 1, size: int | None = None
    ) -> Term:
        """A term that is at least each of the pieces, times a positive factor. None exceeds `size`."""
        if len(pieces) == 1:
            return self.left_side(pieces[0], factor)
        largest = self.lp.add_variable("objective", size and -size, size)
        for number, piece in enumerate(pieces, 1):
            self.lp.addConstraint(self.left_side(piece, factor) <= largest, f"objective_{number}")
        return weighted([largest], [1])

    def minimise(self, pieces: Sequence[LinearConstraint]) -> None:
        # Some of PuLP's solvers refuse a variable without bounds.
        v = self.variables
        sizes = [max(-each.lowBound, each.upBound) for each in (v.held1, v.held2, v.revenue, v.cost)]
        if self._scaled:
            factor, size = 1 / max(map(size_of, pieces)), sum(sizes)
        else:
            factor, size = 1, max(np.abs(np.array(piece.weights, float)) @ sizes for piece in pieces)
        self.lp.setObjective(self.largest(pieces, factor, int(size) + 1))

    def exclude_no_better(self, piece: LinearConstraint, plan: Candidate, name: str) -> None:
        """`plan` breaks the piece, so a solution must improve on it in one of the piece's two welfares."""
        v, in_first = self.variables, binary(self.lp, name)
        held1, held2, revenue = self.line.holdings(plan.owners)
        paid = piece.revenue == piece.held1
        bounds = zip(self.line.scales.starts, self.line.max_welfare, strict=True)
        for (weight, welfare, was, chosen), (least, most) in zip(
            (
                (piece.held1, v.held1 + paid * v.revenue, held1 + paid * revenue, in_first),
                (piece.held2, v.held2 + (not paid) * v.revenue, held2 + (not paid) * revenue, 1 - in_first),
            ),
            bounds,
            strict=True,
        ):
            if weight > 0:
                self.lp.addConstraint(welfare <= v.step * (most - (most - was + 1) * chosen))
            else:
                self.lp.addConstraint(welfare >= v.step * (least + (was + 1 - least) * chosen))

    def exclude(self, plan: Candidate) -> None:
        same = pulp.lpSum(self.variables.fate(owner, item) for item, owner in enumerate(plan.owners.tolist()))
        self.lp.addConstraint(same <= len(self.line) - 1)

    def owners(self) -> Ints:
        return self.variables.owners()


def size_of(piece: LinearConstraint) -> int:
    return max(*map(abs, piece.weights), 1)
