"""Turning the shapes that `Instance.from_valuations` takes into the arguments of `Instance`."""

import math
from collections.abc import Mapping, Set
from numbers import Integral
from typing import Any, Literal, TypeAlias, get_args

from awns_opt.core.errors import InputError, quote, require_choice, warn
from awns_opt.core.inputs.arguments import read_list
from awns_opt.core.inputs.data_frames import read_frame, warn_if_no_person
from awns_opt.core.inputs.fairpyx import fairpyx_entitlements, fairpyx_values, is_fairpyx
from awns_opt.core.inputs.labels import Labelled, agent_names, align_items, labelled, some
from awns_opt.core.inputs.origin import Origin
from awns_opt.core.numbers import has_index, is_scalar

RowKind: TypeAlias = Literal["items", "agents"]
"""What each row of a table stands for."""

_PER_AGENT = ("entitlements", "money_rates", "can_pay")


def arguments_of(valuations: Any, rows: str | None, given: dict[str, Any]) -> tuple[dict[str, Any], Origin]:
    """`given` has the other arguments."""
    if rows is not None:
        require_choice(rows, get_args(RowKind), "kind of rows")
    given, origin = dict(given), Origin()
    for name in ("agents", "items"):
        if given[name] is not None and not has_index(given[name]):
            given[name] = read_list(given[name], name)
    if hasattr(type(valuations), "collect"):  # a LazyFrame of Polars
        valuations = valuations.collect()
    if hasattr(valuations, "columns"):
        values, origin = _from_frame(valuations, rows, given)
    elif is_fairpyx(valuations) or isinstance(valuations, Mapping) or has_index(valuations):
        if rows == "items":
            raise InputError('rows="items" is for a DataFrame, an array or a list of lists')
        values = (_from_fairpyx if is_fairpyx(valuations) else _from_mapping)(valuations, given)
    else:
        values = _from_rows(valuations, rows, given)
    costs_are_given = given["costs"] is not None
    arguments = given | _item_columns(values, given)
    return arguments, Origin(origin.columns, origin.left_out, costs_are_given=costs_are_given)


def _chosen(agents: Labelled, given: dict[str, Any]) -> list[int]:
    """The places of the two agents. Their names are left in `given`."""
    wanted = None if given["agents"] is None else [str(name) for name in given["agents"]]
    if wanted is not None and len(wanted) != 2:
        raise InputError(f"agents must name two agents, not {quote(wanted)}")
    if wanted and set(wanted) <= set(agents.labels):
        if not all(isinstance(name, str) for name in given["agents"]):
            given["agents"] = wanted
        return [agents.labels.index(name) for name in wanted]
    if wanted and not agents.numbered and all(isinstance(name, Integral) for name in given["agents"]):
        places = [int(place) for place in given["agents"]]
        if not all(0 <= place < len(agents.labels) for place in places):
            raise InputError(f"the positions of the agents are 0 to {len(agents.labels) - 1}, not {places}")
        given["agents"] = [agents.labels[place] for place in places]
        return places
    if wanted and not agents.numbered:
        unknown = next(name for name in wanted if name not in agents.labels)
        raise InputError(f"there is no agent {quote(unknown)}; the valuations have {some(agents.labels)}")
    if (count := len(agents.labels)) != 2:
        raise InputError(
            f"valuations must have exactly two agents, not {count:,}"
            + (f" ({some(agents.labels)})" if count else "")
            + ("; choose two with agents=[...]" if count > 2 else "")
        )
    if not wanted and not agents.is_default:
        given["agents"] = agents.labels
    return [0, 1]


def _from_mapping(valuations: Any, given: dict[str, Any]) -> list[Any]:
    agents = labelled(valuations, "the agents")
    assert agents is not None
    return [agents.values[place] for place in _chosen(agents, given)]


def _from_fairpyx(source: Any, given: dict[str, Any]) -> list[Any]:
    agents = Labelled.of(list(source.agents), list(source.agents), "the agents")
    pair = [agents.values[place] for place in _chosen(agents, given)]
    if given["entitlements"] is None:
        given["entitlements"] = fairpyx_entitlements(source, pair)
    return [fairpyx_values(source, agent) for agent in pair]


