"""Starting a case, and seeing and changing what was read."""

import re

import pytest

from awns_opt import read_instance
from tests.support.cases import DATA, EXAMPLES, ROOT

SHEETS = DATA / "sheets"
PLAIN = "Item,Ann,Bob,Offer\nHouse,500,450,400\nCar,60,90,50\nBank,40,40,\n"


def chosen(mediator, pattern):
    return [each.selected for each in mediator.page.controls if re.fullmatch(pattern, each.name)]


def test_each_role_and_kind_is_shown_on_the_sheet(mediator):
    mediator.open(EXAMPLES / "restated.csv")
    assert chosen(mediator, r"What column \d holds") == [
        *("Item names", "A person's values", "A person's values", "Sale price", "Debt or cash"),
        *("Promised to", "Goes with", "Tax rate", "Divisible"),
    ]
    assert chosen(mediator, r"What row \d is") == ["Heading", "Item", "Debt", *["Item"] * 3, "Separate"]
    for told in ("House must be sold", "Pension is taxed at 20%", "Cabin is separate property (Ida's own)"):
        assert mediator.says(f"{told} (in the table)")


@pytest.mark.parametrize(
    ("sheet", "columns", "rows"),
    [
        ("long_format.csv", ["The people", "Item names", "A person's values"], None),
        ("form_export.csv", None, ["Item names", "A person's values", "A person's values"]),
        ("less_rows.csv", None, ["Heading", "Item", "Debt", "Debt", "A sum", "Item"]),
    ],
)
def test_other_layouts(sheet, columns, rows, mediator):
    mediator.open(SHEETS / sheet)
    assert chosen(mediator, r"What column \d holds" if columns else r"What row \d is") == (columns or rows)


def test_an_open_point_stands_beside_its_cell_and_its_button_settles_it(mediator):
    mediator.open(SHEETS / "loan_column.csv").press("Jörg Bärbel")
    assert re.search(r'id="row-0-2".*?asked.*?Restschuld.*?id="questions-0-2"', mediator.html, re.DOTALL)
    assert mediator.session.instance is None
    mediator.press("Read each amount as a debt that goes with its row")
    secured = read_instance(SHEETS / "loan_column.csv", columns={"secured": "Restschuld"})
    assert mediator.session.instance == secured
    assert mediator.press("Remove: Restschuld").session.instance is None


@pytest.mark.parametrize("file", sorted(SHEETS.iterdir()), ids=lambda file: file.name)
def test_no_sheet_makes_the_page_speak_of_options_or_agents(file, mediator):
    assert not re.search(r"--[a-z]|\bagents?\b(?! \d)", mediator.open(file).page.words)


def test_changing_a_role_a_kind_and_a_cell(mediator):
    mediator.open(PLAIN).set("What column 4 holds", "Sale price").set("What row 4 is", "Debt")
    assert (mediator.session.instance.prices, mediator.session.instance.u1) == ((400, 50, 0), (500, 60, -40))
    assert mediator.set("What row 4 is", "Cash").session.instance.cash == 40
    assert mediator.set("What row 4 is", "Not read").session.instance.items == ("House", "Car")
    assert mediator.set("What row 4 is", "Item").session.instance.u2 == (450, 90, 40)
    assert mediator.set("Row 2, column 2", "520").session.instance.u1[0] == 520
    assert mediator.press("Undo").session.instance.u1[0] == 500
    assert not any(mediator.set("What column 4 holds", "Not read").session.instance.prices)


def test_a_minus_sign_outweighs_the_list_and_the_page_says_so(mediator):
    mediator.open("Item,Ann,Bob\nHouse,500,450\nBank,-40,-40\n").set("What row 3 is", "Item")
    assert mediator.says("That row is still a debt")


def test_a_row_of_one_persons_table_is_left_out_by_name_and_not_by_place(mediator):
    mediator.open(SHEETS / "dana.csv", SHEETS / "eli.csv").set("What row 2 is", "Not read")
    assert mediator.session.instance == read_instance([SHEETS / "dana.csv", SHEETS / "eli.csv"], skip="House")


def test_terms_follow_a_name_that_is_changed(mediator):
    mediator.open(PLAIN, columns={"price": ["Offer"]}, agents="Ann,Bob", must_sell=["Car"])
    mediator.submit("add-promised", item="house", detail='"Bob"')
    for cell, text in (("2, column 1", "Home"), ("1, column 3", "Rob"), ("1, column 4", "Bid")):
        mediator.set(f"Row {cell}", text)
    instance = mediator.set("Row 3, column 1", "Van").session.instance
    assert (instance.assigned, instance.cash) == ({"Home": "Rob"}, 50)


