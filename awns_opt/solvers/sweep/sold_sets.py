"""Every sold set of a few goods, in several modes at once.

A *mode* is one list of prices and costs for the same values. A set's *tier* is the number of the first budget
that can pay for it, and its *cell* is its mode and its tier. A set is *level* if its pot closes the gap
before any transfer. Its *score* orders it by its total welfare at that point, and then by falling cost.
"""

from collections.abc import Iterable, Sequence
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from awns_opt.core.procedure import Goods
from awns_opt.solvers.common.line import Bools, Ints

MOST_SWEPT_ITEMS = 18

# A score is (total << _COST_BITS) - cost. Both are at most NARROW_STEPS.
_COST_BITS = 30
NO_SCORE, OUT_OF_REACH = -1 << 62, 1 << 62


def can_sweep(goods: Goods) -> bool:
    """Whether there are few goods, narrow numbers, and no terms but entitlements and money rates."""
    scales = goods.scales
    has_constants = any(scales.starts) or scales.pot or goods.debts or goods.assigned
    return len(goods.u1) <= MOST_SWEPT_ITEMS and not has_constants and not scales.is_wide


def score_of(total: Ints, cost: Ints | int) -> Ints:
    return (total << _COST_BITS) - cost


class Sales(NamedTuple):
    """Some sold sets, each in one mode. Bit `k` of `sold` stands for item `k` of the line."""

    cell: Ints
    sold: Ints
    pot: Ints
    cost: Ints

    def part(self, chosen: Ints | slice) -> "Sales":
        return Sales(*(column[chosen] for column in self))


