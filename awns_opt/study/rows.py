"""The columns of a study's files."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import Any

from awns_opt.core.problems import Family

Row = dict[str, Any]
_FIRST_CELL = re.compile(r'"(?:[^"]|"")*",|[^,]*,')


def _flag(text: str) -> bool:
    return text == "true"


_TYPES: dict[str, Callable[[str], Any]] = {
    "instance": str,
    "agent1": int,
    "agent2": int,
    "cost_mode": str,
    "price_mode": str,
    "budget": float,
    "problem": str,
    "method": str,
    "status": str,
    "rho": float,
    "d": float,
    "nash": float,
    "welfare1": float,
    "welfare2": float,
    "cost": float,
    "envy_free": _flag,
    "plans": str,
    "items": int,
    "source": str,
    "dominated_in_family": _flag,
    "dominated_by_any": _flag,
    "value_over_any": float,
    "envy1": float,
    "envy2": float,
    "optimum_cut": float,
    "optimum_aw": float,
    "optimum_any": float,
    "culture": str,
    "singular1": float,
    "singular2": float,
    "rho_unsold": float,
    "ef1": _flag,
}
COLUMNS = tuple(_TYPES)
COLUMNS_BY_FORMAT = {1: COLUMNS[: COLUMNS.index("envy1")], 2: COLUMNS[: COLUMNS.index("ef1")], 3: COLUMNS}
OPTIMUM_FAMILIES: tuple[Family, ...] = ("cut", "aw", "any")
NOTE_COLUMNS = ("instance", "kind", "message")


def typed_rows(
    lines: Iterable[Sequence[str]], columns: tuple[str, ...] = COLUMNS, wanted: Sequence[str] = COLUMNS
) -> Iterator[Row]:
    """With the `wanted` columns. One that the lines lack is None, like a blank cell."""
    blank = dict.fromkeys(wanted)
    readers = [(name, _TYPES[name], place) for place, name in enumerate(columns) if name in blank]
    for line in lines:
        if len(line) != len(columns):
            raise ValueError(f"a row has {len(line)} cells, not {len(columns)}")
        yield blank | {name: read(text) for name, read, place in readers if (text := line[place])}


class Block:
    """The texts of many rows, by column. A column that the lines lack is blank."""

    def __init__(self, lines: str, columns: tuple[str, ...]) -> None:
        self._columns, self._rows = columns, lines.count("\n")
        if '"' in lines:
            self._cells = [*chain.from_iterable(csv.reader(io.StringIO(lines)))]
        else:
            self._cells = lines.replace("\n", ",").split(",")
            self._cells.pop()
        if len(self._cells) != self._rows * len(columns):
            raise ValueError(f"some row does not have {len(columns)} cells")

    def __getitem__(self, name: str) -> list[str]:
        if name not in self._columns:
            return [""] * self._rows
        return self._cells[self._columns.index(name) :: len(self._columns)]


def blocks(texts: Iterable[str], columns: tuple[str, ...]) -> Iterator[Block]:
    """From texts of whole lines. No instance is in two blocks."""
    held = ""
    for text in texts:
        held += text
        last_name = _FIRST_CELL.match(held, held.rfind("\n", 0, -1) + 1)
        if last_name and not held.startswith(last_name[0]):
            start_of_last = held.index("\n" + last_name[0]) + 1
            yield Block(held[:start_of_last], columns)
            held = held[start_of_last:]
    if held:
        yield Block(held, columns)
