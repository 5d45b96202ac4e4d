"""A method is run under its own name or refused. It never falls through to another."""

import pytest

from awns_opt import InputError, check_pareto, evaluate, frontier, pareto_front
from awns_opt.api.translation import integer_problem_of
from awns_opt.solvers import Clock, SearchState, frontier_lists_for, run_exactly
from awns_opt.solvers.dispatch import backend_for
from awns_opt.typing import Goal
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


@pytest.mark.parametrize("name", ["fptas", "fptas-paper", "simplex"])
def test_the_solvers_refuse_a_name_that_slips_through(name):
    search_state = SearchState(integer_problem_of(estate(), Goal("d")), Clock())
    with pytest.raises(ValueError, match="not an exact method"):
        run_exactly(name, search_state)
    with pytest.raises(ValueError, match="not an exact method"):
        frontier_lists_for(name, Clock())
    with pytest.raises(ValueError, match="no back end"):
        backend_for(name, search_state)
    assert search_state.best is None
