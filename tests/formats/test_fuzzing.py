"""Damaged files are read or refused, and never end in another error. What is read must be in the file."""

import random
import re
from collections import Counter
from fractions import Fraction

import pytest

from tests.support.sheets import CLEAN, EXPECTED, GERMAN, JSON, MAPOF, SPLIDDIT, opened

SIGNS = ",;\t\n\r\"'%$€.-+e/()[]{}:#= 019\0\ufeff∞²"
WORDS = ["1e999", "1,200", "1.200", "Total", "price", "cost", "item", "agent", "inf", "no", "null"]
PIECES = ["", *SIGNS, *WORDS, "\n\n", "sep=", "```"]
TEXTS = {
    "csv": (CLEAN, "a.csv"),
    "semicolons": (GERMAN, "-"),
    "headerless": ("a,1,2,4\nb,5,2,1\n", "a.csv"),
    "spliddit": (SPLIDDIT, "a.instance"),
    "mapof": (MAPOF, "-"),
    "json": (JSON, "a.json"),
}


def drawn_options(rng, name):
    if not name.endswith(".csv"):
        return {}
    return rng.choice([{}, {}, {"rows": "items"}, {"rows": "agents"}, {"decimal": "comma"}])


@pytest.mark.parametrize("kind", TEXTS)
def test_edited_text(kind):
    rng, outcomes = random.Random(kind), Counter()
    whole, name = TEXTS[kind]
    original = opened(whole.encode(), name)
    assert original is not None
    for _ in range(600):
        text = whole
        for _ in range(rng.choice([1, 1, 1, 2, 6])):
            digits = [match.start() for match in re.finditer(r"\d", text)]
            start = rng.choice(digits if digits and rng.random() < 0.5 else range(len(text) + 1))
            text = text[:start] + rng.choice(PIECES) + text[start + rng.choice([0, 0, 1, 1, 12]) :]
        instance = opened(text.encode(), name, **drawn_options(rng, name))
        outcomes["refused" if instance is None else "same" if instance == original else "changed"] += 1
    assert min(outcomes[each] for each in ("refused", "same", "changed")) >= 5


def test_drawn_grids():
    rng, outcomes = random.Random(1), Counter()
    for _ in range(1500):
        width, odd_share = rng.randint(1, 5), rng.choice([0, 0.1, 0.3, 1])
        rows = [
            [
                rng.choice(["", "x", "y", *WORDS]) if rng.random() < odd_share else str(rng.randint(1, 99))
                for _ in range(width - (rng.random() < odd_share / 2))
            ]
            for _ in range(rng.randint(0, 5))
        ]
        text = "\n".join(map(";".join, rows))
        instance = opened(text.encode(), "a.csv", **drawn_options(rng, "a.csv"))
        outcomes[instance is not None] += 1
        if instance is not None:
            written = {0, Fraction("1.2"), 1200, *map(int, re.findall(r"\d+", text))}
            assert {*instance.u1, *instance.u2, *instance.prices} <= written
    assert min(outcomes[True], outcomes[False]) >= 100


def test_drawn_bytes():
    rng, outcomes = random.Random(1), Counter()
    for _ in range(400):
        start = rng.choice([b"", b"PK\x03\x04", b"\xff\xfe", CLEAN.encode()])
        instance = opened(start + rng.randbytes(rng.choice([1, 2, 5, 60])), "-")
        outcomes[instance is not None] += 1
        if instance is not None:
            assert (instance.u1, instance.u2) == (EXPECTED.u1, EXPECTED.u2)
    assert min(outcomes[True], outcomes[False]) >= 10
