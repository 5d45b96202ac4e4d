import math
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from awns_opt import InputError, InputWarning, Instance, solve
from tests.support.cases import estate


def test_defaults():
    instance = Instance([3, 1], [2, 2], prices=[1, 1])
    assert (instance.items, instance.agents) == (("item 1", "item 2"), ("Agent 1", "Agent 2"))
    assert (instance.costs, instance.budget) == ((1, 1), math.inf)
    assert Instance([3, 1], [2, 2]).costs == (math.inf, math.inf)


@pytest.mark.parametrize(
    "given",
    [1.1, "1.1", " 11/10 ", "11e-1", Decimal("1.10"), Fraction(11, 10), np.float32(1.1), np.float64(1.1)],
)
def test_every_kind_of_number_is_read_exactly(given):
    assert Instance([given], [given]).u1 == (Fraction(11, 10),)


def test_numpy_arrays_do_not_overflow():
    instance = Instance(
        np.array([200, 100], dtype=np.uint8), np.array([100.0, 200.0]), items=np.array(["a", "b"])
    )
    assert solve(instance, "nash").value == 40_000
    assert type(instance.items[0]) is str


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"prices": [1, -2]}, "the price of 'item 2' is negative"),
        ({"u2": [math.nan, 1]}, "NaN"),
        ({"u2": [Decimal("NaN"), 1]}, "NaN"),
        ({"u1": [math.inf, 1]}, "must be finite"),
        ({"prices": ["inf", 1]}, "must be finite"),
        ({"u1": [True, 1]}, "must be a number"),
        ({"u1": [None, 1]}, "must be a number"),
        ({"u1": ["1/0", 1]}, "not a number"),
        ({"u1": ["1e999999999", 1]}, "out of range"),
        ({"u1": [Decimal("1e-999999999"), 1]}, "out of range"),
        ({"u1": [10**5000, 1]}, "out of range"),
        ({"u1": "12"}, "must be a list"),
        ({"u1": 5}, "must be a list"),
        ({"u1": [], "u2": []}, "no items"),
        ({"u1": range(10**12)}, "100,000"),
        ({"u2": [1]}, "u2 has length 1, but there are 2 items"),
        ({"costs": [1, 2, 3]}, "costs has length 3"),
        ({"items": ["a", "a"]}, "'a' is repeated"),
        ({"items": ["a", " "]}, "not blank"),
        ({"items": ["a", "\ud800"]}, "must be text"),
        ({"agents": ["a", "a"]}, "'a' is repeated"),
        ({"agents": ["a", "b", "c"]}, "agents has length 3"),
        ({"budget": -1}, "the budget is negative"),
        ({"round_to": 0}, "above 0"),
        ({"point_value": 0}, "above 0"),
    ],
)
def test_bad_input_names_its_cause(change, cause):
    with pytest.raises(InputError, match=cause):
        Instance(**{"u1": [1, 2], "u2": [2, 1], "prices": [1, 1]} | change)


def test_an_instance_is_an_immutable_value():
    instance = estate()
    with pytest.raises(AttributeError):
        instance.budget = 5
    with pytest.raises(AttributeError):
        instance.u1 = ()
    assert instance == Instance(**instance.to_dict()) == pickle.loads(pickle.dumps(instance))
    assert len({instance, estate(), instance.with_budget(2)}) == 2
    assert instance.budget == 1


def test_from_valuations_matches_by_name():
    instance = Instance.from_valuations({"A": {"x": 3, "y": 1}, "B": {"y": 3, "x": 1}}, prices={"y": 2})
    assert (instance.u2, instance.prices, instance.costs) == ((1, 3), (0, 2), (math.inf, 1))
    with pytest.raises(InputError, match="'B' lack the item 'y'"):
        Instance.from_valuations({"A": {"x": 3, "y": 1}, "B": {"x": 1}})
    with pytest.raises(InputError, match="nobody values: 'z'"):
        Instance.from_valuations({"A": {"x": 3}, "B": {"x": 3}}, prices={"z": 1})


@pytest.mark.parametrize(
    ("arguments", "note"),
    [
        ({"u2": [1, 1]}, "Agent 1 has 10 and Agent 2 has 2.*--normalize"),
        ({"u2": [1, 1], "cash": 5}, "Agent 1 has 10 and Agent 2 has 2, without the cash; they"),
        ({"prices": [8, 0]}, "'item 1' is above both"),
        ({"prices": [5000, 900]}, "--point-value"),
        ({"costs": [1, 1]}, "no prices"),
    ],
)
def test_doubtful_input_warns_at_the_callers_line(arguments, note):
    with pytest.warns(InputWarning, match=note) as caught:
        Instance(**{"u1": [6, 4], "u2": [5, 5]} | arguments)
    assert caught[0].filename == __file__


def test_a_point_value_turns_money_into_points_and_back():
    instance = Instance(**estate().to_dict() | {"prices": [5000, 500, 500, 500, 500, 500]}, point_value=100)
    plan = solve(instance).plan
    assert (plan.welfare, plan.shares, plan.money_shares) == ((52, 52), (8, 42), (800, 4200))
    assert Instance(**instance.to_dict()) == instance
