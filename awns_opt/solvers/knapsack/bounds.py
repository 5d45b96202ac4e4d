"""Lower bounds for all cuts of a region at once, from one weighted sum of its rows."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import chain

import numpy as np

from awns_opt.solvers.common.line import Floats, Ints
from awns_opt.solvers.knapsack.regions import Region
from awns_opt.solvers.knapsack.sums import Sums
from awns_opt.solvers.search import Subproblem

_FRACTION_BITS = 64
_HEADROOM = 2.0**59
_ROUNDING = 2.0**-48


@dataclass(frozen=True)
class Surrogate:
    """Every plan in the region at cut `k` has `form @ sums <= limits[k] + rate * objective`."""

    form: Ints
    limits: Ints
    rate: Fraction


class System:
    """A question as linear rows over one region. The first `goals` rows bound the objective.

    The next `pins` hold earlier optima. The rows `first_limit` are those of the first such, or the budget.
    `floors[k]` is a proved lower bound on the objective at cut `k`, and infinite once that cut is done.
    """

    def __init__(self, sums: Sums, region: Region, subproblem: Subproblem) -> None:
        self.sums, self.region = sums, region
        goals, by_row = subproblem.objective(region.sides), subproblem.conditions(region.sides)
        self.goals, self.pins = len(goals), sum(map(len, by_row[: subproblem.pins]))
        self.first_limit = range(self.goals, self.goals + len(next(filter(None, by_row), ())))
        conditions = [
            ((*piece.weights, 0, 0), piece.limit) for piece in chain(goals, *by_row)
        ] + region.conditions
        self.forms = np.array([form[: len(sums.largest)] for form, _ in conditions])
        self.limits = np.empty((len(conditions), sums.unsold.shape[1]), dtype=np.int64)
        for limits, (_, limit) in zip(self.limits, conditions, strict=True):
            limits[:] = limit
        self._by_cut = [not isinstance(limit, int) for _, limit in conditions]

        least = sums.least(self.forms)
        possible = np.zeros(least.shape[1], dtype=np.bool_)
        possible[region.cuts.start : region.cuts.stop] = True
        possible &= (least <= self.limits).all(axis=0)
        self.floors = np.where(possible, _rounded_down(least[: self.goals].max(axis=0)), np.inf)

    @cached_property
    def _sizes(self) -> Floats:
        """How large each side of each row can be."""
        sizes: Floats = np.abs(self.forms) @ (self.sums.largest + 1.0) + np.abs(self.limits).max(axis=1) + 1
        return sizes

    def combine(self, multipliers: Floats) -> Surrogate:
        """Add up the rows in whole numbers, rounding so that the result can only be weaker."""
        scale = _HEADROOM / max(float(multipliers @ self._sizes), 1e-200) * 2.0**_FRACTION_BITS
        form, constant, rate = [0] * len(self.sums.largest), 0, 0
        limits = np.zeros(len(self.floors), dtype=np.int64)
        for row in multipliers.nonzero()[0].tolist():
            weight = int(multipliers[row] * scale)
            if row < self.goals:
                rate += weight
            elif self._by_cut[row]:
                weight = weight >> _FRACTION_BITS << _FRACTION_BITS
                limits += (weight >> _FRACTION_BITS) * self.limits[row]
            else:
                constant += weight * int(self.limits[row, 0])
            form = [sum_ + weight * entry for sum_, entry in zip(form, self.forms[row].tolist(), strict=True)]
        # Weights are rounded down and limits up. On a negative sum a lower weight gains at most the sum.
        return Surrogate(
            np.array([weight >> _FRACTION_BITS for weight in form]),
            limits - (-constant >> _FRACTION_BITS) + self.sums.deficit,
            Fraction(rate, 1 << _FRACTION_BITS),
        )

    def raise_floors(self, surrogate: Surrogate) -> None:
        excess = self.sums.least(surrogate.form) - surrogate.limits
        if surrogate.rate:
            np.maximum(self.floors, _rounded_down(excess / float(surrogate.rate)), out=self.floors)
        else:
            self.floors[excess > 0] = np.inf


def most_promising(systems: list[System]) -> tuple[System, int]:
    """The region and the cut with the lowest floor."""
    system = min(systems, key=lambda system: system.floors.min())
    return system, int(system.floors.argmin())


def _rounded_down(values: Ints | Floats) -> Floats:
    """Floats that are below the true values, whatever a few roundings did to them."""
    lowered: Floats = values - np.abs(values) * _ROUNDING
    return lowered
