"""Signs that a table which reads well is not what it seems."""

import re
from collections.abc import Sequence
from operator import ne

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.core.numbers import Exact
from awns_opt.formats.table.column import Column, Columns
from awns_opt.formats.table.grid import Grid, Mark
from awns_opt.formats.table.hints import Choice
from awns_opt.formats.table.ledger import Ledger
from awns_opt.formats.table.spelling import is_number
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


def doubt_rows(columns: Columns, keep: Choice, ledger: Ledger) -> None:
    labels, read = columns.labels, [*filter(None, [columns.names]), *columns.numeric]

    def tell(rows: set[int], what: str) -> None:
        if doubted := [
            labels[row] for row in sorted(rows) if not keep.has_line([labels[row], read[-1].cells[row]])
        ]:
            warn(f"{ledger.items(doubted)}: {what}; {_SKIP_OR_KEEP}")

    def marked(among: Sequence[Column], mark: Mark) -> set[int]:
        return {row for column in among for row in column.cells.marked(mark)}

    # What is hidden or struck out may be meant as deleted, or only as done.
    for mark in (Mark.HIDDEN, Mark.STRUCK):
        whole = [
            column
            for column in read
            if column.heading.mark is mark and all(cell.mark is mark for cell in column.cells if cell.text)
        ]
        for column in whole:
            warn(f"{ledger.column(column.heading)} is {mark}, but was read; --skip NAME leaves it out")
        tell(marked([column for column in read if column not in whole], mark), f"{mark}, but read")
    derived = marked(columns.agents, Mark.DERIVED)
    tell(derived, f"{Mark.DERIVED}, but read as an item")
    named = set(labels.sieve.where(_NO_ITEM.fullmatch))
    tell(named - derived, "read as an item, but not named like one")


def doubt_holdings(values: Sequence[Sequence[Exact]]) -> None:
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


def refuse_second_list(names: Column, others: Sequence[Column]) -> None:
    """Two lists side by side would be matched by position."""
    lists = [column for column in others if not column.is_numeric or column.role is names.role]
    known = {*map(str.casefold, names.cells.texts if lists else ())} - {""}
    for column in lists:
        pairs = [
            (ours, theirs) for ours, theirs in zip(names.cells, column.cells, strict=True) if theirs.text
        ]
        moved = [theirs for ours, theirs in pairs if theirs.text.casefold() != ours.text.casefold()]
        alike = column.heading.text == names.heading.text != "" or (
            len(moved) > 1
            and all(cell.text.casefold() in known for cell in moved)
            and 2 * len(pairs) > len(known)
        )
        if moved and alike:
            raise InputError(
                f"{moved[0].place}: {quote(moved[0].name)} is in a second list of items, which does not "
                f"match "
                "the first; put each item on one row, with a column for each agent"
            )


def refuse_second_header(agents: Sequence[Column]) -> None:
    """A header that is repeated as it was is only a heading."""
    headings = [column.heading.text for column in agents]
    for cells in Grid([column.cells for column in agents]).at(agents[0].cells.sieve.not_plain):
        if cells[0].text in headings and not is_number(cells[0].text):
            texts = [cell.text for cell in cells]
            if texts != headings and sorted(texts) == sorted(headings):
                raise InputError(
                    f"row {cells[0].row} starts a second table with the agents in another order; "
                    "give all rows the columns of the first"
                )
