"""`Instance.replace` and `Plan.valued_by`, with which one asks what a misreport gains."""

import math
import random
from fractions import Fraction

import pytest

from awns_opt import InputError, Instance, evaluate, solve
from tests.support import brute
from tests.support.cases import TERMS, estate, with_terms


@pytest.mark.parametrize("seed", range(6))
def test_a_copy_differs_only_in_what_is_changed(seed):
    instance = with_terms("points", 5, seed, TERMS)
    assert instance.replace() == instance
    changed = instance.replace(cash=3, budget=None)
    assert changed.to_dict() == instance.to_dict() | {"cash": 3, "budget": "inf"}
    assert "entitlements" not in instance.replace(entitlements=None).to_dict()


def test_prices_come_and_go_with_their_costs():
    unpriced = Instance([6, 4], [5, 5])
    assert unpriced.replace(prices=[5, 1]) == Instance([6, 4], [5, 5], prices=[5, 1])
    assert Instance([6, 4], [5, 5], prices=[5, 1]).replace(prices=None) == unpriced
    heirloom = Instance([6, 4], [5, 5], prices=[5, 1], costs=[2, "inf"])
    assert heirloom.replace(prices=[4, 4]).costs == (2, math.inf)


def test_values_by_label_and_assignments_under_new_names():
    instance = Instance([6, 4], [5, 5], items=["car", "boat"], agents=["Ann", "Bob"], assigned={"car": "Bob"})
    assert instance.replace(u1={"boat": 1, "car": 9}).u1 == (9, 1)
    assert instance.replace(items=["van", "boat"], agents=["A", "B"]).assigned == {"van": "B"}
    assert instance.replace(items=["boat", "van"], agents=["Bob", "Cy"]).assigned == {"boat": "Cy"}
    fewer = instance.replace(items=["car"], u1=[6], u2=[5], prices=None)
    assert fewer.assigned == {"car": "Bob"}


@pytest.mark.parametrize(
    ("changes", "cause"), [({"price": [1]}, "unknown argument 'price'"), ({"u1": [1]}, "length")]
)
def test_a_bad_change(changes, cause):
    with pytest.raises(InputError, match=cause):
        estate().replace(**changes)


@pytest.mark.parametrize("seed", range(12))
def test_a_plan_valued_by_the_truth(seed):
    truth = with_terms("points", 5, seed)
    rng = random.Random(seed)
    report = truth.replace(u1=[value * rng.randint(1, 3) for value in truth.u1])
    plan = evaluate(report, solve(truth.with_budget(None)).plan.sold)
    assert plan.valued_by(report) == plan.welfare
    owners = [0 if item in plan.sold else 1 if item in plan.bundles[0] else 2 for item in truth.items]
    shares = brute.outcome(report, owners).shares
    assert plan.valued_by(truth) == (
        brute.total(truth.u1, owners, 1) + truth.money_rates[0] * shares[0],
        plan.welfare[1],
    )


def test_items_and_agents_are_matched_by_name_and_money_stays_money():
    instance = Instance(
        [6, 4], [5, 5], prices=[50, 10], point_value=10, items=["car", "boat"], agents=["A", "B"]
    )
    plan = evaluate(instance, ["car"])
    assert (plan.bundles, plan.money_shares) == (((), ("boat",)), (50, 0))
    other = Instance([7, 3], [1, 9], point_value=20, items=["boat", "car"], agents=["B", "A"])
    assert plan.valued_by(other) == (Fraction(5, 2), 7)
    with pytest.raises(InputError, match="only one of the two instances has the item"):
        plan.valued_by(estate())
