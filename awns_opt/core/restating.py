"""Turning an estate as people have it into a plain instance. See docs/estates.md."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from awns_opt.core.display.notation import amounts_text
from awns_opt.core.errors import InputError, OddityWarning, collected_warnings, quote, warn
from awns_opt.core.inputs.arguments import MAX_ITEMS
from awns_opt.core.inputs.estate_terms import UNSTATED, EstateTerms, name_finder
from awns_opt.core.instance import Instance, cash_of, goods_of, origin_of, with_forced_sales, with_origin
from awns_opt.core.lots import Entry, Lot, Restatement
from awns_opt.core.numbers import Extended, Number, Pair, brief


def restate(
    instance: Instance,
    *,
    separate: Mapping[str, str] | None = None,
    tax: Mapping[str, Number] | None = None,
    together: Iterable[Iterable[str]] | None = None,
    must_sell: Iterable[str] | None = None,
    divisible: Iterable[str] | Mapping[str, int] | None = None,
) -> Instance:
    """Make a plain instance of an estate with separate property, tax, groups, forced sales or parts.

    The terms are applied in the order below. Solvers, JSON and proofs speak of the new items, such as
    `House + Mortgage` and `Shares (7/100)`. Text, tables and pages name the original ones, and `evaluate`
    takes either. Restating the result adds to its terms, again by the original names.

    Parameters
    ----------
    instance
        The estate, with an item for each asset and each debt.
    separate
        Maps items to the agents whose own they are. They are left out.
    tax
        Maps items to rates, such as `"22%"` or `0.22`. Both values and the price are lowered by that much.
    together
        Groups of items that share one fate, such as `[["House", "Mortgage"]]`. A group is one item with the
        sum of their values, in the place of the earliest. Its sale repays its debts, each at the larger of
        the two agents' amounts.
    must_sell
        Items that are sold in every plan. Their prices join the cash, and their costs come off the budget.
        Debts above the price leave a debt, the shortfall. A member of a group stands for the group.
    divisible
        Items that are cut into 100 equal parts, or a mapping to other numbers of parts. A member of a group
        stands for the group.

    Returns
    -------
    Instance
        The restated instance. With no terms it is `instance` itself.

    Raises
    ------
    InputError
        If a name is unknown or in two groups, if terms contradict each other, if an item that must be sold
        cannot be, or if nothing is left to divide.

    Examples
    --------
    >>> from awns_opt import Instance, restate, solve
    >>> names = {"items": ["House", "Mortgage", "Shares"], "agents": ["Ann", "Bob"]}
    >>> estate = Instance([500, -300, 400], [450, -300, 450], **names)
    >>> estate = restate(estate, together=[["House", "Mortgage"]], divisible=["Shares"])
    >>> estate.items[:2], len(estate.items)
    (('House + Mortgage', 'Shares (1/100)'), 101)
    >>> print(solve(estate).plan)  # doctest: +ELLIPSIS
    Ann gets      House, 29% of Shares
    Ann takes on  Mortgage
    Bob gets      71% of Shares
    ...
    """
    goods_of(instance)
    terms = {"together": together, "must_sell": must_sell, "divisible": divisible}
    return restated(instance, EstateTerms(), separate=separate, tax=tax, **terms)


def restated(instance: Instance, marked: EstateTerms, **given: Any) -> Instance:
    """As `restate`, with the terms that a table has `marked` and the arguments that were `given`."""
    if not marked and all(each is None for each in given.values()):
        return instance
    origin, entries = origin_of(instance), entries_of(instance)
    stated = EstateTerms.read(_item_finder(instance, entries), _agent_finder(instance), **given)
    if not (terms := marked.extended(stated)):
        return instance
    budget = with_forced_sales(instance, instance.budget)
    if earlier := origin.restatement:
        terms = earlier.terms.extended(terms)

    maker = _LotMaker(instance, entries, terms)
    record = Restatement(entries, terms, tuple(maker.lots()))
    _require_affordable(record, budget)
    if not any(lot.parts for lot in record.lots):
        if not cash_of(instance) + record.forced_revenue:
            raise InputError(
                "every item is separate or brings nothing, so nothing is left to divide; add an item"
            )
        record = replace(record, lots=(*record.lots, maker.stand_in()))
    rows = [*_rows(record.lots, instance.agents[0])]
    with collected_warnings() as caught:
        if not earlier:
            _warn_of_unlike_repayments(record, instance.money_rates)
        plain = Instance(
            [row.u1 for row in rows],
            [row.u2 for row in rows],
            prices=[row.price for row in rows],
            costs=[row.cost for row in rows],
            budget=budget - record.forced_cost,
            items=[row.name for row in rows],
            agents=instance.agents,
            point_value=instance.point_value,
            entitlements=instance.entitlements,
            money_rates=instance.money_rates,
            cash=cash_of(instance) + record.forced_revenue,
            can_pay=instance.can_pay,
            assigned={row.name: row.owner for row in rows if row.owner},
        )
    # What is odd about the numbers was said of the items as they were given.
    messages = [str(each) for each in caught if not isinstance(each, OddityWarning)]
    messages += [
        f"{quote(item)} is separate property, but whose is not stated; say so with --separate ITEM=AGENT"
        for item, owner in terms.separate.items()
        if owner == UNSTATED and not earlier
    ]
    for message in messages:
        warn(message)
    return with_origin(plain, replace(origin, restatement=record, warnings=(*origin.warnings, *messages)))


def entries_of(instance: Instance) -> tuple[Entry, ...]:
    """The items as they were given, before any restating."""
    if record := origin_of(instance).restatement:
        return record.entries
    owners = map(instance.assigned.get, instance.items)
    return tuple(
        map(Entry, instance.items, instance.u1, instance.u2, instance.prices, instance.costs, owners)
    )


def restatement_of(instance: Instance) -> Restatement:
    """For an instance that was not restated, each item is a lot."""
    if record := origin_of(instance).restatement:
        return record
    entries = entries_of(instance)
    return Restatement(entries, EstateTerms(), tuple(Lot((each,), {}, (each.name,)) for each in entries))


def _item_finder(instance: Instance, entries: tuple[Entry, ...]) -> Callable[[object, str], str]:
    names = [entry.name for entry in entries]
    find = name_finder(names)

    def item_called(name: object, term: str) -> str:
        if item := find(name):
            return item
        if name_finder([row for row, _ in origin_of(instance).cash_rows])(name):
            raise InputError(f"{term} names {quote(name)}, which is cash and no item; mark it in the table")
        raise InputError(f"{term} names {quote(name)}, which is no item; the items are {quote(names)}")

    return item_called


def _agent_finder(instance: Instance) -> Callable[[object], str]:
    def agent_called(name: object) -> str:
        by_number = {"1": instance.agents[0], "2": instance.agents[1]}
        if agent := name_finder(instance.agents)(name) or by_number.get(str(name)):
            return agent
        raise InputError(f"there is no agent {quote(name)}; the agents are {quote(instance.agents)}")

    return agent_called


class _LotMaker:
    """Applies the terms to the entries. It gives each new item a name that no other has."""

    def __init__(self, instance: Instance, entries: tuple[Entry, ...], terms: EstateTerms) -> None:
        self._instance, self._entries, self._terms = instance, entries, terms
        self._names = {entry.name for entry in entries}
        self._forced = set(terms.must_sell)
        self._room = MAX_ITEMS

    def lots(self) -> Iterator[Lot]:
        for members in self._groups():
            owed = {each.name: self._owed(each) for each in members if each.is_debt}
            lot = Lot(members, owed, ())
            if any(member.name in self._forced for member in members):
                yield from self._sold(lot)
            else:
                yield replace(lot, parts=self._parts(members))

    def stand_in(self) -> Lot:
        """An instance needs an item, even if there is only money to share."""
        return Lot((), {}, (self._new_name("No item"),))

    def _groups(self) -> Iterable[tuple[Entry, ...]]:
        """The entries that are not separate, after tax, gathered in the place of each group's earliest."""
        terms, group_of = self._terms, {}
        for group in terms.together:
            for name in group:
                if name in group_of:
                    raise InputError(f"{quote(name)} is in two groups; make one group of them")
                group_of[name] = group[0]
            _require_alike(group, terms.separate)
        groups: dict[str, list[Entry]] = {}
        for entry in self._entries:
            if entry.name in terms.separate:
                self._require_no_other_fate(entry)
                continue
            if entry.name in terms.tax:
                entry = entry.times(1 - terms.tax[entry.name])
            groups.setdefault(group_of.get(entry.name, entry.name), []).append(entry)
        return map(tuple, groups.values())

    def _require_no_other_fate(self, entry: Entry) -> None:
        owner = self._terms.separate[entry.name]
        if entry.name in self._forced:
            raise InputError(
                f"{quote(entry.name)} is separate property, so it cannot be sold; drop one of the two"
            )
        if entry.owner and owner not in (entry.owner, UNSTATED):
            raise InputError(
                f"{quote(entry.name)} is the separate property of {quote(owner)}, "
                f"but is assigned to {quote(entry.owner)}"
            )

    def _owed(self, debt: Entry) -> Fraction:
        """The larger of the two agents' amounts, in the unit of the prices."""
        rate1, rate2 = self._instance.money_rates
        return max(-debt.u1 / rate1, -debt.u2 / rate2) * (self._instance.point_value or 1)

    def _sold(self, lot: Lot) -> Iterator[Lot]:
        _require_saleable(lot)
        if lot.net_price >= 0:
            yield lot
            return
        name = self._new_name(f"Shortfall on {lot.goods[0].name}")
        points = lot.net_price / (self._instance.point_value or 1)
        rate1, rate2 = self._instance.money_rates
        yield replace(lot, shortfall=name)
        yield Lot((Entry(name, rate1 * points, rate2 * points),), {}, (name,))

    def _parts(self, members: tuple[Entry, ...]) -> tuple[str, ...]:
        names = [member.name for member in members]
        counts = {self._terms.divisible[name] for name in names if name in self._terms.divisible}
        if len(counts) > 1:
            raise InputError(f"{quote(names)} go together, but have different numbers of parts")
        count = max(counts, default=1)
        self._room -= count
        if self._room < 0:
            raise InputError(f"the parts come to more than {MAX_ITEMS:,} items, which is the limit")
        whole = " + ".join(names)
        if count > 1:
            return tuple(self._new_name(f"{whole} ({part}/{count})") for part in range(1, count + 1))
        return (self._new_name(whole) if len(names) > 1 else whole,)

    def _new_name(self, name: str) -> str:
        while name in self._names:
            name += "'"
        self._names.add(name)
        return name


