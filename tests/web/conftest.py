import pytest

from awns_opt.web import search
from awns_opt.web.session import Session
from tests.support.page import Mediator, ThreadWorker


@pytest.fixture
def mediator(monkeypatch):
    monkeypatch.setattr(search, "Worker", ThreadWorker)
    session = Session()
    session.search.start()
    return Mediator(session)