def test_the_plain_fields(mediator):
    mediator.open(EXAMPLES / "divorce.csv")
    for name, text in (
        ("entitlements-1", "50"),
        ("can_pay-2", "$12,000"),
        ("cash", "55.000"),
        ("budget", "1"),
    ):
        mediator.set(name, text)
    mediator.submit("add-promised", item="Car", detail='"Pat"').submit(
        "add-together", item="Boat", detail="House"
    )
    mediator.submit("add-tax", item="Pension", detail="20").submit("add-divisible", item="Car", detail="")
    assert mediator.session.instance == read_instance(
        EXAMPLES / "divorce.csv",
        entitlements=(50, 50),
        can_pay=(0, 12_000),
        cash=55_000,
        budget=1,
        assigned={"Pension": "Sam", "Car": "Pat"},
        together=[["House", "Mortgage", "Boat"]],
        tax={"Pension": "20%"},
        divisible=["Car"],
    )
    for statement in ("Car is promised", "House, Mortgage and Boat", "Pension is taxed", "Car can be"):
        mediator.press(f"Remove: {statement}")
    assert mediator.session.instance.items == read_instance(EXAMPLES / "divorce.csv").items


@pytest.mark.parametrize("name", ["budget", "entitlements-2", "can_pay-1", "Row 2, column 2"])
def test_bad_input_is_named_and_stays_in_its_field(name, mediator):
    mediator.open(EXAMPLES / "divorce.csv").set(name, "plenty")
    assert (mediator.session.instance, mediator.control(name).attributes["value"]) == (None, "plenty")
    assert mediator.says("is not a number: 'plenty'")


@pytest.mark.parametrize("step", ["Check the table", "Choose a plan"])
@pytest.mark.parametrize(
    ("name", "text", "fault"),
    [
        ("entitlements-1", "most", "Pat's share is not a number: 'most'"),
        ("entitlements-2", "0", "Sam's share must be above 0"),
        ("entitlements-2", "", "Sam's share is missing"),
        ("can_pay-2", "-5", "Sam's buy-out is negative"),
        ("cash", "inf", "The cash must be finite"),
        ("budget", "few", "The budget is not a number"),
        ("point_value", "0", "What a point is worth must be above 0"),
    ],
)
def test_a_term_that_is_refused_marks_its_own_field(name, text, fault, step, mediator):
    assert mediator.open(EXAMPLES / "divorce.csv").press(step).set(name, text).says(fault)
    assert [each.name for each in mediator.page.controls if "aria-invalid" in each.attributes] == [name]
    assert not re.search(r"(?i)entitlements|can_pay", mediator.page.words)


def test_a_refused_table_marks_no_field_and_claims_no_shares(mediator):
    mediator.open(EXAMPLES / "divorce.csv", budget="inf").set("Row 5, column 2", "lots")
    assert "aria-invalid" not in mediator.html
    assert [mediator.control(f"entitlements-{n}").attributes["value"] for n in (1, 2)] == ["", ""]
    assert mediator.set("entitlements-1", "70").set("Row 5, column 2", "9").session.instance.entitlements == (
        70,
        30,
    )


@pytest.mark.parametrize(
    "tables",
    [
        ["Item,Ann\nHouse,50\nCar,30\nRug,20\nTV,1\n", "Item,Bob\nCarpet,5\nhouse,60\nCar,35\nTelly,2\n"],
        [
            "Person,Item,Points\nAnn,House,50\nAnn,Car,30\nAnn,Rug,20\nAnn,TV,1\nAnn,Cat,1\nAnn,Hat,1\n"
            "Bob,Carpet,5\nBob,House,60\nBob,Car,35\nBob,Telly,2\nBob,Cat,1\nBob,Hat,1\n"
        ],
    ],
)
def test_one_item_under_two_names(tables, mediator, tmp_path):
    files = [tmp_path / f"{number}.csv" for number in range(len(tables))]
    for file, table in zip(files, tables, strict=True):
        file.write_text(table)
    mediator.open(*files, assigned={"Carpet": "Bob"})
    assert mediator.submit("same-item", first='"Rug"', second='"Car"').says("Choose an item from each")
    mediator.submit("same-item", first='"Rug"', second='"Carpet"')
    instance = mediator.submit("same-item", first='"TV"', second='"Telly"').session.instance
    assert (instance.items[:4], instance.u2[:4]) == (("House", "Car", "Rug", "TV"), (60, 35, 5, 2))
    assert instance.assigned == {"Rug": "Bob"} and "same-item" not in mediator.html


def test_a_term_for_an_unknown_item_changes_nothing(mediator):
    before = mediator.open(EXAMPLES / "divorce.csv").session.case
    assert mediator.submit("add-must_sell", item="Yacht").says("There is no item 'Yacht'")
    assert mediator.session.case == before


