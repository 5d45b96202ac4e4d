"""What a table's columns of words say of its rows: which are debts or cash, and who must get which."""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from enum import Enum, auto
from itertools import islice

from awns_opt.formats.table.cells.grid import Cell, CellList
from awns_opt.formats.table.columns.marks import SOLD, is_marked, type_words
from awns_opt.formats.table.vocabulary import BLANK, NO, OWED, YES, any_of


class ItemKind(Enum):
    """What a row is: a good to divide, a debt to take on, or cash to share."""

    GOOD = auto()
    DEBT = auto()
    CASH = auto()


_OWED = r"debts?|liabilit(?:y|ies)|schulden?|dettes?|deudas?"
_DEBTS = rf"{_OWED}|loans?|mortgages?|owed"
_OFTEN_MISSPELT = ("debt", "liability", "separate", "must sell", "divisible")
_MOST_TYPES = 100
_CASH = "cash|money|bargeld|geld"
_KIND_WORDS = {
    ItemKind.DEBT: any_of(rf"(?:(?:joint|shared|marital|personal) )?(?:{_DEBTS})(?: \(\w+\))?"),
    ItemKind.CASH: any_of(_CASH),
}
# A yes under "Mortgage" says that the item has one.
_QUESTIONS = {ItemKind.DEBT: any_of(f"(?:is )?(?:{_OWED})"), ItemKind.CASH: any_of(f"(?:is )?(?:{_CASH})")}
_EITHER_HEADING = any_of(rf"assets? ?(?:or|/) ?(?:{_OWED})")
_KIND_HEADING = any_of(r"(?:(?:item|asset|row) )?(?:type|kind|class|typ|art)")
_CATEGORY_HEADING = any_of("category|section")
_ASSIGNMENT_HEADING = any_of(
    r"(?:assigned|promised|awarded|allocated)(?: to)?|(?:goes|give|given|must go) to"
    r"|who (?:gets|keeps)(?: it)?|kept by|geht an"
)
_NOBODY = any_of(r"none|nobody|either|open|unassigned|undecided|tbd|n/a|no|\?")
_NOT_A_NAME = any_of(r"[12]|split|both|shared?|joint|half|donate|charity")
_SOUNDS_LIKE = {
    ItemKind.DEBT: re.compile(rf"{OWED.pattern}|\b(?:overdraft|credit card)\b", re.IGNORECASE),
    ItemKind.CASH: re.compile(r"\b(?:cash|savings|checking|bank account|bargeld)\b", re.IGNORECASE),
}


def is_assignment_heading(heading: Cell) -> bool:
    """Whether a heading is one such as `Assigned to`."""
    return bool(_ASSIGNMENT_HEADING.fullmatch(heading.text))


def describes_kind(heading: Cell) -> bool:
    """Whether a heading is one such as `Type`, `Category` or `Asset or debt`."""
    return any(words.fullmatch(heading.text) for words in (_EITHER_HEADING, _KIND_HEADING, _CATEGORY_HEADING))


def kinds_in(heading: Cell, cells: Sequence[Cell]) -> list[ItemKind] | None:
    """What a column without numbers says of each row, or None if it has no mark that is known."""
    for kind, question in _QUESTIONS.items():
        answers = (cell.text.casefold() for cell in cells if cell.text)
        if question.fullmatch(heading.text) and all(text in YES | NO for text in answers):
            return [kind if cell.text.casefold() in YES else ItemKind.GOOD for cell in cells]
    if not describes_kind(heading):
        return None
    # As a category, cash may be an account that one of the two is to get whole.
    possible = (
        [ItemKind.DEBT] if _CATEGORY_HEADING.fullmatch(heading.text) else [ItemKind.DEBT, ItemKind.CASH]
    )
    initials = ("D", "L") if _EITHER_HEADING.fullmatch(heading.text) else ()

    def kind_of(text: str) -> ItemKind:
        fallback = ItemKind.DEBT if text.upper() in initials else ItemKind.GOOD
        words = type_words(text)
        return next((kind for kind in possible if any(map(_KIND_WORDS[kind].fullmatch, words))), fallback)

    by_text = {text: kind_of(text) for text in {cell.text for cell in cells}}
    if set(by_text.values()) == {ItemKind.GOOD} and not any(map(is_marked, by_text)):
        return None
    return [by_text[cell.text] for cell in cells]


def misspelt_marks(heading: Cell, cells: CellList) -> list[tuple[Cell, str]]:
    """In a column such as `Type`, the first cell with each word that is nearly a mark, and that mark."""
    if not _KIND_HEADING.fullmatch(heading.text):
        return []
    found = []
    for text in islice(dict.fromkeys(cells.texts), _MOST_TYPES):
        for word in type_words(text):
            is_known = is_marked(word) or any(each.fullmatch(word) for each in _KIND_WORDS.values())
            if not is_known and (near := get_close_matches(word.casefold(), _OFTEN_MISSPELT, 1, 0.75)):
                found.append((cells[cells.texts.index(text)], near[0]))
    return found


def assigned_agents(cells: Sequence[Cell], headings: Sequence[Cell]) -> list[Cell | None]:
    """The cells of a column of assignments, with None for each that names nobody, as `-` and `Sell` do.

    `headings` are those of the agents, one of whom may be called Sell.
    """
    agents = {heading.text.casefold() for heading in headings}

    def names_nobody(text: str) -> bool:
        is_sale = SOLD.fullmatch(text) and text.casefold() not in agents
        return bool(BLANK.fullmatch(text) or _NOBODY.fullmatch(text) or is_sale)

    return [None if names_nobody(cell.text) else cell for cell in cells]


def may_be_a_name(text: str) -> bool:
    """Whether an assignment may name a person, which `split` and `both` do not."""
    return not _NOT_A_NAME.fullmatch(text)


def sounds_like(text: str, kind: ItemKind) -> bool:
    """Whether a text suggests a debt or cash, as `credit card` and `savings` do."""
    return bool(_SOUNDS_LIKE[kind].search(text))
