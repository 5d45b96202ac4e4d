"""The columns of a study's files."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

Row = dict[str, Any]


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
}
COLUMNS = tuple(_TYPES)
COLUMNS_BY_FORMAT = {1: COLUMNS[: COLUMNS.index("envy1")], 2: COLUMNS}
OPTIMUM_FAMILIES = ("cut", "aw", "any")
NOTE_COLUMNS = ("instance", "kind", "message")


def typed_rows(lines: Iterable[list[str]], columns: tuple[str, ...] = COLUMNS) -> Iterator[Row]:
    """A column that the lines lack is None, like a blank cell."""
    blank, readers = dict.fromkeys(COLUMNS), [(name, _TYPES[name]) for name in columns]
    for line in lines:
        yield blank | {name: read(text) for (name, read), text in zip(readers, line, strict=True) if text}
