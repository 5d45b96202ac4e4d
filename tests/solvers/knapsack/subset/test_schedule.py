"""The steps for knapsacks that the plain search cannot settle, forced on sizes that can be checked."""

import os
from itertools import product

import numpy as np
import pytest

from awns_opt import Instance, solve
from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.knapsack import backend
from awns_opt.solvers.knapsack.subset import lattice, presolve, schedule, table_dp
from awns_opt.solvers.knapsack.subset.refutations import Refutations
from awns_opt.solvers.lp import relaxation
from awns_opt.study import KNAPSACKS, generate
from tests.support import brute
from tests.support.cases import KINDS, draw, goals, published_knapsacks, widened, with_terms
from tests.support.multipliers import any_multipliers

WIDTH = 10
SUBSETS = np.array(list(product((0, 1), repeat=WIDTH))).T


@pytest.fixture
def at_once(monkeypatch):
    """Every search gives up at its first state, so that each stronger step is reached."""
    monkeypatch.setattr(backend, "FIRST_EFFORT", 1)
    monkeypatch.setattr(backend, "FEW_MOVES", 0)
    monkeypatch.setattr(backend, "WIDEST_BEAM", 0)
    monkeypatch.setattr(schedule, "FEW_COLUMNS", 0)
    monkeypatch.setattr(schedule, "EFFORTS", (1, 2))
    monkeypatch.setattr(table_dp, "BLOCK", 1)
    monkeypatch.setattr(table_dp, "STEPS_BETWEEN_TRIMS", 1)


def drawn_rows(rng, height):
    """Rows that pull against each other as correlated profits and weights do, at any scale."""
    weights = rng.integers(1, rng.choice([6, 60]), WIDTH)
    rows = [
        sign
        * (weights + rng.integers(0, 9) + rng.integers(0, rng.choice([1, 3, 30]), WIDTH))
        * rng.choice([1, 1, 3])
        for sign in [-1, 1, *rng.choice([-1, 1], height - 2)]
    ]
    matrix = np.array(rows) * rng.choice([-1, 1, 1], WIDTH) * (rng.random((height, WIDTH)) > 0.05)
    room = matrix @ rng.integers(0, 2, WIDTH) + rng.integers(-3, 9, height)
    scale = rng.choice([1, 1, 10**14], height)
    return matrix * scale[:, None] + rng.integers(0, 2) * (scale[:, None] > 1), room * scale


def assert_ever_better_to_the_best(found, matrix, room, objectives):
    excess = matrix @ SUBSETS - room[:, None]
    fitting = excess[:objectives, (excess <= 0).all(axis=0)].max(axis=0)
    sums = [matrix[:, subset].sum(axis=1) - room for subset in found]
    assert all((each <= 0).all() for each in sums)
    values = [each[:objectives].max() for each in sums]
    assert values == sorted(set(values), reverse=True) and values[-1:] == sorted(fitting)[:1]


@pytest.mark.parametrize("is_wide", [False, True])
@pytest.mark.parametrize("useless_relaxation", [False, True])
def test_the_schedule_alone(useless_relaxation, is_wide, at_once, monkeypatch):
    if useless_relaxation:
        monkeypatch.setattr(presolve, "relax", any_multipliers)
    rng, clock = np.random.default_rng(1), Clock()
    for _ in range(150 if useless_relaxation else 400):
        matrix, room = drawn_rows(rng, height := int(rng.integers(2, 5)))
        if is_wide:
            matrix, room = widened(rng, matrix, room)
        objectives = int(rng.integers(1, min(3, height)))
        search = schedule.EffortSchedule(
            matrix, room, objectives, int(rng.integers(0, 3)), clock, clock.check
        )
        assert_ever_better_to_the_best(list(search.improvements()), matrix, room, objectives)


@pytest.mark.parametrize("block", [1, 4])
def test_the_table_alone(block, at_once, monkeypatch):
    monkeypatch.setattr(table_dp, "BLOCK", block)
    rng, tried = np.random.default_rng(2), 0
    for _ in range(600):
        matrix, room = drawn_rows(rng, 2)
        if rng.random() < 0.7:
            taken = relaxation.relax(matrix, room, 1, presolve.NO_TWINS, 1).shares > 0.5
            matrix, room = np.where(taken, -matrix, matrix), room - matrix @ taken
        if table_dp.TableDP.suits(matrix, room):
            tried += 1
            found = list(table_dp.TableDP(matrix, room, Clock().check).improvements())
            assert_ever_better_to_the_best(found, matrix, room, 1)
    assert tried > 400


def test_a_table_that_outgrows_its_memory_gives_up(monkeypatch):
    monkeypatch.setattr(table_dp, "MOST_CELLS", 5)
    search = table_dp.TableDP(np.array([[-4, -6, -8], [4, 6, 8]]), np.array([-9, 9]), Clock().check)
    assert (list(search.improvements()), search.gave_up) == ([], True)


def test_cutting_planes_lose_no_choice_and_some_are_made():
    rng, made = np.random.default_rng(3), 0
    for _ in range(300):
        matrix, room = drawn_rows(rng, 2)
        shares = np.where(rng.random(WIDTH) < 0.2, rng.random(WIDTH), 0)
        fitting = SUBSETS[:, (matrix @ SUBSETS <= room[:, None]).all(axis=0)]
        for row, limit in presolve.violated_planes(matrix, room, shares, np.flatnonzero(shares)):
            made += 1
            assert (row @ fitting <= limit).all() and row @ shares > limit
    assert made > 100


