"""The table of subset sums and the test of divisors, against all subsets."""

from itertools import product

import numpy as np

from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.knapsack.subset import refutations, subset_sum


def test_the_table_and_rounding_against_all_subsets():
    rng = np.random.default_rng(0)
    subsets, refuted = np.array(list(product((0, 1), repeat=6))).T, 0
    for _ in range(400):
        matrix = np.outer(
            [1, -1, *rng.integers(-2, 3, 1)] * rng.integers(1, 4, 3), [1, *rng.integers(-9, 10, 5)]
        )
        room, objectives = rng.integers(-8, 14, 3), int(rng.integers(1, 3))
        spare = room[:, None] - matrix @ subsets
        margins = spare[:objectives, (spare >= 0).all(axis=0)].min(axis=0)
        best = subset_sum.SubsetSum.of(matrix).best(room, objectives, Clock().check)
        assert [best[1]] == [margins.max()] if len(margins) else best is None
        if best:
            left = room - matrix[:, best[0]].sum(axis=1)
            assert (left.min() >= 0, left[:objectives].min()) == (True, best[1])
        if refutations.rounding_refutes(matrix, room):
            assert best is None
            refuted += 1
    assert refuted > 20
    assert subset_sum.SubsetSum.of(np.array([[1, 2], [2, 3]])) is None
