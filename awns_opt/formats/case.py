"""A case: the tables as they were typed, with every option that leads from them to a settlement."""

import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from awns_opt.core.errors import InputError, collected_warnings, quote
from awns_opt.core.problems import Goal
from awns_opt.formats.json_files import load_object
from awns_opt.formats.open_points import no_such_sheet
from awns_opt.formats.options import are_reading_options
from awns_opt.formats.parsing import FileContent, Table, Tables, kind_of_text
from awns_opt.formats.source import decode
from awns_opt.formats.table.cells.grid import Cell, CellFlag, Grid, rectangular, require_extent, trimmed

FORMAT = 1
SUFFIX = ".case.json"

StoredCell: TypeAlias = str | dict[str, str]
"""A text, or an object with a `text` or a workbook's `number`, and perhaps a `flag`."""

_KEYS = ("format", "tables", "are_sheets", "reading", "promised", "goal", "values_hidden")
_DEFAULT_GOAL = Goal("rho")


def text_of(cell: StoredCell) -> str:
    return cell if isinstance(cell, str) else cell.get("number") or cell.get("text", "")


@dataclass(frozen=True)
class Sheet:
    """One table of a case. `rows` start at the file's first row and column, and may differ in length."""

    title: str
    rows: list[list[StoredCell]]
    comma_separated: bool = False

    @classmethod
    def of(cls, table: Table) -> "Sheet":
        rows: list[list[StoredCell]] = []
        if table.grid:
            corner = table.grid[-1][-1]
            require_extent(corner.row, len(table.grid) * corner.column)
        for cells in table.grid:
            rows += [[] for _ in range(cells[0].row - len(rows))]
            for cell in cells:
                if cell.text:
                    rows[-1] += [""] * (cell.column - 1 - len(rows[-1])) + [_stored(cell)]
        return cls(table.title, rows, table.comma_separated)

    @property
    def grid(self) -> Grid:
        def filled(number: int, row: list[StoredCell]) -> list[Cell]:
            cells = (_cell(stored, number, column) for column, stored in enumerate(row, 1))
            return [cell for cell in cells if cell.text]

        return rectangular(filled(number, row) for number, row in enumerate(self.rows, 1))


@dataclass(frozen=True)
class Case:
    """What `awns serve` works on, and saves.

    Attributes
    ----------
    sheets, are_sheets
        The tables, and whether they are those of one workbook. Otherwise each was a file.
    reading
        The arguments of `read_instance`, as the commands take them.
    promised
        Assignments in addition to those of the tables.
    goal
        The problem whose optimum was chosen.
    values_hidden
        Whether the page keeps each person's values out of sight.
    """

    sheets: tuple[Sheet, ...]
    are_sheets: bool = False
    reading: dict[str, Any] = field(default_factory=dict)
    promised: dict[str, str] = field(default_factory=dict)
    goal: Goal = _DEFAULT_GOAL
    values_hidden: bool = False

    def tables(self, wanted: str | None) -> Tables:
        """All of them, or the sheet that is `wanted`."""
        chosen = [sheet for sheet in self.sheets if wanted in (None, sheet.title)]
        if not chosen:
            raise no_such_sheet(wanted, [sheet.title for sheet in self.sheets])
        tables = [Table(sheet.title, sheet.grid, sheet.comma_separated) for sheet in chosen]
        if empty := [table.title for table in tables if not table.grid]:
            raise InputError(f"the table {quote(empty[0])} is empty; type the names and the items into it")
        return Tables(tables, self.are_sheets)

    def text(self) -> str:
        """The file, with a line for each row."""
        tables = ",\n".join(
            f'  {{"title": {json.dumps(sheet.title)}, '
            f'"comma_separated": {json.dumps(sheet.comma_separated)}, '
            '"rows": [\n   ' + ",\n   ".join(map(json.dumps, sheet.rows)) + "]}"
            for sheet in self.sheets
        )
        entries = {
            "format": json.dumps(FORMAT),
            "tables": f"[\n{tables}]",
            "are_sheets": json.dumps(self.are_sheets),
            "reading": json.dumps(self.reading),
            "promised": json.dumps(self.promised),
            "goal": json.dumps(self.goal.to_dict()),
            "values_hidden": json.dumps(self.values_hidden),
        }
        return "{\n" + ",\n".join(f' "{key}": {entry}' for key, entry in entries.items()) + "\n}\n"


