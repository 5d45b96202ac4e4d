"""The plots of a frontier and of a Pareto front."""

import textwrap
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from awns_opt.core.display.text import printable
from awns_opt.core.display.wording import Wording
from awns_opt.core.files import PathLike
from awns_opt.core.instance import with_forced_sales
from awns_opt.core.numbers import Extended
from awns_opt.core.plan import Plan
from awns_opt.core.problems import Criterion
from awns_opt.core.results.classic import adjusted_winner
from awns_opt.core.results.frontier import Frontier
from awns_opt.core.results.pareto import ParetoFront
from awns_opt.core.solution import Solution
from awns_opt.views.figures.canvas import COLOURS, MARKERS, canvas, inline_svg, save
from awns_opt.views.report.wording import ReportWording

_AXIS_LABELS = {"d": "least difference d", "rho": "least ratio rho"}
_LONGEST_TICK = 1e12


def plot_frontier(points: Frontier, path: PathLike, budget: Extended) -> None:
    with canvas(6.4, 4) as figure:
        _draw_frontier(figure.subplots(), points, budget)
        figure.suptitle("How much selling buys how much fairness")
        save(figure, path)


def frontier_svg(points: Frontier, chosen: Solution, words: ReportWording) -> str:
    criterion, budget = points[0].goal.criteria[0], chosen.instance.budget

    def ticks(text: Callable[[Fraction], str]) -> Callable[[float, float], str]:
        return lambda tick, _: printable(
            text(Fraction(f"{tick:.12g}")).removeprefix(words.about).removesuffix(".00")
        )

    with canvas(4.6, 2.8) as figure:
        axes = figure.subplots()
        _draw_frontier(axes, points, budget, chosen.plan, words)
        axes.set(
            xlabel=words.name(Criterion.COST.value),
            ylabel=textwrap.fill(words.name(criterion.label(chosen.instance)), 26),
        )
        axes.locator_params(axis="x", nbins=4, integer=words.counts_sales, min_n_ticks=1)
        axes.xaxis.set_major_formatter(ticks(words.cost))
        # Figures too long for the margin keep Matplotlib's power of ten.
        if max(map(abs, axes.get_ylim())) < _LONGEST_TICK:
            axes.yaxis.set_major_formatter(ticks(lambda tick: words.measure(criterion.value, tick)))
        return inline_svg(figure)


def _draw_frontier(
    axes: Axes, points: Frontier, budget: Extended, chosen: Plan | None = None, words: Wording | None = None
) -> None:
    costs = [float(point.plan.cost) for point in points if point.plan]
    goal, instance = points[0].goal, points[0].instance
    criterion = goal.criteria[0]

    def height(plan: Plan) -> float:
        return float(criterion.for_people(goal.rank(plan)[0], instance))

    values = [height(point.plan) for point in points if point.plan]
    marked = not isinstance(budget, float)
    end = 1.1 * max(costs[-1], float(budget) if marked else 0, float(chosen.cost) if chosen else 0) or 1
    axes.step([*costs, end], [*values, values[-1]], where="post", color=COLOURS[0])
    axes.plot(costs, values, "o", color=COLOURS[0], markersize=5 if len(costs) < 40 else 2)
    if marked:
        label = f"budget {printable((words or Wording(instance)).cost(budget))}"
        axes.axvline(float(budget), color=COLOURS[1], linestyle="--", label=label)
    if chosen:
        axes.plot(
            float(chosen.cost), height(chosen), "*", color=COLOURS[2], markersize=13, label="this settlement"
        )
    if forced := float(with_forced_sales(instance, Fraction(0))):
        axes.xaxis.set_major_formatter(lambda tick, _: f"{tick + forced:g}")
    if marked or chosen:
        axes.legend(frameon=True)
    axes.set(
        xlabel="budget for selling",
        ylabel=_AXIS_LABELS.get(goal.problem, f"most {criterion.label(instance)}"),
        xlim=(-0.03 * end, end),
    )


def plot_pareto(front: ParetoFront, optima: Mapping[str, Plan], path: PathLike) -> None:
    instance = front[0].instance
    marks = {f"best for {problem}": plan.welfare for problem, plan in optima.items()}
    classic = adjusted_winner(instance).welfare
    marks["classic Adjusted Winner, which may split"] = classic
    first, second = np.array([plan.welfare for plan in front], dtype=float).T
    with canvas(6.4, 6.4) as figure:
        axes = figure.subplots()
        axes.step(first, second, where="pre", color=COLOURS[0], linewidth=1, alpha=0.5)
        label = "Pareto front" if front.complete else "Pareto front (incomplete)"
        axes.plot(first, second, "o", color=COLOURS[0], markersize=5 if len(front) < 60 else 2, label=label)
        # Hollow and of different sizes, since optima often coincide.
        for style, (label, welfare) in enumerate(marks.items(), 1):
            look: dict[str, Any] = {
                "color": COLOURS[style],
                "markerfacecolor": "none",
                "markeredgewidth": 1.6,
            }
            axes.plot(*map(float, welfare), MARKERS[style], markersize=7 + 3 * style, label=label, **look)
        first_due, second_due = map(float, instance.entitlements)
        level = float(sum(front[len(front) // 2].welfare)) / (first_due + second_due)
        equal = "equal welfare" if first_due == second_due else "welfare as entitled"
        axes.axline(
            (level * first_due, level * second_due),
            slope=second_due / first_due,
            color=COLOURS[6],
            linestyle="--",
            linewidth=1,
            label=equal,
        )
        labels = [f"welfare of {printable(agent)}" for agent in instance.agents]
        axes.margins(0.08)
        axes.set(xlabel=labels[0], ylabel=labels[1], title="What one can gain only at the other's expense")
        figure.legend(loc="outside lower center", ncols=2, labelspacing=1.1)
        save(figure, path)
