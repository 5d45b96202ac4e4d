"""Imports point one way."""

import re
import subprocess
import sys
from graphlib import TopologicalSorter

import pytest

from tests.support.cases import ROOT
from tests.support.imports import MODULES, imported, imports_of

MAY_IMPORT = {
    "core": set(),
    "solvers": {"core"},
    "formats": {"core"},
    "proofs": {"core", "solvers"},
    "api": {"core", "solvers", "proofs"},
    "models": {"core", "solvers", "api"},
    "study": {"core", "formats", "api"},
    "views": {"core", "api"},
    "web": {"core", "formats", "api", "views"},
    "cli": {"core", "formats", "api", "study", "views", "web"},
}


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_layers(folder):
    used = {name.split(".")[1] for name in imported(folder) if name.startswith("awns_opt.")}
    assert used - {folder} <= MAY_IMPORT[folder]


def test_the_core_needs_only_the_standard_library():
    assert {name.split(".")[0] for name in imported("core")} - sys.stdlib_module_names == {"awns_opt"}


def test_importing_the_package_loads_nothing_for_reports_or_frames():
    script = "import sys, awns_opt; print({'jinja2', 'matplotlib', 'pandas'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True) == "set()\n"


def test_no_import_circle():
    graph = {module: set(imports_of(module)) & MODULES.keys() for module in MODULES}
    assert set(TopologicalSorter(graph).static_order()) == MODULES.keys()


def test_tests_share_code_only_through_support():
    importing_a_test = re.compile(r"^\s*(from|import) tests\.(?!support\b)", re.MULTILINE)
    sources = {path: path.read_text(encoding="utf-8") for path in (ROOT / "tests").rglob("*.py")}
    assert [path for path, source in sources.items() if importing_a_test.search(source)] == []


@pytest.mark.parametrize("folder", ["api", "proofs", "models"])
def test_the_solvers_are_reached_through_one_door(folder):
    assert {name for name in imported(folder) if name.startswith("awns_opt.solvers")} == {"awns_opt.solvers"}


def test_the_shared_words_know_no_method():
    used = {name for name in imported("solvers.common") if name.startswith("awns_opt.solvers")}
    assert all(name.startswith("awns_opt.solvers.common.") for name in used)


def test_the_benchmarks_still_find_what_they_import():
    for module in ("benchmarks", "benchmarks.race"):
        usage = subprocess.check_output([sys.executable, "-m", module, "--help"], cwd=ROOT, text=True)
        assert usage.startswith("Usage:")
