"""The procedure for one plan, told in plain words with the parties' names."""

import math
from collections.abc import Sequence
from fractions import Fraction

from awns_opt.core.classic import adjusted_winner
from awns_opt.core.numbers import brief, money
from awns_opt.core.plan import Plan, Trace
from awns_opt.core.procedure import Halt

Section = tuple[str, list[str]]


def explain(plan: Plan) -> list[Section]:
    """Headings, each with its sentences."""
    sections = [("What is sold", _sale(plan))]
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
    worth = plan.instance.point_value
    return (
        _number(points) if worth is None else f"{_number(points)} points ({money(points * worth)} in money)"
    )


def _values(plan: Plan, item: str) -> tuple[Fraction, Fraction]:
    instance = plan.instance
    index = instance.items.index(item)
    return instance.u1[index], instance.u2[index]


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
    agents = plan.instance.agents
    return [
        f"Each unsold item goes to whoever values it more, and to {agents[1]} if both value it the same.",
        *(
            f"{agent} starts with {_and(bundle)}, worth {_number(value)} to {agent}."
            for agent, bundle, value in zip(agents, trace.first_bundles, trace.first_values, strict=True)
        ),
    ]


def _transfers(plan: Plan, trace: Trace) -> list[str]:
    if trace.giver is None:
        return ["Both start level, so nothing is transferred."]
    instance = plan.instance
    giver = instance.agents.index(trace.giver)
    taker = instance.agents[1 - giver]
    lead = f"{trace.giver} is ahead by {_number(abs(trace.first_values[0] - trace.first_values[1]))}"
    if not trace.transfers:
        return [f"{lead}, but nothing is transferred."]
    values = dict(zip(instance.items, zip(instance.u1, instance.u2, strict=True), strict=True))
    return [
        f"{lead} and gives up items, starting with the one that the two value most alike.",
        *(
            f"{trace.giver} hands {step.item} to {taker} (worth {_number(values[step.item][giver])} to "
            f"{trace.giver} and {_number(values[step.item][1 - giver])} to {taker}). "
            f"The gap falls from {_number(step.gap_before)} to {_number(step.gap_after)}."
            for step in trace.transfers
        ),
    ]


def _halt(plan: Plan, trace: Trace) -> str:
    if trace.halt is Halt.WOULD_SPLIT and trace.blocked_item is not None:
        swing = sum(_values(plan, trace.blocked_item))
        return (
            f"Next would be {trace.blocked_item}, which would move the gap by {_number(swing)}, but only "
            f"{_number(trace.gap)} is left. It would have to be split, so it stays with {trace.giver}."
        )
    if not trace.gap:
        return "There is no gap left."
    return f"The revenue of {_number(plan.revenue)} is enough to close the gap of {_number(trace.gap)}."


def _free_allocation(plan: Plan) -> list[str]:
    return [
        "This division is not the one that the step-by-step procedure makes for these items.",
        *(
            f"{agent} gets {_and(bundle)}."
            for agent, bundle in zip(plan.instance.agents, plan.bundles, strict=True)
        ),
    ]


def _money(plan: Plan) -> list[str]:
    first, second = plan.instance.agents
    sharing = "There is no money to share."
    if plan.revenue:
        sharing = (
            f"The money goes to whoever is behind until both are level, and the rest is halved: "
            f"{first} gets {_amount(plan, plan.shares[0])} and {second} gets {_amount(plan, plan.shares[1])}."
        )
    if not plan.d:
        return [sharing, f"Both end with a welfare of {_number(plan.welfare[0])}."]
    return [
        sharing,
        f"{first} ends with a welfare of {_number(plan.welfare[0])} and {second} with "
        f"{_number(plan.welfare[1])}, a difference of {_number(plan.d)}.",
    ]


def _views(plan: Plan) -> list[str]:
    agents = plan.instance.agents
    views = [
        f"Counting items and money, {agent} values their own side at {_number(welfare)} and {other}'s at "
        f"{_number(welfare + envy)}, so {agent} "
        f"{'would rather swap' if envy > 0 else 'has no reason to swap'}."
        for agent, other, welfare, envy in zip(agents, agents[::-1], plan.welfare, plan.envy, strict=True)
    ]
    return views + ["To allow only plans that nobody would swap, solve with --envy-free."] * (
        not plan.envy_free
    )


def _classic(plan: Plan) -> str:
    classic = adjusted_winner(plan.instance)
    outcome = f"each would have a welfare of {_number(classic.welfare[0])}"
    if classic.split_item is None:
        return f"Selling nothing, the classic procedure would not need to split an item, and {outcome}."
    first, second = plan.instance.agents
    share = classic.shares[plan.instance.items.index(classic.split_item)]
    return (
        f"Selling nothing, the classic procedure would split {classic.split_item}, {float(share):.1%} to "
        f"{first} and {float(1 - share):.1%} to {second}, and {outcome}."
    )
