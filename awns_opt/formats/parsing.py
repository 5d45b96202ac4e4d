"""Choosing a reader for the bytes of a file, or of a file for each person."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import NamedTuple

from awns_opt.core.errors import InputError, quote
from awns_opt.core.inputs.flags import joined
from awns_opt.core.inputs.valuations import RowKind
from awns_opt.formats.joining import about, joined_by_item
from awns_opt.formats.json_files import parse_json
from awns_opt.formats.matrix import looks_like_matrix, parse_matrix
from awns_opt.formats.open_points import MOST_SHEETS_OFFERED, Choice, guess, refusal
from awns_opt.formats.options import ColumnRole, DecimalMark, Names
from awns_opt.formats.source import decode
from awns_opt.formats.table.cells.grid import Grid
from awns_opt.formats.table.cells.spelling import has_numbers
from awns_opt.formats.table.cells.text import parse_text
from awns_opt.formats.table.hints import Hints
from awns_opt.formats.table.outline import outline_for
from awns_opt.formats.table.read import one_persons_items, read_table
from awns_opt.formats.table.vocabulary import AGREED_VALUE, names_a_thing
from awns_opt.formats.valuations import Valuations

SUFFIXES = (".csv", ".tsv", ".xlsx", ".ods", ".xls", ".json", ".instance", ".alt")
_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_NO_PERSONS_TITLE = re.compile(
    r"\d\d|^(?:sheet|tabelle|feuil|hoja)|\b(?:draft|old|new|final|copy)\b", re.IGNORECASE
)


class FileContent(NamedTuple):
    name: str
    data: bytes


class Table(NamedTuple):
    """`title` is that of its sheet, or else the name of its file."""

    title: str
    grid: Grid
    comma_separated: bool = False


class Tables(NamedTuple):
    """The sheets of one workbook, or else the table of each file."""

    each: Sequence[Table]
    are_sheets: bool


def parse(
    data: bytes,
    name: str,
    *,
    decimal: DecimalMark | None = None,
    rows: RowKind | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    columns: Mapping[ColumnRole, Names] | None = None,
    skip: Names | None = None,
    keep: Names | None = None,
) -> Valuations:
    """The valuations in one file's bytes. The options are those of `read_instance`."""
    return parse_files(
        [FileContent(name, data)], Hints.read(decimal, rows, columns, skip, keep), sheet, encoding
    )


def parse_files(
    files: Sequence[FileContent], hints: Hints, sheet: str | None, encoding: str | None
) -> Valuations:
    found = tables_in(files, sheet, encoding)
    if isinstance(found, Tables):
        return parse_tables(found, hints)
    if hints.names_rows_or_columns:
        raise InputError("it is not a table, so --column, --skip and --keep do not apply; leave them out")
    return parse_other(files[0].name, found)


def tables_in(files: Sequence[FileContent], sheet: str | None, encoding: str | None) -> Tables | str:
    """Or the text of a file in another format.

    A workbook is known by its first bytes. Otherwise the suffix decides, or else the content.
    """
    if len(files) > 1:
        return Tables(_table_of_each(files, sheet, encoding), are_sheets=False)
    (file,) = files
    if _is_workbook(file):
        grids = _sheets_with_tables(file.data, sheet)
        return Tables([Table(title, grid) for title, grid in grids.items()], are_sheets=True)
    if sheet is not None:
        raise InputError("it is not a workbook, so there is no sheet to choose; leave out --sheet")
    text = decode(file.data, encoding)
    if kind_of_text(file.name, text) != "table":
        return text
    return Tables([_text_table(file.name, text)], are_sheets=False)


def parse_tables(tables: Tables, hints: Hints) -> Valuations:
    """Those of one table, or of a table for each person."""
    first, *others = tables.each
    if others and not tables.are_sheets:
        names = [table.title for table in tables.each]
        stems = [PurePath(name).stem for name in names]
        people = stems if len(set(stems)) == len(stems) else names
        return _joined(dict(zip(names, tables.each, strict=True)), people, hints)
    grids = {table.title: table.grid for table in tables.each}
    if titles := _sheets_of_people(grids, hints):
        _warn_of_others([title for title in grids if title not in titles], read=titles)
        return _joined({source_of(title): Table(title, grids[title]) for title in titles}, titles, hints)
    return _read(first._replace(grid=_first_of(grids)), hints)


def parse_other(name: str, text: str) -> Valuations:
    """A JSON instance, or a file of Spliddit or mapof."""
    kind = kind_of_text(name, text)
    if kind == ".json":
        return parse_json(text)
    return parse_matrix(text, multiplicities=None if kind == "matrix" else kind == ".instance")


