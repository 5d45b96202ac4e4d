"""An instance as it was understood, for a terminal."""

import math
from collections.abc import Iterator
from fractions import Fraction

from awns_opt.core.display.items import percent, whose
from awns_opt.core.display.notation import Notation
from awns_opt.core.display.origin import origin_rows
from awns_opt.core.display.plan import both
from awns_opt.core.display.text import labelled, names_in_words
from awns_opt.core.display.wording import Wording
from awns_opt.core.instance import Instance, cash_of, origin_of, terms_of
from awns_opt.core.lots import Entry, Lot, Restatement
from awns_opt.core.numbers import brief, plain
from awns_opt.core.restating import restatement_of
from awns_opt.views.terminal import table_text


def instance_text(instance: Instance) -> str:
    words, stated = Wording(instance), terms_of(instance).stated
    facts = origin_rows(words, whole=True)
    if instance.budget != math.inf:
        facts.append(("Budget", words.cost(instance.budget)))
    if instance.point_value:
        facts.append(("Point value", _exactly(instance.point_value, words.prices)))
    if cash := cash_of(instance):
        facts.append(("Cash", _exactly(cash, words.prices)))
    if "money_rates" in stated:
        facts.append(("Money rates", both(instance, map(brief, instance.money_rates))))
    if "can_pay" in stated:
        facts.append(("Can pay", both(instance, map(words.price, instance.can_pay))))
    return f"{labelled(facts)}\n\n{_items(words)}"


def _exactly(amount: Fraction, notation: Notation) -> str:
    return plain(amount) if notation.step is None else notation.text(amount, exactly=True)


def _items(words: Wording) -> str:
    instance = words.instance
    record = restatement_of(instance)
    lots = {member.name: lot for lot in record.lots for member in lot.members}
    rows = [["Item", *instance.agents, "Price", "Cost", ""]]
    for entry in record.entries:
        lot, sale = lots.get(entry.name), ["not for sale", ""]
        if lot and entry.is_for_sale:
            sale = [_exactly(entry.price, words.prices), words.grouped(plain(entry.cost))]
        values = (_exactly(value, words.values) for value in entry.values)
        rows.append([entry.name, *values, *sale, ", ".join(_remarks(entry, lot, record))])
    if not origin_of(instance).costs_are_given:
        rows = [[*row[:-2], row[-1]] for row in rows]
    return table_text(rows[0], rows[1:])


def _remarks(entry: Entry, lot: Lot | None, record: Restatement) -> Iterator[str]:
    if entry.is_debt:
        yield "a debt"
    if lot is None:
        yield f"separate: {whose(record.terms.separate[entry.name])}"
        return
    if entry.owner:
        yield f"goes to {entry.owner}"
    if rate := record.terms.tax.get(entry.name):
        yield f"less tax of {percent(rate)}"
    if others := [member.name for member in lot.members if member.name != entry.name]:
        yield f"goes with {names_in_words(others)}"
    if not lot.parts and not entry.is_debt:
        yield "must be sold"
    if len(lot.parts) > 1:
        yield f"in {len(lot.parts):,} parts"
