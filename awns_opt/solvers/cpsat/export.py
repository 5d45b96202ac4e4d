"""The CP-SAT model in protobuf text format."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from ortools.sat.python import cp_model

from awns_opt.core.errors import InputError
from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import FATE_NAMES, Line
from awns_opt.solvers.common.wide import MOST_IN_A_ROW
from awns_opt.solvers.cpsat import constraints
from awns_opt.solvers.cpsat.model import build_model
from awns_opt.solvers.cpsat.variables import Variables
from awns_opt.solvers.search import Subproblem


def cpsat_text(
    problem: IntegerProblem, subproblem: Subproblem, assigned: Mapping[int, int], factor: Fraction
) -> str:
    """A model that reports `factor` times the objective: it is maximised if `factor` is negative.

    One file must cover all sides, so what is not convex is stated under the flag of each side.
    """
    too_long = InputError(
        "the model's numbers have too many digits for CP-SAT's 64-bit integers; use shorter ones"
    )
    if subproblem.objective_size > MOST_IN_A_ROW:
        raise too_long
    formulation = build_model(problem, Clock())
    model, variables = formulation.base, formulation.variables
    scales = problem.line.scales
    if not variables.on_side:
        constraints.sides(model, variables)
    _name_fates(model, variables, assigned)
    _name_figures(model, variables, problem.line)

    convex = {name: each for name, each in subproblem.constraints.items() if each.is_convex(scales)}
    not_convex = [each for name, each in subproblem.constraints.items() if name not in convex]
    constraints.limits(model, variables, replace(subproblem, constraints=convex))
    for side, flag in variables.on_side.items():
        for constraint in not_convex:
            linear = constraint.on_side(side, scales).reduced()
            model.add(variables.left_side(linear) <= linear.limit).only_enforce_if(flag)

    if subproblem.objective.is_convex(scales):
        constraints.objective(model, variables, subproblem)
    else:
        objective = model.new_int_var(*subproblem.objective_range, "objective")
        for side, flag in variables.on_side.items():
            (linear,) = subproblem.linear_objectives((side,))
            model.add(variables.left_side(linear) <= objective).only_enforce_if(flag)
        model.minimize(objective)
    if model.validate():
        raise too_long
    model.proto.objective.scaling_factor = float(factor)
    return str(model.proto)


def _name_fates(model: cp_model.CpModel, variables: Variables, assigned: Mapping[int, int]) -> None:
    """A variable for each fate of each item, also where the model itself needs none."""
    for owner, name in FATE_NAMES.items():
        for item, label in enumerate(variables.labels):
            fate = variables.fate(owner, item)
            if not isinstance(fate, cp_model.IntVar):
                model.add(model.new_bool_var(f"{name}_{label}") == fate)
        for position, fixed in assigned.items():
            model.add(model.new_bool_var(f"{name}_{position + 1}") == int(fixed == owner))


def _name_figures(model: cp_model.CpModel, variables: Variables, line: Line) -> None:
    welfares = constraints.welfares(model, variables, line)
    for agent, most in enumerate(line.max_welfare):
        model.add(model.new_int_var(0, line.scales.parts * most, f"welfare{agent + 1}") == welfares[agent])
    model.add(model.new_int_var(0, line.budget, "cost") == variables.linear(0, 0, 0, cost=1))
