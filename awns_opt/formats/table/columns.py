"""Deciding what each column of a table holds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.formats.table.grid import Cell
from awns_opt.formats.table.layout import Table
from awns_opt.formats.table.marks import Kind, describes_kind, is_owner_column, kinds_in
from awns_opt.formats.table.spelling import has_numbers, is_number
from awns_opt.formats.table.words import AGREED_VALUE, Role, role_of

_TERMS = (Role.PRICE, Role.COST, Role.SALEABLE)
_NO_SALE = re.compile(
    r"not for sale|(not|n't|never) (be )?s(ell|old)|unsellable|^(nfs|never)$", re.IGNORECASE
)


@dataclass(frozen=True, eq=False)
class Column:
    heading: Cell
    unit: str
    cells: tuple[Cell, ...]
    total: Cell | None
    share: Cell | None

    @property
    def role(self) -> Role | None:
        return role_of(self.heading.text)

    @property
    def is_numeric(self) -> bool:
        return has_numbers(self.cells, 1)

    @property
    def is_blank(self) -> bool:
        return not any(cell.text for cell in self.cells)

    def describe(self, cell: Cell) -> str:
        return f"{cell.place} ({quote(self.heading.name)})"


@dataclass(frozen=True)
class Columns:
    names: Column | None
    agents: list[Column]
    price: Column | None
    cost: Column | None
    saleable: Column | None
    owners: Column | None
    kinds: list[Kind]
    descriptions: list[str]

    @property
    def are_agreed(self) -> bool:
        """Whether one column of values stands for both agents."""
        return self.agents[0] is self.agents[1]

    def with_total(self, row: int) -> "Columns":
        """The same columns, with that row taken for their totals."""

        def split(column: Column) -> Column:
            return replace(
                column, cells=column.cells[:row] + column.cells[row + 1 :], total=column.cells[row]
            )

        parts = (self.names, self.price, self.cost, self.saleable, self.owners)
        names, price, cost, saleable, owners = (each and split(each) for each in parts)
        agents = [split(self.agents[0])] * 2 if self.are_agreed else [*map(split, self.agents)]
        return Columns(
            names,
            agents,
            price,
            cost,
            saleable,
            owners,
            self.kinds[:row] + self.kinds[row + 1 :],
            self.descriptions[:row] + self.descriptions[row + 1 :],
        )


def assign_columns(table: Table) -> Columns:
    blank: Sequence[Cell | None] = [None] * len(table.header)
    parts = (
        table.header,
        table.units,
        zip(*table.body, strict=True),
        table.total or blank,
        table.shares or blank,
    )
    columns = [Column(*each) for each in zip(*parts, strict=True)]
    marking = _marking_columns(columns)
    described = [column.cells for column in columns if describes_kind(column.heading)]
    descriptions = ["; ".join(cells[row].text for cells in described) for row in range(len(table.body))]
    owners = [column for column in columns if is_owner_column(column.heading) and column is not columns[0]]
    if len(owners) > 1:
        raise InputError(f"{owners[1].heading.place}: two columns say whom an item goes to; keep one")
    columns = [column for column in columns if column not in marking and column not in owners]
    names = _name_column(columns)
    others = [column for column in columns if column is not names and not _is_row_number(column, columns)]
    for column in [*others, *marking]:
        _check_unread(column)
    price, cost, saleable = (_only(others, role) for role in _TERMS)
    unknown = [column for column in others if column.role in (None, Role.AGENT_NAME) and column.heading.text]
    agents = _agent_columns(unknown, price)
    if len(agents) < 2:
        found = quote([cell.name for cell in table.header])
        raise InputError(
            f"row {table.header[0].row}: expected a column for each of two agents, or one headed Value, "
            f"but found {found}"
        )
    chosen = set(agents)
    for column in unknown:
        if column not in chosen:
            warn(f"the column {quote(column.heading.name)} holds no numbers and was not read")
    _require_distinct([*dict.fromkeys(agents)])
    kinds = [Kind.DEBT if owed else Kind.GOOD for owed in table.under_debts]
    for marks in marking.values():
        kinds = [old if new is Kind.GOOD else new for old, new in zip(kinds, marks, strict=True)]
    return Columns(names, agents, price, cost, saleable, next(iter(owners), None), kinds, descriptions)


def _marking_columns(columns: list[Column]) -> dict[Column, list[Kind]]:
    """Those that say which rows are debts or cash. Without another column of text, it names the items."""
    worded = [column for column in columns if not column.is_numeric and not column.is_blank]
    found = {column: kinds for column in worded if (kinds := kinds_in(column.heading, column.cells))}
    return found if len(found) < len(worded) else {}


def _agent_columns(unknown: list[Column], price: Column | None) -> list[Column]:
    agents = [column for column in unknown if column.is_numeric]
    if len(agents) >= 2:
        return agents
    agreed = [
        column for column in agents or filter(None, [price]) if AGREED_VALUE.fullmatch(column.heading.text)
    ]
    if agreed:
        warn(
            f"{quote(agreed[0].heading.name)} is the only column of values, so "
            "two agents agree on each of them"
        )
        return agreed * 2
    # An agent whose cells are all blank or mistyped gets a message about those cells.
    agents = [column for column in unknown if column.is_numeric or column.is_blank]
    return agents if len(agents) == 2 else unknown[:2]


def _name_column(columns: list[Column]) -> Column | None:
    def mostly_text(column: Column) -> bool:
        filled = [cell.text for cell in column.cells if cell.text]
        return 2 * sum(map(is_number, filled)) < len(filled)

    named = [
        column for column in columns if column.role is Role.ITEM or column.heading.text.casefold() == "name"
    ]
    leading = [column for column in columns[:2] if column.role not in (Role.PRICE, Role.COST)]
    if len(leading) == 2 and leading[0].is_numeric and not _is_row_number(leading[0], columns):
        leading.pop()
    found = next(iter(named or filter(mostly_text, leading)), None)
    if found is None or found.role is Role.NOTES or not mostly_text(found):
        # Lot numbers and categories name items less well than a full column of descriptions.
        described = (column for column in columns if column.heading.text.casefold() == "description")
        return next((column for column in described if all(cell.text for cell in column.cells)), found)
    return found


def _is_row_number(column: Column, columns: list[Column]) -> bool:
    return column.role is Role.INDEX or (
        column is columns[0] and not column.heading.text and len(columns) > 2
    )


def _check_unread(column: Column) -> None:
    """Numbers that are not read must not be ones that change the answer."""
    if column.role in _TERMS:
        return
    if kept := next((cell for cell in column.cells if _NO_SALE.search(cell.text)), None):
        warn(f"{kept.place}: the note {quote(kept.text)} has no effect; write never as the price instead")
    numbers = [cell for cell in column.cells if is_number(cell.text)]
    if not numbers:
        return
    if not column.heading.text:
        raise InputError(
            f"{numbers[0].place}: the number {quote(numbers[0].text)} has no heading; "
            "name the column, or check the row for a stray comma"
        )
    if column.role is Role.QUANTITY and (several := [cell for cell in numbers if cell.text != "1"]):
        raise InputError(
            f"{column.describe(several[0])}: quantities are not read; give each copy its own row"
        )
    if column.role in (Role.TOTAL, Role.BUDGET, Role.NOTES):
        warn(f"{column.describe(numbers[0])}: the numbers in this column were not read")


def _only(columns: list[Column], role: Role) -> Column | None:
    found = [column for column in columns if column.role is role]
    if len(found) > 1:
        first, second = (quote(column.heading.name) for column in found[:2])
        raise InputError(f"{found[1].heading.place}: {first} and {second} are both the {role.name.lower()}")
    return found[0] if found else None


def _require_distinct(agents: list[Column]) -> None:
    seen = set()
    for column in agents:
        if column.heading.name in seen:
            raise InputError(
                f"{column.heading.place}: the agent name {quote(column.heading.name)} is repeated"
            )
        seen.add(column.heading.name)
