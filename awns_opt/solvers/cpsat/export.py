"""The CP-SAT model in protobuf text format."""

from dataclasses import replace
from fractions import Fraction

from awns_opt.core.errors import InputError
from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.cpsat import constraints
from awns_opt.solvers.cpsat.model import build_model
from awns_opt.solvers.search import Subproblem
from awns_opt.solvers.search.subproblem import MOST_OBJECTIVE


def cpsat_text(problem: IntegerProblem, subproblem: Subproblem, factor: Fraction) -> str:
    """A model that reports `factor` times the objective: it is maximised if `factor` is negative.

    One file must cover all sides, so what is not convex is stated under the flag of each side.
    """
    too_long = InputError(
        "the model's numbers have too many digits for CP-SAT's 64-bit integers; use shorter ones"
    )
    if subproblem.objective_size > MOST_OBJECTIVE:
        raise too_long
    formulation = build_model(problem, Clock())
    model, variables = formulation.base, formulation.variables
    scales = problem.line.scales
    if not variables.on_side:
        constraints.sides(model, variables)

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
