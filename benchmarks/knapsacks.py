"""Pisinger's classes of knapsacks, beside OR-Tools' solver for them and the plain model."""

from functools import partial
from itertools import product
from statistics import geometric_mean

from ortools.algorithms.python import knapsack_solver

from awns_opt import Instance
from awns_opt.study.generators.knapsacks import CLASSES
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

SIZES = (200, 1000, 10_000)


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
