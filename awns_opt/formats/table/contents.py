"""Reading a table: its layout, its columns, its items, and the account of all that was left out."""

import copy
import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import compress, count

from awns_opt.core.errors import InputError, collected_warnings, quote, warn
from awns_opt.core.inputs.arguments import numbered
from awns_opt.core.inputs.origin import Origin, RecordedWarnings
from awns_opt.core.numbers import Exact
from awns_opt.formats.roster import Roster
from awns_opt.formats.table.amounts import Amounts, Values
from awns_opt.formats.table.column import Column, Columns
from awns_opt.formats.table.columns import assign_columns
from awns_opt.formats.table.grid import Cell, Grid
from awns_opt.formats.table.hints import Choice, Hints
from awns_opt.formats.table.layout import Table, find_table
from awns_opt.formats.table.ledger import Ledger, heading_text, label_of
from awns_opt.formats.table.marks import Kind, may_be_a_name, promised_names, sounds_like
from awns_opt.formats.table.names import item_names
from awns_opt.formats.table.shares import names_and_shares
from awns_opt.formats.table.sieve import Sieve, rows_below_zero
from awns_opt.formats.table.spelling import DECIMAL_MARKS, NumberReader, TwoMeaningsError, spelling_of
from awns_opt.formats.table.stated_terms import Remarks, with_marks
from awns_opt.formats.table.structure import items_of
from awns_opt.formats.table.suspicions import doubt_holdings, doubt_rows
from awns_opt.formats.table.units import Units, check_units
from awns_opt.formats.valuations import Valuations


def read_table(grid: Grid, hints: Hints, *, comma_separated: bool) -> Valuations:
    ledger = Ledger()
    table = find_table(grid, hints, ledger)
    hints.skip.require_found()
    columns = assign_columns(table, hints, ledger)
    if table.total:
        ledger.leave_items([label_of(table.total)], "the total of the items")

    def read(decimal: str | None) -> tuple[Valuations, bool]:
        cells = (cell for column in columns.numeric for cell in _telling(column))
        reader = NumberReader(cells, decimal, comma_separated=comma_separated)
        return _read(table, columns, reader, hints.keep, copy.deepcopy(ledger))

    with RecordedWarnings() as doubts:
        try:
            valuations, _ = read(hints.decimal)
        except TwoMeaningsError:
            # Numbers such as 1,000 are settled if the sheet's sums come out under one decimal mark alone.
            adding_up = []
            for decimal in DECIMAL_MARKS:
                with suppress(InputError), collected_warnings() as said:
                    attempt, has_sums = read(decimal)
                    adding_up += [(attempt, said)] * has_sums
            if len(adding_up) != 1:
                raise
            ((valuations, doubts[:]),) = adding_up
    hints.keep.require_found()
    return valuations


def _telling(column: Column) -> Iterator[Cell]:
    """For settling the decimal mark. One plain number says as much as all of them."""
    odd = column.cells.not_plain
    plain = (
        cell for row in range(len(column.cells)) if row not in odd and not (cell := column.cells[row]).typed
    )
    return filter(None, (*odd.values(), next(plain, None), column.total))


def _read(
    table: Table, columns: Columns, reader: NumberReader, keep: Choice, ledger: Ledger
) -> tuple[Valuations, bool]:
    """Also whether any sum of the sheet's own was checked."""
    structure = items_of(columns, reader, table.sections, keep, ledger)
    columns = structure.columns
    doubt_rows(columns, keep, ledger)
    if columns.names:
        items = item_names(columns.names.cells, keep, among_debts=bool(table.sections))
    else:
        items = numbered("item", len(columns.kinds))
    units = {column: Units(column.heading, column.unit, column.cells) for column in columns.numeric}
    price, cost = (units[column] if column else None for column in (columns.price, columns.cost))
    check_units([units[column] for column in (*columns.agents, *columns.debts)], price, cost)

    amounts = Amounts(columns, reader, structure.last_block)
    values = amounts.values()
    doubt_holdings(values)
    prices, costs = amounts.terms_of_sale(values)
    promised = promised_names(columns.owners.cells) if columns.owners else [None] * len(items)
    agents, shares = _agents(columns, promised)
    in_money = _cash_in_money(columns)
    currency = next((units[each].currency for each in columns.agents if units[each].currency), "")
    origin = Origin(
        columns=_roles(columns),
        left_out=ledger.left_out,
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
        entitlements=shares,
        costs_are_given=cost is not None,
        costs_are_money=bool(cost and cost.signs),
        origin=origin,
        roster=_roster(columns, ledger),
    )
    remarks = {
        row: Remarks(
            columns.agents[0].cells[row].row,
            columns.kinds[row],
            columns.descriptions[row],
            promised[row],
            in_money[row],
        )
        for row in _remarkable(columns, values, promised)
    }
    read = with_marks(read, remarks)
    for column in columns.debts:
        read = _with_debts(read, items, column, amounts.debts(column))
    stated = any(column.total and spelling_of(column.total.text) for column in columns.agents)
    return read, structure.has_sums or stated


