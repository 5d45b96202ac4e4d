"""Finding the best of many plans at once, exactly."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from awns_opt.core.problems import Criterion
from awns_opt.solvers.base.line import Bools, Ints


@dataclass(frozen=True)
class Figures:
    """The two welfares, in half steps, and the cost of many plans, each under its number in `labels`."""

    labels: Ints
    first: Ints
    second: Ints
    cost: Ints

    @classmethod
    def of(cls, lead: Ints, revenue: Ints, total: Ints, cost: Ints) -> "Figures":
        """From sums in whole steps. The revenue closes as much of the lead as it can."""
        surplus = lead - np.minimum(np.maximum(lead, -revenue), revenue)
        return cls(np.arange(len(lead)), total + surplus, total - surplus, cost)

    def __len__(self) -> int:
        return len(self.labels)

    def where(self, keep: Bools) -> "Figures":
        chosen = keep.nonzero()[0]
        if len(chosen) == len(self):
            return self
        return self._taken(chosen)

    def at(self, place: int) -> "Figures":
        return self._taken(slice(place, place + 1))

    def _taken(self, chosen: Ints | slice) -> "Figures":
        return Figures(self.labels[chosen], self.first[chosen], self.second[chosen], self.cost[chosen])

    def best(self, criteria: Sequence[Criterion]) -> "Figures":
        """The plans that are best on each criterion in turn."""
        figures = self
        for criterion in criteria:
            if len(figures) > 1:
                scores = figures._scores(criterion)
                figures = figures.where(scores == (scores.min() if criterion.sign > 0 else scores.max()))
        return figures

    def _scores(self, criterion: Criterion) -> Ints:
        """Numbers whose best marks the plans that are best on the criterion."""
        match criterion:
            case Criterion.D:
                d: Ints = np.abs(self.first - self.second)
                return d
            case Criterion.RHO:
                return self._excess_over_least_rho()
            case Criterion.NASH:
                products: Ints = np.multiply(self.first, self.second, dtype=np.int64)
                return products
            case Criterion.TOTAL:
                return self.first + self.second
            case Criterion.COST:
                return self.cost
            case Criterion.WORSE_OFF:
                return np.minimum(self.first, self.second)
            case Criterion.BETTER_OFF:
                return np.maximum(self.first, self.second)
            case Criterion.FIRST:
                return self.first
            case Criterion.SECOND:
                return self.second

    def _excess_over_least_rho(self) -> Ints:
        d = self._scores(Criterion.D)
        leader = d.argmin()
        if d[leader] == 0:
            return d
        worse = self._scores(Criterion.WORSE_OFF)
        while True:
            excess: Ints = np.int64(worse[leader]) * d - np.int64(d[leader]) * worse
            leader = excess.argmin()
            if excess[leader] == 0:
                return excess
