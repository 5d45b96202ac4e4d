"""The input: two agents' values, and what selling each item brings and costs."""

import copy
import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from dataclasses import FrozenInstanceError
from fractions import Fraction
from functools import cached_property
from itertools import islice
from typing import Any, TypeVar

from awns_opt.core.errors import InputError, PriceWarning, quote, warn
from awns_opt.core.numbers import Exact, Extended, Number, brief, extended, read_limit, read_number
from awns_opt.core.procedure import Goods
from awns_opt.core.steps import cost_steps, value_steps

MAX_ITEMS = 100_000
_FAR_ABOVE = 3

T = TypeVar("T")


class Instance:
    """An immutable, validated dispute between two agents.

    Without `prices` nothing can be sold. Without `costs` each sale costs 1, so that the budget counts
    sales. Without `budget` there is no limit. An infinite cost marks an item that is never sold.
    `point_value` is the money that one point of value is worth: with it, `prices` are in money.
    `round_to` rounds values and prices to multiples of that step.

    >>> Instance([3, 1], [2, 2], prices=[1.5, 0]).prices
    (Fraction(3, 2), Fraction(0, 1))
    """

    items: tuple[str, ...]
    agents: tuple[str, str]
    budget: Extended
    point_value: Fraction | None
    _goods: Goods

    def __init__(
        self,
        u1: Iterable[Number],
        u2: Iterable[Number],
        *,
        prices: Iterable[Number] | None = None,
        costs: Iterable[Number] | None = None,
        budget: Number | None = None,
        items: Iterable[str] | None = None,
        agents: Iterable[str] | None = None,
        point_value: Number | None = None,
        round_to: Number | None = None,
    ) -> None:
        first = _listed(u1, "u1")
        if not first:
            raise InputError("there are no items: u1 is empty")
        count = len(first)
        names = _names(items, "item", [f"item {number}" for number in range(1, count + 1)])
        people = _names(agents, "agent", ["Agent 1", "Agent 2"])
        worth = _positive(point_value, "the point value")
        step = _positive(round_to, "the rounding step")

        values1 = _column(first, "u1", f"{people[0]}'s value", names, read_number)
        values2 = _column(u2, "u2", f"{people[1]}'s value", names, read_number)
        charges = _column([1] * count if costs is None else costs, "costs", "the cost", names, read_limit)
        revenue = _column(
            [0] * count if prices is None else prices, "prices", "the price", names, read_number
        )
        if worth is not None:
            revenue = [price / worth for price in revenue]
        if prices is None:
            if costs is not None:
                warn("there are costs but no prices, so nothing can be sold")
            charges = [math.inf] * count

        values = value_steps([values1, values2, revenue], step)
        spent = cost_steps([0 if isinstance(cost, float) else cost for cost in charges], step)
        goods = Goods(
            u1=values.columns[0],
            u2=values.columns[1],
            prices=values.columns[2],
            costs=spent.columns[0],
            for_sale=tuple(not isinstance(cost, float) for cost in charges),
            unit=values.unit,
            cost_unit=spent.unit,
        )
        vars(self).update(items=names, agents=people, budget=_budget(budget), point_value=worth, _goods=goods)
        self._warn_of_doubts()

    @classmethod
    def from_valuations(
        cls,
        valuations: Mapping[str, Mapping[str, Number]],
        *,
        prices: Mapping[str, Number] | None = None,
        costs: Mapping[str, Number] | None = None,
        budget: Number | None = None,
        point_value: Number | None = None,
        round_to: Number | None = None,
    ) -> "Instance":
        """Build from `{agent: {item: value}}`. An item with no price is not for sale; a missing cost is 1.

        >>> Instance.from_valuations({"A": {"x": 3, "y": 1}, "B": {"y": 2, "x": 2}}).items
        ('x', 'y')
        """
        if not isinstance(valuations, Mapping) or len(valuations) != 2:
            raise InputError("valuations must map exactly two agents to their values")
        tables = {f"the values of {quote(agent)}": values for agent, values in valuations.items()}
        for what, table in [*tables.items(), ("prices", prices), ("costs", costs)]:
            if not isinstance(table, Mapping) and (table is not None or what in tables):
                raise InputError(f"{what} must map item names to numbers")
        first, second = valuations.values()
        items = {**first, **second}
        for what, values in tables.items():
            if missing := [item for item in items if item not in values]:
                raise InputError(f"{what} lack the item {quote(missing[0])}")
        for what, table in (("prices", prices), ("costs", costs)):
            if unknown := [item for item in table or () if item not in items]:
                raise InputError(f"{what} name an item that nobody values: {quote(unknown[0])}")
        charges = [(costs or {}).get(item, 1) if item in (prices or {}) else math.inf for item in items]
        return cls(
            [first[item] for item in items],
            [second[item] for item in items],
            prices=None if prices is None else [prices.get(item, 0) for item in items],
            costs=None if prices is None and costs is None else charges,
            budget=budget,
            items=list(items),
            agents=list(valuations),
            point_value=point_value,
            round_to=round_to,
        )

    @cached_property
    def u1(self) -> tuple[Fraction, ...]:
        return tuple(value * self._goods.unit for value in self._goods.u1)

    @cached_property
    def u2(self) -> tuple[Fraction, ...]:
        return tuple(value * self._goods.unit for value in self._goods.u2)

    @cached_property
    def prices(self) -> tuple[Fraction, ...]:
        """In money if there is a `point_value`, else in points."""
        unit = self._goods.unit * (self.point_value or 1)
        return tuple(price * unit for price in self._goods.prices)

    @cached_property
    def costs(self) -> tuple[Extended, ...]:
        goods = self._goods
        return tuple(
            cost * goods.cost_unit if for_sale else math.inf
            for cost, for_sale in zip(goods.costs, goods.for_sale, strict=True)
        )

    def with_budget(self, budget: Number | None) -> "Instance":
        """The same dispute under another budget; None means no limit."""
        changed = copy.copy(self)
        vars(changed)["budget"] = _budget(budget)
        return changed

    def to_dict(self) -> dict[str, Any]:
        """The arguments that rebuild this instance, ready for JSON."""

        def written(number: Extended) -> int | str:
            return int(number) if isinstance(number, Fraction) and number.denominator == 1 else str(number)

        arguments: dict[str, Any] = {"agents": list(self.agents), "items": list(self.items)}
        for name in ("u1", "u2", "prices", "costs"):
            arguments[name] = [written(number) for number in getattr(self, name)]
        arguments["budget"] = written(self.budget)
        if self.point_value is not None:
            arguments["point_value"] = written(self.point_value)
        return arguments

    def _warn_of_doubts(self) -> None:
        goods = self._goods
        if sum(goods.u1) != sum(goods.u2):
            first, second = (brief(sum(values) * goods.unit) for values in (goods.u1, goods.u2))
            warn(
                f"the totals differ: {self.agents[0]} has {first} and {self.agents[1]} has {second}; "
                "they are used as given, and --normalize would scale them to the same total"
            )
        offered = [
            (name, price, max(one, two))
            for name, price, one, two, for_sale in zip(
                self.items, goods.prices, goods.u1, goods.u2, goods.for_sale, strict=True
            )
            if for_sale
        ]
        above = [name for name, price, value in offered if price > value]
        if sum(price for _, price, _ in offered) > _FAR_ABOVE * sum(value for *_, value in offered) > 0:
            warn(
                "the prices are far above the values; if prices are money and values are points, "
                "say what a point is worth with --point-value",
                PriceWarning,
            )
        elif above:
            others = f" and of {len(above) - 1} more" if len(above) > 1 else ""
            warn(f"the price of {quote(above[0])}{others} is above both agents' values", PriceWarning)

    def _identity(self) -> tuple[object, ...]:
        return self.items, self.agents, self.budget, self.point_value, self._goods

    def __eq__(self, other: object) -> bool:
        return self._identity() == other._identity() if isinstance(other, Instance) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._identity())

    def __setattr__(self, name: str, value: object) -> None:
        raise FrozenInstanceError(f"an Instance is immutable: cannot assign to {name!r}")

    def __delattr__(self, name: str) -> None:
        raise FrozenInstanceError(f"an Instance is immutable: cannot delete {name!r}")

    def __repr__(self) -> str:
        return f"<Instance: {len(self.items)} items, agents {self.agents}, budget {self.budget}>"


