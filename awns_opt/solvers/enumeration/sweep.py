"""The least d or rho over `aw` for a few goods, under several modes and many budgets at once.

A *mode* is one list of prices and costs for the same values. A sold set is a *mask*, whose bit `k` is item
`k` of the line. A set's *tier* is the number of the first budget that can pay for it.

Each sold set gets a *score*: one number that orders the sets by their total welfare before any transfer,
then by cost, and then as `every_plan` lists them. Transfers never raise the total. So a set whose pot closes
the gap at once rules out every set that scores less and needs as large a budget. The procedure is run only
on the few that remain, the *contenders*.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from awns_opt.core.procedure import Goods
from awns_opt.core.scales import Scales
from awns_opt.solvers.common.line import Ints

MOST_SWEPT_ITEMS = 16

# A score is (change of total << _TOTAL_SHIFT) - (cost << _COST_SHIFT) - place in the listing.
_SUM_BITS = 20
_COST_SHIFT = MOST_SWEPT_ITEMS
_TOTAL_SHIFT = _COST_SHIFT + _SUM_BITS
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


class _Contenders(NamedTuple):
    """Sold sets, each under one mode."""

    modes: Ints
    masks: Ints
    scores: Ints


def best_sales(modes: Sequence[Goods], budgets: Sequence[int], *, by_ratio: bool) -> list[list[Sale | None]]:
    """The best sale for each mode and each of the rising budgets, or None where no plan is feasible.

    It has the least rho if `by_ratio`, and otherwise the least d.
    """
    first, second = modes[0].transfer_orders
    order = [*reversed(first), *second]
    border = len(first)
    columns = [modes[0].u1, modes[0].u2, *(mode.prices for mode in modes), *(mode.costs for mode in modes)]
    along_line = np.array(columns)[:, order]
    u1, u2 = along_line[0], along_line[1]
    prices, costs = along_line[2 : 2 + len(modes)], along_line[2 + len(modes) :]
    # By cut and item: what an unsold item adds to agent 1's lead, and to the total welfare.
    is_before = _before_each_cut(len(order))
    leads = np.where(is_before, u1, -u2)
    held = np.where(is_before, u1, u2)

    tier_of_cost = np.searchsorted(budgets, np.arange(costs.sum(axis=1).max() + 1))
    item_scores = _item_scores(prices, costs, held[border])
    contenders = _contenders(item_scores, leads[border], prices, costs, tier_of_cost, len(budgets))

    # Run the procedure on the contenders.
    is_sold = (contenders.masks[:, None] >> np.arange(len(order))) & 1
    pot = np.einsum("ij,ij->i", is_sold, prices[contenders.modes])
    lead, cut = _halting(_sums_over_unsold(leads, contenders.masks), pot, border)
    total = np.einsum("ij,ij->i", 1 - is_sold, held[cut]) + pot
    d = np.maximum(np.abs(lead) - pot, 0)
    cost_and_place = -contenders.scores & ((1 << _TOTAL_SHIFT) - 1)
    cost = cost_and_place >> _COST_SHIFT

    # The best under a budget has the first rank in its tier or a lower one.
    ranked = _ranked(d, total, cost_and_place, by_ratio=by_ratio)
    no_plan = len(ranked)
    best_in_tier = np.full((len(modes), len(budgets)), no_plan)
    np.minimum.at(
        best_in_tier, (contenders.modes[ranked], tier_of_cost[cost[ranked]]), np.arange(len(ranked))
    )
    best_ranks = np.minimum.accumulate(best_in_tier, axis=1).tolist()

    # Many budgets share a sale, so each is made once.
    ranks = list(set().union(*best_ranks) - {no_plan})
    claims = np.array([contenders.masks, d, total, cost])[:, ranked[ranks]].T.tolist()
    sales = {}
    for rank, (mask, *figures) in zip(ranks, claims, strict=True):
        sold = frozenset([item for bit, item in enumerate(order) if (mask >> bit) & 1])
        sales[rank] = Sale(sold, *figures)
    return [list(map(sales.get, by_budget)) for by_budget in best_ranks]


def _item_scores(prices: Ints, costs: Ints, held: Ints) -> Ints:
    """By mode and item: what the sale adds to a set's score. `held` is its value to its first owner."""
    # `every_plan` lists the sets as binary numbers, whose lowest digit is the dearest item.
    places = 1 << np.argsort(-costs, axis=1, kind="stable").argsort(axis=1)
    scores: Ints = ((prices - held) << _TOTAL_SHIFT) - (costs << _COST_SHIFT) - places
    # Selling what is worth nothing to anyone gains nothing, and would only double the sets.
    scores[prices + held == 0] = 2 * _NO_SCORE
    return scores


