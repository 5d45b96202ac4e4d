"""The main entry point."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace

from awns_opt.api.approximation import additive_note, approximate
from awns_opt.api.certify import certificate_for
from awns_opt.api.diagnosis import why_infeasible
from awns_opt.api.options import (
    DEFAULT_EPSILON,
    SCHEMES,
    Method,
    as_recorded,
    check_method,
    check_prune,
    read_epsilon,
    start_clock,
)
from awns_opt.api.proofs import attempt_proof
from awns_opt.api.translation import in_units, integer_problem_of, solution_of
from awns_opt.core.errors import require_callback, require_flag
from awns_opt.core.inputs.labels import by_agent
from awns_opt.core.instance import Instance, goods_of
from awns_opt.core.numbers import Number
from awns_opt.core.problems import Family, Goal, Problem
from awns_opt.core.solution import Solution
from awns_opt.core.status import Progress, Status
from awns_opt.solvers import MethodsUsed, SearchState, fastest_method, run_exactly

_UNPROVED_FRONT = "no plan was proved Pareto-optimal in time; the problem maximin alone gives its best so far"


def solve(
    instance: Instance,
    problem: Problem = "rho",
    *,
    method: Method = "auto",
    plans: Family = "aw",
    max_d: Number | None = None,
    max_rho: Number | None = None,
    envy_free: bool = False,
    pareto_optimal: bool = False,
    at_least: Iterable[Number] | None = None,
    epsilon: Number = DEFAULT_EPSILON,
    prune: bool = True,
    tie_break: bool = True,
    time_limit: Number | None = None,
    certify: bool = False,
    prove: bool = False,
    milp_solver: str | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Solution:
    """Find the best plan: which items to sell, and who gets the others.

    Parameters
    ----------
    instance
        The dispute, with its budget.
    problem
        What to optimise. Each problem ranks plans by three numbers, of which the last two break ties.

        - `"d"`: the least difference between the two welfares; then most total welfare, then least cost.
        - `"rho"`: the least ratio of the higher welfare to the lower; then likewise.
        - `"d-c"`: the least cost with d at most `max_d`; then least d, then most total welfare.
        - `"rho-c"`: the least cost with rho at most `max_rho`; then least rho, then most total welfare.
        - `"nash"`: the largest product of the welfares; then least d, then least cost.
        - `"maximin"`: the most for whoever is worse off; then the most for the other, then least cost.
    method
        How to solve. `"auto"` chooses among the exact methods `"enumerate"`, `"knapsack"` and `"cpsat"`.
        `"milp"` is exact too. `"fptas"` approximates `"rho"`, `"nash"` or `"maximin"` with a true bound.
        `"fptas-paper"` runs the paper's scheme for rho as it is written, with no guarantee.
    plans
        The family to choose from: `"aw"` for the plans that the procedure makes, `"cut"` for any sale with
        any cut of the ratio order, or `"any"` for all partitions.
    max_d
        The largest d allowed. The problem `"d-c"` needs it, and the others refuse it.
    max_rho
        The largest rho allowed. The problem `"rho-c"` needs it, and the others refuse it.
    envy_free
        Allow only plans in which neither agent would rather have what the other gets.
    pareto_optimal
        Allow only plans that no other of the family dominates, that is, improves on for one agent at no
        loss to the other. `"d-c"` and `"rho-c"` refuse it.
    at_least
        The least welfare that each agent accepts: two numbers, or a dict by agent.
    epsilon
        For either scheme, the error allowed: the value may be worse than the optimum by a factor
        `1 + epsilon`. For `"nash"` with entitlements, that factor is on the weighted geometric mean. For
        `"nash"` and `"maximin"` over `"aw"`, only `Approximation.additive_error` is promised.
    prune
        If false, `"fptas"` runs with no greedy start and no pruning, which shows the rounding alone.
    tie_break
        If false, only the first of the three numbers is proved, which can be much faster.
    time_limit
        Seconds for the whole call. When they run out, or on Ctrl-C, the best plan so far is returned with
        a true bound.
    certify
        Prove the result again, by a second method or by a proof. See `Solution.certificate`.
    prove
        Put a proof that anyone can check in `Solution.proof`, or say in `Solution.note` why there is none.
    milp_solver
        For the method `"milp"`, the name of a PuLP solver. The default is HiGHS.
    progress
        Called with a `Progress` whenever the plan or the bound improves, possibly from another thread.

    Returns
    -------
    Solution
        The plan and what is proved about it. If no plan qualifies, that is a status and not an error.

    Raises
    ------
    InputError
        If an argument is invalid, or does not go with another.
    SolverError
        If a solver fails, or its answer does not survive the exact replay.
    DisagreementError
        With `certify`, if two methods contradict each other.

    Examples
    --------
    >>> from awns_opt import Instance, solve
    >>> estate = Instance([6, 4], [5, 5], prices=[5, 1], items=["car", "boat"], agents=["Ann", "Bob"])
    >>> solution = solve(estate, "rho")
    >>> solution.status.value, solution.value, solution.plan.sold
    ('optimal', Fraction(1, 1), ('car',))
    >>> solve(estate, "nash").plan.bundles
    (('car',), ('boat',))
    """
    clock = start_clock(time_limit)
    goods_of(instance)
    min_welfares = by_agent(at_least, "at_least", instance.agents, None)
    goal = Goal.read(problem, plans, max_d, max_rho, envy_free, pareto_optimal, min_welfares)
    check_method(method, goal, milp_solver)
    check_prune(prune, [method])
    goal, tolerance = as_recorded(goal, method), read_epsilon(epsilon)
    require_flag(tie_break, "tie_break")
    require_flag(certify, "certify")
    require_flag(prove, "prove")
    require_callback(progress, "progress")

    def report(search_state: SearchState) -> None:
        if progress:
            criterion = goal.criteria[0]
            value = (
                in_units(instance, criterion, search_state.problem.value(search_state.best))
                if search_state.best
                else None
            )
            bound = in_units(instance, criterion, search_state.bound)
            progress(Progress(value, bound, clock.elapsed, tie_break and search_state.value_is_proved))

    search_state = SearchState(integer_problem_of(instance, goal, tie_break=tie_break), clock, report)
    approximation = None
    if method in SCHEMES:
        run = MethodsUsed(method, method)
        approximation = approximate(
            instance, [search_state], [instance.budget], method, tolerance, prune=prune
        )
    else:
        # Auto may mix two methods in one proof, which would leave no other kind to confirm it.
        chosen = fastest_method(search_state.problem) if certify and method == "auto" else method
        run = run_exactly(chosen, search_state, milp_solver)

    solution = solution_of(instance, goal, search_state, run.method, approximation)
    notes = [_UNPROVED_FRONT if goal.pareto_optimal and solution.status is Status.UNKNOWN else run.note]
    notes.append(additive_note(solution))
    solved = clock.elapsed
    attempt = attempt_proof(solution, clock) if prove else None
    if attempt and not attempt.proof:
        notes.append(f"there is no proof: {attempt.why_not}")
    return replace(
        solution,
        note="; ".join(filter(None, notes)) or None,
        proof=attempt.proof if attempt else None,
        certificate=certificate_for(solution, search_state, run.prover, attempt, solved) if certify else None,
        reason=why_infeasible(instance, goal, clock) if solution.status is Status.INFEASIBLE else None,
        seconds=clock.elapsed,
    )
