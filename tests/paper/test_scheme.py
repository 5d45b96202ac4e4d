"""Section 5 of the paper: Theorem 4 and Lemmas 1 to 5."""

import math
import random
import re
from fractions import Fraction
from itertools import product
from operator import le

import pytest

from awns_opt import solve
from tests.support import brute, transcription
from tests.support.paper import (
    PLAN_FAMILIES,
    WAYS,
    assumed,
    built,
    meets_the_assumptions,
    optima,
    optimum,
    published,
    read,
    splits,
    way,
)
from tests.support.transcription import ONE, SOLD, TWO

TENTH = Fraction(1, 10)
SMALL = TENTH / (TENTH + 2)
ROUNDED_BADLY = (
    "(12600, 12599, 0, 3) (50, 0, 50, 0) (50, 0, 50, 2) (49, 0, 49, 1) (49, 0, 49, 1) (0, 199, 0, 3); 2"
)


def scheme(instance):
    return solve(instance, method="fptas-paper", epsilon=TENTH).value


def kindest(instance, mended=False):
    return transcription.rank(instance, TENTH, kindly=True, mended=mended)[0]


def items_of(instance):
    return transcription.whole_items(instance)[0]


def exact_o2(instance, without):
    others = [item for i, item in enumerate(items_of(instance)) if i != without]
    return max(
        sum(item[fate] for item, fate in zip(others, fates, strict=True))
        for fates in product((SOLD, TWO), repeat=len(others))
        if sum(item.c for item, fate in zip(others, fates, strict=True) if fate == SOLD) <= instance.budget
    )


def heavy_items(instance):
    return [i for i, value in enumerate(instance.u1) if value > 2 * exact_o2(instance, i)]


def parts(items, plan):
    """The prices of what is sold, and each agent's values for its own items."""
    pairs = list(zip(items, plan.owners, strict=True))
    return [[item[fate] for item, owner in pairs if owner == fate] for fate in (SOLD, ONE, TWO)]


def largest_items(instance, plan):
    return [max(part, default=0) for part in parts(items_of(instance), plan)]


def m_max(instance, plan):
    return math.ceil(Fraction(max(largest_items(instance, plan)), 2))


@pytest.mark.parametrize("numbers", [[3, 3, 4, 2], [1, 2, 3], [3, 3, 3, 1], [3, 3, 3, 3, 8]], ids=str)
def test_theorem_4(numbers):
    """The optimum of Definition 6 decides Partition, with a gap of any width. The best cut does not."""
    half = sum(numbers) // 2
    for size in (1000, 10**6):
        large = [(size + 1, size, 0, half + 1), (size + half, size + 1 - half, 0, half + 1)]
        instance = built([(0, number, 0, number) for number in numbers] + large, half)
        assert meets_the_assumptions(instance)
        assert optimum(instance, "aw") == 1 if splits(numbers) else optimum(instance, "aw") > size / half
        assert optimum(instance, "cut") < 1 + TENTH and scheme(instance) < 1 + TENTH


@pytest.mark.parametrize("epsilon", [1, 100])
def test_a_cell_is_never_much_worse_than_its_scaled_ratio(epsilon):
    """Step 3 of the proof for rho up to 2."""
    small, worse = Fraction(epsilon, epsilon + 2), 0
    for instance in map(assumed, range(100)):
        items = items_of(instance)
        for owners, scaled in set(transcription.cells(items, instance.budget, small, TWO)):
            if scaled is not None and (rho := transcription.figures(items, owners)[0]) > scaled:
                assert rho <= 1 / (1 - small)
                worse += 1
    assert worse >= 5


def test_lemma_1():
    gap = way("C")
    assert not heavy_items(gap)
    assert {(min(each.welfare), m_max(gap, each)) for each in optima(gap, "cut", "rho")} == {(17, 33)}
    assert scheme(gap) == optimum(gap, "cut") == optimum(gap, "aw")

    unequal = read(re.sub(r" \([^(]*;", ";", WAYS["E"][0]))
    assert not heavy_items(unequal) and not meets_the_assumptions(unequal)
    assert scheme(unequal) == transcription.rank(unequal, TENTH)[0] == 2 * optimum(unequal, "aw")


def test_lemma_2():
    assert {len(heavy_items(assumed(seed))) for seed in range(150)} == {0, 1}
    assert len(heavy_items(way("H"))) == 2
    # A larger item evens the totals of H. It is the only heavy one, and case 3.3 sells it.
    before = read(WAYS["H"][0].replace(";", " (1000, 1399, 0, 0);"))
    assert meets_the_assumptions(before) and heavy_items(before) == [2]


