"""Who the two people are, and keeping their terms with them when the table changes.

The options give shares, buy-outs and money rates by position, but a mediator typed each beside a name.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from awns_opt import Instance
from awns_opt.core.display.text import names_in_words
from awns_opt.core.inputs.arguments import numbered
from awns_opt.core.inputs.flags import split_names
from awns_opt.formats.case import Case
from awns_opt.formats.table.hints import folded
from awns_opt.formats.table.outline import Outline

_BY_POSITION = {"entitlements": "shares", "can_pay": "buy-outs", "money_rates": "money rates"}
_BY_NAME = ("assigned", "separate")


class Party(NamedTuple):
    """One of the two. `place` is the sheet, row and column of their first value, if they have their own."""

    name: str
    place: tuple[int, ...] = ()


Parties = tuple[Party, ...]
"""The two in the order of the options, or none if that is not known."""

_UNNAMED = tuple(map(Party, numbered("Agent", 2)))
"""Those of a table with one column of agreed values."""


def parties_in(
    instance: Instance | None, outlines: Sequence[Outline], reading: Mapping[str, Any], earlier: Parties
) -> Parties:
    """Those of the instance. Where the table is refused and leaves a doubt, they are the `earlier` ones."""
    found = [
        Party(person.name, (sheet, *person.values[0].cell.position) if person.values else ())
        for sheet, outline in enumerate(outlines)
        for person in outline.people
    ]
    if instance:
        places = dict(found)
        return tuple(Party(name, places.get(name, ())) for name in instance.agents)
    if earlier and len(outlines) > 1:  # A table that is refused has only the name of its file.
        return earlier
    names = split_names(reading["agents"]) if "agents" in reading else [each.name for each in found]
    by_name, wanted = {folded(each.name): each for each in found}, [*map(folded, names)]
    if not len(wanted) == len(by_name.keys() & wanted) == 2:
        return earlier
    named = tuple(by_name[name] for name in wanted)
    # Before the shares are split off, the headings `Ann (60%)` and `Bob (40%)` look like two new names.
    are_both_new = all(each.place and each.name not in dict(named) for each in earlier)
    return earlier if earlier and are_both_new else named


def halves_of(pair: str) -> list[str]:
    """The two texts of an option such as `60:40`."""
    first, _, second = pair.partition(":" if ":" in pair else ",")
    return [first, second]


def following(case: Case, old: Parties, new: Parties) -> tuple[Case, str]:
    """The case with the terms of the `old` parties stated for the `new` ones, and what must be said of that.

    No term is dropped, or passes to another name, without a word.
    """
    if not (old and new):
        return case, ""
    order = [_earlier_position(position, old, new) for position in range(len(new))]
    renamed = {
        old[earlier].name: party.name
        for earlier, party in zip(order, new, strict=True)
        if earlier is not None and old[earlier].name != party.name
    }
    pairs = [key for key in _BY_POSITION if key in case.reading]
    by_name = case
    if [*dict(old)] != [*dict(new)]:
        # The command also takes a person's number for their name.
        by_name = _with_names(case, {"1": old[0].name, "2": old[1].name} | {name: name for name, _ in old})
    changed = _with_names(by_name, renamed)
    if None in order and pairs:
        others = {key: value for key, value in changed.reading.items() if key not in pairs}
        terms, people = names_in_words([_BY_POSITION[key] for key in pairs]), names_in_words([*dict(old)])
        return replace(changed, reading=others), f"the {terms} were for {people}; give them anew under Terms"
    if order == [1, 0]:
        swapped = {key: ":".join(reversed(halves_of(case.reading[key]))) for key in pairs}
        changed = replace(changed, reading=changed.reading | swapped)
    passed = [f"the terms of {name} now apply to {other}" for name, other in renamed.items()]
    return changed, ", and ".join(passed) if pairs or changed != by_name else ""


def _earlier_position(position: int, old: Parties, new: Parties) -> int | None:
    """That of the same person: one with the same name, or who was only renamed."""
    (name, place), names = new[position], [party.name for party in old]
    if name in names:
        return names.index(name)
    gone = {earlier: party for earlier, party in enumerate(old) if party.name not in dict(new)}
    for earlier, party in gone.items():
        if place and party.place == place:
            return earlier
    return position if gone.get(position) == _UNNAMED[position] else None


def _with_names(case: Case, renamed: Mapping[str, str]) -> Case:
    def to_whom(items: Mapping[str, str]) -> dict[str, str]:
        return {item: renamed.get(name, name) for item, name in items.items()}

    stated = {key: to_whom(case.reading[key]) for key in _BY_NAME if key in case.reading}
    return replace(case, reading=case.reading | stated, promised=to_whom(case.promised))
