"""A plan to start from, and the moves away from it that are still open."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from awns_opt.solvers.base.line import Bools, Ints


@dataclass(frozen=True, eq=False)
class Core:
    """Move `m` gives `items[m]` the fate `fates[m]`, which adds `changes[:, m]` to the sums of `start`.

    Items are in rising order. One with three fates has two moves, which exclude each other.
    """

    start: Ints
    sums: Ints
    items: Ints
    fates: Ints
    changes: Ints

    def __len__(self) -> int:
        return len(self.items)

    @cached_property
    def twins(self) -> Ints:
        """The moves that are followed by another move of the same item."""
        return np.flatnonzero(self.items[1:] == self.items[:-1])

    def only(self, keep: Bools) -> "Core":
        if keep.all():
            return self
        changes = self.changes.compress(keep, axis=1)
        return replace(self, items=self.items[keep], fates=self.fates[keep], changes=changes)

    def owners(self, moves: Ints) -> Ints:
        owners = self.start.copy()
        owners[self.items[moves]] = self.fates[moves]
        return owners

    def moved(self, moves: Ints) -> "Core":
        """The same plans, seen from the one that these moves lead to. Each now leads back."""
        made = np.zeros(len(self), dtype=np.bool_)
        made[moves] = True
        changes = self.changes * np.where(made, -1, 1)
        if len(self.twins):
            for one, other in ((self.twins, self.twins + 1), (self.twins + 1, self.twins)):
                changes[:, other[made[one]]] -= self.changes[:, one[made[one]]]
        fates = np.where(made, self.start[self.items], self.fates)
        return Core(self.owners(moves), self.sums + self.changes @ made, self.items, fates, changes)

    def least(self, effects: Ints) -> Ints:
        """The least that any moves together can add, given what each adds along the last axis."""
        gains = np.minimum(effects, 0)
        total: Ints = gains.sum(axis=-1)
        if len(self.twins):
            total -= np.maximum(gains[..., self.twins], gains[..., self.twins + 1]).sum(axis=-1)
        return total
