"""The input: two agents' values, and what selling each item brings and costs."""

from __future__ import annotations

import copy
import inspect
import math
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import FrozenInstanceError, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from awns_opt.core.display.notation import amounts_text
from awns_opt.core.display.text import html_table, shortened
from awns_opt.core.errors import InputError, collected_warnings, quote, require_choice, warn
from awns_opt.core.inputs.arguments import (
    numbered,
    read_budget,
    read_columns,
    read_list,
    read_names,
    read_positive,
)
from awns_opt.core.inputs.labels import Column, agent_names, align_items, as_mapping, by_agent
from awns_opt.core.inputs.origin import Origin, RecordedWarnings
from awns_opt.core.inputs.plausibility import warn_of_cash, warn_of_prices, warn_of_totals
from awns_opt.core.inputs.valuations import RowKind, arguments_of
from awns_opt.core.numbers import Extended, Number, Pair, brief
from awns_opt.core.procedure import Goods
from awns_opt.core.reduction import WholeAmounts, reduce_to_goods
from awns_opt.core.scales import NARROW_STEPS
from awns_opt.core.terms import Terms


class Instance:
    """A dispute: two agents, their values for the items, and what selling each item brings and costs.

    An instance is validated when it is made, and never changes. A number may be an `int`, `Fraction`,
    `Decimal`, NumPy scalar, or a string such as `"12.5"` or `"3/20"`. A float means the decimal that it
    prints as. A pandas Series or a dict is matched by its labels, not by position.

    Parameters
    ----------
    u1
        Agent 1's value for each item. An item that neither values above 0, and one below, is a debt.
    u2
        Agent 2's value for each item.
    prices
        What selling each item brings in. Without prices, nothing can be sold.
    costs
        What selling each item takes from the budget, or one number for all. The default is 1, so that the
        budget counts sales. `math.inf` or `"inf"` marks an item that is never sold.
    budget
        The most that all sales together may cost. The default is no limit.
    items
        The items' names. The default is `item 1`, `item 2` and so on.
    agents
        The two agents' names. The default is `Agent 1` and `Agent 2`.
    point_value
        The money that one point of value is worth. With it, `prices`, `cash` and `can_pay` are in money.
    round_to
        Round values and prices to multiples of this step, and `cash` and `can_pay` down.
    entitlements
        The shares that the two are due, such as `(60, 40)`. The default is equal shares.
    money_rates
        What one unit of price is worth to each agent, in that agent's values. The default is 1 to both.
    cash
        Money that is there to be shared without a sale.
    can_pay
        Each agent's own money that may go to the other, as in a buy-out.
    assigned
        For items that must go to a certain agent, the agent's name by the item's.

    Attributes
    ----------
    items : tuple[str, ...]
        The items' names, in the order of every other column.
    agents : tuple[str, str]
        The agents' names, in the order of every pair.
    budget : Fraction or float
        The budget, which is `math.inf` if there is no limit.
    point_value : Fraction or None
        The money that one point is worth, if that was given.

    Raises
    ------
    InputError
        If an argument is invalid, or the numbers span more steps than the solvers can hold.

    Warns
    -----
    InputWarning
        If the agents' totals differ, a price is above both values, or numbers had to be rounded.

    Examples
    --------
    >>> from awns_opt import Instance
    >>> estate = Instance([6, 4], [5, 5], prices=[4.5, 1], budget=1, items=["car", "boat"])
    >>> estate.prices
    (Fraction(9, 2), Fraction(1, 1))
    """

    items: tuple[str, ...]
    agents: tuple[str, str]
    budget: Extended
    point_value: Fraction | None
    _terms: Terms
    _amounts: WholeAmounts
    _origin: Origin

    def __init__(
        self,
        u1: Column,
        u2: Column,
        *,
        prices: Column | None = None,
        costs: Column | Number | None = None,
        budget: Number | None = None,
        items: Iterable[str] | None = None,
        agents: Iterable[str] | None = None,
        point_value: Number | None = None,
        round_to: Number | None = None,
        entitlements: Column | None = None,
        money_rates: Column | None = None,
        cash: Number | None = None,
        can_pay: Column | None = None,
        assigned: Mapping[str, str] | None = None,
    ) -> None:
        with RecordedWarnings() as collected:
            people = agent_names(u1, u2, agents)
            columns, items, _ = align_items({"u1": u1, "u2": u2, "prices": prices, "costs": costs}, items)
            first = read_list(columns[0], "u1")
            if not first:
                raise InputError("there are no items: u1 is empty")
            names = numbered("item", len(first)) if items is None else read_names(items, "item", len(first))
            worth = read_positive(point_value, "the point value")
            step = read_positive(round_to, "the rounding step")
            terms = Terms.read(
                names,
                people,
                by_agent(entitlements, "entitlements", people, agents),
                by_agent(money_rates, "money_rates", people, agents),
                cash,
                by_agent(can_pay, "can_pay", people, agents),
                as_mapping(assigned, "assigned"),
            )
            numbers = read_columns(names, people, first, *columns[1:])
            vars(self).update(items=names, agents=people, budget=read_budget(budget), point_value=worth)
            self._settle(WholeAmounts.of(*numbers, terms, worth, step), terms)
            self._warn_of_oddities()
        vars(self)["_origin"] = Origin(
            warnings=tuple(map(str, collected)),
            costs_are_given=costs is not None,
            can_pay_is_given=can_pay is not None,
            rounded_to=step,
        )

    def _settle(self, amounts: WholeAmounts, terms: Terms) -> None:
        """Keep the numbers as they were rounded."""
        worth = self.point_value
        in_money = amounts.unit * (worth or 1)
        can_pay = amounts.can_pay[0] * in_money, amounts.can_pay[1] * in_money
        if (amounts.cash * in_money, can_pay) != (terms.cash, terms.can_pay):
            terms = replace(terms, cash=amounts.cash * in_money, can_pay=can_pay)
            cash, first, second = amounts_text([terms.cash, *can_pay])
            warn(f"rounding lowered the money: cash is now {cash}, and can_pay {first} and {second}")
        vars(self).update(_terms=terms, _amounts=amounts)

    def _warn_of_oddities(self) -> None:
        amounts = self._amounts
        rate1, rate2 = (rate * amounts.unit for rate in self.money_rates)
        totals = sum(amounts.u1) * rate1, sum(amounts.u2) * rate2
        warn_of_totals(totals, self.agents, has_cash=bool(self.cash))
        warn_of_prices(self._goods, self.items)
        if self.point_value is None and self._goods.scales.pot:
            warn_of_cash(self._goods)

    @classmethod
    def from_valuations(
        cls,
        valuations: Any,
        *,
        prices: Column | None = None,
        costs: Column | Number | None = None,
        budget: Number | None = None,
        items: Iterable[str] | None = None,
        agents: Iterable[str | int] | None = None,
        rows: RowKind | None = None,
        point_value: Number | None = None,
        round_to: Number | None = None,
        entitlements: Column | None = None,
        money_rates: Column | None = None,
        cash: Number | None = None,
        can_pay: Column | None = None,
        assigned: Mapping[str, str] | None = None,
    ) -> Instance:
        """Make an instance from a dict of dicts, a DataFrame, rows of numbers or a fairpyx instance.

        Parameters
        ----------
        valuations
            `{agent: {item: value}}`; a pandas or Polars DataFrame, which may have prices and costs too; a
            list of lists or an array, with a row for each agent; or a fairpyx instance.
        prices
            As for `Instance`. An item that a dict of prices leaves out is not for sale.
        costs
            As for `Instance`. An item that a dict of costs leaves out costs 1.
        budget
            The most that all sales together may cost. The default is no limit.
        items
            The items' names, or their order where `valuations` names them.
        agents
            Which two agents to take, by label or by position from 0; or the names of two that have none.
        rows
            Whether the rows of a table are `"items"` or `"agents"`, where the table does not tell.
        point_value
            The money that one point of value is worth. With it, `prices`, `cash` and `can_pay` are in money.
        round_to
            Round values and prices to multiples of this step, and `cash` and `can_pay` down.
        entitlements
            The shares that the two are due, such as `(60, 40)`. The default is equal shares.
        money_rates
            What one unit of price is worth to each agent, in that agent's values. The default is 1 to both.
        cash
            Money that is there to be shared without a sale.
        can_pay
            Each agent's own money that may go to the other, as in a buy-out.
        assigned
            For items that must go to a certain agent, the agent's name by the item's.

        Returns
        -------
        Instance
            The dispute between the two agents.

        Raises
        ------
        InputError
            As for `Instance`, or if there are more than two agents and `agents` does not choose.

        Examples
        --------
        >>> from awns_opt import Instance
        >>> values = {"Ann": {"car": 6, "boat": 4}, "Bob": {"boat": 5, "car": 5}}
        >>> Instance.from_valuations(values, prices={"car": 5}).costs
        (Fraction(1, 1), inf)
        """
        given = {"prices": prices, "costs": costs, "items": items, "agents": agents, "assigned": assigned}
        terms = {"entitlements": entitlements, "money_rates": money_rates, "can_pay": can_pay}
        with RecordedWarnings() as collected:
            arguments, origin = arguments_of(valuations, rows, given | terms)
            instance = cls(**arguments, budget=budget, point_value=point_value, round_to=round_to, cash=cash)
        vars(instance)["_origin"] = replace(
            origin, warnings=tuple(map(str, collected)), can_pay_is_given=can_pay is not None
        )
        return instance

    @property
    def _units(self) -> dict[str, Fraction]:
        """What a step of each column is worth."""
        unit, (rate1, rate2) = self._amounts.unit, self.money_rates
        money = unit * (self.point_value or 1)
        return {"u1": unit * rate1, "u2": unit * rate2, "prices": money, "costs": self._amounts.cost_unit}

    @cached_property
    def u1(self) -> tuple[Fraction, ...]:
        """Agent 1's value for each item, after any rounding."""
        unit = self._units["u1"]
        return tuple(value * unit for value in self._amounts.u1)

    @cached_property
    def u2(self) -> tuple[Fraction, ...]:
        """Agent 2's value for each item, after any rounding."""
        unit = self._units["u2"]
        return tuple(value * unit for value in self._amounts.u2)

    @cached_property
    def prices(self) -> tuple[Fraction, ...]:
        """What selling each item brings in: money if there is a `point_value`, and otherwise points."""
        unit = self._units["prices"]
        return tuple(price * unit for price in self._amounts.prices)

    @cached_property
    def costs(self) -> tuple[Extended, ...]:
        """What selling each item takes from the budget; `math.inf` if it is not for sale."""
        amounts = self._amounts
        return tuple(
            cost * amounts.cost_unit if for_sale else math.inf
            for cost, for_sale in zip(amounts.costs, amounts.for_sale, strict=True)
        )

    @property
    def entitlements(self) -> Pair:
        """The shares that the two agents are due, as they were given."""
        return self._terms.entitlements

    @property
    def money_rates(self) -> Pair:
        """What one unit of price is worth to each agent, in that agent's values."""
        return self._terms.money_rates

    @property
    def cash(self) -> Fraction:
        """The money that is shared without a sale, in the unit of `prices`."""
        return self._terms.cash

    @property
    def can_pay(self) -> Pair:
        """Each agent's own money that may go to the other, in the unit of `prices`."""
        return self._terms.can_pay

    @property
    def assigned(self) -> dict[str, str]:
        """The agent who must get each assigned item, by the item's name."""
        return dict(self._terms.assigned)

    @cached_property
    def debts(self) -> tuple[str, ...]:
        """The names of the items that neither agent values above 0, and one below."""
        rows = (
            zip(self.items, self._amounts.u1, self._amounts.u2, strict=True)
            if self._amounts.has_negatives
            else ()
        )
        return tuple(item for item, one, two in rows if min(one, two) < 0 >= max(one, two))

    @cached_property
    def has_terms(self) -> bool:
        """Whether it has a negative value or any term that is not at its default."""
        return bool(self._terms.stated) or self._amounts.has_negatives

    @cached_property
    def _standing_step(self) -> Fraction:
        terms, unit = self._terms, self._amounts.unit
        return unit * terms.leverage[0] / terms.weights[0] if self.has_terms else unit

    @cached_property
    def _goods(self) -> Goods:
        owners = {item: self.agents.index(agent) + 1 for item, agent in self._terms.assigned}
        assigned = {
            place: owners[item] for place, item in enumerate(self.items if owners else ()) if item in owners
        }
        return reduce_to_goods(self._amounts, self._terms, assigned)

    def with_budget(self, budget: Number | None) -> Instance:
        """Copy the instance with another budget.

        Parameters
        ----------
        budget
            The new budget, or None for no limit.

        Returns
        -------
        Instance
            The copy. This instance stays as it is.

        Raises
        ------
        InputError
            If the budget is negative or no number.

        Examples
        --------
        >>> Instance([6, 4], [5, 5], prices=[5, 1]).with_budget(2).budget
        Fraction(2, 1)
        """
        changed = copy.copy(self)
        vars(changed)["budget"] = read_budget(budget)
        return changed

    def replace(self, **changes: Any) -> Instance:
        """Copy the instance with other arguments.

        Parameters
        ----------
        **changes
            Any arguments of `Instance`. None takes one back to its default. New names for the items or the
            agents are matched by position, and the assignments follow them. The copy of a restated instance
            still names the original items if only the budget, the entitlements or `can_pay` change.

        Returns
        -------
        Instance
            The copy, checked like any new instance. This one stays as it is.

        Raises
        ------
        InputError
            If `Instance` has no such argument, or refuses the result.

        Examples
        --------
        >>> estate = Instance([6, 4], [5, 5], prices=[5, 1], items=["car", "boat"])
        >>> estate.replace(u1=[9, 1], budget=1).u1
        (Fraction(9, 1), Fraction(1, 1))
        """
        for name in changes:
            require_choice(name, tuple(inspect.signature(Instance).parameters), "argument")
        arguments = self.to_dict()
        # Without prices the costs are infinite, though nobody chose them.
        had_no_prices = not any(self._amounts.for_sale) and not any(self._amounts.prices)
        if "prices" in changes and (changes["prices"] is None or had_no_prices):
            del arguments["costs"]
        if "assigned" in changes or not self.assigned:
            changed = Instance(**arguments | changes)
        else:
            del arguments["assigned"]
            with collected_warnings():
                named = Instance(**arguments | changes)
            assigned = _renamed(self.assigned, (self.items, named.items), (self.agents, named.agents))
            changed = Instance(**arguments | changes, assigned=assigned)
        return with_origin(changed, _origin_after(changes, self._origin, changed._origin))

    def to_dict(self) -> dict[str, Any]:
        """Give the arguments that rebuild this instance.

        Returns
        -------
        dict
            JSON values. A number that is not whole is an exact string, such as `"9/2"`.

        Examples
        --------
        >>> estate = Instance([6, 4], [5, 5], prices=[4.5, 1])
        >>> estate.to_dict()["prices"], Instance(**estate.to_dict()) == estate
        (['9/2', 1], True)
        """

        def written(number: Extended) -> int | str:
            return int(number) if isinstance(number, Fraction) and number.denominator == 1 else str(number)

        arguments: dict[str, Any] = {"agents": list(self.agents), "items": list(self.items)}
        amounts = self._amounts
        for name, unit in self._units.items():
            steps, (top, bottom) = getattr(amounts, name), unit.as_integer_ratio()
            arguments[name] = [each * top if bottom == 1 else written(each * unit) for each in steps]
        pairs = zip(arguments["costs"], amounts.for_sale, strict=True)
        arguments["costs"] = [cost if for_sale else written(math.inf) for cost, for_sale in pairs]
        arguments["budget"] = written(self.budget)
        if self.point_value is not None:
            arguments["point_value"] = written(self.point_value)
        terms = {
            name: [*map(written, getattr(self, name))] for name in ("entitlements", "money_rates", "can_pay")
        }
        every = {**terms, "cash": written(self.cash), "assigned": self.assigned}
        arguments |= {name: every[name] for name in self._terms.stated}
        return arguments

    def _identity(self) -> tuple[object, ...]:
        terms = self._terms.powers, self.money_rates, self._terms.assigned
        return self.items, self.agents, self.budget, self.point_value, self._amounts, terms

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

    def _repr_html_(self) -> str:
        for_sale = self._goods.for_sale

        def row(item: int) -> list[str]:
            sale = (
                map(brief, (self.prices[item], self.costs[item])) if for_sale[item] else ("not for sale", "")
            )
            return [self.items[item], brief(self.u1[item]), brief(self.u2[item]), *sale]

        facts = [("budget", "no limit" if self.budget == math.inf else brief(self.budget))]
        facts += [("point_value", brief(self.point_value))] if self.point_value else []
        items = html_table(shortened(len(self.items), row), ["Item", *self.agents, "Price", "Cost"])
        return items + html_table(facts + self._terms.rows(self.agents))


