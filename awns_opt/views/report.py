"""One self-contained HTML page that shows both parties a settlement and why it is fair."""

from fractions import Fraction
from importlib import resources
from typing import Any

import jinja2
from markupsafe import Markup

from awns_opt.api.advice import Advice
from awns_opt.core.frontier import Frontier
from awns_opt.core.instance import goods_of, terms_of
from awns_opt.core.numbers import brief
from awns_opt.core.plan import Plan
from awns_opt.core.plan_text import plan_rows
from awns_opt.core.problems import RANKINGS
from awns_opt.core.solution import Solution
from awns_opt.core.solution_text import proof_rows
from awns_opt.core.text import listing, printable
from awns_opt.views.explanation import explain, other_sides
from awns_opt.views.figures import frontier_svg
from awns_opt.views.notices import notice_rows, who_gains

_MOST_FRONTIER_ROWS = 25


def report_html(solution: Solution, advice: Advice, points: Frontier) -> str:
    environment = jinja2.Environment(
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=lambda value: printable(value) if type(value) is str else value,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    template = resources.files(__package__).joinpath("report.html.jinja").read_text(encoding="utf-8")
    plan, others = solution.plan, _other_budgets(solution.plan, points)
    return environment.from_string(template).render(
        agents=solution.instance.agents,
        settlement=plan and plan_rows(plan),
        notices=notice_rows(solution, advice, lambda flags: f"Solve with the options {' '.join(flags)}"),
        items=plan and _items(plan),
        bars=plan and _bars(plan),
        explanation=plan and explain(plan),
        proof=proof_rows(solution),
        frontier=points,
        # The drawing holds no text from the user.
        frontier_plot=points and Markup(frontier_svg(points, solution)),
        frontier_rows=_frontier_rows(plan, others),
        frontier_count=len(others),
        criterion=RANKINGS[solution.problem.removesuffix("-c")][0],
        instance=solution.instance,
        unequal_shares=terms_of(solution.instance).powers != (1, 1),
    )


def _other_budgets(chosen: Plan | None, points: Frontier) -> list[Plan]:
    """The frontier's plans and the chosen one, which ties or a further condition can keep off it."""
    plans = {(plan.cost, plan.welfare): plan for plan in [*(point.plan for point in points), chosen] if plan}
    return sorted(plans.values(), key=lambda plan: plan.cost)


def _frontier_rows(chosen: Plan | None, plans: list[Plan]) -> list[list[str]]:
    """Without d, rho and the Nash welfare, which follow from the two welfares, the table fits a phone."""
    every = -(-len(plans) // _MOST_FRONTIER_ROWS) or 1
    return [
        [
            *map(brief, (plan.cost, *plan.welfare)),
            listing(plan.sold),
            *([] if chosen is None else ["this settlement" if plan is chosen else who_gains(plan, chosen)]),
        ]
        for place, plan in enumerate(plans)
        if place % every == 0 or plan is plans[-1] or plan is chosen
    ]


def _items(plan: Plan) -> list[list[str]]:
    instance = plan.instance
    fates = dict.fromkeys(plan.sold, "sold")
    for agent, bundle in zip(instance.agents, plan.bundles, strict=True):
        fates.update(dict.fromkeys(bundle, agent))
    fates.update({debt: f"{fates[debt]} (a debt)" for debt in instance.debts})
    columns = zip(
        instance.items, instance.u1, instance.u2, instance.prices, goods_of(instance).for_sale, strict=True
    )
    return [
        [name, brief(u1), brief(u2), brief(price) if for_sale else "not for sale", fates[name]]
        for name, u1, u2, price, for_sale in columns
    ]


def _bars(plan: Plan) -> list[dict[str, Any]]:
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
                        f"{brief(worth - money)} {'-' if money < 0 else '+'} "
                        f"{brief(abs(money))} = {brief(worth)}"
                    ),
                    "goods": f"{float((whole - in_money) / longest):.2%}",
                    "money": f"{float(in_money / longest):.2%}",
                }
            )
        views.append({"agent": agents[own], "bars": bars})
    return views
