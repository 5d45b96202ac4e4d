"""Each person values the items on a screen of their own."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from awns_opt import Instance
from awns_opt.core.display.wording import Wording
from awns_opt.core.errors import InputError, quote
from awns_opt.core.numbers import Exact, brief
from awns_opt.formats.case import Case, StoredCell
from awns_opt.formats.table.cells.spelling import typed_amount
from awns_opt.formats.table.outline import Outline, Person, RowUse
from awns_opt.formats.writing import exact_text
from awns_opt.web.edits import CellAddress, with_cells, without_sums

POINTS = 100
_ASKED = (RowUse.ITEM, RowUse.DEBT, RowUse.UNVALUED)


def allows_points(outlines: Sequence[Outline]) -> bool:
    """Only a table of goods does, since debts and cash are amounts of money."""
    return all(
        {RowUse.DEBT, RowUse.CASH}.isdisjoint(each.uses.values())
        and {"debt", "secured"}.isdisjoint(each.roles.values())
        for each in outlines
    )


def allows_adding_values(instance: Instance | None) -> bool:
    """Only values that are surely money do. Points are parts of a whole, so a new item changes them all."""
    return (
        instance is not None
        and Wording(instance).values.step is not None
        and all(map(any, (instance.u1, instance.u2)))
    )


class Field(NamedTuple):
    """One item on a person's screen. It `may_be_blank` if it had no value, since it may be a heading."""

    item: str
    address: CellAddress
    is_debt: bool
    may_be_blank: bool
    is_missing: bool


@dataclass
class Turn:
    """`typed` has a text for each of the `fields`."""

    name: str
    fields: list[Field]
    typed: list[str]

    @classmethod
    def of(cls, sheet: int, person: Person, outline: Outline, *, in_points: bool, is_secret: bool) -> "Turn":
        turn = cls(person.name, [], [])
        uses = [outline.uses.get(outline.row_of(cell)) for _, cell in person.values]
        asked = [
            (item, cell, use) for (item, cell), use in zip(person.values, uses, strict=True) if use in _ASKED
        ]
        has_values = any(cell.text for _, cell, _ in asked)
        for item, cell, use in asked:
            is_debt, amount = use is RowUse.DEBT, outline.amounts.get(cell.position)
            may_be_blank = has_values and use is RowUse.UNVALUED
            turn.fields.append(Field(item, (sheet, *cell.position), is_debt, may_be_blank, not cell.text))
            turn.typed.append("" if amount is None else exact_text(-amount if is_debt else amount))
        # Earlier values help only in the unit that is asked for, and anybody could start this turn.
        if is_secret or (turn.points_left == 0) != in_points:
            turn.typed = [""] * len(turn.fields)
        return turn

    def only_missing(self) -> "Turn":
        """A turn for the items that have no value yet."""
        fields = [each for each in self.fields if each.is_missing]
        return Turn(self.name, fields, [""] * len(fields))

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


@dataclass
class Turns:
    """`waiting` starts with the turn that is next, or that `has_begun`.

    The values of a turn wait in `cells` until both are done, so the table never mixes points and money.
    With `keeps_values`, the turns only add those that were missing.
    """

    waiting: list[Turn]
    in_points: bool
    currency: str
    point_value: str
    keeps_values: bool = False
    has_begun: bool = False
    cells: dict[CellAddress, StoredCell] = field(default_factory=dict)

    def finish(self, case: Case, outlines: Sequence[Outline]) -> Case | None:
        """End the turn, unless its values are incomplete. After the last, give the case with all values."""
        turn = self.waiting[0]
        amounts = [turn.amount(place) for place in range(len(turn.fields))]
        self._require_complete(turn, amounts)
        for each, amount in zip(turn.fields, amounts, strict=True):
            signed = min(amount, -amount) if amount and each.is_debt else amount or 0
            number = {"number": f"{exact_text(signed)} {self.currency}".strip()}
            self.cells[each.address] = "" if amount is None and each.may_be_blank else number
        self.waiting, self.has_begun = self.waiting[1:], False
        if self.waiting:
            return None
        case = with_cells(without_sums(case, outlines), self.cells)
        if self.keeps_values:
            return case
        # They were for the earlier values, which may have had another unit.
        reading = {key: each for key, each in case.reading.items() if key not in ("point_value", "round_to")}
        if self.point_value:
            reading["point_value"] = self.point_value
        return replace(case, reading=reading)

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
