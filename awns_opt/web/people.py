"""Who the two people are, and keeping the terms with them when the table changes.

The options give shares, buy-outs and money rates by position, but a mediator typed each beside a name.
"""

import csv
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from awns_opt import Instance
from awns_opt.core.inputs.arguments import numbered
from awns_opt.formats.table.hints import folded
from awns_opt.formats.table.outline import Outline

_BY_POSITION = {"entitlements": "shares", "can_pay": "buy-outs", "money_rates": "money rates"}


class Party(NamedTuple):
    """One of the two. `place` is the sheet, row and column of their first value, if they have their own."""

    name: str
    place: tuple[int, ...] = ()


Parties = tuple[Party, ...]
"""The two in the order of the options, or none if that is not known."""

_UNNAMED = tuple(map(Party, numbered("Agent", 2)))
"""Those of a table with one column of agreed values."""


def parties_in(instance: Instance | None, outlines: Sequence[Outline], reading: Mapping[str, Any]) -> Parties:
    """Of a table that is refused, only as far as it leaves no doubt."""
    found = [
        Party(person.name, (sheet, *person.values[0].cell.position) if person.values else ())
        for sheet, outline in enumerate(outlines)
        for person in outline.people
    ]
    by_name = {folded(each.name): each for each in found}
    if instance:
        return tuple(Party(name, by_name.get(folded(name), Party(name)).place) for name in instance.agents)
    names = (
        next(csv.reader([reading["agents"]]), []) if "agents" in reading else [each.name for each in found]
    )
    wanted = [folded(name) for name in names]
    are_two = len(wanted) == len(by_name.keys() & wanted) == 2
    return tuple(by_name[name] for name in wanted) if are_two else ()


def halves_of(pair: str) -> list[str]:
    """The two texts of an option such as `60:40`."""
    first, _, second = pair.partition(":" if ":" in pair else ",")
    return [first, second]


def following(reading: Mapping[str, Any], old: Parties, new: Parties) -> tuple[dict[str, Any], list[str]]:
    """The options for the `new` parties, and the names of the terms that went with somebody who is gone."""
    stated = [key for key in _BY_POSITION if key in reading]
    order = [_earlier_position(position, old, new) for position in range(len(new))] if old else []
    if order in ([], [0, 1]):
        return dict(reading), []
    if order == [1, 0]:
        return {**reading, **{key: ":".join(halves_of(reading[key])[::-1]) for key in stated}}, []
    others = {key: value for key, value in reading.items() if key not in stated}
    return others, [_BY_POSITION[key] for key in stated]


def _earlier_position(position: int, old: Parties, new: Parties) -> int | None:
    """That of the same person: one with the same name, or who was only renamed."""
    name, place = new[position]
    for earlier, party in enumerate(old):
        if folded(party.name) == folded(name):
            return earlier
    for earlier, party in enumerate(old):
        if place and party.place == place:
            return earlier
    return position if _UNNAMED[position] in (new[position], old[position]) else None
