"""Headings between the rows that say which of them are debts."""

import re

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.formats.table.grid import Cell, Grid
from awns_opt.formats.table.spelling import has_numbers

_OWNED = r"(?:(?:joint|marital|shared|our) )?"
# Not "Mortgage" or "Loan", which may be an item that has no value yet.
_OWED = r"(?:debts?|liabilit(?:y|ies)|loans|schulden|dettes|deudas)"
_DEBTS = re.compile(rf"{_OWNED}{_OWED}(?: (?:and|&) {_OWED}| owed)?[ :]*", re.IGNORECASE)
_ASSETS = re.compile(rf"{_OWNED}(?:assets|property|goods|vermögen|actifs?|activos)[ :]*", re.IGNORECASE)
_SUM = re.compile(r"\b(?:totals?|sum)\b|^net\b", re.IGNORECASE)
_WAY_OUT = "or write each debt with a minus sign and no heading"


def without_sections(body: Grid) -> tuple[Grid, list[bool]]:
    """The rows without headings such as Assets and Debts, and whether each stands under one of debts."""
    names = [
        next(cell for cell in line if cell.text) if any(cell.text for cell in line) else line[0]
        for line in body
    ]
    if not any(
        _DEBTS.fullmatch(name.text) and not has_numbers(line, 1)
        for name, line in zip(names, body, strict=True)
    ):
        return body, [False] * len(body)
    lines, owed = [], []
    heading: Cell | None = None
    debts: list[Cell] = []
    for name, line in zip(names, body, strict=True):
        bare = not has_numbers(line, 1)
        if bare and (_DEBTS.fullmatch(name.text) or _ASSETS.fullmatch(name.text)):
            heading = name if _DEBTS.fullmatch(name.text) else None
            continue
        if _SUM.search(name.text):
            raise InputError(
                f"{name.place}: {quote(name.text)} may be a sum, which would count twice; remove or rename it"
            )
        if heading and (bare or (debts and heading.row < debts[-1].row < name.row - 1)):
            why = "has no numbers" if bare else "follows a blank row"
            raise InputError(
                f"{name.place}: {quote(name.text)} {why}, so the debts under row {heading.row} may end here; "
                f"put a row Assets before it, {_WAY_OUT}"
            )
        lines.append(line)
        owed.append(heading is not None)
        debts += [name] * owed[-1]
    if debts:
        listed = quote([cell.text for cell in debts])
        warn(f"row {debts[0].row}: the rows under a heading of debts were read as debts: {listed}")
    return lines, owed
