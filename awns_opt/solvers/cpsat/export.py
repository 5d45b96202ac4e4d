"""The CP-SAT model in protobuf text format."""

from fractions import Fraction

from awns_opt.core.errors import InputError
from awns_opt.solvers.base.clock import Clock
from awns_opt.solvers.base.task import Task
from awns_opt.solvers.cpsat.model import build_model
from awns_opt.solvers.search import Question


def cpsat_text(task: Task, question: Question, factor: Fraction) -> str:
    """A model that reports `factor` times the objective: it is maximised if `factor` is negative."""
    model = build_model(task, Clock())
    if question.objective_size(task.line) >= 2**62 or (asked := model.asking(question)).validate():
        raise InputError("the ratio has too many digits for CP-SAT's 64-bit integers; give a shorter one")
    asked.proto.objective.scaling_factor = float(factor)
    return str(asked.proto)
