"""What was added to a MILP: read in exact numbers, copied to a scaled MILP, and checked on a solution."""

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

import pulp

from awns_opt.core.numbers import Exact
from awns_opt.solvers.common.line import Candidate
from awns_opt.solvers.common.open_model import Expression, Values
from awns_opt.solvers.milp.model import MARGIN, MilpFormulation
from awns_opt.solvers.milp.solver import TRUSTED_STEPS
from awns_opt.solvers.milp.variables import Term, shrinking, weighted

ZERO = "zero"
"""A variable that is always 0. It makes a constant a PuLP expression, which can be compared."""

_SMALLEST_COEFFICIENT = 1e-8
"""HiGHS takes a tenth of this for 0."""
_TOLERANCE = Fraction(1, 10**6)
_TOLERANCES_TO_A_STEP = 100
"""Where an objective has no step, a better solution must be better by this many tolerances."""
_WELFARE_VARIABLES = {"welfare1", "welfare2", "surplus1", "surplus2", "level", "ahead1", "ahead2"}
_SUMS_OF_VALUES = ("held1", "held2", "revenue", "welfare1", "welfare2", "surplus1", "surplus2")


class Range(NamedTuple):
    """The values that a variable may take. A missing bound is infinite."""

    low: float
    high: float
    is_integer: bool

    @classmethod
    def of(cls, variable: Term) -> "Range":
        low = -math.inf if variable.lowBound is None else variable.lowBound
        high = math.inf if variable.upBound is None else variable.upBound
        return cls(low, high, variable.cat == pulp.LpInteger)


class Additions(NamedTuple):
    """`constraints` are expressions that must be at most 0, over the variables in `ranges`.

    `own` has the names of the variables that are not part of our formulation.
    """

    constraints: list[Expression]
    ranges: Mapping[str, Range]
    own: frozenset[str]

    def is_exact(self, expression: Expression) -> bool:
        """Whether it has no continuous variable but ours, which are whole in every plan."""
        return all(self.ranges[name].is_integer for name in self.own & expression.coefficients.keys())

    def least(self, expression: Expression) -> Fraction | float:
        """What the ranges alone allow."""
        least = expression.constant
        for name, factor in expression.coefficients.items():
            end = self.ranges[name].low if factor > 0 else self.ranges[name].high
            if math.isinf(end):
                return -math.inf
            least += factor * Fraction(end)
        return least

    def factor(self, expression: Expression) -> float:
        """A power of two that brings the expression to the size of our own scaled sums."""
        size = Fraction(0)
        for name, factor in expression.coefficients.items():
            low, high, is_integer = self.ranges[name]
            if name in self.own and not is_integer:
                # Its bounds may be far too generous, and scaling by them would blur the other terms.
                low = high = 1
            size += abs(factor) * Fraction(max([1, *(abs(end) for end in (low, high) if math.isfinite(end))]))
        return shrinking(math.ceil(size)) if size >= 1 or not size else 2.0 ** math.ceil(-math.log2(size))

    def is_too_wide(self, expression: Expression) -> bool:
        """Whether HiGHS might drop one of its coefficients once it is scaled."""
        smallest = min(map(abs, expression.coefficients.values()), default=1)
        return smallest * self.factor(expression) < _SMALLEST_COEFFICIENT

    def tolerance(self, expression: Expression, values: Values) -> Fraction:
        """How far floating point may be off in it, at this solution."""
        factors = expression.coefficients
        continuous = [
            abs(factors[name]) for name in self.own & factors.keys() if not self.ranges[name].is_integer
        ]
        if not continuous:
            return Fraction(0)
        size = sum(abs(factor * values[name]) for name, factor in factors.items())
        return _TOLERANCE * (min(continuous) + Fraction(size, 1000))

    def least_gain(self, objective: Expression, values: Values) -> Fraction:
        """By how much a solution must beat this one to count as better."""
        if self.is_exact(objective):
            return objective.step
        solvers_tolerance = _TOLERANCE / Fraction(self.factor(objective))
        return _TOLERANCES_TO_A_STEP * max(solvers_tolerance, self.tolerance(objective, values))

    def are_met(self, values: Values) -> bool:
        return all(each.at(values) <= self.tolerance(each, values) for each in self.constraints)


class CopiedAdditions:
    """The additions within another formulation of the same problem, which may be scaled."""

    def __init__(self, additions: Additions, model: MilpFormulation) -> None:
        self._additions = additions
        self._model = model
        if _WELFARE_VARIABLES & additions.ranges.keys():
            _ = model.welfares
        self._variables = {each.name: each for each in (*model.lp.variables(), *model.variables.flags)}
        for name in sorted(additions.own):
            low, high, is_integer = additions.ranges[name]
            bounds = (None if math.isinf(end) else end for end in (low, high))
            # Under a name of its own: a subproblem adds variables too, such as `objective`.
            self._variables[name] = model.lp.add_variable(
                f"own_{len(self._variables)}", *bounds, pulp.LpInteger if is_integer else pulp.LpContinuous
            )
        self._units = dict.fromkeys(_SUMS_OF_VALUES, model.variables.step) | {
            "cost": model.variables.cost_step
        }
        for constraint in additions.constraints:
            self._require(constraint)

    def term(self, expression: Expression) -> Term:
        """The expression without its constant, times a positive factor."""
        factor = self._factor(expression)
        names = expression.coefficients
        weights = [factor * coefficient / self._units.get(name, 1) for name, coefficient in names.items()]
        # The cost is always there, so that PuLP never gets a constraint without a variable.
        return weighted([self._variables[name] for name in names], weights) + 0 * self._model.variables.cost

    def values(self, plan: Candidate) -> dict[str, Exact]:
        """In the latest solution. Our sums are worked out from the plan, and integers are rounded."""
        values: dict[str, Exact] = {}
        for name, variable in self._variables.items():
            # A variable that is in no constraint has no value.
            low, high, is_integer = Range.of(variable)
            value = min(max(variable.value() or 0, low), high)
            values[name] = round(value) if is_integer else Fraction(value)
        return values | exact_sums(self._model, plan)

    def _factor(self, expression: Expression) -> float:
        return self._additions.factor(expression) if self._model.is_scaled else 1 / float(expression.step)

    def _require(self, constraint: Expression) -> None:
        factor = self._factor(constraint)
        limit = -constraint.constant
        margin = 0.0
        if self._additions.is_exact(constraint):
            limit = limit // constraint.step * constraint.step
            # As our own constraints are, so that rounding loses no plan.
            margin = MARGIN * max(min(factor * constraint.step, 1), shrinking(TRUSTED_STEPS))
        bound = factor * limit + margin if self._model.is_scaled else round(factor * limit)
        self._model.lp.addConstraint(self.term(constraint) <= bound)


def exact_sums(model: MilpFormulation, plan: Candidate) -> dict[str, int]:
    """The values that our continuous variables have in a plan, where the model is not scaled."""
    scales = model.line.scales
    held1, held2, pot = model.line.holdings(plan.owners)
    surplus = scales.surplus(held1, held2, pot)
    sums = (held1, held2, pot, *scales.welfares(held1, held2, pot), max(surplus, 0), max(-surplus, 0))
    return dict(zip(_SUMS_OF_VALUES, sums, strict=True)) | {"cost": plan.cost}


def expression_of(terms: Term) -> Expression:
    """From a PuLP expression or constraint."""
    coefficients = {variable.name: factor for variable, factor in terms.items() if variable.name != ZERO}
    return Expression.read(coefficients, terms.constant)