def _origin_after(changes: Mapping[str, Any], old: Origin, new: Origin) -> Origin:
    """What is still true of an instance's origin after `replace`."""
    keeps_the_items = changes.keys() <= {"budget", "entitlements", "can_pay", "cash"}
    loses_revenue = "cash" in changes and old.restatement and old.restatement.forced
    return replace(
        old,
        warnings=new.warnings,
        costs_are_given=(new if "costs" in changes else old).costs_are_given,
        can_pay_is_given=(new if "can_pay" in changes else old).can_pay_is_given,
        rounded_to=new.rounded_to or old.rounded_to,
        prices_are_derived=old.prices_are_derived and "prices" not in changes,
        restatement=old.restatement if keeps_the_items and not loses_revenue else None,
    )


def _renamed(assigned: dict[str, str], *old_and_new: tuple[Sequence[str], Sequence[str]]) -> dict[str, str]:
    """The assignments under new names of the items and of the agents, if there are as many as before."""
    items, agents = (
        dict(zip(old, new, strict=True)) if len(old) == len(new) else {} for old, new in old_and_new
    )
    return {items.get(item, item): agents.get(agent, agent) for item, agent in assigned.items()}


def goods_of(instance: Instance) -> Goods:
    """The instance in whole steps, for the rest of the package."""
    if not isinstance(instance, Instance):
        raise InputError(f"expected an Instance, not {quote(instance)}; read_instance opens a file")
    return instance._goods


