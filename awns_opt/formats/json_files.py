"""JSON instances, and the careful loading that saved solutions share."""

import json
from collections.abc import Callable
from typing import Any, TypeVar

from awns_opt.core.errors import InputError, quote
from awns_opt.core.inputs.arguments import MAX_ITEMS, numbered
from awns_opt.core.instance import Instance
from awns_opt.core.numbers import read_each, read_limit, read_number, read_value
from awns_opt.formats.source import MAX_CELLS
from awns_opt.formats.valuations import Valuations

_FORMATS = ("1", "2")
_KEYS = (
    *("u1", "u2", "prices", "costs", "budget", "items", "agents", "point_value", "round_to", "format"),
    *("entitlements", "money_rates", "cash", "can_pay", "assigned"),
)

T = TypeVar("T")


def load_object(text: str) -> dict[str, Any]:
    """A JSON object. Decimals stay as text, so that no digit is lost."""
    if sum(map(text.count, ",[{")) > MAX_CELLS:
        raise InputError(f"it has more than {MAX_CELLS:,} entries, which is the limit")
    try:
        document = json.loads(text, parse_float=str, parse_constant=str, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: not valid JSON: {error.msg}") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("a number in it has too many digits") from None
    if not isinstance(document, dict):
        raise InputError("the JSON must be one object, in braces")
    return document


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """An object from its keys and values. `json` itself would silently take the last of a repeated key."""
    document: dict[str, Any] = {}
    for key, value in pairs:
        if key in document:
            raise InputError(f"the key {quote(key)} appears twice")
        document[key] = value
    return document


def parse_json(text: str) -> Valuations:
    """A JSON instance, whose keys are the arguments of `Instance`."""
    document = load_object(text)
    if "tables" in document:
        raise InputError("it is a case of awns serve, with options of its own; give a table or an instance")
    if str(document.get("format", 1)).removesuffix(".0") not in _FORMATS:
        raise InputError(f"it has format {quote(document['format'])}; this version reads 1 and 2")
    if unknown := [key for key in document if key not in _KEYS]:
        raise InputError(f"unknown key {quote(unknown[0])}: an instance has {', '.join(_KEYS)}")
    if not isinstance(document.get("u1"), list) or document.get("u2") is None:
        raise InputError("an instance needs the lists u1 and u2")
    count = len(document["u1"])
    if count > MAX_ITEMS:
        raise InputError(f"there are more than {MAX_ITEMS:,} items, which is the limit")

    def listed(key: str, length: int) -> list[Any] | None:
        if (entries := document.get(key)) is None:
            return None
        if not isinstance(entries, list):
            raise InputError(f"{key} must be a list, not {quote(entries)}")
        if len(entries) != length:
            raise InputError(f"{key} has length {len(entries)}, but should have length {length}")
        return entries

    def column(key: str, read: Callable[[object, str], T], length: int = count) -> tuple[T | int, ...] | None:
        if (entries := listed(key, length)) is None:
            return None
        return tuple(read_each(entries, read, lambda place: f"entry {place + 1} of {key}"))

    def names(key: str, length: int) -> tuple[str, ...]:
        return tuple(
            entry if isinstance(entry, str) else _name(entry, f"entry {number} of {key}")
            for number, entry in enumerate(listed(key, length) or (), 1)
        )

    assigned = document.get("assigned")
    if assigned is None:
        assigned = {}
    if not isinstance(assigned, dict):
        raise InputError(f"assigned must map item names to agent names, not {quote(assigned)}")
    return Valuations(
        agents=names("agents", 2) or numbered("Agent", 2),
        items=names("items", count) or numbered("item", count),
        values=(column("u1", read_value) or (), column("u2", read_value) or ()),
        prices=column("prices", read_number),
        costs=column("costs", read_limit),
        budget=document.get("budget"),
        point_value=document.get("point_value"),
        round_to=document.get("round_to"),
        entitlements=column("entitlements", read_number, 2),
        money_rates=column("money_rates", read_number, 2),
        can_pay=column("can_pay", read_number, 2),
        cash=0 if document.get("cash") is None else read_number(document["cash"], "cash"),
        assigned=tuple(
            (item, _name(agent, f"the agent for {quote(item)} in assigned"))
            for item, agent in assigned.items()
        ),
    )


def _name(entry: object, what: str) -> str:
    if not isinstance(entry, str):
        raise InputError(f"{what} must be text, not {quote(entry)}")
    return entry


def instance_json(instance: Instance) -> str:
    """An instance as JSON, with a line for each key, in the oldest format that can hold it."""
    document = {"format": 2 if instance.has_terms else 1, **instance.to_dict()}
    lines = (f'  "{key}": {json.dumps(value)}' for key, value in document.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"
