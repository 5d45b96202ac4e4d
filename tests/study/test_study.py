import csv
import json
import math
import shutil
import statistics
from collections import Counter

import pytest

from awns_opt import InputError
from awns_opt.formats.parsing import parse
from awns_opt.formats.writing import write_valuations
from awns_opt.study import CULTURES, FAMILIES, generate, open_study, run_study, study_rows
from tests.support import brute
from tests.support.cases import DATA

ORDER_MATTERS = "3 4\n\n400 300 200 100\n400 0 0 600\n1000 0 0 0\n\n1 1 1 1\n"


@pytest.mark.parametrize("culture", CULTURES)
def test_cultures_share_out_1000_points_by_seed(culture):
    for agents, items in ((2, 1), (5, 3), (3, 15)):
        drawn = generate(culture, agents=agents, items=items, seed=1)
        assert [(len(row), sum(row), min(row) >= 0) for row in drawn.values] == [(items, 1000, True)] * agents
    assert (
        drawn
        == generate(culture, agents=3, items=15, seed=1)
        != generate(culture, agents=3, items=15, seed=2)
    )


def test_the_extremes():
    assert len(set(generate("contention", agents=4).values)) == 1
    assert len({row.index(1000) for row in generate("separation", agents=4).values}) == 4


def test_the_families():
    points, house, plain, ties, partition = (generate(name, items=40).instance() for name in FAMILIES)
    assert (sum(points.u1), sum(points.u2), points.budget) == (2000, 2000, sum(points.costs) // 5)
    assert (sum(house.u1), house.u2[-1], house.costs[-1]) == (10**6, 600_000, math.inf)
    assert (sum(plain.u2), max(plain.prices), plain.budget) == (10**8, 0, sum(plain.costs) // 3)
    assert 6 <= sum(ties.u1) == sum(ties.u2) <= 20
    assert sum(partition.u2[:-2]) == 2 * partition.budget


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "in").mkdir()
    for seed, culture in enumerate(("approval", "dirichlet", "contention")):
        write_valuations(
            generate(culture, agents=3, items=5, seed=seed), tmp_path / "in" / f"{culture}.instance"
        )
    return tmp_path / "in"


def test_every_row_against_brute_force_over_both_orders(folder):
    (folder / "contention.instance").write_text(ORDER_MATTERS)
    options = {
        "problems": ["rho", "nash", "maximin"],
        "budgets": "0,150,inf",
        "modes": "avg/avg,max/min",
        "all_pairs": True,
    }
    rows = list(study_rows(folder, jobs=1, **options))
    assert len(rows) == 3 * 3 * 2 * 3 * 3
    assert any(row["agent1"] > row["agent2"] for row in rows)
    for row in rows:
        valuations, problem = parse((folder / row["instance"]).read_bytes(), row["instance"]), row["problem"]
        kept, other = (
            valuations.instance(
                agents=pair, cost=row["cost_mode"], price=row["price_mode"], budget=row["budget"]
            )
            for pair in ((row["agent1"], row["agent2"]), (row["agent2"], row["agent1"]))
        )
        family = brute.feasible(kept) + [
            each._replace(welfare=each.welfare[::-1]) for each in brute.feasible(other)
        ]
        if not family:
            assert (row["status"], row["rho"]) == ("infeasible", None)
            continue
        best = min(family, key=lambda each: brute.key(problem, each))
        assert row["status"] == "optimal"
        assert [row["rho"], row["d"], row["cost"]] == pytest.approx([best.rho, best.d, best.cost])
        welfare = row["welfare1"], row["welfare2"]
        assert any(each.welfare == pytest.approx(welfare) for each in brute.feasible(kept))
        for column, plans in (
            ("dominated_in_family", family),
            ("dominated_by_any", brute.feasible(kept, "any")),
        ):
            gains = ([w - old for w, old in zip(each.welfare, welfare, strict=True)] for each in plans)
            assert row[column] == any(min(gain) > -1e-9 and max(gain) > 1e-9 for gain in gains)
        assert row["value_over_any"] == pytest.approx(brute.best_rank(kept, problem, plans="any")[0])


def test_the_command_writes_rows_summary_and_figures(awns, tmp_path):
    options = (
        "--count",
        "6",
        "--items",
        "4-7",
        "--problem",
        "rho",
        "--problem",
        "nash",
        "--method",
        "auto",
        "--method",
        "fptas",
    )
    code, out, _ = awns("study", "-o", tmp_path, *options, "--jobs", "1")
    assert (code, out.splitlines()[0]) == (0, "# Study of 6 generated instances, not real data")
    rows = list(csv.DictReader((tmp_path / "results.csv").read_text().splitlines()))
    assert Counter((row["problem"], row["method"], row["source"]) for row in rows) == dict.fromkeys(
        [(problem, method, "generated") for problem in ("rho", "nash") for method in ("auto", "fptas")],
        6 * 6 * 11,
    )
    assert {path.name for path in tmp_path.glob("*.png")} == {
        "mean_rho.png",
        "mean_d.png",
        "mean_nash.png",
        "fptas_ratio.png",
        "nash.png",
        "map.png",
    }
    assert "ortools" in json.loads((tmp_path / "settings.json").read_text())["versions"]

    summary = json.loads((tmp_path / "summary.json").read_text())
    wanted = {"problem": "rho", "method": "auto", "cost_mode": "max", "price_mode": "min", "budget": "200"}
    values = [float(row["d"]) for row in rows if wanted.items() <= row.items() and row["d"]]
    point = summary["curves"]["rho"]["auto"]["max/min"]["200"]["d"]
    assert point["mean"] == pytest.approx(statistics.mean(values))
    assert point["margin"] == pytest.approx(1.96 * statistics.stdev(values) / math.sqrt(len(values)))
    assert 1 <= summary["fptas"]["all"]["all"]["ratio"]["max"] <= 1.1
    assert summary["nash"]["all"]["all"]["nash.dominated_in_family"]["max"] == 0


def test_bad_files_are_counted_and_end_nothing(folder, awns):
    (folder / "broken.instance").write_text("2 2\n\n1 x\n")
    (folder / "=small.instance").write_text("2 2\n\n1 2\n2 1\n\n1 1\n")
    (folder / "readme.txt").write_text("hello")
    (folder / "wide.instance").write_text(
        "2 4\n\n1 2 3 99999999999999999\n2 1 3 99999999999999999\n\n1 1 1 1\n"
    )
    code, out, _ = awns("study", folder, folder / "missing.instance", "-o", folder / "out", "--jobs", "1")
    assert (code, "2 skipped, 2 unreadable, 1 failed" in out, "infeasible" in out) == (0, True, True)
    study = open_study(folder / "out")
    assert {note["instance"]: note["kind"] for note in study.notes()} == {
        "'=small.instance": "skipped",
        "readme.txt": "skipped",
        "broken.instance": "unreadable",
        "missing.instance": "unreadable",
        "wide.instance": "failed",
    }
    assert len(list(study)) == 3 * 66
    assert awns("study", folder, folder / "missing.instance", "-o", folder / "out")[:2] == (code, out)


def test_an_existing_folder_must_match(folder, tmp_path):
    out = tmp_path / "out"
    run_study(folder, out=out, jobs=1)
    before = (out / "results.csv").read_bytes()
    with pytest.raises(InputError, match="seed was 42 and is now 7"):
        run_study(folder, out=out, seed=7)
    write_valuations(generate(items=5), folder / "approval.instance")
    with pytest.raises(InputError, match="inputs was"):
        run_study(folder, out=out)
    with pytest.raises(InputError, match="not empty"):
        run_study(out=folder)
    assert (out / "results.csv").read_bytes() == before


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"budgets": "5:1:1"}, "must rise"),
        ({"budgets": "0:1e99:1e-99"}, "must rise"),
        ({"budgets": "-1"}, "negative"),
        ({"modes": "avg"}, "COST/PRICE"),
        ({"items": "9-4"}, "the most items"),
        ({"count": 0}, "the count"),
        ({"cultures": "pop"}, "unknown culture"),
        ({"problems": "d", "methods": "fptas"}, "only rho"),
        ({"problems": "d-c"}, "needs max_d"),
        ({"max_d": 3}, "not studied"),
        ({"jobs": 0}, "jobs"),
        ({"money_rates": "0,1"}, "money rate of 'the first agent' is 0"),
        ({"methods": "fptas-paper", "entitlements": "2:1"}, "knows no debts or other terms"),
        ({"prune": False}, "belongs to the method fptas"),
    ],
)
def test_bad_settings_make_no_folder(options, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        run_study(out=tmp_path / "out", **options)
    assert not (tmp_path / "out").exists()


def test_a_study_stored_in_format_1_opens_and_resumes(tmp_path):
    stored = shutil.copytree(DATA / "study_format_1", tmp_path / "study")
    study = open_study(stored)
    before = list(study)
    assert (study.complete, len(before), study.summary["solves"]) == (False, 4, 4)
    resumed = run_study(out=stored, count=3, items=5, budgets=[0, 200], modes="avg/min", jobs=1)
    assert (resumed.complete, len(list(resumed)), list(resumed)[:4]) == (True, 6, before)
    lines = list(csv.reader((stored / "results.csv").read_text().splitlines()))
    assert (resumed.settings["format"], {len(line) for line in lines}) == (1, {22})
    fresh = study_rows(count=3, items=5, budgets=[0, 200], modes="avg/min", jobs=1)
    assert [[row[name] for name in lines[0]] for row in fresh] == [
        [row[name] for name in lines[0]] for row in resumed
    ]
    assert not list(resumed.map_points())


def test_a_study_stored_in_format_2_opens_and_keeps_its_condition(tmp_path):
    stored = shutil.copytree(DATA / "study_format_2", tmp_path / "study")
    options = {"count": 2, "items": 5, "budgets": [0, 200], "modes": "avg/min", "jobs": 1}
    assert list(open_study(stored)) == [
        row | {"ef1": None} for row in study_rows(pareto_optimal=True, **options)
    ]
    assert run_study(out=stored, pareto_optimal=True, **options).summary["pareto_optimal"]
    with pytest.raises(InputError, match="pareto_optimal was True"):
        run_study(out=stored, **options)


@pytest.mark.parametrize("sample", ["study_format_2_unfinished", "study_format_3"])
def test_a_stored_study_keeps_its_own_columns_and_solves(sample, tmp_path):
    stored = shutil.copytree(DATA / sample, tmp_path / "study")
    options = {"count": 2, "items": 5, "budgets": [0, 200], "modes": "avg/min", "jobs": 1}
    options |= {"problems": "rho,nash", "methods": "auto,fptas"}
    before, fresh = list(open_study(stored)), list(study_rows(**options))
    if "format_2" in sample:
        fresh = [row | {"ef1": None} for row in fresh if (row["problem"], row["method"]) != ("nash", "fptas")]
    assert (list(run_study(out=stored, **options)), fresh[: len(before)]) == (fresh, before)
    assert len(before) == (6 if "format_2" in sample else 16)


@pytest.mark.parametrize("edit", [(b"true", b"TRUE"), (b",", b";"), (b"\n", b"\r"), (b"200", b"300")])
def test_an_edit_that_keeps_the_length_is_refused(edit, tmp_path):
    run_study(out=tmp_path, count=2, items=5, budgets=[0, 200], modes="avg/min", jobs=1)
    results = tmp_path / "results.csv"
    results.write_bytes(results.read_bytes().replace(*edit))
    with pytest.raises(InputError, match=r"results\.csv was changed"):
        open_study(tmp_path)


@pytest.mark.parametrize("read", [list, lambda study: study.summary])
def test_an_unreadable_edit_of_a_folder_without_checksums(read, tmp_path):
    results = shutil.copytree(DATA / "study_format_2", tmp_path / "study") / "results.csv"
    results.write_bytes(results.read_bytes().replace(b",", b";"))
    with pytest.raises(InputError, match=r"results\.csv was changed"):
        read(open_study(results.parent))


def test_a_study_of_pareto_optimal_plans(folder, method):
    options = {
        "budgets": "0,400",
        "modes": "avg/min",
        "plans": "cut",
        "methods": method,
        "problems": "d,maximin",
    }
    rows = list(study_rows(folder / "dirichlet.instance", jobs=1, pareto_optimal=True, **options))
    valuations = parse((folder / "dirichlet.instance").read_bytes(), "dirichlet.instance")
    assert len(rows) == 4
    for row in rows:
        instance = valuations.instance(
            agents=(row["agent1"], row["agent2"]), cost="avg", price="min", budget=row["budget"]
        )
        best = min(brute.front(instance, "cut"), key=lambda each: brute.key(row["problem"], each))
        assert (row["d"], row["cost"]) == pytest.approx((best.d, best.cost))


def test_domination_is_known_on_long_instances(awns, tmp_path):
    options = "--count", "2", "--items", "30", "--budgets", "0,300", "--modes", "avg/avg", "--jobs", "1"
    out = awns("study", *options, "--problem", "rho", "--problem", "maximin", "-o", tmp_path)[1]
    rows = list(open_study(tmp_path))
    assert all(
        row[name] in (True, False) for row in rows for name in ("dominated_in_family", "dominated_by_any")
    )
    assert not any(row["dominated_in_family"] for row in rows if row["problem"] == "maximin")
    assert (len(rows), "Maximin against rho" in out, (tmp_path / "maximin.png").exists()) == (8, True, True)


def test_the_real_instances(spliddit, tmp_path):
    summary = run_study(spliddit, out=tmp_path, jobs=1).summary
    assert (summary["instances"], summary["skipped"], summary["statuses"]) == (6, 1, {"optimal": 6 * 66})
