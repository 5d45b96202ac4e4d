"""Putting a proof together."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from awns_opt.core.display.solution import reproduction
from awns_opt.core.errors import SolverError
from awns_opt.core.plan import Plan
from awns_opt.core.solution_data import SolutionData
from awns_opt.proofs.checker import (
    Line,
    Meter,
    Model,
    RefusedError,
    cases_of,
    check,
    read_claim,
    read_instance,
    read_problem,
)
from awns_opt.proofs.search import CounterexampleError, StepFinder, TooLargeError
from awns_opt.solvers import Clock

PROOF_FORMAT = 1


class _TimedMeter(Meter):
    """The checker's meter on a clock. A proof that only passes its limits is too large, not false."""

    def __init__(self, clock: Clock) -> None:
        super().__init__()
        self._clock = clock

    def spend(self, numbers: int, held: int = 0) -> None:
        self._clock.check()
        with _within_limits():
            super().spend(numbers, held)


def checked_proof(
    solution: SolutionData, rivals: Sequence[Plan], clock: Clock, most_work: int
) -> dict[str, Any]:
    """A proof of an optimal or infeasible solution, which the checker has passed.

    Under `pareto_optimal`, the solution's plan or one of the `rivals` dominates each plan that ranks better.
    """
    try:
        proof = write_proof(solution, rivals, clock, most_work)
        check(proof, _TimedMeter(clock))
    except (CounterexampleError, RefusedError) as error:
        fault = f"its proof fails ({error})" if isinstance(error, RefusedError) else "a plan refutes that"
        raise SolverError(
            f"{solution.method} says {solution.status}, but {fault}; {reproduction(solution)}"
        ) from None
    return proof


def write_proof(
    solution: SolutionData, rivals: Sequence[Plan], clock: Clock, most_work: int
) -> dict[str, Any]:
    """The proof as JSON values, not yet checked."""
    plan = solution.plan
    proof: dict[str, Any] = {
        "format": PROOF_FORMAT,
        "instance": solution.instance.to_dict(),
        "problem": solution.goal.to_dict(),
        "claim": {
            "status": solution.status.value,
            "plan": _written_plan(plan) if plan else None,
            "rank": _written_rank(solution),
        },
        "steps": {"rivals": [_written_plan(rival) for rival in rivals]},
    }
    with _within_limits():
        model = Model(read_instance(proof["instance"]), read_problem(proof["problem"]))
    cases = cases_of(model, read_claim(proof["claim"], proof["steps"]["rivals"]))
    cut = _cut_of(plan, model.line) if plan else model.line.border
    standings = _standings_of(plan, model.line) if plan else (1, 1)
    finder = StepFinder(model, clock, most_work)
    with _within_limits():
        steps = {name: finder.steps_for(case, cut, standings) for name, case in cases.items()}
    proof["steps"]["cases"] = steps
    return proof


@contextmanager
def _within_limits() -> Iterator[None]:
    """The instance is valid and the steps are well formed, so a refusal here can only be of their size."""
    try:
        yield
    except RefusedError as error:
        raise TooLargeError(f"the checker would say that {error}") from None


def _written_plan(plan: Plan) -> dict[str, Any]:
    return {"sold": list(plan.sold), "bundles": [list(bundle) for bundle in plan.bundles]}


def _written_rank(solution: SolutionData) -> list[str] | None:
    """Only its first number, unless the ties were broken."""
    if solution.rank is None:
        return None
    proved = solution.rank if solution.ties_broken else solution.rank[:1]
    return [str(number) for number in proved]


def _cut_of(plan: Plan, line: Line) -> int:
    """Just after the last good that agent 1 has."""
    bundle1 = set(plan.bundles[0])
    for place in reversed(range(len(line.goods))):
        good = line.goods[place]
        if good.name in bundle1 and not good.is_debt:
            return place + 1
    return 0


def _standings_of(plan: Plan, line: Line) -> tuple[int, int]:
    """In the checker's whole units."""
    standing1, standing2 = plan.standing
    return int(standing1 / line.standing_unit), int(standing2 / line.standing_unit)
