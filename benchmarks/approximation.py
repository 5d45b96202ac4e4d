"""How the FPTAS grows with the number of items and with 1 / epsilon."""

from fractions import Fraction
from functools import partial
from itertools import product
from statistics import median

from awns_opt import Instance, solve
from awns_opt.solvers.fptas import scheme
from benchmarks.harness import Setup, draw, duration, measure, table

FAMILIES = ("points", "house", "no-revenue")
_PATIENCE = 20


def _run(instance: Instance, plans: str, epsilon: str, pruned: bool) -> tuple[bool, int, Fraction]:
    if not pruned:
        scheme.WHOLE_TABLE_ITEMS = len(instance.items)
    solution = solve(instance, method="fptas", plans=plans, epsilon=epsilon, time_limit=_PATIENCE)
    return solution.status == "approximate", solution.approximation.table_size, solution.value


def _cell(
    setup: Setup, family: str, plans: str, items: int, epsilon: str, pruned: bool = True
) -> tuple[str, float]:
    work = partial(_run, plans=plans, epsilon=epsilon, pruned=pruned)
    runs = [measure(work, draw(family, items, seed)) for seed in setup.seeds]
    unsolved = sum(not run.result[0] for run in runs)
    text = f"{duration(median(run.seconds for run in runs))}, {median(run.result[1] for run in runs):,.0f}"
    return text + f" ({unsolved})" * bool(unsolved), max(run.megabytes for run in runs)


def growth(setup: Setup) -> str:
    parts = []
    for title, families, columns in (
        (
            "By items, at epsilon 0.1",
            ("cut", "aw"),
            {f"{items} items": (items, "0.1") for items in (5, 10, 15, 20, 50, 200, 1000)},
        ),
        (
            "By epsilon, on 15 items",
            ("cut",),
            {epsilon: (15, epsilon) for epsilon in ("1", "0.5", "0.1", "0.01", "0.001")},
        ),
        (
            "By epsilon, on 200 items",
            ("cut",),
            {epsilon: (200, epsilon) for epsilon in ("1", "0.1", "0.01", "0.001")},
        ),
        (
            "By items with pruning switched off, at epsilon 1",
            ("cut",),
            {f"{items} items": (items, "1", False) for items in (15, 20, 25, 30)},
        ),
    ):
        rows = []
        for family, plans in product(FAMILIES, families):
            cells, peaks = zip(
                *(_cell(setup, family, plans, *column) for column in columns.values()), strict=True
            )
            rows.append([family, plans, *cells, f"{max(peaks):.0f} MB"])
        parts += [f"{title}:", table(["Family", "Plans", *columns, "Peak memory"], rows)]
    return "\n\n".join(parts)
