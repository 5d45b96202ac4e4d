"""The explanation, the report in a real browser, and hostile names in every output."""

import csv
import re

import pytest

from awns_opt import (
    Instance,
    compare,
    evaluate,
    frontier,
    pareto_front,
    restate,
    solve,
    write_agreement,
    write_instance,
    write_report,
)
from awns_opt.views.terminal import explanation_text
from tests.support.cases import EXAMPLES, KINDS, draw, estate, in_money

NAMES = [
    "<script>window.hacked=1</script>",
    "[red]x[/red]",
    "$x_1^{$",
    "=SUM(A1)",
    "\x1b[2Jwipe\u202e",
    "{{ 7*7 }}" + "w" * 90,
]
HOSTILE = Instance(
    **estate().to_dict()
    | {
        "items": NAMES[::-1][2:3] + NAMES[:3] + NAMES[4:],
        "agents": ["<img src=x onerror=hacked=1>", "$\\bad$\x07"],
    }
)


def test_the_explanation_of_a_sale():
    text = explanation_text(solve(estate()).plan)
    for sentence in (
        "Selling watch brings in 50.",
        "Alex starts with art 1, art 2, art 3 and art 4, worth 44 to Alex.",
        "Alex is ahead by 34, but nothing is transferred.",
        "The revenue of 50 is enough to close the gap of 34.",
        "Alex gets 8 and Belle gets 42.",
        "Alex values their own side at 52 and Belle's at 42, so Alex has no reason to swap.",
        "would split watch, 94.3% to Alex and 5.7% to Belle",
    ):
        assert sentence in text


def test_the_explanation_of_transfers():
    text = explanation_text(evaluate(estate()))
    assert "Alex hands art 4 to Belle (worth 11 to Alex and 10 to Belle). The gap falls from 27 to 6." in text
    assert "Next would be watch, which would move the gap by 106, but only 6 is left." in text


@pytest.mark.parametrize("kind", KINDS)
def test_only_the_procedures_plans_are_told_as_its_steps(kind):
    for plans in ("aw", "any"):
        if plan := solve(draw(kind, 6, 1), "d", plans=plans).plan:
            assert ("Why the transfers stop" in explanation_text(plan)) == plan.aw_derived


def test_names_are_harmless_in_the_terminal_in_csv_and_in_plots(awns, tmp_path):
    file = tmp_path / "$\\bad$\x1b[0m.json"
    write_instance(HOSTILE, file)
    plot = "--plot", tmp_path / "plot.png"
    outputs = [
        awns(*command, file)
        for command in (
            ["solve", "--explain"],
            ["classic"],
            ["frontier", *plot],
            ["pareto", *plot],
            ["compare", *plot],
        )
    ]
    assert [code for code, _, _ in outputs] == [0] * 5
    shown = "".join(out + err for _, out, err in [*outputs, awns("evaluate", file, "--sell", "\x1b[2J")])
    assert not set(shown) & set("\x1b\x07\u202e")
    assert all(name in outputs[0][1] for name in [*NAMES[:4], "\\x1b[2Jwipe\\u202e"])
    rows = list(csv.DictReader(awns("frontier", file, "--csv", "-")[1].splitlines()))
    assert rows[1]["sold"] == "'=SUM(A1)"


def test_notebook_tables():
    for html in (
        solve(HOSTILE)._repr_html_(),
        frontier(HOSTILE)._repr_html_(),
        pareto_front(HOSTILE)._repr_html_(),
        HOSTILE._repr_html_(),
        evaluate(HOSTILE)._repr_html_(),
        compare({HOSTILE.agents[0]: HOSTILE})._repr_html_(),
    ):
        assert html.startswith("<table")
        assert "&lt;img" in html
        assert not any(markup in html for markup in ("<img", "<script", "$\\bad$"))


