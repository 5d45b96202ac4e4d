"""An old .xls workbook. The library xlrd gives both its values and its formats."""

import io
from functools import partial
from typing import Any

import xlrd
from xlrd.compdoc import CompDoc

from awns_opt.formats.table.cells.grid import CellFlag
from awns_opt.formats.workbook.worksheet import PLAIN, CellInfo, SheetInfo, SheetValues, Worksheet


def xls_sheets(data: bytes) -> list[Worksheet]:
    _refuse_loops(data)
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    return [
        Worksheet(sheet.name, not sheet.visibility, partial(_read, book, sheet)) for sheet in book.sheets()
    ]


def _refuse_loops(data: bytes) -> None:
    """Refuse a damaged chain of short sectors, which xlrd 2.0 would follow for ever."""
    document = CompDoc(data, logfile=io.StringIO())
    for entry in document.dirlist:
        is_short = (
            entry.name.lower() in ("workbook", "book") and entry.tot_size < document.min_size_std_stream
        )
        if not is_short:
            continue
        sector = entry.first_SID
        seen = set()
        while sector >= 0:
            if sector in seen:
                raise ValueError("the sectors form a loop")
            seen.add(sector)
            sector = document.SSAT[sector]


def _read(book: Any, sheet: Any) -> tuple[SheetInfo, SheetValues]:
    info = SheetInfo(
        hidden_rows={row + 1 for row, each in sheet.rowinfo_map.items() if each.hidden},
        merges=[
            (range(top + 1, bottom + 1), range(left + 1, right + 1))
            for top, bottom, left, right in sheet.merged_cells
        ],
        hidden_columns=[
            range(column + 1, column + 2) for column, each in sheet.colinfo_map.items() if each.hidden
        ],
    )
    values = [sheet.row_values(row) for row in range(sheet.nrows)]
    for row in range(sheet.nrows):
        for column, cell in enumerate(sheet.row(row), 1):
            if cell.value != "":
                info.height = row + 1
                info.width = max(info.width, column)
                info.characters += len(str(cell.value))
                runs = sheet.rich_text_runlist_map.get((row, column - 1), ())
                if (cell_info := _cell_info(book, cell, [font for _, font in runs])) != PLAIN:
                    info.cells[row + 1, column] = cell_info
    info.require_small()
    return info, values


def _cell_info(book: Any, cell: Any, inner_fonts: list[int]) -> CellInfo:
    style = book.xf_list[cell.xf_index]
    is_struck = any(book.font_list[font].struck_out for font in (style.font_index, *inner_fonts))
    flag = CellFlag.STRUCK if is_struck else None
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return CellInfo(flag=flag, override=xlrd.error_text_from_code[cell.value])
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return CellInfo(flag=flag, override=str(bool(cell.value)))
    if cell.ctype == xlrd.XL_CELL_DATE:
        try:
            return CellInfo(flag=flag, override=str(xlrd.xldate_as_datetime(cell.value, book.datemode)))
        except (OverflowError, ValueError):
            return CellInfo(flag=flag, override="###")  # What a spreadsheet shows for a date out of range.
    number_format = book.format_map.get(style.format_key)
    return CellInfo((number_format and number_format.format_str) or "", flag)
