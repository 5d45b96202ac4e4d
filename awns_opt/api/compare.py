"""The approximation schemes, or a method of one's own, against certified optima."""

from __future__ import annotations

import time
from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import compress
from typing import Any

from awns_opt.api.approximation import misses_its_additive_guarantee, misses_its_ratio, require_fit
from awns_opt.api.certify import contradicts
from awns_opt.api.options import (
    PAPER,
    SCHEMES,
    VARIANT,
    Scheme,
    check_method,
    check_prune,
    read_epsilon,
)
from awns_opt.api.own_method import OwnAnswer, OwnMethod, answer_of, by_name, name_of
from awns_opt.api.solve import solve
from awns_opt.core.errors import InputError, quote, require_choice, warn
from awns_opt.core.instance import Instance, goods_of
from awns_opt.core.numbers import Number
from awns_opt.core.plan import Plan, evaluate
from awns_opt.core.problems import APPROXIMATED_PROBLEMS, PLAN_FAMILIES, ApproximatedProblem, Family, Goal
from awns_opt.core.results.comparison import Comparison, ComparisonRow
from awns_opt.core.solution import Solution
from awns_opt.core.status import Status, Stop


def compare(
    instances: Instance | Iterable[Instance] | Mapping[str, Instance],
    epsilon: Number | Iterable[Number] = 0.1,
    *,
    method: Scheme | OwnMethod | Iterable[Scheme | OwnMethod] = VARIANT,
    problem: ApproximatedProblem = "rho",
    plans: Family | Iterable[Family] | None = None,
    prune: bool = True,
    time_limit: Number | None = None,
) -> Comparison:
    """Measure the approximation schemes, or a method of your own, against certified optima.

    Our variant is run over each family in turn. The paper's scheme and your own method are run once, and
    their plan is set beside each family's optimum.

    Parameters
    ----------
    instances
        One instance, several, or a dict of them by name.
    epsilon
        The error allowed to the schemes: one number or several.
    method
        `"fptas"` for our variant, `"fptas-paper"` for the paper's scheme, a function of your own, or a list
        of these. The function takes an `Instance`, and returns a `Plan` or the names of the items to sell.
        Its rows carry its `__name__`. If it raises or its plan is not feasible, they have a `note`.
    problem
        `"rho"`, `"nash"` or `"maximin"`. The paper's scheme takes only `"rho"`.
    plans
        The families whose optima are taken: one or several of `"cut"`, `"aw"` and `"any"`. The default is
        all three, but for our variant alone on `"rho"` it is `"cut"` and `"aw"`.
    prune
        If false, our variant runs with no greedy start and no pruning.
    time_limit
        Seconds for each solve on its own. A function of your own is not stopped.

    Returns
    -------
    Comparison
        A row for each instance, family, scheme and epsilon, and a summary.

    Raises
    ------
    InputError
        If an argument is invalid, or an instance has terms that a scheme does not take.
    SolverError
        If a solver fails, or two exact methods contradict each other.

    Warns
    -----
    InputWarning
        If an instance has nothing to sell within its budget, so that every method has little to choose.

    Examples
    --------
    >>> from awns_opt import Instance, compare
    >>> estate = Instance([6, 4], [5, 5], prices=[5, 1], items=["car", "boat"], agents=["Ann", "Bob"])
    >>> comparison = compare(estate, [0.1, 1])
    >>> len(comparison.rows), comparison.violations
    (4, 0)
    >>> def sell_nothing(instance):
    ...     return []
    >>> [(row.method, row.plans, row.ratio) for row in compare(estate, method=sell_nothing).rows][1]
    ('sell_nothing', 'aw', Fraction(6, 5))
    >>> [(row.plans, row.optimum, row.ratio) for row in compare(estate, problem="nash", plans="any").rows]
    [('any', Fraction(30, 1), Fraction(1, 1))]
    """
    epsilons = list(dict.fromkeys(map(read_epsilon, _one_or_more(epsilon, "epsilon"))))
    given = _one_or_more(method, "method")
    functions = by_name(given)
    require_choice(problem, APPROXIMATED_PROBLEMS, "problem to compare")
    for scheme in given:
        if not callable(scheme):
            require_choice(scheme, SCHEMES, "scheme")
            check_method(scheme, Goal(problem))
    methods = list(dict.fromkeys(map(name_of, given)))
    check_prune(prune, methods)
    goals = [Goal(problem, family) for family in _families(plans, problem, methods)]
    instances = named_instances(instances)
    for instance in instances.values():
        for scheme in methods:
            if scheme not in functions:
                require_fit(instance, scheme)
    _warn_of_nothing_to_sell(instances)

    rows = [
        row
        for name, instance in instances.items()
        for row in _rows(name, instance, goals, methods, functions, epsilons, prune, time_limit)
    ]
    missed = {row.instance for row in rows if row.finding}
    return Comparison(tuple(rows), {name: each for name, each in instances.items() if name in missed})


def named_instances(instances: object) -> Mapping[str, Instance]:
    """One instance, several, or a dict of them. Those without a name are numbered."""
    if isinstance(instances, Instance):
        instances = [instances]
    if isinstance(instances, str) or not isinstance(instances, Iterable):
        raise InputError(f"expected instances, not {quote(instances)}; read_instance opens a file")
    named = instances
    if not isinstance(named, Mapping):
        named = {f"instance {number}": each for number, each in enumerate(instances, 1)}
    for instance in named.values():
        goods_of(instance)
    return named


