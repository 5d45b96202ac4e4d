"""Changing the cells, and what the rows and columns are read as."""

from awns_opt.core.errors import InputError, require_choice
from awns_opt.formats.table.hints import COLUMN_ROLES
from awns_opt.formats.table.outline import RowUse
from awns_opt.web import edits, renaming, spellings
from awns_opt.web.actions.registry import action, entered
from awns_opt.web.session import Session


@action
def type_cell(session: Session, sheet: int, row: int, column: int, value: str) -> None:
    session.change_to(renaming.with_typed(session.case, session.opened.outlines, (sheet, row, column), value))


@action
def set_role(session: Session, sheet: int, line: int, value: str) -> None:
    require_choice(value, (*COLUMN_ROLES, edits.NOT_READ, ""), "role")
    session.change_to(edits.with_role(session.case, session.outline(sheet), line, value))


@action
def set_use(session: Session, sheet: int, line: int, value: str) -> None:
    require_choice(value, (RowUse.ITEM, RowUse.DEBT, RowUse.CASH, edits.NOT_READ), "kind of row")
    if line < 1:
        raise InputError("there is no such row")
    session.change_to(edits.with_use(session.case, sheet, session.outline(sheet), line, value))
    if value == RowUse.ITEM and session.outline(sheet).uses.get(line) is RowUse.DEBT:
        raise InputError("that row is still a debt; take away its minus sign or brackets, or what marks it")


@action
def match_items(session: Session, fields: dict[str, str]) -> None:
    first, second = entered(fields, "first"), entered(fields, "second")
    session.change_to(spellings.with_one_spelling(session.opened, first, second))


@action
def add_row(session: Session, sheet: int) -> None:
    session.outline(sheet)
    row = len(session.case.sheets[sheet].rows) + 1
    session.change_to(edits.with_cells(session.case, {(sheet, row, 1): ""}))
    session.first_shown[f"sheet {sheet}"] = row


@action
def add_column(session: Session, sheet: int) -> None:
    session.outline(sheet)
    column = edits.width_of(session.case.sheets[sheet]) + 1
    session.change_to(edits.with_cells(session.case, {(sheet, 1, column): ""}))
