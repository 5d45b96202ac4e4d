"""What the worker runs."""

from typing import NamedTuple

from awns_opt import Frontier, Instance, Solution, frontier, solve
from awns_opt.api import evidence
from awns_opt.api.advice import Advice
from awns_opt.api.options import start_clock
from awns_opt.api.proofs import attempt_proof, proof_text
from awns_opt.core.errors import InputError, collected_warnings
from awns_opt.core.plan import Plan
from awns_opt.core.problems import Goal
from awns_opt.views.report.agreement import agreement_html


class Document(NamedTuple):
    text: str
    warnings: tuple[str, ...] = ()


def solution(instance: Instance, goal: Goal, seconds: float) -> Solution:
    return solve(instance, **goal.to_dict(), time_limit=seconds)


def budgets(instance: Instance, goal: Goal, seconds: float) -> Frontier:
    unlimited = instance.with_budget(None)
    return frontier(
        unlimited, goal.uncapped_problem, plans=goal.plans, envy_free=goal.envy_free, time_limit=seconds
    )


def agreement(plan: Plan) -> Document:
    with collected_warnings() as caught:
        return Document(agreement_html(plan), tuple(map(str, caught)))


def report(solved: Solution, advice: Advice, seconds: float) -> Document:
    # Matplotlib is slow to load, and the server imports this module too.
    from awns_opt.views.report.page import report_html

    clock = start_clock(min(seconds, evidence.SECONDS))
    return Document(report_html(solved, advice, lambda: evidence.gather(solved, clock)))


def proof(solved: Solution, seconds: float) -> Document:
    """Of this very plan. Another solve might return another that ties with it."""
    attempt = attempt_proof(solved, start_clock(seconds))
    if attempt.proof is None:
        raise InputError(attempt.why_not)
    return Document(proof_text(attempt.proof))
