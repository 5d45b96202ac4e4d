"""The whole scheme: both roles, both first allocations, the two cases of a heavy item, and step (C)."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from awns_opt.core.numbers import Extended
from awns_opt.core.procedure import FIRST, SECOND, SOLD
from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.line import Ints
from awns_opt.solvers.common.ranking import has_least_ratio
from awns_opt.solvers.common.search_state import SearchState
from awns_opt.solvers.fptas_paper.heavy import heavy_item
from awns_opt.solvers.fptas_paper.oriented import OrientedInstance
from awns_opt.solvers.fptas_paper.scaling import Precision, guesses
from awns_opt.solvers.fptas_paper.table import TableBatch, TableCells


class _Purse(NamedTuple):
    """What is left of one problem's budget: in whole steps that can be spent, and exactly."""

    search_state: SearchState
    steps: int
    exact: Extended


class Scheme:
    """One run of the paper's scheme. `table_size` is the most cells that any table has had."""

    def __init__(self, precision: Precision, clock: Clock) -> None:
        self._precision, self._clock = precision, clock
        self.table_size = 0

    def run(self, search_states: Sequence[SearchState], budgets: Sequence[Extended]) -> None:
        """Offer each search state what each case returns.

        Their problems differ only in `budgets`, which are in steps of cost. One table serves them all: a cell
        within a smaller budget comes from cells within it, so it holds the same plan.
        """
        purses = [
            _Purse(search_state, search_state.problem.line.budget, exact)
            for search_state, exact in zip(search_states, budgets, strict=True)
        ]
        line = max(purses, key=lambda purse: purse.exact).search_state.problem.line
        waiting = [(OrientedInstance.of(line, swapped=swapped), purses) for swapped in (True, False)]
        while waiting:
            instance, purses = waiting.pop()
            waiting += self._treat_heavy_item(instance, purses)
            for allocated in instance.first_allocations():
                self._fill_tables(allocated, purses)

    def _treat_heavy_item(
        self, instance: OrientedInstance, purses: list[_Purse]
    ) -> list[tuple[OrientedInstance, list[_Purse]]]:
        """Offer the plan of case 3.2, and return the new instances of case 3.3."""
        after_sale = defaultdict(list)
        for search_state, steps, exact in purses:
            if exact <= 0 and instance.prepaid.any():
                continue
            if found := heavy_item(instance, steps, self._precision, self._clock):
                item, owners = found
                _offer(search_state, instance, owners)
                if instance.for_sale[item] and (cost := int(instance.costs[item])) <= steps:
                    after_sale[item].append(_Purse(search_state, steps - cost, exact - cost))
        return [(instance.after_selling(item), left) for item, left in after_sale.items()]

    def _fill_tables(self, instance: OrientedInstance, purses: list[_Purse]) -> None:
        budgets = [*{purse.steps for purse in purses}]
        best: dict[int, ChosenCell] = {}
        try:
            for batch in guesses(instance, self._precision, self._clock):
                tables = TableBatch(instance, batch, max(budgets), self._clock)
                for cells in tables.filled():
                    self.table_size = max(self.table_size, cells.most_in_one_table)
                    for budget, choice in _best_cells(instance, tables, cells, budgets):
                        best[budget] = min(best.get(budget, choice), choice)
        finally:
            # A run that is stopped keeps its best so far.
            for purse in purses:
                if purse.steps in best:
                    _offer(purse.search_state, instance, best[purse.steps].owners)


def _offer(search_state: SearchState, instance: OrientedInstance, owners: Ints) -> None:
    plan = search_state.problem.line.candidate(instance.along_line(owners))
    if search_state.problem.admits(plan):
        search_state.offer(plan)


@dataclass(frozen=True, order=True)
class ChosenCell:
    """A cell's plan, and what ranks it. Better ones sort first.

    Of equal scaled ratios, the most total welfare is dominated by no other.
    """

    scaled_ratio: Fraction
    minus_total: int
    cost: int
    d: int
    owners: Ints = field(compare=False)


def _best_cells(
    instance: OrientedInstance, tables: TableBatch, cells: TableCells, budgets: list[int]
) -> Iterator[tuple[int, ChosenCell]]:
    """Step (C): the cell with the least scaled ratio, under each budget that can pay for one."""
    held1, held2, revenue = tables.sums(cells)
    # Only W1 >= W2 counts, with agent 1's revenue rounded up and agent 2's down. Where revenue can level
    # the two, the ratio is 1.
    bottoms = held2 + revenue
    tops = np.maximum(held1, bottoms)
    live = np.flatnonzero((bottoms > 0) & (held1 + revenue + cells.raised >= held2))
    totals, choice = cells.totals, None
    for budget in sorted(budgets, reverse=True):
        if choice is None or choice.cost > budget:
            live = live[cells.costs[live] <= budget]
            if not len(live):
                return
            best = live[has_least_ratio(tops[live], bottoms[live])]
            ratio = Fraction(int(tops[best[0]]), int(bottoms[best[0]]))
            best = best[totals[best] == totals[best].max()]
            best = best[cells.costs[best] == cells.costs[best].min()]
            owners = tables.owners(cells.taken(best))
            lead = (owners == FIRST) @ instance.u1 - (owners == SECOND) @ instance.u2
            d = np.maximum(np.abs(lead) - (owners == SOLD) @ instance.prices, 0)
            total, cost = int(totals[best[0]]), int(cells.costs[best[0]])
            choice = ChosenCell(ratio, -total, cost, int(d.min()), owners[d.argmin()])
        yield budget, choice
