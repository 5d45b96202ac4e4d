"""Optimising a problem's criteria one after another, each held while the next is improved."""

import math
from fractions import Fraction

from awns_opt.core.problems import Criterion
from awns_opt.core.scales import Scales
from awns_opt.solvers.common.constraints import (
    DIFFERENCE,
    UNEQUAL_SIDES,
    Side,
    WelfareConstraint,
    minus_total,
    rho_at_most,
)
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Candidate
from awns_opt.solvers.common.search_state import SearchState
from awns_opt.solvers.search.dinkelbach import NEARLY_LEVEL, minimise_rho, most_d
from awns_opt.solvers.search.nash_tangents import (
    chord,
    least_d_at_equal_nash,
    maximise_nash,
    product,
    tangent,
)
from awns_opt.solvers.search.subproblem import Backend, Optimiser

_LINEAR_OBJECTIVES = {
    Criterion.D: DIFFERENCE,
    Criterion.COST: WelfareConstraint(cost=1),
    Criterion.WORSE_OFF: WelfareConstraint(worse=-1),
    # It comes after the lower standing is held. Unlike the higher one, the sum is convex at equal weights.
    Criterion.BETTER_OFF: WelfareConstraint(first=-1, second=-1),
    Criterion.FIRST: WelfareConstraint(first=-1),
    Criterion.SECOND: WelfareConstraint(second=-1),
}


def linear_goal(criterion: Criterion, scales: Scales) -> WelfareConstraint:
    """For every criterion but rho and Nash welfare: the objective whose left side is to be minimised."""
    return minus_total(scales) if criterion is Criterion.TOTAL else _LINEAR_OBJECTIVES[criterion]


def search(backend: Backend, search_state: SearchState) -> None:
    """Optimise the criteria in turn, from the first that `search_state` has not settled."""
    problem = search_state.problem
    optimiser = Optimiser(backend, search_state)
    for stage, criterion in enumerate(problem.criteria[: problem.depth]):
        if stage >= search_state.settled:
            _optimise(optimiser, criterion)
            search_state.settle(stage + 1)
        if search_state.best is None:
            return
        hold(optimiser, criterion, search_state.best)


def hold(optimiser: Optimiser, criterion: Criterion, best: Candidate) -> None:
    """Keep every later subproblem to the plans that are as good as `best` on this criterion."""
    optimiser.held_optima += _holding(optimiser.search_state.problem, criterion, best)
    # Each of these settles whether the agents are level. The higher welfare comes after the lower.
    if criterion in (Criterion.D, Criterion.RHO, Criterion.BETTER_OFF):
        optimiser.sides = UNEQUAL_SIDES if best.d else (Side.LEVEL,)


def _optimise(optimiser: Optimiser, criterion: Criterion) -> None:
    """Make the best plan optimal on one criterion, among the plans that hold the earlier optima."""
    problem = optimiser.search_state.problem
    best = optimiser.search_state.best
    if criterion is Criterion.RHO:
        minimise_rho(optimiser)
    elif criterion is Criterion.NASH:
        maximise_nash(optimiser)
    elif criterion is Criterion.D and best and Criterion.NASH in problem.criteria:
        least_d_at_equal_nash(optimiser, best)
    elif criterion is Criterion.D:
        optimiser.least_d(int)
    elif not (best and _is_plainly_optimal(problem, criterion, best)):
        objective = linear_goal(criterion, problem.line.scales)
        if best:
            limit = objective.value(best) - 1
        elif criterion is Criterion.COST:
            limit = problem.line.budget
        else:
            limit = -min(problem.at_least)
        # That no plan has a higher lower standing is proved. Said aloud, it makes an equality to search by.
        is_by_side = (
            best and criterion is Criterion.BETTER_OFF and not objective.is_convex(problem.line.scales)
        )
        known = [WelfareConstraint(worse=1).held_at(best)] if best and is_by_side else []
        optimiser.solve(objective.at_most(limit), known, lambda lower_bound: criterion.sign * lower_bound)


def _is_plainly_optimal(problem: IntegerProblem, criterion: Criterion, best: Candidate) -> bool:
    """Whether the plan reaches a bound that takes no search."""
    line = problem.line
    match criterion:
        case Criterion.COST:
            return best.cost == 0
        case Criterion.TOTAL:
            return best.total == line.scales.parts * line.max_total
        case Criterion.BETTER_OFF:
            # Both already have a level share of the most welfare that there can be.
            return best.worse == math.prod(line.scales.weights) * line.max_total
        case _:
            return False


def _holding(problem: IntegerProblem, criterion: Criterion, best: Candidate) -> list[WelfareConstraint]:
    """The constraints that keep later plans as good as `best` on this criterion."""
    scales = problem.line.scales
    if criterion is Criterion.RHO:
        rho = Fraction(best.better, best.worse)
        window = [DIFFERENCE.at_most(most_d(best, problem.line))] if 1 < rho < NEARLY_LEVEL else []
        return [rho_at_most(rho, problem.line.max_standing), *window]
    if criterion is Criterion.NASH:
        # Not linear. It is held by tangents while d is minimised, and by d and a chord after that.
        return []
    held = linear_goal(criterion, scales).held_at(best)
    if criterion is Criterion.D and Criterion.NASH in problem.criteria:
        # The tangent adds nothing, but it is the row under which the optimum was proved.
        return [tangent(best, product(best, scales) - 1, scales), held, chord(best, scales)]
    return [held]
