"""The items laid on a line in ratio order, as whole numbers."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from awns_opt.core.procedure import FIRST, SECOND, SOLD, Goods

Ints: TypeAlias = NDArray[np.int64]
Bools: TypeAlias = NDArray[np.bool_]
Floats: TypeAlias = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Candidate:
    """The owner of each item along the line, and the three figures that every ranking follows from.

    `first` and `second` are the welfares. Level agents can share an odd step, so they count half steps.
    """

    owners: Ints
    first: int
    second: int
    cost: int

    @property
    def worse(self) -> int:
        return min(self.first, self.second)

    @property
    def better(self) -> int:
        return max(self.first, self.second)

    @property
    def d(self) -> int:
        return abs(self.first - self.second)

    @property
    def total(self) -> int:
        return self.first + self.second

    @property
    def side(self) -> int:
        """The sign of agent 1's lead."""
        return (self.first > self.second) - (self.first < self.second)

    @property
    def sold(self) -> Bools:
        return np.equal(self.owners, SOLD)


@dataclass(frozen=True, eq=False)
class Line:
    """Agent 1's first items in reverse transfer order, then from `border` agent 2's in transfer order.

    Cut `k` gives the unsold items before `k` to agent 1 and the rest to agent 2. `for_sale` is false for
    an item that the budget cannot pay for, and `positions` has each item's place in the input.
    """

    u1: Ints
    u2: Ints
    prices: Ints
    costs: Ints
    for_sale: Bools
    border: int
    budget: int
    positions: Ints

    @classmethod
    def of(cls, goods: Goods, budget: Fraction | float) -> "Line":
        first, second = goods.transfer_orders
        positions = np.array([*reversed(first), *second], dtype=np.int64)
        columns = np.array([goods.u1, goods.u2, goods.prices, goods.costs, goods.for_sale], dtype=np.int64)
        u1, u2, prices, costs, saleable = columns[:, positions]
        limit = budget_steps(goods, budget)
        return cls(u1, u2, prices, costs, saleable == 1, len(first), limit, positions).within(limit)

    def within(self, budget: int) -> "Line":
        """The same line under a budget that is no larger."""
        for_sale = self.for_sale & (self.costs <= budget)
        prices, costs = self.prices * for_sale, self.costs * for_sale
        return replace(
            self, prices=prices, costs=costs, for_sale=for_sale, budget=min(budget, int(costs.sum()))
        )

    def __len__(self) -> int:
        return len(self.u1)

    @cached_property
    def weights(self) -> Ints:
        """How far the transfer of each item moves the gap."""
        return self.u1 + self.u2

    @cached_property
    def span(self) -> int:
        """No plan has more total welfare."""
        return int(np.maximum(np.maximum(self.u1, self.u2), self.prices).sum())

    def owners_at(self, sold: Bools, cut: int) -> Ints:
        owners = np.full(len(self), SECOND, dtype=np.int64)
        owners[:cut] = FIRST
        owners[sold] = SOLD
        return owners

    def candidate(self, owners: Ints) -> Candidate:
        held1, held2, revenue = self.holdings(owners)
        total = held1 + held2 + revenue
        first = min(max(total, 2 * held1), 2 * (held1 + revenue))
        return Candidate(owners, first, 2 * total - first, int(self.costs @ (owners == SOLD)))

    def is_envy_free(self, owners: Ints) -> bool:
        held1, held2, revenue = self.holdings(owners)
        compensation = min(max(held1 - held2, -revenue), revenue)
        other1, other2 = int(self.u1 @ (owners == SECOND)), int(self.u2 @ (owners == FIRST))
        return other1 + compensation <= held1 and other2 - compensation <= held2

    def stopping_cut(self, sold: Bools) -> int:
        """The cut at which the procedure halts."""
        kept = ~sold
        gaps = prefix_sums(self.weights * kept) - self.u2 @ kept
        revenue = self.prices @ sold
        if gaps[self.border] > 0:
            settled, last_without_overshoot = gaps.searchsorted(revenue, "right") - 1, gaps.searchsorted(0)
            return min(self.border, max(int(settled), int(last_without_overshoot)))
        settled, last_without_overshoot = gaps.searchsorted(-revenue), gaps.searchsorted(0, "right") - 1
        return max(self.border, min(int(settled), int(last_without_overshoot)))

    def derive(self, sold: Bools) -> Candidate:
        """The plan that the procedure makes."""
        return self.candidate(self.owners_at(sold, self.stopping_cut(sold)))

    def holdings(self, owners: Ints) -> tuple[int, int, int]:
        """What each agent holds, and the revenue."""
        return (
            int(self.u1 @ (owners == FIRST)),
            int(self.u2 @ (owners == SECOND)),
            int(self.prices @ (owners == SOLD)),
        )


def budget_steps(goods: Goods, budget: Fraction | float) -> int:
    """The budget in whole steps of cost, at most what selling everything would take."""
    everything = sum(goods.costs)
    return everything if isinstance(budget, float) else min(everything, budget // goods.cost_unit)


def prefix_sums(values: Ints) -> Ints:
    """Entry `k` of the last axis sums the items before cut `k`."""
    sums = np.zeros((*values.shape[:-1], values.shape[-1] + 1), dtype=np.int64)
    values.cumsum(axis=-1, out=sums[..., 1:])
    return sums


def suffix_sums(values: Ints) -> Ints:
    """Entry `k` of the last axis sums the items from cut `k` on."""
    return prefix_sums(values[..., ::-1])[..., ::-1]
