"""Headings between the rows that say which of them are debts."""

import re

from awns_opt.core.errors import quote
from awns_opt.formats.open_points import guess, refusal
from awns_opt.formats.table.cells.grid import Cell, Grid
from awns_opt.formats.table.cells.spelling import has_numbers
from awns_opt.formats.table.choices import (
    keep_items,
    skip_items,
)
from awns_opt.formats.table.hints import Selection
from awns_opt.formats.table.omissions import label_of
from awns_opt.formats.table.vocabulary import MAY_BE_A_SUM

_OWNED = r"(?:(?:joint|marital|shared|our) )?"
# Not "Mortgage" or "Loan", which may be an item that has no value yet.
_OWED = (
    r"(?:debts?|liabilit(?:y|ies)|loans|schulden|verbindlichkeiten|dettes|passifs?|deudas|pasivos?|debiti"
    r"|passività|passiva|dívidas|skulder|długi|долги|what we owe)"
)
_DEBTS = re.compile(rf"{_OWNED}{_OWED}(?: (?:and|&) {_OWED}| owed)?[ :]*", re.IGNORECASE)
_ASSETS = re.compile(
    rf"{_OWNED}(?:assets|property|goods|vermögen|vermögenswerte|actifs?|activos?|attività|ativos|bezittingen"
    rf"|aktiva|what we own|tillgångar|aktywa|активы)[ :]*",
    re.IGNORECASE,
)


def is_heading_of_debts(text: str) -> bool:
    return bool(_DEBTS.fullmatch(text))


def without_sections(body: Grid, keep: Selection) -> tuple[Grid, list[bool], list[Cell]]:
    """Take the headings of debts and assets out of the body, if it has a heading of debts.

    Returns the other rows, whether each of them stands under a heading of debts, and the headings.
    """
    candidates = body.at(body.where(_DEBTS.fullmatch))
    if not any(_DEBTS.fullmatch(label_of(row).text) and not has_numbers(row, 1) for row in candidates):
        return body, [False] * len(body), []
    remaining, under_debts, headings = [], [], []
    debts_heading: Cell | None = None
    debts: list[Cell] = []
    for index, row in enumerate(body):
        label = label_of(row)
        only_words = not has_numbers(row, 1) and not keep.has_row(row)
        if only_words and (_DEBTS.fullmatch(label.text) or _ASSETS.fullmatch(label.text)):
            debts_heading = label if _DEBTS.fullmatch(label.text) else None
            headings.append(label)
            continue
        if MAY_BE_A_SUM.search(label.text) and not keep.has_row(row):
            debts_heading = None
        if debts_heading:
            follows_gap = debts and debts_heading.row < debts[-1].row < label.row - 1
            if only_words or (follows_gap and not keep.has_row(row)):
                why = "has no numbers" if only_words else "follows a blank row, or one that is skipped"
                raise refusal(
                    f"{label.place}: {quote(label.text)} {why}, so the debts under row {debts_heading.row} "
                    "may end here",
                    f"Is {quote(label.text)} still among the debts?",
                    skip_items([label], "pass over it, and go on with debts")
                    if only_words
                    else keep_items([label], "read it as a debt"),
                    remedy="put a row Assets before it, or write each debt with a minus sign and no heading",
                )
            debts.append(label)
        remaining.append(index)
        under_debts.append(debts_heading is not None)
    if debts := [label for label in debts if not keep.has([label], [label])]:
        listed = quote([cell.text for cell in debts])
        guess(
            f"row {debts[0].row}: the rows under a heading of debts were read as debts: {listed}",
            "Are these debts?",
            keep_items(debts, "confirm that"),
        )
    return body.at(remaining), under_debts, headings
