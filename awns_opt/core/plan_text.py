"""A plan in words: the rows behind `str`, the notebook table and the report."""

import math

from awns_opt.core.division import Division, Pair
from awns_opt.core.numbers import brief, money, show
from awns_opt.core.text import Rows, labelled, listing


def plan_rows(plan: Division) -> Rows:
    first, second = plan.instance.agents

    def both(pair: Pair) -> str:
        return f"{first} {brief(pair[0])}, {second} {brief(pair[1])}"

    rows = [
        (f"{first} gets", listing(plan.bundles[0])),
        (f"{second} gets", listing(plan.bundles[1])),
        ("Sold", listing(plan.sold)),
    ]
    if plan.sold:
        points = "" if plan.money_shares is None else " points"
        rows.append(("Revenue", f"{brief(plan.revenue)}{points}: {both(plan.shares)}"))
    if plan.sold and plan.money_shares is not None:
        one, two = plan.money_shares
        rows.append(("In money", f"{money(one + two)}: {first} {money(one)}, {second} {money(two)}"))
    budget = plan.instance.budget
    limit = "no budget limit" if budget == math.inf else f"budget {brief(budget)}"
    envious = [
        f"{agent} envies {other} by {brief(envy)}"
        for agent, other, envy in zip((first, second), (second, first), plan.envy, strict=True)
        if envy > 0
    ]
    rows += [
        ("Selling cost", f"{brief(plan.cost)} ({limit})"),
        ("Welfare", both(plan.welfare)),
        ("Difference d", show(plan.d)),
        ("Ratio rho", show(plan.rho)),
        ("Envy", "; ".join(envious) or "none: the plan is envy-free"),
    ]
    if plan.flaw:
        rows.append(("Not feasible", plan.flaw))
    if not plan.aw_derived:
        rows.append(("Caution", "the procedure would divide these unsold items differently"))
    return rows


def plan_text(plan: Division) -> str:
    return labelled(plan_rows(plan))
