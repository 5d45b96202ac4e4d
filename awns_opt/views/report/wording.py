"""Figures and names as the two parties read them: money as money, and no symbols from the paper."""

import math
import re
from fractions import Fraction
from functools import cached_property

from awns_opt.core.display.notation import CENT, Notation, with_separators
from awns_opt.core.display.wording import Prose
from awns_opt.core.instance import amounts_of, with_forced_sales
from awns_opt.core.numbers import Extended
from awns_opt.core.problems import Criterion

_NAMES = {"d": "difference", "rho": "ratio", "Difference d": "Difference", "Ratio rho": "Ratio"}
_CLIENTS_NAMES = {
    "Nash welfare": "product of the two totals",
    "weighted geometric mean of the welfares": "weighted mean of the two totals",
    "total welfare": "sum of the two totals",
    "welfare of the worse-off": "total for the worse-off",
    "welfare of the better-off": "total for the better-off",
    "standing of the worse-off": "total for the worse-off, relative to their share,",
    "standing of the better-off": "total for the better-off, relative to their share,",
}
_CLIENTS_WORDS = {
    r"\ban agent\b": "a person",
    r"\bboth agents'": "both people's",
    r"\bagent's\b": "person's",
    r"\bagents\b": "people",
    r"\bagent\b": "person",
    r"\bwelfare\b": "total",
    r"\bcan_pay\b": "what each can pay",
    r" of the family \w+": " of the procedure",
}
_QUOTED = re.compile(r"""((?<!\w)'.*?'(?!\w)|(?<!\w)".*?"(?!\w))""")
_OPTION = re.compile(r"(?<!\S)--[a-z]|\bawns [a-z]|\bthe command\b")
_OPENING_OPTION = re.compile(r"^--[a-z-]+(?: (?:avg|max|min))?")
_OPTION_IN_BRACKETS = re.compile(r" \(--[a-z-]+\)")
_CLAUSE = re.compile(r"(?=; |, (?:and|or|but|which) --|: prices, --)")


class ReportWording(Prose):
    """For the end of the report, which tells the method."""

    shows_currency = True

    @cached_property
    def counts_sales(self) -> bool:
        """Whether no costs were given, so that a cost is a number of items."""
        if self._origin.costs_are_given:
            return False
        if record := self._origin.restatement:
            return all(entry.cost in (1, math.inf) for entry in record.entries)
        amounts = amounts_of(self.instance)
        costs = {cost for cost, for_sale in zip(amounts.costs, amounts.for_sale, strict=True) if for_sale}
        return all(cost * amounts.cost_unit == 1 for cost in costs)

    def number(self, number: Extended) -> str:
        return "infinite" if isinstance(number, float) else super().number(number)

    def grouped(self, figure: str) -> str:
        return with_separators(figure)

    def point_value(self, worth: Fraction) -> str:
        """Not rounded, since every amount is a multiple of it."""
        return self.prices.text(worth, exactly=True)

    def cost(self, cost: Extended) -> str:
        if currency := self._origin.cost_currency:
            return Notation(CENT, False, currency, self.about).text(with_forced_sales(self.instance, cost))
        is_whole = self.counts_sales and amounts_of(self.instance).cost_unit >= 1
        return super().cost(Fraction(math.floor(cost)) if is_whole and cost != math.inf else cost)

    def exact_value(self, value: Fraction) -> str:
        return self.value(value)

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
        if criterion == Criterion.RHO.value:
            return self.ratio(figure)
        is_mean = criterion == Criterion.NASH.value and len(set(self.instance.entitlements)) > 1
        rounded = self.about + self.number(figure).removeprefix(self.about)
        return super().measure(criterion, figure, rounded if is_mean else self.number(figure))

    def budget_of(self, cost: Fraction) -> str:
        return f"selling {self._items(cost)}" if self.counts_sales else f"a budget of {self.cost(cost)}"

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
        text = self.cost(count)
        return f"{text} item{'' if text == '1' else 's'}"


class ClientWording(ReportWording):
    """For all that comes before the method: no option, and no term of art."""

    is_for_clients = True

    @property
    def rounding_step(self) -> str:
        """What the given money was rounded to, or nothing."""
        step = self._origin.rounded_to
        return self.prices.text(step * (self.instance.point_value or 1), exactly=True) if step else ""

    def name(self, term: str) -> str:
        return _CLIENTS_NAMES.get(term) or super().name(term)

    def reason(self, reason: str) -> str:
        return without_options(super().reason(reason))


def debt_title(name: str) -> str:
    """For a sentence, in which the `Less` of a worksheet would read as part of the name.

    >>> debt_title("Less: mortgage on flat")
    'mortgage on flat'
    """
    return re.sub(r"^(?:less|minus)[ :]+(?=\S)", "", name, flags=re.IGNORECASE)


def without_options(message: str) -> str:
    """A warning or a reason without the clauses that name options, and in everyday words.

    >>> without_options("the totals differ; they are used as given, and --normalize would scale them")
    'the totals differ; they are used as given'
    >>> without_options("the price of 'agent; --x' is above both agents' values")
    "the price of 'agent; --x' is above both people's values"
    >>> without_options("two others were chosen (--agents)")
    'two others were chosen'
    """
    # What is quoted is the user's own text. It waits outside, with a NUL in its place.
    quoted = iter(_QUOTED.findall(message))
    text = _OPENING_OPTION.sub("an option", _QUOTED.sub("\0", message.replace("\0", "")))
    kept = []
    for place, clause in enumerate(_CLAUSE.split(_OPTION_IN_BRACKETS.sub("", text))):
        names = [next(quoted) for _ in range(clause.count("\0"))]
        if place and _OPTION.search(clause):
            continue
        for pattern, word in _CLIENTS_WORDS.items():
            clause = re.sub(pattern, word, clause)
        first, *rest = clause.split("\0")
        kept.append(first + "".join(name + after for name, after in zip(names, rest, strict=True)))
    return "".join(kept)
