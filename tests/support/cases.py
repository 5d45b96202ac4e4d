"""Seeded instances, and the options to try on them."""

import json
import math
import random
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import numpy as np

from awns_opt import (
    Instance,
)
from awns_opt.core.instance import origin_of, with_origin
from awns_opt.study import FAMILIES, generate
from tests.support import brute

ROOT = Path(__file__).parent.parent.parent
DATA = ROOT / "tests" / "data"
EXAMPLES = ROOT / "examples"
KNOWN = [json.loads(line) for line in (DATA / "optima.jsonl").read_text().splitlines()]
KNOWN_FRONTS = [json.loads(line) for line in (DATA / "pareto.jsonl").read_text().splitlines()]
KNOWN_TERMS = [json.loads(line) for line in (DATA / "terms.jsonl").read_text().splitlines()]
TERMS = ("entitlements", "money_rates", "cash", "can_pay", "assigned", "debts")
KINDS = (*FAMILIES, "huge", "near-ratios", "repeats", "heavy", "wild", "agreed")
PROBLEMS = ("d", "rho", "d-c", "rho-c", "nash", "maximin")


def known(name):
    return Instance(**next(case["instance"] for case in KNOWN if case["name"] == name))


def estate(budget=1):
    return Instance(
        items=["watch", "art 1", "art 2", "art 3", "art 4", "bag"],
        agents=["Alex", "Belle"],
        u1=[56, 11, 11, 11, 11, 0],
        u2=[50, 10, 10, 10, 10, 10],
        prices=[50, 5, 5, 5, 5, 5],
        budget=budget,
    )