def _families(plans: object, problem: str, methods: list[str]) -> list[Family]:
    if plans is None:
        return ["cut", "aw"] if (problem, methods) == ("rho", [VARIANT]) else ["cut", "aw", "any"]
    families = _one_or_more(plans, "family of plans")
    for family in families:
        require_choice(family, PLAN_FAMILIES, "family of plans")
    return list(dict.fromkeys(families))


def _warn_of_nothing_to_sell(instances: Mapping[str, Instance]) -> None:
    def can_sell(instance: Instance) -> bool:
        goods = goods_of(instance)
        costs = compress(goods.costs, goods.for_sale)
        return any(cost * goods.cost_unit <= instance.budget for cost in costs)

    if idle := [name for name, instance in instances.items() if not can_sell(instance)]:
        others = f" and {len(idle) - 1:,} more" if len(idle) > 1 else ""
        warn(
            f"nothing is for sale within the budget in {quote(idle[0])}{others}, so the ratios say little; "
            "give prices and a budget, for example with --price avg --cost avg --budget 500"
        )


def certified_optimum(instance: Instance, goal: Goal, time_limit: Number | None) -> Solution:
    """Ctrl-C is passed on, since it is meant for the whole."""
    return _solved(instance, goal, tie_break=False, certify=True, time_limit=time_limit)


def _one_or_more(given: Any, what: str) -> list[Any]:
    several = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if not several:
        raise InputError(f"give at least one {what}")
    return several


def _solved(instance: Instance, goal: Goal, **options: Any) -> Solution:
    solution = solve(instance, goal.problem, plans=goal.plans, **options)
    cut_short = solution.certificate and Stop.INTERRUPT in solution.certificate.detail
    if solution.stopped_by is Stop.INTERRUPT or cut_short:
        raise KeyboardInterrupt
    return solution


def _rows(
    name: str,
    instance: Instance,
    goals: list[Goal],
    methods: list[str],
    functions: Mapping[str, OwnMethod],
    epsilons: list[Fraction],
    prune: bool,
    time_limit: Number | None,
) -> Iterable[ComparisonRow]:
    @cache
    def rough(method: str, goal: Goal, epsilon: Fraction) -> Solution:
        return _solved(instance, goal, method=method, epsilon=epsilon, prune=prune, time_limit=time_limit)

    @cache
    def own(method: str) -> tuple[OwnAnswer, float]:
        start = time.perf_counter()
        return answer_of(functions[method], instance), time.perf_counter() - start

    for goal in goals:
        exact = certified_optimum(instance, goal, time_limit)
        for method in methods:
            if method in functions:
                yield _own_row(name, exact, method, *own(method))
                continue
            searched = replace(goal, plans="any") if method == PAPER else goal
            yield from (_row(name, exact, rough(method, searched, epsilon)) for epsilon in epsilons)


def _row(name: str, exact: Solution, rough: Solution) -> ComparisonRow:
    work = rough.approximation
    assert work
    too_far = misses_its_ratio(rough, exact)
    promise_is_broken = too_far if work.guaranteed else misses_its_additive_guarantee(rough, exact)
    same_family = rough.goal.plans == exact.goal.plans
    # A plan of the paper's scheme may lie outside the family, and then contradicts nothing.
    contradicted = same_family and (contradicts(rough, exact) or contradicts(exact, rough))
    return replace(
        _row_for_plan(name, exact, rough.method, rough.plan, rough.seconds),
        epsilon=work.epsilon,
        fptas_status=rough.status,
        fptas_bound=_figure(rough.bound, exact),
        table_size=work.table_size,
        rounds=work.rounds,
        violation=contradicted or promise_is_broken,
        finding=too_far and rough.method == PAPER,
    )


def _own_row(name: str, exact: Solution, method: str, answer: OwnAnswer, seconds: float) -> ComparisonRow:
    plan, goal = answer.plan, exact.goal
    # A qualifying plan that beats our bound would show that bound to be false.
    violation = (
        plan is not None
        and not goal.objection(plan)
        and (exact.bound is None or goal.key(plan)[0] < goal.criteria[0].sign * exact.bound)
    )
    return replace(_row_for_plan(name, exact, method, plan, seconds), violation=violation, note=answer.note)


def _row_for_plan(
    name: str, exact: Solution, method: str, plan: Plan | None, seconds: float
) -> ComparisonRow:
    """The row of a method that claims nothing about its plan."""
    assert exact.certificate
    optimum = exact.value if exact.status is Status.OPTIMAL else None
    value = exact.goal.rank(plan)[0] if plan else None
    return ComparisonRow(
        instance=name,
        items=len(exact.instance.items),
        plans=exact.goal.plans,
        epsilon=None,
        exact_status=exact.status,
        certified=exact.certificate.confirmed,
        optimum=_figure(optimum, exact),
        fptas_status=Status.FEASIBLE if plan else Status.UNKNOWN,
        fptas_value=_figure(value, exact),
        fptas_bound=None,
        ratio=_figure(value / optimum, exact) if value and optimum else None,
        exact_seconds=exact.seconds - exact.certificate.seconds,
        fptas_seconds=seconds,
        table_size=0,
        rounds=0,
        aw_derived=plan.aw_derived if plan else None,
        replayed_rho=evaluate(plan.instance, plan.sold).rho if plan else None,
        violation=False,
        method=method,
        problem=exact.problem,
    )


def _figure(value: Fraction | None, exact: Solution) -> Fraction | None:
    """With entitlements, a Nash product or a ratio of two is given as a geometric mean."""
    return None if value is None else exact.goal.criteria[0].for_people(value, exact.instance)
