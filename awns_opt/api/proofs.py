"""Proofs that anyone can check: making one for a solution, and checking one."""

import json
from dataclasses import replace
from typing import Any, NamedTuple

from awns_opt.api.translation import integer_problem_of, replayed, standing_parts
from awns_opt.core.errors import InputError
from awns_opt.core.files import PathLike, as_path
from awns_opt.core.plan import Plan
from awns_opt.core.problems import Goal
from awns_opt.core.results.verification import Verification
from awns_opt.core.solution import Solution
from awns_opt.core.status import Status, Stop
from awns_opt.solvers import Clock, Runner, StoppedError, as_equal_as


class Attempt(NamedTuple):
    """A proof, or else why there is none."""

    proof: dict[str, Any] | None
    why_not: str = ""
    stopped_by: Stop | None = None


def attempt_proof(solution: Solution, clock: Clock, most_work: int | None = None) -> Attempt:
    from awns_opt.proofs import checker
    from awns_opt.proofs.search import TooLargeError
    from awns_opt.proofs.writing import checked_proof

    if solution.approximation:
        return Attempt(None, "only an exact method's answer can have one")
    if solution.status not in (Status.OPTIMAL, Status.INFEASIBLE) or solution.stopped_by is Stop.INTERRUPT:
        return Attempt(None, f"the {solution.stopped_by} stopped the solve")
    try:
        proof = checked_proof(
            solution, _rivals(solution, clock), clock, min(most_work or checker.MOST_WORK, checker.MOST_WORK)
        )
    except TooLargeError as error:
        return Attempt(None, str(error))
    except StoppedError as stop:
        return Attempt(None, f"the {stop.cause} came before it was complete", stop.cause)
    except KeyboardInterrupt:
        return Attempt(None, f"the {Stop.INTERRUPT} came before it was complete", Stop.INTERRUPT)
    text = proof_text(proof)
    if len(text) > checker.MOST_BYTES or sum(map(text.count, "[{,")) > checker.MOST_TOKENS:
        limits = f"{checker.MOST_BYTES:,} bytes or {checker.MOST_TOKENS:,} entries"
        return Attempt(None, f"its file would pass {limits}")
    return Attempt(proof)


def _rivals(solution: Solution, clock: Clock) -> list[Plan]:
    """The next point of the front towards the agent who is behind."""
    goal, plan, instance = solution.goal, solution.plan, solution.instance
    if not (plan and plan.d and goal.pareto_optimal and goal.problem in ("d", "rho")):
        return []
    across = Goal("maximin", goal.plans, envy_free=goal.envy_free, at_least=goal.at_least)
    first, second = standing_parts(instance, plan.welfare)
    integer_problem = as_equal_as(integer_problem_of(instance, across), first, second)
    floors = (
        (first + 1, integer_problem.at_least[1])
        if first < second
        else (integer_problem.at_least[0], second + 1)
    )
    rival = Runner("auto", clock)(replace(integer_problem, at_least=floors, depth=2))
    return [replayed(instance, across, integer_problem.line, rival)] if rival else []


def proof_text(proof: dict[str, Any]) -> str:
    """A line for each of its five parts."""
    parts = (f'"{key}": {json.dumps(part, separators=(",", ":"))}' for key, part in proof.items())
    return "{" + ",\n ".join(parts) + "}\n"


def check_proof(proof: dict[str, Any] | PathLike) -> Verification:
    """Check `Solution.proof`, or a file that holds one. What is no proof at all is an `InputError`.

    >>> from awns_opt import Instance, solve
    >>> check_proof(solve(Instance([6, 4], [5, 5], prices=[5, 1]), prove=True).proof).ok
    True
    """
    from awns_opt.proofs import checker

    if proof is None:
        raise InputError("there is no proof to check; solve with prove=True, and see the solution's note")
    path = None if isinstance(proof, dict) else as_path(proof)
    try:
        return Verification(checker.check(proof if path is None else checker.load(path)), ())
    except checker.NoProofError as error:
        raise InputError(f"cannot check {path or 'the proof'}: {error}") from None
    except checker.RefusedError as error:
        return Verification("the proof does not hold", (str(error),))
