"""The least d or rho over `aw` for a few goods, under several lists of prices and costs and many budgets.

Each sold set gets a score that orders its total welfare before any transfer, then its cost, then its
place in `every_plan`. Transfers never raise the total, so a set whose pot closes the gap at once rules out
every set that scores less and needs as large a budget. The procedure is run on the few that remain.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from awns_opt.core.procedure import Goods
from awns_opt.core.scales import Scales
from awns_opt.solvers.common.line import Ints

MOST_SWEPT_ITEMS = 16
_SUM_BITS = 20
_TOTAL_SHIFT = _SUM_BITS + MOST_SWEPT_ITEMS
_NO_SCORE = -1 << 57


class Sale(NamedTuple):
    """The positions that are sold, and what the solver claims of the procedure's plan."""

    sold: frozenset[int]
    d: int
    total: int
    cost: int


def can_sweep(modes: Sequence[Goods]) -> bool:
    """Whether there are no terms, everything is for sale, and a score fits 64 bits."""
    return all(
        len(goods.u1) <= MOST_SWEPT_ITEMS
        and goods.scales == Scales()
        and all(goods.for_sale)
        and max(sum(goods.u1) + sum(goods.u2) + sum(goods.prices), sum(goods.costs)) < 1 << _SUM_BITS
        for goods in modes
    )


def best_sales(modes: Sequence[Goods], budgets: Sequence[int], *, by_ratio: bool) -> list[list[Sale | None]]:
    """For each mode and each of the rising budgets. The modes differ only in prices and costs."""
    first, second = modes[0].transfer_orders
    order, border = [*reversed(first), *second], len(first)
    columns = np.array([modes[0].u1, modes[0].u2, *(c for each in modes for c in (each.prices, each.costs))])
    columns = columns[:, order]
    u1, u2, prices, costs = columns[0], columns[1], columns[2::2], columns[3::2]
    before = _before_each_cut(len(order))
    gaps, held = np.where(before, u1, -u2), np.where(before, u1, u2)

    places = 1 << np.argsort(-costs, axis=1, kind="stable").argsort(axis=1)
    scores = ((prices - held[border]) << _TOTAL_SHIFT) - (costs << MOST_SWEPT_ITEMS) - places
    # Selling what is worth nothing to anyone gains nothing, and would only double the sets.
    scores[prices + held[border] == 0] = 2 * _NO_SCORE
    tiers = np.searchsorted(budgets, np.arange(costs.sum(axis=1).max() + 1))
    mode, sold, score = _contenders(scores, gaps[border], prices, costs, tiers, len(budgets))

    is_sold = sold[:, None] >> np.arange(len(order)) & 1
    pot = np.einsum("ij,ij->i", is_sold, prices[mode])
    gap, cut = _halting(_over_unsold(gaps, sold), pot, border)
    total = np.einsum("ij,ij->i", 1 - is_sold, held[cut]) + pot
    d, tie = np.maximum(np.abs(gap) - pot, 0), -score & (1 << _TOTAL_SHIFT) - 1
    # Two different ratios of such sums differ by more than this step.
    value = (d << 2 * _SUM_BITS) // np.maximum(total - d, 1) if by_ratio else d
    ranked = np.lexsort([tie - (total << _TOTAL_SHIFT), value])
    ranked, cost = ranked[(total > d)[ranked]], tie >> MOST_SWEPT_ITEMS
    best = np.full((len(modes), len(budgets)), len(ranked))
    np.minimum.at(best, (mode[ranked], tiers[cost[ranked]]), np.arange(len(ranked)))
    chosen = np.minimum.accumulate(best, axis=1).tolist()

    distinct = [*set().union(*chosen) - {len(ranked)}]
    figures = np.array([sold, d, total, cost])[:, ranked[distinct]].T.tolist()
    sales = {
        place: Sale(frozenset([item for bit, item in enumerate(order) if mask >> bit & 1]), *claim)
        for place, (mask, *claim) in zip(distinct, figures, strict=True)
    }
    return [[*map(sales.get, row)] for row in chosen]


def _contenders(
    scores: Ints, leads: Ints, prices: Ints, costs: Ints, tiers: Ints, count: int
) -> tuple[Ints, Ints, Ints]:
    """The mode, the mask and the score of each affordable set that no level set rules out."""
    # One array for all: fresh memory costs more than the arithmetic in it.
    sums, modes = _subset_sums(np.vstack([scores, costs, prices, leads])), len(scores)
    score, tier, pots, gap = sums[:modes], sums[modes : 2 * modes], sums[2 * modes : -1], sums[-1, ::-1]
    tier = tiers.take(tier)
    tier += np.arange(0, modes * (count + 1), count + 1)[:, None]
    floors = np.full((modes, count + 1), _NO_SCORE)
    # A level set with no pot rules out nothing: it may leave both with nothing.
    level = np.where(pots >= np.maximum(np.abs(gap), 1), score, _NO_SCORE)
    np.maximum.at(floors.ravel(), tier.ravel(), level.ravel())
    floors = np.maximum.accumulate(floors, axis=1)
    floors[:, -1] = np.iinfo(np.int64).max
    found = np.flatnonzero(score >= floors.take(tier, out=level, mode="clip"))
    return found >> len(leads), found & (1 << len(leads)) - 1, score.take(found)


def _halting(gaps: Ints, pot: Ints, border: int) -> tuple[Ints, Ints]:
    """Agent 1's lead and the cut at which the procedure halts, from each set's lead at every cut."""
    giving = gaps[border] > 0
    # As in `Line.stopping_cut`: where the pot closes the gap, and the last cut that does not overshoot.
    covered = (gaps < np.where(giving, pot + 1, -pot)).sum(axis=0) - giving
    crossing = (gaps < ~giving).sum(axis=0) - ~giving
    cut = np.where(
        giving,
        np.minimum(np.maximum(covered, crossing), border),
        np.maximum(np.minimum(covered, crossing), border),
    )
    return gaps[cut, np.arange(len(cut))], cut


def _over_unsold(rows: Ints, sold: Ints) -> Ints:
    low, high = _halves(rows)
    unsold, half = (1 << rows.shape[1]) - 1 - sold, rows.shape[1] // 2
    sums: Ints = low.take(unsold & (1 << half) - 1, axis=1) + high.take(unsold >> half, axis=1)
    return sums


def _subset_sums(rows: Ints) -> Ints:
    """Column `mask` sums the items whose bits are set."""
    low, high = _halves(rows)
    sums: Ints = high[:, :, None] + low[:, None, :]
    return sums.reshape(len(rows), -1)


def _halves(rows: Ints) -> tuple[Ints, Ints]:
    half = rows.shape[1] // 2
    return rows[:, :half] @ _members(half), rows[:, half:] @ _members(rows.shape[1] - half)


@cache
def _members(items: int) -> Ints:
    return np.arange(1 << items) >> np.arange(items)[:, None] & 1


@cache
def _before_each_cut(items: int) -> Ints:
    return np.tri(items + 1, items, -1, dtype=np.int64)
