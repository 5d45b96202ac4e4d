"""Section 5 of the paper in dicts and loops, with the readings of docs/fptas-paper.md.

It imports nothing from the package. Two switches show whether a miss is the paper's or a reading's:
`kindly` takes the most favourable readings, and `mended` gives Lemma 4 the profit `p - u2`.
"""

import math
from fractions import Fraction
from itertools import product
from typing import NamedTuple

SOLD, ONE, TWO = range(3)


class Item(NamedTuple):
    """`item[owner]` is what the item adds to that set."""

    p: int
    u1: int
    u2: int
    c: Fraction


def plain(number):
    return int(number) if number != math.inf and number == int(number) else number


def whole_items(instance):
    """The items with whole values and prices, and the factor that made them so."""
    rows = list(zip(instance.prices, instance.u1, instance.u2, instance.costs, strict=True))
    unit = math.lcm(*(Fraction(value).denominator for row in rows for value in row[:3]))
    return [Item(*(int(value * unit) for value in row[:3]), plain(row[3])) for row in rows], unit


def swapped(items):
    return [Item(item.p, item.u2, item.u1, item.c) for item in items]


def affordable(cost, budget):
    return cost != math.inf and cost <= budget


def figures(items, owners):
    """The true rho (infinite if an agent has nothing), total, cost and d."""
    p, u1, u2 = (
        sum(item[side] for item, owner in zip(items, owners, strict=True) if owner == side)
        for side in (SOLD, ONE, TWO)
    )
    share = max(0, min(p, Fraction(p - u1 + u2, 2)))
    low, high = sorted([u1 + share, u2 + p - share])
    cost = sum(item.c for item, owner in zip(items, owners, strict=True) if owner == SOLD)
    return Fraction(high) / low if low else math.inf, low + high, cost, high - low


def line(items, equals_start_with):
    """A_1 and then A_2, by falling u1 / u2, and the size of A_1."""

    def ratio(own, other):
        return 1 if own == other else Fraction(own, other) if other else math.inf

    first = [
        i
        for i, item in enumerate(items)
        if item.u1 > item.u2 or (item.u1 == item.u2 and equals_start_with == ONE)
    ]
    second = [i for i in range(len(items)) if i not in first]
    first.sort(key=lambda i: (ratio(items[i].u1, items[i].u2), i), reverse=True)
    second.sort(key=lambda i: (ratio(items[i].u2, items[i].u1), i))
    return first + second, len(first)


def transfers(n, border):
    """For each index of recurrences (1) and (2): may the item at each place be sold, go to 1, go to 2?"""
    places = range(n)
    return sorted(
        {tuple((True, i < border and i <= at, i >= border or i >= at) for i in places) for at in places}
        | {tuple((True, i < border or i <= at, i >= border and i >= at) for i in places) for at in places}
    )


