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
    rho_row,
    total_row,
)
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Candidate
from awns_opt.solvers.common.search_state import SearchState
from awns_opt.solvers.search.dinkelbach import minimise_rho
from awns_opt.solvers.search.nash_tangents import chord, least_d_at_equal_nash, maximise_nash
from awns_opt.solvers.search.subproblem import Backend, Inquiry

_LINEAR_GOALS = {
    Criterion.D: DIFFERENCE,
    Criterion.COST: WelfareConstraint(cost=1),
    Criterion.WORSE_OFF: WelfareConstraint(worse=-1),
    # It comes after the lower standing is held. Unlike the higher one, the sum is convex at equal weights.
    Criterion.BETTER_OFF: WelfareConstraint(first=-1, second=-1),
    Criterion.FIRST: WelfareConstraint(first=-1),
    Criterion.SECOND: WelfareConstraint(second=-1),
}


def linear_goal(criterion: Criterion, scales: Scales) -> WelfareConstraint:
    """For every criterion but rho and Nash welfare: the row whose least left side is the best."""
    return total_row(scales) if criterion is Criterion.TOTAL else _LINEAR_GOALS[criterion]


def search(backend: Backend, search_state: SearchState) -> None:
    """Carry the record on from whatever it has settled."""
    inquiry, criteria = Inquiry(backend, search_state), search_state.problem.criteria
    for stage, criterion in enumerate(criteria[: search_state.problem.depth]):
        if stage >= search_state.settled:
            _optimise(inquiry, criterion)
            search_state.settle(stage + 1)
        if search_state.best is None:
            return
        inquiry.pins += _pins(search_state.problem, criterion, search_state.best)
        # After the higher welfare too: it and the lower one are then both held.
        if criterion in (Criterion.D, Criterion.RHO, Criterion.BETTER_OFF):
            inquiry.sides = UNEQUAL_SIDES if search_state.best.d else (Side.LEVEL,)


def _optimise(inquiry: Inquiry, criterion: Criterion) -> None:
    problem, best = inquiry.search_state.problem, inquiry.search_state.best
    scales = problem.line.scales
    match criterion:
        case Criterion.RHO:
            minimise_rho(inquiry)
        case Criterion.NASH:
            maximise_nash(inquiry)
        case Criterion.D if best and Criterion.NASH in problem.criteria:
            least_d_at_equal_nash(inquiry, best)
        case Criterion.D:
            inquiry.least_d(int)
        case Criterion.COST if best and best.cost == 0:
            pass
        case Criterion.TOTAL if best and best.total == scales.parts * problem.line.max_total:
            pass
        case Criterion.BETTER_OFF if (
            best and best.worse == math.prod(scales.weights) * problem.line.max_total
        ):
            pass
        case _:
            goal = linear_goal(criterion, scales)
            limit = (
                goal.value(best) - 1 if best else problem.line.budget if goal.cost else -min(problem.at_least)
            )
            inquiry.solve(goal.at_most(limit), bound_from=lambda floor: criterion.sign * floor)


def _pins(problem: IntegerProblem, criterion: Criterion, best: Candidate) -> list[WelfareConstraint]:
    if criterion is Criterion.RHO:
        return [rho_row(Fraction(best.better, best.worse), problem.line.max_standing)]
    if criterion is Criterion.NASH:
        # Not linear. It is held by tangents while d is minimised, and by d and a chord after that.
        return []
    goal = linear_goal(criterion, problem.line.scales)
    after_nash = criterion is Criterion.D and Criterion.NASH in problem.criteria
    return [goal.at_most(goal.value(best)), *([chord(best, problem.line.scales)] if after_nash else [])]
