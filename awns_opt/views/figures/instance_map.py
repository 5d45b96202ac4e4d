"""The map of a study's instances, in four colourings."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, Normalize

from awns_opt.views.figures.canvas import COLOURS, MARKERS, canvas, save

Points = Sequence[dict[str, Any]]

_MOST_RHO = 4
_RHO_TICKS = (1, 1.5, 2, 3, _MOST_RHO)


def draw_map(points: Points, caption: str, path: Path) -> None:
    with canvas(11, 9.6) as figure:
        panels = figure.subplots(2, 2, sharex=True, sharey=True).ravel()
        for axes, colour in zip(panels, (_by_culture, _by_rho, _by_budget, _by_domination), strict=True):
            colour(axes, points)
            _landmarks(axes, {point["items"] for point in points})
            axes.set(xlabel="second singular value", ylabel="first singular value")
            if axes.get_legend_handles_labels()[0]:
                axes.legend(loc="lower right", fontsize=8, markerscale=1.3)
        figure.suptitle(f"The map of instances: {caption}\nmode {points[0]['mode']}", fontsize=10)
        save(figure, path)


def _scatter(axes: Axes, points: Points, among: Points, **look: Any) -> Any:
    places = np.array([(point["singular2"], point["singular1"]) for point in points]).reshape(-1, 2)
    return axes.scatter(*places.T, **{"s": 22 if len(among) < 300 else 9, "linewidths": 0.8, **look})


def _by_culture(axes: Axes, points: Points) -> None:
    for style, culture in enumerate(dict.fromkeys(point["culture"] for point in points if point["culture"])):
        members = [point for point in points if point["culture"] == culture]
        look = {"color": COLOURS[style], "marker": MARKERS[style], "linewidths": 0}
        _scatter(axes, members, points, label=culture, alpha=0.7, **look)
    if read := [point for point in points if not point["culture"]]:
        _scatter(axes, read, points, label="from files", color="black", marker="x", s=24)
    axes.set_title("Culture")


def _by_number(axes: Axes, points: Points, name: str, norm: Normalize, endless: str, **bar: Any) -> None:
    """The large numbers are few, so they are drawn last."""
    known = [point for point in points if point[name] is not None]
    if not known:
        _explain_absence(axes, "needs --problem rho and an exact method")
    if finite := sorted((point for point in known if point[name] < math.inf), key=lambda point: point[name]):
        colours = [point[name] for point in finite]
        drawn = _scatter(axes, finite, points, c=colours, norm=norm, cmap="viridis_r", linewidths=0)
        axes.figure.colorbar(drawn, ax=axes, format="{x:g}", **bar).minorticks_off()
    if infinite := [point for point in known if point[name] == math.inf]:
        _scatter(axes, infinite, points, label=endless, color=COLOURS[1], marker="+", s=24)


def _by_rho(axes: Axes, points: Points) -> None:
    norm = LogNorm(1, _MOST_RHO)
    _by_number(axes, points, "rho_unsold", norm, "one agent gets nothing", ticks=_RHO_TICKS, extend="max")
    axes.set_title("Rho with no sale")


def _by_budget(axes: Axes, points: Points) -> None:
    most = max(
        (point["budget_needed"] or 0 for point in points if point["budget_needed"] != math.inf), default=0
    )
    _by_number(axes, points, "budget_needed", Normalize(0, most or 1), "no finite budget of the study")
    axes.set_title("The budget that brings rho to 1.05")


def _by_domination(axes: Axes, points: Points) -> None:
    if all(point["dominated"] is None for point in points):
        _explain_absence(axes, "needs --problem rho --problem maximin")
    for dominated, label, colour in (
        (False, "Pareto-optimal", "#bbbbbb"),
        (True, "dominated by a partition", COLOURS[1]),
    ):
        if members := [point for point in points if point["dominated"] is dominated]:
            _scatter(axes, members, points, label=label, color=colour, linewidths=0)
    axes.set_title("The optimum at the largest budget")


def _explain_absence(axes: Axes, reason: str) -> None:
    axes.text(0.5, 0.5, reason, transform=axes.transAxes, ha="center", color=COLOURS[6])


def _landmarks(axes: Axes, sizes: set[int]) -> None:
    """Indifference lies lower the more items there are. It is shown for the most."""
    most = max(sizes)
    indifference = "indifference" + (f" ({most} items)" if len(sizes) > 1 else "")
    for name, place, shift, side in (
        (indifference, (0, math.sqrt(2 / most)), (4, -12), "left"),
        ("contention", (0, math.sqrt(2)), (4, 6), "left"),
        ("separability", (1, 1), (6, 8), "right"),
    ):
        axes.plot(*place, "*", color="black", markersize=9, markerfacecolor="none")
        axes.annotate(name, place, shift, textcoords="offset points", ha=side, fontsize=9)
    axes.margins(0.05, 0.07)
