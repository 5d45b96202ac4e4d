"""What each row and column of a table was taken for, so that a page can show it on the sheet itself."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from awns_opt.core.numbers import Exact
from awns_opt.formats.table.cells.grid import Cell
from awns_opt.formats.table.cells.shapes import rows_below_zero
from awns_opt.formats.table.columns.column import Columns
from awns_opt.formats.table.columns.kinds import ItemKind
from awns_opt.formats.table.content.amounts import Values
from awns_opt.formats.table.layout.parts import TableParts
from awns_opt.formats.table.totals.item_rows import ItemRows


class RowUse(StrEnum):
    """What a row was read as. `UNVALUED` has a name but no amount, like a heading or a new item."""

    HEADER = "header"
    ITEM = "item"
    DEBT = "debt"
    CASH = "cash"
    SEPARATE = "separate"
    SHARES = "shares"
    CAN_PAY = "can pay"
    SUM = "sum"
    BELOW_TOTAL = "below total"
    UNVALUED = "unvalued"


class ValueCell(NamedTuple):
    item: str
    cell: Cell


class Person(NamedTuple):
    """Somebody with a column of values, and a cell in it for each row that has a name."""

    name: str
    values: list[ValueCell]


@dataclass
class Outline:
    """As much as was found out before the table was read or refused.

    `uses` is by the number of a row in the file, and `roles`, which are those of `--column`, by that of a
    column. In a table that is `transposed` it is the other way round. `header` has the headings.
    In the long format, the role `people` is that of the column which names them. `amounts` has each value
    as it was read, by the position of its cell. It `has_shares` in a row, or beside the names.
    `rows_by_name` has each item under the name that the reader gave it, such as `Chair (2)`.
    """

    transposed: bool = False
    header: list[Cell] = field(default_factory=list)
    uses: dict[int, RowUse] = field(default_factory=dict)
    roles: dict[int, str] = field(default_factory=dict)
    people: list[Person] = field(default_factory=list)
    amounts: dict[tuple[int, int], Exact] = field(default_factory=dict)
    has_shares: bool = False
    rows_by_name: dict[str, int] = field(default_factory=dict)

    def row_of(self, cell: Cell) -> int:
        return cell.column if self.transposed else cell.row

    def column_of(self, cell: Cell) -> int:
        return cell.row if self.transposed else cell.column

    def turned(self, row: int, column: int) -> tuple[int, int]:
        """A place in the file as a place in the table, or the other way round."""
        return (column, row) if self.transposed else (row, column)

    def note_parts(self, table: TableParts, *, transposed: bool) -> None:
        self.transposed, self.header = transposed, table.header
        self._note(table.header, RowUse.HEADER)
        self._note(table.sections, RowUse.HEADER)
        self._note(table.body.columns[0], RowUse.ITEM)
        self._note(table.entitlements.row or (), RowUse.SHARES)
        self._note(table.can_pay or (), RowUse.CAN_PAY)
        self._note(table.total or (), RowUse.SUM)

    def note_columns(self, columns: Columns, owner: str) -> None:
        """`owner` is the person whose table it is, if values were given apart."""
        self.roles |= {self.column_of(column.heading): role for role, column in columns.besides_values}
        is_agreed = columns.are_agreed and not owner
        for column in columns.distinct_agents:
            self.roles[self.column_of(column.heading)] = "value" if is_agreed else "agent"
            if not is_agreed:
                named = zip(columns.labels.names(), column.cells, strict=True)
                values = [ValueCell(item, cell) for item, cell in named if item]
                self.people.append(Person(owner or column.heading.name, values))
        self._note_kinds(columns)

    def note_items(self, body: Columns, items: ItemRows) -> None:
        rows = zip(body.labels, body.kinds, *(each.cells for each in body.distinct_agents), strict=True)
        for label, kind, *cells in rows:
            if any(cell.text for cell in cells):
                self._note([label], RowUse.SUM)
            elif kind is ItemKind.GOOD:
                self._note([label], RowUse.UNVALUED)
        self._note(items.below_total, RowUse.BELOW_TOTAL)
        self._note(items.columns.labels, RowUse.ITEM)
        self._note_kinds(items.columns)

    def note_names(self, items: Columns, names: Sequence[str]) -> None:
        self.rows_by_name = dict(zip(names, map(self.row_of, items.labels), strict=True))

    def note_values(self, items: Columns, agents: Sequence[str], values: Values) -> None:
        """`values` has an entry for each of the `items`, also for those that are cash."""
        debts = [row for row in sorted(rows_below_zero(values)) if all(own[row] <= 0 for own in values)]
        self._note(items.labels.at(debts), RowUse.DEBT)
        for column, own in zip(items.agents, values, strict=True):
            filled = (each for each in zip(column.cells, own, strict=True) if each[0].text)
            self.amounts |= {cell.position: amount for cell, amount in filled}
        self._note_kinds(items)
        # Without a share that stood beside the name.
        count = len(items.distinct_agents)
        for place, name in zip(range(-count, 0), agents, strict=False):
            if self.people and name:
                self.people[place] = self.people[place]._replace(name=name)

    def _note_kinds(self, columns: Columns) -> None:
        for row in columns.debt_and_cash_rows:
            is_debt = columns.kinds[row] is ItemKind.DEBT
            self._note([columns.labels[row]], RowUse.DEBT if is_debt else RowUse.CASH)
        self._note(columns.labels.at([*columns.separate_rows]), RowUse.SEPARATE)

    def _note(self, cells: Iterable[Cell], use: RowUse) -> None:
        self.uses.update(dict.fromkeys(map(self.row_of, cells), use))


_OUTLINES: ContextVar[dict[str, Outline] | None] = ContextVar("outlines", default=None)


@contextmanager
def recorded_outlines() -> Iterator[dict[str, Outline]]:
    """Gets the outline of each table that is read within the block, by its title."""
    outlines: dict[str, Outline] = {}
    token = _OUTLINES.set(outlines)
    try:
        yield outlines
    finally:
        _OUTLINES.reset(token)


def outline_for(title: str) -> Outline | None:
    """A new one to fill in, or None if nobody is recording."""
    outlines = _OUTLINES.get()
    return None if outlines is None else outlines.setdefault(title, Outline())
