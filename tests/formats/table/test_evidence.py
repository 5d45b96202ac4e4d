"""What the cells say against the headings, in any language, and amounts as they are written."""

import io

import pytest

from awns_opt import InputError, InputWarning, Instance, examine, read_instance, solve, write_instance
from awns_opt.core.instance import origin_of
from tests.support.cases import DATA

SHEETS = DATA / "sheets"


def points_of(content, **options):
    return examine(io.BytesIO(content.encode()), **options).open_points


@pytest.mark.parametrize(
    ("sheet", "welfare"),
    [
        ("rank_and_value.xlsx", (207_500, 207_500)),
        ("owner_column.csv", (420_000, 410_000)),
        ("japanese_units.csv", (130_000_000, 120_000_000)),
        ("lakh_and_crore.csv", (19_000_000, 18_000_000)),
        ("currency_marks.csv", (900_000_000, 800_000_000)),
    ],
)
def test_the_sheets_that_are_read(sheet, welfare):
    assert solve(read_instance(SHEETS / sheet)).plan.welfare == welfare


@pytest.mark.parametrize(
    ("sheet", "cause"),
    [
        ("ranks.csv", "hold ranks"),
        ("not_people.csv", "two ends of a range"),
        ("french_promise.csv", "may be promised"),
        ("currency_column.csv", "the currencies £ and ¥ are mixed"),
    ],
)
def test_the_sheets_that_stop(sheet, cause):
    with pytest.raises(InputError, match=cause):
        read_instance(SHEETS / sheet)


@pytest.mark.parametrize(
    ("sheet", "values"),
    [
        ("allocation_columns.csv", (180_000, 24_000, 200_000)),
        ("award_with_zeros.csv", (180_000, 120_000, 10_000, 13_000, 63_000)),
        ("holdings.csv", (350_000, 180_000, 60_000, 32_000, 8_000)),
    ],
)
def test_an_allocation_stops_and_its_first_choice_gives_the_agreed_values(sheet, values):
    point = examine(SHEETS / sheet).open_points[0]
    instance = read_instance(SHEETS / sheet, **point.choices[0].options)
    assert (point.refuses, instance.agents, instance.u1, instance.u2) == (
        True,
        ("Husband", "Wife"),
        values,
        values,
    )


def test_the_other_sheets():
    promise = examine(SHEETS / "french_promise.csv").open_points[0].choices[0]
    assert read_instance(SHEETS / "french_promise.csv", **promise.options).assigned == {"Bague": "Hélène"}
    (point,) = examine(SHEETS / "estimates_and_agreed.csv").open_points
    assert (point.refuses, point.choices[0].options) == (False, {"columns": {"price": ["Agreed value"]}})
    assert read_instance(SHEETS / "owner_column.csv").items == ("Townhouse", "Hatchback", "Landscaping firm")
    assert read_instance(SHEETS / "rank_and_value.xlsx").agents == ("Ada", "Nils")
    assert read_instance(SHEETS / "cp949.csv").items == ("아파트", "자동차", "피아노")


