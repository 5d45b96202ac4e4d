"""Telling a table's header from the titles above it and the units below it."""

import re
from collections.abc import Sequence

from awns_opt.core.errors import warn
from awns_opt.formats.table.grid import Cell, Grid
from awns_opt.formats.table.spelling import has_numbers
from awns_opt.formats.table.units import is_unit
from awns_opt.formats.table.words import Role, role_of

_MOST_TITLES = 100
_WEIGHTS = {Role.ITEM: 2, Role.PRICE: 2, Role.COST: 2, Role.AGENT_NAME: 1}
_STATES_BUDGET = re.compile(r"budget\D{0,20}\d", re.IGNORECASE)


def filled(row: Sequence[Cell]) -> int:
    return sum(bool(cell.text) for cell in row)


def header_row(grid: Grid) -> int | None:
    """Of the rows above the numbers, the one with the most known headings, and of those the last."""
    scores: dict[int, tuple[bool, int, int]] = {}
    numbers_seen = False
    for index, row in enumerate(grid[:_MOST_TITLES]):
        roles = [role_of(cell.text) for cell in row if cell.text]
        known = sum(_WEIGHTS.get(role, 0) for role in roles if role)
        # Agents or items may be numbered, as in "item,1,2".
        numbered = roles[0] in (Role.ITEM, Role.AGENT_NAME) and not scores and _counts_up(row[1:3])
        if has_numbers(row) and not numbered:
            if any(known for _, known, _ in scores.values()):
                break
            numbers_seen = True
            continue
        words_only = len(roles) > 1 and not has_numbers(row, 1) and not _is_units_line(row)
        # After numbers, which may be a title's, only known headings make a header.
        if (numbered or words_only) and (not numbers_seen or (known > 1 and len(roles) > 2)):
            scores[index] = (len(roles) + (not row[0].text) > 2, known, index)
    best = max(scores, key=scores.__getitem__, default=None)
    if best is not None and sum(score[:2] == scores[best][:2] for score in scores.values()) > 1:
        warn(f"row {grid[best][0].row} was taken for the header, and the rows above it for titles")
    return best


def warn_of_titles(titles: Grid) -> None:
    for title in titles:
        if has_numbers(title, 1) or any(_STATES_BUDGET.search(cell.text) for cell in title):
            warn(f"row {title[0].row} is above the header and was not read; a budget is given with --budget")


def with_second_line(header: list[Cell], body: Grid) -> tuple[list[Cell], list[str], Grid]:
    """The header, its units and the body, after a line of units or of names under merged headings."""
    units = [""] * len(header)
    if body and not body[0][0].text and not has_numbers(body[0], 1):
        second, *body = body
        units = [cell.text if is_unit(cell.text) else "" for cell in second]
        header = [
            below if below.text and not unit and role_of(above.text) is None else above
            for above, below, unit in zip(header, second, units, strict=True)
        ]
    return header, units, body


def _counts_up(cells: Sequence[Cell]) -> bool:
    return [cell.text for cell in cells] in (["0", "1"], ["1", "2"])


def _is_units_line(row: Sequence[Cell]) -> bool:
    return not row[0].text and all(is_unit(cell.text) for cell in row if cell.text)
