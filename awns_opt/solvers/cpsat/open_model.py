"""The whole CP-SAT model, open to constraints and objectives that are not ours."""

from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from awns_opt.core.errors import InputError, quote
from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.constraints import DIFFERENCE
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Candidate, Ints
from awns_opt.solvers.common.open_model import Expression, Findings, Minimum
from awns_opt.solvers.common.search_state import SearchState
from awns_opt.solvers.common.wide import MOST_IN_A_ROW
from awns_opt.solvers.cpsat import constraints
from awns_opt.solvers.cpsat.backend import best_plan, offered_plan
from awns_opt.solvers.cpsat.model import CpSatFormulation, build_model
from awns_opt.solvers.cpsat.solver import (
    SolverRun,
    apply_settings,
    new_solver,
    untrusted_setting,
    whole_lower_bound,
)
from awns_opt.solvers.search import Subproblem, search


class OpenCpSat:
    """An `OpenModel`."""

    def __init__(self, problem: IntegerProblem) -> None:
        self._line = problem.line
        self._formulation = build_model(problem, Clock())
        self._hinted: Candidate | None = None
        self.native = self._formulation.base
        variables = self._formulation.variables
        self.welfares = constraints.welfares(self.native, variables, problem.line)
        constraints.limits(self.native, variables, Subproblem(problem.line, DIFFERENCE, problem.constraints))
        self.pot = variables.linear(0, 0, 1)
        self.cost = variables.linear(0, 0, 0, cost=1)
        self._constants = [self.native.new_constant(value) for value in (0, 1)]

    def fate(self, owner: int, item: int) -> Any:
        literal = self._formulation.variables.fate(owner, item)
        return self.constant(literal) if isinstance(literal, bool) else literal

    def constant(self, is_one: bool) -> Any:
        return self._constants[is_one]

    def multiple(self, expression: Any, factor: int) -> Any:
        flat = cp_model.FlatIntExpr(expression)
        weights = [factor * weight for weight in flat.coeffs]
        return cp_model.LinearExpr.weighted_sum(flat.vars, weights) + factor * flat.offset

    def add(self, constraint: object) -> Any:
        if isinstance(constraint, cp_model.BoundedLinearExpression):
            self._require_own(constraint.vars)
        elif not isinstance(constraint, bool | np.bool_):
            raise InputError(f"expected a comparison of this model's expressions, not {quote(constraint)}")
        return self.native.add(constraint)

    def hint(self, owners: Ints) -> None:
        self._hinted = self._line.candidate(owners)
        variables = self._formulation.variables
        hints = dict(
            zip(self.native.proto.solution_hint.vars, self.native.proto.solution_hint.values, strict=True)
        )
        hints |= variables.values_of_flags(owners)
        self.native.clear_hints()  # type: ignore[no-untyped-call]
        self.native.proto.solution_hint.vars.extend(list(hints))
        self.native.proto.solution_hint.values.extend(list(hints.values()))

    def read(self, expression: object) -> Expression:
        if isinstance(expression, Real) and not isinstance(expression, bool):
            return Expression.read({}, float(expression))
        if not isinstance(expression, cp_model.LinearExpr):
            raise InputError(f"expected a linear expression of this model, not {quote(expression)}")
        is_whole = expression.is_integer()
        flat = cp_model.FlatIntExpr(expression) if is_whole else cp_model.FlatFloatExpr(expression)
        self._require_own(flat.vars)
        terms = zip(flat.vars, flat.coeffs, strict=True)
        return Expression.read({variable.index: factor for variable, factor in terms}, flat.offset)

    def owners_from(self, solver: object) -> Ints:
        if not isinstance(solver, cp_model.CpSolver | cp_model.CpSolverSolutionCallback):
            raise InputError(f"expected the CpSolver that solved this model, not {quote(solver)}")
        try:
            solution = list(solver.response_proto.solution)
        except RuntimeError:
            solution = []
        if len(solution) != len(self.native.proto.variables):
            raise InputError("the solver holds no solution of this model as it is now")
        return self._formulation.owners(solution)

    def solve(
        self, search_state: SearchState, minimum: Minimum | None, settings: Mapping[str, Any]
    ) -> Findings:
        apply_settings(new_solver(1), settings)
        if objection := self.native.validate():
            raise InputError(f"CP-SAT cannot take the model: {objection[:300]}")
        backend = _OpenBackend(self._formulation, search_state, minimum, settings)
        with search_state.stoppable():
            if self._hinted and search_state.problem.admits(self._hinted):
                backend.try_plan(self._hinted)
            if minimum:
                backend.minimise(minimum)
            else:
                search(backend, search_state)
        return backend.findings

    def _require_own(self, variables: Iterable[cp_model.IntVar]) -> None:
        # CP-SAT knows a variable only by its index, and would take ours of that index for it.
        for variable in variables:
            if variable.model_proto is not self.native.proto:
                raise InputError(f"the variable {quote(variable.name)} belongs to another model")