def _remarkable(columns: Columns, values: Values, promised: Sequence[Cell | None]) -> list[int]:
    """The rows that may be more than a plain good."""
    rows = columns.debt_and_cash_rows | rows_below_zero(values)
    for sieve in (columns.labels.sieve, Sieve(columns.descriptions)):
        rows.update(sieve.where(lambda text: sounds_like(text, Kind.DEBT) or sounds_like(text, Kind.CASH)))
    return sorted(rows.union(compress(count(), promised)))


def _roles(columns: Columns) -> tuple[tuple[str, str], ...]:
    """Without the agents, who may be chosen later."""
    roles = [
        ("item", columns.names),
        ("price", columns.price),
        ("cost", columns.cost),
        *(("debt", column) for column in columns.debts),
        ("sellable", columns.saleable),
        *(("type", column) for column in columns.marking),
        ("assigned", columns.owners),
    ]
    return tuple((role, heading_text(column.heading)) for role, column in roles if column)


def _roster(columns: Columns, ledger: Ledger) -> Roster:
    headings = [column.heading for column in columns.agents]
    return Roster(
        headings=tuple(map(heading_text, headings)),
        places=tuple(map(ledger.column, headings)),
        named=tuple(agent for agent, column in enumerate(columns.agents) if column.given == "agent"),
        numbering=tuple(headings.index(cell) if cell in headings else cell.name for cell in columns.numbering)
        if not columns.are_agreed
        else (0, 1),
        agreed=columns.are_agreed,
    )


def _with_debts(table: Valuations, items: Sequence[str], column: Column, owed: Sequence[Exact]) -> Valuations:
    debts = {
        f"{item} ({column.heading.name or 'debt'})": -amount
        for item, amount in zip(items, owed, strict=True)
        if amount
    }
    charges = table.costs or (table.prices and (1,) * len(table.items))
    return replace(
        table,
        items=(*table.items, *debts),
        values=tuple((*row, *debts.values()) for row in table.values),
        prices=table.prices and (*table.prices, *[0] * len(debts)),
        costs=charges and (*charges, *[math.inf] * len(debts)),
    )


def _cash_in_money(columns: Columns) -> list[bool]:
    """For each row, whether it is cash with a currency among values that have none."""
    if Kind.CASH not in columns.kinds:
        return [False] * len(columns.kinds)
    lines = zip(*(column.cells for column in columns.agents), strict=True)
    signed = [any((found := spelling_of(cell.text)) and found.unit for cell in line) for line in lines]
    others = any(sign and kind is not Kind.CASH for sign, kind in zip(signed, columns.kinds, strict=True))
    return [sign and not others for sign in signed]


def _agents(
    columns: Columns, promised: Sequence[Cell | None]
) -> tuple[tuple[str, ...], tuple[Exact, ...] | None]:
    if not columns.are_agreed:
        return names_and_shares(
            [
                each.heading._replace(text=each.heading.text or heading_text(each.heading))
                for each in columns.agents
            ],
            [each.share for each in columns.agents],
        )
    if share := columns.agents[0].share:
        raise InputError(
            f"row {share.row}: one column of values has no place for two shares; use --entitlements"
        )
    # Nothing else names the two.
    named = {cell.name.casefold(): cell.name for cell in promised if cell and may_be_a_name(cell.name)}
    spare = [name for name in numbered("Agent", 2) if name.casefold() not in named]
    if all(name in ("agent 1", "agent 2") for name in named):
        return numbered("Agent", 2), None
    names = (*named.values(), *spare[-1:])[:2]
    warn(
        "the agents are named in the order of the assignments: first "
        f"{quote(names[0])}, then {quote(names[1])}"
    )
    return names, None
