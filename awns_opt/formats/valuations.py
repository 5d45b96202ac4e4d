"""What a file holds before two agents are chosen and prices are settled."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import NamedTuple

from awns_opt.core.errors import InputError, quote, require_choice, require_flag, warn
from awns_opt.core.inputs.estate_terms import EstateTerms, name_finder
from awns_opt.core.inputs.flags import split_names
from awns_opt.core.inputs.origin import Origin
from awns_opt.core.instance import Instance, origin_of, with_origin
from awns_opt.core.numbers import Exact, Number, read_number
from awns_opt.core.restating import restated
from awns_opt.formats.open_points import refusal
from awns_opt.formats.options import AgentChoice, Aggregate
from awns_opt.formats.roster import AgentPair, Roster, more_than_two

Prices = tuple[Exact, ...]
Costs = tuple[Exact | float, ...]

AGGREGATES: dict[str, Callable[[Sequence[Exact]], Exact]] = {
    "avg": lambda values: Fraction(sum(values), len(values)),
    "max": max,
    "min": min,
}
"""The function behind each `Aggregate`."""


class CashRow(NamedTuple):
    """An amount of cash in a table, in the unit of the prices or in that of the values."""

    name: str
    money: Exact = 0
    points: Exact = 0


@dataclass(frozen=True)
class Valuations:
    """The values of any number of agents for the same items, before two of them are chosen.

    `awns_opt.study.generate` returns one, and every file is read into one. It is immutable, and nothing in it
    is checked until `instance` makes an `Instance` of it.

    Attributes
    ----------
    agents
        The names of the agents.
    items
        The names of the items.
    values
        A row for each agent, with that agent's value for each item. A debt is negative.
    prices
        What selling each item brings, or `None` if there are no prices.
    costs
        What selling each item costs, or `None` for 1 each. It is `math.inf` for an item that is not for sale.
    budget
        The most that selling may cost in all, or `None` for no limit.
    point_value
        The money that one point of value is worth, or `None` if prices and values have one unit.
    round_to
        The step to which values and prices are to be rounded, or `None`.
    entitlements
        The share that each agent is due, or `None` for equal shares.
    money_rates
        What one unit of price is worth to each agent, or `None` for 1 each.
    can_pay
        Each agent's own money that may go to the other, or `None` for none.
    cash
        Money to share without a sale, in the unit of the prices.
    cash_in_points
        More such money, in the unit of the values. `instance` adds the two.
    assigned
        Pairs of an item and the agent who must get it, both by name.
    costs_are_given
        False for a table with no column of costs. Its `costs` then only mark what is not for sale.
    costs_are_money
        Whether a table gave its costs with a currency.
    estate
        For a table, the terms of `restate` that it marks.
    cash_rows
        For a table, the rows that make up `cash` and `cash_in_points`. `==` ignores it.
    origin
        For a table, which columns were read and what was left out, and otherwise `None`. `==` ignores it.
    roster
        For a table, the columns that were taken for agents, and otherwise `None`. `==` ignores it.

    Examples
    --------
    >>> from awns_opt.study import Valuations
    >>> heirs = Valuations(("Ann", "Bob", "Cy"), ("house", "car"), ((70, 30), (60, 40), (80, 20)))
    >>> heirs.values[2]
    (80, 20)
    >>> heirs.instance(agents=("Cy", "Ann")).agents
    ('Cy', 'Ann')
    """

    agents: tuple[str, ...]
    items: tuple[str, ...]
    values: tuple[tuple[Exact, ...], ...]
    prices: Prices | None = None
    costs: Costs | None = None
    budget: Number | None = None
    point_value: Number | None = None
    round_to: Number | None = None
    entitlements: tuple[Exact, ...] | None = None
    money_rates: tuple[Exact, ...] | None = None
    can_pay: tuple[Exact, ...] | None = None
    cash: Exact = 0
    cash_in_points: Exact = 0
    assigned: tuple[tuple[str, str], ...] = ()
    costs_are_given: bool = True
    costs_are_money: bool = False
    origin: Origin | None = field(default=None, compare=False)
    roster: Roster | None = field(default=None, compare=False)
    estate: EstateTerms = field(default_factory=EstateTerms)
    cash_rows: tuple[CashRow, ...] = field(default=(), compare=False)

    @property
    def has_terms(self) -> bool:
        """Whether there is more to settle than goods between equals.

        Returns
        -------
        bool
            True if there are unequal entitlements, a money rate other than 1, cash, money that an agent
            can pay, an assigned item, a term of `restate` or a negative value.

        Examples
        --------
        >>> from awns_opt.study import Valuations
        >>> Valuations(("Ann", "Bob"), ("house", "loan"), ((70, -20), (60, -20))).has_terms
        True
        """
        unequal_entitlements = len(set(self.entitlements or ())) > 1
        other_rates = any(rate != 1 for rate in self.money_rates or ())
        money = self.cash or self.cash_in_points or any(self.can_pay or ())
        if unequal_entitlements or other_rates or money or self.assigned or self.estate:
            return True
        return min(map(min, self.values)) < 0

    def instance(
        self,
        *,
        agents: AgentChoice | None = None,
        price: Aggregate | None = None,
        cost: Aggregate | None = None,
        budget: Number | None = None,
        normalize: bool = False,
        round_to: Number | None = None,
        point_value: Number | None = None,
        entitlements: Iterable[Number] | None = None,
        money_rates: Iterable[Number] | None = None,
        cash: Number | None = None,
        can_pay: Iterable[Number] | None = None,
        assigned: Mapping[str, str] | None = None,
        deduct_costs: bool = False,
        separate: Mapping[str, str] | None = None,
        tax: Mapping[str, Number] | None = None,
        together: Iterable[Iterable[str]] | None = None,
        must_sell: Iterable[str] | None = None,
        divisible: Iterable[str] | Mapping[str, int] | None = None,
    ) -> Instance:
        """Make the instance between two of the agents.

        An argument that is given replaces the attribute of the same name. Pairs are in the order of the two
        chosen agents.

        Parameters
        ----------
        agents
            The two agents, by name or by number from 1: `("Ann", "Bob")`, `(1, 3)` or `"Ann,3"`. It is
            needed if there are more than two. For a table with one column of values, it names the two.
        price
            Derive each price as the `"avg"`, `"max"` or `"min"` of all agents' values for the item.
        cost
            Derive each cost in the same way from the values of the two. What is not for sale stays so.
        budget
            The most that selling may cost in all.
        normalize
            Scale the values of both agents to the mean of their totals, before prices and costs are derived.
        round_to
            Round values and prices to multiples of this step, and `cash` and `can_pay` down to one.
        point_value
            The money that one point of value is worth. Prices are then money, so it excludes `price`.
        entitlements
            The shares that the two are due, such as `(60, 40)`.
        money_rates
            What one unit of price is worth to each of the two, in that agent's values.
        cash
            Money to share without a sale, in the unit of the prices. It replaces `cash_in_points` too.
        can_pay
            Each agent's own money that may go to the other.
        assigned
            Maps items to the agents who must get them, by names in any letter case.
        deduct_costs
            Take each cost off its price. The costs still count against the budget, and an item that would
            bring less than it costs is not for sale.
        separate
            Maps items to the agents whose own they are. This and the next four are as for `restate`, and
            add to what a table marks.
        tax
            Maps items to tax rates, such as `"22%"`.
        together
            Groups of items that share one fate, such as `[["House", "Mortgage"]]`.
        must_sell
            Items that are sold in every plan.
        divisible
            Items that are cut into 100 equal parts, or a mapping to other numbers of parts.

        Returns
        -------
        Instance
            The dispute between the two.

        Raises
        ------
        InputError
            If `agents` does not settle on two different agents, if arguments contradict each other, or if
            `Instance` refuses the numbers.

        Warns
        -----
        InputWarning
            If an argument replaces prices, costs, cash or assignments, if there is a budget but nothing to
            sell, and wherever `Instance` warns.

        Examples
        --------
        >>> from awns_opt.study import Valuations
        >>> heirs = Valuations(("Ann", "Bob", "Cy"), ("house", "car"), ((70, 30), (60, 40), (80, 20)))
        >>> instance = heirs.instance(agents=(1, 2), price="min", budget=1)
        >>> instance.agents, instance.prices
        (('Ann', 'Bob'), (Fraction(60, 1), Fraction(20, 1)))
        """
        pair, names = self._pair(agents)
        require_flag(normalize, "normalize")
        values = self._normalized(pair) if normalize else list(self.values)

        if price is not None:
            if point_value is not None:
                raise InputError("--price makes prices in points, so --point-value has no money to convert")
            if self.roster and len(self.agents) > 2:
                self.roster.require_people(pair, [*map(bounded_sum, self.values)], f"--price {price}")
        elif point_value is None:
            point_value = self.point_value
        prices, costs = self._terms_of_sale(values, pair, price, cost)
        require_flag(deduct_costs, "deduct_costs")
        if deduct_costs:
            prices, costs = _net(self.items, prices, costs if self.costs_are_given or cost else None)
        elif self.costs_are_money and not cost and prices:
            _warn_of_unpaid(costs or ())
        if prices is None and costs is None and budget is not None:
            warn("there is a budget but no prices, so nothing is sold; add prices or use --price")

        origin = self._origin(pair, price, cost)
        instance = Instance(
            *(values[agent] for agent in pair),
            prices=prices,
            costs=costs,
            budget=self.budget if budget is None else budget,
            items=self.items,
            agents=names,
            point_value=point_value,
            round_to=self.round_to if round_to is None else round_to,
            entitlements=_of_pair(entitlements, self.entitlements, pair),
            money_rates=_of_pair(money_rates, self.money_rates, pair),
            cash=self._cash(cash, point_value),
            can_pay=_of_pair(can_pay, self.can_pay, pair),
            assigned=self._assigned(assigned, names),
        )
        made, worth = origin_of(instance), instance.point_value or 1
        origin = replace(
            origin or made,
            warnings=made.warnings,
            costs_are_deducted=deduct_costs,
            can_pay_is_given=made.can_pay_is_given,
            rounded_to=made.rounded_to,
            prices_are_derived=price is not None,
            cash_rows=tuple((row.name, Fraction(row.money + row.points * worth)) for row in self.cash_rows),
        )
        instance = restated(
            with_origin(instance, origin),
            self.estate,
            separate=separate,
            tax=tax,
            together=together,
            must_sell=must_sell,
            divisible=divisible,
        )
        if normalize and values != list(self.values):
            _require_no_repayment(instance)
        return instance

    def _origin(self, pair: AgentPair, price: Aggregate | None, cost: Aggregate | None) -> Origin | None:
        """A table's origin, with the chosen agents and with any prices and costs that were derived."""
        if not (self.origin and self.roster):
            return None
        origin = self.roster.accounted(self.origin, pair, all_used=price is not None)
        derived = {}
        if price:
            derived["price"] = f"the {price} of all values"
        if cost:
            derived["cost"] = f"the {cost} of the two values"
        read = [(role, heading) for role, heading in origin.columns if role not in derived]
        value_currency = origin.currency if origin.values_are_money else ""
        return replace(
            origin,
            columns=(*read, *derived.items()),
            currency=value_currency if price else origin.currency,
            cost_currency=value_currency if cost else origin.cost_currency,
            costs_are_given=origin.costs_are_given or cost is not None,
        )

    def _terms_of_sale(
        self,
        values: list[tuple[Exact, ...]],
        pair: AgentPair,
        price: Aggregate | None,
        cost: Aggregate | None,
    ) -> tuple[Prices | None, Costs | None]:
        """The prices and costs as they are stated, or as they are derived from the values."""
        prices, costs = self.prices, self.costs
        chosen = [values[agent] for agent in pair]
        if price is not None:
            derived = _derived("price", price, values, replaces=prices is not None)
            # What either of the two would rather not have is never sold.
            prices = tuple(0 if min(own) < 0 else each for each, *own in zip(derived, *chosen, strict=True))
        if cost is not None:
            derived = _derived("cost", cost, chosen, replaces=costs is not None)
            stated = costs or derived
            costs = tuple(
                math.inf if old == math.inf else new for old, new in zip(stated, derived, strict=True)
            )
        return prices, costs

    def _cash(self, given: Number | None, point_value: Number | None) -> Number:
        """The cash in the unit of the prices."""
        if given is None:
            worth = 1 if point_value is None else read_number(point_value, "the point value")
            return self.cash + self.cash_in_points * worth
        if self.cash or self.cash_in_points:
            warn("--cash replaces the cash in the file, and is not added to it")
        return given

    def _assigned(self, given: Mapping[str, str] | None, agents: list[str]) -> Mapping[str, str]:
        """The assignments, with items and agents spelled as they are here."""
        if given is None:
            for item, agent in self.assigned:
                if agent not in agents:
                    raise refusal(
                        f"{quote(item)} is assigned to {quote(agent)}, but the agents are "
                        f"{quote(tuple(agents))}",
                        remedy="choose that agent as one of the two, or take the assignment out",
                    )
            return dict(self.assigned)
        if not isinstance(given, Mapping):
            return given  # For `Instance` to read or refuse.
        find = name_finder(self.items)
        given = {find(item) or item: agent for item, agent in given.items()}
        if dropped := [item for item, _ in self.assigned if item not in given]:
            warn(
                f"--assign replaces what the file assigns, so {quote(dropped[0])} is "
                "no longer assigned; name it too"
            )
        return {item: agents[agent_number(agents, agent)] for item, agent in given.items()}

    def _pair(self, choice: AgentChoice | None) -> tuple[AgentPair, list[str]]:
        """The two agents, and their names."""
        if len(self.agents) < 2:
            raise InputError("there must be at least two agents")
        if choice is None:
            pair = self._default_pair()
            return pair, [self.agents[agent] for agent in pair]
        names = split_names(choice) if isinstance(choice, str) else choice
        if not isinstance(names, Sequence) or len(names) != 2:
            raise InputError(f"--agents takes two names or numbers, such as 1,2, not {quote(choice)}")
        new_names = self._new_names(names)
        first, second = (new_names[name] if name in new_names else self._chosen(name) for name in names)
        if first == second:
            raise InputError(f"--agents names {quote(self.agents[first])} twice")
        renamed = {agent: str(name).strip() for name, agent in new_names.items()}
        return (first, second), [renamed.get(agent, self.agents[agent]) for agent in (first, second)]

    def _new_names(self, names: Sequence[str | int]) -> dict[str | int, int]:
        """Where one column of values stands for both, the names for the agents who have none."""
        if not (self.roster and self.roster.agreed):
            return {}
        find, named = name_finder(self.agents), {agent for _, agent in self.assigned}
        named.update(self.estate.separate.values(), filter(None, map(find, names)))
        unnamed = [place for place, agent in enumerate(self.agents) if agent not in named]
        new = [name for name in names if isinstance(name, str) and not (find(name) or name.strip().isdigit())]
        return dict(zip(new, unnamed, strict=False))

    def _default_pair(self) -> AgentPair:
        """The two whose columns the user named, or else the only two."""
        if self.roster and len(self.roster.named) == 2:
            first, second = self.roster.named
            return first, second
        if len(self.agents) == 2:
            return 0, 1
        raise self.roster.too_many(self.agents, self.values) if self.roster else more_than_two(self.agents)

    def _chosen(self, name: str | int) -> int:
        """The agent, from 0, with this name or number. A table's numbers count its columns of values."""
        by_name = isinstance(name, str) and name.strip() in self.agents
        found = self.roster.agent_called(name) if self.roster and not by_name else None
        return agent_number(self.agents, name) if found is None else found

    def _normalized(self, pair: AgentPair) -> list[tuple[Exact, ...]]:
        """All values, with those of the two scaled to the mean of their totals."""
        totals = {agent: bounded_sum(self.values[agent]) for agent in pair}
        values = list(self.values)
        if any(min(values[agent]) < 0 for agent in pair):
            warn("--normalize scales the debts too, so the two may no longer agree on them")
        for agent, total in totals.items():
            if total <= 0:
                trouble = "add up to 0 or less" if any(values[agent]) else "are all 0"
                raise InputError(f"cannot normalize: the values of {quote(self.agents[agent])} {trouble}")
            factor = Fraction(sum(totals.values()), 2 * total)
            values[agent] = tuple(value * factor for value in values[agent])
        return values


