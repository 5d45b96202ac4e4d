"""The looks of an .ods workbook, which calamine does not give."""

from functools import partial
from itertools import product

from awns_opt.formats.table.cells.grid import Mark, require_extent
from awns_opt.formats.workbook.archive import Archive, Attributes, local
from awns_opt.formats.workbook.worksheet import PLAIN, Look, Looks, Sheet, Values, mark_of

_CELLS = ("table-cell", "covered-table-cell")
_MOST_COLUMNS = 1 << 14


def ods_sheets(archive: Archive) -> list[Sheet]:
    scan = _Scan()
    # calamine reads every sheet as it opens the file, so all must be within the limits first.
    archive.scan("content.xml", scan.start, scan.end, scan.text)

    def read(title: str, looks: Looks) -> tuple[Looks, Values]:
        return looks, archive.values(title)

    return [Sheet(title, visible, partial(read, title, looks)) for title, visible, looks in scan.sheets]


class _Scan:
    def __init__(self) -> None:
        self.sheets: list[tuple[str, bool, Looks]] = []
        self._looks = Looks()
        self._style, self._struck_styles, self._hidden_styles = "", set[str](), set[str]()
        self._column_styles: list[str] = []
        self._rows, self._column, self._row = range(1, 1), 1, Attributes()
        self._cell: Attributes | None = None
        self._text, self._struck, self._in_comment = "", False, False
        self._spanned = 0

    def start(self, tag: str, prefixed: Attributes) -> None:
        # LibreOffice repeats the type of a value under its own prefix, and marks errors only there.
        attributes = {local(name): value for name, value in prefixed.items()}
        match local(tag):
            case "style":
                self._style = attributes.get("name", "")
            case "text-properties" if attributes.get("text-line-through-style", "none") != "none":
                self._struck_styles.add(self._style)
            case "table-properties" if attributes.get("display") == "false":
                self._hidden_styles.add(self._style)
            case "table":
                self._spanned += self._looks.height * self._looks.width
                self._looks = Looks(characters=self._looks.characters)
                self._rows, self._column_styles = range(1, 1), []
                visible = attributes.get("style-name") not in self._hidden_styles
                self.sheets.append((attributes["name"], visible, self._looks))
            case "table-column":
                first = len(self._column_styles) + 1
                count = min(_repeats(attributes, "columns"), _MOST_COLUMNS + 1 - first)
                self._column_styles += [attributes.get("default-cell-style-name", "")] * count
                if count and attributes.get("visibility", "visible") != "visible":
                    self._looks.hidden_columns.append(range(first, first + count))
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
                self._looks.characters += int(attributes.get("c", 1))
                self._looks.require_small()

    def text(self, piece: str) -> None:
        if self._cell is not None and not self._in_comment:
            self._text += piece

    def end(self, tag: str) -> None:
        if local(tag) == "annotation":
            self._in_comment = False
        elif local(tag) in _CELLS and (cell := self._cell) is not None:
            columns = range(self._column, self._column + _repeats(cell, "columns"))
            if self._text.strip() or {"value-type", "value", "formula"} & cell.keys():
                self._note(cell, columns)
            self._cell, self._column = None, columns.stop

    def _note(self, cell: Attributes, columns: range) -> None:
        looks = self._looks
        looks.height, looks.width = self._rows[-1], max(looks.width, columns[-1])
        looks.characters += (
            (len(self._text) + len(cell.get("string-value", ""))) * len(self._rows) * len(columns)
        )
        looks.require_small()
        require_extent(1, self._spanned // 3)
        if self._row.get("visibility", "visible") != "visible":
            looks.hidden_rows.update(self._rows)
        if (look := self._look(cell, columns[0])) != PLAIN:
            require_extent(1, len(looks.cells) + len(self._rows) * len(columns))
            looks.cells.update(dict.fromkeys(product(self._rows, columns), look))

    def _look(self, cell: Attributes, column: int) -> Look:
        inherited = self._row.get("default-cell-style-name") or "".join(
            self._column_styles[column - 1 : column]
        )
        formula, kind = cell.get("formula", "").partition("=")[2], cell.get("value-type")
        mark = mark_of(formula, self._rows[0], column)
        if self._struck or cell.get("style-name", inherited) in self._struck_styles:
            mark = Mark.STRUCK
        if kind == "error" or (kind is None and self._text.strip()):
            return Look("", mark, self._text)
        if formula and kind is None:
            return Look("", mark, f"={formula}")
        return Look(
            {"percentage": "0%", "currency": f"0[${cell.get('currency', '')}]"}.get(kind or "", ""), mark
        )


def _repeats(attributes: Attributes, what: str) -> int:
    return max(1, int(attributes.get(f"number-{what}-repeated", 1)))
