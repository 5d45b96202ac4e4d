"""Matching arguments by their labels, as a dict or a pandas Series has them. See docs/python.md."""

import numbers
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.core.inputs.arguments import read_list, read_names
from awns_opt.core.numbers import Number, has_index, is_scalar

Column: TypeAlias = Iterable[Number] | Mapping[Any, Number]
"""A number for each item or for each agent: by position, or by label."""

_PLAIN = frozenset({list, tuple, type(None)})
_MOST_QUOTED = 3
_TOTAL = re.compile(r"\s*((grand |sub-? ?)?totals?|sum|all)\s*:?\s*", re.IGNORECASE)


@dataclass(frozen=True)
class Labelled:
    """Values with their labels as text. It is `numbered` if the labels were whole numbers."""

    labels: list[str]
    values: list[Any]
    numbered: bool

    @classmethod
    def of(cls, labels: Iterable[Any], values: Iterable[Any], what: str) -> "Labelled":
        given = read_list(labels, what)
        texts = [label_text(label, what) for label in given]
        if repeated := [text for text, uses in Counter(texts).items() if uses > 1]:
            raise InputError(f"the labels of {what} repeat {some(repeated)}; give each its own label")
        numbered = all(isinstance(label, numbers.Integral) for label in given)
        return cls(texts, read_list(values, what), numbered)

    @property
    def is_default(self) -> bool:
        """Whether the labels are 0, 1, 2 and so on, which is what pandas puts where there are none."""
        return self.numbered and all(label == str(place) for place, label in enumerate(self.labels))

    def in_order(self, labels: Sequence[str], what: str, kind: str, source: str) -> list[Any]:
        by_label, wanted = dict(zip(self.labels, self.values, strict=True)), set(labels)
        faults = []
        if missing := [label for label in labels if label not in by_label]:
            faults.append(f"lack the {kind}{'s' * (len(missing) > 1)} {some(missing)}")
        if extra := [label for label in self.labels if label not in wanted]:
            faults.append(f"have {some(extra)}, which {'are' if extra[1:] else 'is'} not among {source}")
        if faults:
            raise InputError(
                f"the labels of {what} {', and '.join(faults)}; to match by position, pass a list"
            )
        return [by_label[label] for label in labels]


def some(labels: Sequence[object]) -> str:
    more = len(labels) - _MOST_QUOTED
    return ", ".join(map(quote, labels[:_MOST_QUOTED])) + (f" and {more:,} more" if more > 0 else "")


def label_text(label: object, what: str) -> str:
    if isinstance(label, tuple):
        return " / ".join(label_text(level, what) for level in label)
    text = str(label)
    if not isinstance(label, str) and text.lower() in ("nan", "none", "<na>", "nat"):
        raise InputError(f"a label of {what} is missing ({text})")
    return text


def labelled(given: Any, what: str) -> Labelled | None:
    if isinstance(given, Labelled):
        return given
    if isinstance(given, Mapping):
        return Labelled.of(list(given), given.values(), what)
    # Iterating a Series would widen a float32, and 1.1 would no longer be 1.1.
    return Labelled.of(given.index, given.to_numpy(), what) if has_index(given) else None


def align_items(columns: Mapping[str, Any], items: Any) -> tuple[list[Any], Any, list[str]]:
    """The columns and the item names in one order, with the labels in that order if there are any.

    The keys of `columns` name them in messages. What has no labels is passed on as it is.
    """
    if _PLAIN.issuperset(map(type, columns.values())):
        return [*columns.values()], items, []
    tables = {what: table for what, given in columns.items() if (table := labelled(given, what))}
    if not tables:
        return [*columns.values()], items, []
    index = labelled(items, "items") if has_index(items) else None
    if items is not None:
        items = read_list(items, "items")
        items = list(read_names(items, "item", len(items))) if items else items
    if items is not None and _labels_are_names(tables.values(), items, index):
        labels, aligned = items, _by_name(tables, items, index)
    else:
        given = {**columns, "items": items}
        lead, aligned = _by_label(tables | ({"items": index} if index else {}), given)
        labels = lead.labels
        items = aligned.get("items", items if items is not None or lead.is_default else labels)
    for name in filter(_TOTAL.fullmatch, items or ()):
        warn(f"{quote(name)} is divided like any other item; if it is a total, drop it")
    return [aligned.get(what, given) for what, given in columns.items()], items, labels


