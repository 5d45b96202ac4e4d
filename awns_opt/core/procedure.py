"""Adjusted Winner without splitting (Definition 3 of the paper), on whole numbers."""

from collections.abc import Mapping, Set
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from functools import cached_property

from awns_opt.core.scales import MAX_STEPS, Scales

SOLD, FIRST, SECOND = 0, 1, 2
"""The three fates of an item: it is sold, or goes to agent 1, or to agent 2."""

_RATIO_BITS = 2 * MAX_STEPS.bit_length()


class Halt(StrEnum):
    """Why the transfers stopped. Each member is also a string.

    Attributes
    ----------
    BALANCED
        `"balanced"`: the money that there is to share closes what is left of the gap.
    WOULD_SPLIT
        `"would-split"`: the next transfer would put the other agent ahead.
    NO_MOVE_LEFT
        `"no-move-left"`: the giver has nothing more to give, and is still ahead.

    Examples
    --------
    >>> from awns_opt import Instance, evaluate
    >>> estate = Instance([6, 4], [5, 5], prices=[5, 1], items=["car", "boat"], agents=["Ann", "Bob"])
    >>> evaluate(estate, ["car"]).trace.halt == "balanced"
    True
    """

    BALANCED = "balanced"
    WOULD_SPLIT = "would-split"
    NO_MOVE_LEFT = "no-move-left"


@dataclass(frozen=True, eq=False)
class Goods:
    """The items in input order, none worth less than 0. Values and prices count `unit`s of price.

    For each of `debts` the good is being free of it. `assigned` has the owner of each item that is not
    divided, whose value is in the constants of `scales`.
    """

    u1: tuple[int, ...]
    u2: tuple[int, ...]
    prices: tuple[int, ...]
    costs: tuple[int, ...]
    for_sale: tuple[bool, ...]
    unit: Fraction
    cost_unit: Fraction
    scales: Scales
    debts: frozenset[int]
    assigned: Mapping[int, int]

    @cached_property
    def transfer_orders(self) -> tuple[list[int], list[int]]:
        """The goods that each agent gets at first, in the order in which that agent gives them up."""
        u1, u2 = self.u1, self.u2
        positions = [i for i in range(len(u1)) if i not in self.assigned] if self.assigned else range(len(u1))
        return (
            sorted((i for i in positions if u1[i] > u2[i]), key=lambda i: _ratio_key(u1[i], u2[i])),
            sorted((i for i in positions if u1[i] <= u2[i]), key=lambda i: _ratio_key(u2[i], u1[i])),
        )

    @property
    def line(self) -> list[int]:
        """The goods by falling ratio u1 / u2. Transfers start where the two first bundles meet."""
        first, second = self.transfer_orders
        return [*reversed(first), *second]

    def on_sale_at(self, prices: tuple[int, ...], costs: tuple[int, ...]) -> "Goods":
        """The same goods at other prices and costs, which keep their order."""
        changed = object.__new__(Goods)
        vars(changed).update(vars(self), prices=prices, costs=costs, transfer_orders=self.transfer_orders)
        return changed

    def translated(self, owners: list[int]) -> list[int]:
        """From the owners of the goods to those of the items, or back."""
        owners = owners.copy()
        for item in self.debts:
            owners[item] = FIRST + SECOND - owners[item]
        for item, owner in self.assigned.items():
            owners[item] = owner
        return owners

    def is_cut(self, owners: list[int]) -> bool:
        """Whether agent 1's goods all come before agent 2's on the line. `owners` are those of the items."""
        owners = self.translated(owners)
        along_line = [owners[item] for item in self.line if owners[item] != SOLD]
        return along_line == sorted(along_line)

    def swing(self, item: int) -> int:
        """How far the transfer of a good moves the gap."""
        return self.scales.weights[0] * self.u1[item] + self.scales.weights[1] * self.u2[item]


def _ratio_key(own: int, other: int) -> int:
    # Two different ratios of numbers below 2^50 differ by more than 2^-100, so this key is exact.
    if own == other:
        return 1 << _RATIO_BITS
    return (own << _RATIO_BITS) // other if other else 1 << 2 * _RATIO_BITS


@dataclass(frozen=True)
class ProcedureRun:
    """One run of the procedure. `gaps` has the giver's lead at the start and after each transfer.

    `owners` are those of the items, and `covered` is the largest gap that the pot can close.
    """

    owners: list[int]
    giver: int
    transferred: list[int]
    gaps: list[int]
    covered: int
    blocked_at: int | None

    @property
    def halt(self) -> Halt:
        if self.blocked_at is not None:
            return Halt.WOULD_SPLIT
        return Halt.BALANCED if self.gaps[-1] <= self.covered else Halt.NO_MOVE_LEFT


def run_procedure(goods: Goods, sold: Set[int]) -> ProcedureRun:
    """Sell these items, give each other to whoever values it more, and transfer until the procedure halts."""
    owners = [FIRST if value1 > value2 else SECOND for value1, value2 in zip(goods.u1, goods.u2, strict=True)]
    for item in sold:
        owners[item] = SOLD
    first, second = ([item for item in order if owners[item] != SOLD] for order in goods.transfer_orders)

    scales = goods.scales
    weight1, weight2 = scales.weights
    held1 = scales.starts[0] + sum(goods.u1[item] for item in first)
    held2 = scales.starts[1] + sum(goods.u2[item] for item in second)
    pot = scales.pot + sum(goods.prices[item] for item in sold)
    lead = weight1 * held1 - weight2 * held2
    if lead > 0:
        giver, taker, order, covered = FIRST, SECOND, first, weight2 * pot
    else:
        giver, taker, order, covered = SECOND, FIRST, second, weight1 * pot

    gaps = [abs(lead)]
    transferred: list[int] = []
    blocked_at = None
    for item in order:
        if gaps[-1] <= covered:
            break
        swing = goods.swing(item)
        if swing > gaps[-1]:
            blocked_at = item
            break
        owners[item] = taker
        transferred.append(item)
        gaps.append(gaps[-1] - swing)
    return ProcedureRun(goods.translated(owners), giver, transferred, gaps, covered, blocked_at)
