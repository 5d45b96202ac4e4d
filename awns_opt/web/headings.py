"""Headings such as `Maria's value`, which would stand in the agreement as a person's name."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from awns_opt.formats.table.vocabulary import names_a_thing
from awns_opt.web.edits import CellAddress, text_at
from awns_opt.web.session import OpenCase

_VALUE = r"(?:values?|valuations?|worth|points|bids?)"
_NAME_BESIDE_A_VALUE = re.compile(
    rf"(?P<before>.+?)(?:['\u2019]s?)? {_VALUE}|{_VALUE}(?: to | for |: | \()(?P<after>[^()]+)\)?",
    re.IGNORECASE,
)


class WordyHeading(NamedTuple):
    """`shorter` is its `text` with only the name, and any share that stands beside that."""

    address: CellAddress
    text: str
    shorter: str


def wordy_headings(opened: OpenCase) -> Iterator[WordyHeading]:
    for sheet, person in opened.people:
        outline, found = opened.outlines[sheet], _NAME_BESIDE_A_VALUE.fullmatch(person.name)
        if not (found and person.values) or names_a_thing(name := found["before"] or found["after"]):
            continue
        for cell in outline.header:
            if outline.column_of(cell) == outline.column_of(person.values[0].cell):
                text = text_at(opened.case.sheets[sheet], *cell.position)
                if person.name in text:
                    yield WordyHeading((sheet, *cell.position), text, text.replace(person.name, name))