def case_in(files: Sequence[FileContent]) -> Case | None:
    """The case, if that is what the one file holds."""
    name, data = files[0]
    # A search of the bytes spares every other file a second decoding.
    if files[1:] or not any('"tables"'.encode(encoding) in data for encoding in ("utf-8", "utf-16-le")):
        return None
    text = ""
    with suppress(InputError), collected_warnings():
        text = decode(data)
    if not text or kind_of_text(name, text) != ".json" or "tables" not in (document := load_object(text)):
        return None
    return _case(document)


def goal_from(stored: object) -> Goal:
    """The reverse of `Goal.to_dict`."""
    defaults = _DEFAULT_GOAL.to_dict()
    if not isinstance(stored, dict) or stored.keys() - {*defaults, "pareto_optimal", "at_least"}:
        raise InputError(f"the goal must hold options of awns solve, not {quote(stored)}")
    return Goal.read(**defaults | stored)


def _case(document: dict[str, Any]) -> Case:
    if str(document.get("format")).removesuffix(".0") != str(FORMAT):
        raise InputError(
            f"it is a case of format {quote(document.get('format'))}; this version reads {FORMAT}"
        )
    if unknown := [key for key in document if key not in _KEYS]:
        raise InputError(f"unknown key {quote(unknown[0])}: a case has {', '.join(_KEYS)}")
    tables, reading = document["tables"], document.get("reading", {})
    if not (isinstance(tables, list) and tables):
        raise InputError("a case needs a list of tables")
    if not are_reading_options(reading):
        raise InputError("its entry 'reading' does not hold options for reading a file")
    if not are_reading_options({"assigned": (promised := document.get("promised", {}))}):
        raise InputError("its entry 'promised' must map the names of items to those of agents")
    sheets = tuple(_sheet(table, number) for number, table in enumerate(tables, 1))
    if len({sheet.title for sheet in sheets}) < len(sheets):
        raise InputError("two of its tables have the same title")
    return Case(
        sheets,
        are_sheets=_flag(document, "are_sheets"),
        reading=reading,
        promised=promised,
        goal=goal_from(document.get("goal", {})),
        values_hidden=_flag(document, "values_hidden"),
    )


def _flag(entries: dict[str, Any], key: str) -> bool:
    if not isinstance(flag := entries.get(key, False), bool):
        raise InputError(f"{key} must be true or false, not {quote(flag)}")
    return flag


def _sheet(table: Any, number: int) -> Sheet:
    rows = table.get("rows") if isinstance(table, dict) else None
    has_rows = isinstance(rows, list) and all(isinstance(row, list) for row in rows)
    if not (rows is not None and has_rows and isinstance(table.get("title"), str)):
        raise InputError(f"table {number} needs a title, and a list of rows that are lists of cells")
    require_extent(len(rows), sum(map(len, rows)))
    for place, row in enumerate(rows, 1):
        if odd := [cell for cell in row if not _is_a_cell(cell)]:
            raise InputError(f"table {number}, row {place}: {quote(odd[0])} is no cell; write it as a text")
    return Sheet(table["title"], rows, _flag(table, "comma_separated"))


def _is_a_cell(cell: object) -> bool:
    if not isinstance(cell, dict):
        return isinstance(cell, str)
    has_one_content = cell.keys() - {"flag"} in ({"text"}, {"number"})
    is_text = all(isinstance(each, str) for each in cell.values())
    return has_one_content and is_text and cell.get("flag", CellFlag.HIDDEN) in list(CellFlag)


def _stored(cell: Cell) -> StoredCell:
    if not (cell.is_stored_number or cell.flag):
        return cell.text
    content = {"number" if cell.is_stored_number else "text": cell.text}
    return content | {"flag": cell.flag.value} if cell.flag else content


def _cell(stored: StoredCell, row: int, column: int) -> Cell:
    if isinstance(stored, str):
        return Cell(trimmed(stored), row, column)
    flag = CellFlag(stored["flag"]) if "flag" in stored else None
    return Cell(trimmed(text_of(stored)), row, column, "number" in stored, flag)
