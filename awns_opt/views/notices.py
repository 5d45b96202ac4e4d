"""Advice on a solution in words, for the rows right under its plan."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from awns_opt.api.advice import Advice
from awns_opt.api.alternatives import Alternative
from awns_opt.api.secured_debts import PartedDebt, groups_for
from awns_opt.core.display.items import sold_names
from awns_opt.core.display.plan import levelling_text
from awns_opt.core.display.text import Rows, listing
from awns_opt.core.display.wording import Wording
from awns_opt.core.instance import leaves_no_choice
from awns_opt.core.numbers import brief, plain
from awns_opt.core.plan import Plan
from awns_opt.core.problems import Goal
from awns_opt.core.results.optima import OptimalPlans
from awns_opt.core.results.pareto import ParetoCheck
from awns_opt.core.solution import Solution

_MOST_NAMED = 8


@dataclass(frozen=True)
class Notice:
    """Something to know before accepting a plan. It has no `label` if it goes on from the one before.

    If it tells of another plan, that is the optimum of `goal`, with these further `reading` options.
    `lists_optima` adds `--all-optima`.
    """

    label: str
    text: str
    goal: Goal | None = None
    reading: dict[str, Any] = field(default_factory=dict)
    lists_optima: bool = False

    @property
    def flags(self) -> list[str]:
        """The options of `awns solve`, other than those for reading, that give its plan."""
        return flags_of(self.goal) + ["--all-optima"] * self.lists_optima if self.goal else []


def notices_of(solution: Solution, advice: Advice, words: Wording) -> list[Notice]:
    goal, plan, notices = solution.goal, solution.plan, []
    if plan and advice.check is not None:
        notices.append(_better_plan(plan, goal, advice.check, advice, words))
    if advice.more_even:
        notices.append(_more_even(advice.more_even, plan, words))
    if advice.buy_out:
        notices.append(_buy_out(advice.buy_out, words))
    if plan and advice.parted:
        notices.append(_parted(advice.parted, advice.kept_together, plan, goal, words))
    if advice.other_order:
        notices += _row_order(advice.other_order, advice.any_order, words)
    if advice.ties:
        notices.append(_ties(advice.ties, goal))
    return notices


def notice_rows(notices: Sequence[Notice], instruction: Callable[[Notice], str]) -> Rows:
    """`instruction` says what to run for a notice's plan."""
    rows: Rows = []
    for notice in notices:
        rows.append((notice.label, notice.text))
        if notice.goal:
            rows.append(("", instruction(notice)))
    return rows


def who_gains(plan: Plan, other: Plan) -> str:
    """How `plan` compares with `other` for each agent."""
    words = [
        "better" if new > old else "worse" if new < old else "the same"
        for new, old in zip(plan.welfare, other.welfare, strict=True)
    ]
    if words[0] == words[1]:
        return f"{words[0]} for both"
    return " and ".join(
        f"{word} for {agent}" for word, agent in sorted(zip(words, plan.instance.agents, strict=True))
    )


def flags_of(goal: Goal) -> list[str]:
    """The options of `awns solve` that state the goal, without those at their defaults."""

    def exact(number: Fraction) -> str:
        return plain(number) if Fraction(plain(number)) == number else str(number)

    flags: list[str] = []
    if goal.problem != "rho":
        flags += ["--problem", goal.problem]
    if goal.plans != "aw":
        flags += ["--plans", goal.plans]
    if goal.max_d is not None:
        flags += ["--max-d", exact(goal.max_d)]
    if goal.max_rho is not None:
        flags += ["--max-rho", exact(goal.max_rho)]
    if goal.at_least:
        flags += ["--at-least", ",".join(map(exact, goal.at_least))]
    if goal.envy_free:
        flags.append("--envy-free")
    if goal.pareto_optimal:
        flags.append("--pareto-optimal")
    return flags


def _better_plan(plan: Plan, goal: Goal, check: ParetoCheck, advice: Advice, words: Wording) -> Notice:
    label = "Better plan"
    if better := check.better:
        sale = f" {_selling(advice.reached)}," if advice.reached else ""
        text = f"{_welfares(better, words)} is possible,{sale} which is {who_gains(better, plan)}"
        return Notice(label, text, advice.way)
    if leaves_no_choice(plan.instance):
        return Notice(label, "none exists, but only since the terms fix where every item goes")
    if check.optimal:
        division = "envy-free division" if goal.envy_free else "division"
        unless = ", unless one pays the other" * bool(advice.buy_out and advice.buy_out.plan.dominates(plan))
        return Notice(
            label,
            f"none exists: no {division} within the budget gives one more without giving the other "
            f"less{unless}",
        )
    if words.is_for_clients:
        return Notice(label, "not settled in the time allowed")
    return Notice(
        label, "not settled in the time allowed; --problem maximin --plans any gives a plan that has none"
    )


