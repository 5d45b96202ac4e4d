"""The types of the options that say how to read a file."""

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
