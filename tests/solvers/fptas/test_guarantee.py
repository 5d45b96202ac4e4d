"""The ratio of the scheme against brute force, and mutants of its rounding that must fail the same check."""

import random
from fractions import Fraction
from functools import cache
from itertools import product

import numpy as np
import pytest

from awns_opt import Instance, solve
from awns_opt.solvers.common.batch import COST
from awns_opt.solvers.fptas import scheme, table
from tests.support import brute
from tests.support.assertions import assert_guarantee
from tests.support.cases import KINDS, KNOWN, draw

EPSILONS = [Fraction(1, 100), Fraction(1, 10), Fraction(1, 2), Fraction(1), Fraction(10)]
PROBLEMS = ("rho", "nash", "maximin")
ITEMS = 7
ALL_OWNERS = np.array(list(product(range(3), repeat=ITEMS)))


@cache
def seeded(seed):
    """Values of one size, so that many plans share a box, or of all sizes, so that some sums are tiny."""
    rng = random.Random(seed)
    top = rng.choice([12, 60, 1000])

    def value():
        return rng.randint(top // 2, top) if seed % 2 else rng.choice([0, 1, rng.randint(1, top)])

    rows = [(1 + value(), 1 + value(), value() // 2, rng.randint(0, 6)) for _ in range(ITEMS)]
    rows.sort(key=lambda row: Fraction(row[1], row[0]))
    u1, u2, prices, costs = zip(*rows, strict=True)
    return Instance(u1, u2, prices=prices, costs=costs, budget=rng.randint(0, sum(costs)))


def optimum_of(instance, problem, plans):
    """The brute force again, in arrays, to be quick enough for thousands of instances."""
    u1, u2, prices, costs = (
        np.array(column, dtype=int) for column in (instance.u1, instance.u2, instance.prices, instance.costs)
    )
    owners = ALL_OWNERS[(ALL_OWNERS == 0) @ costs <= int(instance.budget)]
    if plans == "cut":
        ordered = owners[:, sorted(range(ITEMS), key=line_of(instance).index)]
        owners = owners[~((ordered == 1) & (np.maximum.accumulate(ordered, axis=1) == 2)).any(axis=1)]
    held1, held2, pot = (owners == 1) @ u1, (owners == 2) @ u2, (owners == 0) @ prices
    twice_total = 2 * (held1 + held2 + pot)
    twice_first = np.clip(twice_total // 2, 2 * held1, 2 * (held1 + pot))
    low, high = np.sort([twice_first, twice_total - twice_first], axis=0)
    low, high = low[low > 0], high[low > 0]
    if problem == "rho":
        best = (high / low).argmin()  # the numbers are far too small for floats to confuse two ratios
        return Fraction(int(high[best]), int(low[best]))
    return Fraction(int((low * high).max()), 4) if problem == "nash" else Fraction(int(low.max()), 2)


def line_of(instance):
    moves = brute.first_steps(instance)[1]
    return moves[0][::-1] + moves[1]


def check(seed):
    """One table must be enough: a second round would hide boxes that are too wide."""
    instance, epsilon = seeded(seed), Fraction((1, 3, 10, 1, 2)[seed % 5])
    problem, plans = PROBLEMS[seed % 3], ("any", "any", "cut", "cut")[seed % 4]
    solution = assert_guarantee(
        instance, plans, epsilon, optimum := optimum_of(instance, problem, plans), problem
    )
    assert solution.approximation.rounds == 1
    return solution.value != optimum, solution.bound != optimum


def check_drift():
    """Each small item leaves a large sum nearly where it was, so the errors of all merges add up."""
    instance = Instance([5000, 0, *[0] * 40], [0, 1000, *[50] * 40], costs=[1] * 42, budget=0)
    solution = assert_guarantee(instance, "any", Fraction(1, 2), 3000, "maximin", prune=False)
    assert solution.approximation.rounds == 1


def test_errors_that_all_fall_one_way_stay_within_the_guarantee():
    check_drift()


@pytest.mark.parametrize("seed", range(6))
def test_the_quick_brute_force_agrees_with_the_plain_one(seed):
    problem, plans = PROBLEMS[seed % 3], ("any", "cut")[seed // 3]
    assert optimum_of(seeded(seed), problem, plans) == brute.best_rank(seeded(seed), problem, plans=plans)[0]


@pytest.mark.parametrize("first", range(0, 3000, 500))
def test_the_guarantee_on_thousands_of_instances_whose_plans_merge(first):
    worse_values, weaker_bounds = np.sum([check(seed) for seed in range(first, first + 500)], axis=0)
    assert worse_values > 25 and weaker_bounds > 25


def boxes_for_one_item(monkeypatch):
    right = scheme.boxes_for

    def mutant(problem, slack):
        boxes = right(problem, slack)
        return table.Boxes(boxes.width * len(problem.line), boxes.max_sum)

    monkeypatch.setattr(scheme, "boxes_for", mutant)


def boxes_of_equal_width(monkeypatch):
    monkeypatch.setattr(
        table.Boxes, "of", lambda self, sums: (sums // max(1, self.width * self.max_sum)).astype(np.int64)
    )


def keep_any_plan_of_a_box(monkeypatch):
    right = table.Table._merged

    def mutant(self, states):
        flipped = states.copy()
        flipped[COST] = self.problem.line.budget - states[COST]
        merged = right(self, flipped)
        merged[COST] = self.problem.line.budget - merged[COST]
        return merged

    monkeypatch.setattr(table.Table, "_merged", mutant)


def forget_what_was_merged(monkeypatch):
    right = table.Table._merged

    def mutant(self, states):
        merged = right(self, states)
        merged[table.LEAST1 :] = merged[[table.HELD1, table.HELD2, table.HELD1, table.HELD2, table.REVENUE]]
        return merged

    monkeypatch.setattr(table.Table, "_merged", mutant)


@pytest.mark.parametrize(
    "mutate", [boxes_for_one_item, boxes_of_equal_width, keep_any_plan_of_a_box, forget_what_was_merged]
)
def test_a_mutant_of_the_rounding_is_caught(mutate, monkeypatch):
    mutate(monkeypatch)
    with pytest.raises(AssertionError):
        check_drift()
        for seed in range(3000):
            check(seed)


@pytest.mark.parametrize("plans", ["cut", "aw", "any"])
@pytest.mark.parametrize("kind", KINDS)
def test_the_guarantee_on_every_kind_with_and_without_pruning(kind, plans, monkeypatch):
    for seed in range(6):
        instance = draw(kind, (6 if plans == "any" else 7) - seed % 3, seed)
        outcomes = brute.feasible(instance, plans)
        for problem in ["rho"] if plans == "aw" else PROBLEMS:
            optimum = abs(min(brute.key(problem, each)[0] for each in outcomes)) if outcomes else None
            for epsilon, whole_table_items in product(EPSILONS, (0, 15)):
                monkeypatch.setitem(scheme.WHOLE_TABLE_ITEMS, plans, whole_table_items)
                assert_guarantee(instance, plans, epsilon, optimum, problem)


@pytest.mark.parametrize("case", KNOWN, ids=lambda case: case["name"])
def test_the_guarantee_on_known_optima(case):
    for entry in case["optima"]:
        problem, plans = entry["problem"], entry["plans"]
        if problem in (["rho"] if plans == "aw" else PROBLEMS) and not entry["envy_free"]:
            optimum = entry["rank"] and Fraction(entry["rank"][0])
            assert_guarantee(Instance(**case["instance"]), plans, Fraction(1, 10), optimum, problem)


@pytest.mark.parametrize(
    ("problem", "plans"), [("rho", "cut"), ("rho", "aw"), ("nash", "cut"), ("maximin", "any")]
)
@pytest.mark.parametrize(
    ("kind", "items"), [("points", 200), ("house", 200), ("house", 24), ("heavy", 40), ("no-revenue", 20)]
)
def test_the_guarantee_on_long_lines(kind, items, problem, plans):
    instance = draw(kind, items, 0)
    optimum = solve(instance, problem, plans=plans, tie_break=False).value
    for epsilon in EPSILONS[:2]:
        assert_guarantee(instance, plans, epsilon, optimum, problem)


def test_twenty_items_over_all_partitions_without_pruning():
    instance = draw("points", 20, 0)
    optimum = solve(instance, "nash", plans="any").value
    solution = assert_guarantee(instance, "any", Fraction(1, 10), optimum, "nash", prune=False)
    assert solution.approximation.table_size > 10_000


@pytest.mark.parametrize("problem", PROBLEMS)
def test_past_the_memory_cap_it_stops_with_a_true_bound(problem, monkeypatch):
    instance = draw("points", 12, 0)
    monkeypatch.setattr(table, "MOST_CELLS", 1000)
    capped, best = (solve(instance, problem, plans="any", method=method) for method in ("fptas", "auto"))
    assert (capped.status, capped.stopped_by) == ("unknown", "memory limit")
    assert capped.bound <= best.value if problem == "rho" else capped.bound >= best.value