@pytest.mark.parametrize(
    ("plans", "least", "reached"),
    [("aw", "36.46", "42.47"), ("cut", "36.46", "42.47"), ("any", "36.31", "42.14")],
)
def test_lemma_3(plans, least, reached):
    """S' has the optimum's m_max, and no item above the optimum's largest: those scale to infinity."""
    instance = published("docs/paper.md", ROUNDED_BADLY)
    assert heavy_items(instance) == [0]
    (best,) = optima(instance, plans, "rho")
    step = SMALL * m_max(instance, best) / len(instance.u1)
    rounded = [(item.p // step, math.ceil(item.u1 / step), item.u2 // step) for item in items_of(instance)]

    def scaled_ratio(plan):
        revenue, held1, held2 = map(sum, parts(rounded, plan))
        low, high = sorted([held1, held2])
        return max(1, Fraction(high, low + revenue)) if low + revenue else math.inf

    rivals = (
        each
        for each in brute.feasible(instance, plans)
        if m_max(instance, each) == m_max(instance, best)
        and all(map(le, largest_items(instance, each), largest_items(instance, best)))
    )
    picked, second, *_ = sorted(rivals, key=scaled_ratio)
    assert scaled_ratio(picked) < scaled_ratio(second)
    assert largest_items(instance, picked) == largest_items(instance, best) == [50, 12600, 199]
    assert [parts(items_of(instance), each)[SOLD] for each in (best, picked)] == [[50, 49, 49], [50, 50]]
    assert (step, round(best.rho, 2), round(picked.rho, 2)) == (50, Fraction(least), Fraction(reached))
    assert picked.rho > (1 + TENTH) * optimum(instance, "aw")
    assert scheme(instance) <= best.rho


def test_lemma_3_as_an_algorithm():
    missed = way("I")
    assert meets_the_assumptions(missed) and heavy_items(missed) == [0]
    assert kindest(missed) > (1 + TENTH) * optimum(missed, "aw")
    assert kindest(missed, mended=True) <= optimum(missed, "aw")
    assert kindest(way("F"), mended=True) == optimum(way("F"), "cut") * 8 / 5


def test_which_instance_misses_which_family():
    def missed(letter, rho):
        return [plans for plans in PLAN_FAMILIES if rho > (1 + TENTH) * optimum(way(letter), plans)]

    for letter, ours, kind, mended in [
        *((letter, [], [], []) for letter in "AB"),
        ("C", ["any"], ["any"], ["any"]),
        *((letter, [*PLAN_FAMILIES], [], []) for letter in "DEG"),
        ("F", ["cut", "any"], ["cut", "any"], ["cut", "any"]),
        ("I", [*PLAN_FAMILIES], [*PLAN_FAMILIES], []),
    ]:
        results = scheme(way(letter)), kindest(way(letter)), kindest(way(letter), mended=True)
        assert [missed(letter, rho) for rho in results] == [ours, kind, mended], letter
    assert all(scheme(way(letter)) < optimum(way(letter), "aw") for letter in "AB")


def test_lemma_4():
    rng, misses = random.Random("lemma 4"), 0
    for _ in range(150):
        values = [rng.choice([0, rng.randint(0, 99)]) for _ in range(5)]
        rows = [(200, value, value + rng.randint(0, 60), rng.randint(1, 3)) for value in values]
        instance = built([(0, 1000 - sum(values), 0, 0), *rows], 3)
        assert meets_the_assumptions(instance)
        as_written, mended = (
            transcription.case_3_2(items_of(instance), 3, SMALL, 0, mended)[1] for mended in (False, True)
        )
        assert (1 - SMALL) * exact_o2(instance, 0) <= mended <= exact_o2(instance, 0)
        misses += as_written < (1 - SMALL) * exact_o2(instance, 0)
    assert misses >= 10
    found = [transcription.case_3_2(items_of(way("D")), 1, SMALL, 0, mended)[1] for mended in (False, True)]
    assert found == [902, 1101] and exact_o2(way("D"), 0) == 1101


@pytest.mark.parametrize("top", [3, 1000, 10**12])
def test_lemma_5(top):
    """However large the values, the scaled ones stay small, and the guesses few."""
    rng = random.Random(f"lemma 5 {top}")
    for count, small in product((3, 6), (SMALL, Fraction(1, 3))):
        items = [transcription.Item(*(rng.randint(1, top) for _ in range(3)), 1) for _ in range(count)]
        guesses = list(transcription.guesses(items, small))
        usable = [
            row[fate]
            for open_to, scaled in guesses
            for fates, row in zip(open_to, scaled, strict=True)
            for fate in fates
        ]
        assert len(guesses) <= (count + 1) ** 3
        assert count / small <= max(usable) <= 2 * count / small + 1
