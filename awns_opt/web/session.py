"""All that the page remembers. It is held in memory, so a reload loses nothing and no file is written."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property
from pathlib import PurePath
from threading import Condition
from typing import Any, NamedTuple

from awns_opt import InputError, Instance, OpenPoint, Reading, examine
from awns_opt.core.errors import collected_warnings, quote
from awns_opt.formats.case import SUFFIX, Case, text_of
from awns_opt.formats.new_case import file_of, new_case
from awns_opt.formats.open_points import OpenPointWarning, point_of
from awns_opt.formats.parsing import FileContent
from awns_opt.formats.table.outline import Outline, Person, RowUse, recorded_outlines
from awns_opt.web.by_hand import Moves
from awns_opt.web.people import Parties, following, parties_in
from awns_opt.web.renaming import is_named_by_a_term
from awns_opt.web.search import Search, tasks_to_choose, tasks_to_take_home
from awns_opt.web.turns import Turns

_MOST_UNDONE = 50
_LONGEST_NAME = 60


class Step(StrEnum):
    START = "start"
    TABLE = "table"
    VALUES = "values"
    CHOOSE = "choose"
    HOME = "home"


@dataclass(frozen=True)
class Opening:
    """Files with a `point` to settle before they have cells at all, such as their encoding."""

    files: Sequence[FileContent]
    options: dict[str, Any]
    point: OpenPoint


class Draft(NamedTuple):
    """A case with the name of its file, and the two whom its terms were last known to be about."""

    name: str
    case: Case
    parties: Parties = ()


@dataclass(frozen=True)
class OpenCase:
    """A `Draft`, with what the reader made of it. `outlines` has one for each sheet."""

    name: str
    case: Case
    parties: Parties
    reading: Reading
    outlines: list[Outline]

    @classmethod
    def read(cls, draft: Draft) -> "OpenCase":
        name, case, parties = draft
        # The very bytes that are handed out, so that the command cannot read anything else.
        with recorded_outlines() as recorded:
            reading = examine(file_of(case))
        outlines = [recorded.get(sheet.title, Outline()) for sheet in case.sheets]
        return cls(
            name, case, parties_in(reading.instance, outlines, case.reading, parties), reading, outlines
        )

    @property
    def draft(self) -> Draft:
        return Draft(self.name, self.case, self.parties)

    @cached_property
    def is_unfilled(self) -> bool:
        """Whether nobody has given a value yet."""
        if values := [cell for each in self.outlines for person in each.people for _, cell in person.values]:
            return not any(cell.text for cell in values)
        cells = (cell for sheet in self.case.sheets for row in sheet.rows[1:] for cell in row)
        return self.reading.instance is None and not any(map(text_of, cells))

    def has_row_of(self, use: RowUse) -> bool:
        return any(use in each.uses.values() for each in self.outlines)

    @property
    def people(self) -> list[tuple[int, Person]]:
        """Those who have values, each after the index of their sheet. Of more than two, the chosen ones."""
        found = [(sheet, person) for sheet, each in enumerate(self.outlines) for person in each.people]
        agents = self.reading.instance.agents if self.reading.instance else ()
        return found if len(found) == 2 else [each for each in found if each[1].name in agents]


class Session:
    """Use it with the lock of `changed` held.

    Attributes
    ----------
    version, revision
        They count all changes, and those that outdate a document.
    current, earlier, later
        The case, and those that Undo and Redo lead to.
    problem
        Why the last action was refused, or what else it changed. Otherwise it is empty.
    typed
        What was typed into fields that are no part of the case, by their names.
    first_shown
        For each long list, the index at which its page starts.
    """

    def __init__(self) -> None:
        self.changed = Condition()
        self.version = self.revision = 0
        self.step = Step.START
        self.opening: Opening | None = None
        self.current: OpenCase | None = None
        self.earlier: list[Draft] = []
        self.later: list[Draft] = []
        self.problem = ""
        self.typed: dict[str, str] = {}
        self.first_shown: dict[str, int] = {}
        self.turns: Turns | None = None
        self.moves: Moves = {}
        self.search = Search(self.changed, self._announce)

    @property
    def opened(self) -> OpenCase:
        if self.current is None:
            raise InputError("no case is open")
        return self.current

    @property
    def case(self) -> Case:
        return self.opened.case

    @property
    def instance(self) -> Instance | None:
        """None while the table is refused, or has no values yet."""
        return self.current.reading.instance if self.current and not self.current.is_unfilled else None

    def outline(self, sheet: int) -> Outline:
        if not 0 <= sheet < len(self.case.sheets):
            raise InputError("there is no such table")
        return self.opened.outlines[sheet]

    def perform(self, action: Callable[["Session"], object]) -> None:
        self.problem = ""
        try:
            action(self)
        except InputError as error:
            self.problem = str(error)
        tasks = {Step.CHOOSE: tasks_to_choose, Step.HOME: tasks_to_take_home}.get(self.step)
        self.search.want(tasks(self.case.goal) if tasks and self.current else [])
        self._announce()

    def open(self, files: Sequence[FileContent], options: dict[str, Any]) -> None:
        """Make a case of the files, or ask what must be known first. The case so far can be had by Undo."""
        if self.turns:
            raise InputError("finish the turns or give them up, before another file is opened")
        self.opening = None
        with collected_warnings() as caught:
            try:
                case = new_case(files, options)
                points = [each.point for each in caught if isinstance(each, OpenPointWarning)]
            except InputError as error:
                points = [point_of(error)]
                if not points[0].choices:
                    raise
        if points:
            self.opening, self.step = Opening(files, options, points[0]), Step.START
        else:
            self.begin(_stem(files[0].name), case)

    def begin(self, name: str, case: Case) -> None:
        self._remember()
        self._show(Draft(name, case))
        self.step, self.opening = Step.TABLE, None
        self.first_shown.clear()

    def change(self, **changes: Any) -> None:
        """Replace these fields of the case."""
        self.change_to(replace(self.case, **changes))

    def change_to(self, case: Case) -> None:
        if case == self.case:
            return
        if case.goal == self.case.goal and _as_read(case) != _as_read(self.case):
            # A notice's least welfares were those of a plan under the earlier terms.
            case = replace(case, goal=replace(case.goal, at_least=None))
        self._remember()
        before = self.opened
        self._show(before.draft._replace(case=case))
        followed, of_people = following(case, before.parties, self.opened.parties)
        if followed != case:
            self._show(self.opened.draft._replace(case=followed))
        self.problem = "; ".join(filter(None, [of_people, *_terms_on_other_rows(before, self.opened)]))

    def travel(self, source: list[Draft], target: list[Draft]) -> None:
        """Take the last case of one of `earlier` and `later`, and put the present one on the other."""
        if source and not self.turns:
            target.append(self.opened.draft)
            self._show(source.pop())

    def search_again(self) -> None:
        self.search.restart(self.instance)
        self.revision += 1

    def _remember(self) -> None:
        if self.current:
            self.earlier = [*self.earlier[-_MOST_UNDONE:], self.current.draft]
        self.later = []

    def _show(self, draft: Draft) -> None:
        old, case = self.current, draft.case
        if old and _as_read(old.case) == _as_read(case):
            self.current = replace(old, name=draft.name, case=case, parties=draft.parties or old.parties)
        else:
            self.current = OpenCase.read(draft)
            is_budget = old is not None and _as_read(old.case, "budget") == _as_read(case, "budget")
            self.search.restart(self.instance, only_the_budget_differs=is_budget)
        if old is None or replace(old.case, values_hidden=case.values_hidden) != case:
            self.moves = {}
        self.revision += 1

    def _announce(self) -> None:
        self.version += 1
        self.changed.notify_all()


def _terms_on_other_rows(before: OpenCase, after: OpenCase) -> Iterator[str]:
    """Terms name their items, and a name can pass to another row, as `Car (2)` becomes `Car`."""
    for old, new in zip(before.outlines, after.outlines, strict=True):
        for name, row in new.rows_by_name.items():
            if old.rows_by_name.get(name, row) != row and is_named_by_a_term(after.case, name):
                line = "column" if new.transposed else "row"
                yield f"the terms for {quote(name)} now apply to {line} {row}, which has that name"


def _as_read(case: Case, without: str = "") -> object:
    """All of a case that its instance depends on."""
    reading = {key: value for key, value in case.reading.items() if key != without}
    return case.sheets, case.are_sheets, reading, case.promised


def _stem(file: str) -> str:
    """A name that needs no quoting in any shell."""
    stem = PurePath(file.replace(SUFFIX, ".json")).stem
    return re.sub(r"\W+", "-", stem).strip("-")[:_LONGEST_NAME] or "estate"
