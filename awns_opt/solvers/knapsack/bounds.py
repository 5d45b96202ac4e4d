"""Lower bounds for all cuts of a region at once, from one weighted sum of its rows."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import chain

import numpy as np

from awns_opt.solvers.common.line import Bools, Floats, Ints
from awns_opt.solvers.common.wide import MOST_IN_A_ROW, Wholes, whole_type
from awns_opt.solvers.knapsack.forms import FRACTION_BITS, RoundedForm
from awns_opt.solvers.knapsack.regions import Region
from awns_opt.solvers.knapsack.sums import SumsByCut
from awns_opt.solvers.search import Subproblem

_HEADROOM = 2.0**59
"""A surrogate is scaled to about this size, so that its sums fit 64 bits."""
_ROUNDING = 2.0**-48


@dataclass(frozen=True)
class Surrogate:
    """A weighted sum of a system's rows, which every plan that meets them meets too.

    At cut `k` it says `form @ sums <= limits[k] + rate * objective`, for the sums of a plan.
    """

    form: RoundedForm
    limits: Ints
    rate: Fraction


class System:
    """A subproblem within one region, as the inequalities `forms @ sums <= limits_at(cut)`.

    The first `objectives` rows bound the objective, and the next `held_rows` hold earlier optima.
    `first_constraint` has the rows of the constraint after the objective: an earlier optimum, or the budget.
    `lower_bounds[k]` is proved for the objective at cut `k`, and is infinite if that cut has no plan or
    is not among `open_cuts`, which are by default the region's.
    If any row is wide, `forms` and the limits hold Python's own integers.
    """

    def __init__(
        self, sums: SumsByCut, region: Region, subproblem: Subproblem, open_cuts: Bools | None = None
    ) -> None:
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
        weights = [list(form[: len(sums.largest)]) for form, _ in rows]
        self._row_limits = [limit for _, limit in rows]
        limit_sizes = [
            abs(each) if isinstance(each, int) else np.abs(each).max() for each in self._row_limits
        ]
        # How large each side of each row can be.
        self._sizes = np.abs(np.array(weights, dtype=np.float64)) @ (sums.largest + 1.0)
        self._sizes += np.array(limit_sizes, dtype=np.float64) + 1
        self.forms: Wholes = np.array(weights, dtype=whole_type(self._sizes.max() / 2))
        cuts = region.cuts if open_cuts is None else open_cuts.nonzero()[0]
        self._cuts = slice(int(cuts[0]), int(cuts[-1]) + 1)
        self.lower_bounds = np.full(sums.unsold.shape[1], np.inf)
        self.lower_bounds[self._cuts if open_cuts is None else cuts] = -np.inf
        self._bound_by_each_row()

    def limits_at(self, cut: int) -> Wholes:
        limits = [limit if isinstance(limit, int) else int(limit[cut]) for limit in self._row_limits]
        return np.array(limits, dtype=self.forms.dtype)

    def _bound_by_each_row(self) -> None:
        """The other rows are left to the relaxations if they are wide, or if there is only one cut."""
        bounds = self.lower_bounds[self._cuts]
        rows = len(self.forms) if len(bounds) > 1 else self.objectives
        (narrow,) = (self._sizes[:rows] <= 2 * MOST_IN_A_ROW).nonzero()
        least = self.sums.least(self.forms[narrow].astype(np.int64, copy=False), self._cuts)
        for row, own_least in zip(narrow.tolist(), least, strict=True):
            limit = self._row_limits[row]
            if row < self.objectives:
                np.maximum(bounds, _rounded_down(own_least), out=bounds)
            else:
                bounds[own_least > (limit if isinstance(limit, int) else limit[self._cuts])] = np.inf
        for row in set(range(self.objectives)).difference(narrow.tolist()):
            self.raise_lower_bounds(self.combine(np.eye(len(self.forms))[row]))

    def effects(self, changes: Ints) -> Wholes:
        """What each column of changes to the sums adds to each row."""
        if self.forms.dtype != object:
            effects: Wholes = self.forms @ changes
            return effects
        effects = np.empty((len(self.forms), changes.shape[1]), dtype=object)
        for row, (form, size) in enumerate(zip(self.forms, self._sizes, strict=True)):
            (used,) = form.nonzero()
            effects[row] = form[used].astype(whole_type(size)) @ changes[used]
        return effects

    def combine(self, multipliers: Floats) -> Surrogate:
        """Add up the rows in whole numbers, rounding so that the result can only be weaker."""
        scale = _HEADROOM / max(float(multipliers @ self._sizes), 1e-200) * 2.0**FRACTION_BITS
        # These are Python integers in fixed point.
        form = [0] * len(self.sums.largest)
        constant = 0
        rate = 0
        is_wide = self.sums.line.scales.is_wide or self.forms.dtype == object
        limits = np.zeros(len(self.lower_bounds), dtype=np.int64)
        for row in multipliers.nonzero()[0].tolist():
            weight = int(multipliers[row] * scale)
            limit = self._row_limits[row]
            if row < self.objectives:
                rate += weight
            elif isinstance(limit, int):
                constant += weight * limit
            elif is_wide:
                limits -= RoundedForm.of([weight], is_wide=True) @ -limit[None]
            else:
                # A whole weight keeps the array of limits within 64 bits.
                whole_weight = weight >> FRACTION_BITS
                limits += whole_weight * limit
                weight = whole_weight << FRACTION_BITS
            form = [sum_ + weight * entry for sum_, entry in zip(form, self.forms[row].tolist(), strict=True)]
        # Limits are rounded up. On a negative sum, a weight that was rounded down gains at most the sum.
        limits += -(-constant >> FRACTION_BITS) + (0 if is_wide else self.sums.deficit)
        return Surrogate(RoundedForm.of(form, is_wide=is_wide), limits, Fraction(rate, 1 << FRACTION_BITS))

    def raise_lower_bounds(self, surrogate: Surrogate) -> None:
        """Use one surrogate at every cut. One with no part of the objective can only rule cuts out."""
        excess = self.sums.least(surrogate.form, self._cuts) - surrogate.limits[self._cuts]
        bounds = self.lower_bounds[self._cuts]
        if surrogate.rate:
            np.maximum(bounds, _rounded_down(excess / float(surrogate.rate)), out=bounds)
        else:
            bounds[excess > 0] = np.inf


def possible_cuts(sums: SumsByCut, region: Region) -> Bools:
    """The region's cuts, less those at which no plan meets its last condition, which is never wide."""
    is_possible = np.zeros(sums.unsold.shape[1], dtype=np.bool_)
    cuts = slice(region.cuts.start, region.cuts.stop)
    is_possible[cuts] = True
    for form, limit in region.conditions[-1:]:
        least = sums.least(np.array(form[: len(sums.largest)]), cuts)
        is_possible[cuts] = least <= (limit if isinstance(limit, int) else limit[cuts])
    return is_possible


def most_promising(systems: list[System]) -> tuple[System, int]:
    """The region and the cut with the lowest bound.

    Of several, it is the nearest to where the procedure halts, since most plans there are nearly level.
    """
    system = min(systems, key=lambda each: (each.lower_bounds.min(), each.sums.stop not in each.region.cuts))
    (cuts,) = (system.lower_bounds == system.lower_bounds.min()).nonzero()
    return system, int(cuts[np.abs(cuts - system.sums.stop).argmin()])


def _rounded_down(values: Ints | Floats) -> Floats:
    """Floats that are below the true values, whatever a few roundings did to them."""
    lowered: Floats = values - np.abs(values) * _ROUNDING
    return lowered
