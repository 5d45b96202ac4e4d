"""Least rho by parametric search, in exact rationals. See models/search.md."""

import math
from fractions import Fraction

from awns_opt.solvers.common.constraints import rho_row
from awns_opt.solvers.search.subproblem import Inquiry

PLAIN_STEPS = 3
"""Dinkelbach's method nearly always ends within these. After them, every other step is a bisection."""


def minimise_rho(inquiry: Inquiry) -> None:
    search_state = inquiry.search_state
    line, scales = search_state.problem.line, search_state.problem.line.scales

    def least_rho(d: int) -> Fraction:
        # The lower standing is highest if there is the most welfare, and the lead takes the least of it.
        worse = math.prod(scales.weights) * line.max_total - Fraction(d * min(scales.weights), scales.parts)
        return 1 + d / max(worse, Fraction(1))

    least_d = inquiry.least_d(least_rho)
    if not least_d:
        return
    low, steps = least_rho(least_d), 0
    while search_state.best and (rho := Fraction(search_state.best.better, search_state.best.worse)) > low:
        steps += 1
        if steps > PLAIN_STEPS and (steps - PLAIN_STEPS) % 2:
            middle = 2 / (1 / low + 1 / rho)
            if inquiry.solve(rho_row(middle, line.max_standing)) is None:
                low = middle
                if not search_state.settled:
                    search_state.tighten(low)
        elif not _dinkelbach_step(inquiry, rho, least_d):
            return


def _dinkelbach_step(inquiry: Inquiry, rho: Fraction, least_d: int) -> bool:
    """Find a plan with a smaller rho, or prove that there is none."""
    top, bottom = rho.numerator, rho.denominator

    def bound_from(floor: int) -> Fraction:
        # bottom * d - (top - bottom) * worse >= floor caps the lower welfare, and the ratio rises with d.
        return 1 + Fraction((top - bottom) * least_d, bottom * least_d - floor)

    goal = rho_row(rho, inquiry.search_state.problem.line.max_standing).at_most(-1)
    return inquiry.solve(goal, bound_from=bound_from) is not None
