"""Real money: what large numbers cost, and estates in cents with uneven shares."""

import random
import time
from itertools import product
from statistics import geometric_mean, median
from typing import Any

from awns_opt import Instance, read_instance, restate, solve
from awns_opt.core.problems import PLAN_FAMILIES, PROBLEMS
from benchmarks.harness import ROOT, Setup, cap_for, draw, duration, measure, solving, table

_STRETCH = 10**7
_ESTATES = 2000
_FIRST_SEED = 100_000
"""The search was tuned on lower seeds."""
_SLOW_SECONDS = 2
_CAPS: dict[str, dict[str, Any]] = {"d-c": {"max_d": 100}, "rho-c": {"max_rho": "1.001"}}
_SLOW_ESTATES = {"nash_cut": ("nash", "cut"), "d-c_any": ("d-c", "any"), "d_aw": ("d", "aw")}


def _stretched(instance: Instance, seed: int) -> Instance:
    """Every value and price gets seven more digits, at random."""
    rng = random.Random(seed)
    columns = {
        name: [each and each * _STRETCH + rng.randrange(_STRETCH) for each in getattr(instance, name)]
        for name in ("u1", "u2", "prices")
    }
    return instance.replace(**columns)


def large_numbers(setup: Setup) -> str:
    rows = []
    for problem in PROBLEMS:
        cells = []
        for plans in PLAN_FAMILIES:
            pairs = []
            for seed in setup.seeds:
                narrow = draw("house", 300, seed)
                pairs.append(
                    [
                        measure(solving(problem, plans=plans, **cap_for(each, problem)), each).seconds
                        for each in (narrow, _stretched(narrow, seed))
                    ]
                )
            ratios = [wide / narrow for narrow, wide in pairs]
            seconds = duration(geometric_mean(wide for _, wide in pairs))
            cells.append(f"{seconds}, {geometric_mean(ratios):.1f}, {max(ratios):.1f}")
        rows.append([problem, *cells])
    return table(["Problem", *(f"Over `{plans}`" for plans in PLAN_FAMILIES)], rows)


def estates(setup: Setup) -> str:
    goals = list(product(PROBLEMS, PLAN_FAMILIES))
    times: dict[str, list[float]] = {problem: [] for problem in PROBLEMS}
    unproved = dict.fromkeys(PROBLEMS, 0)
    for seed in range(_FIRST_SEED, _FIRST_SEED + _ESTATES):
        problem, plans = goals[seed % len(goals)]
        instance = draw("estate", random.Random(seed).randint(20, 100), seed)
        start = time.perf_counter()
        solution = solve(instance, problem, plans=plans, time_limit=setup.limit, **_CAPS.get(problem, {}))
        times[problem].append(time.perf_counter() - start)
        unproved[problem] += solution.stopped_by is not None
    times["**all six**"] = [each for own in times.values() for each in own]
    unproved["**all six**"] = sum(unproved.values())
    rows = [
        [
            problem,
            f"{len(own):,}",
            *map(duration, (median(own), sorted(own)[len(own) * 99 // 100], max(own))),
            sum(each > _SLOW_SECONDS for each in own),
            unproved[problem],
        ]
        for problem, own in times.items()
    ]
    header = [
        "Problem",
        "Estates",
        "Median",
        "99th percentile",
        "Slowest",
        f"Over {_SLOW_SECONDS} s",
        "Unproved",
    ]
    slow = []
    for name, (problem, plans) in _SLOW_ESTATES.items():
        instance = read_instance(ROOT / "tests" / "data" / "slow_estates" / f"{name}.json")
        run = measure(solving(problem, plans=plans, **_CAPS.get(problem, {})), instance)
        slow.append(f"`{problem}` over `{plans}` {duration(run.seconds)}")
    return f"{table(header, rows)}\n\nThe three estates in `tests/data/slow_estates` take: {', '.join(slow)}."


def divisible_items(setup: Setup) -> str:
    """`measure` would copy the restated instance as a plain one, which no longer knows its parts."""

    def seconds(instance: Instance, problem: str, plans: str) -> float:
        start = time.perf_counter()
        solve(instance, problem, plans=plans, time_limit=setup.limit)
        return time.perf_counter() - start

    rows = []
    for items, (problem, plans) in product((5, 12, 30, 100), (("rho", "aw"), ("maximin", "any"))):
        pairs = []
        for seed in range(_FIRST_SEED, _FIRST_SEED + 40):
            whole = draw("estate", items, seed)
            if not any(whole.prices):
                whole = whole.replace(prices=None)
            divided = restate(whole, divisible=[whole.items[whole.u1.index(max(whole.u1))]])
            pairs.append([seconds(each, problem, plans) for each in (whole, divided)])
        times = [
            duration(summary(column)) for summary in (median, max) for column in zip(*pairs, strict=True)
        ]
        rows.append([items, f"`{problem}` over `{plans}`", *times])
    return table(
        ["Items", "Problem", "Median, whole", "Median, in parts", "Slowest, whole", "Slowest, in parts"], rows
    )
