"""Optimising a problem's criteria one after another, each held while the next is improved."""

from fractions import Fraction

from awns_opt.core.problems import Criterion
from awns_opt.solvers.base.line import Candidate
from awns_opt.solvers.base.record import Record
from awns_opt.solvers.base.rows import DIFFERENCE, UNEQUAL_SIDES, Row, Side, rho_row
from awns_opt.solvers.base.task import Task
from awns_opt.solvers.search.parametric import minimise_rho
from awns_opt.solvers.search.question import Inquiry, Oracle
from awns_opt.solvers.search.tangents import least_d_at_equal_nash, maximise_nash

LINEAR_GOALS = {
    Criterion.D: DIFFERENCE,
    Criterion.COST: Row(cost=1),
    Criterion.TOTAL: Row(first=-1, second=-1),
    Criterion.WORSE_OFF: Row(worse=-1),
    # It comes after the lower welfare is held, and the sum is convex where the higher welfare is not.
    Criterion.BETTER_OFF: Row(first=-1, second=-1),
    Criterion.FIRST: Row(first=-1),
    Criterion.SECOND: Row(second=-1),
}
"""For each criterion that has one, the row whose least left side is the best."""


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
        case Criterion.TOTAL | Criterion.BETTER_OFF if best and best.total == 2 * task.line.span:
            pass
        case _:
            goal = LINEAR_GOALS[criterion]
            limit = goal.value(best) - 1 if best else task.line.budget * goal.cost
            inquiry.ask(goal.at_most(limit), bound_from=lambda floor: criterion.sign * floor)


def _pins(task: Task, criterion: Criterion, best: Candidate) -> list[Row]:
    if criterion is Criterion.RHO:
        return [rho_row(Fraction(best.better, best.worse), task.line.span)]
    if criterion is Criterion.NASH:
        # Not linear. It is held by tangents while d is minimised, and by d and the total after that.
        return []
    after_nash = criterion is Criterion.D and Criterion.NASH in task.criteria
    goals = [LINEAR_GOALS[held] for held in [criterion] + [Criterion.TOTAL] * after_nash]
    return [goal.at_most(goal.value(best)) for goal in goals]
