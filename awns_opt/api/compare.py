"""The FPTAS against certified optima."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from fractions import Fraction
from typing import Any

from awns_opt.api.certify import contradicts
from awns_opt.api.options import read_epsilon, require_no_deficit
from awns_opt.api.solve import solve
from awns_opt.core.errors import InputError, quote
from awns_opt.core.instance import Instance
from awns_opt.core.numbers import Extended, Number
from awns_opt.core.plan import evaluate
from awns_opt.core.solution import Solution
from awns_opt.core.verdict import Status, Stop

FAMILIES = ("cut", "aw")


@dataclass(frozen=True)
class ComparisonRow:
    """One run of the FPTAS. `replayed_rho` is what the procedure makes of the sold set that it chose."""

    instance: str
    items: int
    plans: str
    epsilon: Fraction
    exact_status: Status
    certified: bool
    optimum: Fraction | None
    fptas_status: Status
    fptas_value: Fraction | None
    fptas_bound: Fraction | None
    ratio: Fraction | None
    exact_seconds: float
    fptas_seconds: float
    table_size: int
    rounds: int
    aw_derived: bool | None
    replayed_rho: Extended | None
    violation: bool


@dataclass(frozen=True)
class ComparisonSummary:
    """The runs of one family at one epsilon. `compared` of them have both an optimum and a plan."""

    plans: str
    epsilon: Fraction
    runs: int
    compared: int
    certified: int
    worst_ratio: Fraction | None
    mean_ratio: float | None
    share_exact: float | None
    share_aw_derived: float | None
    violations: int


@dataclass(frozen=True)
class Comparison:
    rows: tuple[ComparisonRow, ...]

    @property
    def violations(self) -> int:
        return sum(row.violation for row in self.rows)

    @property
    def summary(self) -> tuple[ComparisonSummary, ...]:
        groups: dict[tuple[str, Fraction], list[ComparisonRow]] = {}
        for row in self.rows:
            groups.setdefault((row.plans, row.epsilon), []).append(row)
        return tuple(map(_summarised, groups.values()))

    def to_dict(self) -> dict[str, Any]:
        """Ready for JSON, with exact numbers as strings."""

        def written(record: ComparisonRow | ComparisonSummary) -> dict[str, Any]:
            values = {entry.name: getattr(record, entry.name) for entry in fields(record)}
            exact = (
                name for name, value in values.items() if isinstance(value, Fraction) or value == float("inf")
            )
            return values | {name: str(values[name]) for name in exact}

        return {
            "format": 1,
            "rows": [written(row) for row in self.rows],
            "summary": [written(line) for line in self.summary],
            "violations": self.violations,
        }


def compare(
    instances: Instance | Iterable[Instance] | Mapping[str, Instance],
    epsilon: Number | Iterable[Number] = 0.1,
    *,
    time_limit: Number | None = None,
) -> Comparison:
    """Run the FPTAS at each epsilon, over `cut` and over `aw`, beside the certified optimum of each.

    `time_limit` applies to each solve on its own.
    """
    several = isinstance(epsilon, Iterable) and not isinstance(epsilon, str)
    epsilons = list(dict.fromkeys(map(read_epsilon, epsilon if several else [epsilon])))  # type: ignore[arg-type]
    if not epsilons:
        raise InputError("give at least one epsilon")
    if isinstance(instances, Instance):
        instances = [instances]
    if not isinstance(instances, Iterable):
        raise InputError(f"expected instances, not {quote(instances)}")
    if not isinstance(instances, Mapping):
        instances = {f"instance {number}": each for number, each in enumerate(instances, 1)}

    def solved(instance: Instance, **options: Any) -> Solution:
        solution = solve(instance, "rho", time_limit=time_limit, **options)
        cut_short = solution.certificate and Stop.INTERRUPT in solution.certificate.detail
        if solution.stopped_by is Stop.INTERRUPT or cut_short:
            raise KeyboardInterrupt
        return solution

    rows = []
    for name, instance in instances.items():
        require_no_deficit(instance)
        for plans in FAMILIES:
            exact = solved(instance, plans=plans, tie_break=False, certify=True)
            rows += [
                _row(name, exact, solved(instance, plans=plans, method="fptas", epsilon=e)) for e in epsilons
            ]
    return Comparison(tuple(rows))


def _row(name: str, exact: Solution, rough: Solution) -> ComparisonRow:
    work, certificate, plan = rough.approximation, exact.certificate, rough.plan
    assert work and certificate
    optimum = exact.value if exact.status is Status.OPTIMAL else None
    too_far = (
        rough.status is Status.APPROXIMATE
        and rough.value is not None
        and exact.value is not None
        and rough.value > (1 + work.epsilon) * exact.value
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
        violation=too_far or contradicts(rough, exact) or contradicts(exact, rough),
    )


def _summarised(rows: list[ComparisonRow]) -> ComparisonSummary:
    def mean(values: list[Any]) -> float | None:
        return sum(map(float, values)) / len(values) if values else None

    ratios = [row.ratio for row in rows if row.ratio is not None]
    return ComparisonSummary(
        plans=rows[0].plans,
        epsilon=rows[0].epsilon,
        runs=len(rows),
        compared=len(ratios),
        certified=sum(row.certified for row in rows),
        worst_ratio=max(ratios, default=None),
        mean_ratio=mean(ratios),
        share_exact=mean([ratio == 1 for ratio in ratios]),
        share_aw_derived=mean([row.aw_derived for row in rows if row.aw_derived is not None]),
        violations=sum(row.violation for row in rows),
    )
