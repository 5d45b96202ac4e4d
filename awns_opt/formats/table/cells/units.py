"""The units that a table states in its headings and cells. They are dropped, so they must not differ."""

import re
from collections.abc import Sequence

from awns_opt.core.errors import InputError
from awns_opt.formats.table.cells.grid import Cell, CellList
from awns_opt.formats.table.cells.spelling import spelling_of
from awns_opt.formats.table.vocabulary import CURRENCY, unit_name

_SIGN = re.compile(rf"(?<![a-z])(?:{CURRENCY}|%)(?![a-z])", re.IGNORECASE)
_SCALE = re.compile(r"(?<!\d)000|\b(?:k|m|mn|tsd|mio|thousands?|millions?)\b", re.IGNORECASE)
_UNIT_WORD = re.compile(r"\b(?:in|points?|pts|units?|hours?|days?|euros?|dollars?|percent)\b", re.IGNORECASE)
_BRACKETED = re.compile(r"\([^()]*\)|\[[^\[\]]*\]| in .*")
_LONGEST = 80


def is_unit(text: str) -> bool:
    if not text or len(text) > _LONGEST:
        return False
    return not any(map(str.isalnum, _UNIT_WORD.sub("", _SCALE.sub("", _SIGN.sub("", text)))))


class Units:
    """What one column states: its currencies and percent signs, each with a place, and any scale."""

    def __init__(self, heading: Cell, units_line: str, cells: CellList) -> None:
        notes = [note for note in _BRACKETED.findall(heading.text[:_LONGEST]) if is_unit(note)]
        stated = " ".join([*notes, units_line])
        self.heading, self.scale = heading, "".join(_SCALE.findall(stated)).casefold()
        self.signs = {unit_name(sign): heading for sign in _SIGN.findall(stated)}
        firsts: dict[str, Cell] = {}
        for cell in cells.non_plain.values():
            firsts.setdefault(cell.text, cell)
        spellings = [(found, cell) for text, cell in reversed(firsts.items()) if (found := spelling_of(text))]
        self.signs |= {found.unit: cell for found, cell in spellings if found.unit}
        # A bare 30 among percentages is 30%, but a bare 0.3 may be either.
        bare = any(not found.unit and found.digits.startswith(("0.", "0,", ".")) for found, _ in spellings)
        in_percent = any(found.unit == "%" for found, _ in spellings)
        if "%" in self.signs and (len(self.signs) > 1 or (bare and in_percent)):
            raise InputError(f"{self.signs['%'].place}: the column mixes percentages with other numbers")

    @property
    def currency(self) -> str:
        return next(iter(self.signs.keys() - {"%"}), "")


def check_units(agents: Sequence[Units], price: Units | None, cost: Units | None) -> None:
    in_percent = any("%" in column.signs for column in agents)
    for column in (None if in_percent else price, cost):
        if column and "%" in column.signs:
            raise InputError(
                f"{column.signs['%'].place}: a percentage of what? Write the amount itself, or --skip the "
                f"column"
            )
    # Costs are compared only with the budget, so they may have a unit of their own.
    for group in ([*agents, *filter(None, [price])], [cost] if cost else []):
        currency = None
        for column in group:
            if column.scale != group[0].scale:
                place = (column if column.scale else group[0]).heading.place
                raise InputError(f"{place}: this column is on another scale; write its amounts in full")
            for sign in sorted(column.signs.keys() - {"%"}):
                if currency not in (None, sign):
                    raise InputError(
                        f"{column.signs[sign].place}: the currencies {currency} and {sign} are mixed; "
                        "write all amounts in one"
                    )
                currency = sign
