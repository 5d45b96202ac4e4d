"""Saying what was read, before anything that follows from it."""

from collections.abc import Sequence
from fractions import Fraction

from awns_opt.core.display.items import lot_name, percent, separate_text
from awns_opt.core.display.text import Rows, listing
from awns_opt.core.display.wording import Wording
from awns_opt.core.instance import Instance, amounts_of, goods_of, origin_of, terms_of
from awns_opt.core.lots import Restatement
from awns_opt.core.numbers import brief

_MOST_LEFT_OUT = 8


def origin_rows(words: Wording, *, whole: bool = False) -> Rows:
    """Unless `whole`, a long list of what was left out is cut short."""
    instance = words.instance
    origin, totals = origin_of(instance), map(words.value, _totals(instance))
    rows = [
        ("Agents", " and ".join(instance.agents)),
        ("Items", _items(instance)),
        ("Totals", ", ".join(f"{a} {total}" for a, total in zip(instance.agents, totals, strict=True))),
    ]
    if terms_of(instance).powers != (1, 1):
        rows.append(("Entitled to", " : ".join(map(brief, instance.entitlements))))
    if origin.restatement:
        rows += [(label, text) for label, text in _terms(instance, origin.restatement) if text]
    if origin.columns:
        rows.append(("Columns", "; ".join(f"{role}: {heading}" for role, heading in origin.columns)))
    left_out = list(origin.left_out)
    if not whole and len(left_out) > _MOST_LEFT_OUT:
        left_out[_MOST_LEFT_OUT - 1 :] = [
            f"{len(left_out) - _MOST_LEFT_OUT + 1:,} more, which awns show lists"
        ]
    return rows + [("" if place else "Left out", text) for place, text in enumerate(left_out)]


def _totals(instance: Instance) -> list[Fraction]:
    """Of the values as they were given, so that they can be held against the sheet."""
    if record := origin_of(instance).restatement:
        return [sum((entry.values[agent] for entry in record.entries), Fraction(0)) for agent in (0, 1)]
    amounts = amounts_of(instance)
    columns = zip((amounts.u1, amounts.u2), instance.money_rates, strict=True)
    return [sum(values) * amounts.unit * rate for values, rate in columns]


def _items(instance: Instance) -> str:
    if record := origin_of(instance).restatement:
        shared = [entry for entry in record.entries if entry.name not in record.terms.separate]
        count, debts = len(record.entries), sum(entry.is_debt for entry in record.entries)
        assigned = sum(entry.owner is not None for entry in shared)
        for_sale = dict(zip(instance.items, goods_of(instance).for_sale, strict=True))
        saleable = sum(len(lot.goods) for lot in record.lots if not lot.parts or for_sale[lot.parts[0]])
    else:
        count, debts, assigned = len(instance.items), len(instance.debts), len(instance.assigned)
        saleable = sum(goods_of(instance).for_sale)
    parts = [f"{count:,}"]
    parts += [f"{debts:,} of them {'a debt' if debts == 1 else 'debts'}"] if debts else []
    parts += [f"{assigned:,} assigned"] if assigned else []
    return ", ".join(parts) + (f"; {saleable:,} for sale" if saleable else "; nothing is for sale")


def _terms(instance: Instance, record: Restatement) -> Rows:
    def joined(texts: Sequence[str]) -> str:
        return listing(texts) if texts else ""

    divided = [lot for lot in record.lots if len(lot.parts) > 1]
    return [
        ("Separate", separate_text(instance)),
        ("Tax", joined([f"{percent(rate)} on {item}" for item, rate in record.terms.tax.items() if rate])),
        ("Together", "; ".join(lot_name(lot) for lot in record.lots if len(lot.members) > 1)),
        ("Must be sold", joined([good.name for lot in record.forced for good in lot.goods])),
        ("Divisible", "; ".join(f"{lot_name(lot)}, in {len(lot.parts):,} parts" for lot in divided)),
    ]
