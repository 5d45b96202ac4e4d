"""How each kind of figure is written and named. Sentences ask a `Wording`, so one copy serves all readers."""

import math
from fractions import Fraction

from awns_opt.core.instance import Instance
from awns_opt.core.numbers import Extended, brief, money, show


class Wording:
    """Plain numbers and the paper's names, which scripts read. `about` marks a rounded figure."""

    about = "~"

    def __init__(self, instance: Instance) -> None:
        self.instance = instance

    def number(self, number: Extended) -> str:
        """One that has no unit."""
        return brief(number).replace("~", self.about)

    def value(self, value: Extended) -> str:
        """What something is worth to an agent: a value, a welfare or a gap."""
        return self.number(value)

    def funds(self, points: Fraction) -> str:
        """Money in the unit of a plan's `shares`."""
        return self.number(points)

    def money(self, amount: Fraction) -> str:
        """What such points come to, where there is a point value."""
        return money(amount).replace("~", self.about)

    def cost(self, cost: Extended) -> str:
        return self.number(cost)

    def difference(self, d: Fraction) -> str:
        return show(d)

    def ratio(self, rho: Extended) -> str:
        return show(rho)

    def name(self, term: str) -> str:
        """A term of art, or a label that has one."""
        return term

    def problem(self, problem: str, meaning: str) -> str:
        return f"{problem}: {meaning}"

    def measure(self, criterion: str, figure: Fraction, plain: str) -> str:
        """The figure of a `Criterion`, given by its value. `plain` is its text for a script."""
        return plain

    def reason(self, reason: str) -> str:
        """Why no plan qualifies, as a solution stores it."""
        return reason

    def amount(self, points: Fraction) -> str:
        """Funds, with what they come to in money."""
        worth = self.instance.point_value
        text = self.funds(points)
        return text if worth is None else f"{text} points ({self.money(points * worth)} in money)"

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