class SoldSets:
    """The modes share their values, and the budgets rise. All arrays of items run along the line.

    Cells are numbered mode by mode. Each mode has one tier more than there are budgets, for the sets
    that no budget can pay for.
    """

    def __init__(self, modes: Sequence[Goods], budgets: Sequence[int]) -> None:
        self.positions, self.border = modes[0].line, len(modes[0].transfer_orders[0])
        self.scales = modes[0].scales
        self.shape = len(modes), len(budgets) + 1
        columns = [modes[0].u1, modes[0].u2]
        columns += [column for mode in modes for column in (mode.prices, mode.costs, mode.for_sale)]
        along_line = np.array(columns, dtype=np.int64)[:, self.positions]
        self.u1, self.u2 = along_line[0], along_line[1]
        prices, self._costs, for_sale = along_line[2::3], along_line[3::3], along_line[4::3]
        held = np.maximum(self.u1, self.u2)

        # Selling what is worth nothing to anyone gains nothing, and would only double the sets.
        most_spent = min(budgets[-1], int(self._costs.sum(axis=1).max()))
        saleable = (for_sale * (prices + held) > 0) & (self._costs <= most_spent)
        # Modes often share their costs or their prices, and then also the sums of those.
        costs, self._cost_row = _distinct(np.where(saleable, self._costs, most_spent + 1))
        prices, self._price_row = _distinct(prices)
        weight1, weight2 = self.scales.weights
        leads = np.where(np.arange(len(held)) < self.border, weight1 * self.u1, -weight2 * self.u2)
        rows = np.concatenate(
            [score_of(prices - held, 0), prices, costs, [-leads, 1 << np.arange(len(held))]]
        )
        unsold = np.zeros(len(rows), dtype=np.int64)
        unsold[: len(prices)], unsold[-2] = score_of(held.sum(), 0), leads.sum()

        # One array for all: fresh memory costs more than the arithmetic in it.
        sums = _subset_sums(rows[:, saleable.any(axis=0)], unsold)
        self._score_at_no_cost, self._pot = sums[: len(prices)], sums[len(prices) : 2 * len(prices)]
        self._cost, self._lead, self._sold = sums[2 * len(prices) : -2], sums[-2], sums[-1]
        self._tier = _tiers(self._cost, [min(budget, most_spent) for budget in budgets])

    def __len__(self) -> int:
        """The number of items."""
        return len(self.positions)

    def reaching(self, scores: Ints) -> Sales:
        """The affordable sets that reach the score of their cell. `scores` is by mode and budget."""
        by_cell = np.full(self.shape, OUT_OF_REACH)
        by_cell[:, :-1] = scores
        return self._sales(
            self._score_at_no_cost[price] - self._cost[cost] >= by_tier.take(self._tier[cost])
            for by_tier, price, cost in zip(by_cell, self._price_row, self._cost_row, strict=True)
        )

    @cached_property
    def contenders(self) -> Sales:
        """The sets that score no less than every level set of their own tier or a lower one."""
        best = np.full(self.shape, NO_SCORE)
        # The others count as having no welfare, and so rule out no feasible plan.
        if_level = self._score_at_no_cost * self._is_level
        for by_tier, price, cost in zip(best, self._price_row, self._cost_row, strict=True):
            np.maximum.at(by_tier, self._tier[cost], if_level[price] - self._cost[cost])
        return self.reaching(np.maximum.accumulate(best, axis=1)[:, :-1])

    @cached_property
    def no_dearer_than_level(self) -> Sales:
        """The affordable sets that cost no more than the cheapest level set of their mode."""
        is_level, is_affordable = self._is_level, self._tier < self.shape[1] - 1
        return self._sales(
            is_affordable[cost]
            & (self._cost[cost] <= self._cost[cost].min(where=is_level[price], initial=OUT_OF_REACH))
            for price, cost in zip(self._price_row, self._cost_row, strict=True)
        )

    def places(self, cell: Ints, sold: Ints) -> Ints:
        """Where each set comes when the method `enumerate` lists them, which breaks the last ties.

        It counts in binary, with the dearest item as the lowest digit.
        """
        digits = 1 << (-self._costs).argsort(axis=1, kind="stable").argsort(axis=1)
        places: Ints = np.einsum("ij,ij->i", self.members(sold), digits[cell // self.shape[1]])
        return places

    def members(self, masks: Ints) -> Ints:
        """By mask and item: 1 if the item's bit is set."""
        return (masks[:, None] >> np.arange(len(self))) & 1

    def sums_over_unsold(self, rows: Ints, sold: Ints) -> Ints:
        """By row and sold set: the sum over the items that are not in the set."""
        half = len(self) // 2
        unsold = (1 << len(self)) - 1 - sold
        low, high = _halves(rows)
        sums: Ints = low.take(unsold & ((1 << half) - 1), axis=1) + high.take(unsold >> half, axis=1)
        return sums

    @property
    def _is_level(self) -> Bools:
        """By row of prices and set. One with no pot is left out: it may give both agents nothing."""
        weight1, weight2 = self.scales.weights
        pot_needed = np.abs(self._lead)
        if weight1 != weight2:
            pot_needed = -(-pot_needed // np.where(self._lead > 0, weight2, weight1))
        is_level: Bools = self._pot >= np.maximum(pot_needed, 1)
        return is_level

    def _sales(self, is_chosen_by_mode: Iterable[Bools]) -> Sales:
        by_mode = [is_chosen.nonzero()[0] for is_chosen in is_chosen_by_mode]
        mode, chosen = np.arange(len(by_mode)).repeat([*map(len, by_mode)]), np.concatenate(by_mode)
        by_cost, by_price = (
            (np.array(rows) * len(self._sold)).take(mode) + chosen
            for rows in (self._cost_row, self._price_row)
        )
        cell = mode * self.shape[1] + self._tier.take(by_cost)
        return Sales(cell, self._sold.take(chosen), self._pot.take(by_price), self._cost.take(by_cost))


def _distinct(rows: Ints) -> tuple[Ints, list[int]]:
    """The different rows, and the place of each row among them."""
    places: dict[bytes, int] = {}
    place_of = [places.setdefault(row.tobytes(), len(places)) for row in rows]
    return rows[[*map(place_of.index, range(len(places)))]], place_of


def _tiers(costs: Ints, budgets: Sequence[int]) -> Ints:
    if budgets[-1] >= costs.size:
        return np.searchsorted(budgets, costs)
    # Looking each cost up in a table is several times faster than a search.
    return np.searchsorted(budgets, np.arange(budgets[-1] + 2)).take(costs, mode="clip")


def _subset_sums(rows: Ints, starts: Ints) -> Ints:
    """Column `mask` adds the items whose bits are set to `starts`."""
    low, high = _halves(rows)
    sums: Ints = (high + starts[:, None])[:, :, None] + low[:, None, :]
    return sums.reshape(len(rows), -1)


def _halves(rows: Ints) -> tuple[Ints, Ints]:
    """The subset sums of the first half of the items, and of the second. Any other is one of each."""
    half = rows.shape[1] // 2
    return rows[:, :half] @ _subsets(half), rows[:, half:] @ _subsets(rows.shape[1] - half)


@cache
def _subsets(items: int) -> Ints:
    """By item and mask: 1 if the item is in the set."""
    return (np.arange(1 << items) >> np.arange(items)[:, None]) & 1
