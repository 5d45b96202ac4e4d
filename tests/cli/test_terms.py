"""The terms of a dispute in tables, in JSON and on the command line, and in what people are shown."""

import json
import re
import warnings
from fractions import Fraction

import pytest

from awns_opt import InputError, InputWarning, Instance, evaluate, read_instance, solve, write_instance
from awns_opt.study import study_rows
from awns_opt.views.terminal import explanation_text
from tests.support.cases import DATA, EXAMPLES, KINDS, estate, with_terms
from tests.support.outputs import follow
from tests.support.sheets import workbook

SHEETS = DATA / "sheets"
DIVORCE = SHEETS / "divorce_with_a_loose_mortgage.csv"
HEAD = "item,Pat,Sam"
OWING = Instance([50, -15], [50, -15], items=["house", "card"], agents=["Pat", "Sam"])


@pytest.mark.parametrize(
    ("sheet", "options", "welfare", "warning"),
    [
        ("debt_negative", ["--certify"], (95_000, 95_000), "row 7, column 4 ('price'): a blank price"),
        ("debt_in_parentheses", [], (171_000, 171_000), "the totals differ"),
        ("debt_section", [], (90_000, 100_000), "were read as debts: ['credit card']"),
        ("debt_by_name", [], (105_000, 115_000), "'credit card debt' was read as an asset; if it is a debt"),
        ("shares_in_header", [], (65, 50), None),
        ("shares_in_row", [], (65, 50), None),
        ("assigned_item", [], (42.5, 42.5), None),
        ("cash_row", [], (20_000, 100_000), "write cash in a column headed Type"),
        ("fee_in_money", [], (282_500, 282_500), "nobody pays them; --deduct-costs"),
        ("fee_in_money", ["--deduct-costs"], (267_500, 267_500), None),
        (
            "one_value_column",
            ["--plans", "any", "--at-least", "100000,1"],
            (100_000, 96_000),
            "two agents agree",
        ),
    ],
)
def test_the_sheets(sheet, options, welfare, warning, awns):
    code, out, err = awns("solve", SHEETS / f"{sheet}.csv", "--json", *options)
    solution = json.loads(out)
    assert (code, tuple(map(Fraction, solution["plan"]["welfare"]))) == (0, welfare)
    assert (err.count("\n"), (warning or "") in err) == (bool(warning), True)
    assert "--certify" not in options or solution["certificate"]["confirmed"]


def test_what_the_sheets_hold(read):
    section = read_instance(SHEETS / "debt_section.csv")
    assert (len(section.items), section.debts, section.u1[-1]) == (6, ("credit card",), -15_000)
    header, row = (read_instance(SHEETS / f"shares_in_{place}.csv") for place in ("header", "row"))
    assert (header, header.entitlements, header.agents, header.items[-1]) == (
        row,
        (60, 40),
        ("Pat", "Sam"),
        "shares",
    )
    assert read_instance(SHEETS / "assigned_item.csv").assigned == {"teapot": "Sam"}
    marked = read(f"{HEAD},Type\npension,20000,20000,\ncash,100000,100000,cash\n")
    assert solve(marked).plan.welfare == (60_000, 60_000)


@pytest.mark.parametrize(
    "content",
    [
        *(
            f"{HEAD}\nhouse,50,50\ncard,{owed},{owed}\n"
            for owed in ("-15", "(15)", "\u221215", "\u201315", "-$15", "$-15", "($15)", "$(15.00)", "- 15")
        ),
        *(
            f"{HEAD},{heading}\nhouse,50,50,{good}\ncard,{sign}15,{sign}15,{debt}\n"
            for sign in ("", "-")
            for heading, good, debt in (
                ("Type", "asset", "debt"),
                ("Kind", "", "Liability"),
                ("Asset or debt", "Asset", "Debt"),
                ("Debt?", "no", "yes"),
                ("Asset/Debt", "A", "D"),
                ("Type", "", "Joint debt"),
                ("Is debt", "", "x"),
                ("Category", "Home", "Loans"),
            )
        ),
        "Type,item,Pat,Sam\nasset,house,50,50\ndebt,card,15,15\n",
        f"{HEAD}\nhouse,50,50\ncard,-15,-15\nTotal,35,35\n",
        f"{HEAD}\nhouse,50,50\ncard,-15,-15\nNet estate,35,35\n",
        f"{HEAD},type\nhouse,50,50,\ncard,15,15,debt\nTotal,35,35,\n",
        f"{HEAD},type\nhouse,50,50,\ncard,15,15,debt\nTotal,65,65,\n",
        "agent,house,card\nPat,50,-15\nSam,50,-15\n",
        workbook(
            [["item", "Pat", "Sam"], ["house", "50", "50"], ["card", "", ""]],
            lambda sheet: [sheet.cell(3, column, -15) for column in (2, 3)],
        ),
    ],
    ids=lambda content: content if isinstance(content, str) else "workbook",
)
def test_a_debt_as_people_write_it(content, read):
    with warnings.catch_warnings(action="error"):
        assert read(content) == OWING


