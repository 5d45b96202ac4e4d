import os
import shutil
from pathlib import Path

import pytest
from hypothesis import settings

from awns_opt import read_instance
from awns_opt.cli import main
from awns_opt.solvers import dispatch

pytest.register_assert_rewrite("tests.support.assertions", "tests.support.sheets")
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_configure(config):
    # In pyproject.toml, this filter would import the package before its coverage is measured.
    config.addinivalue_line("filterwarnings", "ignore::awns_opt.InputWarning")


@pytest.fixture(params=["enumerate", "knapsack", "cpsat", "milp"])
def method(request):
    """Every exact method."""
    return request.param


@pytest.fixture
def no_head_start(monkeypatch):
    """Without the greedy plan, a model that misses plans cannot be saved by it."""
    monkeypatch.setattr(dispatch, "start_greedily", lambda search_state: None)


@pytest.fixture
def awns(capsys):
    """Runs the command, and returns its exit code, output and error output."""

    def run(*arguments):
        code = main([str(argument) for argument in arguments])
        return code, *capsys.readouterr()

    return run


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    found = filter(None, map(shutil.which, ("chromium", "google-chrome")))
    if (path := os.environ.get("AWNS_BROWSER") or next(found, None)) is None:
        pytest.skip("no Chromium on PATH, and AWNS_BROWSER is not set")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-background-networking"])


@pytest.fixture
def spliddit():
    if not (folder := os.environ.get("AWNS_SPLIDDIT_DIR")):
        pytest.skip("AWNS_SPLIDDIT_DIR is not set")
    return Path(folder)


@pytest.fixture
def read(tmp_path):
    def run(content, name="table.csv", **options):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_instance(tmp_path / name, **options)

    return run
