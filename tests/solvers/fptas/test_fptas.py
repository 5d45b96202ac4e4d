import csv
import json
import random
import subprocess
import sys
from fractions import Fraction

import pytest

from awns_opt import Instance, compare, evaluate, solve, write_instance
from awns_opt.api.translation import integer_problem_of
from awns_opt.core.instance import goods_of
from awns_opt.core.problems import Goal
from awns_opt.solvers import fptas
from awns_opt.solvers.fptas import guesses, scheme, table
from tests.support import brute
from tests.support.assertions import assert_guarantee
from tests.support.cases import EXAMPLES, KINDS, KNOWN, ROOT, draw, known

EPSILONS = [Fraction(1, 100), Fraction(1, 10), Fraction(1, 2), Fraction(1)]


@pytest.mark.parametrize("pruned", [False, True])
@pytest.mark.parametrize("plans", ["cut", "aw"])
@pytest.mark.parametrize("kind", KINDS)
def test_the_guarantee_against_brute_force(kind, plans, pruned, monkeypatch):
    monkeypatch.setattr(scheme, "WHOLE_TABLE_ITEMS", 0 if pruned else 15)
    for seed in range(6):
        instance = draw(kind, 7 - seed % 3, seed)
        rank = brute.best_rank(instance, "rho", plans=plans)
        for epsilon in EPSILONS:
            assert_guarantee(instance, plans, epsilon, rank and rank[0])


@pytest.mark.parametrize("case", KNOWN, ids=lambda case: case["name"])
def test_the_guarantee_on_known_optima(case):
    for entry in case["optima"]:
        if entry["problem"] == "rho" and entry["plans"] != "any" and not entry["envy_free"]:
            optimum = entry["rank"] and Fraction(entry["rank"][0])
            assert_guarantee(Instance(**case["instance"]), entry["plans"], Fraction(1, 10), optimum)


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


@pytest.mark.parametrize("plans", ["cut", "aw"])
@pytest.mark.parametrize(
    ("kind", "items"), [("points", 200), ("house", 200), ("house", 24), ("heavy", 40), ("no-revenue", 20)]
)
def test_the_guarantee_on_long_lines(kind, items, plans):
    instance = draw(kind, items, 0)
    optimum = solve(instance, plans=plans, tie_break=False).value
    for epsilon in EPSILONS[:2]:
        assert_guarantee(instance, plans, epsilon, optimum)


@pytest.mark.parametrize("kind", KINDS)
def test_some_possible_guess_covers_every_plan(kind):
    instance = draw(kind, 6, 9)
    line, unit = integer_problem_of(instance, Goal("rho")).line, goods_of(instance).unit
    possible = [guess for guess in guesses.guesses(line) if guess.is_possible(line)]
    for each in brute.feasible(instance, "cut"):
        assert any(
            guess.least_rho <= each.rho
            and all(
                low <= w / unit <= high
                for low, w, high in zip(guess.lows, each.welfare, guess.highs, strict=True)
            )
            for guess in possible
        )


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
    monkeypatch.setattr(scheme, "WHOLE_TABLE_ITEMS", 0)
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


def test_compare_reports_both_families():
    instance = known("partition-no")
    comparison = compare({"knife edge": instance}, [0.1, 1])
    cut, _, aw, _ = comparison.rows
    assert (cut.plans, cut.optimum, cut.certified, cut.aw_derived) == (
        "cut",
        Fraction(1011, 1010),
        True,
        False,
    )
    assert (
        cut.replayed_rho
        == evaluate(instance, solve(instance, method="fptas", plans="cut").plan.sold).rho
        > 100
    )
    assert (aw.optimum, aw.ratio, aw.aw_derived) == (Fraction(2011, 20), 1, True)
    assert [(line.runs, line.violations) for line in comparison.summary] == [(1, 0)] * 4


def test_the_compare_command(awns, tmp_path):
    files = EXAMPLES / "estate.csv", EXAMPLES / "partition.json"
    outputs = "--csv", tmp_path / "rows.csv", "--plot", tmp_path / "ratio.png"
    code, out, _ = awns("compare", *files, "--epsilon", "0.1,0.5", "--epsilon", "1", "--json", *outputs)
    assert (code, len(json.loads(out)["rows"]), json.loads(out)["violations"]) == (0, 12, 0)
    assert {row["violation"] for row in csv.DictReader((tmp_path / "rows.csv").read_text().splitlines())} == {
        "false"
    }
    assert (tmp_path / "ratio.png").read_bytes().startswith(b"\x89PNG")


def test_a_violated_guarantee_is_exit_1(awns, monkeypatch):
    def sell_nothing_and_boast(search_states, epsilon, statistics, prune):
        line = search_states[0].problem.line
        search_states[0].offer(line.derive(line.for_sale & False))
        search_states[0].tighten(search_states[0].problem.value(search_states[0].best))

    monkeypatch.setattr(fptas, "approximate", sell_nothing_and_boast)
    code, out, _ = awns("compare", EXAMPLES / "estate.csv")
    assert (code, out.count("VIOLATION")) == (1, 2)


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
