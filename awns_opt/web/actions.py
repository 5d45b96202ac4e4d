"""All that a person can do on the page. A control sends the name of one of these, with its arguments.

A field adds its `value`, and a form its `fields`.
"""

import inspect
import json
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from importlib.resources import files
from typing import Any, get_origin

from awns_opt.core.errors import InputError, quote, require_choice
from awns_opt.core.inputs.estate_terms import PERCENT, name_finder
from awns_opt.core.inputs.flags import with_more
from awns_opt.core.instance import origin_of
from awns_opt.core.numbers import read_number, read_pair
from awns_opt.core.plan import Plan
from awns_opt.core.restating import entries_of, restatement_of
from awns_opt.formats.case import Case, Sheet, StoredCell, goal_from
from awns_opt.formats.options import are_reading_options
from awns_opt.formats.parsing import FileContent
from awns_opt.formats.table.cells.spelling import typed_amount
from awns_opt.formats.table.hints import COLUMN_ROLES
from awns_opt.formats.table.outline import Outline, RowUse
from awns_opt.formats.writing import exact_text
from awns_opt.web import by_hand, edits
from awns_opt.web.screens.terms import AMOUNTS, PAIRS, SWITCHES, pair_shown
from awns_opt.web.search import MOST_EVEN
from awns_opt.web.session import Session, Step
from awns_opt.web.turns import Turn, Turns, allows_points

EXAMPLES = ("divorce", "inheritance")
_EMPTY_ROWS = 6
_MOST_SECONDS = 3600
_ACTIONS: dict[str, Callable[..., None]] = {}


def _action(function: Callable[..., None]) -> Callable[..., None]:
    _ACTIONS[function.__name__] = function
    return function


def action_in(message: object) -> Callable[[Session], None]:
    """The action that a request asks for. A `ValueError` says that the page cannot have sent it."""
    if not isinstance(message, dict) or not isinstance(name := message.get("action"), str):
        raise ValueError("a request needs an action")
    require_choice(name, _ACTIONS, "action")
    arguments = {key: value for key, value in message.items() if key != "action"}
    _, *parameters = inspect.signature(_ACTIONS[name]).parameters.values()
    kinds = {each.name: get_origin(each.annotation) or each.annotation for each in parameters}
    if {key: type(value) for key, value in arguments.items()} != kinds:
        raise ValueError(f"the action {name} takes {', '.join(kinds) or 'nothing'}")
    if not all(isinstance(text, str) for text in arguments.get("fields", {}).values()):
        raise ValueError("the fields of a form are texts")
    return partial(_ACTIONS[name], **arguments)


@_action
def go(session: Session, step: str) -> None:
    require_choice(step, list(Step), "step")
    session.step = Step(step) if session.current else Step.START
    session.search.resume()


@_action
def undo(session: Session) -> None:
    session.travel(session.earlier, session.later)


@_action
def redo(session: Session) -> None:
    session.travel(session.later, session.earlier)


@_action
def turn_page(session: Session, name: str, value: str) -> None:
    session.first_shown[name] = int(read_number(value, "the page"))


@_action
def keep_typed(session: Session, name: str, value: str) -> None:
    session.typed[name] = value


# Starting


@_action
def open_example(session: Session, name: str) -> None:
    require_choice(name, EXAMPLES, "example")
    data = (files("awns_opt.web") / "examples" / f"{name}.csv").read_bytes()
    session.open([FileContent(f"{name}.csv", data)], {"point_value": "2000"} if name == "inheritance" else {})


@_action
def open_empty(session: Session) -> None:
    header: list[StoredCell] = ["Item", "Person 1", "Person 2", "Price"]
    session.begin("estate", Case((Sheet("estate", [header, *([] for _ in range(_EMPTY_ROWS))]),)))


@_action
def open_pasted(session: Session, fields: dict[str, str]) -> None:
    session.typed["pasted"] = text = fields.get("pasted", "")
    if not text.strip():
        raise InputError("copy the cells in your spreadsheet, and paste them into the box first")
    session.open([FileContent("pasted cells", text.encode(errors="replace"))], {})
    del session.typed["pasted"]


@_action
def open_with(session: Session, options: dict[str, Any]) -> None:
    if opening := session.opening:
        session.open(opening.files, with_more(opening.options, _checked(options)))


# The table


@_action
def type_cell(session: Session, sheet: int, row: int, column: int, value: str) -> None:
    session.change_to(edits.with_typed(session.case, _outline(session, sheet), (sheet, row, column), value))


