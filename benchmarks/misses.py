"""A seeded local search for the instances on which the paper's scheme does worst.

The method `fptas-paper` follows our readings of Section 5. Only the tests' transcription has the kindest.
"""

import math
import random
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import combinations, product
from operator import itemgetter
from typing import NamedTuple

from awns_opt import Instance, Solution, evaluate, solve
from benchmarks.harness import Setup, table
from tests.support import transcription

EPSILONS = ("0.1", "1")
ITEMS = range(3, 8)
LARGEST_TOTAL = 10**8
LARGEST_COST = 100
STARTS = 60
"""Random instances drawn for one climb, which begins at the worst of them."""
STEPS = 900
SHRINKING_LOSES = 0.01
"""At most this part of the excess over 1."""

FAMILIES = ("aw", "cut", "any")
REPLAYED, LIGHT = "aw, its sold set replayed", "cut, no heavy item"
MEASURES = (*FAMILIES, REPLAYED, LIGHT)
NO_PLAN = "no plan"
MENDED = ", Lemma 4 mended"
KINDEST_MEASURES = ("aw", "cut", f"aw{MENDED}", f"cut{MENDED}")
KINDEST_STEPS = 400
"""Fewer, since the transcription is slow."""
KINDEST_STARTS = (
    (
        [
            (1100, 0, 0, 5),
            (0, 300000, 0, 5),
            (4, 0, 4, 2),
            (4, 0, 4, 2),
            (4, 0, 1, 1),
            (90298888, 90000000, 0, 0),
        ],
        4,
    ),
    (
        [
            (200000, 199400, 0, 5),
            (401, 400, 401, 4),
            (200, 0, 200, 2),
            (200, 0, 200, 2),
            (1, 0, 1, 1),
            (0, 1002, 0, 5),
        ],
        4,
    ),
)
"""Examples F and I of docs/fptas-paper.md, the known misses under the kindest readings."""


class Row(NamedTuple):
    u1: int
    u2: int
    price: int
    cost: int


class Point(NamedTuple):
    rows: tuple[Row, ...]
    budget: int

    def instance(self) -> Instance:
        u1, u2, prices, costs = zip(*self.rows, strict=True)
        return Instance(u1, u2, prices=prices, costs=costs, budget=self.budget)

    def changed(self, item: int, **numbers: int) -> "Point":
        rows = (row._replace(**numbers) if i == item else row for i, row in enumerate(self.rows))
        return Point(tuple(rows), self.budget)

    def without(self, item: int) -> "Point":
        return Point(self.rows[:item] + self.rows[item + 1 :], self.budget)

    def size(self) -> tuple[int, int, int]:
        numbers = [self.budget, *(number for row in self.rows for number in row)]
        return len(self.rows), sum(len(str(number).rstrip("0")) for number in numbers), sum(numbers)

    def __str__(self) -> str:
        return f"{' '.join(f'({u1}, {u2}, {p}, {c})' for u1, u2, p, c in self.rows)}; {self.budget}"


def has_heavy_item(point: Point) -> bool:
    """For either agent, by the exact O2."""

    def most(rest: tuple[Row, ...], agent: int) -> int:
        sales = (sold for count in range(len(rest) + 1) for sold in combinations(rest, count))
        return sum(row[agent] for row in rest) + max(
            sum(row.price - row[agent] for row in sold)
            for sold in sales
            if sum(row.cost for row in sold) <= point.budget
        )

    return any(
        row[agent] > 2 * most(point.without(item).rows, 1 - agent)
        for (item, row), agent in product(enumerate(point.rows), (0, 1))
    )


@lru_cache(maxsize=4096)
def _scheme(point: Point, epsilon: str) -> Solution:
    return solve(point.instance(), method="fptas-paper", epsilon=epsilon)


def _optimum(point: Point, plans: str) -> Fraction | None:
    return solve(point.instance(), plans=plans, method="enumerate", tie_break=False).value


def ratio(point: Point, epsilon: str, measure: str) -> float:
    """The scheme's rho over the optimum, and 0 where either has none. For `NO_PLAN` it is 1 or 0."""
    if measure == LIGHT and has_heavy_item(point):
        return 0
    plan = _scheme(point, epsilon).plan
    if measure == NO_PLAN:
        return plan is None and _optimum(point, "cut") is not None
    if plan is None or not (best := _optimum(point, measure.split(",")[0])):
        return 0
    rho = evaluate(plan.instance, plan.sold).rho if measure == REPLAYED else plan.rho
    return 0 if rho == math.inf else float(rho / best)


