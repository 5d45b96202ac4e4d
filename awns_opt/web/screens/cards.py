"""A plan in plain words, with what is proved about it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from awns_opt import ClassicResult, Instance, Plan, Solution, Status, evaluate
from awns_opt.core.display.items import (
    goods_and_debts,
    lot_name,
    percent,
    separate_property,
    sold_names,
    sold_portions,
)
from awns_opt.core.display.plan import levelling_text, received_and_paid
from awns_opt.core.display.solution import goal_text
from awns_opt.core.instance import goods_of, leaves_no_choice, origin_of
from awns_opt.core.numbers import Pair
from awns_opt.core.problems import Goal
from awns_opt.core.results.classic import whole_and_split
from awns_opt.core.status import Stop
from awns_opt.views.phrases import few_names, has_equal_shares
from awns_opt.views.report.wording import ClientWording, debt_title
from awns_opt.web.screens.parts import sentence
from awns_opt.web.search import MOST_EVEN, NASH, PROCEDURE

_FAR_BEHIND = Fraction(2, 3)
"""A standing below this part of the other's gets a warning."""
_CLASSIC = "Classic Adjusted Winner"
FIXED = (
    "The division that your terms fix",
    "They leave no other, so nothing is proved about how good it is.",
)
_WAYS = {
    PROCEDURE: ("The procedure's plan", "of all plans that the procedure can make, none is more even"),
    MOST_EVEN: ("Best for the worse-off", "no division of any kind gives more to whoever is worse off"),
    NASH: ("The Nash plan", "no division of any kind has a larger product of the two totals"),
}


class Side(NamedTuple):
    """`lines` have a label and a text. `total` is empty while values are hidden."""

    person: str
    lines: list[tuple[str, str]]
    total: str


@dataclass
class Card:
    """One plan, or the news that there is none. `claims` has each way that leads to it, with what is proved.

    `goal` is what choosing it solves. Classic Adjusted Winner has none, and may `split` an item.
    """

    claims: list[tuple[str, str]]
    goal: Goal | None = None
    plan: Plan | None = None
    sides: list[Side] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    is_chosen: bool = False
    split: str = ""
    beats_the_chosen: bool = False
    unevenness: str = ""


def title_of(goal: Goal) -> str:
    return _WAYS[goal][0] if goal in _WAYS else "The plan that you switched to"


def card_of(solution: Solution, words: ClientWording) -> Card:
    claim = title_of(solution.goal), _claim(solution, words)
    card = Card([FIXED if solution.plan and leaves_no_choice(solution.instance) else claim], solution.goal)
    return with_plan(card, solution.plan, words) if solution.plan else card


def with_plan(card: Card, plan: Plan, words: ClientWording, *, shows_money: bool = True) -> Card:
    instance = plan.instance
    card.plan, card.sides = plan, _sides(instance, plan.bundles, plan.welfare, words)
    if shows_money:
        _add_money(card.sides, plan.shares, words)
    card.remarks = [_sales(plan), _evenness(plan, words), _envy(plan)]
    card.unevenness = _unevenness(plan)
    return card


def classic_card(result: ClassicResult, words: ClientWording) -> Card:
    instance = result.instance
    bundles, lot, part = whole_and_split(result)
    if lot is None:
        card = Card([(_CLASSIC, "It sells nothing by choice, and here it splits nothing either.")])
        return with_plan(card, evaluate(instance, bundles=bundles), words)
    sides = _sides(instance, bundles, result.welfare, words)
    for side, own in zip(sides, (part, 1 - part), strict=True):
        side.lines.append(("Part", f"{percent(Fraction(round(1000 * own), 1000))} of {lot_name(lot)}"))
    _add_money(sides, result.cash_shares, words)
    claim = f"It sells nothing by choice, and closes the gap by splitting {lot_name(lot)}."
    can_divide = len(lot.parts) == 1 and lot.goods
    return Card([(_CLASSIC, claim)], sides=sides, split=lot.goods[0].name if can_divide else "")