def _require_alike(group: tuple[str, ...], separate: Mapping[str, str]) -> None:
    """A group is separate property as a whole, or not at all."""
    if own := [name for name in group if name in separate]:
        for name in group:
            if separate.get(name) != separate[own[0]]:
                raise InputError(
                    f"{quote(own[0])} is separate property and goes together with {quote(name)}; "
                    "make both separate, with one owner"
                )


def _require_saleable(lot: Lot) -> None:
    name = quote((lot.goods or lot.debts)[0].name)
    if not lot.goods:
        raise InputError(f"{name} is a debt, so it cannot be sold")
    for member in lot.members:
        which = "it" if len(lot.members) == 1 else quote(member.name)
        if member.owner:
            raise InputError(
                f"{name} must be sold, but {which} is assigned to {quote(member.owner)}; drop one of the two"
            )
        if not member.is_debt and not member.is_for_sale:
            raise InputError(f"{name} must be sold, but {which} is not for sale; give it a price")


def _require_affordable(record: Restatement, budget: Extended) -> None:
    if record.forced_cost > budget:
        names = [good.name for lot in record.forced for good in lot.goods]
        raise InputError(
            f"{quote(names[0] if len(names) == 1 else names)} must be sold, at a cost of "
            f"{brief(record.forced_cost)}, which is above the budget of {brief(budget)}"
        )


