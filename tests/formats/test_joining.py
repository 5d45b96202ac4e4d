"""Values that were given apart: a file or a sheet for each person, the long format, and a form's export."""

import io
import json
import warnings

import openpyxl
import pytest

from awns_opt import InputError, InputWarning, Instance, examine, read_instance, restate, solve
from tests.support.cases import DATA
from tests.support.outputs import follow

SHEETS = DATA / "sheets"
BOTH = [SHEETS / "dana.csv", SHEETS / "eli.csv"]


def files(**contents):
    opened = [io.BytesIO(content.encode()) for content in contents.values()]
    for file, name in zip(opened, contents, strict=True):
        file.name = f"{name}.csv"
    return opened


def sheets(**contents):
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, content in contents.items():
        sheet = book.create_sheet(title)
        for line in content.splitlines():
            sheet.append([int(cell) if cell.isdigit() else cell for cell in line.split(",")])
    book.save(data)
    return data.getvalue()


@pytest.mark.parametrize(
    ("source", "welfare"),
    [
        (BOTH, (70, 55)),
        (SHEETS / "a_sheet_each.xlsx", (70, 55)),
        (SHEETS / "form_export.csv", (70, 55)),
        (SHEETS / "long_format.csv", (80, 35)),
    ],
)
def test_the_sheets(source, welfare):
    with warnings.catch_warnings(action="error"):
        instance = read_instance(source)
    assert ([*map(str.title, instance.agents)], solve(instance).plan.welfare) == (["Dana", "Eli"], welfare)


def test_every_command_takes_a_file_for_each(awns, tmp_path):
    for command in ("show", "classic", "frontier", "pareto", "evaluate"):
        code, out, _ = awns(command, *BOTH)
        assert (code, "dana" in out) == (0, True)
    assert awns("export", *BOTH, "-o", tmp_path / "a.lp")[0] == 0
    assert (
        "Sold          Car, Piano" in awns("evaluate", *BOTH, "--price", "min", "--sell", "Car", "Piano")[1]
    )
    assert follow(awns, awns("solve", *BOTH, "--price", "min")[1], "Buy-out")[0]["welfare"] == ["125/2"] * 2
    (tmp_path / "saved.json").write_text(awns("solve", *BOTH, "--json")[1])
    assert awns("verify", *BOTH, tmp_path / "saved.json")[0] == 0
    assert awns("solve", *BOTH, "--proof", BOTH[1])[0] == 2


def test_the_terms_may_stand_in_either_file():
    ann = "Item,Ann,Price,Type,Goes with\nHouse,500,440,,\nLoan,300,,debt,House\n"
    ann += "Bank,20,,cash,\nRug,9,never,,\n"
    bob = "Item,My value,Goes to\nrug,7,ann\nLoan,-300,\nhouse,450,\nCan pay,70,\n"
    expected = Instance(
        [500, -300, 9],
        [450, -300, 7],
        prices=[440, 0, 0],
        costs=[1, "inf", "inf"],
        items=["House", "Loan", "Rug"],
        agents=["Ann", "Bob"],
        cash=20,
        can_pay=(0, 70),
        assigned={"Rug": "Ann"},
    )
    assert read_instance(files(hers=ann, Bob=bob)) == restate(expected, together=[["House", "Loan"]])


def test_an_item_that_one_of_them_lacks_is_an_open_point():
    contents = {"ann": "Item,Points\nHouse,60\nPiano,40", "bob": "Item,Points\nHouse,70\nPianno,30"}
    point = examine(files(**contents)).open_points[0]
    assert (point.refuses, point.finding) == (True, "bob.csv lacks 'Piano', though it alone has 'Pianno'")
    assert read_instance(files(**contents), keep=["Piano", "Pianno"]).u2 == (70, 0, 30)
    assert read_instance(files(**contents), skip=["Piano", "Pianno"]).u2 == (70,)


@pytest.mark.parametrize(
    ("bob", "cause"),
    [
        (
            "Item,Points,Price\nHouse,70,9\nCar,30,4",
            "bob.csv differs from the others on 'House', in its price",
        ),
        ("Item,Points\nHouse,70\nCar,-30", "'Car' is worth 40 to one and -30 to another"),
        ("Item,Points,Type\nHouse,70,\nCar,30,cash", "'Car' is cash for one"),
        ("Item,Points\nHouse,70\nCar,lots", "bob.csv: row 3, column 2"),
        ("Item,Points\nHouse,70\nCar,20\ncar,10", "twice, in different letter cases"),
        ("Item,Bob,Cy\nHouse,70,1\nCar,30,9", "each table needs one column"),
        ("Item,Rank\nHouse,2\nCar,1", "holds ranks"),
        ("Item,Points\nHouse,€70\nCar,€30", r"the currencies \$ and € are mixed"),
        ("Item,Points,Goes to\nHouse,70,Cy\nCar,30,", "there is no agent 'Cy'"),
        ("Item,Points\nHouse,70\nCar,30\nEntitlement,60", "only some of them state an entitlement"),
    ],
)
def test_a_refusal_names_the_file_and_the_cause(bob, cause):
    with pytest.raises(InputError, match=cause):
        read_instance(files(ann="Item,Points,Price\nHouse,60,$8\nCar,40,$4", bob=bob))


def test_what_cannot_be_joined(tmp_path):
    (tmp_path / "a.json").write_text(json.dumps({"u1": [1], "u2": [1]}))
    for given, cause in [
        ([BOTH[0]] * 2, "given twice"),
        ([BOTH[0], tmp_path / "a.json"], "it is not a table"),
    ]:
        with pytest.raises(InputError, match=cause):
            read_instance(given)
    with pytest.raises(InputError, match="--skip names 'Yacht'"):
        read_instance(BOTH, skip="Yacht")


