"""CBC, GLPK, SCIP and PuLP's CP-SAT: as readers of our files, and as `milp_solver`."""

import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile

import pulp
import pytest

from awns_opt import SolverError, export_model, solve
from awns_opt.solvers import milp
from awns_opt.solvers.milp.solver import PulpStatus
from tests.support import brute
from tests.support.cases import PROBLEMS, ROOT, draw, estate, goals, hard, with_terms
from tests.support.outputs import stated_factor

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and a shell")


def output_of(program, *arguments):
    if not shutil.which(program):
        pytest.skip(f"{program} is not installed")
    return subprocess.run([program, *arguments], capture_output=True, text=True, check=True).stdout


def cbc(path):
    answer = path.with_name("answer")
    answer.unlink(missing_ok=True)
    log = output_of("cbc", path, "preprocess", "off", "solve", "solution", answer)
    assert not re.search(r"(?<!with 0 )errors|###", log), log
    status, value = answer.read_text().splitlines()[0].split(" - objective value ")
    return {"Optimal": float(value), "Infeasible": None, "Integer infeasible": None}[status]


def glpk(path):
    answer = path.with_name("answer")
    output_of("glpsol", "--lp" if path.suffix == ".lp" else "--freemps", path, "-w", answer)
    status, value = re.search(r"^s mip \d+ \d+ (\w) (\S+)", answer.read_text(), re.MULTILINE).groups()
    return {"o": float(value), "n": None}[status]


def scip(path):
    model = pytest.importorskip("pyscipopt").Model()
    model.hideOutput()
    model.readProblem(str(path))
    model.optimize()
    return None if model.getStatus() == "infeasible" else model.getObjVal()


readers = pytest.mark.parametrize("reader", [cbc, glpk, scip])
suffixes = pytest.mark.parametrize("suffix", [".lp", ".mps"])


@readers
@suffixes
def test_the_shipped_models_are_read(reader, suffix, tmp_path):
    for problem, value in zip(PROBLEMS, (0, 0, 1, 1, 2800, 52), strict=True):
        path = shutil.copy(ROOT / "models" / "example" / f"{problem}{suffix}", tmp_path / f"model{suffix}")
        assert reader(path) * stated_factor(path) == pytest.approx(value, abs=1e-4)


@readers
@suffixes
def test_every_reader_reaches_the_optimum(reader, suffix, tmp_path):
    path, seen = tmp_path / f"model{suffix}", set()
    for instance, plans in ((draw("points", 4, 1), "any"), (with_terms("repeats", 4, 3), "aw")):
        for problem, options in goals(instance, 2, [plans]):
            export_model(instance, path, problem, **options)
            rank, found = brute.best_rank(instance, problem, **options), reader(path)
            assert (found and found * stated_factor(path)) == (
                rank and pytest.approx(0 if problem == "rho" else rank[0], rel=1e-6, abs=0.01)
            )
            seen.add((problem, bool(options.get("envy_free"))))
    assert len(seen) == 2 * len(PROBLEMS)


def require(solver):
    if solver not in pulp.listSolvers(onlyAvailable=True):
        pytest.skip(f"PuLP has no {solver} here")


@pytest.mark.parametrize("time_limit", ["100.5", "1e30"])
@pytest.mark.parametrize("solver", ["GLPK_CMD", "COIN_CMD", "SCIP_PY", "CPSAT"])
def test_a_solver_finds_the_plan_itself(solver, time_limit, no_head_start, tmp_path, monkeypatch):
    require(solver)
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    monkeypatch.setattr(tempfile, "tempdir", None)
    instance = draw("house", 4, 1)
    solution = solve(instance, "d", method="milp", milp_solver=solver, time_limit=time_limit)
    assert solution.note == f"{solver} alone is not trusted on these numbers, so enumerate did the proving"
    assert (solution.rank, list(tmp_path.iterdir())) == (brute.best_rank(instance, "d"), [])


@pytest.mark.parametrize("solver", ["GLPK_CMD", "COIN_CMD"])
def test_a_temporary_folder_with_a_space(solver, no_head_start, tmp_path, monkeypatch):
    require(solver)
    (folder := tmp_path / "Ann Smith").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    instance = draw("house", 4, 1)
    assert solve(instance, "d", method="milp", milp_solver=solver).rank == brute.best_rank(instance, "d")


def test_glpk_keeps_a_limit_below_a_second():
    require("GLPK_CMD")
    solution = solve(hard(), method="milp", milp_solver="GLPK_CMD", time_limit="0.9")
    assert (solution.status, solution.stopped_by, solution.note) == ("feasible", "time limit", None)


@posix_only
@pytest.mark.parametrize(
    ("solver", "program", "script", "cause"),
    [
        ("GLPK_CMD", "glpsol", "kill -KILL $$", "Error while trying to execute"),
        ("GLPK_CMD", "glpsol", ': > "$4"; : > "$6"', "IndexError"),
        ("COIN_CMD", "cbc", "echo out of memory; exit 1", "its log ends: out of memory"),
    ],
)
@pytest.mark.parametrize("kind", ["points", "no-revenue"])
def test_a_crash_is_reported(solver, program, script, cause, kind, tmp_path, monkeypatch, no_head_start):
    (tmp_path / program).write_text(f"#!/bin/sh\n{script}\n")
    (tmp_path / program).chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    with pytest.raises(SolverError, match=f"{solver} failed: .*{cause}"):
        solve(draw(kind, 6, 0), method="milp", milp_solver=solver)


def test_giving_up_is_excused_only_by_large_numbers(monkeypatch, no_head_start):
    monkeypatch.setattr(milp.PulpSolver, "solve", lambda *_: PulpStatus.NOTHING)
    solution = solve(large := draw("no-revenue", 6, 0), method="milp")
    assert solution.rank == brute.best_rank(large, "rho")
    assert solution.note.startswith("HiGHS gave up on numbers this large")
    require("SCIP_PY")
    with pytest.raises(SolverError, match="SCIP_PY ended with neither a plan nor a proof"):
        solve(estate(), method="milp", milp_solver="SCIP_PY")


def test_a_note_claims_no_proof_that_was_cut_short(monkeypatch):
    monkeypatch.setattr(milp.PulpSolver, "solve", lambda *_: PulpStatus.INFEASIBLE)
    solution = solve(hard(), method="milp", time_limit=1)
    assert solution.status == "feasible"
    assert "did the proving" not in str(solution)


@posix_only
@pytest.mark.parametrize("solver", ["SCIP_PY", "CPSAT"])
def test_ctrl_c_twice_in_one_process(solver):
    require(solver)
    script = f"""
import os, signal, threading
import awns_opt.solvers.cpsat, awns_opt.solvers.milp
from awns_opt import solve
from tests.support.cases import hard
signal.signal(signal.SIGINT, signal.default_int_handler)
for _ in range(2):
    timer = threading.Timer(0.7, os.kill, (os.getpid(), {int(signal.SIGINT)}))
    start = lambda _: timer.ident or timer.start()
    solution = solve(hard(), method="milp", milp_solver={solver!r}, progress=start)
    print(solution.status, solution.stopped_by)
"""
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, timeout=60
    )
    assert (done.stdout, done.stderr, done.returncode) == ("feasible interrupt\n" * 2, "", 0)
