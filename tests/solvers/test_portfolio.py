"""The knapsack search gives way to other methods without changing the answer."""

import pytest

from awns_opt import solve
from awns_opt.solvers import dispatch, portfolio
from tests.support import brute
from tests.support.cases import KINDS, draw, goals


@pytest.mark.parametrize("kind", KINDS)
def test_cpsat_taking_its_turn(kind, monkeypatch, no_head_start):
    monkeypatch.setattr(dispatch, "ENUMERATE_OVER_KNAPSACK", 0.5)
    monkeypatch.setattr(portfolio, "FIRST_TURN_SECONDS", 1e-9)
    monkeypatch.setattr(portfolio, "SECONDS_PER_ITEM", 0)
    monkeypatch.setattr(portfolio, "PLANS_PER_SECOND", 1e-9)
    monkeypatch.setattr(portfolio, "_CPSAT_SHARE", 1e10)
    instance, used = draw(kind, 7, 0), set()
    for problem, options in goals(instance, 0, ["aw"]):
        solution = solve(instance, problem, **options)
        assert solution.rank == brute.best_rank(instance, problem, **options)
        used.add(solution.method)
    assert "knapsack+cpsat" in used


@pytest.mark.parametrize("kind", ["points", "no-revenue", "ties"])
def test_enumeration_taking_over(kind, monkeypatch):
    monkeypatch.setattr(dispatch, "ENUMERATE_OVER_KNAPSACK", 0.5)
    monkeypatch.setattr(portfolio, "_FIRST_LOOK_SECONDS", 1e-9)
    monkeypatch.setattr(portfolio, "PLANS_PER_SECOND", 1e18)
    instance, used = draw(kind, 6, 0), set()
    for problem, options in goals(instance, 0):
        solution = solve(instance, problem, **options)
        assert solution.rank == brute.best_rank(instance, problem, **options)
        used.add(solution.method)
    assert "enumerate" in used
