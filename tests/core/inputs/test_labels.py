"""Series, DataFrames, arrays and fairpyx instances on the way in, and pandas tables on the way out."""

import math
import sys
from fractions import Fraction
from itertools import permutations
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from awns_opt import InputError, InputWarning, Instance, compare, frontier, pareto_front, solve
from awns_opt.core.instance import origin_of
from tests.support.cases import EXAMPLES, estate

pytestmark = pytest.mark.filterwarnings("error::awns_opt.InputWarning")

ITEMS = ["house", "car", "boat"]
TABLE = pd.DataFrame({"Ann": [6, 3, 1], "Bob": [2, 3, 5], "price": [4, 2, 1], "cost": [7, 8, 9]}, index=ITEMS)
NUMBERED = TABLE.rename_axis("item").reset_index()
VALUES, ROWS = TABLE[["Ann", "Bob"]], [[6, 3, 1], [2, 3, 5]]
build = Instance.from_valuations


def expected(**changes):
    named = {"items": ITEMS, "agents": ["Ann", "Bob"], "prices": [4, 2, 1], "costs": [7, 8, 9]}
    return Instance(*ROWS, **named | changes)


UNPRICED = {"prices": None, "costs": None}


@pytest.mark.parametrize("order", [*permutations(range(3))])
def test_series_are_matched_by_label(order):
    other, rows = TABLE.iloc[list(order)], NUMBERED.iloc[list(order)]
    sales = {"prices": other.price, "costs": other.cost[::-1]}
    assert Instance(TABLE.Ann, other.Bob, **sales) == expected()
    assert Instance(other.Ann, other.Bob, **sales, items=ITEMS) == expected()
    assert (
        Instance(other.Ann, other.Bob, prices=[4, 2, 1], costs=rows.cost, items=NUMBERED["item"])
        == expected()
    )
    assert build({"Ann": TABLE.Ann, "Bob": other.Bob.to_dict()}, **sales) == expected()
    assert build([TABLE.Ann, other.Bob], **sales) == build(VALUES, **sales) == expected()
    assert (
        Instance(rows.Ann, NUMBERED.Bob, prices=rows.price, costs=rows.cost, items=rows["item"]) == expected()
    )


def test_a_default_index_is_no_labels_and_other_numbers_are_labels():
    assert Instance(TABLE.Ann, NUMBERED.Bob, prices=NUMBERED.price, costs=[7, 8, 9]) == expected()
    assert Instance(NUMBERED.Ann, NUMBERED.Bob[::-1]) == expected(items=None, **UNPRICED)
    kept = NUMBERED.iloc[[2, 1]]
    instance = Instance(kept.Ann + [4, 0], kept.Bob.sort_index())  # noqa: RUF005
    assert (instance.items, instance.u2) == (("2", "1"), (5, 3))


def test_an_index_of_codes_joins_the_names_to_the_values():
    coded = NUMBERED.set_axis(["c", "a", "b"])
    assert Instance(coded.Ann, coded.Bob.sort_index(), items=coded["item"][::-1]) == expected(**UNPRICED)


