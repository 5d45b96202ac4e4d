"""Imports point one way."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter

import pytest

from tests.cases import ROOT

MAY_IMPORT = {
    "core": set(),
    "solvers": {"core"},
    "formats": {"core"},
    "proofs": {"core", "solvers"},
    "api": {"core", "solvers", "proofs"},
    "study": {"core", "formats", "api"},
    "views": {"core", "api"},
    "cli": {"core", "formats", "api", "study", "views"},
}


MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "awns_opt").rglob("*.py")
}


def imports_of(module):
    """Those inside functions and under TYPE_CHECKING too, which is where circles hide."""
    for node in ast.walk(ast.parse(MODULES[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0
            names = (f"{node.module}.{alias.name}" for alias in node.names)
            yield from (name if name in MODULES else node.module for name in names)


def imported(folder):
    inside = [module for module in MODULES if f"{module}.".startswith(f"awns_opt.{folder}.")]
    return {name for module in inside for name in imports_of(module)}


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


@pytest.mark.parametrize("folder", ["api", "proofs"])
def test_the_solvers_are_reached_through_one_door(folder):
    assert {name for name in imported(folder) if name.startswith("awns_opt.solvers")} == {"awns_opt.solvers"}


def test_the_shared_words_know_no_method():
    used = {name for name in imported("solvers.base") if name.startswith("awns_opt.solvers")}
    assert all(name.startswith("awns_opt.solvers.base.") for name in used)
