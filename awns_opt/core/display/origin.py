"""Saying what was read, before anything that follows from it."""

from collections.abc import Callable
from fractions import Fraction

from awns_opt.core.display.text import Rows
from awns_opt.core.instance import Instance, amounts_of, goods_of, origin_of, terms_of
from awns_opt.core.numbers import brief

_MOST_LEFT_OUT = 8


def origin_rows(
    instance: Instance, value_text: Callable[[Fraction], str] = brief, *, whole: bool = False
) -> Rows:
    """Unless `whole`, a long list of what was left out is cut short."""
    origin, amounts = origin_of(instance), amounts_of(instance)
    totals = (
        sum(values) * amounts.unit * rate
        for values, rate in zip((amounts.u1, amounts.u2), instance.money_rates, strict=True)
    )
    rows = [
        ("Agents", " and ".join(instance.agents)),
        ("Items", _items(instance)),
        (
            "Totals",
            ", ".join(f"{a} {value_text(total)}" for a, total in zip(instance.agents, totals, strict=True)),
        ),
    ]
    if terms_of(instance).powers != (1, 1):
        rows.append(("Entitled to", " : ".join(map(brief, instance.entitlements))))
    if origin.columns:
        rows.append(("Columns", "; ".join(f"{role}: {heading}" for role, heading in origin.columns)))
    left_out = list(origin.left_out)
    if not whole and len(left_out) > _MOST_LEFT_OUT:
        left_out[_MOST_LEFT_OUT - 1 :] = [
            f"{len(left_out) - _MOST_LEFT_OUT + 1:,} more, which awns show lists"
        ]
    return rows + [("" if place else "Left out", text) for place, text in enumerate(left_out)]


def _items(instance: Instance) -> str:
    saleable, debts = sum(goods_of(instance).for_sale), len(instance.debts)
    parts = [f"{len(instance.items):,}"]
    parts += [f"{debts:,} of them {'a debt' if debts == 1 else 'debts'}"] if debts else []
    parts += [f"{len(instance.assigned):,} assigned"] if instance.assigned else []
    return ", ".join(parts) + (f"; {saleable:,} for sale" if saleable else "; nothing is for sale")
