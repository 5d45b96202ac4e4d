"""One question as a model that other solvers can read."""

from collections.abc import Sequence
from fractions import Fraction

from awns_opt.core.errors import InputError
from awns_opt.solvers.common.constraints import WelfareConstraint
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Candidate
from awns_opt.solvers.common.search_state import SearchState
from awns_opt.solvers.dispatch import backend_for
from awns_opt.solvers.search.nash_tangents import maximise_nash, product, tangent
from awns_opt.solvers.search.subproblem import Inquiry, Subproblem

_SMALLEST_FACTOR = Fraction(1, 10**280)
"""CP-SAT keeps the factor as a float, and multiplies it by up to 10^18."""


def model_text(
    problem: IntegerProblem,
    goal: WelfareConstraint,
    unit: Fraction,
    cuts: Sequence[WelfareConstraint],
    suffix: str,
) -> tuple[str, Fraction]:
    """A model of the least `goal`, and the factor that turns its optimum into `unit` times that."""
    rows = problem.rows | {f"tangent_{number}": cut for number, cut in enumerate(cuts, 1)}
    subproblem = Subproblem(problem.line, goal, rows)
    subproblem = Subproblem(problem.line, goal.at_most(subproblem.divisor * subproblem.objective_size), rows)
    factor = unit * subproblem.divisor
    if suffix == ".pbtxt":
        from awns_opt.solvers.cpsat.export import cpsat_text

        left_out = Fraction(1) if _SMALLEST_FACTOR < abs(factor) < 1 / _SMALLEST_FACTOR else abs(factor)
        return cpsat_text(problem, subproblem, factor / left_out), left_out
    from awns_opt.solvers.milp.export import milp_text

    # An MPS file always minimises: readers refuse its OBJSENSE section, or ignore it.
    sign = Fraction(-1 if suffix == ".mps" and factor < 0 else 1)
    try:
        return milp_text(problem, subproblem, sign * factor, suffix), sign
    except InputError:
        return milp_text(problem, subproblem, sign * factor / abs(factor), suffix), sign * abs(factor)


def last_tangents(
    search_state: SearchState, best: Candidate
) -> tuple[WelfareConstraint, list[WelfareConstraint]]:
    """The tangent at the plan of most Nash welfare, and the other tangents that its proof needs."""
    scales = search_state.problem.line.scales
    level, cuts = (
        product(best, scales),
        maximise_nash(Inquiry(backend_for("knapsack", search_state), search_state)),
    )
    if cuts.were_split:
        raise InputError("the tangent has too many digits for one model; use shorter numbers (--round)")
    rows = [tangent(plan, level, scales) for plan in cuts.seen]
    return tangent(best, level, scales), [row for row in rows if row.holds(best)]
