"""Nash welfare and maximin over `aw`, where the scheme promises an additive error and no ratio."""

import json
from fractions import Fraction
from itertools import product

import pytest

from awns_opt import DisagreementError, Instance, solve, verify
from awns_opt.solvers import fptas
from awns_opt.solvers.fptas import scheme
from tests.support import brute
from tests.support.cases import KINDS, draw, with_terms

TERMS = [None, ["entitlements"], ["money_rates", "cash"], ["entitlements", "money_rates", "assigned"]]


def instances(kind):
    for seed in range(8):
        terms = TERMS[seed % 4]
        yield with_terms(kind, 5, seed, terms) if terms else draw(kind, 5, seed)


def knife_edge(large, numbers=(2, 2, 6)):
    """No subset of these numbers sums to half of them, so the procedure's best leaves one agent little."""
    half = sum(numbers) // 2
    rows = [*((0, number, number) for number in numbers), (large + 1, large, half + 1)]
    rows.append((large + half, large + 1 - half, half + 1))
    u1, u2, costs = zip(*rows, strict=True)
    return Instance(u1, u2, prices=[0] * len(rows), costs=costs, budget=half)


def mean(instance, standing):
    first, second = (float(share / sum(instance.entitlements)) for share in instance.entitlements)
    return float(standing[0]) ** first * float(standing[1]) ** second


@pytest.mark.parametrize("kind", KINDS)
def test_replaying_any_partition_loses_at_most_the_additive_error(kind):
    for instance in instances(kind):
        error = solve(instance, "maximin", method="fptas").approximation.additive_error
        best_by_sale = {}
        for each in brute.feasible(instance, "any"):
            sold = frozenset(item for item, owner in enumerate(each.owners) if owner == 0)
            best_by_sale[sold] = max(best_by_sale.get(sold, 0), min(each.standing))
        for sold, best in best_by_sale.items():
            assert min(brute.outcome(instance, brute.procedure(instance, sold)).standing) >= best - error


@pytest.mark.parametrize("kind", KINDS)
def test_the_bound_the_status_and_the_additive_guarantee(kind, monkeypatch):
    for instance in instances(kind):
        outcomes = brute.feasible(instance)
        for problem, epsilon, whole in product(("nash", "maximin"), (Fraction(1, 20), Fraction(2)), (0, 12)):
            monkeypatch.setitem(scheme.WHOLE_TABLE_ITEMS, "any", whole)
            solution = solve(instance, problem, method="fptas", epsilon=epsilon)
            assert not solution.approximation.guaranteed
            if not outcomes:
                assert solution.status in ("infeasible", "unknown")
                continue
            best = min(outcomes, key=lambda each: brute.key(problem, each))
            assert solution.bound >= -brute.key(problem, best)[0]
            assert solution.plan is None or solution.plan.aw_derived
            measure = min if problem == "maximin" else lambda standing: mean(instance, standing)  # noqa: B023
            reached = measure(solution.plan.standing) if solution.plan else 0
            error = 0 if solution.status == "approximate" else solution.approximation.additive_error
            assert reached * (1 + Fraction(1, 10**12)) >= measure(best.standing) / (1 + epsilon) - error


def test_the_additive_error_is_nearly_all_lost_on_a_knife_edge():
    instance = knife_edge(10**6)
    solution = solve(instance, "maximin", method="fptas", epsilon="1e-9")
    lost = solve(instance, "maximin", plans="any").value - solve(instance, "maximin").value
    assert solution.approximation.additive_error == 10**6
    assert 0.9999 < lost / solution.approximation.additive_error <= 1


@pytest.mark.parametrize(("problem", "measure"), [("maximin", "lower welfare"), ("nash", "geometric mean")])
def test_without_a_ratio_the_text_says_what_is_proved(problem, measure):
    instance = knife_edge(1000)
    solution = solve(instance, problem, method="fptas", certify=True)
    assert (solution.status, solution.stopped_by) == ("feasible", None)
    assert "is not proved within a factor 1.1; the optimum is at most" in str(solution)
    assert measure in solution.note and "divided by 1.1, less" in solution.note
    assert not solution.certificate.confirmed
    assert solution.certificate.detail.endswith("so the additive guarantee holds")

    saved = json.loads(json.dumps(solution.to_dict()))
    assert verify(instance, saved).ok
    boast = saved | {"status": "approximate"}
    assert verify(instance, boast).differences == ("the value is not within a factor 1.1 of the bound",)


def test_a_replay_with_no_feasible_plan_is_unknown_and_not_infeasible():
    solution = solve(Instance([2, 1], [2, 1], prices=[0, 0], budget=0, costs=[1, 1]), "nash", method="fptas")
    assert (solution.status, solution.bound) == ("unknown", 2)
    assert "the scheme found no plan, which does not prove" in str(solution)
    assert "paper" not in str(solution)


def test_a_certificate_notices_a_broken_additive_guarantee(monkeypatch):
    monkeypatch.setattr(fptas, "approximate", lambda *_, **__: None)
    with pytest.raises(DisagreementError, match="additive guarantee does not hold"):
        solve(Instance([5] * 6, [4] * 6), "maximin", method="fptas", certify=True)


@pytest.mark.parametrize("problem", ["nash", "maximin"])
def test_a_ratio_that_the_bound_proves_is_certified_and_verified(problem):
    instance = with_terms("points", 9, 0, ["entitlements"])
    solution = solve(instance, problem, method="fptas", epsilon=0.5, certify=True)
    assert (solution.status, solution.certificate.confirmed, solution.note) == ("approximate", True, None)
    assert verify(instance, json.loads(json.dumps(solution.to_dict()))).ok
