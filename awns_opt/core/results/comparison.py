"""Runs of the approximation schemes, each beside an optimum."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from fractions import Fraction
from typing import Any

from awns_opt.core.display.data_frames import data_frame
from awns_opt.core.display.text import html_table, shortened
from awns_opt.core.instance import Instance
from awns_opt.core.numbers import Extended, brief
from awns_opt.core.status import Status

_SHOWN = (
    *("instance", "method", "plans", "epsilon", "optimum", "certified"),
    *("fptas_value", "ratio", "fptas_status", "violation", "finding"),
)


@dataclass(frozen=True)
class ComparisonRow:
    """One run against the optimum over `plans`. `replayed_rho` is what the procedure makes of its sold set.

    A `violation` is a false claim of this package. A `finding` is a run of the paper's scheme that ends
    above 1 + epsilon times the optimum, or with no plan where there is one.
    """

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
    method: str = "fptas"
    finding: bool = False


@dataclass(frozen=True)
class ComparisonSummary:
    """The runs of one scheme and family at one epsilon. `compared` of them have an optimum and a plan."""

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
    method: str = "fptas"
    findings: int = 0


@dataclass(frozen=True)
class Comparison:
    """`missed` has each instance with a finding, by its name."""

    rows: tuple[ComparisonRow, ...]
    missed: Mapping[str, Instance] = field(default_factory=dict, compare=False)

    @property
    def violations(self) -> int:
        return sum(row.violation for row in self.rows)

    @property
    def findings(self) -> tuple[ComparisonRow, ...]:
        return tuple(row for row in self.rows if row.finding)

    @property
    def summary(self) -> tuple[ComparisonSummary, ...]:
        groups: dict[tuple[str, str, Fraction], list[ComparisonRow]] = {}
        for row in self.rows:
            groups.setdefault((row.method, row.plans, row.epsilon), []).append(row)
        return tuple(map(_summarised, groups.values()))

    def records(self) -> list[list[Any]]:
        """A header, and a row of figures for each run."""
        names = [entry.name for entry in fields(ComparisonRow)]
        return [names, *([getattr(row, name) for name in names] for row in self.rows)]

    def to_frame(self, *, exact: bool = False) -> Any:
        """A pandas table with a row for each run. Numbers are floats, or Fractions if `exact`."""
        header, *rows = self.records()
        return data_frame(header, rows, exact)

    def _repr_html_(self) -> str:
        def cells(record: ComparisonRow | ComparisonSummary, names: Sequence[str]) -> list[str]:
            values = (getattr(record, name) for name in names)
            return [
                "" if value is None else brief(value) if isinstance(value, Fraction | float) else str(value)
                for value in values
            ]

        runs = shortened(len(self.rows), lambda place: cells(self.rows[place], _SHOWN))
        totals = [entry.name for entry in fields(ComparisonSummary)]
        return html_table(runs, _SHOWN) + html_table([cells(line, totals) for line in self.summary], totals)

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
            "findings": len(self.findings),
            "missed": {name: instance.to_dict() for name, instance in self.missed.items()},
        }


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
        method=rows[0].method,
        findings=sum(row.finding for row in rows),
    )
