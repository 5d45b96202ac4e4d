"""Most Nash welfare by tangent cuts, in whole numbers. See models/search.md.

For plans a and b, `a.T * b.T - a.d * b.d >= sqrt(product(a) * product(b))`, with equality when b is a.
So every plan seen gives a linear row that all better plans meet, and that it fails itself.
"""

import math
from fractions import Fraction

from awns_opt.solvers.base.line import Candidate
from awns_opt.solvers.base.task import Row
from awns_opt.solvers.search.question import Inquiry


def product(plan: Candidate) -> int:
    """Four times the Nash welfare."""
    return plan.total**2 - plan.d**2


def tangent(at: Candidate, to_beat: int) -> Row:
    """A row that holds for every plan whose product is above `to_beat`."""
    return Row(d=at.d, total=-at.total, limit=-math.isqrt(product(at) * to_beat) - 1)


def maximise_nash(inquiry: Inquiry) -> list[Candidate]:
    """Returns the other plans whose tangents the proof needed."""
    record = inquiry.record
    if record.best is None:
        inquiry.ask(Row(d=1, total=-1, limit=-1))
    seen: list[Candidate] = []
    while best := record.best:
        level = product(best)

        def bound_from(floor: int, level: int = level) -> Fraction:
            return Fraction(floor * floor // level, 4)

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
        found = inquiry.ask(Row(d=1, limit=leader.d - 1), cuts)
        if found is None or product(found) >= level:
            return
        cuts.append(tangent(found, level - 1))


def _room_below(plan: Candidate, level: int) -> bool:
    """A smaller d at the same product needs a smaller T, and T^2 is at least the product."""
    return plan.d > 0 and (plan.total - 1) ** 2 >= level
