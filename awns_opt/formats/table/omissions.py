"""The record of every row and column that is not read, and how messages name rows and columns."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from awns_opt.core.errors import quote
from awns_opt.formats.open_points import guess
from awns_opt.formats.table.cells.grid import Cell
from awns_opt.formats.table.cells.spelling import is_number
from awns_opt.formats.table.choices import (
    keep_items,
    skip_items,
)

_MOST_NAMED = 20


class _Omission(NamedTuple):
    position: tuple[int, int]
    text: str


@dataclass
class Omissions:
    """What was left out of a table, and why. `awns show` lists it.

    In a table that is `transposed`, the items are the columns of the file, and are named as such.
    """

    transposed: bool = False
    entries: list[_Omission] = field(default_factory=list)

    def item(self, label: Cell) -> str:
        """An item as a message names it: `row 3 'Cabin'`."""
        return _named(label, in_row=not self.transposed)

    def items(self, labels: Sequence[Cell]) -> str:
        """Several items as a message names them. A long list is cut short."""
        more = f", and {len(labels) - _MOST_NAMED:,} more" if len(labels) > _MOST_NAMED else ""
        return ", ".join(map(self.item, labels[:_MOST_NAMED])) + more

    def column(self, heading: Cell) -> str:
        """A column as a message names it: `column 4 'Year'`."""
        return _named(heading, in_row=self.transposed)

    def leave_rows(self, labels: Sequence[Cell], why: str) -> None:
        """Record rows of the file, such as titles, whichever way the table runs."""
        self.entries += [
            _Omission(label.position, f"{_named(label, in_row=True)}: {why}") for label in labels
        ]

    def leave_items(self, labels: Sequence[Cell], why: str, *, with_warning: bool = False) -> None:
        """Record rows of the table's body that are not read as items."""
        self.entries += [_Omission(label.position, f"{self.item(label)}: {why}") for label in labels]
        if with_warning and labels:
            subject = "it" if len(labels) == 1 else "each"
            guess(
                f"{self.items(labels)}: not read, since {subject} is {why}",
                "Is this an item?" if len(labels) == 1 else "Are these items?",
                skip_items(labels),
                keep_items(labels),
            )

    def leave_column(self, heading: Cell, why: str) -> None:
        """Record a column of the table."""
        before_all_rows = (0, 0)
        self.entries.append(_Omission(before_all_rows, f"{self.column(heading)}: {why}"))

    @property
    def left_out(self) -> tuple[str, ...]:
        """The columns, and then the rows in their order."""
        return tuple(entry.text for entry in sorted(self.entries, key=lambda entry: entry.position))


def label_of(row: Sequence[Cell]) -> Cell:
    """The first cell of a row that holds words, or else a blank in the place of its first cell."""
    return next((cell for cell in row if cell.text and not is_number(cell.text)), row[0]._replace(text=""))


def _named(cell: Cell, *, in_row: bool) -> str:
    place = f"row {cell.row}" if in_row else f"column {cell.column}"
    return f"{place} {quote(cell.name)}" if cell.text else place


def heading_text(heading: Cell) -> str:
    """A heading on one line, or the column's number if it is blank."""
    return " ".join(heading.name.split()) or f"column {heading.column}"
