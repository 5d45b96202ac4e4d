"""What the modules of the package import."""

import ast

from tests.support.cases import ROOT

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
