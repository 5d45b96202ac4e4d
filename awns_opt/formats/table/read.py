"""Reading a table, stage by stage: from a grid of cells to valuations."""

import copy
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from awns_opt.core.errors import InputError, collected_warnings
from awns_opt.core.inputs.arguments import numbered
from awns_opt.core.inputs.origin import Origin, RecordedWarnings
from awns_opt.formats.joining import about, joined_by_item
from awns_opt.formats.options import DecimalMark
from awns_opt.formats.roster import Roster, ValueColumn
from awns_opt.formats.table.cells.grid import Cell, Grid
from awns_opt.formats.table.cells.shapes import rows_below_zero
from awns_opt.formats.table.cells.spelling import AmbiguousNumberError, NumberReader, spelling_of
from awns_opt.formats.table.cells.units import Units, check_units
from awns_opt.formats.table.choices import (
    namer,
    naming_within,
)
from awns_opt.formats.table.columns.column import Column, Columns
from awns_opt.formats.table.columns.kinds import assigned_agents
from awns_opt.formats.table.columns.roles import find_columns
from awns_opt.formats.table.columns.unread import may_be_debts
from awns_opt.formats.table.content.amounts import AmountReader, Values
from awns_opt.formats.table.content.estate import MarkReader
from awns_opt.formats.table.content.names import agent_finder, agent_names, item_names
from awns_opt.formats.table.content.suspicions import warn_of_odd_rows, warn_of_promises, warn_of_scale
from awns_opt.formats.table.content.terms import cash_in_money, debts_in, with_debts, with_terms
from awns_opt.formats.table.hints import DECIMAL_MARKS, Hints, Selection
from awns_opt.formats.table.layout.entitlements import warn_of_doubtful_entitlements
from awns_opt.formats.table.layout.header import header_row
from awns_opt.formats.table.layout.parts import find_table, with_numbers
from awns_opt.formats.table.layout.people import refuse_a_block_for_each, tables_by_person
from awns_opt.formats.table.omissions import Omissions, heading_text, label_of
from awns_opt.formats.table.outline import Outline
from awns_opt.formats.table.totals.item_rows import ItemRows, find_items
from awns_opt.formats.valuations import Valuations


class _Reading(NamedTuple):
    """A table as it was read under one decimal mark, and whether a sum of its own came out right."""

    valuations: Valuations
    items: ItemRows
    values: Values
    adds_up: bool


def read_table(grid: Grid, hints: Hints, outline: Outline | None, *, comma_separated: bool) -> Valuations:
    """The valuations in a grid. `comma_separated` helps to tell what `1.125` means.

    An `outline` is filled in on the way.
    """
    try:
        grid = with_numbers(grid)
    except InputError:
        if outline:  # A table that is yet to be filled in has its people and its items.
            with suppress(InputError), collected_warnings(), naming_within(grid):
                _read(grid, hints, outline, comma_separated=comma_separated)
        raise
    with naming_within(grid):
        tables = {} if hints.is_one_persons else _long_format(grid, hints)
        if not tables:
            return _read(grid, hints, outline, comma_separated=comma_separated)
        if outline:
            own_columns = {cell.column for cell in next(iter(tables.values()))[0]}
            outline.roles = {cell.column: "people" for cell in grid[0] if cell.column not in own_columns}
        parts = {}
        for person, table in tables.items():
            with about(person):
                own = replace(hints, owner=person)
                parts[person] = _read(table, own, outline, comma_separated=comma_separated)
    return joined_by_item(parts, list(parts), hints)


def one_persons_items(grid: Grid, hints: Hints) -> tuple[str, set[str]] | None:
    """If a grid has one column of values and no more: its heading, and the names of its rows."""
    with suppress(InputError), collected_warnings(), naming_within(grid):
        hints, omissions = replace(hints, owner="somebody"), Omissions()
        columns = find_columns(find_table(with_numbers(grid), hints, omissions), hints, omissions)
        return columns.agents[0].heading.text, {*map(str.casefold, columns.labels.texts)} - {""}
    return None


