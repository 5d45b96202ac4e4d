"""Pareto optimality by every exact method, against known answers and against the brute force."""

import random
from fractions import Fraction
from itertools import product

import pytest

from awns_opt import (
    DisagreementError,
    InputError,
    Instance,
    check_pareto,
    evaluate,
    pareto_front,
    solve,
    verify,
)
from awns_opt.api import pareto
from awns_opt.solvers import dispatch, enumeration
from tests.support import brute
from tests.support.assertions import assert_exact
from tests.support.cases import KINDS, KNOWN_FRONTS, draw, estate, known
from tests.support.plans import plan_for, points

FAMILIES = list(product(("aw", "cut", "any"), (False, True)))


def small(kind, method, seed):
    """The whole models are slow, and the MILP solver is believed only on short numbers."""
    return draw(kind, {"milp": 3, "cpsat": 4}.get(method, 6), seed, 10**6 if method == "milp" else 10**9)


@pytest.mark.parametrize("case", KNOWN_FRONTS, ids=lambda case: case["name"])
def test_known_optima_and_fronts(case, method):
    instance = Instance(**case["instance"])
    assert evaluate(instance).welfare == tuple(map(Fraction, case["unsold"]["welfare"]))
    for entry in case["optima"]:
        options = {key: value for key, value in entry.items() if key != "rank"}
        # The other problems have known answers of their own, where the slow methods meet them.
        if (
            method in ("enumerate", "knapsack")
            or entry["problem"] == "maximin"
            or entry.get("pareto_optimal")
        ):
            assert_exact(
                solve(instance, method=method, **options),
                entry["rank"] and tuple(map(Fraction, entry["rank"])),
            )
    for plans, expected in case["fronts"].items():
        if method != "milp" or len(expected) < 8:
            front = pareto_front(instance, plans=plans, method=method)
            assert (points(front), front.complete) == (
                [tuple(map(Fraction, point)) for point in expected],
                True,
            )


@pytest.mark.parametrize("kind", KINDS)
def test_optima_on_the_front(kind, method, no_head_start):
    instance, rng = small(kind, method, 7), random.Random(kind)
    for (plans, envy_free), problem in product(FAMILIES, ("d", "rho", "nash", "maximin")):
        options = {"plans": plans, "envy_free": envy_free, "pareto_optimal": True}
        if method in ("enumerate", "knapsack") or rng.random() < 0.3:
            rank = brute.best_rank(instance, problem, **options)
            assert_exact(solve(instance, problem, method=method, **options), rank)
            plan = (quick := solve(instance, problem, method=method, tie_break=False, **options)).plan
            assert quick.value == (rank and rank[0])
            assert not plan or plan.welfare in [
                each.welfare for each in brute.front(instance, plans, envy_free)
            ]


@pytest.mark.parametrize("kind", KINDS)
def test_fronts(kind, method, no_head_start, monkeypatch):
    monkeypatch.setattr(enumeration.chunks, "CHUNK_CELLS", 128)
    instance = small(kind, method, 8)
    for plans, envy_free in FAMILIES:
        front = pareto_front(instance, plans=plans, envy_free=envy_free, method=method)
        assert (points(front), front.complete) == (points(brute.front(instance, plans, envy_free)), True)


@pytest.mark.parametrize("kind", KINDS)
def test_checks_and_floors(kind, method, no_head_start):
    instance, rng = small(kind, method, 9), random.Random(kind)
    for plans, envy_free in FAMILIES:
        family = brute.qualifying(instance, plans, envy_free=envy_free)
        for outcome in rng.choices(sorted(family), k=1 if method == "milp" else 3) if family else []:
            keys = [brute.key("maximin", each) for each in family if brute.dominates(each, outcome)]
            check = check_pareto(plan_for(instance, outcome), plans=plans, envy_free=envy_free, method=method)
            assert check.optimal is bool(check) is (not keys)
            assert (check.better and brute.key("maximin", check.better)) == min(keys, default=None)

            problem, floors = (
                rng.choice(["d", "rho", "nash", "maximin"]),
                [w + rng.choice([0, 0, Fraction(1, 9)]) for w in outcome.welfare],
            )
            options = {
                "plans": plans,
                "envy_free": envy_free,
                "at_least": floors,
                "pareto_optimal": rng.random() < 0.3,
            }
            assert_exact(
                solve(instance, problem, method=method, **options),
                brute.best_rank(instance, problem, **options),
            )


def test_the_neighbour_can_be_fairer_than_the_maximin_plan(method):
    instance = Instance([100, 49, 0], [60, 0, 50])
    assert solve(instance, "maximin", plans="any", method=method).plan.welfare == (149, 50)
    assert solve(instance, "d", plans="any", pareto_optimal=True, method=method).plan.welfare == (49, 110)


def test_a_plan_that_leaves_an_agent_nothing_is_judged_by_the_definition(method):
    instance = Instance([5, 1], [0, 0], prices=[0, 0])
    part, everything = evaluate(instance, ["item 2"]), evaluate(instance, bundles=[instance.items, []])
    assert check_pareto(part, method=method).better.welfare == (6, 0)
    assert check_pareto(everything, method=method).optimal is True


