"""The procedure for one plan, told in plain words with the parties' names."""

import math
from collections.abc import Sequence
from fractions import Fraction

from awns_opt.core.classic import adjusted_winner
from awns_opt.core.instance import goods_of, standing_step, terms_of
from awns_opt.core.numbers import Pair, brief
from awns_opt.core.plan import Plan, Trace
from awns_opt.core.plan_text import amount_text, levelling_text, percentages
from awns_opt.core.procedure import Halt, run_procedure

Section = tuple[str, list[str]]


def explain(plan: Plan) -> list[Section]:
    """Headings, each with its sentences."""
    sections = [("The terms", _terms(plan))] if plan.instance.has_terms else []
    sections.append(("What is sold", _sale(plan)))
    if trace := plan.trace:
        sections += [
            ("First allocation", _first_allocation(plan, trace)),
            ("Transfers", _transfers(plan, trace)),
            ("Why the transfers stop", [_halt(plan, trace)]),
        ]
    else:
        sections.append(("Allocation", _free_allocation(plan)))
    return [
        *sections,
        ("Sharing the money", _money(plan)),
        ("How each party sees it", _views(plan)),
        ("Compared with classic Adjusted Winner", [_classic(plan)]),
    ]


def _number(value: Fraction | float) -> str:
    return brief(value).replace("~", "about ")


def _and(names: Sequence[str]) -> str:
    if len(names) < 2:
        return "".join(names) or "nothing"
    return f"{', '.join(names[:-1])} and {names[-1]}"


def _amount(plan: Plan, points: Fraction) -> str:
    return amount_text(plan.instance, points).replace("~", "about ", 1)


def other_sides(plan: Plan) -> Pair:
    """What the other's items and money are worth to each agent."""
    first, second = plan.instance.entitlements
    return (plan.welfare[0] + plan.envy[0]) * second / first, (
        plan.welfare[1] + plan.envy[1]
    ) * first / second


def _has_equal_shares(plan: Plan) -> bool:
    return terms_of(plan.instance).powers == (1, 1)


def _terms(plan: Plan) -> list[str]:
    instance, (first, second), told = plan.instance, plan.instance.agents, []
    worth = instance.point_value or 1
    if not _has_equal_shares(plan):
        (share1, share2), (due1, due2) = instance.entitlements, terms_of(instance).dues
        told.append(
            f"{first} and {second} are entitled to {_number(share1)} : "
            f"{_number(share2)}. So they are compared by "
            f"standing: {first}'s welfare over {_number(due1)}, and {second}'s over {_number(due2)}."
        )
    if "money_rates" in terms_of(instance).stated:
        rate1, rate2 = map(_number, instance.money_rates)
        told.append(
            f"One unit of price is worth {rate1} to {first} and {rate2} to {second}, "
            "so items are compared in money."
        )
    if instance.cash:
        told.append(f"There is cash of {_amount(plan, instance.cash / worth)} to share.")
    for agent, other, stake in zip(instance.agents, instance.agents[::-1], instance.can_pay, strict=True):
        if stake:
            told.append(
                f"{agent} can pay {other} up to {_amount(plan, stake / worth)}, and "
                "starts as if that were in the pot."
            )
    if instance.debts:
        told.append(f"Each debt is taken whole by one of the two: {_and(instance.debts)}.")
    for item, owner in sorted(goods_of(instance).fixed.items()):
        name, agent = instance.items[item], instance.agents[owner - 1]
        why = (
            "is assigned to"
            if name in instance.assigned
            else f"is a burden to {instance.agents[2 - owner]}, so it goes to"
        )
        told.append(f"{name} {why} {agent}, and is neither sold nor transferred.")
    return told


def _sale(plan: Plan) -> list[str]:
    if not plan.sold:
        return ["Nothing is sold."]
    budget = plan.instance.budget
    limit = "there is no limit on that" if budget == math.inf else f"the budget is {_number(budget)}"
    cost = f"The selling costs {_number(plan.cost)}, and {limit}."
    if plan.cost == math.inf:
        cost = "This includes an item that is not for sale."
    return [f"Selling {_and(plan.sold)} brings in {_amount(plan, plan.revenue)}.", cost]


def _first_allocation(plan: Plan, trace: Trace) -> list[str]:
    agents, other = plan.instance.agents, "remaining " * bool(goods_of(plan.instance).fixed)
    in_money = " in money" * (len(set(plan.instance.money_rates)) > 1)
    stakes = zip(agents, plan.instance.can_pay, plan.instance.money_rates, strict=True)
    debts = (
        f"Each {other}debt goes to whoever minds it less{in_money}, and to "
        f"{agents[0]} if both mind it the same."
    )
    return [
        f"Each {other}unsold item goes to whoever values it more{in_money}, and to "
        f"{agents[1]} if both value it the same.",
        *[debts] * bool(goods_of(plan.instance).debts),
        *(
            f"{agent} starts with {_and(bundle)}, worth {_number(value)} to {agent}."
            for agent, bundle, value in zip(agents, trace.first_bundles, trace.first_values, strict=True)
        ),
        *(
            f"{agent} counts {_number(rate * stake / (plan.instance.point_value or 1))} less, for "
            f"the money that {agent} puts in the pot."
            for agent, stake, rate in stakes
            if stake
        ),
    ]


