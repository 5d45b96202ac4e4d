"""The paper's own kind of study: all modes of a pair at once, in whole numbers from values to text.

It gives the rows that a `PairInMode` for each mode would, several times faster.
"""

import math
from fractions import Fraction

from awns_opt.api.sweep import Sweep, SweptPlan
from awns_opt.core.inputs.arguments import read_names
from awns_opt.core.inputs.plausibility import warn_of_totals
from awns_opt.core.numbers import Exact, Extended, quotient
from awns_opt.core.plan_sums import PlanSums
from awns_opt.core.problems import Goal
from awns_opt.core.status import Status
from awns_opt.core.terms import NO_TERMS
from awns_opt.formats.valuations import AGGREGATES, Valuations
from awns_opt.study.plan_columns import PlanColumns
from awns_opt.study.settings import Settings

_INFEASIBLE = PlanColumns(0, Status.INFEASIBLE)
_NO_LIMIT = 1 << 62


class SweptPair:
    def __init__(self, sweeps: list[Sweep], scale: int, settings: Settings) -> None:
        self._sweeps, self._scale = sweeps, scale
        self._budgets = [
            _NO_LIMIT
            if isinstance(budget, float)
            else min(scale * budget.numerator // budget.denominator, _NO_LIMIT)
            for budget in settings.budgets
        ]
        self._texts: dict[PlanSums, tuple[str, str, str]] = {}

    @classmethod
    def of(cls, valuations: Valuations, pair: tuple[int, int], settings: Settings) -> "SweptPair | None":
        """None unless the valuations are bare whole numbers, and few and small enough."""
        values = valuations.values
        bare = valuations == Valuations(valuations.agents, valuations.items, values) and not valuations.roster
        if not bare or {type(value) for row in values for value in row} != {int}:
            return None
        # Means over two agents and over all of them are whole on this scale.
        scale = math.lcm(2, len(values))
        rows = [tuple([scale * value.numerator for value in row]) for row in values]
        u1, u2 = (rows[agent - 1] for agent in pair)
        cost_modes, price_modes = map(set, zip(*settings.modes, strict=True))
        costs, prices = (
            {
                mode: tuple([AGGREGATES[mode](each).numerator for each in zip(*among, strict=True)])
                for mode in modes
            }
            for modes, among in ((cost_modes, (u1, u2)), (price_modes, rows))
        )
        modes = [(prices[price], costs[cost]) for cost, price in settings.modes]
        sweeps = [Sweep(u1, u2, modes)]
        if not sweeps[0].fits:
            return None
        # Equal values go to agent 2, so then the order matters.
        if any(one == two != 0 for one, two in zip(u1, u2, strict=True)):
            sweeps.append(Sweep(u2, u1, modes))
        names = read_names([valuations.agents[agent - 1] for agent in pair], "agent", 2)
        read_names(valuations.items, "item", len(u1))
        if sum(u1) != sum(u2):
            for step in (1, -1)[: len(sweeps)]:
                first, second = (Fraction(sum(row), scale) for row in (u1, u2)[::step])
                warn_of_totals((first, second), names[::step])
        return cls(sweeps, scale, settings)

    def rho_unsold(self) -> Extended:
        welfares = (sorted(sweep.unsold().welfares) for sweep in self._sweeps)
        return min(Fraction(high, low) if low else math.inf for low, high in welfares)

    def cells(self, goal: Goal) -> list[list[PlanColumns]]:
        """By mode, and then by budget."""
        table = []
        for by_order in zip(*(sweep.solve(goal, self._budgets) for sweep in self._sweeps), strict=True):
            row, last, cells = [], None, _INFEASIBLE
            for plans in zip(*by_order, strict=True):
                if plans != last:
                    order = int(len(plans) > 1 and _is_better(plans[1], plans[0], goal))
                    last, cells = plans, self._written(order, plans[order])
                row.append(cells)
            table.append(row)
        return table

    def _written(self, order: int, plan: SweptPlan | None) -> PlanColumns:
        if plan is None:
            return _INFEASIBLE
        sums, half = plan.sums, 2 * self._scale
        if (texts := self._texts.get(sums)) is None:
            (first, second), (envy1, envy2) = sums.welfares, sums.envies
            low, high = (first, second) if first < second else (second, first)
            texts = self._texts[sums] = (
                f"{quotient(high, low)},{quotient(high - low, half)},{quotient(low * high, half * half)},"
                f"{quotient(first, half)},{quotient(second, half)}",
                "true" if envy1 <= 0 and envy2 <= 0 else "false",
                f"{quotient(envy1, half)},{quotient(envy2, half)}",
            )
        return PlanColumns(
            order, Status.OPTIMAL, f"{texts[0]},{quotient(plan.cost, self._scale)},{texts[1]}", texts[2]
        )


def _is_better(plan: SweptPlan | None, other: SweptPlan | None, goal: Goal) -> bool:
    if plan is None or other is None:
        return plan is not None
    return _key(plan, goal) < _key(other, goal)


def _key(plan: SweptPlan, goal: Goal) -> list[Exact]:
    figures = *plan.sums.welfares, sum(plan.sums.welfares), plan.cost, NO_TERMS.powers
    return [criterion.sign * criterion.measure(*figures) for criterion in goal.criteria]
