"""The terms of a dispute beyond its items: shares, money rates, cash, buy-outs and assigned items."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.core.numbers import Number, Pair, brief, read_number, read_pair

MOST_NASH_POWER = 1000
"""The sum of the entitlements in lowest terms, which is the degree of the Nash welfare."""

_ONES, _ZEROS = (Fraction(1), Fraction(1)), (Fraction(0), Fraction(0))


@dataclass(frozen=True)
class Terms:
    """`cash` and `can_pay` are in the unit of the prices. `assigned` has (item, agent) pairs of names."""

    entitlements: Pair = _ONES
    money_rates: Pair = _ONES
    cash: Fraction = Fraction(0)
    can_pay: Pair = _ZEROS
    assigned: tuple[tuple[str, str], ...] = ()

    @classmethod
    def read(
        cls,
        items: tuple[str, ...],
        agents: tuple[str, ...],
        entitlements: Iterable[Number] | None,
        money_rates: Iterable[Number] | None,
        cash: Number | None,
        can_pay: Iterable[Number] | None,
        assigned: Mapping[str, str] | None,
    ) -> "Terms":
        if isinstance(can_pay, str) and re.fullmatch(r"[1-9][0-9]?,[1-9][0-9]{2}", can_pay):
            warn(f"can_pay {can_pay} was read as two amounts, one for each agent; write A:B to say so")
        terms = cls(
            _positive_pair(entitlements, "entitlements (--entitlements)", "entitlement", agents),
            _positive_pair(money_rates, "money_rates (--money-rates)", "money rate", agents),
            Fraction(0 if cash is None else read_number(cash, "cash (--cash)")),
            _ZEROS if can_pay is None else read_pair(can_pay, "can_pay (--can-pay)"),
            () if assigned is None else _assignments(assigned, items, agents),
        )
        # A study makes thousands of instances, which can share all that follows from having no terms.
        return NO_TERMS if terms == NO_TERMS else terms

    @cached_property
    def powers(self) -> tuple[int, int]:
        """The entitlements in lowest terms."""
        return (self.entitlements[0] / self.entitlements[1]).as_integer_ratio()

    @cached_property
    def scaled_entitlements(self) -> Pair:
        """The entitlements, scaled to a mean of 1."""
        first, second = self.powers
        return Fraction(2 * first, first + second), Fraction(2 * second, first + second)

    @cached_property
    def leverage(self) -> Pair:
        """How far one unit of price raises each agent's standing."""
        first, second = self.scaled_entitlements
        return self.money_rates[0] / first, self.money_rates[1] / second

    @cached_property
    def weights(self) -> tuple[int, int]:
        """The leverage in lowest terms."""
        return (self.leverage[0] / self.leverage[1]).as_integer_ratio()

    @cached_property
    def stated(self) -> tuple[str, ...]:
        """The names of the terms that differ from their defaults."""
        differs = {
            "entitlements": self.powers != (1, 1),
            "money_rates": self.money_rates != _ONES,
            "cash": self.cash,
            "can_pay": any(self.can_pay),
            "assigned": self.assigned,
        }
        return tuple(name for name, given in differs.items() if given)

    def rows(self, agents: tuple[str, ...]) -> list[tuple[str, str]]:
        """Each stated term by its name, for people."""
        texts = {
            name: ", ".join(f"{agent} {brief(each)}" for agent, each in zip(agents, pair, strict=True))
            for name, pair in vars(self).items()
            if name in ("entitlements", "money_rates", "can_pay")
        }
        texts["cash"] = brief(self.cash)
        texts["assigned"] = ", ".join(f"{item} to {agent}" for item, agent in self.assigned)
        return [(name, texts[name]) for name in self.stated]


NO_TERMS = Terms()


def _positive_pair(given: Iterable[Number] | None, option: str, what: str, agents: tuple[str, ...]) -> Pair:
    if given is None:
        return _ONES
    pair = read_pair(
        given.replace("%", "") if isinstance(given, str) and what == "entitlement" else given, option
    )
    if 0 in pair:
        raise InputError(f"the {what} of {quote(agents[pair.index(0)])} is 0, but must be above 0")
    return pair


def _assignments(
    assigned: Mapping[str, str], items: tuple[str, ...], agents: tuple[str, ...]
) -> tuple[tuple[str, str], ...]:
    if not isinstance(assigned, Mapping):
        raise InputError(f"assigned must map item names to agent names, not {quote(assigned)}")
    if not assigned:
        return ()
    known = set(items)
    for item, agent in assigned.items():
        if item not in known:
            raise InputError(f"there is no item {quote(item)} to assign; the items are {quote(items)}")
        if not isinstance(agent, str) or agent not in agents:
            raise InputError(
                f"{quote(item)} is assigned to {quote(agent)}, but the agents are {quote(agents)}"
            )
    return tuple((item, str(assigned[item])) for item in items if item in assigned)
