"""The options that say how to read a file: their types, and adding to them."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, TypeAlias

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


def with_more(reading: Mapping[str, Any], more: Mapping[str, Any]) -> dict[str, Any]:
    """Arguments of `read_instance` with further ones. Lists and mappings grow, and the rest is replaced.

    >>> with_more({"together": [["a", "b"]], "skip": ["x"]}, {"together": [["a", "b", "c"]], "skip": ["y"]})
    {'together': [['a', 'b', 'c']], 'skip': ['x', 'y']}
    """
    merged = dict(reading)
    for key, new in more.items():
        old = merged.get(key)
        if isinstance(old, dict):
            new = with_more(old, new)
        elif isinstance(old, list):
            larger = [set(group) for group in new] if key == "together" else []
            new = [each for each in old if each not in new and not any(set(each) <= g for g in larger)] + new
        merged[key] = new
    return merged
