"""Every method on disputes of 10^10 to 10^15 steps, in which plans differ by almost nothing."""

import random
from fractions import Fraction

import pytest

from awns_opt import Instance, check_proof, frontier, optimal_plans, pareto_front, solve
from awns_opt.api.translation import integer_problem_of
from awns_opt.core.plan_data import owners_of
from awns_opt.core.problems import Goal
from awns_opt.proofs import checker
from awns_opt.solvers import Clock, SearchState, dispatch
from awns_opt.solvers.cpsat import CpSatBackend
from awns_opt.solvers.search import search
from awns_opt.solvers.search.greedy import start_greedily
from tests.support import brute
from tests.support.assertions import assert_exact, assert_guarantee
from tests.support.cases import KINDS, goals, stretched


def disputes(count, items=5):
    """Every other one has terms."""
    return [
        stretched(KINDS[seed % len(KINDS)], items, seed, None if seed % 2 else ()) for seed in range(count)
    ]


def test_against_brute_force(method, no_head_start):
    for seed, instance in enumerate(disputes({"milp": 1, "cpsat": 1}.get(method, 12))):
        for problem, options in goals(instance, seed):
            solution = solve(instance, problem, method=method, **options)
            assert_exact(solution, brute.best_rank(instance, problem, **options))


@pytest.mark.parametrize("method", ["enumerate", "knapsack"])
@pytest.mark.parametrize("rates", [(333_337, 666_663), (1, 10**8 - 1)])
def test_weights_whose_standings_pass_64_bits(method, rates, no_head_start):
    rng, top = random.Random(0), 10**15 // max(rates) // 5
    u1, u2, prices = ([rate * rng.randint(top // 2, top) for _ in range(5)] for rate in (*rates, 1))
    instance = Instance(u1, u2, prices=prices, budget=2, money_rates=rates)
    for problem, options in goals(instance, 0):
        solution = solve(instance, problem, method=method, **options)
        assert_exact(solution, brute.best_rank(instance, problem, **options))


def test_ratios_that_differ_in_the_thirtieth_digit_are_told_apart():
    n = 3 * 10**14
    # The first ratio is the larger by 1 / (n * (n + 1)), so the second item is handed over first.
    instance = Instance([n + 1, n + 2, 5], [n, n + 1, 0])
    assert solve(instance).plan.bundles == (("item 1", "item 3"), ("item 2",))


@pytest.mark.parametrize(
    ("method", "problem", "note"),
    [
        ("knapsack", "d", None),
        ("cpsat", "nash", "CP-SAT cannot hold numbers this large, so enumerate finished the search"),
        ("milp", "d", "HiGHS cannot hold numbers this large, so enumerate finished the search"),
    ],
)
def test_the_note_says_who_finished(method, problem, note):
    instance = Instance([10**14 + 1, 3 * 10**13, 7], [10**14 - 2, 5 * 10**13 + 1, 9])
    assert solve(instance, problem, method=method).note == note


def best_by_table(instance, problem):
    """For a dispute in which agent 1 holds the last item alone and stays ahead, and the costs are small."""
    lead = instance.u1[-1]
    most_by_cost = {0: sum(instance.u2[:-1])}
    for value, price, cost in zip(instance.u2[:-1], instance.prices, instance.costs, strict=False):
        for spent, welfare in list(most_by_cost.items()):
            if spent + cost <= instance.budget:
                most_by_cost[spent + cost] = max(most_by_cost.get(spent + cost, 0), welfare + price - value)
    most = max(most_by_cost.values())
    cost = min(spent for spent, welfare in most_by_cost.items() if welfare == most)
    return {
        "d": (lead - most, lead + most, cost),
        "rho": (lead / most, lead + most, cost),
        "nash": (lead * most, lead - most, cost),
    }[problem]


@pytest.mark.parametrize("problem", ["d", "rho", "nash"])
@pytest.mark.parametrize("items", [40, 120])
def test_long_lines_against_a_table_and_the_checker(items, problem):
    rng, factor = random.Random(items), 4 * 10**14 // items // 60
    costs = [rng.randint(1, 20) for _ in range(items)]
    values = [factor * rng.randint(1, 20) + rng.randint(0, 2) for _ in costs]
    gains = [factor * (cost + rng.randint(0, 20)) + rng.randint(0, 2) for cost in costs]
    prices = [value + gain for value, gain in zip(values, gains, strict=True)]
    large = sum(prices) + 1
    instance = Instance(
        [*[0] * items, large],
        [*values, large - 1],
        prices=[*prices, 0],
        costs=[*costs, "inf"],
        budget=4 * items,
    )
    solution = solve(instance, problem, method="knapsack", prove=True)
    assert_exact(solution, best_by_table(instance, problem))
    assert check_proof(solution.proof).ok


def test_proofs():
    for seed, instance in enumerate(disputes(4)):
        for problem, options in goals(instance, seed):
            assert check_proof(solve(instance, problem, prove=True, **options).proof).ok


@pytest.mark.parametrize("method", ["enumerate", "knapsack"])
@pytest.mark.parametrize("plans", ["aw", "cut", "any"])
def test_fronts_and_frontiers(method, plans):
    for instance in disputes(4):
        front = pareto_front(instance, plans=plans, method=method)
        expected = brute.front(instance, plans)
        assert [(each.welfare, each.cost) for each in front] == [
            (each.welfare, each.cost) for each in expected
        ]
        for problem in ("d", "rho", "nash", "maximin"):
            points = []
            for each in sorted(
                brute.feasible(instance, plans), key=lambda o: (o.cost, brute.key(problem, o))
            ):
                if not points or brute.key(problem, each)[0] < points[-1][0]:
                    points.append(brute.key(problem, each))
            found = frontier(instance, problem, plans=plans, method=method)
            assert [point.rank for point in found] == [tuple(map(abs, key)) for key in points]


def test_cpsat_does_not_overflow_on_a_weight_times_a_wide_sum():
    """Its list of all optima rests on this. With its default settings, it proves a d of 357,264."""
    instance = Instance(
        [24313618, 13131792, 15296042, 1, 18248478],
        [3971783, 13443026, 1336223, 1792063, 0],
        prices=[6552264, 0, 5506263, 10519105, 0],
        entitlements=(333_333, 666_667),
    )
    search_state = SearchState(integer_problem_of(instance, Goal("d")), Clock())
    start_greedily(search_state)
    search(CpSatBackend(search_state), search_state)
    assert search_state.best.d == 0


@pytest.mark.parametrize(
    ("method", "second"), [("auto", "knapsack"), ("cpsat", "knapsack"), ("knapsack", "enumerate")]
)
def test_certify_takes_a_method_that_holds_the_numbers(method, second):
    certificate = solve(stretched("points", 6, 0), method=method, certify=True).certificate
    assert (certificate.confirmed, certificate.by) == (True, second)


def test_certify_says_so_where_only_a_proof_could_confirm(monkeypatch):
    instance = stretched("house", 200, 0)
    assert solve(instance, certify=True).certificate.confirmed
    monkeypatch.setattr(checker, "MOST_WORK", 10)
    certificate = solve(instance, certify=True).certificate
    assert not certificate.confirmed
    assert "no second method holds numbers this large, and there is no proof: none was" in certificate.detail


def test_all_optima_listed_from_rounded_constraints(monkeypatch):
    monkeypatch.setattr("awns_opt.solvers.listing.MOST_TO_TRY", 0)
    monkeypatch.setattr(dispatch, "is_quickly_enumerated", lambda problem: False)
    for seed, instance in enumerate(disputes(3)):
        for problem, options in goals(instance, seed, ["aw", "any"]):
            plans = brute.qualifying(instance, **options)
            best = min((brute.key(problem, each)[0] for each in plans), default=None)
            found = optimal_plans(instance, problem, tie_break=False, **options)
            assert found.complete
            assert sorted(tuple(owners_of(plan)) for plan in found) == sorted(
                each.owners for each in plans if brute.key(problem, each)[0] == best
            )


@pytest.mark.parametrize("epsilon", [Fraction(1, 10), Fraction(1, 10**14)])
def test_the_scheme_keeps_its_guarantee(epsilon):
    for seed, kind in enumerate(KINDS):
        instance = stretched(kind, 6, seed)
        for plans, problem in [("aw", "rho"), ("any", "rho"), ("cut", "nash"), ("any", "maximin")]:
            rank = brute.best_rank(instance, problem, plans=plans)
            assert_guarantee(instance, plans, epsilon, rank and rank[0], problem)


def test_the_papers_scheme_chooses_as_it_does_on_small_numbers():
    """It scales every value by the largest, and only compares the costs."""
    rng = random.Random(1)
    for _ in range(5):
        u1, u2, prices, costs = ([2 * rng.randint(1, 50) for _ in range(5)] for _ in range(4))
        small = Instance([*u1, 0], [*u2, 0], prices=[*prices, 1], costs=[*costs, "inf"], budget=100)
        u1, u2, prices, costs = ([10**12 * each for each in column] for column in (u1, u2, prices, costs))
        large = Instance([*u1, 0], [*u2, 0], prices=[*prices, 1], costs=[*costs, 10**14 + 1], budget=10**14)
        expected, found = (solve(each, method="fptas-paper").plan for each in (small, large))
        assert (found.sold, found.rho) == (expected.sold, expected.rho)
