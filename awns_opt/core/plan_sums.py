"""The sums of a plan, in whole numbers."""

from fractions import Fraction
from itertools import compress
from typing import NamedTuple

from awns_opt.core.procedure import FIRST, SECOND, marks_by_fate
from awns_opt.core.reduction import WholeAmounts
from awns_opt.core.terms import Terms


class PlanSums(NamedTuple):
    """A plan's figures in whole numbers.

    `revenue` and `pot` count steps of price. The others count parts of a step, as `Scales.parts` explains.
    `first_part_of_pot` is what agent 1 gets of the pot. Each envy is multiplied by the other agent's
    entitlement in lowest terms.
    """

    revenue: int
    pot: int
    first_part_of_pot: int
    shares: tuple[int, int]
    welfares: tuple[int, int]
    envies: tuple[int, int]


Unit = tuple[int, int]
"""A numerator and a denominator, which need not be in lowest terms."""


class PlanUnits(NamedTuple):
    """What 1 in each of a plan's sums is worth in the agents' own values. `part` is for shares of money."""

    part: Unit
    welfares: tuple[Unit, Unit]
    standing: Unit
    envies: tuple[Unit, Unit]

    @classmethod
    def of(cls, amounts: WholeAmounts, terms: Terms) -> "PlanUnits":
        top, bottom = amounts.unit.numerator, amounts.unit.denominator * sum(terms.weights)

        def part_times(rate: Fraction, over: int = 1) -> Unit:
            return top * rate.numerator, bottom * rate.denominator * over

        (rate1, rate2), (entitlement1, entitlement2) = terms.money_rates, terms.powers
        return cls(
            part=(top, bottom),
            welfares=(part_times(rate1), part_times(rate2)),
            standing=part_times(terms.leverage[0], terms.weights[0]),
            envies=(part_times(rate1, entitlement2), part_times(rate2, entitlement1)),
        )


def counted(count: int, unit: Unit) -> Fraction:
    return Fraction(count * unit[0], unit[1])


def plan_sums(amounts: WholeAmounts, terms: Terms, owners: list[int]) -> PlanSums:
    """From the items as they were given, so that a fault in their reduction to goods would show."""
    # "own" is an agent's value for its own items, and "other" its value for the other agent's.
    is_sold, is_first, is_second = marks_by_fate(owners)
    own1, other1 = sum(compress(amounts.u1, is_first)), sum(compress(amounts.u1, is_second))
    own2, other2 = sum(compress(amounts.u2, is_second)), sum(compress(amounts.u2, is_first))
    revenue = sum(compress(amounts.prices, is_sold))

    can_pay1, can_pay2 = amounts.can_pay
    weight1, weight2 = terms.weights
    parts = weight1 + weight2
    pot = revenue + amounts.cash + can_pay1 + can_pay2
    levelling_part = weight2 * (own2 - can_pay2 + pot) - weight1 * (own1 - can_pay1)
    first_part = min(max(levelling_part, 0), parts * pot)
    share1 = first_part - parts * can_pay1
    share2 = parts * (pot - can_pay2) - first_part
    welfare1 = parts * own1 + share1
    welfare2 = parts * own2 + share2

    entitlement1, entitlement2 = terms.powers
    envy1 = entitlement1 * (parts * other1 + share2) - entitlement2 * welfare1
    envy2 = entitlement2 * (parts * other2 + share1) - entitlement1 * welfare2
    return PlanSums(revenue, pot, first_part, (share1, share2), (welfare1, welfare2), (envy1, envy2))


def is_ef1(amounts: WholeAmounts, terms: Terms, owners: list[int], sums: PlanSums) -> bool:
    """Whether each envy ends when one good leaves the other's bundle, or one debt the agent's own."""
    parts = sum(terms.weights)
    entitlement1, entitlement2 = terms.powers
    agents = (
        (FIRST, SECOND, amounts.u1, entitlement1, entitlement2),
        (SECOND, FIRST, amounts.u2, entitlement2, entitlement1),
    )
    for envy, (agent, other, values, own_entitlement, others_entitlement) in zip(
        sums.envies, agents, strict=True
    ):
        if envy > 0:
            held = list(zip(owners, values, strict=True))
            best_good = max((value for owner, value in held if owner == other), default=0)
            worst_debt = max((-value for owner, value in held if owner == agent), default=0)
            relief = max(own_entitlement * best_good, others_entitlement * worst_debt)
            if envy > parts * relief:
                return False
    return True
