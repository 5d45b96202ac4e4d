"""Entitlements in a table: beside the agents' names, or in a row of their own."""

import re
import unicodedata
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from awns_opt.core.errors import InputError, quote
from awns_opt.core.numbers import Exact
from awns_opt.formats.open_points import Choice, OpenPointError, guess, refusal
from awns_opt.formats.table.cells.grid import Cell, Grid
from awns_opt.formats.table.cells.spelling import NumberReader, is_number, spelling_of
from awns_opt.formats.table.choices import (
    as_role,
    keep_items,
    skip_items,
)
from awns_opt.formats.table.hints import Selection
from awns_opt.formats.table.omissions import label_of

# As in "Pat (60%)", "Pat 3/5" or "Pat (60)".
_IN_HEADING = re.compile(
    r"[(\[]? ?(?:share:? )?(?<![\w.,/])(?P<share>\d[\d.,]* ?%"
    r"|\d{1,3}/\d{1,3}(?![\d/])|(?<=[(\[])\d{1,2}(?=[)\]]))"
    r"(?: share)? ?[)\]]?",
    re.IGNORECASE,
)
_SURE_LABEL = re.compile(r"(?:entitlement|entitled(?: to)?|anteil|erbteil)[ :(%)]*", re.IGNORECASE)
_POSSIBLE_LABEL = re.compile(r"\b(?:shares?|split|percentage|entitlements?)\b|^$", re.IGNORECASE)
# Not a time share, or a share in a boat.
_ONLY_OF_THE_WHOLE = re.compile(
    r"(?:(?:fair|agreed|ownership|legal|inheritance|estate|target|due|%) )?(?:shares?|split|percentage"
    r"|entitlements)?"
    r"(?: (?:due|owed|of (?:the )?(?:estate|total|whole|assets|property|inheritance)))?[ :(%)]*",
    re.IGNORECASE,
)
# "Shares" may be stock, and a row with no label may be anything.
_WEAK_LABEL = re.compile(r"shares|^$", re.IGNORECASE)
_WHICH = "What shares are the two due?"
_LONGEST = 200
_FINEST_FRACTION = 100


class EntitlementRows(NamedTuple):
    """The row that holds the entitlements, if there is one, and the `doubtful` rows to ask about."""

    row: list[Cell] | None
    doubtful: list[list[Cell]]


def without_entitlement_row(body: Grid, keep: Selection) -> tuple[Grid, EntitlementRows]:
    """The body without the row that holds the entitlements, and what was found."""
    kept = set(keep.rows_in(body))
    labelled = body.where(lambda text: text and (_SURE_LABEL.fullmatch(text) or _POSSIBLE_LABEL.search(text)))
    in_percent = body.where_all(lambda text: "%" in text)
    judged = {index: _judged(index, body) for index in sorted({*labelled, *in_percent} - kept)}
    found = [index for index, each in judged.items() if each.holds_entitlements]
    if len(found) > 1:
        raise said_twice([body[index][0] for index in found[:2]], "hold the shares")
    doubtful = [body[index] for index, each in judged.items() if each.is_doubtful]
    return body.without(found), EntitlementRows(body[found[0]] if found else None, doubtful)


def warn_of_doubtful_entitlements(rows: EntitlementRows, headings: Sequence[Cell]) -> None:
    """Only numbers under the `headings` are offered as shares."""
    for row in rows.doubtful:
        label = label_of(row)
        if row == rows.row:
            guess(
                f"row {row[0].row}: the entitlements do not add up to 100%, so only their ratio was read",
                "Is that ratio meant?",
                _as_entitlements(row, headings, "confirm that"),
                skip_items([label], "give the two equal shares"),
            )
        else:
            # Whether it is an item is found later: it may stand below the total.
            guess(
                f"row {row[0].row}: {quote(label.text)} was treated like the row of an item, "
                "not as the shares",
                "Is this an item, or the shares that the two are due?",
                keep_items([label]),
                _as_entitlements(row, headings, "read it as the shares"),
                remedy="if it holds the shares, call it Entitlement",
            )


def said_twice(cells: Sequence[Cell], what: str) -> OpenPointError:
    first, second = cells
    return refusal(
        f"rows {first.row} and {second.row} both {what}",
        "Which of them counts?",
        skip_items([second], "read the first"),
        skip_items([first], "read the second"),
    )


def _as_entitlements(row: Sequence[Cell], headings: Sequence[Cell], label: str) -> Choice | None:
    """With a share for each heading, which is empty where the row has no number under it."""
    cells = [cell for cell in row if is_number(cell.text)]
    parts = _read_or_nothing(cells)
    if len(parts) < 2 or min(parts) <= 0:
        return None
    shares = [""] * len(headings)
    for cell, part in zip(cells, parts, strict=True):
        # In a transposed table, a cell shares the row of the file with its heading.
        above = [at for at, top in enumerate(headings) if cell.column == top.column or cell.row == top.row]
        if not above:
            return None
        shares[above[0]] = str(part)
    return skip_items([label_of(row)], label, entitlements=":".join(shares))


class _Judgement(NamedTuple):
    holds_entitlements: bool
    is_doubtful: bool = False


