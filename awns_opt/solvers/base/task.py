"""A problem on the line. Every limit is a linear row over d, total welfare and cost.

With T the total welfare, the two welfares are (T + d) / 2 and (T - d) / 2. So rho depends on d / T
alone, and four times the Nash welfare is T^2 - d^2.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from awns_opt.core.numbers import Exact
from awns_opt.core.problems import Criterion
from awns_opt.solvers.base.line import Bools, Candidate, Ints, Line


class Row(NamedTuple):
    """`d * plan.d + total * plan.total + cost * plan.cost <= limit`.

    Always `d >= 0`, `total <= 0` and `cost >= 0`: a plan that is no worse in all three meets the row too.
    No coefficient exceeds 10^9 in size, so the left side fits a 64-bit integer.
    """

    d: int = 0
    total: int = 0
    cost: int = 0
    limit: int = 0

    def value(self, plan: Candidate) -> int:
        return self.d * plan.d + self.total * plan.total + self.cost * plan.cost

    def holds(self, plan: Candidate) -> bool:
        return self.value(plan) <= self.limit

    def at_most(self, limit: int) -> "Row":
        return self._replace(limit=limit)


def spread_of(rho: Exact) -> Fraction:
    """The d / T that goes with a rho."""
    return Fraction(rho - 1, rho + 1)


def rho_of(spread: Exact) -> Fraction:
    return Fraction(1 + spread, 1 - spread)


def spread_row(spread: Fraction, span: int) -> Row:
    """`d / T <= spread`, in small coefficients that are exact for every T up to `span`."""
    span = max(span, 1)
    near = spread.limit_denominator(span)
    top, bottom = near.numerator, near.denominator
    if near > spread:
        # Step to the next fraction below `near` among those with a denominator up to `span`.
        below = pow(top, -1, bottom)
        below += (span - below) // bottom * bottom
        top, bottom = (top * below - 1) // bottom, below
    return Row(d=bottom, total=-top)


@dataclass(frozen=True, eq=False)
class Task:
    """`depth` is how many of the three criteria must be proved."""

    line: Line
    criteria: tuple[Criterion, ...]
    plans: str = "aw"
    envy_free: bool = False
    max_d: int | None = None
    max_rho: Fraction | None = None
    depth: int = 3

    @cached_property
    def rows(self) -> dict[str, Row]:
        """What every plan must meet, by name."""
        rows = {"budget": Row(cost=1, limit=self.line.budget), "positive_welfare": Row(1, -1, limit=-1)}
        if self.max_d is not None:
            rows["max_d"] = Row(d=1, limit=min(self.max_d, self.line.span))
        if self.max_rho is not None:
            rows["max_rho"] = spread_row(spread_of(self.max_rho), self.line.span)
        return rows

    def key(self, plan: Candidate) -> tuple[Exact, ...]:
        """Sorts better plans first."""
        return tuple(c.sign * c.measure(plan.d, plan.total, plan.cost) for c in self.criteria)

    def value(self, plan: Candidate) -> Exact:
        return self.criteria[0].measure(plan.d, plan.total, plan.cost)

    def admits(self, plan: Candidate) -> bool:
        """Whether a plan of the right family meets every other condition."""
        within = all(row.holds(plan) for row in self.rows.values())
        return within and (not self.envy_free or self.line.is_envy_free(plan.owners))

    def admitted(self, d: Ints, total: Ints, cost: Ints) -> Bools:
        """Which of many plans meet the rows."""
        allowed = (d < total) & (cost <= self.line.budget)
        for name in ("max_d", "max_rho"):
            if row := self.rows.get(name):
                allowed &= np.int64(row.d) * d + np.int64(row.total) * total <= row.limit
        return allowed
