"""The account of every row and column that is not read."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from awns_opt.core.errors import quote, warn
from awns_opt.formats.table.cells.grid import Cell
from awns_opt.formats.table.cells.spelling import is_number

KEEP_ADVICE = "--keep NAME reads a row as an item"
_MOST_NAMED = 20


@dataclass
class Omissions:
    """In a table that is `transposed`, the items are the columns of the file."""

    transposed: bool = False
    entries: list[tuple[tuple[int, int], str]] = field(default_factory=list)

    def item(self, label: Cell) -> str:
        return _named(label, in_row=not self.transposed)

    def items(self, labels: Sequence[Cell]) -> str:
        more = f", and {len(labels) - _MOST_NAMED:,} more" if len(labels) > _MOST_NAMED else ""
        return ", ".join(map(self.item, labels[:_MOST_NAMED])) + more

    def column(self, heading: Cell) -> str:
        return _named(heading, in_row=self.transposed)

    def leave_rows(self, labels: Sequence[Cell], why: str) -> None:
        """Rows of the file, such as titles, whichever way the table runs."""
        self.entries += [(label.position, f"{_named(label, in_row=True)}: {why}") for label in labels]

    def leave_items(self, labels: Sequence[Cell], why: str, *, with_warning: bool = False) -> None:
        self.entries += [(label.position, f"{self.item(label)}: {why}") for label in labels]
        if with_warning and labels:
            warn(
                f"{self.items(labels)}: not read, since {'it' if len(labels) == 1 else 'each'} is {why}; "
                f"{KEEP_ADVICE}"
            )

    def leave_column(self, heading: Cell, why: str) -> None:
        self.entries.append(((0, 0), f"{self.column(heading)}: {why}"))

    @property
    def left_out(self) -> tuple[str, ...]:
        """The columns, and then the rows in their order."""
        return tuple(text for _, text in sorted(self.entries, key=lambda entry: entry[0]))


def label_of(line: Sequence[Cell]) -> Cell:
    """The first words of a line, or else a blank in its place."""
    return next((cell for cell in line if cell.text and not is_number(cell.text)), line[0]._replace(text=""))


def _named(cell: Cell, *, in_row: bool) -> str:
    place = f"row {cell.row}" if in_row else f"column {cell.column}"
    return f"{place} {quote(cell.name)}" if cell.text else place


def heading_text(heading: Cell) -> str:
    return " ".join(heading.name.split()) or f"column {heading.column}"
