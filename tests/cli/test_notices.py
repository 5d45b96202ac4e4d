"""What the command and the report say under a plan, and the command that lists the Pareto front."""

import csv
import json
import re
from itertools import permutations

import pytest

from awns_opt import Instance, read_instance, solve, write_instance
from awns_opt.api import advice
from awns_opt.api.advice import advise
from awns_opt.solvers.common.clock import Clock
from tests.support import brute
from tests.support.cases import DATA, EXAMPLES, KINDS, draw, estate, hard
from tests.support.outputs import follow, notice

BOTH_WORSE = EXAMPLES / "both_worse.csv"
AGREED, REORDERED = (DATA / "sheets" / f"{name}.csv" for name in ("agreed_values", "agreed_values_reordered"))


@pytest.fixture(autouse=True)
def all_the_time_it_takes(monkeypatch):
    """So that no test depends on the speed of the machine."""
    monkeypatch.setattr(advice, "SECONDS", 60)


def test_a_plan_that_is_better_for_both(awns):
    code, out, _ = awns("solve", BOTH_WORSE)
    plan, notices, proof = out.split("\n\n")[-3:]
    assert (code, "Anna 27.5, Ben 27.5" in plan, "rho 1 is proved best" in proof) == (0, True, True)
    assert notices.startswith(
        "Better plan  75 and 78 is possible, selling nothing, which is better for both\n"
    )
    assert notice(out, "Better plan").endswith("both_worse.csv --pareto-optimal")
    assert [each["welfare"] for each in follow(awns, out)] == [["75", "78"]]
    for options in (["--pareto-optimal"], ["--problem", "maximin"]):
        out = awns("solve", BOTH_WORSE, *options)[1]
        assert ("Anna 75, Ben 78" in out, "Better plan  none exists" in out) == (True, True)


def test_the_library_and_the_json_stay_as_they_are(awns):
    assert "Better plan" not in str(solve(read_instance(BOTH_WORSE)))
    assert set(json.loads(awns("solve", BOTH_WORSE, "--json")[1])) == {*solve(estate()).to_dict(), "reading"}


def test_agreed_values(awns):
    out = awns("solve", AGREED)[1]
    assert (
        "100,000 and 96,000 is possible, selling nothing, which is better for Pat and the same for Sam" in out
    )
    out = awns("solve", REORDERED)[1]
    assert "Pat 60,000, Sam 136,000" in out
    assert "Row order    decided this result" in out
    assert "--plans any gives 90,500 and 90,500 (rho 1)" in out
    assert [each["rho"] for each in follow(awns, out, "Row order")] == ["1"]


@pytest.mark.parametrize("kind", KINDS)
def test_the_command_in_the_notice_gives_what_it_promises(kind, awns, tmp_path):
    file = tmp_path / "it's a sheet.json"
    for seed, options in enumerate(
        [[], ["--envy-free"], ["--problem", "d-c", "--max-d", "1e9"], ["--plans", "cut"]]
    ):
        instance = draw(kind, 5, seed)
        write_instance(instance.with_budget(None), file)
        options = ["solve", file, "--budget", instance.budget, *options]
        if (plan := json.loads(awns(*options, "--json")[1])["plan"]) is None:
            continue
        out = awns(*options)[1]
        chosen = next(
            each for each in brute.feasible(instance, "any") if [*map(str, each.welfare)] == plan["welfare"]
        )
        better = [
            each
            for each in brute.qualifying(instance, "any", envy_free=seed == 1)
            if brute.dominates(each, chosen)
        ]
        said = notice(out, "Better plan")
        assert ("none exists" in said, "is possible" in said) == (not better, bool(better))
        if better:
            best = min(brute.key("maximin", each) for each in better)
            given = follow(awns, out)[0]
            assert f"is possible, selling {', '.join(given['sold']) or 'nothing'}, which" in out
            assert given["welfare"] in [
                [*map(str, each.welfare)] for each in better if brute.key("maximin", each) == best
            ]


def test_a_family_that_reaches_the_same_welfares_by_a_dearer_sale_is_not_the_way(awns, tmp_path):
    (tmp_path / "a.csv").write_text("item,Ann,Bob,price,cost\na,2,2,0,0\nb,1,1,1,1\n")
    out = awns("solve", tmp_path / "a.csv", "--budget", "1")[1]
    assert ("1 and 2 is possible, selling nothing" in out, follow(awns, out)[0]["sold"]) == (True, [])


def test_a_better_plan_that_no_problem_would_choose(awns, tmp_path):
    values = [20, 180, 69, 100]
    write_instance(
        Instance(values, values, prices=[10, 0, 68, 0], costs=[1, "inf", 1, "inf"]), tmp_path / "a.json"
    )
    out = awns("solve", tmp_path / "a.json")[1]
    assert "Agent 1 88, Agent 2 280" in out
    assert "--problem maximin --plans any --at-least 89,280" in out
    assert follow(awns, out)[0]["welfare"] == ["89", "280"]


@pytest.mark.parametrize("kind", ["ties", "agreed", "repeats"])
def test_row_order_is_blamed_exactly_where_it_decides(kind):
    verdicts = []
    for seed in range(12):
        arguments = draw(kind, 4, seed).to_dict()
        columns = {key: arguments[key] for key in ("u1", "u2", "prices", "costs")}
        orders = [
            Instance(**arguments | {key: [column[i] for i in order] for key, column in columns.items()})
            for order in permutations(range(4))
        ]
        # Rho and the total say what the two get. The cost alone is no other result.
        ranks = [(brute.best_rank(each, "rho") or ())[:2] for each in orders]
        other = advise(solve(orders[0]), 60).other_order
        assert (other is not None) == (len(set(ranks)) > 1)
        assert other is None or (other.rank or ())[:2] in set(ranks) - {ranks[0]}
        verdicts.append(other is not None)
    assert any(verdicts) or kind == "repeats"


