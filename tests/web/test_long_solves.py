"""The real worker: a long solve can be stopped, has a limit, and gives way to the next."""

import time
from contextlib import closing
from queue import SimpleQueue

import pytest

from awns_opt import InputError, Instance, Status, write_instance
from awns_opt.web import worker
from awns_opt.web.session import Session
from awns_opt.web.worker import STOPPED, Failure, Worker
from tests.support.cases import EXAMPLES, hard
from tests.support.page import Mediator


@pytest.fixture(scope="module")
def session():
    session = Session()
    session.search.start()
    with closing(session.search):
        Mediator(session).open(EXAMPLES / "divorce.csv").press("Choose a plan")
        yield session


@pytest.fixture
def searching(session, tmp_path):
    write_instance(hard(), tmp_path / "hard.json")
    session.search.seconds = 600
    mediator = Mediator(session).open(tmp_path / "hard.json").perform(Session.search_again)
    mediator.press("Choose a plan", waits=False)
    time.sleep(0.7)
    yield mediator
    mediator.send({"action": "go", "step": "start"})


def test_stopping_gives_the_best_plan_so_far_and_claims_no_more(searching):
    assert searching.says("Searching for a plan (step 1 of 6)") and searching.says("of at most 600 s")
    searching.press("Stop")
    assert searching.session.search.solution(searching.session.case.goal).status is Status.FEASIBLE
    assert searching.says("Not proved best: this is the best that was found before the search was stopped")
    assert not searching.says("Proved,")
    searching.press("Next: take it home")
    assert searching.document("agreement.html") and searching.document("proof.json") is None
    assert searching.says("or a better one")


def test_the_last_step_says_that_it_was_stopped_and_can_finish(searching):
    with searching.session.changed:  # So that no result comes in between.
        searching.send({"action": "go", "step": "home"}, waits=False).send({"action": "stop"}, waits=False)
    assert searching.perform(lambda _: None).says("documents may be missing")
    assert searching.press("Finish it").document("agreement.html")


def test_the_time_limit(searching):
    assert searching.submit("time-limit", seconds="0.2").says("before the time ran out")
    assert searching.submit("time-limit", seconds="0").says("The time limit must be above 0")


def test_a_change_ends_the_old_search_and_never_shows_its_plan(searching):
    assert searching.open(EXAMPLES / "divorce.csv").press("Choose a plan").plan.welfare == (216_000, 144_000)


def test_a_call_that_fails_or_will_not_stop(monkeypatch):
    monkeypatch.setattr(worker, "_SECONDS_TO_STOP", 0.3)
    results = SimpleQueue()
    with closing(Worker(results.put)) as process:
        process.submit(Instance, [1], [1, 2])
        with pytest.raises(InputError) as refusal:
            Instance([1], [1, 2])
        assert results.get(timeout=60) == Failure(str(refusal.value))
        process.interrupt()  # Too late for that call, and not meant for the next.
        process.submit(max, 1, 2)
        assert results.get(timeout=60) == 2
        process.submit(exec, "while True: pass")
        process.interrupt()
        assert results.get(timeout=60) == STOPPED
        process.submit(sum, range(10**12))
        time.sleep(0.5)
        process.interrupt()
        assert results.get(timeout=60) == Failure("the search ended before it had a result")
        process.submit(divmod, 1, 0)
        assert "ZeroDivisionError" in results.get(timeout=60).why