def _of_pair(
    given: Iterable[Number] | None, stated: Sequence[Exact] | None, pair: AgentPair
) -> Iterable[Number] | None:
    """A term as it is given, or else the entries of the two agents in what the file states."""
    return [stated[agent] for agent in pair] if given is None and stated else given


def _derived(
    what: str, mode: Aggregate, values: Sequence[Sequence[Exact]], *, replaces: bool
) -> tuple[Exact, ...]:
    """A price or cost for each item, from these agents' values. It is never below 0."""
    require_choice(mode, AGGREGATES, f"{what} mode")
    if replaces:
        warn(f"--{what} {mode} replaces the {what}s in the file; what is not for sale stays so")
    return tuple(max(AGGREGATES[mode](column), 0) for column in zip(*values, strict=True))


def _require_no_repayment(instance: Instance) -> None:
    record = origin_of(instance).restatement
    for lot in record.lots if record else ():
        if lot.debts and any(good.is_for_sale for good in lot.goods):
            raise InputError(
                f"--normalize would change what the sale of {quote(lot.goods[0].name)} repays of "
                f"{quote(lot.debts[0].name)}; leave it out, or give the two as one row"
            )


def _warn_of_unpaid(costs: Costs) -> None:
    if any(0 < cost < math.inf for cost in costs):
        warn(
            "the costs are money, but only count against the budget, so nobody pays them; "
            "--deduct-costs takes them off the revenue"
        )