def test_three_people_with_a_file_each():
    contents = {
        name: f"House,{value}\nCar,{100 - value}" for name, value in (("a", 60), ("b", 70), ("c", 80))
    }
    assert examine(files(**contents)).open_points[0].choices[2].options == {"agents": "b,c"}
    assert read_instance(files(**contents), agents="c,a", price="max").prices == (80, 40)


def test_sheets_of_values_are_people_unless_they_are_named_like_versions(read):
    first, second = "Item,Value\nHouse,60\nCar,40", "Item,Value\nCar,30\nHouse,70"
    with pytest.warns(InputWarning, match="were read as each one person's values"):
        assert read(sheets(Ann=first, Bob=second), "a.xlsx").u2 == (70, 30)
    with pytest.warns(InputWarning, match="several sheets hold tables"):
        assert read(sheets(Draft=first, Final=second), "a.xlsx").u2 == (60, 40)
    with pytest.warns(InputWarning, match="only 'Ann' and 'Bob' were read"):
        read(sheets(Ann=first, Bob=second, Fees="Fee,Amount\nCourt,5\nNotary,9"), "a.xlsx")


@pytest.mark.parametrize(
    "content",
    [
        "Item,Person,Points,Price\nHouse,Ann,60,8\nHouse,Bob,70,8\nCar,Bob,30,4\nCar,Ann,40,4",
        "Who,Item,Value,Price\nAnn,House,60,8\nAnn,Car,40,4\nAnn,Total,100,12\nBob,Car,30,4\nBob,House,70,8",
        "Date,Client,Item,Value,Price\n2026-01-10,Ann,House,60,8\n2026-01-10,Ann,Car,40,4\n"
        "2026-01-14,Bob,House,70,8\n2026-01-14,Bob,Car,30,4",
        "Kuka,Tavara,Pisteet,Price\nAnn,House,60,8\nAnn,Car,40,4\nBob,House,70,8\nBob,Car,30,4",
    ],
)
def test_the_long_format(content, read):
    assert read(content) == Instance(
        [60, 40], [70, 30], prices=[8, 4], items=["House", "Car"], agents=["Ann", "Bob"]
    )


def test_owners_are_no_people_with_values_of_their_own(read):
    instance = read("Owner,Asset,Value\nDana,Pension,90\nDana,Car,9\nEli,Pension,50\nEli,Car,7\n")
    assert instance.u1 == instance.u2 == (90, 9, 50, 7)


@pytest.mark.parametrize(
    "content",
    [
        "Timestamp,Name,Points [House],Points [Car],Comments\n"
        "2026/03/02 10:14:22 AM EST,Ann,60,40,thanks\n2026/03/02 6:40:03 PM EST,Bob,70,30,",
        "ID,Start time,Email,Nimi,House,Car\n1,3/2/26 10:14,a@example.com,Ann,60,40\n2,3/2/26 "
        "11:00,b@example.com,Bob,70,30",
        "Start Date,Progress,Your name,Points - House,Points - Car,Duration\n"
        "2026-03-02 10:14,100,Ann,60,40,312\n2026-03-02 11:00,100,Bob,70,30,244",
        "Timestamp,Score,Name,House,Car\n2026-03-02 10:14,9,Ann,60,40\n2026-03-02 11:00,9,Bob,70,30",
    ],
)
def test_the_export_of_a_form(content, read):
    assert read(content) == Instance([60, 40], [70, 30], items=["House", "Car"], agents=["Ann", "Bob"])


def test_an_inventory_with_time_stamps_is_no_form(read):
    rows = "".join(
        f"2026-03-02 10:1{n},{name},{n + 5},{9 + n}\n" for n, name in enumerate(["Rug", "Lamp", "Desk"])
    )
    assert read(f"Added,Name,Ann,Bob\n{rows}").items == ("Rug", "Lamp", "Desk")


def test_cash_under_two_names_may_be_the_same_money():
    def read(second, **options):
        ann, bob = "Item,Ann,Type\nCar,6,\nRug,4,\nSavings,20,cash\n", "Item,Bob,Type\nCar,5,\nRug,5,\n"
        return examine(files(a=ann, b=bob + second), **options)

    (point,) = read("Bank,20,cash\n").open_points
    answered = [read("Bank,20,cash\n", **choice.options) for choice in point.choices]
    assert [(each.instance.cash, each.open_points) for each in answered] == [(40, ()), (20, ()), (20, ())]
    for plain in ("", "savings,20,cash\n", "Savings,20,cash\nBank,5,cash\n"):
        assert read(plain).open_points == ()


def test_all_cash_that_stands_in_one_table_alone_is_asked_about():
    ann = "Item,Ann,Type\nCar,6,\nRug,4,\nChecking,1,cash\nSavings,20,cash\n"
    bob = "Item,Bob,Type\nCar,5,\nRug,5,\nBank,20,cash\n"
    for confirmed in ([], ["Bank"], ["Checking", "Bank"]):
        (point,) = examine(files(a=ann, b=bob), keep=confirmed).open_points
        assert "'Checking' (1) and 'Savings' (20), and only b.csv has the cash 'Bank' (20)" in point.finding
    answered = [examine(files(a=ann, b=bob), **choice.options) for choice in point.choices[:2]]
    assert [(each.instance.cash, each.open_points) for each in answered] == [(41, ()), (21, ())]
