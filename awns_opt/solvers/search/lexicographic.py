"""Optimising a problem's criteria one after another, each held while the next is improved."""

import math
from fractions import Fraction

from awns_opt.core.problems import Criterion
from awns_opt.core.scales import Scales
from awns_opt.solvers.common.constraints import DIFFERENCE, UNEQUAL_SIDES, Row, Side, rho_row, total_row
from awns_opt.solvers.common.integer_problem import Task
from awns_opt.solvers.common.line import Candidate
from awns_opt.solvers.common.search_state import Record
from awns_opt.solvers.search.dinkelbach import minimise_rho
from awns_opt.solvers.search.nash_tangents import chord, least_d_at_equal_nash, maximise_nash
from awns_opt.solvers.search.subproblem import Inquiry, Oracle

_LINEAR_GOALS = {
    Criterion.D: DIFFERENCE,
    Criterion.COST: Row(cost=1),
    Criterion.WORSE_OFF: Row(worse=-1),
    # It comes after the lower standing is held. Unlike the higher one, the sum is convex at equal weights.
    Criterion.BETTER_OFF: Row(first=-1, second=-1),
    Criterion.FIRST: Row(first=-1),
    Criterion.SECOND: Row(second=-1),
}


def linear_goal(criterion: Criterion, scales: Scales) -> Row:
    """For every criterion but rho and Nash welfare: the row whose least left side is the best."""
    return total_row(scales) if criterion is Criterion.TOTAL else _LINEAR_GOALS[criterion]


def search(oracle: Oracle, record: Record) -> None:
    """Carry the record on from whatever it has settled."""
    inquiry, criteria = Inquiry(oracle, record), record.task.criteria
    for stage, criterion in enumerate(criteria[: record.task.depth]):
        if stage >= record.settled:
            _optimise(inquiry, criterion)
            record.settle(stage + 1)
        if record.best is None:
            return
        inquiry.pins += _pins(record.task, criterion, record.best)
        # After the higher welfare too: it and the lower one are then both held.
        if criterion in (Criterion.D, Criterion.RHO, Criterion.BETTER_OFF):
            inquiry.sides = UNEQUAL_SIDES if record.best.d else (Side.LEVEL,)


def _optimise(inquiry: Inquiry, criterion: Criterion) -> None:
    task, best = inquiry.record.task, inquiry.record.best
    scales = task.line.scales
    match criterion:
        case Criterion.RHO:
            minimise_rho(inquiry)
        case Criterion.NASH:
            maximise_nash(inquiry)
        case Criterion.D if best and Criterion.NASH in task.criteria:
            least_d_at_equal_nash(inquiry, best)
        case Criterion.D:
            inquiry.least_d(int)
        case Criterion.COST if best and best.cost == 0:
            pass
        case Criterion.TOTAL if best and best.total == scales.parts * task.line.span:
            pass
        case Criterion.BETTER_OFF if best and best.worse == math.prod(scales.weights) * task.line.span:
            pass
        case _:
            goal = linear_goal(criterion, scales)
            limit = goal.value(best) - 1 if best else task.line.budget if goal.cost else -min(task.at_least)
            inquiry.ask(goal.at_most(limit), bound_from=lambda floor: criterion.sign * floor)


def _pins(task: Task, criterion: Criterion, best: Candidate) -> list[Row]:
    if criterion is Criterion.RHO:
        return [rho_row(Fraction(best.better, best.worse), task.line.reach)]
    if criterion is Criterion.NASH:
        # Not linear. It is held by tangents while d is minimised, and by d and a chord after that.
        return []
    goal = linear_goal(criterion, task.line.scales)
    after_nash = criterion is Criterion.D and Criterion.NASH in task.criteria
    return [goal.at_most(goal.value(best)), *([chord(best, task.line.scales)] if after_nash else [])]
