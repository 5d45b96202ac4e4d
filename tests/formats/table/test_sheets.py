"""Sheets in the shapes of public worksheets, and the commands and options that settle them."""

import csv
import json
import re
import shlex
from fractions import Fraction

import pytest

from awns_opt import InputError, InputWarning, read_instance
from awns_opt.core.errors import collected_warnings
from awns_opt.core.instance import origin_of
from tests.support.cases import DATA, EXAMPLES
from tests.support.outputs import follow
from tests.support.sheets import CLEAN, EXPECTED, with_column

SHEETS = DATA / "sheets"
THREE = "item,Ann,Bob,{}\nx,60,30,{}\ny,40,70,{}\n"


@pytest.mark.parametrize(
    ("sheet", "options", "items", "welfare", "warnings"),
    [
        ("french.csv", [], 4, (227_000, 227_000), ["--deduct-costs"]),
        ("two_row_header.csv", [], 4, (52.5, 52.5), []),
        ("appraised_and_points.csv", ["--point-value", "10000"], 5, (58.5, 58.5), []),
        (
            "mortgage_column.csv",
            ["--agents", "Anna,Ben"],
            3,
            (275_000, 275_000),
            ["'Mortgage owed'.*minus sign"],
        ),
        (
            "mortgage_column.csv",
            ["--column", "debt=Mortgage owed", "--plans", "any"],
            5,
            (115_500, 115_500),
            [],
        ),
        ("sums_on_headings.csv", [], 6, (60.5, 60.5), ["'Real estate'.*'Vehicles'.*'Personal'.*--keep"]),
        ("headings.csv", [], 5, (52.5, 52.5), ["'REAL ESTATE'.*'VEHICLES'.*'PERSONAL'"]),
        ("points_left.csv", [], 4, (52.5, 52.5), ["'Points left'.*'Points used'"]),
        ("hidden_row.xlsx", [], 5, (65, 65), ["row 3 'Cabin': hidden.*--skip"]),
        ("struck_row.xlsx", [], 5, (65, 65), ["row 3 'Cabin': struck out.*--skip"]),
        ("hidden_row.xlsx", ["--skip", "Cabin"], 4, (52.5, 52.5), []),
        ("struck_row.xlsx", ["--keep", "row 3"], 5, (65, 65), []),
        ("padded_format.xlsx", [], 3, (57, 57), []),
        ("us_dollars.csv", [], 3, (60_500, 200_000), ["the totals differ: Pat has 180,500 "]),
        ("thousands_as_k.csv", ["--plans", "any"], 4, (100_000, 96_000), []),
        ("pasted.txt", [], 4, (52.5, 52.5), []),
        ("libre.ods", [], 4, (52.5, 52.5), []),
        ("old.xls", [], 4, (52.5, 52.5), []),
        ("strict_ooxml.xlsx", [], 3, (57, 57), []),
    ],
)
def test_the_sheets(sheet, options, items, welfare, warnings, awns):
    code, out, err = awns("solve", SHEETS / sheet, "--json", *options)
    solution = json.loads(out)
    assert (code, len(solution["instance"]["items"])) == (0, items)
    assert sorted(map(Fraction, solution["plan"]["welfare"])) == sorted(welfare)
    lines = err.splitlines()
    assert len(lines) == len(warnings) and all(map(re.search, warnings, lines))


def test_an_appraisal_among_points_asks_what_a_point_is_worth():
    with pytest.warns(InputWarning, match="--point-value"):
        instance = read_instance(SHEETS / "appraised_and_points.csv")
    assert (instance.prices[0], origin_of(instance).currency) == (420_000, "$")


def test_classic_awards_no_total(awns):
    code, out, err = awns("classic", SHEETS / "fair_share_row.csv")
    assert (code, "Items     3; nothing is for sale" in out, "131,250 each" in out) == (0, True, True)
    assert re.search("'Fair share'.*'Total bids'", err)


@pytest.mark.parametrize(
    ("sheet", "cause"),
    [
        ("value_and_loan.csv", "'Loan' is not a person.*--column debt=Loan"),
        ("uncalculated.xlsx", r"row 2, column 4 \('price'\).*formula with no saved result"),
        ("two_currencies.xlsx", "the currencies € and zł are mixed"),
    ],
)
def test_the_sheets_that_are_refused(sheet, cause):
    with pytest.raises(InputError, match=cause):
        read_instance(SHEETS / sheet)


