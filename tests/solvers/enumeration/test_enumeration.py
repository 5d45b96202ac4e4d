import math
import tracemalloc

import pytest

from awns_opt import InputError, Instance, solve
from awns_opt.api.translation import integer_problem_of
from awns_opt.core.problems import Goal
from awns_opt.solvers import enumeration
from tests.support import brute
from tests.support.cases import KINDS, draw, goals


@pytest.mark.parametrize("kind", KINDS)
def test_tiny_chunks_lose_nothing(kind, monkeypatch):
    monkeypatch.setattr(enumeration.chunks, "CHUNK_CELLS", 64)
    instance = draw(kind, 6, 21)
    for problem, options in goals(instance, 0):
        solution = solve(instance, problem, method="enumerate", **options)
        assert solution.rank == brute.best_rank(instance, problem, **options)


@pytest.mark.parametrize("plans", ["aw", "cut"])
def test_long_lines_with_few_sales(plans):
    values = draw("points", 130, 0)
    instance = Instance(values.u1, values.u2, prices=values.prices, budget=2)
    for problem in ("d", "nash"):
        ranks = {
            solve(instance, problem, plans=plans, method=method).rank for method in ("enumerate", "knapsack")
        }
        assert len(ranks) == 1


def test_memory_is_bounded_by_the_chunk():
    instance = draw("no-revenue", 23, 0).with_budget(None)
    tracemalloc.start()
    solution = solve(instance, "nash", method="enumerate")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert solution.status == "optimal"
    assert peak < 50e6


@pytest.mark.parametrize(
    ("items", "plans", "named"), [(60, "aw", "knapsack"), (5000, "aw", "knapsack"), (30, "any", "cpsat")]
)
def test_too_much_work_is_refused_with_the_method_to_use(items, plans, named):
    with pytest.raises(InputError, match=f"too many plans.*{named}"):
        solve(draw("points", items, 0), method="enumerate", plans=plans)


def test_the_size_estimate_counts_affordable_sets():
    integer_problem = integer_problem_of(Instance([1] * 30, [1] * 30, prices=[1] * 30, budget=3), Goal("d"))
    sets = sum(math.comb(30, size) for size in range(4))
    assert enumeration.work_is_within(integer_problem, sets + 1)
    assert not enumeration.work_is_within(integer_problem, sets - 1)


def test_auto_chooses_by_size():
    assert solve(draw("points", 10, 0)).method == "enumerate"
    assert solve(draw("points", 100, 0)).method == "knapsack"
    assert solve(draw("points", 30, 0), "d", plans="any", tie_break=False).method == "knapsack"
