"""The best plans by rising cost."""

from typing import Any

from awns_opt.core.display.data_frames import data_frame
from awns_opt.core.display.plan import nash_figure
from awns_opt.core.display.text import html_table, listing
from awns_opt.core.instance import terms_of
from awns_opt.core.numbers import brief
from awns_opt.core.solution import Solution
from awns_opt.core.status import Status

_COLUMNS = (
    *("cost", "problem", "status", "value", "d", "rho", "nash"),
    *("welfare1", "welfare2", "envy_free", "sold"),
)


class Frontier(list[Solution]):
    """One solution for each cost at which the optimum improves, cheapest first.

    `complete` is false if a time limit or Ctrl-C came first; each point's status says what is proved.
    """

    complete: bool = True

    def table(self) -> tuple[list[str], list[list[str]]]:
        """A header and a row of text for each point."""
        agents = self[0].instance.agents if self else ("Agent 1", "Agent 2")
        rows = [
            [
                *map(brief, (plan.cost, plan.d, plan.rho, nash_figure(plan), *plan.welfare)),
                listing(plan.sold) + ("" if point.status is Status.OPTIMAL else " (not proved best)"),
            ]
            for point in self
            if (plan := point.plan)
        ]
        weighted = bool(self) and terms_of(self[0].instance).powers != (1, 1)
        return ["Cost", "d", "rho", "Nash mean" if weighted else "Nash welfare", *agents, "Sold"], rows

    def _repr_html_(self) -> str:
        header, rows = self.table()
        return html_table(rows, header) + ("" if self.complete else "<p>Incomplete: stopped early</p>")

    def records(self) -> list[list[Any]]:
        """A header, and a row of figures for each point."""
        rows = [
            [
                *(plan.cost, point.problem, point.status),
                point.goal.criteria[0].for_people(point.goal.rank(plan)[0], plan.instance),
                *(plan.d, plan.rho, nash_figure(plan), *plan.welfare, plan.envy_free, plan.sold),
            ]
            for point in self
            if (plan := point.plan)
        ]
        return [list(_COLUMNS), *rows]

    def to_frame(self, *, exact: bool = False) -> Any:
        """A pandas table with a row for each point. Numbers are floats, or Fractions if `exact`."""
        header, *rows = self.records()
        agents = self[0].instance.agents if self else None
        return data_frame(header, rows, exact, agents=agents, complete=self.complete)