def test_the_text_begins_with_what_was_read(awns):
    for command in ("solve", "evaluate", "classic", "show"):
        assert awns(command, SHEETS / "french.csv")[1].startswith(
            "Agents    Élodie and François\n"
            "Items     4; 4 for sale\n"
            "Totals    Élodie 455,000, François 455,000\n"
            "Columns   item: Bien; agent: Élodie; agent: François; price: Prix de vente; cost: Frais\n"
            "Left out  row 6 'Total': the total of the items\n\n"
        )


def test_show_lists_the_items_and_all_that_was_left_out(awns, tmp_path):
    rows = "".join(f"ROOM {n},,,\nthing {n},{n},{n + 1},\n" for n in range(1, 13))
    (file := tmp_path / "long.csv").write_text(f"Our things\nitem,A,B,Year\n{rows}card,-3,-3,1999\n")
    out = awns("show", file)[1]
    assert (out.count("a heading with no numbers"), "column 4 'Year'" in out, "'Our things'" in out) == (
        12,
        True,
        True,
    )
    assert re.search(r"^card +-3 +-3 +not for sale +a debt$", out, re.MULTILINE)
    assert "7 more, which awns show lists" in awns("evaluate", file)[1]
    assert json.loads(awns("show", file, "--json")[1]) == read_instance(file).to_dict()


@pytest.mark.parametrize("suffix", [".xlsx", ".csv"])
def test_the_template_solves_as_it_stands_and_is_never_written_over(suffix, awns, tmp_path):
    file = tmp_path / f"ours{suffix}"
    assert awns("template", file) == (0, "", "")
    code, out, _ = awns("solve", file, "--strict", "--json")
    assert (code, json.loads(out)["plan"]["welfare"]) == (0, ["102000", "102000"])
    file.write_text("filled in")
    assert (awns("template", file)[0], file.read_text()) == (2, "filled in")
    assert awns("template", tmp_path / "ours.doc")[0] == 2


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Year", ("1950", "", "2001")),
        ("Weight (kg)", ("9", "2", "1")),
        ("Number", ("4", "1", "2")),
        ("Notes", ("", "12", "")),
        ("Total", ("2300.5", "120.5", "108")),
        ("Value", ("5", "6", "7")),
        ("Loan from Zoë", ("500", "", "")),
    ],
)
def test_a_column_of_numbers_is_used_or_named(heading, cells, read):
    content = with_column(heading, *cells)
    with collected_warnings() as caught:
        assert read(content) == EXPECTED
    (warning,) = map(str, caught)
    assert warning.startswith(f"column 6 {heading!r}: the numbers in this column were not read")
    role, _, named = shlex.split(warning.partition("--column ")[2])[0].partition("=")
    assert (role, heading) in origin_of(read(content, columns={role: named})).columns
    with collected_warnings() as caught:
        assert (read(content, skip=heading.upper()), read(content, skip=["column 6"])) == (EXPECTED, EXPECTED)
    assert caught == []


def test_a_third_agent_is_named_unless_the_price_uses_it(read):
    content = THREE.format("Cy", 80, 20)
    with pytest.warns(InputWarning, match=r"column 4 'Cy': the numbers.*--agents.*--column price=Cy"):
        assert read(content, agents="Ann,Bob").prices == (0, 0)
    with collected_warnings() as caught:
        assert read(content, agents="Ann,Bob", price="min").prices == (30, 20)
    assert caught == []
    assert read(content, columns={"agents": ["Cy", "Ann"]}).agents == ("Ann", "Cy")


def test_a_price_never_averages_what_may_not_be_a_person(read):
    doubtful = THREE.format("Taxwert", 900, 300)
    with pytest.raises(InputError, match=r"would count column 4 'Taxwert'.*--column agent=Taxwert"):
        read(doubtful, agents="Ann,Bob", price="max")
    assert read(doubtful, agents="Ann,Bob", price="max", columns={"agent": "Taxwert"}).prices == (900, 300)
    assert read(doubtful, price="max", skip="Taxwert").prices == (60, 70)
    assert read(THREE.format("Mortgage", 90, 10), price="max", cost="max").prices == (60, 70)
    assert read("item,Heir 1,Heir 2,Heir 3\nx,1,2,9\n", agents="1,2", price="max").prices == (9,)


def test_the_numbers_of_agents_count_a_column_that_is_none(read):
    content = "item,Weight,Ann,Bob,Cy\nx,7,60,30,1\ny,9,40,70,99\n"
    assert read(content, agents="2,3").agents == ("Ann", "Bob")
    for agents in ("1,2", "Weight,Ann"):
        with pytest.raises(InputError, match=r"'Weight' is not read as a person.*--column agent=Weight"):
            read(content, agents=agents)
    assert read("item,Loan,Minh\nx,1,2\n", columns={"agent": "Loan"}).agents == ("Loan", "Minh")