@pytest.mark.parametrize(
    ("content", "cause", "refuses"),
    [
        ("Tavara,Aino,Eero\na,1,4\nb,2,3\nc,3,1\nd,4,2", "hold ranks", True),
        ("Tavara,Aino,Eero\na,1,3\nb,2,1\nc,3,2", "hold ranks", False),
        ("Item,Ann rank,Bob rank\na,1,2\nb,1,1\nc,3,3", "hold ranks", True),
        ("Tavara,Arvo,Mies,Vaimo\na,900,900,\nb,500,200,300\nc,70,,70", "add up to 'Arvo'", True),
        ("Item,Value,Ann,Bob\na,900,100%,0%\nb,500,40%,60%", "are shares of 'Value'", True),
        ("Item,Arvio A,Arvio B\na,5,9\nb,6,8\nc,1,2\nd,9,20\ne,7,9", "higher on every row", False),
        ("Tavara,Aino,Eero,Saaja\na,9,8,\nb,5,6,eero", "may be promised", True),
        ("Item,Ann,Bob,Title held by\na,9,8,\nb,5,6,Bob", "who has each item now", False),
        ("Item,Ann,Bob,Category\na,9,8,Exempt\nb,5,6,Shared\nc,1,1,Shared", "sorts the rows into", False),
        ("Item,Ann,Bob,Perintö\na,9,8,x\nb,5,6,\nc,1,1,x", "sorts the rows into", False),
        ("Tavara,Valuutta,Aino,Eero\na,SEK,9,8\nb,MAD,5,6", "SEK and MAD are mixed", True),
        ("Item,Currency,Ann,Bob\na,EUR,$9,$8\nb,EUR,5,6", "are mixed", True),
        ("Asset,Value at marriage,Value at separation\na,9,8\nb,5,6", "their headings name nobody", False),
        ("Item,Ann,Bob,Notes\na,9,8,\nb,5,6,promised to Bob", "names Bob, but has no effect", False),
        ("(all figures in $000s)\nItem,Ann,Bob\na,9,8\nb,5,6", "on a scale, such as thousands", False),
        ("Item,Ann ($000),Bob ($000)\na,9,8\nb,5,6", "on a scale, such as thousands", False),
        ("x,Mies,Vaimo,Joint\na,,,900\nb,70,,\nc,,5,\nd,8,6,", "blank wherever 'Joint' has an amount", True),
        ("Item,Cost,Ann,Bob\na,9000,4000,3000\nb,5000,900,800", "often above the values", False),
        ("Ann's,\nItem,Value\na,9\nb,5\nBob's,\nItem,Value\nb,6\na,8", "starts a second table", True),
        ("Item,Ann,Bob\na,90,80\nName,9,8\nLess overdraft,5,5", "a debt that goes with 'Name'", False),
        ("Bem,Ana,Caio\na,90,80\nSaldo do financiamento,5,5", "was read as an asset", False),
        ("Item,Ann,Bob,Lien\na,90,80,50\nb,9,7,0", "what is owed on each item", True),
        ("Item,Ann,Bob,Type\na,90,80,seperate\nb,9,7,cars", "'seperate' is no known mark", False),
        ("Item,Ann,Bob\na,90,80\n,,\nLess mortgage,9,7", "is not right under an item", False),
        ("Debt,Ann,Bob\nAmex,9,8\nVisa,-5,-6", "row 2 'Amex': under the heading 'Debt'", False),
        ("x,A his,A hers,B his,B hers\na,900,0,800,0\nb,0,70,0,60\nc,0,5,0,0", "only a few of the 4", True),
        (
            "Item,Ann,Bob\na,lots,8\nb,?,70\nc,none,6\nd,1,2",
            "'lots', and nor are '?', 'none' further on",
            True,
        ),
    ],
)
def test_what_the_cells_give_away(content, cause, refuses):
    point = points_of(content)[0]
    assert (cause in point.finding, point.refuses) == (True, refuses)


@pytest.mark.parametrize(
    "content",
    [
        "Item,Ann,Bob,Price\na,60,30,90\nb,40,70,110",
        "Item,Ann,Bob,Price\na,60,40,9\nb,40,60,8",
        "Item,Ann,Bob\na,1,2\nb,2,1",
        "Item,Max,Mark\na,9,2\nb,8,1\nc,7,3\nd,9,1\ne,5,4",
        "Item,Ann,Bob,Notes\na,9,2,old\nb,8,1,red",
        "Item,Currency,Ann,Bob\na,EUR,9,8\nb,€,5,6",
        "Item,Value to Ann,Value to Bob\na,9,8\nb,5,6",
        "Item,Value to husband,Value to wife\na,9,8\nb,5,6",
        "Item,Ann,Bob,Notes\na,9,8,Ann and Bob bought it\nb,5,6,by the annex",
        "Item,Ann,Bob\na,Rs. 900,₹800\nb,₹5,Rs 6",
    ],
)
def test_plain_tables_leave_nothing_open(content):
    assert points_of(content) == ()


def test_what_we_write_is_taken_at_its_word(tmp_path):
    instance = Instance([1, 2, 3, 4], [4, 3, 2, 1], prices=[5] * 4)
    write_instance(instance, tmp_path / "a.csv")
    reading = examine(tmp_path / "a.csv")
    assert (reading.instance, reading.open_points) == (instance, ())


def test_the_column_that_differs_in_every_row_has_the_names(read):
    content = "Laji,Tavara,Aino,Eero\nkoti,talo,9,8\nkoti,mökki,5,6\nmuu,auto,1,2\nmuu,vene,2,1\n"
    assert read(content).items == ("talo", "mökki", "auto", "vene")
    assert origin_of(read("Item,Cur,Ann,Bob\na,GBP,9,8\nb,GBP,5,6\n")).currency == "£"


def test_ranks_beside_values_are_left_out(read):
    with pytest.warns(InputWarning, match="since they are ranks"):
        instance = read("x,A sija,A arvo,B sija,B arvo\na,1,90,2,50\nb,2,40,1,70\nc,3,10,3,20\n")
    assert (instance.u1, instance.u2) == ((90, 40, 10), (50, 70, 20))


def test_the_mean_and_the_difference_of_two_people_are_no_people(read):
    rows = "a,90,70,20,80\nb,20,45,-25,32.5\nc,9,7,2,8\n"
    with pytest.warns(InputWarning, match="were not read"):
        assert read(f"Tavara,Aino,Eero,Ero,Keskiarvo\n{rows}").agents == ("Aino", "Eero")


def test_a_difference_that_may_be_part_of_an_allocation_is_asked_about(read):
    content = "Tavara,Aino,Eero,Ero\na,90,70,20\nb,45,20,25\nc,9,7,2\n"
    point = points_of(content)[0]
    assert (point.refuses, read(content, **point.choices[1].options).agents) == (True, ("Aino", "Eero"))


