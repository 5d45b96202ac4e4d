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
    """A model that reports `factor` times the objective: it is maximised if `factor` is negative."""
    model, scales = build_model(problem, Clock()), problem.line.scales
    convex = {name: row for name, row in subproblem.rows.items() if row.is_convex(scales)}
    too_long = InputError(
        "the model's numbers have too many digits for CP-SAT's 64-bit integers; use shorter ones"
    )
    if subproblem.objective_size > MOST_OBJECTIVE:
        raise too_long
    asked, v = model.base, model.variables
    if not v.on_side:
        constraints.sides(asked, v)
    constraints.limits(asked, v, replace(subproblem, rows=convex))
    for side, flag in v.on_side.items():
        for row in (row for name, row in subproblem.rows.items() if name not in convex):
            piece = row.piece(side, scales).reduced()
            asked.add(v.left_side(piece) <= piece.limit).only_enforce_if(flag)
    if subproblem.goal.is_convex(scales):
        constraints.objective(asked, v, subproblem)
    else:
        objective = asked.new_int_var(*subproblem.objective_range, "objective")
        for side, flag in v.on_side.items():
            asked.add(v.left_side(subproblem.objective((side,))[0]) <= objective).only_enforce_if(flag)
        asked.minimize(objective)
    if asked.validate():
        raise too_long
    asked.proto.objective.scaling_factor = float(factor)
    return str(asked.proto)
