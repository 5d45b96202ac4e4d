"""The small pieces that sentences about a plan are made of."""

from collections.abc import Sequence
from fractions import Fraction

from awns_opt.core.instance import terms_of
from awns_opt.core.numbers import brief
from awns_opt.core.plan import Plan
from awns_opt.core.plan_text import amount_text

SCHEME_NAMES = {"fptas": "our variant of the FPTAS", "fptas-paper": "the paper's scheme"}


def figure(value: Fraction | float) -> str:
    return brief(value).replace("~", "about ")


def names_in_words(names: Sequence[str]) -> str:
    if len(names) < 2:
        return "".join(names) or "nothing"
    return f"{', '.join(names[:-1])} and {names[-1]}"


def amount(plan: Plan, points: Fraction) -> str:
    return amount_text(plan.instance, points).replace("~", "about ", 1)


def has_equal_shares(plan: Plan) -> bool:
    return terms_of(plan.instance).powers == (1, 1)
