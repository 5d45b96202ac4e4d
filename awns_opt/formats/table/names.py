"""The names of a table's items."""

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.formats.table.grid import Cell, Cells
from awns_opt.formats.table.hints import Choice
from awns_opt.formats.table.words import MAY_BE_A_SUM, SAYS_SUBTOTAL, SAYS_SUM, Role, role_of

_WAY_OUT = "--skip NAME leaves the row out, and --keep NAME reads it as an item"


def item_names(cells: Cells, keep: Choice, *, among_debts: bool) -> tuple[str, ...]:
    for cell in cells.at(cells.sieve.where(_may_be_no_item)):
        if not cell.name:
            raise InputError(f"{cell.place}: the item has no name; name it, or --skip 'row {cell.row}'")
        if not keep.has_line([cell]):
            _check(cell, among_debts=among_debts)
    names = cells.names()
    taken, copies = set(names), dict[str, int]()
    for row, name in enumerate(names if len(taken) < len(names) else ()):
        if name in copies:
            first_repeat = copies[name] == 1
            while names[row] in taken:
                copies[name] += 1
                names[row] = f"{name} ({copies[name]})"
            taken.add(names[row])
            if first_repeat:
                warn(
                    f"{cells[row].place}: {quote(name)} is repeated; it is kept apart as {quote(names[row])}"
                )
        copies.setdefault(name, 1)
    return tuple(names)


def _may_be_no_item(text: str) -> bool:
    named = not text or role_of(text) in (Role.TOTAL, Role.BUDGET)
    return bool(named or MAY_BE_A_SUM.search(text) or SAYS_SUBTOTAL.search(text))


def _check(cell: Cell, *, among_debts: bool) -> None:
    """For a row that is not the sum of any beside it."""
    if role_of(cell.text) is Role.TOTAL or SAYS_SUBTOTAL.search(cell.text):
        raise InputError(
            f"{cell.place}: a total must be the last row, or the sum of the rows beside it, and "
            f"{quote(cell.name)} is neither; {_WAY_OUT}"
        )
    if among_debts and MAY_BE_A_SUM.search(cell.text):
        raise InputError(
            f"{cell.place}: {quote(cell.name)} may be a sum, which would count twice; {_WAY_OUT}"
        )
    if SAYS_SUM.search(cell.text) and not cell.name.startswith("="):
        warn(f"{cell.place}: {quote(cell.name)} is not the sum of the others, so it was read as an item")
    if role_of(cell.text) is Role.BUDGET:
        raise InputError(
            f"{cell.place}: give the budget with --budget, and leave this row out with --skip; "
            f"if {quote(cell.name)} is an item, --keep reads it as one"
        )
