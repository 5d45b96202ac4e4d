"""What the two parties read: the original items, money that adds up, the report and the agreement."""

import re
from fractions import Fraction

import pytest

from awns_opt import (
    InputError,
    Instance,
    adjusted_winner,
    evaluate,
    explain,
    frontier,
    optimal_plans,
    pareto_front,
    restate,
    solve,
    write_agreement,
    write_report,
)
from awns_opt.views.report.wording import without_options
from tests.support import estates
from tests.support.cases import DATA, EXAMPLES, estate, in_money
from tests.support.outputs import words_of

SHEETS = DATA / "sheets"
GIVEN = Instance(
    [421_000, -240_000, 83_000, 31_000, 57_000, 6_000],
    [393_000, -240_000, 96_000, 33_000, 58_000, 8_800],
    prices=[380_000, 0, 0, 30_000, 0, 0],
    costs=[1, "inf", "inf", 1, "inf", "inf"],
    budget=2,
    items=["House", "Mortgage", "Shares", "Shop", "Cabin", "Chairs"],
    agents=["Pat", "Sam"],
    cash=10_001,
)
RESTATED = restate(
    in_money(GIVEN),
    separate={"Cabin": "Sam"},
    tax={"Shop": "10%"},
    together=[["House", "Mortgage"]],
    must_sell=["Shop"],
    divisible={"Shares": 100, "Chairs": 8},
)
PLAN = evaluate(
    RESTATED, ["House"], bundles=[["21% of Shares", "3 of 8 Chairs"], ["79% of Shares", "5 of 8 Chairs"]]
)


def amounts(text):
    return [
        Fraction(each.replace(",", "").replace("$", "")) for each in re.findall(r"-?\$[\d,]+(?:\.\d+)?", text)
    ]


@pytest.fixture
def agreement(tmp_path):
    def text(plan):
        write_agreement(plan, tmp_path / "agreement.html")
        return words_of(tmp_path / "agreement.html")

    return text


def test_the_text_names_the_original_items():
    for line in (
        "Pat gets          21% of Shares, 3 of 8 Chairs",
        "Separate          Cabin (Sam's own)",
        "Sold              Shop, House",
        "Repaid            the sale of House repays Mortgage (240,000)",
        "Revenue and cash  177,001:",
        "Selling cost      2 (budget 2)",
    ):
        assert line in str(PLAN)
    solution = solve(RESTATED.with_budget(0))
    told = explain(solution)
    assert re.search(r"Pat hands House with Mortgage|Next would be House with Mortgage", told)
    results = [frontier(RESTATED), pareto_front(RESTATED), optimal_plans(RESTATED, tie_break=False, limit=5)]
    texts = [told, explain(PLAN), str(solution), str(adjusted_winner(RESTATED))]
    texts += [each._repr_html_() for each in results] + [each.to_frame().to_csv() for each in results[:2]]
    assert [text for text in texts if re.search(r"\(\d+/\d+\)| \+ ", text)] == []


def test_the_frame_has_the_original_items_and_adds_up():
    frame = PLAN.to_frame(exact=True)
    assert frame.owner.fillna("").to_dict() == {
        **dict.fromkeys(["House", "Mortgage", "Shop"], ""),
        **dict.fromkeys(["21% of Shares", "3 of 8 Chairs"], "Pat"),
        **dict.fromkeys(["79% of Shares", "5 of 8 Chairs", "Cabin"], "Sam"),
    }
    assert frame.u2[(frame.owner == "Sam") & ~frame.separate].sum() + PLAN.shares[1] == PLAN.welfare[1]
    assert "separate" not in evaluate(GIVEN).to_frame()


def test_a_copy_names_the_original_items_only_while_they_are_the_same():
    assert "Mortgage" in solve(RESTATED.replace(can_pay=(9, 9))).plan.to_frame().index
    assert "House + Mortgage" in solve(RESTATED.replace(cash=0)).plan.to_frame().index


def test_a_budget_is_told_as_it_is_typed():
    instance = restate(Instance([56, 44, 9], [50, 50, 9], prices=[50, 0, 0], budget=1), must_sell=["item 3"])
    assert "a budget of 2 would be enough" in str(solve(instance, "d-c", max_d=0))
    assert frontier(instance.with_budget(None)).to_frame().cost.tolist() == [1, 2]


@pytest.mark.parametrize(
    ("cash", "line"),
    [
        ("100001", "Cash          100,001: Agent 1 ~33,334, Agent 2 ~66,667"),
        ("100000.40", "Cash          100,000.40: Agent 1 ~33,333.47, Agent 2 ~66,666.93"),
        ("90000", "Cash          90,000: Agent 1 30,000, Agent 2 60,000"),
        ("10", "Cash          10: Agent 1 ~3.3333, Agent 2 ~6.6667"),
    ],
)
def test_money_in_the_terminal_has_cents_only_if_it_was_given_with_them(cash, line):
    assert line in str(evaluate(Instance([1, 0], [0, 2], cash=cash, entitlements=(1, 2))))


