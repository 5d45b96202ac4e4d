"""Both models under random constraints and objectives."""

import os
import random
from collections import Counter

import pytest

from awns_opt.core.plan_data import owners_of
from awns_opt.models import CpSatModel, MilpModel
from tests.support import brute
from tests.support.cases import PROBLEMS, draw, goals, with_terms
from tests.support.expressions import Linear, constrain, drawn_linear

SEEDS = range(int(os.environ.get("AWNS_MODEL_SEEDS", 6)))
KINDS = ("ties", "points", "repeats", "wild", "agreed", "house")
TRUSTED = 10**6


def drawn_models(model_class, kind, span):
    for seed in SEEDS:
        rng = random.Random(f"{kind} {seed}")
        instance = (with_terms if seed % 3 else draw)(kind, rng.randint(3, 5), seed, span=span)
        instance = instance.with_budget(None) if seed % 2 else instance
        plans, envy_free = rng.choice(["aw", "cut", "any", "any"]), rng.random() < 0.2
        model = model_class(instance, plans=plans, envy_free=envy_free)
        outcomes = sorted(brute.qualifying(instance, plans, envy_free=envy_free))
        yield rng, model, plans, constrain(rng, model, outcomes)


def outcome_of(result, outcomes):
    """The result's plan must be one of them."""
    (outcome,) = (each for each in outcomes if list(each.owners) == owners_of(result.plan))
    return outcome


def check_problems(model, plans, outcomes, seed):
    options = dict(goals(model.instance, seed, [plans]))
    for problem in PROBLEMS:
        caps = {name: cap for name, cap in options[problem].items() if name.startswith("max_")}
        allowed = [
            each for each in outcomes if all(getattr(each, name[4:]) <= cap for name, cap in caps.items())
        ]
        yield model.solve(problem, time_limit=10, **caps), problem, allowed


@pytest.mark.parametrize("kind", KINDS)
def test_the_six_problems(model_class, kind):
    statuses = Counter()
    for rng, model, plans, outcomes in drawn_models(model_class, kind, TRUSTED):
        for result, problem, allowed in check_problems(model, plans, outcomes, rng.random()):
            statuses[result.status] += 1
            assert result.status == ("optimal" if allowed else "infeasible"), result.note
            if allowed:
                best = min(brute.key(problem, each) for each in allowed)
                assert brute.key(problem, outcome_of(result, allowed)) == best
                assert (result.objective, result.bound, result.ties_broken) == (
                    abs(best[0]),
                    abs(best[0]),
                    True,
                )
    assert statuses["optimal"] >= len(SEEDS)


@pytest.mark.parametrize("kind", KINDS)
def test_objectives_of_ones_own(model_class, kind):
    solved = 0
    for rng, model, _, outcomes in drawn_models(model_class, kind, TRUSTED):
        for sense, best_of in (("minimize", min), ("maximize", max)):
            linear = drawn_linear(rng, model.instance, (-2, -1, 1, 3, 0.5, 0.1))
            expression = linear.in_model(model) + 7
            result = model.solve(**{sense: expression})
            assert result.status == ("optimal" if outcomes else "infeasible"), result.note
            if outcomes:
                solved += 1
                best = best_of(linear.at(each, model) for each in outcomes) + 7
                assert linear.at(outcome_of(result, outcomes), model) + 7 == best
                assert (result.objective, result.bound, result.value(expression)) == (best, best, best)
    assert solved >= len(SEEDS) // 2


@pytest.mark.parametrize("kind", ["huge", "near-ratios"])
def test_cpsat_is_exact_on_the_largest_numbers(kind):
    for rng, model, plans, outcomes in drawn_models(CpSatModel, kind, 10**9):
        for result, problem, allowed in check_problems(model, plans, outcomes, rng.random()):
            assert result.status == ("optimal" if allowed else "infeasible")
            if allowed:
                best = min(brute.key(problem, each) for each in allowed)
                assert brute.key(problem, outcome_of(result, allowed)) == best


def test_past_its_range_the_milp_claims_only_what_is_known():
    statuses = Counter()
    for rng, model, _, outcomes in drawn_models(MilpModel, "huge", 10**9):
        for problem in ("d", "maximin"):
            result = model.solve(problem, time_limit=2)
            statuses[result.status] += 1
            assert result.status != "infeasible" and not result.ties_broken and "CpSatModel" in result.note
            if result.plan:
                sign = 1 if problem == "d" else -1
                best = min(brute.key(problem, each)[0] for each in outcomes)
                assert sign * result.bound <= best <= brute.key(problem, outcome_of(result, outcomes))[0]
                assert (result.status == "optimal") == (result.bound == result.objective)
        linear = Linear([(rng.randint(1, 3), "welfare1"), (1, "welfare2")])
        result = model.solve(maximize=linear.in_model(model), time_limit=2)
        assert result.status in ("feasible", "unknown")
        if result.plan:
            found = linear.at(outcome_of(result, outcomes), model)
            assert (
                result.objective == found <= max(linear.at(each, model) for each in outcomes) <= result.bound
            )
    assert statuses["feasible"]