@pytest.mark.parametrize("table", [TABLE, NUMBERED])
def test_a_list_beside_series_in_different_orders_is_doubted(table):
    first = table.iloc[[1, 0, 2]]
    with pytest.warns(InputWarning, match="no labels on prices, so the order of u1") as caught:
        instance = Instance(first.Ann, table.Bob[::-1], prices=[2, 4, 1])
    assert (instance.u2, instance.prices) == ((3, 2, 5), (2, 4, 1))
    assert (caught[0].filename, origin_of(instance).warnings) == (__file__, (str(caught[0].message),))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"u2": TABLE.Bob.rename({"car": "Car"})}, "u2 lack the item 'car', and have 'Car'"),
        ({"prices": TABLE.price[:1]}, "prices lack the items 'car', 'boat'"),
        ({"costs": pd.concat([TABLE.cost, TABLE.cost[:1]])}, "costs repeat 'house'"),
        ({"items": ["a", "b", "c"]}, "u1 lack the items 'a', 'b', 'c'"),
        ({"u2": TABLE.Bob.set_axis(["house", None, "boat"])}, "a label of u2 is missing"),
        ({"u2": TABLE.Bob.where(TABLE.Bob > 2)[::-1]}, "Bob's value of 'house' is NaN"),
        ({"u2": pd.Series([2, None, 5], ITEMS, "Int64", "Bob")}, "Bob's value of 'car'"),
        ({"u2": NUMBERED.Bob[::-1]}, "u2 lack the items"),
        (
            {"u1": NUMBERED.Ann, "u2": NUMBERED.Bob.set_axis([1, 2, 3]), "prices": None},
            "lack the item '0', and have '3'",
        ),
        ({"u1": pd.DataFrame([[6, 3, 1]])}, "u1 must be a list"),
        (
            {"entitlements": pd.Series({"Ann": 1, "Cy": 2})},
            "entitlements lack the agent 'Bob', and have 'Cy'",
        ),
        ({"entitlements": pd.Series([3, 2]).sort_values()}, "entitlements lack the agents"),
        ({"can_pay": pd.DataFrame([[3, 2]])}, "two numbers"),
        ({"assigned": pd.Series(["Ann", "Bob"], ["car", "car"])}, "assigned repeat 'car'"),
        ({"costs": -1}, "the cost is negative"),
        ({"costs": True}, "must be a number"),
    ],
)
def test_labels_that_do_not_fit(change, cause):
    with pytest.raises(InputError, match=cause):
        Instance(**{"u1": TABLE.Ann, "u2": TABLE.Bob, "prices": TABLE.price} | change)


def test_terms_are_matched_by_agent():
    terms = {"entitlements": [3, 2], "money_rates": [1, 2], "can_pay": [0, 4]}
    series = {name: pd.Series(pair, ["Ann", "Bob"])[::-1] for name, pair in terms.items()}
    wanted = expected(**terms, assigned={"car": "Bob"})
    assert build(TABLE, **series, assigned=pd.Series({"car": "Bob"})) == wanted
    people = pd.DataFrame({"who": ["Ann", "Bob"], "share": [3, 2]}, index=[7, 4])
    assert expected(agents=people.who, entitlements=people.share[::-1]).entitlements == (3, 2)
    assert expected(entitlements=pd.Series([3, 2])) == expected(entitlements={"Bob": 2, "Ann": 3})
    assert solve(wanted, at_least=series["can_pay"]).goal.at_least == (0, 4)
    with pytest.raises(InputError, match="Cy"):
        solve(wanted, at_least=pd.Series([1, 2], ["Ann", "Cy"]))


def test_the_names_of_series():
    assert Instance(TABLE.Ann, TABLE.Bob, agents=["A", "B"]).agents == ("A", "B")
    assert Instance(TABLE.Ann, TABLE.Ann).agents == ("Agent 1", "Agent 2")
    assert Instance(ROWS[0], TABLE.Bob).agents == ("Agent 1", "Bob")
    with pytest.warns(InputWarning, match="other way round"):
        Instance(TABLE.Ann, TABLE.Bob, agents=["Bob", "Ann"])


def test_narrow_floats_mean_what_they_print_as():
    frame = pd.DataFrame({"A": np.float32([1.1, 0.9, 0]), "B": [1, 1, 0]})
    assert build(frame).u1[0] == Instance(frame.A, frame.B).u1[0] == Fraction("1.1")


@pytest.mark.parametrize(
    "frame",
    [
        TABLE,
        TABLE.T,
        NUMBERED,
        NUMBERED.rename(columns={"item": "Ding"}),
        NUMBERED[["cost", "Ann", "item", "Bob", "price"]].set_axis([5, 3, 9]),
        TABLE.T.rename_axis("Agent").reset_index(),
        TABLE.rename(columns={"price": "Sale price ($)", "cost": "selling_fee"}),
    ],
)
def test_the_shapes_of_a_frame(frame):
    assert build(frame) == expected()


