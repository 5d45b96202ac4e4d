"""Instances in the notation of the pages about the paper, and random ones that meet its Definition 1."""

import random
import re
from fractions import Fraction
from functools import cache
from itertools import combinations

from awns_opt import Instance
from tests.support import brute
from tests.support.cases import ROOT

PLAN_FAMILIES = ("aw", "cut", "any")


def page(path):
    return (ROOT / path).read_text(encoding="utf-8")


WAYS = {
    cells[0]: cells[2:]
    for cells in (
        line.strip("| ").split(" | ")
        for line in re.findall(r"^\| [A-Z] \| [^|]+ \| \(.*", page("docs/fptas-paper.md"), re.MULTILINE)
    )
}


def built(rows, budget):
    u1, u2, prices, costs = zip(*rows, strict=True)
    return Instance(u1, u2, prices=prices, costs=costs, budget=budget)


def read(text):
    """Items as (u1, u2, p, c), then the budget."""
    rows, budget = text.split(";")
    return built([map(Fraction, row.split(",")) for row in re.findall(r"\((.*?)\)", rows)], Fraction(budget))


def way(letter):
    return read(WAYS[letter][0])


def meets_the_assumptions(instance):
    """Definition 1: whole numbers from 0 up, equal totals, and no price above both values."""
    numbers = [*instance.u1, *instance.u2, *instance.prices, *instance.costs, instance.budget]
    rows = zip(instance.u1, instance.u2, instance.prices, strict=True)
    return (
        all(number >= 0 and number % 1 == 0 for number in numbers)
        and sum(instance.u1) == sum(instance.u2)
        and all(price <= max(u1, u2) for u1, u2, price in rows)
    )


def published(path, text):
    """An instance that the page shows in these very words, and that meets Definition 1."""
    assert text in page(path), f"{path} does not show {text}"
    assert meets_the_assumptions(read(text))
    return read(text)


@cache
def assumed(seed):
    """Two to four items that meet Definition 1. Small totals bring zeros and equal ratios."""
    rng = random.Random(f"assumed {seed}")
    items, total = rng.choice([2, 3, 3, 4, 4, 4]), rng.choice([4, 9, 30, 1000])

    def values():
        breaks = sorted(rng.randint(0, total) for _ in range(items - 1))
        return [high - low for low, high in zip([0, *breaks], [*breaks, total], strict=True)]

    rows = [
        (u1, u2, rng.choice([0, rng.randint(0, max(u1, u2)), max(u1, u2)]), rng.randint(0, 3))
        for u1, u2 in zip(values(), values(), strict=True)
    ]
    return built(rows, rng.randint(0, 3))


def optimum(instance, plans, problem="rho", **options):
    """The value of the best plan by brute force, or None if no plan qualifies."""
    rank = brute.best_rank(instance, problem, plans=plans, **options)
    return rank and rank[0]


def optima(instance, plans, problem):
    """Every plan of the best value, with no ties broken."""
    family = brute.feasible(instance, plans)
    best = min((brute.key(problem, each)[0] for each in family), default=None)
    return [each for each in family if brute.key(problem, each)[0] == best]


def some_add_up(numbers, target, count=None):
    """Whether some of the numbers, or exactly `count` of them, have this sum."""
    counts = range(len(numbers) + 1) if count is None else [count]
    return any(sum(chosen) == target for each in counts for chosen in combinations(numbers, each))


def splits(numbers, count=None):
    return some_add_up(numbers, Fraction(sum(numbers), 2), count)