def test_a_promise_in_a_note_can_be_taken_up(read):
    content = "Item,Ann,Bob,Goes to,Notes\na,9,8,Ann,from Bob's aunt\nb,5,6,,promised to Bob\nc,1,1,,\n"
    (point,) = points_of(content)
    assert read(content, **point.choices[1].options).assigned == {"a": "Ann", "b": "Bob"}


def test_an_allocation_of_the_equity_offers_the_equity(read):
    content = "Asset,Value,Debt,Equity,Him,Her\na,400,220,180,0,180\nb,50,10,40,40,0\nc,9,0,9,4,5\n"
    assert read(content, **points_of(content)[0].choices[0].options).u1 == (180, 40, 9)


def test_dates_are_no_person_and_lot_numbers_no_names(read):
    instance = read("Lot,Item,Hankittu,Ann,Bob\n1,Desk,06/2011,9,8\n2,Lamp,various,5,6\n3,Rug,1/2020,1,1\n")
    assert (instance.agents, instance.items) == (("Ann", "Bob"), ("Desk", "Lamp", "Rug"))


def test_years_are_no_person_so_the_total_is_found(read):
    instance = read("Sak,År,Erik,Maja\na,2011,90,80\nb,1998,9,7\nc,2020,1,13\nSumma,,100,100\n")
    assert (instance.agents, instance.items) == (("Erik", "Maja"), ("a", "b", "c"))


def test_a_net_row_under_the_debts_is_no_debt(read):
    content = "Bien,Ann,Bob\nMaison,900,800\nAuto,70,90\nPassif,,\nBanque,300,300\nActif net,670,590\n"
    assert read(content).u1 == (900, 70, -300)


def test_the_same_debts_in_two_columns():
    content = "Item,Ann,Ann's debt,Bob,Bob's debt\na,90,50,80,50\nb,9,0,7,0\n"
    (point,) = points_of(content, columns={"secured": ["Ann's debt", "Bob's debt"]})
    assert point.choices[0].options == {"skip": ["Bob's debt"]}


def test_a_mark_with_a_no_break_space(read):
    assert read("Item,Ann,Bob,Price,Type\na,90,80,70,must\u00a0sell\nb,9,7,5,\n").cash == 70


def test_advice_names_the_item_and_not_its_bad_cell():
    assert points_of("Item,Ann,Bob\ncar,9,8\nDog,priceless,6")[0].choices[0].flags == ["--skip", "Dog"]


def test_a_name_may_be_part_of_a_heading_and_agreed_values_may_be_given_names(read):
    assert read("Item,Dana's value,Eli's value,Goes to\na,9,8,eli\n").assigned == {"a": "Eli's value"}
    assert read("Item,Value\na,9\n", agents="Dana,Eli").agents == ("Dana", "Eli")
    named = read("Item,Value,Goes to\na,9,Eli\nb,1,\n", agents="Dana,Eli")
    assert (named.agents, named.assigned) == (("Dana", "Eli"), {"a": "Eli"})


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("1億3000万円", 130_000_000),
        ("1億3,000万", 130_000_000),
        ("1亿3000万元", 130_000_000),
        ("1억 3000만원", 130_000_000),
        ("2천5백만원", 25_000_000),
        ("5千万", 50_000_000),
        ("3万5000円", 35_000),
        ("3万5千", 35_000),
        ("1.5億", 150_000_000),
        ("1兆2000億", 1_200_000_000_000),
        ("Rs. 1.9 crore", 19_000_000),
        ("₹2.5 Cr", 25_000_000),
        ("55 lakhs", 5_500_000),
        ("1 crore 20 lakh", 12_000_000),
        ("Rs. 12,50,000/-", 1_250_000),
        ("5000/=", 5000),
        ("Rp. 900.000.000,-", 900_000_000),
        ("Rp 750 juta", 750_000_000),
        ("R1 450 000", 1_450_000),
        ("R 950", 950),
        ("80 tys. zł", 80_000),
        ("1,2 Mio. €", 1_200_000),
        ("$1.5 million", 1_500_000),
        ("-1億3000万", -130_000_000),
    ],
)
def test_amounts_as_they_are_written(text, number, read):
    assert read(f"Item|A|B\na|{text}|{text}\n").u1 == (number,)


@pytest.mark.parametrize("text", ["3万5", "1억 5천", "3000万1億", "5 m", "12 dozen", "九百", "1万2万"])
def test_an_amount_in_doubt_is_named(text, read):
    with pytest.raises(InputError, match=f"row 2, column 2.*'{text}'"):
        read(f"Item|A|B\na|{text}|{text}\nb|{text}|{text}\n")
    with pytest.raises(InputError, match=f"row 2, column 2.*'{text}'"):
        read(f"Tavara|A|B\na|{text}|{text}\nb|7|8\n")
