"""One self-contained HTML page that shows both parties a settlement and why it is fair."""

import math
import shlex
from collections.abc import Callable

from markupsafe import Markup

from awns_opt.api.advice import Advice
from awns_opt.api.evidence import Evidence
from awns_opt.core.display.items import sold_names
from awns_opt.core.display.origin import origin_rows
from awns_opt.core.display.plan import plan_rows
from awns_opt.core.display.solution import proof_rows
from awns_opt.core.display.text import Rows
from awns_opt.core.inputs.flags import reading_flags
from awns_opt.core.instance import goods_of, origin_of, terms_of
from awns_opt.core.plan import Plan
from awns_opt.core.problems import RANKINGS, Criterion
from awns_opt.core.restating import restatement_of
from awns_opt.core.results.frontier import Frontier
from awns_opt.core.solution import Solution
from awns_opt.core.status import Status
from awns_opt.views.explanation import explain
from awns_opt.views.figures.fronts import frontier_svg
from awns_opt.views.notices import flags_of, notices_of, who_gains
from awns_opt.views.phrases import few_names
from awns_opt.views.report.outcome import Outcome
from awns_opt.views.report.sales import reasons, unexamined_text
from awns_opt.views.report.tables import ReportTable
from awns_opt.views.report.templates import filled
from awns_opt.views.report.wording import ClientWording, ReportWording, without_options

_MOST_FRONTIER_ROWS = 25


def report_html(solution: Solution, advice: Advice, gather: Callable[[], Evidence]) -> str:
    """`gather` is called after the work that grows with the items, so that it gets only the time left."""
    instance, plan = solution.instance, solution.plan
    words, method_words = ClientWording(instance), ReportWording(instance)
    outcome = plan and Outcome(plan, restatement_of(instance), words)
    items, explanation = (outcome and outcome.table), (plan and explain(plan, method_words))
    evidence = gather()
    points, others = evidence.points, _other_budgets(plan, evidence.points)
    can_sell, warnings = any(goods_of(instance).for_sale), origin_of(instance).warnings
    notices = notices_of(solution, advice, words)
    criterion = RANKINGS[solution.problem.removesuffix("-c")][0]
    return filled(
        "page",
        instance.agents,
        outcome=outcome,
        items=items,
        rounded_to=words.rounding_step,
        in_points=instance.point_value and words.point_value(instance.point_value),
        why_none=solution.reason and words.reason(solution.reason),
        is_unproved=plan and solution.status is not Status.OPTIMAL,
        notices=[(notice.label, notice.text) for notice in notices],
        needs_attention=any(notice.goal for notice in notices) or solution.status is not Status.OPTIMAL,
        cautions=[*map(without_options, warnings)],
        reasons=reasons(solution, evidence, words),
        unexamined=unexamined_text(evidence),
        can_sell=can_sell,
        frontier=points,
        # Matplotlib escapes the one text from the user, which is the currency.
        frontier_plot=can_sell and points and Markup(frontier_svg(points, solution, words)),
        frontier_table=_frontier_table(plan, others, words),
        frontier_count=len(others),
        raised=None if criterion.sign > 0 else words.name(criterion.label(instance)),
        spent=words.name(Criterion.COST.value),
        origin=_what_was_read(method_words, can_sell),
        warnings=warnings,
        figures=plan and _figures(plan, method_words),
        explanation=explanation,
        proof=proof_rows(solution, method_words),
        options=[
            ("This settlement", shlex.join(flags_of(solution.goal)) or "none"),
            *(
                (notice.label or "Any row order", shlex.join([*reading_flags(notice.reading), *notice.flags]))
                for notice in notices
                if notice.goal
            ),
        ],
        problem=solution.problem,
        instance=instance,
        unequal_shares=terms_of(instance).powers != (1, 1),
    )


def _figures(plan: Plan, words: ReportWording) -> Rows:
    """The rows of the plan from its cost on. What comes before is at the top of the page."""
    rows = plan_rows(plan, words)
    return rows[rows.index(words.spending(plan.cost)) :]


def _what_was_read(words: ReportWording, can_sell: bool) -> Rows:
    instance = words.instance
    rows = origin_rows(words)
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
            few_names(sold_names(plan.instance, plan.sold)),
            *([] if chosen is None else ["this settlement" if plan is chosen else who_gains(plan, chosen)]),
        ]
        for place, plan in enumerate(plans)
        if place % every == 0 or plan is plans[-1] or plan is chosen
    ]
    header = ["Items sold" if words.counts_sales else "Cost", *words.instance.agents, "Sold"]
    return ReportTable(
        header + (["Compared with this settlement"] if chosen is not None else []), rows, range(3)
    )
