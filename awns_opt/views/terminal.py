"""Text for a terminal or a pipe. It is never wrapped or cut short, and names are never markup."""

import json
from collections.abc import Iterator, Sequence
from fractions import Fraction

from awns_opt.core.display.text import printable
from awns_opt.core.display.wording import Prose
from awns_opt.core.numbers import brief
from awns_opt.core.plan import Plan
from awns_opt.core.results.comparison import Comparison
from awns_opt.core.results.frontier import Frontier
from awns_opt.core.results.optima import OptimalPlans
from awns_opt.core.results.pareto import ParetoFront
from awns_opt.views.explanation import explain

_RUN_HEADER = (
    *(
        "Instance",
        "Method",
        "Plans",
        "Epsilon",
        "Optimum",
        "Certified",
        "FPTAS",
        "Ratio",
        "Exact s",
        "FPTAS s",
    ),
    *("Table", "Rounds", "By AW", "Replayed", "Status"),
)
_SUMMARY_HEADER = (
    *("Method", "Plans", "Epsilon", "Runs", "Compared", "Certified"),
    *("Worst ratio", "Mean ratio", "Exact", "By AW", "Violations", "Findings"),
)


def table_text(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    from rich.cells import cell_len

    lines = [[printable(cell) for cell in row] for row in (header, *rows)]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    return "\n".join(
        "  ".join(
            cell + " " * (width - cell_len(cell)) for cell, width in zip(line, widths, strict=True)
        ).rstrip()
        for line in lines
    )


def explanation_text(plan: Plan) -> str:
    return "\n\n".join(
        "\n".join([f"{number}. {heading}", *(f"   {printable(sentence)}" for sentence in sentences)])
        for number, (heading, sentences) in enumerate(explain(plan, Prose(plan.instance)), 1)
    )


def frontier_text(points: Frontier) -> str:
    unfinished = "Stopped early: the frontier may have more points."
    if not points:
        return "No plan qualifies at any cost within the budget." if points.complete else unfinished
    return table_text(*points.table()) + ("" if points.complete else f"\n{unfinished}")


def frontier_records(points: Frontier) -> list[list[object]]:
    """A header and rows for CSV."""
    return _flat(points.records())


def pareto_text(front: ParetoFront) -> str:
    if not front:
        return (
            "No plan qualifies."
            if front.complete
            else f"Incomplete: the {front.stopped_by} came before any point was proved."
        )
    unfinished = (
        f"\nIncomplete: the {front.stopped_by} came first. These points are the best for the worse-off."
    )
    return table_text(*front.table()) + ("" if front.complete else unfinished)


def optima_text(optima: OptimalPlans) -> str:
    if len(optima) < 2:
        return optima.summary
    return f"{optima.summary} They differ in these items:\n{table_text(*optima.table())}"


def pareto_records(front: ParetoFront) -> list[list[object]]:
    """A header and rows for CSV."""
    return _flat(front.records())


def comparison_records(comparison: Comparison) -> list[list[object]]:
    """A header and rows for CSV."""
    return comparison.records()


def _flat(records: list[list[object]]) -> list[list[object]]:
    return [["; ".join(cell) if isinstance(cell, tuple) else cell for cell in row] for row in records]


def comparison_text(comparison: Comparison) -> str:
    def number(value: Fraction | float | None, pattern: str = ".5f") -> str:
        return "-" if value is None else format(float(value), pattern)

    def yes(flag: bool | None) -> str:
        return "-" if flag is None else "yes" if flag else "no"

    runs = table_text(
        _RUN_HEADER,
        [
            [
                *(
                    row.instance,
                    row.method,
                    row.plans,
                    brief(row.epsilon) if row.epsilon else "-",
                    number(row.optimum),
                    yes(row.certified),
                ),
                *(number(row.fptas_value), number(row.ratio)),
                *(number(row.exact_seconds, ".3f"), number(row.fptas_seconds, ".3f")),
                *(str(row.table_size), str(row.rounds), yes(row.aw_derived), number(row.replayed_rho)),
                "VIOLATION" if row.violation else "finding" if row.finding else row.fptas_status,
            ]
            for row in comparison.rows
        ],
    )
    summary = table_text(
        _SUMMARY_HEADER,
        [
            [
                *(
                    line.method,
                    line.plans,
                    brief(line.epsilon) if line.epsilon else "-",
                    str(line.runs),
                    str(line.compared),
                    str(line.certified),
                ),
                *(number(line.worst_ratio), number(line.mean_ratio)),
                *(
                    number(line.share_exact, ".0%"),
                    number(line.share_aw_derived, ".0%"),
                    str(line.violations),
                    str(line.findings),
                ),
            ]
            for line in comparison.summary
        ],
    )
    legend = "By AW: the procedure would really make this plan. Replayed: its rho for the same sold set."
    return "\n\n".join([runs, summary, legend, *_findings(comparison)])


def _findings(comparison: Comparison) -> Iterator[str]:
    for name, instance in comparison.missed.items():
        misses = [
            f"  over {row.plans} at epsilon {brief(row.epsilon or 0)}: "
            + (f"ratio {brief(row.ratio)}" if row.ratio else "no plan, although there is one")
            for row in comparison.findings
            if row.instance == name
        ]
        heading = f"Finding: the paper's scheme is above 1 + epsilon on {printable(name)}"
        yield "\n".join([heading, *misses, f"  {json.dumps(instance.to_dict())}"])
