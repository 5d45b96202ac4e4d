"""Output is never lost: devices, pipes, read-only files and closed streams."""

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from awns_opt import InputError, export_model, read_instance, write_instance
from awns_opt.api import export
from awns_opt.cli import checking, dividing, fronts
from awns_opt.study import runner
from awns_opt.views.figures import comparison
from tests.support.cases import EXAMPLES

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs /dev and named pipes")

ESTATE = EXAMPLES / "estate.csv"
STUDY = ("study", "--count", "3", "--items", "4", "--budgets", "0", "--modes", "avg/min")
WRITERS = {
    "csv": (("frontier", ESTATE, "--csv"), ".csv", b"cost,problem,"),
    "plot": (("pareto", ESTATE, "--plot"), ".png", b"\x89PNG"),
    "compare": (("compare", ESTATE, "--csv"), ".csv", b"instance,"),
    "report": (("solve", ESTATE, "--report"), ".html", b"<!doctype html>"),
    "export": (("export", ESTATE, "-o"), ".lp", b"\\ This model is valid"),
    "generate": (("generate", "-o"), ".instance", b"2 10\n"),
}


def run(*arguments, shell="", **streams):
    command = ["sh", "-c", f'exec "$@" {shell}', "sh", sys.executable, "-m", "awns_opt", *map(str, arguments)]
    return subprocess.run(command, **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams)


@pytest.fixture
def broken_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    yield writer
    os.close(writer)


@pytest.fixture
def no_solving(monkeypatch):
    starts = [(dividing, "solve"), (fronts, "solve"), (fronts, "frontier"), (checking, "compare")]
    for module, name in [*starts, (export, "run_exactly"), (runner, "run_in_order")]:
        monkeypatch.setattr(module, name, lambda *_, **__: pytest.fail("the solve began"))


@pytest.mark.parametrize("name", ["/dev/stdout", "log.txt"])
def test_standard_output_is_appended_to(awns, tmp_path, name):
    (tmp_path / "log.txt").write_text("earlier\n")
    assert run("frontier", ESTATE, "--csv", name, shell=">> log.txt", cwd=tmp_path).returncode == 0
    assert (tmp_path / "log.txt").read_text() == "earlier\n" + awns("frontier", ESTATE, "--csv", "-")[1]


@pytest.mark.parametrize("writer", WRITERS)
def test_a_descriptor_is_written_where_it_stands(awns, tmp_path, writer):
    command, _, start = WRITERS[writer]
    with (tmp_path / "log").open("wb", buffering=0) as log:
        log.write(b"earlier\n")
        assert awns(*command, f"/dev/fd/{log.fileno()}")[0] == 0
        log.write(b"later")
    data = (tmp_path / "log").read_bytes()
    assert data.lower().startswith(b"earlier\n" + start.lower())
    assert data.endswith(b"later")


def test_a_named_pipe_gets_the_format_of_its_name(awns, tmp_path):
    os.mkfifo(pipe := tmp_path / "model.mps")
    with ThreadPoolExecutor(1) as pool:
        received = pool.submit(pipe.read_text)
        with pipe.open("w"):  # ends the reader even if the command never opens the pipe
            code = awns("export", ESTATE, "-o", pipe)[0]
    assert (code, received.result()[-7:], pipe.is_fifo()) == (0, "ENDATA\n", True)


def test_the_null_device_takes_any_number_of_outputs(awns):
    code, out, _ = awns("frontier", ESTATE, "--csv", os.devnull, "--plot", os.devnull, "--json")
    assert (code, json.loads(out)["complete"]) == (0, True)


@pytest.mark.usefixtures("no_solving")
def test_streams_that_cannot_be_written_are_refused_first(awns):
    with (EXAMPLES / "partition.json").open() as reading:
        name = f"/dev/fd/{reading.fileno()}"
        assert "reading only" in awns("frontier", ESTATE, "--csv", name)[2]
    assert "Bad file descriptor" in awns("frontier", ESTATE, "--csv", name)[2]
    assert "both want standard output" in awns("solve", ESTATE, "--json", "--report", "/dev/stdout")[2]
    assert "both want standard output" in awns("frontier", ESTATE, "--csv", "-", "--plot", "/dev/fd/1")[2]


