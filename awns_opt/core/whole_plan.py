"""A dispute and its plans in whole numbers, which a study can make by the million."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from awns_opt.core.instance import Instance, amounts_of, goods_of, terms_of
from awns_opt.core.numbers import Extended
from awns_opt.core.plan_data import PlanData, owners_of
from awns_opt.core.plan_sums import PlanSums, PlanUnits, is_ef1, plan_sums
from awns_opt.core.procedure import SOLD, Goods
from awns_opt.core.reduction import WholeAmounts, reduce_to_goods
from awns_opt.core.terms import Terms


class WholeDispute(NamedTuple):
    """An instance without its names and its budget."""

    amounts: WholeAmounts
    terms: Terms
    goods: Goods
    units: PlanUnits

    @classmethod
    def of(cls, instance: Instance) -> "WholeDispute":
        amounts, terms = amounts_of(instance), terms_of(instance)
        return cls(amounts, terms, goods_of(instance), PlanUnits.of(amounts, terms))

    @classmethod
    def unassigned(cls, amounts: WholeAmounts, terms: Terms) -> "WholeDispute":
        return cls(amounts, terms, reduce_to_goods(amounts, terms, {}), PlanUnits.of(amounts, terms))

    def on_sale_at(self, prices: tuple[int, ...], costs: tuple[int, ...]) -> "WholeDispute":
        """The same values at other prices and costs, in the same units."""
        amounts = self.amounts.on_sale_at(prices, costs)
        return WholeDispute(amounts, self.terms, self.goods.on_sale_at(prices, costs), self.units)


@dataclass(eq=False, slots=True)
class WholePlan:
    """`cost` counts steps of cost."""

    dispute: WholeDispute
    owners: list[int]
    sums: PlanSums
    cost: int

    @classmethod
    def replay(cls, dispute: WholeDispute, owners: list[int]) -> "WholePlan":
        """The plan that gives item `i` to `owners[i]`."""
        cost = sum(each for each, owner in zip(dispute.amounts.costs, owners, strict=True) if owner == SOLD)
        return cls(dispute, owners, plan_sums(dispute.amounts, dispute.terms, owners), cost)

    @classmethod
    def of(cls, plan: PlanData, dispute: WholeDispute) -> "WholePlan":
        """`dispute` must be the plan's instance, in these units or in others."""
        return cls.replay(dispute, owners_of(plan))

    @property
    def standings(self) -> tuple[int, int]:
        """In parts of a step, as the solvers count them."""
        (weight1, weight2), (welfare1, welfare2) = self.dispute.terms.weights, self.sums.welfares
        return weight1 * welfare1, weight2 * welfare2

    @property
    def rho(self) -> Extended:
        worse, better = sorted(self.standings)
        return Fraction(better, worse) if worse > 0 else math.inf

    @property
    def ef1(self) -> bool:
        return is_ef1(self.dispute.amounts, self.dispute.terms, self.owners, self.sums)
