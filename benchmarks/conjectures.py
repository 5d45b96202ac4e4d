"""A seeded search for counterexamples to the two conjectures of models/nash.md.

Every plan of an instance is tried, in whole numbers. Welfares are doubled, since a share may be a half.
"""

import random
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from benchmarks.harness import Setup, table
from benchmarks.misses import Point, Row
from tests.support import brute

ITEMS = range(3, 8)
TOTALS = (10, 30, 100, 1000)
LARGEST_COST = 3
DRAWS = 20_000
"""Random instances for each seed."""
CLIMBS = 60
"""For each seed."""
STEPS = 1500
SLACK = Fraction(1, 20)
"""The part of its score that a climb's first step may lose. This falls evenly to 0."""

SOLD, ONE, TWO = range(3)


@cache
def _all_owners(items: int) -> np.ndarray:
    return np.array(list(product((SOLD, ONE, TWO), repeat=items)))


class Plans:
    """The feasible partitions of an instance, one in each row."""

    def __init__(self, point: Point) -> None:
        self.u1, self.u2, prices, costs = np.array(point.rows).T
        owners = _all_owners(len(point.rows))
        owners = owners[(owners == SOLD) @ costs <= point.budget]
        held1, held2, revenue = (
            (owners == ONE) @ self.u1,
            (owners == TWO) @ self.u2,
            (owners == SOLD) @ prices,
        )
        share1 = np.clip(revenue - held1 + held2, 0, 2 * revenue)
        shares = np.array([share1, 2 * revenue - share1])
        welfares = 2 * np.array([held1, held2]) + shares
        feasible = welfares.min(axis=0) > 0
        self.owners, self.shares, self.welfares = owners[feasible], shares[:, feasible], welfares[:, feasible]
        self.lower, self.higher = np.sort(self.welfares, axis=0)

    def cuts(self) -> np.ndarray:
        """Whether each plan gives agent 1 nothing that lies after an item of agent 2 on the line."""
        pairs = zip(self.u1.tolist(), self.u2.tolist(), strict=True)
        # Agent 2's part of the two values rises along the line. Agent 1's items lie in reverse order.
        places = [
            (Fraction(u2, u1 + u2) if u1 + u2 else Fraction(1, 2), -item if u1 > u2 else item)
            for item, (u1, u2) in enumerate(pairs)
        ]
        along = self.owners[:, sorted(range(len(places)), key=places.__getitem__)]
        return ~(np.logical_or.accumulate(along == TWO, axis=1) & (along == ONE)).any(axis=1)

    def leximin(self) -> np.ndarray:
        best = self.lower == self.lower.max()
        return np.flatnonzero(best & (self.higher == self.higher[best].max()))

    def envy_ratio(self, plan: int) -> Fraction:
        """An agent's value for the other's lot less one item, over its own welfare. The higher of two."""
        ratios = []
        for agent, values, other in ((0, self.u1, TWO), (1, self.u2, ONE)):
            theirs = values[self.owners[plan] == other]
            lot = 2 * (theirs.sum() - theirs.max(initial=0)) + self.shares[1 - agent, plan]
            ratios.append(Fraction(int(lot), int(self.welfares[agent, plan])))
        return max(ratios)


def loss_of_cuts(point: Point) -> Fraction:
    """The best partition's lower welfare over the best cut's, or 0 if no plan is feasible."""
    plans = Plans(point)
    if not len(plans.owners):
        return Fraction(0)
    return Fraction(int(plans.lower.max()), int(plans.lower[plans.cuts()].max()))


def envy_of_leximin(point: Point) -> Fraction:
    """The least envy ratio of a leximin partition, or 0 if no plan is feasible. Up to 1, that plan is EF1."""
    plans = Plans(point)
    if not len(plans.owners):
        return Fraction(0)
    return min(map(plans.envy_ratio, plans.leximin()))


def _cuts_lose_more_than_half(point: Point) -> bool:
    cut, free = (brute.best_rank(point.instance(), "maximin", plans=plans)[0] for plans in ("cut", "any"))
    return free > 2 * cut


