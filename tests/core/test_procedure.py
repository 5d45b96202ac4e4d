import json
import math
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

from awns_opt import InputError, Instance, adjusted_winner, evaluate
from awns_opt.core.instance import goods_of
from awns_opt.solvers.common.line import Line
from tests.support import brute
from tests.support.cases import DATA, KINDS, draw, estate


def names(*numbers):
    return [f"item {number}" for number in numbers]


@pytest.mark.parametrize(
    "case", json.loads((DATA / "classic.json").read_text()), ids=lambda case: case["source"]
)
def test_published_classic_cases(case):
    result = adjusted_winner(Instance(**case["instance"]))
    assert result.shares == tuple(map(Fraction, case["shares"]))
    assert result.welfare == (Fraction(case["welfare"]),) * 2


@pytest.mark.parametrize("kind", KINDS)
def test_every_sold_set_matches_the_brute_force(kind):
    for seed in range(6):
        instance = draw(kind, 6, seed).with_budget(None)
        line = Line.of(goods_of(instance), math.inf)
        saleable = [item for item, cost in enumerate(instance.costs) if cost != math.inf]
        for sold in (sold for size in range(7) for sold in combinations(saleable, size)):
            expected = brute.outcome(instance, brute.procedure(instance, sold))
            plan = evaluate(instance, [instance.items[item] for item in sold])
            assert plan.bundles[0] == tuple(
                names(*(i + 1 for i, owner in enumerate(expected.owners) if owner == 1))
            )
            assert (plan.welfare, plan.envy, plan.cost) == (expected.welfare, expected.envy, expected.cost)
            owners = line.derive(np.isin(line.positions, sold)).owners
            assert owners.tolist() == [expected.owners[item] for item in line.positions]
        first, second = adjusted_winner(instance).welfare
        assert first == second


def test_ratios_that_floats_cannot_tell_apart_are_ordered_exactly():
    big = 333_333_330
    assert (big + 1) / big == (big + 2) / (big + 1)
    plan = evaluate(Instance([big + 1, big + 2, big], [big, big + 1, 1]))
    assert plan.bundles[1] == ("item 2",)


@pytest.mark.parametrize("top", [5, 2**26 - 1, 2**26 + 1, 10**13])
def test_the_order_of_transfers_at_every_size(top):
    u1, u2 = top - np.random.default_rng(top).integers(0, 6, (2, 60))
    instance = Instance(u1, u2)
    assert goods_of(instance).transfer_orders == brute.first_steps(instance)[1]


def test_infeasible_plans_are_described_not_refused():
    assert not evaluate(estate(), ["watch", "bag"]).feasible
    unsellable = evaluate(Instance([1, 1], [1, 1]), "item 1")
    assert (unsellable.cost, unsellable.rho, unsellable.feasible) == (math.inf, math.inf, False)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"sold": ["clock"]}, "no item 'clock'"),
        ({"sold": ["bag", "bag"]}, "listed twice"),
        ({"sold": [0]}, "no item 0"),
        ({"bundles": (["watch"], ["bag"])}, "'art 1' is neither"),
        ({"bundles": [["watch"]]}, "two lists"),
    ],
)
def test_bad_selections(arguments, cause):
    with pytest.raises(InputError, match=cause):
        evaluate(estate(), **arguments)
