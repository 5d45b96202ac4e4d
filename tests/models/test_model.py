"""What a user of either model meets: names, variables of one's own, limits, and mistakes."""

import math
import random
import subprocess
import sys
from fractions import Fraction
from functools import partial

import pulp
import pytest
from ortools.sat.python import cp_model

from awns_opt import InputError, Instance, evaluate, solve
from awns_opt.models import CpSatModel, MilpModel, Model
from awns_opt.solvers import dispatch
from awns_opt.solvers.milp import additions
from awns_opt.solvers.presolve import widening
from tests.support import brute
from tests.support.cases import ROOT, draw, estate, hard

WITH_TERMS = Instance(
    [30, 12, -8, 5],
    [20, 15, -4, 9],
    prices=[18, 0, 0, 0],
    costs=[1, "inf", "inf", "inf"],
    items=["flat", "ring", "loan", "dog"],
    agents=["Ann", "Bob"],
    assigned={"dog": "Bob"},
    cash=6,
)


def integer(model, name, low, high):
    if isinstance(model, CpSatModel):
        return model.native.new_int_var(low, high, name)
    return model.native.add_variable(name, low, high, "Integer")


def test_two_items_stay_together_and_few_are_sold(model_class):
    instance = estate(None)
    model = model_class(instance, plans="any", envy_free=False)
    model.add(model.gets("Alex", "art 1") == model.gets("Alex", "art 2"))
    model.add(sum(model.sold(item) for item in instance.items) <= 2)
    allowed = [
        each
        for each in brute.feasible(instance, "any")
        if (each.owners[1] == 1) == (each.owners[2] == 1) and each.owners.count(0) <= 2
    ]
    assert model.solve("nash", time_limit=60).objective == max(each.nash for each in allowed)
    result = model.solve(maximize=2 * model.welfare("Alex") + model.welfare("Belle"))
    best = max(2 * each.welfare[0] + each.welfare[1] for each in allowed)
    assert (result.status, result.objective * model.welfare_unit) == ("optimal", best)
    assert str(result).endswith(f"Status     optimal\nObjective  {2 * best}")


def test_every_item_has_its_expressions(model_class):
    model = model_class(WITH_TERMS, plans="any")
    model.add(model.gets("Bob", "loan") == 1)
    result = model.solve("nash")
    assert "loan" in result.plan.bundles[1]
    for item in WITH_TERMS.items:
        fates = [model.sold(item), model.gets("Ann", item), model.gets("Bob", item)]
        assert [*map(result.value, fates)] == [
            item in each for each in (result.plan.sold, *result.plan.bundles)
        ]
    model.add(model.sold("ring") + model.gets("Ann", "dog") >= 1)
    assert model.solve().status == "infeasible"


def test_a_model_with_nothing_left_to_divide(model_class):
    instance = Instance([3, 1], [1, 2], assigned={"item 1": "Agent 1", "item 2": "Agent 2"})
    model = model_class(instance)
    model.add(model.gets("Agent 1", "item 1") == 1)
    model.hint(evaluate(instance))
    assert model.solve(maximize=model.cost + model.revenue + 4).objective == 4
    assert model.solve().objective == Fraction(3, 2)


def test_over_aw_a_constraint_filters_and_the_result_says_so(model_class):
    results = []
    for plans in ("aw", "any"):
        model = model_class(estate(), plans=plans)
        model.add(model.gets("Alex", "bag") == 1)
        results.append(model.solve())
        assert ("do not steer" in repr(model)) == (plans == "aw")
    assert [result.status for result in results] == ["infeasible", "optimal"]
    assert (results[0].plan, results[0].bound) == (None, None)
    assert 'use plans="any"' in str(results[0])
    with pytest.raises(InputError, match="no plan"):
        results[0].value(1)


def test_neither_presolve_nor_the_greedy_start_runs(model_class, monkeypatch):
    instance = draw("house", 30, 0)
    expected = solve(instance, "d").value
    monkeypatch.setattr(dispatch, "start_greedily", None)
    monkeypatch.setattr(widening, "presolved", None)
    assert model_class(instance).solve("d", tie_break=False).objective == expected


