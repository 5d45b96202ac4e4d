"""The marks by which a table restates an estate, and the options that say the same."""

import json
import re
import shutil
import subprocess
import warnings
from fractions import Fraction

import openpyxl
import pytest

from awns_opt import InputError, InputWarning, Instance, read_instance, restate, solve
from awns_opt.core.errors import collected_warnings
from tests.support.cases import DATA
from tests.support.sheets import workbook

SHEETS = DATA / "sheets"
HEAD = "Item,Ann,Bob,Price"
ROWS = ["House,500,450,440", "Mortgage,-300,-300,", "Shares,400,450,400"]
PLAIN = Instance(
    [500, -300, 400],
    [450, -300, 450],
    prices=[440, 0, 400],
    costs=[1, "inf", 1],
    items=["House", "Mortgage", "Shares"],
    agents=["Ann", "Bob"],
)


def marked(heading, *cells):
    return "".join(f"{line},{cell}\n" for line, cell in zip([HEAD, *ROWS], [heading, *cells], strict=True))


@pytest.mark.parametrize(
    ("sheet", "options", "welfare"),
    [
        ("secured_debt.csv", [], (240_000, 360_000)),
        ("less_rows.csv", [], (330_000, 343_200)),
        ("loan_column.csv", ["--column", "secured=Restschuld"], (148_500, 148_500)),
        ("must_sell.csv", [], (230_000, 230_000)),
        ("divisible.csv", [], (584, 584.5)),
        ("tax.csv", ["--plans", "any"], (100_000, 100_000)),
        ("separate_property.csv", [], (202_500, 202_500)),
        ("can_pay_row.xlsx", [], ("282750.2", "282750.2")),
    ],
)
def test_the_sheets_and_their_saved_solutions(sheet, options, welfare, awns, tmp_path):
    code, out, _ = awns("solve", SHEETS / sheet, "--json", *options)
    assert (code, [*map(Fraction, json.loads(out)["plan"]["welfare"])]) == (0, [*map(Fraction, welfare)])
    (tmp_path / "saved.json").write_text(out)
    assert awns("verify", SHEETS / sheet, tmp_path / "saved.json")[0] == 0


def test_the_sheets_that_stop():
    with pytest.raises(InputError, match=r"what is owed on each item; give --column secured=Restschuld"):
        read_instance(SHEETS / "loan_column.csv")
    with pytest.raises(InputError, match=r"claim to part of an item.*row of its own.*minus sign.*assign it"):
        read_instance(SHEETS / "separate_claim.csv")


def test_the_recipe_for_a_claim(read):
    content = (SHEETS / "separate_claim.csv").read_text() + "Anselm's claim,-40000,-40000,,Anselm\n"
    plan = solve(read(content, skip="column 4", can_pay=(0, 200_000))).plan
    assert (plan.welfare, plan.shares) == ((250_000, 250_000), (110_000, -110_000))


@pytest.mark.parametrize(
    ("content", "terms"),
    [
        *(
            (marked(heading, "", cell, ""), {"together": [["House", "Mortgage"]]})
            for heading, cell in [("Goes with", "House"), ("Secured on", "house")]
        ),
        *(
            (marked(heading, yes, "", no), {"must_sell": ["House"]})
            for heading, yes, no in [
                ("Must sell", "yes", "no"),
                ("Must be sold?", "x", ""),
                ("Assigned to", "Sell", ""),
                ("Type", "must sell", "asset"),
            ]
        ),
        *(
            (marked(heading, "", "", cell), {"divisible": {"Shares": parts}})
            for heading, cell, parts in [
                ("Divisible", "yes", 100),
                ("Divisible", "8", 8),
                ("Type", "divisible", 100),
            ]
        ),
        *(
            (marked(heading, zero, "", cell), {"tax": {"Shares": "22%"}})
            for heading, zero, cell in [
                ("Tax rate", "0%", "22%"),
                ("Tax rate", "0", "0.22"),
                ("Tax rate", "", "22"),
                ("Tax (%)", "-", "22"),
                ("Tax", "", "22 %"),
            ]
        ),
        *(
            (marked(heading, shared, shared, cell), {"separate": {"Shares": "Bob"}})
            for heading, shared, cell in [
                ("Marital or separate", "Marital", "Separate (Bob)"),
                ("Character", "Community", "Bob's separate property"),
                ("Separate property of", "", "bob"),
                ("Type", "", "separate: Bob"),
            ]
        ),
        (marked("Type,Assigned to", ",", ",", "separate,Bob"), {"separate": {"Shares": "Bob"}}),
        (
            marked("Type", "", "", "separate (Bob)").replace("400,450,400", ",,"),
            {"separate": {"Shares": "Bob"}},
        ),
        (marked("Type,Tax rate,Goes with,Divisible", *[",,,"] * 3), {}),
    ],
)
def test_a_mark_says_what_its_term_says(content, terms, read):
    with collected_warnings() as caught:
        instance = read(content)
    assert instance == restate(PLAIN, **terms)
    assert [each for each in map(str, caught) if "totals differ" not in each] == []


