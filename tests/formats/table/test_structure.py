"""Headings, sums and headers are found by arithmetic and shape, and honest items are left alone."""

import random
from collections import Counter

import pytest

from awns_opt import InputError
from awns_opt.core.errors import collected_warnings
from awns_opt.formats.parsing import parse

ITEMS = {"talo": "40,35", "mökki": "10,20", "auto": "27,30", "sormus": "23,15"}
TALO, MOKKI, AUTO, SORMUS = (f"{name},{values}" for name, values in ITEMS.items())


def read(*lines, header="item,Aino,Eero", **options):
    with collected_warnings() as caught:
        valuations = parse("\n".join([header, *lines]).encode(), "a.csv", **options)
    return valuations, " ".join(map(str, caught))


@pytest.mark.parametrize(
    ("lines", "named"),
    [
        ([TALO, MOKKI, AUTO, SORMUS, "Kaikkiaan,100,100"], ["Kaikkiaan"]),
        (["Kaikkiaan,100,100", TALO, MOKKI, AUTO, SORMUS], ["Kaikkiaan"]),
        (
            [TALO, MOKKI, AUTO, SORMUS, "Kaikkiaan,100,100", "Puolet,50,50", "Jäljellä,0,0"],
            ["Kaikkiaan", "Puolet", "Jäljellä"],
        ),
        (["Kiinteät,50,55", TALO, MOKKI, "Muut,50,45", AUTO, SORMUS], ["Kiinteät", "Muut"]),
        (
            [TALO, MOKKI, "Kiinteät,50,55", AUTO, SORMUS, "Muut,50,45", "Kaikki,100,100"],
            ["Kiinteät", "Muut", "Kaikki"],
        ),
        (["Koti,40,35", TALO, "Muut,60,65", MOKKI, AUTO, SORMUS], ["Koti", "Muut"]),
        (["KIINTEÄT,,", TALO, MOKKI, "", "MUUT,Aino,Eero", AUTO, SORMUS], ["KIINTEÄT", "MUUT"]),
        ([TALO, MOKKI, "Subtotal,50,55", AUTO, SORMUS], ["Subtotal"]),
        ([TALO, MOKKI, "Total,50,55", AUTO, SORMUS, "Total,50,45"], ["row 4 'Total'"]),
        ([TALO, MOKKI, "Summe,50,55", AUTO, SORMUS, "Summe,50,45", "Gesamt,100,100"], ["row 4", "row 7"]),
        ([TALO, MOKKI, "Total homes,50,55", "OTHER,,", AUTO, SORMUS], ["Total homes", "OTHER"]),
        ([TALO, MOKKI, ",50,55", AUTO, SORMUS, ",50,45", ",100,100"], ["row 4", "row 7"]),
        (
            [TALO, MOKKI, AUTO, SORMUS, "Total,100,100", "Aino maksaa,7,", "Suurin,40,35"],
            ["Aino maksaa", "Suurin"],
        ),
        ([TALO, MOKKI, AUTO, SORMUS, "合计,100,100"], []),
    ],
)
def test_rows_that_are_no_items_are_found_and_named(lines, named):
    valuations, said = read(*lines)
    assert (valuations.items, valuations.values) == (tuple(ITEMS), ((40, 10, 27, 23), (35, 20, 30, 15)))
    assert all(name in said for name in named) and ("--keep" in said) == bool(named)
    assert len(valuations.origin.left_out) == sum(map(bool, lines)) - len(ITEMS)


def test_amounts_of_money_give_their_sums_away():
    lines = (
        "talo,412350,398700",
        "mökki,86420,91010",
        "Kiinteät,498770,489710",
        "auto,9100,8000",
        "vene,300,450",
    )
    assert read(*lines)[0].items == ("talo", "mökki", "auto", "vene")


def test_a_sum_that_may_be_chance_is_read_and_pointed_out():
    lines = "a,4,3", "b,2,4", "c,6,7", "d,1,1", "e,1,1"
    valuations, said = read(*lines)
    assert (len(valuations.items), "row 4 'c' equals the sum of row 2 'a', row 3 'b'" in said) == (5, True)
    assert read(*lines, keep="c")[1] == ""


def test_sections_of_assets_and_debts_with_their_sums():
    lines = ["Assets,,", "house,300,280", "car,20,25", "Total assets,320,305", "", "Debts,,", "loan,100,100"]
    lines += ["card,5,5", "Total debts,105,105", "", "Net estate,215,200"]
    valuations, _ = read(*lines)
    assert valuations.values == ((300, 20, -100, -5), (280, 25, -100, -5))


def test_what_follows_a_sum_of_all_before_it_is_asked_about():
    lines = "house,300,280", "car,20,25", "Total bids,320,305", "boat,7,9"
    with pytest.raises(InputError, match=r"'boat' may be an item or a remark.*--keep"):
        read(*lines)
    assert read(*lines, keep="boat")[0].items == ("house", "car", "boat")
    assert read(*lines, skip="boat")[0].items == ("house", "car")


