"""What a workbook says beside its values, in each kind of file."""

import io
import random
import warnings
import zipfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from awns_opt import InputError
from awns_opt.core.errors import collected_warnings
from awns_opt.formats.parsing import parse
from tests.support.cases import DATA
from tests.support.sheets import ROWS, SHEET, opened, rezipped, workbook

SHEETS = DATA / "sheets"
PAIR = [["item", "A", "B"], ["x", "56", "50"], ["y", "44", "50"]]


def read(data, **options):
    with collected_warnings() as caught:
        return parse(data, "a.xlsx", **options), [str(warning) for warning in caught]


def edited(name, part, change):
    data = io.BytesIO()
    with zipfile.ZipFile(SHEETS / name) as old, zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as new:
        for entry in old.namelist():
            new.writestr(entry, change(old.read(entry)) if entry == part else old.read(entry))
    return data.getvalue()


def formatted(*formats):
    def change(sheet):
        for column, number_format in zip("BC", formats, strict=False):
            sheet[f"{column}2"].number_format = sheet[f"{column}3"].number_format = number_format

    return workbook(PAIR, change)


@pytest.mark.parametrize(
    ("number_format", "value", "currency"),
    [
        ("0_%", 56, ""),
        ("0*%", 56, ""),
        ('_-* #,##0_€_-;-* #,##0_€_-;_-* "-"_€_-', 56, ""),
        ('0 "pts"', 56, ""),
        ('0.0"%"', 56, ""),
        ("0%", 5600, ""),
        ('#,##0,"k"', 56, ""),
        ("[$-407]0.00E+00", 56, ""),
        ("#,##0;[Red](#,##0)", 56, ""),
        ("(#,##0)", -56, ""),
        ('_("$"* #,##0.00_);_("$"* \\(#,##0.00\\)', 56, "$"),
        ("#,##0 [$zł-415]", 56, "zł"),
        ('#,##0 "Kč"', 56, "Kč"),
        ("[$MAD] #,##0", 56, "MAD"),
        ("#,##0 [$дин.-281A]", 56, "дин."),
        ("₦#,##0", 56, "₦"),
    ],
)
def test_number_formats(number_format, value, currency):
    valuations, _ = read(formatted(number_format))
    assert (valuations.values[0][0], valuations.origin.currency) == (value, currency)


def test_one_currency_in_two_spellings_is_not_mixed():
    assert read(formatted("0 [$PLN]", '0 "zł"'))[0].origin.currency == "zł"
    with pytest.raises(InputError, match="MAD and TND are mixed"):
        read(formatted("0 [$MAD]", '0 "TND"'))


@pytest.mark.parametrize("suffix", [".xlsx", ".ods", ".xls"])
def test_a_sheet_that_libreoffice_saved(suffix):
    """It has percentages, euros, a hidden row and column, a struck row, and a sum under an unknown name."""
    data = (SHEETS / f"looks{suffix}").read_bytes()
    valuations, caught = read(data)
    assert valuations.items == ("House\nand garden", "Cabin", "Car", "Ring")
    assert (valuations.values[0], valuations.prices, valuations.origin.currency) == (
        (40, 10, 25, 25),
        (30, 10, 15, 3),
        "€",
    )
    assert [warning.partition(";")[0] for warning in caught if "but" in warning] == [
        "column 5 'Cost' is hidden, but was read",
        "row 3 'Cabin': hidden, but read",
        "row 4 'Car': struck out, but read",
    ]
    with pytest.raises(InputError, match=r"row 2, column 2.*not a number: '#DIV/0!'"):
        read(data, sheet="Broken")


def test_a_name_that_is_struck_out_in_part():
    def strike(sheet):
        sheet["A2"] = CellRichText(TextBlock(InlineFont(strike=True), "x"), " gone")

    assert read(workbook(PAIR, strike))[1][0].startswith("row 2 'x gone': struck out")


def test_a_formula_that_sums_marks_its_row():
    def calculated(xml):
        return xml.replace(b'<c r="B4" t="n">', b'<c r="B4"><f>SUM(B2:B3)</f>')

    data = workbook(
        [*PAIR[:1], ["a", "1", "2"], ["b", "1", "1"], ["c", "2", "3"], ["OTHER"], ["d", "9", "9"]]
    )
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        xml = calculated(archive.read(SHEET))
    assert read(data)[0].items == ("a", "b", "c", "d")
    assert read(rezipped(SHEET, lambda _: xml))[0].items == ("a", "b", "d")


