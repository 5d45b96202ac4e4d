"""Solving an open model, and saying no more of the answer than was proved."""

from collections.abc import Mapping
from fractions import Fraction
from functools import partial
from typing import Any

from awns_opt.api.translation import in_units, integer_problem_of, replayed, status_of
from awns_opt.core.errors import InputError
from awns_opt.core.instance import Instance
from awns_opt.core.problems import Goal
from awns_opt.core.status import Status
from awns_opt.models.result import ModelResult
from awns_opt.solvers import Clock, Minimum, OpenModel, SearchState, Values

_NO_PLAN = "no feasible plan of this family meets the constraints"
_ONLY_FILTERED = (
    "; over aw, a constraint only filters the plans that the procedure makes, and does not steer it. "
    'To choose who gets what, use plans="any"'
)
_CONTINUOUS = "the objective has a continuous variable, so it is optimal only within the solver's tolerance"


def result_for_problem(
    model: OpenModel,
    instance: Instance,
    goal: Goal,
    tie_break: bool,
    clock: Clock,
    settings: Mapping[str, Any],
) -> ModelResult:
    """For one of the six problems."""
    searched = SearchState(integer_problem_of(instance, goal, tie_break=tie_break), clock)
    findings = model.solve(searched, None, settings)
    proved = searched
    if findings.distrust:
        # The plan was checked exactly, and carries over. The bounds and proofs do not.
        proved = SearchState(searched.problem, clock)
        if searched.best:
            proved.offer(searched.best)
    status, best = status_of(proved), proved.best
    plan = replayed(instance, goal, proved.problem.line, best) if best else None
    return ModelResult(
        status=status,
        plan=plan,
        objective=goal.rank(plan)[0] if plan else None,
        bound=None if status is Status.INFEASIBLE else in_units(instance, goal.criteria[0], proved.bound),
        ties_broken=best is not None and proved.settled == len(goal.criteria),
        stopped_by=searched.stopped_by,
        note=_note(status, goal, findings.distrust),
        seconds=clock.elapsed,
        _evaluate=partial(_evaluate, model, findings.values[best] if best else None),
    )


def result_for_objective(
    model: OpenModel,
    instance: Instance,
    goal: Goal,
    objective: object,
    sign: int,
    clock: Clock,
    settings: Mapping[str, Any],
) -> ModelResult:
    """For an expression that is minimised if `sign` is 1, and maximised if it is -1."""
    minimum = Minimum(model.read(objective).times(sign))
    search_state = SearchState(integer_problem_of(instance, goal), clock)
    findings = model.solve(search_state, minimum, settings)
    is_settled = minimum.settled and not findings.distrust
    best = minimum.best
    if best is None:
        status = Status.INFEASIBLE if is_settled else Status.UNKNOWN
    elif minimum.value == minimum.bound:
        status = Status.OPTIMAL
    else:
        status = Status.APPROXIMATE if is_settled else Status.FEASIBLE
    return ModelResult(
        status=status,
        plan=replayed(instance, goal, search_state.problem.line, best) if best else None,
        objective=None if minimum.value is None else sign * minimum.value,
        bound=None if status is Status.INFEASIBLE else sign * minimum.bound,
        ties_broken=False,
        stopped_by=search_state.stopped_by,
        note=_note(status, goal, findings.distrust),
        seconds=clock.elapsed,
        _evaluate=partial(_evaluate, model, findings.values[best] if best else None),
    )


def _note(status: Status, goal: Goal, distrust: str | None) -> str | None:
    if distrust:
        return f"{distrust}, so it proves nothing here; CpSatModel with its own settings is always exact"
    if status is Status.INFEASIBLE:
        return _NO_PLAN + (_ONLY_FILTERED if goal.plans == "aw" else "")
    return _CONTINUOUS if status is Status.APPROXIMATE else None


def _evaluate(model: OpenModel, values: Values | None, expression: object) -> Fraction:
    if values is None:
        raise InputError("the result has no plan, so the expression has no value")
    try:
        return model.read(expression).at(values)
    except KeyError:
        raise InputError("the expression has a variable that was in no constraint of this solve") from None
