"""Deciding what each column of a table holds."""

from collections.abc import Iterable, Sequence
from itertools import repeat

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.formats.table.cells.grid import Cell, Grid
from awns_opt.formats.table.cells.spelling import is_number
from awns_opt.formats.table.columns.column import Column, Columns
from awns_opt.formats.table.columns.kinds import ItemKind, describes_kind, is_assignment_heading, kinds_in
from awns_opt.formats.table.columns.marks import Mark, deduction_rows, says_separate
from awns_opt.formats.table.columns.unread import account_for, check_notes, how_to_read
from awns_opt.formats.table.hints import Hints, Selection
from awns_opt.formats.table.layout.parts import TableParts
from awns_opt.formats.table.omissions import Omissions
from awns_opt.formats.table.vocabulary import AGREED_VALUE, APPRAISAL, Role, names_a_thing

_SALE_ROLES = (Role.PRICE, Role.COST, Role.SELLABLE)


def find_columns(table: TableParts, hints: Hints, omissions: Omissions) -> Columns:
    """Give each column its role. Those that get none are recorded in `omissions`."""
    every = _columns(table, hints)

    # The columns of words come first, so that none of them is taken for the names.
    kind_columns = _kind_columns(every)
    assigning = [column for column in every if is_assignment_heading(column.label)]
    assigned = _only(assigning, "assigned", "say whom an item goes to")
    marks = _mark_columns(every)
    rest = [each for each in every if each not in kind_columns and each not in (assigned, *marks.values())]
    names = _name_column(rest)
    if Mark.SEPARATE not in marks and (column := _saying_separate(rest, names)):
        marks[Mark.SEPARATE] = column
        rest.remove(column)
    row_numbers = [column for column in rest if column is not names and _is_row_number(column, rest)]
    others = [column for column in rest if column is not names and column not in row_numbers]

    price = _with_role(others, Role.PRICE, "price")
    cost = _with_role(others, Role.COST, "cost")
    sellable = _with_role(others, Role.SELLABLE, "sellable")
    debts = [column for column in others if column.given_role in ("debt", "secured")]
    for column in [*others, *kind_columns]:
        if column.role not in _SALE_ROLES:
            check_notes(column)

    candidates = [column for column in others if _may_hold_values(column)]
    agents = _agent_columns(candidates, price, table, omissions)
    if price is None and agents[0] is not agents[1]:
        price = _appraisal([column for column in candidates if column not in agents])
    if names:
        _refuse_second_list(names, [column for column in others if not column.given_role])
    _require_distinct([*dict.fromkeys(agents)], omissions)
    _refuse_second_header(agents)

    read = {names, *agents, price, cost, sellable, assigned, *debts, *kind_columns, *marks.values()}
    for column in every:
        if column not in read:
            account_for(
                column,
                omissions,
                is_index=column in row_numbers,
                may_hold_values=column in candidates,
                is_repeated=sum(each.heading.text == column.heading.text for each in every) > 1,
            )
    kinds = _kinds(table.under_debts, kind_columns.values())
    deductions = _deductions(names, agents, price, hints.keep)
    for row in deductions:
        kinds[row] = ItemKind.DEBT
    return Columns(
        names=names,
        agents=agents,
        price=price,
        cost=cost,
        sellable=sellable,
        assigned=assigned,
        debts=debts,
        kind_columns=[*kind_columns],
        marks=marks,
        notes=[column for column in others if column.role is Role.NOTES],
        deductions=frozenset(label.position for label in deductions.values()),
        kinds=kinds,
        descriptions=_descriptions(every),
        numbering=[column.heading for column in candidates if column.is_numeric or column in agents],
    )


def _columns(table: TableParts, hints: Hints) -> list[Column]:
    parts = zip(
        table.header,
        table.units,
        table.body.columns,
        table.total or repeat(None),
        table.entitlements or repeat(None),
        table.can_pay or repeat(None),
        table.skipped.columns,
        strict=False,
    )
    columns = [
        Column(heading, unit, cells, total, entitlement, can_pay, skipped, hints.role_of(heading, cells))
        for heading, unit, cells, total, entitlement, can_pay, skipped in parts
    ]
    for selection in hints.columns.values():
        selection.require_found(f"; the headings are {quote([cell.name for cell in table.header])}")
    return columns


def _mark_columns(columns: list[Column]) -> dict[Mark, Column]:
    found = {
        mark: _only([column for column in columns if column.mark is mark], mark, f"both say {mark}")
        for mark in Mark
    }
    return {mark: column for mark, column in found.items() if column}


