"""Each shortcut of the searches, forced on instances that a brute force or a whole model can check."""

import random
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from awns_opt import Instance, solve
from awns_opt.solvers import dispatch, portfolio
from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.constraints import rho_at_most
from awns_opt.solvers.knapsack import one_cut
from awns_opt.solvers.knapsack.subset import state_dp
from awns_opt.solvers.search import dinkelbach
from tests.support import brute
from tests.support.cases import KINDS, PROBLEMS, draw, goals
from tests.support.multipliers import any_multipliers

FORCED = {
    "dominance": [(state_dp, "FEWEST_TO_THIN", 1)],
    "meet in the middle": [(state_dp, "MOST_STATES", 4), (state_dp, "MOST_PAIRS", 2)],
    "both": [(state_dp, "FEWEST_TO_THIN", 1), (state_dp, "MOST_STATES", 3), (state_dp, "_BITS", 2)],
    "useless relaxation": [
        (one_cut, "relax", any_multipliers),
        (one_cut, "FEWEST_TO_RELAX_AGAIN", 0),
    ],
    "second relaxation": [(one_cut, "FEWEST_TO_RELAX_AGAIN", 0)],
    "bisection": [(dinkelbach, "PLAIN_STEPS", 0)],
}


@pytest.fixture(params=FORCED)
def forced(request, monkeypatch):
    for change in FORCED[request.param]:
        monkeypatch.setattr(*change)


@pytest.mark.parametrize("kind", KINDS)
def test_against_brute_force(kind, forced, no_head_start):
    for seed in range(2):
        instance = draw(kind, 8, seed)
        for problem, options in goals(instance, seed, ("aw", "cut")):
            solution = solve(instance, problem, method="knapsack", **options)
            assert solution.rank == brute.best_rank(instance, problem, **options)


@pytest.mark.parametrize("kind", KINDS)
def test_cpsat_taking_its_turn(kind, monkeypatch, no_head_start):
    monkeypatch.setattr(dispatch, "ENUMERATE_OVER_KNAPSACK", 0.5)
    monkeypatch.setattr(portfolio, "FIRST_TURN_SECONDS", 1e-9)
    monkeypatch.setattr(portfolio, "SECONDS_PER_ITEM", 0)
    monkeypatch.setattr(portfolio, "PLANS_PER_SECOND", 1e-9)
    monkeypatch.setattr(portfolio, "_CPSAT_SHARE", 1e10)
    instance, used = draw(kind, 7, 0), set()
    for problem, options in goals(instance, 0, ["aw"]):
        solution = solve(instance, problem, **options)
        assert solution.rank == brute.best_rank(instance, problem, **options)
        used.add(solution.method)
    assert "knapsack+cpsat" in used


@pytest.mark.parametrize("kind", ["points", "no-revenue", "ties"])
def test_enumeration_taking_over(kind, monkeypatch):
    monkeypatch.setattr(dispatch, "ENUMERATE_OVER_KNAPSACK", 0.5)
    monkeypatch.setattr(portfolio, "_FIRST_LOOK_SECONDS", 1e-9)
    monkeypatch.setattr(portfolio, "PLANS_PER_SECOND", 1e18)
    instance, used = draw(kind, 6, 0), set()
    for problem, options in goals(instance, 0):
        solution = solve(instance, problem, **options)
        assert solution.rank == brute.best_rank(instance, problem, **options)
        used.add(solution.method)
    assert "enumerate" in used


def test_the_subset_search_alone(forced):
    rng = np.random.default_rng(5)
    subsets = np.array(list(product((0, 1), repeat=9))).T
    for _ in range(300):
        rows, goals = int(rng.integers(2, 5)), int(rng.integers(1, 3))
        matrix = rng.integers(-9, 10, (rows, 6))[:, rng.integers(0, 6, 9)]
        room = rng.integers(-12, 12, rows)
        twins = np.flatnonzero(rng.random(4) < rng.choice([0, 0.7])) * 2
        if rng.random() < 0.5:
            matrix[:, :8] = np.tile(matrix[:, :2], 4)
        excess = matrix @ subsets[:, ~(subsets[twins] & subsets[twins + 1]).any(axis=0)] - room[:, None]
        fitting = excess[:goals, (excess <= 0).all(axis=0)].max(axis=0)
        search = state_dp.StateDP(
            np.vstack([matrix, 0 * matrix[0]]),
            np.append(room, 0),
            twins,
            objectives=goals,
            rate=Fraction(0),
            check=Clock().check,
        )
        chosen = list(search.improvements())
        assert not any({twin, twin + 1} <= set(subset) for subset in chosen for twin in twins)
        found = [matrix[:, subset].sum(axis=1) - room for subset in chosen]
        assert all((each <= 0).all() for each in found)
        assert [each[:goals].max() for each in found[-1:]] == sorted(fitting)[:1]


def test_the_halves_meet_on_the_two_sides_of_an_equality():
    lead = np.array([5, 9, 14, 3])
    columns = np.array([lead, [1, 7, 2, 4], -lead, lead])
    assert set(state_dp.opposing_rows(columns, np.array([[30], [5], [-12], [12]]))) == {2, 3}


def caps(instance, problem):
    if not problem.endswith("-c"):
        return {}
    values = [
        solve(each, problem[:-2], tie_break=False).value for each in (instance, instance.with_budget(0))
    ]
    return {f"max_{problem[:-2]}": (values[0] + values[1]) / 2}


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize(("kind", "items"), [("points", 40), ("house", 60), ("repeats", 24), ("heavy", 30)])
def test_against_the_whole_model(kind, items, problem):
    instance = draw(kind, items, 1)
    options = caps(instance, problem)
    assert (
        solve(instance, problem, method="knapsack", **options).rank
        == solve(instance, problem, method="cpsat", **options).rank
    )


@pytest.mark.parametrize("kind", KINDS)
def test_against_enumeration_on_medium_lines(kind):
    instance = draw(kind, 19, 2)
    for problem, envy_free in product(("d", "rho", "nash"), (False, True)):
        ranks = {
            solve(instance, problem, method=method, envy_free=envy_free).rank
            for method in ("knapsack", "enumerate")
        }
        assert len(ranks) == 1


def test_a_planted_subset_sum_is_found():
    rng = random.Random(0)
    numbers = [rng.randint(10**6, 10**7) for _ in range(34)]
    half, large = sum(numbers[::2]), 3 * 10**8
    instance = Instance(
        [0] * 34 + [large + 1, large + sum(numbers) - half],
        [*numbers, large, large + 1 - half],
        prices=[0] * 36,
        costs=[*numbers, "inf", "inf"],
        budget=half,
    )
    assert solve(instance, "d", tie_break=False).value == 0


def test_a_ratio_cap_keeps_its_exact_meaning_in_small_coefficients():
    rng = random.Random(1)
    for _ in range(300):
        span = rng.randint(1, 25)
        spread = Fraction(rng.randint(0, 19), 20) + rng.choice([0, 1]) * Fraction(
            rng.randint(1, 10**20), 10**22
        )
        rho = 1 / (1 - spread)
        row = rho_at_most(rho, span)
        assert 0 <= row.first == row.second <= span
        for better in range(1, span + 1):
            for worse in range(1, better + 1):
                assert (row.first * (better + worse) + row.worse * worse <= 0) == (better <= rho * worse)
