"""Running either approximation scheme on an instance that it can take, and what its result promises."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from awns_opt.api.options import PAPER, SCHEMES, VARIANT
from awns_opt.api.translation import in_units
from awns_opt.core.errors import InputError, require_choice
from awns_opt.core.instance import Instance, goods_of, terms_of
from awns_opt.core.nash import mean_of
from awns_opt.core.numbers import Extended, brief
from awns_opt.core.problems import Criterion
from awns_opt.core.solution import Solution
from awns_opt.core.status import Approximation, Status
from awns_opt.solvers import SearchState, run_fptas, run_fptas_paper

NO_TERMS_IN_THE_PAPER = "the method fptas-paper is the paper's scheme, which knows no debts or other terms"
_ERROR_OF_A_MEAN = Fraction(1, 10**7)


def require_fit(instance: Instance, method: str) -> None:
    deficit = min(goods_of(instance).scales.starts) < 0
    if method == PAPER and instance.has_terms:
        raise InputError(f"{NO_TERMS_IN_THE_PAPER}; use {'auto' if deficit else 'fptas or auto'}")
    if deficit:
        raise InputError(
            "the method fptas cannot bound its error with debts or can_pay, which cancel value; use auto"
        )


def approximate(
    instance: Instance,
    search_states: Sequence[SearchState],
    budgets: Sequence[Extended],
    method: str,
    epsilon: Fraction,
    *,
    prune: bool,
) -> Approximation:
    """Work on a search state for each of the budgets."""
    require_fit(instance, method)
    require_choice(method, SCHEMES, "scheme")
    if method == VARIANT:
        work = run_fptas(search_states, epsilon, prune=prune)
        error = work.additive_error and in_units(instance, Criterion.WORSE_OFF, work.additive_error)
        return replace(work, additive_error=error)
    goods = goods_of(instance)
    in_steps = [budget if isinstance(budget, float) else budget / goods.cost_unit for budget in budgets]
    return run_fptas_paper(search_states, in_steps, epsilon, goods.unit.numerator)


def additive_note(solution: Solution) -> str | None:
    """The guarantee that is left when a finished run has not proved its ratio."""
    work, instance = solution.approximation, solution.instance
    is_unproved = solution.status in (Status.FEASIBLE, Status.UNKNOWN) and not solution.stopped_by
    if not (work and is_unproved and work.additive_error is not None):
        return None
    is_weighted = terms_of(instance).powers != (1, 1)
    noun = "standing" if is_weighted else "welfare"
    measure = f"lower {noun}"
    if solution.problem == "nash":
        measure = f"{'weighted ' * is_weighted}geometric mean of the {noun}s"
    return (
        f"over aw no scheme can promise a ratio for {solution.problem}, unless P = NP; the {measure}"
        f"{'' if solution.plan else ', taken as 0 without a plan,'} is proved to be at least "
        f"its optimum divided by {brief(1 + work.epsilon)}, less {brief(work.additive_error)}"
    )


def misses_its_ratio(rough: Solution, exact: Solution) -> bool:
    """Whether a finished run of a scheme is worse than the exact plan by more than 1 + epsilon."""
    assert rough.approximation
    if exact.value is None or rough.stopped_by:
        return False
    if rough.value is None:
        return True
    criterion, powers = exact.goal.criteria[0], terms_of(exact.instance).powers
    return not criterion.is_within(rough.value, exact.value, rough.approximation.epsilon, powers)


def misses_its_additive_guarantee(rough: Solution, exact: Solution) -> bool:
    """The same for the guarantee of Nash welfare and maximin over `aw`."""
    work = rough.approximation
    if not work or work.additive_error is None or exact.plan is None or rough.stopped_by:
        return False
    if exact.problem == "nash":
        # A mean is rounded, so each is moved to the side that cannot raise a false alarm.
        powers = terms_of(exact.instance).powers
        optimum = mean_of(exact.plan.standing, powers) * (1 - _ERROR_OF_A_MEAN)
        reached = mean_of(rough.plan.standing, powers) * (1 + _ERROR_OF_A_MEAN) if rough.plan else 0
    else:
        optimum, reached = min(exact.plan.standing), min(rough.plan.standing) if rough.plan else 0
    return reached < optimum / (1 + work.epsilon) - work.additive_error
