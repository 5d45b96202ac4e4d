"""A naive solver written from the definitions. It imports nothing from the package."""

import math
from fractions import Fraction
from functools import cache, cmp_to_key
from itertools import product
from typing import NamedTuple


class Outcome(NamedTuple):
    owners: tuple  # for each item: 0 sold, 1 or 2 the agent
    welfare: tuple
    cost: Fraction
    envy: tuple

    @property
    def d(self):
        return abs(self.welfare[0] - self.welfare[1])

    @property
    def rho(self):
        return max(self.welfare) / min(self.welfare)


def transfer_order(items, own, other):
    def compare(i, j):
        a, b = (own[i], other[i]) if own[i] or other[i] else (1, 1)
        c, d = (own[j], other[j]) if own[j] or other[j] else (1, 1)
        return a * d - c * b or i - j

    return sorted(items, key=cmp_to_key(compare))


def procedure(instance, sold):
    u1, u2 = instance.u1, instance.u2
    owners = [0 if i in sold else 1 if u1[i] > u2[i] else 2 for i in range(len(u1))]
    revenue = sum(instance.prices[i] for i in sold)

    def held(agent):
        return sum(value for value, owner in zip((u1, u2)[agent - 1], owners, strict=True) if owner == agent)

    giver, taker = (1, 2) if held(1) > held(2) else (2, 1)
    own, other = (u1, u2) if giver == 1 else (u2, u1)
    for i in transfer_order([i for i, owner in enumerate(owners) if owner == giver], own, other):
        gap = held(giver) - held(taker)
        if gap <= revenue or u1[i] + u2[i] > gap:
            break
        owners[i] = taker
    return tuple(owners)


def outcome(instance, owners):
    def total(values, owner):
        return sum((value for value, who in zip(values, owners, strict=True) if who == owner), Fraction(0))

    held1, held2, revenue = total(instance.u1, 1), total(instance.u2, 2), total(instance.prices, 0)
    q = max(0, min(1, (revenue - held1 + held2) / (2 * revenue))) if revenue else 0
    welfare = held1 + q * revenue, held2 + (1 - q) * revenue
    swapped = total(instance.u1, 2) + (1 - q) * revenue, total(instance.u2, 1) + q * revenue
    return Outcome(
        owners, welfare, total(instance.costs, 0), (swapped[0] - welfare[0], swapped[1] - welfare[1])
    )


def partitions(instance, plans):
    items = range(len(instance.u1))
    u1, u2 = instance.u1, instance.u2
    line = transfer_order([i for i in items if u1[i] > u2[i]], u1, u2)[::-1]
    line += transfer_order([i for i in items if u1[i] <= u2[i]], u2, u1)
    for flags in product((False, True), repeat=len(items)):
        sold = {i for i in items if flags[i]}
        cost = sum(instance.costs[i] for i in sold)
        if cost == math.inf or cost > instance.budget:
            continue
        if plans == "aw":
            yield procedure(instance, sold)
        elif plans == "cut":
            for cut in range(len(line) + 1):
                yield tuple(0 if i in sold else 1 if i in line[:cut] else 2 for i in items)
        else:
            yield from product(*([0] if i in sold else [1, 2] for i in items))


@cache
def feasible(instance, plans="aw"):
    outcomes = (outcome(instance, owners) for owners in set(partitions(instance, plans)))
    return [each for each in outcomes if min(each.welfare) > 0]


def dominates(one, other):
    return one.welfare != other.welfare and all(
        a >= b for a, b in zip(one.welfare, other.welfare, strict=True)
    )


@cache
def front(instance, plans="aw", envy_free=False):
    """The cheapest plan at each pair of welfares that nothing dominates, by rising welfare of agent 1."""
    family = sorted(qualifying(instance, plans, envy_free=envy_free), key=lambda each: -each.cost)
    points = []
    for each in {each.welfare: each for each in family}.values():
        if not any(dominates(other, each) for other in points):
            points = [other for other in points if not dominates(each, other)] + [each]
    return sorted(points, key=lambda each: each.welfare)


def qualifying(
    instance, plans="aw", max_d=None, max_rho=None, envy_free=False, pareto_optimal=False, at_least=(0, 0)
):
    return [
        each
        for each in (front(instance, plans, envy_free) if pareto_optimal else feasible(instance, plans))
        if (max_d is None or each.d <= max_d)
        and each.welfare[0] >= at_least[0]
        and each.welfare[1] >= at_least[1]
        and (max_rho is None or each.rho <= max_rho)
        and (not envy_free or max(each.envy) <= 0)
    ]


def key(problem, each):
    total = sum(each.welfare)
    return {
        "d": (each.d, -total, each.cost),
        "rho": (each.rho, -total, each.cost),
        "d-c": (each.cost, each.d, -total),
        "rho-c": (each.cost, each.rho, -total),
        "nash": (-each.welfare[0] * each.welfare[1], each.d, each.cost),
        "maximin": (-min(each.welfare), -max(each.welfare), each.cost),
    }[problem]


def best_rank(instance, problem, **options):
    keys = [key(problem, each) for each in qualifying(instance, **options)]
    return tuple(map(abs, min(keys))) if keys else None
