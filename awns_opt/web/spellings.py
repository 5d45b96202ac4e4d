"""One item that the two people spelled differently, where each gave their values apart."""

from collections.abc import Collection, Sequence
from difflib import get_close_matches
from itertools import islice

from awns_opt.core.errors import InputError
from awns_opt.formats.case import Case
from awns_opt.formats.table.hints import folded
from awns_opt.web import edits, renaming
from awns_opt.web.edits import CellAddress
from awns_opt.web.session import OpenCase

_MOST_COMPARED = 20
_LEAST_LIKENESS = 0.8


def lone_items(opened: OpenCase) -> list[tuple[str, dict[str, CellAddress]]]:
    """Each person's name, and the items that only they list, with the cells that name them.

    It is empty unless the table is refused and both have such items.
    """
    if opened.reading.instance or len(opened.people) != 2:
        return []
    shared = set.intersection(*({folded(item) for item, _ in person.values} for _, person in opened.people))
    lists = []
    for index, person in opened.people:
        sheet, outline = opened.case.sheets[index], opened.outlines[index]
        lines = [line for line, role in outline.roles.items() if role == "item"]
        places = (
            (item, (line, cell.column) if outline.transposed else (cell.row, line))
            for item, cell in person.values
            if cell.text and folded(item) not in shared
            for line in lines
        )
        # A name that the reader put together from several cells has none to change.
        alone = {
            item: (index, *at) for item, at in places if folded(edits.text_at(sheet, *at)) == folded(item)
        }
        lists.append((person.name, alone))
    return lists if all(alone for _, alone in lists) else []


def with_one_spelling(opened: OpenCase, first: str, second: str) -> Case:
    """The case in which the second person's item has the name of the first's."""
    lists = [alone for _, alone in lone_items(opened)]
    if not (lists and first in lists[0] and second in lists[1]):
        raise InputError("choose an item from each of the two lists")
    address = lists[1][second]
    return renaming.with_typed(opened.case, opened.outlines, address, first)


def closest_spellings(lists: Sequence[tuple[str, Collection[str]]]) -> tuple[str, ...]:
    """Of the `lone_items`, one of each person that are spelled nearly alike, or else two empty texts."""
    if lists:
        (_, first), (_, second) = lists
        by_folded = {folded(item): item for item in second}
        for item in islice(first, _MOST_COMPARED):
            if close := get_close_matches(folded(item), by_folded, n=1, cutoff=_LEAST_LIKENESS):
                return item, by_folded[close[0]]
    return "", ""
