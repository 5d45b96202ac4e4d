"""Searching only the plans that give each agent enough."""

import numpy as np

from awns_opt.core.scales import NARROW_STEPS
from awns_opt.solvers.common.line import Bools, Ints
from awns_opt.solvers.common.ranking import Figures
from awns_opt.solvers.sweep.families import PartialPlans, cell_of
from awns_opt.solvers.sweep.sold_sets import Sales, SoldSets, score_of


class Floors:
    """By cell: the least that a plan needs to meet some demand.

    A demand is made of one mode, up to one tier. It asks for two standings, and for more total welfare than
    these alone would give.
    """

    def __init__(self, sets: SoldSets, mode: Ints, last_tier: Ints, first: Ints, second: Ints) -> None:
        self._sets = sets
        parts, (weight1, weight2) = sets.scales.parts, sets.scales.weights
        welfare1, welfare2 = first // weight1, second // weight2

        def floors(whole_steps: Ints) -> Ints:
            least = np.full(sets.shape, NARROW_STEPS + 1)
            np.minimum.at(least, (mode, last_tier), whole_steps)
            return np.ascontiguousarray(np.minimum.accumulate(least[:, ::-1], axis=1)[:, ::-1])

        self._least1, self._least2 = floors(-(-welfare1 // parts)), floors(-(-welfare2 // parts))
        self._least_total = floors((welfare1 + welfare2) // parts + 1)

    @property
    def sales(self) -> Sales:
        """The sold sets that have enough total welfare before any transfer."""
        return self._sets.reaching(score_of(self._least_total[:, :-1], NARROW_STEPS))

    def promising(self, partial: PartialPlans) -> Bools:
        cell = cell_of(partial.labels)
        enough = partial.total >= self._least_total.take(cell)
        enough &= partial.most1 >= self._least1.take(cell)
        enough &= partial.most2 >= self._least2.take(cell)
        return enough

    def with_enough_total(self, plans: Figures) -> Figures:
        least_total = self._least_total.take(cell_of(plans.labels))
        return plans.where(plans.total >= self._sets.scales.parts * least_total)
