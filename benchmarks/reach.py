"""How far `auto` reaches: long lines, subset sums, identical items and many budgets."""

import random
from functools import partial
from itertools import product
from statistics import geometric_mean, median

from awns_opt import Instance, frontier, read_instance
from awns_opt.api.budgets import BudgetSolver
from awns_opt.core.problems import PROBLEMS, Goal
from awns_opt.core.whole_plan import WholeDispute
from benchmarks.baselines import python_loop
from benchmarks.harness import (
    ROOT,
    Answer,
    Measured,
    Setup,
    cap_for,
    draw,
    duration,
    measure,
    require_agreement,
    solving,
    table,
    wall_time,
)
from tests.support import brute

_PATIENCE = 30


def _auto(instance: Instance, problem: str, *, tie_break: bool = False) -> Measured:
    return measure(
        solving(problem, tie_break=tie_break, time_limit=_PATIENCE, **cap_for(instance, problem)), instance
    )


def _unsolved(*groups: list[Measured]) -> int:
    return sum(not run.result.proved for runs in groups for run in runs)


def _middle(runs: list[Measured]) -> str:
    return duration(median(run.seconds for run in runs))


def ten_thousand_items(setup: Setup) -> str:
    rows = []
    for generator, problem in product(("points", "house"), PROBLEMS):
        small, large, ties = (
            [_auto(draw(generator, items, seed), problem, tie_break=tie_break) for seed in setup.seeds]
            for items, tie_break in ((1000, False), (10_000, False), (10_000, True))
        )
        growth = max(big.seconds / little.seconds for big, little in zip(large, small, strict=True))
        peak = max(run.megabytes for run in large + ties)
        rows.append(
            [
                generator,
                problem,
                *map(_middle, (small, large)),
                f"{growth:.1f}",
                _middle(ties),
                f"{peak:.0f} MB",
                _unsolved(small, large, ties),
            ]
        )
    return table(
        [
            "Generator",
            "Problem",
            "1,000 items",
            "10,000 items",
            "Worst ratio",
            "10,000 with ties",
            "Peak memory",
            "Unsolved",
        ],
        rows,
    )


def subset_sums(setup: Setup) -> str:
    rows = []
    for items, problem in product((28, 36, 44, 52), ("d", "rho")):
        value, ties = (
            [_auto(draw("no-revenue", items, seed), problem, tie_break=tie_break) for seed in setup.seeds]
            for tie_break in (False, True)
        )
        require_agreement([value[0].result, ties[0].result], problem, items)
        worst = (duration(max(run.seconds for run in runs)) for runs in (value, ties))
        rows.append(
            [
                items,
                problem,
                *worst,
                f"{max(run.megabytes for run in value + ties):.0f} MB",
                _unsolved(value, ties),
            ]
        )
    return table(
        ["Items", "Problem", "Value, worst seed", "With ties, worst seed", "Peak memory", "Unsolved"], rows
    )


def _in_five_groups(instance: Instance, seed: int) -> Instance:
    """Five of the first 200 items, 40 times each, with the same share of all costs as the budget."""
    chosen = [item for item in random.Random(seed).sample(range(200), 5) for _ in range(40)]
    chosen += range(200, len(instance.items))
    u1, u2, prices, costs = (
        [column[i] for i in chosen] for column in (instance.u1, instance.u2, instance.prices, instance.costs)
    )
    return Instance(
        u1,
        u2,
        prices=prices,
        costs=costs,
        budget=instance.budget * sum(costs[:200]) // sum(instance.costs[:200]),
    )


def identical_items(setup: Setup) -> str:
    rows = []
    for (generator, items), tie_break in product((("points", 200), ("house", 201)), (False, True)):
        cases = [
            (draw(generator, items, seed), seed, problem)
            for seed in range(3 * len(setup.seeds))
            for problem in PROBLEMS
        ]
        different = [_auto(instance, problem, tie_break=tie_break) for instance, _, problem in cases]
        grouped = [
            _auto(_in_five_groups(instance, seed), problem, tie_break=tie_break)
            for instance, seed, problem in cases
        ]
        means = [geometric_mean(run.seconds for run in runs) for runs in (different, grouped)]
        worst = (duration(max(run.seconds for run in runs)) for runs in (different, grouped))
        rows.append(
            [
                generator,
                "yes" if tie_break else "no",
                *map(duration, means),
                f"{means[1] / means[0]:.2f}",
                " / ".join(worst),
                _unsolved(different, grouped),
            ]
        )
    return table(
        [
            "Generator",
            "Ties broken",
            "200 different",
            "5 groups of 40",
            "Ratio",
            "Slowest of each",
            "Unsolved",
        ],
        rows,
    )


