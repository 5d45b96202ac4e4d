"""Filling the template of a page, with every name as text."""

import re
from collections.abc import Sequence
from functools import cache
from typing import Any

import jinja2

from awns_opt.core.display.text import printable


def filled(template: str, agents: Sequence[str], **content: Any) -> str:
    """Two people who were given no names are `Person 1` and `Person 2`, since a client is no agent."""
    page = _environment().get_template(f"{template}.html.jinja").render(agents=agents, **content)
    for number, agent in enumerate(agents, 1):
        if agent == f"Agent {number}" and f"Person {number}" not in agents:
            # What follows the mark may be typed as an option, so it keeps the names as they were read.
            for_clients, mark, rest = page.partition('<section id="method">')
            page = re.sub(rf"\b{agent}\b", f"Person {number}", for_clients) + mark + rest
    return page


@cache
def _environment() -> jinja2.Environment:
    return jinja2.Environment(
        loader=jinja2.PackageLoader("awns_opt.views.report", "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=lambda value: printable(value) if type(value) is str else value,
        trim_blocks=True,
        lstrip_blocks=True,
    )
