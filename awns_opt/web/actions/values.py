"""Entering values in turn."""

from awns_opt.core.errors import InputError, quote
from awns_opt.core.instance import origin_of
from awns_opt.formats.table.cells.spelling import typed_amount
from awns_opt.formats.table.outline import RowUse
from awns_opt.formats.writing import exact_text
from awns_opt.web import edits
from awns_opt.web.actions.registry import action
from awns_opt.web.session import OpenCase, Session, Step
from awns_opt.web.turns import Turn, Turns, allows_adding_values, allows_points


@action
def add_people(session: Session, fields: dict[str, str]) -> None:
    if not (outline := session.outline(0)).header:
        raise InputError("the table needs a row of headings first")
    _require_sums_can_go(session.opened)
    names = [fields.get(name, "").strip() for name in ("first", "second")]
    session.change_to(edits.with_people(session.case, outline, names))


@action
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
    _require_sums_can_go(opened)
    if keeps_values := fields.get("unit") == "missing":
        turns = [turn for turn in map(Turn.only_missing, turns) if turn.fields]
        if not (turns and allows_adding_values(session.instance)):
            raise InputError("values can be added only where some are missing, and the others are money")
    if in_points and not allows_points(opened.outlines):
        raise InputError("this table has debts or cash, so it needs money")
    point_value = ""
    if in_points and "point_value" in fields:
        if not fields["point_value"].strip():
            raise InputError("say what one point is worth, so that points can be set against the prices")
        point_value = exact_text(typed_amount(fields["point_value"], "what a point is worth"))
    origin = session.instance and origin_of(session.instance)
    currency = origin.currency if origin and not in_points else ""
    session.turns = Turns(turns, in_points, currency, point_value, keeps_values)
    session.change(values_hidden=True)


@action
def begin_turn(session: Session) -> None:
    _turns(session).has_begun = True
    session.first_shown.pop("turn", None)


@action
def type_value(session: Session, name: str, place: int, value: str) -> None:
    turn = _turns(session).waiting[0]
    if turn.name == name and 0 <= place < len(turn.typed):
        turn.typed[place] = value


@action
def finish_turn(session: Session, name: str) -> None:
    turns = _turns(session)
    if turns.waiting[0].name == name and (case := turns.finish(session.case, session.opened.outlines)):
        session.change_to(case)
        # Until there are values, the table shows no questions, such as whether a mortgage is a debt.
        is_clear = session.instance and not session.opened.reading.open_points
        session.turns, session.step = None, Step.CHOOSE if is_clear else Step.TABLE


@action
def leave_turns(session: Session) -> None:
    session.turns = None


def _require_sums_can_go(opened: OpenCase) -> None:
    """New values replace the sheet's own sums, and that must not decide what is an item."""
    if opened.has_row_of(RowUse.BELOW_TOTAL):
        raise InputError("first say of each row below the total what it is, under “Check the table”")
    if opened.has_row_of(RowUse.SUM):
        without = OpenCase.read(opened.draft._replace(case=edits.without_sums(opened.case, opened.outlines)))
        for old, new in zip(opened.outlines, without.outlines, strict=True):
            if lost := [name for name, row in old.rows_by_name.items() if row not in new.uses]:
                raise InputError(
                    f"a sum cannot be told from the item {quote(lost[0])}; give each sum a name of its own"
                )


def _turns(session: Session) -> Turns:
    if session.turns is None:
        raise InputError("it is nobody's turn")
    return session.turns
