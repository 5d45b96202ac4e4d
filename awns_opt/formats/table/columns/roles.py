"""Deciding what each column of a table holds."""

from collections.abc import Iterable, Sequence
from itertools import combinations, repeat

from awns_opt.core.errors import quote
from awns_opt.formats.open_points import guess, refusal
from awns_opt.formats.table.cells.grid import Cell, Grid
from awns_opt.formats.table.cells.spelling import is_number
from awns_opt.formats.table.choices import (
    as_role,
    keep_items,
    namer,
    skip_columns,
)
from awns_opt.formats.table.columns.agents import agent_columns, may_hold_values
from awns_opt.formats.table.columns.column import Column, Columns
from awns_opt.formats.table.columns.evidence import check_agents, check_cost
from awns_opt.formats.table.columns.kinds import ItemKind, describes_kind, is_assignment_heading, kinds_in
from awns_opt.formats.table.columns.marks import Mark, deduction_rows, says_separate
from awns_opt.formats.table.columns.unread import account_for, check_notes
from awns_opt.formats.table.columns.words import (
    categories_in,
    currencies_in,
    differs_in_every_row,
    names_agents,
)
from awns_opt.formats.table.hints import Hints, Selection
from awns_opt.formats.table.layout.parts import TableParts
from awns_opt.formats.table.omissions import Omissions
from awns_opt.formats.table.vocabulary import APPRAISAL, Role

_SALE_ROLES = (Role.PRICE, Role.COST, Role.SELLABLE)


def find_columns(table: TableParts, hints: Hints, omissions: Omissions) -> Columns:
    """Give each column its role. Those that get none are recorded in `omissions`."""
    every = _columns(table, hints)

    # The columns of words come first, so that none of them is taken for the names.
    kind_columns = _kind_columns(every, hints.keep)
    assigning = [column for column in every if is_assignment_heading(column.label)]
    assigned = _only(assigning, "assigned", "say whom an item goes to")
    marks = _mark_columns(every)
    rest = [each for each in every if each not in kind_columns and each not in (assigned, *marks.values())]
    currency_column, currency = _currency_column(rest)
    rest = [column for column in rest if column is not currency_column]
    names = _name_column(rest)
    namer().names_column = names.heading.column if names else 0
    if Mark.SEPARATE not in marks and (column := _saying_separate(rest, names)):
        marks[Mark.SEPARATE] = column
        rest.remove(column)
    row_numbers = [column for column in rest if column is not names and _is_row_number(column, rest)]
    others = [column for column in rest if column is not names and column not in row_numbers]

    price = _with_role(others, Role.PRICE, "price")
    cost = _with_role(others, Role.COST, "cost")
    sellable = _with_role(others, Role.SELLABLE, "sellable")
    debts = [column for column in others if column.given_role in ("debt", "secured")]
    _warn_of_repeated_debts(debts)
    for column in [*others, *kind_columns]:
        if column.role not in _SALE_ROLES:
            check_notes(column)

    candidates = [column for column in others if may_hold_values(column)]
    agents = agent_columns(candidates, price, table.header, hints, omissions)
    if not _is_as_we_write_it(table.header):
        numbers = [column for column in others if column.is_numeric and column not in (*agents, cost, *debts)]
        people = [column for column in dict.fromkeys(agents) if column.is_numeric]
        check_agents(people, numbers, names, hints.decimal, omissions)
        if cost and not cost.given_role:
            check_cost(cost, people, hints.decimal, omissions)
    if price is None and agents[0] is not agents[1]:
        price = _appraisal([column for column in candidates if column not in agents])
    if names:
        _refuse_second_list(names, [column for column in others if not column.given_role])
    _require_distinct([*dict.fromkeys(agents)])
    _refuse_second_header(agents)

    read = {names, *agents, price, cost, sellable, assigned, *debts, *kind_columns, *marks.values()}
    read.add(currency_column)
    for column in every:
        if column not in read:
            is_index, is_candidate = column in row_numbers, column in candidates
            account_for(column, agents, omissions, is_index=is_index, may_hold_values=is_candidate)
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
        currency=currency,
        numbering=[column.heading for column in candidates if column.is_numeric or column in agents],
    )


