"""Signs that a table which reads well is not what it seems."""

import re
from collections.abc import Sequence

from awns_opt.core.errors import quote
from awns_opt.formats.open_points import guess
from awns_opt.formats.table.cells.grid import CellFlag
from awns_opt.formats.table.cells.spelling import spelling_of
from awns_opt.formats.table.cells.units import IS_UNSCALED_RIGHT, UNSCALED
from awns_opt.formats.table.choices import (
    as_role,
    keep_items,
    skip_columns,
    skip_items,
)
from awns_opt.formats.table.columns.column import Column, Columns
from awns_opt.formats.table.columns.kinds import ItemKind
from awns_opt.formats.table.hints import Selection
from awns_opt.formats.table.layout.sections import is_heading_of_debts
from awns_opt.formats.table.omissions import Omissions
from awns_opt.formats.table.vocabulary import names_a_thing
from awns_opt.formats.valuations import Valuations

_NAME = re.compile(r"[^\W\d_]{2,}")
_NO_ITEM = re.compile(
    r"(?:fair|equal|half) share|(?:gross|whole|entire|net) (?:estate|worth|assets|value)|(?:of which|davon"
    r"|dont|waarvan)\b.*"
    r"|age|alter|(?:annual |monthly |net |gross )?(?:income|salary)|points? (?:to \w+|available|left|used"
    r"|each)"
    r"|difference|average|equali[sz]\w+ payment|(?:\S+ ){0,3}(?:can|could) pay\b.*",
    re.IGNORECASE,
)


def warn_of_odd_rows(columns: Columns, keep: Selection, omissions: Omissions) -> None:
    """Warn of items that are hidden, struck out, calculated from others, or named like `Fair share`."""
    labels = columns.labels
    read = [columns.names, *columns.numeric] if columns.names else columns.numeric

    def warn_of(rows: set[int], what: str, remedy: str = "") -> None:
        unconfirmed = [
            labels[row] for row in sorted(rows) if not keep.has_row([labels[row], read[-1].cells[row]])
        ]
        if unconfirmed:
            guess(
                f"{omissions.items(unconfirmed)}: {what}",
                "Is this an item to divide?",
                skip_items(unconfirmed),
                keep_items(unconfirmed),
                remedy=remedy,
            )

    # What is hidden or struck out may be meant as deleted, or only as done.
    for flag in (CellFlag.HIDDEN, CellFlag.STRUCK):
        whole = [column for column in read if _is_flagged_throughout(column, flag)]
        for column in whole:
            if not column.given_role:
                guess(
                    f"{omissions.column(column.heading)} is {flag}, but was read",
                    "Does this column still count?",
                    skip_columns(column.heading),
                    as_role(columns.role_of(column), column.heading),
                )
        warn_of(_flagged_rows([column for column in read if column not in whole], flag), f"{flag}, but read")
    if columns.names and is_heading_of_debts(columns.names.label.text):
        unsigned = {row for row, kind in enumerate(columns.kinds) if kind is ItemKind.GOOD}
        unsigned -= set(columns.agents[0].cells.shapes.where(_is_negative))
        warn_of(
            unsigned,
            f"under the heading {quote(columns.names.heading.name)}, but read as assets",
            "give each debt a minus sign",
        )
    derived = _flagged_rows(columns.agents, CellFlag.DERIVED)
    warn_of(derived, f"{CellFlag.DERIVED}, but read as an item")
    oddly_named = set(labels.shapes.where(_NO_ITEM.fullmatch))
    warn_of(oddly_named - derived, "read as an item, but not named like one")


def warn_of_promises(columns: Columns, names: Sequence[str], valuations: Valuations, keep: Selection) -> None:
    """Warn of notes that name one of two agents, beside items whose fate is open. `names` has each row's."""
    agents, estate = valuations.agents, valuations.estate
    if len(agents) != 2 or not columns.notes:
        return
    own_words = [set(_NAME.findall(agent)) for agent in agents]
    own_words = [
        {word for word in own - other if word[0].isupper() and not names_a_thing(word)}
        for own, other in (own_words, own_words[::-1])
    ]

    def named_in(text: str) -> list[str]:
        words = set(_NAME.findall(text))
        return [agent for agent, own in zip(agents, own_words, strict=True) if own & words]

    assigned = dict(valuations.assigned)
    undecided = set(valuations.items).difference(assigned, estate.separate, estate.must_sell)
    for column in columns.notes:
        rows = column.cells.shapes.where(lambda text: len(named_in(text)) == 1)
        rows = [row for row in rows if names[row] in undecided]
        if rows := [row for row in rows if not keep.has_row([columns.labels[row], column.cells[row]])]:
            note = column.cells[rows[0]]
            more = f", and likewise {len(rows) - 1:,} more" * (len(rows) > 1)
            promises = assigned | {names[row]: named_in(column.cells.texts[row])[0] for row in rows}
            guess(
                f"{note.place}: the note {quote(note.text)} names {named_in(note.text)[0]}, but has no "
                f"effect{more}",
                f"Is {quote(names[rows[0]])} promised to {named_in(note.text)[0]}?",
                skip_columns(column.heading, label="pass over the notes in this column"),
                skip_columns(column.heading, label="give each item to the one named", assigned=promises),
                remedy="for a promise, write the name in a column headed Assigned to",
            )


def warn_of_scale(scale: str, columns: Columns) -> None:
    """`scale` is a word such as `thousands` over the values. Money that is paid would be far too little."""
    people = columns.distinct_agents
    if scale and not all(column.given_role for column in people):
        guess(
            f"{people[0].heading.place}: {UNSCALED}",
            IS_UNSCALED_RIGHT,
            as_role(columns.role_of(people[0]), *(each.heading for each in people), label="confirm that"),
            remedy="write the amounts in full",
        )


def _is_negative(text: str) -> bool:
    spelling = spelling_of(text)
    return bool(spelling and spelling.negative)


def _is_flagged_throughout(column: Column, flag: CellFlag) -> bool:
    return column.heading.flag is flag and all(cell.flag is flag for cell in column.cells if cell.text)


def _flagged_rows(columns: Sequence[Column], flag: CellFlag) -> set[int]:
    return {row for column in columns for row in column.cells.flagged(flag)}
