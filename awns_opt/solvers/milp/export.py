"""The MILP as LP or MPS text."""

import math
import tempfile
from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pulp

from awns_opt.core.errors import InputError
from awns_opt.core.numbers import LARGEST, Exact, plain
from awns_opt.core.procedure import SOLD
from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.constraints import UNEQUAL_SIDES, Side, WelfareConstraint
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import FATE_NAMES
from awns_opt.solvers.milp.model import MilpFormulation
from awns_opt.solvers.milp.variables import Term, weighted
from awns_opt.solvers.search import Subproblem

DIGITS = {".lp": 12, ".mps": 13}
"""How many significant digits PuLP writes."""


def survives(number: Exact, suffix: str) -> bool:
    """Whether a file of this kind, and its readers, keep the number exactly."""
    # Readers take 10^20 for infinity, and drop what is below 10^-9.
    if number and not 1e-9 < max(number, -number) < 2**53:
        return False
    return Fraction(plain(Fraction(number) / 10**120, DIGITS[suffix])) * 10**120 == number


def milp_text(
    problem: IntegerProblem,
    subproblem: Subproblem,
    assigned: Mapping[int, int],
    factor: Fraction,
    suffix: str,
) -> str:
    """A model that optimises `factor` times the objective: it is maximised if `factor` is negative."""
    model = MilpFormulation(problem, Clock(), scaled=False)
    scales = problem.line.scales
    _name_fates(model, assigned)
    for welfare in model.welfares.welfare1, model.welfares.welfare2:
        welfare.upBound = None  # it is implied, and may have more digits than the file keeps
    if problem.envy_free:
        _check_digits((weight // math.gcd(*form) for form in scales.envy_forms for weight in form), suffix)

    convex = {name: each for name, each in subproblem.constraints.items() if each.is_convex(scales)}
    for name, linear in replace(subproblem, constraints=convex).named_linear_constraints().items():
        _check_digits(linear, suffix)
        model.require_exactly(linear, name)
    for name, constraint in subproblem.constraints.items():
        if name not in convex:
            _check_digits([constraint.limit], suffix)
            left_side = _with_surpluses(model, constraint, Fraction(1), suffix)
            model.lp.addConstraint(left_side <= constraint.limit, name)

    if subproblem.objective.is_convex(scales):
        linears = subproblem.linear_objectives()
        _check_digits((factor * weight for linear in linears for weight in linear.weights), suffix)
        objective = model.largest(linears, abs(factor))
    else:
        objective = _with_surpluses(model, subproblem.objective, abs(factor) / subproblem.divisor, suffix)
    model.lp.sense = pulp.LpMaximize if factor < 0 else pulp.LpMinimize
    model.lp.setObjective(-objective if factor < 0 else objective)

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"model{suffix}")
        if suffix == ".lp":
            model.lp.writeLP(str(path))
        else:
            model.lp.writeMPS(str(path))
        return path.read_text()


def _name_fates(model: MilpFormulation, assigned: Mapping[int, int]) -> None:
    """A variable for each fate of each item, also where the model itself needs none."""

    def define(name: str, value: Term) -> None:
        # In PuLP 4, == between two variables asks whether they are the same one.
        model.lp.addConstraint(model.lp.add_variable(name, 0, 1) - value == 0, f"define_{name}")

    for owner, name in FATE_NAMES.items():
        for item, label in enumerate(model.variables.labels):
            if owner != SOLD or not model.line.for_sale[item]:
                define(f"{name}_{label}", model.variables.fate(owner, item))
        for position, fixed in assigned.items():
            define(f"{name}_{position + 1}", int(fixed == owner))


def _with_surpluses(
    model: MilpFormulation, constraint: WelfareConstraint, factor: Fraction, suffix: str
) -> Term:
    """`factor` times a left side that is not convex: its level version, plus what each surplus adds."""
    scales = model.line.scales
    weight1, weight2 = scales.weights
    level = constraint.on_side(Side.LEVEL, scales)
    per_surplus1 = factor * (constraint.on_side(Side.FIRST, scales).held1 - level.held1) / weight1
    per_surplus2 = factor * (constraint.on_side(Side.SECOND, scales).held2 - level.held2) / weight2
    _check_digits([factor * level.held1, per_surplus1, per_surplus2], suffix)
    surpluses = [model.surplus[side] for side in UNEQUAL_SIDES]
    return model.left_side(level, factor) + weighted(surpluses, [per_surplus1, per_surplus2])


def _check_digits(numbers: Iterable[Exact], suffix: str) -> None:
    """Refuse what the file would change. All numbers that are not checked are whole and below 10^10."""
    for number in numbers:
        if not survives(number, suffix):
            shown = plain(number) if -LARGEST < number < LARGEST else "above 1e100"
            raise InputError(
                f"the model needs the number {shown}, but a {suffix} file keeps only "
                f"{DIGITS[suffix]} digits; export to .pbtxt, or use shorter numbers (--round)"
            )