@pytest.mark.usefixtures("no_solving")
@pytest.mark.parametrize("writer", WRITERS)
def test_a_read_only_file_is_refused_first(awns, tmp_path, writer):
    command, suffix, _ = WRITERS[writer]
    (kept := tmp_path / f"kept{suffix}").write_text("mine")
    kept.chmod(0o444)
    assert awns(*command, kept) == (2, "", f"error: cannot write {kept}: it is read-only\n")
    assert (kept.read_text(), list(tmp_path.iterdir())) == ("mine", [kept])


@pytest.mark.usefixtures("no_solving")
def test_the_library_refuses_a_read_only_file(tmp_path):
    for write, name in ((export_model, "a.lp"), (write_instance, "a.json")):
        (tmp_path / name).touch(0o444)
        with pytest.raises(InputError, match="read-only"):
            write(read_instance(ESTATE), tmp_path / name)


def test_a_study_survives_closed_streams_and_keeps_read_only_files(awns, tmp_path, broken_pipe, request):
    assert run(*STUDY, "--jobs", "2", "-o", tmp_path, shell="2>&- <&-", stdout=broken_pipe).returncode == 0
    (tmp_path / "progress.json").unlink()
    request.getfixturevalue("no_solving")
    for name in ("summary.md", "summary.json", "results.csv", "notes.csv", "map.png"):
        (tmp_path / name).chmod(0o444)
        assert f"{name}: it is read-only" in awns(*STUDY, "-o", tmp_path)[2]
        (tmp_path / name).chmod(0o644)


@pytest.mark.parametrize("csv", ["a.csv", "/dev/stdout"])
def test_a_closed_pipe_loses_no_file(tmp_path, broken_pipe, csv):
    done = run("frontier", ESTATE, "--csv", csv, "--plot", "a.svg", stdout=broken_pipe, cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, b"")
    assert {path.name for path in tmp_path.iterdir()} == {"a.svg", csv} - {"/dev/stdout"}


def test_files_are_there_before_anything_is_printed(awns, tmp_path, monkeypatch):
    seen = []
    monkeypatch.setattr("click.echo", lambda *_, **__: seen.append(len(list(tmp_path.iterdir()))))
    monkeypatch.setattr(comparison, "plot_comparison", lambda _, name: (tmp_path / name).touch())
    awns("compare", ESTATE, "--csv", tmp_path / "a.csv", "--plot", tmp_path / "a.png")
    awns("solve", ESTATE, "--report", tmp_path / "a.html")
    assert seen == [2, 3]


def test_one_failed_output_costs_no_other(awns, tmp_path, broken_pipe):
    code, out, err = awns("frontier", ESTATE, "--csv", f"/dev/fd/{broken_pipe}", "--plot", tmp_path / "a.svg")
    assert (code, out, "Broken pipe" in err) == (2, awns("frontier", ESTATE)[1], True)
    assert (tmp_path / "a.svg").exists()


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_a_full_standard_output_is_an_error():
    done = run("classic", ESTATE, shell="> /dev/full")
    assert done.stderr == b"error: cannot write to standard output: No space left on device\n"
    assert done.returncode == 1


def test_csv_on_standard_output_is_utf8(tmp_path):
    (tmp_path / "a.csv").write_text("item,A,B\nZoë,1,0\n雪,0,1\n", encoding="utf-8")
    done = run("pareto", tmp_path / "a.csv", "--csv", "-", env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert "Zoë,雪".encode() in done.stdout


@pytest.mark.parametrize("shell", ["2>&-", "2</dev/null", ""], ids=["closed", "unwritable", "broken pipe"])
def test_a_warning_that_nobody_hears_does_not_stop_a_solve(broken_pipe, shell):
    done = run("solve", EXAMPLES / "inheritance.csv", "--json", shell=shell, stderr=broken_pipe)
    assert (done.returncode, json.loads(done.stdout)["status"]) == (0, "optimal")


def test_an_error_that_nobody_hears_keeps_its_exit_code(broken_pipe):
    assert run("solve", "missing.csv", stderr=broken_pipe).returncode == 2
