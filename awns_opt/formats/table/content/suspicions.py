"""Signs that a table which reads well is not what it seems."""

import re
from collections.abc import Sequence
from operator import ne

from awns_opt.core.errors import warn
from awns_opt.core.numbers import Exact
from awns_opt.formats.table.cells.grid import CellFlag
from awns_opt.formats.table.columns.column import Column, Columns
from awns_opt.formats.table.hints import Selection
from awns_opt.formats.table.omissions import Omissions
from awns_opt.formats.valuations import bounded_sum

_NO_ITEM = re.compile(
    r"(?:fair|equal|half) share|(?:gross|whole|entire|net) (?:estate|worth|assets|value)|(?:of which|davon"
    r"|dont|waarvan)\b.*"
    r"|age|alter|(?:annual |monthly |net |gross )?(?:income|salary)|points? (?:to \w+|available|left|used"
    r"|each)"
    r"|difference|average|equali[sz]\w+ payment",
    re.IGNORECASE,
)
_SKIP_OR_KEEP = "--skip NAME leaves a row out, and --keep NAME confirms it"
_FEWEST_HOLDINGS = 3
_POINTS = 100


def warn_of_odd_rows(columns: Columns, keep: Selection, omissions: Omissions) -> None:
    """Warn of items that are hidden, struck out, calculated from others, or named like `Fair share`."""
    labels = columns.labels
    read = [columns.names, *columns.numeric] if columns.names else columns.numeric

    def warn_of(rows: set[int], what: str) -> None:
        unconfirmed = [
            labels[row] for row in sorted(rows) if not keep.has_row([labels[row], read[-1].cells[row]])
        ]
        if unconfirmed:
            warn(f"{omissions.items(unconfirmed)}: {what}; {_SKIP_OR_KEEP}")

    # What is hidden or struck out may be meant as deleted, or only as done.
    for flag in (CellFlag.HIDDEN, CellFlag.STRUCK):
        whole = [column for column in read if _is_flagged_throughout(column, flag)]
        for column in whole:
            warn(f"{omissions.column(column.heading)} is {flag}, but was read; --skip NAME leaves it out")
        warn_of(_flagged_rows([column for column in read if column not in whole], flag), f"{flag}, but read")
    derived = _flagged_rows(columns.agents, CellFlag.DERIVED)
    warn_of(derived, f"{CellFlag.DERIVED}, but read as an item")
    oddly_named = set(labels.shapes.where(_NO_ITEM.fullmatch))
    warn_of(oddly_named - derived, "read as an item, but not named like one")


def _is_flagged_throughout(column: Column, flag: CellFlag) -> bool:
    return column.heading.flag is flag and all(cell.flag is flag for cell in column.cells if cell.text)


def _flagged_rows(columns: Sequence[Column], flag: CellFlag) -> set[int]:
    return {row for column in columns for row in column.cells.flagged(flag)}


def warn_of_holdings(values: Sequence[Sequence[Exact]]) -> None:
    """Warn if the two columns seem to say who holds each item, and not what it is worth to each."""
    totals = [*map(bounded_sum, values[:2])]
    if len(values) != 2:
        return
    # People who share out points may well give none to what the other wants.
    if max(totals) <= _POINTS or min(totals) == max(totals):
        return
    joint_or_one_sided = all(one == two or 0 in (one, two) for one, two in zip(*values, strict=True))
    if joint_or_one_sided and sum(map(ne, *values)) >= _FEWEST_HOLDINGS:
        warn(
            "each item has an amount for only one of the two, as if the columns said who holds it; they must "
            "say what it is worth to each, or else --column value=HEADING takes one column of agreed values"
        )
