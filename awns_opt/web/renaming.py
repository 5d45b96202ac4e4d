"""Typing into a cell. Options name rows and columns by their text, so they follow a new name."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from awns_opt.core.inputs.flags import MAY_REPEAT, joined, split_names
from awns_opt.formats.case import Case, Sheet, text_of
from awns_opt.formats.table.cells.spelling import is_number
from awns_opt.formats.table.hints import folded
from awns_opt.formats.table.outline import Outline, RowUse
from awns_opt.web.edits import CellAddress, text_at, with_cells

_TERMS = ("assigned", "separate", "together", "must_sell", "tax", "divisible")
_HOLD_NAMES = ("skip", "keep", *_TERMS)


def with_typed(case: Case, outlines: Sequence[Outline], address: CellAddress, text: str) -> Case:
    """With this text in a cell. If that names a row or a column, the options that name it follow.

    Whose a term is, `people.following` decides once the table is read.
    """
    sheet, row, column = address
    changed, outline = with_cells(case, {address: text}), outlines[sheet]
    old, new = text_at(case.sheets[sheet], row, column).strip(), text.strip()
    across, down = outline.turned(row, column)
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
            across, down = outline.turned(row, column)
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
