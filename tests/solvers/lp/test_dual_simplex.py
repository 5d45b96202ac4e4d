"""The dual simplex method, against HiGHS."""

import numpy as np
import pytest

from awns_opt import solve
from awns_opt.solvers.knapsack.subset import presolve
from awns_opt.solvers.lp import dual_simplex
from awns_opt.solvers.lp.highs import HIGHS
from tests.support import brute
from tests.support.cases import draw


@pytest.mark.parametrize("width", [0, 3, 60, 3000])
def test_the_simplex_agrees_with_highs(width):
    rng = np.random.default_rng(width)
    for _ in range(5 if width > 100 else 40):
        height = int(rng.integers(1, 6))
        matrix = (
            rng.integers(-3, 4, (height, width)) / 3
            if rng.random() < 0.5
            else rng.uniform(-1, 1, (height, width))
        )
        problem = (
            matrix,
            matrix @ rng.random(width) + rng.uniform(-1, 1, height),
            int(rng.integers(1, height + 1)),
            100,
        )
        ours, theirs = dual_simplex.dual_simplex(*problem), HIGHS.solve(*problem, presolve.NO_TWINS, 10)
        bounds = [np.minimum(y @ matrix, 0).sum() - y @ problem[1] for y, _, _ in (ours, theirs)]
        assert bounds[0] == pytest.approx(bounds[1], abs=1e-4)


def test_highs_stands_in_for_a_simplex_that_does_not_end(monkeypatch, no_head_start):
    monkeypatch.setattr(dual_simplex, "MOST_STEPS", 0)
    instance = draw("house", 8, 0)
    assert solve(instance, method="knapsack").rank == brute.best_rank(instance, "rho")
