"""The looks of an .ods workbook, which calamine does not give."""

from functools import partial
from itertools import product

from awns_opt.formats.table.cells.grid import CellFlag, require_extent
from awns_opt.formats.workbook.archive import Archive, Attributes, local_name
from awns_opt.formats.workbook.worksheet import (
    PLAIN,
    CellInfo,
    SheetInfo,
    SheetValues,
    Worksheet,
    formula_flag,
)

_CELLS = ("table-cell", "covered-table-cell")
_MOST_COLUMNS = 1 << 14


def ods_sheets(archive: Archive) -> list[Worksheet]:
    scan = _Scan()
    # calamine reads every sheet as it opens the file, so all must be within the limits first.
    archive.scan("content.xml", scan.start, scan.end, scan.text)

    def read(title: str, info: SheetInfo) -> tuple[SheetInfo, SheetValues]:
        return info, archive.values(title)

    return [Worksheet(title, visible, partial(read, title, info)) for title, visible, info in scan.sheets]


class _Scan:
    def __init__(self) -> None:
        self.sheets: list[tuple[str, bool, SheetInfo]] = []
        self._info = SheetInfo()
        self._style, self._struck_styles, self._hidden_styles = "", set[str](), set[str]()
        self._column_styles: list[str] = []
        self._rows, self._column, self._row = range(1, 1), 1, Attributes()
        self._cell: Attributes | None = None
        self._text, self._struck, self._in_comment = "", False, False
        self._spanned = 0

    def start(self, tag: str, prefixed: Attributes) -> None:
        # LibreOffice repeats the type of a value under its own prefix, and marks errors only there.
        attributes = {local_name(name): value for name, value in prefixed.items()}
        match local_name(tag):
            case "style":
                self._style = attributes.get("name", "")
            case "text-properties" if attributes.get("text-line-through-style", "none") != "none":
                self._struck_styles.add(self._style)
            case "table-properties" if attributes.get("display") == "false":
                self._hidden_styles.add(self._style)
            case "table":
                self._spanned += self._info.height * self._info.width
                self._info = SheetInfo(characters=self._info.characters)
                self._rows, self._column_styles = range(1, 1), []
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
                self._column, self._row = 1, attributes
            case name if name in _CELLS:
                self._cell, self._text, self._struck = attributes, "", False
            case "annotation":
                self._in_comment = True
            case "span" if not self._in_comment:
                self._struck |= attributes.get("style-name") in self._struck_styles
            case "s":
                self._info.characters += int(attributes.get("c", 1))
                self._info.require_small()

    def text(self, piece: str) -> None:
        if self._cell is not None and not self._in_comment:
            self._text += piece

    def end(self, tag: str) -> None:
        if local_name(tag) == "annotation":
            self._in_comment = False
        elif local_name(tag) in _CELLS and (cell := self._cell) is not None:
            columns = range(self._column, self._column + _repeats(cell, "columns"))
            if self._text.strip() or {"value-type", "value", "formula"} & cell.keys():
                self._note(cell, columns)
            self._cell, self._column = None, columns.stop

    def _note(self, cell: Attributes, columns: range) -> None:
        info = self._info
        info.height, info.width = self._rows[-1], max(info.width, columns[-1])
        info.characters += (
            (len(self._text) + len(cell.get("string-value", ""))) * len(self._rows) * len(columns)
        )
        info.require_small()
        require_extent(1, self._spanned // 3)
        if self._row.get("visibility", "visible") != "visible":
            info.hidden_rows.update(self._rows)
        if (cell_info := self._cell_info(cell, columns[0])) != PLAIN:
            require_extent(1, len(info.cells) + len(self._rows) * len(columns))
            info.cells.update(dict.fromkeys(product(self._rows, columns), cell_info))

    def _cell_info(self, cell: Attributes, column: int) -> CellInfo:
        inherited = self._row.get("default-cell-style-name") or "".join(
            self._column_styles[column - 1 : column]
        )
        formula, kind = cell.get("formula", "").partition("=")[2], cell.get("value-type")
        flag = formula_flag(formula, self._rows[0], column)
        if self._struck or cell.get("style-name", inherited) in self._struck_styles:
            flag = CellFlag.STRUCK
        if kind == "error" or (kind is None and self._text.strip()):
            return CellInfo("", flag, self._text)
        if formula and kind is None:
            return CellInfo("", flag, f"={formula}")
        return CellInfo(
            {"percentage": "0%", "currency": f"0[${cell.get('currency', '')}]"}.get(kind or "", ""), flag
        )


def _repeats(attributes: Attributes, what: str) -> int:
    return max(1, int(attributes.get(f"number-{what}-repeated", 1)))
