"""The constraints of the CP-SAT model, under the names that they have in models/cpsat.md."""

import math
from itertools import pairwise

import numpy as np
from ortools.sat.python import cp_model

from awns_opt.core.procedure import FIRST, SECOND, SOLD
from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.constraints import UNEQUAL_SIDES, Side
from awns_opt.solvers.common.line import Line
from awns_opt.solvers.cpsat.variables import Literal, Variables, negated
from awns_opt.solvers.search import Subproblem


def sale_selection(model: cp_model.CpModel, v: Variables, clock: Clock) -> None:
    for item in np.flatnonzero(v.has_three).tolist():
        clock.check()
        model.add_exactly_one(v.fate(owner, item) for owner in (SOLD, FIRST, SECOND))


def sides(model: cp_model.CpModel, v: Variables) -> None:
    v.add_sides(model)
    model.add_exactly_one(v.on_side.values())
    for side in UNEQUAL_SIDES:
        model.add(v.gap(side) >= 1).only_enforce_if(v.on_side[side])
        model.add(v.gap(side) <= 0).only_enforce_if(~v.on_side[side])


def limits(model: cp_model.CpModel, v: Variables, subproblem: Subproblem) -> None:
    for side, flag in v.on_side.items():
        if side not in subproblem.sides:
            model.add_bool_and(~flag)
    for name, piece in subproblem.named_conditions().items():
        model.add(v.left_side(piece) <= piece.limit).with_name(name)


def objective(model: cp_model.CpModel, v: Variables, subproblem: Subproblem) -> None:
    pieces = subproblem.objective()
    low, high = subproblem.objective_range
    if len(pieces) == 1:
        largest = v.left_side(pieces[0])
        model.add(largest <= high)
    else:
        largest = model.new_int_var(min(low, high), high, "objective")
        for piece in pieces:
            model.add(v.left_side(piece) <= largest)
    model.minimize(largest)


def ratio_order(model: cp_model.CpModel, v: Variables, clock: Clock) -> dict[int, list[Literal]]:
    """Returns for each open cut the literals that together say that it is the cut."""
    cuts = v.domains.open_cuts
    at: dict[int, list[Literal]] = {cut: [] for cut in cuts}
    for cut, following in pairwise(cuts):
        clock.check()
        before = model.new_bool_var(f"before_{v.labels[cut]}")
        for earlier in at[cut]:
            model.add_implication(before, earlier)
        for item in range(cut, following):
            for owner, place in ((FIRST, before), (SECOND, ~before)):
                if v.domains.fates[owner, item]:
                    model.add_implication(v.fate(owner, item), place)
        at[cut].append(~before)
        at[following].append(before)
    return at


def halting(
    model: cp_model.CpModel, v: Variables, line: Line, at: dict[int, list[Literal]], clock: Clock
) -> None:
    swings = line.swings.tolist()

    def unsold(item: int, ending: list[Literal]) -> None:
        if v.domains.fates[SOLD, item]:
            model.add_bool_and(negated(v.fate(SOLD, item))).only_enforce_if(ending)

    for giver in UNEQUAL_SIDES:
        gap, uncovered = int(giver) * v.lead, v.gap(giver)
        cuts = [cut for cut in at if giver * (line.border - cut) >= 0]
        if passing := [cut for cut in cuts if cut != line.border]:
            # No overshoot: whoever gives is not behind, at the nearest cut or beyond it.
            nearest, other_way = (passing[-1], max(at)) if giver is Side.FIRST else (passing[0], min(at))
            passed = [] if nearest == other_way else [at[nearest][-1 if giver is Side.FIRST else 0]]
            model.add(gap >= 0).only_enforce_if(passed)
        for cut in cuts:
            clock.check()
            upcoming, latest = (cut - 1, cut) if giver is Side.FIRST else (cut, cut - 1)
            if 0 <= upcoming < len(line):
                # Stopped here while still ahead: the next item is kept, and would have to be split.
                unsold(upcoming, blocked := [v.on_side[giver], *at[cut]])
                model.add(gap <= swings[upcoming] - 1).only_enforce_if(blocked)
            if cut != line.border:
                # Stopped here and level: the last item was transferred, and the pot fell short until then.
                unsold(latest, settled := [v.on_side[Side.LEVEL], *at[cut]])
                model.add(uncovered + swings[latest] >= 1).only_enforce_if(settled)


def no_envy(model: cp_model.CpModel, v: Variables, line: Line) -> None:
    for side, flag in v.on_side.items():
        for form in line.scales.envy_forms_on(side):
            model.add(v.linear(*(weight // math.gcd(*form) for weight in form)) <= 0).only_enforce_if(flag)
