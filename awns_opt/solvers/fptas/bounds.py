"""What the scheme can claim: the bound that a table's ranges give, and the additive error over `aw`."""

from fractions import Fraction

import numpy as np

from awns_opt.core.numbers import Exact
from awns_opt.core.problems import Criterion
from awns_opt.solvers.common.batch import COST, CUT
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Bools, Ints, Line
from awns_opt.solvers.common.ranking import Figures, least_ratio
from awns_opt.solvers.fptas.table import LEAST1, LEAST2, MOST1, MOST2


def giver_may_keep_up(states: Ints, line: Line) -> Bools:
    """The states whose range has a plan in which the giver does not end behind, as in the procedure's."""
    weight1, weight2 = map(np.int64, line.scales.weights)
    first_keeps_up = weight1 * states[MOST1] >= weight2 * states[LEAST2]
    second_keeps_up = weight2 * states[MOST2] >= weight1 * states[LEAST1]
    allowed: Bools = (first_keeps_up | (states[CUT] >= line.border)) & (
        second_keeps_up | (states[CUT] <= line.border)
    )
    return allowed


def best_in_ranges(states: Ints, problem: IntegerProblem) -> Exact | None:
    """No affordable plan that these states stand for has a better value. None if no such plan is feasible."""
    line, scales = problem.line, problem.line.scales
    most1, most2, most_revenue = states[MOST1:].astype(np.int64)
    is_possible = (states[COST] <= line.budget) & (most1 + most_revenue > 0) & (most2 + most_revenue > 0)
    if not is_possible.any():
        return None
    most1, most2, most_revenue = most1[is_possible], most2[is_possible], most_revenue[is_possible]

    if problem.criteria[0] is Criterion.RHO:
        weight1, weight2 = map(np.int64, scales.weights)
        low1, low2 = weight1 * states[LEAST1, is_possible], weight2 * states[LEAST2, is_possible]
        high1, high2 = weight1 * (most1 + most_revenue), weight2 * (most2 + most_revenue)
        # Rho is at least 1, low1 / high2 and low2 / high1, and only one of the two can be above 1.
        first_ahead = low1 > high2
        ratio = least_ratio(np.where(first_ahead, low1, low2), np.where(first_ahead, high2, high1))
        return max(ratio, Fraction(1))

    # Both standings rise with each of the three sums. The cap is true of all plans, and prevents overflow.
    figures = Figures.of(most1, most2, most_revenue, np.zeros_like(most1), scales)
    for standings in (figures.first, figures.second):
        np.minimum(standings, scales.parts * line.max_standing, out=standings)
    best = figures.best(problem.criteria[:1])
    return problem.criteria[0].measure(int(best.first[0]), int(best.second[0]), 0, 0, scales.powers)


def additive_error(problem: IntegerProblem) -> Fraction:
    """Over `aw`: what the lower standing, or for Nash welfare the mean standing, may lose beside epsilon.

    It counts parts of a step, like a standing. See "Nash welfare and maximin over aw" in models/fptas.md.
    """
    line, scales = problem.line, problem.line.scales
    weight1, weight2 = scales.weights
    takers_values = np.where(line.u1 > line.u2, weight2 * line.u2, weight1 * line.u1)
    lost_if_blocked = scales.parts * int(takers_values.max())
    lost_if_level = weight1 * weight2 * int(np.abs(line.u1 - line.u2).max())
    error = Fraction(max(lost_if_blocked, lost_if_level))
    if problem.criteria[0] is Criterion.NASH:
        lead_at_start = abs(weight1 * scales.starts[0] - weight2 * scales.starts[1])
        most_d = scales.parts * max(int(line.swings.max()), lead_at_start)
        error += Fraction(max(scales.powers), sum(scales.powers)) * most_d
    return error
