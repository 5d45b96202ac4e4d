"""The marks by which a table restates an estate: which columns hold them, and what a cell says."""

import re
from collections.abc import Sequence
from enum import StrEnum

from awns_opt.formats.table.cells.grid import Cell, CellList
from awns_opt.formats.table.cells.spelling import spelling_of
from awns_opt.formats.table.vocabulary import any_of


class Mark(StrEnum):
    """What a column may say of its rows. The values are the roles in `--column`."""

    SEPARATE = "separate"
    TAX = "tax"
    TOGETHER = "together"
    MUST_SELL = "must-sell"
    DIVISIBLE = "divisible"
    QUANTITY = "quantity"


_OWN = r"(?:separate|non-?marital|non-?matrimonial|pre-?marital)(?: property| asset| debt)?"
_SHARED = r"(?:marital|matrimonial|community|joint|shared)(?: property| asset| debt)?"
_MUST_SELL = r"must(?: be)? s(?:ell|old)|to be sold|forced sale"
_DIVISIBLE = r"divisible|splittable|can be (?:split|divided)|teilbar"
_HEADINGS = {
    Mark.SEPARATE: any_of(rf"(?:is )?{_OWN}(?: of)?|{_SHARED} ?(?:or|/) ?{_OWN}|{_OWN} ?(?:or|/) ?{_SHARED}"),
    Mark.TAX: any_of(r"(?:\w+ )?tax(?: rate(?: ?\(?(?:in )?%\)?)?| ?\(?(?:in )?%\)?)|steuersatz"),
    Mark.TOGETHER: any_of(r"(?:goes|go|together|stays) with|secured (?:on|by|against)|gehört zu"),
    Mark.MUST_SELL: any_of(_MUST_SELL),
    Mark.DIVISIBLE: any_of(_DIVISIBLE),
}
_IN_A_CELL = {Mark.MUST_SELL: any_of(f"{_MUST_SELL}|sell"), Mark.DIVISIBLE: any_of(_DIVISIBLE)}
_TAX = any_of("tax(?:es)?|steuer")
_SEPARATE = re.compile(
    rf"{_OWN}(?: ?[(\[:,\u2013-] ?(?P<owner>[^()\[\]]+?)(?:['\u2019]s)?[)\]]?| of (?P<of>.+))?"
    rf"|(?P<whose>.+?)(?:['\u2019]s| ?[:,\u2013-]) {_OWN}",
    re.IGNORECASE,
)
_SURELY_SHARED = any_of(f"{_SHARED}|both|m|c|j")
_DEDUCTION = re.compile(
    r"[(\[]?(?:less(?! than\b)|minus|abzüglich|abzgl\.?|moins|menos?)[ :]+\S", re.IGNORECASE
)
SOLD = any_of(f"{_MUST_SELL}|sell|sold|sale|to sell")
"""What a column of assignments says of an item that must be sold."""


def mark_in(heading: Cell, cells: CellList, *, is_numeric: bool) -> Mark | None:
    """The mark that a heading stands for. `Tax` does so only over percentages, since it may be an amount."""
    if _TAX.fullmatch(heading.text) and all(text.endswith("%") for text in cells.texts if text):
        return Mark.TAX
    found = next((mark for mark, words in _HEADINGS.items() if words.fullmatch(heading.text)), None)
    # Amounts under "Separate" are claims to parts of the items.
    return None if found is Mark.SEPARATE and is_numeric else found


def owner_of_separate(text: str) -> str | None:
    """The name in a cell such as `Separate (Nils)`. It is empty for `separate`, and None for other texts."""
    found = _SEPARATE.fullmatch(text)
    return found and (found["owner"] or found["of"] or found["whose"] or "").strip()


def says_separate(text: str) -> bool:
    return owner_of_separate(text) is not None


def says_shared(text: str) -> bool:
    return bool(_SURELY_SHARED.fullmatch(text))


def type_words(description: str) -> list[str]:
    """A cell under `Type` may hold several, as in `debt; separate`."""
    return [word.strip() for word in re.split(r"[;,](?![^()]*\))", description)]


def type_says(description: str, mark: Mark) -> bool:
    test = says_separate if mark is Mark.SEPARATE else _IN_A_CELL[mark].fullmatch
    return any(map(test, type_words(description)))


def is_marked(description: str) -> bool:
    return any(type_says(description, mark) for mark in (Mark.SEPARATE, *_IN_A_CELL))


def deduction_rows(names: CellList, values: Sequence[CellList], prices: CellList | None) -> list[int]:
    """The rows such as `Less mortgage`. One with a price of its own is a thing with an odd name."""

    def has_own_price(row: int) -> bool:
        price = spelling_of(prices.texts[row]) if prices else None
        amounts = [spelling.digits for cells in values if (spelling := spelling_of(cells.texts[row]))]
        return bool(price and not price.negative and price.digits not in (*amounts, "0"))

    return [row for row in names.shapes.where(_DEDUCTION.match) if not has_own_price(row)]
