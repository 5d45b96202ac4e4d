"""Telling a table's header, of one line or two, from the titles above it and the units below it."""

import re
from collections import Counter
from collections.abc import Sequence

from awns_opt.core.errors import quote, warn
from awns_opt.formats.table.cells.grid import Cell, Grid
from awns_opt.formats.table.cells.spelling import has_numbers, is_number
from awns_opt.formats.table.cells.units import is_unit
from awns_opt.formats.table.hints import Hints
from awns_opt.formats.table.omissions import KEEP_ADVICE, label_of
from awns_opt.formats.table.vocabulary import APPRAISAL, Role, names_a_thing, role_of

_MOST_TITLES = 100
_WEIGHTS = {Role.ITEM: 2, Role.PRICE: 2, Role.COST: 2, Role.AGENT_NAME: 1}
_AMOUNT = re.compile(r"[^\d ]{0,4} ?\d[\d.,' ]{2,}\D{0,3}")
_STATES_BUDGET = re.compile(r"budget\D{0,20}\d", re.IGNORECASE)


def filled(row: Sequence[Cell]) -> int:
    return sum(bool(cell.text) for cell in row)


def header_row(grid: Grid, hints: Hints) -> int | None:
    """Of the rows above the numbers, the one with the most known headings, and of those the last."""
    scores: dict[int, tuple[bool, int, int]] = {}
    numbers_seen = False
    for index, row in enumerate(grid[:_MOST_TITLES]):
        roles = [role_of(cell.text) for cell in row if cell.text]
        known = sum(_WEIGHTS.get(role, 0) for role in roles if role) + 2 * sum(map(hints.is_heading, row))
        # Agents or items may be numbered, as in "item,1,2".
        numbered = roles[0] in (Role.ITEM, Role.AGENT_NAME) and not scores and _counts_up(row[1:3])
        if has_numbers(row) and not numbered:
            if any(known for _, known, _ in scores.values()):
                break
            numbers_seen = True
            continue
        words_only = len(roles) > 1 and not has_numbers(row, 1) and not _is_units_line(row)
        # Amounts in a spelling that is not known must be refused, and not become the agents' names.
        words_only &= not (scores and sum(bool(_AMOUNT.fullmatch(cell.text)) for cell in row[1:]) > 1)
        # After numbers, which may be a title's, only known headings make a header.
        if (numbered or words_only) and (not numbers_seen or (known > 1 and len(roles) > 2)):
            scores[index] = (len(roles) + (not row[0].text) > 2, known, index)
    best = max(scores, key=scores.__getitem__, default=None)
    if best is None:
        return None
    # A line just above with nothing in its corner is the header's own top.
    rivals = (index for index in scores if index != best and (index + 1 != best or grid[index][0].text))
    if any(scores[index][:2] == scores[best][:2] for index in rivals):
        warn(f"row {grid[best][0].row} was taken for the header, and the rows above it for titles")
    return best


def warn_of_titles(titles: Grid) -> None:
    for title in titles:
        if has_numbers(title, 1) or any(_STATES_BUDGET.search(cell.text) for cell in title):
            warn(
                f"row {title[0].row} is above the header, so {quote(label_of(title).name)} was not read; "
                f"a budget is given with --budget, and {KEEP_ADVICE}"
            )


def is_upper_line(row: Sequence[Cell], header: Sequence[Cell]) -> bool:
    """Whether a row may be the top of a header of two. A title has only its first cell."""
    return row[0].row + 1 == header[0].row and filled(row[1:]) > 0 and not has_numbers(row, 1)


def joined_header(
    upper: list[Cell] | None, header: list[Cell], body: Grid
) -> tuple[list[Cell], list[str], Grid]:
    """The header, its units and the body. The header may go on in the line above it and in that below."""
    units = [""] * len(header)
    if body and _is_lower_line(body[0], body[1:]):
        lower, body = body[0], body[1:]
        units = [cell.text if is_unit(cell.text) else "" for cell in lower]
        header = [_joined(*pair, top_is_heading=True) for pair in zip(header, lower, strict=True)]
    elif upper:
        units = [cell.text if is_unit(cell.text) else "" for cell in header]
    if upper:
        uses = Counter(cell.text for cell in header)
        header = [
            # A heading that is repeated cannot be what tells the columns apart.
            top
            if top.text and uses[bottom.text] > 1 and not role_of(bottom.text)
            else _joined(top, bottom, top_is_heading=False)
            for top, bottom in zip(upper, header, strict=True)
        ]
    return header, units, body


def _is_lower_line(line: list[Cell], rest: Grid) -> bool:
    if has_numbers(line, 1) or not rest:
        return False
    # A heading between the items has one cell, and an item that nobody has valued yet has dashes at most.
    over_numbers = [
        cell
        for cell, below in zip(line, rest[0], strict=True)
        if is_number(below.text) and any(map(str.isalpha, cell.text))
    ]
    if not line[0].text:
        return filled(line) > 1 or bool(over_numbers) or is_unit(label_of(line).text)
    return len(over_numbers) > 1 and role_of(line[0].text) is Role.ITEM


def _joined(top: Cell, bottom: Cell, *, top_is_heading: bool) -> Cell:
    """The half that says most. A `top_is_heading` top is known to be a heading, while another may be a title."""
    if not top.text:
        return bottom
    if not bottom.text or is_unit(bottom.text):
        return top
    whole, top_role = _both(top, bottom), role_of(top.text)
    if top_role and top_is_heading and top_role is not Role.AGENT_NAME:
        return top
    if role_of(bottom.text):
        return bottom
    if role_of(whole.text) in (Role.PRICE, Role.COST) or APPRAISAL.fullmatch(whole.text):
        return whole
    if names_a_thing(bottom.text):
        return whole if names_a_thing(top.text) else top
    return bottom


def _both(top: Cell, bottom: Cell) -> Cell:
    return top._replace(text=f"{top.text} {bottom.text}".strip())


def _counts_up(cells: Sequence[Cell]) -> bool:
    return [cell.text for cell in cells] in (["0", "1"], ["1", "2"])


def _is_units_line(row: Sequence[Cell]) -> bool:
    return not row[0].text and all(is_unit(cell.text) for cell in row if cell.text)
