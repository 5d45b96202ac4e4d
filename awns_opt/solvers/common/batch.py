"""Many plans as the columns of one array, a *batch*, and the procedure run on all of them at once."""

import math
from functools import cached_property
from typing import Any

import numpy as np

from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Bools, Candidate, Ints, Line
from awns_opt.solvers.common.ranking import Figures, surplus_of
from awns_opt.solvers.common.wide import is_not_positive

# The rows of a batch. The sums include the constants of the scales, so REVENUE is the whole pot.
# OTHER1 is agent 1's value for agent 2's bundle. From FLAGS on, each row holds _BITS flags.
HELD1, HELD2, REVENUE, COST, OTHER1, OTHER2, CUT, FLAGS = range(8)
_BITS = 31


class BatchLayout:
    """Makes, changes and reads the batches of one line.

    Each item that can be sold has a flag, which is set in the plans that sell it. The other items go to
    the agent on their side of the plan's cut. With `free_owners`, each item has a second flag, which
    gives it to agent 1 whatever the cut.
    """

    def __init__(self, line: Line, *, free_owners: bool = False) -> None:
        self.line = line
        self.free_owners = free_owners
        # A narrow sum fits 32 bits even in half steps, and half the memory is nearly twice the speed.
        self.type: Any = np.int64 if line.scales.is_wide else np.int32
        self._saleable = np.flatnonzero(line.for_sale)
        self._flag_count = len(self._saleable) + (len(line) if free_owners else 0)
        self.height = FLAGS + math.ceil(self._flag_count / _BITS)

    @cached_property
    def _sale_flags(self) -> dict[int, int]:
        """The number of the flag of each item that can be sold."""
        return {item: flag for flag, item in enumerate(self._saleable.tolist())}

    @cached_property
    def _items(self) -> list[list[int]]:
        """Each item's u1, u2, price and cost, as Python integers."""
        line = self.line
        rows: list[list[int]] = np.array([line.u1, line.u2, line.prices, line.costs]).T.tolist()
        return rows

    def nothing_sold(self, cut: int) -> Ints:
        """A batch of one plan: the one at this cut that sells nothing."""
        line, scales = self.line, self.line.scales
        batch = np.zeros((self.height, 1), dtype=self.type)
        batch[HELD1, 0] = line.u1[:cut].sum() + scales.starts[0]
        batch[HELD2, 0] = line.u2[cut:].sum() + scales.starts[1]
        batch[REVENUE, 0] = scales.pot
        batch[OTHER1, 0] = line.u1[cut:].sum() + scales.views[0]
        batch[OTHER2, 0] = line.u2[:cut].sum() + scales.views[1]
        batch[CUT, 0] = cut
        return batch

    def sale(self, item: int, cut: int) -> Ints:
        """The change to a column when an item that `cut` had given to an agent is sold."""
        u1, u2, price, cost = self._items[item]
        change = self._flagged(self._sale_flags[item])
        change[REVENUE, 0] = price
        change[COST, 0] = cost
        if item < cut:
            change[HELD1, 0] = -u1
            change[OTHER2, 0] = -u2
        else:
            change[HELD2, 0] = -u2
            change[OTHER1, 0] = -u1
        return change

    def gift(self, item: int) -> Ints:
        """The change to a column when an item goes from agent 2 to agent 1 by its own flag."""
        change = self._flagged(len(self._saleable) + item)
        self._hand_over(change, self.line.u1[item], self.line.u2[item])
        return change

    def unsold(self, batch: Ints, item: int) -> Bools:
        """Which plans keep the item."""
        if item not in self._sale_flags:
            return np.ones(batch.shape[1], dtype=np.bool_)
        word, bit = divmod(self._sale_flags[item], _BITS)
        unsold: Bools = (batch[FLAGS + word] & (1 << bit)) == 0
        return unsold

    def advance_cut(self, batch: Ints, item: int) -> None:
        """Move every plan from cut `item` to the next."""
        kept = self.unsold(batch, item)
        self._hand_over(batch, kept * self.type(self.line.u1[item]), kept * self.type(self.line.u2[item]))
        batch[CUT] = item + 1

    def at_border(self, batch: Ints) -> Ints:
        """The same sold sets before any transfer. Only their flags are read."""
        fresh = np.repeat(self.nothing_sold(self.line.border), batch.shape[1], axis=1)
        for item in self._sale_flags:
            fresh[:CUT] += self.sale(item, self.line.border)[:CUT] * ~self.unsold(batch, item)
        fresh[FLAGS:] = batch[FLAGS:]
        return fresh

    def run_procedure(self, batch: Ints) -> None:
        """Move every plan from the border to the cut at which the procedure halts."""
        line = self.line
        weight1, weight2 = line.scales.weights
        lead = weight1 * batch[HELD1] - weight2 * batch[HELD2]
        # Where agent 1 gives, the cut moves down the line. Where agent 2 gives, it moves up.
        self._transfer(batch, range(line.border - 1, -1, -1), lead, weight2 * batch[REVENUE])
        self._transfer(batch, range(line.border, len(line)), -lead, weight1 * batch[REVENUE])

    def _transfer(self, batch: Ints, items: range, givers_lead: Ints, covered: Ints) -> None:
        """Hand over one giver's `items` in order, in each plan until the procedure halts.

        `covered` is how much of the giver's lead the pot can make up. Multiplying by a mask stands for an
        `if` on each plan.
        """
        line = self.line
        direction = items.step
        gap = givers_lead.copy()
        going_on = gap > covered
        gained1 = np.zeros_like(gap)
        for item in items:
            if not going_on.any():
                break
            swing = self.type(line.swings[item])
            moved = self.unsold(batch, item)
            # A sold item is stepped over. An unsold one halts the procedure if it would overshoot.
            going_on &= ~moved | (gap >= swing)
            moved &= going_on
            gap -= moved * swing
            gained1 += moved * self.type(direction * line.u1[item])
            batch[CUT] += going_on.view(np.int8) * np.int8(direction)
            going_on &= gap > covered
        # Agent 1's lead rose by weight1 * gained1 + weight2 * lost2, which spares the loop a second sum.
        weight1, weight2 = line.scales.weights
        rise_of_lead = direction * (givers_lead - gap)
        lost2 = (rise_of_lead - weight1 * gained1) // weight2
        self._hand_over(batch, gained1, lost2)

    def candidate(self, batch: Ints, figures: Figures) -> Candidate:
        """The first plan of `figures`, with the figures that the batch claims for it."""
        column = batch[:, figures.labels[0]]
        bits = (column[FLAGS:, None] >> np.arange(_BITS)) & 1
        flags = bits.ravel()[: self._flag_count]
        sold = np.zeros(len(self.line), dtype=np.bool_)
        sold[self._saleable] = flags[: len(self._saleable)]
        owners = self.line.owners_at(sold, int(column[CUT]))
        if self.free_owners:
            # The cut is 0, so a flag turns SECOND into FIRST, which is one less.
            owners -= flags[len(self._saleable) :]
        first, second = int(figures.first[0]), int(figures.second[0])
        weight1, weight2 = self.line.scales.weights
        total = first // weight1 + second // weight2
        return Candidate(owners, first, second, total, int(figures.cost[0]))

    def _flagged(self, flag: int) -> Ints:
        """A column of zeros with one flag set."""
        change = np.zeros((self.height, 1), dtype=self.type)
        word, bit = divmod(flag, _BITS)
        change[FLAGS + word] = 1 << bit
        return change

    @staticmethod
    def _hand_over(batch: Ints, u1: Ints, u2: Ints) -> None:
        """Move goods that the agents value at `u1` and `u2` from agent 2 to agent 1."""
        batch[HELD1] += u1
        batch[OTHER1] -= u1
        batch[HELD2] -= u2
        batch[OTHER2] += u2


def qualifying(problem: IntegerProblem, batch: Ints) -> Figures:
    """The figures of the plans that meet every condition, labelled by column."""
    scales = problem.line.scales
    held1, held2, pot = batch[HELD1], batch[HELD2], batch[REVENUE]
    figures = Figures.of(held1, held2, pot, batch[COST], scales)
    allowed = problem.admitted(figures)
    if problem.envy_free:
        sums = (held1, held2, pot, batch[OTHER1], batch[OTHER2], surplus_of(held1, held2, pot, scales))
        for form in scales.envy_forms:
            allowed &= is_not_positive(form, sums, is_wide=scales.is_wide)
    return figures.where(allowed)