def _net(items: Sequence[str], prices: Prices | None, costs: Costs | None) -> tuple[Prices, Costs]:
    """Each price less its cost; and the costs, which are infinite where a sale would make a loss."""
    if prices is None or costs is None:
        raise InputError("--deduct-costs needs both prices and costs, and the file lacks one of them")
    # The only float is infinity.
    net = [
        price if isinstance(cost, float) else price - cost for price, cost in zip(prices, costs, strict=True)
    ]
    if losses := [item for item, each, price in zip(items, net, prices, strict=True) if each < 0 < price]:
        warn(
            f"selling {quote(losses[0])} would cost more than it brings, so it "
            "and any like it are not for sale"
        )
    net_prices = tuple(max(each, 0) for each in net)
    return net_prices, tuple(math.inf if each < 0 else cost for each, cost in zip(net, costs, strict=True))


def agent_number(agents: Sequence[str], name: str | int) -> int:
    """An agent's index from 0, given a name in any letter case or a number from 1."""
    text = str(name).strip()
    if isinstance(name, str):
        for fold in (str, str.casefold):
            matches = [index for index, agent in enumerate(agents) if fold(agent) == fold(text)]
            if len(matches) == 1:
                return matches[0]
    if text.isascii() and text.isdigit() and len(text) < 12 and 1 <= int(text) <= len(agents):
        return int(text) - 1
    raise InputError(
        f"there is no agent {quote(name)}: use a number from 1 to {len(agents)}, or one of {quote(agents)}"
    )


def bounded_sum(numbers: Sequence[Exact]) -> Exact:
    """A sum that refuses fractions whose common denominator would take minutes to compute."""
    if set(map(type, numbers)) <= {int}:
        return sum(numbers)
    total: Exact = 0
    for number in numbers:
        total += number
        if total.denominator.bit_length() > 2000:
            raise InputError("the fractions have too many different denominators to add; write decimals")
    return total
