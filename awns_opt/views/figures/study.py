"""The figures of a study, drawn from its summary."""

import math
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from awns_opt.core.problems import RIVALS_OF_RHO, measures_of
from awns_opt.views.figures.canvas import COLOURS, MARKERS, canvas, save
from awns_opt.views.figures.instance_map import Points, draw_map
from awns_opt.views.study_text import approximated, measure_label, origin, solve_title

Tree = dict[str, Any]

_RIVAL_PANELS = (
    ("mean ratio of the welfares (rho)", "rho", 1),
    ("mean total welfare", "total", 1),
    ("envy-free (%)", "envy_free", 100),
    ("dominated within the family (%)", "dominated_in_family", 100),
    ("dominated by some partition (%)", "dominated_by_any", 100),
    ("gain from allowing any partition (%)", "any_is_better_by", 100),
)
_MODES = "cost / price of an item, each as the mean (avg), highest (max) or lowest (min) of its values"
_LETTERS_IN_A_LABEL = 36


def draw_study(summary: Tree, points: Points, folder: Path) -> Iterator[str]:
    """Write the figures, and yield their names."""
    if summary["curves"]:
        for measure in measures_of(summary["curves"]):
            _means(summary, measure, folder / f"mean_{measure}.png")
            yield f"mean_{measure}.png"
    if points:
        draw_map(points, origin(summary), folder / "map.png")
        yield "map.png"
    if approximated(summary):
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
    axes.set_xlabel("budget for the costs of selling")


def _caption(summary: Tree, title: str) -> str:
    statuses = summary["statuses"]
    without = statuses.get("infeasible", 0) + statuses.get("unknown", 0)
    unread = summary["skipped"] + summary["unreadable"] + summary["failed"]
    return (
        f"{title}\n{origin(summary)}\nbands: 95% confidence; left out: {without:,} of "
        f"{summary['solves']:,} solves with no plan, {unread:,} files"
    )


def _means(summary: Tree, name: str, path: Path) -> None:
    panels = [
        (solve_title(problem, method, "\n"), modes)
        for problem, methods in summary["curves"].items()
        for method, modes in methods.items()
    ]
    label, columns = measure_label(summary, name), 2 if len(panels) == 4 else min(len(panels), 3)
    rows = math.ceil(len(panels) / columns)
    with canvas(max(7, 4.2 * columns), 1.4 + 3.6 * rows) as figure:
        first = None
        for place, (title, modes) in enumerate(panels, 1):
            axes = figure.add_subplot(rows, columns, place, sharey=first)
            first = first or axes
            for style, (mode, by_budget) in enumerate(modes.items()):
                _line(axes, by_budget, name, style, mode)
            axes.set_title(title, fontsize=10)
            axes.set_ylabel(textwrap.fill(f"mean {label}", _LETTERS_IN_A_LABEL))
        figure.suptitle(_caption(summary, f"Mean {label} against the budget"), fontsize=10)
        figure.legend(
            *axes.get_legend_handles_labels(),
            loc="outside lower center",
            ncols=6,
            title=_MODES,
            fontsize=9,
        )
        save(figure, path)


def _fptas(summary: Tree, path: Path) -> None:
    keys = approximated(summary)
    with canvas(9, 1.4 + 3.2 * len(keys)) as figure:
        for panels, (problem, section) in zip(
            figure.subplots(len(keys), 2, squeeze=False), keys.items(), strict=True
        ):
            modes = {mode: by_budget for mode, by_budget in summary[section].items() if mode != "all"}
            for axes, key, label in zip(panels, ("mean", "max"), ("mean", "worst"), strict=True):
                for style, (mode, by_budget) in enumerate(modes.items()):
                    _line(axes, by_budget, "ratio", style, mode, key=key)
                axes.set_title(solve_title(problem, "fptas", "\n"), fontsize=10)
                axes.set_ylabel(f"{label} factor short of the optimum")
        figure.suptitle(_caption(summary, "Our variant of the FPTAS against the optimum"), fontsize=10)
        figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=6, title=_MODES)
        save(figure, path)


def _against_rho(summary: Tree, rival: str, path: Path) -> None:
    with canvas(11, 6.6) as figure:
        for axes, (label, name, factor) in zip(figure.subplots(2, 3).flat, _RIVAL_PANELS, strict=True):
            for style, problem in enumerate(("rho", rival)):
                _line(
                    axes,
                    summary[rival]["all"],
                    f"{problem}.{name}",
                    style,
                    solve_title(problem, "auto"),
                    factor,
                )
            axes.set_ylabel(label)
        figure.suptitle(_caption(summary, f"{RIVALS_OF_RHO[rival]} against rho, all modes"), fontsize=10)
        figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=2)
        save(figure, path)