def test_keep_reads_any_row_as_an_item():
    lines = "Lamp,,", TALO, "Total,40,35", "Budget,3,3", "Entitlement,1,2"
    valuations, _ = read(
        "item,Aino,Eero", *lines, header="Rug,2,2", keep=["lamp", "Total", "row 6", "Entitlement", "Rug"]
    )
    assert valuations.items == ("Rug", "Lamp", "talo", "Total", "Budget", "Entitlement")


@pytest.mark.parametrize("total", ["Total,100,100", "Total,90,80", "Kaikkiaan,100,100"])
def test_the_sheets_sums_may_count_a_skipped_row_or_not(total):
    assert read(TALO, MOKKI, AUTO, SORMUS, total, skip="mökki")[0].items == ("talo", "auto", "sormus")


def test_a_skipped_row_may_hold_anything():
    assert read(TALO, "roska,paljon,-,7", AUTO, skip="roska")[0].items == ("talo", "auto")


@pytest.mark.parametrize(
    ("lines", "u1"),
    [
        (["a;600;300", "b;400;700", "Total;1,000;1,000"], (600, 400)),
        (["a;600;300", "b;400;700", "Summe;1.000;1.000"], (600, 400)),
        (["a;1,200;300", "b;300;700", "Total assets;1,500;1,000"], (1200, 300)),
        (["a;1,250;1", "b;2;1", "Total;3,250;2"], None),
    ],
)
def test_the_sums_settle_a_number_with_two_meanings(lines, u1):
    if u1:
        assert read(*lines, header="x;A;B")[0].values[0] == u1
    else:
        assert float(read(*lines, header="x;A;B")[0].values[0][0]) == 1.25
        with pytest.raises(InputError, match="could mean"):
            read("a;1,250;1", "b;2,000;1", "Total;3,250;2", header="x;A;B")


@pytest.mark.parametrize(
    "header",
    [
        ",Points,Points,Market\nItem,Anna,Ben,value",
        "Item,Points,,Sale\n,Anna,Ben,price",
        ",Anna,Ben,Sale\nItem,points,points,price",
        ",Anna,Ben,\nItem,Value,Value,Price",
        "Item,Anna,Ben,Market\n,value,value,value",
        "Our things,,,\n,Value to,Value to,Appraised\nItem,Anna,Ben,value",
        ",Valeur,,Prix de\nBien,Anna,Ben,vente",
        "Item,Points,Points,Price\nAsset,Anna,Ben,EUR",
    ],
)
def test_a_header_of_two_rows(header):
    valuations, said = read("a,60,30,9", "b,40,70,8", header=header)
    assert (valuations.agents, valuations.items, valuations.prices, said) == (
        ("Anna", "Ben"),
        ("a", "b"),
        (9, 8),
        "",
    )


def test_thousands_and_millions_by_their_letters():
    assert read("a,60k,$1.25M", "401k,401k,1.5 K")[0].values == ((60_000, 401_000), (1_250_000, 1500))
    assert read("IRA,3,4", header="401k,1,2")[0].items == ("401k", "IRA")


def test_columns_lined_up_with_spaces():
    lines = "Big house     1 200   1 100   1 000", "Old boat                 20       5"
    valuations, _ = read("Our things", "Item           Anna     Ben   Price", "----------", *lines, header="")
    assert (valuations.values, valuations.prices) == (((1200, 0), (1100, 20)), (1000, 5))
    with pytest.raises(InputError, match="row 3 has fewer cells"):
        read("house  1  2  3", "a long name  2  3", header="item  A  B  price")


