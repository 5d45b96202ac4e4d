"""The MILP as LP or MPS text."""

import math
import tempfile
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pulp

from awns_opt.core.errors import InputError
from awns_opt.core.numbers import LARGEST, Exact, plain
from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.constraints import UNEQUAL_SIDES, Side, WelfareConstraint
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.milp.model import Model
from awns_opt.solvers.milp.variables import Term, weighted
from awns_opt.solvers.search import Subproblem

DIGITS = {".lp": 12, ".mps": 13}
"""How many significant digits PuLP writes."""


def survives(number: Exact, suffix: str) -> bool:
    # Readers take 10^20 for infinity, and drop what is below 10^-9.
    if number and not 1e-9 < max(number, -number) < 2**53:
        return False
    return Fraction(plain(Fraction(number) / 10**120, DIGITS[suffix])) * 10**120 == number


def milp_text(problem: IntegerProblem, subproblem: Subproblem, factor: Fraction, suffix: str) -> str:
    """A model that optimises `factor` times the objective: it is maximised if `factor` is negative."""
    model, scales = Model(problem, Clock(), scaled=False), problem.line.scales

    def checked(numbers: Iterable[Exact]) -> None:
        # Every other number in the model is a whole one below 10^10.
        if long := [number for number in numbers if not survives(number, suffix)]:
            number = plain(long[0]) if -LARGEST < long[0] < LARGEST else "above 1e100"
            raise InputError(
                f"the model needs the number {number}, but a {suffix} file keeps only "
                f"{DIGITS[suffix]} digits; export to .pbtxt, or use shorter numbers (--round)"
            )

    def with_surplus(row: WelfareConstraint, scale: Fraction) -> Term:
        """The left side of a row that is not convex: its level piece, and what each agent's surplus adds."""
        level, weight1, weight2 = row.piece(Side.LEVEL, scales), *scales.weights
        first, second = (row.piece(side, scales) for side in UNEQUAL_SIDES)
        rises = [
            scale * (first.held1 - level.held1) / weight1,
            scale * (second.held2 - level.held2) / weight2,
        ]
        checked([scale * level.held1, *rises])
        return model.left_side(level, scale) + weighted([*map(model.surplus.get, UNEQUAL_SIDES)], rises)

    checked(weight // math.gcd(*form) for form in scales.envy_forms if problem.envy_free for weight in form)
    convex = {name: row for name, row in subproblem.rows.items() if row.is_convex(scales)}
    for name, piece in replace(subproblem, rows=convex).named_conditions().items():
        checked(piece)
        model.require_exactly(piece, name)
    for name in [name for name in subproblem.rows if name not in convex]:
        checked([(row := subproblem.rows[name]).limit])
        model.lp.addConstraint(with_surplus(row, Fraction(1)) <= row.limit, name)
    if subproblem.goal.is_convex(scales):
        checked(factor * weight for piece in subproblem.objective() for weight in piece.weights)
        objective = model.largest(subproblem.objective(), abs(factor))
    else:
        objective = with_surplus(subproblem.goal, abs(factor) / subproblem.divisor)
    model.lp.sense = pulp.LpMaximize if factor < 0 else pulp.LpMinimize
    model.lp.setObjective(-objective if factor < 0 else objective)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"model{suffix}")
        if suffix == ".lp":
            model.lp.writeLP(str(path))
        else:
            model.lp.writeMPS(str(path))
        return path.read_text()
