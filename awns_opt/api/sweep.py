"""One pair's values under several lists of prices and costs, solved for every budget at once."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from awns_opt.core.errors import SolverError
from awns_opt.core.plan_sums import PlanSums, plan_sums
from awns_opt.core.problems import Goal
from awns_opt.core.procedure import run_procedure
from awns_opt.core.reduction import WholeAmounts, reduce_to_goods
from awns_opt.core.terms import NO_TERMS
from awns_opt.solvers import MOST_SWEPT_ITEMS as MOST_SWEPT_ITEMS
from awns_opt.solvers import Sale, best_sales, can_sweep

Column = tuple[int, ...]
SWEPT_GOALS = (Goal("d"), Goal("rho"))


class SweptPlan(NamedTuple):
    """An optimal plan, as the core replayed it."""

    sums: PlanSums
    cost: int


class Sweep:
    """All numbers are whole steps of one unit. A mode is a column of prices and one of costs."""

    def __init__(self, u1: Column, u2: Column, modes: Sequence[tuple[Column, Column]]) -> None:
        one, for_sale = Fraction(1), (True,) * len(u1)
        self._amounts = [WholeAmounts(u1, u2, *mode, for_sale, 0, (0, 0), one, one) for mode in modes]
        goods = reduce_to_goods(self._amounts[0], NO_TERMS, {})
        self._goods = [goods.on_sale_at(*mode) for mode in modes]
        self._replays: dict[tuple[Column, frozenset[int]], PlanSums] = {}

    @property
    def fits(self) -> bool:
        return can_sweep(self._goods)

    def unsold(self) -> PlanSums:
        return self._replay(0, frozenset())

    def solve(self, goal: Goal, budgets: Sequence[int]) -> list[list[SweptPlan | None]]:
        """For one of `SWEPT_GOALS`: by mode, and then by rising budget. None means infeasible."""
        by_mode = best_sales(self._goods, budgets, by_ratio=goal.problem == "rho")
        return [self._checked(mode, sales, budgets) for mode, sales in enumerate(by_mode)]

    def _checked(self, mode: int, sales: list[Sale | None], budgets: Sequence[int]) -> list[SweptPlan | None]:
        plans: list[SweptPlan | None] = []
        last, plan = None, None
        for sale, budget in zip(sales, budgets, strict=True):
            if sale is not last and sale:
                sums = self._replay(mode, sale.sold)
                cost = sum(map(self._goods[mode].costs.__getitem__, sale.sold))
                first, second = sums.welfares
                if (2 * sale.d, 2 * sale.total, sale.cost) != (abs(first - second), first + second, cost):
                    raise SolverError(
                        "the solver's welfare or cost differs from the exact replay of its plan"
                    )
                if cost > budget or min(first, second) <= 0:
                    raise SolverError("the solver returned a plan that is not feasible")
                last, plan = sale, SweptPlan(sums, cost)
            plans.append(plan)
        return plans

    def _replay(self, mode: int, sold: frozenset[int]) -> PlanSums:
        goods = self._goods[mode]
        if (sums := self._replays.get(key := (goods.prices if sold else (), sold))) is None:
            sums = self._replays[key] = plan_sums(
                self._amounts[mode], NO_TERMS, run_procedure(goods, sold).owners
            )
        return sums
