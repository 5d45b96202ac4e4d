"""A plan to start from, and the moves away from it that are still open."""

from dataclasses import dataclass

import numpy as np

from awns_opt.core.procedure import SOLD
from awns_opt.solvers.common.line import Bools, Ints


@dataclass(frozen=True, eq=False)
class Moves:
    """A set of plans: the plan `start`, whose sums are `sums`, and whatever some open moves make of it.

    Move `m` gives the item `items[m]` the fate `fates[m]`, which adds `changes[:, m]` to the sums. Items are
    in rising order. An item with three open fates has two moves, *twins*, which exclude each other.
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

    def only(self, keep: Bools) -> "Moves":
        """With all other moves closed."""
        if keep.all():
            return self
        changes = self.changes.compress(keep, axis=1)
        return Moves(self.start, self.sums, self.items[keep], self.fates[keep], changes)

    def owners(self, made: Ints) -> Ints:
        """The plan that these moves lead to."""
        owners = self.start.copy()
        owners[self.items[made]] = self.fates[made]
        return owners

    def moved(self, made: Ints) -> "Moves":
        """The same plans, seen from the one that these moves lead to. Each of them then leads back."""
        if not len(made):
            return self
        is_made = np.zeros(len(self), dtype=np.bool_)
        is_made[made] = True
        changes = self.changes * np.where(is_made, -1, 1)
        twins = self.twins
        if len(twins):
            # The twin of a move that is made must first undo it.
            for one, other in ((twins, twins + 1), (twins + 1, twins)):
                changes[:, other[is_made[one]]] -= self.changes[:, one[is_made[one]]]
        fates = self.fates.copy()
        fates[made] = self.start[self.items[made]]
        sums = self.sums + self.changes.take(made, axis=1).sum(axis=1)
        return Moves(self.owners(made), sums, self.items, fates, changes)

    def least(self, effects: Ints) -> Ints:
        """The least that any moves together can add, given what each adds along the last axis."""
        gains = np.minimum(effects, 0)
        total: Ints = gains.sum(axis=-1)
        if len(twins := self.twins):
            # Of two twins only the better counts.
            total -= np.maximum(gains[..., twins], gains[..., twins + 1]).sum(axis=-1)
        return total


def twins_among(items: Ints) -> Ints:
    """The places at which the next item is the same."""
    return np.equal(items[1:], items[:-1]).nonzero()[0]