def shared_out(rng, count, step):
    marks = sorted(rng.randint(0, 100 // step) for _ in range(count - 1))
    return [step * (end - start) for start, end in zip([0, *marks], [*marks, 100 // step], strict=True)]


COLUMNS = {
    "tiny": lambda rng, count: [rng.randint(0, 3) for _ in range(count)],
    "tens": lambda rng, count: [10 * rng.randint(1, 10) for _ in range(count)],
    "points in fives": lambda rng, count: shared_out(rng, count, 5),
    "points": lambda rng, count: shared_out(rng, count, 1),
    "money": lambda rng, count: [1000 * rng.choice([1, 2, 3, 5, 10, 15, 20, 50, 200]) for _ in range(count)],
}


@pytest.mark.parametrize("agreed", [False, True])
@pytest.mark.parametrize("kind", COLUMNS)
def test_small_clean_tables_lose_no_row_and_seldom_get_a_warning(kind, agreed):
    warned = 0
    for seed in range(250):
        rng = random.Random(seed)
        first = COLUMNS[kind](rng, count := rng.randint(3, 8))
        second = first if agreed else COLUMNS[kind](rng, count)
        valuations, said = read(
            *(f"x{n},{a},{b}" for n, (a, b) in enumerate(zip(first, second, strict=True)))
        )
        assert valuations.values == (tuple(first), tuple(second))
        warned += bool(said)
    assert warned <= (15 if agreed else 2)


@pytest.mark.parametrize("kind", ["points", "money"])
def test_random_subtotals_with_no_name_are_found_or_pointed_out(kind):
    outcomes = Counter()
    for seed in range(150):
        rng = random.Random(seed)
        sizes = [rng.randint(2, 4) for _ in range(rng.randint(2, 4))]
        items = list(zip(*(COLUMNS[kind](rng, sum(sizes)) for _ in range(2)), strict=True))
        rows, rest = [], iter(items)
        for size in sizes:
            block = [next(rest) for _ in range(size)]
            rows += [*block, tuple(map(sum, zip(*block, strict=True)))][:: 1 if seed % 2 else -1]
        valuations, said = read(*(f"x{n},{a},{b}" for n, (a, b) in enumerate(rows)))
        right = sorted(zip(*valuations.values, strict=True)) == sorted(items)
        outcomes["right" if right else "warned" if "equals the sum" in said else "wrong"] += 1
    assert (outcomes["wrong"], outcomes["right"] > 140) == (0, True)


ESTATE = "House,300,280", "Car,20,25", "Bike,10,5"


@pytest.mark.parametrize(
    ("header", "lines", "cause"),
    [
        ("Item,Ann,,Item,Bob", ["House,50,,Boat,40", "Boat,20,,House,25"], "second list of items"),
        ("Hers,Ann,His,Bob", ["House,50,Boat,40", "Boat,20,House,25"], "second list of items"),
        ("Item,Ann,Bob", ["House,5,4", "Item,Bob,Ann", "Car,1,2"], "agents in another order; give all"),
        (
            "Item,Ann,Bob",
            [*ESTATE, "Total assets,330,310", "A,15,15", "B,5,5", "Total liabilities,20,20"],
            "from row 6 'A' on",
        ),
        ("Objekt,Heidi,Urs", ["Haus,850000 Stz,800000 Stz", "Auto,20,25"], "row 2, column 2.*not a number"),
    ],
)
def test_shapes_that_would_be_misread_are_refused(header, lines, cause):
    with pytest.raises(InputError, match=cause):
        read(*lines, header=header)


@pytest.mark.parametrize(
    ("lines", "warning"),
    [
        ([*ESTATE, "Fair share,165,155"], "'Fair share': read as an item, but not named like one"),
        (["Annual income,52,80", *ESTATE], "'Annual income': read as an item"),
        (["Kaikki,330,310", *ESTATE], "'Kaikki' equals the sum of the others"),
        (["House,0,300", "Pension,120,0", "Car,20,", "Bank,5,5"], "as if the columns said who holds it"),
        ([*ESTATE, "Kredyt hipoteczny,150,150"], "was read as an asset; if it is a debt"),
        ([*ESTATE, "住宅ローン,150,150"], "was read as an asset; if it is a debt"),
        (
            [*ESTATE, "Loans and cards,,", "Visa,5,5"],
            "the rows under row 5 'Loans and cards' were read as assets",
        ),
        (["Car,50,40", "Boat share,0.4,0.6"], "'Boat share' was treated like the row of an item"),
        (
            ["Car,50,40", "Entitlement by the will,60%,40%"],
            "'Entitlement by the will' was treated like the row of an item",
        ),
    ],
)
def test_what_may_be_no_item_is_read_and_pointed_out(lines, warning):
    valuations, said = read(*lines)
    assert (warning in said, len(valuations.items)) == (True, sum(not line.endswith(",,") for line in lines))


@pytest.mark.parametrize("name", ["Net", "Total Gym", "Time share"])
def test_an_item_with_a_special_name_may_equal_its_neighbour(name):
    assert read("Car,60,30", "Rod,0,1", f"{name},0,1")[0].items == ("Car", "Rod", name)


def test_a_category_that_is_written_once_marks_its_rows():
    lines = "Assets,House,300,280", ",Car,20,25", "Liabilities,Bank,150,150", ",Card,5,5"
    valuations, said = read(*lines, header="Category,Item,Ann,Bob")
    assert (valuations.values[0], "the category above it" in said) == ((300, 20, -150, -5), True)
    assert read("debt,Bank,9,9", ",House,30,28", "debt,Card,1,1", header="Type,Item,A,B")[0].values[0] == (
        -9,
        30,
        -1,
    )


def test_row_numbers_under_any_heading():
    valuations, said = read(
        "1,Maison,30,28", "2,Auto,2,3", "3,Vélo,1,1", header="N°,Désignation,Madame,Monsieur"
    )
    assert (valuations.agents, valuations.items, said) == (
        ("Madame", "Monsieur"),
        ("Maison", "Auto", "Vélo"),
        "",
    )


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("%50", 50),
        ("40 000:-", 40_000),
        ("Fr. 850'000.\u2013", 850_000),
        ("▲150", -150),
        ("300万", 3_000_000),
    ],
)
def test_spellings_from_elsewhere(text, number):
    assert read("|:--|--:|:-:|", f"|a|{text}|{text}|", header="|item|A|B|")[0].values[0] == (number,)