def goods_of(instance: Instance) -> Goods:
    """The instance in whole steps, for the rest of the package."""
    if not isinstance(instance, Instance):
        raise InputError(f"expected an Instance, not {quote(instance)}; read_instance opens a file")
    return instance._goods


def reordered(instance: Instance, order: Sequence[int]) -> Instance:
    """The same dispute with its rows in this order of their positions."""
    moved = object.__new__(Instance)
    vars(moved).update({name: getattr(instance, name) for name in Instance.__annotations__})
    vars(moved).update(
        items=tuple(instance.items[item] for item in order), _goods=instance._goods.reordered(order)
    )
    return moved


def _listed(values: Iterable[T], what: str) -> list[T]:
    try:
        if isinstance(values, str | bytes | Mapping | Set):
            raise TypeError
        listed = list(islice(values, MAX_ITEMS + 1))
    except TypeError:
        raise InputError(f"{what} must be a list, not {quote(values)}") from None
    if len(listed) > MAX_ITEMS:
        raise InputError(f"{what} has more than {MAX_ITEMS:,} items, which is the limit")
    return listed


def _column(
    values: Iterable[Number], key: str, what: str, items: tuple[str, ...], read: Callable[[object, str], T]
) -> list[T]:
    listed = _listed(values, key)
    if len(listed) != len(items):
        raise InputError(f"{key} has length {len(listed)}, but there are {len(items)} items")
    return [read(value, f"{what} of {item!r:.60}") for value, item in zip(listed, items, strict=True)]


def _names(given: Iterable[str] | None, kind: str, default: list[str]) -> tuple[str, ...]:
    if given is None:
        return tuple(default)
    names = _listed(given, f"{kind}s")
    if len(names) != len(default):
        raise InputError(f"{kind}s has length {len(names)}, but there are values for {len(default)} {kind}s")
    for name in names:
        if not isinstance(name, str) or not name.strip() or name.encode(errors="replace").decode() != name:
            raise InputError(f"an {kind} name must be text that is not blank, not {quote(name)}")
    name, uses = Counter(names).most_common(1)[0]
    if uses > 1:
        raise InputError(f"the {kind} name {quote(name)} is repeated; give each {kind} its own name")
    return tuple(map(str, names))


def _budget(budget: Number | None) -> Extended:
    return math.inf if budget is None else extended(read_limit(budget, "the budget"))


def _positive(value: Number | None, what: str) -> Fraction | None:
    if value is None:
        return None
    number: Exact = read_number(value, what)
    if number == 0:
        raise InputError(f"{what} must be above 0")
    return Fraction(number)
