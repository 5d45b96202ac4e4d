"""The units that a table states in its headings and cells. They are dropped, so they must not differ."""

import re
from collections.abc import Sequence

from awns_opt.formats.open_points import refusal
from awns_opt.formats.table.cells.grid import Cell, CellList
from awns_opt.formats.table.cells.spelling import spelling_of
from awns_opt.formats.table.choices import (
    skip_columns,
)
from awns_opt.formats.table.vocabulary import CURRENCY, unit_name

_SIGN = re.compile(rf"(?<![a-z])(?:{CURRENCY}|%)(?![a-z])", re.IGNORECASE)
_SCALE = re.compile(
    r"(?<!\d)000|\b(?:k|m|mn|tsd|mio|thousands?|millions?|lakhs?|lacs?|crores?)\b|[千万萬億亿만억]",
    re.IGNORECASE,
)
_UNIT_WORD = re.compile(r"\b(?:in|points?|pts|units?|hours?|days?|euros?|dollars?|percent)\b", re.IGNORECASE)
_BRACKETED = re.compile(r"\([^()]*\)|\[[^\[\]]*\]| in .*")
_SCALE_IN_A_TITLE = re.compile(
    r"(?<![\d,.])000s?\b|\b(?:thousands|millions|tsd|teur|mio|milliers|lakhs|lacs|crores)\b|[千万萬만][円元원]",
    re.IGNORECASE,
)
_LONGEST = 80
_ALSO_WRITTEN = {"Rs": ("₹",), "kr": ("SEK", "NOK", "DKK", "ISK"), "元": ("CNY", "TWD")}
"""Signs that several currencies share. Beside one of those, such a sign means it."""

UNSCALED = "the amounts are on a scale, such as thousands, but were read as they are written"
IS_UNSCALED_RIGHT = "May all results, and the agreement, be on that scale too?"


def states_a_scale(title: str) -> bool:
    """Whether a title is one such as `All figures in $000s`."""
    return bool(_SCALE_IN_A_TITLE.search(title))


def is_unit(text: str) -> bool:
    """Whether a text says nothing but a unit, as `in €`, `($000)` and `points` do."""
    if not text or len(text) > _LONGEST:
        return False
    for pattern in (_SIGN, _SCALE, _UNIT_WORD):
        text = pattern.sub("", text)
    return not any(map(str.isalnum, text))


class Units:
    """The units that one column states in its heading, in the row of units below that, and in its cells.

    `signs` has each currency or percent sign with a cell that shows it. `scale` is a word such as
    `thousands`, or empty.
    """

    def __init__(self, heading: Cell, unit_below: str, cells: CellList) -> None:
        in_heading = [note for note in _BRACKETED.findall(heading.text[:_LONGEST]) if is_unit(note)]
        stated = " ".join([*in_heading, unit_below])
        self.heading = heading
        self.scale = "".join(_SCALE.findall(stated)).casefold()
        self.signs = {unit_name(sign): heading for sign in _SIGN.findall(stated)}

        first_with_text: dict[str, Cell] = {}
        for cell in cells.non_plain.values():
            first_with_text.setdefault(cell.text, cell)
        has_percentage = has_bare_decimal = False
        # From the bottom up, so that a sign is left with its first cell.
        for cell in reversed(first_with_text.values()):
            spelling = spelling_of(cell.text)
            if spelling and spelling.unit:
                self.signs[spelling.unit] = cell
                has_percentage |= spelling.unit == "%"
            elif spelling:
                has_bare_decimal |= spelling.digits.startswith(("0.", "0,", "."))
        # A bare 30 among percentages is 30%, but a bare 0.3 may be either.
        if "%" in self.signs and (len(self.signs) > 1 or (has_bare_decimal and has_percentage)):
            raise refusal(
                f"{self.signs['%'].place}: the column mixes percentages with other numbers",
                remedy="write all its numbers alike",
            )

    @property
    def currency(self) -> str:
        """The column's currency, or an empty text."""
        return min(self.signs.keys() - {"%"}, key=_ALSO_WRITTEN.__contains__, default="")


def check_units(values: Sequence[Units], price: Units | None, cost: Units | None) -> None:
    """Refuse columns whose numbers cannot be compared once their units are dropped."""
    if price and not any("%" in column.signs for column in values):
        _refuse_percentages(price)
    if cost:
        _refuse_percentages(cost)
    _require_same_unit([*values, price] if price else values)
    # Costs are compared only with the budget, so they may have a unit of their own.
    if cost:
        _require_same_unit([cost])


def _refuse_percentages(column: Units) -> None:
    if "%" in column.signs:
        raise refusal(
            f"{column.signs['%'].place}: a percentage of what? This must be an amount",
            "Is this column needed?",
            skip_columns(column.heading),
            remedy="write the amount itself",
        )


def _require_same_unit(columns: Sequence[Units]) -> None:
    currency = None
    for column in columns:
        if column.scale != columns[0].scale:
            scaled = column if column.scale else columns[0]
            raise refusal(
                f"{scaled.heading.place}: this column is on another scale", remedy="write its amounts in full"
            )
        for sign in sorted(column.signs.keys() - {"%"}):
            if any(meant in each.signs for each in columns for meant in _ALSO_WRITTEN.get(sign, ())):
                continue
            if currency not in (None, sign):
                raise refusal(
                    f"{column.signs[sign].place}: the currencies {currency} and {sign} are mixed",
                    remedy="write all amounts in one",
                )
            currency = sign
