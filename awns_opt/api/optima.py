"""Every optimum of a problem."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from awns_opt.api.options import start_clock
from awns_opt.api.translation import integer_problem_of, replayed
from awns_opt.core.errors import require_flag, require_whole
from awns_opt.core.inputs.labels import by_agent
from awns_opt.core.instance import Instance, goods_of
from awns_opt.core.numbers import Number
from awns_opt.core.plan import Plan
from awns_opt.core.plan_data import owners_of
from awns_opt.core.problems import Family, Goal, Problem
from awns_opt.core.results.optima import OptimalPlans
from awns_opt.solvers import Candidate, Clock, SearchState, all_optima, run_exactly

DEFAULT_LIMIT = 1000


def optimal_plans(
    instance: Instance,
    problem: Problem = "rho",
    *,
    plans: Family = "aw",
    envy_free: bool = False,
    max_d: Number | None = None,
    max_rho: Number | None = None,
    at_least: Iterable[Number] | None = None,
    tie_break: bool = True,
    limit: int = DEFAULT_LIMIT,
    time_limit: Number | None = None,
) -> OptimalPlans:
    """List all the different plans that are optimal.

    Two plans differ if any item has another fate. So selling either of two identical items makes two plans.
    Of an item that `restate` cut into parts, only the number of parts with each fate counts.

    Parameters
    ----------
    instance
        The dispute, with its budget.
    problem
        What to optimise; see `solve`.
    plans
        The family to choose from: `"aw"`, `"cut"` or `"any"`.
    envy_free
        Allow only plans in which neither agent would rather have what the other gets.
    max_d
        The largest d allowed, for the problem `"d-c"`.
    max_rho
        The largest rho allowed, for the problem `"rho-c"`.
    at_least
        The least welfare that each agent accepts: two numbers, or a dict by agent.
    tie_break
        If true, the plans equal the optimum in all three numbers of the rank. If false, only in the first.
    limit
        The most plans to list. If there are more, which of them are listed is not specified.
    time_limit
        Seconds for the whole call. When they run out, or on Ctrl-C, the optima so far are returned.

    Returns
    -------
    OptimalPlans
        A list, ordered by rank and then by the items' fates. Its `complete` says whether it has them all.

    Raises
    ------
    InputError
        If an argument is invalid, or does not go with another.
    SolverError
        If a solver fails, or a plan does not survive the exact replay.

    Examples
    --------
    >>> from awns_opt import Instance, optimal_plans
    >>> estate = Instance([9, 1, 1], [5, 3, 3], prices=[0, 6, 6], budget=1, items=["rug", "cup", "jug"])
    >>> optima = optimal_plans(estate)
    >>> [plan.sold for plan in optima], optima.complete
    ([('cup',), ('jug',)], True)
    """
    clock = start_clock(time_limit)
    goods_of(instance)
    min_welfares = by_agent(at_least, "at_least", instance.agents, None)
    goal = Goal.read(problem, plans, max_d, max_rho, envy_free, at_least=min_welfares)
    require_flag(tie_break, "tie_break")
    require_whole(limit, "the limit on optima", 1, 10**9)

    search_state = SearchState(integer_problem_of(instance, goal, tie_break=tie_break), clock)
    run_exactly("auto", search_state)
    if search_state.finished and search_state.best:
        return _listed(instance, goal, search_state, search_state.best, limit)
    optima = OptimalPlans()
    optima.complete = search_state.finished
    optima.stopped_by = None if optima.complete else search_state.stopped_by
    return optima


def plans_that_tie(optimum: Plan, goal: Goal, limit: int, clock: Clock) -> OptimalPlans:
    """As `optimal_plans`, from a plan that is proved best in all three numbers."""
    instance = optimum.instance
    search_state = SearchState(integer_problem_of(instance, goal), clock)
    line = search_state.problem.line
    owners = np.array(goods_of(instance).translated(owners_of(optimum)))
    return _listed(instance, goal, search_state, line.candidate(owners[line.positions]), limit)


def _listed(
    instance: Instance, goal: Goal, search_state: SearchState, best: Candidate, limit: int
) -> OptimalPlans:
    optima = OptimalPlans()
    claims, optima.complete = (
        ([best], False) if search_state.stopped_by else all_optima(search_state, best, limit)
    )
    optima += (replayed(instance, goal, search_state.problem.line, claim) for claim in claims)
    optima.sort(key=lambda plan: (goal.key(plan), owners_of(plan)))
    optima.stopped_by = None if optima.complete else search_state.stopped_by
    return optima
