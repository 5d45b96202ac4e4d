"""Step (C): choosing a cell by its scaled ratio."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from awns_opt.core.procedure import FIRST, SECOND, SOLD
from awns_opt.solvers.common.line import Ints
from awns_opt.solvers.common.ranking import least_ratio
from awns_opt.solvers.fptas_paper.case import Case
from awns_opt.solvers.fptas_paper.table import Cells, Tables


@dataclass(frozen=True, order=True)
class Choice:
    """Better choices sort first. Of equal scaled ratios, the most total welfare is dominated by no other."""

    scaled_ratio: Fraction
    minus_total: int
    cost: int
    d: int
    owners: Ints = field(compare=False)


def choices(case: Case, tables: Tables, cells: Cells, budgets: list[int]) -> Iterator[tuple[int, Choice]]:
    """The best of these cells under each budget that has one."""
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
            top, bottom = tops[live], bottoms[live]
            ratio = least_ratio(top, bottom)
            best = live[top * ratio.denominator == bottom * ratio.numerator]
            best = best[totals[best] == totals[best].max()]
            best = best[cells.costs[best] == cells.costs[best].min()]
            owners = tables.owners(cells.taken(best))
            lead = (owners == FIRST) @ case.u1 - (owners == SECOND) @ case.u2
            d = np.maximum(np.abs(lead) - (owners == SOLD) @ case.prices, 0)
            total, cost = int(totals[best[0]]), int(cells.costs[best[0]])
            choice = Choice(ratio, -total, cost, int(d.min()), owners[d.argmin()])
        yield budget, choice
