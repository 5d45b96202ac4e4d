"""Values that are entered in turn, and kept out of sight."""

import re

import pytest

from tests.support.cases import DATA, EXAMPLES

SHEETS = DATA / "sheets"
ITEMS = "Item,Ann,Bob,Price\nHouse,,,200000\nCar,,,9000\nPiano,,,never\n"


def take_turn(mediator, *values):
    mediator.press("begin")
    for place, value in enumerate(values):
        mediator.set(f"value-{place}", value)
    return mediator.press("I am done")


def start(mediator, table, **fields):
    return mediator.open(table).press("Values in turn").submit("start-turns", **fields)


def test_from_an_empty_table(mediator):
    assert mediator.press("Start an empty table").says("Fill in the table")
    for cell, text in {
        "1, column 2": "Ann",
        "1, column 3": "Bob",
        "2, column 1": "Rug",
        "3, column 1": "Lamp",
    }.items():
        mediator.set(f"Row {cell}", text)
    assert mediator.says("Fill in the table") and mediator.press("Choose a plan").says(
        "There are no values yet"
    )
    mediator.press("Values in turn").submit("start-turns", unit="points")
    take_turn(take_turn(mediator, "70", "30"), "", "100")
    instance = mediator.session.instance
    assert (instance.agents, instance.u1, instance.u2) == (("Ann", "Bob"), (70, 30), (0, 100))


def test_neither_sees_the_others_values_until_they_are_shown(mediator):
    secrets = re.compile(r"251,?733|12,?411|4,?177|233,?929|20,?353|9,?871|268,?321|264,?153")
    start(mediator, ITEMS, unit="money")
    pages = [take_turn(mediator, "251,733", "12411", "4177").html, mediator.press("begin").html]
    for place, value in enumerate(("233929", "20353", "9871")):
        mediator.set(f"value-{place}", value)
    pages.append(mediator.press("I am done").html)
    assert mediator.session.instance.u1 == (251_733, 12_411, 4177)
    welfares = [f"{int(each):,}" for each in mediator.plan.welfare]
    assert not any(f"<strong>{each}" in mediator.html for each in welfares)
    pages.append(mediator.set("Piano goes to", "Ann").html)
    assert mediator.says("That is worse for both.")
    pages += [mediator.press(step).html for step in ("Check the table", "Values in turn", "Take it home")]
    assert [
        found[0] for page in [*pages, mediator.document("agreement.html")] if (found := secrets.search(page))
    ] == []
    assert mediator.document("report.html") is None
    assert secrets.search(mediator.set("show-values", True).document("report.html"))
    assert secrets.search(mediator.press("Choose a plan").html)


def test_a_question_about_hidden_values_does_not_quote_them(mediator):
    mediator.open("Item,Ann,Bob\nHouse,5173,450\nCar,60,90\nTotal,5200,540\n")
    assert mediator.says("add up to 5233")
    assert not re.search("5173|5233|5200", mediator.set("show-values", False).html)


def test_points_are_counted_and_must_come_to_a_hundred(mediator):
    assert start(mediator, ITEMS, unit="points", point_value="").says("Say what one point is worth")
    mediator.submit("start-turns", unit="points", point_value="2,500")
    assert take_turn(mediator, "60", "25").says("Give out exactly 100 points: 15 are left")
    assert mediator.says("15 of 100 points left") and mediator.set("value-2", "20").says("5 too many")
    assert mediator.set("value-1", "45").set("value-2", "-5").press("I am done").says("fewer than 0 points")
    take_turn(mediator.set("value-1", "35").set("value-2", "5").press("I am done"), "50", "25", "25")
    assert (mediator.session.instance.u1, mediator.session.instance.point_value) == ((60, 35, 5), 2500)


@pytest.mark.parametrize(("typed", "cause"), [("lots", "is not a number: 'lots'"), ("", "has no value yet")])
def test_a_bad_amount_stays_in_its_field(typed, cause, mediator):
    assert take_turn(start(mediator, ITEMS, unit="money"), "5", typed, "7").says(cause)
    assert [mediator.control(f"value-{place}").attributes["value"] for place in range(3)] == ["5", typed, "7"]


def test_a_debt_stays_a_debt_and_cash_and_the_currency_stay_too(mediator):
    start(mediator, EXAMPLES / "divorce.csv", unit="money")
    assert mediator.press("begin").control("value-1").attributes["value"] == "240000"
    assert mediator.says("Mortgage (a debt)") and not mediator.says("Savings")
    take_turn(mediator.set("value-1", "230,000").press("I am done"), "400000", "-230000")
    instance = mediator.session.instance
    assert (instance.u1[0], instance.u2[0], instance.cash) == (190_000, 170_000, 40_000)
    assert mediator.set("show-values", True).says("$190,000")


