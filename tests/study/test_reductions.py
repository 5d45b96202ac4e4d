"""The reductions as functions and generators. tests/paper/test_hardness.py has the theorems."""

import numpy as np
import pytest

from awns_opt import InputError, read_instance, solve
from awns_opt.study import REDUCTIONS, generate, partition_to_instance, subset_sum_to_partition
from tests.support.paper import meets_the_assumptions, optimum

SIZES = {name: (8, 10_000) if name.startswith("theorem-1") else (5, 100_000) for name in REDUCTIONS}


def test_the_instance_is_the_papers_matrix():
    # s = 6, m = 7, m* = 21, o = 1 and l = 2.
    instance = partition_to_instance([3, 1, 2], k=3)
    assert (instance.u1, instance.u2) == ((10, 8, 9, 21, 21), (0, 0, 0, 3 + 14 + 21, 3 + 7 + 21))
    assert (set(instance.prices), set(instance.costs), instance.budget) == ({0}, {1}, 4)


def test_an_odd_sum_is_doubled():
    assert partition_to_instance([3, 1, 3]) == partition_to_instance([6, 2, 6])


def test_numpy_numbers_do_not_overflow():
    numbers = [2**62, 2**62 - 1]
    assert subset_sum_to_partition(np.array(numbers), np.int64(5)) == subset_sum_to_partition(numbers, 5)


@pytest.mark.parametrize("name", REDUCTIONS)
def test_a_generator_has_the_answer_in_its_name(name):
    fewest = SIZES[name][0]
    for seed, items in enumerate([fewest, fewest, fewest + 1]):
        instance = generate(name, items=items, seed=seed).instance()
        assert (optimum(instance, "aw", "d") == 0) == name.endswith("yes")
    for items in range(10, 16):
        instance = generate(name, items=items, seed=items).instance()
        assert len(instance.items) == items and meets_the_assumptions(instance)
        assert (solve(instance, "d", tie_break=False).value == 0) == name.endswith("yes")


@pytest.mark.parametrize("name", REDUCTIONS)
def test_a_generator_is_seeded_and_fits_the_solvers_at_every_size_it_takes(name):
    fewest, most = SIZES[name]
    assert generate(name, seed=1) == generate(name, seed=1) != generate(name, seed=2)
    assert len(generate(name, items=most).instance().items) == most
    for items in (fewest - 1, most + 1):
        with pytest.raises(InputError, match=f"items for {name} must be .* from {fewest} to {most:,}"):
            generate(name, items=items)


@pytest.mark.parametrize("name", REDUCTIONS)
def test_the_command_writes_the_same_instance(name, awns, tmp_path):
    assert awns("generate", "--culture", name, "--seed", 3, "-o", tmp_path / "hard.json")[0] == 0
    assert read_instance(tmp_path / "hard.json") == generate(name, seed=3).instance()


@pytest.mark.parametrize(
    ("numbers", "target", "k", "cause"),
    [
        ([1, 2, 3], 3, 3, "count must be even, not 3"),
        ([], 0, 3, "at least two numbers"),
        ("12", 1, 3, "must be a list"),
        ([1, 2.5], 1, 3, "number 2 must be whole"),
        ([1, -2], 1, 3, "number 2 .*negative"),
        ([1, 2], 4, 3, "target 4 is above the sum"),
        ([1, 2], -1, 3, "target .*negative"),
        ([1, 2], 1, 1, "k must be a whole number from 2"),
        ([1, 2], 1, 50_001, "100,002 numbers"),
    ],
)
def test_bad_subset_sums(numbers, target, k, cause):
    with pytest.raises(InputError, match=cause):
        subset_sum_to_partition(numbers, target, k=k)


@pytest.mark.parametrize(
    ("numbers", "k", "cause"),
    [
        ([1, 2], 3, "k must be a whole number from 2 to 2"),
        ([1], 2, "at least two numbers"),
        ([1, float("inf")], 2, "number 2 must be finite"),
        ([10**15, 1, 3], 3, "steps"),
    ],
)
def test_bad_partitions(numbers, k, cause):
    with pytest.raises(InputError, match=cause):
        partition_to_instance(numbers, k=k)
