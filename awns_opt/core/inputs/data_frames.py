"""Telling the agents, the items, the prices and the costs of a DataFrame apart, without importing pandas."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.core.inputs.arguments import read_list
from awns_opt.core.inputs.labels import Labelled, some
from awns_opt.core.numbers import read_limit

_UNIT = r"( ?[(\[].*[)\]])?"
_ROLES = {
    "prices": re.compile(
        rf"((sales?|selling|market|resale) )?prices?{_UNIT}|(market|sale|resale) value{_UNIT}"
    ),
    "costs": re.compile(rf"((sales?|selling) )?(costs?|fees?){_UNIT}"),
}
_AXES = {
    "items": re.compile(r"(item|asset|good|object|resource)s?( name)?"),
    "agents": re.compile(r"(agent|person|player|heir)s?( name)?|people|party|parties"),
}
_NOBODY = re.compile(
    rf"(\w+ )?(price|cost|total)s?{_UNIT}|((agreed|appraised|estimated|net) )?"
    rf"(values?|worth|amount|loan|mortgage|debt|quantity|sum|id|index|unnamed: 0){_UNIT}"
)
_OTHER = {"items": "agents", "agents": "items"}


@dataclass(frozen=True)
class FrameContents:
    """`agents` has the values of each agent. `sales` has the heading and the numbers of prices and costs."""

    agents: Labelled
    sales: dict[str, tuple[str, Labelled]]


def read_frame(
    frame: Any, rows: str | None, known: Mapping[str, Collection[str]], headings: Mapping[str, str]
) -> FrameContents:
    """`known` has the items and agents that other arguments name, and `headings` the roles that they give."""
    down, across, titles = _grid(frame)
    roles = {"items": _roles(across, headings), "agents": _roles(down, headings)}
    rows = rows or _orientation(down, across, titles, roles, known)
    if rows == "items":
        lines, others, cells = across, down, across.values
    else:
        lines, others, cells = down, across, [list(row) for row in zip(*across.values, strict=True)]
    values, sales = {}, dict[str, tuple[str, Labelled]]()
    for label, line in zip(lines.labels, cells, strict=False):
        column = Labelled(others.labels, line, others.numbered)
        if (role := roles[rows].get(label)) is None:
            values[label] = column
        elif role in sales:
            raise InputError(f"both {quote(sales[role][0])} and {quote(label)} look like {role}; drop one")
        else:
            sales[role] = label, column
    numbered = lines.numbered or all(label.isdecimal() for label in values)
    return FrameContents(Labelled([*values], [*values.values()], numbered), sales)


def warn_if_no_person(name: str) -> None:
    if _NOBODY.fullmatch(_words(name)):
        warn(f"{quote(name)} was read as an agent, but does not look like one")


def _grid(frame: Any) -> tuple[Labelled, Labelled, tuple[object, object]]:
    """The labels of the rows, the columns with their cells, and the title of each axis."""
    headings, cells = _columns(frame)
    if not cells or not cells[0]:
        raise InputError("there are no items: the DataFrame is empty")
    index = frame.index if hasattr(frame, "iloc") else range(len(cells[0]))
    title = getattr(index, "name", None)
    if not any(isinstance(label, str) for label in index):
        kinds = [_axis(heading) for heading in headings]
        named = next((place for place, kind in enumerate(kinds) if kind), 0)
        if kinds[named] or all(map(_is_name, cells[named])):
            index, title = cells.pop(named), headings.pop(named)
    return (
        Labelled.of(index, index, "the rows"),
        Labelled.of(headings, cells, "the columns"),
        (title, getattr(frame.columns, "name", None)),
    )


def _columns(frame: Any) -> tuple[list[Any], list[list[Any]]]:
    """The headings and the cells, each of the type that its column has."""
    if hasattr(type(frame), "column_names"):  # Arrow
        return list(frame.column_names), [read_list(column, "a column") for column in frame.columns]
    headings = list(frame.columns)
    if not hasattr(frame, "iloc"):  # Polars
        return headings, [read_list(frame[heading], "a column") for heading in headings]
    types = set(frame.dtypes)
    # All at once is quick, but widens mixed and nullable types, which changes a float32 or a large integer.
    if len(types) == 1 and type(types.pop()).__module__.startswith("numpy"):
        return headings, [list(column) for column in frame.to_numpy().T]
    return headings, [list(column.to_numpy()) for _, column in frame.items()]


def _is_name(cell: object) -> bool:
    if not isinstance(cell, str) or not any(map(str.isalpha, cell)):
        return False
    try:
        read_limit(cell, "", signed=True)
    except InputError:
        return True
    return False


def _words(label: object) -> str:
    return " ".join(str(label).replace("_", " ").casefold().split())


def _axis(title: object) -> str | None:
    return next((kind for kind, words in _AXES.items() if words.fullmatch(_words(title))), None)


def _roles(axis: Labelled, headings: Mapping[str, str]) -> dict[str, str]:
    found = {
        label: role
        for label in axis.labels
        for role, words in _ROLES.items()
        if words.fullmatch(_words(label))
    }
    return found | {heading: role for role, heading in headings.items() if heading in axis.labels}


def _orientation(
    down: Labelled,
    across: Labelled,
    titles: tuple[object, object],
    roles: dict[str, dict[str, str]],
    known: Mapping[str, Collection[str]],
) -> str:
    """What the rows are. What the labels say comes before the shape."""
    by_title = {_axis(titles[0]), _OTHER.get(_axis(titles[1]) or "")} - {None}
    by_name = {
        rows
        for kind, names in known.items()
        for rows, axis in ((kind, down), (_OTHER[kind], across))
        if not axis.numbered and not set(names).isdisjoint(axis.labels)
    }
    by_price = {rows for rows, found in roles.items() if "prices" in found.values()}
    by_shape = {
        rows
        for rows, axis in (("items", across), ("agents", down))
        if len(axis.labels) - len(roles[rows]) == 2
    }
    for evidence in (by_title, by_name, by_price, by_shape):
        if len(evidence) == 1:
            return str(evidence.pop())
    if not by_shape:
        raise InputError(
            f"the DataFrame needs two agents, but has the columns {some(across.labels)} and the rows "
            f"{some(down.labels)}; choose two with agents=[...], and head the others price or cost"
        )
    agents = " and ".join(quote(label) for label in across.labels if label not in roles["items"])
    warn(
        f"the DataFrame can be read either way, so its columns {agents} were taken as the agents; "
        'say rows="items" or rows="agents"'
    )
    return "items"
