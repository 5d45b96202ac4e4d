"""Deciding what each column of a table holds."""

from collections.abc import Sequence
from itertools import repeat

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.formats.table.cells.grid import Grid
from awns_opt.formats.table.cells.spelling import is_number
from awns_opt.formats.table.columns.column import Column, Columns
from awns_opt.formats.table.columns.kinds import Kind, describes_kind, is_owner_column, kinds_in
from awns_opt.formats.table.columns.unread import account_for, check_notes, way_in
from awns_opt.formats.table.hints import Hints
from awns_opt.formats.table.layout.parts import Table
from awns_opt.formats.table.omissions import Ledger
from awns_opt.formats.table.vocabulary import AGREED_VALUE, APPRAISAL, Role, names_a_thing

_TERMS = (Role.PRICE, Role.COST, Role.SALEABLE)


def assign_columns(table: Table, hints: Hints, ledger: Ledger) -> Columns:
    every = _columns(table, hints)
    marking = _marking_columns(every)
    owners = _only(
        [each for each in every if is_owner_column(each.label)], "assigned", "say whom an item goes to"
    )
    columns = [column for column in every if column not in marking and column is not owners]
    names = _name_column(columns)
    others = [column for column in columns if column is not names and not _is_row_number(column, columns)]
    price, cost, saleable = (
        _only([column for column in others if column.role is role], name, f"are both the {name}")
        for role, name in zip(_TERMS, ("price", "cost", "sellable"), strict=True)
    )
    unknown = [
        column
        for column in others
        if column.given in ("agent", "value")
        or (column.role in (None, Role.AGENT_NAME) and column.heading.text and not column.given)
    ]
    for column in [*others, *marking]:
        if column.role not in _TERMS:
            check_notes(column)
    debts = [column for column in others if column.given == "debt"]
    agents = _agent_columns(unknown, price, table, ledger)
    if price is None and agents[0] is not agents[1]:
        appraisals = [
            column for column in unknown if column not in agents and APPRAISAL.fullmatch(column.heading.text)
        ]
        price = appraisals[0] if len(appraisals) == 1 and appraisals[0].is_numeric else None
    if names:
        refuse_second_list(names, [column for column in others if not column.given])
    _require_distinct([*dict.fromkeys(agents)], ledger)
    refuse_second_header(agents)

    read = {names, *agents, price, cost, saleable, owners, *debts, *marking}
    for column in every:
        if column not in read:
            account_for(
                column,
                ledger,
                is_index=column in columns and column not in others,
                is_unknown=column in unknown,
                is_repeated=sum(each.heading.text == column.heading.text for each in every) > 1,
            )
    kinds = [Kind.DEBT if owed else Kind.GOOD for owed in table.under_debts]
    for marks in marking.values():
        kinds = [old if new is Kind.GOOD else new for old, new in zip(kinds, marks, strict=True)]
    described = [column.cells.texts for column in every if describes_kind(column.label)]
    descriptions = [*map("; ".join, zip(*described, strict=True))] or [""] * len(kinds)
    numbering = [column.heading for column in unknown if column.is_numeric or column in agents]
    return Columns(
        names, agents, price, cost, saleable, owners, debts, [*marking], kinds, descriptions, numbering
    )


def _columns(table: Table, hints: Hints) -> list[Column]:
    parts = zip(
        table.header,
        table.units,
        table.body.columns,
        table.total or repeat(None),
        table.shares or repeat(None),
        table.skipped.columns,
        strict=False,
    )
    columns = [
        Column(heading, unit, cells, total, share, skipped, hints.role_of(heading, cells))
        for heading, unit, cells, total, share, skipped in parts
    ]
    for choice in hints.columns.values():
        choice.require_found(f"; the headings are {quote([cell.name for cell in table.header])}")
    return columns


def _marking_columns(columns: list[Column]) -> dict[Column, list[Kind]]:
    """Those that say which rows are debts or cash. Without another column of text, it names the items."""
    worded = [column for column in columns if not column.is_numeric and not column.is_blank]
    found = {column: kinds for column in worded if (kinds := kinds_in(column.label, column.cells))}
    if len(found) == len(worded):
        return {}
    return {
        column: _filled_down(column, kinds) if column is columns[0] else kinds
        for column, kinds in found.items()
    }


def _filled_down(column: Column, kinds: list[Kind]) -> list[Kind]:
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


def _agent_columns(unknown: list[Column], price: Column | None, table: Table, ledger: Ledger) -> list[Column]:
    if agreed := [column for column in unknown if column.given == "value"]:
        return agreed * 2
    people = [column for column in unknown if column.given or not names_a_thing(column.heading.text)]
    agents = [column for column in people if column.is_numeric or column.given]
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
            f"{ledger.column(things[-1].heading)} is not a person, so there are not two people to divide "
            f"between; {way_in(things[-1])}, --skip leaves it out, --column value=HEADING takes one column "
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
        numbers = sum(is_number(texts[row]) for row in column.cells.sieve.where(is_number))
        return 2 * numbers < len(texts) - texts.count("")

    if given := [column for column in columns if column.given == "item"]:
        return given[0]
    named = [
        column for column in columns if column.role is Role.ITEM or column.label.text.casefold() == "name"
    ]
    leading = [each for each in columns[:2] if each.role not in (Role.PRICE, Role.COST) and not each.given]
    if len(leading) == 2 and leading[0].is_numeric and not _is_row_number(leading[0], columns):
        leading.pop()
    found = next(iter(named or filter(mostly_text, leading)), None)
    if found is None or found.role is Role.NOTES or not mostly_text(found):
        # Lot numbers and categories name items less well than a full column of descriptions.
        described = (column for column in columns if column.label.text.casefold() == "description")
        return next((column for column in described if all(column.cells.texts)), found)
    return found


def _is_row_number(column: Column, columns: list[Column]) -> bool:
    if column is not columns[0] or column.given or len(columns) <= 2:
        return column.role is Role.INDEX
    # Under any heading: 1, 2, 3 before a column of names.
    numbers = [] if columns[1].is_numeric else [text.rstrip(".") for text in column.cells.texts if text]
    counts = len(numbers) > 1 and numbers == [str(number) for number in range(1, len(numbers) + 1)]
    return column.role is Role.INDEX or not column.heading.text or counts


def _only(found: Sequence[Column], role: str, clash: str) -> Column | None:
    """The user's word goes before a heading's."""
    found = [column for column in found if column.given] or found
    if len(found) > 1:
        first, second = (quote(column.heading.name) for column in found[:2])
        raise InputError(
            f"{found[1].heading.place}: two columns {clash}, {first} and {second}; "
            f"choose one with --column {role}=HEADING"
        )
    return found[0] if found else None


def _require_distinct(agents: list[Column], ledger: Ledger) -> None:
    seen = set()
    for column in agents:
        if column.heading.name in seen:
            raise InputError(
                f"{column.heading.place}: the agent name {quote(column.heading.name)} is repeated; "
                f"rename it, or leave one out with --skip '{ledger.column(column.heading._replace(text=''))}'"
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
    for cells in Grid([column.cells for column in agents]).at(agents[0].cells.sieve.not_plain):
        if cells[0].text in headings and not is_number(cells[0].text):
            texts = [cell.text for cell in cells]
            if texts != headings and sorted(texts) == sorted(headings):
                raise InputError(
                    f"row {cells[0].row} starts a second table with the agents in another order; "
                    "give all rows the columns of the first"
                )
