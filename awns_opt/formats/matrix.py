"""Spliddit (`.instance`) and mapof (`.alt`) files: the counts, then a row of values for each agent."""

import io
import re
from collections.abc import Iterator

from awns_opt.core.errors import InputError, quote
from awns_opt.core.inputs.arguments import MAX_ITEMS, numbered
from awns_opt.core.numbers import read_number
from awns_opt.formats.source import MAX_CELLS
from awns_opt.formats.valuations import Valuations

_START = re.compile(r"\d+[ \t]+\d+[ \t]*\n[ \t]*\n")
_CONTENT = re.compile(r"^[^\S\n]*+([^\s#].*)", re.MULTILINE)


def looks_like_matrix(text: str) -> bool:
    first = _CONTENT.search(text)
    return bool(first and _START.match(text, first.start(1)))


def _lines(text: str) -> Iterator[tuple[str, list[str]]]:
    number, position = 1, 0
    for found in _CONTENT.finditer(text):
        number, position = number + text.count("\n", position, found.start()), found.start()
        yield f"line {number}", found[1].split(maxsplit=MAX_ITEMS)


def _count(text: str, what: str) -> int:
    number = read_number(text, what)
    if not isinstance(number, int) or number < 1:
        raise InputError(f"{what} must be a whole number from 1, not {quote(text)}")
    return number


def parse_matrix(text: str, *, multiplicities: bool | None) -> Valuations:
    """`multiplicities` says whether the closing row must be there, or None if either will do."""
    lines = _lines(text)
    where, counts = next(lines, ("line 1", []))
    if len(counts) != 2:
        raise InputError(f"{where}: expected the number of agents and the number of items")
    agents = _count(counts[0], f"{where}: the number of agents")
    items = _count(counts[1], f"{where}: the number of items")
    _require_size(agents, items, where)

    def row(what: str, line: tuple[str, list[str]] | None) -> Iterator[tuple[str, str]]:
        if line is None:
            raise InputError(f"the file ends before {what}")
        if len(line[1]) != items:
            raise InputError(f"{line[0]}: expected {items} numbers for {what}, but found {len(line[1])}")
        return ((cell, f"{line[0]}, column {column}: the number") for column, cell in enumerate(line[1], 1))

    values = [
        [read_number(*cell) for cell in row(f"the values of agent {agent}", next(lines, None))]
        for agent in range(1, agents + 1)
    ]
    copies, last = [1] * items, next(lines, None)
    if multiplicities or (last and multiplicities is None):
        copies = [_count(*cell) for cell in row("the multiplicities", last)]
        _require_size(agents, sum(copies), "with the multiplicities")
        last = next(lines, None)
    if last:
        raise InputError(f"{last[0]}: more lines follow than {agents} agents need")
    names = (
        name if count == 1 else f"{name} ({copy})"
        for name, count in zip(numbered("item", items), copies, strict=True)
        for copy in range(1, count + 1)
    )
    repeated = (
        tuple(value for value, count in zip(line, copies, strict=True) for _ in range(count))
        for line in values
    )
    return Valuations(numbered("Agent", agents), tuple(names), tuple(repeated))


def _require_size(agents: int, items: int, where: str) -> None:
    if items > MAX_ITEMS:
        raise InputError(f"{where}: there are more than {MAX_ITEMS:,} items, which is the limit")
    if agents * items > MAX_CELLS:
        raise InputError(f"{where}: there are more than {MAX_CELLS:,} values, which is the limit")


def spliddit_text(valuations: Valuations) -> str:
    text, items = io.StringIO(), len(valuations.items)
    print(len(valuations.agents), items, end="\n\n", file=text)
    for row in valuations.values:
        print(*row, file=text)
    print(file=text)
    print(*[1] * items, file=text)
    return text.getvalue()
