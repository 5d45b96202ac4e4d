import json
import random
import subprocess
import sys
from fractions import Fraction

import pytest

from awns_opt import Instance, compare, solve, write_instance
from awns_opt.solvers.fptas import scheme, table
from tests.support import brute
from tests.support.assertions import assert_guarantee
from tests.support.cases import ROOT, draw, known

EPSILONS = [Fraction(1, 100), Fraction(1, 10), Fraction(1, 2), Fraction(1)]


@pytest.mark.parametrize("plans", ["cut", "aw"])
def test_rho_in_the_thousands(plans):
    instance = Instance(
        [2 * 10**7, 900, 700, 50],
        [2 * 10**7, 300, 800, 990],
        prices=[0, 850, 999, 20],
        costs=["inf", 2, 3, 1],
        budget=4,
    )
    optimum = brute.best_rank(instance, "rho", plans=plans)[0]
    assert optimum > 4000
    for epsilon in EPSILONS:
        assert_guarantee(instance, plans, epsilon, optimum)


def test_rounding_costs_something():
    ratios = [row.ratio for row in compare([draw("no-revenue", 13, seed) for seed in range(8)], 1).rows]
    assert 1 < max(ratios) <= 2


def test_the_table_does_not_grow_with_the_values():
    def table_size(scale):
        rng = random.Random(scale)
        base = draw("points", 14, 0)
        noisy = [
            [int(value) * scale + rng.randrange(scale) for value in column] for column in (base.u1, base.u2)
        ]
        instance = Instance(*noisy, prices=[0] * 14)
        return solve(instance, method="fptas", plans="cut", epsilon=1).approximation.table_size

    small, large = table_size(64), table_size(64 * 2**13)
    assert 0.8 < large / small < 1.25
    assert large < 2**14


def test_among_its_best_plans_it_takes_one_that_none_beats_for_both():
    instance = known("example-1").with_budget(None)
    solution = solve(instance, method="fptas", plans="cut")
    assert solution.rank == brute.best_rank(instance, "rho", plans="cut")


def test_the_knife_edge_takes_more_rounds():
    solution = assert_guarantee(known("partition-no"), "aw", Fraction(1, 10), Fraction(2011, 20))
    assert solution.approximation.rounds > 1


def test_the_memory_cap_leaves_a_true_bound(monkeypatch):
    monkeypatch.setattr(table, "MOST_CELLS", 0)
    monkeypatch.setitem(scheme.WHOLE_TABLE_ITEMS, "aw", 0)
    capped = solve(draw("no-revenue", 12, 0), method="fptas", epsilon="1e-6")
    assert (capped.status, capped.stopped_by, capped.bound) == ("feasible", "memory limit", 1)


def test_it_calls_no_exact_method():
    script = """
import sys
from awns_opt import solve
from awns_opt.solvers import enumeration
from tests.support.cases import draw
enumeration.picks.every_plan = None
print([solve(draw("house", items, 0), method="fptas").status.value for items in (12, 60)])
print({"ortools", "pulp", "highspy"} & set(sys.modules))
"""
    out = subprocess.run(
        [sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True
    ).stdout
    assert out == "['approximate', 'approximate']\nset()\n"


def test_a_large_rho_takes_one_round():
    instance = Instance([10**6, 1, 2], [10**6, 2, 1], prices=[0, 1, 1], costs=["inf", 1, 1], budget=1)
    optimum = brute.best_rank(instance, "rho")[0]
    assert assert_guarantee(instance, "aw", Fraction(1, 10), optimum).approximation.rounds == 1


@pytest.mark.parametrize("seed", range(4))
def test_only_a_knife_edge_takes_more_rounds(seed):
    for kind in ("house", "heavy", "wild"):
        assert solve(draw(kind, 9, seed), method="fptas").approximation.rounds == 1


@pytest.mark.parametrize("wish", [0, 10**7 - 50])
def test_a_long_infeasible_line_is_settled_without_a_table(wish):
    rng = random.Random(0)
    rest = [rng.randrange(10**5) for _ in range(18)]
    instance = Instance(
        [wish, *[0] * 18], [10**7, *rest], prices=[0] * 19, costs=["inf", *[1] * 18], budget=9
    )
    solution = solve(instance, method="fptas")
    assert solve(instance).status == solution.status == "infeasible"
    assert (solution.approximation.rounds, solution.approximation.table_size) == (1, 0)


def test_without_pruning_the_table_does_the_work(monkeypatch, awns, tmp_path):
    instance = draw("house", 18, 0)
    assert solve(instance, method="fptas").approximation.table_size < 100
    monkeypatch.setattr(scheme, "start_greedily", None)
    monkeypatch.setattr(scheme, "Pruner", None)
    whole = solve(instance, method="fptas", prune=False)
    assert whole.approximation.table_size > 1000
    assert whole.bound <= solve(instance).value <= whole.value <= Fraction(11, 10) * whole.bound

    write_instance(instance, file := tmp_path / "house.json")
    solved = json.loads(awns("solve", file, "--method", "fptas", "--no-prune", "--json")[1])
    compared = json.loads(awns("compare", file, "--no-prune", "--json")[1])
    assert solved["table_size"] == compared["rows"][1]["table_size"] == whole.approximation.table_size
    assert awns("solve", file, "--no-prune")[::2] == (
        2,
        "error: prune=False (--no-prune) belongs to the method fptas, not to auto\n",
    )
