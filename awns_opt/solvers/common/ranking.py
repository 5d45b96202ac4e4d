"""Finding the best of many plans at once, exactly."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from awns_opt.core.nash import product
from awns_opt.core.problems import Criterion
from awns_opt.core.scales import Scales
from awns_opt.solvers.common.constraints import WelfareConstraint
from awns_opt.solvers.common.line import Bools, Ints


@dataclass(frozen=True)
class Figures:
    """The two standings and the cost of many plans, each under its number in `labels`."""

    labels: Ints
    first: Ints
    second: Ints
    cost: Ints
    scales: Scales

    @classmethod
    def of(
        cls, held1: Ints, held2: Ints, pot: Ints, cost: Ints, scales: Scales, labels: Ints | None = None
    ) -> "Figures":
        """Share each plan's pot. It is `Scales.welfares` for many plans. By default labels count from 0."""
        total, surplus = held1 + held2 + pot, surplus_of(held1, held2, pot, scales)
        labels = np.arange(len(pot)) if labels is None else labels
        if scales.weights == (1, 1):
            return cls(labels, total + surplus, total - surplus, cost, scales)
        weight1, weight2 = map(np.int64, scales.weights)
        first, second = weight1 * (weight2 * total + surplus), weight2 * (weight1 * total - surplus)
        return cls(labels, first, second, cost, scales)

    @classmethod
    def joined(cls, parts: Sequence["Figures"]) -> "Figures":
        labels, first, second, cost = np.hstack(
            [(each.labels, each.first, each.second, each.cost) for each in parts]
        )
        return cls(labels, first, second, cost, parts[0].scales)

    @property
    def total(self) -> Ints:
        weight1, weight2 = self.scales.weights
        return self.first // weight1 + self.second // weight2

    def in_whole_steps(self) -> tuple[Ints, Ints]:
        """d and the lower standing, small enough to multiply. They are exact unless d is 0."""
        parts = self.scales.parts
        return np.abs(self.first - self.second) // parts, np.minimum(self.first, self.second) // parts

    def __len__(self) -> int:
        return len(self.labels)

    def where(self, keep: Bools) -> "Figures":
        chosen = keep.nonzero()[0]
        if len(chosen) == len(self):
            return self
        return self.taken(chosen)

    def at(self, place: int) -> "Figures":
        return self.taken(slice(place, place + 1))

    def taken(self, chosen: Ints | slice) -> "Figures":
        return Figures(
            self.labels[chosen], self.first[chosen], self.second[chosen], self.cost[chosen], self.scales
        )

    def best(self, criteria: Sequence[Criterion]) -> "Figures":
        """The plans that are best on each criterion in turn."""
        figures = self
        for criterion in criteria:
            if len(figures) > 1:
                scores = figures._scores(criterion)
                figures = figures.where(scores == (scores.min() if criterion.sign > 0 else scores.max()))
        return figures

    def within_caps(self, max_d: int | None, cap: WelfareConstraint | None) -> Bools:
        """Which plans keep to the caps that are given. `cap` is that on rho, from `rho_at_most`."""
        allowed = np.ones(len(self), dtype=np.bool_)
        if max_d is not None:
            allowed &= np.abs(self.first - self.second) <= max_d
        if cap is not None:
            d, worse = self.in_whole_steps()
            # The cap's left side, with V1 + V2 written as d + 2 * worse.
            allowed &= np.int64(cap.first) * d + np.int64(2 * cap.first + cap.worse) * worse <= 0
        return allowed

    def sort_keys(self, criterion: Criterion) -> list[Ints]:
        """Exact keys, the most significant first, that sort feasible plans from the best to the worst."""
        if criterion is Criterion.RHO:
            # Rho - 1 to 64 binary places. Two different ratios of numbers up to 10^9 differ by more.
            d, worse = self.in_whole_steps()
            worse = np.maximum(worse, 1)
            leading, remainder = np.divmod(d << 32, worse)
            return [leading, (remainder << 32) // worse]
        if criterion is Criterion.NASH and self._is_weighted:
            pairs = list(zip(self.first.tolist(), self.second.tolist(), strict=True))
            products = {pair: product(pair[0], pair[1], self.scales.powers) for pair in set(pairs)}
            ranks = {value: rank for rank, value in enumerate(sorted(products.values(), reverse=True))}
            return [np.array([ranks[products[pair]] for pair in pairs], dtype=np.int64)]
        return [criterion.sign * self._scores(criterion)]

    @property
    def _is_weighted(self) -> bool:
        return self.scales.weights != (1, 1) or self.scales.powers != (1, 1)

    def _scores(self, criterion: Criterion) -> Ints:
        """Numbers whose best marks the plans that are best on the criterion."""
        match criterion:
            case Criterion.D:
                d: Ints = np.abs(self.first - self.second)
                return d
            case Criterion.RHO:
                return self._excess_over_least_rho()
            case Criterion.NASH if self._is_weighted:
                return self._has_most_weighted_product()
            case Criterion.NASH:
                products: Ints = np.multiply(self.first, self.second, dtype=np.int64)
                return products
            case Criterion.TOTAL:
                return self.total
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
        """0 for the plans of least rho, and positive for the others. Cross products compare the ratios."""
        d, worse = self.in_whole_steps()
        leader = d.argmin()
        if d[leader] == 0:
            return d
        while True:
            excess: Ints = np.int64(worse[leader]) * d - np.int64(d[leader]) * worse
            leader = excess.argmin()
            if excess[leader] == 0:
                return excess

    def _has_most_weighted_product(self) -> Ints:
        """1 for the plans of most Nash welfare, and 0 for the others.

        Logarithms only shortlist, with a margin a thousand times their error. Whole numbers decide.
        """
        powers = self.scales.powers
        logarithms = (powers[0] * np.log(self.first) + powers[1] * np.log(self.second)) / sum(powers)
        near = logarithms >= logarithms.max() - 1e-10
        [ranks] = self.where(near).sort_keys(Criterion.NASH)
        marks = np.zeros(len(self), dtype=np.int64)
        marks[near] = ranks == ranks.min()
        return marks


def surplus_of(held1: Ints, held2: Ints, pot: Ints, scales: Scales) -> Ints:
    """What the pot leaves of agent 1's lead: `Scales.surplus` for many plans."""
    weight1, weight2 = scales.weights
    if weight1 == weight2:
        lead = held1 - held2
        covered = np.minimum(np.maximum(lead, -pot), pot)
    else:
        lead = weight1 * held1 - weight2 * held2
        covered = np.minimum(np.maximum(lead, -weight1 * pot), weight2 * pot)
    surplus: Ints = lead - covered
    return surplus


def least_ratio(tops: Ints, bottoms: Ints) -> Fraction:
    """The least of `tops / bottoms`, exactly. Every top times every bottom must fit their type."""
    # Floats only say where to start.
    leader = (tops / bottoms).argmin()
    while True:
        excess = tops * bottoms[leader] - tops[leader] * bottoms
        if excess.min() >= 0:
            return Fraction(int(tops[leader]), int(bottoms[leader]))
        leader = excess.argmin()
