"""The columns of a study's files."""

import csv
import io
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from awns_opt.core.problems import Family

Row = dict[str, Any]
Block = dict[str, Sequence[str]]
"""The texts of many rows, by column."""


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


def typed_rows(lines: Iterable[Sequence[str]], columns: tuple[str, ...] = COLUMNS) -> Iterator[Row]:
    """A column that the lines lack is None, like a blank cell."""
    blank, readers = dict.fromkeys(COLUMNS), [(name, _TYPES[name]) for name in columns]
    for line in lines:
        yield blank | {name: read(text) for (name, read), text in zip(readers, line, strict=True) if text}


def blocks(texts: Iterable[str], columns: tuple[str, ...]) -> Iterator[Block]:
    """From texts of whole lines. No instance is in two blocks, and a column that the lines lack is blank."""
    held: list[Sequence[str]] = [()] * len(columns)

    def block(cells: list[Sequence[str]]) -> Block:
        return dict.fromkeys(COLUMNS, ("",) * len(cells[0])) | dict(zip(columns, cells, strict=True))

    for text in texts:
        cells = [[*old, *new] for old, new in zip(held, _by_column(text, len(columns)), strict=True)]
        last = cells[0].index(cells[0][-1])
        held = [column[last:] for column in cells]
        for column in cells:
            del column[last:]
        if last:
            yield block([*cells])
    if held[0]:
        yield block(held)


def _by_column(text: str, width: int) -> Iterable[Sequence[str]]:
    if '"' not in text and len(cells := text.replace("\n", ",").split(",")) == width * text.count("\n") + 1:
        return (cells[column:-1:width] for column in range(width))
    return zip(*csv.reader(io.StringIO(text)), strict=True)
