"""The choices that open points about a table offer, each naming its rows and columns beyond doubt."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cached_property
from typing import Any

from awns_opt.formats.open_points import Choice
from awns_opt.formats.table.cells.grid import Cell, Grid
from awns_opt.formats.table.cells.spelling import is_number
from awns_opt.formats.table.hints import folded

_LONGEST_NAME = 60
_MOST_NAMED = 50
_LETTER = re.compile(r"[^\W\d_]")
_MAY_BE_A_PLACE = re.compile(r"(?:row|column) \d+|-.*", re.DOTALL)
_WHAT_IT_HOLDS = {
    "item": "the names of the items",
    "agent": "a person's values",
    "value": "values that both agree on",
    "price": "the price",
    "cost": "the cost of selling",
    "debt": "debts that either may take on",
    "secured": "debts that go with their rows, unless the values are net of them",
    "sellable": "what may be sold",
    "type": "marks of debts and cash",
    "assigned": "who must get each item",
    "separate": "separate property",
    "tax": "tax rates",
    "must-sell": "what must be sold",
    "divisible": "what can be divided",
    "quantity": "the number of pieces",
}


class Namer:
    """Names a row or a column by its text, which survives changes to the sheet, or else by its place.

    In a table that is `transposed`, an item is a column of the file. `headings` are those of the header
    once it is found, which may be joined from two rows. `names_column` is that of the items' names.
    """

    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self.transposed = False
        self.headings: Sequence[Cell] = ()
        self.names_column = 0

    def item(self, cell: Cell, *, by_place: bool = False) -> str:
        """The item in which this cell lies."""
        if not self.transposed:
            return self.row(cell, by_place=by_place)
        is_heading = cell.row == self.headings[0].row if self.headings else False
        return (
            _one_line(cell)
            if is_heading and not by_place and self._is_telling(cell)
            else f"column {cell.column}"
        )

    def row(self, cell: Cell, *, by_place: bool = False) -> str:
        """The row of the file in which this cell lies. `Selection` knows a row by its first two words."""
        if not by_place:
            first = self._grid.columns[0]
            row = self._grid[bisect_left(range(len(first)), cell.row, key=lambda index: first[index].row)]
            words = [each for each in row if each.text and not is_number(each.text)][:2]
            label = min(words, key=lambda each: each.column != self.names_column, default=None)
            if label and self._is_telling(label):
                return _one_line(label)
        return f"row {cell.row}"

    def column(self, heading: Cell) -> str:
        alike = sum(folded(each.name) == folded(heading.name) for each in self.headings)
        if alike <= 1 and self._is_telling(heading):
            return _one_line(heading)
        return f"row {heading.row}" if self.transposed else f"column {heading.column}"

    def _is_telling(self, cell: Cell) -> bool:
        name = folded(cell.name)
        is_plain = len(name) <= _LONGEST_NAME and _LETTER.search(name) and not _MAY_BE_A_PLACE.fullmatch(name)
        return bool(is_plain) and self._uses[name] <= 1

    @cached_property
    def _uses(self) -> Counter[str]:
        worded = (each.texts[row] for each in self._grid.columns for row in each.shapes.where(_LETTER.search))
        return Counter(" ".join(text.lstrip("'").casefold().split()) for text in worded)


def _one_line(cell: Cell) -> str:
    return " ".join(cell.name.split())


_NAMER: ContextVar[Namer] = ContextVar("namer")


@contextmanager
def naming_within(grid: Grid) -> Iterator[None]:
    """Within the block, choices are about this grid."""
    token = _NAMER.set(Namer(grid))
    try:
        yield
    finally:
        _NAMER.reset(token)


def namer() -> Namer:
    return _NAMER.get()


def skip_items(cells: Sequence[Cell], label: str = "", **more: Any) -> Choice:
    """Leave out the items in which these cells lie. `more` has further options."""
    return Choice(label or f"leave {_them(cells)} out", {"skip": _items(cells, False), **more})


def keep_items(cells: Sequence[Cell], label: str = "", *, by_place: bool = False) -> Choice:
    """`cells` are their labels."""
    what = f"read {_them(cells)} as {'items' if cells[1:] else 'an item'}"
    names = _items(cells, by_place)
    # Later stages know a row only by its label, and not by the category before it.
    if set(names) - {_one_line(cell) for cell in cells}:
        names = _items(cells, True)
    return Choice(label or what, {"keep": names})


def skip_rows(cells: Sequence[Cell], label: str = "", *, by_place: bool = False) -> Choice:
    """The same for rows of the file, such as titles, whichever way the table runs."""
    return Choice(label or f"leave {_them(cells)} out", {"skip": _rows(cells, by_place)})


def keep_rows(cells: Sequence[Cell]) -> Choice:
    return Choice(f"read {_them(cells)} as part of the table", {"keep": _rows(cells, False)})


def skip_columns(*headings: Cell, label: str = "", **more: Any) -> Choice:
    what = "these columns" if headings[1:] else "this column"
    return Choice(label or f"leave {what} out", {"skip": [*map(namer().column, headings)], **more})


def as_role(role: str, *headings: Cell, label: str = "", **more: Any) -> Choice:
    names = [*map(namer().column, headings)]
    return Choice(label or reading_as(role), {"columns": {role: names}, **more})


def reading_as(role: str) -> str:
    return f"read it as {_WHAT_IT_HOLDS[role]}"


def _items(cells: Sequence[Cell], by_place: bool) -> list[str]:
    by_place |= len(cells) > _MOST_NAMED
    return [*dict.fromkeys(namer().item(cell, by_place=by_place) for cell in cells)]


def _rows(cells: Sequence[Cell], by_place: bool) -> list[str]:
    return [namer().row(cell, by_place=by_place or len(cells) > _MOST_NAMED) for cell in cells]


def _them(cells: Sequence[Cell]) -> str:
    return "them" if len(cells) > 1 else "it"
