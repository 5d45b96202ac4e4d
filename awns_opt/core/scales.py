"""All that the terms of a dispute leave for a solver to know: two weights and a few constants."""

from typing import NamedTuple

MAX_STEPS = 10**15
"""The most steps that values and prices, or costs, may span. Their sums fit 64 bits with room to spare."""

NARROW_STEPS = 10**9
"""Up to here a dispute is *narrow*: products of two sums fit 64 bits too. See models/numbers.md."""


class Scales(NamedTuple):
    """The constants of a dispute. Sums are in whole steps of price, and pairs are (agent 1, agent 2).

    For example, at entitlements of 60 : 40 the weights are (2, 3), since 2 * 60 = 3 * 40, and the powers are
    (3, 2). See models/terms.md.

    Attributes
    ----------
    weights
        An agent's standing is its weight times its welfare.
    starts
        What each agent holds before any item is divided: assigned items, less debts and `can_pay`.
    views
        What each agent thinks the other holds at that point.
    pot
        The money to share before any sale.
    powers
        The entitlements in lowest terms, which are the exponents of the Nash welfare.
    span
        No weighted holding, lead, pot or cost is larger in size. Narrow disputes all have `NARROW_STEPS`.
    """

    weights: tuple[int, int] = (1, 1)
    starts: tuple[int, int] = (0, 0)
    views: tuple[int, int] = (0, 0)
    pot: int = 0
    powers: tuple[int, int] = (1, 1)
    span: int = NARROW_STEPS

    @property
    def is_wide(self) -> bool:
        """Whether products of sums may pass 64 bits."""
        return self.span > NARROW_STEPS

    @property
    def parts(self) -> int:
        """Level agents can share a step, so welfares and standings count this many parts of one."""
        return self.weights[0] + self.weights[1]

    def surplus(self, held1: int, held2: int, pot: int) -> int:
        """What the pot leaves of agent 1's lead in standing."""
        first, second = self.weights
        lead = first * held1 - second * held2
        return lead - min(max(lead, -first * pot), second * pot)

    def welfares(self, held1: int, held2: int, pot: int) -> tuple[int, int]:
        total, surplus = held1 + held2 + pot, self.surplus(held1, held2, pot)
        return self.weights[1] * total + surplus, self.weights[0] * total - surplus

    def envy_forms_on(self, side: int) -> list[tuple[int, ...]]:
        """Without the surplus, for plans in which agent 1 is ahead (1), behind (-1) or level (0)."""
        first, second = self.weights
        surplus = (first, -second, -second if side > 0 else first, 0, 0) if side else (0,) * 5
        return [
            tuple(weight + form[-1] * part for weight, part in zip(form, surplus, strict=False))
            for form in self.envy_forms
        ]

    @property
    def envy_forms(self) -> tuple[tuple[int, ...], tuple[int, ...]]:
        """Weights on (held1, held2, pot, view1, view2, surplus). An agent envies if its sum is positive."""
        (first, second), (due1, due2), parts = self.weights, self.powers, self.parts
        # Agent 1's part of the pot, times the sum of the entitlements.
        share = [(due1 + due2) * weight for weight in (-first, second, second, 0, 0, 1)]
        beside1, beside2 = (-due2, 0, due1, due1, 0, 0), (0, -due1, -due1, 0, due2, 0)
        return (
            tuple(parts * weight - shared for weight, shared in zip(beside1, share, strict=True)),
            tuple(parts * weight + shared for weight, shared in zip(beside2, share, strict=True)),
        )
