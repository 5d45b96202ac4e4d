"""How one plan comes about, told in plain words with the parties' names."""

import math

from awns_opt.core.display.plan import levelling_text, percentages
from awns_opt.core.display.wording import Wording
from awns_opt.core.instance import goods_of, terms_of
from awns_opt.core.numbers import Pair
from awns_opt.core.plan import Plan
from awns_opt.core.procedure import Halt, run_procedure
from awns_opt.core.results.classic import adjusted_winner
from awns_opt.views.phrases import has_equal_shares, names_in_words
from awns_opt.views.procedure_steps import first_allocation, halt, transfers

Section = tuple[str, list[str]]


def explain(plan: Plan, words: Wording) -> list[Section]:
    """Headings, each with its sentences."""
    sections = [("The terms", _terms(plan, words))] if plan.instance.has_terms else []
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
    if instance.cash:
        told.append(f"There is cash of {words.amount(instance.cash / worth)} to share.")
    for agent, other, own_money in zip(instance.agents, instance.agents[::-1], instance.can_pay, strict=True):
        if own_money:
            told.append(
                f"{agent} can pay {other} up to {words.amount(own_money / worth)}, and "
                "starts as if that were in the pot."
            )
    if instance.debts:
        told.append(f"Each debt is taken whole by one of the two: {names_in_words(instance.debts)}.")
    for item, owner in sorted(goods_of(instance).assigned.items()):
        name, agent = instance.items[item], instance.agents[owner - 1]
        why = (
            "is assigned to"
            if name in instance.assigned
            else f"is a burden to {instance.agents[2 - owner]}, so it goes to"
        )
        told.append(f"{name} {why} {agent}, and is neither sold nor transferred.")
    return told


def _sale(plan: Plan, words: Wording) -> list[str]:
    if not plan.sold:
        return ["Nothing is sold."]
    cost = words.spending_sentence(plan.cost)
    if plan.cost == math.inf:
        cost = "This includes an item that is not for sale."
    return [f"Selling {names_in_words(plan.sold)} brings in {words.amount(plan.revenue)}.", cost]


def _free_allocation(plan: Plan) -> list[str]:
    return [
        "This division is not the one that the step-by-step procedure makes for these items.",
        *(
            f"{agent} gets {names_in_words(bundle)}."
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
        told = [
            f"The money {rule}: {first} gets {words.amount(share1)} and {second} gets {words.amount(share2)}."
        ]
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
    if run_procedure(goods_of(plan.instance), set()).halt is Halt.NO_MOVE_LEFT:
        return f"Selling nothing, the classic procedure would run out of items to move, and {outcome}."
    if classic.split_item is None:
        return f"Selling nothing, the classic procedure would not need to split an item, and {outcome}."
    share = classic.shares[plan.instance.items.index(classic.split_item)]
    return (
        f"Selling nothing, the classic procedure would split {classic.split_item}, {float(share):.1%} to "
        f"{first} and {float(1 - share):.1%} to {second}, and {outcome}."
    )
