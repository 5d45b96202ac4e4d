"""Checking the arguments of an instance."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Set
from fractions import Fraction
from itertools import islice
from typing import Any, TypeVar, cast

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.core.numbers import (
    Exact,
    Extended,
    Number,
    brief,
    extended,
    is_scalar,
    is_table,
    read_each,
    read_limit,
    read_number,
    read_value,
)

MAX_ITEMS = 100_000
_NARROW_FLOATS = ("float32", "float16", "float", "halffloat")
"""The last two are Arrow's names for the first two."""

T = TypeVar("T")


def read_columns(
    items: tuple[str, ...], agents: tuple[str, ...], u1: Any, u2: Any, prices: Any, costs: Any
) -> tuple[list[Exact], list[Exact], list[Exact], list[Exact | float]]:
    """Both agents' values, the prices and the costs, from columns in the order of `items`."""
    count = len(items)
    values1 = read_column(u1, "u1", f"{agents[0]}'s value", items, read_value)
    values2 = read_column(u2, "u2", f"{agents[1]}'s value", items, read_value)
    if costs is None or is_scalar(costs):
        charges = [1 if costs is None else read_limit(costs, "the cost")] * count
    else:
        charges = read_column(costs, "costs", "the cost", items, read_limit)
    if prices is None:
        if costs is not None:
            warn("there are costs but no prices, so nothing can be sold")
        return values1, values2, [0] * count, [math.inf] * count
    revenue = read_column(prices, "prices", "the price", items, read_number)
    _refuse_priced_debts(items, values1, values2, revenue)
    return values1, values2, revenue, charges


def _refuse_priced_debts(
    items: tuple[str, ...], u1: list[Exact], u2: list[Exact], prices: list[Exact]
) -> None:
    if min(u1) < 0 or min(u2) < 0:
        for item, one, two, price in zip(items, u1, u2, prices, strict=True):
            if price and min(one, two) < 0:
                kind = "a debt" if max(one, two) <= 0 else "worth less than 0 to one agent"
                raise InputError(
                    f"{quote(item)} is {kind}, so it cannot be sold; take away its price of {brief(price)}"
                )


def read_list(values: Iterable[T], what: str, *, nested: bool = False) -> list[T]:
    try:
        if type(values) is not list and (
            isinstance(values, str | bytes | Mapping | Set) or (is_table(values) and not nested)
        ):
            raise TypeError
        listed = list(islice(_entries(values), MAX_ITEMS + 1))
    except TypeError:
        raise InputError(f"{what} must be a list, not {quote(values)}") from None
    if len(listed) > MAX_ITEMS:
        raise InputError(f"{what} has more than {MAX_ITEMS:,} items, which is the limit")
    return listed


def _entries(column: Any) -> Iterable[Any]:
    """A column of pandas, Polars or Arrow widens a float32 as it hands it out, and 1.1 is then 1.10000002."""
    is_arrow = hasattr(column, "to_pylist")
    kind = str(column.type if is_arrow else getattr(column, "dtype", ""))
    if kind.lower().removesuffix("[pyarrow]") in _NARROW_FLOATS:
        return cast(Iterable[Any], column.__array__())
    return cast(Iterable[Any], column.to_pylist() if is_arrow else column)


def read_column(
    values: Iterable[Number], key: str, what: str, items: tuple[str, ...], read: Callable[[object, str], T]
) -> list[T | int]:
    listed = read_list(values, key)
    if len(listed) != len(items):
        raise InputError(f"{key} has length {len(listed)}, but there are {len(items)} items")
    return read_each(listed, read, lambda item: f"{what} of {items[item]!r:.60}")


def read_names(given: Iterable[str], kind: str, count: int) -> tuple[str, ...]:
    names = read_list(given, f"{kind}s")
    if len(names) != count:
        raise InputError(f"{kind}s has length {len(names)}, but there are values for {count} {kind}s")
    if not _are_names(names):
        unfit = next(name for name in names if not _are_names([name]))
        raise InputError(f"an {kind} name must be text that is not blank, not {quote(unfit)}")
    if len(set(names)) < count:
        name = Counter(names).most_common(1)[0][0]
        raise InputError(f"the {kind} name {quote(name)} is repeated; give each {kind} its own name")
    return tuple(map(str, names))


def _are_names(names: list[str]) -> bool:
    try:
        "".join(names).encode()
    except (TypeError, UnicodeEncodeError):
        return False
    return all(map(str.strip, names))


def numbered(word: str, count: int) -> tuple[str, ...]:
    return tuple(f"{word} {number}" for number in range(1, count + 1))


def read_budget(budget: Number | None) -> Extended:
    return math.inf if budget is None else extended(read_limit(budget, "the budget"))


def read_positive(value: Number | None, what: str) -> Fraction | None:
    if value is None:
        return None
    number: Exact = read_number(value, what)
    if number == 0:
        raise InputError(f"{what} must be above 0")
    return Fraction(number)
