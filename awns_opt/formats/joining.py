"""Joining the values that people gave apart, by the names of the items."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import TypeVar

from awns_opt.core.display.text import names_in_words
from awns_opt.core.errors import InputError, quote
from awns_opt.core.inputs.estate_terms import UNSTATED, EstateTerms
from awns_opt.core.inputs.origin import Origin
from awns_opt.core.numbers import Exact, brief
from awns_opt.formats.open_points import Choice, OpenPointError, guess, point_of, refusal, revised_guesses
from awns_opt.formats.roster import Roster
from awns_opt.formats.table.columns.words import agent_meant
from awns_opt.formats.table.hints import Hints, folded
from awns_opt.formats.valuations import CashRow, Valuations

T = TypeVar("T")

_MOST_NAMED = 6


@contextmanager
def about(source: str) -> Iterator[None]:
    """Say of each open point in the block that it is about this file, sheet or person."""
    try:
        with revised_guesses(lambda point: replace(point, source=source)):
            yield
    except InputError as error:
        raise OpenPointError(replace(point_of(error), source=source)) from None


def joined_by_item(parts: dict[str, Valuations], names: Sequence[str], hints: Hints) -> Valuations:
    """`parts` has the valuations of one person under the name of each source.

    The people have the `names`, unless their columns are headed by names of their own.
    """
    join = _Join(parts, names, hints)
    hints.require_found()
    return join.valuations()


class _Join:
    """An item has the spelling of the first who lists it. `_rows` has each person's row for it, if any."""

    def __init__(self, parts: dict[str, Valuations], names: Sequence[str], hints: Hints) -> None:
        self._sources, self._parts, self._keep = [*parts], [*parts.values()], hints.keep
        self._agents = tuple(part.agents[0] or name for part, name in zip(self._parts, names, strict=True))
        if len(set(self._agents)) < len(self._agents):
            self._agents = tuple(names)
        self._spelled: dict[str, str] = {}
        self._rows: dict[str, list[int | None]] = {}
        for person, part in enumerate(self._parts):
            for row, item in enumerate(part.items):
                rows = self._rows.setdefault(self._name(item), [None] * len(parts))
                if rows[person] is not None:
                    raise refusal(
                        f"{self._sources[person]} has {quote(item)} twice, in different letter cases",
                        remedy="give each item a name of its own",
                    )
                rows[person] = row
        # Options may have a name that the reader made, such as `Cabin (2)`.
        self._skipped = {
            item for item in self._rows if not self._keep.has_name(item) and hints.skip.has_name(item)
        }
        self._rows = {item: rows for item, rows in self._rows.items() if item not in self._skipped}

    def _name(self, item: str) -> str:
        return self._spelled.setdefault(folded(item), item)

    def valuations(self) -> Valuations:
        parts, cash, estate = self._parts, self._cash(), self._estate()
        self._require_all_items(estate)
        values = tuple(
            tuple(0 if (row := rows[person]) is None else part.values[0][row] for rows in self._rows.values())
            for person, part in enumerate(parts)
        )
        self._require_one_sign(values)
        prices, costs = self._terms_of_sale(values)
        return Valuations(
            self._agents,
            tuple(self._rows),
            values,
            prices,
            costs,
            entitlements=self._entitlements(),
            can_pay=tuple((part.can_pay or (0,))[0] for part in parts)
            if any(p.can_pay for p in parts)
            else None,
            cash=sum(row.money for row in cash),
            cash_in_points=sum(row.points for row in cash),
            assigned=tuple(
                self._by_item("whom it goes to", lambda part: self._people(dict(part.assigned))).items()
            ),
            costs_are_given=any(part.costs_are_given for part in parts),
            costs_are_money=any(part.costs_are_money for part in parts),
            origin=self._origin(),
            roster=Roster.of_people(self._agents, self._sources),
            estate=estate,
            cash_rows=cash,
        )

    def _by_item(self, what: str, stated: Callable[[Valuations], dict[str, T]]) -> dict[str, T]:
        """What any of them states of each item. Two who state it must agree."""
        agreed: dict[str, T] = {}
        for source, part in zip(self._sources, self._parts, strict=True):
            for item, entry in stated(part).items():
                name = self._name(item)
                if name not in self._skipped and agreed.setdefault(name, entry) != entry:
                    raise refusal(
                        f"{source} differs from the others on {quote(item)}, in {what}",
                        "Which is right?",
                        Choice("leave it out", {"skip": [item]}),
                        remedy="write the same in each, or state it in only one",
                    )
        return agreed

    def _people(self, names: dict[str, str]) -> dict[str, str]:
        def person(name: str) -> str:
            if name in self._agents:
                return name
            if (meant := agent_meant(name, self._agents)) is None:
                raise refusal(
                    f"there is no agent {quote(name)}, since the agents are {quote(self._agents)}",
                    remedy="head each column of values with the name of its person",
                )
            return self._agents[meant]

        return {item: name if name == UNSTATED else person(name) for item, name in names.items()}

    def _estate(self) -> EstateTerms:
        stated = (group for part in self._parts for group in part.estate.together)
        listed = (tuple(item for item in map(self._name, group) if item in self._rows) for group in stated)
        groups = {frozenset(group): group for group in listed if len(group) > 1}
        return EstateTerms(
            separate=self._by_item("whose it is", lambda part: self._people(dict(part.estate.separate))),
            tax=self._by_item("its tax", lambda part: dict(part.estate.tax)),
            together=tuple(groups.values()),
            must_sell=tuple(self._by_item("", lambda part: dict.fromkeys(part.estate.must_sell))),
            divisible=self._by_item("its parts", lambda part: dict(part.estate.divisible)),
        )

    def _cash(self) -> tuple[CashRow, ...]:
        amounts = self._by_item("its amount", lambda part: {row.name: row[1:] for row in part.cash_rows})
        if both := [name for name in amounts if name in self._rows]:
            raise refusal(
                f"{quote(both[0])} is cash for one, and an item for another",
                "Is it cash?",
                Choice("leave it out", {"skip": both[:1]}),
                remedy="mark it alike in each",
            )
        rows = tuple(CashRow(name, *amount) for name, amount in amounts.items())
        self._ask_of_lone_cash(rows)
        return rows

    def _ask_of_lone_cash(self, rows: Sequence[CashRow]) -> None:
        """Cash may stand in one table alone. If each has its own, that may be one sum under two names."""
        listed = [{self._name(row.name) for row in part.cash_rows} for part in self._parts]
        alone = [row for row in rows if sum(row.name in own for own in listed) == 1]
        told = {row.name: f"{quote(row.name)} ({brief(row.money + row.points)})" for row in alone}
        by_source = {
            source: found
            for source, own in zip(self._sources, listed, strict=True)
            if (found := [told[row.name] for row in alone if row.name in own])
        }
        names = [row.name for row in alone]
        if len(by_source) < 2 or all(map(self._keep.has_name, names)):
            return
        findings = [f"only {source} has the cash {_few(own)}" for source, own in by_source.items()]
        every = "both" if len(alone) == 2 else "all"
        guess(
            f"{', and '.join(findings)}, so {every} were counted",
            "Is some of that the same money?",
            Choice(f"count {every}", {"keep": names}),
            *(Choice(f"leave out {quote(name)}", {"skip": [name]}) for name in names[::-1][:_MOST_NAMED]),
        )

    def _require_all_items(self, estate: EstateTerms) -> None:
        for item, rows in self._rows.items():
            if None in rows and item not in estate.separate and not self._keep.has_name(item):
                lacking = self._sources[rows.index(None)]
                alone = [
                    quote(each)
                    for each, own in self._rows.items()
                    if own[rows.index(None)] is not None and None in own
                ]
                raise refusal(
                    f"{lacking} lacks {quote(item)}" + f", though it alone has {_few(alone)}" * bool(alone),
                    f"What is {quote(item)} worth to {self._agents[rows.index(None)]}?",
                    Choice("count it as worth 0 to whoever lacks it", {"keep": [item]}),
                    Choice("leave it out", {"skip": [item]}),
                    remedy="list the same items in each, under the same names",
                )

    def _require_one_sign(self, values: Sequence[Sequence[Exact]]) -> None:
        for item, *own in zip(self._rows, *values, strict=True):
            if min(own) < 0 < max(own) and not self._keep.has_name(item):
                raise refusal(
                    f"{quote(item)} is worth {brief(max(own))} to one and {brief(min(own))} to another",
                    f"Is {quote(item)} a debt?",
                    Choice("give it to the one who wants it", {"keep": [item]}),
                    remedy="if it is a debt, mark it so in each",
                )

    def _terms_of_sale(
        self, values: Sequence[Sequence[Exact]]
    ) -> tuple[tuple[Exact, ...] | None, tuple[Exact | float, ...] | None]:
        def for_sale(part: Valuations, column: Sequence[T] | None) -> dict[str, T]:
            costs = part.costs or [1] * len(part.items)
            rows = zip(part.items, column or (), costs, strict=False)
            return {item: entry for item, entry, cost in rows if cost != math.inf}

        parts = self._parts
        prices = self._by_item("its price", lambda part: for_sale(part, part.prices))
        costs = self._by_item(
            "its cost", lambda part: for_sale(part, part.costs if part.costs_are_given else None)
        )
        never = {
            self._name(item)
            for part in parts
            for item, cost in zip(part.items, part.costs or (), strict=False)
            if cost == math.inf
        }
        has_prices = any(part.prices for part in parts)
        if has_prices:
            never.update(item for item in self._rows if item not in prices)
        charges = tuple(math.inf if item in never else costs.get(item, 1) for item in self._rows)
        revenue = tuple(0 if item in never else prices.get(item, 0) for item in self._rows)
        return (revenue if has_prices else None), (charges if never or costs else None)

    def _entitlements(self) -> tuple[Exact, ...] | None:
        stated = [part.entitlements[0] for part in self._parts if part.entitlements]
        if 0 < len(stated) < len(self._parts):
            raise refusal("only some of them state an entitlement", remedy="state it in each, or in none")
        return tuple(stated) or None

    def _origin(self) -> Origin:
        origins = [part.origin or Origin() for part in self._parts]
        currencies = [*dict.fromkeys(origin.currency for origin in origins if origin.currency)]
        if len(currencies) > 1:
            raise refusal(
                f"the currencies {currencies[0]} and {currencies[1]} are mixed",
                remedy="write all amounts in one",
            )
        named = [*zip(self._sources, origins, strict=True)]
        return Origin(
            columns=tuple(dict.fromkeys(role for origin in origins for role in origin.columns)),
            left_out=tuple(f"{source}, {text}" for source, origin in named for text in origin.left_out),
            currency="".join(currencies),
            values_are_money=all(origin.values_are_money for origin in origins),
            cost_currency=max(origin.cost_currency for origin in origins),
            costs_are_given=any(origin.costs_are_given for origin in origins),
            debt_notes=tuple(
                (self._name(debt), note) for origin in origins for debt, note in origin.debt_notes
            ),
        )


def _few(texts: list[str]) -> str:
    more = len(texts[_MOST_NAMED:])
    return names_in_words(texts[:_MOST_NAMED] + [f"{more:,} more"] * bool(more))
