"""The whole scheme: both roles, both first allocations, and the two cases of a heavy item."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from awns_opt.core.numbers import Extended
from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.line import Ints
from awns_opt.solvers.common.search_state import SearchState
from awns_opt.solvers.fptas_paper.case import Case
from awns_opt.solvers.fptas_paper.choice import Choice, choices
from awns_opt.solvers.fptas_paper.heavy import heavy_item
from awns_opt.solvers.fptas_paper.scaling import Precision, guesses
from awns_opt.solvers.fptas_paper.table import Tables


class _Purse(NamedTuple):
    """What is left of a record's budget: in whole steps that can be spent, and exactly."""

    search_state: SearchState
    steps: int
    exact: Extended


class Scheme:
    def __init__(self, precision: Precision, clock: Clock) -> None:
        self._precision, self._clock = precision, clock
        self.table_size = 0

    def run(self, search_states: Sequence[SearchState], budgets: Sequence[Extended]) -> None:
        """Offer each record what each case returns. They differ only in their `budgets`, in steps of cost.

        One table serves them all: a cell within a smaller budget comes from cells within it, so it holds
        the same plan.
        """
        purses = [
            _Purse(search_state, search_state.problem.line.budget, exact)
            for search_state, exact in zip(search_states, budgets, strict=True)
        ]
        line = max(purses, key=lambda purse: purse.exact).search_state.problem.line
        waiting = [(Case.of(line, swapped=swapped), purses) for swapped in (True, False)]
        while waiting:
            case, purses = waiting.pop()
            waiting += self._treat_heavy_item(case, purses)
            for allocated in case.first_allocations():
                self._fill_tables(allocated, purses)

    def _treat_heavy_item(self, case: Case, purses: list[_Purse]) -> list[tuple[Case, list[_Purse]]]:
        """Offer the plan of case 3.2, and return the new instances of case 3.3."""
        after_sale = defaultdict(list)
        for search_state, steps, exact in purses:
            if exact <= 0 and case.prepaid.any():
                continue
            if found := heavy_item(case, steps, self._precision, self._clock):
                item, owners = found
                _offer(search_state, case, owners)
                if case.for_sale[item] and (cost := int(case.costs[item])) <= steps:
                    after_sale[item].append(_Purse(search_state, steps - cost, exact - cost))
        return [(case.after_selling(item), left) for item, left in after_sale.items()]

    def _fill_tables(self, case: Case, purses: list[_Purse]) -> None:
        budgets = [*{purse.steps for purse in purses}]
        best: dict[int, Choice] = {}
        try:
            for batch in guesses(case, self._precision, self._clock):
                tables = Tables(case, batch, max(budgets), self._clock)
                for cells in tables.filled():
                    self.table_size = max(self.table_size, cells.most_in_one_table)
                    for budget, choice in choices(case, tables, cells, budgets):
                        best[budget] = min(best.get(budget, choice), choice)
        finally:
            # A run that is stopped keeps its best so far.
            for purse in purses:
                if purse.steps in best:
                    _offer(purse.search_state, case, best[purse.steps].owners)


def _offer(search_state: SearchState, case: Case, owners: Ints) -> None:
    if search_state.problem.admits(plan := search_state.problem.line.candidate(case.along_line(owners))):
        search_state.offer(plan)