def test_a_variable_of_ones_own(model_class):
    model = model_class(estate(None), plans="any")
    fewest = integer(model, "objective", 0, 6)
    for agent in model.instance.agents:
        model.add(fewest <= sum(model.gets(agent, item) for item in model.instance.items))
    result = model.solve(maximize=1000 * fewest + model.lower_standing)
    even = [
        each for each in brute.feasible(model.instance, "any") if sorted(each.owners) == [1] * 3 + [2] * 3
    ]
    assert (result.status, result.value(fewest)) == ("optimal", 3)
    assert min(result.plan.welfare) == max(min(each.welfare) for each in even)
    with pytest.raises(InputError, match="in no constraint of this solve"):
        result.value(integer(model, "late", 0, 1))


def test_what_is_added_to_native_directly_is_kept(model_class):
    model = model_class(estate())
    assert model.solve().plan.sold == ("watch",)
    (model.native.add if model_class is CpSatModel else model.native.addConstraint)(model.sold("watch") == 0)
    assert "watch" not in model.solve().plan.sold


def test_a_changed_bound_in_the_milp_is_kept():
    model = MilpModel(estate())
    model.native.variablesDict()["sold_1"].upBound = 0
    assert "watch" not in model.solve().plan.sold


def test_running_the_solver_oneself(model_class):
    model = model_class(estate())
    solver = cp_model.CpSolver()
    with pytest.raises(InputError, match="no solution"):
        model.plan_from(solver)
    if model_class is CpSatModel:
        model.native.maximize(model.revenue)
        solver.solve(model.native)
    else:
        model.native.setObjective(-model.revenue)
        model.native.solve(pulp.HiGHS(msg=False))
    # The budget allows one sale.
    assert model.plan_from(solver) == evaluate(estate(), ["watch"])
    assert model.solve(minimize=model.revenue).objective == 0


def test_a_hint_is_a_plan_to_beat_and_no_constraint(model_class):
    model = model_class(estate())
    model.hint(evaluate(estate(), ["art 1"]))
    assert model.solve().plan.sold == ("watch",)
    model.hint(evaluate(estate(), ["watch"]))
    model.add(model.sold("watch") == 0)
    assert "watch" not in model.solve().plan.sold
    model.hint(evaluate(estate(), ["art 1", "art 2"]))
    assert model.solve(maximize=model.cost).objective == 1


def test_a_stopped_solve_keeps_the_hint_and_a_true_bound():
    instance = hard()
    model = CpSatModel(instance)
    hinted = evaluate(instance, instance.items[:3])
    model.hint(hinted)
    result = model.solve("d", time_limit=0.5)
    assert (result.status, result.stopped_by) == ("feasible", "time limit")
    assert result.bound <= 1 <= result.objective <= hinted.d


def test_no_time_at_all(model_class):
    model = model_class(estate())
    for objective in ({}, {"maximize": model.revenue}):
        result = model.solve(time_limit=1e-9, **objective)
        assert (result.status, result.stopped_by, result.plan) == ("unknown", "time limit", None)
    assert result.bound >= 100


@pytest.mark.parametrize(
    "settings",
    [{"relative_gap_limit": 0.9}, {"absolute_gap_limit": 1e9}, {"stop_after_first_solution": True}],
)
def test_a_limit_of_cpsats_own_is_not_taken_for_a_proof(settings):
    model = CpSatModel(draw("points", 40, 0), plans="any")
    for objective in ({"problem": "nash"}, {"maximize": model.lower_standing}):
        best, result = model.solve(**objective), model.solve(**objective, **settings)
        assert (result.status, result.stopped_by) == ("feasible", "solver limit")
        assert result.objective <= best.objective <= result.bound


def test_settings_pass_through(capfd):
    assert CpSatModel(estate()).solve(log_search_progress=True, num_workers=2).status == "optimal"
    assert "CP-SAT" in capfd.readouterr().out
    assert MilpModel(estate()).solve(msg=True, random_seed=3).status == "optimal"
    assert "HiGHS" in capfd.readouterr().out


