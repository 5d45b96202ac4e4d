"""Entitlements in a table: beside the agents' names, or in a row of their own."""

import re
from collections.abc import Sequence
from fractions import Fraction

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.core.numbers import Exact
from awns_opt.formats.table.grid import Cell, Grid
from awns_opt.formats.table.spelling import NumberReader, is_number, spelling_of

_IN_HEADING = re.compile(
    r"(?P<name>.*?\S)[ :\-\u2013]*?(?: (?=\d)|[(\[] ?)(?P<share>\d[\d.,]* ?%|\d+/\d+) ?[)\]]?"
)
_SURELY = re.compile(r"entitle(?:ments?|d(?: to)?)|anteile?|erbteil|quote", re.IGNORECASE)
_PERHAPS = re.compile(r"(?:(?:agreed|target|ownership) )?(?:share|split|percentage)(?: due)?|", re.IGNORECASE)
_PERCENT_SIGN = re.compile(r" ?\(?%\)?")
_LONGEST = 200


def without_share_row(lines: Grid) -> tuple[Grid, list[Cell] | None]:
    """The lines below a header, and apart from them the one that holds the entitlements."""
    found = [line for line in lines if len(_label(line)) < 30 and _holds_shares(line, lines)]
    if len(found) > 1:
        raise InputError(f"rows {found[0][0].row} and {found[1][0].row} both hold the shares; keep one")
    return ([line for line in lines if line is not found[0]], found[0]) if found else (lines, None)


def _label(line: Sequence[Cell]) -> str:
    return next((cell.text for cell in line if cell.text and not is_number(cell.text)), "")


def _holds_shares(line: list[Cell], lines: Grid) -> bool:
    """`Shares` may be stock, so a doubtful name counts only over parts of a whole."""
    label = _PERCENT_SIGN.sub("", _label(line))
    plural = label.casefold() == "shares"
    if not (plural or _SURELY.fullmatch(label) or _PERHAPS.fullmatch(label)):
        return False
    cells = [cell for cell in line if is_number(cell.text)]
    if len(cells) < 2 or _SURELY.fullmatch(label):
        return len(cells) >= 2
    in_percent = "%" in _label(line) or all("%" in cell.text for cell in cells)
    if plural or not label:
        others = (cell for other in lines if other is not line for cell in other)
        return (
            in_percent
            and not any("%" in cell.text and is_number(cell.text) for cell in others)
            and _is_whole(_parts(cells))
        )
    parts = _parts(cells)
    if _is_whole(parts) and (in_percent or sum(parts) < 2):
        return True
    if in_percent or _is_whole(parts):
        warn(
            f"row {line[0].row}: {quote(label)} was read as an item; if it holds "
            "the shares, call it Entitlement"
        )
    return False


def _parts(cells: Sequence[Cell]) -> list[Exact]:
    reader = NumberReader(cells, None, comma_separated=True)
    try:
        return [reader.read(cell, "a share") for cell in cells]
    except InputError:
        return []


def _is_whole(parts: Sequence[Exact]) -> bool:
    """Thirds are often typed as 33 and 66."""
    return any(abs(Fraction(sum(parts)) / whole - 1) <= Fraction(1, 100) for whole in (1, 100))


def names_and_shares(
    headings: Sequence[Cell], row: Sequence[Cell | None]
) -> tuple[tuple[str, ...], tuple[Exact, ...] | None]:
    """The agents' names, and their entitlements from their headings or their cells in the row of shares."""
    names = tuple(heading.name for heading in headings)
    found = [_IN_HEADING.fullmatch(name) if len(name) < _LONGEST else None for name in names]
    in_heading = None
    if any(found):
        cells = [
            Cell(each["share"], cell.row, cell.column)
            for each, cell in zip(found, headings, strict=True)
            if each
        ]
        bare = tuple(each["name"] for each in found if each)
        if len(set(bare)) == len(names) and _is_whole(parts := _parts(cells)):
            names, in_heading = bare, tuple(parts)
        else:
            warn(
                f"{cells[0].place}: the shares in the headings do not add up to 100%, so they "
                "were not read; use --entitlements"
            )
    if (cells := [cell for cell in row if cell]) == []:
        return names, in_heading
    reader = NumberReader(cells, None, comma_separated=True)
    in_row = tuple(reader.read(cell, f"{cell.place}: the entitlement") for cell in cells)
    if len({(spelling := spelling_of(cell.text)) and spelling.unit for cell in cells}) > 1:
        raise InputError(f"{cells[0].place}: the row of shares mixes percentages with other numbers")
    if in_heading and any(
        a * sum(in_row) != b * sum(in_heading) for a, b in zip(in_heading, in_row, strict=True)
    ):
        raise InputError(f"{cells[0].place}: these shares differ from those in the headings")
    return names, in_row
