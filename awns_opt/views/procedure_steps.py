"""The steps of the procedure for one plan, in plain words."""

from itertools import groupby

from awns_opt.core.display.items import lot_names
from awns_opt.core.display.text import names_in_words
from awns_opt.core.display.wording import Wording
from awns_opt.core.instance import cash_of, goods_of, origin_of, standing_step, terms_of
from awns_opt.core.plan import Plan, Trace, Transfer
from awns_opt.core.procedure import Halt
from awns_opt.views.phrases import has_equal_shares


def first_allocation(plan: Plan, trace: Trace, words: Wording) -> list[str]:
    agents, other = plan.instance.agents, ("remaining " if goods_of(plan.instance).assigned else "")
    in_money = " in money" if len(set(plan.instance.money_rates)) > 1 else ""
    can_pay = zip(agents, plan.instance.can_pay, plan.instance.money_rates, strict=True)
    debts = (
        f"Each {other}debt goes to whoever minds it less{in_money}, and to "
        f"{agents[0]} if both mind it the same."
    )
    return [
        f"Each {other}unsold item goes to whoever values it more{in_money}, and to "
        f"{agents[1]} if both value it the same.",
        *([debts] if goods_of(plan.instance).debts else []),
        *(
            f"{agent} starts with {names_in_words(lot_names(plan.instance, bundle))}, "
            f"worth {words.value(value)} to {agent}."
            for agent, bundle, value in zip(agents, trace.first_bundles, trace.first_values, strict=True)
        ),
        *(
            f"{agent} counts {words.value(rate * own_money / (plan.instance.point_value or 1))} less, for "
            f"the money that {agent} puts in the pot."
            for agent, own_money, rate in can_pay
            if own_money
        ),
    ]


def transfers(plan: Plan, trace: Trace, words: Wording) -> list[str]:
    if trace.giver is None:
        return ["Both start level, so nothing is transferred."]
    instance, debts = plan.instance, set(plan.instance.debts)
    giver = instance.agents.index(trace.giver)
    taker, first_gap = (
        instance.agents[1 - giver],
        trace.transfers[0].gap_before if trace.transfers else trace.gap,
    )
    lead = f"{trace.giver} is ahead by {words.value(first_gap)}" + (
        " in standing" if not has_equal_shares(plan) else ""
    )
    if not trace.transfers:
        return [f"{lead}, but nothing is transferred."]
    values = dict(zip(instance.items, zip(instance.u1, instance.u2, strict=True), strict=True))

    record = origin_of(instance).restatement

    def move(steps: list[Transfer]) -> str:
        """The parts of one item are told as one move."""
        item, (name,) = steps[0].item, lot_names(instance, [step.item for step in steps])
        own, other = (words.value(len(steps) * abs(values[item][agent])) for agent in (giver, 1 - giver))
        what = f"hands {name} to {taker} (worth {own} to {trace.giver} and {other} to {taker})"
        if item in debts:
            what = (
                f"takes over {name} from {taker} (a burden of {own} to {trace.giver} and {other} to {taker})"
            )
        gaps = f"from {words.value(steps[0].gap_before)} to {words.value(steps[-1].gap_after)}"
        return f"{trace.giver} {what}. The gap falls {gaps}."

    moves = groupby(trace.transfers, lambda step: record.lot_of[step.item] if record else step.item)
    return [
        f"{lead} and gives up items{' or takes over debts' * bool(debts)}, starting with "
        "the one that the two value most alike.",
        *(move(list(steps)) for _, steps in moves),
    ]


def halt(plan: Plan, trace: Trace, words: Wording) -> str:
    instance = plan.instance
    if (item := trace.blocked_item) is not None:
        swing = goods_of(instance).swing(instance.items.index(item)) * standing_step(instance)
        holder = instance.agents[item in plan.bundles[1]]
        return (
            f"Next would be {lot_names(instance, [item])[0]}, which would move the gap by "
            f"{words.value(swing)}, but only "
            f"{words.value(trace.gap)} is left. It would have to be split, so it stays with {holder}."
        )
    if trace.halt is Halt.NO_MOVE_LEFT:
        return (
            f"{trace.giver} is still ahead by {words.value(trace.gap)}, but has nothing "
            "left to hand over or take on."
        )
    if not trace.gap:
        return "There is no gap left."
    pot = plan.revenue + (instance.cash + sum(instance.can_pay)) / (instance.point_value or 1)
    leverage = terms_of(instance).leverage[trace.giver == instance.agents[0]]
    needed = f", which takes {words.funds(trace.gap / leverage)} of it" if leverage != 1 else ""
    name = "pot" if cash_of(instance) or any(instance.can_pay) else "revenue"
    return f"The {name} of {words.funds(pot)} is enough to close the gap of {words.value(trace.gap)}{needed}."
