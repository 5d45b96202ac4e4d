"""The small pieces that sentences about a plan are made of."""

from collections.abc import Sequence

from awns_opt.core.display.text import listing
from awns_opt.core.instance import terms_of
from awns_opt.core.plan import Plan

SCHEME_NAMES = {"fptas": "our variant of the FPTAS", "fptas-paper": "the paper's scheme"}
_MOST_NAMED = 12


def few_names(names: Sequence[str]) -> str:
    more = len(names) - _MOST_NAMED
    return listing(names[:_MOST_NAMED]) + (f" and {more:,} more" if more > 0 else "")


def has_equal_shares(plan: Plan) -> bool:
    return terms_of(plan.instance).powers == (1, 1)
