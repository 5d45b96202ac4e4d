"""Putting a proof together."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

from awns_opt.core.display.solution import reproduction
from awns_opt.core.errors import SolverError
from awns_opt.core.plan import Plan
from awns_opt.core.solution_data import SolutionData
from awns_opt.proofs.checker import Dispute, Problem, RefusedError, Steps, cases_of, check
from awns_opt.proofs.search import CounterexampleError, Search, TooLargeError
from awns_opt.solvers import Clock

PROOF_FORMAT = 1


class _Timed(Steps):
    """The checker's steps on a clock. A proof that only passes its limits is too large, not false."""

    def __init__(self, problem: Problem, clock: Clock) -> None:
        super().__init__(problem)
        self._clock = clock

    def spend(self, numbers: int, held: int = 0) -> None:
        self._clock.check()
        with _within_limits():
            super().spend(numbers, held)


def checked_proof(
    solution: SolutionData, rivals: Sequence[Plan], clock: Clock, most_work: int
) -> dict[str, Any]:
    """For an optimal or infeasible solution. `rivals` dominate whatever ranks better and it does not."""
    try:
        proof = write_proof(solution, rivals, clock, most_work)
        check(proof, partial(_Timed, clock=clock))
    except (CounterexampleError, RefusedError) as error:
        fault = f"its proof fails ({error})" if isinstance(error, RefusedError) else "a plan refutes that"
        raise SolverError(
            f"{solution.method} says {solution.status}, but {fault}; {reproduction(solution)}"
        ) from None
    return proof


def write_proof(
    solution: SolutionData, rivals: Sequence[Plan], clock: Clock, most_work: int
) -> dict[str, Any]:
    plan, rank = solution.plan, solution.rank
    proof: dict[str, Any] = {
        "format": PROOF_FORMAT,
        "instance": solution.instance.to_dict(),
        "problem": solution.goal.to_dict(),
        "claim": {
            "status": solution.status.value,
            "plan": plan and _fates(plan),
            "rank": rank and [*map(str, rank[: 3 if solution.ties_broken else 1])],
        },
        "steps": {"rivals": [*map(_fates, rivals)]},
    }
    with _within_limits():
        problem = Problem(Dispute(proof["instance"]), proof["problem"])
        problem.conditions(problem.sides[0])
    cases = cases_of(problem, proof["claim"], proof["steps"]["rivals"])
    near, point = problem.dispute.border, (1, 1)
    if plan:
        first, second = (int(standing / problem.dispute.step) for standing in plan.standing)
        near, point = _cut_of(plan, problem.dispute), (first, second)
    search = Search(problem, clock, most_work)
    with _within_limits():
        proof["steps"]["cases"] = {name: search.steps_for(case, near, point) for name, case in cases.items()}
    return proof


@contextmanager
def _within_limits() -> Iterator[None]:
    """The instance is valid and the steps are well formed, so a refusal here can only be of their size."""
    try:
        yield
    except RefusedError as error:
        raise TooLargeError(f"the checker would say that {error}") from None


def _fates(plan: Plan) -> dict[str, Any]:
    return {"sold": [*plan.sold], "bundles": [*map(list, plan.bundles)]}


def _cut_of(plan: Plan, dispute: Dispute) -> int:
    """Just after the last good that agent 1 has."""
    own = set(plan.bundles[0])
    places = range(len(dispute.line), 0, -1)
    items = zip(places, reversed(dispute.line), strict=True)
    return next((cut for cut, item in items if dispute.names[item] in own and item not in dispute.debts), 0)
