"""A column of a table, and the columns that are read."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from awns_opt.core.errors import InputError, quote
from awns_opt.core.inputs.labels import some
from awns_opt.core.numbers import Exact
from awns_opt.formats.open_points import OpenPointError, refusal
from awns_opt.formats.table.cells.grid import Cell, CellList
from awns_opt.formats.table.cells.shapes import ShapeIndex, rows_of
from awns_opt.formats.table.cells.spelling import NumberReader, has_numbers, is_number, spelling_of
from awns_opt.formats.table.choices import (
    skip_columns,
    skip_items,
)
from awns_opt.formats.table.columns.kinds import ItemKind
from awns_opt.formats.table.columns.marks import (
    Mark,
    mark_in,
    owner_of_separate,
    says_shared,
    type_says,
    type_words,
)
from awns_opt.formats.table.vocabulary import BLANK, NO, YES, Role, role_of

_WORD_FOR = {"assigned": "assigned to"} | dict.fromkeys(["agent", "value", "debt", "secured", *Mark], "")


@dataclass(frozen=True, eq=False)
class Column:
    """One column of a table.

    Attributes
    ----------
    heading, unit
        Its heading, and the unit that stands below that, if any.
    cells
        Its cells in the body.
    total, entitlement, can_pay, skipped
        Its cells in the rows of the totals, the entitlements and `can_pay`, and in those that the user skips.
    given_role
        The role that the user gave it with `--column`.
    """

    heading: Cell
    unit: str
    cells: CellList
    total: Cell | None
    entitlement: Cell | None
    can_pay: Cell | None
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
        """Whether any of its cells is a number."""
        # The first cell usually tells, which spares a search.
        if has_numbers(self.cells[:1], 1):
            return True
        candidates = self.cells.at(self.cells.shapes.where(is_number))
        return has_numbers(candidates, 1)

    @cached_property
    def mark(self) -> Mark | None:
        """The mark that it holds, by the user's word or by its heading."""
        if self.given_role:
            return Mark(self.given_role) if self.given_role in list(Mark) else None
        if self.role is Role.QUANTITY:
            counts = self.cells.shapes.where(is_number)
            return Mark.QUANTITY if any(self.cells.texts[row] != "1" for row in counts) else None
        return mark_in(self.heading, self.cells, is_numeric=self.is_numeric)

    @property
    def is_blank(self) -> bool:
        return not any(self.cells.texts)

    def describe(self, cell: Cell) -> str:
        """One of its cells as a message names it: `row 4, column 2 ('Zoë')`."""
        return f"{cell.place} ({quote(self.heading.name)})"

    def number_in(self, cell: Cell, reader: NumberReader, what: str, *, signed: bool) -> Exact:
        """The number in one of its cells. A refusal calls it `what`, such as `price`."""
        try:
            return reader.read(cell, "", signed=signed)
        except InputError:
            pass
        # Describing a place is slow, so it waits until there is a refusal.
        try:
            return reader.read(cell, f"{self.describe(cell)}: the {what}", signed=signed)
        except OpenPointError:
            raise
        except InputError as error:
            finding = str(error)
            if what == "value" and (others := self._words_after(cell)) and "; " not in finding:
                finding += f", and nor {'are' if others[1:] else 'is'} {some(others)} further on"
            raise self.refusal_of(cell, finding, is_needed=what == "value") from None

    def _words_after(self, cell: Cell) -> list[str]:
        """Unless the cell is refused for the size of its number, the later texts that are no numbers."""
        later = (each.text for each in self.cells.non_plain.values() if each.position > cell.position)
        if spelling_of(cell.text):
            return []
        return [text for text in later if not (spelling_of(text) or BLANK.fullmatch(text))]

    def refusal_of(self, cell: Cell, finding: str, *, is_needed: bool = False) -> OpenPointError:
        """For a cell that cannot be read. A column that `is_needed` cannot be left out."""
        return refusal(
            finding,
            f"What does {quote(cell.text)} mean?",
            skip_items([cell], "leave this item out"),
            None if is_needed else skip_columns(self.heading),
            remedy=""
            if "; " in finding
            else "correct the cell" + ", in digits such as 1500.50 or 0" * is_needed,
        )


