"""An instance as one of the scheme's cases sees it: its agent 1 is the one who is meant to end ahead."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from awns_opt.core.procedure import FIRST, SECOND, SOLD
from awns_opt.solvers.common.line import Bools, Ints, Line


@dataclass(frozen=True, eq=False)
class OrientedInstance:
    """The items by falling u1 / u2, with the agents `swapped` or not.

    `places` has each item's place on the line, and `positions` that in the input. The items before `border`
    start with agent 1. `prepaid` marks those that case 3.3 has sold.
    """

    u1: Ints
    u2: Ints
    prices: Ints
    costs: Ints
    for_sale: Bools
    prepaid: Bools
    places: Ints
    positions: Ints
    border: int
    swapped: bool

    @classmethod
    def of(cls, line: Line, *, swapped: bool) -> "OrientedInstance":
        u1, u2 = (line.u2, line.u1) if swapped else (line.u1, line.u2)
        places, nothing = np.arange(len(line)), np.zeros(len(line), dtype=np.bool_)
        instance = cls(
            u1, u2, line.prices, line.costs, line.for_sale, nothing, places, line.positions, 0, swapped
        )
        return instance._reordered(places[::-1] if swapped else places, int((u1 > u2).sum()))

    def __len__(self) -> int:
        return len(self.u1)

    def first_allocations(self) -> Iterator["OrientedInstance"]:
        """Equal values start with agent 2, or with agent 1. Either way the first listed is next to move."""
        ours, theirs = np.flatnonzero(self.u1 > self.u2), np.flatnonzero(self.u1 < self.u2)
        equal = np.flatnonzero(self.u1 == self.u2)
        equal = equal[self.positions[equal].argsort()]
        yield self._reordered(np.concatenate([ours, equal, theirs]), len(ours))
        if len(equal):
            yield self._reordered(np.concatenate([ours, equal[::-1], theirs]), len(ours) + len(equal))

    def after_selling(self, item: int) -> "OrientedInstance":
        """Case 3.3: the item keeps its price, and loses its values and its cost."""
        others = np.arange(len(self)) != item
        u1, u2, costs = self.u1 * others, self.u2 * others, self.costs * others
        return replace(self, u1=u1, u2=u2, costs=costs, prepaid=self.prepaid | ~others)

    def along_line(self, owners: Ints) -> Ints:
        """The same plan for the true agents, in the order of the line."""
        if self.swapped:
            owners = np.where(owners == SOLD, SOLD, FIRST + SECOND - owners)
        placed = np.empty(len(self), dtype=np.int64)
        placed[self.places] = np.where(self.prepaid, SOLD, owners)
        return placed

    def _reordered(self, order: Ints, border: int) -> "OrientedInstance":
        columns = {name: value[order] for name, value in vars(self).items() if isinstance(value, np.ndarray)}
        return OrientedInstance(**columns, border=border, swapped=self.swapped)
