"""Checking a saved solution from scratch."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from awns_opt.api.options import A_MOMENT, start_clock
from awns_opt.api.pareto import pareto_check_of
from awns_opt.api.solve import solve
from awns_opt.core.display.solution import goal_text
from awns_opt.core.errors import InputError, SolverError, collected_warnings, quote
from awns_opt.core.instance import Instance, goods_of, narrowed, terms_of
from awns_opt.core.nash import LongFraction
from awns_opt.core.numbers import Number, approximately, brief, read_limit, read_number, show
from awns_opt.core.plan import Plan, evaluate
from awns_opt.core.problems import APPROXIMATED_PROBLEMS, Goal
from awns_opt.core.results.verification import Verification
from awns_opt.core.solution import SOLUTION_FORMATS, Solution
from awns_opt.core.status import Status

Saved = Mapping[str, Any]

_REQUIRED = ("format", "problem", "plans", "budget", "status", "value", "bound", "plan")
_FIGURE = re.compile(r"-?\d{1,500000}(/[1-9]\d{0,500000}|(\.\d{1,2000})?([eE][+-]?\d{1,3})?)", re.ASCII)
_BY_ITEM = ("items", "u1", "u2", "prices", "costs")
_EARLIER = "an earlier release"
_WITH_PLAN = (Status.OPTIMAL, Status.APPROXIMATE, Status.FEASIBLE)


def verify(
    instance: Instance, solution: Solution | Saved, *, time_limit: Number | None = None
) -> Verification:
    """Check a solution from scratch: replay its plan, recompute every figure, and prove its status again.

    Parameters
    ----------
    instance
        The dispute that the solution claims to solve. If it has no budget limit, the saved budget applies;
        otherwise the two must agree.
    solution
        A `Solution`, or its `to_dict()` as it was saved in JSON.
    time_limit
        Seconds for proving the status again. If they run out, that is reported as a difference.

    Returns
    -------
    Verification
        The claim that was checked, and every difference that was found.

    Raises
    ------
    InputError
        If `solution` is no solution at all, or is in an unknown format.
    SolverError
        If a solver fails.

    Examples
    --------
    >>> from awns_opt import Instance, solve, verify
    >>> estate = Instance([6, 4], [5, 5], prices=[5, 1], items=["car", "boat"], agents=["Ann", "Bob"])
    >>> saved = solve(estate).to_dict()
    >>> verify(estate, saved).ok
    True
    >>> verify(estate, saved | {"value": "2"}).differences
    ("the value is saved as '2', but is 1",)
    """
    goods_of(instance)
    saved = solution.to_dict() if isinstance(solution, Solution) else solution
    require_solution(saved)
    goal = Goal.read(
        saved["problem"],
        saved["plans"],
        saved.get("max_d"),
        saved.get("max_rho"),
        saved.get("envy_free", False),
        saved.get("pareto_optimal", False),
        saved.get("at_least"),
    )
    budget = read_limit(saved["budget"], "the saved budget")
    if isinstance(instance.budget, float):
        instance = instance.with_budget(budget)
    differences = list(_instance_differences(instance, saved, budget))
    is_for_rounded = bool(differences) and _is_for_the_rounded_instance(instance, saved, budget)
    if is_for_rounded:
        instance, differences = narrowed(instance, _EARLIER), []
    if not differences:
        differences = list(_plan_differences(instance, goal, saved))
    if not differences:
        differences = list(_status_differences(instance, goal, saved, time_limit))
    claim = f"{saved['status']} for {goal_text(goal, instance)}, with budget {brief(budget)}"
    return Verification(claim + (", on rounded numbers" if is_for_rounded else ""), tuple(differences))


def _is_for_the_rounded_instance(instance: Instance, saved: Saved, budget: Fraction | float) -> bool:
    """Earlier releases rounded every dispute that was not narrow, and saved solutions for the result."""
    try:
        with collected_warnings():
            rounded = narrowed(instance, _EARLIER)
    except InputError:
        return False
    return not any(_instance_differences(rounded, saved, budget))


def require_solution(saved: object) -> None:
    if not isinstance(saved, Mapping):
        raise InputError("a saved solution must be a JSON object, as solve --json prints it")
    if missing := [key for key in _REQUIRED if key not in saved]:
        raise InputError(f"this is not a saved solution: it has no {missing[0]!r}")
    if saved["format"] not in SOLUTION_FORMATS:
        raise InputError(f"the solution has format {quote(saved['format'])}; this version reads 1 and 2")
    if saved["status"] not in list(Status):
        raise InputError(f"the solution has the unknown status {quote(saved['status'])}")


def _same(saved: object, true: object) -> bool:
    """Whether two JSON values agree. Numbers may be spelled differently."""
    if isinstance(true, list):
        return isinstance(saved, list) and len(saved) == len(true) and all(map(_same, saved, true))
    if isinstance(true, bool) or true is None:
        return saved is true
    return saved == true or (_number(saved) is not None and _number(saved) == _number(true))


def _number(value: object) -> Fraction | None:
    """A saved figure, which unlike input may be negative or as long as a weighted product of two welfares."""
    text = str(value) if isinstance(value, str | int | float | Fraction | Decimal) else ""
    if not _FIGURE.fullmatch(text):
        return None
    top, _, bottom = text.partition("/")
    return LongFraction(Fraction(Decimal(top)) / int(Decimal(bottom or 1)))


def _instance_differences(instance: Instance, saved: Saved, budget: Fraction | float) -> Iterator[str]:
    if instance.budget != budget:
        yield f"the solution is for the budget {brief(budget)}, but the instance has {brief(instance.budget)}"
    theirs, ours = saved.get("instance"), instance.to_dict()
    if theirs is None or instance.budget != budget:
        return
    if not isinstance(theirs, Mapping):
        raise InputError("the saved instance must be a JSON object")
    for key in dict.fromkeys([*ours, *theirs]):
        was, now = theirs.get(key), ours.get(key)
        if key == "format" or was == now or (key not in ("agents", "items") and _same(was, now)):
            continue
        if isinstance(was, list) and isinstance(now, list) and len(was) == len(now):
            at = next(index for index, pair in enumerate(zip(was, now, strict=True)) if pair[0] != pair[1])
            key, was, now = (
                f"{key}[{quote(instance.items[at]) if key in _BY_ITEM else at + 1}]",
                was[at],
                now[at],
            )
        yield f"the solution is for another instance: {key} was {quote(was)} and is now {quote(now)}"


def _replay(instance: Instance, saved: object) -> Plan:
    if not isinstance(saved, Mapping) or not all(
        isinstance(saved.get(key), list) for key in ("sold", "bundles")
    ):
        raise InputError("it must have the lists sold and bundles")
    return evaluate(instance, saved["sold"], bundles=saved["bundles"])


def _plan_differences(instance: Instance, goal: Goal, saved: Saved) -> Iterator[str]:
    if (saved["plan"] is not None) != (saved["status"] in _WITH_PLAN):
        yield f"the status is {saved['status']}, but there is {'no' if saved['plan'] is None else 'a'} plan"
        return
    value = None
    if saved["plan"] is not None:
        try:
            plan = _replay(instance, saved["plan"])
        except InputError as error:
            yield f"the plan does not fit this instance: {error}"
            return
        for key, true in plan.to_dict().items():
            if key not in ("sold", "bundles") and not _same(saved["plan"].get(key), true):
                yield f"the plan's {key} is saved as {quote(saved['plan'].get(key))}, but is {quote(true)}"
        if objection := goal.objection(plan):
            yield f"the plan does not qualify: {objection}"
            return
        value = goal.rank(plan)[0]
    if not _same(saved["value"], value):
        yield f"the value is saved as {quote(saved['value'])}, but is {value!s:.200}"
    rounded = approximately(value)
    if not _same(saved.get("value_float", rounded), rounded):
        yield f"value_float is saved as {saved['value_float']!s:.60}, but is {rounded}"


def _status_differences(
    instance: Instance, goal: Goal, saved: Saved, time_limit: Number | None
) -> Iterator[str]:
    status, bound, value = Status(saved["status"]), _number(saved["bound"]), _number(saved["value"])
    if (saved["bound"] is not None) if status is Status.INFEASIBLE else bound is None:
        yield f"the bound {quote(saved['bound'])} does not go with the status {status}"
        return
    if status is Status.OPTIMAL and bound != value:
        yield f"the bound is saved as {quote(saved['bound'])}, but an optimal plan's bound is its value"
    if status is Status.APPROXIMATE and value is not None and bound is not None:
        epsilon = Fraction(read_number(saved.get("epsilon"), "the saved epsilon"))
        if goal.problem not in APPROXIMATED_PROBLEMS:
            yield f"the status is {status}, but no scheme approximates {goal.problem}"
        elif not goal.criteria[0].is_within(value, bound, epsilon, terms_of(instance).powers):
            yield f"the value is not within a factor {brief(1 + epsilon)} of the bound"

    ties, certificate = saved.get("ties_broken", False), saved.get("certificate")
    if ties is not False and (ties is not True or status is not Status.OPTIMAL):
        yield f"ties_broken is saved as {quote(ties)}, which does not go with the status {status}"
        return
    confirmed = isinstance(certificate, Mapping) and certificate.get("confirmed")
    if confirmed and status in (Status.FEASIBLE, Status.UNKNOWN):
        yield f"the certificate is saved as confirmed, but the status {status} claims nothing"

    clock = start_clock(time_limit)
    if goal.pareto_optimal and saved["plan"] is not None:
        front = pareto_check_of(_replay(instance, saved["plan"]), goal, clock)
        if front.better:
            first, second = map(show, front.better.welfare)
            yield f"the plan is not Pareto-optimal: {first} and {second} is possible"
            return
        if front.stopped_by:
            yield f"the {front.stopped_by} came before the plan was proved Pareto-optimal again"
            return
    best = solve(instance, **goal.to_dict(), tie_break=ties, time_limit=max(clock.remaining, A_MOMENT))
    criterion = goal.criteria[0]
    sign, name = criterion.sign, criterion.label(instance)
    if value is not None and (best.bound is None or sign * value < sign * best.bound):
        raise SolverError(f"{best.method} rules out the saved plan, although that plan qualifies")
    if best.plan is not None and best.value is not None:
        sale = f"selling {quote(list(best.plan.sold))}"
        if bound is None:
            yield (
                f"it is not infeasible: {sale} qualifies, with {name} {criterion.shown(best.value, instance)}"
            )
            return
        if sign * best.value < sign * bound:
            claim = (
                "the plan is not optimal"
                if status is Status.OPTIMAL
                else f"the bound {criterion.shown(bound, instance)} is false"
            )
            yield f"{claim}: {sale} has {name} {criterion.shown(best.value, instance)}"
            return
        if ties and goal.key(best.plan) < goal.key(_replay(instance, saved["plan"])):
            yield f"the ties are not broken: {sale} has the same {name} and ranks higher"
            return
    proved = best.bound is None or (bound is not None and sign * best.bound >= sign * bound)
    if not proved or (ties and not best.ties_broken):
        yield f"the {best.stopped_by} came before the status was proved again"
