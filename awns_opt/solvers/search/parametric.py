"""Least rho by parametric search on the spread d / T, in exact rationals. See models/search.md."""

from fractions import Fraction

from awns_opt.solvers.base.task import Row, rho_of, spread_row
from awns_opt.solvers.search.question import Inquiry

PLAIN_STEPS = 3
"""Dinkelbach's method nearly always ends within these. After them, every other step is a bisection."""


def minimise_rho(inquiry: Inquiry) -> None:
    record = inquiry.record
    span = record.task.line.span
    least_d = inquiry.least_d(lambda d: rho_of(Fraction(d, max(span, d + 1))))
    if not least_d:
        return
    low, steps = Fraction(least_d, span), 0
    while record.best and (spread := Fraction(record.best.d, record.best.total)) > low:
        steps += 1
        if steps > PLAIN_STEPS and (steps - PLAIN_STEPS) % 2:
            middle = (low + spread) / 2
            if inquiry.ask(spread_row(middle, span)) is None:
                low = middle
                if not record.settled:
                    record.tighten(rho_of(low))
        elif not _dinkelbach_step(inquiry, spread, least_d):
            return


def _dinkelbach_step(inquiry: Inquiry, spread: Fraction, least_d: int) -> bool:
    """Find a plan with a smaller spread, or prove that there is none."""
    top, bottom = spread.numerator, spread.denominator

    def bound_from(floor: int) -> Fraction:
        # bottom * d - top * T >= floor caps T, and the ratio that results rises with d.
        return rho_of(Fraction(top * least_d, bottom * least_d - floor))

    return inquiry.ask(Row(d=bottom, total=-top, limit=-1), bound_from=bound_from) is not None
