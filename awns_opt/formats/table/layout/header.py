"""Telling a table's header, of one row or two, from the titles above it and the units below it."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from awns_opt.core.errors import quote
from awns_opt.formats.open_points import guess
from awns_opt.formats.table.cells.grid import Cell, Grid, count_filled
from awns_opt.formats.table.cells.spelling import has_numbers, is_number
from awns_opt.formats.table.cells.units import IS_UNSCALED_RIGHT, UNSCALED, is_unit, states_a_scale
from awns_opt.formats.table.choices import (
    keep_rows,
    skip_rows,
)
from awns_opt.formats.table.hints import Hints
from awns_opt.formats.table.omissions import label_of
from awns_opt.formats.table.vocabulary import APPRAISAL, OWN_VALUE, Role, names_a_thing, role_of

_MOST_TITLES = 100
_WEIGHTS = {Role.ITEM: 2, Role.PRICE: 2, Role.COST: 2, Role.AGENT_NAME: 1}
# Digits early on, and more after them; or a number in East Asian characters. Not "Heir 1" or "1st heir".
_AMOUNT = re.compile(
    r"[^\d ]{0,4} ?\d(?!st|nd|rd|th).{1,30}|[一二三四五六七八九十百千]+[十百千万億亿].{0,12}"
)
_STATES_BUDGET = re.compile(r"budget\D{0,20}\d", re.IGNORECASE)


class _Score(NamedTuple):
    """How much a row looks like a header. Scores are compared field by field."""

    has_three_columns: bool
    known_headings: int


def header_row(grid: Grid, hints: Hints) -> int | None:
    """The index of the header, or None if there is none.

    Of the rows above the numbers, it is the one with the most known headings, and of those the last.
    """
    scores = _header_scores(grid, hints)
    if not scores:
        return None
    best = max(scores, key=lambda index: (scores[index], index))
    rivals = [index for index in scores if index != best and scores[index] == scores[best]]
    # A row just above with nothing in its corner is the header's own top.
    if any(index + 1 != best or grid[index][0].text for index in rivals):
        guess(
            f"row {grid[best][0].row} was taken for the header, and the rows above it for titles",
            "Which row has the headings of the columns?",
            skip_rows([grid[index][0] for index in rivals], "confirm that", by_place=True),
            skip_rows([grid[best][0]], f"take row {grid[max(rivals)][0].row} for the header", by_place=True),
            is_basic=True,
        )
    return best


def _header_scores(grid: Grid, hints: Hints) -> dict[int, _Score]:
    """The rows that may be the header, by their indices."""
    scores: dict[int, _Score] = {}
    numbers_seen = False
    for index, row in enumerate(grid[:_MOST_TITLES]):
        if hints.skip.has([], row):
            continue
        roles = [role_of(cell.text) for cell in row if cell.text]
        known = sum(_WEIGHTS.get(role, 0) for role in roles if role)
        known += 2 * sum(map(hints.is_heading, row))
        # Agents or items may be numbered, as in "item,1,2".
        is_numbered = roles[0] in (Role.ITEM, Role.AGENT_NAME) and not scores and _counts_up(row[1:3])
        if has_numbers(row) and not is_numbered:
            if any(score.known_headings for score in scores.values()):
                break
            numbers_seen = True
            continue
        only_words = len(roles) > 1 and not has_numbers(row, 1) and not _is_units_row(row)
        # Amounts in a spelling that is not known must be refused, and not become the agents' names.
        if scores and not known and sum(bool(_AMOUNT.fullmatch(cell.text)) for cell in row[1:]) > 1:
            only_words = False
        # After numbers, which may be a title's, only known headings make a header.
        if numbers_seen and not (known > 1 and len(roles) > 2):
            continue
        if is_numbered or only_words:
            width = len(roles) if row[0].text else len(roles) + 1
            scores[index] = _Score(has_three_columns=width >= 3, known_headings=known)
    return scores


def warn_of_titles(titles: Grid) -> None:
    """Warn of each row above the header that holds a number, or states a budget or a scale."""
    for title in titles:
        if not has_numbers(title, 1) and any(states_a_scale(cell.text) for cell in title):
            confirming = skip_rows(title[:1], "confirm that")
            finding = f"row {title[0].row} says that {UNSCALED}"
            guess(finding, IS_UNSCALED_RIGHT, confirming, remedy="write the amounts in full")
        elif has_numbers(title, 1) or any(_STATES_BUDGET.search(cell.text) for cell in title):
            guess(
                f"row {title[0].row} is above the header, so {quote(label_of(title).name)} was not read",
                "Is this row an item?",
                skip_rows(title[:1]),
                keep_rows(title[:1]),
                remedy="a budget is given with --budget"
                * any("budget" in cell.text.casefold() for cell in title),
            )


def is_upper_row(row: Sequence[Cell], header: Sequence[Cell]) -> bool:
    """Whether a row may be the top of a header of two. A title has only its first cell."""
    return row[0].row + 1 == header[0].row and count_filled(row[1:]) > 0 and not has_numbers(row, 1)


def joined_header(
    upper: list[Cell] | None, header: list[Cell], body: Grid
) -> tuple[list[Cell], list[str], Grid]:
    """The header, its units and the body. The header may go on in the row above it and in that below."""
    units = [""] * len(header)
    if body and _is_lower_row(body[0], body[1:]):
        lower = body[0]
        body = body[1:]
        units = _units_in(lower)
        header = _by_person(header, lower) or [
            _joined(top, bottom, top_is_heading=True) for top, bottom in zip(header, lower, strict=True)
        ]
    elif upper:
        units = _units_in(header)
    if upper:
        header = _by_person(upper, header) or _joined_with_upper(upper, header)
    return header, units, body


def _units_in(row: list[Cell]) -> list[str]:
    return [cell.text if is_unit(cell.text) else "" for cell in row]


def _by_person(upper: list[Cell], lower: list[Cell]) -> list[Cell] | None:
    """For names that each stand over the same headings, as `Ada` and `Nils` over `Rank` and `Value`.

    The column of values gets the name alone, and the others both.
    """
    repeats = Counter(cell.text for cell in lower if cell.text and not is_unit(cell.text))
    headings, name = [], None
    for top, bottom in zip(upper, lower, strict=True):
        name = None if repeats[bottom.text] < 2 else top if top.text else name
        if name is None:
            headings.append(_joined(top, bottom, top_is_heading=False))
        elif OWN_VALUE.fullmatch(bottom.text):
            headings.append(top._replace(text=name.text))
        else:
            headings.append(top._replace(text=f"{name.text} {bottom.text}"))
    return headings if sum(count > 1 for count in repeats.values()) > 1 else None


def _joined_with_upper(upper: list[Cell], header: list[Cell]) -> list[Cell]:
    uses = Counter(cell.text for cell in header)
    joined = []
    for top, bottom in zip(upper, header, strict=True):
        # A heading that is repeated cannot be what tells the columns apart.
        if top.text and uses[bottom.text] > 1 and not role_of(bottom.text):
            joined.append(top)
        else:
            joined.append(_joined(top, bottom, top_is_heading=False))
    return joined


def _is_lower_row(row: list[Cell], rest: Grid) -> bool:
    """Whether the row below the header is its second half. `rest` has the rows after it."""
    if has_numbers(row, 1) or not rest:
        return False
    # A heading between the items has one cell, and an item that nobody has valued yet has dashes at most.
    over_numbers = [
        cell
        for cell, below in zip(row, rest[0], strict=True)
        if is_number(below.text) and any(map(str.isalpha, cell.text))
    ]
    if not row[0].text:
        return count_filled(row) > 1 or bool(over_numbers) or is_unit(label_of(row).text)
    return len(over_numbers) > 1 and role_of(row[0].text) is Role.ITEM


def _joined(top: Cell, bottom: Cell, *, top_is_heading: bool) -> Cell:
    """One heading from two halves.

    `Market` over `value` is `Market value`, and `Points` over `Anna` is `Anna`. Unless `top_is_heading`, the
    top may be part of a title.
    """
    if not top.text:
        return bottom
    if not bottom.text or is_unit(bottom.text):
        return top
    whole = top._replace(text=f"{top.text} {bottom.text}".strip())
    top_role = role_of(top.text)
    if top_role and top_is_heading and top_role is not Role.AGENT_NAME:
        return top
    if role_of(bottom.text):
        return bottom
    if role_of(whole.text) in (Role.PRICE, Role.COST) or APPRAISAL.fullmatch(whole.text):
        return whole
    if names_a_thing(bottom.text):
        return whole if names_a_thing(top.text) else top
    return bottom


def _counts_up(cells: Sequence[Cell]) -> bool:
    return [cell.text for cell in cells] in (["0", "1"], ["1", "2"])


def _is_units_row(row: Sequence[Cell]) -> bool:
    return not row[0].text and all(is_unit(cell.text) for cell in row if cell.text)