@_action
def set_role(session: Session, sheet: int, line: int, value: str) -> None:
    require_choice(value, (*COLUMN_ROLES, edits.NOT_READ, ""), "role")
    session.change_to(edits.with_role(session.case, _outline(session, sheet), line, value))


@_action
def set_use(session: Session, sheet: int, line: int, value: str) -> None:
    require_choice(value, (RowUse.ITEM, RowUse.DEBT, RowUse.CASH, edits.NOT_READ), "kind of row")
    if line < 1:
        raise InputError("there is no such row")
    session.change_to(edits.with_use(session.case, sheet, _outline(session, sheet), line, value))
    if value == RowUse.ITEM and _outline(session, sheet).uses.get(line) is RowUse.DEBT:
        raise InputError("that row is still a debt; take away its minus sign or brackets, or what marks it")


@_action
def add_row(session: Session, sheet: int) -> None:
    _outline(session, sheet)
    row = len(session.case.sheets[sheet].rows) + 1
    session.change_to(edits.with_cells(session.case, {(sheet, row, 1): ""}))
    session.first_shown[f"sheet {sheet}"] = row


@_action
def add_column(session: Session, sheet: int) -> None:
    _outline(session, sheet)
    column = edits.width_of(session.case.sheets[sheet]) + 1
    session.change_to(edits.with_cells(session.case, {(sheet, 1, column): ""}))


@_action
def apply(session: Session, options: dict[str, Any], goal: dict[str, Any]) -> None:
    """An answer to an open point, a notice, or the choice of a plan. An empty `goal` leaves it as it is."""
    reading = with_more(session.case.reading, _checked(options))
    session.change(reading=reading, goal=goal_from(goal) if goal else session.case.goal)


@_action
def forget(session: Session, key: str, entry: list[Any]) -> None:
    """`entry` holds one entry of that option, or nothing if it has only a value."""
    if key == "promised":
        session.change(promised={item: to for item, to in session.case.promised.items() if item not in entry})
    else:
        session.change(reading=edits.without_option(session.case.reading, key, entry[0] if entry else None))


@_action
def show_values(session: Session, value: bool) -> None:
    session.change(values_hidden=not value)


# The terms


@_action
def set_amount(session: Session, key: str, value: str) -> None:
    require_choice(key, AMOUNTS, "term")
    _set_option(session, key, _as_option(value))


@_action
def set_pair(session: Session, key: str, second: bool, value: str) -> None:
    require_choice(key, PAIRS, "term")
    pair, were_percent = pair_shown(session, key), False
    with suppress(InputError):
        were_percent = sum(read_pair(pair, "it")) == PERCENT
    pair[second] = _as_option(value) if key == "can_pay" else value.strip().removesuffix("%").strip()
    # Only the first completes the second, so that a ratio such as 2 to 1 can still be typed.
    if key == "entitlements" and were_percent and not second:
        with suppress(InputError):
            if (rest := PERCENT - read_number(pair[0], "it")) > 0:
                pair[1] = exact_text(rest)
    is_cleared = not pair[second] and pair[not second] in ("", "0")
    filled = [text or "0" for text in pair] if key == "can_pay" else pair
    _set_option(session, key, "" if is_cleared else ":".join(filled))


@_action
def set_switch(session: Session, key: str, value: bool) -> None:
    require_choice(key, SWITCHES, "term")
    _set_option(session, key, value)


@_action
def slide_budget(session: Session, budgets: list[str], value: str) -> None:
    _set_option(session, "budget", str(dict(enumerate(budgets)).get(int(read_number(value, "it")), "")))


@_action
def add_term(session: Session, key: str, fields: dict[str, str]) -> None:
    """The fields are an `item`, and any `detail`: a person, a second item or a number."""
    item, detail = (_chosen(fields.get(name, "")) for name in ("item", "detail"))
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


# Values in turn


@_action
def add_people(session: Session, fields: dict[str, str]) -> None:
    if not (outline := _outline(session, 0)).header:
        raise InputError("the table needs a row of headings first")
    names = [fields.get(name, "").strip() for name in ("first", "second")]
    session.change_to(edits.with_people(session.case, outline, names))


