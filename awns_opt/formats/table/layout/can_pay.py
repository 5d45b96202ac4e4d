"""A row that says how much of their own money each agent can pay the other."""

from awns_opt.formats.table.cells.grid import Cell, Grid
from awns_opt.formats.table.hints import Selection
from awns_opt.formats.table.layout.entitlements import said_twice
from awns_opt.formats.table.omissions import label_of
from awns_opt.formats.table.vocabulary import any_of

_LABEL = any_of(
    r"(?:(?:can[ _]|could |able to )(?:pay|raise)(?: the other)?|kann zahlen)"
    r"(?: \(?(?:up to|at most|max(?:imum|\.)?)\)?)?"
)


def without_can_pay_row(body: Grid, keep: Selection) -> tuple[Grid, list[Cell] | None]:
    """The body without that row, and the row, if there is one."""
    found = [
        index
        for index in body.where(_LABEL.fullmatch)
        if _LABEL.fullmatch(label_of(body[index]).text) and not keep.has_row(body[index])
    ]
    if len(found) > 1:
        raise said_twice([body[index][0] for index in found[:2]], "say what each can pay")
    return body.without(found), body[found[0]] if found else None
