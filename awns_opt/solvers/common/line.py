"""The items laid on a line in ratio order, as whole numbers."""

import operator
import struct
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from awns_opt.core.procedure import FIRST, SECOND, SOLD, Goods
from awns_opt.core.scales import Scales

Ints: TypeAlias = NDArray[np.int64]
Bools: TypeAlias = NDArray[np.bool_]
Floats: TypeAlias = NDArray[np.float64]

FATE_NAMES = {SOLD: "sold", FIRST: "first", SECOND: "second"}
"""A model's variables are named by these, as in `sold_3`."""
STAND_IN = -1
"""The position of the one item on a line that would otherwise be empty. It is no item's own."""


@dataclass(frozen=True, eq=False)
class Candidate:
    """A plan as the solvers see it: the fate of each item along the line, and the figures that rank it.

    `owners` holds SOLD, FIRST or SECOND. `first` and `second` are the agents' standings, and `total` is the
    total welfare. These three count `Scales.parts` to a step.
    """

    owners: Ints
    first: int
    second: int
    total: int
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
    def side(self) -> int:
        """The sign of agent 1's lead."""
        return (self.first > self.second) - (self.first < self.second)

    @property
    def sold(self) -> Bools:
        return np.equal(self.owners, SOLD)


@dataclass(frozen=True, eq=False)
class Line:
    """The items by falling ratio u1 / u2, with the budget and the scales.

    The items before `border` start with agent 1, and the rest with agent 2. Transfers take the items
    nearest the border first, so they leave a *cut*: cut `k` gives the unsold items before `k` to agent 1 and
    the others to agent 2.

    `for_sale` is false for an item that the budget cannot pay for. `positions` has each item's place in
    the input. Each of `runs` has the places of the equal parts of one thing. Plans that differ only in
    which of them has which fate are one plan.
    """

    u1: Ints
    u2: Ints
    prices: Ints
    costs: Ints
    for_sale: Bools
    border: int
    budget: int
    positions: Ints
    scales: Scales
    runs: tuple[range, ...] = ()

    @classmethod
    def of(cls, goods: Goods, budget: Fraction | float, parts: Sequence[range] = ()) -> "Line":
        """Each of `parts` has the input positions of equal parts, which are then neighbours on the line."""
        border = len(goods.transfer_orders[0])
        # If no item is left to divide, one stands in: it is worth nothing, and its owner is not read.
        positions = _as_array(goods.line or [STAND_IN])
        columns = goods.u1, goods.u2, goods.prices, goods.costs, goods.for_sale
        u1, u2, prices, costs, saleable = (_as_array(column).take(positions) for column in columns)
        limit = budget_steps(goods, budget)
        runs = tuple(_run(positions, each) for each in parts if each.start not in goods.assigned)
        line = cls(u1, u2, prices, costs, saleable == 1, border, limit, positions, goods.scales, runs)
        return line.within(limit)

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
    def is_single(self) -> Bools:
        """Which items are in no run."""
        single = np.ones(len(self), dtype=np.bool_)
        for run in self.runs:
            single[run.start : run.stop] = False
        return single

    def most_sold(self, run: range) -> int:
        """How many parts of a run the budget can pay for."""
        if not self.for_sale[run.start]:
            return 0
        cost = int(self.costs[run.start])
        return min(len(run), self.budget // cost) if cost else len(run)

    @cached_property
    def swings(self) -> Ints:
        """How far the transfer of each item moves the gap."""
        return self.scales.weights[0] * self.u1 + self.scales.weights[1] * self.u2

    @cached_property
    def max_total(self) -> int:
        """No plan has more total welfare."""
        most = int(np.maximum(np.maximum(self.u1, self.u2), self.prices).sum())
        return max(1, most + sum(self.scales.starts) + self.scales.pot)

    @cached_property
    def max_welfare(self) -> tuple[int, int]:
        """No agent has more welfare."""
        (start1, start2), pot = self.scales.starts, self.scales.pot
        first, second = (int(np.maximum(values, self.prices).sum()) + pot for values in (self.u1, self.u2))
        return max(1, first + start1), max(1, second + start2)

    @cached_property
    def max_standing(self) -> int:
        """No standing is higher, in whole steps. It is at most the span."""
        return max(weight * most for weight, most in zip(self.scales.weights, self.max_welfare, strict=True))

    @cached_property
    def max_magnitude(self) -> int:
        """No weighted holding is larger in size, with the pot or without, and no lead either."""
        deficits = (
            weight * max(-start, 0)
            for weight, start in zip(self.scales.weights, self.scales.starts, strict=True)
        )
        return self.max_standing + sum(deficits)

    @property
    def can_end_with_nothing(self) -> bool:
        """Whether debts or `can_pay` might leave a plan with no total welfare."""
        return min(self.scales.starts) < 0 and self.least_total <= 0

    @cached_property
    def least_total(self) -> int:
        """No plan has less total welfare."""
        kept = np.minimum(self.u1, self.u2)
        least = int(np.where(self.for_sale, np.minimum(kept, self.prices), kept).sum())
        return least + sum(self.scales.starts) + self.scales.pot

    def owners_at(self, sold: Bools, cut: int) -> Ints:
        """The fate of each item, for a sold set and a cut."""
        owners = np.full(len(self), SECOND, dtype=np.int64)
        owners[:cut] = FIRST
        owners[sold] = SOLD
        return owners

    def candidate(self, owners: Ints) -> Candidate:
        """The plan that gives the items these fates, with its figures."""
        welfare1, welfare2 = self.scales.welfares(*self.holdings(owners))
        weight1, weight2 = self.scales.weights
        cost = int(self.costs @ (owners == SOLD))
        return Candidate(owners, weight1 * welfare1, weight2 * welfare2, welfare1 + welfare2, cost)

    def is_envy_free(self, owners: Ints) -> bool:
        scales = self.scales
        held1, held2, pot = self.holdings(owners)
        # Each agent's value for the other's bundle.
        view1 = int(self.u1 @ (owners == SECOND)) + scales.views[0]
        view2 = int(self.u2 @ (owners == FIRST)) + scales.views[1]
        sums = (held1, held2, pot, view1, view2, scales.surplus(held1, held2, pot))
        return all(sum(map(operator.mul, form, sums)) <= 0 for form in scales.envy_forms)

    def stopping_cut(self, sold: Bools) -> int:
        """The cut at which the procedure halts.

        It walks from the border until the pot covers the giver's lead, or the next step would overshoot.
        """
        kept = ~sold
        weight1, weight2 = self.scales.weights
        start1, start2 = self.scales.starts
        pot = self.prices @ sold + self.scales.pot
        # Agent 1's lead rises with the cut, so both places are found by bisection.
        lead_at_cut_0 = weight1 * start1 - weight2 * (start2 + self.u2 @ kept)
        leads = lead_at_cut_0 + prefix_sums(self.swings * kept)
        if leads[self.border] > 0:
            first_covered = int(leads.searchsorted(weight2 * pot, "right")) - 1
            last_without_overshoot = int(leads.searchsorted(0))
            return min(self.border, max(first_covered, last_without_overshoot))
        first_covered = int(leads.searchsorted(-weight1 * pot))
        last_without_overshoot = int(leads.searchsorted(0, "right")) - 1
        return max(self.border, min(first_covered, last_without_overshoot))

    def derive(self, sold: Bools) -> Candidate:
        """The plan that the procedure makes."""
        return self.candidate(self.owners_at(sold, self.stopping_cut(sold)))

    def holdings(self, owners: Ints) -> tuple[int, int, int]:
        """What each agent holds, and the pot."""
        return (
            int(self.u1 @ (owners == FIRST)) + self.scales.starts[0],
            int(self.u2 @ (owners == SECOND)) + self.scales.starts[1],
            int(self.prices @ (owners == SOLD)) + self.scales.pot,
        )


def _run(positions: Ints, parts: range) -> range:
    start = int(np.argmax((positions >= parts.start) & (positions < parts.stop)))
    return range(start, start + len(parts))


def _as_array(numbers: Sequence[int]) -> Ints:
    """In a third of the time that `np.array` takes."""
    return np.frombuffer(struct.pack(f"{len(numbers)}q", *numbers), dtype=np.int64)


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