def test_a_section_of_debts_ends_at_the_assets(read):
    with pytest.warns(InputWarning, match=r"read as debts: \['card'\]"):
        assert read(
            f"{HEAD},Notes\nLIABILITIES:,,,see statement\ncard,15,15\n\nAssets,,\nhouse,50,50\n"
        ).u1 == (-15, 50)


@pytest.mark.parametrize(
    "content",
    [
        "item,Pat 60%,Sam 40%\nx,5,5\n",
        "item,Pat [3/5],Sam [2/5]\nx,5,5\n",
        "item,Pat (60% share),40% Sam\nx,5,5\n",
        'item,"Pat\n60%",Sam \uff0840%\uff09\nx,5,5\n',
        f"{HEAD}\nx,5,5\nShare of estate,60%,40%\n",
        "item;Pat - 60,0 %;Sam - 40,0 %\nx;5;5\n",
        f"{HEAD}\nEntitlement,3,2\nx,5,5\n",
        f"{HEAD}\n,60%,40%\nx,5,5\n",
        f"{HEAD}\nx,5,5\nShare (%),60,40\n",
        f"{HEAD}\nx,5,5\nShares,60%,40%\n",
        f"{HEAD}\nx,5,5\nTotal,5,5\nSplit,0.6,0.4\n",
        "item,Pat (60%),Sam (40%)\nx,5,5\nShare,60%,40%\n",
        "agent,x,Entitlement\nPat,5,60\nSam,5,40\n",
    ],
)
def test_shares_as_people_write_them(content, read):
    with warnings.catch_warnings(action="error"):
        assert read(content) == Instance([5], [5], items=["x"], agents=["Pat", "Sam"], entitlements=(3, 2))


@pytest.mark.parametrize(
    ("content", "note"),
    [
        (
            f"{HEAD}\nx,5,45\nShare,60,40\n",
            "'Share' was treated like the row of an item, not as the shares; if it holds the shares",
        ),
        ("item,Pat (60%),Sam\nx,5,5\n", "no shares in percent that add up to 100"),
        ("item,Pat (100%),Sam (100%)\nx,5,5\n", "no shares in percent that add up to 100"),
        ("item,Pat (60),Sam (40)\nx,5,5\n", "no shares in percent"),
        (f"{HEAD}\nx,5,6\nShare,2,1\n", "'Share' was treated like the row of an item"),
        (f"{HEAD},Type\nx,5,5,\nVisa,1,1,Credit card\n", "'Visa' was read as an asset; if it is a debt"),
        (f"{HEAD},Category\nx,5,5,\nChase,1,1,Cash\n", "'Chase' was read as one indivisible item"),
        (f"{HEAD},Type\nx,6,5,\npurse,3,4,cash\n", "'purse' has different values"),
        (f"{HEAD}\nx,5,15\ncat,5,-5\n", "'cat' is worth less than 0 to one agent"),
    ],
)
def test_what_may_be_a_term_is_pointed_out(content, note, read):
    with pytest.warns(InputWarning, match=note):
        assert read(content).entitlements == (1, 1)


def test_tables_without_terms_are_not_given_any(read):
    for content in (
        f"{HEAD}\nhouse,40,60\nshares,60,40\n",
        f"{HEAD}\nhouse,40%,60%\nshares,60%,40%\n",
        f"{HEAD},Category\nhouse,40,60,Home\naccount,60,40,Cash\n",
        "item,Art,Type\nhouse,40,60\nboat,60,40\n",
        "Type,Pat,Sam\nhouse,40,60\nboat,60,40\n",
        f"{HEAD},Notes\nhouse,40,60,mortgage\nboat,60,40,\n",
        f"{HEAD}\nhouse,40,70\nEntitlements,60,30\n",
        "item,Pat (45),Sam (38)\nhouse,40,60\nboat,60,40\n",
        "item,Room 1,Room 2\nhouse,40,60\nboat,60,40\n",
    ):
        with warnings.catch_warnings(action="error"):
            instance = read(content)
        assert (instance.u1, instance.has_terms) == ((40, 60), False)