# PuLP 4 has CP-SAT, which takes only whole numbers.
OTHER_SOLVERS = [{"milp_solver": name} for name in ("SCIP_PY", "CPSAT") if name in pulp.listSolvers()]


@pytest.mark.parametrize("settings", [*OTHER_SOLVERS, {"mip_feasibility_tolerance": 1e-3}], ids=str)
def test_another_solver_or_tolerance_finds_plans_and_proves_nothing(settings):
    model = MilpModel(estate())
    model.add(model.welfare("Alex") >= 106)
    result = model.solve("nash", **settings)
    best = max(each.nash for each in brute.feasible(estate()) if each.welfare[0] >= 53)
    assert (result.status, result.objective) == ("feasible", best)
    assert "proves nothing" in result.note


def test_a_continuous_objective_is_only_approximate():
    model = MilpModel(estate(), plans="any")
    third = model.native.add_variable("third", 0)
    model.add(3 * third <= model.lower_standing)
    result = model.solve(maximize=third)
    assert (result.status, min(result.plan.welfare)) == ("approximate", 52)
    assert result.objective == pytest.approx(104 / 3) and Fraction(104, 3) <= result.bound < 34.67


def test_an_unbounded_objective():
    model = MilpModel(estate())
    free = model.native.add_variable("free", 0, None, "Integer")
    model.add(free >= model.revenue)
    with pytest.raises(InputError, match="no optimum"):
        model.solve(maximize=free)
    assert model.solve(minimize=free).objective == 0


@pytest.mark.parametrize("with_variable", [False, True])
def test_a_plan_that_only_a_tolerance_let_in_is_not_returned(with_variable, monkeypatch):
    monkeypatch.setattr(additions, "MARGIN", 5)
    model = MilpModel(estate())
    slack = integer(model, "slack", 0, 1) if with_variable else 0
    model.add(model.lower_standing + slack <= 103)
    result = model.solve("maximin")
    best = max(min(each.welfare) for each in brute.feasible(estate()) if min(each.welfare) < 52)
    assert result.objective <= best
    # With a variable of one's own, another value of it might have let that plan in.
    assert with_variable or result.objective == best
    assert (result.status == "optimal") != with_variable


def test_the_unit_is_never_cut_down_to_a_whole_number():
    model = CpSatModel(estate())
    assert model.welfare_unit == Fraction(1, 2)
    assert model.solve(maximize=model.lower_standing * model.welfare_unit).objective == 52
    with pytest.raises(TypeError):
        model.add(model.welfare("Alex") * model.welfare_unit <= 50)
    model.add(model.welfare("Alex") >= math.ceil(52.2 / model.welfare_unit))
    assert model.solve().plan.welfare[0] > 52


def test_adding_to_an_expression_in_place_leaves_the_model_alone(model_class):
    model = model_class(estate(), plans="any")
    getters = [
        lambda: model.welfare("Alex"),
        lambda: model.sold("watch"),
        lambda: model.gets("Belle", "bag"),
        *(partial(getattr, model, name) for name in ("cost", "revenue", "lower_standing", "higher_standing")),
    ]
    result = model.solve()
    before = [result.value(get()) for get in getters]
    for get in getters:
        total = get()
        total += model.welfare("Belle")
        total -= 3
        total *= 2
    assert [result.value(get()) for get in getters] == before


@pytest.mark.parametrize("digits", [2, None])
def test_a_plan_right_on_a_limit_in_floats_is_kept(digits):
    rng = random.Random(1)
    for seed in range(12):
        instance = draw("points", 5, seed)
        best = solve(instance, "nash", plans="any").plan
        weights = {item: round(rng.random(), digits) if digits else rng.random() for item in instance.items}
        model = MilpModel(instance, plans="any")
        load = sum(weight * model.gets("Agent 1", item) for item, weight in weights.items())
        model.add(load == sum(weights[item] for item in reversed(best.bundles[0])))
        result = model.solve("nash", tie_break=False)
        assert (result.status, result.objective) == ("optimal", best.nash)


