"""The table of verdicts in docs/paper.md is complete, and its tests exist."""

import re

from tests.support.cases import ROOT
from tests.support.paper import page

NUMBERED = {"Proposition": 4, "Corollary": 4, "Example": 1, "Claim": 1, "Theorem": 4, "Lemma": 5}
ROWS = re.findall(r"^\| (\w+ \d) \| [^|]+ \| \*\*[^|]+ \| (`.+) \|$", page("docs/paper.md"), re.MULTILINE)


def test_every_numbered_result_has_one_verdict():
    results = [f"{kind} {number + 1}" for kind, count in NUMBERED.items() for number in range(count)]
    assert sorted(result for result, _ in ROWS) == sorted(results)


def test_each_verdict_names_tests_that_exist():
    sources = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "tests").rglob("test_*.py"))
    defined = set(re.findall(r"^def (test_\w+)\(", sources, re.MULTILINE))
    for result, cell in ROWS:
        named = re.findall(r"`(\w+)`", cell)
        assert named[0] == f"test_{result.lower().replace(' ', '_')}"
        assert set(named) <= defined, result