def _from_rows(valuations: Any, rows: str | None, given: dict[str, Any]) -> list[Any]:
    named_fields = getattr(getattr(valuations, "dtype", None), "names", None)
    if named_fields or isinstance(valuations, str | bytes | Set) or not hasattr(valuations, "__iter__"):
        raise InputError(
            "valuations must be a dict of dicts, a DataFrame, a list of lists, a plain array or a fairpyx "
            f"instance, not {quote(valuations)}"
        )
    if (dimensions := getattr(valuations, "ndim", 2)) != 2:
        raise InputError(f"an array of valuations must have 2 dimensions, not {dimensions}")
    lines = read_list(valuations, "valuations", nested=True)
    if rows == "items":
        if any(labelled(line, "a row") for line in lines):
            raise InputError('with rows="items", rows with labels must be given as a DataFrame')
        lines = [read_list(line, "each row of valuations") for line in lines]
        if len(set(map(len, lines))) > 1:
            raise InputError("the rows of valuations differ in length")
        lines = [list(column) for column in zip(*lines, strict=True)]
    numbered = given["agents"] is not None and not any(isinstance(name, str) for name in given["agents"])
    if len(lines) != 2 and not numbered and rows is None:
        raise InputError(
            f"valuations must have a row for each of exactly two agents, not {len(lines):,} rows; "
            'if a row is an item, say rows="items"'
        )
    values = [lines[place] for place in _chosen(Labelled.of(range(len(lines)), lines, "valuations"), given)]
    people = agent_names(values[0], values[1], given["agents"])
    given["agents"] = given["agents"] if has_index(given["agents"]) else people
    return values


def _from_frame(frame: Any, rows: str | None, given: dict[str, Any]) -> tuple[list[Any], Origin]:
    def named(listed: str, *keyed: str) -> list[str]:
        tables = (labelled(given[name], name) for name in keyed)
        names = [label for table in tables if table for label in table.labels]
        return names + ([] if given[listed] is None else [*map(str, given[listed])])

    known = {"items": named("items", "prices", "costs", "assigned"), "agents": named("agents", *_PER_AGENT)}
    headings = {role: str(given[role].name) for role in ("prices", "costs") if has_index(given[role])}
    sheet = read_frame(frame, rows, known, headings)
    is_choice = given["agents"] is not None
    places = _chosen(sheet.agents, given)
    pair = [sheet.agents.labels[place] for place in places]
    for name in () if is_choice else pair:
        warn_if_no_person(name)
    columns = [("agent", name) for name in pair]
    unread = [label for label in sheet.agents.labels if label not in pair]
    for role, (heading, column) in sheet.sales.items():
        if given[role] is None:
            given[role] = column
        elif headings.get(role) != heading:
            unread.append(heading)
            continue
        columns.append((role.removesuffix("s"), heading))
    if unread:
        warn(f"the DataFrame also has {some(unread)}, which {'were' if unread[1:] else 'was'} not read")
    return [sheet.agents.values[place] for place in places], Origin(tuple(columns), tuple(unread))


def _item_columns(values: list[Any], given: dict[str, Any]) -> dict[str, Any]:
    """Unlike a list or a Series, a dict of prices or costs may leave items out."""
    people = agent_names(None, None, given["agents"])
    columns = {f"the values of {quote(agent)}": each for agent, each in zip(people, values, strict=True)}
    if len(columns) == 1:  # long names, which are quoted alike
        columns = dict(zip(("u1", "u2"), values, strict=True))
    partial = {role: given[role] for role in ("prices", "costs") if isinstance(given[role], Mapping)}
    whole = {role: None if role in partial else given[role] for role in ("prices", "costs")}
    (u1, u2, prices, costs), items, labels = align_items(columns | whole, given["items"])
    u1, u2 = (read_list(each, what) for each, what in zip((u1, u2), columns, strict=True))
    count, for_sale = len(u1), None
    if partial:
        names = [f"item {number}" for number in range(1, count + 1)] if items is None else items
        keys = (labels or range(count), names)
        places = {str(key): place for each in keys for place, key in zip(range(count), each, strict=False)}
        if "costs" in partial:
            stated = _by_place(partial["costs"], "costs", places)
            costs = [stated.get(place, 1) for place in range(count)]
        if "prices" in partial:
            for_sale = _by_place(partial["prices"], "prices", places)
            prices = [for_sale.get(place, 0) for place in range(count)]
    if for_sale is not None:
        each: Any = 1 if costs is None else costs
        charges = [each] * count if is_scalar(each) else read_list(each, "costs")
        costs = [cost if place in for_sale else math.inf for place, cost in enumerate(charges)]
    return {"u1": u1, "u2": u2, "prices": prices, "costs": costs, "items": items}


def _by_place(numbers: Mapping[Any, Any], what: str, places: Mapping[str, int]) -> dict[int, Any]:
    table = Labelled.of(list(numbers), numbers.values(), what)
    if unknown := [label for label in table.labels if label not in places]:
        raise InputError(f"{what} name an item that nobody values: {some(unknown)}")
    found = {places[label]: value for label, value in zip(table.labels, table.values, strict=True)}
    if len(found) < len(numbers):
        raise InputError(f"{what} name an item twice, by its name and by its number")
    return found
