"""Section 4 of the paper. A test cannot show NP-hardness, but it can show that a reduction keeps answers."""

import random
from collections import Counter
from functools import cache

import pytest

from awns_opt.study import partition_to_instance, subset_sum_to_partition
from tests.support import brute
from tests.support.paper import meets_the_assumptions, optimum, some_add_up, splits


@cache
def disputes():
    """For each size and k, two yes-instances and two no-instances: the answer, n // k, and the dispute."""
    rng, found = random.Random("theorem 2"), []
    for count, k in [(3, 3), (4, 2), (4, 3), (4, 4), (5, 2)]:
        drawn = [[rng.randint(0, 9) for _ in range(count)] for _ in range(200)]
        for answer in (True, False):
            first, second, *_ = (numbers for numbers in drawn if splits(numbers, count // k) == answer)
            found += [(answer, count // k, partition_to_instance(each, k=k)) for each in (first, second)]
    return found


def test_claim_1():
    """Partition is balanced by adding as many zeros. That is a subset sum whose target is half the sum."""
    rng, answers = random.Random("claim 1"), Counter()
    for _ in range(60):
        numbers = [rng.randint(1, 9) for _ in range(4)]
        numbers[0] += sum(numbers) % 2
        balanced = [*numbers, 0, 0, 0, 0]
        assert splits(numbers) == some_add_up(balanced, sum(numbers) // 2, 4)
        answers[splits(numbers)] += 1
    assert min(answers[True], answers[False]) >= 10


@pytest.mark.parametrize("k", [2, 3, 4, 5])
def test_theorem_1(k):
    rng, answers = random.Random(f"theorem 1 {k}"), Counter()
    for count in [2, 4] * 8 + [6] * (k < 5):
        numbers = [rng.randint(0, 6) for _ in range(count)]
        for target in range(sum(numbers) + 1):
            reduced = subset_sum_to_partition(numbers, target, k=k)
            answer = some_add_up(numbers, target, count // 2)
            assert some_add_up(reduced, sum(reduced) // 2, len(reduced) // k) == answer
            assert len(reduced) == k * (count // 2 + 1) and min(reduced) > 0
            assert sum(reduced) == (k * count + 2 * (k - 1)) * (sum(numbers) + 1)
            answers[answer] += 1
    assert min(answers[True], answers[False]) >= 30


def test_theorem_1_needs_a_fixed_k():
    """With k = n - 1 the subset is one number, so a look through the list decides."""
    rng, answers = random.Random("one number"), Counter()
    for _ in range(40):
        numbers = [rng.randint(0, 4) for _ in range(4)]
        answer = sum(numbers) in [2 * number for number in numbers]
        assert (optimum(partition_to_instance(numbers, k=3), "aw", "d") == 0) == answer
        answers[answer] += 1
    assert min(answers[True], answers[False]) >= 5


def test_theorem_2():
    """Even whether some plan has d = 0 is the answer. All such plans cost the same."""
    for answer, chosen, instance in disputes():
        assert meets_the_assumptions(instance)
        costs = {each.cost for each in brute.qualifying(instance, "aw", max_d=0)}
        assert costs == ({chosen} if answer else set())


@pytest.mark.parametrize(("numbers", "k"), [([3, 3], 2), ([3, 1, 2], 3), ([6, 1, 2, 3], 4)])
def test_the_second_plan_of_theorem_2_is_the_procedures_only_for_k_2(numbers, k):
    instance, others = partition_to_instance(numbers, k=k), range(1, len(numbers))
    second = (1, *[0] * len(others), 1, 2)
    assert brute.outcome(instance, second).d == 0
    assert (brute.procedure(instance, set(others)) == second) == (k == 2)


def test_corollary_3():
    for answer, chosen, instance in disputes():
        cheapest = chosen if answer else None
        assert optimum(instance, "aw", "d-c", max_d=0) == cheapest
        assert optimum(instance, "aw", "rho-c", max_rho=1) == cheapest


def test_corollary_4():
    for answer, _, instance in disputes():
        assert (optimum(instance, "aw", "d") == 0) == (optimum(instance, "aw", "rho") == 1) == answer


def test_theorem_3():
    """Any multiple of the optimum is 0 on a yes-instance, and no plan of a no-instance is below 1."""
    for answer, _, instance in disputes():
        least = optimum(instance, "aw", "d")
        assert least == 0 if answer else least >= 1