def _no_leximin_is_ef1(point: Point) -> bool:
    instance = point.instance()
    best = brute.best_rank(instance, "maximin", plans="any")[:2]
    optima = (each for each in brute.feasible(instance, "any") if tuple(sorted(each.welfare)) == best)
    return not any(brute.ef1(instance, each) for each in optima)


class Conjecture(NamedTuple):
    """It says that no score is above the limit. `refuted_by` asks the tests' brute force instead."""

    score: Callable[[Point], Fraction]
    limit: int
    refuted_by: Callable[[Point], bool]


CONJECTURES = {
    "Cuts keep half": Conjecture(loss_of_cuts, 2, _cuts_lose_more_than_half),
    "Some leximin is EF1": Conjecture(envy_of_leximin, 1, _no_leximin_is_ef1),
}


def drawn(rng: random.Random) -> Point:
    """An instance that meets Definition 1."""
    items, total = rng.choice(ITEMS), rng.choice(TOTALS)

    def values() -> list[int]:
        breaks = sorted(rng.randint(0, total) for _ in range(items - 1))
        return [high - low for low, high in pairwise([0, *breaks, total])]

    pairs = zip(values(), values(), strict=True)
    rows = tuple(Row(u1, u2, _price(max(u1, u2), rng), rng.randint(0, LARGEST_COST)) for u1, u2 in pairs)
    return Point(rows, rng.randint(0, LARGEST_COST))


def _price(most: int, rng: random.Random) -> int:
    return rng.choice([0, rng.randint(0, most), most])


def moved(point: Point, rng: random.Random) -> Point:
    """A new price or cost, or some of one agent's value moved between two items. Definition 1 still holds."""
    (source, target), kind = rng.sample(range(len(point.rows)), 2), rng.random()
    row = point.rows[source]
    if kind < 0.1:
        return point.changed(source, price=_price(max(row.u1, row.u2), rng))
    if kind < 0.2:
        return point.changed(source, cost=rng.randint(0, LARGEST_COST))
    name = rng.choice(["u1", "u2"])
    amount = round(getattr(row, name) ** rng.random())
    for item, change in ((source, -amount), (target, amount)):
        old = point.rows[item]
        new = old._replace(**{name: getattr(old, name) + change})
        most = max(new.u1, new.u2)
        # A price that is as high as it may be stays so.
        price = most if old.price == max(old.u1, old.u2) else min(old.price, most)
        point = point.changed(item, **new._replace(price=price)._asdict())
    return point


def climbed(score: Callable[[Point], Fraction], rng: random.Random) -> Point:
    """The instance of the highest score that one climb meets."""
    best = point = drawn(rng)
    highest = height = score(point)
    for step in range(STEPS):
        near = point
        for _ in range(rng.choice([1, 1, 2, 3])):
            near = moved(near, rng)
        if (new := score(near)) >= height * (1 - SLACK * (STEPS - step) / STEPS):
            point, height = near, new
        if height > highest:
            best, highest = point, height
    return best


def _lines(setup: Setup) -> Iterator[list[str]]:
    for name, (score, limit, refuted_by) in CONJECTURES.items():
        generators = [random.Random(f"{name} {seed}") for seed in setup.seeds]
        searches = {
            "random instances": [drawn(rng) for rng in generators for _ in range(DRAWS)],
            "climbs": [climbed(score, rng) for rng in generators for _ in range(CLIMBS)],
        }
        for method, points in searches.items():
            scores = {point: score(point) for point in points}
            highest = max(scores.values())
            found = [point for point in points if scores[point] > limit]
            if not all(map(refuted_by, found)):
                raise SystemExit(f"the brute force does not confirm a counterexample to: {name}")
            shown = min(found or (point for point in points if scores[point] == highest), key=Point.size)
            tried = f"{len(points):,} {method}"
            yield [name, tried, f"{len(found):,}", f"{float(highest):.3f}", str(shown)]


def search(setup: Setup) -> str:
    return table(["Conjecture", "Search", "Counterexamples", "Highest score", "Instance"], _lines(setup))
