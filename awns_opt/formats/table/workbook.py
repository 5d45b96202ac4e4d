"""A sheet of an .xlsx workbook as a grid."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from typing import Any

import openpyxl

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.formats.source import MAX_BYTES
from awns_opt.formats.table.grid import Cell, Grid, rectangular, require_extent, trimmed
from awns_opt.formats.table.spelling import has_numbers

_MOST_TAGS = 4_000_000
_MOST_OTHER_TAGS = 500_000
_LOCALE = re.compile(r"\[\$([^\]-]*)[^\]]*\]")
_SHOWN_CURRENCY = re.compile("[$€£¥₹]|USD|EUR|GBP|CHF")
_LITERALS = re.compile(r'"[^"]*"|\\.')


def parse_workbook(data: bytes, sheet: str | None) -> Grid:
    try:
        _require_small(data)
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions, which do not matter here.
            warnings.simplefilter("ignore")
            grids = _grids(data, sheet)
    except InputError:
        raise
    except Exception as error:  # a damaged archive can raise nearly anything in zipfile, zlib or openpyxl
        raise InputError(f"it is not a readable .xlsx workbook ({type(error).__name__})") from None
    tables = [title for title, grid in grids.items() if any(map(has_numbers, grid))] or list(grids)[:1]
    if not tables:
        raise InputError("the workbook is empty")
    if len(tables) > 1:
        warn(f"several sheets hold tables, {quote(tables)}; the first was read, and --sheet chooses another")
    return grids[tables[0]]


def _require_small(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # zipfile never reads past the size that an entry declares, so this sum can be trusted.
        if sum(entry.file_size for entry in archive.infolist()) > MAX_BYTES:
            raise InputError(f"it unpacks to more than {MAX_BYTES // 2**20} MB, which is the limit")
        tags = 0
        for entry in archive.infolist():
            if entry.filename.endswith((".xml", ".rels")):
                with archive.open(entry) as part:
                    count = sum(block.count(b"<") for block in iter(lambda: part.read(1 << 20), b""))
                tags += count
                # Only sheets and their strings are streamed; the other parts are held whole.
                streamed = "worksheets/" in entry.filename or "sharedStrings" in entry.filename
                if tags > _MOST_TAGS or (count > _MOST_OTHER_TAGS and not streamed):
                    raise InputError("it has too many cells or styles; save the table alone, or as CSV")


def _grids(data: bytes, wanted: str | None) -> dict[str, Grid]:
    def opened(*, computed: bool) -> Any:
        return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=computed, keep_links=False)

    with closing(opened(computed=True)) as results, closing(opened(computed=False)) as formulas:
        titles = [sheet.title for sheet in results.worksheets if sheet.sheet_state == "visible"]
        if wanted is not None:
            if wanted not in results.sheetnames:
                raise InputError(
                    f"there is no sheet {quote(wanted)}; the sheets are {quote(results.sheetnames)}"
                )
            titles = [wanted]
        grids = {title: rectangular(_rows(results[title], formulas[title])) for title in titles}
    return {title: grid for title, grid in grids.items() if grid}


def _rows(results: Any, formulas: Any) -> Iterator[list[Cell]]:
    # The declared size of a sheet is often wrong, and would hide rows or pad them to any width.
    results.reset_dimensions()
    formulas.reset_dimensions()
    seen = 0
    for number, (computed, written) in enumerate(
        zip(results.iter_rows(), formulas.iter_rows(), strict=True), 1
    ):
        seen += len(computed)
        require_extent(number, seen)
        if not computed:
            continue
        cells = (
            _cell(result, formula, number, column)
            for column, (result, formula) in enumerate(zip(computed, written, strict=True), 1)
            if formula.value is not None
        )
        yield [cell for cell in cells if cell.text]


def _currency(number_format: str) -> str:
    """In a format, [$€-407] shows a euro sign and [$-407] only names a locale."""
    found = _SHOWN_CURRENCY.search(_LOCALE.sub(r"\1", number_format))
    return found[0] if found else ""


def _cell(result: Any, formula: Any, row: int, column: int) -> Cell:
    value = result.value
    if value is None:
        # A formula that was never calculated must not pass for a blank; one that gave "" is a blank.
        return Cell("" if result.data_type == "str" else trimmed(str(formula.value)), row, column)
    if isinstance(value, bool) or not isinstance(value, int | float):
        return Cell(trimmed(str(value)), row, column)
    percent = "%" in _LITERALS.sub("", result.number_format or "")
    value *= 100 if percent else 1
    # A spreadsheet shows 15 digits; those after them are the noise of its arithmetic.
    text = str(value) if isinstance(value, int) else f"{value:.15g}"
    return Cell(
        f"{text} {'%' if percent else _currency(result.number_format or '')}".rstrip(),
        row,
        column,
        typed=True,
    )
