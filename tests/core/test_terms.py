"""The terms of a dispute, against known answers and the brute force."""

import json
import math
import pickle
import random
import re
from fractions import Fraction
from itertools import combinations

import pytest

from awns_opt import (
    InputError,
    InputWarning,
    Instance,
    adjusted_winner,
    check_pareto,
    evaluate,
    frontier,
    pareto_front,
    solve,
    verify,
)
from awns_opt.core import nash
from awns_opt.core.scales import Scales
from awns_opt.models import CpSatModel
from awns_opt.solvers.common.line import Candidate
from awns_opt.solvers.fptas import scheme
from awns_opt.solvers.search import nash_tangents
from tests.support import brute
from tests.support.assertions import assert_exact, assert_guarantee
from tests.support.cases import KINDS, KNOWN_TERMS, TERMS, goals, with_terms
from tests.support.plans import naive_frontier, plan_for, points


def exact(numbers):
    return numbers and tuple(map(Fraction, numbers))


def sample(entries, method, seed):
    """All for the quick methods. The slow ones each take another part of every case."""
    entries = list(entries)
    return random.Random(seed).sample(entries, {"cpsat": 10, "milp": 4}.get(method, len(entries)))


@pytest.mark.parametrize("case", KNOWN_TERMS, ids=lambda case: case["name"])
def test_known_answers(case, method):
    instance, unsold = Instance(**case["instance"]), case["unsold"]
    plan = evaluate(instance)
    assert [1 if item in plan.bundles[0] else 2 for item in instance.items] == unsold["owners"]
    assert [plan.welfare, plan.shares, plan.envy] == [
        exact(unsold[key]) for key in ("welfare", "shares", "envy")
    ]
    for entry in sample(case["optima"], method, case["name"]):
        options = {key: value for key, value in entry.items() if key != "rank"}
        assert_exact(solve(instance, method=method, **options), exact(entry["rank"]))
    for plans, expected in case["fronts"].items():
        if method in ("enumerate", "knapsack") or len(expected) < 3:
            assert points(pareto_front(instance, plans=plans, method=method)) == [*map(exact, expected)]


@pytest.mark.parametrize("kind", KINDS)
def test_against_brute_force(kind, method, no_head_start):
    for seed in range({"milp": 1, "cpsat": 2}.get(method, 4)):
        instance = with_terms(kind, 5, seed, span=10**6 if method == "milp" else 10**9)
        plain = list(goals(instance, seed))
        on_front = [
            (problem, options | {"pareto_optimal": True}) for problem, options in plain if problem == "rho"
        ]
        for problem, options in sample(plain + on_front, method, kind):
            reports, rank = [], brute.best_rank(instance, problem, **options)
            assert_exact(solve(instance, problem, method=method, progress=reports.append, **options), rank)
            sign = -1 if problem in ("nash", "maximin") else 1
            assert not rank or all(sign * report.bound <= sign * rank[0] for report in reports)


@pytest.mark.parametrize("kind", KINDS)
def test_every_figure_of_every_plan(kind):
    for seed in range(4):
        instance = with_terms(kind, 4, seed).with_budget(None)
        derived = set(brute.partitions(instance, "aw"))
        for owners in brute.partitions(instance, "any"):
            truth = brute.outcome(instance, owners)
            plan = plan_for(instance, truth)
            for name in ("welfare", "standing", "shares", "envy", "total", "nash", "d", "cost"):
                assert getattr(plan, name) == getattr(truth, name)
            assert (plan.aw_derived, plan.feasible) == (owners in derived, min(truth.welfare) > 0)
            paid = [
                rate * plan.levelling_payment / due
                for rate, due in zip(instance.money_rates, brute.dues(instance), strict=True)
            ]
            assert plan.standing[0] - paid[0] == plan.standing[1] + paid[1]


