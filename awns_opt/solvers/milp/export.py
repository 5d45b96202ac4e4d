"""The MILP as LP or MPS text."""

import tempfile
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path

import pulp

from awns_opt.core.errors import InputError
from awns_opt.core.numbers import Exact, plain
from awns_opt.solvers.base.clock import Clock
from awns_opt.solvers.base.task import Row, Task
from awns_opt.solvers.milp.model import Model

DIGITS = {".lp": 12, ".mps": 13}
"""How many significant digits PuLP writes."""


def survives(number: Exact, suffix: str) -> bool:
    written = Fraction(plain(Fraction(number) / 10**120, DIGITS[suffix])) * 10**120
    # Readers take 10^20 for infinity, and drop what is below 10^-9.
    return written == number and (number == 0 or 1e-9 < abs(written) < 2**53)


def milp_text(task: Task, objective: Row, factor: Fraction, cuts: Sequence[Row], suffix: str) -> str:
    """A model that optimises `factor` times the objective row: it is maximised if `factor` is negative."""
    rows = task.rows | {f"tangent_{number}": cut for number, cut in enumerate(cuts, 1)}
    # Every other number in the model is a whole one below 10^10.
    numbers = [Fraction(entry) for row in rows.values() for entry in row]
    for number in numbers + [factor * coefficient for coefficient in objective[:3]]:
        if not survives(number, suffix):
            raise InputError(
                f"the model needs the number {plain(number)}, but a {suffix} file keeps only "
                f"{DIGITS[suffix]} digits; export to .pbtxt, or use shorter numbers (--round)"
            )
    model = Model(task, Clock(), scaled=False)
    for name, row in rows.items():
        model.require_exactly(row, name)
    model.problem.sense = pulp.LpMaximize if factor < 0 else pulp.LpMinimize
    model.problem.setObjective(model.left_side(objective, factor))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"model{suffix}")
        if suffix == ".lp":
            model.problem.writeLP(str(path))
        else:
            # Without this, the file forgets that it maximises.
            model.problem.writeMPS(str(path), with_objsense=True)
        return path.read_text()
