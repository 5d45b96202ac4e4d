"""What the terms of a dispute cost in time."""

from collections.abc import Callable
from itertools import product
from statistics import geometric_mean
from typing import Any

from awns_opt import Instance
from awns_opt.core.problems import PROBLEMS
from benchmarks.harness import Measured, Setup, cap_for, draw, measure, solving, table

Arguments = dict[str, Any]

SIZES = (15, 200, 1000, 10_000)
_EVERY = 20


def _with_debts(arguments: Arguments) -> Arguments:
    def owed(key: str, factor: int) -> list[int]:
        return [factor * value if item % _EVERY == 1 else value for item, value in enumerate(arguments[key])]

    return {"u1": owed("u1", -1), "u2": owed("u2", -1), "prices": owed("prices", 0)}


def _with_promises(arguments: Arguments) -> Arguments:
    assigned = arguments["items"][2::_EVERY]
    return {"assigned": {item: arguments["agents"][number % 2] for number, item in enumerate(assigned)}}


TERMS: dict[str, Callable[[Arguments], Arguments]] = {
    "shares": lambda _: {"entitlements": (60, 40)},
    "rates": lambda _: {"money_rates": (1, "3/2")},
    "cash and `can_pay`": lambda given: {
        "cash": sum(given["u1"]) // 50,
        "can_pay": [sum(given["u1"]) // 50] * 2,
    },
    "debts": _with_debts,
    "assigned": _with_promises,
}


def _timed(instance: Instance, problem: str, limit: float) -> Measured:
    return measure(solving(problem, time_limit=limit, **cap_for(instance, problem)), instance)


def cost_of_terms(setup: Setup) -> str:
    ratios: dict[str, dict[int, list[float]]] = {
        name: {size: [] for size in SIZES} for name in [*TERMS, "all together"]
    }
    unsolved = dict.fromkeys(ratios, 0)
    for size, generator, seed in product(SIZES, ("points", "house"), setup.seeds):
        plain = draw(generator, size, seed)
        arguments = plain.to_dict()
        changes = {name: change(arguments) for name, change in TERMS.items()}
        changes["all together"] = {key: value for change in changes.values() for key, value in change.items()}
        instances = {name: Instance(**arguments | change) for name, change in changes.items()}
        for problem in PROBLEMS:
            without = _timed(plain, problem, setup.limit).seconds
            for name, instance in instances.items():
                run = _timed(instance, problem, setup.limit)
                ratios[name][size].append(run.seconds / without)
                unsolved[name] += not run.result.proved
    rows = []
    for name, by_size in ratios.items():
        every = [ratio for each in by_size.values() for ratio in each]
        rows.append(
            [
                name,
                *(f"{geometric_mean(each):.2f}" for each in (*by_size.values(), every)),
                f"{max(every):.0f}",
                unsolved[name],
            ]
        )
    return table(["Terms", *(f"{size:,} items" for size in SIZES), "All sizes", "Worst", "Unsolved"], rows)
