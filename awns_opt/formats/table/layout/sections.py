"""Headings between the rows that say which of them are debts."""

import re

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.formats.table.cells.grid import Cell, Grid
from awns_opt.formats.table.cells.spelling import has_numbers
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
_ADVICE = "or write each debt with a minus sign and no heading"


def without_sections(body: Grid, keep: Selection) -> tuple[Grid, list[bool], list[Cell]]:
    """The rows, whether each stands under a heading of debts, and apart from them those headings."""
    if not any(
        _DEBTS.fullmatch(label_of(line).text) and not has_numbers(line, 1)
        for line in body.at(body.where(_DEBTS.fullmatch))
    ):
        return body, [False] * len(body), []
    rows, owed, headings = [], [], []
    heading: Cell | None = None
    debts: list[Cell] = []
    for row, line in enumerate(body):
        name = label_of(line)
        bare = not has_numbers(line, 1) and not keep.has_row(line)
        if bare and (_DEBTS.fullmatch(name.text) or _ASSETS.fullmatch(name.text)):
            heading = name if _DEBTS.fullmatch(name.text) else None
            headings.append(name)
            continue
        is_sum = MAY_BE_A_SUM.search(name.text) and not keep.has_row(line)
        if heading and not is_sum and (bare or (debts and heading.row < debts[-1].row < name.row - 1)):
            why = "has no numbers" if bare else "follows a blank row"
            raise InputError(
                f"{name.place}: {quote(name.text)} {why}, so the debts under row {heading.row} may end here; "
                f"put a row Assets before it, {_ADVICE}"
            )
        heading = None if is_sum else heading
        rows.append(row)
        owed.append(heading is not None)
        debts += [name] * owed[-1]
    if debts:
        listed = quote([cell.text for cell in debts])
        warn(f"row {debts[0].row}: the rows under a heading of debts were read as debts: {listed}")
    return body.at(rows), owed, headings
