"""The dynamic program over states, against all subsets."""

from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.knapsack.subset import state_dp
from tests.support.cases import widened


@pytest.mark.parametrize("is_wide", [False, True])
def test_the_subset_search_alone(forced, is_wide):
    rng = np.random.default_rng(5)
    subsets = np.array(list(product((0, 1), repeat=9))).T
    for _ in range(300):
        rows, objectives = int(rng.integers(2, 5)), int(rng.integers(1, 3))
        matrix = rng.integers(-9, 10, (rows, 6))[:, rng.integers(0, 6, 9)]
        room = rng.integers(-12, 12, rows)
        twins = np.flatnonzero(rng.random(4) < rng.choice([0, 0.7])) * 2
        if rng.random() < 0.5:
            matrix[:, :8] = np.tile(matrix[:, :2], 4)
        if is_wide:
            matrix, room = widened(rng, matrix, room)
        excess = matrix @ subsets[:, ~(subsets[twins] & subsets[twins + 1]).any(axis=0)] - room[:, None]
        fitting = excess[:objectives, (excess <= 0).all(axis=0)].max(axis=0)
        search = state_dp.StateDP(
            np.vstack([matrix, 0 * matrix[0]]),
            np.append(room, 0),
            twins,
            objectives=objectives,
            rate=Fraction(0),
            check=Clock().check,
        )
        chosen = list(search.improvements())
        assert not any({twin, twin + 1} <= set(subset) for subset in chosen for twin in twins)
        found = [matrix[:, subset].sum(axis=1) - room for subset in chosen]
        assert all((each <= 0).all() for each in found)
        assert [each[:objectives].max() for each in found[-1:]] == sorted(fitting)[:1]


def test_the_halves_meet_on_the_two_sides_of_an_equality():
    lead = np.array([5, 9, 14, 3])
    columns = np.array([lead, [1, 7, 2, 4], -lead, lead])
    assert set(state_dp.opposing_rows(columns, np.array([[30], [5], [-12], [12]]))) == {2, 3}