def test_a_calculated_0_is_a_0():
    data = edited(
        "uncalculated.xlsx", "xl/workbook.xml", lambda xml: xml.replace(b' fullCalcOnLoad="1"', b"")
    )
    assert read(data)[0].prices == (0, 0, 0)


def test_escaped_characters_in_names():
    rows = [["item", "A_x000D_", "B"], ["two_x000D_\nlines", "1", "2"], ["a_x005F_x000D_", "2", "1"]]
    valuations, _ = read(workbook(rows))
    assert (valuations.agents, valuations.items) == (("A", "B"), ("two\nlines", "a_x000D_"))


def test_a_table_away_from_the_corner():
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row, line in enumerate([["item", "A", "B"], ["x", 1, "lots"], ["y", 1, 1]], 7):
        for column, value in enumerate(line, 28):
            book.active.cell(row, column, value)
    book.save(data)
    with pytest.raises(InputError, match="row 8, column 30"):
        read(data.getvalue())


def repeated(rows, columns):
    def change(xml):
        xml = xml.replace(
            b"<table:table-row>", b'<table:table-row table:number-rows-repeated="%d">' % rows, 1
        )
        return xml.replace(
            b"<table:table-cell ", b'<table:table-cell table:number-columns-repeated="%d" ' % columns, 1
        )

    return edited("libre.ods", "content.xml", change)


@pytest.mark.parametrize(
    "data",
    [
        repeated(10**6, 10**4),
        repeated(10**12, 1),
        edited("libre.ods", "content.xml", lambda xml: xml.replace(b"Car", b'<text:s text:c="2000000000"/>')),
        rezipped(SHEET, lambda xml: xml.replace(b'r="E4"', b'r="XFD1000000"')),
    ],
    ids=["cells", "rows", "spaces", "far corner"],
)
def test_a_short_file_cannot_describe_a_vast_sheet(data):
    with pytest.raises(InputError, match="the limit"):
        read(data)


@pytest.mark.parametrize(
    ("name", "parts"),
    [
        ("looks.xlsx", [SHEET, "xl/styles.xml", "xl/sharedStrings.xml", "xl/workbook.xml"]),
        ("looks.ods", ["content.xml"]),
        ("looks.xls", []),
    ],
)
def test_fuzzed_workbooks(name, parts):
    outcomes = Counter()
    for seed in range(120):
        rng = random.Random(seed)

        def damaged(data, rng=rng):
            data, marks = bytearray(data), b"019AZ-" if parts else range(256)
            places = [place for place, byte in enumerate(data) if (chr(byte).isdigit() if parts else byte)]
            for place in rng.sample(places, rng.randint(1, 4)):
                data[place] = rng.choice(marks)
            return bytes(data)

        data = edited(name, rng.choice(parts), damaged) if parts else damaged((SHEETS / name).read_bytes())
        outcomes[opened(data, name) is not None] += 1
    assert min(outcomes[True], outcomes[False]) >= 10


def test_reading_from_threads_leaves_the_warning_filters_alone():
    before, data = list(warnings.filters), workbook(ROWS)
    with ThreadPoolExecutor(4) as pool:
        assert len({valuations for valuations, _ in pool.map(read, [data] * 40)}) == 1
    assert warnings.filters == before


@pytest.mark.parametrize(
    ("formula", "derived"),
    [
        ("B2/2", True),
        ("SUM($B$2:B2)", True),
        ("C3*2", False),
        ("Rates!B2", False),
        ("SUM('A b'!B1:B2)", False),
    ],
)
def test_a_value_that_is_worked_out_from_other_rows_is_pointed_out(formula, derived):
    def calculated(xml):
        return xml.replace(b'<c r="B3" t="n">', f'<c r="B3"><f>{formula}</f>'.encode())

    _, caught = read(rezipped(SHEET, calculated))
    assert any("row 3 'café table': calculated from other rows" in warning for warning in caught) == derived