def test_a_percentage_in_a_workbook(read):
    def taxed(sheet):
        sheet.cell(1, 5, "Tax rate")
        sheet.cell(4, 5, 0.22).number_format = "0%"

    content = workbook([line.split(",") for line in (HEAD, *ROWS)], taxed)
    assert read(content, "a.xlsx") == restate(PLAIN, tax={"Shares": 0.22})


def test_a_quantity_is_so_many_parts_of_the_rows_amounts(read):
    content, expected = marked("Qty", "1", "", "8"), restate(PLAIN, divisible={"Shares": 8})
    with pytest.warns(InputWarning, match="read as those of all 8 together"):
        assert read(content) == expected
    with pytest.raises(InputError, match="'Price \\(each\\)' is for one piece"):
        read(content.replace("Price", "Price (each)"))
    with collected_warnings() as caught:
        assert read(content, columns={"quantity": "column 5"}) == expected
    assert [each for each in caught if "quantity" in str(each)] == []


@pytest.mark.parametrize(
    ("rows", "values"),
    [
        ("Home,500,450\nLess mortgage,200,200\nCar,9,59", (300, 9)),
        ("Home,500,450\nMinus: loan,(200),(200)\nless fees,10,10\nEquity,290,240\nCar,9,59", (290, 9)),
        ("Home,500,450\nLess mortgage,200,200\nNet,300,250\nCar,9,59\nTotal,309,309", (300, 9)),
        ("Home,500,450\nCar,9,59\nTotal assets,509,509\nLess loans,20,20\nNet worth,489,489", (500, 9, -20)),
        ("Home,500,500\n\nLess loans,20,20", (500, -20)),
        ("Home,500,500\nVisa,-5,-5\nLess car loan,-20,-20", (500, -5, -20)),
        ("Home,500,500\nLess Than Zero,20,20\nLessons,5,5", (500, 20, 5)),
    ],
)
def test_a_deduction_goes_only_with_an_item_right_above_it(rows, values, read):
    assert read(f"Item,Ann,Bob\n{rows}\n").u1 == values


def test_a_deduction_that_may_be_none(read):
    content = "Item,Ann,Bob\nDesk,50,50\nLess valuable chairs,20,20\n"
    with pytest.warns(InputWarning, match="was read as a debt.*--keep"):
        assert read(content).u1 == (30,)
    assert read(content, keep="Less valuable chairs").u1 == (50, 20)
    assert read(f"{HEAD}\nDesk,50,50,40\nLess valuable chairs,20,20,12\n").u1 == (50, 20)
    assert read(f"{HEAD}\nHome,50,50,40\nLess mortgage,20,20,20\n").prices == (20,)


def test_what_is_owed_on_separate_property_is_separate(read):
    content = "Item,Ann,Bob,Type\nCar,9,9,\nCabin,90,90,separate (Ann)\nLess loan,30,30,\n"
    content += "Savings,5,5,cash; separate\n"
    with pytest.warns(InputWarning, match="'Savings' is separate property, but whose is not stated"):
        instance = read(content)
    assert (instance.items, instance.cash) == (("Car",), 0)
    with warnings.catch_warnings(action="error"):
        assert read(content, separate={"Savings": "Bob"}) == instance