def test_columns_that_only_look_like_marks(read):
    assert read(f"{HEAD},Mortgage?\nhouse,40,60,yes\nboat,60,40,no\n").u1 == (40, 60)
    assert read("Type,Pat,Sam,Notes\nHouse,50,40,old\nCar,50,60,red\n").items == ("House", "Car")
    assert read(f"{HEAD}\nhouse,50,40\nMortgage,,\ncar,30,30\n").u1 == (50, 30)


def test_thirds_in_a_workbook(read):
    def thirds(sheet):
        for column, share in ((2, 2 / 3), (3, 1 / 3)):
            sheet.cell(3, column, share).number_format = "0%"

    first, second = read(
        workbook([["item", "A", "B"], ["x", "5", "5"], ["Share"]], thirds), "a.xlsx"
    ).entitlements
    assert first == 2 * second


def test_cash_in_money_among_points(read):
    content = f'{HEAD},price,type\nx,100,100,50000,\nbank,"$20,000","$20,000",,cash\n'
    assert read(content, point_value=1000).cash == 20_000
    with pytest.warns(InputWarning, match="the cash is far above the values"):
        read(content)
    with pytest.warns(InputWarning, match="--cash replaces the cash in the file"):
        assert read(content, cash=5).cash == 5


def test_cash_rows_add_up_in_the_unit_of_the_prices(read):
    content = f"{HEAD},price,type\nx,5,5,500,\npurse,2,2,,cash\nbank,,,300,Money\n"
    assert (read(content, point_value=100).cash, read(content, point_value=100).items) == (500, ("x",))
    promised = read(f"{HEAD},type,goes to\nx,5,5,,\npurse,2,2,cash,sam\n")
    assert (promised.cash, promised.assigned) == (0, {"purse": "Sam"})


def test_one_column_of_values_takes_its_names_from_the_assignments(read):
    instance = read("Asset,Agreed value ($),Goes to\nring,5,Kim\ncar,7,\nloan,-2,Lee\n")
    assert (instance.agents, instance.u2, instance.assigned) == (
        ("Kim", "Lee"),
        (5, 7, -2),
        {"ring": "Kim", "loan": "Lee"},
    )
    assert read("Asset,Market value\nring,5\nloan,-2\n").prices == (5, 0)


