"""What every answer to a question must meet, as whole-number rows over the fates."""

import math
from dataclasses import dataclass

import numpy as np

from awns_opt.solvers.common.constraints import ALL_SIDES, LinearConstraint, Side
from awns_opt.solvers.common.line import Ints, Line
from awns_opt.solvers.presolve.domains import by_fate
from awns_opt.solvers.search import Subproblem

ROW_BITS = 36
"""Every row is brought to this size, so that a weighted sum of two fits 64 bits."""


@dataclass(frozen=True, eq=False)
class Inequalities:
    """Row `r` says that `weights[r, owner, item]`, summed over a plan, is at most `limits[r, cut]`.

    One unit of it is `units[r]` of the objective. That is 0 if the row has no part of the objective.
    """

    weights: Ints
    limits: Ints
    units: list[float]

    def mixed(self, one: int, other: int, times: tuple[int, int]) -> "Inequalities":
        """The sum of two rows, each taken a number of times that is not negative."""
        share = sum(
            count / self.units[row] for row, count in zip((one, other), times, strict=True) if self.units[row]
        )
        return Inequalities(
            (times[0] * self.weights[one] + times[1] * self.weights[other])[None],
            (times[0] * self.limits[one] + times[1] * self.limits[other])[None],
            [share and 1 / share],
        )


def inequalities(subproblem: Subproblem, giver: Side | None) -> Inequalities:
    """With a giver, they hold for the procedure's plans in which that agent is not behind."""
    line = subproblem.line
    among = ALL_SIDES if giver is None else (giver, Side.LEVEL)
    goals = subproblem.objective(among)
    conditions = dict.fromkeys(piece for pieces in subproblem.conditions(among) for piece in pieces)
    rows = [_row(line, piece) for piece in (*goals, *conditions)]
    if giver is not None:
        rows.append(_not_behind(line, giver))
        if giver in subproblem.sides:
            rows.append(_halted(line, giver))
    weights, limits, units = zip(*rows, strict=True)
    return Inequalities(
        np.array(weights), np.array(limits), [*units[: len(goals)], *[0.0] * (len(rows) - len(goals))]
    )


def _not_behind(line: Line, giver: Side) -> tuple[Ints, Ints, float]:
    weight1, weight2 = line.scales.weights
    return _row(line, LinearConstraint(-giver * weight1, giver * weight2).reduced())


def _halted(line: Line, giver: Side) -> tuple[Ints, Ints, float]:
    """What the pot leaves of the giver's lead is less than the next item's swing, if there is one."""
    weight1, weight2 = line.scales.weights
    gap = LinearConstraint(giver * weight1, -giver * weight2, -(weight2 if giver is Side.FIRST else weight1))
    below_swing, no_limit = np.maximum(line.swings - 1, 0), [line.max_magnitude]
    parts = (no_limit, below_swing) if giver is Side.FIRST else (below_swing, no_limit)
    return _row(line, gap, np.concatenate(parts))


def _row(line: Line, piece: LinearConstraint, allowance: Ints | None = None) -> tuple[Ints, Ints, float]:
    """`allowance` is added to the limit, cut by cut. Rounding both sides down loses no plan."""
    divisor = (math.gcd(*piece.weights) or 1) if allowance is None else 1
    held1, held2, revenue, cost, limit = piece.divided(divisor)
    weights = by_fate(revenue * line.prices + cost * line.costs, held1 * line.u1, held2 * line.u2)
    size, (start1, start2) = int(np.abs(weights).max(axis=0).sum()), line.scales.starts
    limit -= held1 * start1 + held2 * start2 + revenue * line.scales.pot
    # No plan's left side is beyond the size, so a limit says no more for being further out.
    if allowance is None:
        limits = np.full(len(line) + 1, min(max(limit, -size - 1), size))
    else:
        limits = (limit + allowance).clip(-size - 1, size)
    shift = size.bit_length() - ROW_BITS
    if shift > 0:
        return weights >> shift, limits >> shift, divisor * 2.0**shift
    return weights << -shift, limits << -shift, divisor * 2.0**shift