@pytest.mark.parametrize("width", [360, 1100])
@pytest.mark.parametrize("hostile", [False, True])
def test_the_report_in_a_browser(browser, awns, tmp_path, width, hostile):
    report = tmp_path / "report.html"
    write_instance(HOSTILE, tmp_path / "hostile.json")
    source = (
        [tmp_path / "hostile.json"] if hostile else [EXAMPLES / "inheritance.csv", "--point-value", "400"]
    )
    assert awns("solve", *source, "--report", report)[0] == 0
    # Without the page's own policy, so that the escaping is what is tested.
    page, requests = browser.new_page(viewport={"width": width, "height": 800}, bypass_csp=True), []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(report.as_uri())

    assert requests == [report.as_uri()]
    assert page.evaluate("[window.hacked, document.scripts.length, document.images.length]") == [None, 0, 0]
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert [
        page.locator(f"#{part}").is_visible() for part in ("settlement", "notices", "explanation", "proof")
    ] == [True] * 4
    assert page.locator("#frontier svg").bounding_box()["width"] > 300
    assert page.locator("#welfare .bar .goods").first.bounding_box()["width"] > 100
    text = page.inner_text("body")
    assert "is proved best" in text
    assert all(
        name in text
        for name in ([*NAMES[:4], NAMES[5]] if hostile else ["in points of $400 each", "family letters"])
    )
    assert page.pdf().startswith(b"%PDF")


@pytest.mark.parametrize(
    ("scale", "name"), [(1, "W" * 12), (10**4, "W" * 70), (10**40, "x")], ids=["wide", "long", "huge"]
)
def test_nothing_in_a_report_scrolls_sideways(browser, tmp_path, scale, name):
    given = estate().to_dict()
    larger = {key: [scale * each for each in given[key]] for key in ("u1", "u2", "prices")}
    names = {"items": [name + item for item in given["items"]], "agents": [name + "1", name + "2"]}
    write_report(solve(in_money(Instance(**given | larger | names), "CHF")), tmp_path / "a.html")
    page = browser.new_page()
    page.goto((tmp_path / "a.html").as_uri())
    too_wide = """[...document.querySelectorAll('html, body *:not(svg *)')]
        .filter(each => each.clientWidth && each.scrollWidth > each.clientWidth + 1)
        .map(each => each.tagName)"""
    for width in (390, 740, 1100):
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate(too_wide) == []


def test_a_report_of_an_infeasible_problem(awns, tmp_path):
    options = "--problem", "d-c", "--max-d", "0", "--budget", "0", "--report", tmp_path / "report.html"
    assert awns("solve", EXAMPLES / "estate.csv", *options)[0] == 3
    assert "a budget of 1 would be enough" in (tmp_path / "report.html").read_text()


def test_a_report_with_terms_in_a_browser(browser, awns, tmp_path):
    options = (
        "--cash",
        "0",
        "--can-pay",
        "50000,0",
        "--entitlements",
        "1:1",
        "--report",
        tmp_path / "report.html",
    )
    assert awns("solve", EXAMPLES / "divorce.csv", *options)[0] == 0
    page = browser.new_page(viewport={"width": 360, "height": 800})
    page.goto((tmp_path / "report.html").as_uri())
    text = page.inner_text("body")
    for words in (
        "Mortgage (a debt)",
        "Pat pays Sam $20,000",
        "entitled to 50%",
        "Pat (a debt)",
        "$180,000 - $20,000 = $160,000",
    ):
        assert words in text
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


@pytest.mark.parametrize("hostile", [False, True])
def test_the_agreement_prints_on_two_pages_at_most_with_names_as_text(browser, tmp_path, hostile):
    instance = draw("points", 60, 0).with_budget(None)
    if hostile:
        instance = restate(
            HOSTILE, separate={NAMES[0]: HOSTILE.agents[0]}, must_sell=[NAMES[3]], divisible=[NAMES[1]]
        )
    write_agreement(solve(instance), tmp_path / "a.html")
    page = browser.new_page(viewport={"width": 390, "height": 800}, bypass_csp=True)
    page.goto((tmp_path / "a.html").as_uri())
    assert page.evaluate("[window.hacked, document.scripts.length, document.images.length]") == [None, 0, 0]
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert all(name in page.inner_text("body") for name in (NAMES[:4] if hostile else instance.items))
    for paper in ("A4", "Letter"):
        assert len(re.findall(rb"/Type /Page\b", page.pdf(format=paper))) in (1, 2)