def test_terms_follow_the_chosen_agents(read):
    three = "item,A (50%),B (30%),C (20%),assigned to\nx,5,5,5,\ny,1,1,1,c\n"
    assert (read(three, agents="C,A").entitlements, read(three, agents="C,A").assigned) == (
        (20, 50),
        {"y": "C"},
    )
    stated = json.dumps({"u1": [1], "u2": [2], "money_rates": [1, 3], "can_pay": [4, 0]})
    swapped = read(stated, "a.json", agents="2,1")
    assert (swapped.money_rates, swapped.can_pay) == ((3, 1), (0, 4))


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (f"{HEAD},assigned to\nx,5,5,Kim\n", {}, "row 2, column 4: there is no agent 'Kim'"),
        (f"{HEAD},assigned to,goes to\nx,5,5,Pat,Sam\n", {}, "two columns say whom"),
        (f"{HEAD},price\nx,5,5,5\nloan,-3,-3,3\n", {}, "'loan' is a debt, so it cannot be sold"),
        (f"{HEAD},price,type\nx,5,5,5,\nloan,3,3,3,debt\n", {}, "'loan' is a debt, so it cannot be sold"),
        (f"{HEAD},price\nx,5,5,-5\n", {}, "row 2, column 4.*negative"),
        (f"{HEAD},type,goes to\nx,5,5,,\npurse,3,,cash,Sam\n", {}, "row 3: 'purse' is assigned cash"),
        (
            f"{HEAD},price,type\nx,5,5,5,\nVisa,,,50,debt\n",
            {},
            "row 3: 'Visa' is a debt, so it cannot be sold",
        ),
        (f"{HEAD}\nx,9,9\nDebts,,\ncard,1,1\n,,\npiano,2,2\n", {}, "'piano' follows a blank row"),
        (f"{HEAD}\nx,9,9\nDebts owed,,\ncard,1,1\nTotal debts,2,2\n", {}, "'Total debts' may be a sum"),
        (f"{HEAD}\nx,5,5\nEntitlement,60%,\n", {}, "row 3, column 3: the entitlement is not a number"),
        ("item,Value,Goes to\nx,5,Sell\ny,5,Pat\n", {}, "'x' must be sold, but it is not for sale"),
        (f"{HEAD}\nx,5,5\n", {"can_pay": "50,000"}, "looks like one"),
        (f"{HEAD},type\nx,5,5,\npurse,-3,-3,cash\n", {}, "but negative; mark it as a debt"),
        (f"{HEAD},type\npurse,3,3,cash\n", {}, "no item to divide"),
        (
            f"{HEAD}\nDebts,,\ncard,1,1\nKeepsakes,,\nring,2,2\n",
            {},
            "row 4, column 1: 'Keepsakes' has no numbers",
        ),
        (f"{HEAD}\nx,5,5\nEntitlement,0,100\n", {}, "the entitlement of 'Pat' is 0"),
        (f"{HEAD}\nx,5,5\nEntitlement,60%,0.4\n", {}, "mixes percentages"),
        ("item,Pat (60%),Sam (40%)\nx,5,5\nShare,50%,50%\n", {}, "differ from those in the headings"),
        (f"{HEAD}\nShare,50%,50%\nx,5,5\nShare,60%,40%\n", {}, "rows 2 and 4 both hold the shares"),
        (f"{HEAD},price\nx,5,5,4\n", {"deduct_costs": True}, "needs both prices and costs"),
        (f"{HEAD}\nx,5,5\nloan,-9,-9\n", {"normalize": True}, "add up to 0 or less"),
        ('{"u1": [1], "u2": [1], "assigned": ["item 1"]}', {}, "assigned must map"),
        ('{"u1": [1], "u2": [1], "entitlements": [1]}', {}, "should have length 2"),
    ],
)
def test_a_refusal_names_the_cause(content, options, cause, read):
    with pytest.raises(InputError, match=cause):
        read(content, "file", **options)


def test_a_fee_above_the_price_keeps_the_item_off_the_market(read):
    with pytest.warns(InputWarning, match="selling 'rug' would cost more than it brings"):
        instance = read(f"{HEAD},price,fee\ncar,9,9,9,2\nrug,3,3,1,2\n", deduct_costs=True)
    assert (instance.prices, instance.costs) == ((7, 0), (2, float("inf")))


def test_derived_prices_leave_debts_alone(read):
    assert read(f"{HEAD}\nx,6,4\nloan,-3,-1\ncat,5,-1\n", price="max", cost="avg").prices == (6, 0, 0)


@pytest.mark.parametrize("suffix", [".json", ".csv", ".xlsx"])
@pytest.mark.parametrize("kind", KINDS)
def test_no_term_is_dropped_silently(kind, suffix, tmp_path):
    for seed in range(3):
        instance, path = with_terms(kind, 4, seed).with_budget(None), tmp_path / f"a{suffix}"
        with warnings.catch_warnings(record=True) as said:
            warnings.simplefilter("always")
            write_instance(instance, path)
        flags = [str(each.message).split("read it with --")[1].split() for each in said]
        assert read_instance(path, **{flag.replace("-", "_"): value for flag, value in flags}) == instance
        assert suffix != ".json" or not flags


def test_the_format_is_2_only_with_terms(tmp_path):
    for instance, number in ((estate(), 1), (OWING, 2)):
        write_instance(instance, tmp_path / "a.json")
        assert json.loads((tmp_path / "a.json").read_text())["format"] == number


def test_files_stored_in_format_2_still_open(awns):
    stored = read_instance(DATA / "instance_format_2.json")
    assert stored == Instance(**read_instance(DIVORCE).to_dict(), money_rates=(1, 1.5), can_pay=(9000, 0))
    assert awns("verify", DATA / "instance_format_2.json", DATA / "solution_format_2_terms.json")[0] == 0