@pytest.mark.parametrize(
    ("kind", "plans"), [("points", "aw"), ("house", "cut"), ("points", "any"), ("agreed", "aw")]
)
def test_the_walk_against_one_pass_on_medium_lines(kind, plans):
    instance = draw(kind, 12 if plans == "any" else 17, 2)
    walked, listed = (
        pareto_front(instance, plans=plans, method=method) for method in ("knapsack", "enumerate")
    )
    assert points(walked) == points(listed) != []


@pytest.mark.parametrize("method", ["enumerate", "knapsack"])
def test_an_exponential_front_ends_at_the_cap_with_its_fairest_points(method, monkeypatch):
    monkeypatch.setattr(pareto, "MOST_POINTS", 6)
    monkeypatch.setattr(enumeration.chunks, "CHUNK_CELLS", 256)
    powers, reports = [2**power for power in range(10)], []
    front = pareto_front(Instance(powers, powers), plans="any", method=method, progress=reports.append)
    assert (front.complete, front.stopped_by) == (False, "memory limit")
    assert [plan.welfare[0] for plan in front] in ([*range(509, 515)], [*range(508, 514)], [*range(510, 516)])
    assert [report.points for report in reports] == [1, 2, 3, 4, 5, 6]


@pytest.mark.parametrize("kind", KINDS)
def test_one_pass_that_dropped_points_on_the_way_does_not_claim_to_be_complete(kind, monkeypatch):
    monkeypatch.setattr(pareto, "MOST_POINTS", 1)
    monkeypatch.setattr(enumeration.chunks, "CHUNK_CELLS", 32)
    for seed, plans in product(range(3), ("aw", "cut")):
        instance = draw(kind, 5, seed)
        front, truth = pareto_front(instance, plans=plans), points(brute.front(instance, plans))
        assert set(points(front)) <= set(truth)
        assert not front.complete or points(front) == truth


def test_a_front_of_exactly_the_cap_is_complete(monkeypatch):
    monkeypatch.setattr(pareto, "MOST_POINTS", 6)
    assert pareto_front(Instance([1, 2, 4], [1, 2, 4]), plans="any").complete


def test_no_plan_is_an_empty_front():
    front = pareto_front(known("all-zero"))
    assert (front, front.complete) == ([], True)


@pytest.mark.parametrize("problem", ["d", "maximin"])
def test_certified_and_verified(problem, method):
    instance = draw("points", 7, 0)
    solution = solve(instance, problem, plans="any", pareto_optimal=True, method=method, certify=True)
    assert solution.certificate.confirmed
    assert verify(instance, solution.to_dict())
    assert solution.to_dict()["format"] == 2


def test_verify_refuses_a_dominated_plan():
    instance = Instance(**KNOWN_FRONTS[0]["instance"])
    saved = solve(instance).to_dict() | {"pareto_optimal": True, "format": 2}
    assert verify(instance, saved).differences == ("the plan is not Pareto-optimal: 75 and 78 is possible",)


def test_certify_refuses_a_dominated_plan_of_the_right_value(monkeypatch):
    instance = Instance([4, 1, 0], [0, 0, 4], prices=[0, 0, 0])
    honest, calls = dispatch.choose_from_front, []

    def dominated_at_first(search_state, solve_task):
        calls.append(search_state)
        if len(calls) > 1:
            return honest(search_state, solve_task)
        line = search_state.problem.line
        search_state.offer(line.derive(line.u1 == 1))
        return search_state.settle(1)

    monkeypatch.setattr(dispatch, "choose_from_front", dominated_at_first)
    with pytest.raises(DisagreementError, match="dominates the first"):
        solve(instance, "maximin", pareto_optimal=True, tie_break=False, certify=True)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: solve(estate(), "d-c", max_d=0, pareto_optimal=True), "does not go with d-c"),
        (lambda: solve(estate(), "rho-c", max_rho=2, pareto_optimal=True), "does not go with rho-c"),
        (lambda: solve(estate(), pareto_optimal="yes"), "true or false"),
        (lambda: solve(estate(), pareto_optimal=True, method="fptas"), "cannot honour pareto_optimal"),
        (lambda: solve(estate(), at_least=(1, 1), method="fptas"), "cannot honour at_least"),
        (lambda: solve(estate(), at_least=5), "two numbers"),
        (lambda: solve(estate(), at_least="1,2,3"), "two numbers"),
        (lambda: solve(estate(), at_least=(1, "x")), "not a number"),
        (lambda: pareto_front(estate(), method="fptas"), "is exact"),
        (lambda: pareto_front(estate(), plans="all"), "unknown family"),
        (lambda: pareto_front("estate.csv"), "expected an Instance"),
        (lambda: check_pareto(solve(estate())), "expected a Plan"),
        (lambda: check_pareto(evaluate(estate()), method="fptas"), "is exact"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_floors_that_are_too_high_are_named_as_the_reason():
    solution = solve(estate(0), at_least=(51, 51))
    assert (
        solution.reason
        == "no plan within this budget gives both agents that much; a budget of 1 would be enough"
    )
