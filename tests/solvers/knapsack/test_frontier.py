"""A frontier's points taken from lists of plans, forced on sizes that can be checked."""

import math
import random
from dataclasses import replace
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from awns_opt import Instance, frontier
from awns_opt.api.translation import integer_problem_of
from awns_opt.core.problems import Goal
from awns_opt.solvers import Clock
from awns_opt.solvers.knapsack import frontier as lists
from awns_opt.solvers.search import Subproblem
from tests.support.cases import draw
from tests.support.plans import naive_frontier

VARIANTS = ({}, {"plans": "cut"}, {"envy_free": True})
UP_AND_DOWN = [("d", "rho"), ("nash", "maximin")]


@pytest.fixture
def from_lists(monkeypatch):
    """The answers that lists gave."""
    given, answer = [], lists.FrontierLists.answer
    monkeypatch.setattr(lists.FrontierLists, "answer", lambda *each: given.append(answer(*each)) or given[-1])
    monkeypatch.setattr(lists, "FEWEST_POINTS", 2)
    monkeypatch.setattr(lists, "_LONGEST_PAUSE", 1)
    return given


def guess_anything(rng, monkeypatch):
    monkeypatch.setattr(lists, "MOST_SUBSETS", rng.choice([2, 8, 32, 1000, 1000]))
    monkeypatch.setattr(lists, "MOST_MOVES", rng.choice([2, 5, 62, 62]))
    monkeypatch.setattr(lists, "MOST_CUTS", rng.choice([2, 4, 30, 30]))
    monkeypatch.setattr(lists, "_HEIGHT_IN_STEPS", rng.choice([0, 1, 16, 16]))
    monkeypatch.setattr(lists, "_STEPS_AHEAD", rng.choice([0, 1, 2]))


def lopsided(rng, items):
    """One item that cannot be sold keeps an agent ahead, so that nearly every sale helps."""
    top = rng.choice([6, 100, 10**5])
    u1, u2, prices, costs = ([rng.randint(1, top) for _ in range(items)] for _ in range(4))
    prices = [price + min(one, two) for price, one, two in zip(prices, u1, u2, strict=True)]
    large = rng.randint(items * top // 2, 3 * items * top)
    if rng.random() < 0.3:
        u1[0], u2[0], prices[0] = -u1[0], -u2[0], 0
    terms = rng.choice([{}, {}, {"entitlements": (2, 3)}, {"money_rates": (1, 2), "cash": 2 * top}])
    values = rng.sample([[*u1, large], [*u2, large // rng.choice([1, 1, 3])]], 2)
    return Instance(*values, prices=[*prices, 0], costs=[*costs, math.inf], **terms)


def ranks(instance, problem, method, **options):
    return [(point.plan.cost, point.rank) for point in frontier(instance, problem, method=method, **options)]


@pytest.mark.parametrize("problems", UP_AND_DOWN)
def test_against_brute_force(problems, from_lists, monkeypatch):
    rng = random.Random(0)
    for _ in range(30):
        instance = lopsided(rng, 6)
        options = rng.choice(VARIANTS[:2])
        for problem in problems:
            guess_anything(rng, monkeypatch)
            assert ranks(instance, problem, "knapsack", **options) == naive_frontier(
                instance, problem, **options
            )
    assert sum(map(bool, from_lists)) > 40


@pytest.mark.parametrize("problems", UP_AND_DOWN)
def test_against_enumeration(problems, from_lists, monkeypatch):
    rng = random.Random(1)
    for _ in range(30):
        instance = lopsided(rng, 11)
        options = rng.choice(VARIANTS)
        for problem in problems:
            guess_anything(rng, monkeypatch)
            found, known = (ranks(instance, problem, each, **options) for each in ("knapsack", "enumerate"))
            assert found == known
    assert sum(map(bool, from_lists)) > 100


def test_a_list_has_every_plan_within_its_limit_and_the_bound_holds(monkeypatch):
    rng, listed = random.Random(2), 0
    for _ in range(80):
        integer_problem = integer_problem_of(lopsided(rng, 6), Goal("d", "cut"))
        line, rho = integer_problem.line, Fraction(rng.randint(10, 60), 10)
        sales = (np.array(sold) & line.for_sale for sold in product((False, True), repeat=len(line)))
        every = (line.candidate(line.owners_at(sold, cut)) for sold in sales for cut in range(len(line) + 1))
        plans = [*filter(integer_problem.admits, every)]
        slant = lists._Slant(10, int(10 * rho), rng.randint(0, 30))
        guess_anything(rng, monkeypatch)
        objective = slant.objective.at_most(slant.objective.value(rng.choice(plans)))
        if found := lists.list_plans(
            integer_problem, Subproblem(line, objective, integer_problem.constraints), Clock()
        ):
            within = {
                (each.first, each.second, each.cost) for each in plans if objective.value(each) <= found.limit
            }
            assert within <= set(
                zip(found.figures.first, found.figures.second, found.figures.cost, strict=True)
            )
            listed += len(within)
        for plan in rng.choices(plans, k=10):
            if (own := Fraction(plan.better, plan.worse)) <= rho:
                assert objective.value(plan) <= slant.upper_bound(
                    replace(integer_problem, max_rho=own), plan.first, plan.second, plan.cost
                )
    assert listed > 1000


@pytest.mark.parametrize("problem", ["nash", "maximin"])
def test_no_better_plan_is_above_the_bound(problem):
    rng = random.Random(3)
    for _ in range(40):
        step = integer_problem_of(lopsided(rng, 4), Goal(problem, "cut"))
        line = step.line
        sales = (np.array(sold) & line.for_sale for sold in product((False, True), repeat=len(line)))
        every = (line.candidate(line.owners_at(sold, cut)) for sold in sales for cut in range(len(line) + 1))
        if lists._has_a_slant(step) and (plans := [*filter(step.admits, every)]):
            slant, plan = lists._Slant.of(step, rng.choice(plans), Fraction(1, 3), 64), rng.choice(plans)
            highest = max(
                slant.objective.value(each) for each in plans if step.value(each) >= step.value(plan)
            )
            assert highest <= slant.upper_bound(step, plan.first, plan.second, plan.cost)


@pytest.mark.parametrize(("problem", "items"), [("d", 60), ("rho", 60), ("nash", 70), ("maximin", 60)])
def test_lists_give_nearly_all_of_a_long_frontier(problem, items, from_lists):
    instance = draw("house", items, 0)
    found = ranks(instance, problem, "knapsack")
    assert sum(map(bool, from_lists)) > 0.8 * len(found) > 30
    assert found == ranks(instance, problem, "cpsat")
