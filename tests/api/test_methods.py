"""A method is run under its own name or refused. It never falls through to another."""

import pytest

from awns_opt import InputError, check_pareto, evaluate, frontier, pareto_front
from tests.support.cases import estate

EXACT_CALLS = {
    "frontier": frontier,
    "pareto_front": pareto_front,
    "check_pareto": lambda instance, method: check_pareto(evaluate(instance), method=method),
}


@pytest.mark.parametrize("call", EXACT_CALLS)
@pytest.mark.parametrize("scheme", ["fptas", "fptas-paper"])
def test_an_exact_result_refuses_both_schemes(call, scheme):
    with pytest.raises(InputError, match=f"is exact, so the method {scheme} cannot make one"):
        EXACT_CALLS[call](estate(), method=scheme)


@pytest.mark.parametrize("call", EXACT_CALLS)
@pytest.mark.parametrize("unknown", ["simplex", "", None, ["auto"]])
def test_an_unknown_method_is_offered_only_the_exact_ones(call, unknown):
    with pytest.raises(InputError, match=r"unknown method .*auto, enumerate, knapsack, cpsat, milp$"):
        EXACT_CALLS[call](estate(), method=unknown)
