"""One subproblem as a model that other solvers can read."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from awns_opt.core.errors import InputError
from awns_opt.solvers.common.constraints import WelfareConstraint
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Candidate
from awns_opt.solvers.common.search_state import SearchState
from awns_opt.solvers.dispatch import backend_for
from awns_opt.solvers.search.nash_tangents import maximise_nash, product, tangent
from awns_opt.solvers.search.subproblem import Optimiser, Subproblem

_SMALLEST_FACTOR = Fraction(1, 10**280)
"""CP-SAT keeps the factor as a float, and multiplies it by up to 10^18."""


def model_text(
    problem: IntegerProblem,
    objective: WelfareConstraint,
    unit: Fraction,
    tangents: Sequence[WelfareConstraint],
    assigned: Mapping[int, int],
    suffix: str,
) -> tuple[str, Fraction]:
    """The text of a model that minimises the left side of `objective`, and a factor.

    The model's optimum times that factor is the least left side times `unit`. `tangents` are further
    constraints, and `suffix` is ".lp", ".mps" or ".pbtxt". `assigned` has the fate of each position that is
    not on the line, so that every item has its variables.
    """
    named_tangents = {f"tangent_{number}": each for number, each in enumerate(tangents, 1)}
    subproblem = Subproblem(problem.line, objective, problem.constraints | named_tangents)
    # An exported model has no plan to beat, so its objective gets a limit that every plan meets.
    subproblem = subproblem.up_to(subproblem.objective_size)
    factor = unit * subproblem.divisor
    if suffix == ".pbtxt":
        from awns_opt.solvers.cpsat.export import cpsat_text

        left_out = Fraction(1) if _SMALLEST_FACTOR < abs(factor) < 1 / _SMALLEST_FACTOR else abs(factor)
        return cpsat_text(problem, subproblem, assigned, factor / left_out), left_out
    from awns_opt.solvers.milp.export import milp_text

    # An MPS file always minimises: readers refuse its OBJSENSE section, or ignore it.
    sign = Fraction(-1 if suffix == ".mps" and factor < 0 else 1)
    try:
        return milp_text(problem, subproblem, assigned, sign * factor, suffix), sign
    except InputError:
        # The format may still hold the numbers without the factor.
        return milp_text(problem, subproblem, assigned, sign * factor / abs(factor), suffix), sign * abs(
            factor
        )


def last_tangents(
    search_state: SearchState, best: Candidate
) -> tuple[WelfareConstraint, list[WelfareConstraint]]:
    """The tangent at the plan of most Nash welfare, and the other tangents that its proof needs."""
    scales = search_state.problem.line.scales
    most_nash = product(best, scales)
    tangents = maximise_nash(Optimiser(backend_for("knapsack", search_state), search_state))
    if tangents.were_split:
        raise InputError("the tangent has too many digits for one model; use shorter numbers (--round)")
    others = [tangent(plan, most_nash, scales) for plan in tangents.seen]
    return tangent(best, most_nash, scales), [other for other in others if other.holds(best)]
