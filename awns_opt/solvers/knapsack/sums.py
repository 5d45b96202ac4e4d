"""The six sums of a plan, and how the fate of each item changes them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from awns_opt.core.procedure import FIRST, SECOND, SOLD
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Ints, Line, prefix_sums, suffix_sums
from awns_opt.solvers.knapsack.moves import Core

# A linear form is a vector of weights on these six sums.
HELD1, HELD2, REVENUE, COST, OTHER1, OTHER2 = np.eye(6, dtype=np.int64)
_WITHOUT_ENVY = 4
"""Only envy needs the last two."""


@dataclass(frozen=True, eq=False)
class Sums:
    """The sums at each cut with nothing sold, and how a sale before or after the cut changes them.

    Over all partitions there is only cut 0, and `gifts` has the change when an item goes to agent 1.
    `deficit` is how far the sums together can be below 0.
    """

    line: Line
    unsold: Ints
    sale_before: Ints
    sale_after: Ints
    gifts: Ints | None
    largest: Ints
    deficit: int

    @classmethod
    def of(cls, problem: IntegerProblem) -> "Sums":
        line, free_owners = problem.line, problem.plans == "any"
        keep1, keep2, sell = np.zeros((3, len(HELD1), len(line)), dtype=np.int64)
        keep1[0], keep2[1], sell[2], sell[3] = line.u1, line.u2, line.prices, line.costs
        keep2[4], keep1[5] = line.u1, line.u2
        if not problem.envy_free:
            keep1, keep2, sell = keep1[:_WITHOUT_ENVY], keep2[:_WITHOUT_ENVY], sell[:_WITHOUT_ENVY]
        scales = line.scales
        constants = np.array([*scales.starts, scales.pot, 0, *scales.views])[: len(sell)]
        unsold = prefix_sums(keep1) + suffix_sums(keep2) + constants[:, None]
        return cls(
            line=line,
            unsold=unsold[:, :1] if free_owners else unsold,
            sale_before=(sell - keep1) * line.for_sale,
            sale_after=(sell - keep2) * line.for_sale,
            gifts=keep1 - keep2 if free_owners else None,
            largest=(keep1 + keep2 + sell).sum(axis=1) + np.abs(constants),
            deficit=-int(np.minimum(constants, 0).sum()),
        )

    @cached_property
    def saleable(self) -> Ints:
        return np.flatnonzero((self.sale_before | self.sale_after).any(axis=0))

    def within(self, budget: int) -> "Sums":
        """Without the sales that cost more than the budget. A sale that changes nothing is never made."""
        affordable = self.line.costs <= budget
        if affordable.all():
            return self
        return replace(
            self, sale_before=self.sale_before * affordable, sale_after=self.sale_after * affordable
        )

    def least(self, forms: Ints) -> Ints:
        """The least value of each form at each cut, over all plans there."""
        after = np.minimum(forms @ self.sale_after, 0)
        if self.gifts is None:
            gains = prefix_sums(np.minimum(forms @ self.sale_before, 0)) + suffix_sums(after)
        else:
            gains = np.minimum(after, forms @ self.gifts).sum(axis=-1, keepdims=True)
        least: Ints = forms @ self.unsold + gains
        return least

    def core(self, cut: int, kept: int) -> Core:
        """All plans at the cut that do not sell the item `kept`."""
        items = self.saleable[self.saleable != kept]
        split = items.searchsorted(cut)
        sales = [self.sale_before.take(items[:split], axis=1), self.sale_after.take(items[split:], axis=1)]
        start = np.full(len(self.line), SECOND)
        start[:cut] = FIRST
        core = Core(
            start, self.unsold[:, cut], items, np.full(len(items), SOLD), np.concatenate(sales, axis=1)
        )
        return core if self.gifts is None else self._with_gifts(core, self.gifts)

    def _with_gifts(self, core: Core, gifts: Ints) -> Core:
        valued = np.flatnonzero(self.line.swings)
        items = np.concatenate([valued, core.items])
        order = items.argsort(kind="stable")
        fates = np.concatenate([np.full(len(valued), FIRST), core.fates])[order]
        changes = np.hstack([gifts[:, valued], core.changes]).take(order, axis=1)
        core = Core(core.start, core.sums, items[order], fates, changes)
        # The relaxation has least to do from where the procedure halts.
        stop = self.line.stopping_cut(np.zeros(len(self.line), dtype=np.bool_))
        return core.moved(np.flatnonzero((core.fates == FIRST) & (core.items < stop)))
