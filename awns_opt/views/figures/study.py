"""The figures of a study, drawn from its summary."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from awns_opt.core.problems import RIVALS_OF_RHO
from awns_opt.views.figures.canvas import COLOURS, MARKERS, canvas, save
from awns_opt.views.figures.instance_map import Points, draw_map
from awns_opt.views.study_text import origin

Tree = dict[str, Any]

_RIVAL_PANELS = (
    ("mean rho", "rho", 1),
    ("mean total welfare", "total", 1),
    ("envy-free (%)", "envy_free", 100),
    ("dominated within the family (%)", "dominated_in_family", 100),
    ("dominated by some partition (%)", "dominated_by_any", 100),
    ("gain from allowing any partition (%)", "any_is_better_by", 100),
)


def draw_study(summary: Tree, points: Points, folder: Path) -> Iterator[str]:
    """Write the figures, and yield their names."""
    if summary["curves"]:
        for figure in ("rho", "d"):
            _means(summary, figure, folder / f"mean_{figure}.png")
            yield f"mean_{figure}.png"
    if points:
        draw_map(points, origin(summary), folder / "map.png")
        yield "map.png"
    if "fptas" in summary:
        _fptas(summary, folder / "fptas_ratio.png")
        yield "fptas_ratio.png"
    for rival in filter(summary.__contains__, RIVALS_OF_RHO):
        _against_rho(summary, rival, folder / f"{rival}.png")
        yield f"{rival}.png"


def _line(
    axes: Axes, by_budget: Tree, name: str, style: int, label: str, factor: float = 1, key: str = "mean"
) -> None:
    """One statistic against the finite budgets, with its 95% band."""
    known = sorted(
        (float(budget), stats[name])
        for budget, stats in by_budget.items()
        if name in stats and budget[0].isdigit()
    )
    budgets = [budget for budget, _ in known]
    means = factor * np.array([stats[key] for _, stats in known])
    colour = COLOURS[style % len(COLOURS)]
    axes.plot(budgets, means, marker=MARKERS[style % len(MARKERS)], markersize=4, color=colour, label=label)
    if key == "mean":
        margins = factor * np.array([stats["margin"] or 0 for _, stats in known])
        lowest = 1 if name.endswith(("rho", "ratio")) else 0
        axes.fill_between(
            budgets,
            np.maximum(means - margins, lowest),
            means + margins,
            color=colour,
            alpha=0.12,
            linewidth=0,
        )
    axes.set_xlabel("budget")


def _caption(summary: Tree, title: str) -> str:
    statuses = summary["statuses"]
    without = statuses.get("infeasible", 0) + statuses.get("unknown", 0)
    unread = summary["skipped"] + summary["unreadable"] + summary["failed"]
    return (
        f"{title}: {origin(summary)}\nbands: 95% confidence; left out: {without:,} of "
        f"{summary['solves']:,} solves with no plan, {unread:,} files"
    )


def _means(summary: Tree, name: str, path: Path) -> None:
    panels = [
        (f"{problem} by {method}", modes)
        for problem, methods in summary["curves"].items()
        for method, modes in methods.items()
    ]
    columns = min(len(panels), 3)
    rows = math.ceil(len(panels) / columns)
    with canvas(max(7, 4.2 * columns), 1.2 + 3.4 * rows) as figure:
        first = None
        for place, (title, modes) in enumerate(panels, 1):
            axes = figure.add_subplot(rows, columns, place, sharey=first)
            first = first or axes
            for style, (mode, by_budget) in enumerate(modes.items()):
                _line(axes, by_budget, name, style, mode)
            axes.set(title=f"problem {title}", ylabel=f"mean {name}")
        figure.suptitle(_caption(summary, f"Mean {name} against the budget"), fontsize=10)
        figure.legend(
            *axes.get_legend_handles_labels(),
            loc="outside lower center",
            ncols=6,
            title="cost / price",
            fontsize=9,
        )
        save(figure, path)


def _fptas(summary: Tree, path: Path) -> None:
    modes = {mode: by_budget for mode, by_budget in summary["fptas"].items() if mode != "all"}
    with canvas(9, 4.4) as figure:
        for axes, key, label in zip(figure.subplots(1, 2), ("mean", "max"), ("mean", "worst"), strict=True):
            for style, (mode, by_budget) in enumerate(modes.items()):
                _line(axes, by_budget, "ratio", style, mode, key=key)
            axes.set_ylabel(f"{label} ratio to the optimum")
        figure.suptitle(_caption(summary, "Our variant of the FPTAS against the optimum"), fontsize=10)
        figure.legend(
            *axes.get_legend_handles_labels(), loc="outside lower center", ncols=6, title="cost / price"
        )
        save(figure, path)


def _against_rho(summary: Tree, rival: str, path: Path) -> None:
    with canvas(11, 6.6) as figure:
        for axes, (label, name, factor) in zip(figure.subplots(2, 3).flat, _RIVAL_PANELS, strict=True):
            for style, problem in enumerate(("rho", rival)):
                _line(axes, summary[rival]["all"], f"{problem}.{name}", style, f"best for {problem}", factor)
            axes.set_ylabel(label)
        figure.suptitle(_caption(summary, f"{RIVALS_OF_RHO[rival]} against rho, all modes"), fontsize=10)
        figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=2)
        save(figure, path)
