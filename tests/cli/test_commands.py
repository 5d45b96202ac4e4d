import contextlib
import io
import json
import os
import shutil
import subprocess
import sys

import pytest

from awns_opt import read_instance, write_instance
from tests.support.cases import EXAMPLES, draw, hard, known

ESTATE = EXAMPLES / "estate.csv"


def test_the_default_output_is_for_a_person(awns):
    code, out, err = awns("solve", ESTATE, "--budget", "1")
    assert (code, err) == (0, "")
    lines = [" ".join(line.split()) for line in out.splitlines()]
    assert lines[:14] == [
        "Agents Alex and Belle",
        "Items 6; 6 for sale",
        "Totals Alex 100, Belle 100",
        "Columns item: item; agent: Alex; agent: Belle; price: price; cost: cost",
        "",
        "Alex gets art 1, art 2, art 3, art 4",
        "Belle gets bag",
        "Sold watch",
        "Revenue 50: Alex 8, Belle 42",
        "Selling cost 1 (budget 1)",
        "Welfare Alex 52, Belle 52",
        "Difference d 0",
        "Ratio rho 1",
        "Envy none: the plan is envy-free",
    ]
    assert "Status optimal: rho 1 is proved best" in lines


def test_json_is_alone_on_standard_output(awns):
    code, out, err = awns("solve", EXAMPLES / "partition.json", "--json", "--explain")
    document = json.loads(out)
    assert (code, document["value"], document["value_float"], document["budget"]) == (
        0,
        "2011/20",
        100.55,
        "10",
    )
    assert (document["format"], document["certificate"], document["plan"]["welfare"]) == (
        1,
        None,
        ["2011", "20"],
    )
    assert "First allocation" in document["explanation"]
    assert err == ""


def test_evaluate_and_classic(awns):
    for sales in (["--sell", "watch", "bag"], ["--sell", "bag", "--sell", "watch"]):
        assert json.loads(awns("evaluate", ESTATE, *sales, "--json")[1])["sold"] == ["watch", "bag"]
    assert "it is over the budget" in awns("evaluate", ESTATE, "--sell", "watch", "--budget", "0")[1]
    assert json.loads(awns("classic", ESTATE, "--json")[1])["shares"][0] == "50/53"
    assert "watch: 50/53" in awns("classic", ESTATE)[1]


def test_standard_input(awns, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(ESTATE.read_bytes())))
    assert json.loads(awns("solve", "-", "--json")[1])["value"] == "1"


