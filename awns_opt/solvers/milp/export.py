"""The MILP as LP or MPS text."""

import tempfile
from fractions import Fraction
from pathlib import Path

import pulp

from awns_opt.core.errors import InputError
from awns_opt.core.numbers import Exact, plain
from awns_opt.solvers.base.clock import Clock
from awns_opt.solvers.base.task import Task
from awns_opt.solvers.milp.model import Model
from awns_opt.solvers.search import Question

DIGITS = {".lp": 12, ".mps": 13}
"""How many significant digits PuLP writes."""


def survives(number: Exact, suffix: str) -> bool:
    written = Fraction(plain(Fraction(number) / 10**120, DIGITS[suffix])) * 10**120
    # Readers take 10^20 for infinity, and drop what is below 10^-9.
    return written == number and (number == 0 or 1e-9 < abs(written) < 2**53)


def milp_text(task: Task, question: Question, factor: Fraction, suffix: str) -> str:
    """A model that optimises `factor` times the objective: it is maximised if `factor` is negative."""
    conditions, pieces = question.named_conditions(), question.objective()
    # Every other number in the model is a whole one below 10^10.
    numbers = [Fraction(entry) for piece in conditions.values() for entry in piece]
    for number in numbers + [factor * weight for piece in pieces for weight in piece.weights]:
        if not survives(number, suffix):
            raise InputError(
                f"the model needs the number {plain(number)}, but a {suffix} file keeps only "
                f"{DIGITS[suffix]} digits; export to .pbtxt, or use shorter numbers (--round)"
            )
    model = Model(task, Clock(), scaled=False)
    for name, piece in conditions.items():
        model.require_exactly(piece, name)
    largest = model.largest(pieces, abs(factor))
    model.problem.sense = pulp.LpMaximize if factor < 0 else pulp.LpMinimize
    model.problem.setObjective(-largest if factor < 0 else largest)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"model{suffix}")
        if suffix == ".lp":
            model.problem.writeLP(str(path))
        else:
            # Without this, the file forgets that it maximises.
            model.problem.writeMPS(str(path), with_objsense=True)
        return path.read_text()
