"""Imports point one way."""

import ast
import sys

import pytest

from tests.cases import ROOT

MAY_IMPORT = {
    "core": set(),
    "solvers": {"core"},
    "formats": {"core"},
    "api": {"core", "solvers"},
    "study": {"core", "formats", "api"},
    "views": {"core", "api"},
    "cli": {"core", "formats", "api", "study", "views"},
}


def imported(folder):
    for path in (ROOT / "awns_opt" / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield node.module


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_layers(folder):
    used = {name.split(".")[1] for name in imported(folder) if name.startswith("awns_opt.")}
    assert used - {folder} <= MAY_IMPORT[folder]


def test_the_core_needs_only_the_standard_library():
    assert {name.split(".")[0] for name in imported("core")} - sys.stdlib_module_names == {"awns_opt"}
