"""The plans of each family that sell given sets, a chunk at a time."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from awns_opt.core.status import Stop
from awns_opt.solvers.common.clock import Clock, StoppedError
from awns_opt.solvers.common.line import Bools, Ints
from awns_opt.solvers.common.ranking import Figures
from awns_opt.solvers.sweep.sold_sets import MOST_SWEPT_ITEMS, Sales, SoldSets

_CHUNK = 1 << 12
MOST_PARTIAL_PLANS = 1 << 24
"""About a second of work. Past it, solving for one budget at a time is faster."""


class Label(NamedTuple):
    """What a label in `Figures` says of each plan: its cell, and the masks of two of its three parts."""

    cell: Ints
    firsts: Ints
    sold: Ints

    @classmethod
    def read(cls, labels: Ints) -> "Label":
        mask = (1 << MOST_SWEPT_ITEMS) - 1
        return cls(cell_of(labels), (labels >> MOST_SWEPT_ITEMS) & mask, labels & mask)

    def written(self) -> Ints:
        return (self.cell << 2 * MOST_SWEPT_ITEMS) + (self.firsts << MOST_SWEPT_ITEMS) + self.sold


def cell_of(labels: Ints) -> Ints:
    return labels >> 2 * MOST_SWEPT_ITEMS


class PartialPlans(NamedTuple):
    """Plans whose sold set is fixed, and some of whose other items have no owner yet.

    Whoever gets those, each agent's welfare lies between its least and its most, and the two add up to at
    most `total`. All count whole steps.
    """

    labels: Ints
    cost: Ints
    least1: Ints
    least2: Ints
    most1: Ints
    most2: Ints
    total: Ints


Promising = Callable[[PartialPlans], Bools]
"""Says which partial plans are worth completing. Its answers may change with each chunk that is yielded."""


def plans_of(
    sets: SoldSets, family: str, sales: Sales, promising: Promising, clock: Clock
) -> Iterator[Figures]:
    """Chunks of feasible plans. For `any`, only the cuts and the completions of promising plans."""
    for start in range(0, len(sales.sold), _CHUNK):
        clock.check()
        yield _cuts(sets, sales.part(slice(start, start + _CHUNK)), halting_only=family == "aw")
    if family == "any":
        yield from _partitions(sets, sales, promising, clock)


def _cuts(sets: SoldSets, sales: Sales, *, halting_only: bool) -> Figures:
    """The plans at every cut, or at the one where the procedure halts."""
    is_before = _before_each_cut(len(sets))
    values = np.concatenate([is_before * sets.u1, ~is_before * sets.u2])
    held1, held2 = sets.sums_over_unsold(values, sales.sold).reshape(2, len(sets) + 1, -1)
    if halting_only:
        cut = _halting_cuts(sets, held1, held2, sales.pot)
        chosen = cut * len(cut) + np.arange(len(cut))
        held1, held2 = held1.take(chosen), held2.take(chosen)
    else:
        cut, each_set = np.divmod(np.arange(held1.size), len(sales.sold))
        held1, held2, sales = held1.ravel(), held2.ravel(), sales.part(each_set)
    labels = Label(sales.cell, ((1 << cut) - 1) & ~sales.sold, sales.sold).written()
    return _feasible(sets, labels, held1, held2, sales.pot, sales.cost)


@cache
def _before_each_cut(items: int) -> Bools:
    """By cut and item: whether the item lies before the cut."""
    return np.tri(items + 1, items, -1, dtype=np.bool_)


def _halting_cuts(sets: SoldSets, held1: Ints, held2: Ints, pot: Ints) -> Ints:
    """`Line.stopping_cut` for many sets, from the holdings by cut and set.

    The leads rise with the cut, so counting those below a number finds its place. Each mask counts as 0 or 1,
    which shifts the number or the place for one giver only.
    """
    weight1, weight2 = sets.scales.weights
    leads = held1 - held2 if weight1 == weight2 else weight1 * held1 - weight2 * held2
    first_gives = leads[sets.border] > 0
    second_gives = ~first_gives
    covered = np.where(first_gives, weight2 * pot + 1, -weight1 * pot)
    first_covered = (leads < covered).sum(axis=0) - first_gives
    last_without_overshoot = (leads < second_gives).sum(axis=0) - second_gives
    cuts: Ints = np.where(
        first_gives,
        np.minimum(np.maximum(first_covered, last_without_overshoot), sets.border),
        np.maximum(np.minimum(first_covered, last_without_overshoot), sets.border),
    )
    return cuts


def _partitions(sets: SoldSets, sales: Sales, promising: Promising, clock: Clock) -> Iterator[Figures]:
    """Branch and bound on the owners, largest item first, for a chunk of partial plans at a time.

    Low tiers go first, since what is found in them also bounds the higher ones.
    """
    sales = sales.part(np.argsort(sales.cell % sets.shape[1], kind="stable"))
    best_values = np.maximum(sets.u1, sets.u2)
    most = sets.sums_over_unsold(np.array([sets.u1, sets.u2, best_values]), sales.sold) + sales.pot
    nothing = np.zeros_like(sales.sold)
    labels = Label(sales.cell, nothing, sales.sold).written()
    items = [item for item in np.argsort(-sets.u1 - sets.u2, kind="stable").tolist() if best_values[item]]
    changes = [_changes(item, int(sets.u1[item]), int(sets.u2[item])) for item in items]

    pending, work = [(np.array([labels, sales.cost, nothing, nothing, *most]), 0)], 0
    while pending:
        partial, step = pending.pop()
        if partial.shape[1] > _CHUNK:
            pending.append((partial[:, _CHUNK:], step))
            partial = partial[:, :_CHUNK]
        clock.check()
        if (work := work + partial.shape[1]) > MOST_PARTIAL_PLANS:
            raise StoppedError(Stop.SOLVER_LIMIT)
        if step == len(items):
            plans = PartialPlans(*partial)
            pot = plans.most1 - plans.least1
            yield _feasible(sets, plans.labels, plans.least1, plans.least2, pot, plans.cost)
        elif len(kept := np.flatnonzero(promising(PartialPlans(*partial)))):
            is_unsold = 1 - ((partial[0].take(kept) >> items[step]) & 1)
            parents = kept.repeat(1 + is_unsold)
            # The number of each child's column in `changes`.
            fates = is_unsold.repeat(1 + is_unsold)
            fates[1:] += parents[1:] == parents[:-1]
            pending.append((partial.take(parents, axis=1) + changes[step].take(fates, axis=1), step + 1))


def _changes(item: int, value1: int, value2: int) -> Ints:
    """What is added to a partial plan if the item is sold, goes to agent 1, or goes to agent 2."""
    to_first = [1 << (MOST_SWEPT_ITEMS + item), 0, value1, 0, 0, -value2, min(value1 - value2, 0)]
    to_second = [0, 0, 0, value2, -value1, 0, min(value2 - value1, 0)]
    return np.array([[0] * len(to_first), to_first, to_second]).T


def _feasible(sets: SoldSets, labels: Ints, held1: Ints, held2: Ints, pot: Ints, cost: Ints) -> Figures:
    plans = Figures.of(held1, held2, pot, cost, sets.scales, labels)
    return plans.where(np.minimum(plans.first, plans.second) > 0)
