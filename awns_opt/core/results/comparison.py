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
    *("fptas_value", "ratio", "fptas_status", "violation", "finding", "note"),
)


@dataclass(frozen=True)
class ComparisonRow:
    """One run of a scheme or of your own method, beside the optimum over one family.

    The fields whose names begin with `fptas` describe that run, whichever method made it. For `"nash"`
    with entitlements, the values and their ratio are weighted geometric means, to eight digits.

    Attributes
    ----------
    instance : str
        The instance's name.
    items : int
        How many items it has.
    plans : str
        The family over which the optimum is taken.
    epsilon : Fraction or None
        The error that the scheme was allowed, or None for your own method.
    exact_status : Status
        The status of the exact solve.
    certified : bool
        Whether the exact result was proved a second time.
    optimum : Fraction or None
        The best value, if it was proved.
    fptas_status : Status
        The status of the scheme's run.
    fptas_value : Fraction or None
        The value of the scheme's plan, if it found one.
    fptas_bound : Fraction or None
        The scheme's bound on the optimum.
    ratio : Fraction or None
        `fptas_value` over `optimum`. A worse plan is above 1 for `"rho"`, and below 1 for the others.
    exact_seconds : float
        The time of the exact solve, without its certificate.
    fptas_seconds : float
        The time of the scheme.
    table_size : int
        The most states that one of the scheme's tables held.
    rounds : int
        How many rounds the scheme ran.
    aw_derived : bool or None
        Whether the procedure makes the scheme's plan.
    replayed_rho : Fraction or float or None
        The rho that the procedure reaches when it sells what the scheme's plan sells.
    violation : bool
        Whether this package made a false claim, such as a guarantee that is broken.
    method : str
        The scheme, or the name of your function.
    finding : bool
        Whether the paper's scheme ended above `1 + epsilon` times the optimum, or missed that there is a
        plan.
    note : str or None
        Why your own method has no plan here.
    problem : str
        `"rho"`, `"nash"` or `"maximin"`.

    Examples
    --------
    >>> from awns_opt import Instance, compare
    >>> row = compare(Instance([6, 4], [5, 5])).rows[0]
    >>> row.plans, row.optimum, row.ratio
    ('cut', Fraction(6, 5), Fraction(1, 1))
    """

    instance: str
    items: int
    plans: str
    epsilon: Fraction | None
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
    note: str | None = None
    problem: str = "rho"


@dataclass(frozen=True)
class ComparisonSummary:
    """All runs of one scheme at one epsilon, beside the optima over one family.

    Attributes
    ----------
    plans : str
        The family over which the optima are taken.
    epsilon : Fraction or None
        The error that the scheme was allowed, or None for your own method.
    runs : int
        How many runs there are.
    compared : int
        How many of them have both an optimum and a plan, and so a ratio.
    certified : int
        How many exact results were proved a second time.
    worst_ratio : Fraction or None
        The largest ratio for `"rho"`, and the least for the others.
    mean_ratio : float or None
        The mean of the ratios.
    share_exact : float or None
        The fraction of the ratios that are 1.
    share_aw_derived : float or None
        The fraction of the scheme's plans that the procedure makes.
    violations : int
        How many rows are violations.
    method : str
        The scheme, or the name of your function.
    findings : int
        How many rows are findings.

    Examples
    --------
    >>> from awns_opt import Instance, compare
    >>> [(line.plans, line.mean_ratio) for line in compare(Instance([6, 4], [5, 5])).summary]
    [('cut', 1.0), ('aw', 1.0)]
    """

    plans: str
    epsilon: Fraction | None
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
    """What `compare` returns: runs of the approximation schemes, each beside an optimum.

    Attributes
    ----------
    rows : tuple[ComparisonRow, ...]
        One for each instance, family, scheme and epsilon.
    missed : Mapping[str, Instance]
        Each instance with a finding, by its name.

    Examples
    --------
    >>> from awns_opt import Instance, compare
    >>> comparison = compare({"small": Instance([6, 4], [5, 5])})
    >>> [(row.instance, row.plans) for row in comparison.rows]
    [('small', 'cut'), ('small', 'aw')]
    """

    rows: tuple[ComparisonRow, ...]
    missed: Mapping[str, Instance] = field(default_factory=dict, compare=False)

    @property
    def violations(self) -> int:
        """How many rows show a false claim of this package. It should be 0."""
        return sum(row.violation for row in self.rows)

    @property
    def findings(self) -> tuple[ComparisonRow, ...]:
        """The rows in which the paper's scheme missed its ratio."""
        return tuple(row for row in self.rows if row.finding)

    @property
    def summary(self) -> tuple[ComparisonSummary, ...]:
        """A line for each scheme, family and epsilon."""
        groups: dict[tuple[str, str, Fraction | None], list[ComparisonRow]] = {}
        for row in self.rows:
            groups.setdefault((row.method, row.plans, row.epsilon), []).append(row)
        return tuple(map(_summarised, groups.values()))

    def records(self) -> list[list[Any]]:
        """Give the figures as rows, without needing pandas.

        Returns
        -------
        list[list]
            A header, and then the rows of `to_frame` with exact numbers.

        Examples
        --------
        >>> from awns_opt import Instance, compare
        >>> compare(Instance([6, 4], [5, 5], prices=[5, 1])).records()[0][:3]
        ['instance', 'items', 'plans']
        """
        names = [entry.name for entry in fields(ComparisonRow)]
        return [names, *([getattr(row, name) for name in names] for row in self.rows)]

    def to_frame(self, *, exact: bool = False) -> Any:
        """Give the runs as a table.

        Parameters
        ----------
        exact
            Give numbers as `Fraction` objects, and not as floats.

        Returns
        -------
        pandas.DataFrame
            With a column for each field of `ComparisonRow`.

        Raises
        ------
        ImportError
            If pandas is missing. The extra `awns-opt[pandas]` installs it.

        Examples
        --------
        >>> from awns_opt import Instance, compare
        >>> compare(Instance([6, 4], [5, 5], prices=[5, 1])).to_frame().ratio.tolist()
        [1.0, 1.0]
        """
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
        """Give the comparison as JSON values.

        Returns
        -------
        dict
            What `awns compare --json` prints, with exact numbers as strings.

        Examples
        --------
        >>> from awns_opt import Instance, compare
        >>> compare(Instance([6, 4], [5, 5], prices=[5, 1])).to_dict()["rows"][0]["epsilon"]
        '1/10'
        """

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
    worst = max if rows[0].problem == "rho" else min
    return ComparisonSummary(
        plans=rows[0].plans,
        epsilon=rows[0].epsilon,
        runs=len(rows),
        compared=len(ratios),
        certified=sum(row.certified for row in rows),
        worst_ratio=worst(ratios, default=None),
        mean_ratio=mean(ratios),
        share_exact=mean([ratio == 1 for ratio in ratios]),
        share_aw_derived=mean([row.aw_derived for row in rows if row.aw_derived is not None]),
        violations=sum(row.violation for row in rows),
        method=rows[0].method,
        findings=sum(row.finding for row in rows),
    )
