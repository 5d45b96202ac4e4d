"""The plans side by side, their notices, the budget, and moving items by hand."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from awns_opt import ClassicResult, Frontier, Instance, Plan, Solution
from awns_opt.api.advice import Advice
from awns_opt.api.alternatives import can_pay_to_level
from awns_opt.core.display.items import lot_name, original_names
from awns_opt.core.instance import goods_of, with_forced_sales
from awns_opt.core.lots import Lot
from awns_opt.core.restating import restatement_of
from awns_opt.formats.writing import exact_text
from awns_opt.views.notices import notices_of, who_gains
from awns_opt.web import by_hand
from awns_opt.web.screens.cards import FIXED, Card, card_of, classic_card, title_of, with_plan
from awns_opt.web.screens.parts import Pager, Question, cautions, guesses, sentence, words_for
from awns_opt.web.search import MOST_EVEN, NASH, PROCEDURE, Kind, Task
from awns_opt.web.session import Session
from awns_opt.web.worker import Failure

_PARTED_DEBT = "Parted debt"
_BUTTONS = {
    "Buy-out": "Allow this payment",
    _PARTED_DEBT: "Keep them together",
    "": "Choose among all divisions",
}


class NoticeShown(NamedTuple):
    """`message` is what its `button` sends."""

    label: str
    text: str
    button: str
    message: dict[str, Any]

    @property
    def is_about_the_table(self) -> bool:
        """Then it bears on all plans, and stands above them."""
        return self.label == _PARTED_DEBT


class Slider(NamedTuple):
    """`budgets` has the option for each stop, and the last is no limit. `label` tells the present one."""

    budgets: list[str]
    label: str
    position: int
    is_complete: bool


class ItemRow(NamedTuple):
    """`key` is an item of the instance. `fates` has each choice's label, and `fate` is the present one."""

    key: str
    name: str
    values: list[str]
    fates: dict[str, str]
    fate: str
    is_moved: bool