def test_a_frame_from_the_example_file():
    instance = build(pd.read_csv(EXAMPLES / "estate.csv"), budget=1)
    assert (instance, origin_of(instance).columns[2]) == (estate(), ("price", "price"))
    assert build(VALUES.T) == expected(**UNPRICED)
    assert build(TABLE.rename(columns={"price": "Preis"}), prices=TABLE.price.rename("Preis")) == expected()


def test_two_by_two_takes_columns_and_says_so_unless_something_decides():
    square = pd.DataFrame({"A": [3, 1], "B": [1, 3]}, index=["x", "y"])
    with pytest.warns(InputWarning, match="'A' and 'B' were taken as the agents"):
        assert build(square).agents == ("A", "B")
    for frame, options in [
        (square, {"rows": "items"}),
        (square.T, {"rows": "agents"}),
        (square.T, {"agents": ["A", "B"]}),
        (square.T, {"prices": {"x": 1}}),
        (square.T, {"entitlements": {"A": 1, "B": 2}}),
        (square.rename_axis("item").T, {}),
        (square.assign(price=1).T, {}),
    ]:
        assert build(frame, **options).agents == ("A", "B")


@pytest.mark.parametrize(
    ("valuations", "cause"),
    [
        (TABLE.assign(Cy=1), "exactly two agents, not 3"),
        (TABLE.assign(Cy=1)[:2], "exactly two agents, not 3"),
        (TABLE[["Ann", "price"]], "exactly two agents, not 1"),
        (VALUES.assign(Cy=1), "needs two agents"),
        (TABLE.assign(Prices=1), "both 'price' and 'Prices'"),
        (TABLE.assign(price=[1, None, 1]), "the price of 'car' is NaN"),
        (pd.concat([TABLE, TABLE]), "rows repeat"),
        (TABLE[:0], "empty"),
        (np.array(ROWS).T, 'rows="items"'),
        (np.zeros((2, 2, 2)), "2 dimensions"),
        (VALUES[:2].to_records(index=False), "plain array"),
        ([1, 2], "must be a list"),
        ([[1, 2], [1]], "length 1"),
        ("estate.csv", "must be a dict of dicts"),
    ],
)
def test_valuations_that_are_refused(valuations, cause):
    with pytest.raises(InputError, match=cause):
        build(valuations)


def test_what_a_frame_may_not_mean_is_doubted():
    with pytest.warns(InputWarning, match="also has 'Cy', which was not read"):
        assert build(TABLE.assign(Cy=1), agents=["Bob", "Ann"]).u1 == (2, 3, 5)
    with pytest.warns(InputWarning, match="'Loan' was read as an agent"):
        build(VALUES.rename(columns={"Bob": "Loan"}))
    with pytest.warns(InputWarning, match="'Total' is divided like any other"):
        build(pd.concat([VALUES, VALUES.sum().to_frame("Total").T]))
    with pytest.raises(InputError, match="no agent 'Cy'"):
        build(TABLE, agents=["Ann", "Cy"])


def test_lists_and_arrays_have_a_row_for_each_agent():
    names = {"items": ITEMS, "agents": ["Ann", "Bob"], "prices": TABLE.price[::-1], "costs": [7, 8, 9]}
    assert build(ROWS, **names) == build(np.array(ROWS), **names) == expected()
    assert build(np.array(ROWS).T, rows="items", **names) == expected()
    assert build([[3, 1], [2, 2]]).u1 == (3, 1)
    assert build([*ROWS, [4, 4, 2]], agents=[2, 0]).u1 == (4, 4, 2)


