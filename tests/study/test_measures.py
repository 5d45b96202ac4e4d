"""What a study says of each problem: its own measure, EF1, and the scheme beside the optimum."""

import statistics
from collections import defaultdict

import pytest

from awns_opt import InputError
from awns_opt.study import run_study, study_rows
from awns_opt.views.figures import study as figures
from awns_opt.views.study_text import study_text
from tests.support import brute

SMALL = {"count": 4, "items": "3-5", "budgets": "0,300", "modes": "avg/min", "jobs": 1}


def mean_over_instances(rows, value):
    by_instance = defaultdict(list)
    for row in rows:
        by_instance[row["instance"]].append(value(row))
    return statistics.mean(map(statistics.mean, by_instance.values()))


@pytest.mark.parametrize("terms", [{}, {"entitlements": "2:1", "money_rates": "1:2"}])
def test_rows_and_curves_against_brute_force(terms, tmp_path):
    study = run_study(
        out=tmp_path, problems="rho,nash,maximin,rho-c", max_rho=1.3, all_pairs=True, **SMALL, **terms
    )
    rows, ef1s = [row for row in study if row["status"] == "optimal"], set()
    for row in rows:
        instance = study.instance(row)
        figures = [row[name] for name in ("welfare1", "welfare2", "envy1", "envy2", "cost")]
        plan = next(
            each
            for each in brute.feasible(instance)
            if pytest.approx(figures) == [*each.welfare, *each.envy, each.cost]
        )
        assert row["ef1"] == brute.ef1(instance, plan)
        ef1s.add((row["envy_free"], row["ef1"]))
        row["maximin"] = float(min(plan.standing))
        if row["problem"] != "rho-c":
            partitions = brute.feasible(instance, "any")
            best = min(partitions, key=lambda each, row=row: brute.key(row["problem"], each))
            nash = float(best.nash) ** (1 / 3) if terms else best.nash
            value = {"rho": best.rho, "nash": nash, "maximin": min(best.standing)}[row["problem"]]
            assert row["value_over_any"] == pytest.approx(float(value))
            assert row["dominated_by_any"] == any(brute.dominates(each, plan) for each in partitions)
    assert ef1s >= {(True, True), (False, True)}
    for problem, measure in (("nash", "nash"), ("maximin", "maximin"), ("rho-c", "cost"), ("rho", "nash")):
        own = [row for row in rows if (row["problem"], row["budget"]) == (problem, 300)]
        point = study.summary["curves"][problem]["auto"]["avg/min"]["300"][measure]
        assert point["mean"] == pytest.approx(mean_over_instances(own, lambda row, name=measure: row[name]))


def test_a_plan_that_is_not_ef1_is_marked(tmp_path):
    (path := tmp_path / "three.instance").write_text("2 3\n\n1 2 2\n1 2 2\n\n1 1 1\n")
    [row] = study_rows(path, problems="nash", items=3, budgets="0", modes="avg/min", jobs=1)
    assert (row["welfare1"], row["welfare2"], row["envy_free"], row["ef1"]) == (1, 4, False, False)


def test_the_best_rho_over_all_partitions_may_be_dominated(tmp_path):
    """So a list of the undominated partitions could not give `value_over_any`."""
    (path := tmp_path / "crossed.instance").write_text("2 2\n\n9 1\n1 3\n\n1 1\n")
    rows = study_rows(path, problems="rho,nash", items=2, budgets="0", modes="avg/min", jobs=1)
    with pytest.warns(match="totals differ"):
        row = next(rows)
    assert (row["rho"], row["dominated_by_any"], row["value_over_any"]) == (3, False, 1)


@pytest.mark.parametrize("plans", ["aw", "any"])
def test_the_scheme_beside_each_optimum(plans, tmp_path):
    options = SMALL | {"count": 10, "items": "5-8", "epsilon": 3, "plans": plans}
    study = run_study(out=tmp_path, problems="nash,maximin,d", methods="auto,fptas", **options)
    rows = {(row["problem"], row["method"], row["instance"], row["budget"]): row for row in study}
    assert ("d", "fptas") not in {key[:2] for key in rows}
    for problem, value in (
        ("nash", lambda row: row["nash"]),
        ("maximin", lambda row: min(row["welfare1"], row["welfare2"])),
    ):
        ratios = [
            value(rows[problem, "auto", *key[2:]]) / value(row)
            for key, row in rows.items()
            if key[:2] == (problem, "fptas") and row["rho"]
        ]
        assert study.summary[f"fptas_{problem}"]["all"]["all"]["ratio"]["max"] == pytest.approx(max(ratios))
        assert min(ratios) >= 1 and (plans == "aw" or max(ratios) <= 4)
        assert f"For {problem}: worst ratio {max(ratios):.6f}" in study_text(study.summary)


@pytest.mark.parametrize(
    ("problems", "methods", "cause"),
    [
        ("d", "auto,fptas", "only rho, nash and maximin, not d"),
        ("nash,d", "fptas", "not d"),
        ("nash", "fptas,fptas-paper", "only rho, not nash"),
    ],
)
def test_a_problem_or_a_scheme_that_would_have_no_rows(problems, methods, cause):
    with pytest.raises(InputError, match=cause):
        study_rows(problems=problems, methods=methods, **SMALL)


def test_each_problem_draws_its_own_measure(tmp_path, monkeypatch):
    drawn = {}

    def keep(figure, path):
        drawn[path.name] = [
            (axes.get_title(), " ".join(axes.get_ylabel().split()), [*axes.lines[0].get_ydata()])
            for axes in figure.axes
        ]

    monkeypatch.setattr(figures, "save", keep)
    summary = run_study(out=tmp_path, problems="nash,d-c", max_d=100, **SMALL).summary
    assert [*figures.draw_study(summary, [], tmp_path)] == [
        f"mean_{measure}.png" for measure in ("rho", "d", "nash", "cost")
    ]
    means = [point["nash"]["mean"] for point in summary["curves"]["nash"]["auto"]["avg/min"].values()]
    assert drawn["mean_nash.png"][0] == (
        "Most Nash welfare (nash)\nexact",
        "mean Nash welfare (product of the welfares)",
        means,
    )
    assert drawn["mean_cost.png"][1][1] == "mean cost of the sales"


@pytest.mark.parametrize("items", [4, 19])
def test_nash_refuses_entitlements_of_many_digits_at_every_size(items):
    with pytest.warns(match="failed: nash raises the welfares"):
        assert not [
            *study_rows(problems="nash", entitlements=(333, 668), **SMALL | {"items": items, "count": 1})
        ]
