"""What other programs and other systems do differently. Windows is played by mocks."""

import errno
import json
import os
import shutil
import socket
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import click
import pytest

from awns_opt import read_instance, solve, write_instance
from awns_opt.cli import dividing
from awns_opt.core import files
from tests.support.cases import EXAMPLES, estate

AWNS = [sys.executable, "-m", "awns_opt"]
CP1252 = os.environ | {"PYTHONIOENCODING": "cp1252"}
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal or a socket pair")


@pytest.fixture
def windows(monkeypatch):
    monkeypatch.setattr(files, "sys", SimpleNamespace(platform="win32", stdout=sys.stdout, stderr=sys.stderr))


def sheet_of(name, folder):
    (path := folder / "a.csv").write_text(f"item,Zoë,{name}\nx,1,0\ny,0,1\n", encoding="utf-8")
    return path


@posix_only
def test_a_proof_from_a_socket():
    ours, theirs = socket.socketpair()
    with ours, theirs:
        ours.sendall(json.dumps(solve(estate(), prove=True).proof).encode())
        ours.shutdown(socket.SHUT_WR)
        assert b"Verified" in subprocess.check_output([*AWNS, "check", "-"], stdin=theirs)


@pytest.mark.skipif(not shutil.which("node"), reason="Node is not installed")
def test_a_proof_from_node():
    script = """
    const [python, input] = process.argv.slice(1);
    const { execFileSync } = require("child_process");
    console.log(String(execFileSync(python, ["-m", "awns_opt", "check", "-"], { input })));
    """
    proof = json.dumps(solve(estate(), prove=True).proof)
    assert b"Verified" in subprocess.check_output(["node", "-e", script, sys.executable, proof])


@pytest.mark.parametrize(("name", "encoding"), [("Łukasz", "utf-8"), ("José", "cp1252")])
def test_a_pipe_changes_to_utf8_only_for_a_letter_that_its_encoding_lacks(name, encoding, tmp_path):
    out = subprocess.check_output([*AWNS, "solve", sheet_of(name, tmp_path)], env=CP1252).decode(encoding)
    assert "Zoë gets" in out and f"{name} gets" in out


def test_an_error_keeps_its_letters_too(tmp_path):
    done = subprocess.run([*AWNS, "solve", tmp_path / "Łukasz.csv"], env=CP1252, capture_output=True)
    assert "Łukasz.csv" in done.stderr.decode()


@posix_only
def test_a_terminal_that_cannot_show_a_name_gets_an_escape(tmp_path):
    screen, terminal = os.openpty()
    subprocess.run([*AWNS, "solve", sheet_of("雪", tmp_path)], stdout=terminal, env=CP1252, check=True)
    shown = os.read(screen, 10_000)
    os.close(screen)
    os.close(terminal)
    assert b"Zo\xeb gets" in shown and b"\\u96ea gets" in shown


def test_a_reparse_point_that_is_no_link(tmp_path, monkeypatch):
    def readlink(_):
        raise ValueError("not a symbolic link")

    monkeypatch.setattr(Path, "readlink", readlink)
    write_instance(estate(), tmp_path / "a.json")
    assert read_instance(tmp_path / "a.json") == estate()


@pytest.mark.parametrize(("on_windows", "code"), [(True, 0), (False, 1)])
def test_a_closed_pipe_is_an_invalid_argument_on_windows(on_windows, code, awns, monkeypatch, request):
    def echo(_, file=None, **__):
        if file is None:
            raise OSError(errno.EINVAL, "Invalid argument")

    if on_windows:
        request.getfixturevalue("windows")
    monkeypatch.setattr(click, "echo", echo)
    monkeypatch.setattr("awns_opt.cli.streams._abandon", lambda _: None)
    assert awns("classic", EXAMPLES / "estate.csv")[0] == code


def test_an_output_that_excel_holds_is_refused_before_the_solve(awns, windows, tmp_path, monkeypatch):
    (held := tmp_path / "report.html").write_text("earlier")
    real_open = os.open

    def sharing_violation(path, flags, *more, **others):
        if Path(path) == held and flags & os.O_WRONLY:
            raise PermissionError(errno.EACCES, "Permission denied")
        return real_open(path, flags, *more, **others)

    monkeypatch.setattr(os, "open", sharing_violation)
    monkeypatch.setattr(dividing, "solve", lambda *_, **__: pytest.fail("the solve began"))
    code, _, err = awns("solve", EXAMPLES / "estate.csv", "--report", held)
    assert (code, held.read_text()) == (2, "earlier")
    assert "it is open in another program" in err
