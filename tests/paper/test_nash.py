"""Each statement and example of models/nash.md, in the page's order."""

import random
from collections import Counter
from fractions import Fraction
from itertools import product
from statistics import median

import pytest

from awns_opt import Instance, solve
from tests.support import brute
from tests.support.paper import (
    PLAN_FAMILIES,
    assumed,
    built,
    meets_the_assumptions,
    optima,
    optimum,
    page,
    published,
    splits,
)

PAGE = "models/nash.md"
SEEDS = range(150)


def example(text):
    return published(PAGE, text)


def scaled(text, size):
    """An example of the page in which M stands for any large number."""
    assert text in page(PAGE)
    rows, budget = text.replace("^", "**").replace(") (", "), (").split(";")
    instance = built(eval(rows, {"M": size}), int(budget))
    assert meets_the_assumptions(instance)
    return instance


def best_welfares(instance, plans):
    return {each.welfare for each in optima(instance, plans, "nash")}


def partition_questions():
    """Three lists that split evenly and three that do not, each with half of its sum."""
    rng = random.Random("partition")
    drawn = [[rng.randint(1, 9) for _ in range(rng.choice([3, 4]))] for _ in range(100)]
    even = [numbers for numbers in drawn if sum(numbers) % 2 == 0]
    chosen = [[numbers for numbers in even if splits(numbers) == answer][:3] for answer in (True, False)]
    assert [len(each) for each in chosen] == [3, 3]
    return [([1, 1], 1), *((numbers, sum(numbers) // 2) for each in chosen for numbers in each)]


@pytest.mark.parametrize("weights", [(1, 1), (2, 1), (2, 3)])
def test_the_split_is_a_median_and_is_best_for_both_problems(weights):
    p, q = weights

    def welfare(held1, held2, revenue):
        instance = Instance([held1, 0, 0], [0, held2, 0], prices=[0, 0, revenue], entitlements=weights)
        return brute.outcome(instance, (1, 2, 0)).welfare

    grid = {sums: welfare(*sums) for sums in product([1, 2, 4, 8], [1, 2, 4, 8], [0, 1, 2, 4, 8])}
    for sums, (one, two) in grid.items():
        held1, held2, revenue = sums
        assert one == median([held1, Fraction(sum(sums) * p, p + q), held1 + revenue])
        assert two == median([held2, Fraction(sum(sums) * q, p + q), held2 + revenue])
        for share in (Fraction(revenue * part, 10) for part in range(11)):
            first, second = held1 + share, held2 + revenue - share
            assert first**p * second**q <= one**p * two**q
            assert min(first / p, second / q) <= min(one / p, two / q)
        for larger, after in grid.items():
            if all(a >= b for a, b in zip(larger, sums, strict=True)):
                assert after[0] >= one and after[1] >= two
            if larger == tuple(2 * each for each in sums):
                assert after == (2 * one, 2 * two)


@pytest.mark.parametrize("plans", PLAN_FAMILIES)
def test_both_problems_decide_partition(plans):
    for numbers, half in partition_questions():
        large = [(2 * half + 1, 2 * half, 0, half + 1), (0, 2 * half + 1, 0, half + 1)]
        instance = built([(number, 0, number, number) for number in numbers] + large, half)
        assert meets_the_assumptions(instance)
        for problem, most in (("maximin", 3 * half + 1), ("nash", (3 * half + 1) ** 2)):
            value = optimum(instance, plans, problem)
            assert value == most if splits(numbers) else value < most


def test_the_example_of_hardness():
    instance = example("(1, 0, 1, 1) (2, 0, 2, 2) (3, 0, 3, 3) (7, 6, 0, 4) (0, 7, 0, 4); 3")
    assert best_welfares(instance, "aw") == best_welfares(instance, "any") == {(10, 10)}


@pytest.mark.parametrize("factor", [4, 10**6])
def test_over_aw_no_factor_can_be_guaranteed(factor):
    for numbers, half in partition_questions():
        size = factor * half
        large = [(size + 1, size, 0, half + 1), (size + half, size + 1 - half, 0, half + 1)]
        instance = built([(0, number, 0, number) for number in numbers] + large, half)
        assert meets_the_assumptions(instance)
        level, blocked = (size + half, size + half), (2 * size + 1 + half, 2 * half)
        for problem in ("nash", "maximin"):
            best = {each.welfare for each in optima(instance, "aw", problem)}
            assert best == {level if splits(numbers) else blocked}
        for each in brute.feasible(instance, "aw"):
            if each.welfare != level:
                assert each.nash * size <= (size + half) ** 2 * 4 * half
                assert min(each.welfare) <= 2 * half
                if factor > 4:
                    # Both additive errors are within 1% of half an agent's total.
                    assert each.nash < (size + half - Fraction(99, 200) * sum(instance.u1)) ** 2


@pytest.mark.parametrize("plans", ["cut", "any"])
def test_every_nash_optimum_is_ef1(plans):
    seen = Counter()
    for instance in map(assumed, SEEDS):
        for each in optima(instance, plans, "nash"):
            assert brute.ef1(instance, each)
            seen["envy"] += max(each.envy) > 0
            seen["envy beside money"] += max(each.envy) > 0 and sum(each.shares) > 0
        if plan := solve(instance, "nash", plans=plans).plan:
            assert plan.ef1
    assert seen["envy"] >= 20 and seen["envy beside money"] >= 3


@pytest.mark.parametrize("plans", PLAN_FAMILIES)
def test_no_envy_if_everything_sells_at_the_higher_value(plans):
    keeping = 0
    for drawn in map(assumed, range(25)):
        instance = built([(u1, u2, max(u1, u2), 1) for u1, u2 in zip(drawn.u1, drawn.u2, strict=True)], 4)
        for each in optima(instance, plans, "nash"):
            assert each.d == 0 and max(each.envy) <= 0
            keeping += any(each.owners)
    assert keeping >= 25


@pytest.mark.parametrize("plans", ["cut", "any"])
def test_a_nash_optimum_may_leave_envy(plans):
    avoidable = example("(0, 1, 0, 1) (3, 2, 1, 0); 0")
    assert [(each.welfare, each.envy[1]) for each in optima(avoidable, plans, "nash")] == [((3, 1), 1)]
    assert [each.welfare for each in brute.qualifying(avoidable, plans, envy_free=True)] == [(1, 1)]
    level = example("(0, 2, 2, 0) (2, 1, 0, 1) (4, 3, 0, 1); 0")
    figures = [(*each.welfare, each.envy[0]) for each in optima(level, plans, "nash")]
    assert figures == [(Fraction("3.5"), Fraction("3.5"), 1)]


def test_over_aw_a_nash_optimum_may_not_be_ef1():
    instance = example("(1, 1, 0, 1) (2, 2, 0, 1) (2, 2, 0, 1); 0")
    (best,) = optima(instance, "aw", "nash")
    assert (best.welfare, best.envy[0], brute.ef1(instance, best)) == ((1, 4), 3, False)
    assert not solve(instance, "nash").plan.ef1


@pytest.mark.parametrize("plans", PLAN_FAMILIES)
def test_a_nash_optimum_is_pareto_optimal_in_its_family(plans):
    for instance in map(assumed, SEEDS):
        for best, other in product(optima(instance, plans, "nash"), brute.feasible(instance, plans)):
            assert not brute.dominates(other, best)


@pytest.mark.parametrize(
    ("text", "best", "better"),
    [
        ("(3, 3, 1, 0) (2, 2, 0, 1); 0", (1, 2), {(3, 2), (2, 3)}),
        ("(13, 12, 0, 2) (1, 3, 3, 2) (3, 2, 1, 2); 4", (13, 4), {(13, 5)}),
    ],
)
def test_over_aw_a_partition_may_dominate_the_nash_optimum(text, best, better):
    instance = example(text)
    assert best_welfares(instance, "aw") == {best}
    plan = optima(instance, "aw", "nash")[0]
    assert better <= {each.welfare for each in brute.feasible(instance, "any") if brute.dominates(each, plan)}


def test_cuts_keep_half_of_the_nash_welfare():
    """With the same sold set, as in the proof. One item that dwarfs the others makes cuts lose."""
    rng, losses = random.Random("cuts"), 0
    dwarfed = [
        built([(10 * rng.randint(1, 9) + rng.randint(0, 2), 10 * rng.randint(1, 9), 0, 1), *rows], 0)
        for rows in ([(rng.randint(1, 9), rng.randint(1, 9), 0, 1) for _ in range(3)] for _ in range(30))
    ]
    for instance in [*map(assumed, SEEDS), *dwarfed]:
        for best in optima(instance, "any", "nash"):
            sold = [owner == 0 for owner in best.owners]
            cuts = [each for each in brute.feasible(instance, "cut") if [o == 0 for o in each.owners] == sold]
            most = max(each.nash for each in cuts)
            assert 2 * most >= best.nash
            losses += most < best.nash
    assert losses >= 10


@pytest.mark.parametrize("size", [2, 10, 100])
def test_the_factor_of_2_is_tight(size):
    instance = scaled("(1, 1, 0, 1) (M, M, 0, 1) (1, 1, 0, 1); 0", size)
    assert [optimum(instance, plans, "nash") for plans in ("cut", "any")] == [size + 1, 2 * size]
    assert [optimum(instance, plans, "maximin") for plans in ("cut", "any")] == [1, 2]


@pytest.mark.parametrize("size", [3, 10, 100])
def test_the_other_losses_are_unbounded(size):
    def both(instance, plans):
        return optimum(instance, plans, "rho"), optimum(instance, plans, "nash")

    blocked = scaled("(0, 2, 0, 1) (M + 1, M, 0, 1) (M, M - 1, 0, 1); 0", size)
    assert both(blocked, "aw") == (size + Fraction(1, 2), 4 * size + 2)
    assert both(blocked, "cut") == (1 + Fraction(2, size), size * (size + 2))

    stuck = example("(2, 2, 0, 1) (1, 1, 0, 1); 0")
    assert (both(stuck, "aw"), both(stuck, "cut")) == ((None, None), (2, 2))

    wasteful = scaled("(M, 0, 0, 1) (0, M^2, 0, 1) (M^4 + M^2 - M, M^4, 1, 0); 0", size)
    assert optimum(wasteful, "cut") == Fraction(size**2, size + 1)
    assert [each.welfare for each in optima(wasteful, "any", "rho")] == [(Fraction(1, 2), Fraction(1, 2))]

    unsold = scaled("(1, 1, 0, 2) (M, M, M, 1); 0", size)
    for plans in PLAN_FAMILIES:
        assert both(unsold, plans) == (size, size)
        assert both(unsold.with_budget(1), plans) == (1, Fraction((size + 1) ** 2, 4))
