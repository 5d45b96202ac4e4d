"""The plot of the schemes' ratios in a comparison."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from awns_opt.core.files import PathLike
from awns_opt.core.numbers import brief
from awns_opt.core.results.comparison import Comparison, ComparisonRow
from awns_opt.views.figures.canvas import COLOURS, MARKERS, canvas, save
from awns_opt.views.phrases import SCHEME_NAMES

_EXCESS = {
    "rho": "rho above the certified optimum",
    "nash": "certified optimum above the Nash welfare",
    "maximin": "certified optimum above the lower welfare",
}


def plot_comparison(comparison: Comparison, path: PathLike) -> None:
    methods = list(dict.fromkeys(row.method for row in comparison.rows))
    with canvas(2.8 + 3.6 * len(methods), 4) as figure:
        panels = figure.subplots(1, len(methods), sharey=True, squeeze=False)[0]
        for axes, method in zip(panels, methods, strict=True):
            _draw_ratios(axes, [row for row in comparison.rows if row.method == method])
            axes.set(xlabel="epsilon", title=SCHEME_NAMES[method])
        lowest = min((_excess(row) for row in comparison.rows if row.ratio), default=0)
        panels[0].set_ylim(bottom=-150 if lowest < 0 else -0.002)
        panels[0].set_ylabel(_EXCESS[comparison.rows[0].problem if comparison.rows else "rho"])
        figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
        save(figure, path)


def _excess(row: ComparisonRow) -> float:
    """In percent, so that it stands beside epsilon."""
    assert row.ratio
    return 100 * float((row.ratio if row.problem == "rho" else 1 / row.ratio) - 1)


def _draw_ratios(axes: Axes, runs: list[ComparisonRow]) -> None:
    epsilons, families = (
        sorted({row.epsilon for row in runs if row.epsilon}),
        list(dict.fromkeys(row.plans for row in runs)),
    )
    width = 0.75 / len(families)
    for index, plans in enumerate(families):
        rows = [row for row in runs if row.plans == plans and row.ratio is not None]
        spread = width * (np.linspace(0.15, 0.85, len(rows) + 2)[1:-1] + index - len(families) / 2)
        places = np.array([epsilons.index(row.epsilon) for row in rows if row.epsilon]) + spread
        excess = [_excess(row) for row in rows]
        look: dict[str, Any] = {"color": COLOURS[index], "alpha": 0.6, "markersize": 4}
        axes.plot(places, excess, MARKERS[index], label=f"over {plans}", **look)
    centres, limits = np.arange(len(epsilons)), [100 * float(epsilon) for epsilon in epsilons]
    axes.hlines(limits, centres - 0.4, centres + 0.4, color="black", label="1 + epsilon")
    axes.set_yscale("symlog", linthresh=0.01)
    axes.yaxis.set_major_formatter("{x:g}%")
    axes.set_xticks(centres, [brief(epsilon) for epsilon in epsilons])
