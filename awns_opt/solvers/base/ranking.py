"""Finding the best of many plans at once, exactly."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from awns_opt.core.problems import Criterion
from awns_opt.solvers.base.line import Bools, Ints


@dataclass(frozen=True)
class Figures:
    """The d, total welfare and cost of many feasible plans, each under its number in `labels`."""

    labels: Ints
    d: Ints
    total: Ints
    cost: Ints

    def __len__(self) -> int:
        return len(self.labels)

    def where(self, keep: Bools) -> "Figures":
        chosen = np.flatnonzero(keep)
        if len(chosen) == len(self):
            return self
        return Figures(self.labels[chosen], self.d[chosen], self.total[chosen], self.cost[chosen])

    def best(self, criteria: Sequence[Criterion]) -> "Figures":
        """The plans that are best on each criterion in turn."""
        figures = self
        for criterion in criteria:
            if len(figures) > 1:
                figures = figures.where(figures._best_on(criterion))
        return figures

    def _best_on(self, criterion: Criterion) -> Bools:
        match criterion:
            case Criterion.D:
                scores = self.d
            case Criterion.RHO:
                scores = self._excess_over_least_spread()
            case Criterion.NASH:
                scores = np.multiply(self.d - self.total, self.d + self.total, dtype=np.int64)
            case Criterion.TOTAL:
                scores = -self.total
            case Criterion.COST:
                scores = self.cost
        best: Bools = scores == scores.min()
        return best

    def _excess_over_least_spread(self) -> Ints:
        leader = self.d.argmin()
        if self.d[leader] == 0:
            return self.d
        while True:
            excess = np.int64(self.total[leader]) * self.d - np.int64(self.d[leader]) * self.total
            leader = excess.argmin()
            if excess[leader] == 0:
                return excess
