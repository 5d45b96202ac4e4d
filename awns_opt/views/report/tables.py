"""The report's tables, with enough known of their width that none has to scroll."""

from dataclasses import dataclass
from functools import cached_property

_PHONE, _PAGE = 38, 78
"""The characters that fit on a line of a table, in a wide font."""
_LONGEST_KEPT_WORD = 12


@dataclass(frozen=True)
class ReportTable:
    """`figures` has the columns whose numbers must not be broken across lines."""

    header: list[str]
    rows: list[list[str]]
    figures: range

    @cached_property
    def needs(self) -> list[int]:
        """The characters that each column needs in order to break no figure and no ordinary word."""
        needs = []
        for place, (heading, *cells) in enumerate(zip(self.header, *self.rows, strict=True)):
            longest = max((len(word) for cell in cells for word in cell.split(" ")), default=0)
            if place not in self.figures:
                longest = min(longest, _LONGEST_KEPT_WORD)
            needs.append(1 + max(longest, min(max(map(len, heading.split(" "))), _LONGEST_KEPT_WORD)))
        return needs

    def widths(self) -> list[str]:
        """Left to the browser, one long name would squeeze the other columns to a letter."""
        return [f"{need / sum(self.needs):.1%}" for need in self.needs]

    def stacking(self) -> str:
        """Where each row must become a block of labelled lines: `nowhere`, on a `phone`, or `everywhere`."""
        width = sum(self.needs)
        return "nowhere" if width <= _PHONE else "phone" if width <= _PAGE else "everywhere"
