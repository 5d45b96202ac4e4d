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
}
COLUMNS = tuple(_TYPES)
NOTE_COLUMNS = ("instance", "kind", "message")


def typed_rows(lines: Iterable[list[str]]) -> Iterator[Row]:
    for line in lines:
        yield {
            name: read(text) if text else None
            for (name, read), text in zip(_TYPES.items(), line, strict=True)
        }
