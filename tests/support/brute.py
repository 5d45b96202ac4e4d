"""A naive solver from the definitions. It imports nothing from the package, and moves debts as debts."""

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
    shares: tuple
    standing: tuple
    total: Fraction
    nash: Fraction

    @property
    def d(self):
        return abs(self.standing[0] - self.standing[1])

    @property
    def rho(self):
        return max(self.standing) / min(self.standing)


@cache
def dues(instance):
    return [2 * share / sum(instance.entitlements) for share in instance.entitlements]


@cache
def promised(instance):
    """The items whose owner is not in question."""
    owners = {}
    for i, (item, one, two) in enumerate(zip(instance.items, instance.u1, instance.u2, strict=True)):
        if item in instance.assigned:
            owners[i] = instance.agents.index(instance.assigned[item]) + 1
        elif one * two < 0:
            owners[i] = 1 if one > 0 else 2
    return owners


def is_debt(instance, i):
    return instance.u1[i] + instance.u2[i] < 0


def transfer_order(items, own, other):
    def compare(i, j):
        a, b = (abs(own[i]), abs(other[i])) if own[i] or other[i] else (1, 1)
        c, d = (abs(own[j]), abs(other[j])) if own[j] or other[j] else (1, 1)
        return a * d - c * b or i - j

    return sorted(items, key=cmp_to_key(compare))


@cache
def first_steps(instance):
    """The owners after step 1, and each agent's moves in order: its own goods and the other's debts."""
    rows = zip((instance.u1, instance.u2), instance.money_rates, strict=True)
    x1, x2 = ([value / rate for value in values] for values, rate in rows)
    fixed, items = promised(instance), range(len(x1))
    owners = [
        fixed.get(i) or ((2 if x1[i] < x2[i] else 1) if is_debt(instance, i) else (1 if x1[i] > x2[i] else 2))
        for i in items
    ]
    moves = [
        [i for i in items if i not in fixed and (owners[i] == agent) != is_debt(instance, i)]
        for agent in (1, 2)
    ]
    return owners, (transfer_order(moves[0], x1, x2), transfer_order(moves[1], x2, x1))


def total(values, owners, owner):
    return sum((value for value, who in zip(values, owners, strict=True) if who == owner), Fraction(0))


def lead_and_pot(instance, owners):
    (e1, e2), (r1, r2), (k1, k2) = dues(instance), instance.money_rates, instance.can_pay
    lead = (total(instance.u1, owners, 1) - r1 * k1) / e1 - (total(instance.u2, owners, 2) - r2 * k2) / e2
    return lead, total(instance.prices, owners, 0) + instance.cash + k1 + k2


def procedure(instance, sold):
    start, moves = first_steps(instance)
    owners, due = [0 if i in sold else owner for i, owner in enumerate(start)], dues(instance)
    giver, taker = (0, 1) if lead_and_pot(instance, owners)[0] > 0 else (1, 0)
    for i in (i for i in moves[giver] if i not in sold):
        lead, pot = lead_and_pot(instance, owners)
        if abs(lead) <= instance.money_rates[taker] * pot / due[taker]:
            break
        if abs(instance.u1[i]) / due[0] + abs(instance.u2[i]) / due[1] > abs(lead):
            break
        owners[i] = 3 - owners[i]
    return tuple(owners)


def outcome(instance, owners):
    (e1, e2), (r1, r2), (k1, k2) = dues(instance), instance.money_rates, instance.can_pay
    lead, pot = lead_and_pot(instance, owners)
    part = max(0, min(pot, (r2 * pot / e2 - lead) / (r1 / e1 + r2 / e2)))
    share1, share2 = part - k1, pot - part - k2
    one, two = total(instance.u1, owners, 1) + r1 * share1, total(instance.u2, owners, 2) + r2 * share2
    envy1 = e1 / e2 * (total(instance.u1, owners, 2) + r1 * share2) - one
    envy2 = e2 / e1 * (total(instance.u2, owners, 1) + r2 * share1) - two
    p, q = (e1 / e2).as_integer_ratio()
    cost, standing = total(instance.costs, owners, 0), (one / e1, two / e2)
    return Outcome(
        owners,
        (one, two),
        cost,
        (envy1, envy2),
        (share1, share2),
        standing,
        one / r1 + two / r2,
        one**p * two**q,
    )


def partitions(instance, plans):
    items, fixed = range(len(instance.u1)), promised(instance)
    moves = first_steps(instance)[1]
    line = moves[0][::-1] + moves[1]
    saleable = [
        i for i in items if i not in fixed and not is_debt(instance, i) and instance.costs[i] != math.inf
    ]
    for flags in product((False, True), repeat=len(saleable)):
        sold = {i for i, flag in zip(saleable, flags, strict=True) if flag}
        if sum(instance.costs[i] for i in sold) > instance.budget:
            continue
        if plans == "aw":
            yield procedure(instance, sold)
        elif plans == "cut":
            for cut in range(len(line) + 1):
                yield tuple(
                    0
                    if i in sold
                    else fixed.get(i) or (1 if (i in line[:cut]) != is_debt(instance, i) else 2)
                    for i in items
                )
        else:
            yield from product(*([0] if i in sold else [fixed[i]] if i in fixed else [1, 2] for i in items))


@cache
def feasible(instance, plans="aw"):
    outcomes = (outcome(instance, owners) for owners in set(partitions(instance, plans)))
    return [each for each in outcomes if min(each.welfare) > 0]


def ef1(instance, each):
    """Each agent's envy, worked out again with each single item or debt struck out."""
    for agent, values in ((1, instance.u1), (2, instance.u2)):
        other, rate = 3 - agent, instance.money_rates[agent - 1]
        due = instance.entitlements[agent - 1] / instance.entitlements[other - 1]

        def envy(owners, agent=agent, other=other, values=values, rate=rate, due=due):
            theirs = total(values, owners, other) + rate * each.shares[other - 1]
            return due * theirs - total(values, owners, agent) - rate * each.shares[agent - 1]

        struck_out = [(*each.owners[:i], None, *each.owners[i + 1 :]) for i in range(len(values))]
        if all(envy(owners) > 0 for owners in (each.owners, *struck_out)):
            return False
    return True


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
    return {
        "d": (each.d, -each.total, each.cost),
        "rho": (each.rho, -each.total, each.cost),
        "d-c": (each.cost, each.d, -each.total),
        "rho-c": (each.cost, each.rho, -each.total),
        "nash": (-each.nash, each.d, each.cost),
        "maximin": (-min(each.standing), -max(each.standing), each.cost),
    }[problem]


def best_rank(instance, problem, **options):
    keys = [key(problem, each) for each in qualifying(instance, **options)]
    return tuple(map(abs, min(keys))) if keys else None
