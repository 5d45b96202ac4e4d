"""What a column of words holds, judged by its cells and not by its heading."""

import re
from collections.abc import Sequence

from awns_opt.formats.table.columns.column import Column
from awns_opt.formats.table.columns.marks import says_shared
from awns_opt.formats.table.vocabulary import BLANK, CURRENCY, names_a_thing, unit_name, words_of

OWNER = re.compile(r"\bown|\bheld\b|\btitled?\b|\bname\b|eigent|propri|propie|titula|eigenaar", re.IGNORECASE)
"""In a heading, it says that the names below are those of today's owners."""

_MOST_CATEGORIES = 12
_LONGEST_CATEGORY = 40
_SAMPLE_ROWS = 2000
_CURRENCY = re.compile(rf"{CURRENCY}|euros?|dollars?|pounds?|yen", re.IGNORECASE)
_SPELLED_OUT = {"EURO": "€", "DOLLAR": "$", "POUND": "£", "YEN": "¥"}


def distinct_words(column: Column, most: int = _MOST_CATEGORIES) -> list[str]:
    """Its different texts in their order, without blanks. Empty if there are more than `most`."""
    for texts in (column.cells.texts[:_SAMPLE_ROWS], column.cells.texts):
        distinct = dict.fromkeys(texts)
        if len(distinct) > most + 2:
            return []
    words = [text for text in distinct if not BLANK.fullmatch(text)]
    return words if len(words) <= most else []


def categories_in(column: Column) -> list[str]:
    """Its words, if they repeat as categories do."""
    words = distinct_words(column)
    filled = len(column.cells) - column.cells.texts.count("")
    is_short = all(len(word) <= _LONGEST_CATEGORY for word in words)
    sorts_the_rows = len(words) > 1 or filled < len(column.cells)
    return words if is_short and sorts_the_rows and 4 * len(words) <= 3 * filled else []


def differs_in_every_row(column: Column) -> bool:
    texts = column.cells.texts
    return len(set(texts) - {""}) == len(texts)


def agent_meant(name: str, agents: Sequence[str]) -> int | None:
    """The one agent whom a name means, as `Dana` means `Dana's estimate`."""
    words = set(words_of(name)) - {"s"}
    if not words or names_a_thing(name):
        return None
    meant = [place for place, agent in enumerate(agents) if words <= set(words_of(agent))]
    return meant[0] if len(meant) == 1 else None


def names_agents(column: Column, agents: Sequence[Column]) -> bool:
    """Whether it has the names of the agents, and otherwise only words such as `joint`."""
    headings = [*dict.fromkeys(agent.heading.name for agent in agents)]
    names = [word for word in distinct_words(column) if not says_shared(word)]
    return bool(names) and all(agent_meant(name, headings) is not None for name in names)


def currencies_in(column: Column) -> list[str]:
    """The currencies of a column that has nothing else. Beside a known one, any three capitals count."""
    words = distinct_words(column)
    is_known = [bool(_CURRENCY.fullmatch(word)) for word in words]
    if not any(is_known) or not all(
        k or re.fullmatch("[A-Z]{3}", w) for k, w in zip(is_known, words, strict=True)
    ):
        return []
    return [
        *dict.fromkeys(_SPELLED_OUT.get(word.upper().removesuffix("S")) or unit_name(word) for word in words)
    ]
