from collections import Counter

import pytest

from awns_opt import Instance, evaluate
from tests.support import brute
from tests.support.cases import KINDS, with_terms
from tests.support.plans import plan_for


@pytest.mark.parametrize("terms", [[], ["debts"], None])
def test_ef1_against_the_definition(terms):
    seen = Counter()
    for seed, kind in enumerate(KINDS):
        instance = with_terms(kind, 4, seed, terms)
        for owners in brute.partitions(instance, "any"):
            outcome = brute.outcome(instance, owners)
            plan = plan_for(instance, outcome)
            assert plan.ef1 == brute.ef1(instance, outcome)
            seen[plan.envy_free, plan.ef1] += 1
    assert seen.keys() == {(True, True), (False, True), (False, False)}


def test_envy_of_exactly_one_item_is_ef1():
    def ef1(own):
        return evaluate(Instance([own, 4, 4], [1, 4, 4]), bundles=[["item 1"], ["item 2", "item 3"]]).ef1

    assert (ef1(4), ef1(3)) == (True, False)


def test_one_debt_may_leave_the_own_bundle():
    instance = Instance([9, 1, -12], [9, 1, -2], items=["flat", "sofa", "loan"], agents=["Ann", "Bob"])
    plan = evaluate(instance, bundles=[["flat", "loan"], ["sofa"]])
    assert (plan.envy[0], plan.ef1) == (4, True)
    assert "no more than one item or debt makes up (EF1)" in str(plan)


def test_the_text_speaks_of_it_only_where_there_is_envy():
    instance = Instance([1, 2, 2], [1, 2, 2], items=["a", "b", "c"], agents=["Ann", "Bob"])
    assert "Ann envies Bob by 3, which is more than one item makes up (not EF1)" in str(evaluate(instance))
    near = evaluate(instance, bundles=[["b"], ["a", "c"]])
    assert "Ann envies Bob by 1, which is no more than one item makes up (EF1)" in str(near)
    assert "EF1" not in str(evaluate(Instance([6, 4], [4, 6])))
