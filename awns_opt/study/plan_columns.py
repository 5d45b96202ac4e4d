"""The cells of results.csv that describe a plan, as text."""

from typing import NamedTuple

from awns_opt.core.nash import mean_of
from awns_opt.core.numbers import quotient
from awns_opt.core.plan_sums import PlanSums, PlanUnits, Unit, counted
from awns_opt.core.status import Status
from awns_opt.core.whole_plan import WholePlan
from awns_opt.formats.csv_output import cell_text


class PlanTexts(NamedTuple):
    """Runs of columns, each joined by commas: `rho` to `envy_free`, the two envies, and `ef1`."""

    figures: str = ",,,,,,"
    envy: str = ","
    ef1: str = ""


class PlanColumns(NamedTuple):
    """`order` is 1 if the agents are not in the sampled order. `front` and `optima` are runs of columns.

    `plans` stands for the study's family where a method's plan may be outside it.
    """

    order: int
    status: Status
    texts: PlanTexts
    plans: str | None
    front: str = ",,"
    optima: str = ",,"


def joined(*values: object) -> str:
    """Only for numbers and our own words, which need no quotes."""
    return ",".join(map(cell_text, values))


class PlanWriter:
    """Writes the plans of one pair of agents. Many have the same sums, whose text is made once."""

    def __init__(self) -> None:
        self._written: dict[tuple[PlanSums, PlanUnits], tuple[str, str]] = {}

    def texts(self, plan: WholePlan | None) -> PlanTexts:
        if plan is None:
            return PlanTexts()
        sums, units = key = plan.sums, plan.dispute.units
        (welfare1, welfare2), (envy1, envy2) = sums.welfares, sums.envies
        if (written := self._written.get(key)) is None:
            written = self._written[key] = (
                f"{value_text(plan, 'rho')},{value_text(plan, 'd')},{value_text(plan, 'nash')},"
                f"{_text(welfare1, units.welfares[0])},{_text(welfare2, units.welfares[1])}",
                f"{_text(envy1, units.envies[0])},{_text(envy2, units.envies[1])}",
            )
        figures, envy = written
        cost = _text(plan.cost, plan.dispute.amounts.cost_unit.as_integer_ratio())
        if envy1 <= 0 and envy2 <= 0:
            return PlanTexts(f"{figures},{cost},true", envy, "true")
        return PlanTexts(f"{figures},{cost},false", envy, cell_text(plan.ef1))


def value_text(plan: WholePlan, problem: str) -> str:
    """What the problem optimises. With unequal shares, Nash welfare is the weighted geometric mean."""
    units, (first, second) = plan.dispute.units, plan.standings
    if problem == "rho":
        return quotient(first, second) if first > second else quotient(second, first)
    if problem != "nash":
        return _text(min(first, second) if problem == "maximin" else abs(first - second), units.standing)
    (first, second), (unit1, unit2) = plan.sums.welfares, units.welfares
    if (powers := plan.dispute.terms.powers) == (1, 1):
        return _text(first * second, (unit1[0] * unit2[0], unit1[1] * unit2[1]))
    return cell_text(mean_of((counted(first, unit1), counted(second, unit2)), powers))


def _text(count: int, unit: Unit) -> str:
    return quotient(count * unit[0], unit[1])
