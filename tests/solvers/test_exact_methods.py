"""Every exact method against known answers and against the brute force."""

from fractions import Fraction

import numpy as np
import pytest

from awns_opt import InputError, Instance, SolverError, solve
from awns_opt.solvers import enumeration
from awns_opt.solvers.common.line import Candidate
from awns_opt.solvers.milp.solver import TRUSTED_STEPS
from tests.support import brute
from tests.support.assertions import assert_exact
from tests.support.cases import KINDS, KNOWN, draw, estate, goals, known


@pytest.mark.parametrize("case", KNOWN, ids=lambda case: case["name"])
def test_known_optima(case, method):
    instance = Instance(**case["instance"])
    for entry in case["optima"]:
        options = {key: value for key, value in entry.items() if key != "rank"}
        rank = entry["rank"] and tuple(map(Fraction, entry["rank"]))
        assert_exact(solve(instance, method=method, **options), rank)


@pytest.mark.parametrize("kind", KINDS)
def test_against_brute_force(kind, method, no_head_start):
    for seed in range({"milp": 1, "cpsat": 2}.get(method, 6)):
        instance = draw(kind, 6 - seed % 3, seed, TRUSTED_STEPS if method == "milp" else 10**9)
        for problem, options in goals(instance, seed):
            solution = solve(instance, problem, method=method, **options)
            assert_exact(solution, brute.best_rank(instance, problem, **options))


@pytest.mark.parametrize("kind", KINDS)
def test_the_value_alone(kind, method):
    instance = draw(kind, 7, 11)
    for problem, options in goals(instance, 0, ["aw"]):
        rank = brute.best_rank(instance, problem, **options)
        solution = solve(instance, problem, method=method, tie_break=False, **options)
        assert (solution.status, solution.value) == (("optimal", rank[0]) if rank else ("infeasible", None))
        assert not solution.ties_broken or solution.rank == rank


@pytest.mark.parametrize("kind", KINDS)
def test_every_bound_on_the_way_is_true(kind, method, no_head_start):
    instance = draw(kind, 7, 3)
    for problem, options in goals(instance, 1, ["aw"]):
        if not options["envy_free"] and (rank := brute.best_rank(instance, problem, **options)):
            reports = []
            solve(instance, problem, method=method, progress=reports.append, **options)
            sign = -1 if problem in ("nash", "maximin") else 1
            assert reports[-1].bound == reports[-1].value == rank[0]
            assert all(sign * report.bound <= sign * rank[0] for report in reports)


def test_the_hardness_construction(method):
    assert solve(known("partition-yes"), method=method).value == 1
    assert solve(known("partition-no"), method=method).value == Fraction(2011, 20)
    assert solve(known("partition-no"), method=method, plans="cut").value < Fraction("1.001")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"problem": "fair"}, "unknown problem 'fair'"),
        ({"method": "magic"}, "unknown method"),
        ({"plans": "all"}, "unknown family"),
        ({"problem": "d-c"}, "needs max_d"),
        ({"problem": "rho-c"}, "needs max_rho"),
        ({"problem": "rho-c", "max_rho": 0.9}, "never below 1"),
        ({"problem": "d-c", "max_d": -1}, "negative"),
        ({"max_d": 3}, "belongs to the problem d-c"),
        ({"time_limit": 0}, "above 0"),
        ({"time_limit": float("nan")}, "NaN"),
        ({"progress": 5}, "a function"),
        ({"certify": np.array([1, 2])}, "true or false"),
        ({"epsilon": 0}, "above 0"),
        ({"envy_free": "no"}, "true or false"),
        ({"method": "fptas-paper", "problem": "nash"}, "only rho, not nash"),
        ({"method": "fptas", "problem": "d"}, "only rho"),
        ({"method": "fptas", "envy_free": True}, "envy_free"),
        ({"milp_solver": "HiGHS"}, "belongs to the method milp"),
        ({"method": "milp", "milp_solver": "abacus"}, "no solver 'abacus'.*HiGHS"),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises(InputError, match=cause):
        solve(estate(), **options)


@pytest.mark.parametrize(
    ("instance", "options", "reason"),
    [
        (
            estate(0),
            {"problem": "d-c", "max_d": 2},
            "the best d within this budget is 6; a budget of 1 would be",
        ),
        (
            estate(0),
            {"problem": "rho-c", "max_rho": 1},
            "the best rho within this budget is 1.12; a budget of 1",
        ),
        (
            known("proposition-3"),
            {"envy_free": True},
            "leaves envy, but there are plans without that condition",
        ),
        (known("one-item-unsellable"), {}, "a welfare of 0; no item is for sale"),
        (known("all-zero"), {}, "a welfare of 0; no larger budget would help"),
    ],
)
def test_an_infeasible_answer_says_why_and_what_would_help(instance, options, reason):
    solution = solve(instance, **options)
    assert solution.plan is None
    assert reason in solution.reason
    assert reason in str(solution)


@pytest.mark.parametrize(
    ("owners", "figures", "complaint"),
    [
        ([2, 1, 1, 1, 1, 2], (88, 120, 208, 0), "does not qualify"),
        ([1, 2, 2, 2, 2, 2], (106, 106, 212, 0), "differs from the exact replay"),
    ],
)
def test_a_false_claim_does_not_survive_the_replay(monkeypatch, owners, figures, complaint):
    monkeypatch.setattr(
        enumeration,
        "enumerate_best",
        lambda search_state: search_state.offer(Candidate(np.array(owners), *figures)),
    )
    with pytest.raises(SolverError, match=complaint):
        solve(estate(), method="enumerate")


@pytest.mark.parametrize("plans", ["aw", "cut", "any"])
@pytest.mark.parametrize("mirrored", [False, True])
def test_a_free_sale_that_only_one_agent_notices(method, plans, mirrored, no_head_start):
    values = [[10, 0, 0], [0, 10, 3]][:: -1 if mirrored else 1]
    instance = Instance(*values, prices=[0, 0, 0], costs=["inf", "inf", 0])
    assert solve(instance, "d", method=method, plans=plans).rank == (0, 20, 0)
