"""Changes to the cells of a case, and to the options that name its rows, columns and people."""

import csv
from collections.abc import Mapping
from dataclasses import replace
from itertools import islice
from typing import Any, TypeAlias

from awns_opt.core.errors import InputError, quote
from awns_opt.core.inputs.flags import joined, with_more
from awns_opt.formats.case import Case, Sheet, StoredCell, text_of
from awns_opt.formats.table.cells.grid import require_extent
from awns_opt.formats.table.cells.spelling import is_number
from awns_opt.formats.table.hints import folded
from awns_opt.formats.table.outline import Outline, RowUse

CellAddress: TypeAlias = tuple[int, int, int]
"""The index of a sheet, and a row and a column from 1."""

NOT_READ = "not read"
_HOLD_NAMES = ("skip", "keep", "columns", "assigned", "separate", "together", "must_sell", "tax", "divisible")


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


def with_typed(case: Case, outline: Outline, address: CellAddress, text: str) -> Case:
    """With this text in a cell. If that held the only mention of a name, the options follow it."""
    sheet, row, column = address
    changed = with_cells(case, {address: text})
    old, new = text_at(case.sheets[sheet], row, column).strip(), text.strip()
    across, down = (column, row) if outline.transposed else (row, column)
    is_name = outline.uses.get(across) is RowUse.HEADER or outline.roles.get(down) in ("item", None)
    if not (is_name and old and new) or is_number(old):
        return changed
    others = (text_of(cell) for each in changed.sheets for cells in each.rows for cell in cells)
    # A person's name also stands beside what is promised to them.
    if outline.uses.get(across) is not RowUse.HEADER and old in others:
        return changed
    reading = {
        key: _renamed(each, old, new) if key in _HOLD_NAMES else each for key, each in case.reading.items()
    }
    if "agents" in reading:
        reading["agents"] = joined(_renamed(next(csv.reader([reading["agents"]]), []), old, new))
    if "columns" in reading:  # Its keys are roles.
        reading["columns"] = {
            role: _renamed(each, old, new) for role, each in case.reading["columns"].items()
        }
    return replace(changed, reading=reading, promised=_renamed(case.promised, old, new))


def _renamed(value: Any, old: str, new: str) -> Any:
    if isinstance(value, dict):
        return {_renamed(key, old, new): _renamed(each, old, new) for key, each in value.items()}
    if isinstance(value, list):
        return [_renamed(each, old, new) for each in value]
    return new if value == old else value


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
    table = case.sheets[sheet]
    if outline.transposed:
        texts = [text_at(table, number, row) for number in range(1, len(table.rows) + 1)]
    else:
        texts = [text_at(table, row, number) for number in range(1, width_of(table) + 1)]
    labels = [*islice((text for text in texts if text and not is_number(text)), 2)]
    place = f"{'column' if outline.transposed else 'row'} {row}"
    reading = _without(case.reading, [place, *labels])
    name = _name_for(case, place, labels[0] if labels else "")
    if use == NOT_READ:
        return replace(case, reading=with_more(reading, {"skip": [name]}))
    if outline.uses.get(row) not in (RowUse.DEBT, RowUse.CASH, RowUse.ITEM) or use == RowUse.ITEM:
        reading = with_more(reading, {"keep": [name]})
    return _with_type(replace(case, reading=reading), sheet, outline, row, "" if use == RowUse.ITEM else use)


def _with_type(case: Case, sheet: int, outline: Outline, row: int, word: str) -> Case:
    if outline.transposed or not outline.header:
        return case
    headed = [cell.column for cell in outline.header if cell.text.casefold() == "type"]
    if headed:
        marks = (RowUse.DEBT, RowUse.CASH, RowUse.SEPARATE)
        is_marked = outline.uses.get(row) in marks or text_at(case.sheets[sheet], row, headed[0]) in marks
        return with_cells(case, {(sheet, row, headed[0]): word}) if word or is_marked else case
    column = width_of(case.sheets[sheet]) + 1
    cells = {(sheet, outline.header[0].row, column): "Type", (sheet, row, column): word}
    return with_cells(case, cells) if word else case


def with_people(case: Case, outline: Outline, names: list[str]) -> Case:
    """With an empty column for each of two people, who are then the agents."""
    if not all(names) or names[0] == names[1]:
        raise InputError("give two different names")
    if taken := [cell for cell in outline.header if folded(cell.name) in map(folded, names)]:
        raise InputError(
            f"column {taken[0].column} is already headed {quote(taken[0].name)}; rename that first"
        )
    columns = [width_of(case.sheets[0]) + step for step in (1, 2)]
    headings = {(0, outline.header[0].row, column): name for column, name in zip(columns, names, strict=True)}
    roles = {
        role: each for role, each in case.reading.get("columns", {}).items() if role not in ("agent", "value")
    }
    reading = {key: value for key, value in case.reading.items() if key != "agents"}
    reading["columns"] = roles | {"agent": [f"column {column}" for column in columns]}
    return replace(with_cells(case, headings), reading=reading)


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
