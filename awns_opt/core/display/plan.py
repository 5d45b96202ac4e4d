"""A plan in words: the rows behind `str`, the notebook table and the report."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from awns_opt.core.display.text import Rows, labelled, listing
from awns_opt.core.display.wording import Wording
from awns_opt.core.instance import Instance, terms_of
from awns_opt.core.nash import mean_of
from awns_opt.core.numbers import Pair, plain
from awns_opt.core.plan_data import PlanData


def bundle_rows(instance: Instance, *bundles: Sequence[str]) -> Rows:
    debts, assigned, rows = set(instance.debts), instance.assigned, []
    for agent, bundle in zip(instance.agents, bundles, strict=True):
        names = {item: f"{item} (assigned)" if item in assigned else item for item in bundle}
        rows.append((f"{agent} gets", listing([name for item, name in names.items() if item not in debts])))
        if taken := [name for item, name in names.items() if item in debts]:
            rows.append((f"{agent} takes on", listing(taken)))
    return rows


def money_rows(words: Wording, shares: Pair, *, sold: bool = False) -> Rows:
    """Who gets the revenue and the cash, and who pays whom."""
    instance, rows = words.instance, []
    worth, paid = instance.point_value, -min(*shares, Fraction(0))
    received = [Fraction(0) if share < 0 else share - paid for share in shares]
    if sold or instance.cash:
        label = "Cash" if not sold else "Revenue and cash" if instance.cash else "Revenue"
        total, parts = sum(received, Fraction(0)), both(instance, map(words.funds, received))
        rows.append((label, f"{words.funds(total)}{' points' if worth else ''}: {parts}"))
        if worth:
            parts = both(instance, (words.money(share * worth) for share in received))
            rows.append(("In money", f"{words.money(total * worth)}: {parts}"))
    if paid:
        payer, payee = instance.agents[:: 1 if shares[0] < 0 else -1]
        rows.append(("Payment", f"{payer} pays {payee} {words.amount(paid)}"))
    return rows


def percentages(plan: PlanData, words: Wording) -> list[str]:
    """Each agent's part of two positive welfares together, beside the part that is due."""

    def percent(part: Fraction, whole: Pair) -> str:
        exact = 100 * part / sum(whole)
        return f"{words.about * (exact != round(exact, 1))}{plain(round(exact, 1))}%"

    entitlements = plan.instance.entitlements
    return [
        f"{percent(own, plan.welfare)} (entitled to {percent(due, entitlements)})"
        for own, due in zip(plan.welfare, entitlements, strict=True)
    ]


def levelling_text(plan: PlanData, words: Wording) -> str:
    payment = plan.levelling_payment
    payer, payee = plan.instance.agents[:: 1 if payment > 0 else -1]
    return f"{payer} would pay {payee} {words.amount(abs(payment))}" + " more" * (
        min(plan.shares) < 0 and (plan.shares[0] < 0) == (payment > 0)
    )


def nash_figure(plan: PlanData) -> Fraction:
    """The Nash welfare of a feasible plan, or with unequal shares the weighted geometric mean."""
    powers = terms_of(plan.instance).powers
    return plan.welfare[0] * plan.welfare[1] if powers == (1, 1) else mean_of(plan.welfare, powers)


def both(instance: Instance, texts: Iterable[str]) -> str:
    return ", ".join(f"{agent} {text}" for agent, text in zip(instance.agents, texts, strict=True))


def envy_text(plan: PlanData, words: Wording) -> str:
    if plan.envy_free:
        return "none: the plan is envy-free"
    agents = plan.instance.agents
    envious = [
        f"{agent} envies {other} by {words.value(envy)}"
        for agent, other, envy in zip(agents, agents[::-1], plan.envy, strict=True)
        if envy > 0
    ]
    one = "one item or debt" if plan.instance.debts else "one item"
    size = f"no more than {one} makes up (EF1)" if plan.ef1 else f"more than {one} makes up (not EF1)"
    return f"{'; '.join(envious)}, which is {size}"


def plan_rows(plan: PlanData, words: Wording | None = None) -> Rows:
    words = words or Wording(plan.instance)
    instance = plan.instance
    rows = [
        *bundle_rows(instance, *plan.bundles),
        ("Sold", listing(plan.sold)),
        *money_rows(words, plan.shares, sold=bool(plan.sold)),
    ]
    rows += [
        words.spending(plan.cost),
        ("Welfare", both(instance, map(words.value, plan.welfare))),
    ]
    if instance.has_terms and min(plan.welfare) > 0:
        rows.append(("Share", both(instance, percentages(plan, words))))
    if terms_of(instance).powers != (1, 1):
        rows.append(
            ("Standing", f"{both(instance, map(words.value, plan.standing))} (welfare over entitlement)")
        )
    rows += [
        (words.name("Difference d"), words.difference(plan.d)),
        (words.name("Ratio rho"), words.ratio(plan.rho)),
        *([("To level it", levelling_text(plan, words))] if plan.d else []),
        ("Envy", envy_text(plan, words)),
    ]
    if plan.flaw:
        rows.append(("Not feasible", plan.flaw))
    if not plan.aw_derived:
        rows.append(("Caution", "the procedure would divide these unsold items differently"))
    return rows


def plan_text(plan: PlanData) -> str:
    return labelled(plan_rows(plan))
