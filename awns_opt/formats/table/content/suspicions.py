"""Signs that a table which reads well is not what it seems."""

import re
from collections.abc import Sequence

from awns_opt.formats.open_points import guess
from awns_opt.formats.table.cells.grid import CellFlag
from awns_opt.formats.table.choices import (
    as_role,
    keep_items,
    skip_columns,
    skip_items,
)
from awns_opt.formats.table.columns.column import Column, Columns
from awns_opt.formats.table.hints import Selection
from awns_opt.formats.table.omissions import Omissions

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

    def warn_of(rows: set[int], what: str) -> None:
        unconfirmed = [
            labels[row] for row in sorted(rows) if not keep.has_row([labels[row], read[-1].cells[row]])
        ]
        if unconfirmed:
            guess(
                f"{omissions.items(unconfirmed)}: {what}",
                "Is this an item to divide?",
                skip_items(unconfirmed),
                keep_items(unconfirmed),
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
    derived = _flagged_rows(columns.agents, CellFlag.DERIVED)
    warn_of(derived, f"{CellFlag.DERIVED}, but read as an item")
    oddly_named = set(labels.shapes.where(_NO_ITEM.fullmatch))
    warn_of(oddly_named - derived, "read as an item, but not named like one")


def _is_flagged_throughout(column: Column, flag: CellFlag) -> bool:
    return column.heading.flag is flag and all(cell.flag is flag for cell in column.cells if cell.text)


def _flagged_rows(columns: Sequence[Column], flag: CellFlag) -> set[int]:
    return {row for column in columns for row in column.cells.flagged(flag)}
