"""Reading what the package writes, as a user would."""

import html
import json
import re
import shlex
from fractions import Fraction


def stated_factor(path):
    lines = path.read_text().splitlines()
    comment = " ".join(line[2:] for line in lines if line[:2] in ("# ", "* ", "\\ "))
    factor = re.search(r"Multiply the objective by (-?[\d/ ]+) to", comment)
    return Fraction(factor[1].replace(" ", "") if factor else 1)


def notice(out, label):
    """The lines of the notice with that label, or an empty text."""
    blocks = [
        block for block in out.split("\n\n") if not re.search("^(Problem|Agents|Welfare) ", block, re.M)
    ]
    found = re.search(rf"^{label}  +(.*(?:\n .*)*)", "\n".join(blocks), re.MULTILINE)
    return found[1] if found else ""


def follow(awns, out, label="Better plan"):
    """The plans that the commands in a notice give."""
    commands = re.findall(r"^ +awns (.*)$", notice(out, label), re.MULTILINE)
    return [json.loads(awns(*shlex.split(command), "--json")[1])["plan"] for command in commands]


def words_of(path):
    """The text of a page."""
    body = path.read_text(encoding="utf-8").split("<body>")[1]
    return " ".join(html.unescape(re.sub(r"<style.*?</style>|<[^>]*>", " ", body, flags=re.DOTALL)).split())
