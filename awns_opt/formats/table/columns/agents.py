"""Choosing the columns that hold the agents' values."""

from collections.abc import Sequence

from awns_opt.core.errors import quote
from awns_opt.formats.open_points import Choice, OpenPointError, guess, refusal
from awns_opt.formats.table.cells.grid import Cell
from awns_opt.formats.table.choices import as_role, skip_columns
from awns_opt.formats.table.columns.column import Column
from awns_opt.formats.table.columns.evidence import holds_dates, holds_ranks, without_derived
from awns_opt.formats.table.columns.kinds import describes_kind
from awns_opt.formats.table.columns.unread import may_be_debts, question_about, ways_to_read
from awns_opt.formats.table.hints import Hints
from awns_opt.formats.table.omissions import Omissions
from awns_opt.formats.table.vocabulary import AGREED_VALUE, OWN_VALUE, Role, names_a_thing

_SECOND_PERSON = "add a column for each of two people, or give the other person's file after this one"


def may_hold_values(column: Column) -> bool:
    """Whether the user says so, or else its heading has no other known meaning."""
    if column.given_role:
        return column.given_role in ("agent", "value")
    if column.is_blank and describes_kind(column.heading):
        return False
    return bool(column.heading.text) and column.role in (None, Role.AGENT_NAME)


def agent_columns(
    candidates: list[Column], price: Column | None, header: Sequence[Cell], hints: Hints, omissions: Omissions
) -> list[Column]:
    """The column of each agent. One whose values both agree on, or that is one person's, is there twice."""
    if agreed := [column for column in candidates if column.given_role == "value"]:
        return agreed * 2
    people = [column for column in candidates if column.given_role or _may_be_a_person(column)]
    agents = _without_ranks(
        [column for column in people if column.is_numeric or column.given_role],
        1 if hints.is_one_persons else 2,
    )
    numeric = [column for column in candidates if column.is_numeric]
    if hints.is_one_persons:
        return [_one_persons(agents, _without_ranks(numeric, 1), header)] * 2
    if len(agents) >= 2:
        return agents if hints.names_agents else without_derived(agents, hints.decimal)

    only = numeric[0] if numeric else price
    if len(numeric) < 2 and only and AGREED_VALUE.fullmatch(only.heading.text):
        guess(
            f"{quote(only.heading.name)} is the only column of values, so two agents agree on each of them",
            "Do both people accept these values?",
            _as_agreed(only),
        )
        return [only, only]
    if things := [column for column in numeric if column not in people]:
        raise _no_person(things[-1], numeric, omissions)

    # An agent whose cells are all blank or mistyped gets a message about those cells.
    agents = [column for column in people if column.is_numeric or column.is_blank]
    if len(agents) != 2:
        agents = people[:2]
    if len(agents) < 2 or (numeric and not any(map(_has_digits, set(agents) - set(numeric)))):
        raise refusal(
            f"row {header[0].row}: expected a column for each of two agents, or one headed Value, but found "
            f"{quote([cell.name for cell in header])}",
            "Whose values are these?",
            _as_agreed(only) if only else None,
            remedy=_SECOND_PERSON,
        )
    return agents


def _may_be_a_person(column: Column) -> bool:
    return not (names_a_thing(column.heading.text) or holds_dates(column))


def _has_digits(column: Column) -> bool:
    """Or is blank. Then it is meant for amounts, though none can be read."""
    return column.is_blank or bool(column.cells.shapes.where(lambda text: "7" in text))


def _without_ranks(columns: list[Column], fewest: int) -> list[Column]:
    """Where each person has given a rank and a value, the values."""
    ranks = [
        column for column in columns if len(columns) > 1 and not column.given_role and holds_ranks(column)
    ]
    others = [column for column in columns if column not in ranks]
    return others if len(ranks) == len(others) >= fewest else columns


def _as_agreed(column: Column) -> Choice:
    also_the_price = {"price": "avg"} if column.role is Role.PRICE else {}
    return as_role("value", column.heading, **also_the_price)


def _no_person(thing: Column, numeric: Sequence[Column], omissions: Omissions) -> OpenPointError:
    others = [column for column in numeric if column is not thing]
    return refusal(
        f"{omissions.column(thing.heading)} is not a person, so there are not two people to divide between",
        question_about(thing),
        *(ways_to_read(thing) if others else []),
        None if may_be_debts(thing) else _as_agreed(thing),
        skip_columns(thing.heading) if others else None,
        as_role("agent", thing.heading) if others else None,
        remedy=_SECOND_PERSON,
    )


def _one_persons(people: list[Column], numeric: list[Column], header: Sequence[Cell]) -> Column:
    given = [column for column in people if column.given_role]
    called_values = [column for column in numeric if OWN_VALUE.fullmatch(column.heading.text)]
    found = given or [*dict.fromkeys([*people, *called_values])] or numeric
    if len(found) == 1:
        return found[0]
    raise refusal(
        f"row {header[0].row}: where values are given apart, each table needs one column of them, but "
        f"this has {quote([column.heading.name for column in found]) if found else 'none'}",
        "Which column has this person's values?",
        *(
            skip_columns(
                *(other.heading for other in found if other is not each),
                label=f"read {quote(each.heading.name)}",
            )
            for each in found
        ),
        remedy="" if found else "add one, headed by the person's name",
    )