def _ranked(d: Ints, total: Ints, cost_and_place: Ints, *, by_ratio: bool) -> Ints:
    """The indices of the feasible plans, best first."""
    # Rho rises with d / (total - d), and two different such ratios differ by more than this fixed point.
    inequality = (d << (2 * _SUM_BITS)) // np.maximum(total - d, 1) if by_ratio else d
    order = np.lexsort([cost_and_place - (total << _TOTAL_SHIFT), inequality])
    is_feasible = total > d
    ranked: Ints = order[is_feasible[order]]
    return ranked


def _contenders(
    item_scores: Ints, leads: Ints, prices: Ints, costs: Ints, tier_of_cost: Ints, budget_count: int
) -> _Contenders:
    """The affordable sets that no set which is level at once rules out. `leads` are those at the border."""
    modes, items = item_scores.shape
    # One array for all, by mode and mask: fresh memory costs more than the arithmetic in it.
    sums = _subset_sums(np.vstack([item_scores, costs, prices, leads]))
    score = sums[:modes]
    cost = sums[modes : 2 * modes]
    pot = sums[2 * modes : 3 * modes]
    # The lead comes from the unsold items, and reversing the masks gives their complements.
    lead = sums[-1, ::-1]

    # The score to reach, by mode and tier. The last tier is beyond every budget.
    thresholds = np.full((modes, budget_count + 1), _NO_SCORE)
    cell = tier_of_cost.take(cost)
    cell += np.arange(0, thresholds.size, budget_count + 1)[:, None]
    # A level set with no pot rules out nothing: it may leave both with nothing.
    score_if_level = np.where(pot >= np.maximum(np.abs(lead), 1), score, _NO_SCORE)
    np.maximum.at(thresholds.ravel(), cell.ravel(), score_if_level.ravel())
    thresholds = np.maximum.accumulate(thresholds, axis=1)
    thresholds[:, -1] = np.iinfo(np.int64).max

    # This reuses memory. Without "clip", NumPy would go through a buffer.
    threshold = thresholds.take(cell, out=score_if_level, mode="clip")
    found = np.flatnonzero(score >= threshold)
    return _Contenders(modes=found >> items, masks=found & ((1 << items) - 1), scores=score.take(found))


def _halting(leads: Ints, pot: Ints, border: int) -> tuple[Ints, Ints]:
    """Agent 1's lead where the procedure halts, and that cut, from the leads by cut and set.

    It is `Line.stopping_cut` for many sets. The leads rise with the cut, so counting those below a number
    finds its place. Each mask counts as 0 or 1, which shifts the number or the place for one giver only.
    """
    first_gives = leads[border] > 0
    second_gives = ~first_gives
    first_covered = (leads < np.where(first_gives, pot + 1, -pot)).sum(axis=0) - first_gives
    last_without_overshoot = (leads < second_gives).sum(axis=0) - second_gives
    cut = np.where(
        first_gives,
        np.minimum(np.maximum(first_covered, last_without_overshoot), border),
        np.maximum(np.minimum(first_covered, last_without_overshoot), border),
    )
    return leads[cut, np.arange(len(cut))], cut


def _sums_over_unsold(rows: Ints, masks: Ints) -> Ints:
    """By row and sold set: the sum over the items that are not in the set."""
    items = rows.shape[1]
    half = items // 2
    unsold = (1 << items) - 1 - masks
    low, high = _halves(rows)
    sums: Ints = low.take(unsold & ((1 << half) - 1), axis=1) + high.take(unsold >> half, axis=1)
    return sums


def _subset_sums(rows: Ints) -> Ints:
    """Column `mask` sums the items whose bits are set."""
    low, high = _halves(rows)
    sums: Ints = high[:, :, None] + low[:, None, :]
    return sums.reshape(len(rows), -1)


def _halves(rows: Ints) -> tuple[Ints, Ints]:
    """The subset sums of the first half of the items, and of the second. Any other is one of each."""
    half = rows.shape[1] // 2
    return rows[:, :half] @ _members(half), rows[:, half:] @ _members(rows.shape[1] - half)


@cache
def _members(items: int) -> Ints:
    """By item and mask: 1 if the item is in the set."""
    return (np.arange(1 << items) >> np.arange(items)[:, None]) & 1


@cache
def _before_each_cut(items: int) -> Ints:
    """By cut and item: 1 if the item lies before the cut."""
    return np.tri(items + 1, items, -1, dtype=np.int64)