def draw(kind, items, seed, span=10**9):
    """`span` is the most that the values of the kinds `huge` and `near-ratios` add up to."""
    if kind in FAMILIES:
        return generate(kind, items=items, seed=seed).instance()
    rng, top = random.Random(f"{kind} {items} {seed}"), span // items

    def row():
        if kind == "huge":
            return [
                rng.randint(top * 2 // 3, top) if rng.random() < 0.7 else rng.randint(0, top)
                for _ in range(4)
            ]
        if kind == "near-ratios":
            return [
                top - rng.randint(0, 3),
                top - rng.randint(0, 3),
                rng.choice([0, 1, top // 2]),
                rng.randint(0, 3),
            ]
        if kind == "agreed":
            value = 10 * rng.randint(1, 30) + rng.choice([0, 0, 0, rng.randint(1, 9)])
            return [value, value, rng.choice([0, value // 2, value - 1, value]), rng.choice([1, 2, math.inf])]
        if kind == "wild":
            return [rng.choice([0, rng.randint(1, 10 ** rng.randint(0, 5))]) for _ in range(4)]
        return [rng.randint(0, 60), rng.randint(0, 60), rng.randint(0, 25), rng.randint(0, 9)]

    rows = [row() for _ in range(items)]
    if kind == "agreed":
        rows[0][2:] = rows[0][0] // 2, 1
    if kind == "repeats":
        rows = [rng.choice(rows[:2]) for _ in rows]
    if kind == "heavy":
        size = 10 ** rng.randint(3, 6)
        rows[0] = [
            size + rng.randint(0, 99),
            size + rng.randint(0, 99),
            7,
            rng.choice([math.inf, math.inf, 9]),
        ]
    u1, u2, prices, costs = zip(*rows, strict=True)
    budget = sum(cost for cost in costs if cost != math.inf) * rng.choice([1, 2, 3, 6]) // 6
    return Instance(u1, u2, prices=prices, costs=costs, budget=budget)


def with_terms(kind, items, seed, terms=None, span=10**9):
    """A drawn instance with these terms, or a random half of them, within `span` once weighted."""
    rng = random.Random(f"terms {kind} {items} {seed}")
    terms = [term for term in TERMS if rng.random() < 0.5] if terms is None else terms
    shares = rng.choice([(60, 40), (1, 2), (55, 45), (3, 1), (3, 7)]) if "entitlements" in terms else (1, 1)
    rates = rng.choice([(2, 1), ("4/5", "5/4"), (1, "3/2"), shares]) if "money_rates" in terms else (1, 1)
    first, second = (Fraction(rate) / share for rate, share in zip(rates, shares, strict=True))
    inflation = max((first / second).as_integer_ratio()) * math.prod(
        math.prod(Fraction(rate).as_integer_ratio()) for rate in rates
    )
    arguments = draw(kind, items, seed, span // inflation // 2).to_dict()
    shrink = max(
        1,
        -(-4 * inflation * sum(map(max, arguments["u1"], arguments["u2"], arguments["prices"])) // span) // 2,
    )
    u1, u2, prices = ([value // shrink for value in arguments[key]] for key in ("u1", "u2", "prices"))
    scale = max(3, sum(u1) // 3)
    for item in rng.sample(range(items), rng.randint(1, 2)) if "debts" in terms else []:
        u1[item], u2[item], prices[item] = -u1[item], u2[item] * rng.choice([-1, -1, -1, 1]), 0
    chosen = rng.sample(arguments["items"], rng.randint(1, 2)) if "assigned" in terms else []
    return Instance(
        **arguments | {"u1": u1, "u2": u2, "prices": prices},
        entitlements=shares,
        money_rates=rates,
        cash=rng.randint(1, scale) * ("cash" in terms),
        can_pay=[rng.choice([0, rng.randint(1, scale)]) * ("can_pay" in terms) for _ in range(2)],
        assigned={item: rng.choice(arguments["agents"]) for item in chosen},
    )


def stretched(kind, items, seed, terms=()):
    """A small dispute blown up to 10^10 to 10^15 steps, with each number then moved by a step or two.

    Its plans that tied now differ by almost nothing.
    """
    rng = random.Random(f"stretched {kind} {items} {seed}")
    small = (
        with_terms(kind, items, seed, terms, span=10**6) if terms != () else draw(kind, items, seed, 10**3)
    )
    arguments = small.to_dict()
    first, second = (rate / share for rate, share in zip(small.money_rates, small.entitlements, strict=True))
    inflation = max((first / second).as_integer_ratio()) * math.prod(
        math.prod(rate.as_integer_ratio()) for rate in small.money_rates
    )
    rows = zip(small.u1, small.u2, small.prices, strict=True)
    size = sum(max(map(abs, row)) for row in rows) + small.cash + sum(small.can_pay) + 1
    span = rng.choice([10**10, 10**11, 10**13, 10**15, 10**15]) * 99 // 100
    factor = int(span // inflation // size)
    spent = sum(cost for cost in small.costs if cost != math.inf) + 1
    cost_factor = rng.choice([1, int(span // spent)])

    def moved(number, times=factor):
        if number in (0, "inf"):
            return number
        return number * times + (rng.randint(-2, 2) if times > 2 else 0)

    for name in ("u1", "u2", "prices", "can_pay"):
        arguments[name] = [moved(number) for number in arguments.get(name, (0, 0))]
    arguments["cash"] = moved(arguments.get("cash", 0))
    arguments["costs"] = [moved(cost, cost_factor) for cost in arguments["costs"]]
    arguments["budget"] = moved(arguments["budget"], cost_factor)
    return Instance(**arguments)


def widened(rng, matrix, room):
    """Most rows blown up to about 10^30 and then moved a little, so that their last digits decide."""
    factors = [10**28 // (int(abs(row).max()) + 1) if rng.random() < 0.7 else 1 for row in matrix]
    numbers = np.column_stack([matrix, room]).astype(object) * np.array(factors, dtype=object)[:, None]
    numbers += rng.integers(-1, 2, numbers.shape).astype(object) * int(rng.choice([0, 1, 10**10, 10**11]))
    return numbers[:, :-1], numbers[:, -1]


def goals(instance, seed, families=("aw", "cut", "any")):
    """Every problem and family, with and without envy. Caps sit on or just below a plan's own figure."""
    rng = random.Random(seed)
    for plans in families:
        outcomes = sorted(brute.feasible(instance, plans))
        for problem in PROBLEMS:
            for envy_free in (False, True):
                options = {"plans": plans, "envy_free": envy_free}
                if problem.endswith("-c"):
                    name, least = problem[:-2], int(problem == "rho-c")
                    figures = (
                        [getattr(each, name) for each in rng.choices(outcomes, k=3)] if outcomes else [least]
                    )
                    options[f"max_{name}"] = max(least, min(figures) - rng.choice([0, Fraction(1, 10**30)]))
                yield problem, options


def published_knapsacks(path):
    """Each line of the file as a dispute whose least d is the knapsack, with that d."""
    for case in map(json.loads, Path(path).read_text().splitlines()):
        zeros, large = [0] * len(case["profits"]), sum(case["profits"]) + 1
        instance = Instance(
            [*zeros, large],
            [*zeros, large - 1],
            prices=[*case["profits"], 0],
            costs=[*case["weights"], math.inf],
            budget=case["capacity"],
        )
        yield instance, large - case["optimum"]


def hard():
    values = [2 * (7_000_000 + 7919 * n * n % 999_983) for n in range(61)]
    return Instance([*values, 1], [*values, 1], prices=[0] * 62, costs=[1] * 61 + ["inf"], budget=20)


def in_money(instance, currency="$", **changes):
    return with_origin(
        instance, replace(origin_of(instance), **{"currency": currency, "values_are_money": True} | changes)
    )