def _long_format(grid: Grid, hints: Hints) -> dict[str, Grid]:
    with collected_warnings():  # Any guess about the header is made again.
        header_at = header_row(grid, hints)
    if header_at is None or header_at == len(grid) - 1:
        return {}
    refuse_a_block_for_each(grid, header_at, hints)
    return tables_by_person(grid, header_at, hints)


def _read(grid: Grid, hints: Hints, outline: Outline | None, *, comma_separated: bool) -> Valuations:
    omissions = Omissions()

    # Layout: the header, the body and the total.
    table = find_table(grid, hints, omissions)
    if outline:
        outline.note_parts(table, transposed=omissions.transposed)
    if not hints.is_one_persons:
        hints.skip.require_found()

    # Columns: the names, the agents, the prices and the rest.
    columns = find_columns(table, hints, omissions)
    people = [each.heading for each in columns.distinct_agents]
    warn_of_doubtful_entitlements(
        table.entitlements, people if len(people) == 2 or hints.names_agents else []
    )
    if outline:
        outline.note_columns(columns, hints.owner)
    if table.total:
        omissions.leave_items([label_of(table.total)], "the total of the items")

    # The last two stages read numbers, so they may have to run once for each decimal mark.
    def read_rows(decimal: DecimalMark | None) -> _Reading:
        cells = (cell for column in columns.numeric for cell in _sample_of_spellings(column))
        reader = NumberReader(cells, decimal, comma_separated=comma_separated)
        own_omissions = copy.deepcopy(omissions)

        # Totals: the rows that are items, and no headings or sums.
        items = find_items(columns, reader, table.sections, hints.keep, own_omissions)
        if outline:  # Now, in case the content is refused.
            outline.note_items(columns, items)
        warn_of_odd_rows(items.columns, hints.keep, own_omissions)

        # Content: their names, amounts and terms.
        names = _item_names(items.columns, hints.keep, among_debts=bool(table.sections or columns.deductions))
        if outline:
            outline.note_names(items.columns, names)
        valuations, values = _content(items, names, reader, hints, own_omissions)
        has_total = any(column.total and spelling_of(column.total.text) for column in items.columns.agents)
        return _Reading(valuations, items, values, adds_up=items.has_sums or has_total)

    reading = _with_settled_decimal_mark(read_rows, hints.decimal)
    if outline:
        outline.note_items(columns, reading.items)
        outline.note_values(reading.items.columns, reading.valuations.agents, reading.values)
        outline.has_shares = reading.valuations.entitlements is not None
    if not hints.is_one_persons:
        hints.keep.require_found()
    return reading.valuations


def _with_settled_decimal_mark(
    read_rows: Callable[[DecimalMark | None], _Reading], given: DecimalMark | None
) -> _Reading:
    """Read the rows. A number such as `1,000` is settled if the sums come out under one mark alone."""
    with RecordedWarnings() as recorded:
        try:
            return read_rows(given)
        except AmbiguousNumberError:
            adding_up = []
            for decimal in DECIMAL_MARKS:
                with suppress(InputError), collected_warnings() as warnings:
                    reading = read_rows(decimal)
                    if reading.adds_up:
                        adding_up.append((reading, warnings))
            if len(adding_up) != 1:
                raise
            reading, warnings = adding_up[0]
            # Those of the first attempt give way.
            recorded[:] = warnings
            return reading


def _sample_of_spellings(column: Column) -> Iterator[Cell]:
    """The cells that may show the decimal mark. One plain number says as much as all of them."""
    non_plain = column.cells.non_plain
    yield from non_plain.values()
    plain = (column.cells[row] for row in range(len(column.cells)) if row not in non_plain)
    yield from islice((cell for cell in plain if not cell.is_stored_number), 1)
    if column.total:
        yield column.total