def _transfers(plan: Plan, trace: Trace) -> list[str]:
    if trace.giver is None:
        return ["Both start level, so nothing is transferred."]
    instance, debts = plan.instance, set(plan.instance.debts)
    giver = instance.agents.index(trace.giver)
    taker, first_gap = (
        instance.agents[1 - giver],
        trace.transfers[0].gap_before if trace.transfers else trace.gap,
    )
    lead = (
        f"{trace.giver} is ahead by {_number(first_gap)}{'' if _has_equal_shares(plan) else ' in standing'}"
    )
    if not trace.transfers:
        return [f"{lead}, but nothing is transferred."]
    values = dict(zip(instance.items, zip(instance.u1, instance.u2, strict=True), strict=True))

    def move(item: str) -> str:
        own, other = (_number(abs(values[item][agent])) for agent in (giver, 1 - giver))
        if item in debts:
            return (
                f"takes over {item} from {taker} (a burden of {own} to {trace.giver} and {other} to {taker})"
            )
        return f"hands {item} to {taker} (worth {own} to {trace.giver} and {other} to {taker})"

    return [
        f"{lead} and gives up items{' or takes over debts' * bool(debts)}, starting with "
        "the one that the two value most alike.",
        *(
            f"{trace.giver} {move(step.item)}. The gap falls from "
            f"{_number(step.gap_before)} to {_number(step.gap_after)}."
            for step in trace.transfers
        ),
    ]


def _halt(plan: Plan, trace: Trace) -> str:
    instance = plan.instance
    if (item := trace.blocked_item) is not None:
        swing = goods_of(instance).swing(instance.items.index(item)) * standing_step(instance)
        holder = instance.agents[item in plan.bundles[1]]
        return (
            f"Next would be {item}, which would move the gap by {_number(swing)}, but only "
            f"{_number(trace.gap)} is left. It would have to be split, so it stays with {holder}."
        )
    if trace.halt is Halt.NO_MOVE_LEFT:
        return (
            f"{trace.giver} is still ahead by {_number(trace.gap)}, but has nothing "
            "left to hand over or take on."
        )
    if not trace.gap:
        return "There is no gap left."
    pot = plan.revenue + (instance.cash + sum(instance.can_pay)) / (instance.point_value or 1)
    leverage = terms_of(instance).leverage[trace.giver == instance.agents[0]]
    needed = f", which takes {_number(trace.gap / leverage)} of it" * (leverage != 1)
    name = "revenue" if pot == plan.revenue else "pot"
    return f"The {name} of {_number(pot)} is enough to close the gap of {_number(trace.gap)}{needed}."


def _free_allocation(plan: Plan) -> list[str]:
    return [
        "This division is not the one that the step-by-step procedure makes for these items.",
        *(
            f"{agent} gets {_and(bundle)}."
            for agent, bundle in zip(plan.instance.agents, plan.bundles, strict=True)
        ),
    ]


def _money(plan: Plan) -> list[str]:
    (first, second), (share1, share2) = plan.instance.agents, plan.shares
    if min(plan.shares) < 0:
        payer, payee = (first, second) if share1 < 0 else (second, first)
        rest = f"{payee} gets all {_amount(plan, share1 + share2)} of the money, and " * bool(share1 + share2)
        told = [f"{rest}{payer} pays {payee} {_amount(plan, -min(plan.shares))}."]
    elif share1 + share2:
        rest = "is halved" if terms_of(plan.instance).weights == (1, 1) else "keeps them level"
        rule = (
            "falls short of the gap, and all goes to whoever is behind"
            if plan.d
            else f"goes to whoever is behind until both are level, and the rest {rest}"
        )
        told = [
            f"The money {rule}: "
            f"{first} gets {_amount(plan, share1)} and {second} gets {_amount(plan, share2)}."
        ]
    else:
        told = ["There is no money to share."]
    one, two = map(_number, plan.welfare)
    if _has_equal_shares(plan) and not plan.d:
        return [*told, f"Both end with a welfare of {one}."]
    difference = f", a difference of {_number(plan.d)}" * _has_equal_shares(plan)
    told.append(f"{first} ends with a welfare of {one} and {second} with {two}{difference}.")
    if plan.instance.has_terms and min(plan.welfare) > 0:
        part1, part2 = (text.replace("~", "about ") for text in percentages(plan))
        told.append(f"Of the two together, {first} has {part1} and {second} has {part2}.")
    return told + [f"To make them level, {levelling_text(plan).replace('~', 'about ')}."] * bool(plan.d)


def _views(plan: Plan) -> list[str]:
    agents = plan.instance.agents
    verdicts = ("has no reason to swap", "would rather swap")
    if not _has_equal_shares(plan):
        verdicts = ("sees at least their due share", "sees less than their due share")
    views = [
        f"Counting items and money, {agent} values their own side at {_number(welfare)} and {other}'s at "
        f"{_number(theirs)}, so {agent} {verdicts[envy > 0]}."
        for agent, other, welfare, theirs, envy in zip(
            agents, agents[::-1], plan.welfare, other_sides(plan), plan.envy, strict=True
        )
    ]
    return views + ["To allow only plans without such envy, solve with --envy-free."] * (not plan.envy_free)


def _classic(plan: Plan) -> str:
    classic, (first, second) = adjusted_winner(plan.instance), plan.instance.agents
    one, two = map(_number, classic.welfare)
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
