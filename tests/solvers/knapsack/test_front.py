"""The dynamic program for a whole Pareto front."""

import numpy as np
import pytest

from awns_opt import pareto_front
from awns_opt.solvers.knapsack import front
from tests.support import brute
from tests.support.cases import KINDS, draw, stretched, with_terms


def points(plans):
    return [(plan.welfare, plan.cost) for plan in plans]


def test_dominance_in_three_numbers():
    rng = np.random.default_rng(0)
    for _ in range(200):
        first, second, costs = rng.integers(-3, rng.integers(1, 40), (3, rng.integers(1, 60)))
        triples = set(zip(first, second, -costs, strict=True))
        expected = [a for a in triples if not any(a != b and min(np.subtract(b, a)) >= 0 for b in triples)]
        keep = front.is_undominated(first, second, costs)
        assert sorted(zip(first[keep], second[keep], -costs[keep], strict=True)) == sorted(expected)


@pytest.mark.parametrize("plans", ["cut", "any"])
@pytest.mark.parametrize("kind", KINDS)
def test_against_brute_force(kind, plans):
    for seed, make in enumerate((draw, with_terms, with_terms, stretched)):
        instance = make(kind, 5, seed)
        found = pareto_front(instance, plans=plans, method="knapsack")
        assert (points(found), found.complete) == (points(brute.front(instance, plans)), True)


@pytest.mark.parametrize(("kind", "plans"), [("points", "any"), ("house", "cut")])
def test_with_too_many_states_the_front_is_walked(kind, plans, monkeypatch):
    instance = draw(kind, 14, 0)
    at_once = pareto_front(instance, plans=plans, method="knapsack")
    monkeypatch.setattr(front, "MOST_STATES", 3)
    monkeypatch.setattr(front._HalfFront, "points", None)
    assert points(pareto_front(instance, plans=plans, method="knapsack")) == points(at_once)