def test_row_order_on_a_long_sheet_and_where_it_leaves_no_plan(awns, tmp_path):
    values = [600, *range(10, 40)]
    assert advise(solve(Instance(values, values)), 60).other_order is not None
    (tmp_path / "two.csv").write_text("item,Pat,Sam\nhouse,60,60\ncar,40,40\n")
    code, out, _ = awns("solve", tmp_path / "two.csv")
    assert (code, "another order gives 40 and 60" in out) == (3, True)


def test_with_no_time_left_the_question_is_called_unsettled(awns, tmp_path):
    write_instance(hard(), tmp_path / "hard.json")
    assert "Better plan  not settled" in awns("solve", tmp_path / "hard.json", "--time-limit", "0.3")[1]


def test_ctrl_c_ends_only_the_advice(monkeypatch):
    def interrupted(self):
        raise KeyboardInterrupt

    solution = solve(read_instance(AGREED))
    monkeypatch.setattr(Clock, "check", interrupted)
    given = advise(solution, 60)
    assert (given.check.optimal, given.way, given.other_order) == (None, None, None)


def table_rows(page):
    section = page[page.index('id="frontier"') :]
    return [re.findall("<td[^>]*>(.*?)</td>", row) for row in re.findall("<tr><td.*", section)]


def test_the_report_has_the_notice_and_compares_its_frontier_with_the_plan(awns, tmp_path):
    awns("solve", BOTH_WORSE, "--report", tmp_path / "a.html", "--json")
    page = (tmp_path / "a.html").read_text()
    assert (
        page.index("Why this is fair")
        < page.index("75 for Anna and 78 for Ben is possible")
        < page.index("Everything there is to divide")
        < page.index("--pareto-optimal")
    )
    assert [(*row[:3], row[4]) for row in table_rows(page)] == [
        ("0", "75", "78", "better for both"),
        ("2", "27.5", "27.5", "this settlement"),
    ]
    awns("solve", BOTH_WORSE, "--report", tmp_path / "a.html", "--pareto-optimal")
    page = (tmp_path / "a.html").read_text()
    assert [row[4] for row in table_rows(page)] == ["this settlement", "worse for both"]
    assert "better settlement" not in page


def test_the_reports_frontier_has_a_plan_that_ties_keep_off_it(awns, tmp_path):
    instance = Instance([5, 0, 1], [0, 6, 1], prices=[0, 0, 3], costs=["inf", "inf", 1])
    write_instance(instance, tmp_path / "a.json")
    awns("solve", tmp_path / "a.json", "--report", tmp_path / "a.html")
    assert [(*row[:3], row[4]) for row in table_rows((tmp_path / "a.html").read_text())] == [
        ("0", "6", "6", "worse for both"),
        ("1", "7", "7", "this settlement"),
    ]


def test_the_pareto_command(awns, tmp_path):
    truth = [[*map(str, each.welfare)] for each in brute.front(read_instance(BOTH_WORSE), "cut")]
    options = "pareto", BOTH_WORSE, "--plans", "cut"
    code, out, _ = awns(*options, "--plot", tmp_path / "front.svg", "--csv", tmp_path / "front.csv")
    assert (code, [line.split()[:2] for line in out.splitlines()]) == (0, [["Anna", "Ben"], *truth])
    rows = csv.DictReader((tmp_path / "front.csv").read_text().splitlines())
    assert [[row["welfare1"], row["welfare2"]] for row in rows] == truth
    document = json.loads(awns(*options, "--json")[1])
    assert (document["complete"], [point["welfare"] for point in document["points"]]) == (True, truth)
    drawing = (tmp_path / "front.svg").read_text()
    for label in (
        "welfare of Anna",
        "equal welfare",
        "best for rho",
        "best for nash",
        "best for maximin",
        "classic",
    ):
        assert label in drawing


def test_an_incomplete_front_says_so_in_every_form(awns, tmp_path, monkeypatch):
    monkeypatch.setattr("awns_opt.api.pareto.MOST_POINTS", 3)
    options = "pareto", BOTH_WORSE, "--plans", "any"
    code, out, err = awns(*options, "--plot", tmp_path / "front.svg", "--csv", tmp_path / "front.csv")
    assert (code, "Incomplete" in out, "CSV is incomplete" in err) == (0, True, True)
    assert "(incomplete)" in (tmp_path / "front.svg").read_text()
    assert json.loads(awns(*options, "--json")[1])["complete"] is False
    assert awns(*options, "--time-limit", "1e-9")[0] == 4


def test_a_front_with_no_plan(awns, tmp_path):
    write_instance(Instance([1], [1]), tmp_path / "one.json")
    code, out, err = awns("pareto", tmp_path / "one.json", "--plot", tmp_path / "front.png")
    assert (code, out, "was not drawn" in err) == (3, "No plan qualifies.\n", True)


def test_a_solution_stored_in_format_2_still_verifies(awns):
    assert awns("verify", BOTH_WORSE, DATA / "solution_format_2.json")[0] == 0
