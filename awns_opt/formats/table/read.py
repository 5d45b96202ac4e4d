"""Reading a table: its layout, its columns, its items, and the account of all that was left out."""

import copy
from collections.abc import Iterator
from contextlib import suppress

from awns_opt.core.errors import InputError, collected_warnings
from awns_opt.core.inputs.arguments import numbered
from awns_opt.core.inputs.origin import Origin, RecordedWarnings
from awns_opt.formats.roster import Roster
from awns_opt.formats.table.cells.grid import Cell, Grid
from awns_opt.formats.table.cells.spelling import (
    DECIMAL_MARKS,
    AmbiguousNumberError,
    NumberReader,
    spelling_of,
)
from awns_opt.formats.table.cells.units import Units, check_units
from awns_opt.formats.table.columns.column import Column, Columns
from awns_opt.formats.table.columns.kinds import assigned_agents
from awns_opt.formats.table.columns.roles import find_columns
from awns_opt.formats.table.content.amounts import AmountReader
from awns_opt.formats.table.content.names import agent_names, item_names
from awns_opt.formats.table.content.suspicions import warn_of_holdings, warn_of_odd_rows
from awns_opt.formats.table.content.terms import (
    RowTerms,
    cash_in_money,
    rows_with_terms,
    with_debts,
    with_terms,
)
from awns_opt.formats.table.hints import Hints, Selection
from awns_opt.formats.table.layout.parts import TableParts, find_table
from awns_opt.formats.table.omissions import Omissions, heading_text, label_of
from awns_opt.formats.table.totals.item_rows import find_items
from awns_opt.formats.valuations import Valuations


def read_table(grid: Grid, hints: Hints, *, comma_separated: bool) -> Valuations:
    omissions = Omissions()
    table = find_table(grid, hints, omissions)
    hints.skip.require_found()
    columns = find_columns(table, hints, omissions)
    if table.total:
        omissions.leave_items([label_of(table.total)], "the total of the items")

    def read(decimal: str | None) -> tuple[Valuations, bool]:
        cells = (cell for column in columns.numeric for cell in _telling(column))
        reader = NumberReader(cells, decimal, comma_separated=comma_separated)
        return _read(table, columns, reader, hints.keep, copy.deepcopy(omissions))

    with RecordedWarnings() as caught:
        try:
            valuations, _ = read(hints.decimal)
        except AmbiguousNumberError:
            # Numbers such as 1,000 are settled if the sheet's sums come out under one decimal mark alone.
            adding_up = []
            for decimal in DECIMAL_MARKS:
                with suppress(InputError), collected_warnings() as said:
                    attempt, has_sums = read(decimal)
                    adding_up += [(attempt, said)] * has_sums
            if len(adding_up) != 1:
                raise
            ((valuations, caught[:]),) = adding_up
    hints.keep.require_found()
    return valuations


def _telling(column: Column) -> Iterator[Cell]:
    """For settling the decimal mark. One plain number says as much as all of them."""
    odd = column.cells.non_plain
    plain = (
        cell
        for row in range(len(column.cells))
        if row not in odd and not (cell := column.cells[row]).is_stored_number
    )
    return filter(None, (*odd.values(), next(plain, None), column.total))


def _read(
    table: TableParts, columns: Columns, reader: NumberReader, keep: Selection, omissions: Omissions
) -> tuple[Valuations, bool]:
    """Also whether any sum of the sheet's own was checked."""
    structure = find_items(columns, reader, table.sections, keep, omissions)
    columns = structure.columns
    warn_of_odd_rows(columns, keep, omissions)
    if columns.names:
        items = item_names(columns.names.cells, keep, among_debts=bool(table.sections))
    else:
        items = numbered("item", len(columns.kinds))
    units = {column: Units(column.heading, column.unit, column.cells) for column in columns.numeric}
    price, cost = (units[column] if column else None for column in (columns.price, columns.cost))
    check_units([units[column] for column in (*columns.agents, *columns.debts)], price, cost)

    amounts = AmountReader(columns, reader, structure.last_block)
    values = amounts.values()
    warn_of_holdings(values)
    prices, costs = amounts.terms_of_sale(values)
    assigned = assigned_agents(columns.assigned.cells) if columns.assigned else [None] * len(items)
    agents, entitlements = agent_names(columns, assigned)
    in_money = cash_in_money(columns)
    currency = next((units[each].currency for each in columns.agents if units[each].currency), "")
    origin = Origin(
        columns=_roles(columns),
        left_out=omissions.left_out,
        currency=currency or (price.currency if price else ""),
        values_are_money=bool(currency) and not any(in_money),
        cost_currency=cost.currency if cost else "",
        costs_are_given=cost is not None,
    )
    read = Valuations(
        agents,
        items,
        values,
        prices,
        costs,
        entitlements=entitlements,
        costs_are_given=cost is not None,
        costs_are_money=bool(cost and cost.signs),
        origin=origin,
        roster=_roster(columns, omissions),
    )
    remarks = {
        row: RowTerms(
            columns.agents[0].cells[row].row,
            columns.kinds[row],
            columns.descriptions[row],
            assigned[row],
            in_money[row],
        )
        for row in rows_with_terms(columns, values, assigned)
    }
    read = with_terms(read, remarks)
    for column in columns.debts:
        read = with_debts(read, items, column, amounts.debts(column))
    stated = any(column.total and spelling_of(column.total.text) for column in columns.agents)
    return read, structure.has_sums or stated


def _roles(columns: Columns) -> tuple[tuple[str, str], ...]:
    """Without the agents, who may be chosen later."""
    roles = [
        ("item", columns.names),
        ("price", columns.price),
        ("cost", columns.cost),
        *(("debt", column) for column in columns.debts),
        ("sellable", columns.sellable),
        *(("type", column) for column in columns.kind_columns),
        ("assigned", columns.assigned),
    ]
    return tuple((role, heading_text(column.heading)) for role, column in roles if column)


def _roster(columns: Columns, omissions: Omissions) -> Roster:
    headings = [column.heading for column in columns.agents]
    return Roster(
        headings=tuple(map(heading_text, headings)),
        places=tuple(map(omissions.column, headings)),
        named=tuple(agent for agent, column in enumerate(columns.agents) if column.given_role == "agent"),
        numbering=tuple(headings.index(cell) if cell in headings else cell.name for cell in columns.numbering)
        if not columns.are_agreed
        else (0, 1),
        agreed=columns.are_agreed,
    )
