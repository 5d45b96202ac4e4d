"""A cluster runs the client's code or none, and says when it has no worker."""

import shutil
import subprocess
import sys
import warnings
from contextlib import ExitStack

import pytest

from awns_opt import InputError
from awns_opt.study import run_study, study_rows
from tests.support.cases import ROOT

OPTIONS = {"count": 4, "items": 4, "budgets": "0", "modes": "avg/min"}
_HIDE_THE_PACKAGE = """
class Absent:
    def find_spec(name, *_):
        if name == "awns_opt":
            raise ModuleNotFoundError("No module named 'awns_opt'", name=name)
sys.meta_path.insert(0, Absent)
"""


@pytest.fixture
def scheduler():
    from distributed import LocalCluster

    loopback = {"host": "127.0.0.1", "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with LocalCluster(n_workers=0, dashboard_address=None, **loopback) as empty:
        yield empty


@pytest.fixture
def join(scheduler, tmp_path):
    """Starts a worker that imports its own copy of the package, changed as its kind says."""

    def start(kind):
        package = shutil.copytree(ROOT / "awns_opt", tmp_path / kind / "awns_opt")
        text = (package / "core" / "plan.py").read_bytes()
        if kind == "same":
            (package / "left_by_git" / "__pycache__").mkdir(parents=True)
            (package / "core" / "plan.py").write_bytes(text.replace(b"\n", b"\r\n"))
        elif kind == "edited":
            (package / "core" / "plan.py").write_bytes(text + b"# another version\n")
        elif kind == "older":
            (package / "study" / "cluster.py").write_text("cluster = None\n")
        script = f"""
import asyncio, sys, distributed
{_HIDE_THE_PACKAGE * (kind == "absent")}
async def work():
    local = {{"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "local_directory": "."}}
    async with distributed.Worker({scheduler.scheduler_address!r}, nthreads=4, **local) as worker:
        print(worker.address, flush=True)
        await worker.finished()
asyncio.run(work())
"""
        process = subprocess.Popen(
            [sys.executable, "-c", script], cwd=package.parent, stdout=subprocess.PIPE, text=True
        )
        workers.enter_context(process)
        workers.callback(process.kill)
        return process.stdout.readline().strip()

    with ExitStack() as workers:
        yield start


def on_the_message(action):
    """Runs `action` when the study says that it waits."""

    def show(message, *_):
        if "waiting for one to join" in str(message):
            action()

    warnings.simplefilter("always")
    warnings.showwarning = show  # pytest puts both back


@pytest.mark.parametrize(("kind", "defect"), [("absent", "lacks the package"), ("older", "has other code")])
def test_an_unfit_worker_is_refused(kind, defect, scheduler, join, awns, tmp_path):
    address = join(kind)
    code, out, err = awns("study", "-o", tmp_path / "out", "--scheduler", scheduler.scheduler_address)
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert err.startswith(f"error: the worker at {address} {defect}")


def test_a_worker_that_joins_later_is_checked_too(scheduler, join, tmp_path):
    joined = []
    on_the_message(lambda: joined.append(join("edited")))
    with pytest.raises(InputError, match="has other code") as refusal:
        run_study(out=tmp_path / "out", scheduler=scheduler.scheduler_address, **OPTIONS)
    assert joined[0] in str(refusal.value)


def test_a_study_says_that_it_waits_and_goes_on_with_the_same_code(scheduler, join):
    on_the_message(lambda: join("same"))
    rows = list(study_rows(scheduler=scheduler.scheduler_address, **OPTIONS))
    assert rows == list(study_rows(jobs=1, **OPTIONS))