def test_options_replace_what_the_file_says_and_are_saved_for_verify(awns, tmp_path):
    options = (
        "--entitlements",
        "1:1",
        "--money-rates",
        "1,1.5",
        "--cash",
        "0",
        "--can-pay",
        "0,9000",
        "--assign",
        "car=pat",
    )
    _, out, err = awns("solve", DIVORCE, *options, "--json")
    terms = {
        key: value
        for key, value in json.loads(out)["instance"].items()
        if key in ("entitlements", "money_rates", "cash", "can_pay", "assigned")
    }
    assert terms == {"money_rates": [1, "3/2"], "can_pay": [0, 9000], "assigned": {"Car": "Pat"}}
    assert "'Pension' is no longer assigned" in err
    (tmp_path / "saved.json").write_text(out)
    assert awns("verify", DIVORCE, tmp_path / "saved.json")[0] == 0


def test_the_command_in_a_notice_keeps_the_terms(awns):
    out = awns(
        "solve",
        EXAMPLES / "both_worse.csv",
        "--entitlements",
        "50%:50%",
        "--assign",
        "Lamp=Ben",
        "--cash",
        "1",
    )[1]
    (plan,) = follow(awns, out)
    assert ("Lamp" in plan["bundles"][1], sum(map(Fraction, plan["shares"])) - Fraction(plan["revenue"])) == (
        True,
        1,
    )


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--entitlements", "60"], "two numbers"),
        (["--entitlements", "0:1"], "is 0"),
        (["--assign", "Car"], "ITEM=AGENT"),
        (["--assign", "Car=Kim"], "no agent 'Kim'"),
        (["--assign", "Pension=Sam", "--assign", "Yacht=Pat"], "no item 'Yacht'"),
        (["--assign", "Car=Pat", "--assign", "Car=Sam"], "to both"),
        (["--method", "fptas"], "debts or can_pay"),
    ],
)
def test_bad_terms_are_one_line(options, cause, awns):
    code, out, err = awns("solve", DIVORCE, *options)
    assert (code, out, err.count("error:"), cause in err.splitlines()[-1]) == (2, "", 1, True)


def test_the_plan_in_plain_words():
    instance = Instance(
        [300, -100, 20],
        [200, -100, 40],
        items=["house", "loan", "boat"],
        agents=["Pat", "Sam"],
        entitlements=(60, 40),
        cash=10,
        can_pay=(30, 0),
    )
    plan = evaluate(instance)
    for line in (
        "Pat takes on  loan",
        "Cash          10: Pat 0, Sam 10",
        "Payment       Pat pays Sam 30",
        "Pat 68% (entitled to 60%)",
        "Pat would pay Sam 20 more",
    ):
        assert line in str(plan)
    for sentence in (
        "entitled to 60 : 40",
        "Pat can pay Sam up to 30",
        "Pat counts 30 less, for the money that Pat puts in the pot.",
        "Sam gets all 10 of the money, and Pat pays Sam 30.",
        "Pat has 68% (entitled to 60%)",
        "To make them level, Pat would pay Sam 20 more.",
    ):
        assert sentence in explanation_text(plan)


def test_the_explanation_of_a_debt_that_is_taken_over():
    instance = Instance(
        [100, -10, 0],
        [0, -8, 30],
        items=["pension", "loan", "car"],
        agents=["Pat", "Sam"],
        assigned={"pension": "Pat"},
    )
    text = explanation_text(evaluate(instance))
    assert (
        "Pat takes over loan from Sam (a burden of 10 to Pat and 8 to Sam). The gap falls from 78 to 60."
        in text
    )
    assert "Pat is still ahead by 60, but has nothing left to hand over or take on." in text


@pytest.mark.parametrize("seed", range(6))
def test_every_command_copes_with_terms(seed, awns, tmp_path):
    file, plot = tmp_path / "a.json", ("--plot", tmp_path / "a.svg")
    write_instance(with_terms("points", 5, seed), file)
    commands = [
        ["solve", "--explain", "--problem", "nash"],
        ["evaluate", "--explain"],
        ["classic"],
        ["classic", "--json"],
    ]
    commands += [
        ["frontier", "--problem", "nash", "--csv", "-", *plot],
        ["pareto", *plot],
        ["solve", "--report", tmp_path / "a.html"],
    ][seed % 3 :: 3]
    for command in commands:
        code, out, _ = awns(*command, file)
        assert (code in (0, 3), out != "") == (True, True)
        assert "--json" in command or not re.search(r"\d{16}", out)


def test_a_study_passes_over_a_file_with_terms():
    with pytest.warns(InputWarning, match="skipped: it has debts or other terms"):
        assert list(study_rows(DIVORCE, jobs=1)) == []
