"""Writing a problem as one model that other solvers can read."""

from __future__ import annotations

import json
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction

from awns_opt.api.translation import in_units, integer_problem_of
from awns_opt.core.display.solution import goal_text
from awns_opt.core.errors import InputError
from awns_opt.core.files import PathLike, require_writable, suffix_of, write_text
from awns_opt.core.instance import Instance, goods_of, narrowed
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
_USE_THE_MODELS = "To solve under constraints of your own, use CpSatModel or MilpModel in awns_opt.models."
CAVEATS = {
    "rho": "This model is valid only as it is. It is one step of a search, so with another constraint its "
    f"best plan need not have the least rho. {_USE_THE_MODELS}",
    "nash": "This model is valid only as it is. It is the last step of a search, so with another constraint "
    f"its best plan need not have the most Nash welfare. {_USE_THE_MODELS}",
}
"""For the problems whose files must not be changed."""
_ONLY_FILTERED = "They filter the plans that the procedure makes, and do not steer it."


@dataclass(frozen=True)
class _ExportedStep:
    """The model to write. `unit` times the objective is the figure that `meaning` speaks of."""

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

    Every item has the variables `sold_i`, `first_i` and `second_i`, and each agent has a welfare, so that
    constraints can be added. Ties between optima are not broken.

    Rho and Nash welfare are not linear. For them the file holds one step of a search, and is valid only as it
    is. To solve those under constraints of your own, use `awns_opt.models`.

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

    Warns
    -----
    InputWarning
        If numbers that span more than 10^9 steps had to be rounded. Whole ones are refused instead.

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
    instance = narrowed(instance, "an exported model")
    integer_problem = integer_problem_of(instance, goal, tie_break=False)
    step = _step(instance, integer_problem, ratio)
    assigned = goods_of(instance).assigned
    body, factor = model_text(integer_problem, step.objective, step.unit, step.tangents, assigned, suffix)

    paragraphs = [
        CAVEATS.get(problem, ""),
        f"Adjusted Winner without splitting, problem {problem}: {goal_text(goal, instance)}.",
        step.meaning,
        "" if factor == 1 else f"Multiply the objective by {LongFraction(factor)} to get that figure.",
        "Ties between optima are not broken.",
        "" if problem in CAVEATS else "Constraints may be added.",
        _ONLY_FILTERED if plans == "aw" and problem not in CAVEATS else "",
        *_legend(instance),
    ]
    lines = (
        line for paragraph in paragraphs for line in textwrap.wrap(paragraph, 76, break_on_hyphens=False)
    )
    write_text(path, "".join(f"{COMMENT_MARKS[suffix]} {line}\n" for line in lines) + body)


def _legend(instance: Instance) -> Iterator[str]:
    """The variables that an added constraint may want, with their units and the items' names."""
    goods = goods_of(instance)
    part = in_units(instance, Criterion.TOTAL, 1)
    yield "Each of these variables, times its unit, is that figure:"
    for number, (agent, rate) in enumerate(zip(instance.agents, instance.money_rates, strict=True), 1):
        yield f"  welfare{number}, unit {LongFraction(part * rate)}: the welfare of {_name(agent)}"
    with_cash = ", with the cash and both can_pay" if goods.scales.pot else ""
    in_points = " in points" if instance.point_value else ""
    yield f"  revenue, unit {LongFraction(goods.unit)}: the revenue{in_points}{with_cash}"
    yield f"  cost, unit {LongFraction(goods.cost_unit)}: the cost of the sales"
    yield "sold_i is 1 if item i is sold, first_i if agent 1 gets it, and second_i if agent 2 does:"
    for position, item in enumerate(instance.items):
        label = position + 1
        debt = f", a debt: first_{label} says that agent 1 is free of it" if position in goods.debts else ""
        yield f"  {label}: {_name(item)}{debt}"


def _name(text: str) -> str:
    """In ASCII and on one line, so that no reader can take a part of it for the model."""
    return json.dumps(text)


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
        f"a plan that reaches {most}. Any better plan would meet all constraints and exceed "
        "that figure, so an optimum equal to it proves that it is the most Nash welfare."
    )
    return _ExportedStep(objective, most / objective.value(best), meaning, tangents)
