"""Opening a workbook of any kind, as a grid for each sheet."""

from awns_opt.core.errors import InputError
from awns_opt.formats.open_points import no_such_sheet, refusal
from awns_opt.formats.table.cells.grid import Grid
from awns_opt.formats.workbook.worksheet import Worksheet

_ADVICE = "open it in a spreadsheet program, and save it as .xlsx or CSV with no password"
_OTHER_KINDS = {
    "xl/workbook.bin": "a binary Excel workbook (.xlsb)",
    "Index/Document.iwa": "a document of Apple's Numbers",
    "word/document.xml": "a Word document",
}


def parse_workbook(data: bytes, wanted: str | None) -> dict[str, Grid]:
    """By title, the grid of the `wanted` sheet, or else of each visible one that is not empty."""
    try:
        grids = _grids(_sheets(data), wanted)
    except BaseException as error:
        # A damaged file can raise nearly anything, and a panic of calamine's is not even an Exception.
        damaged = isinstance(error, Exception) or type(error).__name__ == "PanicException"
        if isinstance(error, InputError) or not damaged:
            raise
        raise refusal(
            f"it is not a readable .xlsx, .ods or .xls workbook ({type(error).__name__})", remedy=_ADVICE
        ) from None
    if not grids:
        raise refusal("the workbook is empty", remedy="awns template writes a sheet to fill in")
    return grids


def _sheets(data: bytes) -> list[Worksheet]:
    if not data.startswith(b"PK"):
        from awns_opt.formats.workbook.xls import xls_sheets

        return xls_sheets(data)
    from awns_opt.formats.workbook.archive import Archive
    from awns_opt.formats.workbook.ods import ods_sheets
    from awns_opt.formats.workbook.xlsx import xlsx_sheets

    archive = Archive(data)
    for part, kind in _OTHER_KINDS.items():
        if part in archive:
            raise refusal(f"it is {kind}, which is not read", remedy="save it as .xlsx or CSV")
    return ods_sheets(archive) if "content.xml" in archive else xlsx_sheets(archive)


def _grids(sheets: list[Worksheet], wanted: str | None) -> dict[str, Grid]:
    chosen = [sheet for sheet in sheets if (sheet.visible if wanted is None else sheet.title == wanted)]
    if wanted is not None and not chosen:
        raise no_such_sheet(wanted, [sheet.title for sheet in sheets])
    return {sheet.title: grid for sheet in chosen if (grid := sheet.grid())}
