"""What a study records for the paper's open questions: the map, unequal terms, and both schemes."""

import json
import math
from fractions import Fraction

import pytest

from awns_opt import Instance, solve
from awns_opt.formats.parsing import parse
from awns_opt.study import open_study, run_study, study_rows
from tests.support import brute

# Under the rates 2 and 3 the first item is worth the same price to both, so the order of the two matters.
TIED_BY_RATES = "2 4\n\n200 500 250 50\n300 400 100 200\n\n1 1 1 1\n"
NO_CUT_IS_FAIR = "2 4\n\n180 516 61 243\n440 38 37 485\n\n1 1 1 1\n"


def written(folder, name, *rows):
    body = "\n".join(" ".join(map(str, row)) for row in rows)
    ones = " ".join("1" * len(rows[0]))
    (folder / f"{name}.instance").write_text(f"{len(rows)} {len(rows[0])}\n\n{body}\n\n{ones}\n")
    return folder / f"{name}.instance"


def test_the_corners_of_the_map(tmp_path):
    files = [
        written(tmp_path, "indifference", [1] * 6, [7] * 6),
        written(tmp_path, "contention", [5, 0, 0, 0, 0, 0], [9, 0, 0, 0, 0, 0]),
        written(tmp_path, "separability", [5, 0, 0, 0, 0, 0], [0, 9, 0, 0, 0, 0]),
        written(tmp_path, "apathy", [0] * 6, [1] * 6),
        written(tmp_path, "single", [3], [4]),
    ]
    study = run_study(files, out=tmp_path / "out", budgets="0", modes="avg/avg", items="1-6", jobs=1)
    places = [(round(each["singular2"], 4), round(each["singular1"], 4)) for each in study.map_points()]
    assert places == [(0, 0.5774), (0, 1.4142), (1, 1), (0, 1.4142)]


def test_the_colours_of_the_map(tmp_path):
    file = written(tmp_path, "pair", [560, 110, 110, 110, 110, 0], [500, 100, 100, 100, 100, 100])
    options = {"budgets": "0:1000:100", "modes": "avg/min,avg/avg", "problems": "rho,maximin", "jobs": 1}
    (point,) = run_study(file, out=tmp_path / "out", **options).map_points()
    instance = parse(file.read_bytes(), file.name).instance(cost="avg", price="min", budget=1000)
    best = {budget: brute.best_rank(instance.with_budget(budget), "rho")[0] for budget in range(0, 1001, 100)}
    assert point["rho_unsold"] == pytest.approx(560 / 500)
    assert point["budget_needed"] == min(b for b, rho in best.items() if rho <= Fraction(21, 20)) > 0
    welfare = solve(instance).plan.welfare
    gains = [
        [new - old for new, old in zip(each.welfare, welfare, strict=True)]
        for each in brute.feasible(instance, "any")
    ]
    assert point["dominated"] == any(min(gain) >= 0 < max(gain) for gain in gains)
    (poor,) = run_study(file, out=tmp_path / "poor", budgets="0", jobs=1).map_points()
    assert (poor["budget_needed"], poor["dominated"]) == (math.inf, None)


@pytest.mark.parametrize(
    "terms",
    [
        {"money_rates": (2, 3)},
        {"entitlements": (60, 40)},
        {"money_rates": (2, 3), "entitlements": (1, 2)},
    ],
)
def test_terms_stay_with_their_agents_and_the_envy_is_recorded(terms, tmp_path):
    (file := tmp_path / "tied.instance").write_text(TIED_BY_RATES)
    valuations = parse(file.read_bytes(), file.name)
    options = {"budgets": "0,100,300", "modes": "avg/min,max/avg", "problems": "rho,maximin", "jobs": 1}
    study = run_study(file, out=tmp_path / "out", **options, **terms)
    for row in study:
        sale = {"cost": row["cost_mode"], "price": row["price_mode"], "budget": row["budget"]}
        orders = {
            1: valuations.instance(agents=(1, 2), **sale, **terms),
            2: valuations.instance(
                agents=(2, 1), **sale, **{name: pair[::-1] for name, pair in terms.items()}
            ),
        }
        plans = [each for instance in orders.values() for each in brute.feasible(instance)]
        assert row["rho"] == pytest.approx(min(plans, key=lambda each: brute.key(row["problem"], each)).rho)
        plan = solve(orders[row["agent1"]], row["problem"]).plan
        recorded = [row[name] for name in ("welfare1", "welfare2", "envy1", "envy2")]
        assert recorded == pytest.approx([*plan.welfare, *plan.envy])
    left = [max(row["envy1"], row["envy2"], 0) for row in study if row["problem"] == "rho"]
    envy = study.summary["envy"]["rho"]["auto"]["envy"]
    assert (envy["mean"], envy["max"]) == pytest.approx((sum(left) / len(left), max(left)))
    assert study.summary["maximin"]["all"]["all"]["maximin.any_is_better_by"]["mean"] > -1e-12


def test_both_schemes_against_certified_optima(awns, tmp_path):
    (file := tmp_path / "pair.instance").write_text(NO_CUT_IS_FAIR)
    options = "--method", "fptas", "--method", "fptas-paper", "--no-prune", "--plans", "cut", "--jobs", "1"
    code, out, _ = awns(
        "study", file, *options, "--budgets", "0,300", "--modes", "avg/min", "-o", tmp_path / "out"
    )
    study = open_study(tmp_path / "out")
    assert (code, "against certified optima" in out, study.settings["prune"]) == (0, True, False)
    for row in study:
        instance = parse(file.read_bytes(), file.name).instance(cost="avg", price="min", budget=row["budget"])
        assert row["plans"] == ("any" if row["method"] == "fptas-paper" else "cut")
        assert row["rho"] == pytest.approx(solve(instance, method=row["method"], plans="cut").value)
        for plans in ("aw", "cut", "any"):
            assert row[f"optimum_{plans}"] == pytest.approx(brute.best_rank(instance, "rho", plans=plans)[0])

    (finding,) = study.notes()
    missed = Instance(**json.loads(finding["message"].partition(" over any on ")[2]))
    assert solve(missed, method="fptas-paper").value > Fraction(11, 10) * solve(missed, plans="any").value
    ratios = study.summary["schemes"]["fptas-paper"]
    assert (finding["kind"], ratios["cut"]["missed"]["max"], ratios["any"]["missed"]["max"]) == (
        "finding",
        0,
        1,
    )


def test_a_run_that_was_cut_short_is_not_held_against_the_paper():
    rows = list(study_rows(count=1, items=8, methods="fptas-paper", modes="avg/avg", time_limit=1e-9, jobs=1))
    assert {(row["status"], row["optimum_cut"]) for row in rows} == {("unknown", None)}
