"""The six sums of a plan, and how the fate of each item changes them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from awns_opt.core.procedure import FIRST, SECOND, SOLD
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Ints, Line, prefix_sums
from awns_opt.solvers.knapsack.forms import RoundedForm
from awns_opt.solvers.knapsack.moves import Moves

# A *form* is a vector of weights on these six sums. OTHER1 is agent 1's value for agent 2's bundle.
HELD1, HELD2, REVENUE, COST, OTHER1, OTHER2 = range(6)
_WITHOUT_ENVY = 4
"""Only envy needs the last two."""


def form_of(held1: int, held2: int, revenue: int = 0, other1: int = 0, other2: int = 0) -> list[int]:
    """The form with these weights, and none on the cost."""
    return [held1, held2, revenue, 0, other1, other2]


@dataclass(frozen=True, eq=False)
class SumsByCut:
    """The sums of the plan at each cut that sells nothing, and how each sale changes them.

    `unsold` has a column for each cut. `sale_before` and `sale_after` have one for each item, for when it
    lies before or after the cut. Over `any` there is only cut 0, and `gifts` has the change when an item goes
    to agent 1. No sum is larger in size than its entry in `largest`, and together they are at most `deficit`
    below 0. `stop` is the cut at which the procedure halts if nothing is sold.
    """

    line: Line
    unsold: Ints
    sale_before: Ints
    sale_after: Ints
    gifts: Ints | None
    largest: Ints
    deficit: int
    stop: int

    @classmethod
    def of(cls, problem: IntegerProblem) -> "SumsByCut":
        line = problem.line
        free_owners = problem.plans == "any"
        # What each item adds to each of the six sums, under each fate.
        keep1, keep2, sell = np.zeros(
            (3, 6 if problem.envy_free else _WITHOUT_ENVY, len(line)), dtype=np.int64
        )
        keep1[HELD1], keep2[HELD2], sell[REVENUE], sell[COST] = line.u1, line.u2, line.prices, line.costs
        if problem.envy_free:
            keep1[OTHER2], keep2[OTHER1] = line.u2, line.u1
        scales = line.scales
        constants = np.array([*scales.starts, scales.pot, 0, *scales.views])[: len(sell)]
        gifts = keep1 - keep2
        at_cut_0 = (keep2.sum(axis=1) + constants)[:, None]
        return cls(
            line=line,
            unsold=at_cut_0 if free_owners else at_cut_0 + prefix_sums(gifts),
            sale_before=(sell - keep1) * line.for_sale,
            sale_after=(sell - keep2) * line.for_sale,
            gifts=gifts if free_owners else None,
            largest=(keep1 + keep2 + sell).sum(axis=1) + np.abs(constants),
            deficit=-int(np.minimum(constants, 0).sum()),
            stop=line.stopping_cut(np.zeros(len(line), dtype=np.bool_)),
        )

    @cached_property
    def saleable(self) -> Ints:
        return np.flatnonzero((self.sale_before | self.sale_after).any(axis=0))

    def within(self, budget: int) -> "SumsByCut":
        """Without the sales that cost more than the budget. A sale that changes nothing is never made."""
        affordable = self.line.costs <= budget
        if affordable.all():
            return self
        return replace(
            self, sale_before=self.sale_before * affordable, sale_after=self.sale_after * affordable
        )

    def least(self, forms: Ints | RoundedForm, cuts: slice) -> Ints:
        """The least value of each form at each of these cuts, over all plans there."""
        first, last = cuts.start, cuts.stop - 1
        after = np.minimum(forms @ self.sale_after[:, first:], 0)
        if self.gifts is None:
            before = np.minimum(forms @ self.sale_before[:, :last], 0)
            # Only the items between the first cut and the last change sides.
            gains = prefix_sums(before[..., first:] - after[..., : last - first])
            gains += before[..., :first].sum(axis=-1, keepdims=True) + after.sum(axis=-1, keepdims=True)
        else:
            gains = np.minimum(after, forms @ self.gifts).sum(axis=-1, keepdims=True)
        least: Ints = forms @ self.unsold[:, cuts] + gains
        return least

    def moves_at(self, cut: int, kept: int) -> Moves:
        """All plans at the cut that do not sell the item `kept`."""
        items = self.saleable[self.saleable != kept]
        split = items.searchsorted(cut)
        sales = [self.sale_before.take(items[:split], axis=1), self.sale_after.take(items[split:], axis=1)]
        start = np.full(len(self.line), SECOND)
        start[:cut] = FIRST
        moves = Moves(
            start, self.unsold[:, cut], items, np.full(len(items), SOLD), np.concatenate(sales, axis=1)
        )
        return moves if self.gifts is None else self._with_gifts(moves, self.gifts)

    def _with_gifts(self, moves: Moves, gifts: Ints) -> Moves:
        """Add a move for each item that gives it to agent 1."""
        valued = np.flatnonzero(self.line.swings)
        items = np.concatenate([valued, moves.items])
        order = items.argsort(kind="stable")
        fates = np.concatenate([np.full(len(valued), FIRST), moves.fates])[order]
        changes = np.hstack([gifts[:, valued], moves.changes]).take(order, axis=1)
        moves = Moves(moves.start, moves.sums, items[order], fates, changes)
        # The relaxation has least to do from where the procedure halts.
        return moves.moved(np.flatnonzero((moves.fates == FIRST) & (moves.items < self.stop)))
