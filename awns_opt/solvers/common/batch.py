"""Many plans as the columns of one array, and the procedure run on all of them at once."""

from functools import cached_property
from typing import Any

import numpy as np

from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Bools, Candidate, Ints, Line
from awns_opt.solvers.common.ranking import Figures, surplus_of

# The rows of a batch, with the constants of the scales. OTHER1 is agent 1's value for agent 2's bundle.
# From FLAGS on, each row holds bits.
HELD1, HELD2, REVENUE, COST, OTHER1, OTHER2, CUT, FLAGS = range(8)
_BITS = 31
# No sum exceeds 10^9, or twice that in half steps, and half the memory is nearly twice the speed.
CELL: Any = np.int32


class Layout:
    """Where a batch of this line keeps the flag of each item that can be sold.

    With `free_owners`, each item has a second flag, which gives it to agent 1 whatever the cut.
    """

    def __init__(self, line: Line, *, free_owners: bool = False) -> None:
        self.line = line
        self.free_owners = free_owners
        self._saleable = np.flatnonzero(line.for_sale)
        self._flag_count = len(self._saleable) + free_owners * len(line)
        self.height = FLAGS + -(-self._flag_count // _BITS)

    @cached_property
    def _sale_flags(self) -> dict[int, int]:
        return {item: flag for flag, item in enumerate(self._saleable.tolist())}

    @cached_property
    def _items(self) -> list[list[int]]:
        line = self.line
        rows: list[list[int]] = np.array([line.u1, line.u2, line.prices, line.costs]).T.tolist()
        return rows

    def nothing_sold(self, cut: int) -> Ints:
        """A batch of one plan."""
        line, scales, batch = self.line, self.line.scales, np.zeros((self.height, 1), dtype=CELL)
        batch[:FLAGS, 0] = (
            line.u1[:cut].sum() + scales.starts[0],
            line.u2[cut:].sum() + scales.starts[1],
            scales.pot,
            0,
            line.u1[cut:].sum() + scales.views[0],
            line.u2[:cut].sum() + scales.views[1],
            cut,
        )
        return batch

    def sale(self, item: int, cut: int) -> Ints:
        """The change to a column when an item that `cut` had given away is sold."""
        (u1, u2, price, cost), change = self._items[item], self._flagged(self._sale_flags[item])
        change[:CUT, 0] = (-u1, 0, price, cost, 0, -u2) if item < cut else (0, -u2, price, cost, -u1, 0)
        return change

    def gift(self, item: int) -> Ints:
        """The change to a column when an item goes from agent 2 to agent 1 by its own flag."""
        change = self._flagged(len(self._saleable) + item)
        self._hand_over(change, self.line.u1[item], self.line.u2[item])
        return change

    def unsold(self, batch: Ints, item: int) -> Bools:
        if item not in self._sale_flags:
            return np.ones(batch.shape[1], dtype=np.bool_)
        word, bit = divmod(self._sale_flags[item], _BITS)
        unsold: Bools = batch[FLAGS + word] & (1 << bit) == 0
        return unsold

    def advance_cut(self, batch: Ints, item: int) -> None:
        """Move every plan from cut `item` to the next."""
        kept = self.unsold(batch, item)
        self._hand_over(batch, kept * CELL(self.line.u1[item]), kept * CELL(self.line.u2[item]))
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
        line, (weight1, weight2) = self.line, self.line.scales.weights
        lead = weight1 * batch[HELD1] - weight2 * batch[HELD2]
        queues = (-1, weight2, range(line.border - 1, -1, -1)), (1, weight1, range(line.border, len(line)))
        for direction, takers_weight, items in queues:
            gap, covered = -direction * lead, takers_weight * batch[REVENUE]
            going, start, moved_u1 = gap > covered, gap.copy(), np.zeros_like(gap)
            for item in items:
                if not going.any():
                    break
                kept, weight = self.unsold(batch, item), CELL(line.swings[item])
                going &= ~kept | (gap >= weight)
                kept &= going
                gap -= kept * weight
                moved_u1 += kept * CELL(direction * line.u1[item])
                batch[CUT] += going.view(np.int8) * np.int8(direction)
                going &= gap > covered
            self._hand_over(batch, moved_u1, (direction * (start - gap) - weight1 * moved_u1) // weight2)

    def candidate(self, batch: Ints, figures: Figures) -> Candidate:
        """The first plan of `figures`, with the figures that the batch claims for it."""
        column = batch[:, figures.labels[0]]
        flags = (column[FLAGS:, None] >> np.arange(_BITS) & 1).ravel()[: self._flag_count]
        sold = np.zeros(len(self.line), dtype=np.bool_)
        sold[self._saleable] = flags[: len(self._saleable)]
        owners = self.line.owners_at(sold, int(column[CUT]))
        if self.free_owners:
            owners -= flags[len(self._saleable) :]
        first, second, (weight1, weight2) = (
            int(figures.first[0]),
            int(figures.second[0]),
            self.line.scales.weights,
        )
        return Candidate(owners, first, second, first // weight1 + second // weight2, int(figures.cost[0]))

    def _flagged(self, flag: int) -> Ints:
        change = np.zeros((self.height, 1), dtype=CELL)
        change[FLAGS + flag // _BITS] = 1 << flag % _BITS
        return change

    @staticmethod
    def _hand_over(batch: Ints, u1: Ints, u2: Ints) -> None:
        batch[HELD1] += u1
        batch[OTHER1] -= u1
        batch[HELD2] -= u2
        batch[OTHER2] += u2


def qualifying(problem: IntegerProblem, batch: Ints) -> Figures:
    """The figures of the plans that meet every condition, labelled by column."""
    holdings, scales = batch[: REVENUE + 1], problem.line.scales
    figures = Figures.of(batch[HELD1], batch[HELD2], batch[REVENUE], batch[COST], scales)
    allowed = problem.admitted(figures)
    if problem.envy_free:
        sums = (
            *holdings,
            batch[OTHER1],
            batch[OTHER2],
            surplus_of(batch[HELD1], batch[HELD2], batch[REVENUE], scales),
        )
        for form in scales.envy_forms:
            allowed &= (
                sum(np.int64(weight) * row for weight, row in zip(form, sums, strict=True) if weight) <= 0
            )
    return figures.where(allowed)
