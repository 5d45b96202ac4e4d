"""Adjusted Winner without splitting (Definition 3 of the paper), on whole numbers."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from functools import cached_property
from itertools import compress, count
from operator import gt

from awns_opt.core.scales import MAX_STEPS, Scales

SOLD, FIRST, SECOND = 0, 1, 2
"""The three fates of an item: it is sold, or goes to agent 1, or to agent 2."""

_RATIO_BITS = 2 * MAX_STEPS.bit_length()
_EXACT_IN_FLOATS = 1 << 26
"""Two different ratios of smaller numbers are different floats."""
_MARKS = [bytes(int(other == fate) for other in range(256)) for fate in (SOLD, FIRST, SECOND)]


def marks_by_fate(owners: Iterable[int]) -> list[bytes]:
    """For each fate, a 1 for each item that has it and a 0 for the others, as `compress` takes them."""
    fates = bytes(owners)
    return [fates.translate(marks) for marks in _MARKS]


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
        owners = bytearray(self.first_owners)
        for item in self.assigned:
            owners[item] = SOLD
        _, is_first, is_second = marks_by_fate(owners)
        return _by_rising_ratio(self.u1, self.u2, is_first), _by_rising_ratio(self.u2, self.u1, is_second)

    @property
    def line(self) -> list[int]:
        """The goods by falling ratio u1 / u2. Transfers start where the two first bundles meet."""
        first, second = self.transfer_orders
        return first[::-1] + second

    @cached_property
    def first_owners(self) -> bytes:
        """Who values each good more. Equal ones go to agent 2."""
        return bytes(map(gt, self.u1, self.u2)).translate(bytes([SECOND, FIRST]).ljust(256))

    def on_sale_at(self, prices: tuple[int, ...], costs: tuple[int, ...]) -> "Goods":
        """The same goods at other prices and costs, which keep their order."""
        changed = object.__new__(Goods)
        orders = self.transfer_orders
        vars(changed).update(vars(self), prices=prices, costs=costs, transfer_orders=orders)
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


def _by_rising_ratio(own: tuple[int, ...], other: tuple[int, ...], is_own: bytes) -> list[int]:
    """The marked goods by `own / other`, which is at least 1. If neither values a good, it counts as 1."""
    goods, values = list(compress(count(), is_own)), list(compress(own, is_own))
    largest = max(values, default=0)
    if not largest:
        return goods
    pairs = zip(values, compress(other, is_own), strict=True)
    inverses: list[float]
    if largest < _EXACT_IN_FLOATS:
        inverses = [low / high if high else 1.0 for high, low in pairs]
    else:
        # Two different ratios of numbers below 2^50 differ by more than 2^-100.
        inverses = [(low << _RATIO_BITS) // high if high else 1 << _RATIO_BITS for high, low in pairs]
    return [goods[place] for place in sorted(range(len(goods)), key=inverses.__getitem__, reverse=True)]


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


def run_procedure(goods: Goods, sold: Iterable[int]) -> ProcedureRun:
    """Sell these items, give each other to whoever values it more, and transfer until the procedure halts."""
    owners = bytearray(goods.first_owners)
    for item in sold:
        owners[item] = SOLD
    is_sold, is_first, is_second = marks_by_fate(owners)
    first, second = goods.transfer_orders

    scales = goods.scales
    weight1, weight2 = scales.weights
    held1 = scales.starts[0] + sum(compress(goods.u1, is_first))
    held2 = scales.starts[1] + sum(compress(goods.u2, is_second))
    pot = scales.pot + sum(compress(goods.prices, is_sold))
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
        if is_sold[item]:
            continue
        swing = goods.swing(item)
        if swing > gaps[-1]:
            blocked_at = item
            break
        owners[item] = taker
        transferred.append(item)
        gaps.append(gaps[-1] - swing)
    return ProcedureRun(goods.translated(list(owners)), giver, transferred, gaps, covered, blocked_at)
