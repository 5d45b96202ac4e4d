"""The search over all partitions, and what the Pareto front takes and costs."""

import random
from collections.abc import Callable
from functools import partial
from itertools import product
from statistics import mean, median

from awns_opt import Instance, check_pareto, pareto_front, solve
from awns_opt.study import study_rows
from benchmarks.harness import Setup, draw, duration, measure, solving, table

_PROBLEMS = ("rho", "nash", "maximin")
_STUDIED_INSTANCES = 1000


def agreed(largest: int, seed: int, *, unit: int = 1, resale: tuple[float, float] | None = None) -> Instance:
    """Sixty values that both accept. Their total is odd in `unit`s, so that no halves are equal."""
    rng = random.Random(seed)
    counts = [rng.randint(100, largest) // unit + 1 for _ in range(60)]
    counts[0] += 1 - sum(counts) % 2
    values = [unit * count for count in counts]
    if resale is None:
        return Instance(values, values)
    prices = [int(value * rng.uniform(*resale)) for value in values]
    return Instance(values, values, prices=prices, costs=[rng.randint(1, 100) for _ in values], budget=300)


SHEETS: dict[str, Callable[[int], Instance]] = {
    "`points`, 200 items": partial(draw, "points", 200),
    "`points`, 1,000 items": partial(draw, "points", 1000),
    "`house`, 200 items": partial(draw, "house", 200),
    "`house`, 1,000 items": partial(draw, "house", 1000),
    "60 agreed up to $50,000, no prices": partial(agreed, 50_000),
    "the same in round hundreds": partial(agreed, 50_000, unit=100),
    "up to $1,000,000, prices 40 to 98%": partial(agreed, 10**6, resale=(0.4, 0.98)),
    "up to $1,000,000, prices 60 to 120%": partial(agreed, 10**6, resale=(0.6, 1.2)),
}


def all_partitions(setup: Setup) -> str:
    rows = []
    for name, sheet in SHEETS.items():
        cells, unsolved = [], 0
        for problem in _PROBLEMS:
            work = solving(problem, plans="any", time_limit=setup.limit)
            runs = [measure(work, sheet(seed)) for seed in range(3 * len(setup.seeds))]
            times = [run.seconds for run in runs]
            unsolved += sum(not run.result.proved for run in runs)
            cells.append(f"{duration(median(times))}, {duration(max(times))}")
        rows.append([name, *cells, unsolved])
    return table(["Instance", *_PROBLEMS, "Unsolved"], rows)


def fronts(setup: Setup) -> str:
    def front_size(instance: Instance, plans: str) -> str:
        front = pareto_front(instance, plans=plans, time_limit=setup.limit)
        return f"{len(front):,}{'' if front.complete else ' so far'}"

    rows = []
    for generator, items in product(("points", "house"), (12, 30, 200, 1000)):
        instance = draw(generator, items, 0)
        plan = solve(instance).plan
        on_front = measure(
            lambda fresh: solve(fresh, pareto_optimal=True, time_limit=setup.limit).stopped_by, instance
        )
        check = measure(lambda _, plan=plan: check_pareto(plan, time_limit=setup.limit).stopped_by, instance)
        listed = (measure(partial(front_size, plans=plans), instance) for plans in ("aw", "any"))
        rows.append(
            [
                generator,
                f"{items:,}",
                *("unproved" if run.result else duration(run.seconds) for run in (on_front, check)),
                *(f"{run.result} in {duration(run.seconds)}" for run in listed),
            ]
        )
    return table(
        ["Generator", "Items", "rho on the front", "`check_pareto`", "Points over `aw`", "Points over `any`"],
        rows,
    )


def cost_of_the_front(setup: Setup) -> str:
    """The paper's experiment, solve by solve, with and without the condition."""
    rows = list(study_rows(count=_STUDIED_INSTANCES, problems="rho,maximin"))
    paper, maximin = ([row for row in rows if row["problem"] == problem] for problem in ("rho", "maximin"))
    on_front = list(study_rows(count=_STUDIED_INSTANCES, pareto_optimal=True))
    solves = [each for each in zip(paper, on_front, maximin, strict=True) if each[0]["rho"]]
    groups = {
        "All": solves,
        "Budget 0": [each for each in solves if each[0]["budget"] == 0],
        "Budget 1,000": [each for each in solves if each[0]["budget"] == 1000],
        "Prices avg": [each for each in solves if each[0]["price_mode"] == "avg"],
        "Prices max": [each for each in solves if each[0]["price_mode"] == "max"],
        "Prices min": [each for each in solves if each[0]["price_mode"] == "min"],
    }
    lines = []
    for name, group in groups.items():
        plain, front, fair = zip(*group, strict=True)
        shares = (
            mean(row[column] for row in plain) for column in ("dominated_in_family", "dominated_by_any")
        )
        rises = [b["rho"] / a["rho"] - 1 for a, b in zip(plain, front, strict=True)]
        lower = (mean(min(row["welfare1"], row["welfare2"]) for row in each) for each in (plain, front, fair))
        lines.append(
            [
                name,
                *(f"{share:.1%}" for share in shares),
                " / ".join(f"{mean(row['rho'] for row in each):.3f}" for each in (plain, front, fair)),
                f"{mean(rise > 0 for rise in rises):.1%}",
                f"{median([rise for rise in rises if rise > 0] or [0]):.1%}",
                " / ".join(f"{each:.0f}" for each in lower),
            ]
        )
    header = [
        "Solves",
        "Dominated within `aw`",
        "By a partition",
        "Mean rho",
        "Rho rises",
        "Median rise",
        "Mean lower welfare",
    ]
    title = f"{len(solves):,} feasible solves of {_STUDIED_INSTANCES:,} generated instances:"
    return f"{title}\n\n{table(header, lines)}"
