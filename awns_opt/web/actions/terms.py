"""Stating the terms and the other options, and taking them back."""

from contextlib import suppress
from typing import Any

from awns_opt.core.errors import InputError, quote, require_choice
from awns_opt.core.inputs.estate_terms import PERCENT, name_finder
from awns_opt.core.inputs.flags import with_more
from awns_opt.core.instance import origin_of
from awns_opt.core.numbers import read_number, read_pair
from awns_opt.core.restating import entries_of, restatement_of
from awns_opt.formats.case import goal_from
from awns_opt.formats.table.cells.spelling import typed_amount
from awns_opt.formats.table.outline import RowUse
from awns_opt.formats.writing import exact_text
from awns_opt.web import edits
from awns_opt.web.actions.registry import action, checked_options, entered
from awns_opt.web.screens.terms import AMOUNTS, SWITCHES, pair_shown
from awns_opt.web.session import Session


@action
def apply(session: Session, options: dict[str, Any], goal: dict[str, Any]) -> None:
    """An answer to an open point, a notice, or the choice of a plan. An empty `goal` leaves it as it is."""
    reading = with_more(session.case.reading, checked_options(options))
    session.change(reading=reading, goal=goal_from(goal) if goal else session.case.goal)


@action
def forget(session: Session, key: str, entry: list[Any]) -> None:
    """`entry` holds one entry of that option, or nothing if it has only a value."""
    if key == "promised":
        session.change(promised={item: to for item, to in session.case.promised.items() if item not in entry})
    else:
        session.change(reading=edits.without_option(session.case.reading, key, entry[0] if entry else None))


@action
def set_amount(session: Session, key: str, value: str) -> None:
    require_choice(key, AMOUNTS, "term")
    _set_option(session, key, _as_option(value))


@action
def set_share(session: Session, second: bool, value: str) -> None:
    pair = pair_shown(session, "entitlements")
    were_percent = not any(pair)
    with suppress(InputError):
        were_percent = sum(read_pair(pair, "it")) == PERCENT
    pair[second] = value.strip().removesuffix("%").strip()
    # Only the first completes the second, so that a ratio such as 2 to 1 can still be typed.
    if were_percent and not second:
        with suppress(InputError):
            if (rest := PERCENT - read_number(pair[0], "it")) > 0:
                pair[1] = exact_text(rest)
    _set_option(session, "entitlements", ":".join(pair) if any(pair) else "")


@action
def set_buy_out(session: Session, second: bool, value: str) -> None:
    pair = pair_shown(session, "can_pay")
    pair[second] = _as_option(value)
    is_cleared = not pair[second] and pair[not second] in ("", "0")
    # Until the table is read, a blank may stand for an amount in it, so the field asks for that.
    blank = "" if session.instance is None and session.opened.has_row_of(RowUse.CAN_PAY) else "0"
    _set_option(session, "can_pay", "" if is_cleared else ":".join(text or blank for text in pair))


@action
def set_switch(session: Session, key: str, value: bool) -> None:
    require_choice(key, SWITCHES, "term")
    _set_option(session, key, value)


@action
def slide_budget(session: Session, budgets: list[str], value: str) -> None:
    _set_option(session, "budget", str(dict(enumerate(budgets)).get(int(read_number(value, "it")), "")))


@action
def add_term(session: Session, key: str, fields: dict[str, str]) -> None:
    """The fields are an `item`, and any `detail`: a person, a second item or a number."""
    item, detail = entered(fields, "item"), entered(fields, "detail")
    if not item or not (detail or key in ("must_sell", "divisible")):
        raise InputError("fill in every field of that line first")
    item = _item_called(session, item)
    if key == "promised":
        session.change(promised=session.case.promised | {item: detail})
        return
    if key == "together":
        apply(session, {key: [_group_with(session, item, _item_called(session, detail))]}, {})
        return
    terms = {
        "must_sell": [item],
        "separate": {item: detail},
        "tax": {item: detail if "%" in detail else f"{detail}%"},
        "divisible": {item: detail or str(PERCENT)},
    }
    require_choice(key, terms, "term")
    apply(session, {key: terms[key]}, {})


def _set_option(session: Session, key: str, value: str | bool) -> None:
    others = {name: each for name, each in session.case.reading.items() if name != key}
    session.change(reading=others | {key: value} if value else others)


def _as_option(text: str) -> str:
    """In plain digits, or else as it was typed, for the reader to refuse and the field to keep."""
    with suppress(InputError):
        return exact_text(typed_amount(text, ""))
    return text.strip()


def _item_called(session: Session, name: str) -> str:
    if session.instance is None:
        raise InputError("the table must be read before a term can be added")
    if item := name_finder([entry.name for entry in entries_of(session.instance)])(name):
        return item
    if name_finder([row for row, _ in origin_of(session.instance).cash_rows])(name):
        raise InputError(f"{quote(name)} is cash, which is shared; make its row an item first")
    raise InputError(f"there is no item {quote(name)}; choose one from the list")


def _group_with(session: Session, *items: str) -> list[str]:
    """These items, with all that already go with them."""
    groups = restatement_of(session.instance).terms.together if session.instance else ()
    joined = [member for group in groups if not set(group).isdisjoint(items) for member in group]
    return [*dict.fromkeys([*joined, *items])]
