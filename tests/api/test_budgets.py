"""Many budgets, each with a solve of its own. The sweep has its tests among the solvers'."""

import math
from fractions import Fraction

import pytest

from awns_opt.core.problems import Goal
from tests.support import brute
from tests.support.budgets import budget_solver
from tests.support.cases import KINDS, draw


def shares_of_all_costs(instance):
    everything = sum(cost for cost in instance.costs if cost != math.inf)
    return [everything * share / 7 for share in (0, 1, 2, 4, 7)]


@pytest.mark.parametrize("method", ["knapsack", "fptas"])
@pytest.mark.parametrize("kind", KINDS)
def test_many_budgets_at_once(kind, method):
    instance = draw(kind, 6, 2)
    budgets = shares_of_all_costs(instance)
    goals = [Goal("rho")]
    if method != "fptas":
        goals += [Goal("d"), Goal("nash"), Goal("rho", pareto_optimal=True)]
    for goal in goals:
        [results] = budget_solver([instance], budgets).solve(goal, method)
        for budget, (status, plan, *_) in zip(budgets, results, strict=True):
            rank = brute.best_rank(
                instance.with_budget(budget), goal.problem, pareto_optimal=goal.pareto_optimal
            )
            found = plan and brute.outcome(instance, tuple(plan.owners))
            if rank is None:
                assert (status, plan) == ("infeasible", None)
            elif method == "fptas":
                assert (status, found.cost <= budget, 10 * found.rho <= 11 * rank[0]) == (
                    "approximate",
                    True,
                    True,
                )
            else:
                assert (status, tuple(map(abs, brute.key(goal.problem, found)))) == ("optimal", rank)


@pytest.mark.parametrize("plans", ["aw", "any"])
@pytest.mark.parametrize("kind", ["points", "ties", "repeats"])
@pytest.mark.parametrize("is_swept", [True, False])
def test_pareto_domination(kind, plans, is_swept, monkeypatch):
    monkeypatch.setattr("awns_opt.api.budgets.can_sweep", lambda goods: is_swept)
    monkeypatch.setattr("awns_opt.solvers.dispatch.ENUMERATE_OVER_KNAPSACK", 0.5)
    instance = draw(kind, 5, 3).with_budget(None)
    budgets, targets = shares_of_all_costs(instance), brute.feasible(instance)
    solver = budget_solver([instance], budgets)
    unit = Fraction(*solver.modes[0].units.standing)
    tables = [[[tuple(int(each / unit) for each in target.standing)] * len(budgets)] for target in targets]

    def is_dominated(target, budget):
        return any(
            brute.dominates(each, target) for each in brute.feasible(instance.with_budget(budget), plans)
        )

    assert solver.dominated(plans, tables) == [
        [[is_dominated(target, budget) for budget in budgets]] for target in targets
    ]
