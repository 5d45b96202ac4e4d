"""Closing the fates and cuts with which a row, or a sum of two rows, cannot be met."""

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
_BEFORE, _AFTER = 0, 1


class EmptyError(Exception):
    """No plan in the scope meets the rows."""


class Propagator:
    """The excess of a row is its left side less its limit. A plan meets the row if that is at most 0."""

    def __init__(self, rows: Inequalities, domains: Domains, *, has_cut: bool) -> None:
        self._rows, self._has_cut = rows, has_cut
        self._items = np.arange(domains.fates.shape[1])
        self._floors = np.full(domains.fates.shape, -np.inf)
        self._keep(domains.fates.copy(), domains.cuts.copy())

    def run(self, enough: int, clock: Clock) -> None:
        """It stops once no more than `enough` choices are open."""
        rows, size = self._rows, 2 * self.domains.size
        # Each round sharpens the next, while it closes a good part of what is open.
        while 4 * self.domains.size <= 3 * size:
            clock.check()
            size = self.domains.size
            self._close(rows)
            if self.domains.size <= enough:
                return
            best = self._excesses_at_best(rows)
            for one, other in combinations(range(len(best)), 2):
                if best[one][other] > 0 and (rows.units[one] or best[other][one] > 0):
                    clock.check()
                    self._close(self._strongest_mix(one, other, best[one], best[other]))
                    if self.domains.size <= enough:
                        return

    @property
    def floors(self) -> Floats:
        """For each fate, about the least objective that it allows, less the limit. They are only a guide."""
        return np.where(self.domains.fates, self._floors, np.inf)

    def _keep(self, fates: Bools, cuts: Bools) -> None:
        """Also closes the cuts that would leave an item no fate, and the fates that no cut allows."""
        placed = np.array([fates, fates])
        if self._has_cut:
            placed[_BEFORE, SECOND] = placed[_AFTER, FIRST] = False
        self._possible = np.asarray(placed.any(axis=1))
        cuts[1:] &= np.logical_and.accumulate(self._possible[_BEFORE])
        cuts[:-1] &= np.logical_and.accumulate(self._possible[_AFTER, ::-1])[::-1]
        left = np.flatnonzero(cuts)
        if not len(left):
            raise EmptyError
        if self._has_cut:
            fates[FIRST, left[-1] :] = fates[SECOND, : left[0]] = False
        self.domains, self._placed = Domains(fates, cuts), placed

    def _least(self, rows: Inequalities) -> tuple[Ints, Ints, Ints]:
        """By row: the weights before and after the cut, each item's least, and each cut's least excess."""
        weights = np.where(self._placed, rows.weights[:, None], _CLOSED)
        least = weights.min(axis=2) * self._possible
        excess = least[:, _AFTER].sum(axis=1, keepdims=True) - rows.limits
        excess[:, 1:] += (least[:, _BEFORE] - least[:, _AFTER]).cumsum(axis=1)
        return weights, least, np.where(self.domains.cuts, excess, _CLOSED)

    def _close(self, rows: Inequalities) -> None:
        weights, least, at_cut = self._least(rows)
        cuts = at_cut.max(axis=0) <= 0
        at_cut = np.where(cuts, at_cut, _CLOSED)
        others = -least
        others[:, _BEFORE] += np.minimum.accumulate(at_cut[:, :0:-1], axis=1)[:, ::-1]
        others[:, _AFTER] += np.minimum.accumulate(at_cut[:, :-1], axis=1)
        with_fate = (weights + others[:, :, None]).min(axis=1)
        for row, unit in enumerate(rows.units):
            if unit:
                np.maximum(self._floors, unit * with_fate[row], out=self._floors)
        self._keep(self.domains.fates & (with_fate.max(axis=0) <= 0), cuts)

    def _excesses_at_best(self, guides: Inequalities) -> list[list[int]]:
        """For each guide, the excess of every row at a plan that is best for that guide."""
        weights, _, at_cut = self._least(guides)
        cuts, fates = at_cut.argmin(axis=1), weights.argmin(axis=2)
        owners = np.where(self._items < cuts[:, None], fates[:, _BEFORE], fates[:, _AFTER])
        sums = self._rows.weights[:, owners, self._items].sum(axis=2)
        excesses: list[list[int]] = (sums - self._rows.limits[:, cuts]).T.tolist()
        return excesses

    def _strongest_mix(self, one: int, other: int, breaks: list[int], meets: list[int]) -> Inequalities:
        """From a plan that breaks the other row and one that meets it: weigh the rows so that the two tie.

        A plan that beats both takes the place of its kind. Any mix is true, so this decides only the speed.
        """
        for _ in range(_MOST_STEPS):
            fall, rise = max(breaks[other] - meets[other], 1), max(meets[one] - breaks[one], 0)
            share = _TIMES * rise // (fall + rise)
            mix = self._rows.mixed(one, other, (_TIMES - share, share))
            (best,) = self._excesses_at_best(mix)
            new, *old = ((_TIMES - share) * each[one] + share * each[other] for each in (best, breaks, meets))
            # The strongest mix has an excess between these two, and is not worth finding exactly.
            if new > 0 or min(old) - new <= -new // 8:
                break
            breaks, meets = (best, meets) if best[other] > 0 else (breaks, best)
        return mix
