"""Guessing which item a debt belongs to. A guess leads only to a notice, and never changes a result."""

# ruff: noqa: SIM905

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from awns_opt.core.instance import origin_of
from awns_opt.core.lots import Entry, Lot
from awns_opt.core.plan import Plan
from awns_opt.core.restating import restatement_of

_HOME_LOANS = frozenset(
    "mortgage mortgages heloc hypothek baufinanzierung hypothèque immobilier hipoteca hipotecario mutuo "
    "hypotheek bolån hipoteczny ипотека".split()
)
_LOANS = _HOME_LOANS | frozenset(
    "loan loans lien finance financing lease darlehen kredit restschuld prêt crédit "
    "emprunt préstamo prestito lening lån kredyt кредит".split()
)
_HOMES = frozenset(
    "house home flat apartment condo townhouse bungalow cottage cabin residence property farm "
    "unit villa haus wohnung eigentumswohnung maison appartement casa piso vivienda appartamento huis woning "
    "hus dom mieszkanie дом квартира".split()
)
_VEHICLES = frozenset("car auto vehicle truck van pickup motorcycle voiture coche pkw wagen".split())
_SAY_NOTHING = _LOANS | frozenset(
    "the and for less minus with from our his her joint family bank account balance debt owed owing "
    "outstanding first second 1st 2nd secured credit card tax item lot new old auf für sur pour".split()
)


class PartedDebt(NamedTuple):
    """A `debt` that seems to belong to `item`, and the `group` of original items that would join them."""

    debt: str
    item: str
    group: tuple[str, ...]
    is_sold: bool


def parted_debts(plan: Plan) -> list[PartedDebt]:
    """The debts whose item the plan sells, or gives to the other agent."""
    instance = plan.instance
    record, notes = restatement_of(instance), dict(origin_of(instance).debt_notes)
    lots = {member.name: lot for lot in record.lots for member in lot.members}
    entries = [entry for entry in record.entries if entry.name in lots]
    holders = {part: agent for agent, bundle in enumerate(plan.bundles) for part in bundle}

    def fates(lot: Lot) -> set[int | None]:
        return {holders.get(part) for part in lot.parts} or {None}

    guesser, parted = _Guesser(entries, instance.agents), []
    for place, debt in enumerate(entries):
        lot = lots[debt.name]
        if not debt.is_debt or len(lot.members) > 1 or len(lot.parts) > 1:
            continue
        item = guesser.item_of(place, notes.get(debt.name, ""))
        # Whoever assigns both has decided.
        if item and fates(lots[item.name]) != fates(lot) and not (item.owner and debt.owner):
            group = (*(member.name for member in lots[item.name].members), debt.name)
            parted.append(PartedDebt(debt.name, item.name, group, None in fates(lots[item.name])))
    return parted


def groups_for(parted: Sequence[PartedDebt]) -> list[list[str]]:
    """One group for each item, with all its debts."""
    groups: dict[str, dict[str, None]] = {}
    for each in parted:
        groups.setdefault(each.group[0], {}).update(dict.fromkeys(each.group))
    return [list(group) for group in groups.values()]


class _Guesser:
    def __init__(self, entries: Sequence[Entry], agents: Sequence[str]) -> None:
        self._entries = entries
        self._ignored = _SAY_NOTHING.union(*map(_words, agents))
        self._goods_with: dict[str, list[Entry]] = {}
        for entry in entries:
            for word in () if entry.is_debt else _words(entry.name):
                self._goods_with.setdefault(word, []).append(entry)

    def item_of(self, place: int, note: str) -> Entry | None:
        """The item that the name or the note mentions; or else one of the right kind; or the one above."""
        debt = self._entries[place]
        above = next((each for each in reversed(self._entries[:place]) if not each.is_debt), None)
        covers_it = above is not None and max(above.values) >= -min(debt.values)
        for candidates in self._candidates(_words(debt.name), _words(note)):
            if above and above in candidates and (covers_it or len(candidates) == 1):
                return above
            if candidates:
                return max(candidates, key=lambda good: max(good.values))
        words = _words(debt.name)
        is_only_called_a_loan = words & _LOANS and words <= self._ignored
        return above if covers_it and is_only_called_a_loan else None

    def _candidates(self, in_name: set[str], in_note: set[str]) -> Iterator[list[Entry]]:
        for words in (in_name, in_note):
            mentioned = self._named(words - self._ignored)
            shared = [len(_words(good.name) & words) for good in mentioned]
            yield [good for good, count in zip(mentioned, shared, strict=True) if count == max(shared)]
        words = in_name | in_note
        if words & _HOME_LOANS or (words & _LOANS and words & _HOMES):
            yield self._named(_HOMES)
        if words & _LOANS and words & _VEHICLES:
            yield self._named(_VEHICLES)

    def _named(self, words: frozenset[str] | set[str]) -> list[Entry]:
        return [*dict.fromkeys(good for word in sorted(words) for good in self._goods_with.get(word, ()))]


def _words(text: str) -> set[str]:
    """Numbers and the shortest words of Latin letters are too common to mean anything."""
    words = re.findall(r"[^\W_]+", text.casefold())
    return {word for word in words if not word.isdigit() and (len(word) > 2 or not word.isascii())}
