"""What a table says of its rows beside their numbers: which are debts or cash, and who must get which."""

import re
from collections.abc import Sequence
from enum import Enum, auto

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.formats.table.grid import Cell, Grid
from awns_opt.formats.table.words import BLANK, NO, YES


class Kind(Enum):
    GOOD = auto()
    DEBT = auto()
    CASH = auto()


def _any_of(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?:{pattern})[ ?:]*", re.IGNORECASE)


_DEBTS = r"debts?|liabilit(?:y|ies)|loans?|mortgages?|owed|schulden?|dettes?|deudas?"
_KIND_WORDS = {Kind.DEBT: _any_of(_DEBTS), Kind.CASH: _any_of("cash|money|bargeld|geld")}
_KIND_HEADING = _any_of(
    r"(?:(?:item|asset|row) )?(?:type|kind|class|typ|art)|assets? ?(?:or|/) ?(?:debts?|liabilit(?:y|ies))"
)
_LOOSE_KIND_HEADING = _any_of("category|notes?|section")
_OWNER_HEADING = _any_of(
    r"(?:assigned|promised|awarded|allocated)(?: to)?|(?:goes|give|given|must go) to"
    r"|who (?:gets|keeps)(?: it)?|kept by|geht an"
)
_NOBODY = _any_of(r"none|nobody|either|open|unassigned|undecided|tbd|n/a|no|\?")
_SECTIONS = {
    Kind.DEBT: _any_of(rf"(?:(?:joint|marital|shared|our) )?(?:{_DEBTS})(?: (?:and|&) (?:{_DEBTS}))?"),
    Kind.GOOD: _any_of(
        r"(?:(?:joint|marital|shared|our) )?(?:assets|property|goods|vermögen|actifs?|activos)"
    ),
}
_SOUNDS_LIKE = {
    Kind.DEBT: re.compile(rf"\b(?:{_DEBTS}|overdraft|credit card|hypothek)\b", re.IGNORECASE),
    Kind.CASH: re.compile(r"\b(?:cash|savings|checking|bank account|bargeld)\b", re.IGNORECASE),
}


def is_owner_column(heading: Cell) -> bool:
    return bool(_OWNER_HEADING.fullmatch(heading.text))


def kinds_in(heading: Cell, cells: Sequence[Cell]) -> list[Kind] | None:
    """What a column without numbers says of each row, or None if it marks neither debts nor cash."""
    for kind, words in _KIND_WORDS.items():
        answers = (cell.text.casefold() for cell in cells if cell.text)
        if words.fullmatch(heading.text.casefold().removeprefix("is ")) and all(
            text in YES | NO for text in answers
        ):
            return [kind if cell.text.casefold() in YES else Kind.GOOD for cell in cells]
    if _KIND_HEADING.fullmatch(heading.text):
        meant = [Kind.DEBT, Kind.CASH]
    elif _LOOSE_KIND_HEADING.fullmatch(heading.text):
        # As a category, cash may be an account that the two value differently.
        meant = [Kind.DEBT]
    else:
        return None
    kinds = [
        next((kind for kind in meant if _KIND_WORDS[kind].fullmatch(cell.text)), Kind.GOOD) for cell in cells
    ]
    return kinds if Kind.CASH in meant or Kind.DEBT in kinds else None


def without_sections(body: Grid) -> tuple[Grid, list[bool]]:
    """The rows without headings such as Assets and Debts, and whether each stands under one of debts."""
    alone = [[cell for cell in line if cell.text] for line in body]
    titles = [_section(cells[0]) if len(cells) == 1 else None for cells in alone]
    if Kind.DEBT not in titles:
        return body, [False] * len(body)
    lines, owed, debts_from = [], [], None
    for line, cells, title in zip(body, alone, titles, strict=True):
        if title is Kind.DEBT:
            debts_from = cells[0]
            warn(f"{debts_from.place}: the rows under {quote(debts_from.text)} were read as debts")
        elif title is Kind.GOOD:
            debts_from = None
        elif debts_from and len(cells) == 1:
            raise InputError(
                f"{cells[0].place}: {quote(cells[0].text)} has no numbers, so it may "
                "end the debts that begin in "
                f"row {debts_from.row}; remove it, or write each debt with a minus sign and no heading"
            )
        else:
            lines.append(line)
            owed.append(debts_from is not None)
    return lines, owed


def _section(cell: Cell) -> Kind | None:
    return next((kind for kind, words in _SECTIONS.items() if words.fullmatch(cell.text)), None)


def promised_names(cells: Sequence[Cell]) -> list[Cell | None]:
    return [None if BLANK.fullmatch(cell.text) or _NOBODY.fullmatch(cell.text) else cell for cell in cells]


def sounds_like(name: str, kind: Kind) -> bool:
    return bool(_SOUNDS_LIKE[kind].search(name))
