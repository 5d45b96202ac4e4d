"""Each person values the items on a screen of their own."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from awns_opt.core.errors import InputError, quote
from awns_opt.core.numbers import Exact, brief
from awns_opt.formats.case import Case, StoredCell
from awns_opt.formats.table.cells.spelling import typed_amount
from awns_opt.formats.table.outline import Outline, Person, RowUse
from awns_opt.formats.writing import exact_text
from awns_opt.web.edits import CellAddress, with_cells, without_option

POINTS = 100
_ASKED = (RowUse.ITEM, RowUse.DEBT, RowUse.UNVALUED)


def allows_points(outlines: Sequence[Outline]) -> bool:
    """Only a table of goods does, since debts and cash are amounts of money."""
    return all(
        {RowUse.DEBT, RowUse.CASH}.isdisjoint(each.uses.values())
        and {"debt", "secured"}.isdisjoint(each.roles.values())
        for each in outlines
    )


class Field(NamedTuple):
    """One item on a person's screen. It `may_be_blank` if it had no value, since it may be a heading."""

    item: str
    address: CellAddress
    is_debt: bool
    may_be_blank: bool


@dataclass
class Turn:
    """`typed` has a text for each of the `fields`. `sums` are the cells that would no longer add up."""

    name: str
    fields: list[Field]
    typed: list[str]
    sums: list[CellAddress]

    @classmethod
    def of(cls, sheet: int, person: Person, outline: Outline, *, in_points: bool) -> "Turn":
        turn = cls(person.name, [], [], [])
        has_values = any(cell.text for _, cell in person.values)
        for item, cell in person.values:
            use, address = outline.uses.get(outline.row_of(cell)), (sheet, *cell.position)
            if use in _ASKED:
                may_be_blank = has_values and use is RowUse.UNVALUED
                turn.fields.append(Field(item, address, use is RowUse.DEBT, may_be_blank))
                turn.typed.append(_as_typed(cell.text, is_stored=cell.is_stored_number, use=use))
        for row, use in outline.uses.items():
            if use is RowUse.SUM and person.values:
                column = outline.column_of(person.values[0].cell)
                turn.sums.append((sheet, column, row) if outline.transposed else (sheet, row, column))
        # Earlier values help only if they are in the unit that is asked for.
        if (turn.points_left == 0) != in_points:
            turn.typed = [""] * len(turn.fields)
        return turn

    def amount(self, place: int) -> Exact | None:
        text = self.typed[place].strip()
        return typed_amount(text, f"the value of {quote(self.fields[place].item)}") if text else None

    @property
    def points_left(self) -> Exact:
        left: Exact = POINTS
        for place in range(len(self.fields)):
            with suppress(InputError):
                left -= self.amount(place) or 0
        return left


def _as_typed(text: str, *, is_stored: bool, use: RowUse) -> str:
    """A person's earlier value, if a field would read it as the table does."""
    digits = text.partition(" ")[0] if is_stored else text
    with suppress(InputError):
        amount = typed_amount(digits, "")
        if digits.rstrip(")")[-4:-3] != ".":
            return exact_text(max(amount, -amount) if use is RowUse.DEBT else amount)
    return ""


@dataclass
class Turns:
    """`waiting` starts with the turn that is next, or that `has_begun`.

    The values of a turn wait in `cells` until both are done, so the table never mixes points and money.
    """

    waiting: list[Turn]
    in_points: bool
    currency: str
    point_value: str
    has_begun: bool = False
    cells: dict[CellAddress, StoredCell] = field(default_factory=dict)

    def finish(self, case: Case) -> Case | None:
        """End the turn, unless its values are incomplete. After the last, give the case with all values."""
        turn = self.waiting[0]
        amounts = [turn.amount(place) for place in range(len(turn.fields))]
        self._require_complete(turn, amounts)
        self.cells |= dict.fromkeys(turn.sums, "")
        for each, amount in zip(turn.fields, amounts, strict=True):
            signed = min(amount, -amount) if amount and each.is_debt else amount or 0
            number = {"number": f"{exact_text(signed)} {self.currency}".strip()}
            self.cells[each.address] = "" if amount is None and each.may_be_blank else number
        self.waiting, self.has_begun = self.waiting[1:], False
        if self.waiting:
            return None
        reading = without_option(case.reading, "point_value", None)
        if self.point_value:
            reading["point_value"] = self.point_value
        return replace(with_cells(case, self.cells), reading=reading)

    def _require_complete(self, turn: Turn, amounts: Sequence[Exact | None]) -> None:
        for each, amount in zip(turn.fields, amounts, strict=True):
            if self.in_points and amount and amount < 0:
                raise InputError(f"{quote(each.item)} has fewer than 0 points")
            if not self.in_points and amount is None and not each.may_be_blank:
                raise InputError(
                    f"{quote(each.item)} has no value yet; write 0 if it is worth nothing to you"
                )
        if self.in_points and (left := turn.points_left):
            trouble = f"{brief(left)} are left" if left > 0 else f"that is {brief(-left)} too many"
            raise InputError(f"give out exactly {POINTS} points: {trouble}")
