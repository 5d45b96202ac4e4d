"""A row that says how much of their own money each agent can pay the other."""

from awns_opt.core.errors import InputError
from awns_opt.formats.table.cells.grid import Cell, Grid
from awns_opt.formats.table.hints import Selection
from awns_opt.formats.table.omissions import label_of
from awns_opt.formats.table.vocabulary import any_of

_LABEL = any_of(r"(?:can[ _]|could |able to )(?:pay|raise)(?: the other)?(?: up to)?|kann zahlen")


def without_can_pay_row(body: Grid, keep: Selection) -> tuple[Grid, list[Cell] | None]:
    """The body without that row, and the row, if there is one."""
    found = [
        index
        for index in body.where(_LABEL.fullmatch)
        if _LABEL.fullmatch(label_of(body[index]).text) and not keep.has_row(body[index])
    ]
    if len(found) > 1:
        first, second = (body[index][0].row for index in found[:2])
        raise InputError(f"rows {first} and {second} both say what each can pay; keep one")
    return body.without(found), body[found[0]] if found else None