class ChooseScreen:
    def __init__(self, session: Session) -> None:
        self._session, self._results, self._goal = session, session.search.results, session.case.goal
        points, hides = session.opened.reading.open_points, session.case.values_hidden
        self.is_unfilled = session.opened.is_unfilled
        self.refusal = None if session.opened.reading.instance else Question.of(points[0], hides_values=hides)
        self.guesses = guesses(session)
        self.cautions = cautions(session)
        self._solution = session.search.solution(self._goal)
        self.plan = self._solution and self._solution.plan
        if session.instance:
            self._instance: Instance = session.instance
            self._words = words_for(session, session.instance)
        if self.plan:
            self._lots = [lot for lot in restatement_of(self._instance).lots if lot.parts and lot.members]
            self.pager = Pager.of(session, "moves", len(self._lots))

    @property
    def cards(self) -> list[Card]:
        """Plans that are the same share a card."""
        merged: dict[object, Card] = {}
        for card in self._each_card():
            first = merged.setdefault(_fates_by_name(card.plan) if card.plan else id(card), card)
            if first is not card and FIXED not in first.claims:
                first.claims += card.claims
            first.is_chosen |= card.goal == self._goal
            first.beats_the_chosen = bool(first.plan and self.plan and first.plan.dominates(self.plan))
        return [*merged.values()]

    @property
    def levelling(self) -> str:
        """The option `can_pay` that would close the chosen plan's gap, if it has one that may be told."""
        return (
            can_pay_to_level(self.plan) if self.plan and self.plan.d and not self._words.hides_values else ""
        )

    def _each_card(self) -> Iterator[Card]:
        for goal in dict.fromkeys([PROCEDURE, MOST_EVEN, NASH, self._goal]):
            result = self._results.get(Task(Kind.PLAN, goal))
            if isinstance(result, Solution):
                yield card_of(result, self._words)
            elif isinstance(result, Failure):
                yield Card([(title_of(goal), sentence(f"there is no result: {result.why}"))], goal)
        if isinstance(classic := self._results.get(Task(Kind.CLASSIC)), ClassicResult):
            yield classic_card(classic, self._words)

    def moves_to(self, other: Plan) -> by_hand.Moves:
        return by_hand.moves_between(self.plan, other) if self.plan else {}

    @property
    def notices(self) -> Iterator[NoticeShown]:
        advice = self._results.get(Task(Kind.ADVICE, self._goal))
        if not (self._solution and isinstance(advice, Advice)):
            return
        for notice in notices_of(self._solution, advice, self._words):
            text = f"{notice.text[:1].upper()}{notice.text[1:]}."
            if notice.lists_optima and advice.ties:
                others = [moves for each in advice.ties if (moves := self.moves_to(each))]
                tried = others.index(self._session.moves) if self._session.moves in others else -1
                message = {"action": "try_moves", "moves": others[(tried + 1) % len(others)]}
                yield NoticeShown(notice.label, text, "Try another of them by hand", message)
            elif notice.goal:
                message = {"action": "apply", "options": notice.reading, "goal": notice.goal.to_dict()}
                yield NoticeShown(
                    notice.label, text, _BUTTONS.get(notice.label, "Switch to this plan"), message
                )
            else:
                yield NoticeShown(notice.label, text, "", {})

    @property
    def slider(self) -> Slider | None:
        points = self._results.get(Task(Kind.BUDGETS, self._goal))
        if not (isinstance(points, Frontier) and points and any(goods_of(self._instance).for_sale)):
            return None
        plans, words = [point.plan for point in points if point.plan], self._words
        budgets = [exact_text(with_forced_sales(self._instance, plan.cost)) for plan in plans]
        if self._instance.budget == math.inf:
            return Slider([*budgets, ""], "No limit", len(plans), points.complete)
        position = max(sum(plan.cost <= self._instance.budget for plan in plans) - 1, 0)
        totals = zip(self._instance.agents, map(words.value, plans[position].welfare), strict=True)
        gives = "" if words.hides_values else ": " + ", ".join(" ".join(each) for each in totals)
        spending = words.budget_of(Fraction(plans[position].cost))
        return Slider(
            [*budgets, ""], f"{spending[0].upper()}{spending[1:]}{gives}", position, points.complete
        )

    @property
    def item_rows(self) -> Iterator[ItemRow]:
        assert self.plan
        planned = by_hand.fates_in(self.plan)
        goods, places = goods_of(self._instance), {item: at for at, item in enumerate(self._instance.items)}
        for lot in (self._lots[place] for place in self.pager.shown):
            place = places[lot.parts[0]]
            yield self._item_row(
                lot, planned, can_be_sold=goods.for_sale[place], is_fixed=place in goods.assigned
            )

    def _item_row(self, lot: Lot, planned: by_hand.Moves, *, can_be_sold: bool, is_fixed: bool) -> ItemRow:
        moves, key = self._session.moves, lot.parts[0]
        fates = {str(fate): agent for fate, agent in enumerate(self._instance.agents)}
        if is_fixed:
            why = "promised" if key in self._instance.assigned else "wants it alone"
            fates = {str(planned[key]): f"{fates[str(planned[key])]} ({why})"}
        elif can_be_sold:
            fates[str(by_hand.SOLD)] = "Sold"
        present = {moves.get(part, planned[part]) for part in lot.parts}
        if len(present) > 1 or len({planned[part] for part in lot.parts}) > 1:
            fates = {"": "Divided"} | fates
        totals = (sum((member.values[agent] for member in lot.members), Fraction(0)) for agent in (0, 1))
        values = [] if self._words.hides_values else [*map(self._words.value, totals)]
        fate = str(present.pop()) if len(present) == 1 else ""
        return ItemRow(key, lot_name(lot), values, fates, fate, any(part in moves for part in lot.parts))

    @property
    def by_hand(self) -> Card | None:
        if not (self.plan and self._session.moves):
            return None
        plan = by_hand.moved(self.plan, self._session.moves)
        claim = "Settling on it makes a term of where each item goes. One that is divided is shared out anew."
        if plan.flaw:
            claim = sentence(f"it cannot be the settlement: {plan.flaw}")
        # How the money shifts with one item would tell what that item is worth.
        shows_money = not self._words.hides_values
        card = with_plan(Card([("With your moves", claim)]), plan, self._words, shows_money=shows_money)
        if not shows_money and any(plan.shares):
            card.remarks.append("There is money to share too. It is not shown while the values are hidden.")
        return card

    def effect_of(self, plan: Plan) -> str:
        """What the moves that give this plan do to both."""
        assert self.plan
        changes = [
            f" {agent} {'gains' if new > old else 'loses'} {self._words.value(abs(new - old))}."
            for agent, new, old in zip(self._instance.agents, plan.welfare, self.plan.welfare, strict=True)
            if new != old and not self._words.hides_values
        ]
        return f"That is {who_gains(plan, self.plan)}.{''.join(changes)}"


def _fates_by_name(plan: Plan) -> object:
    """Plans that differ only in which parts of an item go where are the same."""
    return tuple(frozenset(original_names(plan.instance, items)) for items in (*plan.bundles, plan.sold))
