"""The cells of results.csv that describe a plan, as text."""

from typing import NamedTuple

from awns_opt.core.display.plan import nash_figure
from awns_opt.core.plan import Plan
from awns_opt.core.status import Status
from awns_opt.formats.csv_output import cell_text


class PlanColumns(NamedTuple):
    """Runs of columns, each joined by commas. `order` is 1 if the agents are not in the sampled order.

    `plans` stands for the study's family where a method's plan may be outside it.
    """

    order: int
    status: Status
    plan: str = ",,,,,,"
    envy: str = ","
    front: str = ",,"
    optima: str = ",,"
    plans: str | None = None


def joined(*values: object) -> str:
    """Only for numbers and our own words, which need no quotes."""
    return ",".join(map(cell_text, values))


def columns_of(order: int, status: Status, plan: Plan | None) -> PlanColumns:
    if plan is None:
        return PlanColumns(order, status)
    figures = joined(plan.rho, plan.d, nash_figure(plan), *plan.welfare, plan.cost, plan.envy_free)
    return PlanColumns(order, status, figures, joined(*plan.envy))
