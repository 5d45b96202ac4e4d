"""How one plan comes about, told in plain words with the parties' names."""

import math

from awns_opt.core.display.items import lot_name, lot_names, percent, separate_property, sold_names, whose
from awns_opt.core.display.plan import levelling_text, percentages, repayments
from awns_opt.core.display.text import names_in_words
from awns_opt.core.display.wording import Wording
from awns_opt.core.instance import cash_of, goods_of, origin_of, terms_of
from awns_opt.core.lots import Restatement
from awns_opt.core.numbers import Pair
from awns_opt.core.plan import Plan
from awns_opt.core.procedure import Halt, run_procedure
from awns_opt.core.restating import restatement_of
from awns_opt.core.results.classic import adjusted_winner
from awns_opt.views.phrases import has_equal_shares
from awns_opt.views.procedure_steps import first_allocation, halt, transfers

Section = tuple[str, list[str]]


def explain(plan: Plan, words: Wording) -> list[Section]:
    """Headings, each with its sentences."""
    record = origin_of(plan.instance).restatement
    terms = (_restating(record, words) if record else []) + _terms(plan, words)
    sections = [("The terms", terms)] if terms else []
    sections.append(("What is sold", _sale(plan, words)))
    if trace := plan.trace:
        sections += [
            ("First allocation", first_allocation(plan, trace, words)),
            ("Transfers", transfers(plan, trace, words)),
            ("Why the transfers stop", [halt(plan, trace, words)]),
        ]
    else:
        sections.append(("Allocation", _free_allocation(plan)))
    return [
        *sections,
        ("Sharing the money", _money(plan, words)),
        ("How each party sees it", _views(plan, words)),
        ("Compared with classic Adjusted Winner", [_classic(plan, words)]),
    ]


def other_sides(plan: Plan) -> Pair:
    """What the other's items and money are worth to each agent."""
    first, second = plan.instance.entitlements
    seen_by_first = (plan.welfare[0] + plan.envy[0]) * second / first
    seen_by_second = (plan.welfare[1] + plan.envy[1]) * first / second
    return seen_by_first, seen_by_second


def _restating(record: Restatement, words: Wording) -> list[str]:
    told = [
        f"{names_in_words(items)} {'is' if len(items) == 1 else 'are'} left out as separate property "
        f"({whose(owner)})."
        for owner, items in separate_property(words.instance).items()
    ]
    told += [
        f"{item} counts at its worth after a tax of {percent(rate)}."
        for item, rate in record.terms.tax.items()
        if rate and item not in record.terms.separate
    ]
    for lot in record.lots:
        if len(lot.members) > 1:
            told.append(f"{names_in_words([member.name for member in lot.members])} go together.")
        if not lot.parts:
            told.append(f"{names_in_words([good.name for good in lot.goods])} must be sold.")
        if len(lot.parts) > 1:
            told.append(f"{lot_name(lot)} can be divided, in {len(lot.parts):,} equal parts.")
    return told


def _terms(plan: Plan, words: Wording) -> list[str]:
    instance, (first, second), told = plan.instance, plan.instance.agents, []
    worth = instance.point_value or 1
    if not has_equal_shares(plan):
        (share1, share2), (due1, due2) = instance.entitlements, terms_of(instance).scaled_entitlements
        told.append(
            f"{first} and {second} are entitled to {words.number(share1)} : "
            f"{words.number(share2)}. So they are compared by "
            f"standing: {first}'s welfare over {words.number(due1)}, "
            f"and {second}'s over {words.number(due2)}."
        )
    if "money_rates" in terms_of(instance).stated:
        rate1, rate2 = map(words.number, instance.money_rates)
        told.append(
            f"One unit of price is worth {rate1} to {first} and {rate2} to {second}, "
            "so items are compared in money."
        )
    if cash := cash_of(instance):
        told.append(f"There is cash of {words.amount(cash / worth)} to share.")
    for agent, other, own_money in zip(instance.agents, instance.agents[::-1], instance.can_pay, strict=True):
        if own_money:
            told.append(
                f"{agent} can pay {other} up to {words.amount(own_money / worth)}, and "
                "starts as if that were in the pot."
            )
    if debts := lot_names(instance, instance.debts):
        can_split = len(debts) < len(instance.debts)
        rule = (
            "What is owed goes to one of the two"
            if can_split
            else "Each debt is taken whole by one of the two"
        )
        told.append(f"{rule}: {names_in_words(debts)}.")
    record, assigned = origin_of(instance).restatement, instance.assigned
    for place, owner in sorted(goods_of(instance).assigned.items()):
        item, agent = instance.items[place], instance.agents[owner - 1]
        if record and (item != record.lot_of[item].parts[0] or not record.lot_of[item].members):
            continue
        name = lot_name(record.lot_of[item]) if record else item
        why = (
            "is assigned to"
            if item in assigned
            else f"is a burden to {instance.agents[2 - owner]}, so it goes to"
        )
        told.append(f"{name} {why} {agent}, and is neither sold nor transferred.")
    return told


