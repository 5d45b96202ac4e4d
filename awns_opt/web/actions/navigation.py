"""Moving between the steps, the pages of a list and the versions of a case."""

from awns_opt.core.errors import require_choice
from awns_opt.core.numbers import read_number
from awns_opt.web.actions.registry import action
from awns_opt.web.session import Session, Step


@action
def go(session: Session, step: str) -> None:
    require_choice(step, list(Step), "step")
    if not session.turns:
        session.step = Step(step) if session.current else Step.START
    session.search.resume()


@action
def undo(session: Session) -> None:
    session.travel(session.earlier, session.later)


@action
def redo(session: Session) -> None:
    session.travel(session.later, session.earlier)


@action
def turn_page(session: Session, name: str, value: str) -> None:
    session.first_shown[name] = int(read_number(value, "the page"))


@action
def keep_typed(session: Session, name: str, value: str) -> None:
    session.typed[name] = value


@action
def show_values(session: Session, value: bool) -> None:
    session.change(values_hidden=not value)