@pytest.mark.parametrize("kind", KINDS)
def test_frontiers_checks_and_verification(kind):
    instance = with_terms(kind, 5, 11)
    for method in ("enumerate", "knapsack"):
        for problem in ("d", "rho", "nash", "maximin"):
            found = frontier(instance, problem, method=method)
            assert [(point.plan.cost, point.rank) for point in found] == naive_frontier(instance, problem)
        plan, family = (
            evaluate(instance),
            [brute.outcome(instance, each) for each in brute.partitions(instance, "any")],
        )
        keys = [
            brute.key("maximin", each)
            for each in family
            if each.welfare != plan.welfare and brute.dominates(each, plan) and min(each.welfare) > 0
        ]
        check = check_pareto(plan, method=method)
        assert check.optimal is not any(brute.dominates(each, plan) for each in family)
        assert not keys or brute.key("maximin", check.better) == min(keys)
    for problem in ("rho", "nash"):
        solution = solve(instance, problem, certify=True)
        assert solution.certificate.confirmed
        assert verify(instance, json.loads(json.dumps(solution.to_dict())))


@pytest.mark.parametrize("term", TERMS)
@pytest.mark.parametrize("kind", ["points", "house"])
def test_the_knapsack_against_the_whole_model(kind, term):
    instance = with_terms(kind, 24, 1, [term, "entitlements"])
    for problem, plans in (("rho", "aw"), ("nash", "aw"), ("maximin", "any")):
        assert (
            len(
                {
                    solve(instance, problem, plans=plans, method=method).rank
                    for method in ("knapsack", "cpsat")
                }
            )
            == 1
        )


def test_the_sign_condition_fails_where_a_transfer_can_ruin_both(method, no_head_start):
    # Keeping the boat leaves 1,000 and 50. The procedure hands it over, and too little is left.
    instance = Instance(
        [-90, 0, 1090], [0, -100, 5], cash=150, assigned={"item 1": "Agent 1", "item 2": "Agent 2"}
    )
    assert evaluate(instance).welfare == (Fraction(-35, 2), Fraction(-35, 2))
    assert solve(instance, "d", plans="cut", method=method).plan.welfare == (1000, 50)
    assert solve(instance, "d", method=method).status == "infeasible"


@pytest.mark.parametrize("kind", KINDS)
def test_tangents_that_had_to_be_rounded(kind, monkeypatch, no_head_start):
    monkeypatch.setattr(nash_tangents, "MOST_SLOPE", 2)
    for seed, plans in enumerate(("aw", "cut", "any")):
        instance = with_terms(kind, 5, seed, ["entitlements", "money_rates"])
        assert_exact(
            solve(instance, "nash", plans=plans, method="knapsack"),
            brute.best_rank(instance, "nash", plans=plans),
        )


@pytest.mark.parametrize("powers", [(1, 1), (1, 2), (3, 2), (1, 9)])
def test_the_chord_holds_a_weighted_product_on_both_sides(powers):
    scales = Scales(powers=powers)
    grid = [Candidate(None, 2 * first, 2 * second, 0, 0) for first in range(1, 19) for second in range(1, 19)]
    for best in grid[::5]:
        row, level = nash_tangents.chord(best, scales), nash_tangents.product(best, scales)
        for plan in (plan for plan in grid if plan.d <= best.d):
            reached = nash_tangents.product(plan, scales) >= level
            assert reached >= row.holds(plan) >= (reached and plan.d == best.d)


