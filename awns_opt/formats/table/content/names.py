"""The names of a table's items and agents."""

from collections.abc import Callable, Sequence

from awns_opt.core.errors import InputError, quote
from awns_opt.core.inputs.arguments import numbered
from awns_opt.core.inputs.flags import joined
from awns_opt.core.numbers import Exact
from awns_opt.formats.open_points import Choice, guess, refusal
from awns_opt.formats.table.cells.grid import Cell, CellList
from awns_opt.formats.table.choices import (
    keep_items,
    skip_columns,
    skip_items,
)
from awns_opt.formats.table.columns.column import Columns
from awns_opt.formats.table.columns.kinds import may_be_a_name
from awns_opt.formats.table.columns.words import agent_meant
from awns_opt.formats.table.hints import Hints, Selection
from awns_opt.formats.table.layout.entitlements import names_and_entitlements
from awns_opt.formats.table.omissions import heading_text
from awns_opt.formats.table.vocabulary import (
    MAY_BE_A_SUM,
    OWN_VALUE,
    SAYS_SUBTOTAL,
    SAYS_SUM,
    Role,
    names_a_thing,
    role_of,
)
from awns_opt.formats.valuations import agent_number

_IS_IT_AN_ITEM = "Is this row an item?"


def item_names(cells: CellList, keep: Selection, *, among_debts: bool) -> tuple[str, ...]:
    """A name of its own for each item. `among_debts` says that the table has a section of debts."""
    for cell in cells.at(cells.shapes.where(_may_be_no_item)):
        if not cell.name:
            raise refusal(
                f"{cell.place}: the item has no name", _IS_IT_AN_ITEM, skip_items([cell]), remedy="name it"
            )
        if not keep.has_row([cell]):
            _check(cell, among_debts=among_debts)
    return tuple(_distinct_names(cells, keep))


def _distinct_names(cells: CellList, keep: Selection) -> list[str]:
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
        if is_first_repeat and not keep.has_row([cells[row]]):
            guess(
                f"{cells[row].place}: {quote(name)} is repeated; it is kept apart as {quote(names[row])}",
                "Is this a second item of that name?",
                keep_items([cells[row]], "confirm that"),
                skip_items([cells[row]]),
            )
    return names


def _may_be_no_item(text: str) -> bool:
    if not text or role_of(text) in (Role.TOTAL, Role.BUDGET):
        return True
    return bool(MAY_BE_A_SUM.search(text) or SAYS_SUBTOTAL.search(text))


def _check(cell: Cell, *, among_debts: bool) -> None:
    """Refuse or warn of a name such as `Total` or `Budget`, on a row that is not the sum of any beside it."""
    name, keeping, skipping = quote(cell.name), keep_items([cell]), skip_items([cell])
    if role_of(cell.text) is Role.TOTAL or SAYS_SUBTOTAL.search(cell.text):
        finding = f"a total must be the last row, or the sum of the rows beside it, and {name} is neither"
        raise refusal(f"{cell.place}: {finding}", _IS_IT_AN_ITEM, skipping, keeping)
    if among_debts and MAY_BE_A_SUM.search(cell.text):
        finding = f"{name} may be a sum, which would count twice"
        raise refusal(f"{cell.place}: {finding}", _IS_IT_AN_ITEM, skipping, keeping)
    if SAYS_SUM.search(cell.text) and not cell.name.startswith("="):
        finding = f"{name} is not the sum of the others, so it was read as an item"
        guess(f"{cell.place}: {finding}", _IS_IT_AN_ITEM, keeping, skipping)
    if role_of(cell.text) is Role.BUDGET:
        finding = f"{name} would be read as an item, but a budget is given with --budget"
        raise refusal(f"{cell.place}: {finding}", _IS_IT_AN_ITEM, skipping, keeping)


def agent_names(
    columns: Columns, assigned: Sequence[Cell | None], hints: Hints
) -> tuple[tuple[str, ...], tuple[Exact, ...] | None]:
    """The agents' names, and their entitlements if the table states them.

    In one person's table, the name is empty unless the heading is one.
    """
    if columns.are_agreed and not hints.is_one_persons:
        if cell := columns.agents[0].entitlement:
            raise refusal(
                f"row {cell.row}: one column of values has no place for two shares",
                "What shares are the two due?",
                skip_items([cell], "leave this row out"),
                remedy="use --entitlements instead",
            )
        return _names_in_assignments(assigned, is_confirmed=hints.names_agents), None
    agents = columns.distinct_agents
    headings = [column.heading for column in agents]
    names, entitlements = names_and_entitlements(
        headings,
        [column.entitlement for column in agents],
        are_confirmed=all(each.given_role for each in agents),
    )
    if hints.is_one_persons:
        is_no_name = OWN_VALUE.fullmatch(names[0]) or names_a_thing(names[0])
        return ("" if is_no_name else names[0],), entitlements
    return tuple(name or heading_text(cell) for name, cell in zip(names, headings, strict=True)), entitlements


def _names_in_assignments(assigned: Sequence[Cell | None], *, is_confirmed: bool) -> tuple[str, ...]:
    """Two names for a table with one column of values, where only the assignments can name the agents."""
    named = {cell.name.casefold(): cell.name for cell in assigned if cell and may_be_a_name(cell.name)}
    if all(name in ("agent 1", "agent 2") for name in named):
        return numbered("Agent", 2)
    spare = [name for name in numbered("Agent", 2) if name.casefold() not in named]
    first, second, *_ = *named.values(), *spare[-1:]
    if not is_confirmed:
        guess(
            f"the agents are named in the order of the assignments: first {quote(first)}, then "
            f"{quote(second)}",
            "Who comes first, wherever a pair such as 60:40 is given?",
            Choice("confirm that", {"agents": joined([first, second])}),
            Choice(f"put {quote(second)} first", {"agents": joined([second, first])}),
        )
    return first, second


def agent_finder(agents: Sequence[str], columns: Columns, hints: Hints) -> Callable[[Cell], str]:
    """Gives the agent whom a cell names. In one person's table that must wait until all are known."""

    def agent_called(cell: Cell) -> str:
        if hints.is_one_persons:
            return cell.name
        try:
            return agents[agent_number(agents, cell.name)]
        except InputError as error:
            if (meant := agent_meant(cell.name, agents)) is not None:
                return agents[meant]
            worded = (columns.assigned, *columns.marks.values(), *columns.kind_columns)
            holder = next(
                (each for each in worded if each and cell.position in {c.position for c in each.cells}), None
            )
            raise refusal(
                f"{cell.place}: {error}",
                f"Who is {quote(cell.name)}?",
                skip_items([cell], "leave this item out"),
                skip_columns(holder.heading) if holder else None,
                remedy="correct the name",
            ) from None

    return agent_called
