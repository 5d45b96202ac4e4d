"""Changes to the cells of a case, and to the options that name its rows, columns and people."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any, TypeAlias

from awns_opt.core.errors import InputError, quote
from awns_opt.core.inputs.flags import MAY_REPEAT, joined, split_names, with_more
from awns_opt.formats.case import Case, Sheet, StoredCell, text_of
from awns_opt.formats.table.cells.grid import require_extent
from awns_opt.formats.table.cells.spelling import is_number
from awns_opt.formats.table.hints import folded
from awns_opt.formats.table.outline import Outline, RowUse
from awns_opt.formats.writing import exact_text

CellAddress: TypeAlias = tuple[int, int, int]
"""The index of a sheet, and a row and a column from 1."""

NOT_READ = "not read"
_TERMS = ("assigned", "separate", "together", "must_sell", "tax", "divisible")
_HOLD_NAMES = ("skip", "keep", *_TERMS)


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


def with_typed(case: Case, outlines: Sequence[Outline], address: CellAddress, text: str) -> Case:
    """With this text in a cell. If that names a row or a column, the options that name it follow.

    Whose a term is, `people.following` decides once the table is read.
    """
    sheet, row, column = address
    changed, outline = with_cells(case, {address: text}), outlines[sheet]
    old, new = text_at(case.sheets[sheet], row, column).strip(), text.strip()
    across, down = (column, row) if outline.transposed else (row, column)
    is_heading = outline.uses.get(across) is RowUse.HEADER
    if not ((is_heading or outline.roles.get(down) in ("item", None)) and old and new) or is_number(old):
        return changed
    if is_heading:  # A person's name also stands beside what is promised to them.
        left = beside = {cell.name for cell in outline.header if cell.position != (row, column)}
    else:
        left = {text for each in changed.sheets for text in _texts_in(each)}
        beside = set() if "people" in outline.roles.values() else _texts_in(case.sheets[sheet])
    # Two that trade their names are alike for a moment, and their terms must not merge.
    is_taken = new in beside or _with_name(case, new, "") != case
    if not (old in left or is_taken):
        changed = _with_name(changed, old, new, may_be_a_person=is_heading or not outline.roles)
    if len(case.sheets) == 1 or old not in _names_in(case.sheets[sheet], outline):
        return changed
    return _with_other_tables_as_read(case, changed, outlines, old, new, is_taken=is_taken)


def _with_other_tables_as_read(
    before: Case, after: Case, outlines: Sequence[Outline], old: str, new: str, *, is_taken: bool
) -> Case:
    """A skip or a role holds for a name in every table, but a name is retyped in one table at a time."""
    was_free = not any(_is_among(new, names) for names in map(_names_in, before.sheets, outlines))
    is_left = any(_is_among(old, names) for names in map(_names_in, after.sheets, outlines))

    def revised(names: list[str], *, may_grow: bool) -> list[str]:
        if not _is_among(old, names):
            return names
        if is_left:
            return [*names, new] if was_free and may_grow else names
        others = [name for name in names if folded(name) != folded(old)]
        if _is_among(new, others):
            return others
        return names if is_taken else [*others, new]

    reading = dict(after.reading)
    if "skip" in reading:
        reading["skip"] = revised(before.reading["skip"], may_grow=True)
    if "columns" in reading:
        reading["columns"] = {
            role: revised(names, may_grow=role in MAY_REPEAT)
            for role, names in before.reading["columns"].items()
        }
    return replace(after, reading=reading)


def _is_among(name: str, texts: Iterable[str]) -> bool:
    """As the reader compares names."""
    return folded(name) in map(folded, texts)


def _names_in(sheet: Sheet, outline: Outline) -> set[str]:
    """The headings and the names of items. In a table whose columns are not known, any text may be one."""
    if not outline.roles:
        return _texts_in(sheet)
    names = set()
    for row, cells in enumerate(sheet.rows, 1):
        for column, cell in enumerate(cells, 1):
            across, down = (column, row) if outline.transposed else (row, column)
            if outline.uses.get(across) is RowUse.HEADER or outline.roles.get(down) == "item":
                names.add(text_of(cell).strip())
    return names


def _texts_in(sheet: Sheet) -> set[str]:
    return {text_of(cell) for cells in sheet.rows for cell in cells}


def is_named_by_a_term(case: Case, name: str) -> bool:
    bare = replace(case, reading={key: case.reading[key] for key in _TERMS if key in case.reading})
    return _with_name(bare, name, "") != bare


def _with_name(case: Case, old: str, new: str, *, may_be_a_person: bool = True) -> Case:
    """With the options that name a row or a column `old` naming it `new`."""

    def renamed(value: Any) -> Any:
        if isinstance(value, dict):
            return {renamed(item): term for item, term in value.items()}
        if isinstance(value, list):
            return [*map(renamed, value)]
        return new if value == old else value

    reading = {key: renamed(each) if key in _HOLD_NAMES else each for key, each in case.reading.items()}
    if may_be_a_person and old in (agents := split_names(reading.get("agents", ""))):
        reading["agents"] = joined(renamed(agents))
    if "columns" in reading:
        reading["columns"] = {role: renamed(names) for role, names in reading["columns"].items()}
    return replace(case, reading=reading, promised=renamed(case.promised))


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