def test_half_a_cent_goes_to_one_of_the_two():
    text = str(evaluate(Instance([5000, 0], [0, 5000], cash="1000.01")))
    assert "1,000.01: Agent 1 ~500.01, Agent 2 ~500.00" in text


@pytest.mark.parametrize(
    ("file", "options"),
    [
        (SHEETS / "buy_out.xlsx", []),
        (SHEETS / "plain_balance_sheet.csv", []),
        (SHEETS / "tax.csv", ["--plans", "any", "--price", "min", "--problem", "maximin"]),
        (SHEETS / "agreed_values_reordered.csv", []),
        (EXAMPLES / "divorce.csv", ["--cash", "1", "--problem", "nash"]),
        (EXAMPLES / "both_worse.csv", ["--entitlements", "3:2", "--at-least", "1,1"]),
    ],
)
def test_the_report_keeps_the_method_for_the_end(file, options, awns, tmp_path):
    err = awns("solve", file, *options, "--report", tmp_path / "a.html")[2]
    start, end = words_of(tmp_path / "a.html").split("How this was worked out")
    assert re.findall(r"agent|welfare|standing|--\w+|\brho\b", start, re.IGNORECASE) == []
    assert re.match(r"Settlement between [\w ]+ (Who gets what|There is no settlement)", start)
    warned = [line.removeprefix("warning: ") for line in err.splitlines()]
    assert all(each in end and without_options(each)[1:20] in start for each in warned)
    assert re.findall(r"(?<![\d.,:-])\b\d{5,}|\d,\d{3}\.\d(?!\d)", start) == []


def test_the_report_has_the_cash_and_shows_why_unequal_shares_leave_no_envy(awns, tmp_path):
    awns("solve", EXAMPLES / "divorce.csv", "--report", tmp_path / "a.html")
    text = words_of(tmp_path / "a.html")
    for words in (
        "Pat gets House $420,000 Mortgage (a debt) -$240,000 Share of the money $36,000 In all, "
        "to Pat $216,000",
        "Why this is fair",
        "What Sam gets: $140,000 + $4,000 = $144,000 What Pat gets: $150,000 + $36,000 = $186,000 "
        "Due to Sam, which is 40% of both sides together ($330,000): $132,000 Sam gets at least that share",
        "Savings $40,000 $40,000 $40,000 shared as cash",
    ):
        assert words in text
    assert re.findall(r"\$[\d,]+\.\d", text) == []


@pytest.mark.parametrize("seed", range(12))
def test_what_is_printed_adds_up(seed, agreement, tmp_path):
    given, terms = estates.draw(seed)
    larger = {key: [1001 * each for each in getattr(given, key)] for key in ("u1", "u2", "prices")}
    given = given.replace(**larger, cash=7001, point_value=None, money_rates=None, entitlements=(4, 3))
    if not estates.outcomes(given, **terms):
        terms = {}
    solution = solve(restate(in_money(given), **terms), plans="any")
    write_report(solution, tmp_path / "a.html", time_limit=1e-9)
    text = words_of(tmp_path / "a.html")
    for agent, welfare in zip(given.agents, solution.plan.welfare, strict=True):
        *lines, total = amounts(re.search(rf"{agent} gets (.*?In all, to {agent} \S+)", text)[1])
        assert sum(lines) == total and abs(total - welfare) <= 1
    for sum_ in re.findall(r"\S+ [+-] \S+ = \S+", text):
        goods, money, total = amounts(sum_)
        assert goods + (money if "+" in sum_ else -money) == total
    signed = agreement(solution)
    total, *sources = amounts(re.search(r"Money to share (.*?) Ann receives", signed)[1])
    assert total == sum(sources or [total]) == sum(amounts(" ".join(re.findall(r"receives (\$\S+)", signed))))


def test_the_agreement(agreement):
    text = agreement(PLAN)
    for words in (
        "Agreement between Pat and Sam Date:",
        "Sam transfers to Pat 21% of Shares, 3 of 8 Chairs",
        "Shop, at an assumed price of $30,000. Tax, assumed to be $3,000, is paid from it. "
        "That leaves $27,000.",
        "The sale of House repays Mortgage ($240,000). That leaves $140,000.",
        "Money to share $177,001, from the proceeds ($167,000) and Cash ($10,001).",
        "Separate property This is not divided, and the other makes no claim to it. Sam keeps Cabin",
        "Signatures Pat Place and date Sam Place and date This agreement is not legal advice.",
    ):
        assert words in text
    private = {*GIVEN.u1, *GIVEN.u2, *PLAN.welfare} - {-240_000}
    assert private.isdisjoint(amounts(text))


def test_a_debt_on_which_the_two_differ_is_given_no_amount(agreement):
    given = GIVEN.replace(u2=[393_000, -251_000, *GIVEN.u2[2:]])
    text = agreement(evaluate(restate(in_money(given), together=[["House", "Mortgage"]]), ["House"]))
    assert ("repays Mortgage. That leaves" in text, "251" in text, "240" in text) == (True, False, False)


