"""Step (B): guessing the largest item of each set, and scaling by K."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from awns_opt.core.procedure import FIRST, SECOND, SOLD
from awns_opt.core.status import Stop
from awns_opt.solvers.common.clock import Clock, StoppedError
from awns_opt.solvers.common.line import Bools, Ints
from awns_opt.solvers.common.wide import Wholes
from awns_opt.solvers.fptas_paper.oriented import OrientedInstance

ENTRIES_AT_ONCE = 1 << 19
"""Guesses times items in one batch."""

MOST_ITEMS = 1000
"""A cell holds its whole plan, so beyond this a batch would not fit. There are 10^12 guesses by then."""


@dataclass(frozen=True)
class Precision:
    """`grain` is the size of a step in the instance's whole numbers, in which the paper rounds m_max."""

    epsilon: Fraction
    grain: int

    @property
    def error(self) -> Fraction:
        """The paper's epsilon prime."""
        return self.epsilon / (self.epsilon + 2)


@dataclass(frozen=True)
class GuessBatch:
    """Many guesses, each of which gets a table. `allowed[fate, item, table]` says where an item may go.

    `scaled[fate, item, scale]` is what it adds there, and `scales` has the scale of each table. `inexact`
    marks the prices that rounding up would make one larger.
    """

    allowed: Bools
    scales: Ints
    scaled: Wholes
    inexact: Bools

    def __len__(self) -> int:
        return len(self.scales)


def guesses(instance: OrientedInstance, precision: Precision, clock: Clock) -> Iterator[GuessBatch]:
    """Every choice of the transfer index and of the three largest items that leaves each item a place."""
    if len(instance) > MOST_ITEMS:
        raise StoppedError(Stop.MEMORY_LIMIT)
    # A guess is a number of four digits in this base: the pivot, and the largest item of each fate.
    choices = len(instance) + 1
    size = max(1, ENTRIES_AT_ONCE // len(instance))
    for start in range(0, choices**4, size):
        clock.check()
        numbers = np.arange(start, min(start + size, choices**4))
        pivots, *largest = (numbers // choices**power % choices for power in (3, 2, 1, 0))
        allowed, tops = _places(instance, pivots, np.array(largest))
        if len(tops):
            distinct, scales = np.unique(tops, return_inverse=True)
            yield GuessBatch(allowed, scales, *_scaled(instance, distinct, precision))


def _places(instance: OrientedInstance, pivots: Ints, largest: Ints) -> tuple[Bools, Ints]:
    """For each viable guess: the fates that it allows each item, and the largest amount that it allows.

    The item at a pivot may go to either agent. The number past the last item means none: with no pivot
    nothing is transferred, and with no largest item a set is empty.
    """
    none, items = len(instance), np.arange(len(instance))[:, None]
    last_of_first = np.where(pivots == none, instance.border - 1, pivots)
    first_of_second = np.where(pivots == none, instance.border, pivots)
    placeable = (
        np.append(instance.for_sale, True)[largest[SOLD]]
        & ((largest[FIRST] <= last_of_first) | (largest[FIRST] == none))
        & (largest[SECOND] >= first_of_second)
    )
    largest = largest[:, placeable]
    values = np.array([instance.prices, instance.u1, instance.u2])
    caps = np.take_along_axis(np.pad(values, ((0, 0), (0, 1)), constant_values=-1), largest, axis=1)

    allowed = values[:, :, None] <= caps[:, None, :]
    allowed[SOLD] &= instance.for_sale[:, None]
    allowed[FIRST] &= items <= last_of_first[placeable]
    allowed[SECOND] &= items >= first_of_second[placeable]
    for fate in (SOLD, FIRST, SECOND):
        allowed[np.arange(3) != fate] &= items != largest[fate]
    tops = caps.max(axis=0)
    viable = allowed.any(axis=0).all(axis=0) & (tops > 0)
    return allowed[:, :, viable], tops[viable]


def _scaled(instance: OrientedInstance, tops: Ints, precision: Precision) -> tuple[Wholes, Bools]:
    """Agent 1's values are rounded up, and the rest down. What exceeds the largest item is never read."""
    grain, error = precision.grain, precision.error
    m_max = (tops.astype(object) * grain + 1) // 2
    values = np.minimum(np.array([instance.prices, instance.u1, instance.u2])[:, :, None], tops).astype(
        object
    )
    top, bottom = values * (grain * len(instance) * error.denominator), m_max * error.numerator
    scaled, inexact = top // bottom, top % bottom != 0
    scaled[FIRST] += inexact[FIRST]
    return scaled, inexact[SOLD]
