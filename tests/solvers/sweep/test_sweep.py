"""The sweep against brute force."""

import math
import random
from fractions import Fraction

import pytest

from awns_opt import Instance, SolverError, solve
from awns_opt.core.plan_data import owners_of
from awns_opt.core.problems import PLAN_FAMILIES, PROBLEMS, Goal
from awns_opt.solvers import Claim
from awns_opt.solvers.sweep import families, optima
from tests.support import brute
from tests.support.budgets import budget_solver, sweep_only
from tests.support.cases import KINDS, draw

pytestmark = pytest.mark.filterwarnings("ignore::awns_opt.InputWarning")

TERMS = {
    "none": {},
    "entitlements": {"entitlements": (3, 2)},
    "rates": {"money_rates": (1, 2)},
    "both": {"entitlements": (1, 3), "money_rates": ("3/2", 1)},
    "cancelling": {"entitlements": (1, 2), "money_rates": (1, 2)},
}


def modes_and_budgets(seed, top, terms, most_items=5):
    """Three modes for the same values. Two share their costs, and one has items that are not for sale."""
    rng = random.Random(seed)
    items = rng.randint(1, most_items)
    u1, u2, prices, other_prices, costs, other_costs = (
        [rng.choice([0, *rng.choices(range(top + 1), k=4)]) for _ in range(items)] for _ in range(6)
    )
    other_costs = [rng.choice([cost, cost, cost, math.inf]) for cost in other_costs]
    sales = (prices, costs), (other_prices, other_costs), ([price // 3 for price in prices], costs)
    modes = [Instance(u1, u2, prices=prices, costs=costs, **terms) for prices, costs in sales]
    return modes, [Fraction(0), Fraction(top, 2), Fraction(top), math.inf]


def every_goal(family, top):
    caps = {"d-c": {"max_d": Fraction(top, 3)}, "rho-c": {"max_rho": Fraction(4, 3)}}
    yield from (Goal(problem, family, **caps.get(problem, {})) for problem in PROBLEMS)
    yield from (Goal(problem, family, pareto_optimal=True) for problem in ("d", "rho", "nash", "maximin"))


def assert_optima(modes, budgets, goal):
    """Returns how many of the solves have no plan."""
    without_plan = 0
    for instance, results in zip(modes, sweep_only(modes, budgets).solve(goal), strict=True):
        for budget, (status, plan, *_) in zip(budgets, results, strict=True):
            allowed = brute.qualifying(
                instance.with_budget(budget),
                goal.plans,
                goal.max_d,
                goal.max_rho,
                pareto_optimal=goal.pareto_optimal,
            )
            assert status == ("optimal" if allowed else "infeasible")
            if allowed:
                found = brute.outcome(instance, tuple(plan.owners))
                assert found in brute.feasible(instance.with_budget(budget), goal.plans)
                assert (found.welfare, found.cost) in {(each.welfare, each.cost) for each in allowed}
                assert brute.key(goal.problem, found) == min(
                    brute.key(goal.problem, each) for each in allowed
                )
            without_plan += not allowed
    return without_plan


def assert_domination(modes, budgets, family, seed):
    """Of some partitions, which need not be affordable. Returns the answers."""
    rng, solver = random.Random(seed), sweep_only(modes, budgets)
    targets = [[rng.choice([None, *brute.feasible(each, "any")]) for _ in budgets] for each in modes]

    def standings(mode, target):
        return target and tuple(int(each / Fraction(*mode.units.standing)) for each in target.standing)

    table = [[standings(mode, each) for each in row] for mode, row in zip(solver.modes, targets, strict=True)]
    expected = [
        [
            target
            and any(
                brute.dominates(each, target) for each in brute.feasible(instance.with_budget(budget), family)
            )
            for budget, target in zip(budgets, row, strict=True)
        ]
        for instance, row in zip(modes, targets, strict=True)
    ]
    assert solver.dominated(family, [table]) == [expected]
    return {answer for row in expected for answer in row}


@pytest.mark.parametrize("family", PLAN_FAMILIES)
@pytest.mark.parametrize("terms", TERMS)
def test_every_problem_mode_and_budget(family, terms, monkeypatch):
    without_plan, answers = 0, set()
    for seed, top in enumerate([2, 3, 9, 9, 30, 30, 1000, 10**7]):
        # Small chunks make the incumbents change in the middle of a search.
        monkeypatch.setattr(families, "_CHUNK", [3, 4096][seed % 2])
        monkeypatch.setattr(optima, "FEW_PLANS", [0, 0, 1000][seed % 3])
        modes, budgets = modes_and_budgets(f"{terms}{seed}", top, TERMS[terms])
        without_plan += sum(assert_optima(modes, budgets, goal) for goal in every_goal(family, top))
        answers |= assert_domination(modes, budgets, family, seed)
    assert without_plan
    assert answers >= {True, False}


@pytest.mark.parametrize("kind", KINDS)
def test_the_hard_kinds_of_instance(kind, monkeypatch):
    monkeypatch.setattr(optima, "FEW_PLANS", 0)
    instance = draw(kind, 6, 4).with_budget(None)
    everything = sum(cost for cost in instance.costs if cost != math.inf)
    budgets = [everything * share / 4 for share in (0, 1, 2)]
    for family in PLAN_FAMILIES:
        for problem in ("d", "rho", "nash", "maximin"):
            assert_optima([instance], budgets, Goal(problem, family))


def test_ratios_that_no_float_tells_apart():
    big = 200_000_000
    instance = Instance([2 * big + 1, 0, 2], [0, big, 0], prices=[0, 0, 0], costs=[math.inf] * 3)
    close = instance.replace(
        u1=[big + 1, 0, 1], u2=[0, big, 0], prices=[0, 0, 1], costs=[math.inf, math.inf, 1]
    )
    for each in (instance, close):
        for family in PLAN_FAMILIES:
            assert_optima([each], [Fraction(0), Fraction(1)], Goal("rho", family))


@pytest.mark.parametrize("problem", ["d", "rho", "nash", "maximin"])
def test_the_last_ties_fall_as_in_an_enumeration(problem):
    for seed in range(25):
        modes, budgets = modes_and_budgets(seed, 2, {}, most_items=8)
        for instance, results in zip(modes, sweep_only(modes, budgets).solve(Goal(problem)), strict=True):
            plan = solve(instance, problem, method="enumerate").plan
            assert (results[-1].plan and results[-1].plan.owners) == (plan and owners_of(plan))


def test_a_search_that_grows_too_large_gives_way_to_single_solves(monkeypatch):
    instance, budgets, goal = draw("points", 7, 1), [Fraction(0), Fraction(200)], Goal("nash", "any")
    swept = sweep_only([instance], budgets).solve(goal)
    monkeypatch.setattr(families, "MOST_PARTIAL_PLANS", 2)
    with pytest.raises(TypeError):
        sweep_only([instance], budgets).solve(goal)
    apart = budget_solver([instance], budgets).solve(goal)
    assert [each.plan.standings for each in apart[0]] == [each.plan.standings for each in swept[0]]


@pytest.mark.parametrize(
    ("wrong", "goal", "cause"),
    [
        (Claim([1, 2], 12, 11, 0), Goal("d"), "differs"),
        (Claim([1, 2], 12, 10, 1), Goal("d"), "differs"),
        (Claim([2, 1], 8, 10, 0), Goal("d"), "not in the family aw"),
        (Claim([2, 1], 8, 10, 0), Goal("d", "cut"), "not in the family cut"),
        (Claim([1, 1], 20, 0, 0), Goal("d", "any"), "not feasible"),
        (Claim([0, 2], 10, 10, 1), Goal("d"), "not feasible"),
        (Claim([1, 2], 12, 10, 0), Goal("d-c", max_d=Fraction(1, 2)), "above its cap"),
        (Claim([1, 2], 12, 10, 0), Goal("rho-c", max_rho=Fraction(11, 10)), "above its cap"),
    ],
)
def test_a_wrong_claim_is_caught(wrong, goal, cause, monkeypatch):
    instance = Instance([6, 4], [5, 5], prices=[5, 1], costs=[3, 3])
    monkeypatch.setattr("awns_opt.api.sweep.swept_optima", lambda *_: [[Claim([1, 2], 12, 10, 0)]])
    assert sweep_only([instance], [Fraction(0)]).solve(Goal("d"))[0][0].plan.cost == 0
    monkeypatch.setattr("awns_opt.api.sweep.swept_optima", lambda *_: [[wrong]])
    with pytest.raises(SolverError, match=cause):
        sweep_only([instance], [Fraction(0)]).solve(goal)
