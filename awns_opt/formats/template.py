"""A sheet to fill in. It reads and solves as it stands."""

import io
from typing import Any

from awns_opt.core.errors import InputError
from awns_opt.core.files import PathLike, replacing, suffix_of
from awns_opt.formats.writing import TABLE_SUFFIXES, filled_workbook, table_bytes

_HEADER = [
    *("Item", "Person A", "Person B", "Price", "Type"),
    *("Assigned to", "Goes with", "Tax rate", "Divisible", "Notes"),
]
_ROWS = [
    ("Entitlement", "50", "50", {"Notes": "The shares that you are due, such as 60 and 40."}),
    ("Can pay", "", "", {"Notes": "Your own money that may go to the other, as in a buy-out."}),
    (
        "House",
        "300000",
        "280000",
        {"Price": "270000", "Notes": "Put your own names and items in place of these."},
    ),
    (
        "Mortgage",
        "200000",
        "200000",
        {"Type": "debt", "Goes with": "House", "Notes": "It stays with its house."},
    ),
    (
        "Car",
        "12000",
        "30000",
        {"Price": "11000", "Notes": "Each of you writes what an item is worth to you."},
    ),
    ("Piano", "6000", "7000", {"Price": "3000", "Notes": "The price is what selling the item would bring."}),
    ("Family album", "2000", "3000", {"Price": "never", "Notes": "This word keeps an item off the market."}),
    ("Ring", "4000", "4000", {"Price": "2500", "Assigned to": "Person B", "Notes": "It is promised."}),
    (
        *("Pension fund", "50000", "50000"),
        {"Price": "never", "Tax rate": "20%", "Divisible": "yes", "Notes": "It can be split, and is taxed."},
    ),
    ("Savings", "20000", "20000", {"Type": "cash", "Notes": "Cash can be shared in any amounts."}),
    (
        "Inherited watch",
        "",
        "",
        {"Type": "separate", "Assigned to": "Person A", "Notes": "It is not divided."},
    ),
]
TEMPLATE = [_HEADER, *([*row[:3], *(row[3].get(heading, "") for heading in _HEADER[3:])] for row in _ROWS)]

_GUIDE = [
    ["Where", "What to write"],
    ["Person A, Person B", "Put your own names in place of these two, here and under Assigned to."],
    ["Item", "One row for each thing that you own or owe. Overwrite the examples, and add rows below them."],
    ["Under each name", "What the item is worth to that person, in money. For a debt, what is owed."],
    ["Price", "What selling the item would bring. Write never if it must not be sold."],
    ["Type: debt", "One of you takes it on whole."],
    ["Type: cash", "Money that can be shared in any amounts."],
    ["Type: must sell", "It is sold whatever else happens, and the money is shared. It needs a price."],
    ["Type: separate", "It belongs to one of you, and is not divided. Say whose under Assigned to."],
    ["Assigned to", "The person who is to get the item in any case. It counts towards that person's share."],
    [
        "Goes with",
        "For a debt, the item that it is owed on. Whoever gets one gets both, and a sale repays it.",
    ],
    [
        "Tax rate",
        "The part of the item that will go in tax, as on a pension. Its values and price count less.",
    ],
    [
        "Divisible",
        "Write yes if it can be split in whole percent, or the number of equal pieces that it has.",
    ],
    ["Row Entitlement", "The shares that you are due. Leave it as it is for halves."],
    ["Row Can pay", "How much of their own money each could pay the other. It may stay blank."],
    [
        "A claim to part of an item",
        "Add a row named like Person A's claim, with the type debt, and assign it to that person.",
    ],
    ["When it is filled in", "Run: awns solve ours.xlsx --report report.html --agreement agreement.html"],
]
_LAST_ROW = 300
_FIRST_ITEM_ROW = 4
_LISTS = {
    "Type": '"debt,cash,must sell,separate"',
    "Assigned to": "$B$1:$C$1",
    "Goes with": f"$A${_FIRST_ITEM_ROW}:$A${_LAST_ROW}",
    "Divisible": '"yes,no"',
}
_FORMATS = {"Person A": "#,##0.00", "Person B": "#,##0.00", "Price": "#,##0.00", "Tax rate": "0.0%"}
_WIDTHS = {"Item": 26, "Goes with": 18, "Notes": 58}
_USUAL_WIDTH = 14


def write_template(path: PathLike) -> None:
    """Write the sheet to fill in, as `.csv`, `.tsv` or `.xlsx`."""
    if (suffix := suffix_of(path, TABLE_SUFFIXES)) not in TABLE_SUFFIXES:
        raise InputError(f"cannot write {path}: the name must end in {', '.join(TABLE_SUFFIXES)}")
    with replacing(path) as draft:
        draft.write_bytes(_workbook() if suffix == ".xlsx" else table_bytes(TEMPLATE, suffix))


def _workbook() -> bytes:
    book, data = filled_workbook(TEMPLATE), io.BytesIO()
    _prepare_for_typing(book.worksheets[0])
    _write_guide(book.create_sheet("How to fill it in"))
    book.save(data)
    return data.getvalue()


def _prepare_for_typing(sheet: Any) -> None:
    from openpyxl.styles import Alignment, Font, PatternFill
    from openpyxl.worksheet.datavalidation import DataValidation

    sheet.title, sheet.freeze_panes = "Estate", "B2"
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    for heading, column in zip(_HEADER, sheet.iter_cols(max_row=_LAST_ROW), strict=True):
        letter = column[0].column_letter
        sheet.column_dimensions[letter].width = _WIDTHS.get(heading, _USUAL_WIDTH)
        column[0].fill = PatternFill("solid", fgColor="DDEBF7")
        for cell in column[1 : _FIRST_ITEM_ROW - 1]:
            cell.fill = PatternFill("solid", fgColor="F2F2F2")
        if heading in _FORMATS:
            column[0].alignment = Alignment(horizontal="right")
            # The entitlements, in the second row, are no money.
            for cell in column[2:]:
                cell.number_format, cell.alignment = _FORMATS[heading], Alignment(horizontal="right")
                if isinstance(cell.value, str) and cell.value.endswith("%"):
                    cell.value = int(cell.value[:-1]) / 100
        elif heading != "Item":
            for cell in column:
                cell.alignment = Alignment(horizontal="left", indent=1)
        if heading in _LISTS:
            # Other entries are allowed, such as a number of pieces.
            choices = DataValidation(type="list", formula1=_LISTS[heading], allow_blank=True)
            choices.add(f"{letter}{_FIRST_ITEM_ROW}:{letter}{_LAST_ROW}")
            sheet.add_data_validation(choices)
    for cell in sheet[sheet.cell(1, len(_HEADER)).column_letter][1 : len(TEMPLATE)]:
        cell.font = Font("Calibri", 11, italic=True, color="595959")


def _write_guide(sheet: Any) -> None:
    from openpyxl.styles import Alignment, Font

    for row in _GUIDE:
        sheet.append(row)
    sheet.column_dimensions["A"].width, sheet.column_dimensions["B"].width = 26, 95
    sheet.page_setup.orientation = "landscape"
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    for label, text in sheet.iter_rows():
        label.font = Font("Calibri", 11, bold=True)
        label.alignment = text.alignment = Alignment(wrap_text=True, vertical="top")
    sheet["B1"].font = Font("Calibri", 11, bold=True)
