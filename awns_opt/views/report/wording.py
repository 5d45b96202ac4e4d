"""Figures and names as the two parties read them: money as money, and no symbols from the paper."""

import math
import re
from fractions import Fraction

from awns_opt.core.display.wording import Prose
from awns_opt.core.instance import Instance, amounts_of, origin_of
from awns_opt.core.numbers import Extended
from awns_opt.core.problems import Criterion

_WITHOUT_CENTS = frozenset({"¥", "円", "JPY", "₩", "KRW", "₫", "VND", "ISK", "CLP"})
_NAMES = {"d": "difference", "rho": "ratio", "Difference d": "Difference", "Ratio rho": "Ratio"}
_FIGURE = r"~?(-?\d+(?:[./]\d+)?)(?: \(~[\d.]+\))?"


class ReportWording(Prose):
    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        origin, amounts = origin_of(instance), amounts_of(instance)
        self._currency, self._cost_currency = origin.currency, origin.cost_currency
        self._values_are_money = origin.values_are_money and instance.point_value is None
        costs = {cost for cost, for_sale in zip(amounts.costs, amounts.for_sale, strict=True) if for_sale}
        self.counts_sales = not origin.costs_are_given and all(
            cost * amounts.cost_unit == 1 for cost in costs
        )

    def number(self, number: Extended) -> str:
        if isinstance(number, float):
            return "infinite"
        if number.denominator == 1:
            return f"{number.numerator:,}"
        return re.sub(r"\d+", lambda whole: f"{int(whole[0]):,}", super().number(number), count=1)

    def value(self, value: Extended) -> str:
        return self._in_currency(value, self._currency) if self._values_are_money else self.number(value)

    def funds(self, points: Fraction) -> str:
        return self.price(points) if self.instance.point_value is None else self.number(points)

    def money(self, amount: Fraction) -> str:
        return self._in_currency(amount, self._currency)

    def price(self, price: Fraction) -> str:
        is_money = self._currency or self._values_are_money or self.instance.point_value
        return self.money(price) if is_money else self.number(price)

    def point_value(self, worth: Fraction) -> str:
        """Not rounded to the cent, since every amount is a multiple of it."""
        return self._in_currency(worth, self._currency, to_cents=False)

    def cost(self, cost: Extended) -> str:
        if self.counts_sales:
            return self.number(cost if cost == math.inf else Fraction(math.floor(cost)))
        return self._in_currency(cost, self._cost_currency) if self._cost_currency else self.number(cost)

    def difference(self, d: Fraction) -> str:
        return self.value(d)

    def ratio(self, rho: Extended) -> str:
        text = self.number(rho)
        return "just above 1" if text == "about 1" and rho > 1 else text

    def name(self, term: str) -> str:
        if term == Criterion.COST.value:
            return "number of items sold" if self.counts_sales else "selling cost"
        return _NAMES.get(term, term)

    def problem(self, problem: str, meaning: str) -> str:
        return meaning

    def measure(self, criterion: str, figure: Fraction, plain: str = "") -> str:
        match Criterion(criterion):
            case Criterion.RHO:
                return self.ratio(figure)
            case Criterion.COST:
                return self.cost(figure)
            case Criterion.NASH if len(set(self.instance.entitlements)) == 1:
                return self.number(figure)
            case Criterion.NASH:  # a mean, which is rounded
                return "about " + self.value(figure).removeprefix("about ")
            case _:
                return self.value(figure)

    def reason(self, reason: str) -> str:
        def best(found: re.Match[str]) -> str:
            return f"{found[1]}{self.name(found[2])}{found[3]}{self.measure(found[2], Fraction(found[4]))}"

        def budget(found: re.Match[str]) -> str:
            cost = Fraction(found[1])
            return f"selling {self._items(cost)}" if self.counts_sales else f"a budget of {self.cost(cost)}"

        reason = re.sub(rf"^(the best (?:known )?)(d|rho)( within [a-z ]+ is ){_FIGURE}", best, reason)
        reason = re.sub(rf"(?<=; )a budget of {_FIGURE}(?= would be enough)", budget, reason)
        return re.sub(rf"(?<=at best it is worth ){_FIGURE}", lambda at: self.price(Fraction(at[1])), reason)

    def spending(self, cost: Extended) -> tuple[str, str]:
        if not self.counts_sales:
            return super().spending(cost)
        limit = "no limit" if self.instance.budget == math.inf else f"the budget allows {self.allowance()}"
        return "Items sold", f"{self.cost(cost)} ({limit})"

    def spending_sentence(self, cost: Extended) -> str:
        if not self.counts_sales:
            return super().spending_sentence(cost)
        unlimited = self.instance.budget == math.inf
        limit = "there is no limit on their number" if unlimited else f"the budget allows {self.allowance()}"
        return f"That is {self._items(cost)} sold, and {limit}."

    def allowance(self) -> str:
        """A finite budget."""
        budget = self.instance.budget
        return f"selling {self._items(budget)}" if self.counts_sales else self.cost(budget)

    def _items(self, count: Extended) -> str:
        return f"{self.cost(count)} item{'' if 1 <= count < 2 else 's'}"

    def _in_currency(self, amount: Extended, currency: str, *, to_cents: bool = True) -> str:
        if isinstance(amount, float):
            return self.number(amount)
        whole, cents = divmod(math.floor(100 * abs(amount) + Fraction(1, 2)), 100)
        digits, rounded = f"{whole:,}.{cents:02}", (100 * amount).denominator > 1
        if rounded and not (to_cents and (whole or cents)):
            digits = self.number(abs(amount))
            digits, rounded = digits.removeprefix("about "), digits.startswith("about ")
        elif currency in _WITHOUT_CENTS:
            digits = digits.removesuffix(".00")
        gap = " " if currency[-1:].isalpha() else ""
        return f"{'about ' * rounded}{'-' * (amount < 0)}{currency}{gap}{digits}"