def _labels_are_names(tables: Iterable[Labelled], items: list[str], index: Labelled | None) -> bool:
    """Otherwise the labels only say which rows belong together, and `items` is one more column."""
    has_codes = index is not None and not index.numbered
    return any(set(table.labels) == set(items) or not (table.numbered or has_codes) for table in tables)


def _by_name(tables: dict[str, Labelled], items: list[str], index: Labelled | None) -> dict[str, list[Any]]:
    aligned = {}
    for what, table in tables.items():
        labels = set(table.labels)
        if labels != set(items) and index and labels == set(index.labels):
            aligned[what] = table.in_order(index.labels, what, "item", "items")
        elif labels != set(items) and table.is_default:
            aligned[what] = table.values
        else:
            aligned[what] = table.in_order(items, what, "item", "items")
    return aligned


def _by_label(tables: dict[str, Labelled], given: Mapping[str, Any]) -> tuple[Labelled, dict[str, list[Any]]]:
    """The table whose order the others take, and all in that order."""
    first = min(tables, key=lambda what: (tables[what].numbered, not tables[what].is_default))
    lead = tables[first]
    # Beside other numbers, a default index is numbers too: one Series may be the other, sorted or filtered.
    matched = {what: table for what, table in tables.items() if lead.numbered or not table.is_default}
    aligned = {what: table.values for what, table in tables.items()} | {
        what: table.in_order(lead.labels, what, "item", f"those of {first}")
        for what, table in matched.items()
    }
    shuffled = lead.numbered and lead.labels != sorted(lead.labels, key=lambda label: (len(label), label))
    if shuffled or any(table.labels != lead.labels for table in matched.values()):
        loose = [
            what
            for what, column in given.items()
            if what not in matched and column is not None and not is_scalar(column)
        ]
        if loose:
            warn(
                f"there are no labels on {' and '.join(loose)}, so the order of {first} is assumed: "
                f"{some(lead.labels)}; label every argument to be sure"
            )
    return lead, aligned


def agent_names(u1: Any, u2: Any, agents: Any) -> tuple[str, ...]:
    """`agents`, or else the names of two Series."""
    default = "Agent 1", "Agent 2"
    first, second = _name_of(u1), _name_of(u2)
    if agents is None and (first or second):
        named = [first or default[0], second or default[1]]
        # The same name on both, such as "value", is no one's.
        agents = named if named[0] != named[1] else None
    people = default if agents is None else read_names(agents, "agent", 2)
    if first != second and (first == people[1] or second == people[0]):
        warn(
            f"agents gives the first values to {quote(people[0])} and the second to {quote(people[1])}, "
            "but the Series are named the other way round"
        )
    return people


def _name_of(values: Any) -> str | None:
    name = getattr(values, "name", None)
    return name if isinstance(name, str) and name.strip() and hasattr(values, "dtype") else None


def by_agent(given: Any, what: str, people: tuple[str, ...], agents: Any) -> Any:
    """A term of each agent in the order of `people`, which were read from `agents`."""
    if type(given) in _PLAIN or (table := labelled(given, what)) is None:
        return given
    if set(table.labels) != set(people):
        index = labelled(agents, "agents") if has_index(agents) else None
        if index and set(table.labels) == set(index.labels):
            return table.in_order(index.labels, what, "agent", "agents")
        if table.is_default:
            return table.values
    return table.in_order(people, what, "agent", "the agents")


def as_mapping(given: Any, what: str) -> Any:
    """A Series as a dict, and anything else as it is."""
    table = labelled(given, what) if has_index(given) else None
    return dict(zip(table.labels, table.values, strict=True)) if table else given
