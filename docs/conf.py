"""Sphinx settings. From the root of a clone: sphinx-build -W -c docs . build/manual

The source folder is the root, so that the links between README.md, docs/ and models/ are the same in the
built manual as in plain Markdown.
"""

import re

from pygments.lexers.special import TextLexer
from sphinx.application import Sphinx

import awns_opt
import awns_opt.typing

project = "awns-opt"
author = "The awns-opt maintainers"
project_copyright = author
release = awns_opt.__version__

extensions = ["myst_nb", "sphinx.ext.autodoc", "numpydoc"]
root_doc = "README"
include_patterns = ["README.md", "CONTRIBUTING.md", "docs/**", "models/*.md"]
myst_heading_anchors = 3
# The notebooks are stored with their outputs, for readers of the repository. Every build runs them anew.
nb_execution_mode = "force"
nb_execution_raise_on_error = True
nb_execution_timeout = 300
nb_output_stderr = "warn"
exclude_patterns = ["**/.ipynb_checkpoints"]
# Otherwise the flag --json is printed with a dash.
smartquotes = False

default_role = "py:obj"
add_module_names = False
toc_object_entries_show_parents = "hide"
maximum_signature_line_length = 80
autodoc_member_order = "bysource"
# Signatures show an alias by its name, and not by all that it stands for.
autodoc_type_aliases = {
    name: name for name in awns_opt.typing.__all__ if not isinstance(getattr(awns_opt.typing, name), type)
}
numpydoc_show_class_members = False

html_theme = "furo"
html_title = f"{project} {release}"
html_show_sourcelink = False
templates_path = ["templates"]
html_additional_pages = {"index": "index.html"}

CONTENTS = {
    "Start": [
        "docs/page",
        "docs/tutorial",
        "docs/concepts",
        "docs/terms",
        "docs/estates",
        "docs/settlements",
        "docs/glossary",
    ],
    "Use": [
        "docs/commands",
        "docs/formats",
        "docs/python",
        "docs/models",
        "docs/reference",
        "docs/checking",
        "docs/limits",
    ],
    "Notebooks": ["docs/notebooks/fptas", "docs/notebooks/constraints", "docs/notebooks/heuristic"],
    "Research": ["docs/paper", "docs/study", "docs/fptas-paper", "docs/fptas", "docs/benchmarks"],
    "Models": ["models/README", "models/*"],
    "Develop": ["docs/extending", "CONTRIBUTING"],
}


def _add_contents(app: Sphinx, page: str, source: list[str]) -> None:
    """The sidebar is made here, so that no page needs markup that plain Markdown would show as noise."""
    if page == root_doc:
        for caption, pages in CONTENTS.items():
            entries = "\n".join(pages)
            source[0] += f"\n```{{toctree}}\n:caption: {caption}\n:glob:\n:hidden:\n\n{entries}\n```\n"


def _name_nested_aliases(*arguments: object) -> tuple[str | None, ...]:
    """Autodoc prints an alias inside another type as TypeAliasForwardRef('Number')."""
    signature_and_result = arguments[-2:]
    return tuple(
        text and re.sub(r"TypeAliasForwardRef\('(\w+)'\)", r"\1", text) for text in signature_and_result
    )


def setup(app: Sphinx) -> None:
    app.add_lexer("csv", TextLexer)
    app.connect("source-read", _add_contents)
    app.connect("autodoc-process-signature", _name_nested_aliases)
