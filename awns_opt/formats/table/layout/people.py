"""Tables in which a column names the people: the long format, and the export of a form."""

import re
from collections import Counter
from collections.abc import Sequence

from awns_opt.core.errors import quote
from awns_opt.formats.open_points import Choice, guess, refusal
from awns_opt.formats.table.cells.grid import Cell, CellList, Grid
from awns_opt.formats.table.cells.spelling import has_numbers
from awns_opt.formats.table.choices import as_role, namer, skip_columns
from awns_opt.formats.table.columns.words import OWNER
from awns_opt.formats.table.hints import Hints, folded
from awns_opt.formats.table.omissions import Omissions, label_of
from awns_opt.formats.table.vocabulary import Role, any_of, role_of

_MOST_PEOPLE = 30
_SAMPLE_ROWS = 50
_TIME_OF_DAY = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}[ T,]+\d\d?:\d\d.*")
_STAMP = any_of("time ?stamp|(?:start|completion|submission) time|submitted(?: at)?|zeitstempel|horodateur")
_EMAIL = re.compile(r"[^\s@]+@[^\s@]+\.\w+")
_NAME = any_of(r"(?:what is |what's )?(?:your |full |first )*name|nom|nombre|nome|naam|respondent")
_ASKS = re.compile(r"(?P<question>[^\[]*?)(?:\[(?P<inside>.+)\]| - (?P<after>[^\[]+))", re.DOTALL)


def tables_by_person(grid: Grid, header_at: int, hints: Hints) -> dict[str, Grid]:
    """For a table with a row for each person and item, that of each person. Otherwise nothing."""
    header, body = grid[header_at], grid[header_at + 1 :]
    read = [place for place, cell in enumerate(header) if not hints.skip.has([cell], [cell, grid[-1][place]])]
    numeric = [place for place in read if has_numbers(body.columns[place][:_SAMPLE_ROWS], 1)]
    roles = {place: hints.role_of(header[place], [header[place], grid[-1][place]]) for place in read}
    values = [
        place
        for place in numeric
        if roles[place] in (None, "agent", "value") and role_of(header[place].text) is None
    ]
    # A date has no letter, and is nobody's name.
    worded = [
        place
        for place in read
        if place not in numeric and all(any(map(str.isalpha, text)) for text in body.columns[place].texts[:2])
    ]
    if len(values) != 1 or len(worded) < 2 or roles[values[0]] == "value" or hints.rows:
        return {}
    called_people = [
        place for place in worded if roles[place] == "agent" or role_of(header[place].text) is Role.AGENT_NAME
    ]
    others = [
        place
        for place in worded
        if not OWNER.search(header[place].text) or _NAME.fullmatch(header[place].text)
    ]
    by_size = sorted(others, key=lambda place: len(set(body.columns[place].texts)))
    for people in called_people or [place for place in by_size if role_of(header[place].text) is None]:
        if any(_are_crossed(body.columns[people], body.columns[each]) for each in worded if each != people):
            if not called_people:
                _warn_of_people(header[people])
            return _split(grid, header_at, people)
    return {}


def refuse_a_block_for_each(grid: Grid, header_at: int, hints: Hints) -> None:
    """Refuse two lists of the same items, one below the other, each with one column of values."""
    header = [cell.text for cell in grid[header_at]]
    earlier = [index for index in range(header_at) if [cell.text for cell in grid[index]] == header]
    if not earlier or hints.skip.names or hints.columns:
        return
    first, second = (
        {folded(label_of(row).text) for row in rows if has_numbers(row, 1) and not has_numbers(row)}
        for rows in (grid[earlier[0] : header_at], grid[header_at : header_at + _SAMPLE_ROWS])
    )
    if 2 * len(first & second) > len(first) > 1:
        raise refusal(
            f"row {grid[header_at][0].row} starts a second table with the items of the first",
            "Is each table one person's?",
            remedy="give each person a column, a sheet or a file of their own",
        )


def _are_crossed(people: CellList, items: CellList) -> bool:
    """Whether a few people each list mostly the same items."""
    if not 2 <= len(set(people.texts) - {""}) <= _MOST_PEOPLE:
        return False
    pairs = set(zip(map(folded, people.texts), map(folded, items.texts), strict=True))
    listings = Counter(item for _, item in pairs)
    shared = sum(count > 1 for count in listings.values())
    return 2 * shared >= len(listings) > 1 and 4 * len(pairs) > 3 * len(people)


