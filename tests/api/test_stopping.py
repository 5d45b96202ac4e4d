"""A solve that is cut short says only what is true."""

import signal
import subprocess
import sys
from itertools import count

import pytest

from awns_opt import check_pareto, frontier, pareto_front, solve
from awns_opt.core.status import Stop
from awns_opt.solvers.common.clock import Clock, StoppedError
from tests.support import brute
from tests.support.cases import ROOT, draw, hard


@pytest.fixture
def stop_at(monkeypatch):
    """Makes the nth look at the clock raise, so that no test depends on the speed of the machine."""

    def arm(look, error):
        looks = count()

        def check(self):
            if next(looks) >= look:
                raise error

        monkeypatch.setattr(Clock, "check", check)

    return arm


@pytest.mark.parametrize("error", [StoppedError(Stop.TIME_LIMIT), KeyboardInterrupt()], ids=repr)
@pytest.mark.parametrize("problem", ["d", "rho", "nash", "maximin"])
def test_stopping_at_any_moment(method, problem, error, stop_at, no_head_start):
    instance = draw("house", 9, 4).with_budget(1500)
    rank, sign = brute.best_rank(instance, problem), -1 if problem in ("nash", "maximin") else 1
    statuses, look = [], 0
    while True:
        stop_at(look, error)
        solution = solve(instance, problem, method=method)
        statuses.append(solution.status)
        assert sign * solution.bound <= sign * rank[0]
        assert (solution.plan is None) == (solution.status == "unknown")
        assert solution.status != "optimal" or solution.value == rank[0]
        assert not solution.ties_broken or solution.rank == rank
        if solution.stopped_by is None:
            break
        assert str(solution.stopped_by) in str(solution)
        look += 1 + look // 2
    assert (statuses[0], statuses[-1]) == ("unknown", "optimal")


def test_time_running_out_among_the_ties_is_said(monkeypatch):
    def stop_once_proved(progress):
        if progress.breaking_ties:
            monkeypatch.setattr(Clock, "remaining", 0)

    solution = solve(draw("points", 60, 0), progress=stop_once_proved)
    assert (solution.status, solution.ties_broken, solution.stopped_by) == ("optimal", False, "time limit")
    assert "not broken (the time limit came first)" in str(solution)


@pytest.mark.parametrize("method", ["knapsack", "cpsat", "milp", "fptas"])
def test_a_real_time_limit_that_bites(method):
    # No method closes this subset sum in hours, so the outcome does not depend on the machine.
    solution = solve(hard(), method=method, time_limit=1, epsilon="1e-9")
    assert (solution.status, solution.value > solution.bound >= 1) == ("feasible", True)


def test_an_unfinished_frontier_says_so(method, stop_at):
    instance = draw("house", 9, 4).with_budget(None)
    whole, lengths = frontier(instance, method="enumerate"), []
    for look in (3**power for power in count()):
        stop_at(look, StoppedError(Stop.TIME_LIMIT))
        if (points := frontier(instance, method=method)).complete:
            break
        lengths.append(len(points))
        for point in points:
            assert point.rank == brute.best_rank(point.instance, "rho")
    assert [point.rank for point in points] == [point.rank for point in whole]
    assert any(lengths) or (method == "enumerate" and lengths)


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize("method", ["knapsack", "cpsat", "milp"])
def test_ctrl_c_twice_in_one_process(method):
    script = f"""
import os, signal, threading
import awns_opt.solvers.cpsat, awns_opt.solvers.milp
from awns_opt import solve
from tests.support.cases import hard
signal.signal(signal.SIGINT, signal.default_int_handler)
for _ in range(2):
    timer = threading.Timer(0.7, os.kill, (os.getpid(), {int(signal.SIGINT)}))
    solution = solve(hard(), method={method!r}, progress=lambda _: timer.ident or timer.start())
    print(solution.status, solution.stopped_by)
"""
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, timeout=120
    )
    assert (done.stdout, done.returncode) == ("feasible interrupt\n" * 2, 0)


@pytest.mark.parametrize("problem", ["rho", "nash", "maximin"])
def test_a_stopped_solve_returns_only_a_plan_proved_to_be_on_the_front(method, problem, stop_at):
    instance, sign, look = draw("points", 6, 3), 1 if problem == "rho" else -1, 0
    rank = brute.best_rank(instance, problem, plans="any", pareto_optimal=True)
    while True:
        stop_at(look, StoppedError(Stop.TIME_LIMIT))
        solution = solve(instance, problem, method=method, plans="any", pareto_optimal=True)
        assert sign * solution.bound <= sign * rank[0]
        assert solution.status != "optimal" or solution.value == rank[0]
        if solution.plan is None:
            assert (solution.status, "no plan was proved Pareto-optimal" in solution.note) == (
                "unknown",
                True,
            )
        else:
            assert solution.plan.welfare in [each.welfare for each in brute.front(instance, "any")]
        if solution.stopped_by is None:
            break
        look += 1 + look // 2
    assert (look > 0, solution.rank) == (True, rank)


@pytest.mark.parametrize("error", [StoppedError(Stop.TIME_LIMIT), KeyboardInterrupt()], ids=repr)
def test_a_stopped_front_or_check_says_only_what_is_true(method, error, stop_at):
    instance, lengths = draw("points", 5, 3), set()
    truth = [(each.welfare, each.cost) for each in brute.front(instance, "any")]
    best = solve(instance, "nash", plans="any").plan
    for look in (0, 3, 8, 20, 60, 150, 400):
        stop_at(look, error)
        front = pareto_front(instance, plans="any", method=method)
        assert {(plan.welfare, plan.cost) for plan in front} <= set(truth)
        assert not front.complete or len(front) == len(truth)
        fairest = sorted((min(welfare) for welfare, _ in truth), reverse=True)[: len(front)]
        assert sorted((min(plan.welfare) for plan in front), reverse=True) == fairest
        lengths.add(len(front))
        stop_at(look, error)
        check = check_pareto(best, method=method)
        assert (check.optimal, check.better) == (None if check.stopped_by else True, None)
    assert lengths - {0, len(truth)}
