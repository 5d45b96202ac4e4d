"""The CP-SAT model in protobuf text format."""

from dataclasses import replace
from fractions import Fraction

from awns_opt.core.errors import InputError
from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.integer_problem import Task
from awns_opt.solvers.cpsat import constraints
from awns_opt.solvers.cpsat.model import build_model
from awns_opt.solvers.search import Question
from awns_opt.solvers.search.subproblem import MOST_OBJECTIVE


def cpsat_text(task: Task, question: Question, factor: Fraction) -> str:
    """A model that reports `factor` times the objective: it is maximised if `factor` is negative."""
    model, scales = build_model(task, Clock()), task.line.scales
    convex = {name: row for name, row in question.rows.items() if row.is_convex(scales)}
    too_long = InputError(
        "the model's numbers have too many digits for CP-SAT's 64-bit integers; use shorter ones"
    )
    if question.objective_size > MOST_OBJECTIVE:
        raise too_long
    asked, v = model.base, model.variables
    if not v.on_side:
        constraints.sides(asked, v)
    constraints.limits(asked, v, replace(question, rows=convex))
    for side, flag in v.on_side.items():
        for row in (row for name, row in question.rows.items() if name not in convex):
            piece = row.piece(side, scales).reduced()
            asked.add(v.left_side(piece) <= piece.limit).only_enforce_if(flag)
    if question.goal.is_convex(scales):
        constraints.objective(asked, v, question)
    else:
        objective = asked.new_int_var(*question.objective_range, "objective")
        for side, flag in v.on_side.items():
            asked.add(v.left_side(question.objective((side,))[0]) <= objective).only_enforce_if(flag)
        asked.minimize(objective)
    if asked.validate():
        raise too_long
    asked.proto.objective.scaling_factor = float(factor)
    return str(asked.proto)
