"""Least rho by parametric search, in exact rationals. See models/search.md."""

import math
from fractions import Fraction

from awns_opt.solvers.common.constraints import DIFFERENCE, WelfareConstraint, rho_at_most
from awns_opt.solvers.common.line import Candidate, Line
from awns_opt.solvers.search.subproblem import Optimiser

PLAIN_STEPS = 3
"""Dinkelbach's method nearly always ends within these. After them, every other step is a bisection."""

NEARLY_LEVEL = 1 + Fraction(1, 10_000)
"""Below this rho, the objective of a step is almost d alone, and its relaxation bounds nothing."""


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
        if rho < NEARLY_LEVEL:
            _walk_down_d(optimiser, search_state.best, least_d)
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


def most_d(plan: Candidate, line: Line, worse: int | None = None) -> int:
    """The largest d with no more than this plan's rho, where the lower standing is at most `worse`."""
    if worse is None:
        worse = math.prod(line.scales.weights) * line.max_total
    return plan.d * worse // plan.worse


def _walk_down_d(optimiser: Optimiser, best: Candidate, least_d: int) -> None:
    """Find the most for the worse-off under a cap on d: first the least cap, then from the highest down."""
    search_state = optimiser.search_state
    line = search_state.problem.line

    def most_for_the_worse_off(cap: int, smallest_d: int) -> Candidate | None:
        """Among the plans that would beat the best if their d were the smallest."""
        leader = search_state.best or best
        objective = WelfareConstraint(worse=-1, limit=-(smallest_d * leader.worse // leader.d) - 1)
        return optimiser.solve(objective, [DIFFERENCE.at_most(cap)])

    most_for_the_worse_off(least_d, least_d)
    next_d = least_d + line.scales.parts
    cap = most_d(search_state.best or best, line)
    while cap >= next_d and (found := most_for_the_worse_off(cap, next_d)):
        cap = min(found.d - 1, most_d(search_state.best or best, line, found.worse))


def _dinkelbach_step(optimiser: Optimiser, rho: Fraction, least_d: int) -> bool:
    """Look for a plan with a smaller rho. False means that there is proved to be none."""
    top, bottom = rho.numerator, rho.denominator

    def bound_from(lower_bound: int) -> Fraction:
        # bottom * d - (top - bottom) * worse >= lower_bound caps `worse`, and the ratio rises with d.
        return 1 + Fraction((top - bottom) * least_d, bottom * least_d - lower_bound)

    objective = rho_at_most(rho, optimiser.search_state.problem.line.max_standing).at_most(-1)
    return optimiser.solve(objective, bound_from=bound_from) is not None
