"""Pisinger's classes of knapsacks, beside OR-Tools' solver for them and the plain model; and Jooken's."""

import os
from functools import partial
from itertools import product
from statistics import geometric_mean, median

import numpy as np
from ortools.algorithms.python import knapsack_solver

from awns_opt import Instance
from awns_opt.study.generators.knapsacks import CLASSES, R
from benchmarks.baselines import plain_model
from benchmarks.harness import (
    Answer,
    Measured,
    Setup,
    draw,
    duration,
    measure,
    require_agreement,
    solving,
    table,
)
from tests.support.cases import published_knapsacks

SIZES = (200, 1000, 10_000)
_JOOKEN_SECONDS = 10
_LARGEST_TABLE = 10**6


def bare_knapsack(instance: Instance, limit: float) -> Answer:
    """The least d, from the best profit that OR-Tools' branch and bound finds."""
    solver = knapsack_solver.KnapsackSolver(
        knapsack_solver.SolverType.KNAPSACK_MULTIDIMENSION_BRANCH_AND_BOUND_SOLVER, ""
    )
    profits, weights = (list(map(int, column[:-1])) for column in (instance.prices, instance.costs))
    solver.init(profits, [weights], [int(instance.budget)])
    solver.set_time_limit(limit)
    return Answer(instance.u1[-1] - solver.solve(), solver.is_solution_optimal())


def _cell(seconds: float, proved: bool) -> str:
    return duration(seconds) if proved else f"unproved in {duration(seconds)}"


def _slowest(runs: list[Measured]) -> str:
    return _cell(max(run.seconds for run in runs), all(run.result.proved for run in runs))


def every_class(setup: Setup) -> str:
    kinds = [("", "d", (items,)) for items in SIZES] + [("-valued", each, SIZES) for each in ("rho", "nash")]
    rows = []
    for name in CLASSES:
        cells = [
            [
                measure(solving(problem, time_limit=setup.limit), draw(name + suffix, items, seed))
                for items, seed in product(sizes, setup.seeds)
            ]
            for suffix, problem, sizes in kinds
        ]
        peak = max(run.megabytes for runs in cells for run in runs)
        rows.append([name, *map(_slowest, cells), f"{peak:.0f} MB"])
    sizes = (f"`d`, {items:,} items" for items in SIZES)
    return table(["Class", *sizes, "`rho` with values", "`nash` with values", "Peak memory"], rows)


def against_others(setup: Setup) -> str:
    solvers = {
        "`KnapsackSolver`": partial(bare_knapsack, limit=setup.limit),
        "plain model": partial(plain_model, problem="d", limit=setup.limit),
        "auto": solving("d", tie_break=False, time_limit=setup.limit),
        "auto with ties": solving("d", time_limit=setup.limit),
    }
    by_class = {}
    for name in CLASSES:
        instance = draw(name, SIZES[-1], 0)
        by_class[name] = [measure(work, instance) for work in solvers.values()]
        require_agreement((run.result for run in by_class[name]), "d", name)
    rows = [
        [name, *(_cell(run.seconds, run.result.proved) for run in runs)] for name, runs in by_class.items()
    ]
    means = [geometric_mean(run.seconds for run in runs) for runs in zip(*by_class.values(), strict=True)]
    return table(["Class", *solvers], [*rows, ["**geometric mean**", *map(duration, means)]])


def _held_by_both(name: str, seed: int, *, brings_revenue: bool) -> Instance:
    """The agent who is ahead holds about half of the items, and each sale still lowers d by its profit."""
    rng, items = np.random.default_rng(seed), SIZES[-1] - 1
    profits, weights = CLASSES[name](rng, rng.integers(1, R + 1, items))
    budget = int(weights.sum() * rng.uniform(0.3, 0.7))
    u1, u2 = rng.integers(1, R // 10 + 1, (2, items))
    is_leaders = u1 > u2
    if brings_revenue:
        u1 = np.where(is_leaders, np.minimum(u1, profits), u1)
        u2 = np.where(is_leaders, np.minimum(u2, u1 - 1), u2)
    else:
        u1, u2 = profits * is_leaders, 0 * u2
    prices = np.where(is_leaders, profits - u1, profits + u2)
    large = 2 * int((u1 + u2 + prices).sum()) + 1
    return Instance(
        [*u1, large], [*u2, large - 1], prices=[*prices, 0], costs=[*weights, "inf"], budget=budget
    )


def two_rows(setup: Setup) -> str:
    problems = ("d", "rho", "nash")
    rows = []
    for name, brings_revenue in product(("subset-sum", "spanner", "pceil", "circle"), (True, False)):
        instances = [_held_by_both(name, seed, brings_revenue=brings_revenue) for seed in setup.seeds]
        cells = []
        for problem in problems:
            runs = [measure(solving(problem, time_limit=setup.limit), each) for each in instances]
            cells.append(
                ", ".join(duration(run.seconds) if run.result.proved else "unproved" for run in runs)
            )
        rows.append([name, "mostly price" if brings_revenue else "all value", *cells])
    return table(["Class", "The leader's profit is", *(f"`{problem}`" for problem in problems)], rows)


def _plain_table(instance: Instance) -> Answer:
    """The textbook dynamic program over the capacity, for the value alone."""
    best = np.zeros(int(instance.budget) + 1, dtype=np.int64)
    for profit, weight in zip(instance.prices[:-1], instance.costs[:-1], strict=True):
        np.maximum(best[int(weight) :], best[: -int(weight)] + int(profit), out=best[int(weight) :])
    return Answer(instance.u1[-1] - int(best[-1]), True)


def jooken(setup: Setup) -> str:
    if not (file := os.environ.get("AWNS_JOOKEN_FILE")):
        return "Not run: `AWNS_JOOKEN_FILE` is not set."
    groups: dict[int, list[tuple[Measured, float | None]]] = {}
    for instance, least_d in published_knapsacks(file):
        run = measure(solving("d", time_limit=_JOOKEN_SECONDS), instance)
        require_agreement([run.result, Answer(least_d, True)], "d", instance)
        plain = measure(_plain_table, instance).seconds if instance.budget <= _LARGEST_TABLE else None
        groups.setdefault(int(instance.budget), []).append((run, plain and run.seconds / plain))
    rows = []
    for capacity, group in groups.items():
        proved = [run.seconds for run, _ in group if run.result.proved]
        ratios = [ratio for _, ratio in group if ratio]
        rows.append(
            [
                f"{capacity:,}",
                f"{len(proved)} of {len(group)}",
                duration(max(proved)) if proved else "-",
                f"{median(ratios):.2f}, {max(ratios):.2f}" if ratios else "-",
                f"{max(run.megabytes for run, _ in group):.0f} MB",
            ]
        )
    header = ["Capacity", f"Proved in {_JOOKEN_SECONDS} s", "Slowest proved", "auto / table: median, worst"]
    return table([*header, "Peak memory"], rows)
