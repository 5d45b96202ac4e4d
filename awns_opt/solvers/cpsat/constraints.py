"""The constraints of the CP-SAT model, under the names that they have in models/cpsat.md."""

import math

from ortools.sat.python import cp_model

from awns_opt.solvers.base.clock import Clock
from awns_opt.solvers.base.line import Line
from awns_opt.solvers.base.rows import UNEQUAL_SIDES, Side
from awns_opt.solvers.cpsat.variables import Variables
from awns_opt.solvers.search import Question


def sale_selection(model: cp_model.CpModel, v: Variables, line: Line, clock: Clock) -> None:
    for item, for_sale in enumerate(line.for_sale.tolist()):
        clock.check()
        model.add_exactly_one(v.sold[item], v.first[item], v.second[item])
        if not for_sale:
            model.add(v.sold[item] == 0)


def sides(model: cp_model.CpModel, v: Variables) -> None:
    model.add_exactly_one(v.ahead1, v.ahead2, v.level)
    for side in UNEQUAL_SIDES:
        model.add(v.gap(side) >= 1).only_enforce_if(v.on_side[side])
        model.add(v.gap(side) <= 0).only_enforce_if(~v.on_side[side])


def limits(model: cp_model.CpModel, v: Variables, question: Question) -> None:
    for side, flag in v.on_side.items():
        if side not in question.sides:
            model.add_bool_and(~flag)
    for name, piece in question.named_conditions().items():
        model.add(v.left_side(piece) <= piece.limit).with_name(name)


def objective(model: cp_model.CpModel, v: Variables, question: Question) -> None:
    pieces = question.objective()
    low, high = question.objective_range
    if len(pieces) == 1:
        largest = v.left_side(pieces[0])
        model.add(largest <= high)
    else:
        largest = model.new_int_var(min(low, high), high, "objective")
        for piece in pieces:
            model.add(v.left_side(piece) <= largest)
    model.minimize(largest)


def ratio_order(model: cp_model.CpModel, v: Variables, line: Line, clock: Clock) -> list[cp_model.IntVar]:
    """Returns `before`, where `before[i]` says that item `i` lies before the cut."""
    before = [model.new_bool_var(f"before_{position + 1}") for position in line.positions.tolist()]
    for item, is_before in enumerate(before):
        clock.check()
        model.add_implication(v.first[item], is_before)
        model.add_implication(v.second[item], ~is_before)
        if item:
            model.add_implication(is_before, before[item - 1])
    return before


def halting(
    model: cp_model.CpModel, v: Variables, line: Line, before: list[cp_model.IntVar], clock: Clock
) -> None:
    border, swings = line.border, line.swings.tolist()
    queues = (
        (Side.FIRST, [(item, ~before[item]) for item in reversed(range(border))]),
        (Side.SECOND, [(item, before[item]) for item in range(border, len(line))]),
    )
    for giver, queue in queues:
        ahead, gap, uncovered = v.on_side[giver], int(giver) * v.lead, v.gap(giver)
        for place, (item, passed) in enumerate(queue):
            clock.check()
            reached = [queue[place - 1][1]] if place else []
            last = [~queue[place + 1][1]] if place + 1 < len(queue) else []
            if not place:
                # No overshoot: whoever gives is not behind at the end.
                model.add(gap >= 0).only_enforce_if(passed)
            # Stopped here while still ahead: this item is kept, and would have to be split.
            blocked = [ahead, *reached, ~passed]
            model.add_bool_and(~v.sold[item]).only_enforce_if(blocked)
            model.add(gap <= swings[item] - 1).only_enforce_if(blocked)
            # Stopped after this item and level: it was transferred, and the revenue fell short until then.
            settled = [v.level, passed, *last]
            model.add_bool_and(~v.sold[item]).only_enforce_if(settled)
            model.add(uncovered + swings[item] >= 1).only_enforce_if(settled)


def no_envy(model: cp_model.CpModel, v: Variables, line: Line) -> None:
    for side, flag in v.on_side.items():
        for form in line.scales.envy_forms_on(side):
            model.add(v.linear(*(weight // math.gcd(*form) for weight in form)) <= 0).only_enforce_if(flag)
