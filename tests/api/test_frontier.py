import csv
import json

import pytest

from awns_opt import InputError, frontier, solve, verify
from awns_opt.solvers import enumeration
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
