"""Steering the search, and moving items by hand."""

from awns_opt.core.errors import InputError
from awns_opt.core.inputs.flags import with_more
from awns_opt.core.numbers import read_number
from awns_opt.core.plan import Plan
from awns_opt.core.restating import restatement_of
from awns_opt.web import by_hand
from awns_opt.web.actions.registry import action
from awns_opt.web.search import MOST_EVEN
from awns_opt.web.session import Session

_MOST_SECONDS = 3600


@action
def stop(session: Session) -> None:
    session.search.stop()


@action
def search_again(session: Session, fields: dict[str, str]) -> None:
    session.typed["seconds"] = text = fields.get("seconds", "")
    seconds = read_number(text, "the time limit")
    if not 0 < seconds <= _MOST_SECONDS:
        raise InputError(f"the time limit must be above 0 and at most {_MOST_SECONDS:,} seconds")
    session.search.seconds = float(seconds)
    session.search_again()


@action
def move(session: Session, item: str, value: str) -> None:
    """`item` is one of the instance, and stands for all parts of its lot. An empty `value` puts them back."""
    plan = _chosen_plan(session)
    lot = restatement_of(plan.instance).lot_of.get(item)
    parts = lot.parts if lot else ()
    kept = {part: fate for part, fate in session.moves.items() if part not in parts}
    try_moves(session, kept | (dict.fromkeys(parts, int(read_number(value, "it"))) if value else {}))


@action
def try_moves(session: Session, moves: dict[str, int]) -> None:
    plan = _chosen_plan(session)
    session.moves = by_hand.moves_between(plan, by_hand.moved(plan, moves))


@action
def keep_moves(session: Session) -> None:
    if not session.moves:
        raise InputError("the terms have changed, so the moves were put back; make them again")
    promised, sold = by_hand.as_terms(by_hand.moved(_chosen_plan(session), session.moves))
    session.change(
        promised=session.case.promised | promised,
        reading=with_more(session.case.reading, {"must_sell": sold}),
        goal=MOST_EVEN,
    )


def _chosen_plan(session: Session) -> Plan:
    solution = session.search.solution(session.case.goal)
    if not (solution and solution.plan):
        raise InputError("there is no plan yet")
    return solution.plan
