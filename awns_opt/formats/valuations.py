"""What a file holds before two agents are chosen and prices are settled."""

import csv
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from awns_opt.core.errors import InputError, quote, require_choice, require_flag, warn
from awns_opt.core.inputs.origin import Origin
from awns_opt.core.instance import Instance, origin_of, with_origin
from awns_opt.core.numbers import Exact, Number, read_number
from awns_opt.formats.roster import Roster

AgentChoice = str | Sequence[str | int]
Prices = tuple[Exact, ...]
Costs = tuple[Exact | float, ...]

AGGREGATES: dict[str, Callable[[Sequence[Exact]], Exact]] = {
    "avg": lambda values: Fraction(sum(values), len(values)),
    "max": max,
    "min": min,
}


@dataclass(frozen=True)
class Valuations:
    """A row of `values` for each of any number of agents, and whatever terms the file states.

    `cash` is in the unit of the prices and `cash_in_points` in that of the values; they add up. A table
    also has an `origin` and a `roster`.
    """

    agents: tuple[str, ...]
    items: tuple[str, ...]
    values: tuple[tuple[Exact, ...], ...]
    prices: tuple[Exact, ...] | None = None
    costs: tuple[Exact | float, ...] | None = None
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

    @property
    def has_terms(self) -> bool:
        unequal = len(set(self.entitlements or ())) > 1 or set(self.money_rates or ()) - {1}
        money = self.cash or self.cash_in_points or any(self.can_pay or ())
        return bool(unequal or money or self.assigned or min(map(min, self.values)) < 0)

    def instance(
        self,
        *,
        agents: AgentChoice | None = None,
        price: str | None = None,
        cost: str | None = None,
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
    ) -> Instance:
        """The dispute between two agents, given by name or by number from 1.

        `price` is `avg`, `max` or `min` over all agents, and `cost` the same over the chosen two. Terms
        that are given replace those of the file, and are in the order of the chosen two.
        """
        pair = self._pair(agents)
        require_flag(normalize, "normalize")
        values = list(self.values)
        if normalize:
            values = self._normalized(pair)
        if price is None:
            point_value = self.point_value if point_value is None else point_value
        elif point_value is not None:
            raise InputError("--price makes prices in points, so --point-value has no money to convert")
        if price is not None and self.roster and len(self.agents) > 2:
            self.roster.require_people(pair, [*map(bounded_sum, self.values)], f"--price {price}")
        prices, costs = self._terms_of_sale(values, pair, price, cost)
        require_flag(deduct_costs, "deduct_costs")
        if deduct_costs:
            prices, costs = _net(self.items, prices, costs if self.costs_are_given or cost else None)
        elif (
            self.costs_are_money and not cost and prices and any(0 < each < math.inf for each in costs or ())
        ):
            warn(
                "the costs are money, but only count against the budget, so nobody pays them; "
                "--deduct-costs takes them off the revenue"
            )

        def of_pair(
            given: Iterable[Number] | None, stated: tuple[Exact, ...] | None
        ) -> Iterable[Number] | None:
            return [stated[agent] for agent in pair] if given is None and stated else given

        if prices is None and costs is None and budget is not None:
            warn("there is a budget but no prices, so nothing is sold; add prices or use --price")
        origin = self._origin(pair, price, cost)
        instance = Instance(
            *(values[agent] for agent in pair),
            prices=prices,
            costs=costs,
            budget=self.budget if budget is None else budget,
            items=self.items,
            agents=[self.agents[agent] for agent in pair],
            point_value=point_value,
            round_to=self.round_to if round_to is None else round_to,
            entitlements=of_pair(entitlements, self.entitlements),
            money_rates=of_pair(money_rates, self.money_rates),
            cash=self._cash(cash, point_value),
            can_pay=of_pair(can_pay, self.can_pay),
            assigned=self._assigned(assigned, [self.agents[agent] for agent in pair]),
        )
        return (
            with_origin(instance, replace(origin, warnings=origin_of(instance).warnings))
            if origin
            else instance
        )

    def _origin(self, pair: tuple[int, int], price: str | None, cost: str | None) -> Origin | None:
        if not (self.origin and self.roster):
            return None
        origin = self.roster.accounted(self.origin, pair, all_used=price is not None)
        derived = {
            "price": price and f"the {price} of all values",
            "cost": cost and f"the {cost} of the two values",
        }
        kept = (entry for entry in origin.columns if not derived.get(entry[0]))
        in_values = origin.currency * origin.values_are_money
        return replace(
            origin,
            columns=(*kept, *((role, text) for role, text in derived.items() if text)),
            currency=in_values if price else origin.currency,
            cost_currency=in_values if cost else origin.cost_currency,
            costs_are_given=origin.costs_are_given or cost is not None,
        )

    def _terms_of_sale(
        self, values: list[tuple[Exact, ...]], pair: tuple[int, int], price: str | None, cost: str | None
    ) -> tuple[Prices | None, Costs | None]:
        prices, costs, chosen = self.prices, self.costs, [values[agent] for agent in pair]
        if price is not None:
            # What either of the two would rather not have is never sold.
            derived = zip(self._derived("price", price, values, prices), *chosen, strict=True)
            prices = tuple(0 if min(own) < 0 else each for each, *own in derived)
        if cost is not None:
            charges = self._derived("cost", cost, chosen, costs)
            never = [old == math.inf for old in costs or charges]
            costs = tuple(math.inf if kept else new for kept, new in zip(never, charges, strict=True))
        return prices, costs

    def _cash(self, given: Number | None, point_value: Number | None) -> Number:
        if given is None:
            worth = 1 if point_value is None else read_number(point_value, "the point value")
            return self.cash + self.cash_in_points * worth
        if self.cash or self.cash_in_points:
            warn("--cash replaces the cash in the file, and is not added to it")
        return given

    def _assigned(self, given: Mapping[str, str] | None, agents: list[str]) -> Mapping[str, str]:
        if given is None:
            return dict(self.assigned)
        if not isinstance(given, Mapping):
            return given
        known = set(self.items)
        given = {
            item if item in known else _in_own_case(item, self.items): agent for item, agent in given.items()
        }
        if dropped := [item for item, _ in self.assigned if item not in given]:
            warn(
                f"--assign replaces what the file assigns, so {quote(dropped[0])} is "
                "no longer assigned; name it too"
            )
        return {item: agents[agent_number(agents, agent)] for item, agent in given.items()}

    def _pair(self, choice: AgentChoice | None) -> tuple[int, int]:
        if len(self.agents) < 2:
            raise InputError("there must be at least two agents")
        if choice is None:
            if self.roster and len(self.roster.named) == 2:
                return self.roster.named[0], self.roster.named[1]
            if len(self.agents) > 2 and self.roster:
                raise InputError(
                    f"there are {len(self.agents)} agents, {quote(self.agents)}; choose two with --agents "
                    f"A,B. "
                    "A column of prices or costs must be headed price or cost, or be named with "
                    "--column price=HEADING or --column cost=HEADING; see also --skip and --rows"
                )
            if len(self.agents) > 2:
                raise InputError(
                    f"there are {len(self.agents)} agents, {quote(self.agents)}; choose two with --agents A,B"
                )
            return 0, 1
        names = choice
        if isinstance(choice, str):
            names = next(csv.reader([" ".join(choice[:1000].splitlines())], skipinitialspace=True), [])
        if not isinstance(names, Sequence) or len(names) != 2:
            raise InputError(f"--agents takes two names or numbers, such as 1,2, not {quote(choice)}")
        first, second = map(self._chosen, names)
        if first == second:
            raise InputError(f"--agents names {quote(self.agents[first])} twice")
        return first, second

    def _chosen(self, name: str | int) -> int:
        by_name = isinstance(name, str) and name.strip() in self.agents
        found = self.roster.agent_called(name) if self.roster and not by_name else None
        return agent_number(self.agents, name) if found is None else found

    def _normalized(self, pair: tuple[int, int]) -> list[tuple[Exact, ...]]:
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

    @staticmethod
    def _derived(
        what: str, mode: str, rows: Sequence[Sequence[Exact]], replaced: object
    ) -> tuple[Exact, ...]:
        require_choice(mode, AGGREGATES, f"{what} mode")
        if replaced is not None:
            warn(f"--{what} {mode} replaces the {what}s in the file; what is not for sale stays so")
        return tuple(max(AGGREGATES[mode](column), 0) for column in zip(*rows, strict=True))


def _net(items: Sequence[str], prices: Prices | None, costs: Costs | None) -> tuple[Prices, Costs]:
    """Each price less its cost. The costs still count against the budget."""
    if prices is None or costs is None:
        raise InputError("--deduct-costs needs both prices and costs, and the file lacks one of them")
    net = [
        price if isinstance(cost, float) else price - cost for price, cost in zip(prices, costs, strict=True)
    ]
    if losses := [item for item, each, price in zip(items, net, prices, strict=True) if each < 0 < price]:
        warn(
            f"selling {quote(losses[0])} would cost more than it brings, so it "
            "and any like it are not for sale"
        )
    kept = (math.inf if each < 0 else cost for each, cost in zip(net, costs, strict=True))
    return tuple(max(each, 0) for each in net), tuple(kept)


def _in_own_case(name: str, names: Sequence[str]) -> str:
    matches = [each for each in names if each.casefold() == str(name).casefold()]
    return matches[0] if len(matches) == 1 else name


def agent_number(agents: Sequence[str], name: str | int) -> int:
    """From 0, for a name in any letter case or a number from 1."""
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
