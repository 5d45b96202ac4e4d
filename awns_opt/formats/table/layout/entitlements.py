"""Entitlements in a table: beside the agents' names, or in a row of their own."""

import re
import unicodedata
from collections.abc import Sequence
from fractions import Fraction

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.core.numbers import Exact
from awns_opt.formats.table.cells.grid import Cell, Grid
from awns_opt.formats.table.cells.spelling import NumberReader, is_number, spelling_of
from awns_opt.formats.table.hints import Selection
from awns_opt.formats.table.omissions import label_of

_IN_HEADING = re.compile(
    r"[(\[]? ?(?:share:? )?(?<![\w.,/])(?P<share>\d[\d.,]* ?%"
    r"|\d{1,3}/\d{1,3}(?![\d/])|(?<=[(\[])\d{1,2}(?=[)\]]))"
    r"(?: share)? ?[)\]]?",
    re.IGNORECASE,
)
_SURELY = re.compile(r"(?:entitlement|entitled(?: to)?|anteil|erbteil)[ :(%)]*", re.IGNORECASE)
_PERHAPS = re.compile(r"\b(?:shares?|split|percentage|entitlements)\b|^$", re.IGNORECASE)
# Not a time share, or a share in a boat.
_ONLY_OF_THE_WHOLE = re.compile(
    r"(?:(?:fair|agreed|ownership|legal|inheritance|estate|target|due|%) )?(?:shares?|split|percentage"
    r"|entitlements)?"
    r"(?: (?:due|owed|of (?:the )?(?:estate|total|whole|assets|property|inheritance)))?[ :(%)]*",
    re.IGNORECASE,
)
_PLURAL = re.compile(r"shares|^$", re.IGNORECASE)
_LONGEST = 200
_FINEST_FRACTION = 100


def without_entitlement_row(lines: Grid, keep: Selection) -> tuple[Grid, list[Cell] | None]:
    """The lines below a header, and apart from them the one that holds the entitlements."""
    kept = set(keep.rows_in(lines))
    named = lines.where(lambda text: text and (_SURELY.fullmatch(text) or _PERHAPS.search(text)))
    percentages = lines.where_all(lambda text: "%" in text)
    found = [row for row in sorted({*named, *percentages} - kept) if _holds_shares(row, lines)]
    if len(found) > 1:
        first, second = (lines[row][0].row for row in found[:2])
        raise InputError(f"rows {first} and {second} both hold the shares; keep one")
    return lines.without(found), lines[found[0]] if found else None


def _holds_shares(row: int, lines: Grid) -> bool:
    """`Shares` may be stock, so a doubtful name counts only over parts of a whole."""
    line = lines[row]
    label = label_of(line).text
    if not (surely := _SURELY.fullmatch(label)) and not _PERHAPS.search(label):
        return False
    cells = [cell for cell in line if is_number(cell.text)]
    in_percent = bool(cells) and ("%" in label or all("%" in cell.text for cell in cells))
    parts = _parts(cells)
    whole = len(parts) > 1 and _is_whole(parts)
    if surely:
        if parts and not whole and (in_percent or sum(parts) > 100):
            warn(f"row {line[0].row}: the entitlements do not add up to 100%, so only their ratio was read")
        return bool(cells)
    if whole and in_percent and _PLURAL.search(label):
        return not any(
            "%" in cell.text and is_number(cell.text)
            for place, other in enumerate(lines)
            if place != row
            for cell in other
        )
    if (
        whole
        and _ONLY_OF_THE_WHOLE.fullmatch(label)
        and (in_percent or (sum(parts) < 2 and not _PLURAL.search(label)))
    ):
        return True
    if label and (
        label.casefold() in ("share", "split") or ((whole or in_percent) and not _PLURAL.search(label))
    ):
        warn(
            f"row {line[0].row}: {quote(label)} was read as an item; if it holds "
            "the shares, call it Entitlement"
        )
    return False


def _parts(cells: Sequence[Cell]) -> list[Exact]:
    try:
        return _read(cells)
    except InputError:
        return []


def _read(cells: Sequence[Cell]) -> list[Exact]:
    reader = NumberReader(cells, None, comma_separated=True)
    parts = [reader.read(cell, f"{cell.place}: the entitlement") for cell in cells]
    # A workbook stores a third as 15 digits.
    short = [Fraction(part).limit_denominator(_FINEST_FRACTION) for part in parts]
    return [
        near if abs(near - part) * 10**12 < part else part for near, part in zip(short, parts, strict=True)
    ]


def _is_whole(parts: Sequence[Exact]) -> bool:
    """Thirds are often typed as 33 and 66."""
    return any(abs(Fraction(sum(parts)) / whole - 1) <= Fraction(1, 100) for whole in (1, 100))


def names_and_entitlements(
    headings: Sequence[Cell], row: Sequence[Cell | None]
) -> tuple[tuple[str, ...], tuple[Exact, ...] | None]:
    """The agents' names, and their entitlements from their headings or their cells in the row of shares."""
    names, in_heading = _from_headings(headings)
    if not (cells := [cell for cell in row if cell]):
        return names, in_heading
    in_row = tuple(_read(cells))
    if len({(spelling := spelling_of(cell.text)) and spelling.unit for cell in cells}) > 1:
        raise InputError(f"{cells[0].place}: the row of shares mixes percentages with other numbers")
    if in_heading and any(
        a * sum(in_row) != b * sum(in_heading) for a, b in zip(in_heading, in_row, strict=True)
    ):
        raise InputError(f"{cells[0].place}: these shares differ from those in the headings")
    return names, in_row


def _from_headings(headings: Sequence[Cell]) -> tuple[tuple[str, ...], tuple[Exact, ...] | None]:
    bare, shares = [], []
    for heading in headings:
        text = " ".join(unicodedata.normalize("NFKC", heading.name[:_LONGEST]).split())
        if found := _IN_HEADING.search(text):
            bare.append(f"{text[: found.start()]} {text[found.end() :]}".strip(" :,-\u2013"))
            shares.append(Cell(found["share"], heading.row, heading.column))
    marked = any(not share.text.isdigit() for share in shares)
    parts = _parts(shares)
    # Without a sign, numbers in brackets may be ages.
    if len(set(bare) - {""}) == len(headings) and marked and _is_whole(parts):
        return tuple(bare), tuple(parts)
    if marked or sum(parts) == 100:
        warn(
            f"{shares[0].place}: the headings hold no shares in percent that add up to 100, so "
            "none were read; see --entitlements"
        )
    return tuple(heading.name for heading in headings), None