def amounts_of(instance: Instance) -> WholeAmounts:
    return instance._amounts


def terms_of(instance: Instance) -> Terms:
    return instance._terms


def origin_of(instance: Instance) -> Origin:
    return instance._origin


def with_origin(instance: Instance, origin: Origin) -> Instance:
    changed = copy.copy(instance)
    vars(changed)["_origin"] = origin
    return changed


def cash_of(instance: Instance) -> Fraction:
    """The cash as it was given, without the revenue that `restate` added to it."""
    record = instance._origin.restatement
    return max(instance.cash - record.forced_revenue, Fraction(0)) if record else instance.cash


def with_forced_sales(instance: Instance, cost: Extended) -> Extended:
    """A cost or a budget, with the cost that `restate` took off for the sales that every plan makes."""
    record = instance._origin.restatement
    return cost + record.forced_cost if record else cost


def divided_items(instance: Instance) -> list[range]:
    """For each item that `restate` cut into parts, their positions."""
    record = instance._origin.restatement
    divided = [lot.parts for lot in record.lots if len(lot.parts) > 1] if record else []
    starts = {item: place for place, item in enumerate(instance.items)} if divided else {}
    return [range(starts[parts[0]], starts[parts[0]] + len(parts)) for parts in divided]


def leaves_no_choice(instance: Instance) -> bool:
    """Whether every item must go to a certain agent, so that there is only one plan."""
    return len(goods_of(instance).assigned) == len(instance.items)


