"""The looks of an .xlsx workbook, which calamine does not give."""

import posixpath
from functools import partial
from string import digits

from awns_opt.formats.source import MAX_CELLS
from awns_opt.formats.table.cells.grid import CellFlag, require_extent
from awns_opt.formats.workbook.archive import Archive, Attributes, is_on, local_name
from awns_opt.formats.workbook.worksheet import (
    PLAIN,
    CellInfo,
    SheetInfo,
    SheetValues,
    Worksheet,
    column_number,
    formula_flag,
)

# The built-in formats of currencies show that of the reader's own system, so they name none.
_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}


def xlsx_sheets(archive: Archive) -> list[Worksheet]:
    book = _Book(archive)
    return [
        Worksheet(title, visible, partial(book.read, title, part)) for title, visible, part in book.sheets
    ]


class _Book:
    def __init__(self, archive: Archive) -> None:
        self.archive = archive
        self.sheets: list[tuple[str, bool, str]] = []
        self.never_calculated = False
        self.styles: list[CellInfo] = []
        self.string_lengths: list[int] = []
        self.struck_strings: set[int] = set()
        self._read_sheets()
        if "xl/styles.xml" in archive:
            self._read_styles()
        if "xl/sharedStrings.xml" in archive:
            self._read_strings()

    def read(self, title: str, part: str) -> tuple[SheetInfo, SheetValues]:
        scan = _SheetScan(self)
        self.archive.scan(part, scan.start, scan.end, scan.text)
        scan.info.require_small()
        return scan.info, self.archive.values(title)

    def _read_sheets(self) -> None:
        parts: dict[str, str] = {}

        def relationship(tag: str, attributes: Attributes) -> None:
            if local_name(tag) == "Relationship" and attributes["Type"].endswith("/worksheet"):
                target = attributes["Target"]
                parts[attributes["Id"]] = posixpath.join(
                    "" if target.startswith("xl/") else "xl", target
                ).lstrip("/")

        def workbook(tag: str, attributes: Attributes) -> None:
            named = {local_name(name): value for name, value in attributes.items()}
            if local_name(tag) == "sheet" and named["id"] in parts:
                self.sheets.append(
                    (named["name"], named.get("state", "visible") == "visible", parts[named["id"]])
                )
            elif local_name(tag) == "calcPr":
                # XlsxWriter saves 0 for every formula, and asks the next program to calculate them.
                self.never_calculated = is_on(named.get("fullCalcOnLoad"))

        self.archive.scan("xl/_rels/workbook.xml.rels", relationship)
        self.archive.scan("xl/workbook.xml", workbook)
        if len({title for title, _, _ in self.sheets}) < len(self.sheets):
            raise ValueError("two sheets have one name")

    def _read_styles(self) -> None:
        formats, struck, section = dict(_BUILT_IN_FORMATS), list[bool](), ""

        def start(tag: str, attributes: Attributes) -> None:
            nonlocal section
            match section, local_name(tag):
                case _, "numFmts" | "fonts" | "fills" | "cellStyleXfs" | "cellXfs" | "cellStyles" | "dxfs":
                    section = local_name(tag)
                case "numFmts", "numFmt":
                    formats[attributes["numFmtId"]] = attributes["formatCode"]
                case "fonts", "font":
                    struck.append(False)
                case "fonts", "strike":
                    struck[-1] = is_on(attributes.get("val", "1"))
                case "cellXfs", "xf":
                    font = int(attributes.get("fontId", 0))
                    flag = CellFlag.STRUCK if any(struck[font : font + 1]) else None
                    self.styles.append(CellInfo(formats.get(attributes.get("numFmtId", ""), ""), flag))

        self.archive.scan("xl/styles.xml", start)

    def _read_strings(self) -> None:
        lengths = self.string_lengths

        def start(tag: str, attributes: Attributes) -> None:
            if (tag := local_name(tag)) == "si":
                lengths.append(0)
            elif tag == "strike" and is_on(attributes.get("val", "1")):
                self.struck_strings.add(len(lengths) - 1)
            # calamine reserves room for as many as this says.
            elif tag == "sst" and int(attributes.get("uniqueCount", 0)) > MAX_CELLS:
                raise ValueError("too many strings")

        def text(piece: str) -> None:
            if lengths:
                lengths[-1] += len(piece)

        self.archive.scan("xl/sharedStrings.xml", start, text=text)


class _SheetScan:
    def __init__(self, book: _Book) -> None:
        self.book, self.info = book, SheetInfo()
        self._row = self._column = 0
        self._cell: Attributes = {}
        self._parts: dict[str, str] = {}
        self._within = ""

    def start(self, tag: str, attributes: Attributes) -> None:
        self._within = tag = local_name(tag)
        if tag == "c":
            self._cell, self._parts, self._column = attributes, {}, self._column + 1
            if place := attributes.get("r"):
                letters = place.rstrip(digits)
                self._row, self._column = int(place[len(letters) :]), column_number(letters)
        elif tag in ("v", "f", "is") or (tag == "strike" and is_on(attributes.get("val", "1"))):
            self._parts[tag] = ""
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
            require_extent(self._row, 0)
            if is_on(attributes.get("hidden")) or attributes.get("ht") == "0":
                self.info.hidden_rows.add(self._row)
        elif tag == "col" and (is_on(attributes.get("hidden")) or attributes.get("width") == "0"):
            self.info.hidden_columns.append(range(int(attributes["min"]), int(attributes["max"]) + 1))

    def text(self, piece: str) -> None:
        if self._within in self._parts:
            self._parts[self._within] += piece

    def end(self, tag: str) -> None:
        self._within = ""
        if self._parts and local_name(tag) == "c":
            info = self.info
            info.height, info.width = max(info.height, self._row), max(info.width, self._column)
            if (cell_info := self._cell_info()) != PLAIN:
                info.cells[self._row, self._column] = cell_info

    def _cell_info(self) -> CellInfo:
        book, kind, value = self.book, self._cell.get("t"), self._parts.get("v", "")
        style = int(self._cell.get("s", 0))
        cell_info = book.styles[style] if style < len(book.styles) else PLAIN
        if kind == "e":
            return cell_info._replace(override=value)
        if kind == "s" and value:
            self.info.characters += book.string_lengths[int(value)]
        if "strike" in self._parts or (kind == "s" and value and int(value) in book.struck_strings):
            cell_info = cell_info._replace(flag=CellFlag.STRUCK)
        if (formula := self._parts.get("f")) is None:
            return cell_info
        # A formula that gave "" is a blank.
        if (not value and kind != "str") or (value == "0" and book.never_calculated):
            return cell_info._replace(override=f"={formula}")
        return cell_info._replace(flag=cell_info.flag or formula_flag(formula, self._row, self._column))
