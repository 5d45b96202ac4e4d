"""Which numbers are held exactly, which are rounded, and which are refused."""

import json
import math
import warnings
from fractions import Fraction

import pytest

from awns_opt import InputError, InputWarning, Instance, export_model, read_instance, solve, verify
from awns_opt.models import CpSatModel, MilpModel
from tests.support.cases import DATA

CENTS = DATA / "cents_past_ten_million.csv"
ROUNDED = (
    "span more than 1,000,000,000 steps of their common divisor, so they were rounded to multiples of 0.1"
)


def exactly(*values, **options):
    with warnings.catch_warnings(action="error"):
        return Instance(values, values, **options)


def test_the_limit_counts_steps_not_size():
    assert exactly(10**30, 2 * 10**30).u1[0] == 10**30
    assert exactly(10**15 - 1, 1).u1[0] == 10**15 - 1
    assert exactly(1, 1, prices=[0, 0], costs=[10**15 - 1, 1]).costs[0] == 10**15 - 1


def test_three_decimals_are_held_where_they_fit():
    assert exactly("999999999999.998", "0.001").u1[0] == Fraction("999999999999.998")
    assert exactly("207000.01", "0.02", entitlements=(57, 43)).u1[0] == Fraction("207000.01")
    in_points = exactly(70_000, 30_000, prices=["1234567.89", 0], point_value="123.45")
    assert in_points.prices[0] == Fraction("1234567.89")


def test_whole_numbers_are_rounded_only_on_request():
    with pytest.raises(InputError, match=r"1,000,000,000,000,000 steps.*--round STEP.*--round 10$"):
        Instance([10**15, 1], [10**15, 1])
    with pytest.raises(InputError, match="--round"):
        Instance([10**18 + 1, 0.5], [10**18 + 1, 0.5])
    rounded = Instance([10**15, 16], [10**15, 16], prices=[4, 4], costs=[1, 3], round_to=10)
    assert (rounded.u1, rounded.prices, rounded.costs) == ((10**15, 20), (0, 0), (1, 3))


def test_a_rounding_step_reaches_the_costs_that_a_model_could_not_hold():
    assert Instance([10, 20], [10, 20], prices=[0, 0], costs=[10**9, 1], round_to=10).costs == (10**9, 10)


def test_fractions_are_rounded_to_the_finest_power_of_ten_and_costs_go_up():
    with pytest.warns(InputWarning) as caught:
        instance = Instance([1 / 7, 0.85], [1 / 7, 0.85], prices=[0, 0], costs=[1 / 3, 1])
    assert instance.u1 == (Fraction("0.142857143"), Fraction("0.85"))
    assert instance.costs == (Fraction("0.33333334"), 1)
    assert [str(each.message).split()[-1] for each in caught] == ["0.000000001", "0.00000001"]


def test_a_long_float_among_large_whole_numbers_is_rounded_to_thousandths():
    with pytest.warns(InputWarning, match=r"multiples of 0\.001$"):
        instance = Instance([1_400_000_001, 0.1 + 0.2], [1_400_000_001, 0.1 + 0.2])
    assert instance.u1 == (1_400_000_001, Fraction("0.3"))
    assert exactly(*instance.u1) == instance


def test_three_items_in_rupiah():
    assert solve(read_instance(DATA / "sheets" / "big_whole.csv")).plan.welfare == (
        1_400_000_000,
        1_387_654_321,
    )


@pytest.mark.parametrize("suffix", [".lp", ".mps", ".pbtxt"])
def test_an_export_rounds_cents_and_refuses_whole_numbers(suffix, tmp_path):
    exact, rounded = tmp_path / f"exact{suffix}", tmp_path / f"rounded{suffix}"
    with pytest.warns(InputWarning, match=ROUNDED):
        export_model(read_instance(CENTS), exact, "d")
    export_model(read_instance(CENTS, round_to="0.1"), rounded, "d")
    assert exact.read_text() == rounded.read_text()
    with pytest.raises(InputError, match=r"an exported model cannot hold these numbers.*--round 10$"):
        export_model(exactly(10**9, 1), exact, "d")


def test_the_suggested_step_does_for_values_and_costs_alike(tmp_path):
    instance = exactly(4_000_000_001, 3, prices=[0, 0], costs=[4_000_000_000_001, 3_000_000_000_002])
    with pytest.raises(InputError, match=r"--round 10000$"):
        export_model(instance, tmp_path / "model.lp", "d")
    export_model(instance.replace(round_to=10_000), tmp_path / "model.lp", "d")
    assert "Minimize" in (tmp_path / "model.lp").read_text()


@pytest.mark.parametrize("model_class", [CpSatModel, MilpModel])
def test_so_do_the_public_models(model_class):
    with pytest.warns(InputWarning, match=ROUNDED):
        model = model_class(read_instance(CENTS))
    assert model.instance == read_instance(CENTS, round_to="0.1")
    with pytest.raises(InputError, match=rf"a {model_class.__name__} cannot hold these numbers.*--round 10$"):
        model_class(exactly(10**9, 1))


def test_a_solution_that_was_saved_for_rounded_cents_still_verifies(awns):
    path = DATA / "cents_past_ten_million_rounded.json"
    assert awns("verify", CENTS, path)[0] == 0
    instance, saved = read_instance(CENTS), json.loads(path.read_text())
    assert instance.u1[0] == Fraction("8200000.26") and instance.budget == math.inf
    assert verify(instance, saved).claim.endswith(", on rounded numbers")
    assert not verify(instance, saved | {"value": "3"}).ok
    assert not verify(instance.replace(prices=["7400000.55", *instance.prices[1:]]), saved).ok
