"""Changes to the cells of a case, and to what its rows and columns are read as."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any, TypeAlias

from awns_opt.core.errors import InputError, quote
from awns_opt.core.inputs.flags import with_more
from awns_opt.formats.case import Case, Sheet, StoredCell, text_of
from awns_opt.formats.table.cells.grid import require_extent
from awns_opt.formats.table.cells.spelling import is_number
from awns_opt.formats.table.hints import folded
from awns_opt.formats.table.outline import Outline, RowUse
from awns_opt.formats.writing import exact_text

CellAddress: TypeAlias = tuple[int, int, int]
"""The index of a sheet, and a row and a column from 1."""

NOT_READ = "not read"


def width_of(sheet: Sheet) -> int:
    return max(map(len, sheet.rows), default=0)


def text_at(sheet: Sheet, row: int, column: int) -> str:
    cells = sheet.rows[row - 1] if row <= len(sheet.rows) else []
    return text_of(cells[column - 1]) if column <= len(cells) else ""


def with_cells(case: Case, cells: Mapping[CellAddress, StoredCell]) -> Case:
    """A sheet grows as far as it must. Nothing ever moves, so options that name a place stay right."""
    sheets = [replace(sheet, rows=[*sheet.rows]) for sheet in case.sheets]
    for (sheet, row, column), cell in cells.items():
        if not (0 <= sheet < len(sheets) and row > 0 and column > 0):
            raise InputError("there is no such cell")
        require_extent(row, row * column)
        rows = sheets[sheet].rows
        rows += [[] for _ in range(row - len(rows))]
        old = rows[row - 1]
        rows[row - 1] = [*old[: column - 1], *[""] * (column - 1 - len(old)), cell, *old[column:]]
    return replace(case, sheets=tuple(sheets))


def with_role(case: Case, outline: Outline, column: int, role: str) -> Case:
    """`column` is one of the table, which is a row of the file if that is transposed."""
    heading = next((cell.name for cell in outline.header if outline.column_of(cell) == column), "")
    place = f"{'row' if outline.transposed else 'column'} {column}"
    reading = _without(case.reading, [place, heading])
    name = _name_for(case, place, heading)
    if role:
        reading = with_more(reading, {"skip": [name]} if role == NOT_READ else {"columns": {role: [name]}})
    return replace(case, reading=reading)


def with_use(case: Case, sheet: int, outline: Outline, row: int, use: str) -> Case:
    """Make a row an item, a debt or cash, or leave it out. The last two are written in a column `Type`."""
    place, labels = _names_of_row(case.sheets[sheet], outline, row)
    reading = _without(case.reading, [place, *labels])
    name = _name_for(case, place, labels[0] if labels else "")
    if use == NOT_READ:
        return replace(case, reading=with_more(reading, {"skip": [name]}))
    if outline.uses.get(row) not in (RowUse.DEBT, RowUse.CASH, RowUse.ITEM) or use == RowUse.ITEM:
        reading = with_more(reading, {"keep": [name]})
    case, column = replace(case, reading=reading), _type_column(case, sheet, outline)
    marks = (RowUse.DEBT, RowUse.CASH, RowUse.SEPARATE)
    is_marked = column and (
        outline.uses.get(row) in marks or text_at(case.sheets[sheet], row, column) in marks
    )
    if use == RowUse.ITEM:
        return with_cells(case, {(sheet, row, column): ""}) if is_marked else case
    return _with_types(case, sheet, outline, {row: use})


def without_sums(case: Case, outlines: Sequence[Outline]) -> Case:
    """With its rows of sums left out. Beside new values they would not add up, and pass for items."""
    names = []
    for sheet, outline in zip(case.sheets, outlines, strict=True):
        for row in (row for row, use in outline.uses.items() if use is RowUse.SUM):
            place, labels = _names_of_row(sheet, outline, row)
            names.append(_name_for(case, place, labels[0] if labels else ""))
    return replace(case, reading=with_more(case.reading, {"skip": [*dict.fromkeys(names)]}))


def with_people(case: Case, outline: Outline, names: list[str]) -> Case:
    """With a column for each of two people, who are then the agents. Debts and cash stay what they are."""
    if not all(names) or names[0] == names[1]:
        raise InputError("give two different names")
    if taken := [cell for cell in outline.header if folded(cell.name) in map(folded, names)]:
        raise InputError(
            f"column {taken[0].column} is already headed {quote(taken[0].name)}; rename that first"
        )
    table, old_type = case.sheets[0], _type_column(case, 0, outline)
    columns = [width_of(table) + step for step in (1, 2)]
    cells: dict[CellAddress, StoredCell] = {
        (0, outline.header[0].row, column): name for column, name in zip(columns, names, strict=True)
    }
    for (row, _), amount in outline.amounts.items():
        if outline.uses.get(row) is RowUse.CASH:
            cells |= {(0, row, column): {"number": exact_text(amount)} for column in columns}
    # A debt may be known only by its minus sign, which the new columns lack.
    types = {
        row: "; ".join(filter(None, [text_at(table, row, old_type) if old_type else "", use]))
        for row, use in outline.uses.items()
        if use is RowUse.DEBT and not (old_type and use in text_at(table, row, old_type))
    }
    case = without_sums(_with_types(with_cells(case, cells), 0, outline, types), [outline])
    roles = {
        role: each for role, each in case.reading.get("columns", {}).items() if role not in ("agent", "value")
    }
    reading = {key: value for key, value in case.reading.items() if key != "agents"}
    return replace(
        case, reading=reading | {"columns": roles | {"agent": [f"column {each}" for each in columns]}}
    )


def _type_column(case: Case, sheet: int, outline: Outline) -> int:
    """That of the column `Type`, or 0."""
    cells = (
        case.sheets[sheet].rows[outline.header[0].row - 1]
        if outline.header and not outline.transposed
        else []
    )
    return next((column for column, cell in enumerate(cells, 1) if folded(text_of(cell)) == "type"), 0)


def _with_types(case: Case, sheet: int, outline: Outline, words: Mapping[int, str]) -> Case:
    if outline.transposed or not (outline.header and words):
        return case
    cells: dict[CellAddress, StoredCell] = {}
    if not (column := _type_column(case, sheet, outline)):
        column = width_of(case.sheets[sheet]) + 1
        cells[sheet, outline.header[0].row, column] = "Type"
    return with_cells(case, cells | {(sheet, row, column): word for row, word in words.items()})


def _names_of_row(sheet: Sheet, outline: Outline, row: int) -> tuple[str, list[str]]:
    """Its place, and the words by which an option may name it."""
    if outline.transposed:
        place, texts = f"column {row}", [text_at(sheet, each + 1, row) for each in range(len(sheet.rows))]
    else:
        place, texts = f"row {row}", [text_at(sheet, row, each + 1) for each in range(width_of(sheet))]
    return place, [*islice((text for text in texts if text and not is_number(text)), 2)]


def without_option(reading: Mapping[str, Any], key: str, entry: object) -> dict[str, Any]:
    """Without one entry of a list or a mapping, or else without the whole option."""
    value, rest = reading.get(key), {name: each for name, each in reading.items() if name != key}
    if key == "columns":
        return _without(reading, [str(entry)])
    if isinstance(value, dict):
        value = {name: each for name, each in value.items() if name != entry}
    else:
        value = [each for each in value if each != entry] if isinstance(value, list) else None
    return rest | {key: value} if value else rest


def _name_for(case: Case, place: str, label: str) -> str:
    """A place would mean that row of every table."""
    return label if label and len(case.sheets) > 1 else place


def _without(reading: Mapping[str, Any], names: list[str]) -> dict[str, Any]:
    """Without all that was said of the row or column with these names."""
    gone = {*map(folded, names)}

    def others(listed: list[str]) -> list[str]:
        return [name for name in listed if folded(name) not in gone]

    lists = {key: others(reading.get(key, [])) for key in ("skip", "keep")}
    roles = {role: others(each) for role, each in reading.get("columns", {}).items()}
    return with_more({**reading, **lists, "columns": roles}, {})