def guesses(items, small):
    """For each choice of the largest items: the sets open to each item, and its four scaled values."""
    for largest in product([None, *range(len(items))], repeat=3):
        named = [j for j in largest if j is not None]
        tops = [-1 if j is None else items[j][side] for side, j in enumerate(largest)]
        if len(set(named)) < len(named) or max(tops) <= 0:
            continue
        open_to = [
            [largest.index(i)] if i in named else [s for s in (SOLD, ONE, TWO) if item[s] <= tops[s]]
            for i, item in enumerate(items)
        ]
        if all(open_to):
            k = small * math.ceil(Fraction(max(tops), 2)) / len(items)
            yield open_to, [(r.p // k, -(-r.u1 // k), r.u2 // k, -(-r.p // k)) for r in items]


def fill(items, budget, order, permitted, open_to, scaled):
    """The last layer: (o, u1, u2, p) -> (cost, owners in `order`)."""
    table = {(0, 0, 0, 0): (0, ())}
    for i, may in zip(order, permitted, strict=True):
        before, table = table, {}
        price, one, two, _ = scaled[i]
        for owner in open_to[i]:
            if not may[owner]:
                continue
            for (o, u1, u2, p), (cost, owners) in before.items():
                if owner == SOLD:
                    cell, cost = (o + 1, u1, u2, p + price), cost + items[i].c
                elif owner == ONE:
                    cell = (o, u1 + one, u2, p)
                else:
                    cell = (o, u1, u2 + two, p)
                if affordable(cost, budget) and (cell not in table or cost < table[cell][0]):
                    table[cell] = (cost, (*owners, owner))
    return table


def cells(items, budget, small, equals_start_with):
    """The plan in every last cell of every table, with its scaled ratio, or None if it is left out."""
    order, border = line(items, equals_start_with)
    indices, places = transfers(len(items), border), [order.index(i) for i in range(len(items))]
    for open_to, scaled in guesses(items, small):
        for permitted in indices:
            for (_, u1, u2, p), (_, plan) in fill(items, budget, order, permitted, open_to, scaled).items():
                owners = tuple(plan[place] for place in places)
                p_up = sum(row[3] for row, owner in zip(scaled, owners, strict=True) if owner == SOLD)
                yield owners, max(1, Fraction(u1, u2 + p)) if u2 + p and u1 + p_up >= u2 else None


def picks(items, budget, small, equals_start_with, kindly):
    found = set(cells(items, budget, small, equals_start_with))
    if kindly:
        return [owners for owners, _ in found]

    def key(owners):
        _, total, cost, d = figures(items, owners)
        return -total, cost, d, owners

    least = min((ratio for _, ratio in found if ratio is not None), default=0)
    return sorted((owners for owners, ratio in found if ratio == least), key=key)[:1]


def case_3_2(items, budget, small, r, mended=False):
    """`r` to agent 1, the knapsack's choice sold, the rest to agent 2; and agent 2's welfare O2."""
    profit = {
        i: item.p - item.u2 if mended else item.p
        for i, item in enumerate(items)
        if i != r and item.p > item.u2 and affordable(item.c, budget)
    }
    lightest = {0: (0, ())}
    for i in profit:
        step = profit[i] // (small * max(profit.values()) / len(profit))
        for reached, (weight, chosen) in list(lightest.items()):
            if reached + step not in lightest or weight + items[i].c < lightest[reached + step][0]:
                lightest[reached + step] = (weight + items[i].c, (*chosen, i))
    sold = lightest[max(reached for reached, (weight, _) in lightest.items() if weight <= budget)][1]
    owners = tuple(ONE if i == r else SOLD if i in sold else TWO for i in range(len(items)))
    return owners, sum(item[owner] for item, owner in zip(items, owners, strict=True) if owner != ONE)


def heavy_items(items, budget, small, mended=False):
    heavy = [r for r, item in enumerate(items) if item.u1 > 2 * case_3_2(items, budget, small, r, mended)[1]]
    return sorted(heavy, key=lambda r: -items[r].u1)


def one_role(items, budget, small, kindly, mended, repeated=False):
    for equals_start_with in (TWO, ONE):
        yield from picks(items, budget, small, equals_start_with, kindly)
    if repeated and budget <= 0 and not kindly:
        return
    for r in heavy_items(items, budget, small, mended)[: None if kindly else 1]:
        yield case_3_2(items, budget, small, r, mended)[0]
        if affordable(items[r].c, budget):
            rest = [*items[:r], Item(items[r].p, 0, 0, 0), *items[r + 1 :]]
            again = both_roles if kindly else one_role
            for owners in again(rest, budget - items[r].c, small, kindly, mended, repeated=True):
                yield (*owners[:r], SOLD, *owners[r + 1 :])


def both_roles(items, *arguments, **options):
    yield from one_role(items, *arguments, **options)
    for owners in one_role(swapped(items), *arguments, **options):
        yield tuple((SOLD, TWO, ONE)[owner] for owner in owners)


def result(instance, epsilon, kindly=False, mended=False):
    """The rho, total and cost of the scheme's plan, and all its plans that have these. Or None and no plans.

    With `kindly`, every last cell is judged by its plan's true rho, every heavy item is treated
    whatever budget is left, and both roles are tried after each sale of one.
    """
    items, unit = whole_items(instance)
    small = Fraction(epsilon) / (Fraction(epsilon) + 2)
    plans = set(both_roles(items, plain(instance.budget), small, kindly, mended))
    keys = {}
    for owners in plans:
        rho, total, cost, _ = figures(items, owners)
        keys[owners] = rho, -total, cost
    rho, minus_total, cost = best = min(keys.values(), default=(math.inf, 0, 0))
    if rho == math.inf:
        return None, []
    return (rho, Fraction(-minus_total, unit), cost), [owners for owners in plans if keys[owners] == best]


def rank(instance, epsilon, kindly=False, mended=False):
    return result(instance, epsilon, kindly, mended)[0]
