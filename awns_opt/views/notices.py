"""Advice on a solution in words, for the rows right under its plan."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from awns_opt.api.advice import Advice
from awns_opt.core.display.text import Rows, listing
from awns_opt.core.display.wording import Wording
from awns_opt.core.numbers import brief, plain
from awns_opt.core.plan import Plan
from awns_opt.core.problems import Goal
from awns_opt.core.results.pareto import ParetoCheck
from awns_opt.core.solution import Solution

_MOST_NAMED = 8

Instruction = Callable[[list[str]], str]
"""Turns options of `awns solve` into what the reader is to run."""


def notice_rows(
    solution: Solution, advice: Advice, instruction: Instruction, words: Wording | None = None
) -> Rows:
    words = words or Wording(solution.instance)
    rows: Rows = []
    if solution.plan and advice.check is not None:
        rows.append(
            ("Better plan", _better_plan(solution.plan, solution.goal, advice.check, advice.reached, words))
        )
    if advice.way:
        rows.append(("", instruction(flags_of(advice.way))))
    if advice.other_order:
        tied = "items of equal ratio are taken in the order of their rows"
        rows.append(
            (
                "Row order",
                f"decided this result: {tied}, and another order gives {_outcome(advice.other_order, words)}",
            )
        )
        gives = (
            f"gives {_outcome(advice.any_order, words)}, and its" if advice.any_order else "has a plan whose"
        )
        gives += " value is the same in every order"
        rows += [
            ("", f"--plans any {gives}"),
            ("", instruction(flags_of(replace(solution.goal, plans="any")))),
        ]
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


def _better_plan(plan: Plan, goal: Goal, check: ParetoCheck, reached: Plan | None, words: Wording) -> str:
    division = "envy-free division" if goal.envy_free else "division"
    if better := check.better:
        sale = ""
        if reached:
            many = len(reached.sold) > _MOST_NAMED
            sale = f" selling {f'{len(reached.sold):,} items' if many else listing(reached.sold)},"
        return f"{_welfares(better, words)} is possible,{sale} which is {who_gains(better, plan)}"
    if check.optimal:
        return f"none exists: no {division} within the budget gives one more without giving the other less"
    return "not settled in the time allowed; --problem maximin --plans any gives a plan that has none"


def _welfares(plan: Plan, words: Wording) -> str:
    return " and ".join(map(words.value, plan.welfare))


def _outcome(solution: Solution, words: Wording) -> str:
    if solution.plan is None or solution.value is None:
        return "no plan"
    criterion, instance = solution.goal.criteria[0], solution.instance
    figure = criterion.for_people(solution.value, instance)
    value = f"{words.name(criterion.label(instance))} {words.measure(criterion.value, figure, brief(figure))}"
    return f"{_welfares(solution.plan, words)} ({value})"
