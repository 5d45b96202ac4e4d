"""Tables as people save them: the clean file's instance, or a message that names the place."""

import math
import warnings
from fractions import Fraction

import pytest

from awns_opt import InputError, InputWarning
from tests.support.sheets import CLEAN, EXPECTED, GERMAN, ROWS, with_column, workbook


def in_two_currencies(sheet):
    sheet["B2"].number_format, sheet["C2"].number_format = '"$"#,##0', "#,##0 [$€-407]"


SAME_WITHOUT_WARNING = {
    "mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "separate accents": CLEAN.replace("é", "e\u0301"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no last newline": CLEAN.rstrip(),
    "declared delimiter": "sep=;\n" + GERMAN,
    "decimal commas": GERMAN,
    "german thousands": GERMAN.replace("1200,5", "1.200,50 €")
    .replace("1100", "1.100")
    .replace("1000", "1 000"),
    "english thousands": CLEAN.replace("1200.5", '"$1,200.50"')
    .replace("1100", '"1,100"')
    .replace("1000", "USD 1000"),
    "swiss thousands": CLEAN.replace("1200.5", "CHF 1'200.5").replace("1100", "1\u2019100.-"),
    "spaces": CLEAN.replace(",", " , ").replace("house ", '"house" '),
    "title and blank rows": "The estate,,,,\nas of,May\n,,,,\n"
    + CLEAN.replace("\nletters", "\n\n,,,,\nletters"),
    "two header lines": ",Values,,Sale,\n" + CLEAN.replace("\nhouse", "\n,points,points,EUR,hours\nhouse"),
    "notes": with_column("Notes", "needs a roof", "", "from 1950"),
    "row numbers": "".join(f"{n or '#'},{line}\n" for n, line in enumerate(CLEAN.splitlines())),
    "other headings": CLEAN.replace("item", "ASSET")
    .replace("price", "Sale Price (€)")
    .replace("cost", "selling_fee"),
    "total": CLEAN + "Total,1264.5,1264.5,1015,\n",
    "total without a name": CLEAN + ",1264.5,1264.5,,\n",
    "total by another name": CLEAN + "Total assets,1264.5,1264.5,1015,\n",
    "points to share out": CLEAN.replace("\nhouse", "\nPoints available,1264.5,1264.5,0,0\nhouse"),
    "title like a header": "Parties:,Zoë,Ben\n\n" + CLEAN,
    "merged heading": CLEAN.replace("Zoë,Ben,price,cost", "Points,,price,cost\n,Zoë,Ben,,"),
    "sellable column": with_column("For sale", "yes", "Y", "no").replace("inf", "4"),
    "lot numbers": "".join(f"{n or 'Lot'},{line}\n" for n, line in enumerate(CLEAN.splitlines())).replace(
        "item", "Description"
    ),
    "bars": "\n".join(f"| {' | '.join(row)} |" for row in [ROWS[0], ["---"] * 5, *ROWS[1:]]),
    "never": CLEAN.replace("inf", "Never"),
    "no": CLEAN.replace("inf", "no"),
    "infinity sign": CLEAN.replace("inf", "∞"),
    "agents as rows": "\n".join(map(",".join, zip(*ROWS, strict=True))),
    "fenced": f"```csv\n{CLEAN}```\n",
    "workbook": workbook(ROWS),
    "workbook with a total formula": workbook(
        [["Estate"], [], *ROWS, ["Total", "=SUM(B4:B6)", "=SUM(C4:C6)"]]
    ),
}


@pytest.mark.parametrize("name", SAME_WITHOUT_WARNING)
def test_the_same_instance(name, read):
    with warnings.catch_warnings(action="error"):
        assert read(SAME_WITHOUT_WARNING[name]) == EXPECTED


@pytest.mark.parametrize(
    ("content", "note"),
    [
        (CLEAN.encode("cp1252"), "read as cp1252"),
        ("Budget,5\n" + CLEAN, "row 1 is above the header"),
        (CLEAN + "\nSigned in May\n", "row 6 and any after it"),
        (with_column("Room", "hall", "hall", "loft"), "'Room' holds no numbers"),
        (with_column("Carl", "", "", ""), "'Carl' holds no numbers"),
        (
            with_column("Notes", "do not sell", "", ""),
            "row 2, column 6: the note 'do not sell' has no effect",
        ),
        ("Budget: 2\n" + CLEAN, "row 1 is above the header"),
        ("Points each,100,100\n" + CLEAN, "row 1 is above the header"),
        (CLEAN + "Total,1264.5,1264.5\nRemaining,0,0\n", "row 6 and any after it"),
        (CLEAN.replace("0,inf", ",0"), r"row 4, column 4 \('price'\): a blank price means not for sale"),
    ],
)
def test_the_same_instance_with_a_warning(content, note, read):
    with pytest.warns(InputWarning, match=note):
        assert read(content) == EXPECTED


