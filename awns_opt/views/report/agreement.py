"""The page to sign. It has what is to be done, and none of the values that either person gave."""

import re
from collections.abc import Iterator
from fractions import Fraction

from awns_opt.core.display.items import goods_and_debts, percent, separate_property
from awns_opt.core.display.text import Rows, listing, names_in_words
from awns_opt.core.errors import warn
from awns_opt.core.instance import origin_of, terms_of
from awns_opt.core.plan import Plan
from awns_opt.core.restating import restatement_of
from awns_opt.views.report.ledger import Ledger, Sale
from awns_opt.views.report.templates import filled
from awns_opt.views.report.wording import ClientWording, debt_title

_CLAIM = r"['\u2019]s? (?:(?:non-?marital|pre-?marital|separate|inheritance) )?claim\b"
"""After the name of whoever has it. By the recipe in docs/estates.md, a claim is written like a debt."""


def agreement_html(plan: Plan) -> str:
    instance, words = plan.instance, ClientWording(plan.instance)
    ledger = Ledger.of(plan, restatement_of(instance), words.prices)
    owned = separate_property(instance).items()
    if ledger.sales and origin_of(instance).prices_are_derived:
        warn("the prices were made from the values, so those in the agreement tell something of the values")
    return filled(
        "agreement",
        instance.agents,
        schedule=[*_transfers(plan), *_sales(ledger, words), *_payments(plan, ledger, words)],
        rounded_to=words.rounding_step,
        separate=[(owner, listing(items)) for owner, items in owned],
        other_price=[*_other_price(plan, ledger, words)] if ledger.sales else [],
    )


def _transfers(plan: Plan) -> Rows:
    instance, gifts, burdens = plan.instance, [], []
    record = restatement_of(instance)
    claims = {
        entry.name
        for entry in record.entries
        if entry.owner and re.match(re.escape(entry.owner) + _CLAIM, entry.name, re.IGNORECASE)
    }
    for agent, other, bundle in zip(instance.agents, instance.agents[::-1], plan.bundles, strict=True):
        goods, debts = goods_and_debts(instance, bundle)
        gifts.append((f"{other} transfers to {agent}", goods))
        burdens.append(
            (f"{agent} takes on and repays", [debt_title(debt) for debt in debts if debt not in claims])
        )
        burdens.append((f"{agent} is credited with", [debt for debt in debts if debt in claims]))
    return [(label, listing(names)) for label, names in (*gifts, *burdens) if names]


def _sales(ledger: Ledger, words: ClientWording) -> Rows:
    plain = [sale for sale in ledger.sales if not (sale.tax or sale.repaid)]
    costs = " after the costs of selling" * origin_of(words.instance).costs_are_deducted
    texts = [_sale_text(sale, costs, words) for sale in ledger.sales if sale.tax or sale.repaid]
    if plain:
        prices = ", ".join(f"{sale.goods} ({words.price(sale.price)})" for sale in plain)
        texts.append(f"{prices}, at {'these assumed prices' if plain[1:] else 'that assumed price'}{costs}.")
    return [("" if place else "Both sell", text) for place, text in enumerate(texts)]


def _sale_text(sale: Sale, costs: str, words: ClientWording) -> str:
    text = f"{sale.goods}, at an assumed price of {words.price(sale.price)}{costs}."
    if sale.tax:
        text += f" Tax, assumed to be {words.price(sale.tax)}, is paid from it."
    if sale.repaid:
        # An amount that the two do not agree on is one person's own value.
        debts = (each.debt + f" ({words.price(each.amount)})" * each.is_agreed for each in sale.repaid)
        text += f" The sale of {sale.goods} repays {' and '.join(debts)}."
    if sale.shortfall:
        return f"{text} That leaves a shortfall of {words.price(sale.shortfall)}, taken on as above."
    return f"{text} That leaves {words.price(sale.proceeds)}."


def _payments(plan: Plan, ledger: Ledger, words: ClientWording) -> Rows:
    agents, price, rows = plan.instance.agents, words.price, []
    if ledger.total:
        proceeds = sum((sale.proceeds for sale in ledger.sales), Fraction(0))
        sources = [("the proceeds", proceeds)] * bool(ledger.sales) + ledger.cash
        parts = names_in_words([f"{name} ({price(amount)})" for name, amount in sources])
        rows.append(
            ("Money to share", f"{price(ledger.total)}, from {parts if sources[1:] else sources[0][0]}.")
        )
        rows += [
            (f"Of that, {agent} receives", price(each))
            for agent, each in zip(agents, ledger.received, strict=True)
        ]
    if ledger.payment:
        rows.append((f"{agents[ledger.payer]} pays {agents[1 - ledger.payer]}", price(ledger.payment)))
    return rows


def _other_price(plan: Plan, ledger: Ledger, words: ClientWording) -> Iterator[str]:
    """The procedure's rule for money, with the items as they are: whoever is behind gets it first."""
    instance, price = plan.instance, words.price
    leverage, worth = terms_of(instance).leverage, instance.point_value or 1
    # Each standing without any money.
    lead = (plan.standing[0] - leverage[0] * plan.shares[0]) - (
        plan.standing[1] - leverage[1] * plan.shares[1]
    )
    behind = int(lead > 0)
    first = words.prices.rounded(abs(lead) / leverage[behind] * worth)
    parts = [_percent(leverage[1 - agent] / sum(leverage)) for agent in (0, 1)]
    split, borne = (
        " and ".join(f"{part} {word} {agent}" for part, agent in zip(parts, instance.agents, strict=True))
        for word in ("to", "by")
    )
    yield (
        "The items stay as above. Any difference from an assumed price, tax or debt is added to or taken "
        f"from the money to share, which was assumed to be {price(ledger.total)}."
    )
    if not first:
        yield f"That money goes {split}."
    else:
        taker, giver = instance.agents[behind], instance.agents[1 - behind]
        taken = "the first" if first <= ledger.total else "all, up to"
        yield f"Of that money, {taker} receives {taken} {price(first)}. Anything beyond that goes {split}."
        if limit := instance.can_pay[1 - behind]:
            yield (
                f"If it comes to less than {price(first)}, {giver} pays {taker} {parts[1 - behind]} of what "
                f"is missing, but no more than {price(limit)}."
                + " This replaces the payment above."
                * bool(ledger.payment)
            )
    yield f"If it comes to less than nothing, the loss is borne {borne}."


def _percent(part: Fraction) -> str:
    """Or a fraction, where no short decimal is exact."""
    text = percent(part)
    return str(part) if text.startswith("~") else text
