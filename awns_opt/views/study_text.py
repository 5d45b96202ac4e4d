"""The summary of a study, as Markdown that also reads well in a terminal."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from awns_opt.core.numbers import brief
from awns_opt.core.problems import APPROXIMATED_PROBLEMS, MEASURE_OF, RIVALS_OF_RHO

Tree = dict[str, Any]

_SOURCES = {
    "generated": "generated instances, not real data",
    "files": "instances from files",
    "given": "given instances",
}
_RIVAL_LINES = (
    ("mean rho", "rho", ".4f"),
    ("mean total welfare", "total", ".1f"),
    ("envy-free", "envy_free", ".2%"),
    ("envy-free up to one item (EF1)", "ef1", ".2%"),
    ("Pareto-dominated by a plan of the family", "dominated_in_family", ".2%"),
    ("Pareto-dominated by some partition", "dominated_by_any", ".2%"),
    ("some partition has a better value", "any_is_better", ".2%"),
    ("mean gain in value from allowing any partition", "any_is_better_by", ".2%"),
)
_AIMS = {
    "d": "Least difference",
    "rho": "Least ratio",
    "d-c": "Cheapest with a small difference",
    "rho-c": "Cheapest with a small ratio",
    "nash": "Most Nash welfare",
    "maximin": "Most for the worse-off",
}
_METHODS = {"fptas": "our variant of the FPTAS", "fptas-paper": "the paper's FPTAS", "auto": "exact"}
_PATTERNS = {"rho": ".3f", "d": ".1f", "nash": ".1f", "maximin": ".1f", "cost": ".1f"}


def solve_title(problem: str, method: str, separator: str = ", ") -> str:
    """A problem and a method in plain words, with the names that the rows carry."""
    return f"{_AIMS[problem]} ({problem}){separator}{_METHODS.get(method, f'by {method}')}"


def measure_label(summary: Tree, measure: str) -> str:
    """A measure in plain words. With unequal shares, it is standings that are compared."""
    is_weighted = "entitlements" in summary
    noun = "standing" if is_weighted else "welfare"
    nash = "weighted geometric mean" if is_weighted else "product"
    return {
        "rho": f"ratio of the higher {noun} to the lower (rho)",
        "d": f"difference between the two {noun}s (d)",
        "nash": f"Nash welfare ({nash} of the welfares)",
        "maximin": f"{noun} of the worse-off",
        "cost": "cost of the sales",
    }[measure]


def approximated(summary: Tree) -> dict[str, str]:
    """The problems that both our variant and an exact method solved, each with its key in the summary."""
    keys = {problem: "fptas" if problem == "rho" else f"fptas_{problem}" for problem in APPROXIMATED_PROBLEMS}
    return {problem: key for problem, key in keys.items() if key in summary}


def origin(summary: Tree) -> str:
    kind = _SOURCES[summary["source"]]
    conditions = ["Pareto-optimal plans only"] * summary.get("pareto_optimal", False) + [
        f"{name.replace('_', ' ')} {' : '.join(brief(Fraction(each)) for each in summary[name])}"
        for name in ("money_rates", "entitlements")
        if name in summary
    ]
    return "; ".join([f"{summary['instances']:,} {kind}", *conditions])


def study_text(summary: Tree) -> str:
    statuses = ", ".join(f"{count:,} {status}" for status, count in sorted(summary["statuses"].items()))
    parts = [
        f"# Study of {origin(summary)}",
        f"Solves: {summary['solves']:,} ({statuses or 'none'}).\n"
        f"Files left out: {summary['skipped']:,} skipped, {summary['unreadable']:,} unreadable, "
        f"{summary['failed']:,} failed. Warnings: {summary['warnings']:,}. notes.csv names each.\n"
        "Means are over the solves that have a plan. Modes are cost/price.",
    ]
    for problem, methods in summary["curves"].items():
        for method, modes in methods.items():
            parts += [f"## {solve_title(problem, method)}", *_curves(summary, problem, modes)]
    if approximated(summary):
        parts.append("## Our variant of the FPTAS against the optimum")
    for problem, key in approximated(summary).items():
        overall = summary[key]["all"]["all"]
        parts.append(
            f"For {problem}: worst ratio {overall['ratio']['max']:.6f}, mean ratio "
            f"{overall['ratio']['mean']:.6f}, solved exactly {overall['exact']['mean']:.2%}."
        )
    if "schemes" in summary:
        parts += ["## The schemes against certified optima", *_schemes(summary)]
    if "envy" in summary:
        parts += ["## The envy that is left", _envy(summary["envy"])]
    for rival, title in RIVALS_OF_RHO.items():
        if rival in summary:
            parts += [f"## {title} against rho", *_against_rho(rival, summary[rival]["all"]["all"])]
    return "\n\n".join(parts) + "\n"


def _table(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [[cell.ljust(width) for cell, width in zip(row, widths, strict=True)] for row in rows]
    lines.insert(1, ["-" * width for width in widths])
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _mean(stats: Tree, name: str, pattern: str) -> str:
    return format(stats[name]["mean"], pattern) if name in stats else "-"


def _curves(summary: Tree, problem: str, modes: Tree) -> list[str]:
    own = MEASURE_OF[problem]
    measures = ["rho", "d"] if own in ("rho", "d") else [own, "rho"]

    def cell(stats: Tree) -> str:
        without_plan = stats["statuses"].get("infeasible", 0) + stats["statuses"].get("unknown", 0)
        return ", ".join([*(_mean(stats, name, _PATTERNS[name]) for name in measures), str(without_plan)])

    rows = [["budget", *modes]]
    for budget in next(iter(modes.values())):
        rows.append([budget, *(cell(by_budget[budget]) for by_budget in modes.values())])
    means = "; ".join(f"mean {measure_label(summary, name)}" for name in measures)
    return [f"Each cell: {means}; solves with no plan.", _table(rows)]


def _schemes(summary: Tree) -> list[str]:
    rows = [
        [
            *(method, plans, _mean(stats, "ratio", ".6f")),
            format(stats["ratio"]["max"], ".6f") if "ratio" in stats else "-",
            *(_mean(stats, name, ".2%") for name in ("exact", "below", "missed")),
        ]
        for method, families in summary["schemes"].items()
        for plans, stats in families.items()
    ]
    header = ["method", "optimum over", "mean ratio", "worst ratio", "equal", "below", "above 1 + epsilon"]
    return [
        _table([header, *rows]),
        "A plan from outside a family can be below its optimum, and fptas guarantees only the family\n"
        f"that it searched. Findings about the paper's scheme: {summary['findings']:,}; "
        "notes.csv has the instance of each.",
    ]


def _envy(problems: Tree) -> str:
    rows = [
        [
            problem,
            method,
            _mean(stats, "envy_free", ".2%"),
            _mean(stats, "ef1", ".2%"),
            _mean(stats, "envy", ".2f"),
            f"{stats['envy']['max']:.2f}",
        ]
        for problem, methods in problems.items()
        for method, stats in methods.items()
    ]
    return _table([["problem", "method", "envy-free", "EF1", "mean of the larger envy", "most envy"], *rows])


def _against_rho(rival: str, stats: Tree) -> list[str]:
    rows = [
        [label, *(_mean(stats, f"{problem}.{name}", pattern) for problem in ("rho", rival))]
        for label, name, pattern in _RIVAL_LINES
    ]
    return [
        _table([["all modes and budgets", "best for rho", f"best for {rival}"], *rows]),
        f"Choosing {rival} raises rho by {_mean(stats, f'rho_paid_for_{rival}', '.2%')} on average. "
        f"Choosing rho lowers the total welfare by {_mean(stats, 'total_paid_for_rho', '.2%')}.",
    ]
