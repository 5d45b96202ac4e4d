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
    labels, read = columns.labels, [*filter(None, [columns.names]), *columns.numeric]

    def tell(rows: set[int], what: str) -> None:
        if doubted := [
            labels[row] for row in sorted(rows) if not keep.has_row([labels[row], read[-1].cells[row]])
        ]:
            warn(f"{omissions.items(doubted)}: {what}; {_SKIP_OR_KEEP}")

    def flagged(among: Sequence[Column], flag: CellFlag) -> set[int]:
        return {row for column in among for row in column.cells.flagged(flag)}

    # What is hidden or struck out may be meant as deleted, or only as done.
    for flag in (CellFlag.HIDDEN, CellFlag.STRUCK):
        whole = [
            column
            for column in read
            if column.heading.flag is flag and all(cell.flag is flag for cell in column.cells if cell.text)
        ]
        for column in whole:
            warn(f"{omissions.column(column.heading)} is {flag}, but was read; --skip NAME leaves it out")
        tell(flagged([column for column in read if column not in whole], flag), f"{flag}, but read")
    derived = flagged(columns.agents, CellFlag.DERIVED)
    tell(derived, f"{CellFlag.DERIVED}, but read as an item")
    named = set(labels.shapes.where(_NO_ITEM.fullmatch))
    tell(named - derived, "read as an item, but not named like one")


def warn_of_holdings(values: Sequence[Sequence[Exact]]) -> None:
    totals = [*map(bounded_sum, values[:2])]
    if (
        len(values) == 2
        and all(one == two or 0 in (one, two) for one, two in zip(*values, strict=True))
        and sum(map(ne, *values)) >= _FEWEST_HOLDINGS
        and _POINTS < max(totals) != min(totals)
    ):
        warn(
            "each item has an amount for only one of the two, as if the columns said who holds it; they must "
            "say what it is worth to each, or else --column value=HEADING takes one column of agreed values"
        )
