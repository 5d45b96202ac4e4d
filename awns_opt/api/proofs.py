"""Proofs that anyone can check: making one for a solution, and checking one."""

import json
from dataclasses import replace
from typing import Any, BinaryIO, NamedTuple

from awns_opt.api.translation import integer_problem_of, replayed, standing_parts
from awns_opt.core.errors import InputError
from awns_opt.core.files import PathLike, as_path
from awns_opt.core.plan import Plan
from awns_opt.core.problems import Goal
from awns_opt.core.results.verification import Verification
from awns_opt.core.solution import Solution
from awns_opt.core.status import Status, Stop
from awns_opt.solvers import Clock, Runner, StoppedError, as_equal_as


class ProofAttempt(NamedTuple):
    """A proof, or else why there is none."""

    proof: dict[str, Any] | None
    why_not: str = ""
    stopped_by: Stop | None = None


def attempt_proof(solution: Solution, clock: Clock, most_work: int | None = None) -> ProofAttempt:
    """Look for a proof of the solution, within the time left and at most this much of the checker's work."""
    from awns_opt.proofs import checker
    from awns_opt.proofs.search import TooLargeError
    from awns_opt.proofs.writing import checked_proof

    if solution.approximation:
        return ProofAttempt(None, "only an exact method's answer can have one")
    if solution.status not in (Status.OPTIMAL, Status.INFEASIBLE) or solution.stopped_by is Stop.INTERRUPT:
        return ProofAttempt(None, f"the {solution.stopped_by} stopped the solve")
    most_work = min(most_work or checker.MOST_WORK, checker.MOST_WORK)
    try:
        proof = checked_proof(solution, _rivals(solution, clock), clock, most_work)
    except TooLargeError as error:
        return ProofAttempt(None, str(error))
    except StoppedError as stop:
        return ProofAttempt(None, f"the {stop.cause} came before it was complete", stop.cause)
    except KeyboardInterrupt:
        return ProofAttempt(None, f"the {Stop.INTERRUPT} came before it was complete", Stop.INTERRUPT)
    if not checker.is_small_enough(proof_text(proof).encode()):
        limits = f"{checker.MOST_BYTES:,} bytes or {checker.MOST_TOKENS:,} entries"
        return ProofAttempt(None, f"its file would pass {limits}")
    return ProofAttempt(proof)


def _rivals(solution: Solution, clock: Clock) -> list[Plan]:
    """The next point of the front towards the agent who is behind, where the proof needs it."""
    goal = solution.goal
    plan = solution.plan
    instance = solution.instance
    if not (plan and plan.d and goal.pareto_optimal and goal.problem in ("d", "rho")):
        return []
    maximin = Goal("maximin", goal.plans, envy_free=goal.envy_free, at_least=goal.at_least)
    standing1, standing2 = standing_parts(instance, plan.welfare)
    integer_problem = as_equal_as(integer_problem_of(instance, maximin), standing1, standing2)
    least1, least2 = integer_problem.at_least
    if standing1 < standing2:
        least1 = standing1 + 1
    else:
        least2 = standing2 + 1
    rival = Runner("auto", clock)(replace(integer_problem, at_least=(least1, least2), depth=2))
    return [replayed(instance, maximin, integer_problem.line, rival)] if rival else []


def proof_text(proof: dict[str, Any]) -> str:
    """A line for each of its five parts."""
    parts = (f'"{key}": {json.dumps(part, separators=(",", ":"))}' for key, part in proof.items())
    return "{" + ",\n ".join(parts) + "}\n"


def check_proof(proof: dict[str, Any] | PathLike | BinaryIO) -> Verification:
    """Check a proof of an optimum, or of infeasibility, in exact arithmetic and with no solver.

    Parameters
    ----------
    proof
        The `Solution.proof` that `solve` gives with ``prove=True``, or a JSON file that holds one, by
        its path or open for reading bytes.

    Returns
    -------
    Verification
        If the proof holds, `ok` is true and `claim` says in words what is proved: the problem, the plan
        with its rank, and the SHA-256 digests of the plan and the instance. If it does not hold, or passes
        the checker's limits, `ok` is false and `differences` gives the reason.

    Raises
    ------
    InputError
        If it is no proof at all: `None`, a file that is unreadable, too large or not JSON, or a value that
        lacks the five parts of a proof in format 1.

    Examples
    --------
    >>> from awns_opt import Instance, check_proof, solve
    >>> proof = solve(Instance([6, 4], [5, 5], prices=[5, 1]), prove=True).proof
    >>> check_proof(proof).ok
    True
    >>> proof["claim"]["rank"][0] = "1/2"
    >>> check_proof(proof).differences
    ('the plan has another rank',)
    """
    from awns_opt.proofs import checker

    if proof is None:
        raise InputError("there is no proof to check; solve with prove=True, and see the solution's note")
    name: object = "the proof"
    try:
        if hasattr(proof, "read"):
            proof = checker.parse(proof.read(checker.MOST_BYTES + 1))
        elif not isinstance(proof, dict):
            name = path = as_path(proof)
            proof = checker.load(path)
        return Verification(checker.check(proof), ())
    except checker.NoProofError as error:
        raise InputError(f"cannot check {name}: {error}") from None
    except checker.RefusedError as error:
        return Verification("the proof does not hold", (str(error),))
