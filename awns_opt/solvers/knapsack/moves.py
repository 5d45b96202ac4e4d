"""A plan to start from, and the moves away from it that are still open."""

from dataclasses import dataclass

import numpy as np

from awns_opt.core.procedure import SOLD
from awns_opt.solvers.common.line import Bools, Ints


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

    @property
    def twins(self) -> Ints:
        """The moves that are followed by another move of the same item."""
        return twins_among(self.items)

    @property
    def transfers(self) -> Bools:
        """The moves from one agent to the other."""
        transfers: Bools = (self.fates != SOLD) & (self.start[self.items] != SOLD)
        return transfers

    def only(self, keep: Bools) -> "Core":
        if keep.all():
            return self
        changes = self.changes.compress(keep, axis=1)
        return Core(self.start, self.sums, self.items[keep], self.fates[keep], changes)

    def owners(self, moves: Ints) -> Ints:
        owners = self.start.copy()
        owners[self.items[moves]] = self.fates[moves]
        return owners

    def moved(self, moves: Ints) -> "Core":
        """The same plans, seen from the one that these moves lead to. Each now leads back."""
        if not len(moves):
            return self
        made, signs = np.zeros(len(self), dtype=np.bool_), np.ones(len(self), dtype=np.int64)
        made[moves], signs[moves] = True, -1
        changes = self.changes * signs
        if len(twins := self.twins):
            for one, other in ((twins, twins + 1), (twins + 1, twins)):
                changes[:, other[made[one]]] -= self.changes[:, one[made[one]]]
        fates = self.fates.copy()
        fates[moves] = self.start[self.items[moves]]
        sums = self.sums + self.changes.take(moves, axis=1).sum(axis=1)
        return Core(self.owners(moves), sums, self.items, fates, changes)

    def least(self, effects: Ints) -> Ints:
        """The least that any moves together can add, given what each adds along the last axis."""
        gains = np.minimum(effects, 0)
        total: Ints = gains.sum(axis=-1)
        if len(twins := self.twins):
            total -= np.maximum(gains[..., twins], gains[..., twins + 1]).sum(axis=-1)
        return total


def twins_among(items: Ints) -> Ints:
    return np.equal(items[1:], items[:-1]).nonzero()[0]
