"""What a file holds before two agents are chosen and prices are settled."""

import csv
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from awns_opt.core.errors import InputError, quote, require_choice, require_flag, warn
from awns_opt.core.instance import Instance
from awns_opt.core.numbers import Exact, Number

AgentChoice = str | Sequence[str | int]

AGGREGATES: dict[str, Callable[[Sequence[Exact]], Exact]] = {
    "avg": lambda values: Fraction(sum(values), len(values)),
    "max": max,
    "min": min,
}


@dataclass(frozen=True)
class Valuations:
    """A row of `values` for each of any number of agents, and the terms of sale if there are any."""

    agents: tuple[str, ...]
    items: tuple[str, ...]
    values: tuple[tuple[Exact, ...], ...]
    prices: tuple[Exact, ...] | None = None
    costs: tuple[Exact | float, ...] | None = None
    budget: Number | None = None
    point_value: Number | None = None
    round_to: Number | None = None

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
    ) -> Instance:
        """The dispute between two agents, given by name or by number from 1.

        `price` is `avg`, `max` or `min` over all agents, and `cost` the same over the chosen two.
        """
        pair = self._pair(agents)
        require_flag(normalize, "normalize")
        values = list(self.values)
        if normalize:
            values = self._normalized(pair)
        prices, costs = self.prices, self.costs
        if price is not None:
            if point_value is not None:
                raise InputError("--price makes prices in points, so --point-value has no money to convert")
            prices = self._derived("price", price, values, prices)
        else:
            point_value = self.point_value if point_value is None else point_value
        if cost is not None:
            derived = self._derived("cost", cost, [values[agent] for agent in pair], costs)
            never = [old == math.inf for old in costs or derived]
            costs = tuple(math.inf if kept else new for kept, new in zip(never, derived, strict=True))
        if prices is None and costs is None and budget is not None:
            warn("there is a budget but no prices, so nothing is sold; add prices or use --price")
        return Instance(
            *(values[agent] for agent in pair),
            prices=prices,
            costs=costs,
            budget=self.budget if budget is None else budget,
            items=self.items,
            agents=[self.agents[agent] for agent in pair],
            point_value=point_value,
            round_to=self.round_to if round_to is None else round_to,
        )

    def _pair(self, choice: AgentChoice | None) -> tuple[int, int]:
        if len(self.agents) < 2:
            raise InputError("there must be at least two agents")
        if choice is None:
            if len(self.agents) > 2:
                raise InputError(
                    f"there are {len(self.agents)} agents, {quote(self.agents)}; choose two with "
                    "--agents A,B (a column of prices or costs must be headed price or cost; see also --rows)"
                )
            return 0, 1
        names = choice
        if isinstance(choice, str):
            names = next(csv.reader([" ".join(choice[:1000].splitlines())], skipinitialspace=True), [])
        if not isinstance(names, Sequence) or len(names) != 2:
            raise InputError(f"--agents takes two names or numbers, such as 1,2, not {quote(choice)}")
        first, second = map(self._agent, names)
        if first == second:
            raise InputError(f"--agents names {quote(self.agents[first])} twice")
        return first, second

    def _agent(self, name: str | int) -> int:
        text = str(name).strip()
        if isinstance(name, str):
            for fold in (str, str.casefold):
                matches = [index for index, agent in enumerate(self.agents) if fold(agent) == fold(text)]
                if len(matches) == 1:
                    return matches[0]
        if text.isascii() and text.isdigit() and len(text) < 12 and 1 <= int(text) <= len(self.agents):
            return int(text) - 1
        raise InputError(
            f"there is no agent {quote(name)}: use a number from 1 to {len(self.agents)}, "
            f"or one of {quote(self.agents)}"
        )

    def _normalized(self, pair: tuple[int, int]) -> list[tuple[Exact, ...]]:
        totals = {agent: bounded_sum(self.values[agent]) for agent in pair}
        values = list(self.values)
        for agent, total in totals.items():
            if not total:
                raise InputError(f"cannot normalize: all values of {quote(self.agents[agent])} are 0")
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
        return tuple(map(AGGREGATES[mode], zip(*rows, strict=True)))


def bounded_sum(numbers: Sequence[Exact]) -> Exact:
    """A sum that refuses fractions whose common denominator would take minutes to compute."""
    total: Exact = 0
    for number in numbers:
        total += number
        if total.denominator.bit_length() > 2000:
            raise InputError("the fractions have too many different denominators to add; write decimals")
    return total


def numbered(kind: str, count: int) -> tuple[str, ...]:
    return tuple(f"{kind} {number}" for number in range(1, count + 1))
