"""Assembling the MILP of a problem."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np
import pulp

from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.constraints import LinearConstraint, Side, Sides
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Candidate, Ints
from awns_opt.solvers.common.welfare_terms import WelfareTerms
from awns_opt.solvers.milp import constraints
from awns_opt.solvers.milp.variables import Term, Variables, binary, weighted
from awns_opt.solvers.presolve import Domains

MARGIN = 0.01
"""The share of a step by which a scaled constraint is loosened."""


class MilpFormulation:
    """A PuLP problem, `lp`, to which a subproblem's constraints and objective can be added.

    At first its whole-number solutions are the family's plans within the domains, free of envy if the problem
    says so. With `scaled`, the sums are brought to a size that floating point handles well.
    """

    def __init__(
        self, problem: IntegerProblem, clock: Clock, domains: Domains | None = None, *, scaled: bool = True
    ) -> None:
        line = problem.line
        lp = pulp.LpProblem("awns", pulp.LpMinimize)
        variables = Variables(lp, line, domains or Domains.whole(problem), clock, scaled=scaled)
        self.line = line
        self.lp = lp
        self.variables = variables
        self._clock = clock
        self.is_scaled = scaled
        self._endings: list[constraints.Ending] = []

        constraints.sale_selection(lp, variables, line, clock)
        if problem.plans != "any":
            is_cut = constraints.ratio_order(lp, variables, clock)
            if problem.plans == "aw":
                self._endings = constraints.halting(lp, variables, line, is_cut, clock)
            else:
                constraints.one_cut(lp, is_cut, clock)
        if problem.envy_free:
            constraints.no_envy(lp, variables, line, self.surplus, scaled=scaled)

    @cached_property
    def surplus(self) -> dict[Side, Term]:
        """What the pot leaves of each agent's lead. The first use adds its variables and constraints."""
        endings = self._endings or constraints.free_endings(self.lp, self.variables, self._clock)
        return constraints.surpluses(self.lp, self.variables, endings)

    @cached_property
    def welfares(self) -> WelfareTerms:
        """The first use adds their variables and constraints."""
        return constraints.welfares(self.lp, self.variables, self.line, self.surplus)

    def keep_to(self, sides: Sides) -> None:
        """Close the endings on other sides. The solver would otherwise have to rule them out one by one."""
        others = [ending.chosen for ending in self._endings if ending.side not in sides]
        if others:
            self.lp.addConstraint(pulp.lpSum(others) == 0, "on_these_sides")

    def left_side(self, linear: LinearConstraint, factor: float | Fraction = 1) -> Term:
        return weighted(self.variables.totals, [factor * weight for weight in linear.weights])

    def require_exactly(self, linear: LinearConstraint, name: str | None = None) -> None:
        """Add a constraint as it stands, to a model that is not scaled."""
        self.lp.addConstraint(self.left_side(linear) <= linear.limit, name)

    def require(self, linear: LinearConstraint) -> None:
        """Add a constraint at a size that floating point can handle, loosened so that no plan is lost."""
        if not self.is_scaled:
            self.require_exactly(linear)
            return
        size = largest_weight(linear)
        # No constraint mixes the cost with the welfares.
        step = self.variables.cost_step if linear.cost else self.variables.step
        self.lp.addConstraint(self.left_side(linear, 1 / size) <= step * (linear.limit / size + MARGIN))

    def largest(
        self, linears: Sequence[LinearConstraint], factor: float | Fraction = 1, size: int | None = None
    ) -> Term:
        """A term that is at least each left side times a positive factor. None of those exceeds `size`."""
        if len(linears) == 1:
            return self.left_side(linears[0], factor)
        largest = self.lp.add_variable("objective", None if size is None else -size, size)
        for number, linear in enumerate(linears, 1):
            self.lp.addConstraint(self.left_side(linear, factor) <= largest, f"objective_{number}")
        return weighted([largest], [1])

    def minimise(self, linears: Sequence[LinearConstraint]) -> None:
        """Make the largest of these left sides the objective."""
        # Some of PuLP's solvers refuse a variable without bounds, so the objective's size is worked out.
        sizes = [max(-total.lowBound, total.upBound) for total in self.variables.totals]
        if self.is_scaled:
            factor = 1 / max(map(largest_weight, linears))
            size = sum(sizes)
        else:
            factor = 1
            size = max(np.abs(np.array(linear.weights, float)) @ sizes for linear in linears)
        self.lp.setObjective(self.largest(linears, factor, int(size) + 1))

    def exclude_no_better(self, linear: LinearConstraint, plan: Candidate, name: str) -> None:
        """Exclude a plan that breaks a constraint, and all that do no better in either of its two welfares.

        A new binary variable of this name says in whose welfare a solution does better.
        """
        variables = self.variables
        welfare1, welfare2 = variables.held1, variables.held2
        old_welfare1, old_welfare2, old_revenue = self.line.holdings(plan.owners)
        # The revenue has the weight of the agent who gets it.
        if linear.revenue == linear.held1:
            welfare1 = welfare1 + variables.revenue
            old_welfare1 += old_revenue
        else:
            welfare2 = welfare2 + variables.revenue
            old_welfare2 += old_revenue
        in_first = binary(self.lp, name)
        self._improve_if(in_first, welfare1, old_welfare1, agent=0, by_falling=linear.held1 > 0)
        self._improve_if(1 - in_first, welfare2, old_welfare2, agent=1, by_falling=linear.held2 > 0)

    def _improve_if(self, chosen: Term, welfare: Term, old: int, *, agent: int, by_falling: bool) -> None:
        """If `chosen` is 1, the welfare is a step or more below `old`, or above it. If 0, it is free."""
        step = self.variables.step
        if by_falling:
            most = self.line.max_welfare[agent]
            self.lp.addConstraint(welfare <= step * (most - (most - old + 1) * chosen))
        else:
            least = self.line.scales.starts[agent]
            self.lp.addConstraint(welfare >= step * (least + (old + 1 - least) * chosen))

    def exclude(self, plan: Candidate) -> None:
        """Exclude this one plan: some item must have another fate."""
        self.lp.addConstraint(self._fates_in_common(plan) <= len(self.line) - 1)

    def fix(self, plan: Candidate) -> None:
        """Exclude every plan but this one."""
        self.lp.addConstraint(self._fates_in_common(plan) >= len(self.line))

    def _fates_in_common(self, plan: Candidate) -> Term:
        return pulp.lpSum(self.variables.fate(owner, item) for item, owner in enumerate(plan.owners.tolist()))

    def owners(self) -> Ints:
        """The fate of each item in the solver's solution."""
        return self.variables.owners()


def largest_weight(linear: LinearConstraint) -> int:
    return max(*map(abs, linear.weights), 1)