def _saying_separate(columns: list[Column], names: Column | None) -> Column | None:
    """A column of any heading with cells such as `Separate (Nils)`. A note is too loose to count."""
    worded = (each for each in columns if each is not names and each.role is None and not each.given_role)
    return next((each for each in worded if each.cells.shapes.where(says_separate)), None)


def _deductions(
    names: Column | None, agents: list[Column], price: Column | None, keep: Selection
) -> dict[int, Cell]:
    """The labels such as `Less mortgage`, by their rows."""
    if names is None:
        return {}
    rows = deduction_rows(names.cells, [column.cells for column in agents], price.cells if price else None)
    return {
        row: names.cells[row] for row in rows if not keep.has_row([names.cells[row], agents[0].cells[row]])
    }


def _kind_columns(columns: list[Column]) -> dict[Column, list[ItemKind]]:
    """The columns that mark rows as debts or cash, each with what it says of every row."""
    worded = [column for column in columns if not column.is_numeric and not column.is_blank]
    found = {column: kinds for column in worded if (kinds := kinds_in(column.label, column.cells))}
    # With no other column of words, these must name the items.
    if len(found) == len(worded):
        return {}
    first = columns[0]
    if first in found:
        found[first] = _filled_down(first, found[first])
    return found


def _filled_down(column: Column, kinds: list[ItemKind]) -> list[ItemKind]:
    """The kinds, with each blank taking the one above it, if no category is written twice.

    Before the names, a category may be merged over its rows, or be written only on the first.
    """
    texts = [cell.text for cell in column.cells if cell.text]
    if not column.cells[0].text or len(set(texts)) < len(texts):
        return kinds
    filled = [*kinds]
    for row, cell in enumerate(column.cells):
        if not cell.text:
            filled[row] = filled[row - 1]
    changed = [cell for cell, old, new in zip(column.cells, kinds, filled, strict=True) if old is not new]
    if changed:
        warn(
            f"{column.describe(changed[0])}: a blank was read as the category above it, which marks debts or "
            "cash; write the category on each row to say otherwise"
        )
    return filled


def _kinds(under_debts: list[bool], marked: Iterable[list[ItemKind]]) -> list[ItemKind]:
    """The kind of each row. A column's mark goes before the heading that the row stands under."""
    kinds = [ItemKind.DEBT if is_debt else ItemKind.GOOD for is_debt in under_debts]
    for marks in marked:
        kinds = [old if new is ItemKind.GOOD else new for old, new in zip(kinds, marks, strict=True)]
    return kinds


def _descriptions(columns: list[Column]) -> list[str]:
    described = [column.cells.texts for column in columns if describes_kind(column.label)]
    if not described:
        return [""] * len(columns[0].cells)
    return ["; ".join(texts) for texts in zip(*described, strict=True)]


def _may_hold_values(column: Column) -> bool:
    """Whether the user says so, or else its heading has no other known meaning."""
    if column.given_role:
        return column.given_role in ("agent", "value")
    if column.is_blank and describes_kind(column.heading):
        return False
    return bool(column.heading.text) and column.role in (None, Role.AGENT_NAME)


def _agent_columns(
    candidates: list[Column], price: Column | None, table: TableParts, omissions: Omissions
) -> list[Column]:
    """The column of each agent, or the column of values that both agree on, twice."""
    if agreed := [column for column in candidates if column.given_role == "value"]:
        return agreed * 2
    people = [column for column in candidates if column.given_role or not names_a_thing(column.heading.text)]
    agents = [column for column in people if column.is_numeric or column.given_role]
    if len(agents) >= 2:
        return agents

    numeric = [column for column in candidates if column.is_numeric]
    only = numeric[0] if numeric else price
    if len(numeric) < 2 and only and AGREED_VALUE.fullmatch(only.heading.text):
        warn(f"{quote(only.heading.name)} is the only column of values, so two agents agree on each of them")
        return [only, only]
    if things := [column for column in numeric if column not in people]:
        raise InputError(
            f"{omissions.column(things[-1].heading)} is not a person, so there are not two people to divide "
            f"between; {how_to_read(things[-1])}, --skip leaves it out, --column value=HEADING takes one "
            "column of values that both agree on, and --column agent=HEADING says that it is a person "
            "after all"
        )

    # An agent whose cells are all blank or mistyped gets a message about those cells.
    agents = [column for column in people if column.is_numeric or column.is_blank]
    if len(agents) != 2:
        agents = people[:2]
    if len(agents) < 2:
        raise InputError(
            f"row {table.header[0].row}: expected a column for each of two agents, or one headed Value, but "
            f"found {quote([cell.name for cell in table.header])}; --column agent=HEADING names an agent's "
            "column, and awns template writes a sheet to fill in"
        )
    return agents


