"""What the report says: its input, its money, and why each item was sold."""

import re
from dataclasses import replace
from fractions import Fraction

import pytest

from awns_opt import InputError, Instance, Status, evaluate, explain, read_instance, solve, write_report
from awns_opt.api import evidence
from awns_opt.api.evidence import Evidence, gather
from awns_opt.core.status import Stop
from awns_opt.solvers import Clock
from awns_opt.views.report.sales import reasons, unexamined_text
from awns_opt.views.report.wording import ReportWording
from tests.support import brute
from tests.support.cases import EXAMPLES, draw, estate, in_money
from tests.support.outputs import words_of


@pytest.fixture(autouse=True)
def all_the_time_it_takes(monkeypatch):
    monkeypatch.setattr(evidence, "SECONDS", 60)


@pytest.fixture
def report(tmp_path):
    def text(solution, **options):
        write_report(solution, tmp_path / "report.html", **options)
        return words_of(tmp_path / "report.html")

    return text


def verdicts(solution, found=None):
    found = found or gather(solution, Clock())
    return {each.names: each.verdict for each in reasons(solution, found, ReportWording(solution.instance))}


def test_python_gives_what_the_command_gives(awns, report, tmp_path):
    file = EXAMPLES / "inheritance.csv"
    _, out, _ = awns("solve", file, "--point-value", 400, "--explain", "--report", tmp_path / "a.html")
    solution = solve(read_instance(file, point_value=400))
    assert out.endswith(f"\n\n{explain(solution)}\n")
    assert explain(solution.plan) == explain(solution)
    text = report(solution)
    assert text.split("Method")[0] == words_of(tmp_path / "a.html").split("Method")[0]
    assert all(words in text for words in ("1 point is worth $400;", "$152,000", "Selling cost"))


def test_what_cannot_be_explained_or_reported(tmp_path):
    assert "a budget of 1 would be enough" in explain(solve(estate(0), "d-c", max_d=0))
    for call, cause in [
        (lambda: explain(estate()), "expected a Solution or a Plan"),
        (lambda: write_report(evaluate(estate()), tmp_path / "a.html"), "needs a Solution"),
        (lambda: write_report(solve(estate()), tmp_path / "a.csv"), "must end in .html"),
        (lambda: write_report(solve(estate()), tmp_path / "no" / "a.html"), "cannot write"),
    ]:
        with pytest.raises(InputError, match=cause):
            call()


def test_a_sheet_in_millions(awns, tmp_path):
    (tmp_path / "a.csv").write_text(
        'Asset,Sarah,Tom,Sale price\nHome,"$9,850,000.00","$9,600,000.00","$9,512,345.67"\n'
        'Shares,"$1,234,567.89","$1,234,567.89","$1,234,567.89"\n'
    )
    _, out, err = awns("solve", tmp_path / "a.csv", "--explain", "--report", tmp_path / "a.html")
    text = words_of(tmp_path / "a.html")
    start, rest = text.split("What was read")[1].split("The options that")[0].split("The figures")
    rest += text.split("How this was worked out")[0]
    for words in (
        "Sarah and Tom",
        "Items 2",
        "Sarah $11,084,567.89",
        "price: Sale price",
        "they are used as given",
    ):
        assert words in start
    assert all(line.removeprefix("warning: ") in start for line in err.splitlines())
    assert "$1,234,567.89" in rest
    assert re.findall(r"(?<![.\d])\d{4}|rho|[Cc]ost", rest) == []
    assert "Items sold 1 (no limit)" in rest
    assert ("$" in out, "Selling cost" in out, "Ratio rho" in out) == (False, True, True)


@pytest.mark.parametrize(
    ("amount", "currency", "text"),
    [
        ("1234567.5", "$", "$1,234,567.50"),
        ("-240000", "€", "-€240,000"),
        ("1000/3", "CHF", "about CHF 333.33"),
        ("999.995", "$", "about $1,000"),
        ("0.004", "$", "$0.004"),
        ("5000", "¥", "¥5,000"),
    ],
)
def test_money(amount, currency, text):
    assert ReportWording(in_money(estate(), currency)).value(Fraction(amount)) == text


def test_points_costs_and_rates_are_not_taken_for_money():
    instance = Instance([1, 2], [2, 1], prices=[1, 1], costs=2000, point_value="0.125")
    words = ReportWording(in_money(instance, values_are_money=False))
    assert (words.value(Fraction(1000)), words.cost(Fraction(2000))) == ("1,000", "2,000")
    assert words.amount(Fraction(8)) == "8 points ($1.00 in money)"
    assert words.point_value(instance.point_value) == "$0.125"
    assert ReportWording(in_money(instance, cost_currency="£")).cost(Fraction(2000)) == "£2,000"