@pytest.mark.parametrize(
    "names", ["Value A,Value B", "Max,Mark", "Value to Ann,Bob's value", "Points (Ann),Points (Bob)"]
)
def test_people_may_have_such_words_in_their_headings(names, read):
    assert read(f"item,{names}\nx,1,2\n").agents == tuple(names.split(","))


def test_columns_name_every_role_in_any_language(read):
    content = (
        "Nro;Tavara;Aino;Eero;Arvio;Palkkio;Laji;Saaja;Myydään\n"
        "1;talo;60;50;45;2;;;yes\n2;sormus;50;60;9;1;;Eero;yes\n3;taulu;5;5;5;1;;;no\n4;laina;10;10;;;debt;;\n"
    )
    roles = {"item": "Tavara", "price": "arvio", "cost": "column 6", "type": "Laji", "assigned": "Saaja"}
    with collected_warnings() as caught:
        instance = read(content, columns=roles | {"sellable": "Myydään"}, skip="Nro")
    assert (caught, instance.agents, instance.u1, instance.prices) == (
        [],
        ("Aino", "Eero"),
        (60, 50, 5, -10),
        (45, 9, 5, 0),
    )
    assert (instance.costs[:3], instance.assigned) == ((2, 1, float("inf")), {"sormus": "Eero"})
    turned = "Tavara,talo,auto\nAino,60,40\nEero,30,70\nArvio,9,8\n"
    assert read(turned, columns={"price": "Arvio"}).prices == (9, 8)
    assert read("x,Arvo,Laina\ntalo,9,4\n", columns={"value": "Arvo", "debt": "Laina"}).u2 == (9, -4)


def test_a_named_column_takes_the_place_of_one_with_the_usual_heading(read):
    with pytest.warns(InputWarning, match="column 4 'price': the numbers in this column were not read"):
        assert read(with_column("Offer", "7", "8", "9"), columns={"price": "Offer"}).prices == (7, 8, 9)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--skip", "yacht"], "--skip names 'yacht', which the table does not have"),
        (["--keep", "yacht"], "--keep names 'yacht'"),
        (["--skip", "watch", "--keep", "Watch"], "both name 'watch'"),
        (["--column", "price=Offer"], r"names 'Offer'.*the headings are \['item'"),
        (["--column", "colour=price"], "unknown role in --column 'colour'"),
        (["--column", "price"], "ROLE=HEADING"),
        (["--column", "price=cost", "--column", "price=price"], "the role price twice"),
        (["--skip", "Alex"], "expected a column for each of two agents"),
    ],
)
def test_bad_hints_are_one_line(options, cause, awns):
    code, out, err = awns("solve", EXAMPLES / "estate.csv", *options)
    assert (code, out, err.count("\n"), bool(re.search(cause, err))) == (2, "", 1, True)


def test_hints_are_for_tables():
    with pytest.raises(InputError, match="not a table"):
        read_instance(EXAMPLES / "partition.json", skip="item 1")


def test_hints_reach_the_notices_and_verify(awns, tmp_path):
    (file := tmp_path / "a.csv").write_text(
        (SHEETS / "both_worse.csv").read_text().replace("Price", "Arvio") + "Junk,9,9,9\n"
    )
    options = "--column", "price=Arvio", "--skip", "Junk", "--keep", "Lamp"
    (plan,) = follow(awns, awns("solve", file, *options)[1])
    assert plan["welfare"] == ["75", "78"]
    (tmp_path / "saved.json").write_text(awns("solve", file, *options, "--json")[1])
    assert awns("verify", file, tmp_path / "saved.json")[0] == 0


def test_the_instance_remembers_its_warnings_and_currencies(read):
    instance = read("item,A,B,price,fee\nx,60,50,€900,CHF 5\ny,40,50,€10,CHF 1\n")
    origin = origin_of(instance.with_budget(3))
    assert (origin.currency, origin.values_are_money, origin.cost_currency) == ("€", False, "CHF")
    assert ["--deduct-costs" in each or "--point-value" in each for each in origin.warnings] == [True, True]
    assert not origin_of(read("item,A,B,price\nx,1,1,\ny,1,1,1\n")).costs_are_given
    assert origin_of(read(CLEAN)).costs_are_given


def test_the_columns_may_stand_in_any_order(read):
    lines = csv.reader((EXAMPLES / "divorce.csv").read_text().splitlines())
    mirrored = read("\n".join("\t".join(line[::-1]) for line in lines), agents="Pat,Sam")
    assert mirrored == read_instance(EXAMPLES / "divorce.csv")