@pytest.mark.parametrize(
    "terms", [{}, {"entitlements": (3, 2), "can_pay": (9000, 0)}, {"money_rates": (1, 3)}]
)
def test_the_rule_for_another_price_is_the_procedures(terms, agreement):
    def plan_at(price):
        given = Instance(
            [90_000, 30_000, 1], [1, 30_000, 1], prices=[0, 0, price], agents=["Pat", "Sam"], **terms
        )
        return evaluate(in_money(given), ["item 3"], bundles=[["item 1"], ["item 2"]])

    text = agreement(plan_at(50_000))
    (first,) = amounts(re.search(r"Sam receives (?:the first|all, up to) \S+", text)[0].rstrip("."))
    pats_part = Fraction(re.search(r"beyond that goes (\d+)% to Pat", text)[1]) / 100
    limit = amounts("".join(re.findall(r"no more than \$[\d,]+", text))) or [0]
    for price in (0, 12_000, 28_000, 50_000, 90_000):
        assert plan_at(price).shares[0] == max(pats_part * (price - first), -limit[0])


def test_a_shortfall_and_a_claim(agreement):
    given = Instance(
        [9000, -12_000, 20_000, -4000],
        [9000, -12_000, 20_000, -4000],
        prices=[8000, 0, 0, 0],
        items=["Van", "Less: van loan", "Home", "Pat's premarital claim"],
        agents=["Pat", "Sam"],
        assigned={"Pat's premarital claim": "Pat"},
    )
    instance = restate(in_money(given), together=[["Van", "Less: van loan"]], must_sell=["Van"])
    plan = evaluate(instance, bundles=[["Home", "Pat's premarital claim"], ["Shortfall on Van"]])
    assert "repays Less: van loan (12,000), but for a shortfall of 4,000" in str(plan)
    text = agreement(plan)
    for words in (
        "Pat is credited with Pat's premarital claim",
        "Sam takes on and repays Shortfall on Van",
        "repays van loan ($12,000). That leaves a shortfall of $4,000",
    ):
        assert words in text


def test_what_cannot_be_signed(awns, tmp_path):
    page = tmp_path / "a.html"
    for call, cause in [
        (lambda: write_agreement(estate(), page), "expected a Solution or a Plan"),
        (lambda: write_agreement(solve(estate(0), "d-c", max_d=0), page), "no plan to sign"),
        (lambda: write_agreement(evaluate(GIVEN, ["Cabin"]), page), "not for sale"),
        (lambda: write_agreement(PLAN, tmp_path / "a.pdf"), "must end in .html"),
    ]:
        with pytest.raises(InputError, match=cause):
            call()
    code, _, err = awns("solve", SHEETS / "plain_balance_sheet.csv", "--agreement", page)
    assert (code, "no plan to sign" in err, page.exists()) == (3, True, False)


@pytest.mark.parametrize("name", ["Insurance claim owed to the garage", "Loan for the inherited flat"])
def test_a_real_debt_is_repaid_whatever_words_its_name_has(name, agreement):
    given = Instance([9, -4], [9, -4], items=["Home", name], agents=["Pat", "Sam"], assigned={name: "Pat"})
    assert f"Pat takes on and repays {name}" in agreement(evaluate(given, bundles=[["Home", name], []]))


def test_an_estate_of_which_only_money_is_left(awns, tmp_path):
    sheet, report, signed = (tmp_path / name for name in ("a.csv", "report.html", "agreement.html"))
    sheet.write_text(
        "Item,Pat,Sam,Price,Type\nHouse,$300000,$280000,$290000,must sell\nSavings,$10000,$10000,,cash\n"
    )
    code, out, _ = awns("solve", sheet, "--explain", "--report", report, "--agreement", signed)
    assert (code, "Pat 150,000, Sam 150,000" in out) == (0, True)
    assert "Of that, Pat receives $150,000" in words_of(signed)
    assert "No item" not in out + words_of(report) + words_of(signed) + awns("classic", sheet)[1]


def test_rounding_and_prices_made_from_values_are_told(awns, tmp_path):
    sheet, report, signed = (tmp_path / name for name in ("a.csv", "report.html", "agreement.html"))
    sheet.write_text("Item,Pat,Sam\nHouse,$300400,$280300\nCar,$10200,$12100\nDesk,$1900,$900\n")
    options = "solve", sheet, "--price", "avg", "--report", report, "--agreement", signed
    assert "those in the agreement tell something of the values" in awns(*options)[2]
    assert "multiples of" not in words_of(signed)
    awns(*options, "--round", "1000")
    assert all("rounded to multiples of $1,000" in words_of(page) for page in (report, signed))


def test_sides_that_differ_by_a_rounded_cent_are_not_called_simply_equal(tmp_path):
    write_report(solve(in_money(Instance([5000, 0], [0, 5000], cash="1000.01"))), tmp_path / "a.html")
    assert "the two are equal, but for rounding" in words_of(tmp_path / "a.html")