def _columns(table: TableParts, hints: Hints) -> list[Column]:
    parts = zip(
        table.header,
        table.units,
        table.body.columns,
        table.total or repeat(None),
        table.entitlements.row or repeat(None),
        table.can_pay or repeat(None),
        table.skipped.columns,
        strict=False,
    )
    columns = [
        Column(heading, unit, cells, total, entitlement, can_pay, skipped, hints.role_of(heading, cells))
        for heading, unit, cells, total, entitlement, can_pay, skipped in parts
    ]
    for selection in () if hints.is_one_persons else hints.columns.values():
        selection.require_found(f"; the headings are {quote([cell.name for cell in table.header])}")
    return columns


def _is_as_we_write_it(header: Sequence[Cell]) -> bool:
    """The header of `write_instance` is taken at its word, whatever the numbers happen to be."""
    texts = [cell.text for cell in header]
    return texts[:1] + texts[3:5] == ["item", "price", "cost"]


def _currency_column(columns: list[Column]) -> tuple[Column | None, str]:
    """A column of currency codes, and its one currency. The first column of words names the items."""
    worded = [each for each in columns if not (each.given_role or each.is_numeric or each.is_blank)]
    for column in worded if len(worded) > 1 else ():
        if len(currencies := currencies_in(column)) > 1:
            raise refusal(
                f"column {column.heading.column} {quote(column.heading.name)}: the currencies "
                f"{currencies[0]} and {currencies[1]} are mixed",
                "Are the amounts in different currencies?",
                skip_columns(column.heading, label="take all amounts to be in one currency already"),
                remedy="write all amounts in one",
            )
        if currencies:
            return column, currencies[0]
    return None, ""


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


def _kind_columns(columns: list[Column], keep: Selection) -> dict[Column, list[ItemKind]]:
    """The columns that mark rows as debts or cash, each with what it says of every row."""
    worded = [column for column in columns if not column.is_numeric and not column.is_blank]
    found = {column: kinds for column in worded if (kinds := kinds_in(column.label, column.cells))}
    # With no other column of words, these must name the items.
    if len(found) == len(worded):
        return {}
    first = columns[0]
    if first in found:
        found[first] = _filled_down(first, found[first], keep)
    return found


def _filled_down(column: Column, kinds: list[ItemKind], keep: Selection) -> list[ItemKind]:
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
    if changed := [cell for cell in changed if not keep.has([], [cell])]:
        guess(
            f"{column.describe(changed[0])}: a blank was read as the category above it, which marks "
            "debts or cash",
            "Does the category go on down the blanks?",
            keep_items(changed, "confirm that", by_place=True),
            remedy="write the category on each row to say otherwise",
        )
    return filled


def _kinds(under_debts: list[bool], marked: Iterable[list[ItemKind]]) -> list[ItemKind]:
    """The kind of each row. A column's mark goes before the heading that the row stands under."""
    kinds = [*map((ItemKind.GOOD, ItemKind.DEBT).__getitem__, under_debts)]
    for marks in marked:
        kinds = [old if new is ItemKind.GOOD else new for old, new in zip(kinds, marks, strict=True)]
    return kinds


def _descriptions(columns: list[Column]) -> list[str]:
    described = [column.cells.texts for column in columns if describes_kind(column.label)]
    if not described:
        return [""] * len(columns[0].cells)
    return ["; ".join(texts) for texts in zip(*described, strict=True)]


def _appraisal(columns: list[Column]) -> Column | None:
    """The one column such as `Appraised value`, which stands in for a missing price."""
    found = [column for column in columns if APPRAISAL.fullmatch(column.heading.text)]
    return found[0] if len(found) == 1 and found[0].is_numeric else None


