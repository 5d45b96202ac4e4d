"""Inputs on which HiGHS or CP-SAT, with other settings, gave a wrong answer or none."""

import random
import threading

import pytest

from awns_opt import Instance, solve
from awns_opt.solvers.common import clock, native
from awns_opt.solvers.milp import backend
from tests.support import brute


@pytest.fixture(params=[backend.ENOUGH, 100], ids=["presolved", "whole"])
def either_model(request, monkeypatch):
    """Presolve could take away the part that HiGHS stumbles on."""
    monkeypatch.setattr(backend, "ENOUGH", request.param)


@pytest.mark.parametrize(
    ("instance", "options"),
    [
        (Instance([49998, 50000], [49999, 49998], prices=[2, 1], costs=[0, 0]), {"problem": "d"}),
        (Instance([149998, 150000], [149998, 149999], prices=[2, 1], costs=[0, 0]), {"problem": "d"}),
        (Instance([149998, 149999], [150000, 149998], prices=[1, 0]), {"problem": "d-c", "max_d": 0}),
    ],
)
def test_models_that_highs_presolve_calls_infeasible(instance, options, either_model):
    assert solve(instance, method="milp", envy_free=True, **options).rank == brute.best_rank(
        instance, envy_free=True, **options
    )


def test_a_model_on_which_one_highs_setting_gives_up(either_model):
    instance = Instance([999999, 999999], [1000000, 1000000], prices=[0, 1], costs=[0, 0])
    assert solve(instance, method="milp").rank == brute.best_rank(instance, "rho")


@pytest.mark.parametrize("span", [10**5, 2 * 10**6])
def test_nearly_equal_values_and_tiny_prices(span, method, no_head_start, either_model):
    rng = random.Random(span)
    for _ in range(25):
        count = rng.randint(2, 4)
        u1, u2 = ([span // count - rng.randint(0, 2) for _ in range(count)] for _ in range(2))
        instance = Instance(
            u1, u2, prices=rng.choices([0, 1, 2], k=count), costs=rng.choices([0, 1], k=count)
        )
        options = {
            "problem": rng.choice(["d", "rho", "nash"]),
            "plans": rng.choice(["aw", "cut"]),
            "envy_free": True,
        }
        assert solve(instance, method=method, **options).rank == brute.best_rank(instance, **options)


def test_a_model_on_which_presolved_cpsat_never_returns():
    instance = Instance(
        [130241289, 128852361, 122783045, 130241289, 130241289, 128852361],
        [43413763, 0, 40927681, 43413763, 43413763, 0],
        prices=[0] * 6,
        costs=[97214400, 7819436, 45208252, 97214400, 97214400, 7819436],
    )
    solution = solve(instance, "nash", plans="any", method="cpsat", time_limit=60)
    assert (solution.stopped_by, solution.rank) == (None, brute.best_rank(instance, "nash", plans="any"))


def test_a_bound_in_which_large_terms_cancel(method, no_head_start):
    instance = Instance(
        [468116378, 156038792, 18, 24, 15],
        [468116377, 156038793, 4, 2, 6],
        prices=[0, 0, 2, 0, 3],
        costs=["inf", "inf", 2, 1, 1],
        budget=3,
    )
    reports = []
    solve(instance, method=method, progress=reports.append)
    assert max(report.bound for report in reports) == brute.best_rank(instance, "rho")[0]


def test_native_code_that_ignores_its_limit_is_left_behind(monkeypatch):
    monkeypatch.setattr(native, "GRACE_SECONDS", 0.01)
    release = threading.Event()
    with pytest.raises(clock.StoppedError):
        native.run_interruptibly(release.wait, cancel=lambda: None, seconds=0.01)
    release.set()
