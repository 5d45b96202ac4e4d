"""Section 3 of the paper, and what docs/paper.md says of its experiment."""

from collections import Counter
from fractions import Fraction

import pytest

from awns_opt import Instance, adjusted_winner, evaluate, solve
from tests.support import brute
from tests.support.cases import estate, known
from tests.support.paper import (
    PLAN_FAMILIES,
    assumed,
    meets_the_assumptions,
    optima,
    optimum,
    published,
)
from tests.support.plans import plan_for

CONFLICT = "(0, 1, 1, 0) (2, 1, 0, 1); 0"


def names(*numbers):
    return [f"item {number}" for number in numbers]


def some_plans():
    return [(assumed(seed), each) for seed in range(25) for each in brute.feasible(assumed(seed), "any")]


def test_the_random_instances_meet_definition_1():
    assert all(meets_the_assumptions(assumed(seed)) for seed in range(150))


def test_proposition_1():
    """Among 13 even splits of the revenue and the paper's own, the paper's alone is best in d and in rho."""
    seen = Counter()
    for instance, each in some_plans():
        held1, held2 = (welfare - share for welfare, share in zip(each.welfare, each.shares, strict=True))
        if revenue := sum(each.shares):
            papers = max(0, min(1, (revenue - held1 + held2) / (2 * revenue)))
            splits = {papers, *(Fraction(part, 12) for part in range(13))}
            welfares = {q: sorted([held1 + q * revenue, held2 + (1 - q) * revenue]) for q in splits}
            best_low, best_high = welfares.pop(papers)
            assert all(high - low > best_high - best_low for low, high in welfares.values())
            assert all(high * best_low > best_high * low for low, high in welfares.values())
            assert plan_for(instance, each).q == papers == each.shares[0] / revenue
            seen[papers if papers in (0, 1) else "between"] += 1
    assert min(seen[0], seen[1], seen["between"]) >= 20


def test_corollary_1():
    plans = [plan_for(instance, each) for instance, each in some_plans()]
    assert {(plan.d == 0, plan.rho == 1) for plan in plans} == {(True, True), (False, False)}


@pytest.mark.parametrize("plans", PLAN_FAMILIES)
def test_proposition_2(plans):
    instance = known("proposition-2")
    listed = [(1, 2), (99, 92), (99, 90), (1, 10), (1, 8), (100, 2)]
    assert meets_the_assumptions(instance)
    assert sorted(each.welfare for each in brute.feasible(instance, "any")) == sorted(listed)
    for problem, figures in (("d", ((1, 2), 1, 2)), ("rho", ((99, 92), 7, Fraction(99, 92)))):
        for plan in (*optima(instance, plans, problem), solve(instance, problem, plans=plans).plan):
            assert (plan.welfare, plan.d, plan.rho) == figures


def test_proposition_3():
    instance = known("proposition-3")
    assert meets_the_assumptions(instance)
    assert brute.feasible(instance, "any") and not brute.qualifying(instance, "any", envy_free=True)
    assert solve(instance, plans="any", envy_free=True).status == "infeasible"


def test_proposition_4():
    instance = known("proposition-4")
    assert meets_the_assumptions(instance)
    equal = evaluate(instance, names(4), bundles=(names(3, 5), names(1, 2)))
    assert (equal.welfare, equal.envy) == ((46, 46), (37, 11))
    assert not equal.envy_free and not equal.aw_derived
    content = evaluate(instance, names(5), bundles=(names(2, 4), names(1, 3)))
    assert (content.welfare, content.envy, content.q, content.envy_free) == ((62, 67), (-24, -33), 1, True)
    for plan, owners in ((equal, (2, 2, 1, 0, 1)), (content, (2, 1, 2, 1, 0))):
        naive = brute.outcome(instance, owners)
        assert (naive.welfare, naive.envy) == (plan.welfare, plan.envy)

    both = brute.qualifying(instance, "any", max_d=0, envy_free=True)
    assert (Fraction("72.5"), Fraction("72.5")) in [each.welfare for each in both]


def test_corollary_2():
    instance = known("proposition-4")
    assert any(max(each.envy) > 0 for each in optima(instance, "any", "rho"))
    envy_free = brute.qualifying(instance, "any", envy_free=True)
    assert max(each.rho for each in envy_free) > optimum(instance, "any") == 1


@pytest.mark.parametrize("problem", ["d", "rho"])
def test_equality_and_no_envy_can_exclude_each_other(problem):
    instance = published("docs/paper.md", CONFLICT)
    assert [(each.welfare, each.envy[0]) for each in optima(instance, "any", problem)] == [((1, 1), 1)]
    assert {each.welfare for each in brute.qualifying(instance, "any", envy_free=True)} == {(2, 1)}


def test_example_1():
    assert meets_the_assumptions(estate())
    plan = evaluate(estate(), ["watch"])
    assert plan.bundles == (("art 1", "art 2", "art 3", "art 4"), ("bag",))
    assert (plan.shares, plan.q, plan.welfare, plan.d, plan.rho) == ((8, 42), Fraction(4, 25), (52, 52), 0, 1)
    assert solve(estate()).plan == plan
    assert [each.welfare for each in optima(estate(), "aw", "rho")] == [(52, 52)]

    unsold = evaluate(estate())
    assert (unsold.welfare, unsold.q) == ((56, 50), Fraction(1, 2))
    trace = unsold.trace
    assert (trace.first_values, trace.giver, trace.blocked_item) == ((100, 10), "Alex", "watch")
    assert [(step.item, step.gap_after) for step in trace.transfers] == [
        ("art 1", 69), ("art 2", 48), ("art 3", 27), ("art 4", 6),
    ]  # fmt: skip
    assert adjusted_winner(estate()).split_item == "watch"


@pytest.mark.parametrize("plans", PLAN_FAMILIES)
def test_higher_prices_never_raise_the_least_rho(plans):
    """So with exact optima the mode avg/max is never worse than avg/avg."""
    gains = 0
    for instance in map(assumed, range(100)):
        dearer = Instance(**instance.to_dict() | {"prices": list(map(max, instance.u1, instance.u2))})
        if before := optimum(instance, plans):
            assert optimum(dearer, plans) <= before
            gains += optimum(dearer, plans) < before
    assert gains >= 5