def _sides(
    instance: Instance, bundles: Sequence[Sequence[str]], welfare: Sequence[Fraction], words: ClientWording
) -> list[Side]:
    sides = []
    for agent, bundle, total in zip(instance.agents, bundles, welfare, strict=True):
        goods, debts = goods_and_debts(instance, bundle)
        named = ("Gets", goods), ("Takes on", debts), ("Keeps apart", separate_property(instance).get(agent))
        lines = [(label, few_names(names)) for label, names in named if names]
        sides.append(Side(agent, lines, "" if words.hides_values else words.value(total)))
    return sides


def _add_money(sides: Sequence[Side], shares: Pair, words: ClientWording) -> None:
    """Rounded as in the agreement."""
    (received, paid), worth = received_and_paid(shares), words.instance.point_value or 1
    rounded = words.prices.adding_up([share * worth for share in received])
    for agent, side in enumerate(sides):
        if rounded[agent]:
            side.lines.append(("Money", words.price(rounded[agent])))
        if paid:
            label = f"{'Pays' if shares[agent] < 0 else 'From'} {sides[1 - agent].person}"
            side.lines.append((label, words.price(words.prices.rounded(paid * worth))))


def _claim(solution: Solution, words: ClientWording) -> str:
    goal = solution.goal
    if solution.status is Status.INFEASIBLE:
        why = (
            "" if words.hides_values or not solution.reason else f" {sentence(words.reason(solution.reason))}"
        )
        needed = "gives both something" if goal in _WAYS else "meets its conditions"
        return f"Proved: under these terms there is no such plan that {needed}.{why}"
    cause = "the search was stopped" if solution.stopped_by is Stop.INTERRUPT else "the time ran out"
    if solution.plan is None:
        return f"None was found before {cause}, which does not prove that there is none."
    if solution.status is not Status.OPTIMAL:
        return f"Not proved best: this is the best that was found before {cause}."
    if goal in _WAYS:
        shares = "" if has_equal_shares(solution.plan) else ", allowing for the shares"
        claim = f"Proved, under these terms: {_WAYS[goal][1]}{shares}."
    elif goal.pareto_optimal and not (goal.at_least or goal.envy_free) and goal.problem == "rho":
        among = "the procedure's plans" if goal.plans == "aw" else "the divisions"
        claim = f"Proved, under these terms: it is the most even of {among} that no other betters for both."
    else:
        rule = goal_text(goal, solution.instance, words)
        claim = sentence(f"proved best by this rule: {rule}", hides_values=words.hides_values)
    return claim + f" Among equal plans it may not be the best, since {cause}." * (not solution.ties_broken)


def _sales(plan: Plan) -> str:
    if not (sold := sold_names(plan.instance, plan.sold)):
        return "Nothing is sold."
    record = origin_of(plan.instance).restatement
    portions = sold_portions(record, plan.sold) if record else []
    repaid = [each.of(debt_title(debt)) for each in portions for debt in each.lot.owed]
    return f"Sold: {few_names(sold)}." + f" That repays {few_names(repaid)}." * bool(repaid)


def _evenness(plan: Plan, words: ClientWording) -> str:
    if not plan.d:
        return "The two come out even." if has_equal_shares(plan) else "The totals match the shares."
    ahead = plan.instance.agents[plan.standing[1] > plan.standing[0]]
    levelling = (
        ""
        if words.hides_values
        else f" To close the gap, {levelling_text(plan, words)}, which is not in this plan."
    )
    return f"{ahead} comes out ahead.{levelling}"


def _unevenness(plan: Plan) -> str:
    """Even a plan that is proved best can be one that nobody should sign."""
    if not plan.d or min(plan.standing) >= _FAR_BEHIND * max(plan.standing):
        return ""
    behind = plan.instance.agents[plan.standing[1] < plan.standing[0]]
    can_sell = plan.sold or any(goods_of(plan.instance).for_sale)
    why = "" if can_sell else " No item is for sale at a price, so no sale can close the gap."
    return f"{behind} ends far behind.{why}"


def _envy(plan: Plan) -> str:
    def envious() -> Iterator[str]:
        for agent, other, envy in zip(
            plan.instance.agents, plan.instance.agents[::-1], plan.envy, strict=True
        ):
            if envy > 0 and has_equal_shares(plan):
                yield f"{agent} would rather have {other}'s side."
            elif envy > 0:
                yield f"In {agent}'s own numbers, {other} gets more than the share that is due."

    return " ".join(envious()) or "Neither has reason to envy the other."