def test_ties_in_rows_of_two_directions(at_once):
    rng, clock, branched = np.random.default_rng(5), Clock(), 0
    for _ in range(150):
        rows = rng.integers(-9, 10, (2, 2))[:, rng.integers(0, 2, WIDTH)] * rng.integers(-3, 4, WIDTH)
        rooms = rng.integers(-25, 15, 2)
        if found := lattice.lattice_branches(rows, rooms):
            sums, branches = found
            in_branches = sum((sums @ SUBSETS <= each[:, None]).all(axis=0) for each in branches)
            assert (in_branches == (rows @ SUBSETS <= rooms[:, None]).all(axis=0)).all()
            branched += len(branches) > 1
        matrix, room = np.vstack([rng.integers(-20, 21, WIDTH), rows]), np.append(50, rooms)
        search = schedule.EffortSchedule(matrix, room, 1, 1, clock, clock.check)
        assert_ever_better_to_the_best(list(search.improvements()), matrix, room, 1)
    assert branched > 50


def test_closing_dominated_columns_keeps_a_best_subset():
    rng, closed = np.random.default_rng(4), 0
    for _ in range(300):
        matrix, room = drawn_rows(rng, int(rng.integers(2, 4)))
        if problem := presolve.SubsetProblem.of(matrix, room, 1).fixed():
            smaller = problem.without_dominated()
            closed += len(problem.columns) - len(smaller.columns)
            best = []
            for each in (problem, smaller):
                excess = each.matrix @ SUBSETS[: len(each.columns)] - each.room[:, None]
                best.append(excess[0, (excess <= 0).all(axis=0)].min(initial=1))
            assert best[0] == best[1]
    assert closed > 100


def test_a_refutation_covers_only_what_it_implies():
    known, matrix = Refutations(), np.array([[-2, -4], [3, 6]])
    known.add(matrix, np.array([-4, 5]))
    assert known.cover(np.array([[1, 2], [0, 1], [-5, -10]]), np.array([1, 0, -6]))
    assert not known.cover(matrix, np.array([-2, 5])) and not known.cover(matrix, np.array([-4, 6]))
    assert not known.cover(matrix[:1], np.array([-4]))


@pytest.mark.parametrize("kind", [*KINDS, "strong-valued", "mstr"])
def test_whole_problems_against_brute_force(kind, at_once, no_head_start):
    plain = generate(kind, items=7).instance() if kind in KNAPSACKS else draw(kind, 7, 3)
    for instance in (plain, *([with_terms(kind, 6, 1)] if kind in KINDS[:4] else [])):
        for problem, options in goals(instance, 0, ("aw",)):
            solution = solve(instance, problem, method="knapsack", **options)
            assert solution.rank == brute.best_rank(instance, problem, **options)


def best_profit_and_least_weight(profits, weights, capacity):
    best = np.zeros(capacity + 1, dtype=np.int64)
    for profit, weight in zip(profits, weights, strict=True):
        if weight <= capacity:
            best[weight:] = np.maximum(best[weight:], best[: capacity + 1 - weight] + profit)
    return int(best[-1]), int(best.argmax())


@pytest.mark.parametrize("name", KNAPSACKS)
def test_the_classes_against_a_plain_dynamic_program(name):
    for seed, problem in enumerate(("d", "rho", "nash")):
        instance = generate(name, items=120, seed=seed).instance()
        u2, prices, costs = (
            [*map(int, column[:-1])] for column in (instance.u2, instance.prices, instance.costs)
        )
        gains = [price - value for price, value in zip(prices, u2, strict=True)]
        profit, weight = best_profit_and_least_weight(gains, costs, int(instance.budget))
        solution = solve(instance, problem, method="knapsack")
        assert solution.ties_broken
        assert (solution.plan.welfare, solution.plan.cost) == ((instance.u1[-1], sum(u2) + profit), weight)


@pytest.mark.parametrize("variable", ["AWNS_PISINGER_FILE", "AWNS_JOOKEN_FILE"])
def test_published_optima(variable):
    if not (file := os.environ.get(variable)):
        pytest.skip(f"{variable} is not set")
    for instance, least_d in published_knapsacks(file):
        if instance.budget < 10**8:
            assert solve(instance, "d").value == least_d
        else:
            solution = solve(instance, "d", time_limit=0.5)
            assert solution.bound <= least_d <= solution.value


@pytest.mark.parametrize("seed", range(6))
def test_groups_of_nearly_equal_items_against_a_plain_dynamic_program(seed):
    """As in Jooken's knapsacks, each group is half as heavy as the one before, and the last is tiny."""
    rng, capacity = np.random.default_rng(seed), 40_000
    sizes = np.repeat([*(capacity >> np.arange(1, 2 + seed)) + 40 * (seed % 2), 0], 30)
    profits, weights = sizes + rng.integers(1, 60, (2, len(sizes)))
    profit, weight = best_profit_and_least_weight(profits, weights, capacity)
    zeros, large = [0] * len(sizes), int(profits.sum()) + 1
    instance = Instance(
        [*zeros, large], [*zeros, large - 1], prices=[*profits, 0], costs=[*weights, "inf"], budget=capacity
    )
    assert solve(instance, "d", method="knapsack").rank == (large - profit, large + profit, weight)
