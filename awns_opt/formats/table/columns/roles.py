"""Deciding what each column of a table holds."""

from collections.abc import Sequence
from itertools import repeat

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.formats.table.cells.grid import Grid
from awns_opt.formats.table.cells.spelling import is_number
from awns_opt.formats.table.columns.column import Column, Columns
from awns_opt.formats.table.columns.kinds import ItemKind, describes_kind, is_assignment_heading, kinds_in
from awns_opt.formats.table.columns.unread import account_for, check_notes, how_to_read
from awns_opt.formats.table.hints import Hints
from awns_opt.formats.table.layout.parts import TableParts
from awns_opt.formats.table.omissions import Omissions
from awns_opt.formats.table.vocabulary import AGREED_VALUE, APPRAISAL, Role, names_a_thing

_TERMS = (Role.PRICE, Role.COST, Role.SELLABLE)


def find_columns(table: TableParts, hints: Hints, omissions: Omissions) -> Columns:
    every = _columns(table, hints)
    kind_columns = _kind_columns(every)
    assigned = _only(
        [each for each in every if is_assignment_heading(each.label)], "assigned", "say whom an item goes to"
    )
    columns = [column for column in every if column not in kind_columns and column is not assigned]
    names = _name_column(columns)
    others = [column for column in columns if column is not names and not _is_row_number(column, columns)]
    price, cost, sellable = (
        _only([column for column in others if column.role is role], name, f"are both the {name}")
        for role, name in zip(_TERMS, ("price", "cost", "sellable"), strict=True)
    )
    unknown = [
        column
        for column in others
        if column.given_role in ("agent", "value")
        or (column.role in (None, Role.AGENT_NAME) and column.heading.text and not column.given_role)
    ]
    for column in [*others, *kind_columns]:
        if column.role not in _TERMS:
            check_notes(column)
    debts = [column for column in others if column.given_role == "debt"]
    agents = _agent_columns(unknown, price, table, omissions)
    if price is None and agents[0] is not agents[1]:
        appraisals = [
            column for column in unknown if column not in agents and APPRAISAL.fullmatch(column.heading.text)
        ]
        price = appraisals[0] if len(appraisals) == 1 and appraisals[0].is_numeric else None
    if names:
        refuse_second_list(names, [column for column in others if not column.given_role])
    _require_distinct([*dict.fromkeys(agents)], omissions)
    refuse_second_header(agents)

    read = {names, *agents, price, cost, sellable, assigned, *debts, *kind_columns}
    for column in every:
        if column not in read:
            account_for(
                column,
                omissions,
                is_index=column in columns and column not in others,
                is_unknown=column in unknown,
                is_repeated=sum(each.heading.text == column.heading.text for each in every) > 1,
            )
    kinds = [ItemKind.DEBT if owed else ItemKind.GOOD for owed in table.under_debts]
    for marks in kind_columns.values():
        kinds = [old if new is ItemKind.GOOD else new for old, new in zip(kinds, marks, strict=True)]
    described = [column.cells.texts for column in every if describes_kind(column.label)]
    descriptions = [*map("; ".join, zip(*described, strict=True))] or [""] * len(kinds)
    numbering = [column.heading for column in unknown if column.is_numeric or column in agents]
    return Columns(
        names, agents, price, cost, sellable, assigned, debts, [*kind_columns], kinds, descriptions, numbering
    )


def _columns(table: TableParts, hints: Hints) -> list[Column]:
    parts = zip(
        table.header,
        table.units,
        table.body.columns,
        table.total or repeat(None),
        table.entitlements or repeat(None),
        table.skipped.columns,
        strict=False,
    )
    columns = [
        Column(heading, unit, cells, total, entitlement, skipped, hints.role_of(heading, cells))
        for heading, unit, cells, total, entitlement, skipped in parts
    ]
    for choice in hints.columns.values():
        choice.require_found(f"; the headings are {quote([cell.name for cell in table.header])}")
    return columns


def _kind_columns(columns: list[Column]) -> dict[Column, list[ItemKind]]:
    """Those that say which rows are debts or cash. Without another column of text, it names the items."""
    worded = [column for column in columns if not column.is_numeric and not column.is_blank]
    found = {column: kinds for column in worded if (kinds := kinds_in(column.label, column.cells))}
    if len(found) == len(worded):
        return {}
    return {
        column: _filled_down(column, kinds) if column is columns[0] else kinds
        for column, kinds in found.items()
    }


def _filled_down(column: Column, kinds: list[ItemKind]) -> list[ItemKind]:
    """Before the names, a category may be merged over its rows, or be written only on the first."""
    texts = [cell.text for cell in column.cells if cell.text]
    if not column.cells[0].text or len(set(texts)) < len(texts):
        return kinds
    filled = [*kinds]
    for row, cell in enumerate(column.cells):
        filled[row] = kinds[row] if cell.text else filled[row - 1]
    if below := [cell for cell, old, new in zip(column.cells, kinds, filled, strict=True) if old is not new]:
        warn(
            f"{column.describe(below[0])}: a blank was read as the category above it, which marks debts or "
            "cash; write the category on each row to say otherwise"
        )
    return filled


