"""What every solution of a subproblem must meet, as a whole-number matrix over the fates."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from awns_opt.solvers.common.constraints import ALL_SIDES, LinearConstraint, Side
from awns_opt.solvers.common.line import Ints, Line
from awns_opt.solvers.presolve.domains import weights_by_fate
from awns_opt.solvers.search import Subproblem

ROW_BITS = 36
"""Every row is brought to this size, so that a weighted sum of two fits 64 bits."""


@dataclass(frozen=True, eq=False)
class Inequalities:
    """Row `r` says that `weights[r, fate, item]`, summed over a plan, is at most `limits[r, cut]`.

    One unit of it is `units[r]` of the objective. That is 0 if the row has no part of the objective.
    """

    weights: Ints
    limits: Ints
    units: list[float]

    def mixed(self, one: int, other: int, times_one: int, times_other: int) -> "Inequalities":
        """A single row: the sum of two, each taken a number of times that is not negative."""
        weights = times_one * self.weights[one] + times_other * self.weights[other]
        limits = times_one * self.limits[one] + times_other * self.limits[other]
        parts = ((one, times_one), (other, times_other))
        per_objective = sum(times / self.units[row] for row, times in parts if self.units[row])
        unit = 1 / per_objective if per_objective else 0.0
        return Inequalities(weights[None], limits[None], [unit])


class _ScaledRow(NamedTuple):
    """One row of `Inequalities`. A unit of it is `unit` of the constraint that it came from."""

    weights: Ints
    limits: Ints
    unit: float


def inequalities(subproblem: Subproblem, giver: Side | None) -> Inequalities:
    """The objective's limit and the constraints, as rows.

    With a giver, they hold for the procedure's plans in which that agent is not behind.
    """
    line = subproblem.line
    among = ALL_SIDES if giver is None else (giver, Side.LEVEL)
    objectives = [_scaled(line, linear) for linear in subproblem.linear_objectives(among)]
    distinct = dict.fromkeys(linear for group in subproblem.linear_constraints(among) for linear in group)
    constraints = [_scaled(line, linear) for linear in distinct]
    if giver is not None:
        constraints.append(_not_behind(line, giver))
        if giver in subproblem.sides:
            constraints.append(_halted(line, giver))
    rows = objectives + constraints
    return Inequalities(
        weights=np.array([row.weights for row in rows]),
        limits=np.array([row.limits for row in rows]),
        units=[row.unit for row in objectives] + [0.0] * len(constraints),
    )


def _not_behind(line: Line, giver: Side) -> _ScaledRow:
    weight1, weight2 = line.scales.weights
    return _scaled(line, LinearConstraint(held1=-giver * weight1, held2=giver * weight2).reduced())


def _halted(line: Line, giver: Side) -> _ScaledRow:
    """What the pot leaves of the giver's lead is less than the next item's swing, if there is one."""
    weight1, weight2 = line.scales.weights
    below_swing = np.maximum(line.swings - 1, 0)
    no_limit = [line.max_magnitude]
    if giver is Side.FIRST:
        gap = LinearConstraint(held1=weight1, held2=-weight2, revenue=-weight2)
        return _scaled(line, gap, np.concatenate([no_limit, below_swing]))
    gap = LinearConstraint(held1=-weight1, held2=weight2, revenue=-weight1)
    return _scaled(line, gap, np.concatenate([below_swing, no_limit]))


def _scaled(line: Line, linear: LinearConstraint, allowance: Ints | None = None) -> _ScaledRow:
    """The constraint as a row of `ROW_BITS`. `allowance` is added to its limit, cut by cut."""
    divisor = (math.gcd(*linear.weights) or 1) if allowance is None else 1
    held1, held2, revenue, cost, limit = linear.divided(divisor)
    weights, start = weights_by_fate(line, held1, held2, revenue, cost=cost)
    limit -= start
    # No plan's left side is beyond the size, so a limit says no more for being further out.
    size = int(np.abs(weights).max(axis=0).sum())
    if allowance is None:
        limits = np.full(len(line) + 1, min(max(limit, -size - 1), size), dtype=weights.dtype)
    else:
        limits = (limit + allowance).clip(-size - 1, size)
    shift = size.bit_length() - ROW_BITS
    unit = divisor * 2.0**shift
    if shift > 0:
        # Rounding both sides down loses no plan.
        weights, limits = weights >> shift, limits >> shift
    else:
        weights, limits = weights << -shift, limits << -shift
    return _ScaledRow(weights.astype(np.int64), limits.astype(np.int64), unit)
