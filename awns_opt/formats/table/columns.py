"""Deciding what each column of a table holds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.formats.table.grid import Cell
from awns_opt.formats.table.layout import Table
from awns_opt.formats.table.spelling import has_numbers, is_number
from awns_opt.formats.table.words import Role, role_of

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

    def with_total(self, row: int) -> "Columns":
        """The same columns, with that row taken for their totals."""

        def split(column: Column) -> Column:
            return replace(
                column, cells=column.cells[:row] + column.cells[row + 1 :], total=column.cells[row]
            )

        names, *terms = (each and split(each) for each in (self.names, self.price, self.cost, self.saleable))
        return Columns(names, [split(column) for column in self.agents], *terms)


def assign_columns(table: Table) -> Columns:
    totals: Sequence[Cell | None] = [None] * len(table.header) if table.total is None else table.total
    columns = [
        Column(*parts)
        for parts in zip(table.header, table.units, zip(*table.body, strict=True), totals, strict=True)
    ]
    names = _name_column(columns)
    others = [column for column in columns if column is not names and not _is_row_number(column, columns)]
    for column in others:
        _check_unread(column)
    unknown = [column for column in others if column.role in (None, Role.AGENT_NAME) and column.heading.text]
    agents = [column for column in unknown if column.is_numeric]
    if len(agents) < 2:
        # An agent whose cells are all blank or mistyped gets a message about those cells.
        agents = [column for column in unknown if column.is_numeric or column.is_blank]
        agents = agents if len(agents) == 2 else unknown[:2]
    if len(agents) < 2:
        found = quote([column.heading.name for column in columns])
        raise InputError(
            f"row {table.header[0].row}: expected a column for each of two agents, but found {found}"
        )
    chosen = set(agents)
    for column in unknown:
        if column not in chosen:
            warn(f"the column {quote(column.heading.name)} holds no numbers and was not read")
    _require_distinct(agents)
    return Columns(names, agents, *(_only(others, role) for role in _TERMS))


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