def test_a_report_with_no_plan_speaks_of_money_and_of_sales(report):
    instance = in_money(Instance([56_000, 44_000], [50_000, 50_000], prices=[50_000, 0], budget=0))
    text = report(solve(instance, "d-c", max_d=5500))
    assert "least number of items sold with difference at most $5,500" in text
    assert "the best difference within this budget is $6,000;" in text
    assert re.findall("[Cc]ost", text) == []
    for source, options, words in [
        (
            estate(0),
            {"problem": "rho-c", "max_rho": 1},
            "ratio within this budget is 1.12; selling 1 item would",
        ),
        (Instance([1000, -6000], [1000, -6000]), {}, "worth -$5,000 after"),
    ]:
        assert words in ReportWording(in_money(source)).reason(solve(source, **options).reason)


def test_a_tilde_in_a_name_is_no_rounded_figure():
    assert "a~b would pay" in explain(evaluate(Instance([7, 3], [5, 5], agents=["a~b", "c"])))


@pytest.mark.parametrize(
    ("problem", "options"),
    [("rho", {}), ("nash", {"plans": "any"}), ("d", {"pareto_optimal": True}), ("d-c", {"max_d": 3})],
)
def test_the_plan_that_keeps_an_item_is_the_best_one(problem, options):
    ranks = []
    for seed in range(8):
        instance = draw("wild", 5, seed)
        for item, kept in gather(solve(instance, problem, **options), Clock()).keeping.items():
            costs = [
                "inf" if name == item else cost
                for name, cost in zip(instance.items, instance.costs, strict=True)
            ]
            without = Instance(**instance.to_dict() | {"costs": costs})
            ranks.append((kept.rank, brute.best_rank(without, problem, **options)))
    assert ranks
    assert all(ours == truth for ours, truth in ranks)


def test_each_verdict_on_a_sale():
    assert "has a ratio of 1.12, against 1 in" in verdicts(solve(estate()))["watch"]
    assert verdicts(solve(Instance([5], [5], prices=[4]))) == {
        "item 1": "No plan that keeps it qualifies: this is proved."
    }
    twins = Instance([4, 4], [4, 4], prices=[4, 4], entitlements=[1, 2], budget=1)
    assert "just as good" in verdicts(solve(twins)).popitem()[1]
    richer = verdicts(solve(Instance([5, 0, 1], [0, 5, 0], prices=[0, 0, 3], cash=1)))["item 3"]
    assert "ties on the ratio, but has a total welfare of 12, against 14" in richer


def test_a_plan_that_keeps_an_item_may_rank_higher():
    solution = solve(Instance([5, 0, 0], [0, 5, 2], prices=[0, 0, 1]))
    worse = replace(solution, plan=evaluate(solution.instance, ["item 2"]), status=Status.FEASIBLE)
    assert re.search("ranks higher.*not proved best", verdicts(worse)["item 2"])
    instance = Instance([10, 0, 1], [0, 3, 0], prices=[0, 0, 1], costs=["inf", "inf", 1])
    front = solve(instance, pareto_optimal=True)
    found = Evidence({"item 3": solve(Instance([10, 0, 0], [0, 9, 0]))})
    assert "passed over" in verdicts(front, found)["item 3"]


def test_an_unproved_reason_is_not_called_best():
    solution = solve(estate())
    kept = gather(solution, Clock()).keeping["watch"]
    cut = replace(kept, status=Status.FEASIBLE, ties_broken=False, stopped_by=Stop.TIME_LIMIT)
    assert "time limit came before a proof" in verdicts(solution, Evidence({"watch": cut}))["watch"]
    nothing = replace(cut, status=Status.UNKNOWN, plan=None)
    assert "time limit came before a plan" in verdicts(solution, Evidence({"watch": nothing}))["watch"]


def test_no_time_and_ctrl_c_still_give_a_report(report, monkeypatch):
    def interrupted(*_, **__):
        raise KeyboardInterrupt

    solution = solve(estate())
    texts = [report(solution, time_limit=1e-9)]
    monkeypatch.setattr(evidence, "auxiliary_solve", interrupted)
    for text in [*texts, report(solution)]:
        assert "ended before it reached 1 sold item: watch." in text
        assert "stopped early" in text


def test_hundreds_of_sales(monkeypatch):
    monkeypatch.setattr(evidence, "MOST_ITEMS", 3)
    monkeypatch.setattr("awns_opt.views.report.sales.MOST_ITEMS", 3)
    monkeypatch.setattr(evidence, "frontier", lambda *_, **__: Evidence().points)
    solution = solve(Instance([1] * 200, [1] * 200, prices=range(2, 202)))
    found = gather(solution, Clock())
    assert list(found.keeping) == ["item 200", "item 199", "item 198"]
    assert re.search("not examine 197 other sold items: item 197, .* and 185 more", unexamined_text(found))
    rows = dict(reasons(solution, found, ReportWording(solution.instance))[0].rows)
    assert (rows["Now to Agent 2"], "Sold" in rows) == ("item 200", False)
