"""The formats, errors, formulas and hidden parts of an .ods workbook, which calamine does not give."""

import re
from functools import partial
from itertools import product

from awns_opt.formats.table.cells.grid import CellFlag, require_extent
from awns_opt.formats.workbook.archive import Archive, Attributes, local_name
from awns_opt.formats.workbook.number_formats import format_showing
from awns_opt.formats.workbook.worksheet import (
    NOTHING,
    PLAIN,
    CellInfo,
    SheetInfo,
    SheetValues,
    Worksheet,
    formula_flag,
)

_CELLS = ("table-cell", "covered-table-cell")
_MOST_COLUMNS = 1 << 14
_ONLY_DIGITS = re.compile(r"[\d.,\s]*")
_LONGEST_SHOWN = 100


def ods_sheets(archive: Archive) -> list[Worksheet]:
    scan = _Scan()
    # calamine reads every sheet as it opens the file, so all must be within the limits first.
    archive.scan("content.xml", scan.start, scan.end, scan.text)

    def read(title: str, info: SheetInfo) -> tuple[SheetInfo, SheetValues]:
        return info, archive.values(title)

    return [Worksheet(title, visible, partial(read, title, info)) for title, visible, info in scan.sheets]


class _Scan:
    """Follows the XML of all sheets, tag by tag, and gathers the title, visibility and info of each.

    One tag may stand for a run of equal rows or cells, so places are ranges.
    """

    def __init__(self) -> None:
        self.sheets: list[tuple[str, bool, SheetInfo]] = []
        self._struck_styles: set[str] = set()
        self._hidden_styles: set[str] = set()
        self._cells_in_earlier_sheets = 0

        # The style, sheet, row and cell that are being read.
        self._style = ""
        self._info = SheetInfo()
        self._column_styles: list[str] = []
        self._rows = range(1, 1)
        self._row: Attributes = {}
        self._column = 1
        self._cell: Attributes | None = None
        self._text = ""
        self._struck = False
        self._has_paragraph = False
        self._has_drawing = False
        # How deep within a comment or a drawing, whose text is not the cell's.
        self._aside = 0

    def start(self, tag: str, prefixed: Attributes) -> None:
        # LibreOffice repeats the type of a value under its own prefix, and marks errors only there.
        attributes = {local_name(name): value for name, value in prefixed.items()}
        is_aside = (
            local_name(tag) in ("annotation", "shapes") or "z-index" in attributes or tag.startswith("draw:")
        )
        if self._aside or is_aside:
            self._has_drawing |= not self._aside and local_name(tag) != "annotation"
            self._aside += 1
            if local_name(tag) != "s":
                return
        match local_name(tag):
            case "style":
                self._style = attributes.get("name", "")
            case "text-properties" if _is_struck(attributes):
                self._struck_styles.add(self._style)
            case "table-properties" if attributes.get("display") == "false":
                self._hidden_styles.add(self._style)
            case "table":
                self._cells_in_earlier_sheets += self._info.height * self._info.width
                self._info = SheetInfo(characters=self._info.characters)
                self._rows = range(1, 1)
                self._column_styles = []
                visible = attributes.get("style-name") not in self._hidden_styles
                self.sheets.append((attributes["name"], visible, self._info))
            case "table-column":
                first = len(self._column_styles) + 1
                count = min(_repeats(attributes, "columns"), _MOST_COLUMNS + 1 - first)
                self._column_styles += [attributes.get("default-cell-style-name", "")] * count
                if count and attributes.get("visibility", "visible") != "visible":
                    self._info.hidden_columns.append(range(first, first + count))
            case "table-row":
                self._rows = range(self._rows.stop, self._rows.stop + _repeats(attributes, "rows"))
                self._row = attributes
                self._column = 1
            case name if name in _CELLS:
                self._cell = attributes
                self._text = ""
                self._struck = self._has_paragraph = self._has_drawing = False
                self._note_merge(attributes)
            case "p":
                self._text += "\n" * self._has_paragraph
                self._has_paragraph = True
            case "span":
                self._struck |= attributes.get("style-name") in self._struck_styles
            case "s":  # A run of spaces.
                self._info.characters += int(attributes.get("c", 1))
                self._info.require_small()
                self._text += " " * (not self._aside)

    def text(self, piece: str) -> None:
        if self._cell is not None and not self._aside:
            self._text += piece

    def end(self, tag: str) -> None:
        if self._aside:
            self._aside -= 1
        elif local_name(tag) in _CELLS and (cell := self._cell) is not None:
            columns = range(self._column, self._column + _repeats(cell, "columns"))
            if self._text.strip() or self._has_drawing or {"value-type", "value", "formula"} & cell.keys():
                self._note(cell, columns)
            self._cell = None
            self._column = columns.stop

    def _note_merge(self, cell: Attributes) -> None:
        height, width = (int(cell.get(f"number-{what}-spanned", 1)) for what in ("rows", "columns"))
        if height * width > 1:
            top = self._rows[0]
            self._info.merges.append((range(top, top + height), range(self._column, self._column + width)))

    def _note(self, cell: Attributes, columns: range) -> None:
        """Record a filled cell, which is repeated over these columns and the current rows."""
        info = self._info
        info.height = self._rows[-1]
        info.width = max(info.width, columns[-1])
        info.characters += (
            (len(self._text) + len(cell.get("string-value", ""))) * len(self._rows) * len(columns)
        )
        info.require_small()
        require_extent(1, self._cells_in_earlier_sheets // 3)
        if self._row.get("visibility", "visible") != "visible":
            info.hidden_rows.update(self._rows)
        if (cell_info := self._cell_info(cell, columns[0])) != PLAIN:
            require_extent(1, len(info.cells) + len(self._rows) * len(columns))
            info.cells.update(dict.fromkeys(product(self._rows, columns), cell_info))

    def _cell_info(self, cell: Attributes, column: int) -> CellInfo:
        column_style = self._column_styles[column - 1] if column <= len(self._column_styles) else ""
        inherited_style = self._row.get("default-cell-style-name") or column_style
        _, _, formula = cell.get("formula", "").partition("=")
        flag = formula_flag(formula, self._rows[0], column)
        if self._struck or cell.get("style-name", inherited_style) in self._struck_styles:
            flag = CellFlag.STRUCK
        kind = cell.get("value-type")
        if kind == "error" or (kind is None and self._text.strip()):
            return CellInfo(flag=flag, override=self._text)
        if formula and kind is None:
            # LibreOffice saves a formula that gave "" with no type, but with an empty paragraph.
            return CellInfo(flag=flag, override=NOTHING if self._has_paragraph else f"={formula}")
        if self._has_drawing and kind in (None, "string"):
            # calamine would join the text of a box to that of the cell in which it is anchored.
            return CellInfo(flag=flag, override=self._text or NOTHING)
        # The file has each number as it is shown. It gets the .xlsx number format that shows the same.
        shown = "" if _ONLY_DIGITS.fullmatch(self._text) else format_showing(self._text[:_LONGEST_SHOWN])
        if kind == "percentage":
            return CellInfo("(0%)" if shown.startswith(('"(', '"-')) else "0%", flag)
        if kind == "currency" and "currency" in cell:
            return CellInfo(f"[${cell['currency']}]{shown or 0}", flag)
        return CellInfo(shown if kind in ("float", "currency") else "", flag)


def _is_struck(properties: Attributes) -> bool:
    """For a part of a text, LibreOffice may give the type of the line and not its style."""
    stated = {properties.get(f"text-line-through-{what}") for what in ("style", "type")} - {None}
    return bool(stated) and "none" not in stated


def _repeats(attributes: Attributes, what: str) -> int:
    """For how many `rows` or `columns` a tag stands."""
    return max(1, int(attributes.get(f"number-{what}-repeated", 1)))
