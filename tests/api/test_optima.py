"""Every optimum, against the brute force and on instances that are too large for it."""

import json
import math
import random

import pytest

from awns_opt import InputError, Instance, optimal_plans, restate, solve
from awns_opt.core.plan_data import owners_of
from awns_opt.solvers import dispatch, listing
from awns_opt.solvers.cpsat import listing as cpsat_listing
from awns_opt.solvers.presolve import listing_order, subdomains
from tests.support import brute
from tests.support.cases import EXAMPLES, draw, estate, goals, hard, with_terms


@pytest.fixture(params=["enumerated", "whole model", "presolved", "tried"])
def route(request, monkeypatch):
    if request.param != "enumerated":
        monkeypatch.setattr(dispatch, "is_quickly_enumerated", lambda problem: False)
    if request.param != "tried":
        monkeypatch.setattr(listing, "MOST_TO_TRY", 0)
    if request.param == "whole model":
        monkeypatch.setattr(listing, "ENOUGH", 48)
    if request.param in ("presolved", "tried"):
        monkeypatch.setattr(listing, "ENOUGH", 0)
        monkeypatch.setattr(listing_order, "FIRST_NEIGHBOURHOOD", 1)
        monkeypatch.setattr(listing_order, "_CUTS_AROUND", 1)
        monkeypatch.setattr(subdomains, "CHOICES_PER_SUBDOMAIN", 1)


@pytest.mark.parametrize("kind", ["ties", "repeats", "agreed", "points", "huge"])
def test_against_brute_force(kind, route):
    rng, with_several = random.Random(kind), 0
    for seed in range(4):
        instance = (with_terms if seed % 2 else draw)(kind, 5, seed)
        for problem, options in rng.sample([*goals(instance, seed)], 12):
            depth = rng.choice([1, 3])
            keys = {each.owners: brute.key(problem, each) for each in brute.qualifying(instance, **options)}
            expected = [each for each in keys if keys[each][:depth] == min(keys.values())[:depth]]
            optima = optimal_plans(instance, problem, tie_break=depth == 3, **options)
            assert optima.complete and optima.stopped_by is None
            listed = [tuple(owners_of(plan)) for plan in optima]
            assert listed == sorted(expected, key=lambda each: (keys[each], each))
            with_several += len(listed) > 1
    assert with_several


@pytest.mark.parametrize("kind", ["ties", "agreed", "points"])
def test_plans_that_differ_only_in_which_parts_go_where_are_one(kind, route):
    rng, merged = random.Random(kind), 0
    for seed in range(4):
        whole = (with_terms if seed % 2 else draw)(kind, 3, seed)
        instance = restate(whole, divisible={"item 1": 3, "item 3": 2})

        def counts(owners):
            return (*sorted(owners[:3]), owners[3], *sorted(owners[4:]))

        for problem, options in rng.sample([*goals(instance, seed)], 8):
            depth = rng.choice([1, 3])
            keys = {each.owners: brute.key(problem, each) for each in brute.qualifying(instance, **options)}
            tied = [each for each in keys if keys[each][:depth] == min(keys.values())[:depth]]
            optima = optimal_plans(instance, problem, tie_break=depth == 3, **options)
            assert optima.complete
            assert sorted(counts(owners_of(plan)) for plan in optima) == sorted({*map(counts, tied)})
            merged += len(tied) > len(optima)
    assert merged


def test_the_second_try_lists_what_the_first_left(monkeypatch):
    expected = optimal_plans(instance := draw("ties", 8, 0), "d", plans="any", tie_break=False)
    monkeypatch.setattr(dispatch, "is_quickly_enumerated", lambda problem: False)
    monkeypatch.setattr(listing, "MOST_TO_TRY", 0)
    monkeypatch.setitem(cpsat_listing._WITHOUT_RELAXATION, "max_deterministic_time", 0)
    assert optimal_plans(instance, "d", plans="any", tie_break=False) == expected and len(expected) > 1


def test_the_most_nash_welfare_at_several_pairs_of_welfares(route):
    instance = Instance([2, 2, 2], [3, 3, 3])
    optima = optimal_plans(instance, "nash", plans="any", tie_break=False)
    assert sorted(plan.welfare for plan in optima) == [(2, 6)] * 3 + [(4, 3)] * 3
    assert {plan.welfare for plan in optimal_plans(instance, "nash", plans="any")} == {(4, 3)}


