"""The approximation schemes against certified optima."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cache
from typing import Any

from awns_opt.api.approximation import require_fit
from awns_opt.api.certify import contradicts
from awns_opt.api.options import (
    PAPER,
    SCHEMES,
    VARIANT,
    Scheme,
    check_prune,
    read_epsilon,
)
from awns_opt.api.solve import solve
from awns_opt.core.errors import InputError, quote, require_choice
from awns_opt.core.instance import Instance
from awns_opt.core.numbers import Number
from awns_opt.core.plan import evaluate
from awns_opt.core.problems import Family
from awns_opt.core.results.comparison import Comparison, ComparisonRow
from awns_opt.core.solution import Solution
from awns_opt.core.status import Status, Stop

_COMPARED_FAMILIES: tuple[Family, ...] = ("cut", "aw")


def compare(
    instances: Instance | Iterable[Instance] | Mapping[str, Instance],
    epsilon: Number | Iterable[Number] = 0.1,
    *,
    method: Scheme | Iterable[Scheme] = VARIANT,
    prune: bool = True,
    time_limit: Number | None = None,
) -> Comparison:
    """Measure the approximation schemes against certified optima of rho.

    Each scheme is set beside the optima over `"cut"` and over `"aw"`. The paper's scheme may return any
    partition, so with it the optimum over `"any"` is a third.

    Parameters
    ----------
    instances
        One instance, several, or a dict of them by name.
    epsilon
        The error allowed to the schemes: one number or several.
    method
        `"fptas"` for our variant, `"fptas-paper"` for the paper's scheme, or a list of both.
    prune
        If false, our variant runs with no greedy start and no pruning.
    time_limit
        Seconds for each solve on its own.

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

    Examples
    --------
    >>> from awns_opt import Instance, compare
    >>> estate = Instance([6, 4], [5, 5], prices=[5, 1], items=["car", "boat"], agents=["Ann", "Bob"])
    >>> comparison = compare(estate, [0.1, 1])
    >>> len(comparison.rows), comparison.violations
    (4, 0)
    """
    epsilons = list(dict.fromkeys(map(read_epsilon, _one_or_more(epsilon, "epsilon"))))
    for scheme in (methods := _one_or_more(method, "method")):
        require_choice(scheme, SCHEMES, "scheme")
    methods = list(dict.fromkeys(methods))
    check_prune(prune, methods)
    if isinstance(instances, Instance):
        instances = [instances]
    if not isinstance(instances, Iterable):
        raise InputError(f"expected instances, not {quote(instances)}")
    if not isinstance(instances, Mapping):
        instances = {f"instance {number}": each for number, each in enumerate(instances, 1)}
    for instance in instances.values():
        for scheme in methods:
            require_fit(instance, scheme)

    rows = [
        row
        for name, instance in instances.items()
        for row in _rows(name, instance, methods, epsilons, prune, time_limit)
    ]
    missed = {row.instance for row in rows if row.finding}
    return Comparison(tuple(rows), {name: each for name, each in instances.items() if name in missed})


def certified_optimum(instance: Instance, plans: Family, time_limit: Number | None) -> Solution:
    """The least rho. Ctrl-C is passed on, since it is meant for the whole."""
    return _solved(instance, plans=plans, tie_break=False, certify=True, time_limit=time_limit)


def _one_or_more(given: Any, what: str) -> list[Any]:
    several = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if not several:
        raise InputError(f"give at least one {what}")
    return several


def _solved(instance: Instance, **options: Any) -> Solution:
    solution = solve(instance, "rho", **options)
    cut_short = solution.certificate and Stop.INTERRUPT in solution.certificate.detail
    if solution.stopped_by is Stop.INTERRUPT or cut_short:
        raise KeyboardInterrupt
    return solution


def _rows(
    name: str,
    instance: Instance,
    methods: list[str],
    epsilons: list[Fraction],
    prune: bool,
    time_limit: Number | None,
) -> Iterable[ComparisonRow]:
    @cache
    def rough(method: str, plans: Family, epsilon: Fraction) -> Solution:
        return _solved(
            instance, method=method, plans=plans, epsilon=epsilon, prune=prune, time_limit=time_limit
        )

    families = list(_COMPARED_FAMILIES)
    if PAPER in methods:
        families.append("any")
    for plans in families:
        exact = certified_optimum(instance, plans, time_limit)
        for method in methods:
            # The nearest that our variant comes to all partitions is all cuts.
            searched = "any" if method == PAPER else "cut" if plans == "any" else plans
            yield from (_row(name, exact, rough(method, searched, epsilon)) for epsilon in epsilons)


def _row(name: str, exact: Solution, rough: Solution) -> ComparisonRow:
    work, certificate, plan = rough.approximation, exact.certificate, rough.plan
    assert work and certificate
    optimum = exact.value if exact.status is Status.OPTIMAL else None
    too_far = (
        exact.value is not None
        and not rough.stopped_by
        and (rough.value is None or rough.value > (1 + work.epsilon) * exact.value)
    )
    same_family = rough.goal.plans == exact.goal.plans
    # What is proved of all partitions holds for every plan, but the reverse needs the same family.
    contradicted = (same_family and contradicts(rough, exact)) or (
        (same_family or exact.goal.plans == "any") and contradicts(exact, rough)
    )
    return ComparisonRow(
        instance=name,
        items=len(exact.instance.items),
        plans=exact.goal.plans,
        epsilon=work.epsilon,
        exact_status=exact.status,
        certified=certificate.confirmed,
        optimum=optimum,
        fptas_status=rough.status,
        fptas_value=rough.value,
        fptas_bound=rough.bound,
        ratio=rough.value / optimum if rough.value and optimum else None,
        exact_seconds=exact.seconds - certificate.seconds,
        fptas_seconds=rough.seconds,
        table_size=work.table_size,
        rounds=work.rounds,
        aw_derived=plan.aw_derived if plan else None,
        replayed_rho=evaluate(plan.instance, plan.sold).rho if plan else None,
        violation=contradicted or (too_far and work.guaranteed and same_family),
        method=rough.method,
        finding=too_far and not work.guaranteed,
    )
