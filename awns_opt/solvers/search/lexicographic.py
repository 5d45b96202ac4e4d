"""Optimising a problem's criteria one after another, each held while the next is improved."""

from fractions import Fraction

from awns_opt.core.problems import Criterion
from awns_opt.solvers.base.line import Candidate
from awns_opt.solvers.base.record import Record
from awns_opt.solvers.base.task import Row, spread_row
from awns_opt.solvers.search.parametric import minimise_rho
from awns_opt.solvers.search.question import Inquiry, Oracle
from awns_opt.solvers.search.tangents import least_d_at_equal_nash, maximise_nash


def search(oracle: Oracle, record: Record) -> None:
    """Carry the record on from whatever it has settled."""
    inquiry, criteria = Inquiry(oracle, record), record.task.criteria
    for stage, criterion in enumerate(criteria[: record.task.depth]):
        if stage >= record.settled:
            _optimise(inquiry, criterion)
            record.settle(stage + 1)
        if record.best is None:
            return
        inquiry.pins += _pins(record, criterion, record.best)
        inquiry.unbalanced |= criterion in (Criterion.D, Criterion.RHO) and record.best.d > 0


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
        case Criterion.TOTAL if best and best.total < task.line.span:
            inquiry.ask(Row(total=-1, limit=-best.total - 1))
        case Criterion.COST if best is None or best.cost > 0:
            inquiry.ask(Row(cost=1, limit=best.cost - 1 if best else task.line.budget), bound_from=int)


def _pins(record: Record, criterion: Criterion, best: Candidate) -> list[Row]:
    same_d, same_total = Row(d=1, limit=best.d), Row(total=-1, limit=-best.total)
    match criterion:
        case Criterion.D:
            return [same_d, same_total] if Criterion.NASH in record.task.criteria else [same_d]
        case Criterion.RHO:
            return [spread_row(Fraction(best.d, best.total), record.task.line.span)]
        case Criterion.TOTAL:
            return [same_total]
        case Criterion.COST:
            return [Row(cost=1, limit=best.cost)]
        case Criterion.NASH:
            # Not linear. It is held by tangents while d is minimised, and by d and T after that.
            return []
