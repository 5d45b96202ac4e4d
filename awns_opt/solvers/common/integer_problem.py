"""A problem as the solvers see it: a line of whole numbers, a ranking and some limits."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from awns_opt.core.nash import product
from awns_opt.core.numbers import Exact
from awns_opt.core.problems import Criterion
from awns_opt.solvers.common.constraints import (
    ALL_SIDES,
    DIFFERENCE,
    Sides,
    WelfareConstraint,
    minus_total,
    rho_at_most,
)
from awns_opt.solvers.common.line import Bools, Candidate, Line
from awns_opt.solvers.common.ranking import Figures

POSITIVE = (1, 1)
_SERVED_BY_ANY_TRANSFER = frozenset({Criterion.D, Criterion.RHO, Criterion.TOTAL, Criterion.COST})


@dataclass(frozen=True, eq=False)
class IntegerProblem:
    """Find the plan of the family `plans` that is best on each of `criteria` in turn.

    `depth` is how many of the criteria must be proved. `at_least` has the least standing of each agent, and
    `least_total` the least total welfare. `sides` is a promise that no qualifying plan lies on another side.
    Standings, and all that is measured by them, count `Scales.parts` to a step.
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
    def constraints(self) -> dict[str, WelfareConstraint]:
        """What every plan must meet, apart from its family and envy, by the names in models/README.md."""
        line, scales = self.line, self.line.scales
        # A limit beyond every plan says no more for being further out, and could overflow.
        most = scales.parts * line.max_magnitude
        min_welfare1, min_welfare2 = (min(min_welfare, most + 1) for min_welfare in self.at_least)
        constraints = {
            "budget": WelfareConstraint(cost=1, limit=line.budget),
            "least_welfare": WelfareConstraint(worse=-1, limit=-min(min_welfare1, min_welfare2)),
        }
        if min_welfare1 > min_welfare2:
            constraints["higher_min_welfare"] = WelfareConstraint(first=-1, limit=-min_welfare1)
        elif min_welfare2 > min_welfare1:
            constraints["higher_min_welfare"] = WelfareConstraint(second=-1, limit=-min_welfare2)
        if self.least_total is not None:
            weighted_total = math.prod(scales.weights) * self.least_total
            constraints["least_total"] = minus_total(scales).at_most(-weighted_total)
        if self.max_d is not None:
            constraints["max_d"] = DIFFERENCE.at_most(min(self.max_d, most))
        if self.max_rho is not None:
            constraints["max_rho"] = rho_at_most(self.max_rho, line.max_standing)
        return constraints

    @cached_property
    def needs_exact_stop(self) -> bool:
        """Whether a search over `aw` must keep to the very cut at which the procedure halts.

        If not, any cut at which the giver is not behind will do, because the procedure's own plan for the
        same sold set ranks no worse. See "Regions" in models/knapsack.md.
        """
        has_min_welfare = self.at_least != POSITIVE or self.least_total is not None
        # Transfers can then turn a feasible plan into a level one with nothing to share.
        ruinous = self.line.can_end_with_nothing
        transfers_can_hurt = not _SERVED_BY_ANY_TRANSFER.issuperset(self.criteria)
        return self.envy_free or has_min_welfare or ruinous or transfers_can_hurt

    @property
    def has_no_fptas(self) -> bool:
        """Whether it is Nash welfare or maximin over `aw`, whose error can be bounded only additively."""
        return self.plans == "aw" and self.criteria[0] in (Criterion.NASH, Criterion.WORSE_OFF)

    def with_min_welfare(self, standing: int) -> "IntegerProblem":
        """The same problem, in which each agent must also reach this standing."""
        min_welfare1, min_welfare2 = self.at_least
        return replace(self, at_least=(max(min_welfare1, standing), max(min_welfare2, standing)))

    def key(self, plan: Candidate) -> tuple[Exact, ...]:
        """Sorts better plans first."""
        return tuple(criterion.sign * self._measure(criterion, plan) for criterion in self.criteria)

    def value(self, plan: Candidate) -> Exact:
        """The plan's figure on the first criterion."""
        return self._measure(self.criteria[0], plan)

    def _measure(self, criterion: Criterion, plan: Candidate) -> Exact:
        return criterion.measure(plan.first, plan.second, plan.total, plan.cost, self.line.scales.powers)

    @property
    def ideal(self) -> Exact:
        """A value that no plan beats: that of the most total welfare, shared as suits the criterion."""
        criterion = self.criteria[0]
        scales = self.line.scales
        weight1, weight2 = scales.weights
        powers = scales.powers
        total = scales.parts * self.line.max_total
        if criterion is Criterion.NASH:
            shared = product(weight1 * total * powers[0], weight2 * total * powers[1], powers)
            return shared // int(sum(powers) ** sum(powers))
        if criterion in (Criterion.FIRST, Criterion.SECOND):
            return criterion.measure(weight1 * total, weight2 * total, total, 0, powers)
        level = weight1 * weight2 * self.line.max_total
        return criterion.measure(level, level, total, 0, powers)

    def admits(self, plan: Candidate) -> bool:
        """Whether a plan of the right family meets every other condition."""
        within = all(constraint.holds(plan) for constraint in self.constraints.values())
        return within and (not self.envy_free or self.line.is_envy_free(plan.owners))

    def admitted(self, figures: Figures) -> Bools:
        """Which of many plans meet `constraints`."""
        first, second = figures.first, figures.second
        allowed = figures.cost <= self.line.budget
        allowed &= first >= self.at_least[0]
        allowed &= second >= self.at_least[1]
        if self.least_total is not None:
            allowed &= figures.total >= self.least_total
        if self.max_d is not None or self.max_rho is not None:
            allowed &= figures.within_caps(self.max_d, self.constraints.get("max_rho"))
        return allowed
