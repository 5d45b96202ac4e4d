"""How each kind of figure is written and named. Sentences ask a `Wording`, so one copy serves all readers."""

import math
import re
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from awns_opt.core.display.notation import MOST_POINTS, Notation, with_separators
from awns_opt.core.instance import Instance, amounts_of, cash_of, origin_of, with_forced_sales
from awns_opt.core.numbers import Extended, brief, show

_MOST_EQUAL_POINTS = 10_000
"""Two totals that are the same may be points up to here."""
_FIGURE = r"~?(-?\d+(?:[./]\d+)?)(?: \(~[\d.]+\))?"


class _Given(NamedTuple):
    """What the amounts were like as they were given: each agent's total size, that of the money, and
    whether any value or any money was not whole."""

    totals: tuple[Fraction, Fraction]
    money: Fraction
    values_have_cents: bool
    money_has_cents: bool


class Wording:
    """The paper's names, and numbers with no currency. `about` marks a rounded figure."""

    about = "~"
    shows_currency = False
    is_for_clients = False
    """Whether the reader knows neither the options nor the terms of art."""
    hides_values = False
    """Whether the reader must not learn what anything is worth to either agent."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self._origin = origin_of(instance)

    @cached_property
    def values(self) -> Notation:
        """For what things are worth to an agent."""
        if self.instance.point_value is not None or self.prices.step is None:
            return Notation(about=self.about)
        if self._origin.values_are_money:
            return self.prices
        return Notation(self.prices.step, self.prices.has_cents, about=self.about)

    @cached_property
    def prices(self) -> Notation:
        """For prices, cash and payments."""
        given, worth = self._given, self.instance.point_value
        largest = max(max(given.totals) * (worth or 1), given.money)
        are_shared_out = (
            given.totals[0] == given.totals[1] <= _MOST_EQUAL_POINTS and not given.money_has_cents
        )
        are_points = are_shared_out or largest <= MOST_POINTS
        if are_points and not (worth or self._origin.currency):
            return Notation(about=self.about)
        return Notation.for_money(
            has_cents=given.money_has_cents or (worth.denominator > 1 if worth else given.values_have_cents),
            is_large=largest > MOST_POINTS,
            currency=self._origin.currency * self.shows_currency,
            about=self.about,
        )

    @cached_property
    def _given(self) -> _Given:
        instance, amounts = self.instance, amounts_of(self.instance)
        cash = cash_of(instance)
        if record := self._origin.restatement:
            _, *columns = zip(*(entry[:4] for entry in record.entries), strict=True)
            sizes = [sum(map(abs, column), Fraction(0)) for column in columns]
            has_cents = [*map(_any_fraction, columns)]
        else:
            steps = amounts.u1, amounts.u2, amounts.prices
            units = [amounts.unit * each for each in (*instance.money_rates, instance.point_value or 1)]
            sizes = [unit * sum(map(abs, column)) for column, unit in zip(steps, units, strict=True)]
            has_cents = [
                _any_fraction([unit * math.gcd(*column)]) for column, unit in zip(steps, units, strict=True)
            ]
        money_has_cents = has_cents[2] or _any_fraction([cash, *instance.can_pay])
        return _Given((sizes[0], sizes[1]), sizes[2] + cash, has_cents[0] or has_cents[1], money_has_cents)

    def number(self, number: Extended) -> str:
        """One that has no unit."""
        return self.grouped(brief(number)).replace("~", self.about)

    def grouped(self, figure: str) -> str:
        """With separators, if the amounts have them."""
        return figure if self.values.step is None else with_separators(figure)

    def value(self, value: Extended) -> str:
        """What something is worth to an agent: a value, a welfare or a gap."""
        return self.number(value) if self.values.step is None else self.values.text(value)

    def price(self, price: Fraction) -> str:
        """Money in the unit of the prices."""
        return self.number(price) if self.prices.step is None else self.prices.text(price)

    def funds(self, points: Fraction) -> str:
        """Money in the unit of a plan's `shares`."""
        return self.price(points) if self.instance.point_value is None else self.number(points)

    def amount(self, points: Fraction) -> str:
        """Funds, with what they come to in money."""
        return self.amounts([points])[0]

    def amounts(self, points: list[Fraction]) -> list[str]:
        """The same for the parts of a sum. In money, the texts add up."""
        worth = self.instance.point_value
        if self.prices.step is None:
            return [*map(self.number, points)]
        in_money = self.prices.texts_adding_up([each * (worth or 1) for each in points])
        if worth is None:
            return in_money
        return [f"{self.number(a)} points ({b} in money)" for a, b in zip(points, in_money, strict=True)]

    def cost(self, cost: Extended) -> str:
        """The cost of a plan, or a budget."""
        return self.number(with_forced_sales(self.instance, cost))

    def exact_value(self, value: Fraction) -> str:
        """The same, with points as a fraction where no short decimal equals them."""
        return show(value) if self.values.step is None else self.value(value)

    def ratio(self, rho: Extended) -> str:
        return show(rho)

    def name(self, term: str) -> str:
        """A term of art, or a label that has one."""
        return term

    def problem(self, problem: str, meaning: str) -> str:
        return f"{problem}: {meaning}"

    def measure(self, criterion: str, figure: Fraction, plain: str) -> str:
        """The figure of a `Criterion`, given by its value. `plain` is its text with every digit."""
        if criterion == "cost":
            return self.cost(figure)
        return (
            plain if criterion in ("rho", "Nash welfare") or self.values.step is None else self.value(figure)
        )

    def reason(self, reason: str) -> str:
        """Why no plan qualifies, from the text that a solution stores."""

        def best(found: re.Match[str]) -> str:
            figure = self.measure(found[2], Fraction(found[5]), found[4])
            return f"{found[1]}{self.name(found[2])}{found[3]}{figure}"

        def budget(found: re.Match[str]) -> str:
            return self.budget_of(
                Fraction(found[1]) - Fraction(with_forced_sales(self.instance, Fraction(0)))
            )

        reason = re.sub(rf"^(the best (?:known )?)(d|rho)( within [a-z ]+ is )({_FIGURE})", best, reason)
        reason = re.sub(rf"(?<=; )a budget of {_FIGURE}(?= would be enough)", budget, reason)
        return re.sub(rf"(?<=at best it is worth ){_FIGURE}", lambda at: self.price(Fraction(at[1])), reason)

    def budget_of(self, cost: Fraction) -> str:
        """The budget that allows a cost, exactly, since it may be typed as an option."""
        return f"a budget of {self.grouped(show(with_forced_sales(self.instance, cost)))}"

    def spending(self, cost: Extended) -> tuple[str, str]:
        """A row that sets what a plan uses of the budget against it."""
        budget = self.instance.budget
        limit = "no budget limit" if budget == math.inf else f"budget {self.cost(budget)}"
        return "Selling cost", f"{self.cost(cost)} ({limit})"

    def spending_sentence(self, cost: Extended) -> str:
        budget = self.instance.budget
        limit = "there is no limit on that" if budget == math.inf else f"the budget is {self.cost(budget)}"
        return f"The selling costs {self.cost(cost)}, and {limit}."


class Prose(Wording):
    """The same, for whole sentences."""

    about = "about "


def _any_fraction(amounts: Iterable[Fraction]) -> bool:
    return any(amount.denominator > 1 for amount in amounts)