def _warn_of_unlike_repayments(record: Restatement, rates: Pair) -> None:
    """A debt that both put at one amount was probably meant in money, and not in each one's own values."""
    for lot in record.lots if min(rates) != 1 else ():
        for debt in lot.debts if any(good.is_for_sale for good in lot.goods) else ():
            if debt.u1 == debt.u2 and rates[0] != rates[1]:
                written, repaid = amounts_text([-debt.u1, lot.owed[debt.name]])
                warn(
                    f"both put {quote(debt.name)} at {written}, but under the money rates a sale repays "
                    f"{repaid} for it; a person's value of a debt is its amount times their rate"
                )


def _rows(lots: Iterable[Lot], first_agent: str) -> Iterator[Entry]:
    """The items of the restated instance. A stand-in is assigned, so that it makes no second plan."""
    for lot in lots:
        if not lot.members:
            yield Entry(lot.parts[0], Fraction(0), Fraction(0), owner=first_agent)
        if not (lot.members and lot.parts):
            continue
        part = lot.members[0] if len(lot.members) == 1 else _as_one(lot)
        if len(lot.parts) > 1:
            share = Fraction(1, len(lot.parts))
            part = part.times(share)._replace(cost=share * part.cost)
        yield from (part._replace(name=name) for name in lot.parts)


def _as_one(lot: Lot) -> Entry:
    assigned = [member for member in lot.members if member.owner]
    if other := next((member for member in assigned if member.owner != assigned[0].owner), None):
        raise InputError(
            f"{quote(assigned[0].name)} and {quote(other.name)} go together, "
            "but are assigned to different agents"
        )
    u1, u2 = (sum(values, Fraction(0)) for values in zip(*(each.values for each in lot.members), strict=True))
    whole = Entry("", u1, u2, owner=assigned[0].owner if assigned else None)
    can_sell_goods = lot.goods and all(good.cost != math.inf and min(good.values) >= 0 for good in lot.goods)
    if can_sell_goods and min(lot.net_price, u1, u2) >= 0:
        return whole._replace(price=lot.net_price, cost=lot.cost)
    return whole