def _judged(index: int, body: Grid) -> _Judgement:
    """`Entitlement` always holds them. A label such as `Share` does only over parts of a whole."""
    row = body[index]
    label = label_of(row).text
    is_sure = _SURE_LABEL.fullmatch(label)
    if not is_sure and not _POSSIBLE_LABEL.search(label):
        return _Judgement(False)
    cells = [cell for cell in row if is_number(cell.text)]
    in_percent = bool(cells) and ("%" in label or all("%" in cell.text for cell in cells))
    parts = _read_or_nothing(cells)
    is_whole = len(parts) > 1 and make_a_whole(parts)
    if is_sure:
        return _Judgement(bool(cells), bool(parts) and not is_whole and (in_percent or sum(parts) > 100))
    if _WEAK_LABEL.search(label):
        return _Judgement(is_whole and in_percent and not _has_percentages(body.without([index])))
    if is_whole and _ONLY_OF_THE_WHOLE.fullmatch(label) and (in_percent or sum(parts) < 2):
        return _Judgement(True)
    return _Judgement(False, is_whole or in_percent or label.casefold() in ("share", "split"))


def _has_percentages(rows: Grid) -> bool:
    return any("%" in cell.text and is_number(cell.text) for row in rows for cell in row)


def _read_or_nothing(cells: Sequence[Cell]) -> list[Exact]:
    try:
        return _read(cells)
    except InputError:
        return []


def _read(cells: Sequence[Cell]) -> list[Exact]:
    reader = NumberReader(cells, None, comma_separated=True)
    return [_simplified(reader.read(cell, f"{cell.place}: the entitlement")) for cell in cells]


def _simplified(part: Exact) -> Exact:
    """The simple fraction that a number all but equals, since a workbook stores a third as 15 digits."""
    simple = Fraction(part).limit_denominator(_FINEST_FRACTION)
    return simple if abs(simple - part) * 10**12 < part else part


def make_a_whole(parts: Sequence[Exact]) -> bool:
    """Whether they add up to 1 or 100, give or take 1%, since thirds are often typed as 33 and 66."""
    return any(abs(Fraction(sum(parts)) / whole - 1) <= Fraction(1, 100) for whole in (1, 100))


def names_and_entitlements(
    headings: Sequence[Cell], row: Sequence[Cell | None], *, are_confirmed: bool
) -> tuple[tuple[str, ...], tuple[Exact, ...] | None]:
    """The agents' names, and their entitlements from their headings or from their cells in `row`.

    `are_confirmed` says that the user has named these headings as the agents.
    """
    names, in_headings = _from_headings(headings, are_confirmed=are_confirmed)
    cells = [cell for cell in row if cell]
    if not cells:
        return names, in_headings
    without_row = skip_items(cells[:1], "leave this row out")
    try:
        in_row = tuple(_read(cells))
    except OpenPointError as error:
        raise refusal(error.point.finding, _WHICH, without_row, remedy="write whole numbers") from None
    except InputError as error:
        raise refusal(str(error), _WHICH, without_row, remedy="write a share for each person") from None
    spellings = [spelling_of(cell.text) for cell in cells]
    units = {spelling.unit if spelling else None for spelling in spellings}
    if len(units) > 1:
        finding = f"{cells[0].place}: the row of shares mixes percentages with other numbers"
        raise refusal(finding, _WHICH, without_row, remedy="write them alike")
    if in_headings and not _are_proportional(in_headings, in_row):
        raise refusal(
            f"{cells[0].place}: these shares differ from those in the headings", _WHICH, without_row
        )
    return names, in_row


def _from_headings(
    headings: Sequence[Cell], *, are_confirmed: bool
) -> tuple[tuple[str, ...], tuple[Exact, ...] | None]:
    """`Pat (60%)` and `Sam (40%)` as two names and two entitlements, or else the headings as they are."""
    names, shares = [], []
    for heading in headings:
        text = " ".join(unicodedata.normalize("NFKC", heading.name[:_LONGEST]).split())
        if found := _IN_HEADING.search(text):
            names.append(f"{text[: found.start()]} {text[found.end() :]}".strip(" :,-\u2013"))
            shares.append(Cell(found["share"], heading.row, heading.column))
    parts = _read_or_nothing(shares)
    # Without a percent sign or a slash, numbers in brackets may be ages.
    has_sign = any(not share.text.isdigit() for share in shares)
    all_named = len(set(names) - {""}) == len(headings)
    if all_named and has_sign and make_a_whole(parts):
        return tuple(names), tuple(parts)
    if (has_sign or sum(parts) == 100) and not are_confirmed:
        ratio = ":".join(map(str, parts))
        as_shares = as_role("agent", *headings, label=f"give them shares of {ratio}", entitlements=ratio)
        guess(
            f"{shares[0].place}: the headings hold no shares in percent that add up to 100, so "
            "none were read",
            _WHICH,
            as_role("agent", *headings, label="confirm that"),
            as_shares if len(parts) == len(headings) == 2 and min(parts) > 0 else None,
        )
    return tuple(heading.name for heading in headings), None


def _are_proportional(first: Sequence[Exact], second: Sequence[Exact]) -> bool:
    return all(one * sum(second) == other * sum(first) for one, other in zip(first, second, strict=True))
