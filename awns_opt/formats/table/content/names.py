"""The names of a table's items and agents."""

from collections.abc import Sequence

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.core.inputs.arguments import numbered
from awns_opt.core.numbers import Exact
from awns_opt.formats.table.cells.grid import Cell, CellList
from awns_opt.formats.table.columns.column import Columns
from awns_opt.formats.table.columns.kinds import may_be_a_name
from awns_opt.formats.table.hints import Selection
from awns_opt.formats.table.layout.entitlements import names_and_entitlements
from awns_opt.formats.table.omissions import heading_text
from awns_opt.formats.table.vocabulary import MAY_BE_A_SUM, SAYS_SUBTOTAL, SAYS_SUM, Role, role_of

_ADVICE = "--skip NAME leaves the row out, and --keep NAME reads it as an item"


def item_names(cells: CellList, keep: Selection, *, among_debts: bool) -> tuple[str, ...]:
    """A name of its own for each item. `among_debts` says that the table has a section of debts."""
    for cell in cells.at(cells.shapes.where(_may_be_no_item)):
        if not cell.name:
            raise InputError(f"{cell.place}: the item has no name; name it, or --skip 'row {cell.row}'")
        if not keep.has_row([cell]):
            _check(cell, among_debts=among_debts)
    return tuple(_distinct_names(cells))


def _distinct_names(cells: CellList) -> list[str]:
    """The names, with a second `chair` as `chair (2)`."""
    names = cells.names()
    taken = set(names)
    if len(taken) == len(names):
        return names
    last_number: dict[str, int] = {}
    for row, name in enumerate(names):
        if name not in last_number:
            last_number[name] = 1
            continue
        is_first_repeat = last_number[name] == 1
        while names[row] in taken:
            last_number[name] += 1
            names[row] = f"{name} ({last_number[name]})"
        taken.add(names[row])
        if is_first_repeat:
            warn(f"{cells[row].place}: {quote(name)} is repeated; it is kept apart as {quote(names[row])}")
    return names


def _may_be_no_item(text: str) -> bool:
    if not text or role_of(text) in (Role.TOTAL, Role.BUDGET):
        return True
    return bool(MAY_BE_A_SUM.search(text) or SAYS_SUBTOTAL.search(text))


def _check(cell: Cell, *, among_debts: bool) -> None:
    """Refuse or warn of a name such as `Total` or `Budget`, on a row that is not the sum of any beside it."""
    if role_of(cell.text) is Role.TOTAL or SAYS_SUBTOTAL.search(cell.text):
        raise InputError(
            f"{cell.place}: a total must be the last row, or the sum of the rows beside it, and "
            f"{quote(cell.name)} is neither; {_ADVICE}"
        )
    if among_debts and MAY_BE_A_SUM.search(cell.text):
        raise InputError(f"{cell.place}: {quote(cell.name)} may be a sum, which would count twice; {_ADVICE}")
    if SAYS_SUM.search(cell.text) and not cell.name.startswith("="):
        warn(f"{cell.place}: {quote(cell.name)} is not the sum of the others, so it was read as an item")
    if role_of(cell.text) is Role.BUDGET:
        raise InputError(
            f"{cell.place}: give the budget with --budget, and leave this row out with --skip; "
            f"if {quote(cell.name)} is an item, --keep reads it as one"
        )


def agent_names(
    columns: Columns, assigned: Sequence[Cell | None]
) -> tuple[tuple[str, ...], tuple[Exact, ...] | None]:
    """The agents' names, and their entitlements if the table states them."""
    if columns.are_agreed:
        if entitlement := columns.agents[0].entitlement:
            raise InputError(
                f"row {entitlement.row}: one column of values has no place for two shares; use --entitlements"
            )
        return _names_in_assignments(assigned), None
    headings = [column.heading for column in columns.agents]
    headings = [cell if cell.text else cell._replace(text=heading_text(cell)) for cell in headings]
    return names_and_entitlements(headings, [column.entitlement for column in columns.agents])


def _names_in_assignments(assigned: Sequence[Cell | None]) -> tuple[str, ...]:
    """Two names for a table with one column of values, where only the assignments can name the agents."""
    named = {cell.name.casefold(): cell.name for cell in assigned if cell and may_be_a_name(cell.name)}
    if all(name in ("agent 1", "agent 2") for name in named):
        return numbered("Agent", 2)
    spare = [name for name in numbered("Agent", 2) if name.casefold() not in named]
    first, second, *_ = *named.values(), *spare[-1:]
    warn(f"the agents are named in the order of the assignments: first {quote(first)}, then {quote(second)}")
    return first, second
