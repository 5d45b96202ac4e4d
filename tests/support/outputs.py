"""Reading what the package writes, as a user would."""

import json
import re
import shlex
from fractions import Fraction


def stated_factor(path):
    lines = path.read_text().splitlines()
    comment = " ".join(line[2:] for line in lines if line[:2] in ("# ", "* ", "\\ "))
    factor = re.search(r"Multiply the objective by (-?[\d/ ]+) to", comment)
    return Fraction(factor[1].replace(" ", "") if factor else 1)


def follow(awns, out):
    """The plans that the commands in a notice give."""
    commands = re.findall(r"^ +awns (.*)$", out, re.MULTILINE)
    return [json.loads(awns(*shlex.split(command), "--json")[1])["plan"] for command in commands]
