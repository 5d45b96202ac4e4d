"""Opening a workbook of any kind, and choosing its sheet."""

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.formats.table.cells.grid import Grid
from awns_opt.formats.table.cells.spelling import has_numbers
from awns_opt.formats.workbook.worksheet import Worksheet

_ADVICE = "open it in a spreadsheet program, and save it as .xlsx or CSV with no password"


def parse_workbook(data: bytes, wanted: str | None) -> Grid:
    """The grid of the `wanted` sheet, or else of the first visible one that holds a table."""
    try:
        grids = _grids(_sheets(data), wanted)
    except BaseException as error:
        # A damaged file can raise nearly anything, and a panic of calamine's is not even an Exception.
        damaged = isinstance(error, Exception) or type(error).__name__ == "PanicException"
        if isinstance(error, InputError) or not damaged:
            raise
        raise InputError(
            f"it is not a readable .xlsx, .ods or .xls workbook ({type(error).__name__}); {_ADVICE}"
        ) from None
    tables = [title for title, grid in grids.items() if any(map(has_numbers, grid))] or list(grids)[:1]
    if not tables:
        raise InputError("the workbook is empty")
    if len(tables) > 1:
        warn(f"several sheets hold tables, {quote(tables)}; the first was read, and --sheet chooses another")
    return grids[tables[0]]


def _sheets(data: bytes) -> list[Worksheet]:
    if not data.startswith(b"PK"):
        from awns_opt.formats.workbook.xls import xls_sheets

        return xls_sheets(data)
    from awns_opt.formats.workbook.archive import Archive
    from awns_opt.formats.workbook.ods import ods_sheets
    from awns_opt.formats.workbook.xlsx import xlsx_sheets

    archive = Archive(data)
    return ods_sheets(archive) if "content.xml" in archive else xlsx_sheets(archive)


def _grids(sheets: list[Worksheet], wanted: str | None) -> dict[str, Grid]:
    """By title, the grid of the wanted sheet or of every visible one, unless it is empty."""
    chosen = [sheet for sheet in sheets if (sheet.visible if wanted is None else sheet.title == wanted)]
    if wanted is not None and not chosen:
        titles = [sheet.title for sheet in sheets]
        raise InputError(f"there is no sheet {quote(wanted)}; --sheet takes one of {quote(titles)}")
    return {sheet.title: grid for sheet in chosen if (grid := sheet.grid())}