def _agent_columns(
    unknown: list[Column], price: Column | None, table: TableParts, omissions: Omissions
) -> list[Column]:
    if agreed := [column for column in unknown if column.given_role == "value"]:
        return agreed * 2
    people = [column for column in unknown if column.given_role or not names_a_thing(column.heading.text)]
    agents = [column for column in people if column.is_numeric or column.given_role]
    if len(agents) >= 2:
        return agents
    numeric = [column for column in unknown if column.is_numeric]
    if len(numeric) < 2:
        agreed = [
            each for each in numeric or filter(None, [price]) if AGREED_VALUE.fullmatch(each.heading.text)
        ]
    if agreed:
        warn(
            f"{quote(agreed[0].heading.name)} is the only column of values, so two agents agree on each of "
            f"them"
        )
        return agreed * 2
    if things := [column for column in numeric if column not in people]:
        raise InputError(
            f"{omissions.column(things[-1].heading)} is not a person, so there are not two people to divide "
            f"between; {how_to_read(things[-1])}, --skip leaves it out, --column value=HEADING takes one column "
            "of values that both agree on, and --column agent=HEADING says that it is a person after all"
        )
    # An agent whose cells are all blank or mistyped gets a message about those cells.
    agents = [column for column in people if column.is_numeric or column.is_blank]
    if len(agents := agents if len(agents) == 2 else people[:2]) < 2:
        raise InputError(
            f"row {table.header[0].row}: expected a column for each of two agents, or one headed Value, but "
            f"found {quote([cell.name for cell in table.header])}; --column agent=HEADING names an agent's "
            "column, and awns template writes a sheet to fill in"
        )
    return agents


def _name_column(columns: list[Column]) -> Column | None:
    def mostly_text(column: Column) -> bool:
        texts = column.cells.texts
        numbers = sum(is_number(texts[row]) for row in column.cells.shapes.where(is_number))
        return 2 * numbers < len(texts) - texts.count("")

    if given_role := [column for column in columns if column.given_role == "item"]:
        return given_role[0]
    named = [
        column for column in columns if column.role is Role.ITEM or column.label.text.casefold() == "name"
    ]
    leading = [
        each for each in columns[:2] if each.role not in (Role.PRICE, Role.COST) and not each.given_role
    ]
    if len(leading) == 2 and leading[0].is_numeric and not _is_row_number(leading[0], columns):
        leading.pop()
    found = next(iter(named or filter(mostly_text, leading)), None)
    if found is None or found.role is Role.NOTES or not mostly_text(found):
        # Lot numbers and categories name items less well than a full column of descriptions.
        described = (column for column in columns if column.label.text.casefold() == "description")
        return next((column for column in described if all(column.cells.texts)), found)
    return found


def _is_row_number(column: Column, columns: list[Column]) -> bool:
    if column is not columns[0] or column.given_role or len(columns) <= 2:
        return column.role is Role.INDEX
    # Under any heading: 1, 2, 3 before a column of names.
    numbers = [] if columns[1].is_numeric else [text.rstrip(".") for text in column.cells.texts if text]
    counts = len(numbers) > 1 and numbers == [str(number) for number in range(1, len(numbers) + 1)]
    return column.role is Role.INDEX or not column.heading.text or counts


def _only(found: Sequence[Column], role: str, clash: str) -> Column | None:
    """The user's word goes before a heading's."""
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
            raise InputError(
                f"{column.heading.place}: the agent name {quote(column.heading.name)} is repeated; "
                f"rename it, or leave one out with --skip '{omissions.column(column.heading._replace(text=''))}'"
            )
        seen.add(column.heading.name)


def refuse_second_list(names: Column, others: Sequence[Column]) -> None:
    """Two lists side by side would be matched by position."""
    lists = [column for column in others if not column.is_numeric or column.role is names.role]
    known = {*map(str.casefold, names.cells.texts if lists else ())} - {""}
    for column in lists:
        pairs = [
            (ours, theirs) for ours, theirs in zip(names.cells, column.cells, strict=True) if theirs.text
        ]
        moved = [theirs for ours, theirs in pairs if theirs.text.casefold() != ours.text.casefold()]
        alike = column.heading.text == names.heading.text != "" or (
            len(moved) > 1
            and all(cell.text.casefold() in known for cell in moved)
            and 2 * len(pairs) > len(known)
        )
        if moved and alike:
            raise InputError(
                f"{moved[0].place}: {quote(moved[0].name)} is in a second list of items, which does not "
                f"match "
                "the first; put each item on one row, with a column for each agent"
            )


def refuse_second_header(agents: Sequence[Column]) -> None:
    """A header that is repeated as it was is only a heading."""
    headings = [column.heading.text for column in agents]
    for cells in Grid([column.cells for column in agents]).at(agents[0].cells.shapes.non_plain):
        if cells[0].text in headings and not is_number(cells[0].text):
            texts = [cell.text for cell in cells]
            if texts != headings and sorted(texts) == sorted(headings):
                raise InputError(
                    f"row {cells[0].row} starts a second table with the agents in another order; "
                    "give all rows the columns of the first"
                )