def test_one_cost_is_for_all_items_and_only_a_dict_may_leave_items_out():
    assert expected(costs=np.float64(2.5)).costs == build(TABLE[["Ann", "Bob", "price"]], costs="5/2").costs
    assert expected(costs=0).costs == (0, 0, 0)
    assert build(VALUES, prices={"car": 2}, costs=3).costs == (math.inf, 3, math.inf)
    assert build(ROWS, prices={1: 2, "item 3": 1}, costs={2: 5}).costs == (math.inf, 1, 5)
    assert not origin_of(build(VALUES, prices={"car": 2})).costs_are_given
    with pytest.raises(InputError, match="prices lack the item 'house'"):
        build(VALUES, prices=TABLE.price[1:])


def fairpyx(table=VALUES, **changes):
    """With the attributes of fairpyx 0.1's Instance, and their defaults."""
    defaults = {
        "agents": table.to_dict().keys(),
        "items": dict.fromkeys(table.index).keys(),
        "agent_item_value": lambda agent, item: table[agent][item],
        "agent_capacity": lambda _: len(table),
        "agent_target_weight": lambda _: 10**6,
        "categories_capacities": None,
    }
    ones = dict.fromkeys(["item_capacity", "item_weight", "agent_entitlement"], lambda _: 1)
    empty = dict.fromkeys(["agent_conflicts", "item_conflicts"], lambda _: set())
    return SimpleNamespace(**defaults | ones | empty | changes)


def test_a_fairpyx_instance():
    source = fairpyx(agent_entitlement={"Bob": 2, "Ann": 3}.get)
    assert build(source, prices=TABLE.price[::-1], costs=TABLE.cost) == expected(entitlements=[3, 2])
    assert build(fairpyx(pd.DataFrame(ROWS).T)) == Instance(*ROWS)
    assert build(fairpyx(VALUES.assign(Cy=[4, 4, 2])), agents=["Cy", "Ann"]).u1 == (4, 4, 2)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"agents": ["Ann", "Bob", "Cy"]}, "not 3"),
        ({"item_capacity": lambda _: 2}, "'house' has a capacity of 2"),
        ({"agent_capacity": {"Ann": 3, "Bob": 2}.get}, "'Bob' has a capacity of 2"),
        ({"agent_target_weight": lambda _: 2}, "target weight"),
        ({"agent_conflicts": lambda _: {"car"}}, "'Ann' has conflicts"),
        ({"item_conflicts": lambda _: {"car"}}, "'house' has conflicts"),
        ({"categories_capacities": {"wheels": 1}}, "category"),
        ({"items": ["house", "yacht"]}, "lacks a value"),
    ],
)
def test_what_fairpyx_can_state_and_we_cannot_honour(change, cause):
    with pytest.raises(InputError, match=cause):
        build(fairpyx(**change))


def test_results_as_frames():
    plan = solve(estate()).plan.to_frame()
    assert plan.groupby("owner").u1.sum().to_dict() == {"Alex": 44, "Belle": 0}
    assert (list(plan.index[plan.sold]), plan.price.dtype) == (["watch"], float)
    points = frontier(estate())
    assert points.to_frame()[["cost", "rho", "sold"]].to_numpy().tolist() == [
        [0, 1.12, ()],
        [1, 1, ("watch",)],
    ]
    assert points.to_frame(exact=True).rho[0] == Fraction(28, 25)
    front = pareto_front(estate())
    assert list(front.to_frame().welfare2) == [each.welfare[1] for each in front]
    assert front.to_frame().attrs == {"agents": ("Alex", "Belle"), "complete": True}
    assert set(compare(estate(), [0.1, 1]).to_frame().epsilon) == {0.1, 1}
    assert "rho" in frontier(Instance([1], [1])).to_frame()


def test_a_frame_without_pandas(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match=r"awns-opt\[pandas\]"):
        solve(estate()).plan.to_frame()


def test_notebook_tables_have_the_terms_and_leave_out_the_middle_of_a_long_one():
    html = Instance([1] * 99, [1] * 99, entitlements=[3, 2], budget=7)._repr_html_()
    assert all(text in html for text in ("item 99", "69 more", "Agent 1 3, Agent 2 2", ">7<"))
    assert "item 50" not in html
