"""An instance as it was understood, for a terminal."""

import math

from awns_opt.core.display.origin import origin_rows
from awns_opt.core.display.text import labelled
from awns_opt.core.instance import Instance, origin_of, terms_of
from awns_opt.core.numbers import Extended, brief, plain
from awns_opt.views.terminal import table_text


def instance_text(instance: Instance) -> str:
    facts = origin_rows(instance, whole=True)
    facts += [("Budget", brief(instance.budget))] if instance.budget != math.inf else []
    facts += [("Point value", brief(instance.point_value))] if instance.point_value else []
    stated = terms_of(instance).stated
    facts += [("Cash", brief(instance.cash))] if instance.cash else []
    for name, label in (("money_rates", "Money rates"), ("can_pay", "Can pay")):
        pairs = zip(instance.agents, getattr(instance, name), strict=True)
        facts += (
            [(label, ", ".join(f"{agent} {brief(each)}" for agent, each in pairs))] if name in stated else []
        )
    return f"{labelled(facts)}\n\n{_items(instance)}"


def _items(instance: Instance) -> str:
    debts, assigned = set(instance.debts), instance.assigned

    def sale(item: str, price: Extended, cost: Extended) -> list[str]:
        return (
            ["not for sale", ""]
            if cost == math.inf or item in debts or item in assigned
            else [plain(price), plain(cost)]
        )

    def remark(item: str) -> str:
        return ", ".join(
            (["a debt"] if item in debts else [])
            + ([f"goes to {assigned[item]}"] if item in assigned else [])
        )

    columns = zip(instance.items, instance.u1, instance.u2, instance.prices, instance.costs, strict=True)
    rows = [
        ["Item", *instance.agents, "Price", "Cost", ""],
        *(
            [item, plain(u1), plain(u2), *sale(item, *terms), remark(item)]
            for item, u1, u2, *terms in columns
        ),
    ]
    if not origin_of(instance).costs_are_given:
        rows = [[*row[:-2], row[-1]] for row in rows]
    return table_text(rows[0], rows[1:])
