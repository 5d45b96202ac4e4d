"""Writing a problem as one model that other solvers can read."""

import textwrap
from dataclasses import dataclass, field
from fractions import Fraction

from awns_opt.api.translation import in_units, integer_problem_of
from awns_opt.core.display.solution import goal_text
from awns_opt.core.errors import InputError
from awns_opt.core.files import PathLike, require_writable, suffix_of, write_text
from awns_opt.core.instance import Instance, goods_of
from awns_opt.core.nash import LongFraction
from awns_opt.core.numbers import Number, brief, read_number
from awns_opt.core.problems import Criterion, Family, Goal, Problem
from awns_opt.solvers import (
    Clock,
    IntegerProblem,
    SearchState,
    WelfareConstraint,
    last_tangents,
    linear_goal,
    model_text,
    run_exactly,
)

COMMENT_MARKS = {".lp": "\\", ".mps": "*", ".pbtxt": "#"}


@dataclass(frozen=True)
class _Step:
    """The model to write. `unit` times the objective row is the figure that `meaning` speaks of."""

    objective: WelfareConstraint
    unit: Fraction
    meaning: str
    cuts: list[WelfareConstraint] = field(default_factory=list)


def export_model(
    instance: Instance,
    path: PathLike,
    problem: Problem = "rho",
    *,
    plans: Family = "aw",
    max_d: Number | None = None,
    max_rho: Number | None = None,
    envy_free: bool = False,
    ratio: Number | None = None,
) -> None:
    """Write the MILP (`.lp`, `.mps`) or the CP-SAT model (`.pbtxt`). A comment in the file explains it.

    For `rho` the model asks whether any plan is better than `ratio`, which is the optimum unless given.
    A device or a pipe with none of these suffixes gets `.lp`.
    """
    goal = Goal.read(problem, plans, max_d, max_rho, envy_free)
    suffix = suffix_of(path, tuple(COMMENT_MARKS))
    if suffix not in COMMENT_MARKS:
        raise InputError(f"cannot export to {path}: the name must end in .lp, .mps or .pbtxt")
    if ratio is not None and problem != "rho":
        raise InputError(f"ratio (--ratio) belongs to the problem rho, not to {problem}")
    require_writable(path)
    integer_problem = integer_problem_of(instance, goal, tie_break=False)
    step = _step(instance, integer_problem, ratio)
    body, factor = model_text(integer_problem, step.objective, step.unit, step.cuts, suffix)

    goods = goods_of(instance)
    paragraphs = [
        f"Adjusted Winner without splitting, problem {problem}: {goal_text(goal, instance)}.",
        step.meaning,
        "" if factor == 1 else f"Multiply the objective by {LongFraction(factor)} to get that figure.",
        f"Values count steps of {goods.unit} and costs count steps of {goods.cost_unit}. Variables carry "
        "the item's position in the input, from 1. Ties between optima are not broken.",
        "Values are divided by the money rates. A debt appears as the good of being free of it, and an "
        "assigned item as a constant." * instance.has_terms,
    ]
    lines = (line for paragraph in paragraphs for line in textwrap.wrap(paragraph, 76))
    write_text(path, "".join(f"{COMMENT_MARKS[suffix]} {line}\n" for line in lines) + body)


def _step(instance: Instance, integer_problem: IntegerProblem, ratio: Number | None) -> _Step:
    criterion = integer_problem.criteria[0]
    unit = in_units(instance, criterion, 1)
    match criterion:
        case Criterion.RHO:
            return _rho_step(integer_problem, ratio)
        case Criterion.NASH:
            return _nash_step(instance, integer_problem)
        case _:
            meaning = (
                f"The optimum is the {'least' if criterion.sign > 0 else 'most'} {criterion.label(instance)}."
            )
            return _Step(linear_goal(criterion, integer_problem.line.scales), criterion.sign * unit, meaning)


def _solved(integer_problem: IntegerProblem) -> SearchState:
    search_state = SearchState(integer_problem, Clock())
    run_exactly("auto", search_state)
    search_state.pass_on_interrupt()
    return search_state


def _rho_step(integer_problem: IntegerProblem, ratio: Number | None) -> _Step:
    if ratio is None:
        best = _solved(integer_problem).best
        rho = integer_problem.value(best) if best else 1
    elif (rho := read_number(ratio, "the ratio")) < 1:
        raise InputError(f"the ratio is {brief(rho)}, but rho is never below 1")
    top, bottom = rho.numerator, rho.denominator
    meaning = (
        f"This is one step of the parametric search: is there a plan with rho better than r = {rho}? "
        "The optimum is negative if there is, 0 if r is the least rho, and positive if no plan reaches r."
    )
    return _Step(
        WelfareConstraint(bottom, bottom, worse=-bottom - top),
        Fraction(1, integer_problem.line.scales.parts),
        meaning,
    )


def _nash_step(instance: Instance, integer_problem: IntegerProblem) -> _Step:
    search_state = _solved(integer_problem)
    if (best := search_state.best) is None:
        return _Step(
            WelfareConstraint(worse=-1),
            Fraction(-1),
            "This model asks only for a feasible plan, and there is none.",
        )
    objective, cuts = last_tangents(search_state, best)
    most = in_units(instance, Criterion.NASH, integer_problem.value(best))
    meaning = (
        f"This is the last step of the tangent search. The objective is the tangent to the Nash welfare at "
        f"a plan that reaches {most}. Any better plan would meet all rows and exceed "
        "that figure, so an optimum equal to it proves that it is the most Nash welfare."
    )
    return _Step(objective, most / objective.value(best), meaning, cuts)
