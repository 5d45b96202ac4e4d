"""The options that say how to read a file: their types, and their form when they are saved."""

from collections.abc import Iterable, Sequence
from typing import Literal, TypeAlias

AgentChoice: TypeAlias = str | Sequence[str | int]
"""Two agents, by name or by number from 1: `("Ann", "Bob")`, `(1, 3)` or `"Ann,3"`."""

Aggregate: TypeAlias = Literal["avg", "max", "min"]
"""How an item's price or cost is derived from the agents' values for it."""

ColumnRole: TypeAlias = Literal[
    "item",
    "agent",
    "value",
    "price",
    "cost",
    "debt",
    "secured",
    "sellable",
    "type",
    "assigned",
    "separate",
    "tax",
    "together",
    "must-sell",
    "divisible",
    "quantity",
]
"""What a column of a table holds."""

DecimalMark: TypeAlias = Literal["point", "comma"]
"""Whether one and a half is written `1.5` or `1,5`."""

Names: TypeAlias = str | Iterable[str]
"""One or more rows or columns, each by its name or by a place such as `"row 7"`."""

_MAPPINGS = ("assigned", "separate", "tax", "divisible")
_LISTS = ("skip", "keep", "must_sell")
_FLAGS = ("normalize", "deduct_costs")
_TEXTS = (
    *("agents", "price", "cost", "budget", "round_to", "point_value", "decimal", "rows", "sheet", "encoding"),
    *("entitlements", "money_rates", "cash", "can_pay"),
)


def are_reading_options(saved: object) -> bool:
    """Whether it has arguments of `read_instance` as a command gives them, with every number as text."""
    return isinstance(saved, dict) and all(_fits(key, value) for key, value in saved.items())


def _fits(key: str, value: object) -> bool:
    if key == "columns":
        return isinstance(value, dict) and all(map(_are_texts, value.values()))
    if key == "together":
        return isinstance(value, list) and all(map(_are_texts, value))
    if key in _MAPPINGS:
        return isinstance(value, dict) and _are_texts([*value.values()])
    if key in _LISTS:
        return _are_texts(value)
    return isinstance(value, bool) if key in _FLAGS else key in _TEXTS and isinstance(value, str)


def _are_texts(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(each, str) for each in value)
