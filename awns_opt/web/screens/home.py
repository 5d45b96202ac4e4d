"""The documents to take home, and the command that gives the same result."""

import shlex
from typing import NamedTuple

from awns_opt.formats.case import SUFFIX
from awns_opt.views.notices import flags_of
from awns_opt.web.jobs import Document
from awns_opt.web.screens.cards import card_of
from awns_opt.web.screens.choose import ChooseScreen
from awns_opt.web.screens.parts import sentence, words_for
from awns_opt.web.search import Kind, Task
from awns_opt.web.session import Session
from awns_opt.web.worker import STOPPED, Failure

DOCUMENTS = {
    "agreement.html": Kind.AGREEMENT,
    "report.html": Kind.REPORT,
    "proof.json": Kind.PROOF,
    "case.json": None,
}


class Link(NamedTuple):
    """`address` is empty while the document is not ready. `notes` say why, or what to know of it."""

    address: str
    file: str
    notes: list[str]


def text_of_document(session: Session, name: str) -> str | None:
    if session.current is None:
        return None
    if (kind := DOCUMENTS[name]) is None:
        return session.case.text()
    result = session.search.results.get(Task(kind, session.case.goal))
    is_withheld = kind is Kind.REPORT and session.case.values_hidden
    return result.text if isinstance(result, Document) and not is_withheld else None


class HomeScreen:
    def __init__(self, session: Session) -> None:
        self._session, goal = session, session.case.goal
        solution = session.search.solution(goal)
        self.card = solution and card_of(solution, words_for(session, solution.instance))
        choosing = ChooseScreen(session)
        self.cautions, self.levelling = choosing.cautions, choosing.levelling
        notices = [each for each in choosing.notices if each.label and each.button]
        self.notices = [each for each in notices if each.is_about_the_table]
        self.remarks = [f"{each.label}: {each.text}" for each in notices if not each.is_about_the_table]
        self.was_stopped = any(session.search.results.get(task) == STOPPED for task in session.search.wanted)
        self.is_repeatable = bool(solution and solution.ties_broken)
        self.guesses = choosing.guesses
        self.case = Link(f"case.json?of={session.revision}", session.opened.name + SUFFIX, [])
        # The case states the problem too, so least welfares need not be shown.
        flags = [] if goal.at_least and session.case.values_hidden else flags_of(goal)
        self.command = shlex.join(["awns", "solve", self.case.file, *flags])

    def link(self, name: str) -> Link:
        session, kind = self._session, DOCUMENTS[name]
        result = kind and session.search.results.get(Task(kind, session.case.goal))
        file = f"{session.opened.name}-{name}"
        if isinstance(result, Failure):
            return Link("", file, [sentence(f"there is none: {result.why}")])
        if kind is Kind.REPORT and session.case.values_hidden:
            return Link("", file, ["To get it, first tick “Show both people's values”."])
        if not isinstance(result, Document):
            return Link("", file, ["It is being written…"])
        return Link(f"{name}?of={session.revision}", file, [*map(sentence, result.warnings)])
