"""Least rho by parametric search, in exact rationals. See models/search.md."""

import math
from fractions import Fraction

from awns_opt.solvers.common.constraints import rho_at_most
from awns_opt.solvers.search.subproblem import Optimiser

PLAIN_STEPS = 3
"""Dinkelbach's method nearly always ends within these. After them, every other step is a bisection."""


def minimise_rho(optimiser: Optimiser) -> None:
    """Find the least d, which bounds rho from below, and then improve rho until nothing is better."""
    search_state = optimiser.search_state
    line = search_state.problem.line
    scales = line.scales

    def least_rho(d: int) -> Fraction:
        # The lower standing is highest if there is the most welfare, and the lead takes the least of it.
        worse = math.prod(scales.weights) * line.max_total - Fraction(d * min(scales.weights), scales.parts)
        return 1 + d / max(worse, Fraction(1))

    least_d = optimiser.least_d(least_rho)
    if not least_d:
        return
    lower_bound = least_rho(least_d)
    steps = 0
    while search_state.best:
        rho = Fraction(search_state.best.better, search_state.best.worse)
        if rho <= lower_bound:
            return
        steps += 1
        is_bisection = steps > PLAIN_STEPS and (steps - PLAIN_STEPS) % 2 == 1
        if is_bisection:
            middle = 2 / (1 / lower_bound + 1 / rho)
            if optimiser.solve(rho_at_most(middle, line.max_standing)) is None:
                lower_bound = middle
                if not search_state.settled:
                    search_state.tighten(lower_bound)
        elif not _dinkelbach_step(optimiser, rho, least_d):
            return


def _dinkelbach_step(optimiser: Optimiser, rho: Fraction, least_d: int) -> bool:
    """Look for a plan with a smaller rho. False means that there is proved to be none."""
    top, bottom = rho.numerator, rho.denominator

    def bound_from(lower_bound: int) -> Fraction:
        # bottom * d - (top - bottom) * worse >= lower_bound caps `worse`, and the ratio rises with d.
        return 1 + Fraction((top - bottom) * least_d, bottom * least_d - lower_bound)

    objective = rho_at_most(rho, optimiser.search_state.problem.line.max_standing).at_most(-1)
    return optimiser.solve(objective, bound_from=bound_from) is not None
