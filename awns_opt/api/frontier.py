"""How much fairness each amount of selling buys."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction

from awns_opt.api.options import check_exact_method, start_clock
from awns_opt.api.translation import integer_problem_of, solution_of
from awns_opt.core.errors import InputError, require_callback
from awns_opt.core.instance import Instance, goods_of
from awns_opt.core.numbers import Number
from awns_opt.core.problems import (
    PROBLEMS,
    RANKINGS,
    UNCAPPED_PROBLEMS,
    Criterion,
    Family,
    Goal,
    UncappedProblem,
)
from awns_opt.core.results.frontier import Frontier
from awns_opt.core.status import Progress
from awns_opt.solvers import (
    Candidate,
    Clock,
    ExactMethod,
    IntegerProblem,
    Runner,
    SearchState,
    frontier_lists_for,
    frontier_picks,
    require_enumerable,
    work_is_within,
)

ONE_PASS_PLANS = 1 << 22
"""Up to here one enumeration beats a solve for each point."""


def frontier(
    instance: Instance,
    problem: UncappedProblem = "rho",
    *,
    method: ExactMethod = "auto",
    plans: Family = "aw",
    envy_free: bool = False,
    time_limit: Number | None = None,
    milp_solver: str | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Frontier:
    """Show how much fairness each amount of selling buys.

    Parameters
    ----------
    instance
        The dispute. Costs are tried up to its budget.
    problem
        What to optimise at each cost; see `solve`. The frontier of d answers every `"d-c"`, and that of rho
        every `"rho-c"`.
    method
        Any exact method; see `solve`.
    plans
        The family to choose from: `"aw"` for the plans that the procedure makes, `"cut"` for any sale with
        any cut of the ratio order, or `"any"` for all partitions.
    envy_free
        Allow only plans in which neither agent would rather have what the other gets.
    time_limit
        Seconds for the whole call. When they run out, or on Ctrl-C, the frontier is not `complete`.
    milp_solver
        For the method `"milp"`, the name of a PuLP solver. The default is HiGHS.
    progress
        Called with a `Progress` for each point that is found.

    Returns
    -------
    Frontier
        One solution for each cost at which the optimum improves, cheapest first. Each is the solution for
        a budget equal to its cost. The list is empty if no plan qualifies.

    Raises
    ------
    InputError
        If an argument is invalid, or does not go with another.
    SolverError
        If a solver fails, or its answer does not survive the exact replay.

    Examples
    --------
    >>> from awns_opt import Instance, frontier
    >>> estate = Instance([6, 4], [5, 5], prices=[5, 1], items=["car", "boat"], agents=["Ann", "Bob"])
    >>> [(int(point.plan.cost), int(point.value)) for point in frontier(estate, "d")]
    [(0, 1), (1, 0)]
    """
    clock = start_clock(time_limit)
    if problem in PROBLEMS and problem not in UNCAPPED_PROBLEMS:
        raise InputError(
            f"a frontier is for d, rho, nash or maximin; that of {problem[:-2]} answers every {problem}"
        )
    goal = Goal.read(problem, plans, None, None, envy_free)
    check_exact_method(method, goal, milp_solver, "a frontier")
    require_callback(progress, "progress")
    integer_problem = integer_problem_of(instance, goal)
    if method == "enumerate":
        require_enumerable(integer_problem)
    elif method == "auto" and work_is_within(integer_problem, ONE_PASS_PLANS):
        method = "enumerate"

    whole = SearchState(integer_problem, clock)
    found: list[tuple[Candidate, str]] = []
    picks: Iterator[tuple[Candidate, str]]
    with whole.stoppable():
        if method == "enumerate":
            picks = ((plan, method) for plan in frontier_picks(integer_problem, clock))
        else:
            picks = _point_by_point(integer_problem, clock, method, milp_solver)
        for pick in picks:
            found.append(pick)
            if progress:
                whole.offer(pick[0])
                so_far = solution_of(instance, goal, whole, method)
                progress(Progress(so_far.value, so_far.bound or Fraction(0), clock.elapsed, False))

    points = Frontier()
    points.complete = whole.stopped_by is None
    to_beat = None
    for plan, used in sorted(found, key=lambda pick: (pick[0].cost, integer_problem.key(pick[0]))):
        if to_beat is None or integer_problem.key(plan)[0] < to_beat:
            to_beat = integer_problem.key(plan)[0]
            search_state = SearchState(integer_problem, clock)
            search_state.offer(plan)
            if points.complete or method != "enumerate":
                search_state.settle(integer_problem.depth)
            else:
                search_state.stopped_by = whole.stopped_by
            at_its_cost = instance.with_budget(plan.cost * goods_of(instance).cost_unit)
            points.append(solution_of(at_its_cost, goal, search_state, used))
    return points


def _point_by_point(
    integer_problem: IntegerProblem, clock: Clock, method: str, milp_solver: str | None
) -> Iterator[tuple[Candidate, str]]:
    """Plans that are each best for their own cost: upwards for d and rho, downwards for the others."""
    first, line = integer_problem.criteria[0], integer_problem.line
    downwards = first.sign < 0
    step = integer_problem if downwards else replace(integer_problem, criteria=RANKINGS[f"{first.value}-c"])
    lists = frontier_lists_for(method, clock)
    points: list[Candidate] = []
    while True:
        runner = Runner(method, clock, milp_solver)
        listed = lists and lists.answer(step, points)
        if (plan := listed or runner(step)) is None:
            return
        points.append(plan)
        yield plan, "knapsack" if listed else runner.run.method
        if (plan.cost if downwards else plan.d) == 0:
            return
        if downwards:
            step = replace(step, line=line.within(plan.cost - 1))
        elif first is Criterion.D:
            step = replace(step, max_d=plan.d - 1)
        else:
            # Two values of rho on this line differ by more than this.
            step = replace(step, max_rho=integer_problem.value(plan) - Fraction(1, line.max_standing**2 + 1))