def _more_even(other: Alternative, plan: Plan | None, words: Wording) -> Notice:
    text = f"{_welfares(other.plan, words)} is possible, {_selling(other.plan)}"
    if plan:
        text += f", which is {who_gains(other.plan, plan)}"
    if other.plan.d and not words.hides_values:
        text += f"; to level that, {levelling_text(other.plan, words)}"
    return Notice("More even", text, other.goal)


def _buy_out(other: Alternative, words: Wording) -> Notice:
    plan = other.plan
    payer, payee = plan.instance.agents[:: 1 if plan.shares[0] < 0 else -1]
    payment = f"{payer} pays {payee} {words.amount(-min(plan.shares))}"
    text = f"{_welfares(plan, words)} is possible, {_selling(plan)}, if {payment}"
    return Notice("Buy-out", text, other.goal, other.reading)


def _parted(
    parted: Sequence[PartedDebt], together: Alternative | None, plan: Plan, goal: Goal, words: Wording
) -> Notice:
    holder = dict.fromkeys(plan.instance.debts, plan.instance.agents[0])
    holder.update(dict.fromkeys(plan.bundles[1], plan.instance.agents[1]))
    clauses = [
        f"{each.debt} seems to belong to {each.item}, but {holder[each.debt]} takes it on "
        f"{'after' if each.is_sold else 'without'} {each.item}{' is sold' * each.is_sold}"
        for each in parted[:_MOST_NAMED]
    ]
    if more := len(parted[_MOST_NAMED:]):
        clauses.append(f"likewise {more:,} more")
    if together:
        clauses.append(f"keeping them together gives {_welfares(together.plan, words)}")
    return Notice("Parted debt", "; ".join(clauses), goal, {"together": groups_for(parted)})


def _row_order(other_order: Solution, any_order: Solution | None, words: Wording) -> Iterator[Notice]:
    tied = "items that the two value alike" if words.is_for_clients else "items of equal ratio"
    yield Notice(
        "Row order",
        f"decided this result: {tied} are taken in the order of their rows, "
        f"and another order gives {_outcome(other_order, words)}",
    )
    free = "Choosing among all divisions" if words.is_for_clients else "--plans any"
    gives = f"gives {_outcome(any_order, words)}, and its" if any_order else "has a plan whose"
    yield Notice(
        "", f"{free} {gives} value is the same in every order", replace(other_order.goal, plans="any")
    )


def _ties(ties: OptimalPlans, goal: Goal) -> Notice:
    count = f"{'' if ties.complete else 'at least '}{len(ties)}"
    text = f"{count} plans tie: by the rule they are equally good, and this is one of them"
    return Notice("Ties", text, goal, lists_optima=True)


def _selling(plan: Plan) -> str:
    sold = sold_names(plan.instance, plan.sold)
    return f"selling {f'{len(sold):,} items' if len(sold) > _MOST_NAMED else listing(sold)}"


def _welfares(plan: Plan, words: Wording) -> str:
    if words.hides_values:
        return "a different result"
    figures = [*map(words.value, plan.welfare)]
    if words.is_for_clients and plan.welfare[0] == plan.welfare[1]:
        return f"{figures[0]} each"
    if words.is_for_clients:
        figures = [
            f"{figure} for {agent}" for figure, agent in zip(figures, plan.instance.agents, strict=True)
        ]
    return " and ".join(figures)


def _outcome(solution: Solution, words: Wording) -> str:
    if solution.plan is None or solution.value is None:
        return "no plan"
    if words.is_for_clients:
        return _welfares(solution.plan, words)
    criterion, instance = solution.goal.criteria[0], solution.instance
    figure = criterion.for_people(solution.value, instance)
    value = f"{words.name(criterion.label(instance))} {words.measure(criterion.value, figure, brief(figure))}"
    return f"{_welfares(solution.plan, words)} ({value})"