@lru_cache(maxsize=4096)
def kindest_ratio(point: Point, epsilon: str, measure: str) -> float:
    """As `ratio`, under the readings that favour the scheme most. Of equal plans, the best is replayed."""
    instance = point.instance()
    rank, plans = transcription.result(instance, epsilon, kindly=True, mended=measure.endswith(MENDED))
    if measure == NO_PLAN:
        return rank is None and _optimum(point, "cut") is not None
    if rank is None or not (best := _optimum(point, measure.split(",")[0])):
        return 0
    rho = rank[0]
    if measure == REPLAYED:
        sales = (
            [item for item, owner in zip(instance.items, owners, strict=True) if owner == transcription.SOLD]
            for owners in plans
        )
        rho = min(evaluate(instance, sold).rho for sold in sales)
    return float(rho / best)


class Search:
    """Keeps the worst instance for each measure, among those that meet the paper's assumptions or all."""

    def __init__(self, epsilon: str, assumed: bool, kindest: bool = False) -> None:
        self.epsilon, self.assumed, self.kindest = epsilon, assumed, kindest
        self.worst: dict[str, tuple[float, Point]] = {}

    def climb(self, measure: str, rng: random.Random) -> None:
        drawn = [point for _ in range(STARTS) for point in self._admitted(self._drawn(rng), rng)]
        self.climb_from(drawn, STEPS, measure, rng)

    def climb_from(self, starts: list[Point], steps: int, measure: str, rng: random.Random) -> None:
        score, point = max((self._score(point, measure), point) for point in starts)
        for step in range(steps):
            moved = point
            for _ in range(rng.choice([1, 1, 2, 3])):
                moved = self._moved(moved, rng)
            for near in self._admitted(moved, rng):
                # Most ratios are exactly 1, so the climb must be free to wander on that plain.
                if (new := self._score(near, measure)) >= score * (1 - 0.03 * (1 - step / steps)):
                    score, point = new, near

    def shrunk(self, measure: str) -> Point:
        """The worst instance with fewer items, then fewer digits, then smaller numbers."""
        score, point = self.worst[measure]

        def keeps(each: Point) -> bool:
            least = score - abs(score - 1) * SHRINKING_LOSES
            return self._ratio(each, measure) >= least

        while True:
            options = (each for simpler in _simpler(point) for each in self._repairs(simpler))
            smaller = next((each for each in options if each.size() < point.size() and keeps(each)), None)
            if smaller is None:
                return point
            point = smaller

    def _ratio(self, point: Point, measure: str) -> float:
        ours = ratio(point, self.epsilon, measure)
        if not self.kindest:
            return ours
        # The kindest readings only add plans to choose from, so only our own misses are worth the time.
        return kindest_ratio(point, self.epsilon, measure) if ours > 1 else 0

    def _score(self, point: Point, measure: str) -> float:
        score = self._ratio(point, measure)
        if score > self.worst.get(measure, (0,))[0]:
            self.worst[measure] = score, point
        if not score and not self.kindest and measure not in (LIGHT, NO_PLAN) and NO_PLAN not in self.worst:
            self._score(point, NO_PLAN)
        return score

    def _admitted(self, point: Point, rng: random.Random) -> list[Point]:
        """One repair, or none. Most often the largest item levels the totals, which disturbs least."""
        repairs = [*self._repairs(point)]
        return repairs[:1] if not repairs or rng.random() < 0.7 else [rng.choice(repairs)]

    def _repairs(self, point: Point) -> Iterator[Point]:
        options = [point]
        if self.assumed and (excess := sum(row.u1 - row.u2 for row in point.rows)):
            options = [
                point.changed(item, **change)
                for item, row in sorted(enumerate(point.rows), key=lambda pair: -pair[1].u1 - pair[1].u2)
                for change in ({"u1": row.u1 - excess}, {"u2": row.u2 + excess})
            ]
        for rows, budget in options:
            if self.assumed:
                rows = tuple(row._replace(price=min(row.price, max(row.u1, row.u2))) for row in rows)
            totals = [sum(column) for column in zip(*rows, strict=True)]
            in_range = len(rows) > 1 and min(totals[:2]) > 0 and max(totals) <= LARGEST_TOTAL
            if in_range and min(map(min, rows)) >= 0:
                yield Point(rows, budget)

    def _drawn(self, rng: random.Random) -> Point:
        top = 10 ** rng.randint(1, 7)
        rows = tuple(_row(rng, top) for _ in range(rng.choice([3, 3, 4, 4, 4, 5, 5, 6, 7])))
        return Point(rows, _number(rng, LARGEST_COST))

    def _moved(self, point: Point, rng: random.Random) -> Point:
        item, kind = rng.randrange(len(point.rows)), rng.random()
        row, factor = point.rows[item], math.exp(rng.gauss(0, rng.choice([0.03, 0.3, 1.5])))

        def scaled(number: int, top: int) -> int:
            if rng.random() < 0.2:
                return _number(rng, top)
            return min(top, max(0, round(number * factor) + rng.randint(-1, 1)))

        if kind < 0.05 and len(point.rows) < ITEMS[-1]:
            new = rng.choice([row, _row(rng, max(row) + 1)])
            return Point((*point.rows[:item], new, *point.rows[item:]), point.budget)
        if kind < 0.13 and len(point.rows) > ITEMS[0]:
            return point.without(item)
        if kind < 0.2:
            return Point(point.rows, scaled(point.budget, LARGEST_COST))
        if kind < 0.4:
            return point.changed(
                item, **{name: round(getattr(row, name) * factor) for name in Row._fields[:3]}
            )
        name = rng.choice(Row._fields)
        top = LARGEST_COST if name == "cost" else LARGEST_TOTAL
        return point.changed(item, **{name: scaled(getattr(row, name), top)})


