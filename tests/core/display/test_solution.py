"""A solve that was stopped says how far its value may be from the optimum."""

from dataclasses import replace
from fractions import Fraction

import pytest

from awns_opt import Instance, Status, solve
from awns_opt.core.status import Stop
from tests.support.cases import estate


def status_if_stopped(solution, bound):
    stopped = replace(solution, status=Status.FEASIBLE, bound=bound, stopped_by=Stop.TIME_LIMIT)
    return next(line for line in str(stopped).splitlines() if line.startswith("Status"))


@pytest.mark.parametrize(
    ("problem", "bound", "ending"),
    [
        ("d", 0, "d 6 is not proved best; the optimum is at least 0, a gap of 100%"),
        ("d", 4, "at least 4, a gap of ~33%"),
        ("rho", Fraction(28, 25) - Fraction(1, 10**12), "at least ~1.12, a gap of ~0.000000000089%"),
        ("nash", 2807, "Nash welfare 2800 is not proved best; the optimum is at most 2807, a gap of 0.25%"),
        ("maximin", 667, "at most 667, a gap of 1234%"),
    ],
)
def test_the_gap_is_in_percent_of_the_value(problem, bound, ending):
    assert status_if_stopped(solve(estate(budget=0), problem), Fraction(bound)).endswith(ending)


@pytest.mark.parametrize(
    ("factor", "gap"),
    [(1 + Fraction(1, 10**12), "0.0000000001%"), (Fraction(101, 100), "1%"), (3, "200%")],
)
def test_the_gap_of_a_weighted_mean_is_that_of_the_mean(factor, gap):
    instance = Instance([5_304_736, 1], [2, 5_304_735], entitlements=(57, 43))
    solution = solve(instance, "nash")
    status = status_if_stopped(solution, solution.value * factor**100)
    assert status.replace("gap of ~", "gap of ").endswith(f", a gap of {gap}")
    assert "the optimum is at most ~" in status
