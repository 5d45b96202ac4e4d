"""Most Nash welfare by tangent cuts, in whole numbers. See models/search.md.

For plans a and b, `a.better * b.worse + a.worse * b.better >= 2 * sqrt(product(a) * product(b))`, with
equality when b is a. So every plan seen gives a row that all better plans meet, and that it fails itself.
"""

import math
from fractions import Fraction

from awns_opt.solvers.base.line import Candidate
from awns_opt.solvers.base.rows import DIFFERENCE, Row
from awns_opt.solvers.search.question import Inquiry


def product(plan: Candidate) -> int:
    return plan.first * plan.second


def tangent(at: Candidate, to_beat: int) -> Row:
    """A row that holds for every plan whose product is above `to_beat`."""
    limit = -math.isqrt(4 * product(at) * to_beat) - 1
    return Row(first=-at.worse, second=-at.worse, worse=-at.d, limit=limit)


def maximise_nash(inquiry: Inquiry) -> list[Candidate]:
    """Returns the other plans whose tangents the proof needed."""
    record = inquiry.record
    if record.best is None:
        inquiry.ask(Row(worse=-1))
    seen: list[Candidate] = []
    while best := record.best:
        level = product(best)

        def bound_from(floor: int, level: int = level) -> Fraction:
            return Fraction(floor * floor // (4 * level))

        found = inquiry.ask(tangent(best, level), [tangent(plan, level) for plan in seen], bound_from)
        if found is None:
            break
        if product(found) <= level:
            seen.append(found)
    return seen


def least_d_at_equal_nash(inquiry: Inquiry, best: Candidate) -> None:
    level = product(best)
    cuts = [tangent(best, level - 1)]
    while (leader := inquiry.record.best) and _room_below(leader, level):
        found = inquiry.ask(DIFFERENCE.at_most(leader.d - 1), cuts)
        if found is None or product(found) >= level:
            return
        cuts.append(tangent(found, level - 1))


def _room_below(plan: Candidate, level: int) -> bool:
    """A smaller d at the same product needs a smaller total, and half the total is at least its root."""
    return plan.d > 0 and (plan.total // 2 - 1) ** 2 >= level