def test_exit_codes_without_a_plan(awns, tmp_path):
    code, out, _ = awns("solve", ESTATE, "--problem", "d-c", "--max-d", "0", "--budget", "0")
    assert (code, "the best d within this budget is 6" in out) == (3, True)
    assert awns("solve", ESTATE, "--time-limit", "1e-9")[0] == 4
    assert awns("compare", ESTATE, "--time-limit", "1e-9")[0] == 4
    write_instance(known("all-zero"), tmp_path / "zero.json")
    assert awns("frontier", tmp_path / "zero.json")[0] == 3


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["solve", "missing.csv"], "missing.csv: cannot read it"),
        (["solve", EXAMPLES], "cannot read it"),
        (["solve"], "Missing argument"),
        (["slove"], "No such command"),
        (["solve", ESTATE, "--problem", "best"], "--problem"),
        (["solve", ESTATE, "--problem", "d-c"], "--max-d"),
        (["solve", ESTATE, "--problem", "rho-c", "--max-rho", "0.5"], "never below 1"),
        (["solve", ESTATE, "--budget", "-1"], "the budget is negative"),
        (["solve", ESTATE, "--budget", "nan"], "NaN"),
        (["solve", ESTATE, "--epsilon", "0.2"], "belongs to --method fptas"),
        (["solve", ESTATE, "--method", "fptas", "--envy-free"], "cannot honour"),
        (["solve", ESTATE, "--report", "no/such/folder.html"], "cannot write"),
        (["solve", ESTATE, "--report", "keep.csv"], ".html"),
        (["solve", ESTATE, "--agents", "0000000000019,2"], "no agent"),
        (["generate", "--count", "2", "-o", "-"], "need a folder"),
        (["solve", ESTATE, "--encoding", "rot13"], "encoding"),
        (["solve", EXAMPLES / "inheritance.csv", "--strict"], "--point-value"),
        (["evaluate", ESTATE, "--sell", "clock"], "no item 'clock'"),
        (["evaluate", ESTATE, "watch"], "follow --sell"),
        (["frontier", ESTATE, "--plot", "a.txt"], ".png"),
        (["frontier", ESTATE, "--json", "--csv", "-"], "standard output"),
        (["compare", ESTATE, "--epsilon", "0"], "above 0"),
        (["generate", "--culture", "house", "--agents", "3"], "two agents"),
        (["generate", "--count", "2"], "need a folder"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_is_one_line_and_exit_2(awns, arguments, cause):
    code, out, err = awns(*arguments)
    assert (code, out, err.count("\n"), err[:7]) == (2, "", 1, "error: ")
    assert cause in err


def test_warnings_go_to_standard_error(awns):
    code, out, err = awns("solve", EXAMPLES / "inheritance.csv", "--json")
    assert (code, json.loads(out)["status"], err.count("\n")) == (0, "optimal", 1)
    assert err.startswith("warning: the prices are far above the values")


@pytest.mark.parametrize(
    ("command", "flag"),
    [("solve", "--report"), ("frontier", "--csv"), ("compare", "--csv"), ("export", "-o")],
)
def test_an_output_never_replaces_an_input(awns, tmp_path, command, flag):
    source = shutil.copy(ESTATE, tmp_path / "estate.lp")
    os.link(source, tmp_path / "alias.lp")
    for target in (source, tmp_path / "alias.lp"):
        code, _, err = awns(command, source, flag, target)
        assert (code, "already reads" in err) == (2, True)
    assert source.read_bytes() == ESTATE.read_bytes()


def test_a_small_file_loads_no_heavy_library():
    script = f"""
import sys
from awns_opt.cli import main
main(["solve", {str(ESTATE)!r}, "--problem", "d-c", "--max-d", "0", "--budget", "0"])
heavy = "ortools pulp highspy matplotlib rich jinja2 openpyxl distributed charset_normalizer".split()
print([name for name in heavy if name in sys.modules])
"""
    out = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert out.endswith("\n[]\n")


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_long_solve_shows_progress_on_a_terminal(tmp_path):
    write_instance(hard(), tmp_path / "hard.json")
    screen, terminal = os.openpty()
    command = [
        sys.executable,
        "-m",
        "awns_opt",
        "solve",
        tmp_path / "hard.json",
        "--time-limit",
        "4",
        "--json",
    ]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=terminal, env=os.environ | {"TERM": "xterm"}
    ) as process:
        os.close(terminal)
        shown = b""
        with contextlib.suppress(OSError):
            while block := os.read(screen, 4096):
                shown += block
        assert json.load(process.stdout)["status"] == "feasible"
    os.close(screen)
    assert b"Solving: best" in shown
    assert b"bound" in shown


def test_generate(awns, tmp_path):
    assert awns("generate", "--agents", "3", "--items", "4")[1].startswith("3 4\n\n")
    assert awns("generate", "--family", "house", "--seed", "3", "-o", tmp_path / "a.json")[0] == 0
    assert read_instance(tmp_path / "a.json") == draw("house", 10, 3)
    assert awns("generate", "--count", "3", "-o", tmp_path / "many")[0] == 0
    assert len({path.read_text() for path in (tmp_path / "many").glob("*.instance")}) == 3


@pytest.mark.parametrize(
    ("line", "offered"),
    [
        ("solve x --pro", "plain,--problem\nplain,--proof\n"),
        ("solve exa", "file,exa\n"),
        ("solve x --proof o", "file,o\n"),
        ("check p", "file,p\n"),
        ("study d", "file,d\n"),
    ],
)
def test_shell_completion(line, offered, awns, monkeypatch, capsys):
    monkeypatch.setenv("_AWNS_COMPLETE", "bash_complete")
    monkeypatch.setenv("COMP_WORDS", f"awns {line}")
    monkeypatch.setenv("COMP_CWORD", str(len(line.split())))
    with pytest.raises(SystemExit):
        awns()
    assert capsys.readouterr().out == offered
