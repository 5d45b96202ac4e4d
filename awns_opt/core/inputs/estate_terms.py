"""Checking the five terms by which an estate is restated. See docs/estates.md."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from awns_opt.core.errors import InputError, quote
from awns_opt.core.inputs.arguments import MAX_ITEMS, read_list
from awns_opt.core.inputs.labels import as_mapping
from awns_opt.core.numbers import brief, read_number

PERCENT = 100
"""The parts of a divisible item, unless their number is given."""
UNSTATED = ""
"""The owner of separate property whom a table does not name."""


@dataclass(frozen=True)
class EstateTerms:
    """The arguments of `restate`, by the names of the items. `tax` has rates from 0 to 1."""

    separate: Mapping[str, str] = field(default_factory=dict)
    tax: Mapping[str, Fraction] = field(default_factory=dict)
    together: tuple[tuple[str, ...], ...] = ()
    must_sell: tuple[str, ...] = ()
    divisible: Mapping[str, int] = field(default_factory=dict)

    @classmethod
    def read(
        cls,
        item_called: Callable[[object, str], str],
        agent_called: Callable[[object], str],
        *,
        separate: Any = None,
        tax: Any = None,
        together: Any = None,
        must_sell: Any = None,
        divisible: Any = None,
    ) -> "EstateTerms":
        """`item_called` gives an item's own spelling, or refuses the name that a term has for it."""

        def by_item(given: Any, term: str, what: str) -> dict[str, Any]:
            given = as_mapping({} if given is None else given, term)
            if not isinstance(given, Mapping):
                raise InputError(f"{_label(term)} must map the names of items to {what}, not {quote(given)}")
            entries = {item_called(name, _label(term)): entry for name, entry in given.items()}
            if len(entries) < len(given):
                raise InputError(f"{_label(term)} names an item twice")
            return entries

        def names(given: Any, term: str) -> tuple[str, ...]:
            return tuple(dict.fromkeys(item_called(name, _label(term)) for name in _listed(given, term)))

        if not isinstance(divisible := as_mapping(divisible, "divisible"), Mapping):
            divisible = dict.fromkeys(names(divisible, "divisible"), PERCENT)
        owners, rates = by_item(separate, "separate", "agents"), by_item(tax, "tax", "rates")
        parts = by_item(divisible, "divisible", "numbers of parts")
        return cls(
            separate={item: agent_called(agent) for item, agent in owners.items()},
            tax={item: read_rate(rate, f"the tax on {quote(item)}") for item, rate in rates.items()},
            together=tuple(_group(names(group, "together")) for group in _groups(together)),
            must_sell=names(must_sell, "must_sell"),
            divisible={item: read_parts(count, quote(item)) for item, count in parts.items()},
        )

    def __bool__(self) -> bool:
        return any(vars(self).values())

    def __hash__(self) -> int:
        return hash((self.together, self.must_sell))

    def extended(self, more: "EstateTerms") -> "EstateTerms":
        """With further terms, which win where both speak of an item. A group gives way to a larger one."""
        larger = {item: set(group) for group in more.together for item in group}
        groups = [group for group in self.together if not larger.get(group[0], set()).issuperset(group)]
        return EstateTerms(
            separate={**self.separate, **more.separate},
            tax={**self.tax, **more.tax},
            together=(*groups, *more.together),
            must_sell=tuple(dict.fromkeys((*self.must_sell, *more.must_sell))),
            divisible={**self.divisible, **more.divisible},
        )


def read_rate(given: object, what: str) -> Fraction:
    """A rate from 0 to 1.

    >>> read_rate("22%", "the tax"), read_rate(0.22, "the tax")
    (Fraction(11, 50), Fraction(11, 50))
    """
    if isinstance(given, str) and given.strip().endswith("%"):
        rate = Fraction(read_number(given.strip()[:-1], what), PERCENT)
        advice = ""
    else:
        rate = Fraction(read_number(given, what))
        advice = f"; for a percentage, write {brief(rate)}%" if rate <= PERCENT else ""
    if rate > 1:
        raise InputError(f"{what} is {brief(PERCENT * rate)}%, which is more than all of it{advice}")
    return rate


def read_parts(given: object, item: str) -> int:
    count = read_number(given, f"the number of parts of {item}")
    if count.denominator > 1 or not 1 <= count <= MAX_ITEMS:
        raise InputError(
            f"the number of parts of {item} must be a whole number from 1 to {MAX_ITEMS:,}, "
            f"not {brief(count)}"
        )
    return int(count)


def name_finder(names: Sequence[str]) -> Callable[[object], str | None]:
    """Gives the one of these names that is meant: the same, or else the only one in another letter case."""
    known = set(names)
    by_folded: dict[str, list[str]] = {}

    def find(name: object) -> str | None:
        if not isinstance(name, str):
            return None
        if name in known:
            return name
        if not by_folded:
            for each in names:
                by_folded.setdefault(each.casefold(), []).append(each)
        matches = by_folded.get(name.casefold(), ())
        return matches[0] if len(matches) == 1 else None

    return find


def _label(term: str) -> str:
    return f"{term} (--{term.replace('_', '-')})"


def _listed(given: Any, term: str) -> list[Any]:
    if given is None:
        return []
    if isinstance(given, set | frozenset):
        return sorted(given, key=str)
    return [given] if isinstance(given, str) else read_list(given, _label(term))


def _groups(given: Any) -> list[Any]:
    groups = [given] if isinstance(given, str) else _listed(given, "together")
    if any(isinstance(group, str) or not isinstance(group, Iterable) for group in groups):
        raise InputError(
            f"together must be a list of groups, as in [['House', 'Mortgage']], not {quote(given)}"
        )
    return groups


def _group(members: tuple[str, ...]) -> tuple[str, ...]:
    if len(members) < 2:
        raise InputError(f"{_label('together')} needs two items or more in a group, not {quote([*members])}")
    return members