@pytest.mark.parametrize(
    "terms",
    [
        {"entitlements": (60, 40)},
        {"entitlements": (1, 999)},
        {"entitlements": (499, 501), "money_rates": (499, 501)},
        {"entitlements": (55, 45), "money_rates": (4, 5)},
        {"money_rates": (1, 7)},
    ],
    ids=str,
)
@pytest.mark.parametrize("limit", [10**9, 10**15], ids=["narrow", "wide"])
def test_at_the_limit_of_the_steps(terms, limit, method):
    (e1, e2), (r1, r2) = terms.get("entitlements", (1, 1)), terms.get("money_rates", (1, 1))
    weights, rng = Fraction(r1 * e2, r2 * e1).as_integer_ratio(), random.Random(str(terms))
    # In each agent's own money, so that every row counts its full share of the limit.
    rows = [
        [
            (limit // 4 - rng.randint(0, limit // 100) * rng.randint(0, 1)) // weight
            for weight in (*weights, max(weights))
        ]
        for _ in range(4)
    ]
    rows[0][:2] = (limit // 4 // weight for weight in weights)
    rows[1] = [-rows[1][0], -rows[1][1] // 2, 0]

    def scaled(factor):
        x1, x2, prices = zip(
            *([factor * number + (factor > 1 and number > 0) for number in row] for row in rows), strict=True
        )
        return Instance([r1 * x for x in x1], [r2 * x for x in x2], prices=prices, budget=1, **terms)

    instance = scaled(1)
    for problem, options in sample(goals(instance, 0), method, str(terms)):
        assert_exact(
            solve(instance, problem, method=method, **options), brute.best_rank(instance, problem, **options)
        )
    with pytest.raises(InputError, match=r"once weighted by the entitlements and money rates.*--round"):
        CpSatModel(scaled(2)) if limit == 10**9 else scaled(2)


def test_weighting_rounds_fractions_with_a_warning_and_cash_too():
    values = [Fraction("2000000000000.01"), Fraction("3000000000000.04")]
    assert Instance(values, values).u1 == tuple(values)
    with pytest.warns(InputWarning, match="once weighted.*rounded to multiples of 0.1"):
        rounded = Instance(values, values, prices=[1, 0], entitlements=(60, 40), cash="10.26")
    assert (rounded.u1, rounded.cash) == ((2 * 10**12, 3 * 10**12), Fraction("10.2"))


def test_rounding_never_makes_money():
    with pytest.warns(InputWarning, match="cash is now 10,000, and can_pay 0 and 0"):
        instance = Instance([100_000], [100_000], cash=19_000, can_pay=(0, 6000), round_to=10_000)
    assert solve(instance).plan.shares == (10_000, 0)


def test_a_nash_welfare_of_thousands_of_digits_is_stored_whole_and_shown_as_a_mean():
    instance = Instance([600_001, 400_000, 3], [500_000, 500_000, 4], entitlements=(501, 499))
    solution = solve(instance, "nash", plans="any", certify=True)
    saved = json.loads(json.dumps(solution.to_dict()))
    assert (len(saved["value"]) > 5000, saved["value_float"], verify(instance, saved).ok) == (
        True,
        None,
        True,
    )
    assert not verify(instance, saved | {"bound": saved["bound"] + "0"})
    mean = 600_001**0.501 * 500_004**0.499
    assert f"weighted geometric mean of the welfares ~{mean:.8g} is proved best" in str(solution)
    assert len(str(solution)) < 1500 < len(repr(solution))
    assert pickle.loads(pickle.dumps(solution)).value == solution.value


def test_entitlements_too_fine_for_nash_serve_the_other_problems():
    instance = Instance([6, 4], [5, 5], entitlements=("33.33", "66.67"))
    assert (solve(instance).status, solve(instance).plan.nash) == ("optimal", None)
    assert verify(instance, solve(instance))
    with pytest.raises(InputError, match=r"3333:6667.*at most 1,000"):
        solve(instance, "nash")


def test_whole_roots():
    rng = random.Random(0)
    for degree in (2, 3, 5, 20, 1000):
        for base in (1, 2, 3, rng.getrandbits(30), rng.getrandbits(95)):
            assert [nash.root(base**degree + step, degree) for step in (-1, 0, 1)] == [base - 1, base, base]


@pytest.mark.parametrize("pruned", [False, True])
@pytest.mark.parametrize("kind", KINDS)
def test_the_fptas_keeps_its_guarantee(kind, pruned, monkeypatch):
    if pruned:
        monkeypatch.setattr(scheme, "WHOLE_TABLE_ITEMS", {"aw": 0, "cut": 0, "any": 0})
    for seed, terms in enumerate(
        [*combinations(("entitlements", "money_rates", "cash", "assigned"), 2), TERMS[:3]]
    ):
        instance = with_terms(kind, 6, seed, terms)
        for plans in ("cut", "aw", "any"):
            outcomes = brute.feasible(instance, plans)
            for problem in ["rho"] if plans == "aw" else ["rho", "nash", "maximin"]:
                optimum = abs(min(brute.key(problem, each)[0] for each in outcomes)) if outcomes else None
                for epsilon in (Fraction(1, 50), Fraction(1)):
                    assert_guarantee(instance, plans, epsilon, optimum, problem)


@pytest.mark.parametrize(
    "terms", [{"u1": [5, -1], "u2": [5, -2]}, {"u1": [5, 1], "u2": [5, 1], "can_pay": (0, 3)}]
)
def test_the_fptas_refuses_a_negative_start(terms):
    with pytest.raises(InputError, match="fptas cannot bound its error with debts or can_pay"):
        solve(Instance(**terms), method="fptas")


def test_classic_adjusted_winner_with_entitlements():
    result = adjusted_winner(Instance([50, 20, 15, 10, 5], [40, 30, 10, 10, 10], entitlements=(60, 40)))
    assert (result.welfare, result.split_item) == ((69, 46), "item 4")


@pytest.mark.parametrize("kind", KINDS)
def test_classic_adjusted_winner_levels_unless_no_move_is_left(kind):
    for seed in range(10):
        instance = with_terms(kind, 5, seed)
        result, trace = adjusted_winner(instance), evaluate(instance).trace
        own = (
            sum(map(math.prod, zip(result.shares, instance.u1, strict=True))),
            sum((1 - share) * value for share, value in zip(result.shares, instance.u2, strict=True)),
        )
        assert [*result.welfare] == [
            items + rate * cash
            for items, rate, cash in zip(own, instance.money_rates, result.cash_shares, strict=True)
        ]
        assert sum(result.cash_shares) == instance.cash
        assert all(cash >= -most for cash, most in zip(result.cash_shares, instance.can_pay, strict=True))
        first, second = (
            welfare / due for welfare, due in zip(result.welfare, brute.dues(instance), strict=True)
        )
        assert (first != second, result.split_item) == (trace.halt == "no-move-left", trace.blocked_item)


def test_the_trace_of_a_debt_and_of_the_third_ending():
    instance = Instance(
        [100, -10, 0], [0, -8, 30], items=["pension", "loan", "car"], assigned={"pension": "Agent 1"}
    )
    trace = evaluate(instance).trace
    assert (trace.first_bundles, trace.first_values) == ((("pension",), ("loan", "car")), (100, 22))
    assert [(step.item, step.gap_before, step.gap_after) for step in trace.transfers] == [("loan", 78, 60)]
    assert (trace.halt, trace.gap, evaluate(instance).levelling_payment) == ("no-move-left", 60, 30)


def test_nothing_left_to_divide(method):
    instance = Instance([7], [2], assigned={"item 1": "Agent 1"}, cash=3)
    for plans in ("aw", "cut", "any"):
        assert solve(instance, method=method, plans=plans).plan.welfare == (7, 3)


def test_cash_and_stakes_are_money_where_prices_are():
    instance = Instance([100], [80], point_value=500, cash=5000, can_pay=(30_000, 0))
    assert (solve(instance).plan.welfare, solve(instance).plan.money_shares) == ((55, 55), (-22_500, 27_500))


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        ({"entitlements": (0, 1)}, "the entitlement of 'Pat' is 0"),
        ({"money_rates": (1, 0)}, "the money rate of 'Sam' is 0"),
        ({"entitlements": (1, -1)}, "entitlements.*negative"),
        ({"entitlements": 60}, "two numbers"),
        ({"entitlements": {"Pat": 60, "Kim": 40}}, "lack the agent 'Sam'"),
        ({"entitlements": (0.1234567890123, 0.7)}, "too many digits; write them with fewer"),
        ({"money_rates": (1, 2, 3)}, "two numbers"),
        ({"cash": -1}, "cash.*negative"),
        ({"cash": "inf"}, "finite"),
        ({"can_pay": (1, "x")}, "can_pay.*not a number"),
        ({"assigned": {"boat": "Pat"}}, "no item 'boat'"),
        ({"assigned": {"house": "Kim"}}, "assigned to 'Kim', but the agents are"),
        ({"assigned": ["house"]}, "must map item names"),
        ({"prices": [1, 2]}, "'loan' is a debt, so it cannot be sold"),
        ({"prices": [1, 2], "u2": [5, 2]}, "'loan' is worth less than 0 to one agent"),
    ],
)
def test_bad_terms(terms, cause):
    with pytest.raises(InputError, match=cause):
        Instance(
            **{"u1": [5, -1], "u2": [5, -2], "items": ["house", "loan"], "agents": ["Pat", "Sam"]} | terms
        )


def test_a_plan_cannot_break_the_terms():
    instance = Instance([5, -1], [5, -2], prices=[1, 0], assigned={"item 1": "Agent 2"})
    for options, cause in (
        ({"sold": ["item 2"]}, "is a debt"),
        ({"sold": ["item 1"]}, "must go to Agent 2"),
        ({"bundles": [["item 1"], ["item 2"]]}, "must go to Agent 2"),
    ):
        with pytest.raises(InputError, match=cause):
            evaluate(instance, **options)


@pytest.mark.parametrize(
    ("instance", "reason"),
    [
        (Instance([10, -30], [12, -30]), "insolvent: at best it is worth -18 after its debts"),
        (
            Instance([300, 40, -100], [280, 30, -100]),
            "family aw .* 0 or less, but --plans any has one that does not",
        ),
        (Instance([10, 3], [0, 0], agents=["Pat", "Sam"]), "Sam values no item above 0, so only money helps"),
    ],
)
def test_a_reason_that_helps(instance, reason):
    assert re.search(reason, solve(instance).reason)


def test_terms_at_their_defaults_are_no_terms():
    plain, stated = (
        Instance([6, 4], [5, 5]),
        Instance(
            [6, 4], [5, 5], entitlements=(50, 50), money_rates=(1, 1), cash=0, can_pay=(0, 0), assigned={}
        ),
    )
    assert (stated, hash(stated), stated.to_dict(), solve(stated).to_dict()["format"]) == (
        plain,
        hash(plain),
        plain.to_dict(),
        1,
    )
    for term in TERMS:
        instance = with_terms("points", 4, 2, [term])
        assert Instance(**instance.to_dict()) == instance == pickle.loads(pickle.dumps(instance))
        assert solve(instance).to_dict()["format"] == 1 + instance.has_terms


def test_verify_names_a_term_that_changed():
    instance = Instance([6, 4], [5, 5], entitlements=(60, 40), cash=2)
    assert "cash was 2 and is now None" in str(
        verify(Instance([6, 4], [5, 5], entitlements=(60, 40)), solve(instance))
    )
    assert "entitlements[1] was 60 and is now 70" in str(
        verify(Instance(**instance.to_dict() | {"entitlements": (70, 40)}), solve(instance))
    )


def test_nested_dicts_take_the_terms():
    terms = {
        "entitlements": (2, 1),
        "money_rates": (1, 2),
        "cash": 3,
        "can_pay": (1, 0),
        "assigned": {"x": "B"},
    }
    built = Instance.from_valuations({"A": {"x": 3, "y": -1}, "B": {"x": 2, "y": -2}}, **terms)
    assert built == Instance([3, -1], [2, -2], items=["x", "y"], agents=["A", "B"], **terms)
