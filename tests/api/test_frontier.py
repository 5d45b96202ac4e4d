import csv
import json
import math

import pytest

from awns_opt import InputError, frontier, solve, verify
from awns_opt.api.budgets import cheapest_dominating, solve_budgets
from awns_opt.core.problems import Goal
from awns_opt.solvers import enumeration
from tests.support import brute
from tests.support.cases import EXAMPLES, KINDS, draw, estate, known
from tests.support.plans import naive_frontier


@pytest.mark.parametrize("kind", KINDS)
def test_against_brute_force(kind, method, monkeypatch):
    monkeypatch.setattr(enumeration.chunks, "CHUNK_CELLS", 128)
    variants = [{}, {"plans": "cut"}, {"envy_free": True}] if method in ("enumerate", "knapsack") else [{}]
    instance = draw(kind, 5 if method == "milp" else 7, 5)
    for problem in ("d", "rho", "nash", "maximin"):
        for options in variants:
            points = frontier(instance, problem, method=method, **options)
            assert [(point.plan.cost, point.rank) for point in points] == naive_frontier(
                instance, problem, **options
            )
            assert points.complete
            assert all(point.status == "optimal" for point in points)


def test_each_point_is_the_solution_for_its_own_cost():
    instance = draw("house", 40, 0).with_budget(300)
    points = frontier(instance, "d", method="knapsack")
    assert len(points) > 2
    assert points[-1].value == solve(instance, "d").value
    assert all(verify(instance.with_budget(None), point) for point in points)


@pytest.mark.parametrize("options", [{"problem": "d-c"}, {"method": "fptas"}])
def test_refusals(options):
    with pytest.raises(InputError, match="a frontier is"):
        frontier(estate(), **options)


def test_the_command(awns, tmp_path):
    file = EXAMPLES / "estate.csv"
    code, out, _ = awns("frontier", file, "--problem", "d", "--plot", tmp_path / "steps.svg")
    assert (code, [line.split()[:2] for line in out.splitlines()]) == (
        0,
        [["Cost", "d"], ["0", "6"], ["1", "0"]],
    )
    assert "least difference d" in (tmp_path / "steps.svg").read_text()
    rows = csv.DictReader(awns("frontier", file, "--csv", "-")[1].splitlines())
    assert [(row["cost"], row["rho"], row["sold"]) for row in rows] == [
        ("0", "1.12", ""),
        ("1", "1", "watch"),
    ]
    assert [point["value"] for point in json.loads(awns("frontier", file, "--json")[1])["points"]] == [
        "28/25",
        "1",
    ]


def test_no_plan_is_an_empty_frontier():
    assert frontier(known("all-zero")) == []


@pytest.mark.parametrize("method", ["auto", "knapsack", "fptas"])
@pytest.mark.parametrize("kind", KINDS)
def test_many_budgets_at_once(kind, method):
    instance = draw(kind, 6, 2)
    everything = sum(cost for cost in instance.costs if cost != math.inf)
    budgets = [everything * share / 7 for share in (0, 1, 2, 4, 7)]
    for problem in ("rho",) if method == "fptas" else ("d", "rho", "nash"):
        for budget, (status, plan) in zip(
            budgets, solve_budgets(instance, Goal(problem), budgets, method), strict=True
        ):
            rank = brute.best_rank(instance.with_budget(budget), problem)
            if rank is None:
                assert (status, plan) == ("infeasible", None)
            elif method == "fptas":
                assert (status, plan.cost <= budget, 10 * plan.rho <= 11 * rank[0]) == (
                    "approximate",
                    True,
                    True,
                )
            else:
                assert (status, Goal(problem).rank(plan)) == ("optimal", rank)


@pytest.mark.parametrize("plans", ["aw", "any"])
@pytest.mark.parametrize("kind", ["points", "ties", "repeats"])
@pytest.mark.parametrize("one_pass", [True, False])
def test_pareto_domination(kind, plans, one_pass, monkeypatch):
    monkeypatch.setattr("awns_opt.api.budgets._one_pass_is_faster", lambda integer_problem: one_pass)
    monkeypatch.setattr("awns_opt.solvers.dispatch.ENUMERATE_OVER_KNAPSACK", 0.5)
    instance = draw(kind, 5, 3).with_budget(None)
    targets = [each.welfare for each in brute.feasible(instance)]

    def cheapest(target):
        better = (each for each in brute.feasible(instance, plans) if each.welfare != target)
        return min(
            (e.cost for e in better if e.welfare[0] >= target[0] and e.welfare[1] >= target[1]),
            default=math.inf,
        )

    assert cheapest_dominating(instance, plans, targets) == [cheapest(target) for target in targets]
