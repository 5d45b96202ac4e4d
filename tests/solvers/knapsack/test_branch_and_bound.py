"""The knapsack search over all partitions, against a brute force and the CP-SAT model."""

import random
from itertools import product

import pytest

from awns_opt import Instance, solve
from awns_opt.solvers.knapsack import branch_and_bound, one_cut
from awns_opt.solvers.knapsack.subset import free_columns, state_dp, subset_sums, trail
from tests.support import brute
from tests.support.cases import KINDS, draw, goals
from tests.support.multipliers import any_multipliers

TINY_SEARCHES = [
    (branch_and_bound, "EFFORTS", (1, 2)),
    (branch_and_bound, "LAST_EFFORT", 2),
    (branch_and_bound, "STATES_PER_NODE", 0.5),
]
FREE_TRANSFERS = [(branch_and_bound, "FEWEST_FREE", 1), (free_columns, "FEWEST_FREE", 1)]
FORCED = {
    "branching": [*TINY_SEARCHES, (one_cut, "FEWEST_TWINS_TO_SORT", 1)],
    "free transfers": FREE_TRANSFERS,
    "free transfers without the table": [*FREE_TRANSFERS, *TINY_SEARCHES, (subset_sums, "MOST_BITS", 0)],
    "meet in the middle": [
        (branch_and_bound, "EFFORTS", (4, 16)),
        (state_dp, "FEWEST_TO_THIN", 1),
        (trail, "BITS", 2),
    ],
    "useless relaxation": [
        *FREE_TRANSFERS,
        (one_cut, "relax", any_multipliers),
        (one_cut, "FEWEST_TO_RELAX_AGAIN", 0),
    ],
}


@pytest.mark.parametrize("shortcut", FORCED)
@pytest.mark.parametrize("kind", KINDS)
def test_against_brute_force(kind, shortcut, monkeypatch, no_head_start):
    for change in FORCED[shortcut]:
        monkeypatch.setattr(*change)
    instance = draw(kind, 6, 1)
    for problem, options in goals(instance, 1, ["any"]):
        solution = solve(instance, problem, method="knapsack", **options)
        assert solution.rank == brute.best_rank(instance, problem, **options)


@pytest.mark.parametrize("problem", ["rho", "nash", "maximin"])
@pytest.mark.parametrize(("kind", "items"), [("points", 30), ("house", 30), ("heavy", 20), ("agreed", 18)])
def test_against_the_whole_model(kind, items, problem):
    instance = draw(kind, items, 1)
    ranks = {solve(instance, problem, plans="any", method=method).rank for method in ("knapsack", "cpsat")}
    assert len(ranks) == 1


@pytest.mark.parametrize("largest", [50_000, 16_000_000])
@pytest.mark.parametrize("unit", [1, 25])
def test_sixty_agreed_values_with_an_odd_total(largest, unit):
    rng = random.Random(largest)
    counts = [rng.randint(100, largest // unit) for _ in range(60)]
    counts[0] += 1 - sum(counts) % 2
    values, total = [unit * count for count in counts], unit * sum(counts)
    prices = [value * 4 // 5 for value in values]
    instance = Instance(values, values, prices=prices)

    def rank(problem):
        return solve(instance, problem, plans="any", method="knapsack", time_limit=60).rank

    # No sale leaves a gap of one unit, and any sale loses more than that but can close it.
    low, high = (total - unit) // 2, (total + unit) // 2
    assert rank("maximin") == (low, high, 0)
    assert rank("nash") == (low * high, unit, 0)
    assert rank("rho") == (
        1,
        total - min(value - price for value, price in zip(values, prices, strict=True)),
        1,
    )


def test_round_figures_beside_a_few_exact_balances():
    rng = random.Random(3)
    values = [1000 * rng.randint(1, 400) for _ in range(57)] + [12_345, 6_781, 40_007]
    # The balances leave the gap at one of these, up to a multiple of 2,000.
    gaps = (
        sum(sign * value for sign, value in zip(signs, values[57:], strict=True))
        for signs in product((1, -1), repeat=3)
    )
    least = min((gap + sum(values[:57])) % 2000 for gap in gaps)
    assert solve(Instance(values, values), "d", plans="any", method="knapsack", time_limit=60).rank == (
        least,
        sum(values),
        0,
    )


def test_the_same_plan_whatever_was_solved_before():
    def plans():
        return [solve(draw("agreed", 40, seed), "nash", plans="any").plan for seed in range(3)]

    before = plans()
    solve(draw("house", 90, 0), plans="any")
    assert plans() == before