def _number(rng: random.Random, top: int) -> int:
    return 0 if rng.random() < 0.25 else round(top ** rng.random())


def _row(rng: random.Random, top: int) -> Row:
    return Row(_number(rng, top), _number(rng, top), _number(rng, top), _number(rng, LARGEST_COST))


def _simpler(point: Point) -> Iterator[Point]:
    def plainer(number: int) -> list[int]:
        rounded = (round(number, digits - len(str(number))) for digits in (1, 2, 3))
        return [each for each in dict.fromkeys([0, 1, *rounded, number // 2]) if each != number]

    yield from map(point.without, range(len(point.rows)))
    yield Point(tuple(row._replace(cost=int(row.cost > point.budget)) for row in point.rows), 0)
    for divisor in (10, 2):
        rows = (Row(*(number // divisor for number in row[:3]), row.cost) for row in point.rows)
        yield Point(tuple(rows), point.budget)
    yield from (Point(point.rows, budget) for budget in plainer(point.budget))
    for (item, row), name in product(enumerate(point.rows), Row._fields):
        yield from (point.changed(item, **{name: number}) for number in plainer(getattr(row, name)))


def _lines(setup: Setup, assumed: bool) -> Iterator[list[str]]:
    found = set()
    for epsilon in EPSILONS:
        search = Search(epsilon, assumed)
        for measure, seed in product(MEASURES, setup.seeds):
            search.climb(measure, random.Random(f"{epsilon} {assumed} {measure} {seed}"))
        found |= set(map(search.shrunk, search.worst))
    # What is worst by one measure, or at one epsilon, may be worst by another.
    simplest_first = sorted(found, key=lambda point: (point.size(), point))
    for measure, epsilon in product((*MEASURES, NO_PLAN), EPSILONS):
        scores = {point: ratio(point, epsilon, measure) for point in simplest_first}
        score, point = max(((score, point) for point, score in scores.items()), key=itemgetter(0))
        if not score:
            yield [measure, epsilon, "not found", "", ""]
        elif measure == NO_PLAN:
            kindest = "no plan" if kindest_ratio(point, epsilon, measure) else "a plan"
            yield [measure, epsilon, "found", kindest, str(point)]
        else:
            yield [
                measure,
                epsilon,
                _shown(score),
                _shown(kindest_ratio(point, epsilon, measure)),
                str(point),
            ]


def _kindest_lines() -> Iterator[list[str]]:
    starts = [Point(tuple(map(Row._make, rows)), budget) for rows, budget in KINDEST_STARTS]
    found = set(starts)
    for epsilon in EPSILONS:
        search = Search(epsilon, assumed=True, kindest=True)
        for measure, start in product(KINDEST_MEASURES, starts):
            search.climb_from([start], KINDEST_STEPS, measure, random.Random(f"{epsilon} {measure} {start}"))
        found |= set(map(search.shrunk, search.worst))
    simplest_first = sorted(found, key=lambda point: (point.size(), point))
    for measure, epsilon in product(KINDEST_MEASURES, EPSILONS):
        scores = ((kindest_ratio(point, epsilon, measure), point) for point in simplest_first)
        score, point = max(scores, key=itemgetter(0))
        yield [measure, epsilon, _shown(score), str(point)]


def _shown(score: float) -> str:
    return f"{score:,.{3 if score < 100 else 0}f}"


def worst_cases(setup: Setup) -> str:
    kindest_header = ["Against", "Epsilon", "Worst ratio", "Instance"]
    header = ["Against", "Epsilon", "Worst ratio", "The same, kindest", "Instance"]
    tables = {
        "Under the kindest readings, within Definition 1": table(kindest_header, _kindest_lines()),
        "Under our readings, within Definition 1": table(header, _lines(setup, assumed=True)),
        "Under our readings, outside Definition 1 too": table(header, _lines(setup, assumed=False)),
    }
    return "\n\n".join(f"{title}:\n\n{text}" for title, text in tables.items())
