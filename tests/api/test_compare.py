import csv
import json
from fractions import Fraction

import pytest

from awns_opt import InputError, Instance, compare, evaluate, solve
from awns_opt.solvers import fptas
from tests.support import brute
from tests.support.cases import EXAMPLES, draw, known, with_terms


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


@pytest.mark.parametrize("problem", ["nash", "maximin"])
def test_nash_and_maximin_are_compared_over_all_three_families(problem):
    instances = {str(seed): draw("no-revenue", 7, seed) for seed in range(6)}
    comparison = compare(instances, 20, problem=problem)
    for row in comparison.rows:
        assert (row.problem, row.certified, row.violation, row.finding) == (problem, True, False, False)
        assert row.optimum == brute.best_rank(instances[row.instance], problem, plans=row.plans)[0]
        assert row.ratio == row.fptas_value / row.optimum <= 1
    assert [line.plans for line in comparison.summary] == ["cut", "aw", "any"]
    assert comparison.summary[2].worst_ratio == min(row.ratio for row in comparison.rows[2::3]) < 1


def test_with_entitlements_nash_is_compared_by_its_mean():
    instance = with_terms("house", 5, 0, ["money_rates"]).replace(entitlements=(501, 499))
    (row,) = compare(instance, problem="nash", plans="any").rows
    first, second = solve(instance, "nash", plans="any").plan.welfare
    assert float(row.optimum) == pytest.approx(float(first) ** 0.501 * float(second) ** 0.499)
    assert float(row.ratio) == pytest.approx(float(row.fptas_value / row.optimum))


def test_ones_own_method_is_judged_by_the_problem():
    def sell_nothing(instance):
        return []

    instance = known("example-1")
    (row,) = compare(instance, method=sell_nothing, problem="maximin", plans="aw").rows
    assert row.fptas_value == min(evaluate(instance).welfare)
    assert row.ratio == row.fptas_value / brute.best_rank(instance, "maximin")[0]
    assert not row.violation


@pytest.mark.parametrize("problem", ["nash", "maximin"])
def test_a_broken_additive_guarantee_is_a_violation(problem, monkeypatch):
    instance = Instance([5] * 6, [4] * 6, prices=[4] * 6, costs=[1] * 6, budget=2)
    assert compare(instance, problem=problem, plans="aw").violations == 0
    monkeypatch.setattr(fptas, "approximate", lambda *_, **__: None)
    assert compare(instance, problem=problem, plans="aw").violations == 1


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"problem": "d"}, "unknown problem to compare 'd'"),
        ({"problem": "nash", "method": "fptas-paper"}, "approximates only rho, not nash"),
        ({"plans": ["cut", "all"]}, "unknown family of plans 'all'"),
        ({"plans": []}, "at least one family"),
    ],
)
def test_what_cannot_be_compared(options, cause):
    with pytest.raises(InputError, match=cause):
        compare(known("example-1"), **options)


def test_the_command_takes_a_problem_and_families(awns, tmp_path):
    options = "--problem", "nash", "--plans", "any", "--plans", "aw", "--plot", tmp_path / "ratio.png"
    code, out, _ = awns("compare", EXAMPLES / "estate.csv", *options, "--json")
    rows = json.loads(out)["rows"]
    assert (code, [(row["problem"], row["plans"]) for row in rows]) == (0, [("nash", "any"), ("nash", "aw")])
    assert (tmp_path / "ratio.png").read_bytes().startswith(b"\x89PNG")