def _name_column(columns: list[Column]) -> Column | None:
    """The column that names the items: by the user's word, by its heading, or as the first with words.

    If that one repeats its words, the column that differs in every row holds the names.
    """
    if given := [column for column in columns if column.given_role == "item"]:
        return given[0]
    # Owners differ from row to row too.
    numeric = [column for column in columns if column.is_numeric]
    things = [column for column in columns if column.is_numeric or not names_agents(column, numeric)]
    found = _first_of_words(things if any(map(_is_mostly_text, things)) else columns)
    if found and not found.is_numeric and categories_in(found):
        later = (each for each in things if each.role in (None, Role.ITEM) or _is_description(each))
        unique = (each for each in later if not each.given_role and differs_in_every_row(each))
        return next(filter(_is_mostly_text, unique), found)
    return found


def _first_of_words(columns: list[Column]) -> Column | None:
    headed = [
        column for column in columns if column.role is Role.ITEM or column.label.text.casefold() == "name"
    ]
    leading = [
        each for each in columns[:2] if each.role not in (Role.PRICE, Role.COST) and not each.given_role
    ]
    # The names may come second, but not after a column of amounts.
    if len(leading) == 2 and leading[0].is_numeric and not _is_row_number(leading[0], columns):
        leading.pop()
    found = max(headed, key=_is_mostly_text) if headed else next(filter(_is_mostly_text, leading), None)
    if found is None or found.role is Role.NOTES or not _is_mostly_text(found):
        # Lot numbers and categories name items less well than a full column of descriptions.
        found = next((each for each in filter(_is_description, columns) if all(each.cells.texts)), found)
    if found is None or (found.role is Role.NOTES and not _is_description(found)):
        worded = (each for each in columns if not (each.role or each.given_role or each.is_numeric))
        return next(filter(differs_in_every_row, worded), found)
    return found


def _is_description(column: Column) -> bool:
    return column.label.text.casefold() == "description"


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
        raise refusal(
            f"{found[1].heading.place}: two columns {clash}, {first} and {second}",
            "Which of them counts?",
            *(as_role(role, each.heading, label=f"read {quote(each.heading.name)}") for each in found),
        )
    return found[0] if found else None


def _warn_of_repeated_debts(debts: Sequence[Column]) -> None:
    for first, second in combinations(debts, 2):
        if first.cells.texts == second.cells.texts:
            guess(
                f"{second.heading.place}: {quote(second.heading.name)} has the same amounts as "
                f"{quote(first.heading.name)}, so each debt counts twice",
                "Are these the same debts?",
                skip_columns(second.heading),
            )


def _require_distinct(agents: list[Column]) -> None:
    seen: dict[str, Cell] = {}
    for column in agents:
        if column.heading.name in seen:
            raise refusal(
                f"{column.heading.place}: the agent name {quote(column.heading.name)} is repeated",
                "Which of them counts?",
                skip_columns(column.heading, label="leave the later one out"),
                skip_columns(seen[column.heading.name], label="leave the earlier one out"),
                remedy="rename it, or if it starts a second table, move that below the first, with a minus "
                "sign for each debt",
            )
        seen[column.heading.name] = column.heading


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
            raise refusal(
                f"{moved[0].place}: {quote(moved[0].name)} is in a second list of items, which does not "
                "match the first row by row",
                remedy="put each item on one row, with a column for each agent, or use a file for each",
            )


def _refuse_second_header(agents: Sequence[Column]) -> None:
    """Refuse a row that repeats the agents' names in another order. In the same order, it is a heading."""
    headings = [column.heading.text for column in agents]
    values = Grid([column.cells for column in agents])
    for row in values.at(agents[0].cells.shapes.non_plain):
        if row[0].text in headings and not is_number(row[0].text):
            texts = [cell.text for cell in row]
            if texts != headings and sorted(texts) == sorted(headings):
                raise refusal(
                    f"row {row[0].row} starts a second table with the agents in another order",
                    remedy="give all rows the columns of the first",
                )