def _sale(plan: Plan, words: Wording) -> list[str]:
    instance = plan.instance
    if not (sold := sold_names(instance, plan.sold)):
        return ["Nothing is sold."]
    cost = words.spending_sentence(plan.cost)
    if plan.cost == math.inf:
        cost = "This includes an item that is not for sale."
    repaid = [f"T{clause[1:]}." for clause in repayments(words, plan.sold)]
    revenue = plan.revenue + (instance.cash - cash_of(instance)) / (instance.point_value or 1)
    net = " after that" * bool(repaid)
    return [*repaid, f"Selling {names_in_words(sold)} brings in {words.amount(revenue)}{net}.", cost]


def _free_allocation(plan: Plan) -> list[str]:
    return [
        "This division is not the one that the step-by-step procedure makes for these items.",
        *(
            f"{agent} gets {names_in_words(lot_names(plan.instance, bundle))}."
            for agent, bundle in zip(plan.instance.agents, plan.bundles, strict=True)
        ),
    ]


def _money(plan: Plan, words: Wording) -> list[str]:
    (first, second), (share1, share2) = plan.instance.agents, plan.shares
    if min(plan.shares) < 0:
        payer, payee = (first, second) if share1 < 0 else (second, first)
        rest = (
            f"{payee} gets all {words.amount(share1 + share2)} of the money, and " if share1 + share2 else ""
        )
        told = [f"{rest}{payer} pays {payee} {words.amount(-min(plan.shares))}."]
    elif share1 + share2:
        rest = "is halved" if terms_of(plan.instance).weights == (1, 1) else "keeps them level"
        rule = (
            "falls short of the gap, and all goes to whoever is behind"
            if plan.d
            else f"goes to whoever is behind until both are level, and the rest {rest}"
        )
        part1, part2 = words.amounts([share1, share2])
        told = [f"The money {rule}: {first} gets {part1} and {second} gets {part2}."]
    else:
        told = ["There is no money to share."]
    one, two = map(words.value, plan.welfare)
    if has_equal_shares(plan) and not plan.d:
        return [*told, f"Both end with a welfare of {one}."]
    difference = f", a difference of {words.value(plan.d)}" if has_equal_shares(plan) else ""
    told.append(f"{first} ends with a welfare of {one} and {second} with {two}{difference}.")
    if plan.instance.has_terms and min(plan.welfare) > 0:
        part1, part2 = percentages(plan, words)
        told.append(f"Of the two together, {first} has {part1} and {second} has {part2}.")
    return told + ([f"To make them level, {levelling_text(plan, words)}."] if plan.d else [])


def _views(plan: Plan, words: Wording) -> list[str]:
    agents = plan.instance.agents
    verdicts = ("has no reason to swap", "would rather swap")
    if not has_equal_shares(plan):
        verdicts = ("sees at least their due share", "sees less than their due share")
    views = [
        f"Counting items and money, {agent} values their own side at {words.value(welfare)} and {other}'s at "
        f"{words.value(theirs)}, so {agent} {verdicts[envy > 0]}."
        for agent, other, welfare, theirs, envy in zip(
            agents, agents[::-1], plan.welfare, other_sides(plan), plan.envy, strict=True
        )
    ]
    return views + (
        ["To allow only plans without such envy, solve with --envy-free."] if not plan.envy_free else []
    )


def _classic(plan: Plan, words: Wording) -> str:
    classic, (first, second) = adjusted_winner(plan.instance), plan.instance.agents
    one, two = map(words.value, classic.welfare)
    outcome = (
        f"each would have a welfare of {one}" if one == two else f"the welfares would be {one} and {two}"
    )
    selling = "Selling only what must be sold" if sold_names(plan.instance, ()) else "Selling nothing"
    if run_procedure(goods_of(plan.instance), set()).halt is Halt.NO_MOVE_LEFT:
        return f"{selling}, the classic procedure would run out of items to move, and {outcome}."
    if classic.split_item is None:
        return f"{selling}, the classic procedure would not need to split an item, and {outcome}."
    lot = restatement_of(plan.instance).lot_of[classic.split_item]
    start = plan.instance.items.index(lot.parts[0])
    share = sum(classic.shares[start : start + len(lot.parts)]) / len(lot.parts)
    return (
        f"{selling}, the classic procedure would split {lot_name(lot)}, {float(share):.1%} to "
        f"{first} and {float(1 - share):.1%} to {second}, and {outcome}."
    )
