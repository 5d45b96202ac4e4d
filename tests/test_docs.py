"""The examples in the manual run, and print what it says they print."""

import doctest
import re
import shlex
import shutil

import pytest

from awns_opt.cli import awns as command_group
from tests.support.cases import EXAMPLES, ROOT

PAGES = [
    ROOT / "README.md",
    ROOT / "CONTRIBUTING.md",
    *sorted((ROOT / "docs").glob("*.md")),
    *sorted((ROOT / "models").glob("*.md")),
]


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL
    )


def pages_with(language):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if blocks(page, language)], ids=lambda page: page.name
    )


@pytest.fixture
def clone(tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pages_with("pycon")
def test_python_examples(page, clone):
    examples = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(page, "pycon")), {}, page.name, str(page), 0
    )
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples).failed == 0


@pages_with("console")
def test_command_examples(page, clone, awns):
    for example in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.MULTILINE)[1:]:
        line, shown = example.split("\n", 1)
        command, _, target = line.partition(" > ")
        code, out, _ = awns(*shlex.split(command)[1:])
        assert code == (3 if "infeasible:" in shown else 0), line
        if target:
            (clone / target).write_text(out, encoding="utf-8")
        assert not shown or doctest.OutputChecker().check_output(shown, out, doctest.ELLIPSIS), out


def test_the_readmes_first_command_prints_what_is_shown(clone, awns):
    setup = blocks(PAGES[0], "sh")[0]
    _, out, _ = awns(*shlex.split(setup.split("bin/awns")[1]))
    assert doctest.OutputChecker().check_output(blocks(PAGES[0], "text")[0], out, doctest.ELLIPSIS)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    def exists(path, anchor):
        if not (target := page.parent / path if path else page).exists() or not anchor:
            return target.exists()
        headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
        return anchor in {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}

    links = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not exists(*link)] == []


def test_every_flag_is_in_the_manual():
    manual = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    flags = {
        flag
        for command in command_group.commands.values()
        for parameter in command.params
        for flag in parameter.opts
        if flag.startswith("--")
    }
    assert [flag for flag in flags if not re.search(rf"{flag}\b", manual)] == []
