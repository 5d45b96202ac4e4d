"""Lower bounds for all cuts of a region at once, from one weighted sum of its rows."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import chain

import numpy as np

from awns_opt.solvers.common.line import Floats, Ints
from awns_opt.solvers.knapsack.regions import Region
from awns_opt.solvers.knapsack.sums import SumsByCut
from awns_opt.solvers.search import Subproblem

_FRACTION_BITS = 64
_HEADROOM = 2.0**59
"""A surrogate is scaled to about this size, so that its sums fit 64 bits."""
_ROUNDING = 2.0**-48


@dataclass(frozen=True)
class Surrogate:
    """A weighted sum of a system's rows, which every plan that meets them meets too.

    At cut `k` it says `form @ sums <= limits[k] + rate * objective`, for the sums of a plan.
    """

    form: Ints
    limits: Ints
    rate: Fraction


class System:
    """A subproblem within one region, as the inequalities `forms @ sums <= limits[:, cut]`.

    The first `objectives` rows bound the objective, and the next `held_rows` hold earlier optima.
    `first_constraint` has the rows of the constraint after the objective: an earlier optimum, or the budget.
    `lower_bounds[k]` is proved for the objective at cut `k`, and is infinite once that cut is done.
    """

    def __init__(self, sums: SumsByCut, region: Region, subproblem: Subproblem) -> None:
        self.sums = sums
        self.region = region
        objectives = subproblem.linear_objectives(region.sides)
        groups = subproblem.linear_constraints(region.sides)
        self.objectives = len(objectives)
        self.held_rows = sum(len(group) for group in groups[: subproblem.added_count])
        first_group = next((group for group in groups if group), ())
        self.first_constraint = range(self.objectives, self.objectives + len(first_group))

        # A subproblem puts no weight on the two sums that only envy needs.
        conditions = [((*linear.weights, 0, 0), linear.limit) for linear in chain(objectives, *groups)]
        rows = conditions + region.conditions
        self.forms = np.array([form[: len(sums.largest)] for form, _ in rows])
        self.limits = np.empty((len(rows), sums.unsold.shape[1]), dtype=np.int64)
        for row, (_, limit) in enumerate(rows):
            self.limits[row] = limit
        self._varies_by_cut = [not isinstance(limit, int) for _, limit in rows]

        # The first bounds take each row alone.
        least = sums.least(self.forms)
        possible = np.zeros(least.shape[1], dtype=np.bool_)
        possible[region.cuts.start : region.cuts.stop] = True
        possible &= (least <= self.limits).all(axis=0)
        self.lower_bounds = np.where(possible, _rounded_down(least[: self.objectives].max(axis=0)), np.inf)

    @cached_property
    def _sizes(self) -> Floats:
        """How large each side of each row can be."""
        sizes: Floats = np.abs(self.forms) @ (self.sums.largest + 1.0) + np.abs(self.limits).max(axis=1) + 1
        return sizes

    def combine(self, multipliers: Floats) -> Surrogate:
        """Add up the rows in whole numbers, rounding so that the result can only be weaker."""
        scale = _HEADROOM / max(float(multipliers @ self._sizes), 1e-200) * 2.0**_FRACTION_BITS
        # These three are Python integers in fixed point, with _FRACTION_BITS after the point.
        form = [0] * len(self.sums.largest)
        constant = 0
        rate = 0
        limits = np.zeros(len(self.lower_bounds), dtype=np.int64)
        for row in multipliers.nonzero()[0].tolist():
            weight = int(multipliers[row] * scale)
            if row < self.objectives:
                rate += weight
            elif self._varies_by_cut[row]:
                # A whole weight keeps the array of limits within 64 bits.
                whole_weight = weight >> _FRACTION_BITS
                limits += whole_weight * self.limits[row]
                weight = whole_weight << _FRACTION_BITS
            else:
                constant += weight * int(self.limits[row, 0])
            form = [sum_ + weight * entry for sum_, entry in zip(form, self.forms[row].tolist(), strict=True)]
        # Weights are rounded down and limits up. On a negative sum a lower weight gains at most the sum.
        return Surrogate(
            np.array([weight >> _FRACTION_BITS for weight in form]),
            limits - (-constant >> _FRACTION_BITS) + self.sums.deficit,
            Fraction(rate, 1 << _FRACTION_BITS),
        )

    def raise_lower_bounds(self, surrogate: Surrogate) -> None:
        """Use one surrogate at every cut. One with no part of the objective can only rule cuts out."""
        excess = self.sums.least(surrogate.form) - surrogate.limits
        if surrogate.rate:
            np.maximum(
                self.lower_bounds, _rounded_down(excess / float(surrogate.rate)), out=self.lower_bounds
            )
        else:
            self.lower_bounds[excess > 0] = np.inf


def most_promising(systems: list[System]) -> tuple[System, int]:
    """The region and the cut with the lowest bound."""
    system = min(systems, key=lambda system: system.lower_bounds.min())
    return system, int(system.lower_bounds.argmin())


def _rounded_down(values: Ints | Floats) -> Floats:
    """Floats that are below the true values, whatever a few roundings did to them."""
    lowered: Floats = values - np.abs(values) * _ROUNDING
    return lowered
