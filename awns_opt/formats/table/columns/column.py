"""A column of a table, and the columns that are read."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from awns_opt.core.errors import InputError, quote
from awns_opt.core.numbers import Exact
from awns_opt.formats.table.cells.grid import Cell, CellList
from awns_opt.formats.table.cells.shapes import rows_of
from awns_opt.formats.table.cells.spelling import NumberReader, has_numbers, is_number
from awns_opt.formats.table.columns.kinds import ItemKind
from awns_opt.formats.table.vocabulary import Role, role_of

_WORD_FOR = {"assigned": "assigned to", "agent": "", "value": "", "debt": ""}


@dataclass(frozen=True, eq=False)
class Column:
    """`given_role` is the role that the user gave it. `skipped` has its cells in the rows left out."""

    heading: Cell
    unit: str
    cells: CellList
    total: Cell | None
    entitlement: Cell | None
    skipped: CellList
    given_role: str | None

    @property
    def label(self) -> Cell:
        """The heading, or the usual word for the role that was given."""
        if self.given_role is None:
            return self.heading
        return self.heading._replace(text=_WORD_FOR.get(self.given_role, self.given_role))

    @cached_property
    def role(self) -> Role | None:
        return role_of(self.label.text)

    @cached_property
    def is_numeric(self) -> bool:
        return has_numbers(self.cells[:1], 1) or has_numbers(
            self.cells.at(self.cells.shapes.where(is_number)), 1
        )

    @property
    def is_blank(self) -> bool:
        return not any(self.cells.texts)

    def describe(self, cell: Cell) -> str:
        return f"{cell.place} ({quote(self.heading.name)})"

    def number_in(self, cell: Cell, reader: NumberReader, what: str, *, signed: bool) -> Exact:
        try:
            return reader.read(cell, "", signed=signed)
        except InputError:
            # Only now is the place worth describing.
            return reader.read(cell, f"{self.describe(cell)}: the {what}", signed=signed)


@dataclass(frozen=True)
class Columns:
    """`numbering` has every heading that `--agents` counts, which includes some that are no people."""

    names: Column | None
    agents: list[Column]
    price: Column | None
    cost: Column | None
    sellable: Column | None
    assigned: Column | None
    debts: list[Column]
    kind_columns: list[Column]
    kinds: list[ItemKind]
    descriptions: list[str]
    numbering: list[Cell]

    @property
    def are_agreed(self) -> bool:
        """Whether one column of values stands for both agents."""
        return self.agents[0] is self.agents[1]

    @property
    def numeric(self) -> list[Column]:
        return [*dict.fromkeys(filter(None, (*self.agents, self.price, self.cost, *self.debts)))]

    @property
    def debt_and_cash_rows(self) -> set[int]:
        return {*rows_of(self.kinds, ItemKind.DEBT), *rows_of(self.kinds, ItemKind.CASH)}

    @property
    def labels(self) -> CellList:
        """What names each row, or else a blank in its place."""
        return self.names.cells if self.names else self.agents[0].cells.blanked()

    def only(self, rows: Sequence[int], total: int | None = None) -> "Columns":
        """The same columns with these rows, and with that row for their totals."""
        narrowed = {
            column: replace(
                column,
                cells=column.cells.at(rows),
                total=column.total if total is None else column.cells[total],
            )
            for column in filter(None, (self.names, self.sellable, self.assigned, *self.numeric))
        }
        single = (self.names, self.price, self.cost, self.sellable, self.assigned)
        names, price, cost, sellable, assigned = (column and narrowed[column] for column in single)
        return replace(
            self,
            names=names,
            agents=[narrowed[column] for column in self.agents],
            price=price,
            cost=cost,
            sellable=sellable,
            assigned=assigned,
            debts=[narrowed[column] for column in self.debts],
            kinds=[self.kinds[row] for row in rows],
            descriptions=[self.descriptions[row] for row in rows],
        )