def many_budgets(setup: Setup) -> str:
    def naive(instance: Instance, budgets: list[int]) -> list[Answer]:
        return [Answer(brute.best_rank(instance.with_budget(budget), "rho")[0], True) for budget in budgets]

    def tuned(instance: Instance, budgets: list[int]) -> list[Answer]:
        return [python_loop(instance.with_budget(budget), "rho") for budget in budgets]

    def sweep(instance: Instance, budgets: list[int]) -> list[Answer]:
        [results] = BudgetSolver([WholeDispute.of(instance)], lambda _: instance, budgets).solve(Goal("rho"))
        return [Answer(each.plan and each.plan.rho, True) for each in results]

    def from_frontier(instance: Instance, budgets: list[int]) -> list[Answer]:
        points = frontier(instance)[::-1]
        return [
            Answer(next(each.value for each in points if each.plan.cost <= budget), True)
            for budget in budgets
        ]

    rows = []
    for generator in ("points", "house", "no-revenue"):
        # One seed, since the naive loop takes minutes.
        instance = draw(generator, 15, 0).with_budget(None)
        everything = sum(cost for cost in instance.costs if cost != float("inf"))
        budgets = [everything * tenth // 10 for tenth in range(11)]
        runs = [
            measure(partial(work, budgets=budgets), instance) for work in (naive, tuned, sweep, from_frontier)
        ]
        for answers in zip(*(run.result for run in runs), strict=True):
            require_agreement(answers, "rho", generator)
        gains = (f"{loop.seconds / runs[2].seconds:,.0f}" for loop in runs[:2])
        rows.append([generator, *(duration(run.seconds) for run in runs), *gains])
    return table(
        [
            "Generator",
            "Naive loop",
            "Python loop",
            "Sweep",
            "`frontier`",
            "naive / sweep",
            "loop / sweep",
        ],
        rows,
    )


def _nearly_proportional(items: int, seed: int) -> Instance:
    """Values, prices and costs all follow one size, so that no bound tells the items apart."""
    rng = random.Random(seed)
    sizes = [rng.randint(2 * 10**6, 10**7) for _ in range(items)]
    u1, u2, prices, costs = (
        [times * size + rng.randint(-1000, 1000) for size in sizes] for times in (4, 2, 3, 4)
    )
    return Instance(u1, u2, prices=prices, costs=costs, budget=sum(costs) // 2)


def _slow_ties(items: int, seed: int) -> Instance:
    return read_instance(ROOT / "tests" / "data" / "slow_ties.json")


def choice_of_method(setup: Setup) -> str:
    methods, rows = ("enumerate", "knapsack", "auto"), []
    cases = [
        *product(["aw"], ("points", "house", "no-revenue", "proportional"), (16, 20, 24)),
        *product(["any"], ("points", "no-revenue", "proportional"), (10, 12, 15)),
        ("aw", "slow_ties.json", 24),
    ]
    for plans, generator, items in cases:
        make = {"proportional": _nearly_proportional, "slow_ties.json": _slow_ties}.get(
            generator, partial(draw, generator)
        )
        times = [
            [
                measure(
                    solving(problem, method=method, plans=plans, time_limit=setup.limit), make(items, seed)
                ).seconds
                for method in methods
            ]
            for seed, problem in product(setup.seeds, ("rho", "nash"))
        ]
        means = (duration(geometric_mean(column)) for column in zip(*times, strict=True))
        rows.append(
            [plans, generator, items, *means, f"{max(auto / min(others) for *others, auto in times):.1f}"]
        )
    return table(["Plans", "Generator", "Items", *methods, "auto / the faster, at worst"], rows)


def start_up(setup: Setup) -> str:
    commands = (("-c", "import numpy, click"), ("-m", "awns_opt", "solve", "examples/estate.csv"))
    imports, ours = map(
        median, zip(*([wall_time(*command) for command in commands] for _ in range(15)), strict=True)
    )
    return (
        f"`awns solve examples/estate.csv` takes {duration(ours)}, which is {ours / imports:.2f} times "
        f"the {duration(imports)} that Python takes to import NumPy and Click."
    )
