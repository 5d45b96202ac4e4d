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
from awns_opt.solvers.common.wide import FLOAT_DOUBT, Wholes, as_floats, is_not_positive, ranks, whole_type


@dataclass(frozen=True)
class Figures:
    """The two standings and the cost of many plans, each under its number in `labels`."""

    labels: Ints
    first: Wholes
    second: Wholes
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
        if scales.is_wide:
            standing_type = whole_type(scales.parts * scales.span)
            total, surplus = total.astype(standing_type), surplus.astype(standing_type)
        first, second = weight1 * (weight2 * total + surplus), weight2 * (weight1 * total - surplus)
        return cls(labels, first, second, cost, scales)

    @classmethod
    def joined(cls, parts: Sequence["Figures"]) -> "Figures":
        labels, first, second, cost = np.hstack(
            [(each.labels, each.first, each.second, each.cost) for each in parts]
        )
        return cls(labels, first, second, cost, parts[0].scales)

    @property
    def total(self) -> Wholes:
        weight1, weight2 = self.scales.weights
        total: Wholes = self.first // weight1 + self.second // weight2
        return total

    def in_whole_steps(self) -> tuple[Wholes, Wholes]:
        """d and the lower standing, each within the span. They are exact unless d is 0."""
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
            weights = cap.first, 2 * cap.first + cap.worse
            allowed &= is_not_positive(weights, (d, worse), is_wide=self.scales.is_wide)
        return allowed

    def sort_keys(self, criterion: Criterion) -> list[Ints]:
        """Exact keys, the most significant first, that sort feasible plans from the best to the worst.

        Those for rho are for narrow disputes only.
        """
        if criterion is Criterion.RHO:
            assert not self.scales.is_wide
            # Rho - 1 to 64 binary places. Two different ratios of narrow numbers differ by more.
            d, worse = self.in_whole_steps()
            worse = np.maximum(worse, 1)
            leading, remainder = np.divmod(d << 32, worse)
            return [leading, (remainder << 32) // worse]
        if criterion is Criterion.NASH and self._has_long_products:
            pairs = list(zip(self.first.tolist(), self.second.tolist(), strict=True))
            products = {pair: product(pair[0], pair[1], self.scales.powers) for pair in set(pairs)}
            return [-ranks(np.array([products[pair] for pair in pairs], dtype=object))]
        return [criterion.sign * self._scores(criterion)]

    @property
    def _has_long_products(self) -> bool:
        return self.scales.weights != (1, 1) or self.scales.powers != (1, 1) or self.scales.is_wide

    def _scores(self, criterion: Criterion) -> Ints:
        """Numbers whose best marks the plans that are best on the criterion."""
        match criterion:
            case Criterion.D:
                d: Ints = np.abs(self.first - self.second)
                return d
            case Criterion.RHO:
                return self._lacks_least_rho()
            case Criterion.NASH if self._has_long_products:
                return self._has_most_long_product()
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

    def _lacks_least_rho(self) -> Ints:
        """0 for the plans of least rho, and positive for the others."""
        d, worse = self.in_whole_steps()
        return d if d.min() == 0 else (~has_least_ratio(d, worse)).view(np.int8)

    def _has_most_long_product(self) -> Ints:
        """1 for the plans of most Nash welfare, and 0 for the others.

        Logarithms only shortlist, with a margin a thousand times their error. Whole numbers decide.
        """
        powers = self.scales.powers
        first, second = np.log(as_floats(self.first)), np.log(as_floats(self.second))
        logarithms = (powers[0] * first + powers[1] * second) / sum(powers)
        near = logarithms >= logarithms.max() - 1e-10
        [keys] = self.where(near).sort_keys(Criterion.NASH)
        marks = np.zeros(len(self), dtype=np.int64)
        marks[near] = keys == keys.min()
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


def has_least_ratio(tops: Wholes, bottoms: Wholes) -> Bools:
    """Where `tops / bottoms` is least, exactly. The bottoms are positive."""
    estimates = as_floats(tops / bottoms)
    leader = estimates.argmin()
    marks: Bools = estimates <= estimates[leader] + FLOAT_DOUBT * abs(estimates[leader])
    near = np.flatnonzero(marks)
    top, bottom = tops[near], bottoms[near]
    product_type = whole_type(int(np.abs(top).max()) * int(bottom.max()))
    top, bottom, leader = top.astype(product_type), bottom.astype(product_type), near.searchsorted(leader)
    while (excess := top * bottom[leader] - top[leader] * bottom).min() < 0:
        leader = excess.argmin()
    marks[near] = excess == 0
    return marks


def least_ratio(tops: Wholes, bottoms: Wholes) -> Fraction:
    """The least of `tops / bottoms`, exactly."""
    leader = has_least_ratio(tops, bottoms).argmax()
    return Fraction(int(tops[leader]), int(bottoms[leader]))
