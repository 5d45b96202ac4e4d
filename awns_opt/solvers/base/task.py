"""A problem on the line. Welfares, and all that is measured by them, count half steps."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from awns_opt.core.numbers import Exact
from awns_opt.core.problems import Criterion
from awns_opt.solvers.base.line import Bools, Candidate, Ints, Line
from awns_opt.solvers.base.rows import ALL_SIDES, DIFFERENCE, Row, Sides, rho_row

POSITIVE = (1, 1)
_SERVED_BY_ANY_TRANSFER = frozenset({Criterion.D, Criterion.RHO, Criterion.TOTAL, Criterion.COST})


@dataclass(frozen=True, eq=False)
class Task:
    """`depth` is how many of the criteria must be proved.

    `at_least` holds the least welfare of each agent. `sides` promises that no qualifying plan lies elsewhere.
    """

    line: Line
    criteria: tuple[Criterion, ...]
    plans: str = "aw"
    envy_free: bool = False
    max_d: int | None = None
    max_rho: Fraction | None = None
    depth: int = 3
    at_least: tuple[int, int] = POSITIVE
    least_total: int = 0
    sides: Sides = ALL_SIDES
    pareto_optimal: bool = False

    @cached_property
    def rows(self) -> dict[str, Row]:
        """What every plan must meet, by name."""
        most = 2 * self.line.span
        first, second, total = (min(max(floor, 0), most + 1) for floor in (*self.at_least, self.least_total))
        rows = {
            "budget": Row(cost=1, limit=self.line.budget),
            "least_welfare": Row(worse=-1, limit=-min(first, second)),
        }
        if first != second:
            rows["higher_floor"] = (
                Row(first=-1, limit=-first) if first > second else Row(second=-1, limit=-second)
            )
        if total:
            rows["least_total"] = Row(first=-1, second=-1, limit=-total)
        if self.max_d is not None:
            rows["max_d"] = DIFFERENCE.at_most(min(self.max_d, most))
        if self.max_rho is not None:
            rows["max_rho"] = rho_row(self.max_rho, self.line.span)
        return rows

    @property
    def needs_exact_stop(self) -> bool:
        """Otherwise any cut that keeps the giver ahead will do: the procedure's own plan ranks no worse."""
        floored = self.at_least != POSITIVE or self.least_total > 0
        return self.envy_free or floored or not _SERVED_BY_ANY_TRANSFER.issuperset(self.criteria)

    def key(self, plan: Candidate) -> tuple[Exact, ...]:
        """Sorts better plans first."""
        return tuple(c.sign * c.measure(plan.first, plan.second, plan.cost) for c in self.criteria)

    def value(self, plan: Candidate) -> Exact:
        return self.criteria[0].measure(plan.first, plan.second, plan.cost)

    def admits(self, plan: Candidate) -> bool:
        """Whether a plan of the right family meets every other condition."""
        within = all(row.holds(plan) for row in self.rows.values())
        return within and (not self.envy_free or self.line.is_envy_free(plan.owners))

    def admitted(self, first: Ints, second: Ints, cost: Ints) -> Bools:
        """Which of many plans meet the rows."""
        worse = np.minimum(first, second)
        allowed = (cost <= self.line.budget) & (worse >= -self.rows["least_welfare"].limit)
        for row in list(self.rows.values())[2:]:
            left = np.int64(row.first) * first + np.int64(row.second) * second + np.int64(row.worse) * worse
            allowed &= left <= row.limit
        return allowed
