"""The person's own sheet, with what each row and column was read as, and the reader's questions."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from awns_opt import OpenPoint
from awns_opt.formats.case import text_of
from awns_opt.formats.parsing import source_of
from awns_opt.formats.table.outline import RowUse
from awns_opt.web.edits import NOT_READ, text_at, width_of
from awns_opt.web.headings import wordy_headings
from awns_opt.web.screens.parts import Pager, Question, cautions
from awns_opt.web.session import Session
from awns_opt.web.spellings import closest_spellings, lone_items

ROLES = {
    "item": "Item names",
    "agent": "A person's values",
    "value": "Agreed values",
    "price": "Sale price",
    "cost": "Cost of selling",
    "secured": "Owed on the item",
    "debt": "Other debts",
    "type": "Debt or cash",
    "assigned": "Promised to",
    "together": "Goes with",
    "separate": "Separate property",
    "sellable": "May be sold",
    "must-sell": "Must be sold",
    "divisible": "Divisible",
    "quantity": "Quantity",
    "tax": "Tax rate",
    NOT_READ: "Not read",
}
_USES = {RowUse.ITEM: "Item", RowUse.DEBT: "Debt", RowUse.CASH: "Cash", NOT_READ: "Not read"}
_ONLY_FOUND = {
    "": "Not decided",
    "people": "The people",
    RowUse.HEADER: "Heading",
    RowUse.SEPARATE: "Separate",
    RowUse.SHARES: "Shares due",
    RowUse.CAN_PAY: "Can pay",
    RowUse.SUM: "A sum",
    RowUse.BELOW_TOTAL: "Below total",
    RowUse.UNVALUED: "No values",
}
"""What the reader may find, but no option says."""
_UNREAD = (None, RowUse.SUM, RowUse.BELOW_TOTAL)
_NO_SECRET = (RowUse.HEADER, RowUse.SHARES, RowUse.CAN_PAY)
_MOST_COLUMNS = 60
_FEWEST_CHARACTERS, _MOST_CHARACTERS = 7, 30


class Selector(NamedTuple):
    """A choice of what a row or a column is. `choices` has each value with its label."""

    action: str
    line: int
    current: str
    choices: dict[str, str]


class CellShown(NamedTuple):
    """`text` is None for a value that is hidden."""

    column: int
    text: str | None
    style: str


class Row(NamedTuple):
    number: int
    selector: Selector | None
    cells: list[CellShown]
    questions: list[Question]


class SheetShown:
    """A page of one sheet. It takes the `points` that have their place on it out of that list."""

    def __init__(self, session: Session, index: int, points: list[OpenPoint]) -> None:
        self.index, self._sheet = index, session.case.sheets[index]
        self._outline, self._hides = session.opened.outlines[index], session.case.values_hidden
        self.title, self.width = self._sheet.title, width_of(self._sheet)
        self.pager = Pager.of(session, f"sheet {index}", len(self._sheet.rows))
        self.columns = range(1, min(self.width, _MOST_COLUMNS) + 1)
        self.is_read = bool(self._outline.header)
        chosen = [person for _, person in session.opened.people]
        self._further_people = {
            self._outline.column_of(cell)
            for person in self._outline.people
            if session.instance and person not in chosen and "people" not in self._outline.roles.values()
            for _, cell in person.values[:1]
        }
        self.selectors = [self._selector(column, is_row=False) for column in self.columns]
        is_only_one = len(session.case.sheets) == 1
        self._points: dict[int, list[OpenPoint]] = {}
        for point in [*points]:
            is_here = point.source in (self.title, source_of(self.title)) or is_only_one
            row = point.row or (self._outline.header[0].row if point.column and self.is_read else 0)
            if (is_here or (self.is_read and not point.source)) and row - 1 in self.pager.shown:
                self._points.setdefault(row, []).append(point)
                points.remove(point)

    @cached_property
    def sizes(self) -> dict[int, int]:
        """Of each column, in characters."""

        def size(column: int) -> int:
            cells = (self._cell(index + 1, column, is_asked=False) for index in self.pager.shown)
            longest = max((len(cell.text or "") for cell in cells), default=0)
            return min(max(longest, _FEWEST_CHARACTERS), _MOST_CHARACTERS)

        return {column: size(column) for column in self.columns}

    @property
    def rows(self) -> Iterator[Row]:
        shown = [index + 1 for index in self.pager.shown]
        for number in shown:
            points = self._points.get(number, [])
            asked = {point.column for point in points}
            cells = [self._cell(number, column, is_asked=column in asked) for column in self.columns]
            is_blank = not any(map(text_of, self._sheet.rows[number - 1]))
            selector = None if is_blank else self._selector(number, is_row=True)
            yield Row(number, selector, cells, [self._question(each) for each in points])

    def _question(self, point: OpenPoint) -> Question:
        # A question about the decimal mark quotes its own cell alone, and makes no sense without it.
        quotes_a_visible_cell = (
            point.row
            and point.column
            and any("decimal" in choice.options for choice in point.choices)
            and self._cell(point.row, point.column, is_asked=True).text is not None
        )
        return Question.of(point, hides_values=self._hides and not quotes_a_visible_cell)

    def _selector(self, line: int, *, is_row: bool) -> Selector | None:
        outline = self._outline
        if not self.is_read:
            return None
        if is_row == outline.transposed:
            action, choices = "set_role", ROLES
            current = outline.roles.get(line, NOT_READ if outline.roles else "")
            current = NOT_READ if line in self._further_people else current
        else:
            action, current = "set_use", outline.uses.get(line, NOT_READ)
            choices = dict(_USES)
            if outline.transposed:
                del choices[RowUse.DEBT], choices[RowUse.CASH]
        found = {} if current in choices else {current: (_ONLY_FOUND | _USES)[current]}
        return Selector(action, line, current, found | choices)

    def _cell(self, row: int, column: int, *, is_asked: bool) -> CellShown:
        outline, text = self._outline, text_at(self._sheet, row, column)
        across, down = outline.turned(row, column)
        use, role = outline.uses.get(across), outline.roles.get(down)
        is_secret = role in ("agent", None) and use not in _NO_SECRET and any(map(str.isdigit, text))
        styles = {
            "heading": use is RowUse.HEADER,
            "amount": role in ("agent", "value", "price", "cost", "debt", "secured")
            and not outline.transposed,
            "unread": bool(text and outline.roles) and (role is None or use in _UNREAD),
            "asked": is_asked,
        }
        style = " ".join(name for name, applies in styles.items() if applies)
        return CellShown(column, None if self._hides and is_secret else text, style)


class TableScreen:
    def __init__(self, session: Session) -> None:
        self.is_unfilled = session.opened.is_unfilled
        # The reader's complaints about blanks would only frighten somebody who has yet to type.
        points = [] if self.is_unfilled else [*session.opened.reading.open_points]
        self.count = len(points)
        self.sheets = [SheetShown(session, index, points) for index in range(len(session.case.sheets))]
        self.questions = [Question.of(point, hides_values=session.case.values_hidden) for point in points]
        self.lone_items = lone_items(session.opened)
        self.likely_pair = closest_spellings(self.lone_items)
        self.wordy_headings = [*wordy_headings(session.opened)]
        self.cautions = [] if self.is_unfilled else cautions(session)
