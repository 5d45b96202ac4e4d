"""A problem on the line. Standings, and all that is measured by them, count `Scales.parts` of a step."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from awns_opt.core.nash import product
from awns_opt.core.numbers import Exact
from awns_opt.core.problems import Criterion
from awns_opt.solvers.common.constraints import (
    ALL_SIDES,
    DIFFERENCE,
    Sides,
    WelfareConstraint,
    rho_row,
    total_row,
)
from awns_opt.solvers.common.line import Bools, Candidate, Line
from awns_opt.solvers.common.ranking import Figures

POSITIVE = (1, 1)
_SERVED_BY_ANY_TRANSFER = frozenset({Criterion.D, Criterion.RHO, Criterion.TOTAL, Criterion.COST})


@dataclass(frozen=True, eq=False)
class IntegerProblem:
    """`depth` is how many of the criteria must be proved.

    `at_least` holds the least standing of each agent. `sides` promises that no such plan lies elsewhere.
    """

    line: Line
    criteria: tuple[Criterion, ...]
    plans: str = "aw"
    envy_free: bool = False
    max_d: int | None = None
    max_rho: Fraction | None = None
    depth: int = 3
    at_least: tuple[int, int] = POSITIVE
    least_total: int | None = None
    sides: Sides = ALL_SIDES
    pareto_optimal: bool = False

    @cached_property
    def rows(self) -> dict[str, WelfareConstraint]:
        """What every plan must meet, by name."""
        line, scales = self.line, self.line.scales
        most = scales.parts * line.max_magnitude
        first, second = (min(floor, most + 1) for floor in self.at_least)
        rows = {
            "budget": WelfareConstraint(cost=1, limit=self.line.budget),
            "least_welfare": WelfareConstraint(worse=-1, limit=-min(first, second)),
        }
        if first != second:
            rows["higher_floor"] = (
                WelfareConstraint(first=-1, limit=-first)
                if first > second
                else WelfareConstraint(second=-1, limit=-second)
            )
        if self.least_total is not None:
            rows["least_total"] = total_row(scales).at_most(-math.prod(scales.weights) * self.least_total)
        if self.max_d is not None:
            rows["max_d"] = DIFFERENCE.at_most(min(self.max_d, most))
        if self.max_rho is not None:
            rows["max_rho"] = rho_row(self.max_rho, line.max_standing)
        return rows

    @cached_property
    def needs_exact_stop(self) -> bool:
        """Otherwise any cut that keeps the giver ahead will do: the procedure's own plan ranks no worse."""
        floored = self.at_least != POSITIVE or self.least_total is not None
        # Transfers can then turn a feasible plan into a level one with nothing to share.
        ruinous = self.line.can_end_with_nothing
        return self.envy_free or floored or ruinous or not _SERVED_BY_ANY_TRANSFER.issuperset(self.criteria)

    def key(self, plan: Candidate) -> tuple[Exact, ...]:
        """Sorts better plans first."""
        return tuple(criterion.sign * self._measure(criterion, plan) for criterion in self.criteria)

    def value(self, plan: Candidate) -> Exact:
        return self._measure(self.criteria[0], plan)

    def _measure(self, criterion: Criterion, plan: Candidate) -> Exact:
        return criterion.measure(plan.first, plan.second, plan.total, plan.cost, self.line.scales.powers)

    @property
    def ideal(self) -> Exact:
        """A value that no plan beats: that of the most total welfare, shared as suits the criterion."""
        scales, criterion, total = (
            self.line.scales,
            self.criteria[0],
            self.line.scales.parts * self.line.max_total,
        )
        (weight1, weight2), powers = scales.weights, scales.powers
        if criterion is Criterion.NASH:
            shared = product(weight1 * total * powers[0], weight2 * total * powers[1], powers)
            return shared // int(sum(powers) ** sum(powers))
        if criterion in (Criterion.FIRST, Criterion.SECOND):
            return criterion.measure(weight1 * total, weight2 * total, total, 0, powers)
        level = weight1 * weight2 * self.line.max_total
        return criterion.measure(level, level, total, 0, powers)

    def admits(self, plan: Candidate) -> bool:
        """Whether a plan of the right family meets every other condition."""
        within = all(row.holds(plan) for row in self.rows.values())
        return within and (not self.envy_free or self.line.is_envy_free(plan.owners))

    def admitted(self, figures: Figures) -> Bools:
        """Which of many plans meet the rows."""
        first, second = figures.first, figures.second
        allowed = (
            (figures.cost <= self.line.budget) & (first >= self.at_least[0]) & (second >= self.at_least[1])
        )
        if self.least_total is not None:
            allowed &= figures.total >= self.least_total
        if self.max_d is not None:
            allowed &= np.abs(first - second) <= self.max_d
        if self.max_rho is not None:
            cap, (d, worse) = self.rows["max_rho"], figures.in_whole_steps()
            allowed &= np.int64(cap.first) * d + np.int64(2 * cap.first + cap.worse) * worse <= 0
        return allowed
