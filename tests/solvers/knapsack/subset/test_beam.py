"""The beam search and its tables, against all subsets."""

from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from awns_opt import read_instance, solve
from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.knapsack import backend, branch_and_bound
from awns_opt.solvers.knapsack.subset import (
    beam,
    beam_pass,
    free_columns,
    refutations,
    remainders,
    subset_sums,
    trail,
)
from awns_opt.solvers.knapsack.subset.window import Window
from awns_opt.study import generate
from tests.support import brute
from tests.support.cases import DATA, KINDS, draw, goals, stretched, with_terms

WIDTH = 10
SUBSETS = np.array(list(product((0, 1), repeat=WIDTH))).T


@pytest.fixture
def narrow_beams(monkeypatch):
    """States are dropped from the start, and any two columns can be free."""
    efforts = [(1, 1, 0), (2, 6, 3), (8, 50, 6), (1 << 17, 1000, 6)]
    monkeypatch.setattr(beam, "EFFORTS", [beam_pass.Effort(*effort) for effort in efforts])
    monkeypatch.setattr(beam, "_FIRST_RETREAT", 1)
    monkeypatch.setattr(beam, "_WIDENING", 30)
    monkeypatch.setattr(trail, "BITS", 4)
    monkeypatch.setattr(free_columns, "FEWEST_FREE", 2)


