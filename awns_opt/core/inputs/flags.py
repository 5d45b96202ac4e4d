"""The arguments of `read_instance` as options of the command, and adding to them."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from awns_opt.core.inputs.estate_terms import PERCENT

MAY_REPEAT = ("agent", "debt", "secured")
"""The roles that several columns may have."""
_UNLIKE_THEIR_ARGUMENTS = {"columns": "--column", "round_to": "--round", "assigned": "--assign"}
_LISTS_OF_NAMES = ("skip", "keep")
_TERMS_THAT_ADD_UP = ("separate", "tax", "must_sell", "divisible")


def flag_for(argument: str) -> str:
    return _UNLIKE_THEIR_ARGUMENTS.get(argument) or f"--{argument.replace('_', '-')}"


def reading_flags(reading: Mapping[str, Any]) -> list[str]:
    """The words to type.

    >>> reading_flags({"columns": {"agent": ["Ann", "Bob"]}, "normalize": True})
    ['--column', 'agent=Ann', '--column', 'agent=Bob', '--normalize']
    """
    return [
        word for key, value in reading.items() for each in _typed(value) for word in (flag_for(key), *each)
    ]


def _typed(value: Any) -> list[list[str]]:
    """What follows the flag, each time that it is given."""
    if isinstance(value, dict):
        return [[f"{name}={each}"] for name, given in value.items() for (each,) in _typed(given)]
    if isinstance(value, list):
        return [[joined(each) if isinstance(each, list) else each] for each in value]
    return [[]] if value is True else [[value]]


def joined(names: Sequence[str]) -> str:
    """Several names as one option takes them: with commas between, and quoted as in CSV."""
    line = io.StringIO()
    csv.writer(line).writerow(names)
    return line.getvalue().removesuffix("\r\n")


def split_names(text: str) -> list[str]:
    """The reverse of `joined`. A space may follow a comma.

    >>> split_names('Ann, "Lee, Bob"')
    ['Ann', 'Lee, Bob']
    """
    line = " ".join(text[:1000].splitlines())
    return next(csv.reader([line], skipinitialspace=True), [])


def with_more(reading: Mapping[str, Any], more: Mapping[str, Any]) -> dict[str, Any]:
    """The arguments with further ones, which win where the two differ on a row, a column or a group.

    >>> with_more({"skip": ["a", "b"], "columns": {"price": "P"}}, {"keep": ["a"], "skip": ["p"]})
    {'skip': ['b', 'p'], 'keep': ['a']}
    """
    columns = {role: _listed(names) for role, names in more.get("columns", {}).items()}
    named = [*(_listed(more.get(key)) for key in _LISTS_OF_NAMES), *columns.values()]
    taken = {name.casefold() for names in named for name in names}

    def others(names: Any) -> list[str]:
        return [name for name in _listed(names) if name.casefold() not in taken]

    merged = {**reading, **more}
    for key in _LISTS_OF_NAMES:
        merged[key] = others(reading.get(key)) + _listed(more.get(key))
    merged["columns"] = {role: others(names) for role, names in (reading.get("columns") or {}).items()}
    for role, names in columns.items():
        merged["columns"][role] = merged["columns"].get(role, []) * (role in MAY_REPEAT) + names
    merged["columns"] = {role: names for role, names in merged["columns"].items() if names}
    larger = [set(group) for group in more.get("together", ())]
    kept = [
        group for group in reading.get("together") or () if not any(set(group) <= each for each in larger)
    ]
    merged["together"] = [*kept, *more.get("together", ())]
    for key in _TERMS_THAT_ADD_UP:
        if old := reading.get(key):
            merged[key] = _added(old, more.get(key) or ())
    # No assignments at all is something to say, since it replaces those of the file.
    return {key: value for key, value in merged.items() if key == "assigned" or not _is_empty(value)}


def _added(old: Any, new: Any) -> Any:
    """A list of divisible items stands for a hundred parts of each."""
    if isinstance(new, Mapping):
        return {**(old if isinstance(old, Mapping) else dict.fromkeys(old, str(PERCENT))), **new}
    if isinstance(old, Mapping):
        return {**old, **dict.fromkeys(_listed(new), str(PERCENT))}
    return [*dict.fromkeys(_listed(old) + _listed(new))]


def _is_empty(value: object) -> bool:
    return isinstance(value, list | dict) and not value


def _listed(names: str | Iterable[str] | None) -> list[str]:
    return [names] if isinstance(names, str) else list(names or ())
