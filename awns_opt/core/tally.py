"""The sums of a plan, in whole numbers."""

from typing import NamedTuple

from awns_opt.core.procedure import FIRST, SECOND
from awns_opt.core.reduction import WholeAmounts
from awns_opt.core.terms import Terms


class Tally(NamedTuple):
    """`revenue` and `pot` count steps of price, and the rest the parts in which level agents share one.

    `taken` is agent 1's part of the pot. Each envy is multiplied by the other's entitlement in lowest terms.
    """

    revenue: int
    pot: int
    taken: int
    shares: tuple[int, int]
    welfares: tuple[int, int]
    envies: tuple[int, int]


def tally(amounts: WholeAmounts, terms: Terms, owners: list[int]) -> Tally:
    """From the items as they were given, so that a fault in their reduction to goods would show."""
    own1 = own2 = other1 = other2 = revenue = 0
    for owner, one, two, price in zip(owners, amounts.u1, amounts.u2, amounts.prices, strict=True):
        if owner == FIRST:
            own1, other2 = own1 + one, other2 + two
        elif owner == SECOND:
            own2, other1 = own2 + two, other1 + one
        else:
            revenue += price
    (can_pay1, can_pay2), (weight1, weight2), (due1, due2) = amounts.can_pay, terms.weights, terms.powers
    parts, pot = weight1 + weight2, revenue + amounts.cash + can_pay1 + can_pay2
    taken = min(max(weight2 * (own2 - can_pay2 + pot) - weight1 * (own1 - can_pay1), 0), parts * pot)
    share1, share2 = taken - parts * can_pay1, parts * (pot - can_pay2) - taken
    welfare1, welfare2 = parts * own1 + share1, parts * own2 + share2
    envy1 = due1 * (parts * other1 + share2) - due2 * welfare1
    envy2 = due2 * (parts * other2 + share1) - due1 * welfare2
    return Tally(revenue, pot, taken, (share1, share2), (welfare1, welfare2), (envy1, envy2))