def drawn_rows(rng):
    """Two opposite rows among four, where some columns point one way. Row 0 less a row is the penalty."""
    steps = rng.integers(-9, 10, WIDTH) * rng.choice([1, 1, 7, 100])
    is_free = rng.random(WIDTH) < rng.choice([0, 0.5, 1])
    steps = np.where(is_free, steps * rng.choice([1, 4]), steps + rng.integers(0, 3, WIDTH))
    penalties = rng.integers(0, rng.choice([3, 500]), WIDTH) * ~is_free
    tilt = int(rng.integers(-1, 2))
    counts = rng.integers(-1, 2, WIDTH) * ~is_free + steps * int(rng.integers(0, 2))
    matrix = np.array([penalties + tilt * steps, 2 * steps, -3 * steps, counts])
    room = matrix @ rng.integers(0, 2, WIDTH) + rng.integers(-2, rng.choice([3, 90]), 4)
    # The objective and the window bound the penalty.
    allowance = room[0] + {-1: room[1] // 2, 0: 0, 1: room[2] // 3}[tilt]
    return matrix, room, penalties, allowance


@pytest.mark.parametrize("width", [2, 1 << 17])
def test_the_beam_search_alone(width, narrow_beams):
    rng, proved, gave_up = np.random.default_rng(0), 0, 0
    for _ in range(400):
        matrix, room, penalties, allowance = drawn_rows(rng)
        objectives, rate = 1, Fraction(1)
        if rng.random() < 0.4:
            # The window itself is the objective, maybe with one more row.
            order = [1, 2, 3, 0]
            matrix, room, objectives, rate = matrix[order], room[order], int(rng.integers(2, 4)), Fraction(0)
        twins = np.flatnonzero(rng.random(WIDTH // 2) < rng.choice([0, 0.5])) * 2
        if allowance < 0 or not (window := Window.narrowest(matrix, room)):
            continue
        search = beam.BeamSearch(
            np.vstack([matrix, penalties]),
            np.append(room, allowance),
            twins,
            window,
            objectives=objectives,
            rate=rate,
            check=Clock().check,
            width=width,
        )
        chosen = list(search.improvements())
        assert not any({twin, twin + 1} <= set(subset) for subset in chosen for twin in twins)
        found = [matrix[:, subset].sum(axis=1) - room for subset in chosen]
        assert all((each <= 0).all() for each in found)
        excess = matrix @ SUBSETS[:, ~(SUBSETS[twins] & SUBSETS[twins + 1]).any(axis=0)] - room[:, None]
        fitting = excess[:objectives, (excess <= 0).all(axis=0)].max(axis=0)
        gave_up += search.gave_up
        if not search.gave_up:
            assert [each[:objectives].max() for each in found[-1:]] == sorted(fitting)[:1]
            proved += bool(found)
    assert proved > 50
    assert gave_up > 20 if width == 2 else gave_up == 0


@pytest.mark.filterwarnings("error")
def test_a_pass_in_which_the_columns_that_a_row_needs_are_too_dear():
    columns = np.array([[[1, 2], [-300, 900], [5, 0]]])
    free = free_columns.FreeColumns.among(columns, 4)
    one_pass = beam_pass.BeamPass(columns, np.array([-278, 4]), (0, 3), 0, free, beam.EFFORTS[0])
    assert one_pass.run(Clock().check).size == 0


def test_subset_sums():
    rng = np.random.default_rng(1)
    for _ in range(100):
        numbers = rng.integers(-40, 41, WIDTH) * (rng.random(WIDTH) < rng.random())
        table, sums = subset_sums.SubsetSums(numbers), np.unique(numbers @ SUBSETS)
        targets = np.arange(sums[0] - 3, sums[-1] + 4)
        below, above = table.neighbours(targets)
        assert below.tolist() == [sums[sums <= target].max(initial=sums[0]) for target in targets]
        assert above.tolist() == [sums[sums >= target].min(initial=sums[-1]) for target in targets]
        total, modulus = int(rng.choice(sums)), int(rng.integers(1, 200))
        assert numbers[table.subset(total)].sum() == total
        assert np.flatnonzero(table.remainders(modulus)).tolist() == sorted(set(sums % modulus))


def test_remainders_are_exact_for_their_modulus():
    rng = np.random.default_rng(2)
    for _ in range(100):
        steps, costs, modulus = (
            rng.integers(-50, 51, WIDTH),
            rng.integers(0, 30, WIDTH),
            int(rng.integers(1, 90)),
        )
        options = (np.array([0 * each, each]) for each in (steps, costs))
        table = remainders.Remainders(*options, 300, np.arange(modulus) == 0)
        for distance in rng.integers(-99, 99, 5):
            least = (costs @ SUBSETS)[(distance - steps @ SUBSETS) % modulus == 0].min(initial=301)
            assert min(table.least_costs(np.array([distance]), 0)[0], 301) == least


def test_rounding_refutes_only_what_no_subset_fits():
    rng, refuted = np.random.default_rng(0), 0
    for _ in range(400):
        matrix = np.outer(
            [1, -1, *rng.integers(-2, 3, 1)] * rng.integers(1, 4, 3), rng.integers(-9, 10, WIDTH)
        )
        room = rng.integers(-8, 14, 3)
        if refutations.rounding_refutes(matrix, room):
            assert not (matrix @ SUBSETS <= room[:, None]).all(axis=0).any()
            refuted += 1
    assert refuted > 20


@pytest.mark.parametrize("kind", KINDS)
def test_whole_problems_against_brute_force(kind, narrow_beams, monkeypatch, no_head_start):
    monkeypatch.setattr(backend, "FIRST_EFFORT", 1)
    monkeypatch.setattr(backend, "FEW_MOVES", 0)
    monkeypatch.setattr(branch_and_bound, "EFFORTS", (1,))
    seed = KINDS.index(kind)
    instance = [draw, with_terms, stretched][seed % 3](kind, 6, seed)
    # Where no sale brings revenue, being level is an equation.
    instance = instance.replace(prices=[0] * 6)
    for problem, options in list(goals(instance, seed))[seed % 3 :: 3]:
        solution = solve(instance, problem, method="knapsack", **options)
        assert solution.rank == brute.best_rank(instance, problem, **options)


@pytest.mark.parametrize("seed", range(12))
def test_estates_against_enumeration(seed, monkeypatch):
    monkeypatch.setattr(backend, "FIRST_EFFORT", 16)
    monkeypatch.setattr(backend, "FEW_MOVES", 0)
    monkeypatch.setattr(branch_and_bound, "EFFORTS", (16,))
    plans, items = [("aw", 20), ("cut", 17), ("any", 13)][seed % 3]
    instance = generate("estate", items=items, seed=seed).instance()
    for problem, cap in [("d", {}), ("rho", {}), ("nash", {}), ("maximin", {}), ("d-c", {"max_d": 1000})]:
        ranks = {
            solve(instance, problem, plans=plans, method=each, **cap).rank
            for each in ("knapsack", "enumerate")
        }
        assert len(ranks) == 1


@pytest.mark.parametrize(
    ("name", "problem", "options", "rank"),
    [
        ("nash_cut", "nash", {"plans": "cut"}, (0, 6)),
        ("d-c_any", "d-c", {"plans": "any", "max_d": 100}, (0, 0, 10829000)),
        ("d_aw", "d", {}, (0, 10721700, 11)),
    ],
)
def test_estates_that_take_a_plain_search_many_seconds(name, problem, options, rank):
    instance = read_instance(DATA / "slow_estates" / f"{name}.json")
    solution = solve(instance, problem, method="knapsack", **options)
    assert (solution.ties_broken, solution.rank[-len(rank) :]) == (True, rank)
