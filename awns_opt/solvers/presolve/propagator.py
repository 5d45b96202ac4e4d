"""Closing the fates and cuts with which an inequality, or a sum of two, cannot be met.

For example, if selling an item breaks a row even when every other item takes the fate that suits the row
best, then that item is not sold. See "Propagation" in models/cpsat.md.
"""

from itertools import combinations

import numpy as np

from awns_opt.core.procedure import FIRST, SECOND
from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.line import Bools, Floats, Ints
from awns_opt.solvers.presolve.domains import Domains
from awns_opt.solvers.presolve.inequalities import ROW_BITS, Inequalities

_TIMES = 1 << (58 - ROW_BITS)
"""The two factors of a mix add up to this."""
_CLOSED = 1 << 61
"""It stands for a closed choice: above every excess, and two of it still fit 64 bits."""
_MOST_STEPS = 16

# An item's place: before the cut or after it.
_BEFORE, _AFTER = 0, 1


class EmptyError(Exception):
    """No plan within the domains meets the inequalities."""


class Propagator:
    """Shrinks `domains` without losing a plan that meets the inequalities. Raises `EmptyError` if none does.

    The *excess* of a row is its left side less its limit, so a plan meets the row if that is at most 0.
    A *mix* is a weighted sum of two rows.
    """

    def __init__(self, rows: Inequalities, domains: Domains, *, has_cut: bool) -> None:
        self._rows = rows
        self._has_cut = has_cut
        self._items = np.arange(domains.fates.shape[1])
        self._lower_bounds = np.full(domains.fates.shape, -np.inf)
        self._set_domains(domains.fates.copy(), domains.cuts.copy())

    def run(self, enough: int, clock: Clock) -> None:
        """Close choices until little more can be closed, or no more than `enough` are open."""
        rows = self._rows
        size_before = 2 * self.domains.size
        # Each round sharpens the next, so go on while a round closes a quarter of what is open.
        while 4 * self.domains.size <= 3 * size_before:
            clock.check()
            size_before = self.domains.size
            self._close(rows)
            if self.domains.size <= enough:
                return
            at_best = self._excesses_at_best(rows)
            for one, other in combinations(range(len(at_best)), 2):
                # A mix adds something only if the two rows pull against each other.
                is_objective = rows.units[one] != 0
                if at_best[one][other] > 0 and (is_objective or at_best[other][one] > 0):
                    clock.check()
                    self._close(self._strongest_mix(one, other, at_best[one], at_best[other]))
                    if self.domains.size <= enough:
                        return

    @property
    def lower_bounds(self) -> Floats:
        """For each fate, about the least objective that it allows, less the limit. They are only a guide."""
        return np.where(self.domains.fates, self._lower_bounds, np.inf)

    def _set_domains(self, fates: Bools, cuts: Bools) -> None:
        """Keep these, less the cuts that would leave an item no fate, and the fates that no cut allows."""
        # By place, fate and item.
        open_in_place = np.array([fates, fates])
        if self._has_cut:
            open_in_place[_BEFORE, SECOND] = False
            open_in_place[_AFTER, FIRST] = False
        has_a_fate = np.asarray(open_in_place.any(axis=1))
        cuts[1:] &= np.logical_and.accumulate(has_a_fate[_BEFORE])
        cuts[:-1] &= np.logical_and.accumulate(has_a_fate[_AFTER, ::-1])[::-1]
        open_cuts = np.flatnonzero(cuts)
        if not len(open_cuts):
            raise EmptyError
        if self._has_cut:
            fates[FIRST, open_cuts[-1] :] = False
            fates[SECOND, : open_cuts[0]] = False
        self.domains = Domains(fates, cuts)
        self._open_in_place = open_in_place
        self._has_a_fate = has_a_fate

    def _least(self, rows: Inequalities) -> tuple[Ints, Ints, Ints]:
        """The open weights, the least of them for each item, and the least excess at each open cut.

        They are indexed `[row, place, fate, item]`, `[row, place, item]` and `[row, cut]`.
        """
        weights = np.where(self._open_in_place, rows.weights[:, None], _CLOSED)
        least = weights.min(axis=2) * self._has_a_fate
        # At cut 0 every item lies after the cut. Each further cut moves one item before it.
        excess = least[:, _AFTER].sum(axis=1, keepdims=True) - rows.limits
        excess[:, 1:] += (least[:, _BEFORE] - least[:, _AFTER]).cumsum(axis=1)
        return weights, least, np.where(self.domains.cuts, excess, _CLOSED)

    def _close(self, rows: Inequalities) -> None:
        """Close every cut and fate with which some row has a positive excess, whatever else is chosen."""
        weights, least, excess_at_cut = self._least(rows)
        cuts = excess_at_cut.max(axis=0) <= 0
        excess_at_cut = np.where(cuts, excess_at_cut, _CLOSED)
        # The least excess without each item, over the cuts that put the item in that place.
        without_item = -least
        without_item[:, _BEFORE] += np.minimum.accumulate(excess_at_cut[:, :0:-1], axis=1)[:, ::-1]
        without_item[:, _AFTER] += np.minimum.accumulate(excess_at_cut[:, :-1], axis=1)
        excess_with_fate = (weights + without_item[:, :, None]).min(axis=1)
        for row, unit in enumerate(rows.units):
            if unit:
                np.maximum(self._lower_bounds, unit * excess_with_fate[row], out=self._lower_bounds)
        fates = self.domains.fates & (excess_with_fate.max(axis=0) <= 0)
        self._set_domains(fates, cuts)

    def _excesses_at_best(self, guides: Inequalities) -> list[list[int]]:
        """For each row of `guides`, the excess of every inequality at a plan that is best for that row."""
        weights, _, excess_at_cut = self._least(guides)
        best_cuts = excess_at_cut.argmin(axis=1)
        best_fates = weights.argmin(axis=2)
        is_before = self._items < best_cuts[:, None]
        owners = np.where(is_before, best_fates[:, _BEFORE], best_fates[:, _AFTER])
        left_sides = self._rows.weights[:, owners, self._items].sum(axis=2)
        excesses: list[list[int]] = (left_sides - self._rows.limits[:, best_cuts]).T.tolist()
        return excesses

    def _strongest_mix(self, one: int, other: int, breaking: list[int], meeting: list[int]) -> Inequalities:
        """The mix of two rows whose least excess is about the largest.

        `breaking` and `meeting` are the excesses at a plan that breaks the row `other`, and at one that
        meets it. The rows are weighed so that these two plans tie. The best plan for that mix then takes
        the place of one of them. Any mix is true, so all this decides only the speed.
        """
        for _ in range(_MOST_STEPS):
            fall = max(breaking[other] - meeting[other], 1)
            rise = max(meeting[one] - breaking[one], 0)
            times_other = _TIMES * rise // (fall + rise)
            times_one = _TIMES - times_other
            mix = self._rows.mixed(one, other, times_one, times_other)
            (best,) = self._excesses_at_best(mix)
            at_best, at_breaking, at_meeting = (
                times_one * plan[one] + times_other * plan[other] for plan in (best, breaking, meeting)
            )
            # The strongest mix has an excess between `at_best` and the tie, and need not be found exactly.
            if at_best > 0 or min(at_breaking, at_meeting) - at_best <= -at_best // 8:
                break
            if best[other] > 0:
                breaking = best
            else:
                meeting = best
        return mix
