"""The report's tables, with enough known of their width that none has to scroll."""

from typing import NamedTuple

_PHONE, _PAGE = 38, 78
"""The characters that fit on a line of a table, in a wide font."""
_LONGEST_KEPT_WORD = 12


class Table(NamedTuple):
    """`figures` has the columns whose numbers must not be broken across lines."""

    header: list[str]
    rows: list[list[str]]
    figures: range

    @property
    def layout(self) -> str:
        """Where each row must become a block of labelled lines: `nowhere`, on a `phone`, or `everywhere`."""
        width = 0
        for place, (heading, *cells) in enumerate(zip(self.header, *self.rows, strict=True)):
            longest = max((len(word) for cell in cells for word in cell.split(" ")), default=0)
            if place not in self.figures:
                longest = min(longest, _LONGEST_KEPT_WORD)
            width += 1 + max(longest, min(max(map(len, heading.split(" "))), _LONGEST_KEPT_WORD))
        return "nowhere" if width <= _PHONE else "phone" if width <= _PAGE else "everywhere"