@_action
def start_turns(session: Session, fields: dict[str, str]) -> None:
    opened, in_points = session.opened, fields.get("unit") == "points"
    turns = [
        Turn.of(
            sheet, person, opened.outlines[sheet], in_points=in_points, is_secret=opened.case.values_hidden
        )
        for sheet, person in opened.people
    ]
    if len(turns) != 2 or not all(turn.fields for turn in turns):
        raise InputError("the table needs a column for each of two people, and the names of the items")
    if in_points and not allows_points(opened.outlines):
        raise InputError("this table has debts or cash, so it needs money")
    point_value = ""
    if in_points and "point_value" in fields:
        if not fields["point_value"].strip():
            raise InputError("say what one point is worth, so that points can be set against the prices")
        point_value = exact_text(typed_amount(fields["point_value"], "what a point is worth"))
    origin = session.instance and origin_of(session.instance)
    currency = origin.currency if origin and not in_points else ""
    session.turns = Turns(turns, in_points, currency, point_value)
    session.change(values_hidden=True)


@_action
def begin_turn(session: Session) -> None:
    _turns(session).has_begun = True
    session.first_shown.pop("turn", None)


@_action
def type_value(session: Session, name: str, place: int, value: str) -> None:
    turn = _turns(session).waiting[0]
    if turn.name == name and 0 <= place < len(turn.typed):
        turn.typed[place] = value


@_action
def finish_turn(session: Session, name: str) -> None:
    turns = _turns(session)
    if turns.waiting[0].name == name and (case := turns.finish(session.case, session.opened.outlines)):
        session.change_to(case)
        session.turns, session.step = None, Step.CHOOSE if session.instance else Step.TABLE


@_action
def leave_turns(session: Session) -> None:
    session.turns = None


# Choosing


@_action
def stop(session: Session) -> None:
    session.search.stop()


@_action
def search_again(session: Session, fields: dict[str, str]) -> None:
    session.typed["seconds"] = text = fields.get("seconds", "")
    seconds = read_number(text, "the time limit")
    if not 0 < seconds <= _MOST_SECONDS:
        raise InputError(f"the time limit must be above 0 and at most {_MOST_SECONDS:,} seconds")
    session.search.seconds = float(seconds)
    session.search_again()


@_action
def move(session: Session, item: str, value: str) -> None:
    """`item` is one of the instance, and stands for all parts of its lot. An empty `value` puts them back."""
    plan = _chosen_plan(session)
    lot = restatement_of(plan.instance).lot_of.get(item)
    parts = lot.parts if lot else ()
    kept = {part: fate for part, fate in session.moves.items() if part not in parts}
    try_moves(session, kept | (dict.fromkeys(parts, int(read_number(value, "it"))) if value else {}))


@_action
def try_moves(session: Session, moves: dict[str, int]) -> None:
    plan = _chosen_plan(session)
    session.moves = by_hand.moves_between(plan, by_hand.moved(plan, moves))


@_action
def keep_moves(session: Session) -> None:
    if not session.moves:
        raise InputError("the terms have changed, so the moves were put back; make them again")
    promised, sold = by_hand.as_terms(by_hand.moved(_chosen_plan(session), session.moves))
    session.change(
        promised=session.case.promised | promised,
        reading=with_more(session.case.reading, {"must_sell": sold}),
        goal=MOST_EVEN,
    )


def _checked(options: dict[str, Any]) -> dict[str, Any]:
    if not are_reading_options(options):
        raise InputError(f"{quote(options)} are no options for reading a table")
    return options


def _outline(session: Session, sheet: int) -> Outline:
    if not 0 <= sheet < len(session.case.sheets):
        raise InputError("there is no such table")
    return session.opened.outlines[sheet]


def _turns(session: Session) -> Turns:
    if session.turns is None:
        raise InputError("it is nobody's turn")
    return session.turns


def _chosen_plan(session: Session) -> Plan:
    solution = session.search.solution(session.case.goal)
    if not (solution and solution.plan):
        raise InputError("there is no plan yet")
    return solution.plan


def _set_option(session: Session, key: str, value: str | bool) -> None:
    others = {name: each for name, each in session.case.reading.items() if name != key}
    session.change(reading=others | {key: value} if value else others)


def _as_option(text: str) -> str:
    """In plain digits, or else as it was typed, for the reader to refuse and the field to keep."""
    with suppress(InputError):
        return exact_text(typed_amount(text, ""))
    return text.strip()


def _chosen(value: str) -> str:
    """A list gives a name as JSON, since HTML cannot hold every character."""
    with suppress(ValueError):
        if value.startswith('"'):
            return str(json.loads(value))
    return value.strip()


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