def standing_step(instance: Instance) -> Fraction:
    """What one weighted step of the goods is in standing."""
    return instance._standing_step


def reordered(instance: Instance, order: Sequence[int]) -> Instance:
    """The same dispute with its rows in this order of their positions."""
    items = tuple(instance.items[item] for item in order)
    return _changed(instance, items=items, _amounts=instance._amounts.reordered(order))


def not_selling(instance: Instance, items: Container[str]) -> Instance:
    """The same dispute with these items not for sale."""
    amounts = instance._amounts
    for_sale = tuple(
        sale and name not in items for name, sale in zip(instance.items, amounts.for_sale, strict=True)
    )
    return _changed(instance, _amounts=replace(amounts, for_sale=for_sale))


def narrowed(instance: Instance, purpose: str) -> Instance:
    """The same dispute within `NARROW_STEPS`, for a `purpose` such as "an exported model" that needs it.

    Fractions are rounded with a warning. Whole numbers that would have to be rounded are refused.
    """
    if not goods_of(instance).scales.is_wide:
        return instance
    numbers: list[Any] = [*map(list, (instance.u1, instance.u2, instance.prices, instance.costs))]
    u1, u2, prices, costs = numbers
    changed, terms = _changed(instance), instance._terms
    try:
        amounts = WholeAmounts.of(u1, u2, prices, costs, terms, instance.point_value, None, NARROW_STEPS)
    except InputError as error:
        raise InputError(f"{purpose} cannot hold these numbers, though solve can: {error}") from None
    changed._settle(amounts, terms)
    return changed


def _changed(instance: Instance, **changes: object) -> Instance:
    """A copy without what was cached."""
    changed = object.__new__(Instance)
    vars(changed).update({name: getattr(instance, name) for name in Instance.__annotations__}, **changes)
    return changed
