"""A workbook means what it shows, in each kind of file."""

import io
import shutil
import subprocess
import zipfile

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from awns_opt import InputError, InputWarning, examine, read_instance
from awns_opt.formats.workbook.number_formats import number_text
from tests.support.cases import DATA
from tests.support.sheets import ROWS, workbook

SHEETS = DATA / "sheets"
SAMPLES = [
    *("conditional_format.xlsx", "shown_as_debt.ods", "two_currencies.ods", "under_a_merge.xlsx"),
    *("empty_formula.ods", "text_box.ods", "rank_and_value.xlsx", "a_sheet_each.xlsx", "can_pay_row.xlsx"),
]
FORMATS = [
    "(#,##0)",
    '-"$"#,##0.00',
    '("EUR" 0)',
    "[$€-407] #,##0;[Red]-[$€-407] #,##0",
    "[>=50](0);0",
    '0" pts"',
]


def test_the_sheets():
    assert read_instance(SHEETS / "conditional_format.xlsx").u1 == (500, 100, 90)
    assert read_instance(SHEETS / "shown_as_debt.ods").debts == ("Lot 3",)
    assert read_instance(SHEETS / "text_box.ods").items[1] == "Car"
    with pytest.raises(InputError, match=r"the currencies \$ and € are mixed"):
        read_instance(SHEETS / "two_currencies.ods")
    with pytest.warns(InputWarning, match="row 4, column 3.*a blank value"):
        assert read_instance(SHEETS / "under_a_merge.xlsx").u2[2] == 0
    with pytest.warns(InputWarning, match="row 4, column 4.*a blank price"):
        assert read_instance(SHEETS / "empty_formula.ods").costs[2] == float("inf")


@pytest.mark.parametrize(
    ("number_format", "shown"),
    [
        ("[<0](#,##0);#,##0", ["90", "5", "-90"]),
        ("[Red][<0](0);[>50]0 [$€];0", ["90 €", "5", "-90"]),
        ("[>=50](0);0", ["-90", "5", "-90"]),
        ("[<10]0%;0", ["90", "500 %", "-9000 %"]),
        ("(0);@", ["-90", "-5", "-90"]),
        ("[>1000]0 [$€]", ["90", "5", "-90"]),
    ],
)
def test_a_condition_chooses_the_section(number_format, shown):
    assert [number_text(value, number_format) for value in (90, 5, -90)] == shown


def test_another_kind_of_file_is_refused_by_name(read):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("xl/workbook.bin", b"\x83\x01\x00")
    with pytest.raises(InputError, match=r"binary Excel workbook \(\.xlsb\).*save it as \.xlsx"):
        read(data.getvalue(), "a.xlsb")


def odd_cells(sheet):
    sheet["A3"] = CellRichText(TextBlock(InlineFont(strike=True), "café"), " table")
    sheet["F1"], sheet["F2"] = "Notes", 99_999_999
    sheet["F2"].number_format = "yyyy-mm-dd"


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_each_sample_reads_alike_as_libreoffice_saves_it(tmp_path):
    for name in SAMPLES:
        shutil.copy(SHEETS / name, tmp_path)
    (tmp_path / "odd.xlsx").write_bytes(workbook(ROWS, odd_cells))
    for number, number_format in enumerate(FORMATS):
        book = openpyxl.load_workbook(
            io.BytesIO(workbook([["Item", "A", "B"], ["x", "500", "400"], ["y", "90", "9"]]))
        )
        book.active["B3"].number_format = book.active["C3"].number_format = number_format
        book.save(tmp_path / f"format_{number}.xlsx")
    originals = sorted(tmp_path.iterdir())

    def outcome(file):
        reading = examine(file)
        return reading.instance, [
            point.finding for point in reading.open_points if "Notes" not in point.finding
        ]

    assert outcome(tmp_path / "odd.xlsx")[1] == ["row 3 'café table': struck out, but read"]
    for suffix in ("xlsx", "ods", "xls"):
        profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
        command = ["soffice", profile, "--headless", "--convert-to", suffix, "--outdir", "saved", *originals]
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
        for file in originals:
            assert outcome(tmp_path / "saved" / f"{file.stem}.{suffix}") == outcome(file), (file.name, suffix)
