"""The money of a plan, in the unit of the prices, and rounded so that what is printed adds up."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from awns_opt.core.display.items import sold_portions
from awns_opt.core.display.notation import Notation
from awns_opt.core.display.plan import received_and_paid
from awns_opt.core.display.text import names_in_words
from awns_opt.core.instance import Instance, cash_of, origin_of
from awns_opt.core.lots import Portion, Restatement
from awns_opt.core.plan import Plan
from awns_opt.views.report.wording import debt_title


class Repayment(NamedTuple):
    """A debt that a sale repays. It `is_agreed` if both gave it the same amount."""

    debt: str
    amount: Fraction
    is_agreed: bool


class Sale(NamedTuple):
    """`price` less `tax` and the debts that are `repaid` leaves `proceeds`, or else a `shortfall`."""

    goods: str
    is_forced: bool
    price: Fraction
    tax: Fraction
    repaid: list[Repayment]
    proceeds: Fraction
    shortfall: Fraction


@dataclass(frozen=True)
class Ledger:
    """The proceeds of `sales` and the rows of `cash` add up to `total`, and so does what is `received`.

    Beyond that, agent `payer` (0 or 1) pays the other `payment`.
    """

    sales: list[Sale]
    cash: list[tuple[str, Fraction]]
    total: Fraction
    received: list[Fraction]
    payer: int
    payment: Fraction

    @classmethod
    def of(cls, plan: Plan, record: Restatement, notation: Notation) -> "Ledger":
        worth = plan.instance.point_value or 1
        portions, cash = sold_portions(record, plan.sold), cash_rows(plan.instance)
        proceeds = [max(portion.share * portion.lot.net_price, Fraction(0)) for portion in portions]
        sources = notation.adding_up([*proceeds, *(amount for _, amount in cash)])
        received, paid = received_and_paid(plan.shares)
        prices = {entry.name: entry.price for entry in record.entries}
        return cls(
            sales=[_sale(*each, prices, notation) for each in zip(portions, sources, strict=False)],
            cash=[(name, amount) for (name, _), amount in zip(cash, sources[len(portions) :], strict=True)],
            total=sum(sources, Fraction(0)),
            received=notation.adding_up([share * worth for share in received]),
            payer=int(plan.shares[1] < 0),
            payment=notation.rounded(paid * worth),
        )

    def share_of(self, agent: int) -> Fraction:
        """What an agent gets in all, less any payment."""
        return self.received[agent] + (-self.payment if agent == self.payer else self.payment)


def cash_rows(instance: Instance) -> list[tuple[str, Fraction]]:
    """The rows of the table, unless the cash was given in another way."""
    rows, cash = origin_of(instance).cash_rows, cash_of(instance)
    if sum(amount for _, amount in rows) == cash:
        return [row for row in rows if row[1]]
    return [("Cash", cash)] if cash else []


def _sale(portion: Portion, proceeds: Fraction, prices: dict[str, Fraction], notation: Notation) -> Sale:
    lot, share = portion.lot, portion.share
    repaid = [
        Repayment(
            portion.of(debt_title(debt.name)),
            notation.rounded(share * lot.owed[debt.name]),
            debt.u1 == debt.u2,
        )
        for debt in lot.debts
    ]
    shortfall = notation.rounded(max(-lot.net_price, Fraction(0)))
    after_tax = proceeds - shortfall + sum(each.amount for each in repaid)
    is_taxed = any(good.price != prices[good.name] for good in lot.goods)
    # The tax, or else the price, takes up what rounding leaves.
    price = notation.rounded(share * sum(prices[good.name] for good in lot.goods)) if is_taxed else after_tax
    goods = names_in_words([portion.of(good.name) for good in lot.goods])
    return Sale(goods, not lot.parts, price, price - after_tax, repaid, proceeds, shortfall)