class _OpenBackend:
    """Solves on the whole model as it stands: presolve and the greedy start would not know what was added."""

    def __init__(
        self,
        formulation: CpSatFormulation,
        search_state: SearchState,
        minimum: Minimum | None,
        settings: Mapping[str, Any],
    ) -> None:
        self._formulation = formulation
        self._search_state = search_state
        self._minimum = minimum
        self._settings = settings
        self.findings = Findings()
        if name := untrusted_setting(settings):
            self.findings.distrust = f"CP-SAT is not trusted with the setting {name}"

    def solve(self, subproblem: Subproblem) -> Candidate | None:
        clock = self._search_state.clock
        return best_plan(self._formulation, subproblem, subproblem.limit, self._take, clock, self._settings)

    def try_plan(self, plan: Candidate) -> None:
        """Offer the plan, if the model has a solution with its fates."""
        model = self._formulation.base.clone()
        model.clear_objective()  # type: ignore[no-untyped-call]
        fates = enumerate(plan.owners.tolist())
        model.add_bool_and(self._formulation.variables.fate(owner, item) for item, owner in fates)
        SolverRun(self._take, settings=self._settings).finish(model, self._search_state.clock)

    def minimise(self, minimum: Minimum) -> None:
        model = self._formulation.base.clone()
        step = minimum.expression.step
        weights = {index: int(factor / step) for index, factor in minimum.expression.coefficients.items()}
        variables = [model.get_int_var_from_proto_index(index) for index in weights]
        ranges = [
            (weight * variable.domain.min(), weight * variable.domain.max())
            for weight, variable in zip(weights.values(), variables, strict=True)
        ]
        size = sum(max(abs(one), abs(other)) for one, other in ranges)
        if max([size, *map(abs, weights.values())]) > 2 * MOST_IN_A_ROW:
            raise InputError(
                "the objective has too many digits for CP-SAT's 64-bit integers; round its factors"
            )

        def tighten(steps: int) -> None:
            minimum.bound = max(minimum.bound, minimum.expression.constant + step * steps)

        def on_bound(bound: float) -> None:
            if not self.findings.distrust:
                tighten(whole_lower_bound(bound, size))

        tighten(sum(map(min, ranges)))
        model.minimize(cp_model.LinearExpr.weighted_sum(variables, list(weights.values())))
        SolverRun(self._take, on_bound, self._settings).finish(model, self._search_state.clock)
        minimum.settled = True
        if minimum.value is not None and not self.findings.distrust:
            minimum.bound = minimum.value

    def _take(self, solution: Sequence[int]) -> Candidate:
        plan = offered_plan(self._search_state, self._formulation, solution)
        # A subproblem's own variables come after those of the model.
        count = len(self._formulation.base.proto.variables)
        values = self.findings.values[plan] = dict(zip(range(count), solution, strict=False))
        if self._minimum:
            self._minimum.offer(plan, values)
        return plan
