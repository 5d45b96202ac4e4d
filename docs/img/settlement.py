"""Draws the README's picture from two solves: python docs/img/settlement.py"""

from pathlib import Path

from awns_opt import read_instance, solve
from awns_opt.views.figures.canvas import COLOURS, canvas, save

HERE = Path(__file__).parent
estate = read_instance(HERE.parent.parent / "examples" / "estate.csv")
values = [dict(zip(estate.items, column, strict=True)) for column in (estate.u1, estate.u2)]

with canvas(9, 2.3) as figure:
    for axes, budget in zip(figure.subplots(1, 2, sharex=True, sharey=True), (0, 1), strict=True):
        plan = solve(estate.with_budget(budget)).plan
        for agent, bundle in enumerate(plan.bundles):
            parts = [(item, values[agent][item], COLOURS[0]) for item in bundle]
            parts += [("money", plan.shares[agent], COLOURS[2])] if plan.shares[agent] else []
            left = 0
            for name, size, colour in parts:
                bar = axes.barh(agent, float(size), 0.8, left, color=colour, edgecolor="white", linewidth=2)
                axes.bar_label(bar, [f"{name}\n{size}"], label_type="center", color="white", fontsize=9)
                left += float(size)
            axes.text(left + 1, agent, str(plan.welfare[agent]), va="center", fontsize=13, weight="bold")
        sold = f"Sell the {plan.sold[0]} for {plan.revenue}" if plan.sold else "Sell nothing"
        axes.set_title(f"{sold}: " + (f"{plan.d} points apart" if plan.d else "equal"), loc="left")
        axes.set(xlim=(0, 62), ylim=(1.5, -0.5), xticks=[], yticks=[0, 1], yticklabels=estate.agents)
        axes.tick_params(length=0, labelsize=12)
        axes.grid(visible=False)
        axes.spines[:].set_visible(False)
    figure.supxlabel("Each counts what they get in their own points, out of 100", fontsize=10)
    save(figure, HERE / "settlement.png")
