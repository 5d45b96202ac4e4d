"""Running either approximation scheme on an instance that it can take."""

from collections.abc import Sequence
from fractions import Fraction

from awns_opt.api.options import PAPER, SCHEMES, VARIANT
from awns_opt.core.errors import InputError, require_choice
from awns_opt.core.instance import Instance, goods_of
from awns_opt.core.numbers import Extended
from awns_opt.core.status import Approximation
from awns_opt.solvers import SearchState, run_fptas, run_fptas_paper

NO_TERMS_IN_THE_PAPER = "the method fptas-paper is the paper's scheme, which knows no debts or other terms"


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
        return run_fptas(search_states, epsilon, prune=prune)
    goods = goods_of(instance)
    in_steps = [budget if isinstance(budget, float) else budget / goods.cost_unit for budget in budgets]
    return run_fptas_paper(search_states, in_steps, epsilon, goods.unit.numerator)
