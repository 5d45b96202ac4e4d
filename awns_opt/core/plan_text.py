"""A plan in words: the rows behind `str`, the notebook table and the report."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction

from awns_opt.core.division import Division
from awns_opt.core.instance import Instance, terms_of
from awns_opt.core.nash import mean_of
from awns_opt.core.numbers import Pair, brief, money, plain, show
from awns_opt.core.text import Rows, labelled, listing


def bundle_rows(instance: Instance, *bundles: Sequence[str]) -> Rows:
    debts, promised, rows = set(instance.debts), instance.assigned, []
    for agent, bundle in zip(instance.agents, bundles, strict=True):
        names = {item: f"{item} (assigned)" if item in promised else item for item in bundle}
        rows.append((f"{agent} gets", listing([name for item, name in names.items() if item not in debts])))
        if taken := [name for item, name in names.items() if item in debts]:
            rows.append((f"{agent} takes on", listing(taken)))
    return rows


def money_rows(instance: Instance, shares: Pair, *, sold: bool = False) -> Rows:
    """Who gets the revenue and the cash, and who pays whom."""
    worth, rows = instance.point_value, []
    paid = -min(*shares, Fraction(0))
    received = [Fraction(0) if share < 0 else share - paid for share in shares]
    if sold or instance.cash:
        label = "Cash" if not sold else "Revenue and cash" if instance.cash else "Revenue"
        rows.append(
            (
                label,
                f"{brief(sum(received))}{' points' if worth else ''}: "
                f"{_both(instance, map(brief, received))}",
            )
        )
        if worth:
            amounts = [share * worth for share in received]
            rows.append(
                ("In money", f"{money(sum(amounts, Fraction(0)))}: {_both(instance, map(money, amounts))}")
            )
    if paid:
        payer, payee = instance.agents[:: 1 if shares[0] < 0 else -1]
        rows.append(("Payment", f"{payer} pays {payee} {amount_text(instance, paid)}"))
    return rows


def amount_text(instance: Instance, points: Fraction) -> str:
    worth = instance.point_value
    return brief(points) if worth is None else f"{brief(points)} points ({money(points * worth)} in money)"


def percentages(plan: Division) -> list[str]:
    """Each agent's part of two positive welfares together, beside the part that is due."""

    def percent(part: Fraction, whole: Pair) -> str:
        exact = 100 * part / sum(whole)
        return f"{'~' * (exact != round(exact, 1))}{plain(round(exact, 1))}%"

    dues = plan.instance.entitlements
    return [
        f"{percent(own, plan.welfare)} (entitled to {percent(due, dues)})"
        for own, due in zip(plan.welfare, dues, strict=True)
    ]


def levelling_text(plan: Division) -> str:
    payment = plan.levelling_payment
    payer, payee = plan.instance.agents[:: 1 if payment > 0 else -1]
    return f"{payer} would pay {payee} {amount_text(plan.instance, abs(payment))}" + " more" * (
        min(plan.shares) < 0 and (plan.shares[0] < 0) == (payment > 0)
    )


def nash_figure(plan: Division) -> Fraction:
    """The Nash welfare of a feasible plan, or with unequal shares the weighted geometric mean."""
    powers = terms_of(plan.instance).powers
    return plan.welfare[0] * plan.welfare[1] if powers == (1, 1) else mean_of(plan.welfare, powers)


def _both(instance: Instance, texts: Iterable[str]) -> str:
    return ", ".join(f"{agent} {text}" for agent, text in zip(instance.agents, texts, strict=True))


def plan_rows(plan: Division) -> Rows:
    instance, (first, second) = plan.instance, plan.instance.agents
    rows = [
        *bundle_rows(instance, *plan.bundles),
        ("Sold", listing(plan.sold)),
        *money_rows(instance, plan.shares, sold=bool(plan.sold)),
    ]
    budget = plan.instance.budget
    limit = "no budget limit" if budget == math.inf else f"budget {brief(budget)}"
    envious = [
        f"{agent} envies {other} by {brief(envy)}"
        for agent, other, envy in zip((first, second), (second, first), plan.envy, strict=True)
        if envy > 0
    ]
    rows += [
        ("Selling cost", f"{brief(plan.cost)} ({limit})"),
        ("Welfare", _both(instance, map(brief, plan.welfare))),
    ]
    if instance.has_terms and min(plan.welfare) > 0:
        rows.append(("Share", _both(instance, percentages(plan))))
    if terms_of(instance).powers != (1, 1):
        rows.append(("Standing", f"{_both(instance, map(brief, plan.standing))} (welfare over entitlement)"))
    rows += [
        ("Difference d", show(plan.d)),
        ("Ratio rho", show(plan.rho)),
        *([("To level it", levelling_text(plan))] if plan.d else []),
        ("Envy", "; ".join(envious) or "none: the plan is envy-free"),
    ]
    if plan.flaw:
        rows.append(("Not feasible", plan.flaw))
    if not plan.aw_derived:
        rows.append(("Caution", "the procedure would divide these unsold items differently"))
    return rows


def plan_text(plan: Division) -> str:
    return labelled(plan_rows(plan))