def _warn_of_people(heading: Cell) -> None:
    guess(
        f"column {heading.column} {quote(heading.name)} was read as the people, each with values "
        "of their own",
        f"Does the column {quote(heading.name)} say who gave each value?",
        as_role("agent", heading, label="read it as the people"),
        skip_columns(heading, label="leave this column out"),
        is_basic=True,
    )


def _split(grid: Grid, header_at: int, people: int) -> dict[str, Grid]:
    rows: dict[str, list[int]] = {}
    spelled: dict[str, str] = {}
    person = ""
    for row, text in enumerate(grid.columns[people].texts[header_at + 1 :], header_at + 1):
        # A name may be written only on the first of its rows.
        person = spelled.setdefault(folded(text), text) if text else person
        rows.setdefault(person, [header_at]).append(row)
    without_people = Grid([column for place, column in enumerate(grid.columns) if place != people])
    return {name: without_people.at(own) for name, own in rows.items() if role_of(name) is not Role.TOTAL}


def without_form_fields(rows: Grid, hints: Hints, omissions: Omissions) -> Grid | None:
    """For the export of a form, with a row for each person: their names and their amounts alone."""
    header, body = rows[0], rows[1:]
    if hints.rows == "items" or not 2 <= len(body) <= _MOST_PEOPLE:
        return None
    stamps, emails = (
        [place for place, column in enumerate(body.columns) if all(map(pattern.fullmatch, column.texts))]
        for pattern in (_TIME_OF_DAY, _EMAIL)
    )
    if not stamps and not emails:
        return None
    numeric = [place for place, column in enumerate(body.columns) if has_numbers(column, 1)]
    amounts = [place for place in numeric if role_of(header[place].text) not in (Role.INDEX, Role.NOTES)]
    worded = [place for place, column in enumerate(body.columns) if place not in numeric + stamps + emails]
    named = [
        place for place in worded if _names_people(header[place].text) and all(body.columns[place].texts)
    ]
    filled = [place for place in worded if all(body.columns[place].texts)]
    has_prices = any(role_of(cell.text) in (Role.ITEM, Role.PRICE, Role.COST) for cell in header)
    # An inventory may have times too, but under another heading, and with more rows than amounts in each.
    is_stamped = any(_STAMP.fullmatch(header[place].text) for place in stamps)
    is_a_form = hints.rows == "agents" or (
        not has_prices and (emails or is_stamped or len(amounts) > len(body))
    )
    if not (is_a_form and (people := [*named, *filled, *emails][:1])):
        return None
    items = _items_asked_for(header, amounts, people[0])
    fields = [header[place] for place in amounts if place not in items]
    for place in amounts:
        if place not in items and hints.keep.has([header[place]], [header[place], body[-1][place]]):
            items[place] = header[place]
            fields.remove(header[place])
    if unconfirmed := [heading for heading in fields if not hints.skip.has([heading], [heading])]:
        guess(
            f"{', '.join(map(omissions.column, unconfirmed))}: not read, since these numbers seem to be the "
            "form's own",
            "Are these items?",
            skip_columns(*unconfirmed),
            Choice("read them as items", {"keep": [*map(namer().column, unconfirmed)]}),
        )
    for place, heading in enumerate(header):
        if place not in people and place not in items:
            omissions.leave_column(heading, "a field of the form")
    kept = Grid([body.columns[place] for place in (*people, *items)])
    return Grid.of([[header[people[0]], *items.values()], *kept])


def _names_people(heading: str) -> bool:
    return bool(_NAME.fullmatch(heading)) or role_of(heading) is Role.AGENT_NAME


def _items_asked_for(header: Sequence[Cell], amounts: Sequence[int], people: int) -> dict[int, Cell]:
    """The columns of numbers that are items, each with its name: `House` for `How many points? [House]`.

    They are those that share one question, or else those after the names, if any are.
    """
    asked = {place: found for place in amounts if (found := _ASKS.fullmatch(header[place].text))}
    questions = Counter(found["question"] for found in asked.values())
    if len(questions) == 1 and len(asked) > 1:
        return {
            place: header[place]._replace(text=found["inside"] or found["after"])
            for place, found in asked.items()
        }
    return {place: header[place] for place in [each for each in amounts if each > people] or amounts}
