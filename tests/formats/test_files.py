"""JSON, Spliddit and mapof files, the reading options, and the limits."""

import math
import tracemalloc
from fractions import Fraction

import pytest

from awns_opt import InputError, InputWarning, Instance, read_instance, solve
from awns_opt.formats.parsing import parse
from tests.support.cases import DATA, EXAMPLES
from tests.support.sheets import CLEAN, JSON, MAPOF, SHEET, SPLIDDIT, rezipped


def test_spliddit_multiplicities_and_modes():
    valuations = parse(SPLIDDIT.encode(), "a.INSTANCE")
    instance = valuations.instance(agents="3,agent 1", price="avg", cost="max")
    assert instance.items == ("item 1", "item 2 (1)", "item 2 (2)", "item 2 (3)")
    assert (instance.agents, instance.u1) == (("Agent 3", "Agent 1"), (70, 30, 30, 30))
    assert (instance.prices, instance.costs) == ((40, 60, 60, 60), (70, 90, 90, 90))
    assert valuations.instance(agents=(1, 2), price="min", cost="min").costs == (10, 60, 60, 60)


def test_mapof_and_json():
    assert parse(MAPOF.encode(), "a.alt").instance().u2 == tuple(map(Fraction, ("0.1", "0.2", "0.7")))
    assert parse(JSON.encode(), "a.json").instance() == Instance(
        [1.1, 0.15], [1, 0.25], prices=[1, 0], costs=[1, "inf"], budget=2
    )


@pytest.mark.parametrize(
    ("text", "name"), [(SPLIDDIT, "a.instance"), (MAPOF, "a.alt"), (JSON, "a.json"), (CLEAN, "a.csv")]
)
def test_the_content_tells_the_format_of_standard_input(text, name):
    assert parse(text.encode(), "-") == parse(text.encode(), name)


def test_an_instance_stored_in_format_1_still_opens():
    stored = read_instance(DATA / "instance_format_1.json")
    assert (stored.budget, stored.point_value, stored.prices[0], stored.costs[-1]) == (
        5,
        400,
        152_000,
        math.inf,
    )


def test_normalize_scales_to_the_mean_total():
    instance = parse(b"item,A,B\nx,30,1\ny,10,19\n", "a.csv").instance(normalize=True)
    assert (instance.u1, instance.u2) == ((22.5, 7.5), (1.5, 28.5))


def test_a_cost_mode_never_puts_an_heirloom_up_for_sale():
    with pytest.warns(InputWarning, match="replaces the costs"):
        assert parse(CLEAN.encode(), "a.csv").instance(cost="min").costs == (1100, 20, math.inf)


@pytest.mark.parametrize("method", ["enumerate", "cpsat", "milp", "knapsack"])
def test_a_real_spliddit_instance(spliddit, method):
    instance = read_instance(
        spliddit / "5_18_79362.instance", agents="2,4", price="avg", cost="avg", budget=100
    )
    solution = solve(instance, method=method)
    assert (solution.status, solution.value, solution.plan.cost) == ("optimal", 1, 22)
    assert solution.plan.welfare == (Fraction("718.1"),) * 2


@pytest.mark.parametrize(
    ("text", "name", "cause"),
    [
        ("2 2\n\n1 2\n3\n\n1 1", "a.instance", "line 4: expected 2 numbers"),
        ("2 2\n\n1 2\n3 x\n\n1 1", "a.instance", "line 4, column 2.*'x'"),
        ("2 2\n\n1 2\n3 4\n", "a.instance", "ends before the multiplicities"),
        ("2 2\n\n1 2\n3 4\n\n1 1.5", "a.instance", "whole number from 1"),
        ("2 2\n\n1 2\n3 4\n5 6", "a.alt", "line 5: more lines follow"),
        ("1 2\n\n1 2\n\n1 1", "a.instance", "at least two agents"),
        (SPLIDDIT, "a.instance", "3 agents.*--agents"),
        ('{"u1": [1], "u2": [1], "price": [1]}', "a.json", "unknown key 'price'"),
        ('{"u1": [1], "u2": [1], "u1": [2]}', "a.json", "appears twice"),
        ('{"u1": [NaN], "u2": [1]}', "a.json", "entry 1 of u1 is NaN"),
        ('{"u1": [1], "u2": [1, 2]}', "a.json", "u2 has length 2"),
        ('{"u1": [1], "u2": [1], "format": 3}', "a.json", "format 3"),
        ('{"u1": [1],\n "u2" [1]}', "a.json", "line 2, column 7"),
        ("[1]", "a.json", "one object"),
    ],
)
def test_refusals(text, name, cause):
    with pytest.raises(InputError, match=cause):
        parse(text.encode(), name).instance()


@pytest.mark.parametrize("agents", ["1", "1,1", "1,9", "1,Nobody", (0, 1), 3])
def test_a_bad_choice_of_agents(agents):
    with pytest.raises(InputError, match="agent"):
        read_instance(EXAMPLES / "three_heirs.instance", agents=agents)


ENTITIES = b'<!DOCTYPE x [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]>'
TOO_MUCH = {
    "exponent.json": (lambda: b'{"u1": [1e999999999], "u2": [1]}', "out of range"),
    "digits.json": (lambda: b'{"u1": [' + b"9" * 10**6 + b'], "u2": [1]}', "too many digits"),
    "nested.json": (lambda: b"[" * 10**6, "nested too deeply"),
    "wide.json": (lambda: b"[" + b"[]," * 4 * 10**6, "limit"),
    "copies.instance": (lambda: b"2 1\n\n1\n1\n\n999999999999", "100,000 items"),
    "agents.instance": (lambda: b"999999999 5\n\n", "limit"),
    "rows.csv": (lambda: b"item,A,B\n" + b"x,1,1\n" * 300_000, "100,000 items"),
    "commas.csv": (lambda: b"x,1,1" + b"," * 10**7, "limit"),
    "bomb.xlsx": (lambda: rezipped(SHEET, lambda xml: xml + b" " * 70 * 2**20), "unpacks to more"),
    "far_row.xlsx": (
        lambda: rezipped(SHEET, lambda xml: xml.replace(b'<row r="4"', b'<row r="999999999999"')),
        "limit",
    ),
    "entities.xlsx": (lambda: rezipped(SHEET, lambda xml: ENTITIES + xml), "not a readable"),
}


@pytest.mark.parametrize("name", TOO_MUCH)
def test_past_the_limits_the_refusal_takes_little_memory(name):
    build, cause = TOO_MUCH[name]
    data = build()
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=cause):
            parse(data, name)
        assert tracemalloc.get_traced_memory()[1] < 100e6
    finally:
        tracemalloc.stop()


def test_a_file_over_64_mb(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(65 * 2**20)
    with pytest.raises(InputError, match="larger than 64 MB"):
        read_instance(tmp_path / "big.csv")
