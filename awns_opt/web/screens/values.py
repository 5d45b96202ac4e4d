"""Setting up the turns, and one person's turn."""

from collections.abc import Iterator
from functools import cached_property

from awns_opt.core.display.notation import with_separators
from awns_opt.core.errors import InputError
from awns_opt.core.numbers import brief
from awns_opt.formats.table.outline import RowUse
from awns_opt.web.edits import text_at
from awns_opt.web.screens.parts import Pager, sentence
from awns_opt.web.session import Session
from awns_opt.web.turns import POINTS, Field, Turn, allows_adding_values, allows_points


class ValuesScreen:
    def __init__(self, session: Session) -> None:
        self._session, opened = session, session.opened
        self.names = [person.name for _, person in opened.people]
        self.has_items = opened.has_row_of(RowUse.HEADER)
        first = opened.outlines[0]
        self.can_add_people = len(opened.outlines) == 1 and self.has_items and not first.transposed
        self.allows_points = allows_points(opened.outlines)
        self.has_money = any(key in opened.case.reading for key in ("cash", "can_pay")) or any(
            any(map(str.isdigit, text_at(sheet, *outline.turned(row, line))))
            for sheet, outline in zip(opened.case.sheets, opened.outlines, strict=True)
            for line, role in outline.roles.items()
            if role == "price"
            for row, use in outline.uses.items()
            if use is not RowUse.HEADER
        )
        self.points, instance = POINTS, session.instance
        self.is_in_points = self.allows_points and instance and sum(instance.u1) == sum(instance.u2) == POINTS
        if turns := session.turns:
            self.turn = turns.waiting[0]
            self.pager = Pager.of(session, "turn", len(self.turn.fields))
            left = self.turn.points_left
            self.count = f"{brief(left)} of {POINTS} points left" if left >= 0 else f"{brief(-left)} too many"

    @cached_property
    def can_add_values(self) -> bool:
        """Only the form before the turns asks, so typing in a turn does not pay for it."""
        opened = self._session.opened
        turns = (
            Turn.of(sheet, person, opened.outlines[sheet], in_points=False, is_secret=True)
            for sheet, person in opened.people
        )
        has_gaps = any(field.is_missing for turn in turns for field in turn.fields)
        return has_gaps and allows_adding_values(self._session.instance)

    @property
    def lines(self) -> Iterator[tuple[int, Field, str, str, bool]]:
        """Each field's place, the field, its text, how that is read, and whether it is refused."""
        for place in self.pager.shown:
            field, text = self.turn.fields[place], self.turn.typed[place]
            try:
                amount = self.turn.amount(place)
            except InputError:
                yield place, field, text, sentence("write a number in digits"), True
            else:
                is_plain = amount is None or (text.strip().isdigit() and amount < 1000)
                yield (
                    place,
                    field,
                    text,
                    "" if is_plain else f"read as {with_separators(brief(amount or 0))}",
                    False,
                )