def _item_names(columns: Columns, keep: Selection, *, among_debts: bool) -> tuple[str, ...]:
    if columns.names:
        return item_names(columns.names.cells, keep, among_debts=among_debts)
    return numbered("item", len(columns.kinds))


def _content(
    items: ItemRows, names: tuple[str, ...], reader: NumberReader, hints: Hints, omissions: Omissions
) -> tuple[Valuations, Values]:
    """The valuations, with an account of where they came from; and the values of each row, even of cash."""
    columns = items.columns
    units = {
        column: Units(column.heading, f"{column.unit} {columns.currency}", column.cells)
        for column in columns.numeric
    }
    price_units = units[columns.price] if columns.price else None
    cost_units = units[columns.cost] if columns.cost else None
    check_units([units[column] for column in (*columns.agents, *columns.debts)], price_units, cost_units)
    warn_of_scale(units[columns.agents[0]].scale, columns)

    amounts = AmountReader(items, reader)
    values = amounts.values()
    prices, costs = amounts.terms_of_sale(values)
    assigned: list[Cell | None] = [None] * len(names)
    if columns.assigned:
        assigned = assigned_agents(columns.assigned.cells, [column.heading for column in columns.agents])
    agents, entitlements = agent_names(
        columns, [*assigned, *(c for c in columns.separate_rows.values() if c.text)], hints
    )
    agent_called = agent_finder(agents, columns, hints)
    debts = {column: debts_in(column, names, amounts.debts(column)) for column in columns.debts}
    secured = [
        (item, debt)
        for column, owed in debts.items()
        if column.given_role == "secured"
        for item, (debt, _) in owed.items()
    ]
    in_money = cash_in_money(columns)

    value_currency = next((units[each].currency for each in columns.agents if units[each].currency), "")
    origin = Origin(
        columns=tuple((role, heading_text(column.heading)) for role, column in columns.besides_values),
        left_out=omissions.left_out,
        currency=value_currency or (price_units.currency if price_units else ""),
        values_are_money=bool(value_currency) and not any(in_money),
        cost_currency=cost_units.currency if cost_units else "",
        costs_are_given=columns.cost is not None,
        debt_notes=_debt_notes(columns, names, values),
    )
    valuations = Valuations(
        agents,
        names,
        values,
        prices,
        costs,
        entitlements=entitlements,
        can_pay=amounts.can_pay(is_one_persons=hints.is_one_persons),
        estate=MarkReader(columns, names, agent_called, reader).terms(values, secured),
        costs_are_given=columns.cost is not None,
        costs_are_money=bool(cost_units and cost_units.signs),
        origin=origin,
        roster=_roster(columns, omissions),
    )
    valuations = with_terms(valuations, items, assigned, in_money, agent_called)
    warn_of_promises(columns, names, valuations, hints.keep)
    for owed in debts.values():
        valuations = with_debts(valuations, dict(owed.values()))
    return valuations, values


def _debt_notes(columns: Columns, names: tuple[str, ...], values: Values) -> tuple[tuple[str, str], ...]:
    rows = sorted(rows_below_zero(values)) if columns.notes else ()
    notes = ((names[row], " ".join(column.cells.texts[row] for column in columns.notes)) for row in rows)
    return tuple((debt, note) for debt, note in notes if note.strip())


def _roster(columns: Columns, omissions: Omissions) -> Roster:
    headings = [column.heading for column in columns.agents]
    numbering = tuple(
        headings.index(cell) if cell in headings else (cell.name, namer().column(cell))
        for cell in columns.numbering
    )
    return Roster(
        columns=tuple(
            ValueColumn(
                heading_text(column.heading),
                omissions.column(column.heading),
                # Only a third column is ever asked about, and naming one takes a pass over the table.
                namer().column(column.heading) if len(headings) > 2 else "",
                may_be_debts(column),
            )
            for column in columns.agents
        ),
        named=tuple(agent for agent, column in enumerate(columns.agents) if column.given_role == "agent"),
        numbering=(0, 1) if columns.are_agreed else numbering,
        agreed=columns.are_agreed,
    )
