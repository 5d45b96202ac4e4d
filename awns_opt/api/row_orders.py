"""The other orders of an instance's rows that the procedure could tell from the given one."""

import math
import random
from collections.abc import Iterator, Sequence
from itertools import chain, groupby, permutations, product

from awns_opt.core.procedure import Goods

MOST_TO_LIST = 120
_SHUFFLES = 24


def other_orders(goods: Goods, divided: Sequence[range] = ()) -> Iterator[list[int]]:
    """Lists of input positions in which items of equal ratio have changed places.

    All such orders if they are few. Otherwise the reverse, both orders by size, and a seeded sample.
    Each of `divided` has the parts of one row, which stay side by side.
    """
    parts = {row.start: row for row in divided}
    later_parts = {part for row in divided for part in row[1:]}
    groups = _tied_groups(goods, later_parts)
    slots = [*chain(*groups)]
    for arrangement in _arrangements(goods, groups):
        if (items := [*chain(*arrangement)]) != slots:
            moved = dict(zip(slots, items, strict=True))
            rows = (moved.get(row, row) for row in range(len(goods.u1)) if row not in later_parts)
            yield [part for row in rows for part in parts.get(row, (row,))]


def _tied_groups(goods: Goods, passed_over: set[int]) -> list[list[int]]:
    def row(item: int) -> tuple[int, ...]:
        return goods.u1[item], goods.u2[item], goods.prices[item], goods.costs[item], goods.for_sale[item]

    def ratio(item: int) -> tuple[int, int]:
        divisor = math.gcd(goods.u1[item], goods.u2[item])
        return goods.u1[item] // divisor, goods.u2[item] // divisor

    # An item that neither values moves no gap, wherever it stands.
    valued = (item for item in chain(*goods.transfer_orders) if goods.u1[item] or goods.u2[item])
    groups = ([item for item in group if item not in passed_over] for _, group in groupby(valued, ratio))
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