def test_taxed_cash_and_a_row_of_own_money(read):
    instance = read("Item,Ann,Bob,Type,Tax rate\nCar,9,9,,\nIRA,100,100,cash,25%\nCan pay,50,,,\n")
    assert (instance.cash, instance.can_pay) == (75, (50, 0))
    assert read_instance(SHEETS / "can_pay_row.xlsx", agents="Eli,Dana").can_pay == (0, 50_000)


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (marked("Goes with", "", "Yacht", ""), {}, "row 3, column 5.*no item 'Yacht' to go with"),
        (marked("Must sell", "maybe", "", ""), {}, "row 2, column 5.*expected yes or no"),
        (marked("Tax rate", "", "", "$22"), {}, "a tax rate is a percentage"),
        (marked("Tax rate", "", "", "220"), {}, "a tax rate is a percentage"),
        (marked("Type", "", "", "separate (Cy)"), {}, "row 4.*no agent 'Cy'"),
        (
            marked("Type,Goes with", ",", ",", "cash,House").replace("450,400", "400,400"),
            {},
            "cannot go with",
        ),
        (
            marked("Type", "", "", "cash").replace("450,400", "400,"),
            {"tax": {"Shares": 0.1}},
            "is cash and no item",
        ),
        ("Item,Ann,Bob\nHome,9,9\nLoan,-5,-5\nLess offset,2,2\n", {}, "seems to lower the debt above it"),
        ("Item,Ann,Bob\nHome,9,9\nLess loan,5,5\nNet equity,3,3\nCar,1,1\n", {}, "'Net equity' may be a sum"),
        ("Item,Value\nHome,9\nCan pay,5\n", {}, "use --can-pay"),
        ("Item,Ann,Bob\nCan pay,1,1\nHome,9,9\nCan pay,5,5\n", {}, "rows 2 and 4 both say"),
    ],
)
def test_a_refusal_names_the_cause(content, options, cause, read):
    with pytest.raises(InputError, match=cause):
        read(content, **options)


def test_options_add_to_the_marks_and_are_saved_for_verify(awns, tmp_path):
    (file := tmp_path / "a.csv").write_text(
        marked("Goes with", "", "House", "") + '"Car, red",9,9,8,\nLoan,-1,-1,,\nCabin,5,5,5,\nShop,7,7,7,\n'
    )
    options = [
        *("--together", '"car, red",Loan', "--tax", "Shares=22%", "--divisible", "Shares=4"),
        *("--divisible", "House", "--separate", "Cabin=2", "--must-sell", "Shop", "--budget", "3"),
    ]
    out = awns("solve", file, *options, "--json")[1]
    expected = restate(
        read_instance(file, budget=3),
        together=[["Car, red", "Loan"]],
        tax={"Shares": "22%"},
        divisible={"Shares": 4, "House": 100},
        separate={"Cabin": "Bob"},
        must_sell=["Shop"],
    )
    assert (Instance(**json.loads(out)["instance"]), len(expected.items)) == (expected, 105)
    (tmp_path / "saved.json").write_text(out)
    assert awns("verify", file, tmp_path / "saved.json")[0] == 0
    for command in ("show", "classic", "evaluate", "frontier", "pareto"):
        code, out, _ = awns(command, file, *options)
        assert (code, re.findall(r"\(\d+/\d+\)| \+ ", out)) == (0, [])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--tax", "Shares"], "--tax takes ITEM=RATE"),
        (["--tax", "Shares=1%", "--tax", "Shares=2%"], "names 'Shares' twice"),
        (["--together", "House"], "two items or more"),
        (["--together", ""], "two items or more"),
        (["--divisible", "Shares=0"], "a whole number from 1"),
        (["--must-sell", "Yacht"], "names 'Yacht', which is no item"),
    ],
)
def test_a_bad_option_is_one_line(options, cause, awns, tmp_path):
    (tmp_path / "a.csv").write_text(marked("Notes", "", "", ""))
    code, out, err = awns("solve", tmp_path / "a.csv", *options)
    assert (code, out, err.count("error:"), cause in err) == (2, "", 1, True)