@pytest.mark.parametrize("large", [1e3, 1e9, 1e12])
def test_a_generous_bound_or_big_m_does_not_blur_a_constraint(large):
    for bounded in (True, False):
        model = MilpModel(estate())
        amount = model.native.add_variable("amount", 0, large if bounded else None)
        model.add(amount >= model.sold("watch"))
        model.add(amount <= (0 if bounded else large * model.gets("Alex", "bag")))
        result = model.solve()
        assert result.plan is None or "watch" not in result.plan.sold
        assert result.status == "optimal" or not bounded
    model = MilpModel(estate())
    least = model.native.add_variable("least", 0, large)
    model.add(least <= model.lower_standing)
    assert 104 <= model.solve(maximize=least).bound < 104.01


def test_a_setting_that_leaves_solutions_out_proves_nothing():
    model = CpSatModel(estate(), plans="any")
    model.hint(evaluate(estate()))
    for objective in ({"problem": "maximin"}, {"maximize": model.welfare("Belle")}):
        result = model.solve(**objective, fix_variables_to_their_hinted_value=True)
        assert result.status == "feasible" and "fix_variables" in result.note
        assert result.objective < model.solve(**objective).objective <= result.bound


def test_a_limit_of_highs_own_is_no_crash():
    result = MilpModel(draw("points", 30, 0)).solve("nash", mip_max_nodes=0)
    assert result.status in ("feasible", "unknown")


def test_a_number_that_highs_would_take_for_infinity():
    model = MilpModel(estate())
    with pytest.raises(InputError, match="the limit is 10"):
        model.add(model.cost >= 1e30)


MISTAKES = {
    "there is no item 'wach'": lambda model, other: model.sold("wach"),
    "there is no item 0": lambda model, other: model.gets("Alex", 0),
    "there is no agent 'watch'": lambda model, other: model.gets("watch", "Alex"),
    "there is no agent 1": lambda model, other: model.welfare(1),
    "'sold_1' belongs to another model": lambda model, other: model.add(other.sold("watch") == 1),
    "belongs to another model": lambda model, other: model.solve(maximize=other.welfare("Alex")),
    "expected a comparison": lambda model, other: model.add(model.revenue),
    "expected a linear expression": lambda model, other: model.solve(maximize=model.revenue >= 1),
    "as maximize=": lambda model, other: model.solve(model.revenue),
    "only one of": lambda model, other: model.solve("d", maximize=model.revenue),
    "needs max_d": lambda model, other: model.solve("d-c"),
    "belong to d-c": lambda model, other: model.solve(maximize=model.revenue, max_d=1),
    "unknown problem": lambda model, other: model.solve("fair"),
    "no setting 'workers'": lambda model, other: model.solve(workers=2),
    "expected a Plan": lambda model, other: model.hint(["watch"]),
    "there is no item 'flat'": lambda model, other: model.hint(evaluate(WITH_TERMS, ["flat"])),
    "expected an Instance": lambda model, other: type(model)("estate.csv"),
    "unknown family": lambda model, other: type(model)(estate(), plans="all"),
    "make a CpSatModel": lambda model, other: Model(estate()),
}


@pytest.mark.parametrize("cause", MISTAKES)
def test_a_mistake_is_named_and_leaves_the_model_as_it_was(model_class, cause):
    model = model_class(estate())
    with pytest.raises(InputError, match=cause):
        MISTAKES[cause](model, model_class(estate()))
    assert model.solve().plan.sold == ("watch",)


def test_pulp_has_no_unequal():
    model = MilpModel(estate())
    with pytest.raises(InputError, match="PuLP has only"):
        model.add(model.sold("watch") != model.sold("bag"))


def test_a_milp_variable_may_not_take_one_of_our_names():
    model = MilpModel(estate())
    with pytest.raises(InputError, match="two variables have the name 'cost'"):
        model.add(model.native.add_variable("cost", 0, 1) >= 1)


def test_no_solver_is_loaded_until_a_model_is_made():
    script = "import sys, awns_opt.models; print({'ortools', 'pulp', 'highspy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True) == "set()\n"
