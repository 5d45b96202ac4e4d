"""The constraints of the CP-SAT model, under the names that they have in models/cpsat.md."""

import math
from itertools import pairwise

import numpy as np
from ortools.sat.python import cp_model

from awns_opt.core.procedure import FIRST, SECOND, SOLD
from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.constraints import UNEQUAL_SIDES, Side
from awns_opt.solvers.common.line import Line
from awns_opt.solvers.common.welfare_terms import WelfareTerms
from awns_opt.solvers.cpsat.variables import Literal, Variables, negated
from awns_opt.solvers.search import Subproblem


def sale_selection(model: cp_model.CpModel, variables: Variables, clock: Clock) -> None:
    """Every item has exactly one fate. With fewer than three open, its variables see to that."""
    for item in np.flatnonzero(variables.has_three).tolist():
        clock.check()
        model.add_exactly_one(variables.fate(owner, item) for owner in (SOLD, FIRST, SECOND))


def sides(model: cp_model.CpModel, variables: Variables) -> None:
    """Exactly one side holds, and an agent is ahead exactly if the whole pot leaves some of the lead."""
    variables.add_sides(model)
    model.add_exactly_one(variables.on_side.values())
    for side in UNEQUAL_SIDES:
        model.add(variables.gap(side) >= 1).only_enforce_if(variables.on_side[side])
        model.add(variables.gap(side) <= 0).only_enforce_if(~variables.on_side[side])


def limits(model: cp_model.CpModel, variables: Variables, subproblem: Subproblem) -> None:
    """The subproblem's own constraints."""
    for side, flag in variables.on_side.items():
        if side not in subproblem.sides:
            model.add_bool_and(~flag)
    for name, linear in subproblem.named_linear_constraints().items():
        model.add(variables.meeting(linear)).with_name(name)


def objective(model: cp_model.CpModel, variables: Variables, subproblem: Subproblem) -> None:
    """The largest of the linear objectives is within the limit, and is minimised."""
    linears = subproblem.linear_objectives()
    low, high = subproblem.objective_range
    if len(linears) == 1:
        largest = variables.left_side(linears[0])
        model.add(largest <= high)
    else:
        largest = model.new_int_var(min(low, high), high, "objective")
        for linear in linears:
            model.add(variables.left_side(linear) <= largest)
    model.minimize(largest)


def ratio_order(model: cp_model.CpModel, variables: Variables, clock: Clock) -> dict[int, list[Literal]]:
    """Unsold items go to agent 1 before the cut, and to agent 2 after it.

    Returns for each open cut the literals that together say that it is the cut: first that the cut is no
    earlier, and last that it is no later. The first and the last open cut lack one of the two.
    """
    cuts = variables.domains.open_cuts
    is_cut: dict[int, list[Literal]] = {cut: [] for cut in cuts}
    for cut, following in pairwise(cuts):
        clock.check()
        before = model.new_bool_var(f"before_{variables.labels[cut]}")
        for earlier in is_cut[cut]:
            model.add_implication(before, earlier)
        for item in range(cut, following):
            for owner, place in ((FIRST, before), (SECOND, ~before)):
                if variables.domains.fates[owner, item]:
                    model.add_implication(variables.fate(owner, item), place)
        is_cut[cut].append(~before)
        is_cut[following].append(before)
    return is_cut


def halting(
    model: cp_model.CpModel, variables: Variables, line: Line, is_cut: dict[int, list[Literal]], clock: Clock
) -> None:
    """The cut is the one at which the procedure halts."""
    swings = line.swings.tolist()
    for giver in UNEQUAL_SIDES:
        lead = int(giver) * variables.lead
        gap = variables.gap(giver)
        givers_cuts = [cut for cut in is_cut if giver * (line.border - cut) >= 0]
        _no_overshoot(model, giver, lead, [cut for cut in givers_cuts if cut != line.border], is_cut)
        for cut in givers_cuts:
            clock.check()
            upcoming, latest = (cut - 1, cut) if giver is Side.FIRST else (cut, cut - 1)
            if 0 <= upcoming < len(line):
                # Stopped here while still ahead: the next item is kept, and would have to be split.
                blocks = [variables.on_side[giver], *is_cut[cut]]
                _unsold_if(model, variables, upcoming, blocks)
                model.add(lead <= swings[upcoming] - 1).only_enforce_if(blocks)
            if cut != line.border:
                # Stopped here and level: the last item was transferred, and the pot fell short until then.
                settles = [variables.on_side[Side.LEVEL], *is_cut[cut]]
                _unsold_if(model, variables, latest, settles)
                model.add(gap + swings[latest] >= 1).only_enforce_if(settles)


def _no_overshoot(
    model: cp_model.CpModel,
    giver: Side,
    lead: cp_model.LinearExpr,
    passing_cuts: list[int],
    is_cut: dict[int, list[Literal]],
) -> None:
    """The giver is not behind at any of `passing_cuts`, which pass at least one of that agent's items."""
    if not passing_cuts:
        return
    # One literal says that the cut is the nearest of these to the border, or beyond it. None is needed if
    # no other cut is open.
    if giver is Side.FIRST:
        nearest = passing_cuts[-1]
        has_passed = [] if nearest == max(is_cut) else [is_cut[nearest][-1]]
    else:
        nearest = passing_cuts[0]
        has_passed = [] if nearest == min(is_cut) else [is_cut[nearest][0]]
    model.add(lead >= 0).only_enforce_if(has_passed)


def _unsold_if(model: cp_model.CpModel, variables: Variables, item: int, ending: list[Literal]) -> None:
    if variables.domains.fates[SOLD, item]:
        model.add_bool_and(negated(variables.fate(SOLD, item))).only_enforce_if(ending)


def no_envy(model: cp_model.CpModel, variables: Variables, line: Line) -> None:
    """Neither agent envies the other. On each side, that is linear."""
    for side, flag in variables.on_side.items():
        for form in line.scales.envy_forms_on(side):
            divisor = math.gcd(*form)
            model.add(variables.at_most(0, *(weight // divisor for weight in form))).only_enforce_if(flag)


def welfares(model: cp_model.CpModel, variables: Variables, line: Line) -> WelfareTerms:
    """Each welfare is its agent's part of the total, plus its own surplus and less the other's.

    Only the surpluses are variables. With more, an added constraint can tighten bounds a step at a time.
    """
    weight1, weight2 = line.scales.weights
    surplus1 = model.new_int_var(0, line.max_magnitude, "surplus1")
    surplus2 = model.new_int_var(0, line.max_magnitude, "surplus2")
    model.add_max_equality(surplus1, [variables.linear(weight1, -weight2, -weight2), 0])
    model.add_max_equality(surplus2, [variables.linear(-weight1, weight2, -weight1), 0])
    welfare1 = variables.linear(weight2, weight2, weight2) + surplus1 - surplus2
    welfare2 = variables.linear(weight1, weight1, weight1) - surplus1 + surplus2
    return WelfareTerms(welfare1, welfare2, surplus1, surplus2)