@pytest.mark.parametrize(("limit", "complete"), [(5, False), (6, True), (7, True)])
def test_the_limit(limit, complete, route):
    optima = optimal_plans(Instance([1] * 4, [1] * 4), plans="any", limit=limit)
    assert (len(optima), optima.complete, optima.stopped_by) == (min(limit, 6), complete, None)


def test_one_plan_where_every_item_is_assigned(route):
    instance = Instance([3, 1], [1, 2], assigned={"item 1": "Agent 1", "item 2": "Agent 2"})
    optima = optimal_plans(instance, plans="any", limit=1)
    assert (len(optima), optima.complete) == (1, True)


@pytest.mark.parametrize("plans", ["aw", "cut", "any"])
def test_many_identical_items_fill_the_list(plans):
    instance = Instance([400] + [0] * 200, [0] + [1] * 200, prices=[0] + [3] * 200, costs=["inf"] + [1] * 200)
    instance = instance.replace(assigned={"item 1": "Agent 1"})
    optima = optimal_plans(instance, "d-c", max_d=0, plans=plans, limit=50, time_limit=60)
    assert (len(set(optima)), optima.complete, optima.stopped_by) == (50, False, None)
    assert {len(plan.sold) for plan in optima} == {100}


@pytest.mark.parametrize("plans", ["aw", "cut", "any"])
def test_many_identical_items_with_few_optima(plans):
    """Only one of the thirty small items closes the gap: the others change it by multiples of 6."""
    u2 = [6] * 60 + [1] * 30
    instance = Instance(
        [391] + [0] * 90, [0, *u2], prices=[0] * 61 + [2] * 30, costs=["inf"] + [0] * 60 + [1] * 30
    )
    instance = instance.replace(assigned={"item 1": "Agent 1"}, budget=1)
    optima = optimal_plans(instance, "d", plans=plans, tie_break=False, time_limit=60)
    assert (len(optima), optima.complete) == (30, True)


def test_a_long_line_with_each_item_twice():
    half = draw("house", 150, 0).to_dict()
    kept = half["costs"].index("inf")
    columns = {key: half[key][:kept] + half[key][kept + 1 :] for key in ("u1", "u2", "prices", "costs")}
    instance = Instance(**{key: [half[key][kept], *column, *column] for key, column in columns.items()})
    instance = instance.replace(u1=[2 * instance.u1[0], *instance.u1[1:]], budget=6000)
    optima = optimal_plans(instance, "nash", time_limit=60)
    assert optima.complete and solve(instance, "nash").plan in optima
    # Where one of two twins is sold, the other would do as well.
    lone = sum((one == 0) != (two == 0) for one, two in zip(*halves(owners_of(optima[0])), strict=True))
    assert len(optima) == 2**lone > 1


def halves(owners):
    return owners[1:150], owners[150:]


def test_a_list_that_is_stopped_holds_only_proved_optima():
    optima = optimal_plans(hard(), "d", time_limit=1e-9)
    assert (optima, optima.complete, optima.stopped_by) == ([], False, "time limit")
    assert optima.summary == "0 optimal plans before the time limit; there may be more."


def test_ctrl_c_keeps_the_list_so_far(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(dispatch.enumeration, "plans_that_tie", interrupt)
    optima = optimal_plans(estate())
    assert (optima, optima.complete, optima.stopped_by) == ([solve(estate()).plan], False, "interrupt")


@pytest.mark.parametrize(
    "options", [{"limit": 0}, {"limit": math.inf}, {"problem": "d-c"}, {"tie_break": "no"}]
)
def test_refusals(options):
    with pytest.raises(InputError):
        optimal_plans(estate(), **options)


def test_the_command(awns, tmp_path):
    arguments = "solve", EXAMPLES / "estate.csv", "--plans", "any", "--problem", "d", "--all-optima"
    expected = optimal_plans(estate(None), "d", plans="any", tie_break=False)
    code, out, _ = awns(*arguments, "--no-tie-break")
    assert code == 0 and f"{len(expected)} optimal plans, and there is no other." in out
    assert [line.split()[:2] for line in out.splitlines()[-len(expected) :]] == [
        [f"{float(each):g}" for each in plan.welfare] for plan in expected
    ]
    (tmp_path / "a.json").write_text(awns(*arguments, "--no-tie-break", "--json")[1])
    assert json.loads((tmp_path / "a.json").read_text())["optima"] == expected.to_dict()
    assert awns("verify", EXAMPLES / "estate.csv", tmp_path / "a.json")[0] == 0
    for flags in (["--pareto-optimal"], ["--method", "fptas"], ["--max-optima", "0"]):
        code, _, said = awns(*arguments, *flags)
        assert code == 2 and "-optima" in said
