"""A solve in the service of another, with no options to check and no reason to give."""

from awns_opt.api.translation import integer_problem_of, solution_of
from awns_opt.core.instance import Instance
from awns_opt.core.problems import Goal
from awns_opt.core.solution import Solution
from awns_opt.solvers import Clock, SearchState, run_exactly


def auxiliary_solve(instance: Instance, goal: Goal, clock: Clock, *, tie_break: bool = False) -> Solution:
    """Ctrl-C is passed on, since it is meant for the whole."""
    search_state = SearchState(integer_problem_of(instance, goal, tie_break=tie_break), clock)
    method = run_exactly("auto", search_state).method
    search_state.pass_on_interrupt()
    return solution_of(instance, goal, search_state, method)