def source_of(title: str) -> str:
    """How an open point names the sheet that it is about."""
    return f"sheet {quote(title)}"


def kind_of_text(name: str, text: str) -> str:
    """`table`, the suffix of another format, or `matrix` for Spliddit's or mapof's without a suffix."""
    suffix = PurePath(name).suffix.lower()
    if suffix in SUFFIXES:
        return suffix if suffix in (".json", ".instance", ".alt") else "table"
    return ".json" if text.lstrip().startswith("{") else "matrix" if looks_like_matrix(text) else "table"


def _is_workbook(file: FileContent) -> bool:
    return file.data.startswith((_ZIP, _OLD_OFFICE))


def _text_table(name: str, text: str) -> Table:
    grid, delimiter = parse_text(text)
    return Table(name, grid, comma_separated=delimiter == ",")


def _read(table: Table, hints: Hints) -> Valuations:
    outline = outline_for(table.title)
    return read_table(table.grid, hints, outline, comma_separated=table.comma_separated)


def _sheets_with_tables(data: bytes, sheet: str | None) -> dict[str, Grid]:
    """By their titles. If none has two numbers in a row, those that have one in several rows; or any."""
    from awns_opt.formats.workbook import parse_workbook

    grids = parse_workbook(data, sheet)
    tables = {title: grid for title, grid in grids.items() if any(map(has_numbers, grid))}
    lists = {
        title: grid
        for title, grid in grids.items()
        if title not in tables and len(grid.columns) > 1 and any(map(has_numbers, grid.columns))
    }
    return tables | lists or dict([*grids.items()][:1])


def _first_of(grids: dict[str, Grid]) -> Grid:
    first, *others = grids
    is_list = not any(map(has_numbers, grids[first]))
    # Beside a full table, a sheet with one column of numbers is more likely a note.
    _warn_of_others(
        [title for title in others if is_list or any(map(has_numbers, grids[title]))], read=[first]
    )
    return grids[first]


def _warn_of_others(others: Sequence[str], read: Sequence[str]) -> None:
    if others:
        titles = [*read, *others]
        guess(
            f"several sheets hold tables, {quote(titles)}, and only {' and '.join(map(quote, read))} "
            f"{'were' if read[1:] else 'was'} read",
            "Which sheet is to be read?",
            *(
                Choice(f"read {quote(title)} alone", {"sheet": title})
                for title in titles[:MOST_SHEETS_OFFERED]
            ),
            remedy="if they belong together, copy their rows into one sheet, with a minus sign for each debt",
            is_basic=True,
        )


def _sheets_of_people(grids: dict[str, Grid], hints: Hints) -> list[str]:
    """The sheets that each have one person's values for mostly the same items, if the first is one."""
    first, *others = grids
    if not others or "value" in hints.columns or not (own := one_persons_items(grids[first], hints)):
        return []
    heading, items = own
    found = {title: one_persons_items(grids[title], hints) for title in others}
    titles = [
        first,
        *(title for title, other in found.items() if other and 2 * len(other[1] & items) >= len(items)),
    ]
    if len(titles) < 2 or not AGREED_VALUE.fullmatch(heading):
        return titles if titles[1:] else []
    # Alone, each would be a table of agreed values, so they may be two versions of one.
    if (
        any(_NO_PERSONS_TITLE.search(title) or names_a_thing(title) for title in titles)
        and not hints.names_agents
    ):
        return []
    if not hints.names_agents:
        guess(
            f"the sheets {quote(titles)} were read as each one person's values",
            "Is each sheet one person's?",
            Choice("confirm that", {"agents": joined(titles[:2])}),
            *(
                Choice(f"read {quote(title)} alone, as values that both agree on", {"sheet": title})
                for title in titles
            ),
            is_basic=True,
        )
    return titles


def _table_of_each(files: Sequence[FileContent], sheet: str | None, encoding: str | None) -> list[Table]:
    if len({file.name for file in files}) < len(files):
        raise refusal("one file is given twice", remedy="give each person's own")
    tables = []
    for file in files:
        with about(file.name):
            if _is_workbook(file):
                tables.append(Table(file.name, _first_of(_sheets_with_tables(file.data, sheet))))
                continue
            text = decode(file.data, encoding)
            if kind_of_text(file.name, text) != "table":
                raise refusal(
                    "it is not a table", remedy="give each person's values as a table, or give it alone"
                )
            tables.append(_text_table(file.name, text))
    return tables


def _joined(by_source: dict[str, Table], people: Sequence[str], hints: Hints) -> Valuations:
    parts = {}
    for (source, table), person in zip(by_source.items(), people, strict=True):
        with about(source):
            parts[source] = _read(table, replace(hints, owner=person))
    return joined_by_item(parts, people, hints)
