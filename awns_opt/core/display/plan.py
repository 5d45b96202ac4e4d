"""A plan in words: the rows behind `str`, the notebook table and the report."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from awns_opt.core.display.items import goods_and_debts, separate_text, sold_names, sold_portions
from awns_opt.core.display.text import Rows, labelled, listing, names_in_words
from awns_opt.core.display.wording import Wording
from awns_opt.core.instance import Instance, cash_of, origin_of, terms_of
from awns_opt.core.nash import mean_of
from awns_opt.core.numbers import Pair, plain
from awns_opt.core.plan_data import PlanData
from awns_opt.core.restating import restatement_of


def bundle_rows(instance: Instance, *bundles: Sequence[str]) -> Rows:
    rows = []
    for agent, bundle in zip(instance.agents, bundles, strict=True):
        goods, debts = goods_and_debts(instance, bundle, " (assigned)")
        rows.append((f"{agent} gets", listing(goods)))
        if debts:
            rows.append((f"{agent} takes on", listing(debts)))
    return rows


def sale_rows(words: Wording, sold: Sequence[str]) -> Rows:
    """What is sold, and the debts that this repays."""
    repaid = repayments(words, sold)
    rows = [("Sold", listing(sold_names(words.instance, sold)))]
    return rows + [("" if place else "Repaid", text) for place, text in enumerate(repaid)]


def repayments(words: Wording, sold: Sequence[str]) -> list[str]:
    """Clauses such as `the sale of House repays Mortgage (210,000)`."""
    record, clauses = origin_of(words.instance).restatement, []
    for portion in sold_portions(record, sold) if record else ():
        lot = portion.lot
        if lot.owed:
            goods = names_in_words([portion.of(good.name) for good in lot.goods])
            debts = [
                f"{portion.of(debt)} ({words.price(portion.share * lot.owed[debt])})" for debt in lot.owed
            ]
            rest = f", but for a shortfall of {words.price(-lot.net_price)}" if lot.shortfall else ""
            clauses.append(f"the sale of {goods} repays {names_in_words(debts)}{rest}")
    return clauses


def money_rows(words: Wording, shares: Pair, sold: Sequence[str] = ()) -> Rows:
    """Who gets the revenue and the cash, and who pays whom."""
    instance, rows = words.instance, []
    worth, (received, paid) = instance.point_value, received_and_paid(shares)
    has_revenue, has_cash = bool(sold_names(instance, sold)), bool(cash_of(instance))
    if has_revenue or has_cash:
        label = "Cash" if not has_revenue else "Revenue and cash" if has_cash else "Revenue"
        total = sum(received, Fraction(0))
        if worth:
            in_money = words.prices.texts_adding_up([share * worth for share in received])
            rows.append((label, f"{words.funds(total)} points: {both(instance, map(words.funds, received))}"))
            rows.append(("In money", f"{words.price(total * worth)}: {both(instance, in_money)}"))
        else:
            rows.append((label, f"{words.funds(total)}: {both(instance, words.amounts(received))}"))
    if paid:
        payer, payee = instance.agents[:: 1 if shares[0] < 0 else -1]
        rows.append(("Payment", f"{payer} pays {payee} {words.amount(paid)}"))
    return rows


def received_and_paid(shares: Pair) -> tuple[list[Fraction], Fraction]:
    """What each agent gets of the revenue and the cash, and what one of them pays the other besides."""
    paid = -min(*shares, Fraction(0))
    return [Fraction(0) if share < 0 else share - paid for share in shares], paid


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
        *([("Separate", own)] if (own := separate_text(instance)) else []),
        *sale_rows(words, plan.sold),
        *money_rows(words, plan.shares, plan.sold),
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
        (words.name("Difference d"), words.exact_value(plan.d)),
        (words.name("Ratio rho"), words.ratio(plan.rho)),
        *([("To level it", levelling_text(plan, words))] if plan.d else []),
        ("Envy", envy_text(plan, words)),
    ]
    if plan.flaw:
        rows.append(("Not feasible", plan.flaw))
    if not plan.aw_derived:
        rows.append(("Caution", "the procedure would divide these unsold items differently"))
    return rows


def item_rows(plan: PlanData) -> tuple[list[str], list[list[object]]]:
    """A header, and each original item with its figures and its fate. Divided items have a row for each."""
    instance = plan.instance
    record, header = restatement_of(instance), ["item", "u1", "u2", "price", "cost", "owner", "sold"]
    fates = [
        (None, sold_portions(record, plan.sold)),
        *zip(instance.agents, map(record.portions, plan.bundles), strict=True),
    ]
    rows: dict[str, list[list[object]]] = {entry.name: [] for entry in record.entries}
    for owner, portions in fates:
        for portion in portions:
            for member in portion.lot.members:
                part = member.times(portion.share)
                figures = [*part.values, part.price, portion.share * member.cost]
                fate = [owner, owner is None, False]
                rows.setdefault(member.name, []).append([portion.of(member.name), *figures, *fate])
    for entry in record.entries:
        if entry.name in record.terms.separate:
            rows[entry.name].append([*entry[:5], record.terms.separate[entry.name] or None, False, True])
    header += ["separate"] if origin_of(instance).restatement else []
    return header, [row[: len(header)] for each in rows.values() for row in each]


def plan_text(plan: PlanData) -> str:
    return labelled(plan_rows(plan))
