"""Adjusted Winner without splitting (Definition 3 of the paper), on whole numbers."""

from collections.abc import Sequence, Set
from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction
from functools import cached_property
from typing import Any

SOLD, FIRST, SECOND = 0, 1, 2


class Halt(StrEnum):
    """Why the transfers stopped."""

    BALANCED = "balanced"
    WOULD_SPLIT = "would-split"


@dataclass(frozen=True)
class Goods:
    """The items in input order. Values and prices count `unit`s, and costs count `cost_unit`s."""

    u1: tuple[int, ...]
    u2: tuple[int, ...]
    prices: tuple[int, ...]
    costs: tuple[int, ...]
    for_sale: tuple[bool, ...]
    unit: Fraction
    cost_unit: Fraction

    def reordered(self, order: Sequence[int]) -> "Goods":
        columns = ("u1", "u2", "prices", "costs", "for_sale")
        moved: dict[str, Any] = {name: tuple(map(getattr(self, name).__getitem__, order)) for name in columns}
        return replace(self, **moved)

    @cached_property
    def transfer_orders(self) -> tuple[list[int], list[int]]:
        """The items that each agent gets at first, in the order in which that agent gives them up."""
        u1, u2 = self.u1, self.u2
        positions = range(len(u1))
        return (
            sorted((i for i in positions if u1[i] > u2[i]), key=lambda i: _ratio_key(u1[i], u2[i])),
            sorted((i for i in positions if u1[i] <= u2[i]), key=lambda i: _ratio_key(u2[i], u1[i])),
        )


def _ratio_key(own: int, other: int) -> int:
    # Two different ratios of numbers below 2^32 differ by more than 2^-64, so this key is exact.
    if own == other:
        return 1 << 64
    return (own << 64) // other if other else 1 << 128


@dataclass(frozen=True)
class Run:
    """One run of the procedure. `gaps` has the giver's lead at the start and after each transfer."""

    owners: list[int]
    giver: int
    transferred: list[int]
    gaps: list[int]
    blocked_at: int | None


def run_procedure(goods: Goods, sold: Set[int]) -> Run:
    u1, u2 = goods.u1, goods.u2
    owners = [FIRST if one > two else SECOND for one, two in zip(u1, u2, strict=True)]
    for item in sold:
        owners[item] = SOLD
    first, second = ([item for item in order if owners[item]] for order in goods.transfer_orders)
    revenue = sum(goods.prices[item] for item in sold)
    lead = sum(u1[item] for item in first) - sum(u2[item] for item in second)
    giver, taker, order = (FIRST, SECOND, first) if lead > 0 else (SECOND, FIRST, second)

    gaps = [abs(lead)]
    transferred: list[int] = []
    for item in order:
        if gaps[-1] <= revenue:
            break
        if u1[item] + u2[item] > gaps[-1]:
            return Run(owners, giver, transferred, gaps, blocked_at=item)
        owners[item] = taker
        transferred.append(item)
        gaps.append(gaps[-1] - u1[item] - u2[item])
    return Run(owners, giver, transferred, gaps, blocked_at=None)
