"""The paper's open questions: where on the map selling helps, and what unequal money rates leave."""

import math
from collections import defaultdict
from statistics import mean, median

from awns_opt.study import study_rows
from awns_opt.study.instance_map import NEARLY_EQUAL, map_points
from awns_opt.study.rows import Row
from awns_opt.views.figures.instance_map import draw_map
from benchmarks.harness import DOCS, Setup, real_instances, table

_MAPPED, _WITH_RATES = 2000, 300
_FIRST = {"below 0.6": 0.6, "0.6 to 0.8": 0.8, "from 0.8": math.inf}
_SECOND = {"below 0.15": 0.15, "from 0.15": math.inf}
_RATES = ("1:1", "1:1.25", "1:2", "0.5:1")


def instance_map(setup: Setup) -> str:
    options = {"problems": "rho,maximin", "modes": "avg/avg"}
    points = list(map_points(study_rows(count=_MAPPED, **options)))
    caption = f"{_MAPPED:,} generated instances of 4 to 15 items"
    if real := real_instances():
        points += map_points(study_rows(real, all_pairs=True, items="4-18", **options))
        caption += f", and {len(points) - _MAPPED} real pairs"
    if setup.publish:
        draw_map(points, caption, DOCS / "img" / "map.png")

    regions = defaultdict(list)
    for point in points:
        first, second = (
            next(name for name, end in bands.items() if point[value] < end)
            for bands, value in ((_FIRST, "singular1"), (_SECOND, "singular2"))
        )
        regions[first, second].append(point)
    header = ["First value", "Second value", "Generated", "Real", "Median rho, no sale", "Needs a budget"]
    rows = [[first, second, *_region(regions[first, second])] for first in _FIRST for second in _SECOND]
    rows.append(["All real pairs", "", *_region([point for point in points if not point["culture"]])])
    return table([*header, "Median budget needed", "Dominated"], [row for row in rows if len(row) > 2])


def _region(points: list[Row]) -> list[str]:
    if not points:
        return []
    real = sum(not point["culture"] for point in points)
    needed = [point["budget_needed"] for point in points if point["budget_needed"]]
    return [
        f"{len(points) - real:,}",
        str(real),
        f"{median(point['rho_unsold'] for point in points):.2f}",
        f"{len(needed) / len(points):.0%}",
        f"{median(needed or [0]):.0f}",
        f"{mean(bool(point['dominated']) for point in points):.0%}",
    ]


def unequal_rates(setup: Setup) -> str:
    options = {"count": _WITH_RATES, "budgets": "0,300,1000", "modes": "avg/avg"}
    closing, envy = [], []
    for rates in _RATES:
        rows = list(study_rows(problems="rho,maximin", money_rates=rates, **options))
        for budget in (0, 300, 1000):
            cells = (
                _closing([row for row in _of(rows, problem) if row["budget"] == budget])
                for problem in ("rho", "maximin")
            )
            closing.append([rates, f"{budget:,}", *(" / ".join(pair) for pair in zip(*cells, strict=True))])
        methods = "auto,fptas" + ",fptas-paper" * (rates == _RATES[0])
        rough = list(study_rows(methods=methods, plans="cut", money_rates=rates, **options))
        for method in methods.split(","):
            envy.append(
                [rates, f"`{method}`", *_envy([row for row in _of(rough, "rho") if row["method"] == method])]
            )
    first = ["Rates", "Budget", "Mean rho", "Rho up to 1.05", "Envy-free", "Pareto-optimal", "All three"]
    second = ["Rates", "Method", "Mean rho", "Leaves envy", "Mean envy, where there is any", "Most envy"]
    return (
        f"Pairs are the optimum for `rho` and that for `maximin`, over `aw`:\n\n{table(first, closing)}\n\n"
        f"The envy left over `cut`, at epsilon 0.1 and all three budgets:\n\n{table(second, envy)}"
    )


def _of(rows: list[Row], problem: str) -> list[Row]:
    return [row for row in rows if row["problem"] == problem and row["rho"]]


def _closing(rows: list[Row]) -> list[str]:
    virtues = [(row["rho"] <= NEARLY_EQUAL, row["envy_free"], not row["dominated_by_any"]) for row in rows]
    shares = [*map(mean, zip(*virtues, strict=True)), mean(map(all, virtues))]
    return [f"{mean(row['rho'] for row in rows):.3f}", *(f"{share:.0%}" for share in shares)]


def _envy(rows: list[Row]) -> list[str]:
    left = [max(row["envy1"], row["envy2"]) for row in rows if not row["envy_free"]]
    return [
        f"{mean(row['rho'] for row in rows):.4f}",
        f"{len(left) / len(rows):.1%}",
        f"{mean(left or [0]):.0f}",
        f"{max(left, default=0):.0f}",
    ]
