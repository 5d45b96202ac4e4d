"""Spliddit (`.instance`) and mapof (`.alt`) files: the counts, then a row of values for each agent."""

import io
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeVar

from awns_opt.core.errors import InputError, quote
from awns_opt.core.inputs.arguments import MAX_ITEMS, numbered
from awns_opt.core.numbers import read_number
from awns_opt.formats.source import MAX_CELLS
from awns_opt.formats.valuations import Valuations

T = TypeVar("T")

_START = re.compile(r"\d+[ \t]+\d+[ \t]*\n[ \t]*\n")
_CONTENT = re.compile(r"^[^\S\n]*+([^\s#].*)", re.MULTILINE)


class _TextLine(NamedTuple):
    """A line that is neither blank nor a comment: its place for a message, and its words."""

    place: str
    words: list[str]


def looks_like_matrix(text: str) -> bool:
    """Whether a text starts with two counts and a blank line."""
    first = _CONTENT.search(text)
    return bool(first and _START.match(text, first.start(1)))


def parse_matrix(text: str, *, multiplicities: bool | None) -> Valuations:
    """The values in a Spliddit or mapof file.

    `multiplicities` says whether a last row gives the copies of each item, or is None if either will do.
    """
    lines = _lines(text)
    first = next(lines, _TextLine("line 1", []))
    if len(first.words) != 2:
        raise InputError(f"{first.place}: expected the number of agents and the number of items")
    agents = _count(first.words[0], f"{first.place}: the number of agents")
    items = _count(first.words[1], f"{first.place}: the number of items")
    _require_size(agents, items, first.place)

    values = [
        _numbers(next(lines, None), items, f"the values of agent {agent}", read_number)
        for agent in range(1, agents + 1)
    ]
    copies = [1] * items
    following = next(lines, None)
    if multiplicities or (following and multiplicities is None):
        copies = _numbers(following, items, "the multiplicities", _count)
        _require_size(agents, sum(copies), "with the multiplicities")
        following = next(lines, None)
    if following:
        raise InputError(f"{following.place}: more lines follow than {agents} agents need")

    names = (
        name if count == 1 else f"{name} ({copy})"
        for name, count in zip(numbered("item", items), copies, strict=True)
        for copy in range(1, count + 1)
    )
    repeated = (
        tuple(value for value, count in zip(row, copies, strict=True) for _ in range(count)) for row in values
    )
    return Valuations(numbered("Agent", agents), tuple(names), tuple(repeated))


def _lines(text: str) -> Iterator[_TextLine]:
    number = 1
    counted_up_to = 0
    for found in _CONTENT.finditer(text):
        number += text.count("\n", counted_up_to, found.start())
        counted_up_to = found.start()
        yield _TextLine(f"line {number}", found[1].split(maxsplit=MAX_ITEMS))


def _numbers(line: _TextLine | None, items: int, what: str, read: Callable[[str, str], T]) -> list[T]:
    """A number for each item, from a line that must be there."""
    if line is None:
        raise InputError(f"the file ends before {what}")
    place, words = line
    if len(words) != items:
        raise InputError(f"{place}: expected {items} numbers for {what}, but found {len(words)}")
    return [read(word, f"{place}, column {column}: the number") for column, word in enumerate(words, 1)]


def _count(text: str, what: str) -> int:
    number = read_number(text, what)
    if not isinstance(number, int) or number < 1:
        raise InputError(f"{what} must be a whole number from 1, not {quote(text)}")
    return number


def _require_size(agents: int, items: int, where: str) -> None:
    if items > MAX_ITEMS:
        raise InputError(f"{where}: there are more than {MAX_ITEMS:,} items, which is the limit")
    if agents * items > MAX_CELLS:
        raise InputError(f"{where}: there are more than {MAX_CELLS:,} values, which is the limit")


def spliddit_text(valuations: Valuations) -> str:
    """The values as a Spliddit file, with one copy of each item."""
    text = io.StringIO()
    items = len(valuations.items)
    print(len(valuations.agents), items, end="\n\n", file=text)
    for row in valuations.values:
        print(*row, file=text)
    print(file=text)
    print(*[1] * items, file=text)
    return text.getvalue()
