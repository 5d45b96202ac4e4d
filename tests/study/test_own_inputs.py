"""Studies of `Instance` objects, with a method of one's own, and the way back from a row."""

import shutil
import threading

import pytest

from awns_opt import InputError, InputWarning, Instance, evaluate, solve, write_instance
from awns_opt.study import open_study, run_study, study_rows
from tests.support import brute
from tests.support.cases import DATA, EXAMPLES, draw, estate

SMALL = {"budgets": "0,1000/3,inf", "modes": "avg/avg,max/min", "jobs": 1}


def cheapest(instance):
    cost, item = min(zip(instance.costs, instance.items, strict=True))
    return [item] if cost <= instance.budget else []


def assert_rows_lead_back(study):
    rows = [row for row in study if row["method"] == "auto" and row["problem"] == "rho"]
    assert rows
    for row in rows:
        instance = study.instance(row)
        options = {"plans": row["plans"], "pareto_optimal": study.settings.get("pareto_optimal", False)}
        is_small = len(instance.items) < 8
        rank = brute.best_rank(instance, "rho", **options) if is_small else solve(instance, **options).rank
        assert row["rho"] == (rank and pytest.approx(rank[0]))
        assert float(instance.budget) == pytest.approx(row["budget"])


@pytest.mark.parametrize("terms", [{}, {"entitlements": (3, 2), "money_rates": (1, 2)}])
def test_a_row_of_generated_instances_leads_back(terms, tmp_path):
    run_study(
        out=tmp_path, count=10, cultures="approval,uniform", items="5-6", all_pairs=True, **SMALL, **terms
    )
    assert_rows_lead_back(open_study(tmp_path))


def test_a_row_leads_back_in_the_order_that_was_better(tmp_path):
    tied = draw("house", 6, 0)
    swapped = tied.replace(u1=tied.u2, u2=tied.u1)
    study = run_study([tied, swapped], out=tmp_path, entitlements=(51, 49), **SMALL)
    assert {row["agent1"] for row in study} == {1, 2}
    assert_rows_lead_back(study)


def test_a_row_leads_back_when_the_files_are_gone(tmp_path):
    (tmp_path / "in").mkdir()
    for name in ("estate.csv", "three_heirs.instance"):
        shutil.copy(EXAMPLES / name, tmp_path / "in" / f"-{name}")
    study = run_study(tmp_path / "in", out=tmp_path / "out", items="1-9", **SMALL)
    (tmp_path / "out" / "inputs.zip").unlink()
    with pytest.raises(InputError, match="run the same study again"):
        study.instance(next(study.rows()))
    run_study(tmp_path / "in", out=tmp_path / "out", items="1-9", **SMALL)
    shutil.rmtree(tmp_path / "in")
    assert_rows_lead_back(study)


def test_a_row_of_another_study_is_refused(tmp_path):
    study = run_study(out=tmp_path, count=2, items=5, **SMALL)
    row = next(study.rows())
    other = next(study_rows(count=1, items=5, seed=7, **SMALL))
    for wrong in (other | {"agent1": 1, "agent2": 2}, row | {"budget": 5}, row | {"instance": "x"}, {}, 3):
        with pytest.raises(InputError, match=r"study"):
            study.instance(wrong)


def test_instances_give_the_rows_of_their_files(tmp_path):
    instance = Instance([50, 30, 15, 5], [40, 10, 25, 25])
    (tmp_path / "a.csv").write_text("item,A,B\nw,50,40\nx,30,10\ny,15,25\nz,5,25\n")
    from_file = [row | {"source": "given"} for row in study_rows(tmp_path / "a.csv", **SMALL)]
    assert list(study_rows({"a.csv": instance}, **SMALL)) == from_file
    assert any(row["cost"] for row in from_file)


def test_instances_of_any_size_can_keep_their_own_prices(tmp_path):
    instances = [estate(), draw("no-revenue", 20, 0), Instance([3, 1], [1, 3], prices=[1, 1])]
    study = run_study(iter(instances), out=tmp_path, modes="given/given", budgets=[0, 1, 900], jobs=1)
    assert [study.instance(row) for row in study] == [
        each.with_budget(budget) for each in instances for budget in (0, 1, 900)
    ]
    assert_rows_lead_back(study)
    assert (study.summary["source"], list(study.notes())) == ("given", [])
    with pytest.raises(InputError, match="different settings"):
        run_study(instances[::-1], out=tmp_path, modes="given/given", budgets=[0, 1, 900], jobs=1)


def test_values_that_add_up_to_1_keep_their_proportion_to_given_prices(tmp_path):
    instance = Instance([0.9, 0.1], [0.8, 0.2], prices=[0.8, 0.1], costs=[1, 5])
    write_instance(instance, tmp_path / "a.json")
    for given, scale in ((instance, 1), (tmp_path / "a.json", 1000)):
        (row,) = study_rows(given, budgets=[2], modes="given/given", items=2, jobs=1)
        assert (row["rho"], row["welfare1"]) == (1, pytest.approx(0.5 * scale))


