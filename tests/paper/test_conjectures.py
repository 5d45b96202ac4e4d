"""The two conjectures of models/nash.md, and the search for counterexamples to them."""

import random
import re
from fractions import Fraction

from benchmarks import conjectures
from benchmarks.misses import Point, Row
from tests.support import brute
from tests.support.paper import assumed, meets_the_assumptions, optima, optimum, page, published, read

PAGE = "models/nash.md"
NOT_EF1 = "(10, 5, 0, 1) (3, 1, 0, 1) (3, 1, 0, 1) (0, 9, 9, 0); 0"


def point_of(instance):
    rows = zip(instance.u1, instance.u2, instance.prices, instance.costs, strict=True)
    return Point(tuple(Row(*map(int, row)) for row in rows), int(instance.budget))


def leximin(instance):
    best = optima(instance, "any", "maximin")
    highest = max((max(each.welfare) for each in best), default=None)
    return [each for each in best if max(each.welfare) == highest]


def test_cuts_keep_half_only_with_equal_totals():
    text = "(100, 10, 0, 1) (9, 1, 0, 1); 0"
    assert text in page(PAGE)
    assert [optimum(read(text), plans, "maximin") for plans in ("cut", "any")] == [1, 9]


def test_the_only_leximin_partition_may_not_be_ef1():
    instance = published(PAGE, NOT_EF1)
    (only,) = optima(instance, "any", "maximin")
    assert (only.owners, only.shares) == ((1, 2, 2, 0), (Fraction("0.5"), Fraction("8.5")))
    assert (only.welfare, only.envy[0]) == ((Fraction("10.5"), Fraction("10.5")), 4)
    assert not brute.ef1(instance, only)
    assert conjectures.envy_of_leximin(point_of(instance)) == Fraction("11.5") / Fraction("10.5")
    handed_over = brute.outcome(instance, (1, 1, 2, 0))
    assert (handed_over.welfare, handed_over.envy[0] <= 0) == ((13, 10), True)


def test_the_search_sees_the_plans_that_brute_force_sees():
    for instance in map(assumed, range(150)):
        point = point_of(instance)
        plans = conjectures.Plans(point)
        for family, rows in (("any", slice(None)), ("cut", plans.cuts())):
            seen = zip(plans.owners[rows].tolist(), plans.welfares.T[rows].tolist(), strict=True)
            assert {tuple(owners): doubled for owners, doubled in seen} == {
                each.owners: [2 * welfare for welfare in each.welfare]
                for each in brute.feasible(instance, family)
            }
        best = leximin(instance)
        assert {tuple(owners) for owners in plans.owners[plans.leximin()]} == {each.owners for each in best}
        for row, owners in enumerate(plans.owners.tolist()):
            assert (plans.envy_ratio(row) <= 1) == brute.ef1(instance, brute.outcome(instance, owners))


def test_the_search_stays_within_definition_1():
    rng = random.Random("moves")
    for _ in range(10):
        points = [conjectures.drawn(rng)]
        for _ in range(40):
            points.append(conjectures.moved(points[-1], rng))
        assert all(meets_the_assumptions(point.instance()) for point in set(points))
        assert len(set(points)) > 15


def test_the_published_rows_are_true():
    results = page(PAGE).split("<!-- conjectures -->")[1]
    rows = re.findall(r"^\| ([^|]+) \| [^|]+ \| ([\d,]+) \| ([\d.]+) \| (\(.+) \|$", results, re.MULTILINE)
    assert len(rows) == 4
    for name, found, highest, text in rows:
        conjecture, point = conjectures.CONJECTURES[name], point_of(published(PAGE, text))
        assert conjecture.refuted_by(point) == (conjecture.score(point) > conjecture.limit) == (found != "0")
        shown = round(conjecture.score(point), 3)
        assert shown == Fraction(highest) if found == "0" else shown <= Fraction(highest)