def test_pasted_cells_and_a_paste_that_is_refused(mediator):
    mediator.submit("paste", pasted='a,"b\n')
    assert mediator.says("a quotation mark is misplaced") and "a,&#34;b" in mediator.html
    assert mediator.submit("paste", pasted="Item\tAnn\tBob\nCar\t6\t5\nRug\t4\t5\n").session.instance.u1 == (
        6,
        4,
    )


@pytest.mark.parametrize("example", ["A divorce", "An inheritance"])
def test_the_examples_leave_nothing_open(example, mediator):
    reading = mediator.press(example).session.opened.reading
    assert (reading.instance is not None, reading.open_points) == (True, ())


def test_a_file_that_cannot_be_opened_leaves_the_case_and_another_can_be_undone(mediator, tmp_path):
    before = mediator.open(EXAMPLES / "divorce.csv").session.case
    (tmp_path / "a.xlsx").write_bytes(b"PK\x03\x04 broken")
    assert mediator.open(tmp_path / "a.xlsx").says("is not a readable") and mediator.session.case == before
    assert mediator.open(PLAIN).press("Undo").session.case == before


def test_a_long_table_is_shown_page_by_page(mediator):
    mediator.open("Item,Ann,Bob\n" + "".join(f"lot {n},{1000 + n},{3001 - n}\n" for n in range(2000)))
    assert len(mediator.page.controls) < 400
    pager = next(each for each in mediator.page.controls if each.message["action"] == "turn_page")
    mediator.send(pager.message | {"value": pager.options["1,981 to 2,001"]}).set("Row 2001, column 2", "7")
    assert mediator.session.instance.u1[-1] == 7
    assert mediator.press("Add a row").control("Row 2002, column 1")


@pytest.mark.parametrize(("typed", "shares"), [("37.125", ("37.125", "62.875")), ("60 %", ("60", "40"))])
def test_a_share_is_no_amount_of_money(typed, shares, mediator):
    instance = mediator.open(EXAMPLES / "estate.csv").set("entitlements-1", typed).session.instance
    assert instance == read_instance(EXAMPLES / "estate.csv", entitlements=shares)


def test_the_decimal_mark_of_the_table_does_not_reach_the_fields(mediator):
    mediator.open("Item;Ann;Bob\nGold;1,250;2\n", decimal="comma", budget="2,5").set("cash", "1500,50")
    instance = mediator.session.instance
    assert (instance.u1[0], instance.budget, instance.cash) == (1.25, 2.5, 1500.5)


def test_a_ratio_can_be_typed_and_a_cleared_buy_out_is_no_term(mediator):
    mediator.open(EXAMPLES / "divorce.csv").set("entitlements-1", "2").set("entitlements-2", "1")
    assert mediator.set("can_pay-1", "5").set("can_pay-1", "").session.case.reading == {"entitlements": "2:1"}


def test_the_lists_agree_with_the_questions(mediator):
    mediator.open("Item,Ann,Bob,Cy\nHouse,500,450,400\nOTHER,,,\nCar,60,lots,50\n")
    assert chosen(mediator, r"What row \d is") == ["Heading", "Item", "No values", "Item"]
    mediator.set("Row 4, column 3", "90").press("Divide between 'Ann' and 'Bob'")
    assert chosen(mediator, r"What column 4 holds") == ["Not read"]


def test_a_picture_is_no_table(mediator):
    assert mediator.open(ROOT / "docs" / "img" / "page.png").says("it is no workbook and no text")


def test_a_button_makes_savings_cash(mediator):
    mediator.open("Item,Ann,Bob\nHouse,500,450\nSavings,40,40\nCar,60,90\n").press("Read row 3 as cash")
    assert (mediator.session.instance.cash, mediator.session.opened.reading.open_points) == (40, ())


@pytest.mark.parametrize(
    ("first", "second", "is_odd"), [("55", "54", True), ("33", "66", False), ("2", "1", False)]
)
def test_shares_that_miss_a_hundred_are_pointed_out(first, second, is_odd, mediator):
    mediator.open(EXAMPLES / "divorce.csv").set("entitlements-1", first).set("entitlements-2", second)
    assert mediator.says("not 100, so only their ratio counts") == is_odd


def test_a_row_below_the_total_is_called_neither_a_sum_nor_an_item(mediator):
    mediator.open("Item,Ann,Bob\nHouse,60,50\nCar,30,20\nBoat,10,30\nTotal,100,100\nShare,60,40\n")
    assert chosen(mediator, r"What row \d is") == ["Heading", *["Item"] * 3, "A sum", "Below total"]
    assert not mediator.says("was read as an item")
    instance = mediator.press("Read it as the shares").session.instance
    assert (instance.items, instance.entitlements) == (("House", "Car", "Boat"), (60, 40))
    assert not mediator.session.opened.reading.open_points