def _appraisal(columns: list[Column]) -> Column | None:
    """The one column such as `Appraised value`, which stands in for a missing price."""
    found = [column for column in columns if APPRAISAL.fullmatch(column.heading.text)]
    return found[0] if len(found) == 1 and found[0].is_numeric else None


def _name_column(columns: list[Column]) -> Column | None:
    """The column that names the items: by the user's word, by its heading, or as the first with words."""
    if given := [column for column in columns if column.given_role == "item"]:
        return given[0]
    headed = [
        column for column in columns if column.role is Role.ITEM or column.label.text.casefold() == "name"
    ]
    leading = [
        each for each in columns[:2] if each.role not in (Role.PRICE, Role.COST) and not each.given_role
    ]
    # The names may come second, but not after a column of amounts.
    if len(leading) == 2 and leading[0].is_numeric and not _is_row_number(leading[0], columns):
        leading.pop()
    found = headed[0] if headed else next(filter(_is_mostly_text, leading), None)
    if found is None or found.role is Role.NOTES or not _is_mostly_text(found):
        # Lot numbers and categories name items less well than a full column of descriptions.
        described = (column for column in columns if column.label.text.casefold() == "description")
        return next((column for column in described if all(column.cells.texts)), found)
    return found


def _is_mostly_text(column: Column) -> bool:
    texts = column.cells.texts
    numbers = sum(is_number(texts[row]) for row in column.cells.shapes.where(is_number))
    filled = len(texts) - texts.count("")
    return 2 * numbers < filled


def _is_row_number(column: Column, columns: list[Column]) -> bool:
    """Whether it is headed like row numbers, or comes first and has no heading or counts 1, 2, 3."""
    if column.role is Role.INDEX:
        return True
    if column is not columns[0] or column.given_role or len(columns) <= 2:
        return False
    if not column.heading.text:
        return True
    # Unless names follow, 1, 2, 3 may be an agent's values.
    if columns[1].is_numeric:
        return False
    numbers = [text.rstrip(".") for text in column.cells.texts if text]
    return len(numbers) > 1 and numbers == [str(number) for number in range(1, len(numbers) + 1)]


def _with_role(columns: list[Column], role: Role, name: str) -> Column | None:
    return _only([column for column in columns if column.role is role], name, f"are both the {name}")


def _only(found: Sequence[Column], role: str, clash: str) -> Column | None:
    """The one column for a role, if any. The user's word goes before a heading's, and two are refused."""
    found = [column for column in found if column.given_role] or found
    if len(found) > 1:
        first, second = (quote(column.heading.name) for column in found[:2])
        raise InputError(
            f"{found[1].heading.place}: two columns {clash}, {first} and {second}; "
            f"choose one with --column {role}=HEADING"
        )
    return found[0] if found else None


def _require_distinct(agents: list[Column], omissions: Omissions) -> None:
    seen = set()
    for column in agents:
        if column.heading.name in seen:
            place = omissions.column(column.heading._replace(text=""))
            raise InputError(
                f"{column.heading.place}: the agent name {quote(column.heading.name)} is repeated; "
                f"rename it, or leave one out with --skip '{place}'"
            )
        seen.add(column.heading.name)


def _refuse_second_list(names: Column, others: Sequence[Column]) -> None:
    """Refuse a second list of the items in another order, whose values would go to the wrong names."""
    lists = [column for column in others if not column.is_numeric or column.role is names.role]
    if not lists:
        return
    known = {*map(str.casefold, names.cells.texts)} - {""}
    for column in lists:
        pairs = [(name, cell) for name, cell in zip(names.cells, column.cells, strict=True) if cell.text]
        moved = [cell for name, cell in pairs if cell.text.casefold() != name.text.casefold()]
        same_heading = column.heading.text and column.heading.text == names.heading.text
        same_names = len(moved) > 1 and all(cell.text.casefold() in known for cell in moved)
        mostly_filled = 2 * len(pairs) > len(known)
        if moved and (same_heading or (same_names and mostly_filled)):
            raise InputError(
                f"{moved[0].place}: {quote(moved[0].name)} is in a second list of items, which does not "
                "match the first; put each item on one row, with a column for each agent"
            )


def _refuse_second_header(agents: Sequence[Column]) -> None:
    """Refuse a row that repeats the agents' names in another order. In the same order, it is a heading."""
    headings = [column.heading.text for column in agents]
    values = Grid([column.cells for column in agents])
    for row in values.at(agents[0].cells.shapes.non_plain):
        if row[0].text in headings and not is_number(row[0].text):
            texts = [cell.text for cell in row]
            if texts != headings and sorted(texts) == sorted(headings):
                raise InputError(
                    f"row {row[0].row} starts a second table with the agents in another order; "
                    "give all rows the columns of the first"
                )
