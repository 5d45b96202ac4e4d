"""The whole MILP, open to constraints and objectives that are not ours."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from numbers import Real
from typing import Any

import numpy as np
import pulp

from awns_opt.core.errors import InputError, quote
from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.constraints import DIFFERENCE
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Candidate, Ints
from awns_opt.solvers.common.open_model import ROUNDING_ERROR, Expression, Findings, Minimum
from awns_opt.solvers.common.search_state import SearchState
from awns_opt.solvers.common.welfare_terms import WelfareTerms
from awns_opt.solvers.milp.additions import ZERO, Additions, Range, exact_sums, expression_of
from awns_opt.solvers.milp.model import MilpFormulation
from awns_opt.solvers.milp.open_backend import OpenMilpBackend
from awns_opt.solvers.milp.solver import PulpSolver
from awns_opt.solvers.milp.variables import Term
from awns_opt.solvers.search import Subproblem

_MARK = "_awns_model"


class OpenMilp:
    """An `OpenModel`. `native` counts in whole steps. Each solve copies its additions to a scaled MILP."""

    def __init__(self, problem: IntegerProblem) -> None:
        model = self._formulation = MilpFormulation(problem, Clock(), scaled=False)
        self._hinted: Candidate | None = None
        self.native = model.lp
        self._zero = self.native.add_variable(ZERO, 0, 0)
        self.native.addConstraint(1 * self._zero == 0, ZERO)
        # Expressions, since PuLP 4 mixes up bare variables of two models where it refuses their expressions.
        self.welfares = WelfareTerms(*(1 * variable for variable in model.welfares))
        self.pot = 1 * model.variables.revenue
        self.cost = 1 * model.variables.cost
        limits = Subproblem(problem.line, DIFFERENCE, problem.constraints).named_linear_constraints()
        for name, linear in limits.items():
            model.require_exactly(linear, name)

        variables = [*self.native.variables(), *model.variables.flags]
        for variable in variables:
            setattr(variable, _MARK, self)  # PuLP 3 does not know whose a variable is
        self._variables = {variable.name: variable for variable in variables}
        self._first_ranges = {variable.name: Range.of(variable) for variable in variables}
        self._first_constraints = Counter(map(_identity, self.native.constraints()))

    def fate(self, owner: int, item: int) -> Any:
        fate = self._formulation.variables.fate(owner, item)
        return self.constant(fate == 1) if isinstance(fate, int) else 1 * fate

    def constant(self, is_one: bool) -> Any:
        return 1 * self._zero + int(is_one)

    def multiple(self, expression: Any, factor: int) -> Any:
        return factor * expression.copy()

    def add(self, constraint: Any) -> Any:
        if isinstance(constraint, bool | np.bool_):
            raise InputError(
                f"this is {constraint}, and no constraint. PuLP has only <=, == and >=, with whole numbers "
                "or floats; for a != b over 0 and 1, write a + b == 1; for a == b between two "
                "variables of your own, write a - b == 0"
            )
        is_pulp = isinstance(constraint, pulp.LpConstraint | pulp.LpAffineExpression)
        if not is_pulp or getattr(constraint, "sense", None) is None:
            raise InputError(f"expected a comparison of this model's expressions, not {quote(constraint)}")
        self._require_own(variable for variable, _ in constraint.items())
        expression_of(constraint)
        try:
            return self.native.addConstraint(constraint)
        except pulp.PulpError as error:
            raise InputError(f"cannot add the constraint: {error}") from None

    def hint(self, owners: Ints) -> None:
        self._hinted = self._formulation.line.candidate(owners)

    def read(self, expression: Any) -> Expression:
        if isinstance(expression, Real) and not isinstance(expression, bool):
            return Expression.read({}, float(expression))
        is_pulp = isinstance(expression, pulp.LpVariable | pulp.LpAffineExpression)
        if not is_pulp or getattr(expression, "sense", None) is not None:
            raise InputError(f"expected a linear expression of this model, not {quote(expression)}")
        terms = 1 * expression
        self._require_own(variable for variable, _ in terms.items())
        return expression_of(terms)

    def owners_from(self, solver: object) -> Ints:
        if self._variables["held1"].value() is None:
            raise InputError("the model holds no solution; call native.solve first")
        plan = self._formulation.line.candidate(self._formulation.owners())
        additions = self._additions()
        values = {}
        for variable in self.native.variables():
            value = variable.value() or 0
            values[variable.name] = round(value) if Range.of(variable).is_integer else Fraction(value)
        if not additions.are_met(values | exact_sums(self._formulation, plan)):
            raise InputError("the values in the model break one of the added constraints")
        return plan.owners

    def solve(
        self, search_state: SearchState, minimum: Minimum | None, settings: Mapping[str, Any]
    ) -> Findings:
        options = dict(settings)
        pulp_solver = PulpSolver(options.pop("milp_solver", None), options)
        additions = self._additions(minimum.expression.coefficients if minimum else ())
        backend = OpenMilpBackend(search_state, pulp_solver, additions, minimum)
        backend.finish(self._hinted)
        return backend.findings

    def _is_foreign(self, variable: Term) -> bool:
        try:
            _ = 1 * self._zero + 1 * variable
        except ValueError:  # from PuLP 4
            return True
        return getattr(variable, _MARK, self) is not self

    def _require_own(self, variables: Iterable[Term]) -> None:
        """They are known by their names from here on."""
        for variable in variables:
            if self._is_foreign(variable):
                raise InputError(f"the variable {quote(variable.name)} belongs to another model")
            known = self._variables.setdefault(variable.name, variable)
            if not _is_same(known, variable):
                raise InputError(f"two variables have the name {quote(variable.name)}; rename yours")

    def _additions(self, also_used: Iterable[str] = ()) -> Additions:
        """All that `native` now has beyond what it began with."""
        if _has_sos(self.native):
            raise InputError("HiGHS does not take SOS constraints; state them with binary variables")
        constraints = [*self._added_constraints(), *self._narrowed_ranges()]
        used = {*also_used, *(name for each in constraints for name in each.coefficients)}
        ranges = {name: Range.of(self._variables[name]) for name in used}
        return Additions(constraints, ranges, frozenset(used - self._first_ranges.keys()))

    def _added_constraints(self) -> Iterator[Expression]:
        ours = self._first_constraints.copy()
        for constraint in self.native.constraints():
            identity = _identity(constraint)
            if ours[identity]:
                ours[identity] -= 1
                continue
            self._require_own(variable for variable, _ in constraint.items())
            expression = expression_of(constraint)
            if constraint.sense != pulp.LpConstraintGE:
                yield _with_slack(expression)
            if constraint.sense != pulp.LpConstraintLE:
                yield _with_slack(expression.times(-1))

    def _narrowed_ranges(self) -> Iterator[Expression]:
        for name, first in self._first_ranges.items():
            now = Range.of(self._variables[name])
            if now.low > first.low:
                yield Expression.read({name: -1}, now.low)
            if now.high < first.high:
                yield Expression.read({name: 1}, -now.high)


def _with_slack(constraint: Expression) -> Expression:
    """PuLP has added up its constants as floats, which must not cut off a plan that is on the limit."""
    numbers = [*constraint.coefficients.values(), constraint.constant]
    if all(number.denominator == 1 for number in numbers):
        return constraint
    return constraint.plus(-10 * ROUNDING_ERROR * sum(map(abs, numbers)))


def _identity(constraint: Any) -> tuple[object, ...]:
    """All of a constraint, so that one of ours that was changed counts as added."""
    terms = frozenset((variable.name, factor) for variable, factor in constraint.items())
    return terms, constraint.sense, constraint.constant


def _is_same(one: Term, other: Term) -> bool:
    """PuLP 4 makes a new Python object each time that it hands out a variable."""
    return bool(one.id == other.id) if hasattr(one, "id") else one is other


def _has_sos(lp: Any) -> bool:
    return bool(lp.has_sos() if hasattr(lp, "has_sos") else lp.sos1 or lp.sos2)
