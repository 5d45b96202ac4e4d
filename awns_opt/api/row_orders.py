"""The other orders of an instance's rows that the procedure could tell from the given one."""

import math
import random
from collections.abc import Iterator
from itertools import chain, groupby, permutations, product

from awns_opt.core.procedure import Goods

MOST_TO_LIST = 120
_SHUFFLES = 24


def other_orders(goods: Goods) -> Iterator[list[int]]:
    """Lists of input positions in which items of equal ratio have changed places.

    All such orders if they are few. Otherwise the reverse, both orders by size, and a seeded sample.
    """
    groups = _tied_groups(goods)
    slots = [*chain(*groups)]
    for arrangement in _arrangements(goods, groups):
        if (items := [*chain(*arrangement)]) != slots:
            order = list(range(len(goods.u1)))
            for slot, item in zip(slots, items, strict=True):
                order[slot] = item
            yield order


def _tied_groups(goods: Goods) -> list[list[int]]:
    def row(item: int) -> tuple[int, ...]:
        return goods.u1[item], goods.u2[item], goods.prices[item], goods.costs[item], goods.for_sale[item]

    def ratio(item: int) -> tuple[int, int]:
        divisor = math.gcd(goods.u1[item], goods.u2[item])
        return goods.u1[item] // divisor, goods.u2[item] // divisor

    # An item that neither values moves no gap, wherever it stands.
    valued = (item for item in chain(*goods.transfer_orders) if goods.u1[item] or goods.u2[item])
    groups = ([*group] for _, group in groupby(valued, ratio))
    return [group for group in groups if len(group) > 1 and len(set(map(row, group))) > 1]


def _arrangements(goods: Goods, groups: list[list[int]]) -> Iterator[list[list[int]]]:
    yield [group[::-1] for group in groups]
    if sum(math.lgamma(len(group) + 1) for group in groups) < math.log(MOST_TO_LIST + 0.5):
        yield from ([*map(list, each)] for each in product(*map(permutations, groups)))
        return
    for sign in (1, -1):
        yield [sorted(group, key=lambda item: sign * (goods.u1[item] + goods.u2[item])) for group in groups]
    rng = random.Random(0)
    for _ in range(_SHUFFLES):
        yield [rng.sample(group, len(group)) for group in groups]
