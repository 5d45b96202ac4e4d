"""Estates with the five terms, and every way to settle one, worked out on the original items."""

import math
import random
from fractions import Fraction
from itertools import product

from awns_opt import Instance
from tests.support.brute import Outcome


def draw(seed):
    """An estate of four goods and two debts, and terms for it. Some of them cannot be met."""
    rng = random.Random(seed)
    names = ["a", "b", "loan 1", "c", "d", "loan 2"]
    signs = [-1 if name.startswith("loan") else 1 for name in names]
    u1, u2 = ([rng.randint(5, 60) if sign > 0 else -rng.randint(1, 25) for sign in signs] for _ in range(2))
    worth = rng.choice([None, None, 10])
    given = Instance(
        u1,
        u2,
        prices=[rng.randint(0, 50) * (worth or 1) * (sign > 0) for sign in signs],
        costs=[rng.choice([0, 1, 1, 2, 3, 2, math.inf]) for _ in names],
        budget=rng.choice([None, 3, 4]),
        items=names,
        agents=["Ann", "Bob"],
        point_value=worth,
        entitlements=rng.choice([(1, 1), (3, 2)]),
        money_rates=rng.choice([(1, 1), (1, 1), (1, 2)]),
        cash=rng.choice([0, 7]),
        can_pay=rng.choice([(0, 0), (0, 0), (9, 0)]),
        assigned={rng.choice(names): "Ann" for _ in range(rng.random() < 0.3)},
    )

    def perhaps(entries):
        return entries if rng.random() < 0.5 else type(entries)()

    return given, {
        "separate": perhaps({"d": "Ann"}),
        "tax": perhaps({rng.choice(names): Fraction(rng.choice([10, 22, 50]), 100)}),
        "together": rng.choice([[], [["a", "loan 1"]], [["loan 1", "b", "a"], ["c", "loan 2"]]]),
        "must_sell": perhaps([rng.choice(["a", "c", "loan 1"])]),
        "divisible": perhaps({rng.choice(["b", "c", "loan 2"]): rng.randint(2, 4)}),
    }


def _groups(given, separate, together):
    alone = [[name] for name in given.items if not any(name in group for group in together)]
    return [group for group in (*together, *alone) if group[0] not in separate]


def forced_cost(given, separate, together, must_sell, **_):
    costs = dict(zip(given.items, given.costs, strict=True))
    sold = [group for group in _groups(given, separate, together) if set(group) & set(must_sell)]
    return sum(costs[name] for group in sold for name in group if name not in given.debts)


def outcomes(given, separate, tax, together, must_sell, divisible):
    """All feasible settlements, with `cost` counting every sale. None if the terms cannot be met."""
    ways = [
        _ways(given, group, tax, bool(set(group) & set(must_sell)), divisible)
        for group in _groups(given, separate, together)
    ]
    if not all(ways) or forced_cost(given, separate, together, must_sell) > given.budget:
        return None
    sums = {tuple(map(sum, zip(*chosen, strict=True))) for chosen in product(*ways)}
    settled = [_settled(given, *each) for each in sums if each[3] <= given.budget]
    return [each for each in settled if min(each.welfare) > 0]


def _ways(given, group, tax, is_forced, divisible):
    """What the group can add to each agent's items, to the money and to the cost."""
    (r1, r2), worth = given.money_rates, given.point_value or 1
    one = two = money = cost = 0
    for name in group:
        place, left = given.items.index(name), 1 - tax.get(name, 0)
        one += left * given.u1[place]
        two += left * given.u2[place]
        if name in given.debts:
            money += left * min(given.u1[place] / r1, given.u2[place] / r2)
        else:
            money += left * given.prices[place] / worth
            cost += given.costs[place]
    owners = {given.assigned[name] for name in group if name in given.assigned}
    can_sell = not owners and cost < math.inf and set(group) - set(given.debts)
    if is_forced:
        unpaid = [(r1 * money, 0, 0, cost), (0, r2 * money, 0, cost)]
        return can_sell and ([(0, 0, money, cost)] if money >= 0 else unpaid)
    if owners:
        return [(one, 0, 0, 0)]
    if one * two < 0:
        return [(one, 0, 0, 0) if one > 0 else (0, two, 0, 0)]
    parts = max(divisible.get(name, 1) for name in group)
    most_sold = parts if can_sell and min(one, two, money) >= 0 else 0
    return [
        (
            one * first / parts,
            two * (parts - sold - first) / parts,
            money * sold / parts,
            cost * Fraction(sold, parts) if sold else 0,
        )
        for sold in range(most_sold + 1)
        for first in range(parts - sold + 1)
    ]


def _settled(given, one, two, revenue, cost):
    (r1, r2), worth = given.money_rates, given.point_value or 1
    e1, e2 = (2 * share / sum(given.entitlements) for share in given.entitlements)
    money = revenue + given.cash / worth
    level = ((two + r2 * money) / e2 - one / e1) / (r1 / e1 + r2 / e2)
    share = min(max(level, -given.can_pay[0] / worth), money + given.can_pay[1] / worth)
    w1, w2 = one + r1 * share, two + r2 * (money - share)
    p, q = (e1 / e2).as_integer_ratio()
    return Outcome((), (w1, w2), cost, (), (), (w1 / e1, w2 / e2), w1 / r1 + w2 / r2, w1**p * w2**q)
