"""Proving a result again: by a method of another kind, or where that would be slow by a proof."""

from dataclasses import replace

from awns_opt.api.approximation import misses_its_additive_guarantee
from awns_opt.api.options import PAPER
from awns_opt.api.pareto import pareto_check_of
from awns_opt.api.proofs import ProofAttempt, attempt_proof
from awns_opt.api.translation import solution_of
from awns_opt.core.display.solution import reproduction
from awns_opt.core.errors import SolverError
from awns_opt.core.solution import Solution
from awns_opt.core.status import Certificate, Status, Stop
from awns_opt.solvers import (
    SearchState,
    is_quickly_enumerated,
    run_exactly,
    second_method,
)

_BY_PROOF = "proof"
# Less than the checker's limit, so that a subset sum soon goes on to a second method.
_WORK_BEFORE_A_SECOND_METHOD = 10_000_000
_WORK_PER_ITEM = 900


class DisagreementError(SolverError):
    """Two methods contradict each other, so one of them is faulty. The message says how to reproduce it.

    Parameters
    ----------
    first
        The solution that was to be certified.
    second
        The solution that contradicts it.

    Attributes
    ----------
    first : Solution
        As given.
    second : Solution
        As given.
    instance : Instance
        The dispute on which they disagree.

    Examples
    --------
    >>> from awns_opt import DisagreementError, Instance, solve
    >>> estate = Instance([6, 4], [5, 5], prices=[5, 1], items=["car", "boat"], agents=["Ann", "Bob"])
    >>> try:
    ...     print(solve(estate, certify=True).certificate.detail)
    ... except DisagreementError as error:
    ...     print("please report", error.instance.to_dict())
    no plan is better, ties included
    """

    def __init__(self, first: Solution, second: Solution) -> None:
        super().__init__(first, second)
        self.first, self.second, self.instance = first, second, first.instance

    def __str__(self) -> str:
        return f"{_answer(self.first)}, but {_answer(self.second)}; {reproduction(self.first)}"


def _answer(solution: Solution) -> str:
    instance, criteria = solution.instance, solution.goal.criteria
    numbers = [
        criterion.shown(number, instance)
        for criterion, number in zip(criteria, solution.rank or (), strict=False)
    ]
    rank = f" with rank ({', '.join(numbers)})" if numbers else ""
    bound = "" if solution.bound is None else f" and bound {criteria[0].shown(solution.bound, instance)}"
    note = f" ({solution.note})" if solution.note else ""
    return f"{solution.method} says {solution.status}{rank}{bound}{note}"


def contradicts(claim: Solution, check: Solution) -> bool:
    """Whether `check` found a plan that `claim` rules out."""
    if check.plan is None:
        return False
    if claim.bound is None:
        return True
    key = claim.goal.key(check.plan)
    if claim.ties_broken and claim.plan is not None and key < claim.goal.key(claim.plan):
        return True
    return key[0] < claim.goal.criteria[0].sign * claim.bound


def certificate_for(
    solution: Solution, search_state: SearchState, prover: str, attempt: ProofAttempt | None, started: float
) -> Certificate:
    """`attempt` is any that was made at a proof since the time `started`."""
    clock, fault, is_small = search_state.clock, None, is_quickly_enumerated(search_state.problem)
    method = second_method(search_state.problem, prover)
    if attempt is None and not is_small:
        work = _WORK_BEFORE_A_SECOND_METHOD + _WORK_PER_ITEM * len(search_state.problem.line)
        try:
            attempt = (
                attempt_proof(solution, clock.share(0.5), work) if method else attempt_proof(solution, clock)
            )
        except SolverError as error:
            fault = error
    if attempt and attempt.stopped_by is Stop.INTERRUPT:
        return Certificate(False, _BY_PROOF, attempt.why_not, clock.elapsed - started)
    if attempt and attempt.proof and not is_small:
        return Certificate(True, _BY_PROOF, _confirmation(solution), clock.elapsed - started)
    # After a failed proof, a second method may still name the better plan.
    if method:
        certificate = _by_second_method(solution, search_state, method, prover, started)
    else:
        why = (
            f"no second method holds numbers this large, and there is no proof: {attempt and attempt.why_not}"
        )
        certificate = Certificate(False, _BY_PROOF, why, clock.elapsed - started)
    if fault:
        raise fault
    return certificate


def _confirmation(solution: Solution) -> str:
    if solution.plan is None:
        return "no plan qualifies"
    return "no plan is better" + (", ties included" if solution.ties_broken else " in value")


def _by_second_method(
    solution: Solution, search_state: SearchState, method: str, prover: str, started: float
) -> Certificate:
    clock = search_state.clock

    def verdict(confirmed: bool, detail: str) -> Certificate:
        return Certificate(confirmed, method, detail, clock.elapsed - started)

    unproved = solution.status in (Status.FEASIBLE, Status.UNKNOWN)
    if (unproved and solution.stopped_by) or solution.stopped_by is Stop.INTERRUPT:
        return verdict(False, f"it was not run, because the {solution.stopped_by} stopped the first method")
    second = SearchState(replace(search_state.problem, depth=3 if solution.ties_broken else 1), clock)
    # With pareto_optimal, the second method must not take it on trust that the plan qualifies.
    if search_state.best and method != "enumerate" and not search_state.problem.pareto_optimal:
        second.offer(search_state.best)
    run = run_exactly(method, second)
    check = solution_of(solution.instance, solution.goal, second, method)
    if contradicts(solution, check) or contradicts(check, solution):
        raise DisagreementError(solution, check)
    if not second.finished:
        return verdict(False, f"the {second.stopped_by} came before its proof was complete")
    if solution.plan and solution.goal.pareto_optimal:
        # The ranks agree, but of two plans that mirror each other only one may be on the front.
        front = pareto_check_of(solution.plan, solution.goal, clock, method)
        if front.better:
            raise DisagreementError(solution, replace(check, note="it found a plan that dominates the first"))
        if front.stopped_by:
            return verdict(False, f"the {front.stopped_by} came before its proof was complete")
    if run.prover == prover:
        return verdict(False, "it found nothing better, but is not trusted alone on numbers this large")
    truth = "no plan qualifies"
    if check.value is not None:
        truth = f"the optimum is {solution.goal.criteria[0].shown(check.value, solution.instance)}"
    if unproved and solution.method == PAPER:
        return verdict(False, f"the scheme makes no claim to confirm; over all partitions {truth}")
    if misses_its_additive_guarantee(solution, check):
        raise DisagreementError(solution, replace(check, note="so the additive guarantee does not hold"))
    if unproved:
        return verdict(False, f"the status claims no ratio; {truth}, so the additive guarantee holds")
    if solution.status is Status.APPROXIMATE:
        return verdict(True, f"{truth}, so the bound and the guarantee hold")
    return verdict(True, _confirmation(solution))