def test_other_code_pages(read):
    russian = "item,Анна,Борис\nквартира в городе,60,50\nстарый автомобиль,40,50\n"  # noqa: RUF001
    assert read(russian.encode("cp1251")).agents == ("Анна", "Борис")
    assert read("item,Michał,B\nłódź,1,1\n".encode("cp1250"), encoding="cp1250").items == ("łódź",)


def test_blank_values_and_costs_are_zero(read):
    with pytest.warns(InputWarning) as caught:
        instance = read("item,A,B,price,cost\nx,,5,1,\ny,5,-,1,2\n")
    assert (instance.u1, instance.u2, instance.costs) == ((0, 5), (5, 0), (0, 2))
    assert [str(each.message)[:15] for each in caught] == [
        "row 2, column 2",
        "row 3, column 3",
        "row 2, column 5",
    ]


def test_a_blank_price_without_a_cost_column(read):
    assert read("item,A,B,price\nx,1,1,\ny,1,1,1\n").costs == (math.inf, 1)


def test_percentages_are_points_in_text_and_in_workbooks(read):
    def as_percent(sheet):
        for cell in ("B2", "C2", "B3", "C3"):
            sheet[cell].number_format = "0%"

    rows = [["item", "A", "B"], ["x", "0.07", "0.5"], ["y", "0.93", "0.5"]]
    assert read(workbook(rows, as_percent), "a.xlsx") == read("item,A,B\nx,7%,50 %\ny,93%,50%\n")


def test_repeated_names_are_kept_apart(read):
    with pytest.warns(InputWarning, match="'chair' is repeated"):
        instance = read("item,A,B\nchair,1,2\nchair,2,1\nchair (2),3,3\nchair,4,4\n")
    assert (instance.items, instance.u1) == (("chair", "chair (3)", "chair (2)", "chair (4)"), (1, 2, 3, 4))


@pytest.mark.parametrize(
    ("content", "u1", "u2", "note"),
    [
        ("watch,56,50,50,1\nheirloom,44,50,0,inf\n", (56, 44), (50, 50), "no header"),
        (
            "Estate,draft,March\n,A,B\nx,56,50\ny,44,50\n",
            (56, 44),
            (50, 50),
            "row 2 was taken for the header",
        ),
        ("Name,x,y\nA,60,40\nB,30,70\n", (60, 40), (30, 70), "read as the agents"),
        ("item,A,B\nx,1,2\ny,2,1\nSuomma,3,3\n", (1, 2, 3), (2, 1, 3), "equals the sum of the others"),
        ("item,A,B\nx,1,2\nTotal Gym,2,1\n", (1, 2), (2, 1), "read as an item"),
        ("56,50\n30,20\n14,30\n", (56, 30, 14), (50, 20, 30), "no header"),
        ("Alex,56,30,14\nBelle,50,20,30\n", (56, 30, 14), (50, 20, 30), "read as the agents"),
        (",x,y,z\nAlex,56,30,14\nBelle,50,20,30\n", (56, 30, 14), (50, 20, 30), "read as the agents"),
    ],
)
def test_an_assumed_layout_is_announced(content, u1, u2, note, read):
    with pytest.warns(InputWarning, match=note):
        instance = read(content)
    assert (instance.u1, instance.u2) == (u1, u2)


def test_the_user_can_say_which_way_a_table_runs(read):
    square = ",x,y\nA,1,2\nB,3,4\n"
    assert (
        read(square, rows="agents")
        == read(square.replace(",x", "agent,x"))
        == read("item,A,B\nx,1,3\ny,2,4\n")
    )
    assert read(square, rows="items").agents == ("x", "y")


@pytest.mark.parametrize(
    ("content", "point", "comma"),
    [
        ('item,A,B\nx,"1,200",5\n', 1200, Fraction("1.2")),
        ("item;A;B\nx;1,200;5\n", 1200, Fraction("1.2")),
        ("item;A;B\nx;1.200;5\n", Fraction("1.2"), 1200),
        ("item,A,B\nx,1.200,5\n", Fraction("1.2"), 1200),
    ],
)
def test_a_number_with_two_meanings_is_asked_about(content, point, comma, read):
    with pytest.raises(InputError, match=r"row 2, column 2 .*could mean.*--decimal"):
        read(content)
    assert (read(content, decimal="point").u1[0], read(content, decimal="comma").u1[0]) == (point, comma)


def test_an_item_may_be_called_like_a_price(read):
    assert read("issue,A,B\nHouse,40,20\nCar,30,50\nSale proceeds,30,30\n").agents == ("A", "B")
    assert read("item,x,y\nA,60,40\nB,30,70\nprice,9,8\n").prices == (9, 8)


def test_the_budget_is_spelled_like_the_table(read):
    assert read(GERMAN, decimal="comma", budget="2.000", point_value="1,5").budget == 2000
    with pytest.warns(InputWarning, match="the budget 2.000 was read as 2"):
        assert read(CLEAN, budget="2.000").budget == 2


