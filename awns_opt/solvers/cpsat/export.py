"""The CP-SAT model in protobuf text format."""

from collections.abc import Sequence
from fractions import Fraction

from awns_opt.core.errors import InputError
from awns_opt.solvers.base.clock import Clock
from awns_opt.solvers.base.task import Row, Task
from awns_opt.solvers.cpsat.model import build_model


def cpsat_text(task: Task, objective: Row, factor: Fraction, cuts: Sequence[Row]) -> str:
    """A model that reports `factor` times the objective row: it is maximised if `factor` is negative."""
    if sum(map(abs, objective[:2])) * max(task.line.span, 1) >= 2**62:
        raise InputError("the ratio has too many digits for CP-SAT's 64-bit integers; give a shorter one")
    model = build_model(task, Clock()).minimising(objective, cuts)
    model.proto.objective.scaling_factor = float(factor)
    return str(model.proto)