def test_the_template_has_lists_formats_and_a_guide(awns, tmp_path):
    awns("template", tmp_path / "ours.xlsx")
    table, guide = openpyxl.load_workbook(tmp_path / "ours.xlsx")
    lists = {str(each.sqref): each.formula1 for each in table.data_validations.dataValidation}
    assert (lists["F4:F300"], "must sell" in lists["E4:E300"]) == ("$B$1:$C$1", True)
    assert [table[cell].number_format for cell in ("B4", "D200", "H200")] == ["#,##0.00", "#,##0.00", "0.0%"]
    explained = " ".join(label.value for label, _ in guide.iter_rows())
    assert all(cell.value in explained for cell in table[1] if cell.value != "Notes")
    assert read_instance(tmp_path / "ours.xlsx").items[0] == "House + Mortgage"


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_the_template_filled_in_and_saved_by_libreoffice(awns, tmp_path):
    awns("template", tmp_path / "ours.xlsx")
    book = openpyxl.load_workbook(tmp_path / "ours.xlsx")
    typed = {"B1": "Zoë", "C1": "Ben", "F9": "Ben", "F12": "Zoë", "B2": 60, "C2": 40, "B3": 25000.5}
    typed |= {"A13": "Shop", "B13": 9000, "C13": 9000, "D13": 8000.25, "E13": "must sell", "H13": 0.125}
    for cell, content in typed.items():
        book.active[cell] = content
    book.save(tmp_path / "ours.xlsx")
    expected = read_instance(tmp_path / "ours.xlsx")
    assert (expected.cash, expected.can_pay[0]) == (Fraction("27000.21875"), Fraction("25000.5"))
    for suffix in ("xlsx", "ods"):
        profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
        command = ["soffice", profile, "--headless", "--convert-to", suffix, "--outdir", "saved", "ours.xlsx"]
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
        assert read_instance(tmp_path / "saved" / f"ours.{suffix}") == expected
        assert awns("solve", tmp_path / "saved" / f"ours.{suffix}", "--strict")[0] == 0


@pytest.mark.parametrize(
    ("rows", "options", "cause"),
    [
        ("Pension,900,900,900\nLess tax,20%,20%,", {}, "row 3.*is a percentage, and no amount"),
        ("House,500,450,440\nCar,20,20,20\nLess loan on house,30,30,", {}, "names 'House'.*under 'Car'"),
        (
            "House,500,450,440\nLess mortgage,300,300,\nCar,90,20,20",
            {"normalize": True},
            "--normalize would change what the sale of 'House' repays",
        ),
    ],
)
def test_a_deduction_that_would_be_misread(rows, options, cause, read):
    with pytest.raises(InputError, match=cause):
        read(f"{HEAD}\n{rows}\n", **options)


def test_a_deduction_far_above_its_item_is_in_doubt_unless_it_names_it(read):
    content = f"{HEAD}\nHouse,500,450,440\nCar,20,20,20\nLess mortgage,300,300,\nDesk,9,9,9\n"
    with pytest.warns(InputWarning, match="owed on 'Car', which is worth far less"):
        read(content)
    with collected_warnings() as caught:
        read(content.replace("mortgage", "car loan"))
    assert [each for each in caught if "far less" in str(each)] == []


@pytest.mark.parametrize("label", ["Can pay (max)", "Can pay at most", "Able to raise up to"])
def test_other_labels_for_own_money(label, read):
    assert read(f"Item,Ann,Bob\nHouse,500,450\nCar,20,30\n{label},70,0\n").can_pay == (70, 0)


def test_a_row_for_one_persons_own_money_is_not_taken_for_an_item_in_silence(read):
    with pytest.warns(InputWarning, match="'Ann can pay'"):
        read("Item,Ann,Bob\nHouse,500,450\nCar,20,30\nAnn can pay,70,0\n")