def test_points_are_not_offered_beside_debts(mediator):
    assert mediator.open(EXAMPLES / "divorce.csv").press("Values in turn").says("so it needs money")
    assert mediator.submit("start-turns", unit="points").session.turns is None


def test_a_total_that_would_no_longer_add_up_is_cleared(mediator):
    start(mediator, "Item,Ann,Bob\nRug,600,500\nLamp,400,500\nTotal,1000,1000\n", unit="money")
    take_turn(take_turn(mediator, "9", "8"), "7", "6")
    assert (mediator.session.instance.u1, mediator.session.opened.reading.open_points) == ((9, 8), ())


@pytest.mark.parametrize("sheets", [["dana.csv", "eli.csv"], ["long_format.csv"], ["form_export.csv"]])
def test_values_given_apart_go_back_to_their_own_cells(sheets, mediator):
    before = mediator.open(*(SHEETS / name for name in sheets)).session.instance
    mediator.press("Values in turn").submit("start-turns", unit="points")
    take_turn(take_turn(mediator))
    assert mediator.session.instance == before


def test_ranks_give_way_to_values(mediator):
    mediator.open(SHEETS / "ranks.csv").press("Values in turn").submit(
        "add-people", first="Kit", second="Lou"
    )
    mediator.submit("start-turns", unit="points")
    take_turn(take_turn(mediator, "60", "40"), "10", "90")
    assert (mediator.session.instance.agents, mediator.session.instance.u2[:2]) == (("Kit", "Lou"), (10, 90))


def test_giving_up_leaves_the_table_as_it_was(mediator):
    before = start(mediator, EXAMPLES / "divorce.csv", unit="money").session.instance
    assert take_turn(mediator, "1").press("Give up").session.instance == before


def test_debts_and_cash_outlast_the_adding_of_people(mediator):
    table = "Item,Value,Type\nHouse,3000,\nCar,200,\nAunt May,-300,\nSavings,500,cash\nTotal,3400,\n"
    mediator.open(table).press("Values in turn").submit("add-people", first="Ann", second="Bob")
    assert mediator.says("so it needs money")
    take_turn(
        take_turn(mediator.submit("start-turns", unit="money"), "3100", "150", "300"), "2900", "250", "300"
    )
    assert (mediator.session.instance.u1, mediator.session.instance.cash) == ((3100, 150, -300), 500)


@pytest.mark.parametrize(
    "table",
    [
        "Item,Ann,Bob,Price\nHouse,300,320,280\nCabin,50,40,45\nProperty,350,360,325\n"
        "Car,20,15,12\nBoat,9,31,10\nVehicles,29,46,22\n",
        "Item;Ann;Bob\nGold;1,250;2,5\nSilver;3,5;1,125\nTin;2;4\n",
        "Item,Ann,Bob\nHouse,300,320\nTimeshare,-9,31\nLoan,(5),0\n",
    ],
)
def test_turns_that_change_nothing_leave_the_same_estate(table, mediator):
    before = start(mediator, table, unit="money").session.instance
    assert take_turn(take_turn(mediator)).session.instance == before


def test_entered_values_are_not_lost_to_a_dropped_file_or_to_undo(mediator):
    take_turn(start(mediator, ITEMS, unit="money"), "1", "2", "3")
    assert mediator.open(EXAMPLES / "divorce.csv").says("Finish the turns")
    assert take_turn(mediator, "4", "5", "6").press("Undo").press("Redo").session.instance.u1 == (1, 2, 3)


def test_two_answers_do_not_look_alike_when_their_numbers_are_hidden(mediator):
    mediator.open("Item;Ann;Bob;Price\ncar;1,200;5;6\nboat;4;5;3\n").set("show-values", False)
    assert mediator.press("Read a point as the decimal mark").session.instance.u1[0] == 1200


def test_hidden_values_do_not_come_back_by_a_side_door(mediator):
    take_turn(take_turn(start(mediator, ITEMS, unit="money"), "251733", "14111", "5"), "233929", "22222", "9")
    pages = [mediator.press("Check the table").set("What row 3 is", "Cash").html]
    pages.append(mediator.press("Values in turn").submit("start-turns", unit="money").press("begin").html)
    assert not re.search("14,?111|22,?222|251,?733", "".join(pages))