@pytest.mark.parametrize("given", [{}, [estate(), "a.csv"], {"a": "a.csv"}, {"": estate()}], ids=repr)
def test_what_is_no_list_of_instances(given):
    with pytest.raises(InputError, match=r"[Ii]nstance"):
        study_rows(given)


def test_an_own_method_is_replayed_and_set_against_the_optimum(tmp_path):
    study = run_study(
        out=tmp_path, count=4, items=5, problems="rho,nash", methods=["auto", cheapest], **SMALL
    )
    rows = [row for row in study if row["method"] == "cheapest"]
    assert len(rows) == 4 * 2 * 2 * 3
    for row in rows:
        instance = study.instance(row)
        sold = {instance.items.index(item) for item in cheapest(instance)}
        outcome = brute.outcome(instance, brute.procedure(instance, sold))
        assert row["status"] == ("feasible" if min(outcome.welfare) > 0 else "unknown")
        if row["status"] == "feasible":
            assert (row["welfare1"], row["welfare2"]) == pytest.approx(outcome.welfare)
    figures = study.summary["own"]["cheapest"]
    assert figures["rho"]["value"]["mean"] > figures["rho"]["optimum"]["mean"]
    assert figures["nash"]["value"]["mean"] < figures["nash"]["optimum"]["mean"]
    assert 0 < figures["rho"]["exact"]["mean"] < 1


def test_it_runs_in_other_processes_too():
    bar = 2

    def dearest(instance):
        return solve(instance.replace(prices=[price * bar for price in instance.prices])).plan

    options = {"count": 6, "items": 4, "methods": [dearest, lambda instance: []], "budgets": [500]}
    assert list(study_rows(jobs=2, **options)) == list(study_rows(jobs=1, **options))
    lock = threading.Lock()
    with pytest.raises(InputError, match="cannot be sent to other processes"):
        next(study_rows(jobs=2, count=6, methods=lambda instance: lock and []))


def test_a_failure_is_a_note_and_the_study_goes_on(tmp_path):
    def fragile(instance):
        if instance.budget == 0:
            raise ValueError("no, budget")
        return instance.items if instance.budget < 1000 else []

    study = run_study([estate()], out=tmp_path, methods=[fragile, "auto"], **SMALL | {"budgets": "0,1,inf"})
    assert [row["status"] for row in study][:6] == ["unknown", "unknown", "feasible", *["optimal"] * 3]
    assert [note["message"] for note in study.notes() if note["kind"] == "method"] == [
        "fragile has no plan in mode avg/avg with budget 0 and 1 more: it raised ValueError: no, budget",
        "fragile has no plan in mode avg/avg with budget 1 and 1 more: "
        "its plan is not feasible: it is over the budget",
    ]
    assert study.summary["own"]["fragile"]["rho"]["has_plan"]["mean"] == pytest.approx(1 / 3)
    with pytest.warns(InputWarning, match="fragile has no plan"):
        list(study_rows(count=1, methods=fragile, **SMALL))


def test_a_plan_from_outside_the_family_says_so():
    def swapped(instance):
        return evaluate(instance, bundles=evaluate(instance).bundles[::-1])

    options = {"methods": swapped, "modes": "given/given", "budgets": [1], "jobs": 1}
    assert [row["plans"] for row in study_rows(estate(), **options)] == ["any"]
    with pytest.warns(InputWarning, match="does not qualify for d-c: its d is above max_d"):
        assert next(study_rows(estate(), problems="d-c", max_d=1, **options))["status"] == "unknown"


def test_an_edited_method_does_not_resume_its_old_rows(tmp_path):
    def selling(count):
        return lambda instance: instance.items[:count]

    first = run_study(out=tmp_path, count=1, methods=selling(0), **SMALL)
    assert run_study(out=tmp_path, count=1, methods=selling(0), **SMALL) == first
    for edited in (selling(1), lambda instance: []):
        with pytest.raises(InputError, match="own_methods was"):
            run_study(out=tmp_path, count=1, methods=edited, **SMALL)


@pytest.mark.parametrize("version", [1, 2, 3])
def test_rows_of_stored_studies_lead_back(version):
    assert_rows_lead_back(open_study(DATA / f"study_format_{version}"))


@pytest.mark.parametrize(("stated", "rho"), [({}, 1), ({"prices": [0, 0], "costs": ["inf", "inf"]}, 4.5)])
def test_a_mode_sells_nothing_that_was_declared_not_for_sale(stated, rho):
    [row] = study_rows(Instance([9, 1], [8, 2], **stated), modes="avg/avg", budgets=[100], jobs=1)
    assert row["rho"] == rho
