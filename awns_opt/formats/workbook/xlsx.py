"""The formats, errors, formulas and hidden parts of an .xlsx workbook, which calamine does not give."""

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
    """What the sheets of a workbook share: their list, the styles, and the strings that cells refer to.

    `sheets` has the title of each, whether it is visible, and its part in the archive.
    """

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
                folder = "" if target.startswith("xl/") else "xl"
                parts[attributes["Id"]] = posixpath.join(folder, target).lstrip("/")

        def workbook(tag: str, attributes: Attributes) -> None:
            named = {local_name(name): value for name, value in attributes.items()}
            if local_name(tag) == "sheet" and named["id"] in parts:
                visible = named.get("state", "visible") == "visible"
                self.sheets.append((named["name"], visible, parts[named["id"]]))
            elif local_name(tag) == "calcPr":
                # XlsxWriter saves 0 for every formula, and asks the next program to calculate them.
                self.never_calculated = is_on(named.get("fullCalcOnLoad"))

        self.archive.scan("xl/_rels/workbook.xml.rels", relationship)
        self.archive.scan("xl/workbook.xml", workbook)
        if len({title for title, _, _ in self.sheets}) < len(self.sheets):
            raise ValueError("two sheets have one name")

    def _read_styles(self) -> None:
        formats = dict(_BUILT_IN_FORMATS)
        font_is_struck: list[bool] = []
        section = ""

        def start(tag: str, attributes: Attributes) -> None:
            nonlocal section
            match section, local_name(tag):
                case _, "numFmts" | "fonts" | "fills" | "cellStyleXfs" | "cellXfs" | "cellStyles" | "dxfs":
                    section = local_name(tag)
                case "numFmts", "numFmt":
                    formats[attributes["numFmtId"]] = attributes["formatCode"]
                case "fonts", "font":
                    font_is_struck.append(False)
                case "fonts", "strike":
                    font_is_struck[-1] = is_on(attributes.get("val", "1"))
                case "cellXfs", "xf":
                    font = int(attributes.get("fontId", 0))
                    flag = CellFlag.STRUCK if any(font_is_struck[font : font + 1]) else None
                    self.styles.append(CellInfo(formats.get(attributes.get("numFmtId", ""), ""), flag))

        self.archive.scan("xl/styles.xml", start)

    def _read_strings(self) -> None:
        """Note the length of each shared string (the tag `si`), and whether any of it is struck out."""
        lengths = self.string_lengths

        def start(tag: str, attributes: Attributes) -> None:
            tag = local_name(tag)
            if tag == "si":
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
    """Follows the XML of one sheet, tag by tag, and gathers its `info`.

    A cell is a tag `c`, with its place in `r`, its type in `t` and its style in `s`. Within it, `v` is the
    value, `f` a formula and `is` a string of its own.
    """

    def __init__(self, book: _Book) -> None:
        self.book = book
        self.info = SheetInfo()
        self._row = 0
        self._column = 0
        self._cell: Attributes = {}
        self._texts_by_tag: dict[str, str] = {}
        self._open_tag = ""

    def start(self, tag: str, attributes: Attributes) -> None:
        tag = local_name(tag)
        self._open_tag = tag
        if tag == "c":
            self._cell = attributes
            self._texts_by_tag = {}
            self._column += 1
            if place := attributes.get("r"):
                self._row, self._column = _position(place)
        elif tag in ("v", "f", "is") or (tag == "strike" and is_on(attributes.get("val", "1"))):
            self._texts_by_tag[tag] = ""
        elif tag == "row":
            self._row = int(attributes.get("r", self._row + 1))
            self._column = 0
            require_extent(self._row, 0)
            if is_on(attributes.get("hidden")) or attributes.get("ht") == "0":
                self.info.hidden_rows.add(self._row)
        elif tag == "mergeCell":
            first, _, last = attributes["ref"].replace("$", "").partition(":")
            (top, left), (bottom, right) = _position(first), _position(last or first)
            self.info.merges.append((range(top, bottom + 1), range(left, right + 1)))
        elif tag == "col" and (is_on(attributes.get("hidden")) or attributes.get("width") == "0"):
            self.info.hidden_columns.append(range(int(attributes["min"]), int(attributes["max"]) + 1))

    def text(self, piece: str) -> None:
        if self._open_tag in self._texts_by_tag:
            self._texts_by_tag[self._open_tag] += piece

    def end(self, tag: str) -> None:
        self._open_tag = ""
        if self._texts_by_tag and local_name(tag) == "c":
            info = self.info
            info.height = max(info.height, self._row)
            info.width = max(info.width, self._column)
            cell_info = self._cell_info()
            if cell_info != PLAIN:
                info.cells[self._row, self._column] = cell_info

    def _cell_info(self) -> CellInfo:
        book = self.book
        kind = self._cell.get("t")
        value = self._texts_by_tag.get("v", "")
        style = int(self._cell.get("s", 0))
        cell_info = book.styles[style] if style < len(book.styles) else PLAIN
        is_error = kind == "e"
        if is_error:
            return cell_info._replace(override=value)

        is_struck = "strike" in self._texts_by_tag
        is_shared_string = kind == "s" and value
        if is_shared_string:
            self.info.characters += book.string_lengths[int(value)]
            is_struck |= int(value) in book.struck_strings
        if is_struck:
            cell_info = cell_info._replace(flag=CellFlag.STRUCK)

        formula = self._texts_by_tag.get("f")
        if formula is None:
            return cell_info
        # A formula that gave "" is a blank.
        has_no_result = not value and kind != "str"
        if has_no_result or (value == "0" and book.never_calculated):
            return cell_info._replace(override=f"={formula}")
        return cell_info._replace(flag=cell_info.flag or formula_flag(formula, self._row, self._column))


def _position(place: str) -> tuple[int, int]:
    """The row and the column of a place such as `B4`."""
    letters = place.rstrip(digits)
    return int(place[len(letters) :]), column_number(letters)
