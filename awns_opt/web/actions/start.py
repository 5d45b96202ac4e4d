"""Opening a case."""

from importlib.resources import files
from typing import Any

from awns_opt.core.errors import InputError, require_choice
from awns_opt.core.inputs.flags import with_more
from awns_opt.formats.case import Case, Sheet, StoredCell
from awns_opt.formats.parsing import FileContent
from awns_opt.web.actions.registry import action, checked_options
from awns_opt.web.session import Session

EXAMPLES = ("divorce", "inheritance")
_EMPTY_ROWS = 6


@action
def open_example(session: Session, name: str) -> None:
    require_choice(name, EXAMPLES, "example")
    data = (files("awns_opt.web") / "examples" / f"{name}.csv").read_bytes()
    session.open([FileContent(f"{name}.csv", data)], {"point_value": "2000"} if name == "inheritance" else {})


@action
def open_empty(session: Session) -> None:
    header: list[StoredCell] = ["Item", "Person 1", "Person 2", "Price"]
    session.begin("estate", Case((Sheet("estate", [header, *([] for _ in range(_EMPTY_ROWS))]),)))


@action
def open_pasted(session: Session, fields: dict[str, str]) -> None:
    session.typed["pasted"] = text = fields.get("pasted", "")
    if not text.strip():
        raise InputError("copy the cells in your spreadsheet, and paste them into the box first")
    session.open([FileContent("pasted cells", text.encode(errors="replace"))], {})
    del session.typed["pasted"]


@action
def open_with(session: Session, options: dict[str, Any]) -> None:
    if opening := session.opening:
        session.open(opening.files, with_more(opening.options, checked_options(options)))
