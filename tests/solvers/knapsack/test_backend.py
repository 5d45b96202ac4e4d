"""Each shortcut of the searches, forced on instances that a brute force or a whole model can check."""

import random
from itertools import product

import pytest

from awns_opt import Instance, solve
from tests.support import brute
from tests.support.cases import KINDS, PROBLEMS, draw, goals, stretched


@pytest.mark.parametrize("kind", KINDS)
def test_against_brute_force(kind, forced, no_head_start):
    for seed in range(2):
        instance = draw(kind, 8, seed)
        for problem, options in goals(instance, seed, ("aw", "cut")):
            solution = solve(instance, problem, method="knapsack", **options)
            assert solution.rank == brute.best_rank(instance, problem, **options)


def test_wide_numbers_against_brute_force(forced, no_head_start):
    for seed, kind in enumerate(("ties", "repeats", "agreed", "near-ratios")):
        instance = stretched(kind, 6, seed, None if seed % 2 else ())
        for problem, options in goals(instance, seed):
            solution = solve(instance, problem, method="knapsack", **options)
            assert solution.rank == brute.best_rank(instance, problem, **options)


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