def test_a_mortgage_that_was_entered_as_an_asset_is_asked_about_first(mediator):
    start(mediator, "Item,Ann,Bob\nFlat,,\nMortgage,,\nCar,,\n", unit="money")
    take_turn(take_turn(mediator, "2300", "1200", "60"), "2100", "1200", "70")
    assert mediator.session.step == "table"
    for step in ("Choose a plan", "Take it home"):
        assert mediator.press(step).says("'Mortgage' was read as an asset")
    instance = mediator.press("See the table").press("Read row 3 as a debt").session.instance
    assert (instance.u1, instance.u2) == ((2300, -1200, 60), (2100, -1200, 70))
    assert not mediator.press("Choose a plan").says("rests on a guess")


def test_a_minus_sign_in_a_turn_makes_a_debt(mediator):
    start(mediator, "Item,Ann,Bob\nFlat,,\nMortgage,,\n", unit="money")
    take_turn(take_turn(mediator, "2300", "-1200"), "2100", "-1200")
    assert (mediator.session.step, mediator.session.instance.u1) == ("choose", (2300, -1200))


@pytest.mark.parametrize(("use", "items"), [("Item", 3), ("Not read", 2)])
def test_the_turns_do_not_decide_about_a_row_below_the_total(use, items, mediator):
    start(mediator, "Item,Ann,Bob\nHouse,900,800\nCar,50,70\nTotal,950,870\nBoat,30,40\n", unit="money")
    assert mediator.session.turns is None and mediator.says("each row below the total")
    mediator.press("Check the table").set("What row 5 is", use).press("Values in turn")
    take_turn(take_turn(mediator.submit("start-turns", unit="money")))
    assert mediator.session.instance.items == ("House", "Car", "Boat")[:items]


def test_a_sum_in_one_file_does_not_take_an_item_of_the_other_along(mediator, tmp_path):
    (ann := tmp_path / "ann.csv").write_text("Item,Ann\nHouse,900\nCar,57\n,957\n")
    (bob := tmp_path / "bob.csv").write_text("Item,Bob\n\nCar,70\nHouse,800\n")
    mediator.open(ann, bob).press("Values in turn").submit("start-turns", unit="money")
    assert mediator.session.turns is None and mediator.says("cannot be told from the item 'House'")


def test_a_forgotten_item_is_valued_alone(mediator):
    start(mediator, "Item,Ann,Bob\nHouse,,\nCar,,\n", unit="money")
    take_turn(take_turn(mediator, "5173", "60"), "4500", "90").press("Check the table").press("Add a row")
    assert mediator.set("Row 4, column 1", "Clock").press("Values in turn").says("have no value yet")
    take_turn(take_turn(mediator.submit("start-turns", unit="missing"), "7"), "8")
    instance = mediator.session.instance
    assert (instance.u1, instance.u2) == ((5173, 60, 7), (4500, 90, 8))
    assert not mediator.press("Values in turn").says("have no value yet")


@pytest.mark.parametrize(("row", "is_quoted"), [("House;5;4;180,000", True), ("House;180,000;4;9", False)])
def test_a_question_about_a_number_quotes_it_only_if_its_cell_is_in_sight(row, is_quoted, mediator):
    mediator.open(f"Item;Ann;Bob;Price\n{row}\nCar;6;9;3\n")
    assert mediator.says("Read it as 180000")
    assert ("180" in mediator.set("show-values", False).page.words) == is_quoted


def test_the_zero_that_a_blank_counts_as_is_no_secret(mediator):
    mediator.open("Item,Ann,Bob\nHouse,50,45\nCar,,35\nRug,20,20\n").set("show-values", False)
    assert mediator.says("counts as 0")


@pytest.mark.parametrize("values", [("60;50", "30;45"), ("600;500", "400;500"), ("6000;", "4000;")])
def test_no_amount_of_money_is_added_to_what_may_be_points(values, mediator):
    mediator.open("Item;Ann;Bob\nHouse;{}\nCar;{}\nClock;;\n".format(*values)).press("Values in turn")
    assert not mediator.says("have no value yet")
    assert mediator.submit("start-turns", unit="missing").session.turns is None


def test_adding_values_leaves_the_others_rounded(mediator):
    mediator.open("Item,Ann,Bob\nHouse,250123,240456\nClock,,\n", round_to="100").press("Values in turn")
    before = mediator.session.instance.u1
    take_turn(take_turn(mediator.submit("start-turns", unit="missing"), "700"), "800")
    assert mediator.session.instance.u1 == (*before, 700) == (250_100, 700)