@dataclass(frozen=True)
class Columns:
    """The columns that are read, by what they hold, and what they say of each row.

    Attributes
    ----------
    names, price, cost, sellable, assigned
        The column with that role, if there is one.
    agents
        The values of each agent. A column of values that both agree on is there twice.
    debts
        Those that say what is owed on each item.
    kind_columns
        Those that mark rows as debts or cash.
    marks, notes
        Those that hold the marks of `restate`, and those of notes.
    deductions
        The positions of the labels such as `Less mortgage`.
    kinds
        For each row, whether it is a good, a debt or cash.
    descriptions
        For each row, its words in columns such as `Type` and `Category`.
    currency
        That which a column of currency codes gives all amounts, or an empty text.
    numbering
        The headings that the numbers in `--agents` count, which include some that are no people.
    """

    names: Column | None
    agents: list[Column]
    price: Column | None
    cost: Column | None
    sellable: Column | None
    assigned: Column | None
    debts: list[Column]
    kind_columns: list[Column]
    marks: dict[Mark, Column]
    notes: list[Column]
    deductions: frozenset[tuple[int, int]]
    kinds: list[ItemKind]
    descriptions: list[str]
    currency: str
    numbering: list[Cell]

    @property
    def are_agreed(self) -> bool:
        """Whether one column of values stands for both agents."""
        return self.agents[0] is self.agents[1]

    @property
    def distinct_agents(self) -> list[Column]:
        """The columns of values, each once."""
        return [*dict.fromkeys(self.agents)]

    @property
    def numeric(self) -> list[Column]:
        """All that hold amounts, each once."""
        present = filter(None, (*self.agents, self.price, self.cost, *self.debts))
        return [*dict.fromkeys(present)]

    @property
    def besides_values(self) -> list[tuple[str, Column]]:
        """Each role with its column, but for the agents, who may be chosen later."""
        roles = [
            ("item", self.names),
            ("price", self.price),
            ("cost", self.cost),
            *((column.given_role or "debt", column) for column in self.debts),
            ("sellable", self.sellable),
            *(("type", column) for column in self.kind_columns),
            ("assigned", self.assigned),
            *((mark.value, column) for mark, column in self.marks.items() if not column.is_blank),
        ]
        return [(role, column) for role, column in roles if column]

    @property
    def debt_and_cash_rows(self) -> set[int]:
        return {*rows_of(self.kinds, ItemKind.DEBT), *rows_of(self.kinds, ItemKind.CASH)}

    @cached_property
    def deduction_rows(self) -> set[int]:
        debts = rows_of(self.kinds, ItemKind.DEBT) if self.deductions else ()
        return {row for row in debts if self.labels[row].position in self.deductions}

    @cached_property
    def separate_rows(self) -> dict[int, Cell]:
        """The rows of separate property, each with its owner's name in a cell, which may be blank."""
        rows = {}
        for row in ShapeIndex(self.descriptions).where(lambda text: type_says(text, Mark.SEPARATE)):
            owner = max(owner_of_separate(word) or "" for word in type_words(self.descriptions[row]))
            rows[row] = self.labels[row]._replace(text=owner)
        column = self.marks.get(Mark.SEPARATE)
        for row, cell in enumerate(column.cells if column else ()):
            answer, stated = cell.text.casefold(), owner_of_separate(cell.text)
            if stated is not None:
                rows[row] = cell._replace(text=stated)
            elif (
                column
                and column.mark
                and not (BLANK.fullmatch(answer) or answer in NO or says_shared(answer))
            ):
                # Under such a heading, a yes or a name is enough.
                rows[row] = cell._replace(text="") if answer in (*YES, "s") else cell
        return dict(sorted(rows.items()))

    @property
    def labels(self) -> CellList:
        """What names each row, or else a blank in its place."""
        return self.names.cells if self.names else self.agents[0].cells.blanked()

    def role_of(self, column: Column) -> str:
        """That of the names or of a column of amounts, as `--column` has it."""
        if column in self.agents:
            return "value" if self.are_agreed else "agent"
        return {self.names: "item", self.price: "price", self.cost: "cost"}.get(column, "debt")

    def only(self, rows: Sequence[int], total: int | None = None) -> "Columns":
        """The same columns with only the rows at these indices, and the row at `total` for their totals."""
        narrowed = {
            column: replace(
                column,
                cells=column.cells.at(rows),
                total=column.total if total is None else column.cells[total],
            )
            for column in filter(
                None,
                (self.names, self.sellable, self.assigned, *self.numeric, *self.marks.values(), *self.notes),
            )
        }
        return replace(
            self,
            names=self.names and narrowed[self.names],
            agents=[narrowed[column] for column in self.agents],
            price=self.price and narrowed[self.price],
            cost=self.cost and narrowed[self.cost],
            sellable=self.sellable and narrowed[self.sellable],
            assigned=self.assigned and narrowed[self.assigned],
            debts=[narrowed[column] for column in self.debts],
            marks={mark: narrowed[column] for mark, column in self.marks.items()},
            notes=[narrowed[column] for column in self.notes],
            kinds=[self.kinds[row] for row in rows],
            descriptions=[self.descriptions[row] for row in rows],
        )
