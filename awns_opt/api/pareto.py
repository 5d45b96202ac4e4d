"""The plans that no other plan improves on for both agents."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from awns_opt.api.options import check_exact_method, start_clock
from awns_opt.api.translation import integer_problem_of, rebuilt, replayed, standing_parts
from awns_opt.core.errors import InputError, SolverError, quote, require_callback
from awns_opt.core.instance import Instance
from awns_opt.core.numbers import Number
from awns_opt.core.plan import Plan
from awns_opt.core.problems import Family, Goal
from awns_opt.core.results.pareto import ParetoCheck, ParetoFront
from awns_opt.core.status import Progress, Stop
from awns_opt.solvers import (
    Candidate,
    Clock,
    ExactMethod,
    IntegerProblem,
    SearchState,
    StoppedError,
    dominating,
    front_in_one_pass,
    front_outwards,
    require_enumerable,
    run_exactly,
    work_is_within,
)

MOST_POINTS = 100_000
MOST_LISTED_ITEMS = 20_000_000
"""In all plans of a front together, which keeps it within a few hundred megabytes."""

ONE_PASS_PLANS = 1 << 22
"""Up to here one enumeration beats a solve for each point."""


def pareto_front(
    instance: Instance,
    *,
    plans: Family = "aw",
    envy_free: bool = False,
    method: ExactMethod = "auto",
    time_limit: Number | None = None,
    milp_solver: str | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> ParetoFront:
    """List the plans that cannot be improved for one agent without a loss to the other.

    Parameters
    ----------
    instance
        The dispute, with its budget.
    plans
        The family to choose from: `"aw"` for the plans that the procedure makes, `"cut"` for any sale with
        any cut of the ratio order, or `"any"` for all partitions.
    envy_free
        Allow only plans in which neither agent would rather have what the other gets.
    method
        Any exact method; see `solve`.
    time_limit
        Seconds for the whole call. A front can be exponentially long. When time runs out, on Ctrl-C, or at
        100,000 points, it holds the points that are best for whoever is worse off, and is not `complete`.
    milp_solver
        For the method `"milp"`, the name of a PuLP solver. The default is HiGHS.
    progress
        Called with a `Progress` for each point that is found.

    Returns
    -------
    ParetoFront
        The cheapest plan for each pair of welfares that no plan of the family dominates, by rising welfare
        of agent 1.

    Raises
    ------
    InputError
        If an argument is invalid, or does not go with another.
    SolverError
        If a solver fails, or its answer does not survive the exact replay.

    Examples
    --------
    >>> from awns_opt import Instance, pareto_front
    >>> front = pareto_front(Instance([6, 3, 1], [4, 2, 4]), plans="any")
    >>> [tuple(map(int, plan.welfare)) for plan in front]
    [(3, 8), (6, 6), (9, 4)]
    """
    clock = start_clock(time_limit)
    goal = Goal.read("maximin", plans, None, None, envy_free)
    check_exact_method(method, goal, milp_solver, "a Pareto front")
    require_callback(progress, "progress")
    integer_problem, front = integer_problem_of(instance, goal), ParetoFront()
    most = min(MOST_POINTS, MOST_LISTED_ITEMS // len(integer_problem.line))
    search_state = SearchState(integer_problem, clock)
    with search_state.stoppable():
        for point in _points(integer_problem, clock, method, milp_solver, most):
            if len(front) == most:
                raise StoppedError(Stop.MEMORY_LIMIT)
            front.append(replayed(instance, goal, integer_problem.line, point))
            if progress:
                progress(
                    Progress(
                        min(front[-1].standing), min(front[0].standing), clock.elapsed, False, len(front)
                    )
                )
    front.sort(key=lambda plan: plan.welfare[0])
    front.stopped_by = search_state.stopped_by
    return front


def _points(
    integer_problem: IntegerProblem, clock: Clock, method: str, milp_solver: str | None, most: int
) -> Iterator[Candidate]:
    if method == "enumerate":
        require_enumerable(integer_problem)
    if method == "enumerate" or (method == "auto" and work_is_within(integer_problem, ONE_PASS_PLANS)):
        return front_in_one_pass(integer_problem, clock, most)
    return front_outwards(integer_problem, method, clock, milp_solver)


def check_pareto(
    plan: Plan,
    *,
    plans: Family = "any",
    envy_free: bool = False,
    method: ExactMethod = "auto",
    time_limit: Number | None = None,
    milp_solver: str | None = None,
) -> ParetoCheck:
    """Look for a plan within the budget that is better for one agent and no worse for the other.

    Parameters
    ----------
    plan
        The plan to test, from `solve` or `evaluate`.
    plans
        The family in which to look: all partitions, unless it is `"aw"` or `"cut"`. See `solve`.
    envy_free
        Look only among envy-free plans.
    method
        Any exact method; see `solve`.
    time_limit
        Seconds for the whole call.
    milp_solver
        For the method `"milp"`, the name of a PuLP solver. The default is HiGHS.

    Returns
    -------
    ParetoCheck
        Whether the plan is Pareto-optimal, and if not, a plan that dominates it.

    Raises
    ------
    InputError
        If an argument is invalid, or does not go with another.
    SolverError
        If a solver fails, or its answer does not survive the exact replay.

    Examples
    --------
    >>> from awns_opt import Instance, check_pareto, evaluate
    >>> estate = Instance([6, 4], [5, 5], prices=[5, 1], items=["car", "boat"], agents=["Ann", "Bob"])
    >>> check = check_pareto(evaluate(estate, bundles=[["boat"], ["car"]]))
    >>> check.optimal, check.better.bundles
    (False, (('car',), ('boat',)))
    """
    clock = start_clock(time_limit)
    if not isinstance(plan, Plan):
        raise InputError(f"expected a Plan, such as solve(instance).plan, not {quote(plan)}")
    goal = Goal.read("maximin", plans, None, None, envy_free)
    check_exact_method(method, goal, milp_solver, "a check of Pareto optimality")
    return pareto_check_of(plan, goal, clock, method, milp_solver)


def pareto_check_of(
    plan: Plan, goal: Goal, clock: Clock, method: str = "auto", milp_solver: str | None = None
) -> ParetoCheck:
    """Whether the plan is dominated within the goal's family."""
    instance, goal = plan.instance, Goal("maximin", goal.plans, envy_free=goal.envy_free)
    search_state = SearchState(
        dominating(integer_problem_of(instance, goal), *standing_parts(instance, plan.welfare)), clock
    )
    run_exactly(method, search_state, milp_solver)
    if search_state.best is None:
        return ParetoCheck(True if search_state.settled else None, None, search_state.stopped_by)
    better = rebuilt(instance, search_state.problem.line, search_state.best)
    if not better.dominates(plan) or goal.outside_family(better):
        raise SolverError("the solver returned a plan that does not dominate, or is not of the family")
    return ParetoCheck(False, better, search_state.stopped_by)
