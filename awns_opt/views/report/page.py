"""One self-contained HTML page that shows both parties a settlement and why it is fair."""

import math
from collections.abc import Callable
from fractions import Fraction
from importlib import resources
from typing import Any

import jinja2
from markupsafe import Markup

from awns_opt.api.advice import Advice
from awns_opt.api.evidence import Evidence
from awns_opt.core.display.origin import origin_rows
from awns_opt.core.display.plan import plan_rows
from awns_opt.core.display.solution import goal_text, proof_rows
from awns_opt.core.display.text import Rows, printable
from awns_opt.core.instance import goods_of, origin_of, terms_of
from awns_opt.core.plan import Plan
from awns_opt.core.problems import RANKINGS, Criterion
from awns_opt.core.results.frontier import Frontier
from awns_opt.core.solution import Solution
from awns_opt.views.explanation import explain, other_sides
from awns_opt.views.figures.fronts import frontier_svg
from awns_opt.views.notices import notice_rows, who_gains
from awns_opt.views.phrases import few_names
from awns_opt.views.report.sales import reasons, unexamined_text
from awns_opt.views.report.tables import ReportTable
from awns_opt.views.report.wording import ReportWording

_MOST_FRONTIER_ROWS = 25


def report_html(solution: Solution, advice: Advice, gather: Callable[[], Evidence]) -> str:
    """`gather` is called after the work that grows with the items, so that it gets only the time left."""
    environment = jinja2.Environment(
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=lambda value: printable(value) if type(value) is str else value,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    template = resources.files(__package__).joinpath("page.html.jinja").read_text(encoding="utf-8")
    instance, plan, words = solution.instance, solution.plan, ReportWording(solution.instance)
    items, explanation = (_items(plan, words), explain(plan, words)) if plan else (None, None)
    evidence = gather()
    points, others = evidence.points, _other_budgets(plan, evidence.points)
    can_sell = any(goods_of(instance).for_sale)
    return environment.from_string(template).render(
        agents=instance.agents,
        origin=_what_was_read(words, can_sell),
        warnings=origin_of(instance).warnings,
        settlement=plan and plan_rows(plan, words),
        notices=notice_rows(
            solution, advice, lambda flags: f"Solve with the options {' '.join(flags)}", words
        ),
        items=items,
        reasons=reasons(solution, evidence, words),
        unexamined=unexamined_text(evidence),
        rule=goal_text(solution.goal, instance, words),
        bars=plan and _bars(plan, words),
        explanation=explanation,
        proof=proof_rows(solution, words),
        can_sell=can_sell,
        frontier=points,
        # Matplotlib escapes the one text from the user, which is the currency.
        frontier_plot=can_sell and points and Markup(frontier_svg(points, solution, words)),
        frontier_table=_frontier_table(plan, others, words),
        frontier_count=len(others),
        criterion=RANKINGS[solution.problem.removesuffix("-c")][0],
        problem=solution.problem,
        spent=words.name(Criterion.COST.value),
        instance=instance,
        unequal_shares=terms_of(instance).powers != (1, 1),
    )


def _what_was_read(words: ReportWording, can_sell: bool) -> Rows:
    instance = words.instance
    rows = origin_rows(instance, words.value)
    if worth := instance.point_value:
        rows.append(("Point value", f"1 point is worth {words.point_value(worth)}; values are in points"))
    if can_sell and instance.budget != math.inf:
        rows.append(("Budget", f"allows {'selling costs of ' * (not words.counts_sales)}{words.allowance()}"))
    return rows


def _other_budgets(chosen: Plan | None, points: Frontier) -> list[Plan]:
    """The frontier's plans and the chosen one, which ties or a further condition can keep off it."""
    plans = {(plan.cost, plan.welfare): plan for plan in [*(point.plan for point in points), chosen] if plan}
    return sorted(plans.values(), key=lambda plan: plan.cost)


def _frontier_table(chosen: Plan | None, plans: list[Plan], words: ReportWording) -> ReportTable:
    """Without d, rho and the Nash welfare, which follow from the two welfares, the table fits a phone."""
    every = -(-len(plans) // _MOST_FRONTIER_ROWS) or 1
    rows = [
        [
            words.cost(plan.cost),
            *map(words.value, plan.welfare),
            few_names(plan.sold),
            *([] if chosen is None else ["this settlement" if plan is chosen else who_gains(plan, chosen)]),
        ]
        for place, plan in enumerate(plans)
        if place % every == 0 or plan is plans[-1] or plan is chosen
    ]
    header = ["Items sold" if words.counts_sales else "Cost", *words.instance.agents, "Sold"]
    return ReportTable(
        header + (["Compared with this settlement"] if chosen is not None else []), rows, range(3)
    )


def _items(plan: Plan, words: ReportWording) -> ReportTable:
    instance = plan.instance
    fates = dict.fromkeys(plan.sold, "sold")
    for agent, bundle in zip(instance.agents, plan.bundles, strict=True):
        fates.update(dict.fromkeys(bundle, agent))
    fates.update({debt: f"{fates[debt]} (a debt)" for debt in instance.debts})
    columns = zip(
        instance.items, instance.u1, instance.u2, instance.prices, goods_of(instance).for_sale, strict=True
    )
    rows = [
        [
            name,
            words.value(u1),
            words.value(u2),
            words.price(price) if for_sale else "not for sale",
            fates[name],
        ]
        for name, u1, u2, price, for_sale in columns
    ]
    worth = "Points from" if instance.point_value else "Worth to"
    return ReportTable(
        ["Item", *(f"{worth} {agent}" for agent in instance.agents), "Price", "Goes to"], rows, range(1, 4)
    )


def _bars(plan: Plan, words: ReportWording) -> list[dict[str, Any]]:
    """For each party, both sides of the settlement as that party values them."""
    agents, others = plan.instance.agents, other_sides(plan)
    longest = max(*plan.welfare, *others)
    views = []
    for own, other in ((0, 1), (1, 0)):
        rate = plan.instance.money_rates[own]
        sides = (
            ("Own side", plan.welfare[own], rate * plan.shares[own]),
            (f"{agents[other]}'s side", others[own], rate * plan.shares[other]),
        )
        bars = []
        for label, worth, money in sides:
            # A bar is as long as the side is worth, after any debt or payment.
            whole = max(worth, Fraction(0))
            in_money = min(max(money, Fraction(0)), whole)
            bars.append(
                {
                    "label": label,
                    "text": (
                        f"{words.value(worth - money)} {'-' if money < 0 else '+'} "
                        f"{words.value(abs(money))} = {words.value(worth)}"
                    ),
                    "goods": f"{float((whole - in_money) / longest):.2%}",
                    "money": f"{float(in_money / longest):.2%}",
                }
            )
        views.append({"agent": agents[own], "bars": bars})
    return views
