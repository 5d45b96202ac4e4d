"""Workers, kills and clusters never change the rows."""

import os
import signal
import subprocess
import sys
import time

import pytest
from filelock import FileLock

from awns_opt import InputError
from awns_opt.study import folder, open_study, run_study, runner
from awns_opt.study.pools import run_in_order
from awns_opt.study.settings import Settings
from awns_opt.study.sources import Source

OPTIONS = {"count": 150, "items": "4-9"}
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")


@pytest.fixture(scope="module")
def reference(tmp_path_factory):
    return (
        run_study(out=tmp_path_factory.mktemp("serial"), jobs=1, **OPTIONS).folder / "results.csv"
    ).read_bytes()


@pytest.fixture
def saving_each_instance(monkeypatch):
    monkeypatch.setattr(runner, "_SECONDS_BETWEEN_SAVES", -1)


def test_any_number_of_workers(reference, tmp_path):
    run_study(out=tmp_path, jobs=3, **OPTIONS)
    assert (tmp_path / "results.csv").read_bytes() == reference


@posix_only
def test_a_killed_run_resumes(reference, tmp_path):
    script = f"""
import os, signal
from awns_opt.study import run_study, runner
runner._SECONDS_BETWEEN_SAVES = -1
kill = lambda done, total: done % 40 or os.kill(os.getpid(), signal.SIGKILL)
run_study(out={str(tmp_path)!r}, jobs=2, progress=kill, **{OPTIONS})
"""
    for done in (40, 80):
        # The pipes close only when the orphaned workers have ended too.
        killed = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=120)
        assert (killed.returncode, open_study(tmp_path).done) == (-signal.SIGKILL, done)
        with (tmp_path / "results.csv").open("ab") as results:
            results.write(b"generated-half-a-row,1,")
    run_study(out=tmp_path, jobs=1, **OPTIONS)
    assert (tmp_path / "results.csv").read_bytes() == reference


@pytest.mark.parametrize("failing_write", range(4))
def test_dying_before_any_confirmation(failing_write, tmp_path, monkeypatch, saving_each_instance):
    whole = run_study(out=tmp_path / "whole", count=3, jobs=1)
    writes, write_text = iter(range(9)), folder.write_text

    def dying(path, text):
        if next(writes) == failing_write:
            raise KeyboardInterrupt
        write_text(path, text)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(folder, "write_text", dying)
        run_study(out=tmp_path / "cut", count=3, jobs=1)
    assert list(run_study(out=tmp_path / "cut", count=3, jobs=1)) == list(whole)


def test_an_edited_or_busy_folder_is_refused(tmp_path):
    run_study(out=tmp_path, count=1)
    with FileLock(tmp_path / ".lock"), pytest.raises(InputError, match="another study"):
        run_study(out=tmp_path, count=1)
    (tmp_path / "results.csv").write_text("instance\n")
    with pytest.raises(InputError, match="was changed"):
        run_study(out=tmp_path, count=1)


def test_only_a_few_instances_are_under_way():
    drawn = []
    sources = (drawn.append(number) or Source(str(number), culture="uniform") for number in range(10**6))
    outputs = run_in_order(sources, 10**6, Settings.read(generated=True, items=4), 2, None)
    next(outputs)
    outputs.close()
    assert len(drawn) <= 64


@posix_only
def test_a_cluster_that_loses_a_worker(reference, tmp_path, saving_each_instance):
    from distributed import LocalCluster

    settings = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(**settings, scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}) as cluster:
        victim = next(iter(cluster.workers.values())).pid

        def kill_one(done, total):
            if done == 20:
                os.kill(victim, signal.SIGKILL)
                time.sleep(0.2)

        run_study(out=tmp_path, scheduler=cluster.scheduler_address, progress=kill_one, **OPTIONS)
        with pytest.raises(ProcessLookupError):
            os.kill(victim, 0)
    assert (tmp_path / "results.csv").read_bytes() == reference
