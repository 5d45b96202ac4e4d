"""Writing a problem as one model that other solvers can read."""

from __future__ import annotations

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
class _ExportedStep:
    """The model to write. `unit` times the objective row is the figure that `meaning` speaks of."""

    objective: WelfareConstraint
    unit: Fraction
    meaning: str
    tangents: list[WelfareConstraint] = field(default_factory=list)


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
    """Write a problem as one model that other solvers can read. A comment in the file explains it.

    Ties between optima are not broken. Rho and Nash welfare are not linear, so for them the file holds one
    step of a search.

    Parameters
    ----------
    instance
        The dispute, with its budget.
    path
        The file. `.lp` and `.mps` get the MILP, and `.pbtxt` the CP-SAT model. A device or a pipe with none
        of these suffixes gets `.lp`.
    problem
        What to optimise; see `solve`.
    plans
        The family to choose from: `"aw"` for the plans that the procedure makes, `"cut"` for any sale with
        any cut of the ratio order, or `"any"` for all partitions.
    max_d
        The largest d allowed. The problem `"d-c"` needs it, and the others refuse it.
    max_rho
        The largest rho allowed. The problem `"rho-c"` needs it, and the others refuse it.
    envy_free
        Allow only plans in which neither agent would rather have what the other gets.
    ratio
        For `"rho"`, the model asks whether any plan has a smaller rho than this. The default is the optimum.

    Raises
    ------
    InputError
        If an argument is invalid, the numbers have too many digits for the format, or the file cannot be
        written.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from awns_opt import Instance, export_model
    >>> estate = Instance([6, 4], [5, 5], prices=[5, 1], items=["car", "boat"], agents=["Ann", "Bob"])
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     export_model(estate, path := pathlib.Path(folder, "model.lp"), "d")
    ...     "Minimize" in path.read_text()
    True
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
    body, factor = model_text(integer_problem, step.objective, step.unit, step.tangents, suffix)

    goods = goods_of(instance)
    paragraphs = [
        f"Adjusted Winner without splitting, problem {problem}: {goal_text(goal, instance)}.",
        step.meaning,
        "" if factor == 1 else f"Multiply the objective by {LongFraction(factor)} to get that figure.",
        f"Values count steps of {goods.unit} and costs count steps of {goods.cost_unit}. Variables carry "
        "the item's position in the input, from 1. Ties between optima are not broken.",
        (
            "Values are divided by the money rates. A debt appears as the good of being free of it, and an "
            "assigned item as a constant."
            if instance.has_terms
            else ""
        ),
    ]
    lines = (line for paragraph in paragraphs for line in textwrap.wrap(paragraph, 76))
    write_text(path, "".join(f"{COMMENT_MARKS[suffix]} {line}\n" for line in lines) + body)


def _step(instance: Instance, integer_problem: IntegerProblem, ratio: Number | None) -> _ExportedStep:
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
            return _ExportedStep(
                linear_goal(criterion, integer_problem.line.scales), criterion.sign * unit, meaning
            )


def _solved(integer_problem: IntegerProblem) -> SearchState:
    search_state = SearchState(integer_problem, Clock())
    run_exactly("auto", search_state)
    search_state.pass_on_interrupt()
    return search_state


def _rho_step(integer_problem: IntegerProblem, ratio: Number | None) -> _ExportedStep:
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
    return _ExportedStep(
        WelfareConstraint(bottom, bottom, worse=-bottom - top),
        Fraction(1, integer_problem.line.scales.parts),
        meaning,
    )


def _nash_step(instance: Instance, integer_problem: IntegerProblem) -> _ExportedStep:
    search_state = _solved(integer_problem)
    if (best := search_state.best) is None:
        return _ExportedStep(
            WelfareConstraint(worse=-1),
            Fraction(-1),
            "This model asks only for a feasible plan, and there is none.",
        )
    objective, tangents = last_tangents(search_state, best)
    most = in_units(instance, Criterion.NASH, integer_problem.value(best))
    meaning = (
        f"This is the last step of the tangent search. The objective is the tangent to the Nash welfare at "
        f"a plan that reaches {most}. Any better plan would meet all rows and exceed "
        "that figure, so an optimum equal to it proves that it is the most Nash welfare."
    )
    return _ExportedStep(objective, most / objective.value(best), meaning, tangents)
