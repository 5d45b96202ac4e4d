"""Converting between the plans of the package and those of the brute force."""

import numpy as np

from awns_opt import (
    evaluate,
)
from awns_opt.core.instance import goods_of
from tests.support import brute


def in_input_order(instance, integer_problem, owners):
    by_position = np.zeros(len(instance.items), dtype=np.int64)
    by_position[integer_problem.line.positions] = owners
    return tuple(goods_of(instance).translated(by_position.tolist()))


def points(plans):
    return [(*plan.welfare, plan.cost) for plan in plans]


def plan_for(instance, outcome):
    sold, *bundles = (
        [name for name, who in zip(instance.items, outcome.owners, strict=True) if who == owner]
        for owner in range(3)
    )
    return evaluate(instance, sold, bundles=bundles)


def naive_frontier(instance, problem, **options):
    points = []
    for each in sorted(
        brute.qualifying(instance, **options), key=lambda each: (each.cost, brute.key(problem, each))
    ):
        key = brute.key(problem, each)
        if not points or key[0] < points[-1][1][0]:
            points.append((each.cost, key))
    return [(cost, tuple(map(abs, key))) for cost, key in points]
