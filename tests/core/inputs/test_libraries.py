"""The tables and columns of other libraries, with the libraries themselves."""

import datetime
from contextlib import nullcontext
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from awns_opt import InputError, Instance

pytestmark = pytest.mark.filterwarnings("error::awns_opt.InputWarning")

build = Instance.from_valuations
NAMES = {"item": ["house", "car", "boat"]}
VALUES = {"Ann": [1.1, 3, 6.2], "Bob": [2, 3.3, 5]}
EXPECTED = Instance(*VALUES.values(), items=NAMES["item"], agents=["Ann", "Bob"])
THREE = {"Ann": [6, 3, 1], "Bob": [2, 3, 5], "Cy": [4, 4, 2]}


def pandas_frame(kind):
    return pd.DataFrame(VALUES, index=NAMES["item"]).astype(kind)


def polars_frame(kind):
    return pl.DataFrame(NAMES | VALUES, strict=False).cast(dict.fromkeys(VALUES, kind))


def arrow_table(kind):
    return pa.table(NAMES | {name: pa.array(values, kind) for name, values in VALUES.items()})


FRAMES = {
    **{kind: pandas_frame(kind) for kind in ("float32", "Float32", "Float64", "float32[pyarrow]", "float16")},
    "polars": polars_frame(pl.Float32),
    "arrow": arrow_table(pa.float32()),
    "arrow double": arrow_table(pa.float64()),
    "arrow batch": arrow_table(pa.float32()).to_batches()[0],
}


@pytest.mark.parametrize("kind", FRAMES)
def test_a_float_means_what_its_column_prints(kind):
    frame = FRAMES[kind]
    assert build(frame) == EXPECTED
    assert Instance(frame["Ann"], frame["Bob"]).u1 == EXPECTED.u1 == (Fraction(11, 10), 3, Fraction(31, 5))


def test_a_lazy_frame():
    assert build(polars_frame(pl.Float64).lazy()) == EXPECTED


def test_integers_of_128_bits_and_decimals():
    step = 2**100 + 1
    huge = pl.Series("Ann", [3 * step, step], dtype=pl.Int128)
    assert build(pl.DataFrame([huge, huge.reverse().alias("Bob")]), rows="items").u2 == (step, 3 * step)
    cents = pl.Series("Ann", [Decimal("0.10"), Decimal(2)])
    assert build(pl.DataFrame([cents, cents.alias("Bob")]), rows="items").u1 == (Fraction(1, 10), 2)


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pa.table])
def test_a_missing_value_is_named(make):
    with pytest.raises(InputError, match="Bob's value of 'car'"):
        build(make(NAMES | {"Ann": [1, 2, 3], "Bob": [1, None, 3]}))


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pa.table])
def test_a_column_of_durations_is_refused(make):
    days = [datetime.timedelta(days=count) for count in (1, 2, 3)]
    with pytest.raises(InputError, match="the cost of 'house' is a duration"):
        build(make(NAMES | {"Ann": [1, 2, 3], "Bob": [3, 2, 1], "price": [1, 1, 1], "cost": days}))


@pytest.mark.parametrize("day", [datetime.timedelta(1), np.timedelta64(1, "D"), pd.Timedelta(days=1)])
@pytest.mark.parametrize("argument", ["costs", "budget"])
def test_one_duration_is_refused(day, argument):
    with pytest.raises(InputError, match="is a duration"):
        Instance([1, 2], [2, 1], prices=[1, 1], **{argument: day})


@pytest.mark.parametrize(
    "valuations", [THREE, pd.DataFrame(NAMES | THREE), pl.DataFrame(NAMES | THREE), pa.table(NAMES | THREE)]
)
def test_agents_with_names_are_chosen_by_position(valuations):
    with pytest.warns(match="also has 'Bob'") if valuations is not THREE else nullcontext():
        chosen = build(valuations, agents=[2, 0])
    assert (chosen.agents, chosen.u1, chosen.u2) == (("Cy", "Ann"), (4, 4, 2), (6, 3, 1))
    with pytest.raises(InputError, match=r"positions of the agents are 0 to 2, not \[0, 3\]"):
        build(valuations, agents=[0, 3])


def test_a_real_fairpyx_instance():
    fairpyx = pytest.importorskip("fairpyx", reason=".ci/run installs it")
    values = {name: dict(zip(NAMES["item"], row, strict=True)) for name, row in THREE.items()}
    chosen = build(fairpyx.Instance(valuations=values), agents=["Cy", "Ann"])
    assert chosen == Instance(THREE["Cy"], THREE["Ann"], items=NAMES["item"], agents=["Cy", "Ann"])
    with pytest.raises(InputError, match="capacity of 2"):
        build(fairpyx.Instance(valuations=values, item_capacities=2), agents=[0, 1])
