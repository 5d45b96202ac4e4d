"""The paper's experiment with the paper's own scheme, beside the certified optima."""

import math
from collections import defaultdict
from statistics import mean

from awns_opt.study import study_rows
from awns_opt.study.rows import OPTIMUM_FAMILIES, Row
from awns_opt.views.figures.canvas import COLOURS, canvas, save
from benchmarks.harness import DOCS, Setup, real_instances, table

_COUNT, _ITEMS = 200, "4-20"
_EPSILON = 0.1
_CURVES = {
    "optimum_aw": ("optimum over aw", {"color": COLOURS[0]}),
    "optimum_cut": ("optimum over cut", {"color": COLOURS[2]}),
    "optimum_any": ("optimum over any", {"color": COLOURS[6], "linestyle": ":"}),
    "rho": ("the paper's scheme", {"color": COLOURS[1], "marker": "o", "linestyle": "", "fillstyle": "none"}),
}


def with_the_papers_scheme(setup: Setup) -> str:
    options = {"methods": "fptas-paper", "epsilon": _EPSILON, "items": _ITEMS}
    data = {"Generated": list(study_rows(count=_COUNT, **options))}
    if real := real_instances():
        data["Real"] = list(study_rows(real, all_pairs=True, **options))
    if any(
        row[f"optimum_{plans}"] is None
        for rows in data.values()
        for row in rows
        for plans in OPTIMUM_FAMILIES
    ):
        raise SystemExit("an optimum was not certified")
    if setup.publish:
        _draw(data["Generated"])
    header = [
        "Data",
        "Optimum over",
        "Solves",
        "Equal",
        "Below",
        "Above 1.1 times",
        "Worst ratio",
        "Mean rho",
    ]
    return table(
        header, [_line(name, rows, plans) for name, rows in data.items() for plans in OPTIMUM_FAMILIES]
    )


def _line(name: str, rows: list[Row], plans: str) -> list[str]:
    pairs = [(row["rho"] or math.inf, best) for row in rows if (best := row[f"optimum_{plans}"]) < math.inf]
    ratios = [rho / best for rho, best in pairs]
    shares = (
        mean(ratio == 1 for ratio in ratios),
        mean(ratio < 1 for ratio in ratios),
        mean(ratio > 1 + _EPSILON + 1e-12 for ratio in ratios),
    )
    means = " / ".join(f"{mean(column):.4f}" for column in zip(*pairs, strict=True))
    return [
        name,
        f"`{plans}`",
        f"{len(pairs):,}",
        *(f"{share:.2%}" for share in shares),
        f"{max(ratios):.4f}",
        means,
    ]


def _draw(rows: list[Row]) -> None:
    """Only solves in which the procedure has a plan, so that all four curves have the same ones."""
    modes: dict[str, dict[float, list[Row]]] = defaultdict(lambda: defaultdict(list))
    for row in rows:
        if row["rho"] and row["optimum_aw"] < math.inf:
            modes[f"{row['cost_mode']}/{row['price_mode']}"][row["budget"]].append(row)
    with canvas(11, 6.4) as figure:
        panels = figure.subplots(2, 3, sharex=True, sharey=True).flat
        for axes, (mode, by_budget) in zip(panels, modes.items(), strict=True):
            for column, (label, look) in _CURVES.items():
                means = [mean(row[column] for row in group) for group in by_budget.values()]
                axes.plot(list(by_budget), means, label=label, **look)
            axes.set(title=f"cost / price {mode}", xlabel="budget", ylabel="mean rho")
            axes.label_outer()
        figure.suptitle(f"{_COUNT} generated instances of {_ITEMS} items, not real data; epsilon {_EPSILON}")
        figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=4)
        save(figure, DOCS / "img" / "paper_experiment.png")