@pytest.fixture
def two_files(tmp_path):
    (ann := tmp_path / "ann.csv").write_text("Item,Value,Offer\nHouse,60,40\nCar,40,10\nJunk,1,1\n")
    (bob := tmp_path / "bob.csv").write_text("Item,Value,Offer\nHouse,45,40\nCar,55,10\nJunk,1,1\n")
    return ann, bob


def retype(mediator, sheet, row, column):
    message = {"action": "type_cell", "sheet": sheet, "row": row, "column": column, "value": "Old"}
    return mediator.send(message).session


@pytest.mark.parametrize("cell", [(1, 3), (4, 1)])
def test_what_is_left_out_stays_out_while_it_is_renamed_file_by_file(cell, two_files, mediator):
    before = mediator.open(*two_files, skip=["Offer", "Junk"]).session.instance
    assert before.items == ("House", "Car")
    for sheet in (0, 1):
        session = retype(mediator, sheet, *cell)
        assert (session.instance, session.opened.reading.open_points) == (before, ())


def test_a_role_passes_to_a_new_heading_once_no_file_has_the_old_one(two_files, mediator):
    before = mediator.open(*two_files, columns={"price": ["Offer"]}).session.instance
    assert before.prices == (40, 10, 1)
    session = retype(mediator, 0, 1, 3)
    assert session.case.reading["columns"] == {"price": ["Offer"]}
    assert [point.source for point in session.opened.reading.open_points] == ["ann.csv"]
    assert retype(mediator, 1, 1, 3).instance == before


def test_cash_that_is_left_out_stays_out_in_any_letter_case(mediator, tmp_path):
    (ann := tmp_path / "ann.csv").write_text("Item,Ann,Type\nCar,6,\nRug,4,\nSavings,200,cash\n")
    (bob := tmp_path / "bob.csv").write_text("Item,Bob,Type\nCar,5,\nRug,5,\nsavings,200,cash\n")
    mediator.open(ann, bob, skip=["Savings"])
    assert [retype(mediator, sheet, 4, 1).instance.cash for sheet in (0, 1)] == [0, 0]


@pytest.mark.parametrize("change", [("Row 2, column 1", "Porsche"), ("What row 2 is", "Not read")])
def test_a_promise_does_not_pass_to_a_namesake_without_a_word(change, mediator):
    mediator.open("Item,Ann,Bob\nCar,30000,28000\nCar,2000,3000\nHouse,90000,95000\n")
    assert mediator.set(*change).session.problem == ""
    mediator.press("Undo").submit("add-promised", item="Car", detail='"Ann"')
    assert mediator.set(*change).says("The terms for 'Car' now apply to row 3")


@pytest.mark.parametrize(
    "headings",
    ["Ann's value (60%),Bob\u2019s valuation (40%)", "Value to Ann (60%),Bob points (40%)"],
)
def test_the_name_within_a_heading_is_offered(headings, mediator):
    mediator.open(f"Item,{headings}\nHouse,50,45\nCar,30,35\n").press("Write “Ann").press("Write “Bob")
    instance = mediator.session.instance
    assert (instance.agents, instance.entitlements) == (("Ann", "Bob"), (60, 40))
    assert not mediator.says("Is only a part of it the name?")


def test_the_items_that_are_spelled_most_alike_are_offered_as_one(mediator, tmp_path):
    (ann := tmp_path / "ann.csv").write_text("Item,Ann\nRug,6\nClock,1\nApartment,40\n")
    (bob := tmp_path / "bob.csv").write_text("Item,Bob\nRug,5\nappartment,42\nTV,1\n")
    mediator.open(ann, bob)
    assert re.findall(
        r"selected>(\w+)</option>", re.search('id="same-item".*?</form>', mediator.html, re.DOTALL)[0]
    ) == ["Apartment", "appartment"]


def test_a_note_in_one_of_two_files_names_no_row_or_column(mediator, tmp_path):
    (ann := tmp_path / "ann.csv").write_text("Item,Ann,Offer,Notes\nHouse,60,40,offer\nCar,40,10,\n")
    (bob := tmp_path / "bob.csv").write_text("Item,Bob\nHouse,45\nCar,55\n")
    mediator.open(ann, bob, columns={"price": ["Offer"]})
    assert retype(mediator, 0, 1, 3).instance.prices == (40, 10)
    assert retype(mediator.press("Undo"), 0, 2, 4).instance.prices == (40, 10)
