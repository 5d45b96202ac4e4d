import json
import pickle

import pytest

from awns_opt import DisagreementError, Instance, solve
from awns_opt.core.status import Stop
from awns_opt.proofs import checker
from awns_opt.solvers import enumeration
from awns_opt.solvers.common.clock import StoppedError
from awns_opt.solvers.cpsat import CpSatBackend
from awns_opt.solvers.knapsack import KnapsackBackend
from awns_opt.solvers.milp import MilpBackend
from tests.support.cases import EXAMPLES, draw, estate, known

ORACLES = {"cpsat": CpSatBackend, "milp": MilpBackend, "knapsack": KnapsackBackend}


def sabotage(monkeypatch, method):
    """A back end that finds nothing, and calls that a proof."""
    if method == "enumerate":
        monkeypatch.setattr(enumeration.picks, "_picks", lambda *_: [])
    else:
        monkeypatch.setattr(ORACLES[method], "solve", lambda *_: None)


@pytest.mark.parametrize("problem", ["d", "rho", "nash"])
def test_another_method_confirms(method, problem):
    certificate = solve(draw("house", 9, 0), problem, method=method, certify=True).certificate
    assert certificate.confirmed
    assert certificate.by == ("cpsat" if method == "enumerate" else "enumerate")


def test_a_second_method_steps_in_where_a_proof_is_too_large(monkeypatch):
    assert solve(draw("house", 80, 0), certify=True).certificate.by == "proof"
    monkeypatch.setattr(checker, "MOST_WORK", 100)
    assert solve(draw("house", 80, 0), certify=True).certificate.by == "cpsat"
    assert solve(draw("house", 80, 0), method="cpsat", certify=True).certificate.by == "knapsack"


def test_infeasibility_and_approximations():
    nothing = solve(known("proposition-3"), envy_free=True, certify=True).certificate
    assert (nothing.confirmed, nothing.detail) == (True, "no plan qualifies")
    assert "guarantee hold" in solve(estate(), method="fptas", certify=True).certificate.detail


def test_a_false_infeasible_is_caught(method, monkeypatch, no_head_start):
    sabotage(monkeypatch, method)
    with pytest.raises(DisagreementError) as caught:
        solve(estate(), method=method, certify=True)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.first.status, error.second.value, error.instance) == ("infeasible", 1, estate())
    assert Instance(**json.loads(str(error).split("to reproduce it: ")[1])["instance"]) == estate()


@pytest.mark.parametrize("method", ORACLES)
def test_a_false_optimum_is_caught(method, monkeypatch):
    instance = draw("no-revenue", 12, 0) if method != "milp" else known("partition-yes")
    truth = solve(instance).value
    sabotage(monkeypatch, method)
    assert solve(instance, method=method).value > truth
    with pytest.raises(DisagreementError, match=f"{method} says optimal.*but enumerate says optimal"):
        solve(instance, method=method, certify=True)


def test_a_wrong_second_method_is_caught_too(monkeypatch, awns):
    sabotage(monkeypatch, "enumerate")
    code, out, err = awns("solve", EXAMPLES / "estate.csv", "--method", "cpsat", "--certify")
    assert (code, out, err.count("\n")) == (1, "", 1)
    assert "but enumerate says infeasible" in err


def test_a_second_method_that_runs_out_of_time_confirms_nothing(monkeypatch):
    def too_slow(*_):
        raise StoppedError(Stop.TIME_LIMIT)

    monkeypatch.setattr(CpSatBackend, "solve", too_slow)
    solution = solve(draw("house", 9, 0), certify=True)
    assert (solution.status, solution.certificate.confirmed) == ("optimal", False)
    assert "time limit" in solution.certificate.detail