def test_no_amount_in_dollars_pounds_or_euros_has_three_decimals(read):
    for content in ("x,€250.000,€1.240", 'x,"$250,000","$1,240"', 'x,"£250,000","1,240"'):
        instance = read(f"item,A,B\n{content}\n")
        assert (instance.u1, instance.u2) == ((250_000,), (1240,))
    assert read("item,A,B\nx,$1.125,$2\n", decimal="point").u1 == (Fraction(9, 8),)
    assert read("item,A,B\nx,$1.125,$2.5\n").u1 == (Fraction(9, 8),)


def test_a_clean_csv_may_have_three_decimals(read):
    assert read("item,A,B\nx,1.125,5\n").u1 == (Fraction(9, 8),)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (CLEAN.replace("44", "lots"), r"row 4, column 2 \('Zoë'\): the value is not a number: 'lots'"),
        (CLEAN.replace("1000", "-1000"), "row 2, column 4.*negative"),
        (CLEAN.replace(",3\n", ",(3)\n"), "row 2, column 5.*negative"),
        (CLEAN.replace("44", "4 4"), "row 4, column 2.*not a number"),
        (CLEAN.replace("44", "4²"), "row 4, column 2.*not a number"),
        (CLEAN.replace("44", "44q"), "row 4, column 2.*not a number"),
        (CLEAN.replace("44", "1.2.2024"), "row 4, column 2.*not a number"),
        (CLEAN.replace("44", "1e999999999"), "row 4, column 2.*out of range"),
        (CLEAN.replace("1200.5", "1,200.5"), "row 2, column 2: the row has more cells than the header"),
        (CLEAN.replace("1200.5", "1200,5"), "row 2, column 6: the number '3' has no heading"),
        (CLEAN.replace("letters", '"letters'), "row 4: a quotation mark"),
        (CLEAN.replace("café table", ""), "row 3, column 1: the item has no name"),
        (CLEAN.replace("Ben", "Zoë"), "row 1, column 3: the agent name 'Zoë' is repeated"),
        (CLEAN.replace("cost", "Revenue"), "both the price"),
        (CLEAN.replace("price", "auction"), "3 agents.*--agents.*--column price=auction"),
        (CLEAN.replace("1000", "80%"), "row 2, column 4.*a percentage of what"),
        (CLEAN.replace("1100", "€1100").replace("1000", "$1000"), "currencies .* are mixed"),
        ("item,A,B\nx,50%,50\ny,0.5,50\n", "mixes percentages"),
        (CLEAN + "Total,1264.5,1300,,\n", "row 5, column 3.*says 1300 and the items add up to 1264.5"),
        (CLEAN.replace("café table", "Subtotal"), "row 3, column 1: a total must be the last row"),
        (CLEAN + "Budget,5,,,\n", "--budget"),
        (with_column("Qty", "1", "2.5", "1"), "row 3, column 6.*a whole number from 1"),
        (CLEAN.replace("café table", "Subtotal property"), "a total must be the last row"),
        ("item,A,B\nx,CHF 250.000,CHF 240.000\n", "could mean"),
        ("item;A;B;price;cost\nx;250.000;240.000;1;1.5\n", "could mean"),
        (CLEAN.replace("price", "price (%)"), "row 1, column 4: a percentage of what"),
        (CLEAN.replace("price", "price ($000)"), "row 1, column 4: this column is on another scale"),
        (CLEAN.replace("Zoë,Ben", "Zoë (USD),Ben (EUR)"), "currencies .* are mixed"),
        (workbook(ROWS, in_two_currencies), "currencies .* are mixed"),
        (with_column("Sellable", "yes", "maybe", "no"), "row 3, column 6.*yes or no"),
        ("issue,A,B\nHouse,40,20\nCar,30,50\nRevenue,31,30\n", "'Revenue' could be an item.*--rows"),
        ("item,A\nx,1\ny,2\n", "two agents"),
        ("item,A,B\n", "no numbers"),
        (" \n", "empty"),
        (CLEAN.encode() + b"\xe9,1,1,1,1\n", "line 5 has a byte"),
        (b"\xd0\xcf\x11\xe0junk", "save it as .xlsx"),
        (workbook(ROWS)[:900], "not a readable .xlsx"),
        (workbook([*ROWS, ["car", "=1+1", "2", "1", "1"]]), "row 5, column 2.*formula with no saved result"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 70 else "",
)
def test_a_refusal_names_the_place_and_the_cause(content, cause, read):
    with pytest.raises(InputError, match=f"table.csv: .*{cause}") as refusal:
        read(content)
    assert "; " in str(refusal.value) or " --" in str(refusal.value), "it names no way out"


def test_sheets(read):
    def second_sheet(sheet):
        other = sheet.parent.create_sheet("Other")
        for row in (["item", "A", "B"], ["x", 1, 1]):
            other.append(row)

    data = workbook(ROWS, second_sheet)
    with pytest.warns(InputWarning, match="several sheets"):
        assert read(data, "a.xlsx") == EXPECTED
    assert read(data, "a.xlsx", sheet="Other").items == ("x",)
    assert read(workbook([["Read me first"]], second_sheet), "a.xlsx").items == ("x",)
    with pytest.raises(InputError, match="no sheet 'Third'"):
        read(data, "a.xlsx", sheet="Third")
